//! Tells the [observers](crate::observers) what the machine does. Without a recorder, each of
//! these costs a test of one flag.

use std::cell::Cell;

use aplan_array::Value;
use aplan_grammar::Span;

use super::code::{Code, Ran};
use super::entity::no_result;
use super::{Derivation, Entity, Function, Machine, Word};
use crate::observers::{Application, Call, InnerStep, Interest, Loop, Observer, TracedValue};
use crate::{Cause, Failure, HOME, Outcome};

/// The room for an argument's value in the source of a step that is written nowhere.
const ARGUMENT_WIDTH: usize = 24;

/// What the observers want of the code that is running.
#[derive(Clone, Copy, Default)]
pub(crate) struct Attention {
    /// They want to hear of each statement of this call.
    pub call: bool,
    /// They want the values in this statement.
    pub statement: bool,
    /// They want the applications of the parts of this train or derived function.
    pub parts: bool,
}

/// Whether the observers are told of one function's calls. It holds the number of the outermost
/// application for which they have declined to hear more.
#[derive(Default)]
pub(crate) struct Watch(Cell<u64>);

impl<'t> Machine<'t> {
    fn notify(&mut self, event: impl FnMut(&mut dyn Observer)) {
        if let Some(recorder) = &mut self.recorder {
            recorder.observers().for_each(event);
        }
    }

    /// Asks every observer, and returns the keenest answer.
    fn ask<T: Ord>(&mut self, question: impl FnMut(&mut dyn Observer) -> T) -> Option<T> {
        self.recorder.as_mut()?.observers().map(question).max()
    }

    #[inline(always)]
    pub(super) fn is_watched(&self, watch: &Watch) -> bool {
        watch.0.get() != self.outermost_applications
    }

