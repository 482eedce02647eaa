//! The values inside functions. They come from one call that aplan can evaluate, which is the first
//! that it finds of these:
//!
//! 1. A [sample](samples) above or inside the function, such as `⍝ >>> Safe 7 6 4`.
//! 2. A statement or another sample of the same file.
//! 3. A [call elsewhere](callers) in the project.
//!
//! Only previews use these values. A diagnostic or an edit must hold for every call.

mod callers;
mod choice;
mod memory;
#[cfg(test)]
mod resumed_tests;
mod runs;
pub(crate) mod samples;
mod stack;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;
use std::sync::Arc;

use aplan_eval::limits::MAX_COUNTED_CALLS;
use aplan_eval::{
    Assumption, Cause, Failure, LARGE, RecordedCall, RecordedLoop, Trace, TracedValue,
};
use aplan_grammar::{Span, span_contains, spans_touch};
use aplan_semantics::Unit;

use crate::Analysis;
use crate::limits::{MAX_SAMPLES, MAX_SHOWN_FUNCTIONS};
pub use memory::CallMemory;
pub(crate) use runs::{Origin, Run};
pub use stack::Related;

/// The call of one function whose values are shown.
#[derive(Clone)]
pub(crate) struct ShownCall {
    pub origin: Arc<Origin>,
    /// Its index among the calls of the origin's recording.
    index: usize,
    /// Every origin that calls the function, with the number of its calls.
    alternatives: Vec<(Arc<Origin>, usize)>,
    /// Which of all those calls this is, from 0.
    position: usize,
    /// Whether the function is written inside another that has a shown call.
    pub is_inner: bool,
}

impl ShownCall {
    pub fn call(&self) -> &RecordedCall {
        &self.origin.recording.calls[self.index]
    }

    fn count(&self) -> usize {
        self.alternatives.iter().map(|(_, count)| count).sum()
    }

    /// `call 2 of 6`. `None` for the only call.
    pub fn ordinal(&self) -> Option<String> {
        let is_cut = (self.alternatives.iter()).any(|(_, count)| *count == MAX_COUNTED_CALLS);
        let more = if is_cut { " or more" } else { "" };
        (self.count() > 1).then(|| format!("call {} of {}{more}", self.position + 1, self.count()))
    }

    /// Why the call has no values for the code that it did not reach. `None` if it ran to its end or
    /// to an error, so that such code certainly did not run.
    pub fn interruption(&self) -> Option<&Failure> {
        let failure = self.call().result.as_ref().err();
        failure.filter(|failure| !matches!(failure.cause, Cause::Error(_)))
    }

    /// The sentence that a value at `span` is shown with, with code in backticks.
    pub fn note(&self, span: &Span) -> String {
        let loops = self.call().loops.iter();
        let around = loops.filter(|it| it.repeated.contains(&span.start));
        let mut around = Vec::from_iter(around);
        around.sort_by_key(|it| it.start);
        let which = (self.ordinal().into_iter()).chain(around.into_iter().filter_map(turn_of));
        let is_past_unknown = self.call().resumed_at.is_some_and(|it| it < span.start);
        let which = which.chain(is_past_unknown.then(|| "if it gets this far".into()));
        let source = format!("From `{}` {}", self.origin.source, self.origin.place);
        Vec::from_iter([source].into_iter().chain(which)).join(", ")
    }

    fn traced_values(&self) -> impl Iterator<Item = TracedValue> {
        let recording = &self.origin.recording;
        self.call().traced_values().iter().map(|traced| {
            let call = Assumption::Call(self.note(&traced.span).into());
            TracedValue {
                assumed: traced.assumed | recording.assumed,
                outside: [&[call], &recording.outside[..]].concat(),
                ..traced.clone()
            }
        })
    }

    /// Why the code at `span` has no value in this call, unless the call reached it.
    fn reason_for(&self, span: &Span) -> Option<Failure> {
        let source = &self.origin.source;
        (!self.call().reaches(span)).then(|| {
            Failure::unknown(match self.interruption() {
                Some(failure) => format!("`{source}` is not evaluated this far: {failure}"),
                None => format!("the call from `{source}` does not reach this"),
            })
        })
    }
}

