//! Guesses a namespace from the names that code writes after it.
//!
//! These searches read much of the index, so [`Resolver::resolve`] never makes them. They serve
//! navigation and completion, and no warning, value or rename may rest on them.

use std::cmp::Reverse;

use super::{Origin, sort_by_nearness};
use crate::limits::{MAX_QUALIFIER_CANDIDATES, MAX_QUALIFIER_UNITS};
use crate::project::keys::Key;
use crate::summary::path::PARENT_NAME;
use crate::{Declared, Resolver, Strength, Symbol, Unit};

/// The most written names that are compared with a namespace's members.
const MAX_COMPARED_NAMES: usize = 64;

/// How many of the written names are looked up to find the namespaces to compare.
const MAX_SOUGHT_NAMES: usize = 8;

/// With this many names after the qualifier, a match is convincing.
const TELLING_NAMES: usize = 3;

/// What code shows of the unknown namespace `A` in `A.Trim text`.
pub struct Evidence<'e> {
    /// `A`. It is `None` for `⍵` and for an expression.
    pub qualifier: Option<&'e str>,
    /// The names that are read after the qualifier, here and elsewhere.
    pub written: &'e [String],
    /// `Trim`. It is `None` while that is yet to be typed.
    pub member: Option<&'e str>,
    /// Whether an argument follows the member.
    pub is_called: bool,
}

