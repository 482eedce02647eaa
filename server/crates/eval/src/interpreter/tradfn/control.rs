//! Runs a program: its statements, control structures and branches.

use std::cell::OnceCell;
use std::ops::Range;

use aplan_array::{Data, Value};
use aplan_grammar::Part;

use super::program::{Action, Jump, Line, Program};
use crate::interpreter::code::Code;
use crate::interpreter::space::Settings;
use crate::interpreter::store::How;
use crate::interpreter::{Entity, Machine, Provenance, Scope, Word, span_of, truth};
use crate::primitives::functions::{integers, matches, unconfirmed};
use crate::primitives::operators::declining_errors;
use crate::{Cause, Failure, Outcome};

/// The run-time state of one control structure.
#[derive(Clone, Default)]
pub(super) enum StructureState {
    #[default]
    Nothing,
    /// The arrays of a `:For`, and how many iterations have begun. `:InEach` has an array for each
    /// name.
    Loop(Vec<Value>, usize),
    /// What the cases are compared with.
    Selector(Value),
    ErrorNumbers(Vec<i64>),
}

impl StructureState {
    /// What a `:For` assigns on its next turn, if it has one.
    #[inline]
    fn next_item(&self) -> Option<Value> {
        let Self::Loop(arrays, turn) = self else {
            return None;
        };
        (*turn < arrays[0].len()).then(|| match &arrays[..] {
            [array] => array.item(*turn),
            _ => Value::vector(arrays.iter().map(|array| array.item(*turn)).collect()),
        })
    }
}

pub(super) struct State {
    pub structures: Vec<StructureState>,
    /// For each open `:With`, the namespace to return to, with its settings.
    outer_spaces: Vec<(Scope, Settings)>,
    /// For each open `:Hold`, its statements and how many tokens were held before it.
    holds: Vec<(Range<usize>, usize)>,
}

impl State {
    #[inline]
    pub fn new(program: &Program) -> Self {
        Self {
            structures: vec![StructureState::Nothing; program.structure_count],
            outer_spaces: Vec::new(),
            holds: Vec::new(),
        }
    }
}

impl<'t> Machine<'t> {
    pub(super) fn execute(&mut self, program: &Program<'t>) -> Outcome<()> {
        let held = self.spaces.held.len();
        let result = self.execute_lines(program);
        self.spaces.held.truncate(held);
        result
    }

    #[inline(always)]
    fn execute_lines(&mut self, program: &Program<'t>) -> Outcome<()> {
        (self.context.budget).spend(program.structure_count as u64 / 4)?;
        let mut state = State::new(program);
        let mut jump = Jump::To(0);
        loop {
            let (Jump::To(at) | Jump::Enter(at)) = jump;
            let Some(line) = program.lines.get(at) else {
                return self.leave_withs(&mut state);
            };
            self.context.budget.spend(1)?;
            while let Some((_, held)) = state.holds.pop_if(|(lines, _)| !lines.contains(&at)) {
                self.spaces.held.truncate(held);
            }
            if line.with_depth != state.outer_spaces.len() {
                return Err(unconfirmed("a jump into or out of `:With`"));
            }
            if self.attention.call {
                self.observe_line(line, &state);
            }
            if let Some(body) = self.next_integer(&line.action, &mut state) {
                jump = Jump::To(body);
                continue;
            }
            jump = match (jump, line.exit) {
                (Jump::To(_), Some(exit)) => Jump::To(exit),
                _ => match self.act(program, &line.action, &mut state) {
                    Ok(jump) => jump.unwrap_or(Jump::To(at + 1)),
                    Err(failure) => {
                        let failure = self.resume_program(program, at, &mut state, failure);
                        self.handler(program, at, &mut state, failure)?
                    }
                },
            };
        }
    }

    /// Tells the observers of the turn that `line` starts, and of a jump that has no code to run.
    #[cold]
    pub(super) fn observe_line(&mut self, line: &Line<'t>, state: &State) {
        match (&line.action, &line.starts_turn) {
            (Action::Next { structure, .. }, Some(it)) => {
                if let Some(item) = state.structures[*structure].next_item() {
                    self.observe_turn(it, Some(&item));
                }
            }
            (_, Some(it)) => self.observe_turn(it, None),
            (Action::Go(_), _) => drop(self.observe_statement(&line.item.span())),
            _ => {}
        }
    }

