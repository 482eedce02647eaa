//! What a machine has while it traces: the observers, and the budget that its statements share.

use std::sync::Arc;

use aplan_grammar::Span;

use super::cache::CallCache;
use super::{SampleRun, Trace, Watching};
use crate::Output;
use crate::interpreter::{Attention, Machine};
use crate::limits::MAX_SAMPLE_OUTPUTS;
use crate::observers::{CallRecorder, Observer, Recording, StepRecorder, TraceRecorder};

/// The steps that every statement gets, however many the earlier ones used.
const LEAST_STEPS: u64 = 4000;

pub(crate) struct Recorder<'t> {
    trace: TraceRecorder,
    pub(super) calls: Option<CallRecorder<'t>>,
    pub(super) steps: Option<StepRecorder>,
    pub(super) recordings: Vec<Arc<Recording>>,
    /// The latest loop outside any function that has been run.
    pub(super) latest_loop: Span,
    pub(super) cache: Option<&'t CallCache>,
    pub(super) sample: Option<SampleRun>,
    /// What has been printed since the sample started.
    pub(super) outputs: Option<Vec<Output>>,
    /// Whether the current statement gets most of the steps that are left.
    is_wanted: bool,
    /// The steps not yet given to any statement, and the budget at the start.
    reserve: u64,
    total: u64,
}

impl Recorder<'_> {
    pub fn observers(&mut self) -> impl Iterator<Item = &mut dyn Observer> {
        let calls = self.calls.as_mut().map(|it| it as &mut dyn Observer);
        let steps = self.steps.as_mut().map(|it| it as &mut dyn Observer);
        [Some(&mut self.trace as _), calls, steps]
            .into_iter()
            .flatten()
    }

    /// Keeps `output` if a sample is running.
    pub fn print(&mut self, output: &Output) {
        let outputs = self
            .outputs
            .as_mut()
            .filter(|it| it.len() <= MAX_SAMPLE_OUTPUTS);
        outputs.into_iter().for_each(|it| it.push(output.clone()));
    }

    /// Whether no application is being recorded, and the one at `span` has not been yet.
    pub(super) fn awaits(&self, span: &Span) -> bool {
        self.calls.as_ref().is_some_and(|it| !it.is_recording())
            && self.recordings.iter().all(|it| it.application != *span)
    }

    pub fn has_steps(&self) -> bool {
        self.steps.is_some()
    }
}

impl<'t> Machine<'t> {
    pub(super) fn start_recording(&mut self, watching: Option<&Watching<'t>>) {
        let total = self.context.budget.replace_steps(0);
        self.recorder = Some(Box::new(Recorder {
            trace: TraceRecorder::default(),
            calls: watching.map(|it| CallRecorder::new(it.file, it.choices)),
            steps: (watching.and_then(|it| it.step.cloned())).map(StepRecorder::new),
            recordings: Vec::new(),
            cache: watching.and_then(|it| it.cache),
            latest_loop: 0..0,
            sample: None,
            outputs: None,
            is_wanted: false,
            reserve: total,
            total,
        }));
    }

    pub(super) fn finish_recording(&mut self) -> Trace {
        let Some(recorder) = self.recorder.take() else {
            return Trace::default();
        };
        let traced_values = recorder.trace.traced_values;
        Trace {
            recordings: recorder.recordings,
            outputs: recorder.outputs.unwrap_or_default(),
            steps: recorder.steps.map(|it| it.found).unwrap_or_default(),
            ..Trace::of(traced_values.list, traced_values.applications)
        }
    }

    pub(super) fn begin_statement(&mut self, is_wanted: bool) {
        if let Some(recorder) = &mut self.recorder {
            recorder.is_wanted = is_wanted;
        }
        self.attention = Attention {
            statement: is_wanted,
            ..Attention::default()
        };
        self.assumed = Default::default();
        self.allot_steps();
    }

    /// Gives the current statement a share of the remaining steps, keeping some for later code.
    pub(crate) fn allot_steps(&mut self) {
        if let Some(recorder) = &mut self.recorder {
            let left =
                (recorder.reserve + self.context.budget.replace_steps(0)).min(recorder.total);
            let share = if recorder.is_wanted {
                left / 8 * 7
            } else {
                left.saturating_sub(recorder.total / 2) / 2
            };
            recorder.reserve = left.saturating_sub(share.max(LEAST_STEPS));
            self.context.budget.replace_steps(share.max(LEAST_STEPS));
        }
    }
}
