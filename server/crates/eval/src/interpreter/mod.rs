//! The interpreter, which evaluates parts of the tree to entities.
//!
//! A [`Machine`] has two modes. When *running*, it stops at the first failure. When *tracing* for
//! the editor, it turns a failure outside any call into an unknown entity, and goes on.

mod assignment;
mod assumed;
mod bound;
mod call;
mod class;
mod code;
mod commands;
mod cycles;
mod dfn;
mod dfn_text;
mod dry_run;
mod dynamic_scope;
mod entity;
mod execute;
mod expression;
mod function_tree;
mod literal;
mod loader;
mod locals;
mod member;
mod member_path;
mod names;
mod namespace;
mod numbers;
mod objects;
mod observe;
mod phrase;
mod plan;
mod resume;
mod scope;
mod script;
mod selective;
mod signal;
mod space;
mod store;
mod store_number;
mod system;
mod target;
mod tradfn;
mod update;
mod word;

use std::cell::Cell;
use std::ops::ControlFlow;
use std::rc::Rc;

use aplan_grammar::{Boxing, Part, Parts, Reader, Span};
use foldhash::HashMap;
use smallvec::SmallVec;

pub(crate) use assumed::Assumed;
pub(crate) use commands::is_display_command;
pub(crate) use dfn::{Body, truth};
pub use dfn_text::dfn_tree;
pub(crate) use entity::{Derivation, Dfn, Entity, Function, Operator, Provenance, Word};
pub(crate) use loader::Loader;
pub(crate) use namespace::unknown_member;
pub(crate) use observe::Attention;
pub(crate) use resume::assigns_once;
pub(crate) use scope::{Binding, Frame, Scope};
pub(crate) use signal::event_message;
pub(crate) use space::Settings;
pub(crate) use system::Knowledge;

use crate::context::Context;
use crate::flow::Recorder;
use crate::{Budget, Cause, ErrorKind, Failure, FileId, HOME, Outcome, Output, System};

pub(crate) struct Machine<'t> {
    /// The text whose code is running.
    pub reader: Reader<'t>,
    pub file: FileId,
    pub context: Context,
    pub knowledge: Knowledge,
    /// The assumptions that the current [`step`](Self::step) has made so far.
    pub assumed: Assumed,
    pub spaces: space::Spaces,
    pub frames: Vec<Frame<'t>>,
    pub scope: Scope,
    pub members: namespace::Members<'t>,
    /// How many calls are under way.
    calls: usize,
    /// The number of calls at which a trace takes a failure for an unknown entity.
    pub tolerant_depth: usize,
    /// Present while a call goes on past an unknown value.
    pub resumed: Option<Box<resume::Resumed<'t>>>,
    tradfn_calls: usize,
    /// How many frames there were when the latest running `⍎` began, or else 0.
    frames_at_execute: usize,
    /// How many frames name lookups have searched since the budget was last charged for them.
    frames_searched: Cell<usize>,
    /// Whether a control structure outside any call is running.
    is_repeating: bool,
    /// Whether a plan is being recorded for each word.
    is_planning: bool,
    errors: signal::Errors,
    /// Whether the last function to return gave a shy result.
    pub shy: bool,
    /// The start of the statement in no function that a whole run has reached.
    statement_start: usize,
    /// What `]box` has set.
    boxing: Boxing,
    /// Counts side effects. A call that leaves it unchanged did nothing but compute its result.
    pub changes: u64,
    /// The pending tail call of the current dfn.
    tail_call: Option<dfn::Call<'t>>,
    /// The bodies of dfns, by file and offset.
    dfns: HashMap<(FileId, usize), Rc<Body<'t>>>,
    /// Present if the text has a project around it.
    pub loader: Option<Box<Loader<'t>>>,
    pub sink: Option<&'t mut dyn FnMut(Output) -> ControlFlow<()>>,
    /// Present while tracing.
    pub recorder: Option<Box<Recorder<'t>>>,
    pub attention: Attention,
    /// How many applications outside any call have had their calls observed.
    pub outermost_applications: u64,
}