    /// Performs `action`. Returns where to jump, or `None` to go on to the next statement.
    pub(super) fn act(
        &mut self,
        program: &Program<'t>,
        action: &Action<'t>,
        state: &mut State,
    ) -> Outcome<Option<Jump>> {
        match action {
            Action::Pass => {}
            Action::Run(code) => self.run_statement(code)?,
            Action::Branch(code) => return self.branch_to(program, code),
            Action::Go(jump) => return Ok(Some(*jump)),
            Action::Test {
                condition,
                if_true,
                if_false,
            } => {
                let check = |value: &Value| {
                    declining_errors(truth(value), "a condition that is not one 0 or 1")
                };
                let is_true = self.holds(condition, check)?;
                return Ok(Some(if is_true { *if_true } else { *if_false }));
            }
            Action::For {
                structure,
                array,
                is_each,
                end,
            } => {
                let value = self.value_of(array)?;
                if self
                    .indexed_property(&Entity::Array(value.clone()))
                    .is_some()
                {
                    return Err(unconfirmed("`:For` over a default property").at(array.span()));
                }
                let name_count = match &program.lines[*end].action {
                    Action::Next { target, .. } => target.len(),
                    _ => 1,
                };
                let arrays = match *is_each {
                    true => {
                        columns(&value, name_count).map_err(|failure| failure.at(array.span()))?
                    }
                    false => vec![value],
                };
                state.structures[*structure] = StructureState::Loop(arrays, 0);
                return Ok(Some(Jump::To(*end)));
            }
            Action::Next {
                structure,
                target,
                slot,
                body,
            } => {
                let item = state.structures[*structure].next_item();
                let StructureState::Loop(_, turns) = &mut state.structures[*structure] else {
                    return Err(unconfirmed("a branch into a loop"));
                };
                if let Some(item) = item {
                    *turns += 1;
                    self.assign_turn(target, slot, item)?;
                    return Ok(Some(Jump::To(*body)));
                }
            }
            Action::Select {
                structure,
                value,
                first,
            } => {
                state.structures[*structure] = StructureState::Selector(self.value_of(value)?);
                return Ok(Some(Jump::Enter(*first)));
            }
            Action::Case {
                structure,
                value,
                is_list,
                next,
            } => {
                let (StructureState::Selector(selector), value) =
                    (&state.structures[*structure], self.value_of(value)?)
                else {
                    return Err(unconfirmed("a branch to a `:Case`"));
                };
                let is_chosen = self.is_case(selector, &value, *is_list);
                return Ok((!self.noting_system_reads(is_chosen)?).then_some(Jump::Enter(*next)));
            }
            Action::Trap { structure, numbers } => {
                let numbers = self.value_of(numbers)?;
                state.structures[*structure] =
                    StructureState::ErrorNumbers(integers(&numbers, &mut self.context)?);
            }
            Action::EndTrap => self.errors.handled = None,
            Action::With(code) => {
                let value = self.value_of(code)?;
                let namespace = self
                    .namespace_of(&value)
                    .map_err(|failure| failure.at(code.span()))?;
                let space = Scope::Space(namespace);
                if !self.frame().is_tradfn {
                    return Err(unconfirmed("`:With` outside a function").at(code.span()));
                }
                state
                    .outer_spaces
                    .push((self.space().clone(), self.settings()));
                self.enter_space(&space);
                self.frame_mut().space = space;
            }
            Action::EndWith => self.leave_with(state)?,
            Action::Hold(tokens, lines) => {
                let value = self.value_of(tokens)?;
                state.holds.push((lines.clone(), self.spaces.held.len()));
                self.hold(&value)
                    .map_err(|failure| failure.at(tokens.span()))?;
            }
            Action::Base(code) => {
                let argument = (!code.parts.is_empty()).then(|| self.value_of(code));
                self.construct_base(argument.transpose()?)?;
            }
            Action::Refuse(failure) => return Err(failure.clone()),
        }
        Ok(None)
    }

    /// A shortcut for the commonest turn of a `:For`, which replaces one integer in a local with the
    /// next. Gives the start of the body, or `None` if it has done nothing.
    #[inline(always)]
    fn next_integer(&mut self, action: &Action<'t>, state: &mut State) -> Option<usize> {
        let Action::Next {
            structure,
            slot,
            body,
            ..
        } = action
        else {
            return None;
        };
        let (slot, assumed) = ((*slot.get()?)?, self.assumed);
        if let StructureState::Loop(arrays, turns) = &mut state.structures[*structure]
            && let [array] = &arrays[..]
            && let Data::Int(items) = array.data()?
            && let Some(binding) = self.frame_mut().names.in_slot_mut(slot)
            && let Entity::Array(Value::Int(old)) = &mut binding.entity
        {
            (*old, binding.assumed) = (*items.get(*turns)?, assumed);
            (binding.origin, *turns) = (None, *turns + 1);
            return Some(*body);
        }
        None
    }

