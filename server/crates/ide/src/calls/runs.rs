//! The evaluations that may call the document's functions.

use std::path::Path;
use std::sync::Arc;

use aplan_eval::{
    Budget, FileId, HOME, Recording, StepQuery, Trace, Traced, Watching, trace_watching,
};
use aplan_grammar::{Sample, Span, span_contains};
use aplan_semantics::project::Reads;

use super::memory::Recorded;
use crate::Analysis;
use crate::limits::{CALLER_STEPS, MAX_RUN_REVISIONS};
use crate::project::host::ProjectHost;

/// The most characters of source that name an origin.
const SOURCE_CHARS: usize = 32;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Run {
    /// The code in view, with the functions in it.
    Code(Span),
    /// A function of the document that calls another.
    Function(Span),
    /// The statements of the document, outside any function.
    Statements(Span),
    /// The sample whose comment starts there.
    Sample(usize),
    /// A function or a statement of another file.
    Caller(Arc<Path>, Span),
}

/// An application in no call, with the calls of the document's functions that it led to.
pub(crate) struct Origin {
    pub run: Run,
    pub recording: Arc<Recording>,
    /// Such as `Safe 7 6 4`, and `on line 9` or `in Tests/Run.aplf`.
    pub source: String,
    pub place: String,
}

impl Run {
    /// The other file that it runs.
    pub(super) fn file(&self) -> Option<Arc<Path>> {
        match self {
            Self::Caller(path, _) => Some(path.clone()),
            _ => None,
        }
    }
}

impl Origin {
    pub(super) fn calls_into(&self, span: &Span) -> bool {
        (self.recording.calls.iter()).any(|call| span_contains(span, &call.function))
    }

    /// The loop that it runs, if it is a loop in no function and not an application.
    pub(super) fn own_loop(&self) -> Option<&Span> {
        let (first, opener) = (self.recording.calls.first()?, &self.recording.application);
        let is_loop = first.function.start == opener.start && first.function.end > opener.end;
        (is_loop && self.run.file().is_none()).then_some(&first.function)
    }

    /// False if its call of the function at `span` has no argument and soon meets an unknown value.
    pub(super) fn has_values_for(&self, span: &Span) -> bool {
        let mut calls = self
            .recording
            .calls
            .iter()
            .filter(|it| span_contains(span, &it.function));
        calls.any(|it| it.right.is_some() || it.result.is_ok() || it.applications().len() > 2)
    }
}

impl Analysis {
    /// Evaluates `run`. With `step`, it also lists the steps inside that one, whose place is in this
    /// document. The places of the steps in the result are in this document too, or absent.
    pub(crate) fn evaluate(&self, run: &Run, step: Option<&StepQuery>) -> Trace {
        for _ in 0..MAX_RUN_REVISIONS {
            let trace = self.evaluate_as_chosen(run, step);
            if !self.revise_choices(run, &trace.recordings) {
                return trace;
            }
        }
        self.evaluate_as_chosen(run, step)
    }

    fn evaluate_as_chosen(&self, run: &Run, step: Option<&StepQuery>) -> Trace {
        let caller = run.file().map(|path| self.neighbour_in_its_folder(&path));
        let Some(home) = caller.as_ref().map_or(Some(self), Option::as_ref) else {
            return Trace::default();
        };
        let host = ProjectHost::new(home, false);
        let Some((traced, file)) = self.prepare(run, &host) else {
            return Trace::default();
        };
        let version = (!self.tree.kind().is_data()).then(|| self.call_version());
        let choices = version.as_ref().map(|it| it.choices_in(run.file()));
        let step = step.map(|query| StepQuery {
            place: (file, query.place.1.clone()),
            ..query.clone()
        });
        let watching = Watching {
            file,
            choices: choices.as_deref().unwrap_or_default(),
            cache: version
                .as_ref()
                .map(|it| &it.cache)
                .filter(|_| file == HOME),
            step: step.as_ref(),
        };
        let budget = match run {
            Run::Caller(..) => Budget::of(CALLER_STEPS, self.cancelled.clone()),
            _ => Budget::for_editor(self.cancelled.clone()),
        };
        let system = home.settings.system();
        let (mut trace, _) = Reads::of(|| {
            trace_watching(
                &home.tree,
                traced,
                system,
                Some(&host),
                budget,
                Some(&watching),
            )
        });
        for step in trace.steps.entered.iter_mut().chain(&mut trace.steps.steps) {
            step.place.take_if(|(own, _)| *own != file);
        }
        trace
    }

    /// What to trace for `run`, and the number that `host` has for this document.
    pub(super) fn prepare(&self, run: &Run, host: &ProjectHost) -> Option<(Traced, FileId)> {
        Some(match run {
            Run::Code(span) => (Traced::Code(span.clone()), HOME),
            Run::Statements(span) => (Traced::Statements(span.clone()), HOME),
            Run::Sample(start) => {
                let sample = Sample::at(&self.tree, *start)?;
                (Traced::Sample(self.sample_run(&sample, host)), HOME)
            }
            Run::Function(span) => (Traced::Caller(span.clone()), HOME),
            Run::Caller(_, span) => (Traced::Caller(span.clone()), host.add_text(self.clone())),
        })
    }

    /// The origins of `run`, which is evaluated again only after an edit that may change them.
    pub(super) fn origins_from(&self, run: &Run) -> Vec<Arc<Origin>> {
        let known = self.call_version().state().runs.get(run).cloned();
        let recorded = known.unwrap_or_else(|| {
            let (recordings, reads) = Reads::of(|| self.evaluate(run, None).recordings);
            let recorded = Recorded { recordings, reads };
            if !self.is_cancelled() {
                (self.call_version().state().runs).insert(run.clone(), recorded.clone());
            }
            recorded
        });
        self.origins_of(run, &recorded.recordings)
    }

    pub(super) fn origins_of(&self, run: &Run, recordings: &[Arc<Recording>]) -> Vec<Arc<Origin>> {
        if recordings.is_empty() {
            return Vec::new();
        }
        let caller = run.file().and_then(|path| self.neighbour(&path));
        let tree = &caller.as_ref().unwrap_or(self).tree;
        let origin = |recording: &Arc<Recording>| {
            let line = tree.text().byte_to_line(recording.application.start) + 1;
            let source = tree
                .reader()
                .excerpt(recording.application.clone(), SOURCE_CHARS);
            Arc::new(Origin {
                run: run.clone(),
                recording: recording.clone(),
                // A backtick would end the code in a note.
                source: source.replace('`', "ˋ"),
                place: match run.file() {
                    Some(path) => format!("on line {line} of `{}`", self.shown_path(&path)),
                    None => format!("on line {line}"),
                },
            })
        };
        recordings.iter().map(origin).collect()
    }
}
