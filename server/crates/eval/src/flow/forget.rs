//! Marks names as unknown during a trace, wherever code may have changed them.

use aplan_grammar::{Part, Span};
use aplan_semantics::Effects;

use crate::System;
use crate::interpreter::{Binding, Frame, Knowledge, Machine, assigns_once, span_of};

/// The state before code that may or may not run.
#[derive(Clone, Copy)]
pub(crate) struct Branch {
    assigned: usize,
    member_changes: u64,
    system: System,
    knowledge: Knowledge,
}

impl<'t> Machine<'t> {
    /// Notes that unknown code may have run at `span`, and forgets what it could have changed.
    pub fn note_unknown_call(&mut self, span: &Span) {
        if self.is_tolerant() {
            let culprit = self.reader.excerpt(span.clone(), 24);
            self.forget_exposed(&format!("`{culprit}` may have changed it"));
        }
    }

    /// Forgets every name that other code could change. That spares only the locals that a dfn
    /// assigns just once, and that hold no namespace.
    pub fn forget_exposed(&mut self, why: &str) {
        match self.resumed {
            Some(_) => self.forget_in_calls(why),
            None => (self.frames.iter_mut()).for_each(|frame| frame.forget_exposed(why)),
        }
        self.knowledge.certain = self.knowledge.certain - self.frame().varying_settings;
        if let Some(loader) = &mut self.loader {
            loader.forget_namespaces(self.members.changes, why);
        }
    }

    pub fn forget_all(&mut self, why: &str) {
        for frame in self
            .frames
            .iter_mut()
            .filter(|frame| frame.effects.is_some())
        {
            (frame.effects, frame.forgotten) = (None, 0);
        }
        self.forget_exposed(why);
    }

    /// Forgets what `parts` may have changed, since they were not fully evaluated.
    pub fn skip(&mut self, parts: &[Part<'t>]) {
        if self.is_tolerant() {
            let effects = Effects::of(parts, &self.reader);
            let culprit = self.reader.excerpt(span_of(parts), 24);
            self.forget_effects(&effects, &format!("`{culprit}` may have changed it"));
        }
    }

    /// Forgets what code with these `effects` may have changed.
    pub fn forget_effects(&mut self, effects: &Effects<'t>, why: &str) {
        self.members.has_skipped_change |= effects.changes_members;
        if !self.is_contained(effects) {
            self.forget_exposed(why);
        }
        for name in effects.assigned.keys() {
            self.frames
                .iter_mut()
                .for_each(|frame| frame.forget(name, why));
        }
        self.knowledge.unknown |= effects.system;
    }

    pub fn branch(&self) -> Branch {
        Branch {
            assigned: self.frame().journal.len(),
            member_changes: self.members.changes,
            system: self.context.system,
            knowledge: self.knowledge,
        }
    }

    /// Keeps only what holds whether or not the code since `branch` ran.
    pub fn merge(&mut self, branch: Branch, why: &str) {
        if branch.member_changes != self.members.changes {
            self.forget_exposed(why);
        }
        let frame = self.frame_mut();
        for name in frame
            .journal
            .split_off(branch.assigned.min(frame.journal.len()))
        {
            frame.forget(&name, why);
        }
        frame.forgotten = frame.forgotten.min(frame.journal.len());
        self.knowledge.certain = self.knowledge.certain & branch.knowledge.certain;
        self.knowledge.unknown |= branch.knowledge.unknown;
        self.knowledge.unknown |= branch.system.differences(&self.context.system);
    }
}

impl Frame<'_> {
    /// This frame as a function defined in it would find it when called. Only a dfn's names
    /// survive.
    pub fn as_seen_later(&self) -> Self {
        match &self.effects {
            Some(effects) if !effects.changes_any_name => self.clone(),
            _ => Self {
                varying_settings: self.varying_settings,
                ..Self::default()
            },
        }
    }

    fn forget_exposed(&mut self, why: &str) {
        for index in self.forgotten..self.journal.len() {
            let name = self.journal[index].clone();
            let is_unchanging = (self.effects.as_ref()).is_some_and(|it| assigns_once(it, &name));
            match self.names.get(&name) {
                Some(binding) if is_unchanging && !binding.entity.may_hold_namespaces() => {}
                // Already unknown: keep the first reason, which is the more helpful.
                Some(binding) if binding.entity.failure().is_some() && binding.origin.is_none() => {
                }
                _ => self.forget(&name, why),
            }
        }
        self.forgotten = self.journal.len();
    }

    /// Makes the value of `name` unknown.
    pub fn forget(&mut self, name: &str, why: &str) {
        if let Some(binding) = self.names.get_mut(name) {
            *binding = Binding::forgotten(name, binding.entity.is_array(), why);
        }
    }
}
