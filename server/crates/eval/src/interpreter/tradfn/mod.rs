//! Tradfns and tradops: their definition, and the frame that a call of one runs in.

mod control;
mod hold;
mod method;
mod numbers;
mod program;
mod resume;

use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::Rc;

use aplan_array::{Value, with_stack};
use aplan_grammar::{Item, Part, Role, Span, Token, TokenKind, Tradfn, Tree};
use aplan_semantics::Body;

use super::locals::{Locals, Slots};
use super::observe::Watch;
use super::space::Settings;
use super::word::broken;
use super::{Derivation, Entity, Frame, Function, Machine, Operator, Scope, Word};
use crate::observers::Call;
use crate::primitives::functions::unconfirmed;
use crate::{ErrorKind, Failure, FileId, Outcome, SystemVariable, SystemVariables};
use program::Program;

/// What a call costs, besides a step for each name in the header.
const CALL_STEPS: usize = 6;

/// A tradfn or a tradop, with what all its calls share.
#[derive(Clone)]
pub(crate) struct Procedure<'t> {
    pub(super) tree: &'t Tree,
    pub(super) file: FileId,
    pub(super) source: Rc<Tradfn<'t>>,
    pub(crate) space: Scope,
    slots: Slots<'t>,
    watch: Rc<Watch>,
    /// Compiled on the first call.
    program: Rc<OnceCell<Outcome<Program<'t>>>>,
    /// `None` if no call can run without a frame.
    signature: Rc<OnceCell<Option<numbers::Signature>>>,
}

impl<'t> Procedure<'t> {
    pub fn is_niladic(&self) -> bool {
        self.source.header.arguments.is_empty()
    }

    pub fn operand_count(&self) -> usize {
        self.source.header.operands.len()
    }

    pub fn name(&self) -> Cow<'t, str> {
        self.tree.reader().text(self.source.header.name.span())
    }

    /// Whether the argument `name` stands in parentheses in the header.
    fn is_in_name_list(&self, name: Token) -> bool {
        let mut groups = self.source.header_item.parts().filter_map(Part::group);
        groups.any(|group| group.role() == Role::Parenthesis && group.span().contains(&name.start))
    }

    pub fn has_label(&self, name: &str) -> bool {
        let labels = self.program.get().into_iter().flatten();
        (labels.flat_map(|program| &program.labels)).any(|(label, _)| label == name)
    }

    fn program(&self) -> Outcome<&Program<'t>> {
        let read = || {
            let body = Body::of_tradfn(&self.source, &self.tree.reader());
            Program::new(self.tree, &body, self.source.span.start)
        };
        self.program
            .get_or_init(read)
            .as_ref()
            .map_err(Failure::clone)
    }
}

