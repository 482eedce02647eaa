//! Dfns and dops: their definition, their arguments and their calls.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use aplan_array::{Value, with_stack};
use aplan_grammar::{
    Class, ContentFlags, Group, Part, Reader, Span, Token, TokenKind, class_of_dfn,
};
use aplan_semantics::{Action, Effects, Line};

use super::code::{Code, Ran};
use super::entity::Dfn;
use super::locals::{Locals, Slots};
use super::observe::Watch;
use super::word::broken;
use super::{
    Derivation, Entity, Frame, Function, Machine, Operator, Provenance, Scope, Settings, Word,
};
use crate::budget::exhausted;
use crate::observers;
use crate::primitives::functions::{integers, unconfirmed};
use crate::{ErrorKind, Failure, FileId, Outcome};

const CALL_STEPS: u64 = 1;
const CLOSURE_STEPS: u64 = 4;

/// What all the calls of one dfn share.
pub(crate) struct Body<'t> {
    pub(super) group: Group<'t>,
    pub file: FileId,
    pub(super) reader: Reader<'t>,
    /// The first name that it was reached by.
    pub(super) name: OnceCell<Cow<'t, str>>,
    class: Class,
    slots: Slots<'t>,
    /// Parsed on the first call.
    pub(super) statements: OnceCell<Vec<Statement<'t>>>,
    /// How many more calls take the general path before a frameless call is tried. The first calls
    /// make the plans that it needs.
    pub(super) calls_to_wait: Cell<u64>,
    pub(super) watch: Watch,
    effects: OnceCell<Rc<Effects<'t>>>,
}

pub(super) enum Statement<'t> {
    Expression(Code<'t>),
    /// `⍺←…`
    DefaultLeft(Code<'t>),
    Guard(Code<'t>, Code<'t>),
    ErrorGuard(Code<'t>, Code<'t>),
}

pub(crate) struct Call<'t> {
    pub function: Function<'t>,
    pub left: Option<Value>,
    pub right: Value,
}

/// An error guard that is in force, with the state that it restores.
struct Trap<'b, 't> {
    numbers: Vec<i64>,
    result: &'b Code<'t>,
    names: Locals<'t>,
    left: Option<Entity<'t>>,
    settings: Settings,
}

impl<'t> Body<'t> {
    pub fn effects(&self) -> &Rc<Effects<'t>> {
        (self.effects)
            .get_or_init(|| Rc::new(Effects::of(&[Part::Group(self.group)], &self.reader)))
    }

    pub fn span(&self) -> Span {
        self.group.span()
    }

    fn reading_steps(&self) -> u64 {
        const STEPS_PER_PART: usize = 4;
        let parts = self.group.entries().map(|item| item.parts().len());
        (STEPS_PER_PART * parts.sum::<usize>()) as u64
    }

    fn read(&self) -> Vec<Statement<'t>> {
        let statement = |line: Line<'t>| match line.action {
            Action::DefaultLeft(value) => Statement::DefaultLeft(Code::new(value)),
            Action::Guard { condition, result } => {
                Statement::Guard(Code::new(condition), Code::new(result))
            }
            Action::ErrorGuard { numbers, result } => {
                Statement::ErrorGuard(Code::new(numbers), Code::new(result))
            }
            _ => Statement::Expression(Code::new(line.item.parts())),
        };
        let lines = aplan_semantics::Body::of_dfn(self.group).lines;
        lines.into_iter().map(statement).collect()
    }
}

