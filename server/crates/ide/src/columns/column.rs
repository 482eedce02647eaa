//! The cells of one column in a run of rows, in typed storage.

use std::fmt::Write;
use std::ops::Range;

use aplan_array::{Value, View};
use aplan_display::{MAX_PRECISION, one_line};

use super::CellKind;

/// The most characters of an evaluated cell that are stored. A value can share one long string
/// among all its rows.
pub(super) const STORED_CHARS: usize = 256;

/// One cell. A record that lacks the member has none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Entry<'a> {
    /// Counted from the first row of the run.
    pub row: usize,
    pub kind: CellKind,
    /// The value of a real number. It is NaN for all else.
    pub number: f64,
    /// The characters of a string, or any other value as source, with every digit.
    pub text: &'a str,
    /// Whether `number` and `text` leave something out, which only the cell's value has.
    pub is_partial: bool,
}

/// A cell in one word. Its text starts where that of the cell before it ends.
///
/// ```text
/// | where its text ends: 28 bits | kind: 3 | is partial: 1 |
/// ```
#[derive(Clone, Copy)]
struct Stored(u32);

impl Stored {
    #[inline]
    fn new(end: usize, kind: CellKind, is_partial: bool) -> Self {
        const { assert!(aplan_grammar::MAX_BYTES <= 1 << 28) };
        Self((end as u32) << 4 | (kind as u32) << 1 | u32::from(is_partial))
    }

    #[inline]
    fn end(self) -> usize {
        self.0 as usize >> 4
    }

    #[inline]
    fn kind(self) -> CellKind {
        CellKind::ALL[self.0 as usize >> 1 & 7]
    }

    #[inline]
    fn has_kind_of(self, other: Self) -> bool {
        (self.0 ^ other.0) >> 1 & 7 == 0
    }

    #[inline]
    fn is_partial(self) -> bool {
        self.0 & 1 == 1
    }
}

#[derive(Clone, Default)]
pub(crate) struct TypedColumn {
    cells: Vec<Stored>,
    /// The row of each cell. It is empty as long as no row lacks its cell.
    rows: Vec<u16>,
    /// One for each cell of the kind `Number`.
    numbers: Vec<f64>,
    text: String,
    /// The most bytes in a word of any cell that is no string. No number has more digits.
    longest_word: usize,
    has_partial: bool,
}

