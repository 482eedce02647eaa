//! Keeps a namespace from referring to itself, which a display could not show, and memory not free.

use aplan_array::{Data, Member, Namespace, Value};
use foldhash::HashSet;

use super::Machine;
use crate::{Failure, Outcome};

const VISIT_STEPS: u64 = 4;

impl Machine<'_> {
    /// Fails if `value`, which is about to become a member of `namespace`, leads back to it.
    pub(super) fn refuse_cycle(&mut self, namespace: &Namespace, value: &Value) -> Outcome<()> {
        // Nothing leads to a namespace that no other holds, so `n.next←list` need not follow the list.
        let (follows_members, mut seen) = (!namespace.is_unheld(), HashSet::default());
        self.visit_namespaces(value, |inner, pending| {
            if inner == namespace {
                return Err(Failure::unknown("this makes a namespace refer to itself"));
            }
            if follows_members && seen.insert(inner.identity()) {
                pending.extend(inner.members().filter_map(|(_, member)| match member {
                    Member::Value(value) => Some(value),
                    Member::Unknown(_) => None,
                }));
            }
            Ok(())
        })
    }

    /// Notes that `value` becomes a member of some namespace.
    #[inline]
    pub(super) fn note_held(&mut self, value: &Value) -> Outcome<()> {
        self.visit_namespaces(value, |inner, _| {
            inner.set_unheld(false);
            Ok(())
        })
    }

    /// Calls `visit` for each namespace in the array `value`. It may add more arrays to search.
    #[inline]
    fn visit_namespaces(
        &mut self,
        value: &Value,
        mut visit: impl FnMut(&Namespace, &mut Vec<Value>) -> Outcome<()>,
    ) -> Outcome<()> {
        if !value.traits().kinds.namespaces {
            return Ok(());
        }
        let mut pending = vec![value.clone()];
        while let Some(value) = pending.pop() {
            self.context.budget.spend(VISIT_STEPS)?;
            match (&value, value.data()) {
                (Value::Namespace(inner), _) => visit(inner, &mut pending)?,
                _ if !value.traits().kinds.namespaces => {}
                (_, Some(Data::Mixed(items))) => pending.extend(items.iter().cloned()),
                (_, Some(Data::Empty(prototype))) => pending.push(prototype.clone()),
                _ => {}
            }
        }
        Ok(())
    }
}
