//! The call graph, for dynamic scope: a function sees the locals of all its callers.

use std::ops::Range;

use foldhash::HashSet;

use super::keys::Key;
use crate::limits::MAX_CALL_GRAPH_VISITS;
use crate::summary::path::{Anchor, Spelling};
use crate::summary::unit::{Access, LocalKind, Use};
use crate::{Declared, Resolver, Strength, Unit};

impl<'p> Resolver<'p> {
    /// The direct or indirect callers of `unit` that localise `name`, whose value it therefore
    /// sees. `None` if there are too many callers to check.
    pub fn binders(&self, unit: &'p Unit, name: &str) -> Option<Vec<&'p Unit>> {
        self.binders_within(unit, name, &mut (0..MAX_CALL_GRAPH_VISITS))
    }

    /// The functions that `unit` calls, at any depth, and that mention its local `name` without
    /// localising it. A function that has the name in a string counts too.
    pub fn users_of_local(&self, unit: &'p Unit, name: &str) -> Vec<&'p Unit> {
        let space = unit.namespace();
        let global = space.member(name);
        let lacks_local = |other: &&Unit| other.facts.locals.iter().all(|it| *it.name != *name);
        let quoting = (self.project.units(Key::Quotes(space.path(), name))).filter(lacks_local);
        let is_called = |other: &&'p Unit| {
            let binders = self.binders(other, name);
            !other.is(unit) && binders.is_none_or(|all| all.iter().any(|it| it.is(unit)))
        };
        let users = self.direct_users(&global).chain(quoting);
        users.filter(is_called).collect()
    }

    /// As [`Self::binders`], under a shared limit: each caller checked takes one of `visits`.
    pub(crate) fn binders_within(
        &self,
        unit: &'p Unit,
        name: &str,
        visits: &mut Range<usize>,
    ) -> Option<Vec<&'p Unit>> {
        let space = unit.space();
        let is_function = unit.facts.flags.is_tradfn || unit.facts.flags.has_dfn;
        if !is_function || !self.project.has(Key::Localises(&space, name)) {
            return Some(Vec::new());
        }
        // A dfn sees the names of the dfns that it is written in, not of those that call it.
        let binds = |caller: &Unit| {
            let mut visible = (caller.facts.locals.iter())
                .filter(|local| local.kind != LocalKind::OfDfn || unit.facts.flags.is_tradfn);
            visible.any(|local| *local.name == *name) && caller.space() == space
        };
        let (mut pending, mut binders) = (vec![unit], Vec::new());
        let mut seen = HashSet::from_iter([unit.id]);
        while let Some(callee) = pending.pop() {
            let defined = callee
                .declared()
                .filter(|found| found.strength() == Strength::Defined || found.kind().is_code());
            for symbol in defined.filter_map(Declared::symbol) {
                let keys = [Key::Uses(&symbol.path), Key::Reaches(symbol.name())];
                for caller in keys.into_iter().flat_map(|key| self.project.units(key)) {
                    visits.next()?;
                    let is_call = |found: &Use| {
                        // A path through an unknown namespace is only ever guessed to be a public method.
                        let is_unknown = found.path.anchor == Anchor::Unknown
                            && found.path.spelling == Spelling::Dotted;
                        (found.is_read || found.first == Access::Stranded)
                            && (!is_unknown || callee.facts.flags.is_public)
                            && self.leads_to(caller, found, &symbol)
                    };
                    if !seen.contains(&caller.id) && caller.facts.uses.iter().any(is_call) {
                        seen.insert(caller.id);
                        if binds(caller) {
                            &mut binders
                        } else {
                            &mut pending
                        }
                        .push(caller);
                    }
                }
            }
        }
        binders.sort_by_key(|binder| &binder.file.path);
        Some(binders)
    }
}
