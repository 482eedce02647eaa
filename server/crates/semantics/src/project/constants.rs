//! Whether a global has one definition, which nothing in the project changes.

use crate::summary::unit::Use;
use crate::{Declared, Resolver, Strength, Symbol, Unit};

/// A name that more units mention than this is assumed to be changed by one of them.
const MAX_USERS: usize = 5_000;

impl<'p> Resolver<'p> {
    /// The only definition of `symbol`. `None` if code may reassign it or one of its members.
    pub fn sole_definition(&self, symbol: &Symbol) -> Option<Declared<'p>> {
        let mut declarations = self.declarations(symbol);
        let definition = declarations
            .next()
            .filter(|found| found.strength() == Strength::Defined)?;
        if declarations.next().is_some() {
            return None;
        } else if definition.kind().is_code() {
            return Some(definition);
        }
        let changes = |unit: &Unit, found: &Use| {
            let is_within = |target: Symbol| {
                std::iter::successors(Some(target), Symbol::holder).any(|it| it == *symbol)
            };
            (found.is_modified || found.is_assigned && !unit.is(definition.unit))
                && found.path.names().any(|name| name == symbol.name())
                && (self.resolve(unit.origin(), &found.path))
                    .is_some_and(|target| is_within(target.symbol))
        };
        let mut users = self.users(symbol).enumerate();
        let is_changed = users.any(|(count, unit)| {
            count == MAX_USERS || unit.facts.uses.iter().any(|found| changes(unit, found))
        });
        (!is_changed).then_some(definition)
    }
}
