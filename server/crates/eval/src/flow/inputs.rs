//! All that the result of an application can depend on, apart from the project.

use std::collections::HashSet;
use std::rc::Rc;

use aplan_array::Value;
use aplan_grammar::Span;
use aplan_semantics::changes_any_name;

use super::cache::Edit;
use super::outermost::Applied;
use crate::interpreter::{
    Assumed, Binding, Derivation, Dfn, Entity, Function, Machine, Operator, Scope, Settings,
};
use crate::limits::{MAX_CACHED_INPUTS, MAX_CACHED_ITEMS};
use crate::observers::Choice;
use crate::{Assumption, HOME, SystemVariables};

#[derive(Clone, PartialEq)]
pub(super) struct Inputs {
    /// The arguments and the function's parts, and then what the names in its dfns stand for.
    list: Vec<Input>,
    settings: Settings,
    /// What the arguments assume.
    assumed: Assumptions,
    /// Each as its scope and its index.
    choices: Vec<(usize, usize)>,
    /// Whether it may run code of the project, which can read any name. Then every name is listed.
    pub reaches_project: bool,
}

type Assumptions = (SystemVariables, Vec<Assumption>);

#[derive(Clone, PartialEq)]
enum Input {
    Array(Value),
    /// A dfn of this text.
    Code(Span),
    Name(Box<str>, Assumptions),
    /// A glyph, or the kind of a derivation.
    Word(Box<str>),
}

impl Inputs {
    pub fn weight(&self) -> u64 {
        let weight = |input: &Input| match input {
            Input::Array(value) => value.weight(),
            _ => 1,
        };
        self.list.iter().map(weight).sum()
    }

    /// `None` if the edit touches one of the dfns.
    pub fn after(&self, edit: &Edit) -> Option<Self> {
        let mut inputs = self.clone();
        for input in &mut inputs.list {
            if let Input::Code(span) = input {
                *span = (!edit.touches(span)).then(|| edit.moved(span))?;
            }
        }
        for (scope, _) in &mut inputs.choices {
            *scope = edit.place(*scope);
        }
        Some(inputs)
    }
}

struct Lister<'m, 't> {
    machine: &'m Machine<'t>,
    list: Vec<Input>,
    pending: Vec<Entity<'t>>,
    /// The dfns whose names have been listed.
    seen: HashSet<usize>,
    reaches_project: bool,
    /// Whether the parts that are left come from names, and not from the application's own text.
    is_indirect: bool,
}

impl<'t> Machine<'t> {
    /// `None` if the inputs cannot be compared, as a namespace cannot.
    pub(super) fn inputs(
        &self,
        applied: &Applied<'_, 't>,
        assumed: Assumed,
        span: &Span,
    ) -> Option<Inputs> {
        let arguments = applied.arguments.into_iter().flatten().cloned();
        let mut lister = Lister {
            machine: self,
            list: Vec::new(),
            pending: Vec::from_iter(arguments.map(Entity::Array)),
            seen: HashSet::new(),
            reaches_project: false,
            is_indirect: false,
        };
        (lister.pending).push(Entity::Function(applied.function.clone()));
        lister.list_pending()?;
        if lister.reaches_project {
            lister.is_indirect = true;
            for (name, binding) in self.frames.iter().flat_map(|frame| frame.names.listed()) {
                lister.add_name(&name, binding.clone())?;
            }
            lister.list_pending()?;
        }
        let choices = self.recorder.as_ref()?.calls.as_ref()?.choices_for(span);
        Some(Inputs {
            list: lister.list,
            settings: self.settings(),
            assumed: (assumed.system, self.assumptions(assumed)),
            choices: Vec::from_iter(
                choices
                    .iter()
                    .map(|Choice { scope, index, .. }| (*scope, *index)),
            ),
            reaches_project: lister.reaches_project,
        })
    }
}

