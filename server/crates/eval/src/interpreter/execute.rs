//! `⍎`, which runs a text as code under the same budget.

use aplan_array::{Value, with_stack};
use aplan_grammar::{Statement, SyntaxError, SyntaxErrorKind, Tree, split_numbers};

use super::word::broken;
use super::{Entity, Machine, Scope, listed};
use crate::number::numbers;
use crate::primitives::functions::unconfirmed;
use crate::{Failure, FileId, Outcome};

/// What parsing a text and keeping its tree costs, besides the steps for each byte.
const PARSE_STEPS: u64 = 300;
const STEPS_PER_BYTE: u64 = 4;

impl<'t> Machine<'t> {
    /// Runs the text `right`, in the namespace `left` if there is one. It may give a function, or
    /// no result.
    pub(crate) fn execute_text(
        &mut self,
        left: Option<&Value>,
        right: &Value,
    ) -> Outcome<Entity<'t>> {
        self.context.budget.spend(1 + right.len() as u64)?;
        self.shy = false;
        let code = match right.as_text() {
            Some(code) => code,
            None if right.is_empty() || right.rank() > 1 => {
                return Err(unconfirmed("`⍎` of an array of this shape"));
            }
            None => return Err(Failure::domain("`⍎` takes only text")),
        };
        match left.filter(|left| left.as_text().is_none_or(|name| !name.is_empty())) {
            None => self.execute_here(code),
            Some(space) => {
                let space = Scope::Space(self.namespace_of(space)?);
                self.inside(&space, |machine| machine.execute_here(code))
            }
        }
    }

    fn execute_here(&mut self, code: String) -> Outcome<Entity<'t>> {
        if let Some(count) = count_numbers(&code)
            && let Ok(value) = numbers(code.trim(), count, self.context.system.decimal)
        {
            return Ok(Entity::Array(value));
        }
        let (file, tree) = self.parsed(code)?;
        refuse_faulty(tree, self.is_in_dfn())?;
        // A call restores the system variables, but what the text assigns to them lasts.
        let mut settings = self.settings();
        let was_planning = std::mem::replace(&mut self.is_planning, false);
        let frames = std::mem::replace(&mut self.frames_at_execute, self.frames.len());
        let result = self.within_call(|machine| {
            let result = with_stack(|| machine.in_file(file, |it| it.executed_statements(tree)));
            settings = machine.settings();
            result
        });
        (self.is_planning, self.frames_at_execute) = (was_planning, frames);
        self.restore(settings);
        result
    }

    /// The latest frame under a running `⍎` that has `name`. A function that `⍎` calls sees the
    /// locals of those frames, even if it is a dfn and was not written in them.
    #[inline]
    pub(super) fn search_executing_frames(&self, name: &str, scope: &Scope) -> Option<usize> {
        if !(2..self.frames.len()).contains(&self.frames_at_execute) {
            return None;
        }
        let (frames, space) = (&self.frames[..self.frames_at_execute], self.space_of(scope));
        let found = frames
            .iter()
            .rposition(|it| it.space == *space && it.names.get(name).is_some());
        self.note_search(frames.len() - found.unwrap_or(0));
        found
    }

    fn parsed(&mut self, code: String) -> Outcome<(FileId, &'t Tree)> {
        let Some(loader) = &mut self.loader else {
            return Err(Failure::unknown("`⍎` runs text as code"));
        };
        loader.unforeseen += 1;
        let file = match loader.executed.get(&code) {
            Some(&file) => file,
            None if code.contains(|char: char| char.is_control() && char != '\t') => {
                return Err(unconfirmed(
                    "`⍎` of a text with a line end or a control character",
                ));
            }
            None => {
                (self.context.budget).spend(PARSE_STEPS + STEPS_PER_BYTE * code.len() as u64)?;
                let file = loader.host.parse(&code);
                loader.executed.insert(code, file);
                file
            }
        };
        Ok((file, loader.host.file(file).0))
    }

    /// Prints the result of each statement but the last, and gives that of the last.
    fn executed_statements(&mut self, tree: &'t Tree) -> Outcome<Entity<'t>> {
        let (mut result, mut is_shy) = (Entity::Nothing, false);
        for item in tree.root().entries() {
            let parts = match Statement::of(item, &self.reader) {
                Statement::Empty => continue,
                Statement::Code(parts) if item.labelled().0.is_none() => listed(parts),
                Statement::Command => return Err(Failure::unknown("commands are not run")),
                _ => return Err(broken()),
            };
            if !is_shy && !matches!(result, Entity::Nothing) {
                self.print_entity(&result, 0..0)?;
            }
            let word = self.expression(&parts)?;
            is_shy = word.is_shy();
            result = match word.entity {
                Entity::Function(_) | Entity::Operator(_) if is_shy => Entity::Nothing,
                entity @ (Entity::Nothing | Entity::Function(_)) => entity,
                _ => Entity::Array(word.array()?),
            };
        }
        self.shy = is_shy;
        Ok(result)
    }
}

/// Fails if the text has a syntax error. Only a bracket or a quote without its partner is sure to
/// be the first thing that goes wrong.
fn refuse_faulty(tree: &Tree, is_in_dfn: bool) -> Outcome<()> {
    // The text is parsed by itself, but it may use the arguments of the dfn that runs it.
    let is_argument = |error: &SyntaxError| {
        let text = tree.reader().text(error.span.clone());
        is_in_dfn
            && error.kind == SyntaxErrorKind::MisplacedGlyph
            && text.starts_with(['⍺', '⍵', '∇'])
    };
    let errors = tree.errors(usize::MAX);
    let reason = "the text that `⍎` runs has a syntax error";
    match errors
        .iter()
        .find(|error| !is_argument(error))
        .map(|error| error.kind)
    {
        None => Ok(()),
        Some(
            SyntaxErrorKind::UnclosedBracket
            | SyntaxErrorKind::UnopenedBracket
            | SyntaxErrorKind::MismatchedBracket
            | SyntaxErrorKind::UnclosedString,
        ) if !tree.text().chars().any(|char| char == '⋄') => Err(Failure::syntax(reason)),
        Some(_) => Err(Failure::unknown(reason)),
    }
}

/// How many numbers `code` has, if it has nothing else. Most texts that programs run are such.
fn count_numbers(code: &str) -> Option<usize> {
    let is_number = |word: &str| split_numbers(word).next() == Some((0, word));
    let mut words = code.split(' ').filter(|word| !word.is_empty());
    let count = words.try_fold(0, |count, word| is_number(word).then_some(count + 1));
    count.filter(|&count| count > 0)
}