impl<'t> Machine<'t> {
    pub(super) fn dfn(&mut self, body: Group<'t>) -> Outcome<Entity<'t>> {
        if body.content_flags().any(ContentFlags::PARSE_ERROR) && self.is_tolerant() {
            return Ok(Entity::Opaque(Rc::new(broken())));
        }
        let body = self.body(body);
        self.closure(body)
    }

    pub fn body(&mut self, group: Group<'t>) -> Rc<Body<'t>> {
        let new = || {
            Rc::new(Body {
                group,
                file: self.file,
                reader: self.reader.clone(),
                name: OnceCell::new(),
                class: class_of_dfn(group),
                slots: Slots::default(),
                statements: OnceCell::new(),
                calls_to_wait: Cell::new(4),
                watch: Watch::default(),
                effects: OnceCell::new(),
            })
        };
        (self
            .dfns
            .entry((self.file, group.span().start))
            .or_insert_with(new))
        .clone()
    }

    /// The function or operator for `body`, closed over the current scope.
    pub(super) fn closure(&mut self, body: Rc<Body<'t>>) -> Outcome<Entity<'t>> {
        self.spend_in_call(CLOSURE_STEPS)?;
        // The dfn may outlive a running tradfn, so it finds that tradfn's locals by dynamic scope.
        let scope = match &self.scope {
            Scope::Frame(index)
                if self.frames[*index].is_tradfn && self.frames[*index].calls > 0 =>
            {
                self.space()
            }
            scope => scope,
        };
        let (class, scope) = (body.class, scope.clone());
        let dfn = Dfn { body, scope };
        Ok(match class {
            Class::Function => Entity::Function(Function::derive(Derivation::Dfn(dfn))?),
            class => Entity::Operator(Operator::Dop {
                dfn: Rc::new(dfn),
                dyadic: class == Class::DyadicOperator,
            }),
        })
    }

    /// The word for `⍺ ⍵ ∇ ⍺⍺ ⍵⍵` or `∇∇`.
    pub(super) fn argument(&mut self, token: Token) -> Outcome<Word<'t>> {
        let entity = self
            .argument_entity(token.kind)
            .map_err(|failure| failure.at(token.span()))?;
        self.bound(entity.into(), token.span())
    }

    #[inline]
    pub(super) fn argument_entity(&self, kind: TokenKind) -> Outcome<Entity<'t>> {
        let frame = self.frame();
        let function = frame.function.as_ref().filter(|_| !frame.is_tradfn);
        let entity = match (kind, function.and_then(Function::derivation)) {
            (TokenKind::Glyph('⍵'), _) => frame.right.clone(),
            (TokenKind::Glyph('⍺'), _) if self.is_in_dfn() => {
                let missing = || Failure::error(ErrorKind::Value, "this call has no left argument");
                Some(frame.left.clone().ok_or_else(missing)?)
            }
            (TokenKind::Glyph('∇'), _) => function.cloned().map(Entity::Function),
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

    /// Whether `function` is a dfn that does not refer to the current frame, and so can be
    /// tail-called.
    pub(super) fn can_replace_frame(&self, function: &Function) -> bool {
        let current = Some(self.frames.len() - 1);
        function.dfn().is_some()
            && matches!(function, Function::Derived(derived) if derived.frame < current)
    }

    /// Calls a dfn, or a function derived from a dop.
    #[inline]
    pub(super) fn call(
        &mut self,
        function: &Function<'t>,
        left: Option<&Value>,
        right: &Value,
    ) -> Outcome<Entity<'t>> {
        if let Some(number) = self.call_on_numbers(function, left, right) {
            return Ok(Entity::Array(number.into()));
        }
        self.within_call(|machine| {
            let mut result = with_stack(|| machine.run_body(function, left, right));
            if machine.tail_call.is_some() {
                result = result.and_then(|_| machine.run_tail_calls());
            }
            result
        })
    }

    fn run_tail_calls(&mut self) -> Outcome<Entity<'t>> {
        let mut result = Entity::Nothing;
        while let Some(call) = self.tail_call.take() {
            if let Some(number) =
                self.call_on_numbers(&call.function, call.left.as_ref(), &call.right)
            {
                return Ok(Entity::Array(number.into()));
            }
            let changes = self.changes;
            result = with_stack(|| self.run_body(&call.function, call.left.as_ref(), &call.right))?;
            if changes == self.changes
                && self.tail_call.take_if(|next| next.repeats(&call)).is_some()
            {
                return Err(exhausted("never ends"));
            }
        }
        Ok(result)
    }

    /// Applies a dfn or a tradfn as an operand, where it must give a result.
    pub fn apply_defined(
        &mut self,
        function: &Function<'t>,
        left: Option<&Value>,
        right: &Value,
    ) -> Outcome {
        match self.applied(function, left, right, false)? {
            Entity::Array(value) => Ok(value),
            _ => Err(unconfirmed("an operand that gives no result")),
        }
    }

    fn run_body(
        &mut self,
        function: &Function<'t>,
        left: Option<&Value>,
        right: &Value,
    ) -> Outcome<Entity<'t>> {
        let Dfn { body, scope } = function.dfn().ok_or_else(broken)?;
        let steps = match body.statements.get() {
            Some(_) => CALL_STEPS,
            None => CALL_STEPS + body.reading_steps(),
        };
        self.context.budget.spend(steps)?;
        let parent = self.resolved(scope);
        let space = self.space_of(&parent).clone();
        self.enter_space(&space);
        self.scope = Scope::Frame(self.frames.len());
        self.frames.push(Frame {
            names: Locals::new(&body.slots),
            parent,
            space,
            calls: self.calls,
            left: left.cloned().map(Entity::Array),
            right: Some(Entity::Array(right.clone())),
            function: Some(function.clone()),
            ..Frame::default()
        });
        let result = self.in_file(body.file, |machine| {
            let result = match machine.is_watched(&body.watch) {
                false => machine.run_statements(body),
                true => {
                    let call = observers::Call {
                        file: body.file,
                        function: body.span(),
                        left,
                        right: Some(right),
                    };
                    machine.observed_call(&body.watch, call, |it| it.run_statements(body))
                }
            };
            result.map_err(|failure| machine.leaving_call(failure))
        });
        // A tail call starts from this namespace.
        self.scope = self.frame().space.clone();
        self.frames.truncate(self.frames.len() - 1);
        result
    }

