//! Which call of a function is shown, and which functions show one.

use std::sync::Arc;

use aplan_eval::{Choice, Recording};
use aplan_grammar::{Span, span_contains};

use super::memory::Chosen;
use super::{Origin, Run, ShownCall, turn_of};
use crate::Analysis;
use crate::project::settings::CallHints;

/// A function or a loop, with the call or the turn that it shows.
struct Scope<'c> {
    call: &'c ShownCall,
    start: usize,
    span: Span,
    is_loop: bool,
    position: usize,
    /// The origins that run it, each with how often.
    alternatives: Vec<(Arc<Origin>, usize)>,
}

impl Analysis {
    /// Moves `by` calls or turns in the innermost function or loop at `offset` that has several, and
    /// wraps around at the ends. Returns the new one, as in `call 2 of 6`.
    pub fn select_call(&self, offset: usize, by: isize) -> Option<String> {
        // The cursor may be anywhere on the first or the last line, such as on the function's name.
        let text = self.tree.text();
        let line = text.byte_to_line(offset.min(text.len_bytes()));
        let line =
            text.line_to_byte(line)..text.line_to_byte(line + 1).saturating_sub(1).max(offset);
        let calls = self.trace_with_calls(line.clone(), |_| true).1;
        let scopes = Vec::from_iter(calls.iter().flat_map(scopes).filter(|it| it.count() > 1));
        let around = scopes
            .iter()
            .filter(|it| span_contains(&it.span, &(offset..offset)));
        let on_line = scopes
            .iter()
            .filter(|it| line.contains(&it.start) && it.span.end > line.end);
        let scope = (around.chain(on_line).max_by_key(|it| it.start)).or_else(|| {
            scopes
                .iter()
                .find(|it| aplan_grammar::spans_touch(&it.span, &line))
        })?;
        self.choose(
            scope,
            (scope.position as isize + by).rem_euclid(scope.count() as isize) as usize,
        );

        let calls = self.trace_with_calls(line, |_| true).1;
        let mut scopes = calls.iter().flat_map(self::scopes);
        scopes
            .find(|it| (it.start, it.is_loop) == (scope.start, scope.is_loop))?
            .label()
    }

    fn choose(&self, scope: &Scope, mut index: usize) -> Option<()> {
        let (origin, _) = scope.alternatives.iter().find(|(_, count)| {
            let is_it = index < *count;
            index -= if is_it { 0 } else { *count };
            is_it
        })?;
        let chosen = Chosen {
            file: origin.run.file(),
            is_by_user: true,
            choice: Choice {
                application: origin.recording.application.start,
                scope: scope.start,
                index,
            },
        };
        let version = self.call_version();
        let mut state = version.state();
        // The functions and loops inside it start again at their first call.
        (state.choices).retain(|it| !(scope.start..scope.span.end).contains(&it.choice.scope));
        state.choices.push(chosen);
        state.runs.clear();
        Some(())
    }

    /// The index of the origin that the user has chosen for the function at `start`, or else 0.
    pub(super) fn chosen_origin(&self, start: usize, origins: &[(Arc<Origin>, usize)]) -> usize {
        let version = self.call_version();
        let choices = &version.state().choices;
        let is_chosen = |(origin, _): &(Arc<Origin>, usize)| {
            let own = (origin.run.file(), origin.recording.application.start, start);
            (choices.iter())
                .any(|it| (it.file.clone(), it.choice.application, it.choice.scope) == own)
        };
        origins.iter().position(is_chosen).unwrap_or(0)
    }

    /// Brings the choices in line with what `run` has recorded. Returns whether it must run again.
    pub(super) fn revise_choices(&self, run: &Run, recordings: &[Arc<Recording>]) -> bool {
        let may_choose =
            !recordings.is_empty() && !self.tree.kind().is_data() && !self.is_cancelled();
        may_choose
            && (self.forget_missing_choices(run, recordings)
                || self.choose_failing(run, recordings))
    }

