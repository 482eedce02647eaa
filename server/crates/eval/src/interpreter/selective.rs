//! Indexed and selective assignment: the expression on the left picks the places to change.

use aplan_array::Value;
use aplan_grammar::{ContentFlags, Expression, Part, Shape, TokenKind};

use super::phrase::indices;
use super::store::{How, derived};
use super::{Entity, Machine, Provenance, Word};
use crate::Outcome;
use crate::primitives::functions::unconfirmed;
use crate::primitives::operators::Selection;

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

    /// The variable that `target` ends with, and the places that the indices and functions around it
    /// pick.
    fn selection(&mut self, target: &[Part<'t>]) -> Outcome<(Variable<'t>, Selection)> {
        let refuse = || unconfirmed("assigning to this selection");
        // The last name is the variable, and only the names before it may be functions.
        let variable = target
            .iter()
            .rposition(|part| part.kind() == Some(TokenKind::Name));
        (target[..variable.unwrap_or(0)].iter()).try_for_each(|part| self.preload(*part))?;
        let expression = Expression::bind(target.iter().copied(), self.is_in_dfn(), self);
        let (mut source, mut around) = (expression.root().without_parentheses(), Vec::new());
        while let shape @ (Shape::Index { indexed: inner, .. } | Shape::Call { right: inner, .. }) =
            source.shape()
        {
            around.push(shape);
            source = inner.without_parentheses();
        }
        // The variable is evaluated twice, so its path must have no assignment.
        let parts = source.parts();
        let has_assignment = parts
            .iter()
            .any(|part| part.holds().any(ContentFlags::ASSIGNMENT));
        source
            .name()
            .filter(|_| !has_assignment)
            .ok_or_else(refuse)?;
        let word =
            Some(self.expression(parts)?).filter(|word| word.provenance != Provenance::Distributed);
        let value = word.ok_or_else(refuse)?.array()?;
        let mut selection = Selection::whole(value.clone());
        for shape in around.into_iter().rev() {
            selection = match shape {
                Shape::Index { brackets, .. } => {
                    let brackets = self.word(brackets.parts()[0])?;
                    let selected = self.select_indices(&selection, indices(&brackets.entity)?);
                    selected.map_err(|failure| failure.at(brackets.span))?
                }
                Shape::Call { left, function, .. } => {
                    let function = self.expression(function.parts())?;
                    let left = left
                        .map(|left| self.expression(left.parts())?.array())
                        .transpose()?;
                    let selected =
                        self.select(function.entity.function()?, left.as_ref(), &selection);
                    selected.map_err(|failure| failure.at(function.span))?
                }
                _ => return Err(refuse()),
            };
        }
        let parts = parts.to_vec();
        Ok((Variable { parts, value }, selection))
    }
}
