//! Dfns and dops: their definition, their arguments and their calls.

use std::borrow::Cow;
use std::collections::HashMap;
use std::rc::Rc;

use aplan_array::{Value, with_stack};
use aplan_grammar::{Class, Clause, ContentFlags, Group, Part, Token, TokenKind, class_of_dfn};
use aplan_semantics::Classes;

use super::entity::Dfn;
use super::word::broken;
use super::{
    Binding, Derivation, Entity, Frame, Function, Knowledge, Machine, Operator, Provenance, Scope,
    Word, listed, span_of,
};
use crate::budget::exhausted;
use crate::primitives::functions::{integers, unconfirmed};
use crate::{Cause, ErrorKind, Failure, Outcome, System};

const CALL_STEPS: u64 = 24;

pub(crate) struct Call<'t> {
    pub function: Function<'t>,
    pub left: Option<Value>,
    pub right: Value,
}

/// An error guard that is in force, with the state to which it unwinds.
struct Trap<'t> {
    numbers: Vec<i64>,
    body: Vec<Part<'t>>,
    names: HashMap<Cow<'t, str>, Binding<'t>>,
    left: Option<Entity<'t>>,
    settings: (System, Knowledge),
}

/// The expression after `⍺←`.
pub(crate) fn defaults_left<'p, 't>(parts: &'p [Part<'t>]) -> Option<&'p [Part<'t>]> {
    match parts {
        [alpha, arrow, default @ ..] if alpha.is('⍺') && arrow.is('←') => Some(default),
        _ => None,
    }
}

impl<'t> Machine<'t> {
    pub(super) fn dfn(&mut self, body: Group<'t>) -> Outcome<Entity<'t>> {
        if body.holds().any(ContentFlags::FAULT) && self.is_tolerant() {
            return Ok(Entity::Opaque(Rc::new(broken())));
        }
        self.spend_in_call(body.span().len() as u64 / 4)?;
        let dfn = Dfn {
            body,
            scope: self.scope.clone(),
        };
        Ok(match class_of_dfn(body) {
            Class::Function => Entity::Function(Function::derive(Derivation::Dfn(dfn))?),
            class => Entity::Operator(Operator::Dop {
                dfn: Rc::new(dfn),
                dyadic: class == Class::DyadicOperator,
            }),
        })
    }

    /// `⍺ ⍵ ∇ ⍺⍺ ⍵⍵` or `∇∇`.
    pub(super) fn argument(&mut self, token: Token) -> Outcome<Word<'t>> {
        let entity = self
            .argument_entity(token.kind)
            .map_err(|failure| failure.at(token.span()))?;
        self.bound(entity.into(), token.span())
    }