/// `turn 2 of 6`. `None` for a loop that made no more than one.
pub(crate) fn turn_of(it: &RecordedLoop) -> Option<String> {
    (it.count > 1).then(|| format!("turn {} of {}", it.index + 1, it.count))
}

impl Analysis {
    /// The trace of the code that touches `span`, with the values of a call in each function there
    /// that `is_wanted`. The calls are in source order, each before those of the functions written
    /// inside it.
    pub(crate) fn trace_with_calls(
        &self,
        span: Span,
        is_wanted: impl Fn(&Span) -> bool,
    ) -> (Trace, Vec<ShownCall>) {
        let run = Run::Code(span.clone());
        let trace = self.evaluate(&run, None);
        let (own, mut shown) = (self.origins_of(&run, &trace.recordings), Vec::new());
        let mut loops = Vec::from_iter(own.iter().filter_map(|it| it.own_loop()));
        loops.retain(|it| spans_touch(it, &span));
        if loops.is_empty() && !self.may_have_calls(&span) {
            return (trace, Vec::new());
        }
        for it in loops.iter().filter(|it| is_wanted(it)) {
            shown.extend(self.choose_calls(it, &own));
        }
        let units = self.snapshot().file.units();
        let is_function = |unit: &Unit| unit.facts.flags.is_tradfn || unit.facts.flags.has_dfn;
        let in_view = units.filter(|(own, unit)| {
            let is_in_loop = || loops.iter().any(|it| it.contains(&own.start));
            spans_touch(own, &span) && is_function(unit) && is_wanted(own) && !is_in_loop()
        });
        let subjects = OnceCell::new();
        for (unit_span, unit) in in_view.take(MAX_SHOWN_FUNCTIONS) {
            let is_definition = unit.declared().any(|it| it.kind().is_code());
            let found = is_definition.then(|| {
                self.origins(
                    &unit_span,
                    unit,
                    subjects.get_or_init(|| self.sample_subjects()),
                )
            });
            let origins = found.as_deref().filter(|it| !it.is_empty()).unwrap_or(&own);
            shown.extend(self.choose_calls(&unit_span, origins));
        }
        shown.sort_by_key(|it| it.call().function.start);
        (with_calls(&trace, &shown, &span), shown)
    }

    fn may_have_calls(&self, span: &Span) -> bool {
        let is_code = self.is_dyalog() && !self.tree.kind().is_data();
        is_code && self.is_near_function(span)
    }

    /// Whether the statements at `span` have a dfn or are in a tradfn. It does not wait for the
    /// project.
    fn is_near_function(&self, span: &Span) -> bool {
        use aplan_grammar::{ContentFlags, Tradfn};
        let mut statements = self.tree.root().items_in(span.clone());
        Tradfn::around(&self.tree, span.start).is_some()
            || Tradfn::around(&self.tree, span.end).is_some()
            || statements.any(|it| {
                it.content_flags()
                    .any(ContentFlags::DFN | ContentFlags::DEL)
            })
    }

    /// The start of each sample's comment, with the function that it is about.
    fn sample_subjects(&self) -> Vec<(usize, Span)> {
        let samples = self.samples().iter();
        Vec::from_iter(samples.map(|sample| (sample.comment.start, self.subject_of(sample))))
    }

    /// What calls the function of `unit`, from the first source that has any.
    fn origins(&self, span: &Span, unit: &Unit, subjects: &[(usize, Span)]) -> Vec<Arc<Origin>> {
        let calling = |runs: Vec<Run>| {
            let origins = runs.iter().flat_map(|run| self.origins_from(run));
            Some(Vec::from_iter(origins.filter(|it| it.calls_into(span))))
                .filter(|it| !it.is_empty())
        };
        let samples = |are_own: bool| {
            let chosen = subjects.iter().filter(|(_, it)| (it == span) == are_own);
            Vec::from_iter(
                chosen
                    .take(MAX_SAMPLES)
                    .map(|(start, _)| Run::Sample(*start)),
            )
        };
        // The functions of one stretch of a long script share a run.
        let start = span.start / LARGE * LARGE;
        let statements = (self.snapshot().file.info.is_standalone)
            .then(|| Run::Statements(start..start + 2 * LARGE));
        calling(samples(true))
            .or_else(|| calling(Vec::from_iter(statements)))
            .or_else(|| calling(samples(false)))
            .or_else(|| {
                let mut found = self.callers(unit).filter_map(|run| calling(vec![run]));
                found
                    .next()
                    .filter(|origins| origins[0].has_values_for(span))
            })
            .unwrap_or_default()
    }

