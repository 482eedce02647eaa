//! Runs a recursion of a tradfn in [registers](crate::interpreter::numbers), if all that it does is
//! arithmetic on its own scalars.
//!
//! It starts from a frame of the same tradfn. That frame has the same locals as each call below it,
//! so by dynamic scope every other name means there what it would mean in them.

use std::cell::Cell;

use aplan_array::Value;
use aplan_grammar::{Token, TokenKind};

use super::Procedure;
use super::program::{Action, Jump};
use crate::interpreter::code::Code;
use crate::interpreter::numbers::{MAX_LOCALS, Registers, assigned, real};
use crate::interpreter::plan::{Name, Node};
use crate::interpreter::{Entity, Function, Machine};

/// The slots of a header that has only plain names.
pub(super) struct Signature {
    left: Option<usize>,
    right: usize,
    result: usize,
    /// A bit for the slot of each name in the header.
    locals: u32,
    /// The slot of the name by which it has been found to call itself, in the current attempt.
    own: Cell<Option<usize>>,
    /// How many more calls take the general path before the next attempt.
    calls_to_wait: Cell<u64>,
}

impl<'t> Procedure<'t> {
    fn signature(&self) -> Option<&Signature> {
        let read = || {
            let (header, reader) = (&self.source.header, self.tree.reader());
            let slot = |name: &Token| {
                let slot = *self.slots.borrow().get(&reader.text(name.span()))?;
                (slot < MAX_LOCALS && name.kind == TokenKind::Name).then_some(slot)
            };
            let sole = |names: &[Token]| match names {
                [name] if !self.is_in_name_list(*name) => slot(name),
                _ => None,
            };
            let has_labels = !self.program().ok()?.labels.is_empty();
            (!header.is_shy && !header.is_left_optional && !has_labels).then_some(())?;
            let (lefts, rights) = header.left_and_right();
            let mut names = (header.results.iter().chain(&header.arguments)).chain(&header.locals);
            Some(Signature {
                left: if lefts.is_empty() {
                    None
                } else {
                    Some(sole(lefts)?)
                },
                right: sole(rights)?,
                result: sole(&header.results)?,
                locals: names.try_fold(0, |all, name| Some(all | 1 << slot(name)?))?,
                own: Cell::new(None),
                calls_to_wait: Cell::new(2),
            })
        };
        self.signature.get_or_init(read).as_ref()
    }

    /// The code of the statements that are no control words.
    pub(in crate::interpreter) fn statements(&self) -> impl Iterator<Item = &Code<'t>> {
        let lines = self.program().into_iter().flat_map(|it| &it.lines);
        lines.filter_map(|line| match &line.action {
            Action::Run(code) if self.signature().is_some() => Some(code),
            _ => None,
        })
    }
}

impl<'t> Machine<'t> {
    /// Calls the running tradfn again, without a frame. `None` if that is not plain arithmetic.
    #[inline]
    pub(super) fn recurse_on_numbers(
        &mut self,
        function: &Function<'t>,
        left: Option<&Value>,
        right: &Value,
    ) -> Option<f64> {
        let (procedure, frame) = (function.procedure()?, self.frame());
        let is_recursion = frame.calls == self.calls
            && frame.function.as_ref()?.is_same(function)
            && frame.space == frame.parent;
        (is_recursion && procedure.operand_count() == 0 && !self.is_watched(&procedure.watch))
            .then_some(())?;
        let (left, right) = (left.map_or(Some(f64::NAN), real)?, real(right)?);
        let signature = procedure.signature()?;
        self.attempt(&signature.calls_to_wait, |machine| {
            signature.own.set(None);
            machine.frameless_tradfn(function, left, right)
        })
    }

    pub(in crate::interpreter) fn frameless_tradfn(
        &mut self,
        function: &Function<'t>,
        left: f64,
        right: f64,
    ) -> Option<f64> {
        self.deeper(|machine| machine.frameless_lines(function, left, right))
    }

    #[inline]
    fn frameless_lines(&mut self, function: &Function<'t>, left: f64, right: f64) -> Option<f64> {
        let procedure = function.procedure()?;
        let (signature, program) = (
            procedure.signature()?,
            procedure.program.get()?.as_ref().ok()?,
        );
        let mut registers = Registers::new(function, f64::NAN, f64::NAN);
        registers.locals[signature.right] = right;
        match signature.left {
            Some(slot) => registers.locals[slot] = assigned(left)?,
            None => left.is_nan().then_some(())?,
        }
        let mut at = 0;
        while let Some(line) = program.lines.get(at) {
            self.context.budget.spend(1).ok()?;
            let jump = match &line.action {
                Action::Pass => Jump::To(at + 1),
                Action::Go(jump) => *jump,
                Action::Test {
                    condition,
                    if_true,
                    if_false,
                } => {
                    let condition = self.any_plan(condition)?;
                    match self.number(condition, Some(&registers))? {
                        1.0 => *if_true,
                        0.0 => *if_false,
                        _ => return None,
                    }
                }
                Action::Run(code) => {
                    let Node::Assignment(assignment) = self.any_plan(code)? else {
                        return None;
                    };
                    let slot = assignment.slot.filter(|slot| signature.is_local(*slot))?;
                    assignment.modifier.is_none().then_some(())?;
                    registers.locals[slot] = self.number(&assignment.value, Some(&registers))?;
                    Jump::To(at + 1)
                }
                _ => return None,
            };
            at = program.place_of(jump);
        }
        assigned(registers.locals[signature.result])
    }

    /// What `name`, which has no value in the registers of the tradfn `procedure`, stands for.
    pub(in crate::interpreter) fn outside_tradfn(
        &mut self,
        procedure: &Procedure<'t>,
        name: &Name<'t>,
    ) -> Option<Entity<'t>> {
        (!procedure.signature()?.is_local(name.slot)).then_some(())?;
        let binding = self.known(name.token)?;
        self.assumed |= binding.assumed;
        Some(binding.entity)
    }

    /// Whether `name` stands for `function`, the tradfn whose code has it.
    #[inline]
    pub(in crate::interpreter) fn names_itself(
        &mut self,
        function: &Function<'t>,
        name: &Name<'t>,
    ) -> bool {
        let Some((procedure, signature)) = function
            .procedure()
            .and_then(|it| Some((it, it.signature()?)))
        else {
            return false;
        };
        if signature.own.get().is_none()
            && let Some(Entity::Function(found)) = self.outside_tradfn(procedure, name)
            && found.is_same(function)
        {
            signature.own.set(Some(name.slot));
        }
        signature.own.get() == Some(name.slot)
    }
}

impl Signature {
    #[inline]
    fn is_local(&self, slot: usize) -> bool {
        slot < MAX_LOCALS && self.locals >> slot & 1 == 1
    }
}
