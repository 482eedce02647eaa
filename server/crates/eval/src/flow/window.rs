//! The *window* is the run of statements that a trace evaluates. From before it, only assignments
//! to system variables are taken.

use aplan_grammar::{ContentFlags, Group, Item, Part, Role, Span, Tradfn};
use aplan_semantics::{Effects, Flow};

use super::{LARGE, Tracer};
use crate::interpreter::listed;
use crate::limits::{
    MAX_SYSTEM_ASSIGNMENT_BYTES, MAX_SYSTEM_ASSIGNMENT_CONTEXT, MAX_SYSTEM_ASSIGNMENTS,
    MAX_WINDOW_BYTES, MAX_WINDOW_STATEMENTS,
};
use crate::{Outcome, SystemVariables};

/// Only a statement with one of these flags can affect later ones.
pub(super) fn active() -> ContentFlags {
    ContentFlags::NAME
        | ContentFlags::SYSTEM_NAME
        | ContentFlags::ASSIGNMENT
        | ContentFlags::EXECUTE
        | ContentFlags::COMMAND
        | ContentFlags::DEL
}

impl<'t> Tracer<'t> {
    /// The offset where the window starts, in `region` of `group`.
    pub(super) fn window_start(&self, group: Group<'t>, region: &Span) -> usize {
        let mut bytes = 0;
        for (count, item) in before(group, active(), region.start..self.span.start).enumerate() {
            bytes += item.extent().len().min(LARGE);
            if count == MAX_WINDOW_STATEMENTS || bytes > MAX_WINDOW_BYTES {
                return item.extent().end.min(self.span.start);
            }
        }
        region.start
    }

    /// The statements to evaluate: from `start` those that can affect later ones, then the
    /// requested ones.
    pub(super) fn window(
        &self,
        group: Group<'t>,
        region: &Span,
        start: usize,
    ) -> impl Iterator<Item = Item<'t>> + use<'t> {
        let asked = self.span.start.saturating_sub(1).max(start);
        let first = group
            .items_from(asked)
            .next()
            .map_or(asked, |item| item.extent().start);
        let end = region.end.min(self.span.end + 1);
        let earlier = group
            .items_from(start)
            .holding(active())
            .take_while(move |item| item.extent().start < first);
        let wanted = group
            .items_from(asked)
            .take_while(move |item| item.extent().start < end);
        earlier
            .chain(wanted)
            .filter(|item| !item.parts().is_empty())
    }

    /// Runs the assignments to system variables in `stretch`, which lies before the window.
    pub(super) fn distant_settings(&mut self, group: Group<'t>, stretch: Span) -> Outcome<()> {
        let mut settings = Vec::from_iter(self.settings_before(group, stretch.clone()));
        let is_file = group.role() == Role::File && stretch.start == 0;
        settings.retain(|item| {
            !is_file || Tradfn::within(self.tree, group, item.span().start).is_none()
        });
        for item in settings.into_iter().rev() {
            self.setting(item, !self.may_be_skipped(group, item, stretch.start))?;
        }
        Ok(())
    }

    /// The nearest statements in `stretch` that assign system variables, last first.
    fn settings_before(&self, group: Group<'t>, stretch: Span) -> impl Iterator<Item = Item<'t>> {
        before(group, ContentFlags::SYSTEM_ASSIGNMENT, stretch)
            .take(MAX_WINDOW_STATEMENTS)
            .filter(|item| !self.assigned_system(*item).is_empty())
            .take(MAX_SYSTEM_ASSIGNMENTS)
    }

    /// Runs `item` for the system variables that it assigns. If it may not run, makes them unknown.
    pub(super) fn setting(&mut self, item: Item<'t>, is_certain: bool) -> Outcome<()> {
        let variables = self.assigned_system(item);
        self.machine.begin_statement(false);
        if !is_certain || item.extent().len() > MAX_SYSTEM_ASSIGNMENT_BYTES {
            self.machine.knowledge.unknown |= variables;
        } else if !variables.is_empty() {
            self.machine.expression(&listed(item.parts()))?;
            self.machine
                .forget_exposed("it is assigned too far from here");
        }
        Ok(())
    }

    /// The system variables that more than one statement of `region` assigns.
    pub(super) fn varying_settings(&self, group: Group<'t>, region: &Span) -> SystemVariables {
        let middle = self
            .span
            .start
            .clamp(region.start, region.end.max(region.start));
        let near = |stretch| self.settings_before(group, stretch);
        let (mut once, mut twice) = (SystemVariables::default(), SystemVariables::default());
        for item in near(region.start..middle).chain(near(middle..region.end)) {
            let variables = self.assigned_system(item);
            twice |= once & variables;
            once |= variables;
        }
        twice
    }

    pub(super) fn assigned_system(&self, item: Item<'t>) -> SystemVariables {
        match item.content_flags() {
            flags if !flags.any(ContentFlags::SYSTEM_NAME) => SystemVariables::default(),
            flags
                if item.extent().len() > MAX_SYSTEM_ASSIGNMENT_BYTES
                    && flags.any(ContentFlags::DFN) =>
            {
                SystemVariables::default()
            }
            _ if item.extent().len() > LARGE => SystemVariables::ALL,
            _ => {
                let reader = &self.machine.reader;
                let mut effects = Effects::of(&listed(item.parts()), reader);
                if let Some((flow, control)) = Flow::of(item, reader) {
                    let loop_variables = flow.split(control, reader).0.into_iter();
                    loop_variables.for_each(|name| effects.add_target(Part::Token(name), reader));
                }
                effects.system
            }
        }
    }

    /// Whether `item` has a guard or a label, or a control structure may be around it.
    pub(super) fn may_be_skipped(&self, group: Group<'t>, item: Item<'t>, start: usize) -> bool {
        let mut earlier = before(group, ContentFlags::NAME, start..item.extent().start)
            .take(MAX_SYSTEM_ASSIGNMENT_CONTEXT);
        let mut flows = earlier
            .by_ref()
            .filter_map(|item| Flow::of(item, &self.machine.reader).map(|(flow, _)| flow));
        item.form() != aplan_grammar::Form::Value
            || match flows.find(|flow| !matches!(flow, Flow::Field | Flow::Declaration)) {
                Some(Flow::Script) => flows.any(|flow| flow != Flow::Declaration),
                other => other.is_some(),
            }
    }
}

/// The items that start in `stretch` and hold any of `wanted`, last first.
fn before(group: Group<'_>, wanted: ContentFlags, stretch: Span) -> impl Iterator<Item = Item<'_>> {
    group
        .slice()
        .holding_before(wanted, stretch.end)
        .take_while(move |item| item.extent().start >= stretch.start)
}