    #[inline(always)]
    fn run_statements(&mut self, body: &Body<'t>) -> Outcome<Entity<'t>> {
        let mut traps = Vec::new();
        match self.dfn_statements(body.statements.get_or_init(|| body.read()), &mut traps) {
            Err(failure) if !traps.is_empty() => self.recover(failure, traps),
            result => result,
        }
    }

    /// Offers `failure` to the error guards, latest first.
    #[cold]
    fn recover(
        &mut self,
        mut failure: Failure,
        mut traps: Vec<Trap<'_, 't>>,
    ) -> Outcome<Entity<'t>> {
        while let Some(trap) = traps.pop() {
            if self.caught(&failure, &trap.numbers).is_none() {
                continue;
            }
            (self.frame_mut().names, self.frame_mut().left) = (trap.names, trap.left);
            self.restore(trap.settings);
            let result = self.result(trap.result, traps.is_empty());
            self.errors.handled = None;
            match result {
                Err(next) => failure = next,
                result => return result,
            }
        }
        Err(failure)
    }

    #[inline]
    fn dfn_statements<'b>(
        &mut self,
        statements: &'b [Statement<'t>],
        traps: &mut Vec<Trap<'b, 't>>,
    ) -> Outcome<Entity<'t>> {
        let mut last = None;
        for (index, statement) in statements.iter().enumerate() {
            let resume =
                |machine: &mut Self, failure| machine.resume_dfn(&statements[index..], failure);
            last = None;
            match statement {
                Statement::Guard(condition, result) => {
                    if self
                        .holds(condition, truth)
                        .map_err(|it| resume(self, it))?
                    {
                        return self.result(result, traps.is_empty());
                    }
                }
                Statement::Expression(code) => match self
                    .run(code, traps.is_empty())
                    .map_err(|it| resume(self, it))?
                {
                    ran if ran.provenance == Provenance::Assigned => {
                        last = Some((ran, code)).filter(|(ran, _)| ran.entity.is_array())
                    }
                    ran if ran.provenance == Provenance::Shy
                        && matches!(code.parts[..], [.., dot, _] if dot.is('.')) =>
                    {
                        return Err(
                            unconfirmed("a dfn with a statement like `ns.(a←1)`").at(code.span())
                        );
                    }
                    ran => return self.give(ran, code),
                },
                Statement::DefaultLeft(default) => {
                    self.context.budget.spend(1)?;
                    if self.frame().left.is_none() {
                        let ran = self.run(default, false).map_err(|it| resume(self, it))?;
                        self.frame_mut().left = Some(ran.entity);
                    }
                }
                Statement::ErrorGuard(numbers, result) => {
                    let numbers = self.value_of(numbers)?;
                    (self.context.budget).spend(8 + 4 * self.frame().names.slot_count() as u64)?;
                    traps.push(Trap {
                        numbers: integers(&numbers, &mut self.context)?,
                        result,
                        names: self.frame().names.clone(),
                        left: self.frame().left.clone(),
                        settings: self.settings(),
                    });
                }
            }
        }
        last.map_or(Ok(Entity::Nothing), |(ran, code)| self.give(ran, code))
    }

    #[inline]
    pub(super) fn result(&mut self, code: &Code<'t>, is_tail: bool) -> Outcome<Entity<'t>> {
        if code.parts.is_empty() {
            return Ok(Entity::Nothing);
        }
        let ran = self.run(code, is_tail)?;
        self.give(ran, code)
    }

    #[inline(always)]
    fn give(&mut self, ran: Ran<'t>, code: &Code<'t>) -> Outcome<Entity<'t>> {
        self.shy = matches!(ran.provenance, Provenance::Shy | Provenance::Assigned);
        match ran.entity {
            entity @ (Entity::Array(_) | Entity::Nothing) => Ok(entity),
            other => (other.array().map(Entity::Array)).map_err(|failure| failure.at(code.span())),
        }
    }
}

impl Call<'_> {
    /// Whether the two calls are certainly the same. Large arguments are not compared.
    fn repeats(&self, other: &Self) -> bool {
        let same = |one: &Value, other: &Value| one.weight() < 16 && one == other;
        self.function.is_same(&other.function)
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
