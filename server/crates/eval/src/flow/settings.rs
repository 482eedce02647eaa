//! Finds the system variables that a script sets for its own namespace.

use std::sync::atomic::AtomicBool;

use aplan_grammar::{ContentFlags, Item, Span, Tradfn, Tree};
use aplan_semantics::Names;

use super::Tracer;
use crate::interpreter::{Machine, Settings};
use crate::limits::{MAX_SYSTEM_ASSIGNMENTS, MAX_WINDOW_STATEMENTS};
use crate::{Budget, Outcome, System, SystemVariables};

/// The charge for each statement examined, and the most steps that it may take to run.
const STATEMENT_STEPS: u64 = 200;

/// The settings of the namespace at offset `place`, after the statements before `end` have run.
pub(crate) fn settings_of_script(
    tree: &Tree,
    defaults: System,
    place: usize,
    end: usize,
    budget: &mut Budget,
) -> Outcome<Settings> {
    let (root, never) = (tree.root(), AtomicBool::new(false));
    let names = Names::new(tree, "", &never);
    let mut machine = Machine::new(tree.reader(), defaults, budget.clone());
    machine.context.budget.replace_steps(STATEMENT_STEPS);
    machine.start_recording(None);
    let mut tracer = Tracer {
        tree,
        span: 0..0,
        enters_functions: false,
        runs_tradfns: false,
        wants_values: true,
        end: usize::MAX,
        machine,
    };
    let settings = root.slice().items_holding(ContentFlags::SYSTEM_ASSIGNMENT);
    let mut count = 0;
    for item in settings.take_while(|item| item.span().start < end) {
        budget.spend(STATEMENT_STEPS)?;
        let start = item.span().start;
        if tracer.assigned_system(item).is_empty() || Tradfn::within(tree, root, start).is_some() {
            continue;
        }
        let (own, other) = (names.script_at(place), names.script_at(start));
        count += 1;
        if count > MAX_SYSTEM_ASSIGNMENTS {
            tracer.machine.knowledge.unknown = SystemVariables::ALL;
            break;
        } else if own.starts_with(&other) {
            // A script has no control structures. An inner script inherits the settings in force
            // where it starts.
            let runs = !other.names.is_empty() || !tracer.may_be_skipped(root, item, 0);
            tracer.setting(item, runs && (start < place || own == other))?;
        }
    }
    Ok(tracer.machine.settings())
}

impl<'t> Tracer<'t> {
    /// Runs `trace` under the system variables that a call of the function at `span` finds. The
    /// function is in no other.
    ///
    /// A script has run to its end before other code calls it, so its later assignments count. In a
    /// file of statements the call may come before them or after, so what they change is unknown.
    pub(super) fn as_called(
        &mut self,
        span: &Span,
        trace: impl FnOnce(&mut Self) -> Outcome<()>,
    ) -> Outcome<()> {
        let (later, is_in_script) = self.settings_after(span);
        self.at_a_later_time(|tracer| {
            let before = tracer.machine.context.system;
            for item in later {
                let root = tracer.tree.root();
                tracer.setting(item, is_in_script || !tracer.may_be_skipped(root, item, 0))?;
            }
            let machine = &mut tracer.machine;
            if !is_in_script {
                machine.knowledge.unknown |= before.differences(&machine.context.system);
                machine.context.system = before;
            }
            let changed = machine.settings_changed_by_inclusion(span.start);
            machine.knowledge.unknown |= changed;
            trace(tracer)
        })
    }

    /// The statements after `span` that assign the system variables of its namespace, and whether
    /// that namespace is a script.
    fn settings_after(&self, span: &Span) -> (Vec<Item<'t>>, bool) {
        let (root, never) = (self.tree.root(), AtomicBool::new(false));
        let later = root.items_from(span.end);
        let mut later = (later.holding(ContentFlags::SYSTEM_ASSIGNMENT))
            .take(MAX_WINDOW_STATEMENTS)
            .take_while(|item| item.span().start < self.end)
            .filter(|item| {
                let start = item.span().start;
                start >= span.end
                    && Tradfn::within(self.tree, root, start).is_none()
                    && !self.assigned_system(*item).is_empty()
            })
            .take(MAX_SYSTEM_ASSIGNMENTS)
            .peekable();
        if later.peek().is_none() {
            return (Vec::new(), false);
        }
        let names = Names::new(self.tree, "", &never);
        let script = names.script_at(span.start);
        let own = later.filter(|item| names.script_at(item.span().start) == script);
        (own.collect(), !script.names.is_empty())
    }
}
