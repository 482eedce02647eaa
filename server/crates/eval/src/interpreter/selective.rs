//! Indexed and selective assignment: the expression on the left picks the places to change.

use aplan_array::{Value, with_stack};
use aplan_grammar::{ContentFlags, Part, Role, TokenKind};

use super::binding::indices;
use super::store::{How, derived};
use super::word::Cursor;
use super::{Entity, Machine, Provenance, Word, listed};
use crate::Outcome;
use crate::primitives::functions::unconfirmed;
use crate::primitives::operators::Selection;
use aplan_semantics::{is_index, path_start};

/// The variable that a selection is from.
struct Variable<'t> {
    parts: Vec<Part<'t>>,
    value: Value,
}

impl<'t> Machine<'t> {
    pub(super) fn store_selection(
        &mut self,
        target: &[Part<'t>],
        word: &Word<'t>,
        how: &How<'t>,
    ) -> Outcome<()> {
        let (variable, selection) = self.selection(target)?;
        let modifier = match how {
            How::Modify(function, _) => Some(function),
            _ => None,
        };
        let new = self.replace(&variable.value, &selection, &word.array()?, modifier);
        let new = self.noting_system_reads(new).map_err(|failure| match how {
            How::Modify(_, span) => self.at_call(failure, span),
            _ => failure,
        })?;
        let word = Word {
            assumed: self.assumed,
            ..derived(Entity::Array(new), word)
        };
        self.store(&variable.parts, &word, &How::Replace)
    }

    fn selection(&mut self, parts: &[Part<'t>]) -> Outcome<(Variable<'t>, Selection)> {
        let refuse = || unconfirmed("assigning to this selection");
        let last = parts
            .iter()
            .rposition(|part| !is_index(*part))
            .ok_or_else(refuse)?;
        let (functions, source) = parts[..=last].split_at(path_start(&parts[..=last]));
        let (variable, mut selection) = match source {
            [Part::Group(group)] if group.role() == Role::Parenthesis => {
                let inner = listed(group.entry(0).ok_or_else(refuse)?.parts());
                with_stack(|| self.selection(&inner))?
            }
            // The source is evaluated twice, so it must have no assignment.
            [.., name]
                if name.kind() == Some(TokenKind::Name)
                    && !source
                        .iter()
                        .any(|part| part.holds().any(ContentFlags::ASSIGNMENT)) =>
            {
                let word = Some(self.expression(source)?)
                    .filter(|word| word.provenance != Provenance::Distributed);
                let value = word.ok_or_else(refuse)?.array()?;
                (
                    Variable {
                        parts: source.to_vec(),
                        value: value.clone(),
                    },
                    Selection::whole(value),
                )
            }
            _ => return Err(refuse()),
        };
        for part in &parts[last + 1..] {
            let brackets = self.word(*part)?;
            selection = self
                .select_indices(&selection, indices(&brackets.entity)?)
                .map_err(|failure| failure.at(part.span()))?;
        }
        let mut cursor = Cursor::new(functions);
        while !cursor.is_done() {
            let phrase = self
                .next_phrase(&mut cursor)?
                .filter(|phrase| !phrase.entity.is_array())
                .ok_or_else(refuse)?;
            let mut left = self.next_phrase(&mut cursor)?;
            cursor
                .phrases
                .extend(left.take_if(|left| left.entity.is_code()));
            let left = left.map(|left| left.array()).transpose()?;
            let selected = self.select(phrase.entity.function()?, left.as_ref(), &selection);
            selection = selected.map_err(|failure| failure.at(phrase.span.clone()))?;
        }
        Ok((variable, selection))
    }
}