    /// The calls to show for the functions in the unit at `span`.
    fn choose_calls(&self, span: &Span, origins: &[Arc<Origin>]) -> Vec<ShownCall> {
        let calls = origins.iter().flat_map(|origin| &origin.recording.calls);
        let mut functions = Vec::from_iter(calls.map(|call| call.function.clone()));
        functions.retain(|function| span_contains(span, function));
        functions.sort_by_key(|function| function.start);
        functions.dedup_by(|next, outer| span_contains(outer, next));
        let mut shown = Vec::new();
        for function in functions {
            let own = |origin: &Arc<Origin>| {
                let mut calls = origin.recording.calls.iter();
                Some((
                    origin.clone(),
                    calls.find(|it| it.function == function)?.count,
                ))
            };
            let alternatives = Vec::from_iter(origins.iter().filter_map(own));
            let chosen = self.chosen_origin(function.start, &alternatives);
            let (origin, earlier) = (&alternatives[chosen].0, &alternatives[..chosen]);
            let before: usize = earlier.iter().map(|(_, count)| count).sum();
            let calls = origin.recording.calls.iter().enumerate();
            for (index, call) in calls.filter(|(_, it)| span_contains(&function, &it.function)) {
                let is_inner = call.function != function;
                shown.push(ShownCall {
                    origin: origin.clone(),
                    index,
                    alternatives: match is_inner {
                        true => vec![(origin.clone(), call.count)],
                        false => alternatives.clone(),
                    },
                    position: call.index + if is_inner { 0 } else { before },
                    is_inner,
                });
            }
        }
        shown
    }
}

/// The call of the innermost function that has `span` inside it.
pub(crate) fn call_around<'c>(calls: &'c [ShownCall], span: &Span) -> Option<&'c ShownCall> {
    let is_inside = |function: &Span| span_contains(function, span) && function != span;
    calls.iter().rfind(|it| is_inside(&it.call().function))
}

/// `trace`, with the traced values of `calls` near `span` in place of those that it could not make
/// itself.
fn with_calls(trace: &Trace, calls: &[ShownCall], span: &Span) -> Trace {
    let mut traced_values = trace.traced_values().to_vec();
    for traced in &mut traced_values {
        let is_unknown = |it: &Failure| it.cause == Cause::Unknown;
        if traced.outcome.as_ref().is_err_and(is_unknown)
            && let Some(reason) =
                call_around(calls, &traced.span).and_then(|it| it.reason_for(&traced.span))
        {
            traced.outcome = Err(reason);
        }
    }
    // The trace may know a namespace and not all its members.
    let is_known_anyway = |sampled: &TracedValue| {
        let known = trace
            .get(sampled.span.clone())
            .and_then(|it| it.outcome.as_ref().ok());
        known.is_some_and(|value| !value.traits().kinds.namespaces || sampled.outcome.is_err())
    };
    let calls = Vec::from_iter(
        calls
            .iter()
            .filter(|it| spans_touch(&it.call().function, span)),
    );
    let sampled = calls.iter().flat_map(|it| it.traced_values());
    traced_values.extend(sampled.filter(|it| !is_known_anyway(it)));
    let is_reached = |span: &Span| {
        calls
            .iter()
            .any(|it| span_contains(&it.call().function, span) && it.call().reaches(span))
    };
    let own = trace.applications.iter().filter(|it| !is_reached(&it.span));
    let sampled = calls.iter().flat_map(|it| it.call().applications());
    Trace::of(traced_values, own.chain(sampled).cloned().collect())
}
