//! The columns of a block that has a row on each line.
//!
//! ```text
//! 'tea'     1.5
//! 'coffee' 12
//! ```

use aplan_display::width;
use aplan_grammar::{Group, Item, Part, Reader, Role, Span, TokenKind, split_numbers};

use super::indentation::is_comment_line;
use super::lined_up::Alignment;
use super::lines::ends_line;
use crate::limits::{MAX_ALIGNED_CELLS, MAX_ALIGNED_GROUP_BYTES};

/// A wider cell overflows its column, and does not widen it.
const WIDEST_CELL: usize = 60;

pub(super) struct Cell {
    pub span: Span,
    pub width: usize,
    /// For a number, the width of what comes before its decimal point.
    pub whole: Option<usize>,
}

#[derive(Clone, Copy, Default)]
struct ColumnLayout {
    /// The greatest widths: of numbers before the point, of numbers from the point on, and of text.
    whole: usize,
    fraction: usize,
    text: usize,
}

#[derive(Default)]
pub(super) struct Table {
    columns: Vec<ColumnLayout>,
    /// The offset of each aligned row, and of the heading if it is aligned with them.
    rows: Vec<usize>,
    overflows: bool,
    pub has_text: bool,
    /// Whether the columns line up in the source.
    pub is_lined_up: bool,
    /// The source column of the row that starts furthest left.
    pub leftmost: Option<usize>,
    /// The source column just after the opener, if a row may start there.
    pub inner_column: Option<usize>,
}

impl Table {
    pub fn of(block: Group, inner_column: Option<usize>, reader: &Reader) -> Self {
        let mut table = Self {
            inner_column,
            ..Self::default()
        };
        let (mut whole, mut paragraph) = (Alignment::default(), Alignment::default());
        let (mut is_measurable, mut paragraphs_line_up, mut last_end) = (true, true, None);
        let lines_up = |rows: &Alignment| rows.rows() > 1 && rows.is_lined_up();
        for row in lone_rows(block) {
            let Some(cells) = cells(row, reader) else {
                continue;
            };
            let (start, span) = (row.extent().start, row.span());
            let is_hanging = start == block.inner().start;
            let column = span.start - start + inner_column.filter(|_| is_hanging).unwrap_or(0);
            is_measurable &= !has_tab(&cells, reader) && (!is_hanging || inner_column.is_some());
            if last_end.is_some_and(|end| end < start) {
                paragraphs_line_up &= lines_up(&std::mem::take(&mut paragraph));
            }
            last_end = Some(row.extent().end);
            whole.add(column, &cells);
            paragraph.add(column, &cells);
            table.leftmost = Some(column.min(table.leftmost.unwrap_or(column)));
            table.rows.push(start);
            table.add(&cells);
        }
        let heading = table.heading(block, reader);
        let is_headed = heading.is_some() && whole.is_lined_up();
        table.is_lined_up = is_measurable
            && (is_headed || lines_up(&whole) || paragraphs_line_up && lines_up(&paragraph));
        if let Some((start, words)) = heading.filter(|_| !table.is_lined_up && whole.rows() > 1) {
            table.rows.insert(0, start);
            table.add(&words);
        }
        table
    }

    /// The line above the first row, if it is a comment with a title for each column.
    fn heading(&self, block: Group, reader: &Reader) -> Option<(usize, Vec<Cell>)> {
        let first_row = *self.rows.first()?;
        let line = block.items().find(|item| item.extent().end == first_row)?;
        let titles = is_comment_line(block, line).then(|| titles(line, reader))??;
        let fit = titles.iter().all(|title| title.width <= WIDEST_CELL) && !self.overflows;
        (fit && titles.len() == self.columns.len()).then_some((line.extent().start, titles))
    }

    /// The cells of `item`. `None` unless it is one of the aligned rows.
    pub fn cells_of(&self, item: Item, reader: &Reader) -> Option<Vec<Cell>> {
        self.rows.binary_search(&item.extent().start).ok()?;
        match item.parts().is_empty() {
            true => titles(item, reader),
            false => cells(item, reader),
        }
    }

    /// The blanks to the left and right of a cell that make it fill column `index`.
    pub fn padding(&self, index: usize, cell: &Cell) -> (usize, usize) {
        let column = self.columns[index];
        let width = column.text.max(column.whole + column.fraction);
        let left = match cell.whole {
            Some(whole) if cell.width <= WIDEST_CELL => width - column.fraction - whole,
            _ => 0,
        };
        (left, width.saturating_sub(left + cell.width))
    }