impl Resolver<'_> {
    /// The names that code reads after the global `qualifier`, and never assigns. The qualifier may
    /// stand for something else in another namespace, so only the code around `origin` counts if it
    /// has enough such names.
    pub fn names_after(&self, origin: Origin, qualifier: &str) -> Vec<String> {
        let folder = &origin.file.folder;
        let names_in = |is_near: &dyn Fn(&Unit) -> bool| {
            let units =
                (self.project.units(Key::Mentions(qualifier))).take(MAX_QUALIFIER_CANDIDATES);
            let units = units.filter(|unit| is_near(unit)).take(MAX_QUALIFIER_UNITS);
            let mut written = Vec::new();
            for found in units.flat_map(|unit| &unit.facts.uses) {
                let mut rest = found.path.names().skip_while(|name| *name != qualifier);
                if let Some(name) = rest.nth(1).filter(|name| *name != PARENT_NAME) {
                    written.push((name, Reverse(found.is_assigned && rest.next().is_none())));
                }
            }
            written.sort_unstable();
            written.dedup_by_key(|(name, _)| *name);
            written.retain(|(_, Reverse(is_assigned))| !is_assigned);
            Vec::from_iter(written.into_iter().map(|(name, _)| name.to_owned()))
        };
        let near = names_in(&|unit| unit.file.folder.namespace == folder.namespace);
        match near.len() >= TELLING_NAMES {
            true => near,
            false => names_in(&|unit| folder.shares_project_with(&unit.file.folder.namespace)),
        }
    }

    /// The folder or script that `evidence` points to: one that is named like the qualifier, or
    /// else the one that has nearly all the written names.
    pub fn likely_space(&self, origin: Origin, evidence: &Evidence) -> Option<Symbol> {
        let here = Symbol::new(origin.file.space(origin.scripts));
        let written = &evidence.written[..evidence.written.len().min(MAX_COMPARED_NAMES)];
        let has = |space: &Symbol, name: &str| self.visible_member(space, name, &here).is_some();
        let fitting = |mut spaces: Vec<Symbol>| {
            sort_by_nearness(&mut spaces, origin);
            spaces.dedup();
            spaces.retain(|space| evidence.member.is_none_or(|name| has(space, name)));
            let fit = |space: &Symbol| written.iter().filter(|name| has(space, name)).count();
            Vec::from_iter(spaces.into_iter().map(|space| (fit(&space), space)))
        };
        let namesakes = (evidence.qualifier).map(|name| self.spaces_named(origin, name));
        let mut namesakes = fitting(namesakes.unwrap_or_default()).into_iter();
        if let Some((_, space)) =
            namesakes.find(|(fit, _)| evidence.member.is_some() || 2 * fit >= written.len())
        {
            return Some(space);
        }
        let sought = (evidence.member.into_iter()).chain(written.iter().map(String::as_str));
        let holders = (sought.take(MAX_SOUGHT_NAMES))
            .flat_map(|name| self.definitions_named(origin, name))
            .filter_map(|symbol| Some(self.shared_if_folder(&symbol.holder()?)));
        let mut ranked = fitting(holders.filter(|holder| self.is_space(holder)).collect());
        // A namespace must have three quarters of the names that are written after the qualifier.
        ranked.retain(|(fit, _)| 4 * fit >= 3 * written.len());
        let (fit, best) = ranked.iter().min_by_key(|(fit, _)| Reverse(*fit))?;
        // A project may hold several copies of one script, so names are compared.
        let source = |space: &Symbol| {
            let member = evidence.member.and_then(|name| self.member(space, name));
            let holder = member.and_then(|member| member.holder());
            holder.as_ref().unwrap_or(space).name().to_owned()
        };
        let is_rival = |(other_fit, other): &(usize, Symbol)| {
            let is_as_near = other.nearness(&here.path) == best.nearness(&here.path);
            other_fit == fit && (is_as_near || *fit == 1) && source(other) != source(best)
        };
        // Code seldom puts a qualifier before the names of its own namespace. A class that seems to
        // do so is usually a wrapper around another class with the same methods.
        let is_enough = match *best == here {
            true => *fit >= TELLING_NAMES && !self.is_class(best),
            false => *fit > 1 || evidence.is_called,
        };
        let nearest_copy = ranked
            .iter()
            .find(|(_, space)| space.name() == best.name())?;
        (is_enough && !ranked.iter().any(is_rival)).then(|| nearest_copy.1.clone())
    }

    /// The function that a bare `name` most likely calls, where its own namespace has none. Code
    /// may copy it there when it runs, find it through `⎕PATH`, or inherit it from an unknown base.
    pub fn likely_function(&self, origin: Origin, name: &str, is_called: bool) -> Option<Symbol> {
        let here = Symbol::new(origin.file.space(origin.scripts));
        let is_variable = |found: Declared| !found.kind().is_code();
        if !is_called && self.declared_in_project(origin, name).any(is_variable) {
            return None;
        }
        let may_inherit = self.has_unknown_ancestor(&here);
        let mut functions = self.definitions_named(origin, name);
        functions.retain(|symbol| {
            (self.direct_declarations(symbol, Strength::Defined)).any(|found| {
                // A function of a script can be called by its bare name elsewhere only if the
                // script is on `⎕PATH`, or code that has its name in quotes copies it there.
                let is_in_reach = !found.is_in_script()
                    || is_called && self.project.has(Key::Quotes(&found.unit.space(), name))
                    || here.path.starts_with(&format!("{}/", found.unit.space()))
                    || self.is_named_on_search_path(&found.unit.namespace())
                    || may_inherit && found.modifiers().is_public;
                found.kind().is_code() && is_in_reach
            })
        });
        let (best, others) = functions.split_first()?;
        let distance = |it: &Symbol| (it.nearness(&here.path), it.path.matches('/').count());
        let holder = |symbol: &Symbol| symbol.holder().map(|it| it.name().to_owned());
        let is_rival =
            |other: &Symbol| distance(other) == distance(best) && holder(other) != holder(best);
        (!others.iter().any(is_rival)).then(|| best.clone())
    }

    /// What files, headers and control words define under `name`, the nearest first.
    fn definitions_named(&self, origin: Origin, name: &str) -> Vec<Symbol> {
        let mut symbols = self.defined_in_project(origin, name);
        sort_by_nearness(&mut symbols, origin);
        symbols.dedup();
        symbols
    }
}