    /// Runs `work`, which is the body of a watched function.
    #[cold]
    pub(super) fn observed_call(
        &mut self,
        watch: &Watch,
        call: Call,
        work: impl FnOnce(&mut Self) -> Outcome<Entity<'t>>,
    ) -> Outcome<Entity<'t>> {
        let interest = self.ask(|observer| observer.enter(&call));
        if interest <= Some(Interest::Never) {
            watch.0.set(self.outermost_applications);
        }
        let attention = Attention {
            call: interest == Some(Interest::Wanted),
            ..Attention::default()
        };
        let result = self.with_attention(attention, work);
        let value = result.as_ref().map(|entity| entity.array().ok());
        self.notify(|observer| {
            observer.leave(value.as_ref().map(Option::as_ref).map_err(|it| *it))
        });
        result
    }

    fn with_attention<T>(&mut self, attention: Attention, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.attention, attention);
        // A typed loop applies no operand, so it would have no steps.
        let was_general = self.context.is_general;
        self.context.is_general = attention.parts || was_general && !outer.parts;
        let result = work(self);
        (self.attention, self.context.is_general) = (outer, was_general);
        result
    }

    /// Runs `work` as one statement, whose values are observed if it `is_wanted`.
    pub(super) fn as_statement<T>(
        &mut self,
        is_wanted: bool,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let attention = Attention {
            statement: is_wanted,
            ..Attention::default()
        };
        self.with_attention(attention, work)
    }

    /// Runs `code` of an observed call. It makes no tail call, which would leave it without a value.
    #[cold]
    pub(super) fn run_observed(&mut self, code: &Code<'t>) -> Outcome<Ran<'t>> {
        if self.is_resumed() {
            return self.run_resumed(code);
        }
        let is_wanted = self.observe_statement(&code.span());
        self.as_statement(is_wanted, |machine| match is_wanted {
            true => machine.run_unplanned(code, None, false),
            false => machine.run(code, false),
        })
    }

    pub(super) fn observe_interruption(&mut self) {
        self.notify(|observer| observer.interrupt());
    }

    pub(super) fn observe_statement(&mut self, span: &Span) -> bool {
        self.ask(|observer| observer.statement(span)) == Some(true)
    }

    pub(super) fn observe_turn(&mut self, it: &Loop, item: Option<&Value>) {
        self.notify(|observer| observer.turn(it, item));
    }

    #[inline]
    pub(crate) fn record(&mut self, word: &Word) {
        if self.attention.statement && (word.entity.is_array() || word.entity.failure().is_some()) {
            self.report(word);
        }
    }

    /// Records that the expression at `span` fails, and so ends the call that it is in.
    pub(crate) fn record_failure(&mut self, span: Span, failure: &Failure) {
        if self.attention.statement {
            self.report(&Word::new(Entity::Unknown(failure.clone().into()), span));
        }
    }

    fn report(&mut self, word: &Word) {
        let end = word.span.end;
        // After an unknown value, an earlier statement may have kept the call from coming here.
        let outcome = word.array().map_err(|failure| match failure.cause {
            Cause::Error(_) if self.is_resumed() => {
                Failure::unknown(format!("if the call gets this far, it fails: {failure}"))
            }
            _ => failure,
        });
        let traced = TracedValue {
            span: word.span.clone(),
            outcome,
            system: self.context.system,
            assumed: word.assumed.system,
            unknown: self.knowledge.unknown,
            outside: self.assumptions(word.assumed),
            is_array: word.entity.is_array(),
            origin: word.origin.clone(),
            shy: word.is_shy(),
            is_qualifier: word.entity.holds_namespaces() && self.reader.text(end..end + 1) == ".",
        };
        self.notify(|observer| observer.value(&traced));
    }

    /// Records that `function` made the value at `span`, which has just been recorded itself.
    pub(super) fn record_application(&mut self, function: &Word, span: &Span) {
        if self.attention.statement {
            let application = Application {
                span: span.clone(),
                function: function.span.clone(),
                has_parts: function.entity.function().is_ok_and(has_parts),
            };
            self.notify(|observer| observer.application(&application));
        }
    }

    /// Lets the observers copy the namespaces that they have recorded, before one is changed.
    pub(crate) fn preserve_values(&mut self) {
        self.notify(|observer| observer.before_change());
    }

    /// Runs `work`, which applies `function` in the code at `span`.
    #[inline]
    pub(super) fn written_step(
        &mut self,
        span: &Span,
        function: &Word<'t>,
        work: impl FnOnce(&mut Self) -> Outcome<Entity<'t>>,
    ) -> Outcome<Entity<'t>> {
        if !self.attention.statement || !self.recorder.as_ref().is_some_and(|it| it.has_steps()) {
            return work(self);
        }
        let (reader, file) = (self.reader.clone(), self.file);
        let place = (self.place_at_home(span)).map_or((file, span.clone()), |span| (HOME, span));
        let has_parts = function.entity.function().is_ok_and(has_parts);
        let step = || InnerStep {
            place: Some(place.clone()),
            ..InnerStep::new(
                reader.excerpt(span.clone(), InnerStep::SOURCE_CHARS),
                reader.excerpt(function.span.clone(), InnerStep::SOURCE_CHARS),
                has_parts,
            )
        };
        self.observed_step(&step, work)
    }

    /// Applies a part of a train or of a derived function whose steps are observed.
    #[cold]
    pub(crate) fn apply_observed(
        &mut self,
        function: &Function<'t>,
        left: Option<&Value>,
        right: &Value,
    ) -> Outcome {
        let work = |machine: &mut Self| {
            machine
                .apply_whole(function, left, right)
                .map(Entity::Array)
        };
        self.observed_part(function, left, right, work)?
            .into_array()
    }

    /// As [`apply`](Self::apply), for an operand that need not give a result.
    pub(crate) fn apply_procedure(
        &mut self,
        function: &Function<'t>,
        left: Option<&Value>,
        right: &Value,
    ) -> Outcome<Entity<'t>> {
        let work = |machine: &mut Self| machine.applied(function, left, right, false);
        match self.attention.parts {
            true => self.observed_part(function, left, right, work),
            false => work(self),
        }
    }

    #[cold]
    fn observed_part(
        &mut self,
        function: &Function<'t>,
        left: Option<&Value>,
        right: &Value,
        work: impl FnOnce(&mut Self) -> Outcome<Entity<'t>>,
    ) -> Outcome<Entity<'t>> {
        let (text, precision) = (self.function_text(function), self.context.system.pp);
        let spelled = |value: &Value| {
            aplan_display::one_line(&value.clone().into(), precision, ARGUMENT_WIDTH).text
        };
        let step = || {
            let words = [left.map(spelled), Some(text.clone()), Some(spelled(right))];
            let source = Vec::from_iter(words.into_iter().flatten()).join(" ");
            InnerStep::new(source, text.clone(), has_parts(function))
        };
        self.observed_step(&step, work)
    }

    fn observed_step(
        &mut self,
        step: &dyn Fn() -> InnerStep,
        work: impl FnOnce(&mut Self) -> Outcome<Entity<'t>>,
    ) -> Outcome<Entity<'t>> {
        let attention = Attention {
            parts: self.ask(|observer| observer.start_step(step)) == Some(true),
            ..self.attention
        };
        let result = self.with_attention(attention, work);
        let outcome = match &result {
            Ok(Entity::Nothing) => Err(Failure::unknown(no_result().message)),
            Ok(entity) => entity.array(),
            Err(failure) => Err(failure.clone()),
        };
        let system = self.context.system;
        self.notify(|observer| observer.end_step(&outcome, system));
        result
    }
}

fn has_parts(function: &Function) -> bool {
    match function.derivation() {
        None
        | Some(Derivation::System(_) | Derivation::Unknown(..) | Derivation::Unreadable(_)) => {
            false
        }
        Some(Derivation::Axis(inner, _) | Derivation::Inside(_, inner)) => has_parts(inner),
        Some(_) => true,
    }
}
