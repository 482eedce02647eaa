//! An outermost application is one that a trace makes itself, outside any call. The calls that it
//! leads to are recorded together, and its result is cached if it was costly.

use std::sync::Arc;

use aplan_array::Value;
use aplan_grammar::Span;
use aplan_semantics::project::Reads;

use super::cache::{CallCache, Entry};
use super::inputs::Inputs;
use crate::interpreter::{Entity, Function, Machine};
use crate::observers::Recording;
use crate::{Cause, Outcome};

/// A cheaper application is not worth its place in the cache.
const LEAST_CACHED_STEPS: u64 = 20_000;

/// A function with its arguments, and where it is applied.
pub(crate) struct Applied<'a, 't> {
    pub span: &'a Span,
    pub function: &'a Function<'t>,
    pub arguments: [Option<&'a Value>; 2],
}

impl<'t> Machine<'t> {
    /// Runs `work`, which makes the application, unless the cache has its result.
    #[inline]
    pub(crate) fn outermost(
        &mut self,
        applied: Applied<'_, 't>,
        work: impl FnOnce(&mut Self) -> Outcome<Entity<'t>>,
    ) -> Outcome<Entity<'t>> {
        let is_outermost = self.is_tolerant() && applied.function.glyph().is_none();
        let is_outermost = match self.resumed.as_ref().filter(|_| is_outermost) {
            Some(resumed) if let Some(failure) = &resumed.repeated => return Err(failure.clone()),
            Some(_) => self
                .recorder
                .as_ref()
                .is_some_and(|it| it.awaits(applied.span)),
            None => is_outermost,
        };
        let span = is_outermost.then(|| self.place_at_home(applied.span));
        let recorder = self.recorder.as_mut().filter(|it| it.calls.is_some());
        let (Some(span), Some(recorder)) = (span.flatten(), recorder) else {
            return work(self);
        };
        let has_steps = recorder.steps.as_mut().is_some_and(|it| it.start(&span));
        let cache = recorder.cache.filter(|_| !has_steps);
        match cache.and_then(|cache| Some((cache, self.inputs(&applied, self.assumed, &span)?))) {
            Some((cache, inputs)) => self.cached(cache, inputs, (&applied, span), work),
            None => self.recorded(span, work).0,
        }
    }

    pub(super) fn recorded(
        &mut self,
        span: Span,
        work: impl FnOnce(&mut Self) -> Outcome<Entity<'t>>,
    ) -> (Outcome<Entity<'t>>, Arc<Recording>) {
        self.outermost_applications += 1;
        if let Some(calls) = self.recorder.as_mut().and_then(|it| it.calls.as_mut()) {
            calls.start(span);
        }
        let result = work(self);
        let result = self.noting_system_reads(result);
        let calls = self.recorder.as_mut().and_then(|it| it.calls.as_mut());
        let recording = calls
            .map(|calls| calls.finish(result.is_err()))
            .unwrap_or_default();
        let recording = Arc::new(Recording {
            assumed: self.assumed.system,
            outside: self.assumptions(self.assumed),
            ..recording
        });
        self.keep_recording(&recording);
        (result, recording)
    }

    /// A recording without calls is kept only if it shows that a chosen call was not made. The
    /// calls in a loop that has been run are recorded already.
    fn keep_recording(&mut self, recording: &Arc<Recording>) {
        if let Some(recorder) = &mut self.recorder
            && let Some(calls) = &recorder.calls
            && !recorder.latest_loop.contains(&recording.application.start)
            && !(recording.calls.is_empty() && calls.choices_for(&recording.application).is_empty())
        {
            recorder.recordings.push(recording.clone());
        }
    }

    fn cached(
        &mut self,
        cache: &CallCache,
        inputs: Inputs,
        (applied, span): (&Applied<'_, 't>, Span),
        work: impl FnOnce(&mut Self) -> Outcome<Entity<'t>>,
    ) -> Outcome<Entity<'t>> {
        let turn = cache.turn_for(&span);
        let _turn = turn.lock();
        let allowed = self.context.budget.steps_left();
        if let Some(entry) = cache.get(&span, &inputs, allowed) {
            return self.replay(&entry);
        }
        let loads = |machine: &Self| machine.loader.as_ref().map(|loader| loader.loads);
        let (assumed, member_changes, loads_before) =
            (self.assumed, self.members.changes, loads(self));
        let unforeseen = |machine: &Self| machine.loader.as_ref().map(|it| it.unforeseen);
        let unforeseen_before = unforeseen(self);
        let (result, recording) = self.recorded(span.clone(), work);
        let steps = allowed.saturating_sub(self.context.budget.steps_left());
        let outcome = match &result {
            Ok(Entity::Nothing) => Some(Ok(None)),
            Ok(entity @ Entity::Array(value)) if !entity.holds_namespaces() => {
                Some(Ok(Some(value.clone())))
            }
            Err(failure) if failure.cause != Cause::Cancelled => Some(Err(failure.clone())),
            _ => None,
        };
        // A namespace of the project is no input, so a change to one would not be noticed.
        let has_hidden_inputs = unforeseen(self) != unforeseen_before
            || loads(self) != loads_before
                && (!inputs.reaches_project || member_changes != self.members.changes);
        let is_pure = |machine: &mut Self| {
            !has_hidden_inputs && machine.inputs(applied, assumed, &span).as_ref() == Some(&inputs)
        };
        if let Some(outcome) = outcome.filter(|_| steps >= LEAST_CACHED_STEPS && is_pure(self)) {
            cache.insert(Entry {
                reads: inputs.reaches_project.then(Reads::so_far),
                inputs,
                outcome,
                is_shy: self.shy,
                reassigned: self.spaces.reassigned,
                steps,
                allowed,
                recording,
            });
        }
        result
    }

    /// Has the effects that running the application again would have.
    fn replay(&mut self, entry: &Entry) -> Outcome<Entity<'t>> {
        let budget = &mut self.context.budget;
        budget.spend(entry.steps.min(budget.steps_left()))?;
        self.shy = entry.is_shy;
        self.spaces.reassigned |= entry.reassigned;
        self.assumed.system |= entry.recording.assumed;
        if let Some(loader) = &mut self.loader {
            for assumption in &entry.recording.outside {
                self.assumed.outside |= loader.bit_for(assumption.clone());
            }
        }
        self.keep_recording(&entry.recording);
        (entry.outcome.clone()).map(|value| value.map_or(Entity::Nothing, Entity::Array))
    }
}
