//! Reads the typed columns of a slice of a literal from its text. They are cached on the slice, so
//! an edit reads one slice again.

use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use aplan_display::TableForm;
use aplan_eval::{Budget, System, bare, constant, number};
use aplan_grammar::{Part, Reader, Slice, TokenKind, split_numbers, unquoted};
use foldhash::HashMap;

use super::column::{Column, Entry, Texts};
use super::{CellKind, Row, WrittenCell};
use crate::limits::MAX_TYPED_COLUMNS;

/// An array in a cell is evaluated up front only if it has at most this many bytes, as `⊂'true'`
/// has. Such cells mostly repeat.
const SHORT_CELL: usize = 24;

/// A float holds any decimal number of so many digits.
const FLOAT_DIGITS: usize = 15;

#[derive(Default)]
pub(super) struct Chunk {
    /// The name of each column, if the rows are records.
    pub names: Vec<Box<str>>,
    pub columns: Vec<Column>,
}

/// How the items of a slice are read as rows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Reading {
    pub form: TableForm,
    /// The number of cells in a row of a matrix.
    pub width: usize,
    /// How many items at the start are a heading.
    pub skipped: usize,
}

#[derive(Clone)]
struct Cached(Reading, Option<Arc<Chunk>>);

impl Chunk {
    /// `None` if the text alone does not tell every cell, as where a row is padded or a value
    /// depends on a name or on `⎕IO`.
    pub fn of<'t>(
        slice: Slice<'t>,
        reading: Reading,
        reader: Reader<'t>,
        cancelled: &Arc<AtomicBool>,
    ) -> Option<Arc<Self>> {
        let compute = || {
            let mut builder = Builder {
                reader: &reader,
                source: reader.text(slice.span()),
                start: slice.span().start,
                cancelled,
                chunk: Self::default(),
                evaluated: HashMap::default(),
                buffer: String::new(),
            };
            let read = builder.read(slice, reading);
            match cancelled.load(Ordering::Relaxed) {
                true => Err(()),
                false => Ok(Cached(reading, read.map(|()| Arc::new(builder.chunk)))),
            }
        };
        let cached = slice.cached_where(|cached: &Cached| cached.0 == reading, compute);
        cached.ok()?.1
    }
}

struct Builder<'a, 't> {
    reader: &'a Reader<'t>,
    /// The text of the slice, and its offset.
    source: Cow<'t, str>,
    start: usize,
    cancelled: &'a Arc<AtomicBool>,
    chunk: Chunk,
    /// The cells that needed evaluation, by their source. Each is a column of one entry.
    evaluated: HashMap<Box<str>, Column>,
    buffer: String,
}