impl<'t> Lister<'_, 't> {
    fn list_pending(&mut self) -> Option<()> {
        while let Some(entity) = self.pending.pop() {
            (self.list.len() < MAX_CACHED_INPUTS).then_some(())?;
            match &entity {
                _ if entity.holds_namespaces() => return None,
                Entity::Array(value) if value.weight() > MAX_CACHED_ITEMS => return None,
                Entity::Array(value) => self.list.push(Input::Array(value.clone())),
                Entity::Function(Function::Primitive(glyph)) => {
                    self.reaches_project |= *glyph == '⍎';
                    self.add_word(&glyph.to_string(), []);
                }
                Entity::Function(Function::Derived(derived)) => {
                    self.add_derivation(&derived.derivation)?
                }
                Entity::Operator(operator) => self.add_operator(operator)?,
                Entity::Unknown(failure) | Entity::Opaque(failure) => {
                    // The project is asked for a name whose value has been lost.
                    self.reaches_project = true;
                    self.add_word(&failure.message, []);
                }
                Entity::Nothing => self.add_word("nothing", []),
                Entity::Index(_) | Entity::Property(_) => return None,
            }
        }
        Some(())
    }

    fn add_word(&mut self, word: &str, parts: impl IntoIterator<Item = Entity<'t>>) {
        self.list.push(Input::Word(word.into()));
        self.pending.extend(parts);
    }

    fn add_name(&mut self, name: &str, binding: Binding<'t>) -> Option<()> {
        let assumed = (
            binding.assumed.system,
            self.machine.assumptions(binding.assumed),
        );
        self.list.push(Input::Name(name.into(), assumed));
        self.pending.push(binding.entity);
        (self.list.len() < MAX_CACHED_INPUTS).then_some(())
    }

    fn add_derivation(&mut self, derivation: &Derivation<'t>) -> Option<()> {
        let function = |function: &Function<'t>| Entity::Function(function.clone());
        match derivation {
            Derivation::System(name) => {
                self.reaches_project |= changes_any_name(name);
                self.add_word(name, []);
            }
            Derivation::Dfn(dfn) => self.add_dfn(dfn)?,
            Derivation::Tradfn(procedure) if !procedure.is_method() => {
                self.add_code_of_project()?
            }
            Derivation::Inside(Scope::Project(_), inner) => {
                self.add_code_of_project()?;
                self.pending.push(function(inner));
            }
            Derivation::Axis(inner, axis) => {
                self.add_word("axis", [function(inner), Entity::Array(axis.clone())])
            }
            Derivation::Operation(operator, left, right) => {
                let parts = [Entity::Operator(operator.clone()), left.clone()];
                self.add_word("operation", parts.into_iter().chain(right.clone()));
            }
            Derivation::Atop(outer, inner) => self.add_word("atop", [outer, inner].map(function)),
            Derivation::Fork(left, middle, right) => {
                self.add_word("fork", [left.clone(), function(middle), function(right)])
            }
            _ => return None,
        }
        Some(())
    }

    fn add_operator(&mut self, operator: &Operator<'t>) -> Option<()> {
        match operator {
            Operator::Primitive(glyph) => self.add_word(&glyph.to_string(), []),
            Operator::Outer => self.add_word("∘.", []),
            Operator::System(name) => self.add_word(name, []),
            Operator::Dop { dfn, .. } => self.add_dfn(dfn)?,
            Operator::Tradop(procedure) if procedure.is_method() => return None,
            Operator::Tradop(_) => self.add_code_of_project()?,
            Operator::Bound(bound) => self.add_word(
                "bound",
                [Entity::Operator(bound.0.clone()), bound.1.clone()],
            ),
        }
        Some(())
    }

    /// Only the application's own text tells which function of the project this is.
    fn add_code_of_project(&mut self) -> Option<()> {
        self.reaches_project = true;
        (!self.is_indirect).then(|| self.add_word("project", []))
    }

    fn add_dfn(&mut self, Dfn { body, scope }: &Dfn<'t>) -> Option<()> {
        let machine = self.machine;
        let scope = machine.resolved(scope);
        if body.file != HOME || !matches!(scope, Scope::Frame(_)) {
            return matches!(scope, Scope::Frame(_) | Scope::Project(_))
                .then(|| self.add_code_of_project())?;
        }
        self.list.push(Input::Code(body.span()));
        if !self.seen.insert(Rc::as_ptr(body).addr()) {
            return Some(());
        }
        let effects = body.effects();
        self.reaches_project |= effects.changes_any_name;
        let mut names = Vec::from_iter(effects.mentioned.iter().chain(effects.assigned.keys()));
        names.sort();
        names.dedup();
        for name in names {
            match machine.look_up_from(name, &scope) {
                Some(binding) => self.add_name(name, binding)?,
                None => self.reaches_project |= !effects.defined.contains(name),
            }
        }
        Some(())
    }
}