    /// Assigns the next `item` to the names of a `:For`. `slot` caches the slot of a single name.
    fn assign_turn(
        &mut self,
        target: &[Part<'t>],
        slot: &OnceCell<Option<usize>>,
        item: Value,
    ) -> Outcome<()> {
        let slot = *slot.get_or_init(|| self.slot_of(target));
        let assumed = self.assumed;
        if let Some(binding) = slot.and_then(|slot| self.frame_mut().names.in_slot_mut(slot))
            && let Entity::Array(old) = &mut binding.entity
        {
            (*old, binding.assumed, binding.origin) = (item, assumed, None);
            return Ok(());
        }
        if let Some(slot) = slot
            && self.assign_local(slot, &How::Set, &item)?
        {
            return Ok(());
        }
        let word = Word {
            assumed: self.assumed,
            ..Word::new(Entity::Array(item), span_of(target))
        };
        (self.store(target, &word, &How::Set)).map_err(|failure| failure.at(word.span))
    }

    #[inline]
    fn run_statement(&mut self, code: &Code<'t>) -> Outcome<()> {
        if self.run_number_store(code).is_some() {
            return Ok(());
        }
        let ran = self.run_in_general(code, false)?;
        match (ran.provenance, ran.entity) {
            (Provenance::Shy | Provenance::Assigned, _) | (_, Entity::Nothing) => Ok(()),
            (_, entity) => {
                let value = entity
                    .into_array()
                    .map_err(|failure| failure.at(code.span()))?;
                self.print(value, code.span())
            }
        }
    }

    fn branch_to(&mut self, program: &Program<'t>, code: &Code<'t>) -> Outcome<Option<Jump>> {
        let target = self.value_of(code)?;
        if target.is_empty() {
            return Ok(None);
        }
        if !self.frame().is_tradfn || target.rank() > 1 {
            return Err(unconfirmed("this branch").at(code.span()));
        }
        let number = declining_errors(integers(&target.first(), &mut self.context), "this branch")?;
        Ok(Some(
            program.jump_to_line(number.first().copied().unwrap_or(0)),
        ))
    }

    fn is_case(&mut self, selector: &Value, value: &Value, is_list: bool) -> Outcome<bool> {
        if !is_list {
            return matches(selector, value, &mut self.context);
        }
        for item in value.items() {
            if matches(selector, &item, &mut self.context)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The jump to the innermost `:Trap` handler that catches `failure` from the statement `at`.
    fn handler(
        &mut self,
        program: &Program<'t>,
        at: usize,
        state: &mut State,
        failure: Failure,
    ) -> Outcome<Jump> {
        if matches!(failure.cause, Cause::Error(_)) {
            self.context.budget.spend(program.traps.len() as u64)?;
        }
        for trap in program.traps_around(at) {
            let kept = &mut state.structures[trap.structure];
            if let StructureState::ErrorNumbers(numbers) = kept
                && let Some(number) = self.caught(&failure, numbers)
            {
                *kept = StructureState::Selector(number.into());
                return Ok(Jump::Enter(trap.guarded.end));
            }
        }
        self.leave_withs(state)?;
        Err(failure)
    }

    fn leave_with(&mut self, state: &mut State) -> Outcome<()> {
        let Some((space, settings)) = state.outer_spaces.pop() else {
            return Ok(());
        };
        self.note_system_reads()?;
        self.spaces.left.pop_if(|(left, _)| *left == space);
        self.frame_mut().space = space;
        self.restore(settings);
        Ok(())
    }

    fn leave_withs(&mut self, state: &mut State) -> Outcome<()> {
        (0..state.outer_spaces.len()).try_for_each(|_| self.leave_with(state))
    }
}

/// The array of each name of `:InEach`.
fn columns(value: &Value, name_count: usize) -> Outcome<Vec<Value>> {
    let length = value.first().len();
    let is_even = value.items().all(|column| column.shape() == [length]);
    match value.shape() == [name_count] && name_count > 1 && is_even {
        true => Ok(value.items().collect()),
        false => Err(unconfirmed(
            "`:InEach` on other than a vector of one length for each name",
        )),
    }
}
