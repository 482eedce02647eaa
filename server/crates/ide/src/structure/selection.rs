//! Grows a selection from a token to its path, value, item, brackets, block and the whole text.

use aplan_grammar::{Part, Role, Span, Step, Structures, TokenKind, split_numbers};

use crate::Analysis;

/// How far from the cursor the ends of a block are looked for, in bytes.
const BLOCK_REACH: usize = 32 << 10;

/// The longest run of numbers that is searched for the one at the cursor.
const LONGEST_RUN: usize = 1 << 20;

impl Analysis {
    /// Ever larger ranges around `offset`, each containing the one before.
    pub fn selection_ranges(&self, offset: usize) -> Vec<Span> {
        let mut spans = self.token_ranges(offset);
        let path = self.names().mention_at(offset);
        let path = path.map(|mention| mention.path.start..mention.token.end);
        for (depth, step) in self.tree.path_at(offset).iter().rev().enumerate() {
            let part = step.item.parts().find(|part| part.span().contains(&offset));
            spans.extend(part.map(Part::span));
            let item = step.item.span();
            spans.extend((path.clone()).filter(|path| depth == 0 && item.start <= path.start));
            spans.extend(value_at(step, offset));
            spans.push(item.clone());
            spans.extend(step.item.comment().map(|comment| item.start..comment.end));
            if matches!(step.group.role(), Role::File | Role::Tradfn) {
                spans.extend(self.blocks_around(step, offset));
            }
            spans.extend([contents(step), step.group.span()]);
        }
        spans.push(0..self.tree.text().len_bytes());
        let mut nested: Vec<Span> = Vec::new();
        for span in spans {
            let last = nested.last().cloned().unwrap_or(offset..offset);
            if span != last && span.start <= last.start && last.end <= span.end {
                nested.push(span);
            }
        }
        nested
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
        let reach = offset.saturating_sub(BLOCK_REACH)..offset + BLOCK_REACH;
        (step.group.items_in(reach)).for_each(|item| blocks.take(item, &reader));
        let closed = blocks
            .finish(self.tree.text())
            .into_iter()
            .filter(|extent| extent.closer.is_some());
        closed.rev().map(|extent| extent.span)
    }
}

/// What follows the last arrow or colon before `offset`.
fn value_at(step: &Step, offset: usize) -> Option<Span> {
    let parts = step.item.parts();
    let colon_divides = matches!(step.group.role(), Role::Namespace | Role::Dfn);
    let divides =
        |part: &Part| part.is('←') || colon_divides && part.kind() == Some(TokenKind::Colon);
    let before = parts.clone().take_while(|part| part.span().end <= offset);
    let (index, _) = before
        .enumerate()
        .filter(|(_, part)| divides(part))
        .last()?;
    Some(parts.after(index + 1).span())
}

/// From the first entry of the group to the last.
fn contents(step: &Step) -> Span {
    let last = step.group.entry_count().saturating_sub(1);
    match (step.group.entry(0), step.group.entry(last)) {
        (Some(first), Some(last)) => first.span().start..last.span().end,
        _ => step.group.inner(),
    }
}