impl TypedColumn {
    /// The most rows in a run.
    pub const MAX_ROWS: usize = 1 << u16::BITS;

    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        let (mut numbers, mut start) = (self.numbers.iter(), 0);
        self.cells.iter().enumerate().map(move |(index, cell)| {
            let number = (cell.kind() == CellKind::Number).then(|| numbers.next());
            let bytes = std::mem::replace(&mut start, cell.end())..cell.end();
            Entry {
                row: self.row_of(index),
                kind: cell.kind(),
                number: number.flatten().copied().unwrap_or(f64::NAN),
                text: self.text.get(bytes).unwrap_or_default(),
                is_partial: cell.is_partial(),
            }
        })
    }

    /// The stretches of consecutive rows that have one kind of cell, each with its numbers.
    pub fn stretches(&self) -> impl Iterator<Item = (Range<usize>, CellKind, &[f64])> {
        let (mut index, mut numbers) = (0, &self.numbers[..]);
        let is_dense = self.rows.is_empty();
        let alike = (self.cells).chunk_by(move |one, next| is_dense && one.has_kind_of(*next));
        alike.map(move |cells| {
            let (first, kind) = (self.row_of(index), cells[0].kind());
            index += cells.len();
            let own = (kind == CellKind::Number).then(|| numbers.split_off(..cells.len()));
            (
                first..first + cells.len(),
                kind,
                own.flatten().unwrap_or_default(),
            )
        })
    }

    #[inline]
    fn row_of(&self, index: usize) -> usize {
        self.rows.get(index).map_or(index, |row| usize::from(*row))
    }

    /// The texts of all cells, with nothing between them.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The row and kind of each cell in which `find` has a match. `find` gives the first match at
    /// or after an offset of [`text`](Self::text), and a match is `length` bytes long.
    pub fn matches(
        &self,
        length: usize,
        find: impl Fn(usize) -> Option<usize>,
    ) -> impl Iterator<Item = (usize, CellKind)> {
        let (mut from, mut cells) = (0, self.cells.iter().enumerate().peekable());
        std::iter::from_fn(move || {
            loop {
                let start = find(from)?;
                while cells.next_if(|(_, cell)| cell.end() <= start).is_some() {}
                let (index, cell) = cells.next()?;
                from = cell.end();
                if start + length <= from {
                    return Some((self.row_of(index), cell.kind()));
                }
            }
        })
    }

    pub fn has_partial(&self) -> bool {
        self.has_partial
    }

    /// Whether a number in it may have more than `precision` digits.
    pub fn may_round(&self, precision: usize) -> bool {
        self.longest_word > precision
    }

    pub(super) fn last_row(&self) -> Option<usize> {
        Some(self.row_of(self.cells.len().checked_sub(1)?))
    }

    #[inline(always)]
    pub(super) fn push(&mut self, entry: Entry) {
        let longest_word = match entry.kind {
            CellKind::Text => 0,
            CellKind::Number => {
                self.numbers.push(entry.number);
                entry.text.len()
            }
            _ => (entry.text.as_bytes().split(|byte| *byte == b' '))
                .fold(0, |longest, word| word.len().max(longest)),
        };
        self.longest_word = self.longest_word.max(longest_word);
        self.has_partial |= entry.is_partial;
        self.text.push_str(entry.text);
        if entry.row != self.cells.len() {
            self.push_row(entry.row);
        }
        (self.cells).push(Stored::new(self.text.len(), entry.kind, entry.is_partial));
    }

    fn push_row(&mut self, row: usize) {
        let earlier = self.rows.len()..self.cells.len();
        self.rows.extend(earlier.chain([row]).map(|row| row as u16));
    }

    /// Makes room for `rows` rows in all, if they are like the `read` rows so far.
    pub(super) fn reserve(&mut self, read: usize, rows: usize) {
        let more = |so_far: usize| so_far * (rows - read) / read;
        self.cells.reserve_exact(more(self.cells.len()));
        self.numbers.reserve_exact(more(self.numbers.len()));
        self.text.reserve_exact(more(self.text.len()) * 9 / 8);
    }

    pub(super) fn shrink(&mut self) {
        self.cells.shrink_to_fit();
        self.rows.shrink_to_fit();
        self.numbers.shrink_to_fit();
        self.text.shrink_to_fit();
    }
}

/// Which cells need their text. Writing out a number takes far longer than reading it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Texts {
    None,
    Strings,
    AllButNumbers,
    All,
}

impl<'a> Entry<'a> {
    /// An entry that leaves nothing out.
    #[inline]
    pub(super) fn whole(row: usize, kind: CellKind, number: f64, text: &'a str) -> Self {
        Self {
            row,
            kind,
            number,
            text,
            is_partial: false,
        }
    }

    /// The entry for an evaluated cell. Its text is written in `buffer`.
    pub(super) fn of(row: usize, view: &View, texts: Texts, buffer: &'a mut String) -> Self {
        let kind = CellKind::in_column(view);
        let value = match view {
            View::Known(value) => Some(value),
            _ => None,
        };
        let number = value.and_then(Value::as_float).unwrap_or(f64::NAN);
        let is_float = matches!(value, Some(Value::Int(_) | Value::Float(_)));
        buffer.clear();
        let is_partial = match value {
            Some(string) if CellKind::of_view(view) == CellKind::Text && texts != Texts::None => {
                let chars = string.items().filter_map(|item| item.as_char());
                buffer.extend(chars.take(STORED_CHARS));
                string.len() > STORED_CHARS
            }
            _ if texts < Texts::AllButNumbers || texts < Texts::All && is_float => !is_float,
            // In this range, APL too writes the shortest digits that give the float back.
            _ if is_float && (number == 0.0 || (1e-5..1e15).contains(&number.abs())) => {
                let sign = if number < 0.0 { "¯" } else { "" };
                write!(buffer, "{sign}{}", number.abs()).is_err()
            }
            _ => {
                let line = one_line(view, MAX_PRECISION, STORED_CHARS);
                buffer.push_str(&line.text);
                !line.complete || kind == CellKind::Number && !is_float
            }
        };
        Self {
            row,
            kind,
            number,
            text: buffer,
            is_partial,
        }
    }
}
