//! Observers, which the machine tells of each call, statement and value while it runs.
//!
//! An observer says which code it wants to see. Only that code leaves its plans and takes the
//! general path, so watching one call among a million costs about as much as running them.

mod calls;
mod steps;
mod values;

use aplan_array::Value;
use aplan_grammar::Span;

use crate::{Failure, FileId, Outcome, System};
pub(crate) use calls::CallRecorder;
pub use calls::{Choice, RecordedCall, RecordedLoop, Recording};
pub(crate) use steps::StepRecorder;
pub use steps::{EnteredSteps, InnerStep, StepQuery};
pub use values::{Application, TracedValue};
pub(crate) use values::{TraceRecorder, TracedValues};

pub(crate) trait Observer {
    /// A dfn or a tradfn starts.
    fn enter(&mut self, _call: &Call) -> Interest {
        Interest::Never
    }

    /// The latest call that was entered ends, with its result if it has one.
    fn leave(&mut self, _result: Result<Option<&Value>, &Failure>) {}

    /// The running call has met an unknown value. Its later statements may still run.
    fn interrupt(&mut self) {}

    /// A turn of a loop starts. `item` is what a `:For` assigns.
    fn turn(&mut self, _loop: &Loop, _item: Option<&Value>) {}

    /// The code at `span` is about to run. Returns whether its values are wanted.
    fn statement(&mut self, _span: &Span) -> bool {
        false
    }

    /// An expression has given its value, or has failed.
    fn value(&mut self, _traced: &TracedValue) {}

    /// The latest value was made by this application.
    fn application(&mut self, _application: &Application) {}

    /// A function is about to be applied. Returns whether the applications of its parts are wanted.
    fn start_step(&mut self, _step: &dyn Fn() -> InnerStep) -> bool {
        false
    }

    /// The latest step that was started ends.
    fn end_step(&mut self, _result: &Outcome, _system: System) {}

    /// A member of some namespace is about to change.
    fn before_change(&mut self) {}
}

/// Whether an observer wants the statements of a call.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Interest {
    /// It wants no later call of this function either, and need not be told of them.
    Never,
    NotNow,
    Wanted,
}

pub(crate) struct Call<'c> {
    pub file: FileId,
    /// The braces of a dfn, or a tradfn from its header on.
    pub function: Span,
    pub left: Option<&'c Value>,
    pub right: Option<&'c Value>,
}

/// A `:For`, `:While` or `:Repeat`, or the lines from a label to a branch back to it.
pub(crate) struct Loop {
    /// The control word or the label that opens it.
    pub start: usize,
    /// The code that runs on each turn.
    pub repeated: Span,
    /// Where the body starts. The test before it runs once more than there are turns.
    pub body_start: usize,
}