    fn add(&mut self, cells: &[Cell]) {
        if self.columns.len() < cells.len() {
            self.columns.resize(cells.len(), ColumnLayout::default());
        }
        for (column, cell) in self.columns.iter_mut().zip(cells) {
            self.has_text |= cell.whole.is_none();
            match cell.whole {
                _ if cell.width > WIDEST_CELL => self.overflows = true,
                Some(whole) => {
                    column.whole = column.whole.max(whole);
                    column.fraction = column.fraction.max(cell.width - whole);
                }
                None => column.text = column.text.max(cell.width),
            }
        }
    }
}

/// The rows that start a line and share it with no other.
fn lone_rows(block: Group<'_>) -> impl Iterator<Item = Item<'_>> {
    let mut items = block.items();
    std::iter::from_fn(move || {
        loop {
            let first = items.next()?;
            let (mut last, mut alone) = (first, !first.parts().is_empty());
            while !ends_line(last)
                && let Some(next) = items.next()
            {
                (last, alone) = (next, alone && next.parts().is_empty());
            }
            if alone {
                return Some(first);
            }
        }
    })
}

/// The cells of `row`. `None` unless it is a one-line strand that allows blanks between all its
/// items.
fn cells(row: Item, reader: &Reader) -> Option<Vec<Cell>> {
    let mut cells = Vec::with_capacity(row.parts().len().min(MAX_ALIGNED_CELLS));
    let mut word_end = None;
    for part in row.parts() {
        let span = part.span();
        let is_word = match part {
            Part::Token(token) => match token.kind {
                TokenKind::Numbers { .. } | TokenKind::Name | TokenKind::SystemName => true,
                TokenKind::String { .. } | TokenKind::Glyph('⍬' | '⍺' | '⍵') => false,
                _ => return None,
            },
            Part::Group(group) => {
                let is_array = group.role().is_notation() || group.role() == Role::Parenthesis;
                let is_one_line = || !reader.text(group.span()).contains(['\n', '\r', '\u{85}']);
                if !is_array || span.len() > MAX_ALIGNED_GROUP_BYTES || !is_one_line() {
                    return None;
                }
                false
            }
        };
        if is_word && word_end == Some(span.start) {
            return None;
        }
        word_end = is_word.then_some(span.end);
        let text = reader.text(span.clone());
        if let Some(TokenKind::Numbers { .. }) = part.kind() {
            let numbers = split_numbers(&text).take(MAX_ALIGNED_CELLS + 1 - cells.len());
            cells.extend(numbers.map(|(at, text)| number(span.start + at, text)));
        } else {
            let (width, whole) = (width(&text), None);
            cells.push(Cell { span, width, whole });
        }
        if cells.len() > MAX_ALIGNED_CELLS {
            return None;
        }
    }
    Some(cells)
}

/// Splits a comment into column titles, the first with the `⍝`. `None` for prose, which has no wide
/// gaps.
pub(super) fn titles(line: Item, reader: &Reader) -> Option<Vec<Cell>> {
    let span = line.comment()?.span();
    let text = reader.text(span.clone());
    let text = text.trim_end_matches(' ');
    let mut at = text.len() - text.trim_start_matches(['⍝', ' ']).len();
    if !text[at..].contains("  ") || text.contains('\t') {
        return None;
    }
    let mut titles = Vec::new();
    for word in text[at..].split(' ') {
        let (start, end) = (if titles.is_empty() { 0 } else { at }, at + word.len());
        if !word.is_empty() {
            titles.push(Cell {
                span: span.start + start..span.start + end,
                width: width(&text[start..end]),
                whole: None,
            });
        }
        if titles.len() > MAX_ALIGNED_CELLS {
            return None;
        }
        at = end + 1;
    }
    Some(titles)
}

/// Where each of the [`titles`] is.
pub(crate) fn title_words(line: Item, reader: &Reader) -> Option<Vec<Span>> {
    Some(
        titles(line, reader)?
            .into_iter()
            .map(|title| title.span)
            .collect(),
    )
}

fn has_tab(cells: &[Cell], reader: &Reader) -> bool {
    let mut gaps = cells
        .windows(2)
        .map(|pair| pair[0].span.end..pair[1].span.start);
    gaps.any(|gap| reader.text(gap).contains('\t'))
}

fn number(start: usize, text: &str) -> Cell {
    let is_whole = |char: &char| char.is_ascii_digit() || *char == '¯';
    Cell {
        span: start..start + text.len(),
        width: text.chars().count(),
        whole: Some(text.chars().take_while(is_whole).count()),
    }
}