impl<'t> Builder<'_, 't> {
    fn read(&mut self, slice: Slice<'t>, reading: Reading) -> Option<()> {
        if slice.entry_count() > Column::MAX_ROWS {
            return None;
        }
        self.chunk.columns.resize(reading.width, Column::default());
        for (index, item) in slice.entries().skip(reading.skipped).enumerate() {
            if reading.form == TableForm::List {
                self.push(index, 0, &WrittenCell::of(item.parts(), self.reader))?;
                continue;
            }
            let (row, mut length) = (Row::of(item, self.reader), 0);
            if matches!(row, Row::Record(_)) != (reading.form == TableForm::Records) {
                return None;
            }
            for cell in row.cells(self.reader) {
                let column = self.column_of(&cell, length)?;
                // A member that is repeated takes its last value.
                if self.chunk.columns.get(column)?.last_row() == Some(index) {
                    return None;
                }
                self.push(index, column, &cell)?;
                length += 1;
            }
            if length < reading.width {
                return None;
            }
        }
        self.chunk.columns.iter_mut().for_each(Column::shrink);
        Some(())
    }

    /// The column of the cell at `place` in its row. A new name adds a column.
    fn column_of(&mut self, cell: &WrittenCell, place: usize) -> Option<usize> {
        let Some(name) = &cell.name else {
            return Some(place);
        };
        let name = &self.source[name.start - self.start..name.end - self.start];
        let Chunk { names, columns } = &mut self.chunk;
        // A loop is faster than a call to compare so few bytes.
        let is_name = |own: &str| {
            own.len() == name.len() && own.bytes().zip(name.bytes()).all(|(a, b)| a == b)
        };
        if names.get(place).is_some_and(|own| is_name(own)) {
            return Some(place);
        }
        (names.iter().position(|own| is_name(own))).or_else(|| {
            // A member such as `⎕IO` is a setting of its namespace.
            let is_added = !name.starts_with('⎕') && names.len() < MAX_TYPED_COLUMNS;
            is_added.then(|| {
                names.push(name.into());
                columns.push(Column::default());
                names.len() - 1
            })
        })
    }

    fn push(&mut self, row: usize, column: usize, cell: &WrittenCell<'t>) -> Option<()> {
        let source = &self.source[cell.span.start - self.start..cell.span.end - self.start];
        let (column, buffer) = (&mut self.chunk.columns[column], &mut self.buffer);
        let entry = |number, text| Entry {
            row,
            kind: cell.kind,
            number,
            text,
            is_partial: false,
        };
        let token = || bare(cell.parts.clone()).sole().and_then(Part::kind);
        match cell.kind {
            CellKind::Number if source.as_bytes()[0] != b'(' => {
                column.push(match plain_number(source) {
                    Some((number, text)) => entry(number, text),
                    None => Entry::of(row, &number(source, false).ok()?.into(), Texts::All, buffer),
                });
            }
            CellKind::Text if let Some(text) = plain_string(source) => {
                column.push(entry(f64::NAN, text));
            }
            CellKind::Text if source.starts_with('\'') && cell.parts.len() == 1 => {
                buffer.clear();
                buffer.extend(unquoted(source));
                column.push(entry(f64::NAN, buffer));
            }
            CellKind::Array
                if let Some(TokenKind::Numbers { .. }) = token()
                    && let Some(text) = plain_numbers(source, buffer) =>
            {
                column.push(entry(f64::NAN, text));
            }
            CellKind::Array | CellKind::Namespace
                if cell.kind == CellKind::Namespace || source.len() > SHORT_CELL =>
            {
                column.push(Entry {
                    is_partial: true,
                    ..entry(f64::NAN, "")
                });
            }
            _ => {
                if !self.evaluated.contains_key(source) {
                    let mut budget = Budget::for_item(source.len(), self.cancelled.clone());
                    let parts = cell.parts.clone();
                    let alone = constant(parts, self.reader, System::default(), &mut budget);
                    let value = alone.outcome.ok().filter(|_| alone.read.is_empty())?;
                    let mut one = Column::default();
                    one.push(Entry::of(0, &value.into(), Texts::All, buffer));
                    self.evaluated.insert(source.into(), one);
                }
                let evaluated = self.evaluated[source].entries().next()?;
                column.push(Entry { row, ..evaluated });
            }
        }
        Some(())
    }
}

/// The characters of a string that has no quote in it.
#[inline]
fn plain_string(source: &str) -> Option<&str> {
    match source.as_bytes() {
        [b'\'', inside @ .., b'\''] if inside.iter().all(|byte| *byte != b'\'') => {
            source.get(1..=inside.len())
        }
        _ => None,
    }
}

/// The value and the display of a number that is displayed as it is written, but for zeros at the
/// end of its fraction.
#[inline]
fn plain_number(source: &str) -> Option<(f64, &str)> {
    let sign = source.chars().next().filter(|char| *char == '¯');
    let unsigned = &source.as_bytes()[sign.map_or(0, char::len_utf8)..];
    match unsigned {
        [b'.', ..] | [b'0', b'0'..=b'9', ..] | [b'0', b'.', b'0', b'0', b'0', b'0', b'0', ..] => {
            return None;
        }
        _ if unsigned.len() > FLOAT_DIGITS => return None,
        _ => {}
    }
    let (mut digits, mut decimals) = (0_i64, None);
    for (index, byte) in unsigned.iter().enumerate() {
        match byte {
            b'0'..=b'9' => digits = 10 * digits + i64::from(byte - b'0'),
            b'.' => decimals = Some(unsigned.len() - index - 1),
            _ => return None,
        }
    }
    let (mut magnitude, mut text) = (digits as f64, source);
    if let Some(decimals) = decimals {
        // Both floats are exact, so their quotient is rounded once, as a parsed number is.
        magnitude /= 10_i64.pow(decimals as u32) as f64;
        let zeros = unsigned
            .iter()
            .rev()
            .take_while(|byte| **byte == b'0')
            .count();
        text = &source[..source.len() - zeros - usize::from(zeros == decimals)];
    }
    match sign {
        Some(_) => (digits > 0).then_some((-magnitude, text)),
        None => Some((magnitude, text)),
    }
}

/// The display of a run of plain numbers, which is written in `buffer`.
fn plain_numbers<'a>(source: &str, buffer: &'a mut String) -> Option<&'a str> {
    buffer.clear();
    for (_, number) in split_numbers(source.trim_start_matches(['(', ' ', '\t'])) {
        buffer.push_str(plain_number(number)?.1);
        buffer.push(' ');
    }
    Some(buffer.trim_end())
}
