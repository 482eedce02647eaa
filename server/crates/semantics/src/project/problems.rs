//! Likely mistakes in the use of names. A rule stays silent if code outside the project could
//! explain what it found.

use std::cell::{Cell, RefCell};
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use aplan_grammar::Span;
use foldhash::HashMap;

use super::keys::Key;
use super::resolver::MAX_CANDIDATES;
use crate::summary::path::{Anchor, Spelling};
use crate::summary::unit::{Access, Local, LocalKind, Use};
use crate::{Declared, FileName, FileSummary, Resolver, Strength, Symbol, Unit};

/// The most suspicious names that are investigated in one file.
const MAX_SUSPECTS: usize = 400;

/// A function with more names than this is assumed to be generated, and is not checked.
const MAX_NAMES: usize = 2_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct NameProblem {
    pub span: Span,
    pub name: String,
    pub problem: Problem,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Problem {
    /// Nothing defines the name. Holds a defined name that is nearly the same.
    Undefined(String),
    /// A tradfn assigns it without having it in its header, and no other code uses it.
    NotLocalised,
    ResultNotSet,
    UnusedLocal,
    /// This other file defines it too.
    DefinedTwice(Arc<Path>),
}

pub(super) struct Checker<'c, 'p> {
    pub resolver: &'c Resolver<'p>,
    /// The names in each namespace that has been searched for a near miss.
    pub members: RefCell<HashMap<Symbol, Rc<[&'p str]>>>,
    suspects: Cell<usize>,
}

impl<'p> Resolver<'p> {
    /// The problems in `file`, in the order of its units.
    pub fn problems(&self, file: &'p FileSummary) -> Vec<NameProblem> {
        let checker = Checker {
            resolver: self,
            members: RefCell::default(),
            suspects: Cell::new(0),
        };
        let mut found = Vec::new();
        for placed in &file.units {
            let unit = &*placed.unit;
            let mut add = |name: &str, offset: Option<u32>, problem: Option<Problem>| {
                let start = offset.map_or(0, |offset| (placed.start + offset) as usize);
                found.extend(problem.map(|problem| NameProblem {
                    span: start..start + offset.map_or(0, |_| name.len()),
                    name: name.into(),
                    problem,
                }));
            };
            for declared in unit.declared().filter(|declared| declared.is_whole_file()) {
                add(
                    declared.name(),
                    declared.declaration.offset,
                    checker.duplicate_definition(declared),
                );
            }
            let is_huge = unit.facts.uses.len() + unit.facts.locals.len() > MAX_NAMES;
            if unit.facts.flags.is_broken || is_huge || file.info.kind.is_data() {
                continue;
            }
            for local in &unit.facts.locals {
                add(
                    &local.name,
                    Some(local.offset),
                    checker.of_local(unit, local),
                );
            }
            for global in &unit.facts.uses {
                add(
                    global.path.name(),
                    Some(global.offset),
                    checker.of_global(unit, global),
                );
            }
        }
        found
    }
}

impl<'p> Checker<'_, 'p> {
    pub fn has(&self, key: Key) -> bool {
        self.resolver.project.has(key)
    }

    /// Counts one more suspicious name. Returns false once the limit is reached.
    pub fn admit_suspect(&self) -> bool {
        self.suspects.replace(self.suspects.get() + 1) < MAX_SUSPECTS
    }

    fn duplicate_definition(&self, declared: Declared) -> Option<Problem> {
        let is_loaded = |found: &Declared| {
            let file = found
                .unit
                .file
                .path
                .file_name()
                .unwrap_or_default()
                .to_string_lossy();
            found.is_whole_file()
                && (!found.is_named_by_file() || FileName::of_file(&file).could_be_from_link())
        };
        let symbol = Some(declared).filter(is_loaded)?.symbol()?;
        // A folder of `.dyalog` files alone is loaded a file at a time, and not by Link.
        let folders = &self.resolver.project.folders;
        let folder = &declared.unit.file.folder;
        (folder.is_configured || folders.has_linked_files(folder)).then_some(())?;
        let others = self
            .resolver
            .direct_declarations(&symbol, Strength::Defined)
            .take(MAX_CANDIDATES)
            .filter(is_loaded);
        let paths = others.map(|other| &other.unit.file.path);
        let other = paths
            .filter(|path| **path != declared.unit.file.path)
            .min()?;
        Some(Problem::DefinedTwice(other.clone()))
    }

    fn of_local(&self, unit: &Unit, local: &Local) -> Option<Problem> {
        let flags = unit.facts.flags;
        let problem = match local.kind {
            _ if flags.executes && local.kind == LocalKind::Listed => return None,
            LocalKind::Listed if !local.is_mentioned => Problem::UnusedLocal,
            LocalKind::Result if !local.is_assigned && flags.has_code && !flags.may_not_return => {
                Problem::ResultNotSet
            }
            _ => return None,
        };
        let space = unit.space();
        let symbol = format!("{space}/{}", local.name);
        let quotes = Key::Quotes(&space, &local.name);
        let is_explained = match problem {
            Problem::UnusedLocal => {
                self.has(Key::Uses(&symbol))
                    || self.has(quotes)
                    || self.is_used_through_include(&space, &local.name)
            }
            _ => {
                unit.has(quotes)
                    || !self.admit_suspect()
                    || self.is_assigned_by_callee(unit, &symbol, &local.name)
                    || self.is_used_through_include(&space, &local.name)
            }
        };
        (!is_explained).then_some(problem)
    }

    /// Whether a function that runs with the variables of `space`, but is written elsewhere, uses
    /// or declares `name`.
    pub fn is_used_through_include(&self, space: &str, name: &str) -> bool {
        let resolver = self.resolver;
        let declares = |ancestor: &Symbol| {
            let member = ancestor.member(name);
            (resolver
                .direct_declarations(&member, Strength::Defined)
                .next())
            .is_some()
        };
        (resolver.sharing_names_with(&Symbol::new(space)).iter()).any(|other| {
            self.has(Key::Uses(&other.member(name).path))
                || resolver.has_unknown_ancestor(other)
                || resolver.ancestry(other).iter().any(declares)
        })
    }

    fn is_assigned_by_callee(&self, unit: &Unit, symbol: &str, name: &str) -> bool {
        let assigns = |other: &&Unit| {
            (other.facts.uses.iter()).any(|found| found.path.name() == name && found.is_assigned)
        };
        let users = self
            .resolver
            .project
            .units(Key::Uses(symbol))
            .take(MAX_CANDIDATES);
        users.filter(assigns).any(|other| {
            let binders = self.resolver.binders(other, name);
            other.is(unit) || binders.is_none_or(|all| all.iter().any(|binder| binder.is(unit)))
        })
    }

    fn of_global(&self, unit: &'p Unit, global: &Use) -> Option<Problem> {
        let (resolver, path) = (self.resolver, &global.path);
        if global.first == Access::Declared
            || path.anchor == Anchor::Unknown
            || path.spelling == Spelling::Inherited
        {
            return None;
        }
        let may_leak = global.first != Access::Read
            && unit.facts.flags.is_tradfn
            && path.spelling == Spelling::Bare;
        if !may_leak && (global.is_assigned || self.has(Key::DeclaresName(path.name()))) {
            return None;
        }
        let found = resolver
            .resolve(unit.origin(), path)
            .filter(|found| !found.is_guess)?;
        let space = resolver.without_loose_folder(&found.symbol.holder()?);
        let is_in_sight =
            resolver.is_fully_indexed(&space) && !resolver.has_unknown_ancestor(&space);
        match may_leak {
            _ if !is_in_sight => None,
            true => self
                .leaks(unit, global, &found.symbol)
                .then_some(Problem::NotLocalised),
            false if found.is_defined => None,
            false => self
                .suggestion(unit, global, &found.symbol, &space)
                .map(|name| Problem::Undefined(name.into())),
        }
    }
}
