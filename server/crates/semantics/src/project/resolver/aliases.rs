//! Follows a name that holds a reference to a namespace, or an instance of a class.

use super::Origin;
use crate::limits::MAX_CANDIDATES;
use crate::summary::path::{Anchor, GlobalPath};
use crate::{Declared, Resolver, Symbol};

impl Resolver<'_> {
    /// The namespace that the last name of `path` is looked up in.
    pub fn holder_of(&self, origin: Origin, path: &GlobalPath) -> Option<Symbol> {
        let holder = self
            .resolve(origin, &path.holder())
            .filter(|_| path.anchor != Anchor::Unknown)?;
        Some(self.referent(&holder.symbol).0)
    }

    /// What `symbol` is an alias of, or else `symbol` itself, and whether that is a guess.
    pub fn referent(&self, symbol: &Symbol) -> (Symbol, bool) {
        let valued = |symbol: &Symbol| {
            let all = self.declarations(symbol).take(MAX_CANDIDATES);
            Vec::from_iter(all.filter(|found| found.declaration.may_hold_namespace))
        };
        let target = |found: &Declared| {
            let found = self.resolve(found.unit.origin(), found.declaration.alias.as_ref()?)?;
            let (target, is_guess) = self.referent(&found.symbol);
            Some((target, is_guess || found.is_guess))
        };
        let search = || {
            let assignments = Some(symbol)
                .filter(|symbol| !self.is_space(symbol))
                .map(valued)?;
            let targets = Vec::from_iter(assignments.iter().map(target));
            let space = targets
                .iter()
                .flatten()
                .find(|(target, _)| self.is_space(target));
            let (target, is_guess) = space.or(targets.first()?.as_ref())?.clone();
            let all_agree =
                (targets.iter()).all(|other| other.as_ref().is_some_and(|other| other.0 == target));
            let is_unchanging = || {
                all_agree
                    && !target.path.starts_with(&symbol.member("").path)
                    && valued(&target).len() < 2
            };
            (space.is_some() || is_unchanging()).then_some((target, is_guess || !all_agree))
        };
        (self.memoised(&self.lookups.referents, symbol, search))
            .unwrap_or_else(|| (symbol.clone(), false))
    }
}