impl<'t> Machine<'t> {
    pub fn new(reader: Reader<'t>, system: System, budget: Budget) -> Self {
        Self {
            reader,
            context: Context::new(system, budget),
            knowledge: Knowledge::default(),
            file: HOME,
            assumed: Assumed::default(),
            spaces: space::Spaces::default(),
            frames: vec![Frame::default()],
            scope: Scope::ROOT,
            members: namespace::Members::default(),
            calls: 0,
            tolerant_depth: 0,
            resumed: None,
            tradfn_calls: 0,
            frames_at_execute: 0,
            frames_searched: Cell::new(0),
            is_repeating: false,
            is_planning: false,
            errors: signal::Errors::default(),
            shy: false,
            statement_start: 0,
            boxing: Boxing::default(),
            changes: 0,
            tail_call: None,
            dfns: HashMap::default(),
            loader: None,
            sink: None,
            recorder: None,
            attention: Attention::default(),
            outermost_applications: 0,
        }
    }

    /// Whether a failure here becomes an unknown entity.
    pub fn is_tolerant(&self) -> bool {
        self.calls == self.tolerant_depth && self.recorder.is_some()
    }

    /// Runs `work` for the code at `span`, whose operands depend on `assumed`, and records the
    /// result.
    pub fn step(
        &mut self,
        span: Span,
        assumed: Assumed,
        work: impl FnOnce(&mut Self) -> Outcome<Entity<'t>>,
    ) -> Outcome<Word<'t>> {
        self.note_system_reads()?;
        let outer = std::mem::replace(&mut self.assumed, assumed);
        let result = work(self);
        let result = self.noting_system_reads(result);
        let assumed = self.assumed;
        self.assumed |= outer;
        let entity = match result {
            Ok(entity) => entity,
            Err(failure) => Entity::Unknown(self.tolerate_at(failure, &span)?),
        };
        let word = Word {
            assumed,
            ..Word::new(entity, span)
        };
        self.record(&word);
        Ok(word)
    }

    /// As [`tolerate`](Self::tolerate), for a failure of the expression at `span`.
    #[cold]
    fn tolerate_at(&mut self, failure: Failure, span: &Span) -> Outcome<Rc<Failure>> {
        let tolerated = self.tolerate(failure.at(span.clone()));
        tolerated.inspect_err(|failure| self.record_failure(span.clone(), failure))
    }

    /// Accepts `failure` as an unknown result while tracing. Otherwise returns it as the error.
    fn tolerate(&mut self, mut failure: Failure) -> Outcome<Rc<Failure>> {
        if !self.is_tolerant() || failure.cause == Cause::Cancelled {
            return Err(failure);
        }
        self.resumed.iter_mut().for_each(|it| it.failures += 1);
        match failure.cause {
            Cause::Exhausted if self.resumed.is_some() => return Err(failure),
            Cause::Exhausted => self.allot_steps(),
            // Some names' classes are guessed, so a syntax or valence error proves nothing.
            Cause::Error(ErrorKind::Syntax | ErrorKind::Valence) => failure.cause = Cause::Unknown,
            _ => {}
        }
        Ok(Rc::new(failure))
    }

    /// Runs `work` as a call: failures in it propagate, it is not observed, and the scope and system
    /// variables are restored afterwards.
    #[inline]
    fn within_call<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        self.note_system_reads()?;
        self.context.budget.enter_call()?;
        let outer = (self.context.system, self.knowledge, self.scope.clone());
        let spaces_left = self.spaces.left.len();
        self.calls += 1;
        let attention = self.attention;
        (self.attention.call, self.attention.statement) = (false, false);
        let result = work(self);
        self.attention = attention;
        let result = self.noting_system_reads(result);
        if result.is_err() {
            self.tail_call = None;
        }
        self.calls -= 1;
        (self.context.system, self.knowledge, self.scope) = outer;
        self.spaces.left.truncate(spaces_left);
        self.context.budget.leave_call();
        // The call may have been conditional, so drop what it assigned in other namespaces.
        if self.is_tolerant()
            && let Some(loader) = &mut self.loader
        {
            loader.assigned.clear();
        }
        result
    }
}

pub(crate) fn listed(parts: Parts<'_>) -> SmallVec<[Part<'_>; 6]> {
    parts.collect()
}

/// The span of `parts`, which are not empty.
pub(crate) fn span_of(parts: &[Part]) -> Span {
    let start = parts.first().map_or(0, |part| part.span().start);
    start..parts.last().map_or(0, |part| part.span().end)
}