    pub(super) fn argument_entity(&self, kind: TokenKind) -> Outcome<Entity<'t>> {
        let frame = self.frame();
        let entity = match (kind, frame.function.as_ref().and_then(Function::derivation)) {
            (TokenKind::Glyph('⍵'), _) => frame.right.clone(),
            (TokenKind::Glyph('⍺'), _) if self.is_in_dfn() => {
                let missing = || Failure::error(ErrorKind::Value, "this call has no left argument");
                Some(frame.left.clone().ok_or_else(missing)?)
            }
            (TokenKind::Glyph('∇'), _) => frame.function.clone().map(Entity::Function),
            (TokenKind::Doubled('⍺'), Some(Derivation::Operation(_, left, _))) => {
                Some(left.clone())
            }
            (TokenKind::Doubled('⍵'), Some(Derivation::Operation(_, _, right))) => right.clone(),
            (TokenKind::Doubled('∇'), Some(Derivation::Operation(dop, ..))) => {
                Some(Entity::Operator(dop.clone()))
            }
            _ => None,
        };
        Ok(entity.unwrap_or_else(|| Entity::opaque("this is known only in a call")))
    }

    /// Whether `function` is a dfn that needs nothing of the current frame.
    pub(super) fn can_replace_frame(&self, function: &Function) -> bool {
        let current = Some(self.frames.len() - 1);
        function.dfn().is_some()
            && matches!(function, Function::Derived(derived) if derived.frame < current)
    }

    /// Calls a dfn, or a function derived from a dop. `None` if it gives no result.
    pub(super) fn call(&mut self, mut call: Call<'t>) -> Outcome<Option<Value>> {
        self.within_call(|machine| {
            loop {
                let changes = machine.changes;
                let result = with_stack(|| machine.run_body(&call))?;
                match machine.tail_call.take() {
                    None => return Ok(result),
                    Some(next) if changes == machine.changes && next.repeats(&call) => {
                        return Err(exhausted("never ends"));
                    }
                    Some(next) => call = next,
                }
            }
        })
    }

    pub fn apply_dfn(
        &mut self,
        function: &Function<'t>,
        left: Option<&Value>,
        right: &Value,
    ) -> Outcome {
        let call = Call {
            function: function.clone(),
            left: left.cloned(),
            right: right.clone(),
        };
        self.call(call)?
            .ok_or_else(|| unconfirmed("an operand that gives no result"))
    }

    fn run_body(&mut self, call: &Call<'t>) -> Outcome<Option<Value>> {
        let dfn = call.function.dfn().ok_or_else(broken)?;
        self.context.budget.spend(CALL_STEPS)?;
        if !matches!(dfn.scope, Scope::Frame(_)) {
            self.leave_home_namespace();
        }
        self.scope = Scope::Frame(self.frames.len());
        self.frames.push(Frame {
            parent: dfn.scope.clone(),
            left: call.left.clone().map(Entity::Array),
            right: Some(Entity::Array(call.right.clone())),
            function: Some(call.function.clone()),
            ..Frame::default()
        });
        let mut traps = Vec::new();
        let mut result = self.clauses(dfn.body, &mut traps);
        while let Err(Failure {
            cause: Cause::Error(kind),
            ..
        }) = result
            && let Some(trap) = traps.pop()
        {
            if trap
                .numbers
                .iter()
                .any(|&number| number == 0 || number == kind.number())
            {
                (self.frame_mut().names, self.frame_mut().left) = (trap.names, trap.left);
                (self.context.system, self.knowledge) = trap.settings;
                result = self.result(&trap.body, traps.is_empty());
            }
        }
        self.frames.pop();
        result
    }

    fn clauses(&mut self, body: Group<'t>, traps: &mut Vec<Trap<'t>>) -> Outcome<Option<Value>> {
        let mut last = None;
        for item in body.items() {
            self.context.budget.spend(1)?;
            let parts = listed(item.parts());
            self.context.budget.spend(parts.len() as u64)?;
            if parts.is_empty() {
                continue;
            }
            last = None;
            match Clause::of(&parts) {
                Clause::Expression(parts) if let Some(default) = defaults_left(parts) => {
                    if self.frame().left.is_none() {
                        self.frame_mut().left = Some(self.expression(default)?.entity);
                    }
                }
                Clause::Expression(parts) => match self.evaluate(parts, traps.is_empty())? {
                    word if word.provenance == Provenance::Assigned => {
                        last = Some(word).filter(|word| word.entity.is_array())
                    }
                    word if word.provenance == Provenance::Shy
                        && matches!(parts, [.., dot, _] if dot.is('.')) =>
                    {
                        return Err(
                            unconfirmed("a dfn with a statement like `ns.(a←1)`").at(word.span)
                        );
                    }
                    word => return self.give(word),
                },
                Clause::Guard(condition, body) => {
                    let value = self.expression(condition)?.array()?;
                    if truth(&value).map_err(|failure| failure.at(span_of(condition)))? {
                        return self.result(body, traps.is_empty());
                    }
                }
                Clause::ErrorGuard(numbers, body) => {
                    let numbers = self.expression(numbers)?.array()?;
                    self.context
                        .budget
                        .spend(4 * self.frame().names.len() as u64)?;
                    traps.push(Trap {
                        numbers: integers(&numbers, &mut self.context)?,
                        body: body.to_vec(),
                        names: self.frame().names.clone(),
                        left: self.frame().left.clone(),
                        settings: (self.context.system, self.knowledge),
                    });
                }
            }
        }
        last.map_or(Ok(None), |word| self.give(word))
    }

    fn result(&mut self, parts: &[Part<'t>], is_tail: bool) -> Outcome<Option<Value>> {
        if parts.is_empty() {
            return Ok(None);
        }
        let word = self.evaluate(parts, is_tail)?;
        self.give(word)
    }

    fn give(&mut self, word: Word<'t>) -> Outcome<Option<Value>> {
        self.shy = word.is_shy();
        match word.entity {
            Entity::Nothing => Ok(None),
            _ => word.array().map(Some),
        }
    }
}

impl Call<'_> {
    /// Whether it is plainly the same call, by a test that takes no time.
    fn repeats(&self, other: &Self) -> bool {
        let same = |one: &Value, other: &Value| one.weight() < 16 && one == other;
        let same_function = matches!((&self.function, &other.function),
            (Function::Derived(one), Function::Derived(other)) if Rc::ptr_eq(one, other));
        same_function
            && same(&self.right, &other.right)
            && match (&self.left, &other.left) {
                (Some(one), Some(other)) => same(one, other),
                (one, other) => one.is_none() && other.is_none(),
            }
    }
}

/// The one Boolean that a guard or `⍣` tests.
pub(crate) fn truth(value: &Value) -> Outcome<bool> {
    match value.first() {
        _ if value.len() != 1 => Err(Failure::length(format!(
            "expected one 0 or 1, found {} items",
            value.len()
        ))),
        Value::Int(int @ (0 | 1)) => Ok(int == 1),
        Value::Float(_) | Value::Decimal(_) => Err(unconfirmed("a condition that is not whole")),
        _ => Err(Failure::domain("a condition must be 0 or 1")),
    }
}
