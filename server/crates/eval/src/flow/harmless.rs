//! Decides whether code can change names that do not appear in it, given what its names stand for.

use std::collections::HashSet;
use std::rc::Rc;

use aplan_semantics::{Effects, changes_any_name};

use crate::interpreter::{Derivation, Dfn, Entity, Function, Machine, Operator, Scope};
use crate::limits::MAX_HARMLESS_VISITS;

impl<'t> Machine<'t> {
    /// Whether applying `entity`, or any part of it, certainly changes no name outside it.
    pub fn is_harmless(&mut self, entity: &Entity<'t>) -> bool {
        self.are_harmless(vec![entity.clone()])
    }

    /// Whether code with these `effects` can change only the names that it visibly assigns.
    pub(super) fn is_contained(&mut self, effects: &Effects<'t>) -> bool {
        let used = self.used(effects, &self.scope);
        used.is_some_and(|used| self.are_harmless(used))
    }

    /// The entities that the code's names stand for. `None` if the code may do anything.
    fn used(&self, effects: &Effects<'t>, scope: &Scope) -> Option<Vec<Entity<'t>>> {
        let mut used = Vec::new();
        for name in &effects.mentioned {
            match self.look_up_from(name, scope) {
                Some(binding)
                    if effects.defined.contains(name) && binding.entity.failure().is_some() => {}
                Some(binding) => used.push(binding.entity),
                None => drop(effects.defined.get(name)?),
            }
        }
        (!effects.changes_any_name && !effects.changes_members).then_some(used)
    }

    fn are_harmless(&mut self, mut pending: Vec<Entity<'t>>) -> bool {
        let (mut seen, mut visits) = (HashSet::new(), 0..MAX_HARMLESS_VISITS);
        while let Some(entity) = pending.pop() {
            // Naming a member of an instance may run a method or a property.
            let may_run = entity.holds_namespaces() && !self.members.objects.is_empty();
            if may_run || visits.next().is_none() {
                return false;
            }
            let Some(dfn) = unpack(entity, &mut pending) else {
                return false;
            };
            let Some(dfn) = dfn.filter(|dfn| seen.insert(Rc::as_ptr(&dfn.body))) else {
                continue;
            };
            let effects = dfn.body.effects();
            match self.used(effects, &dfn.scope) {
                Some(used) if !effects.modifies => pending.extend(used),
                _ => return false,
            }
        }
        true
    }
}

impl Entity<'_> {
    /// Whether it may refer to a namespace, or be code that runs in one.
    pub fn may_hold_namespaces(&self) -> bool {
        let is_space = |scope: &Scope| matches!(scope, Scope::Space(_));
        let (mut pending, mut visits) = (vec![self.clone()], 0..MAX_HARMLESS_VISITS);
        while let Some(entity) = pending.pop() {
            let holds_one = match &entity {
                _ if visits.next().is_none() => true,
                Entity::Function(function) => match function.derivation() {
                    Some(Derivation::Tradfn(procedure)) => is_space(&procedure.space),
                    Some(Derivation::Dfn(dfn)) => is_space(&dfn.scope),
                    Some(Derivation::Inside(scope, inner)) => {
                        pending.push(Entity::Function(inner.clone()));
                        is_space(scope)
                    }
                    Some(Derivation::Distributed(..)) => true,
                    _ => false,
                },
                Entity::Operator(Operator::Tradop(procedure)) => is_space(&procedure.space),
                Entity::Operator(Operator::Dop { dfn, .. }) => is_space(&dfn.scope),
                _ => entity.holds_namespaces(),
            };
            if holds_one {
                return true;
            }
            unpack(entity, &mut pending);
        }
        false
    }
}

/// Adds the components of `entity` to `pending`. Returns `None` if `entity` may change outside
/// names, and otherwise the dfn that it is, if it is one.
fn unpack<'t>(entity: Entity<'t>, pending: &mut Vec<Entity<'t>>) -> Option<Option<Dfn<'t>>> {
    let function = |function: &Function<'t>| Entity::Function(function.clone());
    match &entity {
        Entity::Opaque(_)
        | Entity::Function(Function::Primitive('⍎'))
        | Entity::Operator(Operator::Primitive('⌶' | '&') | Operator::Tradop(_)) => return None,
        Entity::Operator(Operator::Dop { dfn, .. }) => return Some(Some(Dfn::clone(dfn))),
        Entity::Operator(Operator::Bound(bound)) => {
            pending.extend([Entity::Operator(bound.0.clone()), bound.1.clone()])
        }
        Entity::Function(Function::Derived(derived)) => match &derived.derivation {
            Derivation::System(name)
                if changes_any_name(name) || matches!(&**name, "NEW" | "DF") =>
            {
                return None;
            }
            Derivation::System(_) => {}
            Derivation::Inside(..)
            | Derivation::Distributed(..)
            | Derivation::Tradfn(_)
            | Derivation::Unreadable(_) => return None,
            Derivation::Dfn(dfn) => return Some(Some(dfn.clone())),
            Derivation::Axis(inner, _) | Derivation::Unknown(inner, _) => {
                pending.push(function(inner))
            }
            Derivation::Operation(operator, left, right) => {
                pending.extend(
                    [Entity::Operator(operator.clone()), left.clone()]
                        .into_iter()
                        .chain(right.clone()),
                );
            }
            Derivation::Atop(outer, inner) => pending.extend([function(outer), function(inner)]),
            Derivation::Fork(left, middle, right) => {
                pending.extend([left.clone(), function(middle), function(right)])
            }
        },
        _ => {}
    }
    Some(None)
}
