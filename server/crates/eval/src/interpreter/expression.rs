//! Reduces phrases to a result: applies functions from right to left, and builds trains.

use aplan_array::{Value, with_stack};
use aplan_grammar::{Part, TokenKind};

use super::binding::joined;
use super::dfn::Call;
use super::plan::{Node, optional_plan};
use super::word::Cursor;
use super::{Assumed, Derivation, Entity, Function, Machine, Provenance, Word, span_of};
use crate::primitives::functions::unconfirmed;
use crate::primitives::system::Options;
use crate::{Failure, Outcome};

impl<'t> Machine<'t> {
    pub fn expression(&mut self, parts: &[Part<'t>]) -> Outcome<Word<'t>> {
        self.evaluate(parts, false)
    }

    /// Evaluates `parts`. If `is_tail`, a final call of a dfn is left in `tail_call` instead of
    /// made.
    pub(super) fn evaluate(&mut self, parts: &[Part<'t>], is_tail: bool) -> Outcome<Word<'t>> {
        let result = match parts {
            [part]
                if matches!(
                    part.kind(),
                    Some(TokenKind::Numbers { .. } | TokenKind::String { .. })
                ) =>
            {
                self.word(*part)
            }
            _ => with_stack(|| self.reduce_phrases(&mut Cursor::new(parts), is_tail)),
        };
        let word = match result {
            Ok(word) => word,
            Err(failure) => {
                let failure = self.tolerate(failure.at(span_of(parts)))?;
                self.skip(parts);
                Word {
                    assumed: self.assumed,
                    ..Word::new(Entity::Opaque(failure), span_of(parts))
                }
            }
        };
        self.record(&word);
        Ok(word)
    }

    fn reduce_phrases(&mut self, cursor: &mut Cursor<'_, 't>, is_tail: bool) -> Outcome<Word<'t>> {
        let missing = || Failure::syntax("a value is missing here");
        let mut right = self.next_phrase(cursor)?.ok_or_else(missing)?;
        if !cursor.is_done() && matches!(right.entity, Entity::Function(_)) {
            right = self.train(right, cursor)?;
        }
        while !cursor.is_done() {
            right = match self.next_phrase(cursor)? {
                Some(function) => self.application(function, right, cursor, is_tail)?,
                None => self.assignment(cursor, right)?,
            };
        }
        Ok(right)
    }

    fn application(
        &mut self,
        phrase: Word<'t>,
        right: Word<'t>,
        cursor: &mut Cursor<'_, 't>,
        is_tail: bool,
    ) -> Outcome<Word<'t>> {
        let Entity::Function(function) = &phrase.entity else {
            return self.unknown_application(&phrase, &right);
        };
        let mut left = self.next_phrase(cursor)?;
        cursor
            .phrases
            .extend(left.take_if(|left| left.entity.is_code()));
        let span = left.as_ref().unwrap_or(&phrase).span.start..right.span.end;
        let assumed = phrase.assumed
            | right.assumed
            | left
                .as_ref()
                .map_or(Assumed::default(), |left| left.assumed);
        let is_tail = is_tail && cursor.is_done();
        let word = self.step(span, assumed, |machine| {
            let (right, left) = (right.array()?, left.as_ref().map(Word::array).transpose()?);
            let result = machine.applied(function, left.as_ref(), &right, is_tail);
            result.map_err(|failure| machine.at_call(failure, &phrase.span))
        })?;
        self.record_application(&phrase, &word);
        let mut word = self.planned(word, || Node::application(left.as_ref(), &phrase, &right));
        if let (Entity::Unknown(failure), true) = (&word.entity, self.is_tolerant()) {
            let is_opaque = |word: &Word| matches!(word.entity, Entity::Opaque(_));
            if left.as_ref().is_some_and(is_opaque) || !self.is_harmless(&phrase.entity) {
                self.note_unknown_call(&left.filter(is_opaque).unwrap_or(phrase).span);
            }
            if is_opaque(&right) {
                word.entity = Entity::Opaque(failure.clone());
            }
        } else if self.shy {
            word.provenance = Provenance::Shy;
        }
        Ok(word)
    }

    /// Applies `function`. Unlike [`apply`](Self::apply), it may give no result, or an unknown one.
    #[inline]
    pub(super) fn applied(
        &mut self,
        function: &Function<'t>,
        left: Option<&Value>,
        right: &Value,
        is_tail: bool,
    ) -> Outcome<Entity<'t>> {
        match function.derivation() {
            _ if is_tail && self.can_replace_frame(function) => {
                self.tail_call = Some(Call {
                    function: function.clone(),
                    left: left.cloned(),
                    right: right.clone(),
                });
                Ok(Entity::Nothing)
            }
            _ if function.dfn().is_some() => self.call(function, left, right),
            _ if function.procedure().is_some() => {
                self.call_tradfn(function, left.cloned(), Some(right.clone()))
            }
            Some(Derivation::System(name)) => {
                self.system_function(name, &Options::default(), left, right)
            }
            _ => self.apply(function, left, right).map(Entity::Array),
        }
    }

    /// Handles a `phrase` that stands where a function should, but is not known to be one.
    fn unknown_application(&mut self, phrase: &Word<'t>, right: &Word<'t>) -> Outcome<Word<'t>> {
        let Some(failure) = right.entity.failure().or(phrase.entity.failure()) else {
            return Err(unconfirmed("these two side by side").at(phrase.span.start..right.span.end));
        };
        if !phrase.entity.is_array() {
            self.note_unknown_call(&phrase.span);
        }
        let class = if right.entity.is_array() {
            Entity::Unknown
        } else {
            Entity::Opaque
        };
        Ok(joined(class(failure.clone()), phrase, right))
    }

    fn train(&mut self, mut right: Word<'t>, cursor: &mut Cursor<'_, 't>) -> Outcome<Word<'t>> {
        while let Some(middle) = self.next_phrase(cursor)? {
            if middle.entity.is_array() && right.entity.function()?.glyph().is_none() {
                return Err(unconfirmed("a function with only a left argument").at(right.span));
            } else if middle.entity.is_array() {
                return Err(Failure::syntax("this function has no right argument").at(right.span));
            }
            let left = self.next_phrase(cursor)?;
            let tine = left.as_ref().map(|left| &left.entity);
            let train = Entity::Function(Function::train(tine, &middle.entity, &right.entity)?);
            let mut word = joined(train, left.as_ref().unwrap_or(&middle), &right);
            word.assumed |= middle.assumed;
            right = self.planned(word, || {
                Some(Node::Train(
                    optional_plan(left.as_ref())?,
                    middle.plan?,
                    right.plan?,
                ))
            });
        }
        Ok(right)
    }
}
