//! Runs a loop that is in no function. It is observed as a call is, so its lines get the values of
//! one turn, and the functions that it calls get theirs.
//!
//! The trace then goes through its lines as through those of any loop, for what holds in every turn.
//! After the loop, the names have the values that the run left.

use std::borrow::Cow;

use aplan_grammar::{Group, Item, Span, Tree};
use aplan_semantics::Effects;

use super::Tracer;
use crate::interpreter::{Assumed, Entity, Frame, Machine, Settings};
use crate::{Cause, HOME, Outcome};

/// What a loop that has run to its end leaves.
pub(super) struct AfterLoop<'t> {
    frame: Frame<'t>,
    changed: Vec<Cow<'t, str>>,
    settings: Settings,
    member_changes: u64,
}

impl<'t> Tracer<'t> {
    /// Runs the loop that `opener` starts, and puts the names back as they were before it.
    pub(super) fn run_loop(
        &mut self,
        group: Group<'t>,
        opener: Item<'t>,
    ) -> Outcome<Option<AfterLoop<'t>>> {
        let (effects, Some(end)) = self.loop_effects(group, opener) else {
            return Ok(None);
        };
        let span = opener.span().start..end;
        let items = group.items_from(span.start);
        let lines = items.take_while(|item| item.extent().start < end);
        let lines = Vec::from_iter(lines.filter(|item| !item.parts().is_empty()));
        self.machine.begin_statement(self.is_wanted(&span));
        self.machine.run_loop(self.tree, lines, span, &effects)
    }
}

impl<'t> Machine<'t> {
    fn run_loop(
        &mut self,
        tree: &'t Tree,
        lines: Vec<Item<'t>>,
        span: Span,
        effects: &Effects<'t>,
    ) -> Outcome<Option<AfterLoop<'t>>> {
        let (before, settings) = (self.frame().clone(), self.settings());
        let member_changes = self.members.changes;
        (self.loader.iter_mut()).for_each(|it| it.running = Some((HOME, span.start)));
        // Any value in the loop may rest on any name that it mentions.
        let mentioned = effects.mentioned.iter();
        let bindings = mentioned.filter_map(|name| before.names.get(name));
        self.assumed = bindings.fold(Assumed::default(), |all, it| all | it.assumed);

        let (result, _) = self.recorded(lines[0].span(), |machine| {
            let depth = std::mem::replace(&mut machine.tolerant_depth, usize::MAX);
            let result = machine.observed_structure(tree, lines, span.clone());
            machine.tolerant_depth = depth;
            result.map(|()| Entity::Nothing)
        });

        (self.recorder.iter_mut()).for_each(|it| it.latest_loop = span.clone());
        self.loader.iter_mut().for_each(|it| it.assigned.clear());
        let mut after = AfterLoop {
            frame: std::mem::replace(self.frame_mut(), before),
            changed: Vec::new(),
            settings: self.settings(),
            member_changes: self.members.changes,
        };
        self.restore(settings);
        self.note_changes_of(&mut after, effects);
        if member_changes != self.members.changes {
            self.members.assumed |= self.assumed;
            self.forget_exposed("the loop may change it");
        }
        match result {
            Ok(_) => Ok(Some(after)),
            Err(failure) if failure.cause == Cause::Cancelled => Err(failure),
            Err(failure) => {
                // Diagnostics look among the traced values for an error inside a call.
                if failure.is_in_call() {
                    self.record_failure(span, &failure);
                }
                Ok(None)
            }
        }
    }

    /// Lists what the loop may have assigned. Each such value rests on all that the loop has assumed.
    fn note_changes_of(&self, after: &mut AfterLoop<'t>, effects: &Effects<'t>) {
        let names = &mut after.frame.names;
        for name in names.all() {
            let old = self.frame().names.get(&name);
            if let Some(new) = names.get_mut(&name)
                && (effects.assigned.contains_key(&name) || old.is_none_or(|old| !old.is_same(new)))
            {
                (new.assumed, new.origin) = (new.assumed | self.assumed, None);
                after.changed.push(name);
            }
        }
    }

    /// Takes the state after a loop, once the trace has passed its lines.
    pub(super) fn leave_loop(&mut self, after: AfterLoop<'t>) {
        if after.member_changes == self.members.changes {
            self.restore(after.settings);
            let frame = self.frame_mut();
            (frame.names, frame.forgotten) = (after.frame.names, 0);
            frame.journal.extend(after.changed);
        }
    }
}
