//! Grows a selection from a token through its expression to its item, brackets, block and the whole
//! text.

use aplan_grammar::{
    Expression, Node, Part, Role, Span, Step, Structures, TokenKind, split_numbers,
};
use aplan_semantics::{BodyExpression, NameClasses};

use crate::Analysis;
use crate::limits::{MAX_SELECTION_PARTS, MAX_SELECTION_REACH};

/// The longest run of numbers that is searched for the one at the cursor.
const LONGEST_RUN: usize = 1 << 20;

impl Analysis {
    /// Ever larger ranges around `offset`, each containing the one before.
    pub fn selection_ranges(&self, offset: usize) -> Vec<Span> {
        let mut spans = self.token_ranges(offset);
        for step in self.tree.path_at(offset).iter().rev() {
            let part = step.item.parts().find(|part| part.span().contains(&offset));
            spans.extend(part.map(Part::span));
            let item = step.item.span();
            spans.extend(self.nodes_around(step, offset));
            spans.push(item.clone());
            spans.extend(step.item.comment().map(|comment| item.start..comment.end));
            if matches!(step.group.role(), Role::File | Role::Tradfn) {
                spans.extend(self.blocks_around(step, offset));
            }
            spans.extend([contents(step), step.group.span()]);
        }
        spans.push(0..self.tree.text().len_bytes());
        spans.sort_by_key(Span::len);
        let mut nested: Vec<Span> = Vec::new();
        for span in spans {
            let last = nested.last().cloned().unwrap_or(offset..offset);
            if span != last && span.start <= last.start && last.end <= span.end {
                nested.push(span);
            }
        }
        nested
    }

    /// The nodes of the expression in the item of `step` that have `offset`, the innermost first.
    fn nodes_around(&self, step: &Step, offset: usize) -> Vec<Span> {
        let parts = match step.group.role() {
            // These are part of the expression around them.
            Role::Parenthesis | Role::Index => None,
            _ => BodyExpression::in_item(&self.tree, step, offset).map(|written| written.parts),
        };
        let Some(parts) = parts.filter(|parts| parts.len() <= MAX_SELECTION_PARTS) else {
            return Vec::new();
        };
        let names = self.names().near(&(offset..offset));
        let is_in_dfn = step.group.role() == Role::Dfn;
        let expression = Expression::bind(parts, is_in_dfn, &NameClasses::in_text(&names));
        let nodes = expression.path_at(offset).into_iter().map(Node::span);
        Vec::from_iter(nodes.rev())
    }

    fn token_ranges(&self, offset: usize) -> Vec<Span> {
        let Some(token) = self.tree.token_at(offset) else {
            return Vec::new();
        };
        let inside = match token.kind {
            TokenKind::String { .. } => Some(token.start + 1..token.end - 1),
            TokenKind::Numbers { .. } if token.span().len() <= LONGEST_RUN => {
                split_numbers(&self.tree.reader().text(token.span()))
                    .map(|(start, number)| token.start + start..token.start + start + number.len())
                    .find(|number| offset <= number.end)
            }
            _ => None,
        };
        // A cursor just before an opener selects the brackets, not the preceding token.
        let opens = |step: Step| {
            (step.item.parts()).any(|part| part.group().is_some() && part.span().start == offset)
        };
        match self.tree.path_at(offset).pop().is_some_and(opens) {
            true => Vec::new(),
            false => inside.into_iter().chain([token.span()]).collect(),
        }
    }

    fn blocks_around(&self, step: &Step, offset: usize) -> impl Iterator<Item = Span> {
        let (mut blocks, reader) = (Structures::default(), self.tree.reader());
        let reach = offset.saturating_sub(MAX_SELECTION_REACH)..offset + MAX_SELECTION_REACH;
        (step.group.items_in(reach)).for_each(|item| blocks.take(item, &reader));
        let closed = blocks
            .finish(self.tree.text())
            .into_iter()
            .filter(|extent| extent.closer.is_some());
        closed.rev().map(|extent| extent.span)
    }
}

/// From the first entry of the group to the last.
fn contents(step: &Step) -> Span {
    let last = step.group.entry_count().saturating_sub(1);
    match (step.group.entry(0), step.group.entry(last)) {
        (Some(first), Some(last)) => first.span().start..last.span().end,
        _ => step.group.inner(),
    }
}
