//! A fast path for plans that are plain arithmetic on real scalars, which then stay in registers.
//!
//! A dfn of only such statements runs without a frame. On meeting anything else it gives `None`, and
//! the general path does the work again. So the only side effect allowed is the very last act of the
//! outermost call, which may store a number in an array.

use std::cell::Cell;

use aplan_array::{Value, with_stack};
use aplan_grammar::TokenKind;

use super::code::Code;
use super::dfn::Statement;
use super::plan::{Application, Arithmetic, Name, Node};
use super::{Derivation, Entity, Function, Machine};

pub(super) const MAX_LOCALS: usize = 8;

/// After a failed attempt, this many calls take the general path, plus one for each step wasted.
const PENALTY: u64 = 64;

/// Replaces the frame of a call. NaN, which APL lacks, marks a name without a value.
pub(super) struct Registers<'f, 't> {
    pub function: &'f Function<'t>,
    left: f64,
    right: f64,
    pub locals: [f64; MAX_LOCALS],
}

#[inline(always)]
pub(super) fn real(value: &Value) -> Option<f64> {
    match *value {
        Value::Int(int) => Some(int.into()),
        Value::Float(float) => Some(float),
        _ => None,
    }
}

#[inline(always)]
fn real_entity(entity: &Entity) -> Option<f64> {
    match entity {
        Entity::Array(value) => real(value),
        _ => None,
    }
}

#[inline(always)]
pub(super) fn assigned(number: f64) -> Option<f64> {
    (!number.is_nan()).then_some(number)
}

impl<'f, 't> Registers<'f, 't> {
    #[inline(always)]
    pub fn new(function: &'f Function<'t>, left: f64, right: f64) -> Self {
        Self {
            function,
            left,
            right,
            locals: [f64::NAN; MAX_LOCALS],
        }
    }

    pub fn has_local(&self, slot: usize) -> bool {
        self.locals.get(slot).is_some_and(|local| !local.is_nan())
    }
}

impl<'t> Machine<'t> {
    /// Calls a dfn on real scalars without a frame. `None` if it is not plain arithmetic.
    #[inline]
    pub(super) fn call_on_numbers(
        &mut self,
        function: &Function<'t>,
        left: Option<&Value>,
        right: &Value,
    ) -> Option<f64> {
        let (left, right) = (left.map_or(Some(f64::NAN), real)?, real(right)?);
        self.attempt(&function.dfn()?.body.calls_to_wait, |machine| {
            machine.shy = false;
            machine.frameless_call::<true>(function, left, right)
        })
    }

    /// Makes a `call` without a frame, unless an attempt failed lately.
    #[inline]
    pub(super) fn attempt(
        &mut self,
        calls_to_wait: &Cell<u64>,
        call: impl FnOnce(&mut Self) -> Option<f64>,
    ) -> Option<f64> {
        if calls_to_wait.get() > 0 {
            calls_to_wait.update(|count| count - 1);
            return None;
        }
        let steps = self.context.budget.steps_left();
        let result = call(self);
        if result.is_none() {
            calls_to_wait.set(PENALTY + steps - self.context.budget.steps_left());
        }
        result
    }

    /// Runs the `body` of a function one call deeper.
    #[inline(always)]
    pub(super) fn deeper(&mut self, body: impl FnOnce(&mut Self) -> Option<f64>) -> Option<f64> {
        self.context.budget.enter_call().ok()?;
        let result = with_stack(|| body(self));
        self.context.budget.leave_call();
        result
    }

    fn frameless_call<const IS_OUTERMOST: bool>(
        &mut self,
        function: &Function<'t>,
        left: f64,
        right: f64,
    ) -> Option<f64> {
        self.deeper(|machine| machine.frameless_body::<IS_OUTERMOST>(function, left, right))
    }

    #[inline]
    fn frameless_body<const IS_OUTERMOST: bool>(
        &mut self,
        function: &Function<'t>,
        left: f64,
        right: f64,
    ) -> Option<f64> {
        let statements = self.frameless_statements(function)?;
        let mut registers = Registers::new(function, left, right);
        loop {
            let result = self.result_plan(statements, &mut registers)?;
            let tail = match result {
                Node::Application(tail) => tail,
                Node::Assignment(last) if IS_OUTERMOST => {
                    let number = self.store_number(last, Some(&registers))?;
                    self.shy = true;
                    return Some(number);
                }
                _ => return self.number(result, Some(&registers)),
            };
            let (callee, left, right) = self.callee(tail, &registers)?;
            if let Some(other) = callee.filter(|callee| !callee.is_same(function)) {
                return self.frameless_call::<false>(&other, left, right);
            }
            (registers.left, registers.right, registers.locals) =
                (left, right, [f64::NAN; MAX_LOCALS]);
        }
    }

    /// The statements of `function`, if it may run without a frame. This and the other rare work of
    /// a call are not inlined, so that a deep recursion touches few pages of the stack.
    #[inline(never)]
    fn frameless_statements<'f>(&self, function: &'f Function<'t>) -> Option<&'f [Statement<'t>]> {
        let Derivation::Dfn(dfn) = function.derivation()? else {
            return None;
        };
        (!self.is_watched(&dfn.body.watch)).then_some(())?;
        // Another namespace may have another `⎕FR`.
        (self.space_of(&self.resolved(&dfn.scope)) == self.space()).then_some(())?;
        Some(dfn.body.statements.get()?)
    }

