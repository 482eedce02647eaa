//! Runs the statements of a whole text in order, as a script.

use std::ops::ControlFlow;

use aplan_array::Value;
use aplan_display::{FunctionTree, Style};
use aplan_grammar::{Span, Tree};

use crate::interpreter::{Loader, Machine};
use crate::{Assumption, Budget, Failure, Host, System, SystemVariables};

/// What Dyalog would print.
#[derive(Clone, Debug)]
pub struct Output {
    pub value: Value,
    /// Set if a function or an operator is printed. `value` is then its text.
    pub function: Option<FunctionTree>,
    pub system: System,
    /// `⎕PW`, once the source has assigned it.
    pub print_width: Option<usize>,
    /// The style that `]box` has set, once the source has run it.
    pub style: Option<Style>,
    /// How `]box` has a function printed, if it is on and has set that: `tree`, for example.
    pub trains: Option<&'static str>,
    /// False for `⍞←`, after which a further one goes on in the same line.
    pub ends_line: bool,
    /// The start of the statement in no function that was running.
    pub statement_start: usize,
    pub span: Span,
}

/// What a run took for granted, and what stopped it.
#[derive(Default)]
pub struct Assumptions {
    /// The system variables that were read before the source set them.
    pub system: SystemVariables,
    pub outside: Vec<Assumption>,
    /// The error that ended a call, with its stack.
    pub error_in_call: Option<Failure>,
}

/// Emits each result that is not shy and each `⎕←`, up to the first failure.
pub fn run(
    tree: &Tree,
    system: System,
    host: Option<&dyn Host>,
    budget: Budget,
    emit: impl FnMut(Output) -> ControlFlow<()>,
) -> Result<(), Failure> {
    let assumed = &mut Assumptions::default();
    run_noting_assumptions(tree, system, host, budget, assumed, emit)
}

/// As [`run`]. It sets `assumed`, even if the run fails.
pub fn run_noting_assumptions(
    tree: &Tree,
    system: System,
    host: Option<&dyn Host>,
    mut budget: Budget,
    assumed: &mut Assumptions,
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
    machine.loader = host.map(|host| Loader::new(host, Some(0)));
    let result = machine.file(tree);
    assumed.error_in_call = result.as_ref().err().filter(|it| it.is_in_call()).cloned();
    assumed.system = machine.assumed.system;
    assumed.outside = (machine.loader.take()).map_or(Vec::new(), |loader| loader.outside);
    drop(machine);
    if stopped { Ok(()) } else { result }
}