impl<'t> Machine<'t> {
    /// The function or operator that `source`, in the current file, defines in `space`.
    pub fn tradfn(
        &mut self,
        tree: &'t Tree,
        source: Tradfn<'t>,
        space: Scope,
    ) -> Outcome<Entity<'t>> {
        let procedure = self.procedure(tree, source, space);
        match procedure.operand_count() {
            0 => Function::derive(Derivation::Tradfn(procedure)).map(Entity::Function),
            _ => Ok(Entity::Operator(Operator::Tradop(procedure))),
        }
    }

    pub(super) fn procedure(
        &self,
        tree: &'t Tree,
        source: Tradfn<'t>,
        space: Scope,
    ) -> Rc<Procedure<'t>> {
        Rc::new(Procedure {
            tree,
            file: self.file,
            source: Rc::new(source),
            space,
            slots: Slots::default(),
            watch: Rc::default(),
            program: Rc::default(),
            signature: Rc::default(),
        })
    }

    /// Runs one control structure that is in no function.
    pub fn structure(&mut self, tree: &'t Tree, lines: Vec<Item<'t>>) -> Outcome<()> {
        let program = Program::new(
            tree,
            &Body::of_statements(lines.into_iter(), &self.reader),
            0,
        )?;
        self.is_repeating = true;
        let result = self.execute(&program);
        self.is_repeating = false;
        result
    }

    /// As [`structure`](Self::structure). The observers see the structure at `span` as a call.
    pub fn observed_structure(
        &mut self,
        tree: &'t Tree,
        lines: Vec<Item<'t>>,
        span: Span,
    ) -> Outcome<()> {
        let call = Call {
            file: self.file,
            function: span,
            left: None,
            right: None,
        };
        let run = |it: &mut Self| it.structure(tree, lines).map(|()| Entity::Nothing);
        self.observed_call(&Watch::default(), call, run).map(drop)
    }

    /// Calls a tradfn, or a function derived from a tradop.
    pub(super) fn call_tradfn(
        &mut self,
        function: &Function<'t>,
        left: Option<Value>,
        right: Option<Value>,
    ) -> Outcome<Entity<'t>> {
        let number =
            (right.as_ref()).and_then(|it| self.recurse_on_numbers(function, left.as_ref(), it));
        if let Some(number) = number {
            self.shy = false;
            return Ok(Entity::Array(number.into()));
        }
        let procedure = function.procedure().ok_or_else(broken)?;
        let space = self.resolved(&procedure.space);
        let caller = self.frame();
        let is_called_directly =
            caller.calls == self.calls && (self.calls == 0 || caller.is_tradfn);
        let shares_settings = is_called_directly && space == *self.space();
        let (is_outermost, handled) = (self.is_tolerant(), self.errors.handled.clone());
        let mut settings = None;
        let result = self.within_call(|machine| {
            machine.enter_space(&space);
            machine.frames.push(Frame {
                names: Locals::new(&procedure.slots),
                parent: space.clone(),
                space,
                left: left.clone().map(Entity::Array),
                function: Some(function.clone()),
                is_tradfn: true,
                calls: machine.calls,
                ..Frame::default()
            });
            machine.scope = Scope::Frame(machine.frames.len() - 1);
            machine.tradfn_calls += 1;
            let before = machine.settings();
            let result = machine.in_file(procedure.file, |machine| {
                let localised = machine.declare_header(procedure, left.clone(), right.clone())?;
                let call = Call {
                    file: procedure.file,
                    function: procedure.source.span.clone(),
                    left: left.as_ref(),
                    right: right.as_ref(),
                };
                let result = with_stack(|| match machine.is_watched(&procedure.watch) {
                    true => {
                        machine.observed_call(&procedure.watch, call, |it| it.run_lines(procedure))
                    }
                    false => machine.run_lines(procedure),
                });
                settings = machine.settings_left(before, localised);
                result.map_err(|failure| machine.leaving_call(failure))
            });
            machine.tradfn_calls -= 1;
            machine.frames.pop();
            result
        });
        if self.errors.handled != handled {
            self.errors.handled = None;
        }
        match settings {
            Some(settings) if shares_settings => self.restore(settings),
            Some(_) => {
                return Err(unconfirmed(
                    "a system variable that a tradfn sets for its namespace",
                ));
            }
            None => {}
        }
        result.map_err(|failure| match is_outermost {
            true => failure.within(&procedure.name()),
            false => failure,
        })
    }

    fn run_lines(&mut self, procedure: &Procedure<'t>) -> Outcome<Entity<'t>> {
        let header = &procedure.source.header;
        if self.attention.call {
            self.record_names(&[&header.arguments[..], &header.operands].concat());
        }
        self.execute(procedure.program()?)?;
        self.result_of(procedure)
    }

    /// Records what each of these local `names` holds, if it is an array.
    fn record_names(&mut self, names: &[Token]) {
        for name in names {
            if let Some(binding) = self.frame().names.get(&self.text(*name)) {
                let word = Word::new(binding.entity.clone(), name.span());
                self.as_statement(true, |machine| machine.record(&word));
            }
        }
    }

    /// Binds the header's names in the new frame. Returns the system variables that it localises.
    fn declare_header(
        &mut self,
        procedure: &Procedure<'t>,
        left: Option<Value>,
        right: Option<Value>,
    ) -> Outcome<SystemVariables> {
        let header = &procedure.source.header;
        if procedure.program.get().is_none() {
            self.context
                .budget
                .spend(procedure.source.span.len() as u64)?;
        }
        let labels = &procedure.program()?.labels;
        let names = (header.results.iter().chain(&header.arguments)).chain(&header.locals);
        (self.context.budget).spend((CALL_STEPS + names.clone().count() + labels.len()) as u64)?;
        let mut localised = SystemVariables::default();
        for &name in names {
            match name.kind {
                TokenKind::Name => self.declare(name, Entity::Nothing),
                _ => {
                    localised |= SystemVariable::named(&self.text(name))
                        .map(Into::into)
                        .unwrap_or_default()
                }
            }
        }
        self.declare_labels(procedure.program()?);
        if let Some(Derivation::Operation(_, first, second)) = self
            .frame()
            .function
            .clone()
            .as_ref()
            .and_then(Function::derivation)
        {
            for (&name, operand) in header
                .operands
                .iter()
                .zip(std::iter::once(first).chain(second))
            {
                self.declare(name, operand.clone());
            }
        }
        let (lefts, rights) = header.left_and_right();
        match left {
            Some(_) if lefts.is_empty() => {
                return Err(Failure::valence(format!(
                    "`{}` takes no left argument",
                    procedure.name()
                )));
            }
            None if !lefts.is_empty() && !header.is_left_optional => {
                return Err(Failure::valence(format!(
                    "`{}` needs a left argument",
                    procedure.name()
                )));
            }
            _ => self.declare_argument(procedure, lefts, left)?,
        }
        self.declare_argument(procedure, rights, right)?;
        Ok(localised)
    }

    fn declare_labels(&mut self, program: &Program<'t>) {
        for (label, line) in &program.labels {
            (self.frame_mut().names).insert(label.clone(), Entity::Array((*line).into()).into());
        }
    }

    fn declare_argument(
        &mut self,
        procedure: &Procedure,
        names: &[Token],
        value: Option<Value>,
    ) -> Outcome<()> {
        let Some(value) = value else {
            return Ok(());
        };
        // Unlike a strand assignment, a list of names in a header takes no scalar.
        let is_list = names
            .first()
            .is_some_and(|name| procedure.is_in_name_list(*name));
        if is_list && value.shape() != [names.len()] {
            return Err(Failure::length(format!(
                "the header of `{}` takes a vector of length {}",
                procedure.name(),
                names.len()
            )));
        }
        for (index, &name) in names.iter().enumerate() {
            let item = match is_list {
                _ if name.kind != TokenKind::Name => {
                    return Err(unconfirmed("a system name as an argument"));
                }
                true => value.item(index),
                false => value.clone(),
            };
            self.declare(name, Entity::Array(item));
        }
        Ok(())
    }

    /// The caller's new settings, if the call changed any that it did not localise.
    fn settings_left(&self, before: Settings, localised: SystemVariables) -> Option<Settings> {
        let ((mut system, mut knowledge), (old, was)) = (self.settings(), before);
        system.copy(localised, &old);
        knowledge.certain = (knowledge.certain - localised) | (was.certain & localised);
        knowledge.unknown = (knowledge.unknown - localised) | (was.unknown & localised);
        knowledge.print_width = was.print_width;
        (system != old || knowledge.unknown != was.unknown).then_some((system, knowledge))
    }

    fn result_of(&mut self, procedure: &Procedure<'t>) -> Outcome<Entity<'t>> {
        let header = &procedure.source.header;
        self.shy = header.is_shy;
        let mut items = Vec::new();
        for &name in &header.results {
            let name = self.text(name);
            match self.frame().names.get(&name).map(|binding| &binding.entity) {
                Some(Entity::Nothing) if header.results.len() == 1 => return Ok(Entity::Nothing),
                Some(Entity::Nothing) | None => return Err(unset(&name)),
                Some(entity) => items.push(entity.array()?),
            }
        }
        match items.len() {
            0 | 1 => Ok(items.pop().map_or(Entity::Nothing, Entity::Array)),
            _ => self
                .context
                .budget
                .admit(Value::vector(items))
                .map(Entity::Array),
        }
    }
}

/// The VALUE ERROR for a local name that has no value.
pub(super) fn unset(name: &str) -> Failure {
    Failure::error(ErrorKind::Value, format!("`{name}` has no value"))
}
