//! [Resumes](crate::interpreter::resume) a tradfn, or a loop that is in no function.
//!
//! A known condition picks its branch. After an unknown one, every branch runs, in the order of the
//! lines, and where two ways meet only what holds on both is kept. A loop whose course is not known
//! runs once, and then all that it can change is forgotten.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use aplan_grammar::{ContentFlags, Tradfn, Tree};
use aplan_semantics::{Effects, may_branch_anywhere};

use super::control::{State, StructureState};
use super::program::{Action, Jump, Line, Program};
use crate::interpreter::resume::Snapshot;
use crate::interpreter::{Derivation, Entity, Function, Machine, Scope, listed};
use crate::{Cause, Failure, Outcome};

/// The places that are still to run, each with the state that leads there.
type Pending<'t> = BTreeMap<usize, Snapshot<'t>>;

impl<'t> Machine<'t> {
    /// Resumes `program`, whose statement `at` has given `failure`.
    #[cold]
    pub(super) fn resume_program(
        &mut self,
        program: &Program<'t>,
        at: usize,
        state: &mut State,
        failure: Failure,
    ) -> Failure {
        let is_label = |name: &str| program.labels.iter().any(|(label, _)| label == name);
        let strays = |line: &Line| may_branch_anywhere(line.item, &self.reader, is_label);
        if !self.attention.call
            || matches!(program.lines[at].action, Action::Next { .. })
            || program.lines.iter().any(strays)
        {
            return failure;
        }
        self.resume(failure, |it| it.rest_of_program(program, at, state))
    }

    /// Runs `tradfn` in the current frame, with what `unknown` gives for each argument and operand.
    /// Its lines are not observed, and each application in them is an outermost one.
    pub(crate) fn run_as_caller(
        &mut self,
        tree: &'t Tree,
        tradfn: Tradfn<'t>,
        unknown: fn(&str) -> Entity<'t>,
    ) -> Outcome<()> {
        let procedure = self.procedure(tree, tradfn, Scope::ROOT);
        let header = &procedure.source.header;
        let Some(program) = procedure.program().ok().filter(|it| !it.lines.is_empty()) else {
            return Ok(());
        };
        for &name in header.results.iter().chain(&header.locals) {
            self.declare(name, Entity::Nothing);
        }
        for &name in &header.arguments {
            self.declare(name, unknown(&self.text(name)));
        }
        for &name in &header.operands {
            self.declare(name, Entity::opaque("an operand is known only in a call"));
        }
        self.declare_labels(program);
        let function = Function::derive(Derivation::Tradfn(procedure.clone()))?;
        let frame = self.frame_mut();
        (frame.function, frame.left) = (Some(function), Some(unknown("⍺")));
        self.attention.call = true;
        let mut state = State::new(program);
        let result = self.as_resumed(None, |it| it.rest_of_program(program, 0, &mut state));
        self.attention.call = false;
        result
    }

    fn rest_of_program(
        &mut self,
        program: &Program<'t>,
        mut at: usize,
        state: &mut State,
    ) -> Outcome<()> {
        let (mut pending, mut latest_fork) = (Pending::new(), None);
        loop {
            self.context.budget.spend(1)?;
            let (targets, is_known) = self.resumed_line(program, at, state, &mut pending)?;
            latest_fork = if is_known { latest_fork } else { Some(at) };
            // A `:For` over a known array ends, whatever its body does.
            let is_turn = is_known && matches!(program.lines[at].action, Action::Next { .. });
            let next = match targets[..] {
                [next] if next > at => {
                    let is_first = pending.first_key_value().is_none_or(|(it, _)| next < *it);
                    is_first.then_some(next)
                }
                [next] => {
                    let has_forked = latest_fork.is_some_and(|it| (next..=at).contains(&it));
                    (is_turn || !has_forked).then_some(next)
                }
                _ => None,
            };
            if next.is_none() {
                for &target in targets.iter().filter(|it| **it > at) {
                    add(&mut pending, target, self.snapshot()?);
                }
                if let Some(&first) = targets.iter().filter(|it| **it <= at).min() {
                    self.leave_unknown_loop(program, first..=at, &mut pending)?;
                }
            }
            if let Some(next) = next {
                at = next;
            } else if let Some((next, snapshot)) = pending.pop_first() {
                self.return_to(snapshot);
                at = next;
            } else {
                return Ok(());
            }
            match program.lines.get(at) {
                Some(line) => self.observe_line(line, state),
                None => return Ok(()),
            }
        }
    }

