//! Names and where they are looked up.

use std::borrow::Cow;
use std::collections::HashMap;
use std::rc::Rc;

use aplan_array::Namespace;
use aplan_grammar::{Span, Token, Tradfn};

use super::{Entity, Function, Machine, Provenance, Word};
use crate::{Cause, Failure, Outcome, SystemVariables};
use aplan_semantics::Effects;

#[derive(Clone, Default, PartialEq)]
pub(crate) enum Scope {
    /// No name is known here.
    #[default]
    Nowhere,
    Frame(usize),
    Space(Namespace),
}

/// The names of the file, of one call of a dfn, or of a body that is being traced.
#[derive(Clone, Default)]
pub(crate) struct Frame<'t> {
    pub names: HashMap<Cow<'t, str>, Binding<'t>>,
    pub parent: Scope,
    pub left: Option<Entity<'t>>,
    /// Present in a dfn.
    pub right: Option<Entity<'t>>,
    /// `∇`
    pub function: Option<Function<'t>>,
    /// While tracing: the names in order of assignment, and how many of them a call has passed.
    pub journal: Vec<Cow<'t, str>>,
    pub passed: usize,
    /// What the whole of a traced dfn does.
    pub effects: Option<Rc<Effects<'t>>>,
    /// The system variables that some other function of the file assigns.
    pub unsteady: SystemVariables,
    pub is_tradfn: bool,
}

#[derive(Clone)]
pub(crate) struct Binding<'t> {
    pub entity: Entity<'t>,
    pub assumed: SystemVariables,
    pub origin: Option<Span>,
    /// How many members had been changed by then.
    pub age: u64,
}

impl<'t> From<Entity<'t>> for Binding<'t> {
    fn from(entity: Entity<'t>) -> Self {
        Self {
            entity,
            assumed: SystemVariables::default(),
            origin: None,
            age: 0,
        }
    }
}

impl<'t> Machine<'t> {
    pub fn frame(&self) -> &Frame<'t> {
        &self.frames[self.frames.len() - 1]
    }

    pub fn frame_mut(&mut self) -> &mut Frame<'t> {
        let last = self.frames.len() - 1;
        &mut self.frames[last]
    }

    pub fn text(&self, token: Token) -> Cow<'t, str> {
        self.reader.text(token.span())
    }

    /// The frame that has `name`, or else the scope in which the search from `scope` ends.
    pub(super) fn home<'s>(&'s self, name: &str, mut scope: &'s Scope) -> &'s Scope {
        while let Scope::Frame(index) = scope
            && !self.frames[*index].names.contains_key(name)
        {
            scope = &self.frames[*index].parent;
        }
        scope
    }

    pub fn look_up_from(&self, name: &str, scope: &Scope) -> Option<Binding<'t>> {
        match self.home(name, scope) {
            Scope::Nowhere => None,
            Scope::Frame(index) => self.frames[*index].names.get(name).cloned(),
            Scope::Space(namespace) => self.members.get(namespace, name),
        }
    }

    pub(super) fn look_up(&self, name: &str) -> Option<Binding<'t>> {
        self.look_up_from(name, &self.scope)
    }

    pub(super) fn name(&mut self, token: Token) -> Outcome<Word<'t>> {
        let name = self.text(token);
        if let Some(binding) = self.look_up(&name) {
            return self.bound(binding, token.span());
        }
        let entity = Entity::opaque(format!("`{name}` has no known value here"));
        Ok(Word {
            provenance: Provenance::MayRun,
            ..self.bound(entity.into(), token.span())?
        })
    }

    /// The word for a name at `span`.
    pub(super) fn bound(&mut self, binding: Binding<'t>, span: Span) -> Outcome<Word<'t>> {
        let mut word = Word::new(binding.entity, span);
        if let Entity::Unknown(failure) | Entity::Opaque(failure) = &mut word.entity {
            let here = Some(word.span.clone());
            *failure = self.tolerate(Failure {
                span: here,
                ..Failure::clone(failure)
            })?;
        }
        let may_have_changed = word.entity.holds_namespaces() || word.entity.failure().is_some();
        word.origin = binding
            .origin
            .filter(|_| !may_have_changed || binding.age == self.members.changes);
        word.assumed = binding.assumed;
        if word.entity.holds_namespaces() {
            word.assumed |= self.members.assumed;
        }
        self.assumed |= word.assumed;
        self.record(&word);
        Ok(word)
    }

    /// What assigning `word` gives `name`.
    pub(super) fn binding(&self, name: &str, word: &Word<'t>) -> Binding<'t> {
        let mut entity = word.entity.clone();
        if let Entity::Unknown(failure) | Entity::Opaque(failure) = &mut entity
            && let Cause::Error(kind) = failure.cause
        {
            let reason = format!("the value of `{name}` comes from a {}", kind.name());
            *failure = Rc::new(Failure::unknown(reason));
        }
        // What cannot be known is shown from its source, so that is followed through other names.
        let follows = word.provenance == Provenance::Assigned || entity.failure().is_some();
        let origin = word.origin.clone().filter(|_| follows);
        Binding {
            entity,
            assumed: word.assumed,
            origin: origin
                .or_else(|| (word.provenance != Provenance::Assigned).then(|| word.span.clone())),
            age: self.members.changes,
        }
    }

    pub(super) fn bind_in(
        &mut self,
        scope: &Scope,
        name: Cow<'t, str>,
        binding: Binding<'t>,
    ) -> Outcome<()> {
        let index = match scope {
            Scope::Frame(index) => *index,
            Scope::Space(namespace) => return self.set_member(namespace, &name, binding),
            Scope::Nowhere => {
                return Err(Failure::unknown(format!(
                    "`{name}` has no known value here"
                )));
            }
        };
        if index + 1 < self.frames.len() {
            self.changes += 1;
        }

        let frame = &mut self.frames[index];
        if self.recorder.is_some() {
            frame.journal.push(name.clone());
        }
        frame.names.insert(name, binding);
        Ok(())
    }

    /// Gives `name` to `entity` in the current frame.
    pub fn declare(&mut self, name: Token, entity: Entity<'t>) {
        let name = self.text(name);
        self.frame_mut().names.insert(name, entity.into());
    }

    pub fn define_tradfn(&mut self, tradfn: &Tradfn) {
        let name = self.text(tradfn.header.name);
        if self.recorder.is_some() {
            // As a name that nothing has assigned, it counts as a call wherever it appears.
            self.frame_mut().names.remove(&name);
        } else {
            let reason = format!("`{name}` is a tradfn, which aplan does not run");
            self.declare(tradfn.header.name, Entity::opaque(reason));
        }
    }
}
