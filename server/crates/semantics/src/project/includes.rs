//! `:Include`, which acts as if the source of a namespace's functions and operators stood in the
//! including script. Its variables and its namespaces are not included.

use super::keys::Key;
use crate::limits::MAX_CANDIDATES;
use crate::summary::path::Spelling;
use crate::{Declared, NameKind, Resolver, Strength, Symbol, Unit};

/// A script that includes a namespace, directly or through another one.
pub struct Inclusion<'p> {
    pub script: Symbol,
    /// Its `:Include` statement.
    pub statement: &'p Unit,
}

impl Declared<'_> {
    /// Whether `:Include` brings this name in. A name that a function assigns counts, since the
    /// included function assigns it in the including script.
    pub(super) fn is_included_with_its_namespace(self) -> bool {
        self.kind().is_code() || self.strength() == Strength::Assigned
    }
}

impl<'p> Resolver<'p> {
    /// The other scripts and folders whose functions run with the same variables as those of
    /// `space`: what it includes, the scripts that include it, and what else those include.
    pub(super) fn sharing_names_with(&self, space: &Symbol) -> Vec<Symbol> {
        let mut all = vec![space.clone()];
        add_new(
            &mut all,
            self.inclusions_of(space).into_iter().map(|it| it.script),
        );
        for script in all.clone() {
            add_new(&mut all, self.included_in(&script));
        }
        all.split_off(1)
    }

    /// The scripts that include `space`.
    pub fn inclusions_of(&self, space: &Symbol) -> Vec<Inclusion<'p>> {
        let (mut all, mut next) = (Vec::<Inclusion>::new(), 0);
        let mut included = Symbol::new(&space.path);
        loop {
            let users = self.project.units(Key::Mentions(included.name()));
            for statement in users.take(4 * MAX_CANDIDATES) {
                if self.included_by(statement).as_ref() == Some(&included) {
                    let script = Symbol::new(statement.space());
                    if all.iter().all(|known| known.script != script) {
                        all.push(Inclusion { script, statement });
                    }
                }
            }
            match all.get(next).filter(|_| next < MAX_CANDIDATES) {
                Some(inclusion) => included = inclusion.script.clone(),
                None => return all,
            }
            next += 1;
        }
    }

    /// The namespaces that `script` includes, directly or through another one.
    pub(super) fn included_in(&self, script: &Symbol) -> Vec<Symbol> {
        let (mut all, mut next) = (vec![Symbol::new(&script.path)], 0);
        while let Some(includer) = all.get(next).filter(|_| next < MAX_CANDIDATES) {
            let statements = self.project.units(Key::ParentOf(&includer.path));
            let included = (statements.take(MAX_CANDIDATES)).filter_map(|it| self.included_by(it));
            let included = Vec::from_iter(included);
            add_new(&mut all, included);
            next += 1;
        }
        all.split_off(1)
    }

    /// The inclusion by which `holder` has the functions of `namespace`: its own, or that of a base
    /// class.
    pub(super) fn inclusion(&self, holder: &Symbol, namespace: &Symbol) -> Option<Inclusion<'p>> {
        if holder.path == namespace.path {
            return None;
        }
        let includes_it = |script: &Symbol| {
            (script == holder || self.is_class(script))
                && (self.included_in(script).iter()).any(|it| it.path == namespace.path)
        };
        let script = self.ancestry(holder).into_iter().find(includes_it)?;
        let mut statements = self.project.units(Key::ParentOf(&script.path));
        let statement = statements.find(|unit| self.included_by(unit).is_some())?;
        Some(Inclusion { script, statement })
    }

    /// Whether `parent` is a class or an interface, rather than a namespace to include.
    pub(super) fn is_base(&self, parent: &Symbol) -> bool {
        (self.direct_declarations(parent, Strength::Defined))
            .any(|found| matches!(found.kind(), NameKind::Class | NameKind::Interface))
    }

    /// The namespace that `unit` includes, if it is an `:Include`.
    pub(super) fn included_by(&self, unit: &Unit) -> Option<Symbol> {
        let mut paths = unit.facts.uses.iter().map(|found| &found.path);
        let path = paths.find(|path| path.spelling == Spelling::Inherited)?;
        unit.facts.declarations.is_empty().then_some(())?;
        let found = self.resolve(unit.origin(), path)?;
        Some(Symbol::new(self.referent(&found.symbol).0.path))
    }
}

fn add_new(all: &mut Vec<Symbol>, more: impl IntoIterator<Item = Symbol>) {
    for symbol in more {
        if !all.contains(&symbol) {
            all.push(symbol);
        }
    }
}
