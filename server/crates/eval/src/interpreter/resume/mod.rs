//! Goes on through an observed call after it has met an unknown value, so that the lines which do
//! not depend on that value get theirs.
//!
//! The call still fails with its first unknown value. The rest of it runs only for the observers,
//! and as the statements of a trace do: a failure becomes an unknown entity, and unknown code makes
//! the machine forget what it could change.

mod locals;
mod snapshot;

use aplan_grammar::Part;
use aplan_semantics::Effects;

use super::code::{Code, Ran};
use super::dfn::Statement;
use super::{Machine, Provenance, Scope, truth};
use crate::{Cause, Failure, Outcome};
use locals::ModifiedNames;
pub(crate) use locals::assigns_once;
pub(super) use snapshot::Snapshot;

/// What copying one frame costs, and reading the effects of one part.
const FRAME_STEPS: usize = 8;
const PART_STEPS: usize = 4;

pub(crate) struct Resumed<'t> {
    /// The first unknown value, until the code that met it has run again. That second run gives the
    /// assigned names their classes. It is not observed, and each call in it gives this failure.
    pub repeated: Option<Failure>,
    /// Whether the running statement can itself change any name, as `⍎` can.
    pub exposes_locals: bool,
    /// How many failures have become unknown entities.
    pub failures: u64,
    modified: ModifiedNames<'t>,
}

impl<'t> Machine<'t> {
    /// Whether the running code is that of a resumed call, and not of a call that it makes.
    pub(crate) fn is_resumed(&self) -> bool {
        self.resumed.is_some() && self.is_tolerant()
    }

    /// Lets `work` run the rest of the current call, starting with the code that gave `failure`.
    /// Returns the failure that ends the call.
    pub(super) fn resume(
        &mut self,
        failure: Failure,
        work: impl FnOnce(&mut Self) -> Outcome<()>,
    ) -> Failure {
        // The members of an instance or a namespace cannot be forgotten, as the names in frames can.
        let can_forget = !matches!(self.space(), Scope::Space(_));
        let steps = (FRAME_STEPS * self.frames.len()) as u64;
        if !self.attention.call
            || failure.cause != Cause::Unknown
            || !can_forget
            || self.context.budget.spend(steps).is_err()
        {
            return failure;
        }
        self.observe_interruption();
        let result = self.as_resumed(Some(failure.clone()), work);
        result.err().unwrap_or(failure)
    }

    /// Runs `work` as a resumed call, and puts the frames back. It fails only on cancellation.
    pub(super) fn as_resumed(
        &mut self,
        repeated: Option<Failure>,
        work: impl FnOnce(&mut Self) -> Outcome<()>,
    ) -> Outcome<()> {
        let resumed = Resumed {
            repeated,
            exposes_locals: false,
            failures: 0,
            modified: ModifiedNames::in_frames(&self.frames),
        };
        // A loop may never end, so the callers keep half of the steps.
        let kept = self.context.budget.steps_left() / 2;
        self.context.budget.replace_steps(kept);
        let draws = self.loader.as_ref().map(|loader| loader.draws.clone());
        let outer = (
            self.resumed.replace(Box::new(resumed)),
            std::mem::replace(&mut self.tolerant_depth, self.calls),
            self.frames.clone(),
        );
        let settings = self.settings();
        self.errors.handled = None;

        let result = work(self);

        let result = self.noting_system_reads(result);
        self.restore(settings);
        (self.resumed, self.tolerant_depth, self.frames) = outer;
        if let Some((loader, draws)) = self.loader.as_mut().zip(draws) {
            loader.draws = draws;
        }
        let left = self.context.budget.steps_left();
        self.context.budget.replace_steps(left + kept);
        match result {
            Err(failure) if failure.cause == Cause::Cancelled => Err(failure),
            _ => Ok(()),
        }
    }

    /// Whether the code that met the first unknown value is running for the second time.
    pub(super) fn is_repeating(&self) -> bool {
        (self.resumed.as_ref()).is_some_and(|it| it.repeated.is_some())
    }

    /// Runs `code` of a resumed call. An unknown value is a result, and an error is a failure.
    pub(super) fn run_resumed(&mut self, code: &Code<'t>) -> Outcome<Ran<'t>> {
        self.note_exposure(&code.parts)?;
        let is_repeated = self.is_repeating();
        if is_repeated {
            // The first run may have done a part of the statement, which must not count twice.
            self.skip(&code.parts);
        }
        let is_wanted = !is_repeated && self.observe_statement(&code.span());
        let ran = self.as_statement(is_wanted, |it| it.run_unplanned(code, None, false));
        self.resumed.iter_mut().for_each(|it| it.repeated = None);
        let ran = ran?;
        match ran.entity.failure() {
            Some(failure) if failure.cause != Cause::Unknown => Err(Failure::clone(failure)),
            _ => Ok(ran),
        }
    }

    fn note_exposure(&mut self, parts: &[Part<'t>]) -> Outcome<()> {
        (self.context.budget).spend((PART_STEPS * parts.len()) as u64)?;
        let changes_any_name = Effects::of(parts, &self.reader).changes_any_name;
        self.expose_locals(changes_any_name);
        Ok(())
    }

    /// Resumes a dfn, the first of whose remaining `statements` has given `failure`.
    #[cold]
    pub(super) fn resume_dfn(&mut self, statements: &[Statement<'t>], failure: Failure) -> Failure {
        self.resume(failure, |machine| machine.rest_of_dfn(statements))
    }

    fn rest_of_dfn(&mut self, statements: &[Statement<'t>]) -> Outcome<()> {
        for statement in statements {
            match statement {
                Statement::Guard(condition, result) => match self.holds(condition, truth) {
                    Ok(false) => {}
                    Ok(true) => return self.result(result, false).map(drop),
                    Err(failure) if failure.cause == Cause::Unknown => {
                        let before = self.snapshot()?;
                        match self.result(result, false) {
                            Err(failure) if failure.ends_evaluation() => return Err(failure),
                            _ => self.return_to(before),
                        }
                    }
                    Err(failure) => return Err(failure),
                },
                Statement::Expression(code) => {
                    if self.run(code, false)?.provenance != Provenance::Assigned {
                        break;
                    }
                }
                Statement::DefaultLeft(default) if self.frame().left.is_none() => {
                    self.frame_mut().left = Some(self.run(default, false)?.entity);
                }
                Statement::DefaultLeft(_) => {}
                Statement::ErrorGuard(numbers, _) => drop(self.run(numbers, false)?),
            }
        }
        Ok(())
    }
}