    /// Chooses the calls and the turns in which the first error arose, unless the user has chosen others.
    fn choose_failing(&self, run: &Run, recordings: &[Arc<Recording>]) -> bool {
        let Some(recording) = recordings.iter().find(|it| !it.failing.is_empty()) else {
            return false;
        };
        let version = self.call_version();
        let choices = &mut version.state().choices;
        let mut must_run = false;
        for &choice in &recording.failing {
            let is_rival = |it: &Chosen| it.choice.scope == choice.scope;
            let is_settled = |it: &Chosen| it.is_by_user || it.choice == choice;
            if !choices.iter().any(|it| is_rival(it) && is_settled(it)) {
                must_run |=
                    choices.extract_if(.., |it| is_rival(it)).count() > 0 || choice.index > 0;
                choices.push(Chosen {
                    file: run.file(),
                    choice,
                    is_by_user: false,
                });
            }
        }
        must_run
    }

    /// Forgets the choices of calls that `run` no longer makes. Returns whether there were any.
    fn forget_missing_choices(&self, run: &Run, recordings: &[Arc<Recording>]) -> bool {
        let is_missing = |Chosen { file, choice, .. }: &Chosen| {
            let own = (recordings.iter()).filter(|it| it.application.start == choice.application);
            let mut calls = own.clone().flat_map(|it| &it.calls);
            let is_made = calls.any(|call| {
                let mut loops = call.loops.iter().filter(|it| it.index < it.count.max(1));
                call.function.start == choice.scope || loops.any(|it| it.start == choice.scope)
            });
            *file == run.file() && own.count() > 0 && !is_made
        };
        let version = self.call_version();
        let mut state = version.state();
        state.choices.extract_if(.., |it| is_missing(it)).count() > 0
    }

    /// Notes where the cursor is. Returns whether other functions now get hints and previews.
    pub fn move_cursor(&self, offset: usize) -> bool {
        if self.settings.hints.calls != CallHints::Cursor || self.tree.kind().is_data() {
            return false;
        }
        let before = self.call_version().state().cursor.replace(offset);
        before.is_none_or(|before| self.unit_around(before) != self.unit_around(offset))
    }

    /// Whether the function at `span` gets the hints and previews of a call, and not only hovers.
    pub(crate) fn is_hinted(&self, span: &Span) -> bool {
        let is_at = |cursor| {
            self.unit_around(cursor)
                .is_some_and(|it| span_contains(span, &it))
        };
        match self.settings.hints.calls {
            CallHints::All => true,
            CallHints::Cursor => {
                let cursor = self.call_version().state().cursor;
                cursor.is_none_or(is_at)
            }
            CallHints::Off => false,
        }
    }

    /// The function or statement that has `offset`, or that the sample there is about.
    fn unit_around(&self, offset: usize) -> Option<Span> {
        if let Some(sample) = aplan_grammar::Sample::at(&self.tree, offset) {
            return Some(self.subject_of(&sample));
        }
        let (file, line) = (&self.snapshot().file, |offset| {
            self.tree.text().byte_to_line(offset)
        });
        let offset = offset.min(self.tree.text().len_bytes());
        let mut units = file.units().map(|(span, _)| span);
        units.find(|span| (line(span.start)..=line(span.end)).contains(&line(offset)))
    }
}

impl Scope<'_> {
    fn count(&self) -> usize {
        self.alternatives.iter().map(|(_, count)| count).sum()
    }

    fn label(&self) -> Option<String> {
        let mut loops = self.call.call().loops.iter();
        match self.is_loop {
            true => turn_of(loops.find(|it| it.start == self.start)?),
            false => self.call.ordinal(),
        }
    }
}

fn scopes(shown: &ShownCall) -> impl Iterator<Item = Scope<'_>> {
    let call = shown.call();
    let function = Scope {
        call: shown,
        start: call.function.start,
        span: call.function.clone(),
        is_loop: false,
        position: shown.position,
        alternatives: shown.alternatives.clone(),
    };
    let loops = call.loops.iter().map(|it| Scope {
        call: shown,
        start: it.start,
        span: it.start..it.repeated.end,
        is_loop: true,
        position: it.index,
        alternatives: vec![(shown.origin.clone(), it.count)],
    });
    [function].into_iter().chain(loops)
}
