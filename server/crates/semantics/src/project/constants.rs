//! The globals whose values follow from their source: those with one definition, which nothing in
//! the project changes.

mod hidden_call;
mod reach;
mod source;
mod spaces;

use std::fmt;

use super::keys::Key;
use crate::limits::{MAX_CANDIDATES, MAX_CONSTANT_USERS};
use crate::summary::unit::Use;
use crate::{Declared, NameKind, Resolver, Strength, Symbol, Unit};

pub use super::includes::Inclusion;
pub use hidden_call::{HiddenCall, triggers_of};
pub use reach::Reached;
pub use source::{Form, Source};

/// Why the source of a global does not tell its value. It prints as the rest of a sentence that
/// starts with the name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NotConstant {
    Space,
    Reassigned,
    AssignedByFunction,
    Overridable,
    InInterface,
    Property,
    Trigger,
    WithoutValue,
    Unreadable,
}

impl fmt::Display for NotConstant {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Space => "is a namespace of the project",
            Self::Reassigned => "is assigned in more than one place",
            Self::AssignedByFunction => "gets its value when a function runs",
            Self::Overridable => "may be overridden by a derived class",
            Self::InInterface => "has its code in the classes that implement it",
            Self::Property => "is a property, which runs its `Get` function",
            Self::Trigger => "has a trigger function, which may change it",
            Self::WithoutValue => "has no value where it is declared",
            Self::Unreadable => "has a definition that aplan cannot read",
        })
    }
}

impl<'p> Resolver<'p> {
    /// The one declaration that gives `symbol` its value.
    pub fn constant(&self, symbol: &Symbol) -> Result<Declared<'p>, NotConstant> {
        if self.is_space(symbol) {
            return Err(NotConstant::Space);
        }
        let mut declarations = self.declarations(symbol).peekable();
        if let (Some(found), Some(space)) = (declarations.peek(), symbol.holder())
            && !found.kind().is_code()
            && self.has_trigger(&space, symbol.name(), &found.unit.file)
        {
            return Err(NotConstant::Trigger);
        }
        let definition = (declarations.next())
            .filter(|found| found.strength() == Strength::Defined)
            .ok_or(NotConstant::AssignedByFunction)?;
        let is_interface = |space: Symbol| {
            (self.direct_declarations(&space, Strength::Defined))
                .any(|found| found.kind() == NameKind::Interface)
        };
        match definition.kind() {
            NameKind::Property => Err(NotConstant::Property),
            _ if declarations.next().is_some() => Err(NotConstant::Reassigned),
            _ if symbol.holder().is_some_and(is_interface) => Err(NotConstant::InInterface),
            _ if self.may_be_overridden(symbol, definition) => Err(NotConstant::Overridable),
            kind if !kind.is_code() && self.is_changed(symbol, definition) => {
                Err(NotConstant::Reassigned)
            }
            _ => Ok(definition),
        }
    }

    /// Whether a call of this method may run that of a derived class. Any class may derive from
    /// one with an `Overridable` method, even outside the project. An `Override` is in doubt only
    /// if the project overrides it in turn.
    fn may_be_overridden(&self, method: &Symbol, definition: Declared) -> bool {
        let overrides_it = |other: Declared| {
            let class = Symbol::new(other.unit.space());
            other.modifiers().is_override
                && (self.ancestry(&class)[1..].iter())
                    .any(|base| base.member(method.name()) == *method)
        };
        let modifiers = definition.modifiers();
        modifiers.is_overridable
            || modifiers.is_override
                && (self.declared_in_project(definition.unit.origin(), method.name()))
                    .any(overrides_it)
    }

    /// Whether code other than `definition` may assign `symbol`, an item of it or a member.
    fn is_changed(&self, symbol: &Symbol, definition: Declared) -> bool {
        // An included function assigns the variables of the script that includes it.
        let included = symbol.holder().map(|space| self.included_in(&space));
        let mut namesakes = (included.into_iter().flatten()).map(|it| it.member(symbol.name()));
        let is_assigned_by_function = |namesake: Symbol| {
            let users = self.project.units(Key::Uses(&namesake.path));
            let mut users = users.take(MAX_CANDIDATES).enumerate();
            users.any(|(count, unit)| {
                let is_function = (unit.facts.flags.is_tradfn || unit.facts.flags.has_dfn)
                    && unit.own_names().all(|own| own != symbol.name());
                count + 1 == MAX_CANDIDATES
                    || is_function
                        && unit.facts.uses.iter().any(|found| {
                            (found.is_assigned || found.is_modified)
                                && found.path.names().any(|name| name == symbol.name())
                        })
            })
        };
        let changes = |unit: &Unit, found: &Use| {
            let is_within = |target: Symbol| target.self_and_holders().any(|it| it == *symbol);
            (found.is_modified || found.is_assigned && !unit.is(definition.unit))
                && found.path.names().any(|name| name == symbol.name())
                && (self.resolve(unit.origin(), &found.path))
                    .is_some_and(|target| is_within(target.symbol))
        };
        namesakes.any(is_assigned_by_function)
            || self.users(symbol).enumerate().any(|(count, unit)| {
                count == MAX_CONSTANT_USERS
                    || unit.facts.uses.iter().any(|found| changes(unit, found))
            })
    }
}
