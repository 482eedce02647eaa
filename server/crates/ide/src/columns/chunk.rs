//! Reads the typed columns of a slice of a literal from its text. They are cached on the slice, so
//! an edit reads one slice again.

use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use aplan_display::TableForm;
use aplan_eval::{Budget, System, bare, constant};
use aplan_grammar::{Part, Parts, Reader, Slice, TokenKind};
use foldhash::HashMap;

use super::column::{Entry, Texts, TypedColumn};
use super::literals::{plain_numbers, push_number, push_string};
use super::row::StrandPart;
use super::{CellKind, Row, WrittenCell};
use crate::limits::MAX_TYPED_COLUMNS;

/// An array in a cell is evaluated up front only if it has at most this many bytes, as `⊂'true'`
/// has. Such cells mostly repeat.
const SHORT_CELL: usize = 24;

/// The columns get their memory once so many rows have shown how much they need.
const ROWS_FOR_ESTIMATE: usize = 32;

#[derive(Default)]
pub(super) struct TypedSlice {
    /// The name of each column, if the rows are records.
    pub names: Vec<Box<str>>,
    pub columns: Vec<TypedColumn>,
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
struct Cached(Reading, Option<Arc<TypedSlice>>);

impl TypedSlice {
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
    chunk: TypedSlice,
    /// The cells that needed evaluation, by their source. Each is a column of one entry.
    evaluated: HashMap<Box<str>, TypedColumn>,
    buffer: String,
}

impl<'t> Builder<'_, 't> {
    fn read(&mut self, slice: Slice<'t>, reading: Reading) -> Option<()> {
        if slice.entry_count() > TypedColumn::MAX_ROWS {
            return None;
        }
        self.chunk
            .columns
            .resize(reading.width, TypedColumn::default());
        let rows = slice.entry_count() - reading.skipped;
        for (index, item) in slice.entries().skip(reading.skipped).enumerate() {
            if index == ROWS_FOR_ESTIMATE {
                (self.chunk.columns.iter_mut()).for_each(|it| it.reserve(index, rows));
            }
            if reading.form == TableForm::List {
                self.push(index, 0, &WrittenCell::of(item.parts(), self.reader))?;
                continue;
            }
            let row = Row::of(item, self.reader);
            if matches!(row, Row::Record(_)) != (reading.form == TableForm::Records) {
                return None;
            }
            let length = match row {
                Row::Strand(parts) => self.push_strand(index, parts)?,
                _ => self.push_cells(index, &row)?,
            };
            if length < reading.width {
                return None;
            }
        }
        self.chunk.columns.iter_mut().for_each(TypedColumn::shrink);
        Some(())
    }

    /// Gives the number of cells.
    #[inline]
    fn push_strand(&mut self, row: usize, mut rest: Parts<'t>) -> Option<usize> {
        let mut place = 0;
        while let Some(part) = StrandPart::take(&mut rest, self.reader) {
            let token = match part {
                StrandPart::Literal(token) => token,
                StrandPart::Other(cell) => {
                    self.push(row, place, &cell)?;
                    place += 1;
                    continue;
                }
            };
            let mut source = &self.source[token.start - self.start..token.end - self.start];
            let (columns, buffer) = (&mut self.chunk.columns, &mut self.buffer);
            if let TokenKind::Numbers { count } = token.kind {
                for column in columns.get_mut(place..place + count as usize)? {
                    source = push_number(column, row, source, buffer)?;
                }
                place += count as usize;
            } else {
                push_string(columns.get_mut(place)?, row, source, token.kind, buffer);
                place += 1;
            }
        }
        Some(place)
    }

    /// Gives the number of cells.
    fn push_cells(&mut self, index: usize, row: &Row<'t>) -> Option<usize> {
        let mut length = 0;
        for cell in row.cells(self.reader) {
            let column = self.column_of(&cell, length)?;
            // A member that is repeated takes its last value.
            if self.chunk.columns.get(column)?.last_row() == Some(index) {
                return None;
            }
            self.push(index, column, &cell)?;
            length += 1;
        }
        Some(length)
    }

    /// The column of the cell at `place` in its row. A new name adds a column.
    fn column_of(&mut self, cell: &WrittenCell, place: usize) -> Option<usize> {
        let Some(name) = &cell.name else {
            return Some(place);
        };
        let name = &self.source[name.start - self.start..name.end - self.start];
        let TypedSlice { names, columns } = &mut self.chunk;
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
                columns.push(TypedColumn::default());
                names.len() - 1
            })
        })
    }

    fn push(&mut self, row: usize, column: usize, cell: &WrittenCell<'t>) -> Option<()> {
        let source = &self.source[cell.span.start - self.start..cell.span.end - self.start];
        let (column, buffer) = (self.chunk.columns.get_mut(column)?, &mut self.buffer);
        let entry = |text| Entry::whole(row, cell.kind, f64::NAN, text);
        let token = || bare(cell.parts.clone()).sole().and_then(Part::kind);
        match cell.kind {
            CellKind::Number if source.as_bytes()[0] != b'(' => {
                push_number(column, row, source, buffer)?;
            }
            CellKind::Text | CellKind::Missing if let Some(string) = cell.parts.sole_literal() => {
                push_string(column, row, source, string.kind, buffer);
            }
            CellKind::Array
                if let Some(TokenKind::Numbers { .. }) = token()
                    && let Some(text) = plain_numbers(source, buffer) =>
            {
                column.push(entry(text));
            }
            CellKind::Array | CellKind::Namespace
                if cell.kind == CellKind::Namespace || source.len() > SHORT_CELL =>
            {
                column.push(Entry {
                    is_partial: true,
                    ..entry("")
                });
            }
            _ => {
                if !self.evaluated.contains_key(source) {
                    let mut budget = Budget::for_item(source.len(), self.cancelled.clone());
                    let parts = cell.parts.clone();
                    let alone = constant(parts, self.reader, System::default(), &mut budget);
                    let value = alone.outcome.ok().filter(|_| alone.read.is_empty())?;
                    let mut one = TypedColumn::default();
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
