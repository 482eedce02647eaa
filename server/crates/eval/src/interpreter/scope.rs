//! Names and where they are looked up.

use std::borrow::Cow;
use std::rc::Rc;

use aplan_array::Namespace;
use aplan_grammar::{Span, Token};
use aplan_semantics::Effects;

use super::dynamic_scope::Searches;
use super::locals::Locals;
use super::plan::Name;
use super::tradfn::unset;
use super::{Assumed, Entity, Function, Machine, Provenance, Word};
use crate::flow::Applied;
use crate::primitives::functions::unconfirmed;
use crate::{Failure, HOME, Outcome, SpaceId, SystemVariables};

/// A search by dynamic scope costs one step for this many frames.
const FRAMES_PER_STEP: usize = 2;

#[derive(Clone, PartialEq)]
pub(crate) enum Scope {
    /// No name is known here.
    Nowhere,
    Frame(usize),
    Space(Namespace),
    /// A folder or a script, whose names the loader has.
    Project(SpaceId),
}

impl Scope {
    /// The namespace of the text that is being evaluated.
    pub const ROOT: Self = Self::Frame(0);
}

impl Default for Scope {
    fn default() -> Self {
        Self::ROOT
    }
}

/// The names of the file, of one call, or of a body that is being traced.
#[derive(Clone, Default)]
pub(crate) struct Frame<'t> {
    pub names: Locals<'t>,
    /// The scope in which the frame's function was defined.
    pub parent: Scope,
    /// The namespace that it runs in.
    pub space: Scope,
    /// The depth of calls, including this one. It is 0 for a body that is being traced.
    pub calls: usize,
    pub left: Option<Entity<'t>>,
    /// `⍵`, which only a dfn's frame has.
    pub right: Option<Entity<'t>>,
    /// `∇`
    pub function: Option<Function<'t>>,
    /// While tracing: the names in order of assignment, and how many of them
    /// [`Machine::forget_exposed`] has already dealt with.
    pub journal: Vec<Cow<'t, str>>,
    pub forgotten: usize,
    /// The effects of the whole dfn, if this is the frame of a traced dfn.
    pub effects: Option<Rc<Effects<'t>>>,
    /// The system variables that several statements assign, so that any call may change them.
    pub varying_settings: SystemVariables,
    pub is_tradfn: bool,
    pub searches: Searches,
}

/// What a name holds, with its assumptions and the span of the expression that was assigned to it.
#[derive(Clone)]
pub(crate) struct Binding<'t> {
    pub entity: Entity<'t>,
    pub assumed: Assumed,
    pub origin: Option<Span>,
    /// The count of assignments to members when this binding was made.
    pub age: u64,
}

impl<'t> From<Entity<'t>> for Binding<'t> {
    fn from(entity: Entity<'t>) -> Self {
        Self {
            entity,
            assumed: Assumed::default(),
            origin: None,
            age: 0,
        }
    }
}

