//! Flow analysis for the editor. A *trace* evaluates the statements that touch a span, and those
//! leading up to them, and records what is certain about each expression.

mod bodies;
mod cache;
mod control;
mod forget;
mod harmless;
mod inputs;
mod jumps;
mod lines;
mod loops;
mod outermost;
mod record;
mod sample;
mod settings;
mod window;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use aplan_grammar::{FileKind, Span, Tree, spans_touch};

pub use cache::{CallCache, Edit};
pub(crate) use forget::Branch;
pub(crate) use outermost::Applied;
pub(crate) use record::Recorder;
pub use sample::SampleRun;
pub(crate) use settings::settings_of_script;

use crate::interpreter::{Loader, Machine};
use crate::observers::{Application, Choice, EnteredSteps, Recording, StepQuery, TracedValue};
use crate::{Budget, Failure, FileId, Host, LARGE, Output, System};

#[derive(Clone, Debug, Default)]
pub struct Trace {
    traced_values: Vec<TracedValue>,
    /// In the order of evaluation. Each has a traced value.
    pub applications: Vec<Application>,
    /// The calls of the watched functions, in the order of evaluation.
    pub recordings: Vec<Arc<Recording>>,
    /// What a sample printed.
    pub outputs: Vec<Output>,
    /// The answer to [`Watching::step`].
    pub steps: EnteredSteps,
}

/// What a trace evaluates.
#[derive(Clone, Debug)]
pub enum Traced {
    /// The statements that touch the span, in functions too.
    Code(Span),
    /// The statements that touch the span, outside any function.
    Statements(Span),
    /// As `Code`, for the sake of the calls that the functions there make. A tradfn is also run with
    /// unknown arguments, so that the calls in its loops and after unknown code are found.
    Caller(Span),
    Sample(SampleRun),
}

/// What a trace records inside calls.
pub struct Watching<'t> {
    /// The file whose functions are watched.
    pub file: FileId,
    pub choices: &'t [Choice],
    /// It must be the cache of this very text, and of the same settings and watched file.
    pub cache: Option<&'t CallCache>,
    pub step: Option<&'t StepQuery>,
}

impl Trace {
    /// Of several `traced_values` for one span, the last is kept.
    pub fn of(mut traced_values: Vec<TracedValue>, applications: Vec<Application>) -> Self {
        traced_values.reverse();
        traced_values.sort_by_key(|traced| order(&traced.span));
        traced_values.dedup_by_key(|traced| order(&traced.span));
        Self {
            traced_values,
            applications,
            ..Self::default()
        }
    }

    /// The traced value for exactly `span`.
    pub fn get(&self, span: Span) -> Option<&TracedValue> {
        let found = self
            .traced_values
            .binary_search_by_key(&order(&span), |traced| order(&traced.span));
        found.ok().map(|index| &self.traced_values[index])
    }

    /// All traced values in source order, each before those nested in it.
    pub fn traced_values(&self) -> &[TracedValue] {
        &self.traced_values
    }
}

fn order(span: &Span) -> (usize, std::cmp::Reverse<usize>) {
    (span.start, std::cmp::Reverse(span.end))
}

/// Evaluates the statements that touch `span`, as far as that can be done with certainty.
/// The trace is empty if `cancelled` is set meanwhile.
pub fn trace(
    tree: &Tree,
    span: Span,
    system: System,
    host: Option<&dyn Host>,
    cancelled: Arc<AtomicBool>,
) -> Trace {
    let budget = Budget::for_editor(cancelled);
    trace_watching(tree, Traced::Code(span), system, host, budget, None)
}

/// As [`trace`]. With `watching`, it also records the calls that the statements make.
pub fn trace_watching<'t>(
    tree: &'t Tree,
    traced: Traced,
    system: System,
    host: Option<&'t dyn Host>,
    budget: Budget,
    watching: Option<&Watching<'t>>,
) -> Trace {
    let mut machine = Machine::new(tree.reader(), system, budget);
    machine.loader = host.map(|host| Loader::new(host, None));
    machine.start_recording(watching);
    let enters_functions = matches!(traced, Traced::Code(_) | Traced::Caller(_));
    let runs_tradfns = matches!(traced, Traced::Caller(_));
    let (span, sample) = match traced {
        Traced::Code(span) | Traced::Caller(span) | Traced::Statements(span) => (span, None),
        Traced::Sample(sample) => (sample.subject.end..sample.subject.end, Some(sample)),
    };
    if let Some(recorder) = &mut machine.recorder {
        recorder.sample = sample.clone();
    }
    let mut tracer = Tracer {
        tree,
        span,
        enters_functions,
        runs_tradfns,
        wants_values: sample.is_none(),
        end: usize::MAX,
        machine,
    };
    let mut result = tracer.lines(tree.root(), tree.root().inner(), &Default::default());
    if let (Ok(()), Some(sample), Some(host)) = (&result, &sample, host) {
        result = tracer.sample(sample, host.file(sample.file).0);
    }
    result.map_or(Trace::default(), |()| tracer.machine.finish_recording())
}

/// Evaluates the statements in `span` as if nothing came before or after them, and without the project.
///
/// A statement of a file that is run gets no traced value for an error inside a call.
/// [`trace_watching`] finds that error too, and it is reported only where it arises.
pub fn trace_alone(
    tree: &Tree,
    span: Span,
    enters_functions: bool,
    system: System,
    budget: Budget,
) -> Trace {
    let mut machine = Machine::new(tree.reader(), system, budget);
    machine.start_recording(None);
    let mut tracer = Tracer {
        tree,
        span: span.clone(),
        enters_functions,
        runs_tradfns: false,
        wants_values: true,
        end: span.end,
        machine,
    };
    let mut trace = match tracer.lines(tree.root(), span, &Default::default()) {
        Ok(()) => tracer.machine.finish_recording(),
        Err(_) => Trace::default(),
    };
    if !enters_functions && tree.kind() != FileKind::Script {
        let is_in_call = |it: &TracedValue| it.outcome.as_ref().is_err_and(Failure::is_in_call);
        trace.traced_values.retain(|it| !is_in_call(it));
    }
    trace
}

/// The state of one trace. Its methods fail only on cancellation.
struct Tracer<'t> {
    tree: &'t Tree,
    /// The requested span.
    span: Span,
    /// Whether the bodies of the functions in the span are traced too.
    enters_functions: bool,
    /// Whether those that are tradfns are then run, as [`Traced::Caller`] says.
    runs_tradfns: bool,
    /// False if the statements in the span are run only for the names that they assign.
    wants_values: bool,
    /// No statement from this offset on is read.
    end: usize,
    machine: Machine<'t>,
}

impl Tracer<'_> {
    fn is_wanted(&self, span: &Span) -> bool {
        self.wants_values && spans_touch(span, &self.span)
    }
}
