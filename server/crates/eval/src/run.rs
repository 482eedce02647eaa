//! Runs the statements of a whole text in order, as a script.

use std::ops::ControlFlow;

use aplan_array::Value;
use aplan_grammar::{Span, Tree};

use crate::interpreter::{Loader, Machine};
use crate::{Budget, Failure, Globals, System, SystemVariables};

/// What Dyalog would print.
#[derive(Clone, Debug)]
pub struct Output {
    pub value: Value,
    pub system: System,
    /// `⎕PW`, once the source has assigned it.
    pub print_width: Option<usize>,
    pub span: Span,
}

/// Emits each result that is not shy and each `⎕←`, up to the first failure.
pub fn run(
    tree: &Tree,
    system: System,
    globals: Option<&dyn Globals>,
    budget: Budget,
    emit: impl FnMut(Output) -> ControlFlow<()>,
) -> Result<(), Failure> {
    let assumed = &mut SystemVariables::default();
    run_noting_assumptions(tree, system, globals, budget, assumed, emit)
}

/// As [`run`]. It sets `assumed` to the system variables that were read before the source set them.
pub fn run_noting_assumptions(
    tree: &Tree,
    system: System,
    globals: Option<&dyn Globals>,
    mut budget: Budget,
    assumed: &mut SystemVariables,
    mut emit: impl FnMut(Output) -> ControlFlow<()>,
) -> Result<(), Failure> {
    if tree.is_unparsed() {
        return Err(Failure::unknown("this file is not read as APL source"));
    }
    budget.allow_text(tree.text().len_bytes());
    let mut stopped = false;
    let mut sink = |output| {
        let flow = emit(output);
        stopped = flow.is_break();
        flow
    };
    let mut machine = Machine::new(tree.reader(), system, budget);
    machine.sink = Some(&mut sink);
    machine.loader = globals.map(|globals| Loader::new(globals, Some(0)));
    let result = machine.file(tree);
    *assumed = machine.assumed.system;
    drop(machine);
    if stopped { Ok(()) } else { result }
}