    /// Runs the `statements` up to the one that gives the result.
    #[inline(always)]
    fn result_plan<'s>(
        &mut self,
        statements: &'s [Statement<'t>],
        registers: &mut Registers<'_, 't>,
    ) -> Option<&'s Node<'t>> {
        for statement in statements {
            match statement {
                Statement::Guard(condition, result) => {
                    let condition = self.any_plan(condition)?;
                    match self.number(condition, Some(registers))? {
                        1.0 => return self.any_plan(result),
                        0.0 => {}
                        _ => return None,
                    }
                }
                Statement::Expression(code) => match self.any_plan(code)? {
                    last @ Node::Assignment(assignment) if assignment.part.is_some() => {
                        return std::ptr::eq(statement, statements.last()?).then_some(last);
                    }
                    Node::Assignment(assignment) if assignment.modifier.is_some() => return None,
                    Node::Assignment(assignment) => {
                        *registers.locals.get_mut(assignment.slot?)? =
                            self.number(&assignment.value, Some(registers))?;
                    }
                    result => return Some(result),
                },
                Statement::DefaultLeft(default) if registers.left.is_nan() => {
                    let default = self.any_plan(default)?;
                    registers.left = self.number(default, Some(registers))?;
                }
                Statement::DefaultLeft(_) => self.context.budget.spend(1).ok()?,
                Statement::ErrorGuard(..) => return None,
            }
        }
        None
    }

    /// Any plan of `code` will do, because this path checks the class of every name as it goes.
    #[inline(always)]
    pub(super) fn any_plan<'c>(&mut self, code: &'c Code<'t>) -> Option<&'c Node<'t>> {
        let (plan, steps) = self.first_plan(code)?;
        self.context.budget.spend(steps).ok()?;
        Some(plan)
    }

    /// The function and the arguments of `node`. The function is `None` for `∇`, and for a tradfn's
    /// own name.
    #[inline(always)]
    fn callee(
        &mut self,
        node: &Application<'t>,
        registers: &Registers<'_, 't>,
    ) -> Option<(Option<Function<'t>>, f64, f64)> {
        let right = self.number(&node.right, Some(registers))?;
        let left = (node.left.as_ref())
            .map_or(Some(f64::NAN), |left| self.number(left, Some(registers)))?;
        let function = match &*node.function {
            Node::Name(name) if self.names_itself(registers.function, name) => None,
            _ if registers.function.procedure().is_some() => return None,
            Node::Argument(TokenKind::Glyph('∇')) => None,
            Node::Name(name) if !registers.has_local(name.slot) => {
                Some(self.outer_function(name, registers)?)
            }
            _ => return None,
        };
        Some((function, left, right))
    }

    #[inline(never)]
    fn outer_function(
        &mut self,
        name: &Name<'t>,
        registers: &Registers<'_, 't>,
    ) -> Option<Function<'t>> {
        Some(self.outer_entity(name, registers)?.function().ok()?.clone())
    }

    #[inline(never)]
    fn outer_number(&mut self, name: &Name<'t>, registers: &Registers<'_, 't>) -> Option<f64> {
        real_entity(&self.outer_entity(name, registers)?)
    }

    fn outer_entity(
        &mut self,
        name: &Name<'t>,
        registers: &Registers<'_, 't>,
    ) -> Option<Entity<'t>> {
        if let Some(procedure) = registers.function.procedure() {
            return self.outside_tradfn(procedure, name);
        }
        let binding =
            self.look_up_from(&name.text, &self.resolved(&registers.function.dfn()?.scope))?;
        self.assumed |= binding.assumed;
        Some(binding.entity)
    }

    /// The value of `node`. Names are read from `registers` if given, and else from the current
    /// frame.
    #[inline(always)]
    pub(super) fn number(
        &mut self,
        node: &Node<'t>,
        registers: Option<&Registers<'_, 't>>,
    ) -> Option<f64> {
        match (node, registers) {
            (Node::Arithmetic(arithmetic), _) => self.computed(arithmetic, registers),
            (Node::Constant(entity), _) => real_entity(entity),
            (Node::Argument(TokenKind::Glyph('⍵')), Some(registers)) => assigned(registers.right),
            (Node::Argument(TokenKind::Glyph('⍵')), None) => {
                real_entity(self.frame().right.as_ref()?)
            }
            (Node::Argument(TokenKind::Glyph('⍺')), None) => {
                real_entity(self.frame().left.as_ref()?)
            }
            (Node::Name(name), None) => {
                let local = self.frames.last()?.names.in_slot(name.slot)?;
                self.assumed |= local.assumed;
                real_entity(&local.entity)
            }
            (_, Some(registers)) => self.frameless_number(node, registers),
            _ => None,
        }
    }

    fn frameless_number(&mut self, node: &Node<'t>, registers: &Registers<'_, 't>) -> Option<f64> {
        match node {
            Node::Argument(TokenKind::Glyph('⍺')) => assigned(registers.left),
            Node::Name(name) => (registers
                .locals
                .get(name.slot)
                .and_then(|&local| assigned(local)))
            .or_else(|| self.outer_number(name, registers)),
            Node::Parenthesis(inner) => self.frameless_number(inner, registers),
            Node::Application(application) => {
                let (callee, left, right) = self.callee(application, registers)?;
                if registers.function.procedure().is_some() {
                    return self.frameless_tradfn(registers.function, left, right);
                }
                self.frameless_call::<false>(
                    callee.as_ref().unwrap_or(registers.function),
                    left,
                    right,
                )
            }
            _ => None,
        }
    }

    pub(super) fn computed(
        &mut self,
        node: &Arithmetic<'t>,
        registers: Option<&Registers<'_, 't>>,
    ) -> Option<f64> {
        let (right, left) = (
            self.number(&node.right, registers)?,
            self.number(&node.left, registers)?,
        );
        (node.on_numbers.apply(left, right)).filter(|_| !self.context.system.decimal)
    }
}
