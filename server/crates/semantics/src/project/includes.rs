//! The namespaces whose code shares its names through `:Include`.

use super::keys::Key;
use super::resolver::MAX_CANDIDATES;
use crate::summary::path::Spelling;
use crate::{Resolver, Symbol, Unit};

impl Resolver<'_> {
    /// The other scripts and folders whose functions run with the same variables as those of
    /// `space`: what it includes, the scripts that include it, and what else those include.
    pub(super) fn sharing_names_with(&self, space: &Symbol) -> Vec<Symbol> {
        let (mut all, mut next) = (vec![space.clone()], 0);
        while let Some(included) = all.get(next).filter(|_| next < MAX_CANDIDATES) {
            let users = self.project.units(Key::Mentions(included.name()));
            let includers = (users.take(4 * MAX_CANDIDATES))
                .filter(|user| self.included_by(user).as_ref() == Some(included))
                .map(|user| Symbol::new(user.space()));
            let includers = Vec::from_iter(includers);
            add_new(&mut all, includers);
            next += 1;
        }
        next = 0;
        while let Some(includer) = all.get(next).filter(|_| next < MAX_CANDIDATES) {
            let statements = self.project.units(Key::ParentOf(&includer.path));
            let included = (statements.take(MAX_CANDIDATES)).filter_map(|it| self.included_by(it));
            let included = Vec::from_iter(included);
            add_new(&mut all, included);
            next += 1;
        }
        all.split_off(1)
    }

    /// The namespace that `unit` includes, if it is an `:Include`.
    fn included_by(&self, unit: &Unit) -> Option<Symbol> {
        let mut paths = unit.facts.uses.iter().map(|found| &found.path);
        let path = paths.find(|path| path.spelling == Spelling::Inherited)?;
        unit.facts.declarations.is_empty().then_some(())?;
        let found = self.resolve(unit.origin(), path)?;
        Some(Symbol::new(self.referent(&found.symbol).0.path))
    }
}

fn add_new(all: &mut Vec<Symbol>, more: Vec<Symbol>) {
    for symbol in more {
        if !all.contains(&symbol) {
            all.push(symbol);
        }
    }
}
