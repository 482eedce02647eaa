//! Maps the cells of an array to their source, and back.

use std::cell::RefCell;

use aplan_eval::{Piece, Viewer, literal};
use aplan_grammar::{Part, Parts, Reader, Role, Span, TokenKind, split_numbers};

/// Where an array is written.
#[derive(Clone)]
pub(crate) struct ArraySource<'t> {
    pub span: Span,
    /// The expression. `None` if the array has none of its own, like an item of a computed vector.
    pub parts: Option<Parts<'t>>,
}

impl ArraySource<'_> {
    fn opaque(span: Span) -> Self {
        Self { span, parts: None }
    }
}

impl<'t> From<Parts<'t>> for ArraySource<'t> {
    fn from(parts: Parts<'t>) -> Self {
        Self {
            span: parts.span(),
            parts: Some(parts),
        }
    }
}

pub(super) struct CellFinder<'a, 't> {
    pub viewer: &'a Viewer,
    pub reader: &'a Reader<'t>,
    pub latest_run: &'a LatestRun,
}

/// The latest run of numbers that was split, and the span of each number. The cells of a window
/// come from the same run one after another.
pub(super) type LatestRun = RefCell<(Span, Vec<Span>)>;

impl<'t> CellFinder<'_, 't> {
    /// The leading indices of the cell of `parts` that is written at `offset`.
    pub fn locate(&self, parts: Parts<'t>, offset: usize) -> Option<(Vec<usize>, ArraySource<'t>)> {
        let Some(group) = literal(parts.clone()) else {
            let (index, item) = self.strand_item(parts, |_, span| offset < span.end)?;
            return touches(&item.span, offset).then(|| (vec![index], item));
        };
        let step = group.step_at(offset)?;
        let row = step.item.parts();
        if group.role() == Role::Namespace || row.is_empty() || !touches(&row.span(), offset) {
            return None;
        }
        let mut index = vec![step.index];
        if group.role() == Role::List {
            return Some((index, row.into()));
        }
        let rank = self.viewer.view(parts).shape().len();
        let row_rank = self.viewer.row(row.clone()).shape().len();
        let within = match row_rank {
            _ if rank == 0 => None,
            0 => Some((Vec::new(), row.clone().into())),
            _ => self.locate(row.clone(), offset),
        };
        let Some((within, written)) = within else {
            return Some((index, row.into()));
        };
        // A row of lower rank gains leading axes of length one.
        index.resize(rank - row_rank, 0);
        index.extend(within);
        Some((index, written))
    }

    /// The source of the item of `parts` at `index`, or else the smallest expression that yields
    /// it.
    pub fn source(&self, parts: Parts<'t>, index: &[usize]) -> ArraySource<'t> {
        let found = match (literal(parts.clone()), index) {
            (_, []) => Some(parts.clone().into()),
            (Some(group), [row, within @ ..]) if group.role() == Role::Block => {
                let row = group.entry(*row);
                row.map(|row| self.source_in_row(row.parts(), within))
            }
            (Some(group), [item]) => group.entry(*item).map(|item| item.parts().into()),
            (None, [item])
                if let Some(TokenKind::Numbers { .. }) = parts.sole().and_then(Part::kind) =>
            {
                let mut latest = self.latest_run.borrow_mut();
                if latest.0 != parts.span() {
                    let run = self.reader.text(parts.span());
                    *latest = (
                        parts.span(),
                        number_spans(&run, parts.span().start).collect(),
                    );
                }
                latest.1.get(*item).cloned().map(ArraySource::opaque)
            }
            (None, [item]) => {
                let found = self.strand_item(parts.clone(), |index, _| index == *item);
                found
                    .filter(|(index, _)| index == item)
                    .map(|(_, item)| item)
            }
            _ => None,
        };
        found.unwrap_or_else(|| ArraySource::opaque(parts.span()))
    }

    fn source_in_row(&self, row: Parts<'t>, index: &[usize]) -> ArraySource<'t> {
        // A row that is no literal has a source for each item only if it is a strand, of rank 1.
        let rank = literal(row.clone()).map_or(1, |_| self.viewer.view(row.clone()).shape().len());
        let (added, own) = index.split_at(index.len().saturating_sub(rank));
        match added.iter().all(|at| *at == 0) {
            true => self.source(row, own),
            false => ArraySource::opaque(row.span()),
        }
    }

    /// In a strand of two or more items: the first item that is `wanted`, or else the last.
    fn strand_item(
        &self,
        parts: Parts<'t>,
        wanted: impl Fn(usize, &Span) -> bool,
    ) -> Option<(usize, ArraySource<'t>)> {
        let mut pieces = self.viewer.pieces(parts, self.reader);
        let counts = pieces
            .clone()
            .map(|piece| piece.as_ref().map(Piece::item_count));
        let last = counts.sum::<Option<usize>>()?.checked_sub(1)?;
        let mut indices = (0..=last).filter(|_| last > 0);
        let mut pick = |item: ArraySource<'t>| {
            let index = indices.next()?;
            (index == last || wanted(index, &item.span)).then_some((index, item))
        };
        loop {
            let whole = pieces.next()??.parts;
            let found = match whole.sole().and_then(Part::kind) {
                Some(TokenKind::Numbers { .. }) => {
                    let (start, run) = (whole.span().start, self.reader.text(whole.span()));
                    let mut numbers = number_spans(&run, start).map(ArraySource::opaque);
                    numbers.find_map(&mut pick)
                }
                _ => pick(whole.into()),
            };
            if found.is_some() {
                return found;
            }
        }
    }
}

/// `start` is the offset of `run`.
fn number_spans(run: &str, start: usize) -> impl Iterator<Item = Span> {
    split_numbers(run).map(move |(at, number)| start + at..start + at + number.len())
}

/// Whether the part is certainly an array.
pub(super) fn is_constant(part: Part) -> bool {
    match part {
        Part::Token(token) => {
            matches!(
                token.kind,
                TokenKind::Numbers { .. } | TokenKind::String { .. } | TokenKind::Glyph('⍬')
            )
        }
        Part::Group(group) if group.role() == Role::Parenthesis => {
            group.content_flags().only_data()
        }
        Part::Group(group) => group.role().is_notation(),
    }
}

pub(super) fn touches(span: &Span, offset: usize) -> bool {
    span.start <= offset && offset <= span.end
}