    /// Runs the statement `at`. Gives the places where it may lead, and whether its course is known.
    /// The ways to the handlers of errors go straight into `pending`.
    fn resumed_line(
        &mut self,
        program: &Program<'t>,
        at: usize,
        state: &mut State,
        pending: &mut Pending<'t>,
    ) -> Outcome<(Vec<usize>, bool)> {
        let line = &program.lines[at];
        match &line.action {
            Action::With(_) | Action::Base(_) => return Err(not_followed()),
            Action::Refuse(failure) => return Err(failure.clone()),
            _ => {}
        }
        let failures = |machine: &Self| machine.resumed.as_ref().map(|it| it.failures);
        let is_repeated = self.is_repeating();
        let (traps, failures_before) = (Vec::from_iter(program.traps_around(at)), failures(self));
        let before = (!traps.is_empty()).then(|| self.snapshot()).transpose()?;
        let result = match self.act(program, &line.action, state) {
            Err(failure) if failure.ends_evaluation() => return Err(failure),
            result => result,
        };
        let may_fail = is_repeated || result.is_err() || failures(self) != failures_before;
        let before = before.filter(|_| may_fail);
        for (trap, before) in traps.iter().zip(before.iter().cycle()) {
            state.structures[trap.structure] = StructureState::Nothing;
            add(pending, trap.guarded.end, before.clone());
            add(pending, trap.guarded.end, self.snapshot()?);
        }
        let may_branch = may_fail && line.item.content_flags().any(ContentFlags::EXECUTE);
        Ok(match result {
            Ok(jump) if !may_branch => {
                let next = program.place_of(jump.unwrap_or(Jump::To(at + 1)));
                (vec![next], before.is_none())
            }
            Err(failure) if failure.cause != Cause::Unknown => (Vec::new(), false),
            _ => {
                self.open_unknown_structure(program, &line.action, state);
                let targets = self.successors(program, at);
                let is_known = targets.len() == 1 && before.is_none();
                (targets, is_known)
            }
        })
    }

    /// Enters a `:For` or a `:Select` whose array is not known.
    fn open_unknown_structure(
        &mut self,
        program: &Program<'t>,
        action: &Action<'t>,
        state: &mut State,
    ) {
        if let Action::For { structure, .. } | Action::Select { structure, .. } = action {
            state.structures[*structure] = StructureState::Nothing;
        }
        if let Action::For { end, .. } = action
            && let Action::Next { target, .. } = &program.lines[*end].action
        {
            let mut effects = Effects::default();
            (target.iter()).for_each(|part| effects.add_target(*part, &self.reader));
            self.knowledge.unknown |= effects.system;
            for name in effects.assigned.into_keys() {
                let item = Entity::unknown(format!("`{name}` is an item of an unknown array"));
                let scope = self.scope_for(&name);
                drop(self.bind_in(&scope, name, item.into()));
            }
        }
    }

    /// Every place that the statement `at` can lead to without an error.
    fn successors(&self, program: &Program<'t>, at: usize) -> Vec<usize> {
        let (line, next) = (&program.lines[at], Jump::To(at + 1));
        let mut jumps = match line.action {
            Action::Go(jump) => vec![jump],
            Action::Test {
                if_true, if_false, ..
            } => vec![if_true, if_false],
            Action::For { end, .. } => vec![next, Jump::To(end + 1)],
            Action::Next { body, .. } => vec![next, Jump::To(body)],
            Action::Select { first, .. } => vec![Jump::Enter(first)],
            Action::Case { next: other, .. } => vec![next, Jump::Enter(other)],
            Action::Hold(_, ref lines) => vec![next, Jump::Enter(lines.end)],
            _ => vec![next],
        };
        let executes = line.item.content_flags().any(ContentFlags::EXECUTE);
        if executes || matches!(line.action, Action::Branch(_)) {
            let named = Effects::of(&listed(line.item.labelled().1), &self.reader).mentioned;
            let labels = (program.labels.iter()).filter(|it| executes || named.contains(&it.0));
            jumps.extend(labels.map(|(_, number)| program.jump_to_line(*number as i64)));
        }
        jumps.into_iter().map(|it| program.place_of(it)).collect()
    }

    /// Forgets what any further turns of `lines` can change, and goes on at each of their exits.
    fn leave_unknown_loop(
        &mut self,
        program: &Program<'t>,
        lines: RangeInclusive<usize>,
        pending: &mut Pending<'t>,
    ) -> Outcome<()> {
        let ((mut first, last), mut exits) = (lines.into_inner(), Vec::new());
        let (mut effects, mut at) = (Effects::default(), last + 1);
        while at > first {
            at -= 1;
            let line = &program.lines[at];
            self.context.budget.spend(line.item.span().len() as u64)?;
            if let Some(code) = line.action.code() {
                effects.add(&code.parts, &self.reader);
            }
            match &line.action {
                Action::Next { target, .. } => {
                    (target.iter()).for_each(|part| effects.add_target(*part, &self.reader))
                }
                Action::With(_) | Action::Refuse(_) => return Err(not_followed()),
                _ => {}
            }
            let handlers = program.traps_around(at).map(|trap| trap.guarded.end);
            for target in self.successors(program, at).into_iter().chain(handlers) {
                first = first.min(target);
                exits.extend(Some(target).filter(|it| *it > last));
            }
        }
        self.expose_locals(effects.changes_any_name);
        self.forget_effects(&effects, "the loop may change it");
        for exit in exits {
            add(pending, exit, self.snapshot()?);
        }
        Ok(())
    }
}

fn add<'t>(pending: &mut Pending<'t>, place: usize, snapshot: Snapshot<'t>) {
    (pending.entry(place))
        .and_modify(|known| known.join(&snapshot))
        .or_insert(snapshot);
}

fn not_followed() -> Failure {
    Failure::unknown("this statement is not followed after an unknown value")
}