impl Binding<'_> {
    /// The binding of `name` once its value is lost. A variable keeps its class, so that reading it
    /// is not mistaken for a call.
    pub fn forgotten(name: &str, is_array: bool, why: &str) -> Self {
        let reason = format!("`{name}` is not known here: {why}");
        match is_array {
            true => Entity::unknown(reason).into(),
            false => Entity::opaque(reason).into(),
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

    /// The frame that has `name`, or else the namespace in which the search from `scope` ends.
    pub(super) fn home(&self, name: &str, scope: &Scope) -> Scope {
        let (mut scope, is_dynamic) = (scope, self.tradfn_calls > 0);
        while let Scope::Frame(index @ (1..)) = *scope
            && !(is_dynamic && self.frames[index].is_tradfn)
        {
            if self.frames[index].names.get(name).is_some() {
                return Scope::Frame(index);
            }
            scope = &self.frames[index].parent;
        }
        let executing = self.search_executing_frames(name, scope);
        if !is_dynamic {
            return executing.map_or_else(|| scope.clone(), Scope::Frame);
        }
        // Dynamic scope: all code sees the locals of calling tradfns. A tradfn sees those of dfns
        // too.
        let (space, sees_dfns) = match scope {
            Scope::Frame(index) => (&self.frames[*index].space, self.frames[*index].is_tradfn),
            space => (space, false),
        };
        let found = self.search_callers(name, space, sees_dfns).max(executing);
        found.map_or_else(|| space.clone(), Scope::Frame)
    }

    /// Whether every name that is not local is one of the root frame, since no caller can have it.
    #[inline]
    pub(super) fn is_directly_under_root(&self) -> bool {
        let is_root = |scope: &Scope| matches!(scope, Scope::Frame(0));
        matches!(&self.frames[..], [_, own] if is_root(&own.parent) && is_root(&own.space))
            && matches!(self.scope, Scope::Frame(1))
    }

    #[inline]
    pub(super) fn root_slot(&self, name: &Name<'t>) -> Option<usize> {
        (self.frames[0].names).hinted_slot(&name.text, &name.outer_slot)
    }

    pub(super) fn note_search(&self, frames: usize) {
        self.frames_searched.update(|count| count + frames);
    }

    /// Takes the steps owed for searches by dynamic scope, and resets the count.
    #[inline]
    pub(super) fn search_steps(&self) -> usize {
        self.frames_searched.take() / FRAMES_PER_STEP
    }

    pub fn look_up_from(&self, name: &str, scope: &Scope) -> Option<Binding<'t>> {
        match self.home(name, scope) {
            Scope::Nowhere => None,
            Scope::Frame(index) => self.frames[index].names.get(name).cloned(),
            Scope::Space(namespace) => match self.members.objects.workspace(&namespace) {
                Some(space) => self.look_up_from(name, &self.resolved(space)),
                None => self.members.get(&namespace, name),
            },
            Scope::Project(space) => self
                .loader
                .as_ref()?
                .assigned
                .get(&(space, name.into()))
                .cloned(),
        }
    }

    pub(super) fn look_up(&self, name: &str) -> Option<Binding<'t>> {
        self.look_up_from(name, &self.scope)
    }

    /// What `name` stands for, without loading anything new from the project.
    pub(super) fn known(&self, name: Token) -> Option<Binding<'t>> {
        (self.look_up(&self.text(name))).or_else(|| self.loaded(name).cloned())
    }

    pub(super) fn name(&mut self, token: Token) -> Outcome<Word<'t>> {
        let word = self.value_of_name(token)?;
        word.entity.note_name(|| self.text(token));
        Ok(word)
    }

    fn value_of_name(&mut self, token: Token) -> Outcome<Word<'t>> {
        let name = self.text(token);
        let binding = match self.look_up(&name) {
            // A call made the name unknown. Fall back on the project's definition, if that has a
            // value.
            Some(lost)
                if lost.entity.failure().is_some()
                    && self.home(&name, &self.scope) == Scope::ROOT =>
            {
                let initial = self.global(token)?;
                // A member may have been assigned through another name for the same namespace.
                let has_changes = self.members.changes > 0 || self.members.has_skipped_change;
                let is_intact = |it: &Entity| !(has_changes && it.has_assignable_members());
                initial
                    .filter(|it| it.entity.failure().is_none() && is_intact(&it.entity))
                    .or(Some(lost))
            }
            None => match self.outside_name(token)? {
                Some(global) => return self.member_word(global, token.span()),
                None => None,
            },
            found => found,
        };
        match binding {
            Some(Binding {
                entity: Entity::Nothing,
                ..
            }) => Err(unset(&name).at(token.span())),
            Some(binding) => self.bound(binding, token.span()),
            None => {
                // The project says nothing of what a function outside it assigns.
                if self.is_resumed()
                    && self.reader.text(token.span().end..token.span().end + 1) != "."
                {
                    self.expose_locals(true);
                }
                let entity = Entity::opaque(format!("`{name}` has no known value here"));
                self.member_word(entity.into(), token.span())
            }
        }
    }

    /// As [`bound`](Self::bound), for a member of a namespace. One of unknown class may be a
    /// niladic call.
    pub(super) fn member_word(&mut self, binding: Binding<'t>, span: Span) -> Outcome<Word<'t>> {
        let may_run = matches!(binding.entity, Entity::Opaque(_));
        let mut word = self.bound(binding, span)?;
        if may_run {
            word.provenance = Provenance::MayRun;
        }
        Ok(word)
    }

    fn call_niladic(
        &mut self,
        function: &Function<'t>,
        assumed: Assumed,
        span: Span,
    ) -> Outcome<Word<'t>> {
        let mut word = self.step(span.clone(), assumed, |machine| {
            let applied = Applied {
                span: &span,
                function,
                arguments: [None, None],
            };
            let name = Word::new(Entity::Function(function.clone()), span.clone());
            let result = machine.outermost(applied, |machine| {
                machine.written_step(&span, &name, |machine| {
                    machine.call_tradfn(function, None, None)
                })
            });
            result.map_err(|failure| machine.at_call(failure, &span))
        })?;
        if word.entity.failure().is_some() {
            self.note_unknown_call(&span);
        } else if self.shy {
            word.provenance = Provenance::Shy;
        }
        Ok(word)
    }

    /// The word for the name at `span`, which has `binding`. A niladic function is called.
    pub(super) fn bound(&mut self, binding: Binding<'t>, span: Span) -> Outcome<Word<'t>> {
        if let Entity::Function(function) = &binding.entity
            && function.is_niladic()
        {
            return self.call_niladic(function, binding.assumed, span);
        }
        let mut word = Word::new(binding.entity, span);
        if matches!(&word.entity, Entity::Property(property) if property.is_simple()) {
            word.assumed = binding.assumed;
            return self.with_property_read(word);
        }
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

    /// The binding that assigning `word` to `name` creates.
    pub(super) fn binding(&self, name: &str, word: &Word<'t>) -> Binding<'t> {
        let mut entity = word.entity.clone();
        if let Entity::Unknown(failure) | Entity::Opaque(failure) = &mut entity
            && let Some(reason) = failure.as_value_of(name)
        {
            *failure = Rc::new(reason);
        }
        // An unknown value is previewed from its source, so keep its origin through other names.
        let follows = word.provenance == Provenance::Assigned || entity.failure().is_some();
        let origin = word.origin.clone().filter(|_| follows);
        Binding {
            entity,
            assumed: word.assumed,
            origin: origin
                .or_else(|| (word.provenance != Provenance::Assigned).then(|| word.span.clone()))
                .filter(|_| self.file == HOME),
            age: self.members.changes,
        }
    }

    pub(super) fn bind_in(
        &mut self,
        scope: &Scope,
        name: Cow<'t, str>,
        mut binding: Binding<'t>,
    ) -> Outcome<()> {
        binding.assumed |= self.assumed_by_side_effect();
        if matches!(scope, Scope::Frame(0) | Scope::Project(_)) && binding.entity.is_array() {
            self.refuse_trigger(&name)?;
        }
        let outlives = |frame: usize| binding.entity.frame().is_some_and(|seen| seen > frame);
        let index = match (scope, &mut self.loader) {
            (Scope::Space(namespace), _) => return self.set_member(namespace, &name, binding),
            (Scope::Frame(index), _) if !outlives(*index) => *index,
            (Scope::Project(space), Some(loader)) if binding.entity.frame().is_none() => {
                self.changes += 1;
                loader.assigned.insert((*space, name.into()), binding);
                return Ok(());
            }
            (Scope::Frame(_) | Scope::Project(_), _) => {
                return Err(unconfirmed(
                    "a dfn that outlives the one that it is written in",
                ));
            }
            (Scope::Nowhere, _) => {
                return Err(Failure::unknown(format!(
                    "`{name}` has no known value here"
                )));
            }
        };
        if index + 1 < self.frames.len() {
            self.changes += 1;
        }

        let frame = &mut self.frames[index];
        if self.recorder.is_some() && frame.calls == 0 {
            frame.journal.push(name.clone());
        }
        frame.names.insert(name, binding);
        Ok(())
    }

    /// Binds `name` to `entity` in the current frame.
    pub fn declare(&mut self, name: Token, entity: Entity<'t>) {
        let name = self.text(name);
        self.frame_mut().names.insert(name, entity.into());
    }

    /// Where a plain assignment puts `name`: a dfn makes it local, and a tradfn or `⍎` assigns the
    /// visible one.
    pub(super) fn scope_for(&self, name: &str) -> Scope {
        let is_in_tradfn =
            matches!(self.scope, Scope::Frame(index) if self.frames[index].is_tradfn);
        // What `⍎` assigns is not written in the dfn that runs it, and so is not made local there.
        let is_executed_in_dfn = self.frames_at_execute == self.frames.len()
            && matches!(self.scope, Scope::Frame(1..))
            && !is_in_tradfn;
        if !(is_executed_in_dfn || is_in_tradfn && self.tradfn_calls > 0) {
            return self.scope.clone();
        }
        self.visible_home(name)
    }

    /// Where an assignment that makes no local puts `name`.
    pub(super) fn visible_home(&self, name: &str) -> Scope {
        match self.home(name, &self.scope) {
            // A traced body records the globals that it assigns, including those assigned by its
            // callees.
            Scope::Frame(0) => Scope::Frame(
                self.frames
                    .iter()
                    .rposition(|frame| frame.calls == 0)
                    .unwrap_or(0),
            ),
            home => home,
        }
    }
}
