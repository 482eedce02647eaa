//! Whether other code shares a name with a function, through dynamic scope or `:Include`.

use super::keys::Key;
use crate::limits::MAX_CANDIDATES;
use crate::{Resolver, Strength, Symbol, Unit};

impl<'p> Resolver<'p> {
    /// Whether a function that runs with the variables of `space`, but is written elsewhere, uses
    /// or declares `name`.
    pub fn is_used_through_include(&self, space: &Symbol, name: &str) -> bool {
        let declares = |ancestor: &Symbol| {
            let member = ancestor.member(name);
            (self.direct_declarations(&member, Strength::Defined).next()).is_some()
        };
        self.sharing_names_with(space).iter().any(|other| {
            self.project.has(Key::Uses(&other.member(name).path))
                || self.has_unknown_ancestor(other)
                || self.ancestry(other).iter().any(declares)
        })
    }

    /// Whether `:Include` makes the functions of `space` run as part of `class`.
    pub fn is_included_in(&self, space: &Symbol, class: &Symbol) -> bool {
        self.sharing_names_with(space).contains(class)
    }

    /// Whether a function that `:Include` joins with `unit` has the local `name`, and calls `unit`.
    pub fn is_localised_through_include(&self, unit: &Unit, name: &str) -> bool {
        let calls_unit = |caller: &Unit| {
            unit.own_names()
                .any(|function| caller.has(Key::Mentions(function)))
        };
        self.sharing_names_with(&unit.namespace())
            .iter()
            .any(|other| {
                let localisers = self.project.units(Key::Localises(&other.path, name));
                localisers.take(MAX_CANDIDATES).any(calls_unit)
            })
    }

    /// Whether a function that `unit` calls, directly or not, may assign its local `name`.
    pub fn is_assigned_by_callee(&self, unit: &Unit, name: &str) -> bool {
        let assigns = |other: &&Unit| {
            (other.facts.uses.iter()).any(|found| found.path.name() == name && found.is_assigned)
        };
        let symbol = unit.namespace().member(name);
        let users = self.project.units(Key::Uses(&symbol.path));
        users.take(MAX_CANDIDATES).filter(assigns).any(|other| {
            let binders = self.binders(other, name);
            other.is(unit) || binders.is_none_or(|all| all.iter().any(|binder| binder.is(unit)))
        })
    }
}
