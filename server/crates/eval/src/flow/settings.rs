//! Finds the system variables that a script sets for its own namespace.

use std::sync::atomic::AtomicBool;

use aplan_grammar::{ContentFlags, Tradfn, Tree};
use aplan_semantics::Names;

use super::Tracer;
use super::window::MAX_SETTINGS;
use crate::interpreter::{Machine, Settings};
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
    machine.start_recording();
    let mut tracer = Tracer {
        tree,
        span: 0..0,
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
        if count > MAX_SETTINGS {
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
