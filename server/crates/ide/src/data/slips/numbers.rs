//! `text-among-numbers` and `decimal-comma`: a cell that is no number, in a column of numbers.

use aplan_display::{Headings, counted};
use aplan_formats::quoted;
use aplan_grammar::{Item, Parts, Span};
use itertools::Itertools;

use super::spelling::{JoinedStrand, readings, text_of};
use super::{Table, count, rows_of_cells};
use crate::columns::{CellKind, KindCounts, Row, Tally, WrittenCell};
use crate::limits::MAX_HEADING_ROWS;
use crate::limits::MAX_ODD_ROWS;
use crate::{Code, Diagnostic};

/// How many numbers a column needs for each string that is reported, if that spells a number.
const NUMBERS_PER_SPELT_NUMBER: usize = 2;

/// How many it needs if it has one string, which spells no number.
const NUMBERS_FOR_ONE_WORD: usize = 7;

/// How many it needs if that string is a code, such as `'X'` or `'2A'`.
const NUMBERS_FOR_ONE_CODE: usize = 99;

/// How many it needs for each of several such strings.
const NUMBERS_PER_WORD: usize = 49;

/// A column is deliberately mixed unless it has more numbers than this for each nested array.
const NUMBERS_PER_ARRAY: usize = 20;

/// What R, Python, SQL and spreadsheets write where they have no number.
const EXPORTED_GAPS: [&str; 9] = [
    "na",
    "nan",
    "inf",
    "-inf",
    "infinity",
    "-infinity",
    "none",
    "null",
    "#n/a",
];

#[derive(Clone, Copy)]
enum ColumnKey<'c> {
    Member(&'c str),
    /// A place in the rows of cells, from 0.
    Place(usize),
    /// Each row is one cell.
    Only,
}

impl ColumnKey<'_> {
    fn counts(self, tally: &Tally) -> KindCounts {
        match self {
            Self::Member(name) => tally.members.get(name).copied().unwrap_or_default(),
            Self::Place(place) => tally.columns.get(place).copied().unwrap_or_default(),
            Self::Only => tally.rows,
        }
    }
}

pub(super) fn check(table: &Table) -> Vec<Diagnostic> {
    let tally = &*table.tally;
    let width = table.usual_width().map_or(0, |(width, _)| width);
    let members = tally.members.keys().map(|name| ColumnKey::Member(name));
    let places = (0..width.min(tally.columns.len()))
        .filter(|_| width > 1)
        .map(ColumnKey::Place);
    let is_of_numbers = |column: &ColumnKey| {
        let counts = column.counts(tally);
        let nested = count(&counts, CellKind::Array) + count(&counts, CellKind::Namespace);
        count(&counts, CellKind::Number) > NUMBERS_PER_ARRAY * nested
    };
    let columns = members.chain(places).chain([ColumnKey::Only]);
    let columns = Vec::from_iter(columns.filter(is_of_numbers));
    let mut found = commas_in_strands(table, width);
    for &column in &columns {
        found.extend(commas_in_cells(table, column));
        found.extend(texts(table, column, &columns));
    }
    found
}

/// Finds the rows that would be regular if their commas were decimal marks.
fn commas_in_strands(table: &Table, width: usize) -> Vec<Diagnostic> {
    let has_other_rows = |tally: &Tally| tally.rows.total() as usize > rows_of_cells(tally);
    let is_table = width > 1 && table.tally.rows[CellKind::Unknown] > 0;
    let effect = match table.is_block() {
        true => "which adds a column to the table",
        false => "which adds a cell to the row",
    };
    let is_of_numbers = |place| ColumnKey::Place(place).counts(&table.tally)[CellKind::Number] > 0;
    let slips = |row: Item| {
        let strand = JoinedStrand::of(row.parts(), table.reader).filter(|it| it.width == width)?;
        let cells = strand
            .joined
            .into_iter()
            .filter(|(place, _)| is_of_numbers(*place));
        let slips = Vec::from_iter(cells.filter_map(|(_, span)| comma(table, span, effect)));
        (!slips.is_empty()).then_some(slips)
    };
    table
        .find(|tally| is_table && has_other_rows(tally), slips)
        .concat()
}

fn commas_in_cells<'t>(table: &Table<'t, '_>, column: ColumnKey) -> Vec<Diagnostic> {
    let slip = |parts: Parts| {
        let strand = JoinedStrand::of(aplan_eval::bare(parts), table.reader)?;
        let (_, span) = strand
            .joined
            .into_iter()
            .next()
            .filter(|_| strand.width == 1)?;
        comma(table, span, "where the others have one")
    };
    table.find(
        |tally| column.counts(tally)[CellKind::Unknown] > 0,
        |row| slip(table.cell(row, column)?.parts),
    )
}

fn comma(table: &Table, span: Span, effect: &str) -> Option<Diagnostic> {
    let text = table.reader.text(span.clone());
    let meant = readings(&text).iter().map(|it| quoted(it)).join(" or ");
    let numbers = counted(text.split(',').count(), "number");
    let message = format!("{} is {numbers}, {effect}: write {meant}", quoted(&text));
    (!meant.is_empty()).then(|| Diagnostic::warning(Code::DecimalComma, span, message))
}

/// `all` are the table's columns of numbers.
fn texts<'t>(table: &Table<'t, '_>, column: ColumnKey, all: &[ColumnKey]) -> Vec<Diagnostic> {
    let counts = column.counts(&table.tally);
    let (numbers, strings) = (
        count(&counts, CellKind::Number),
        count(&counts, CellKind::Text),
    );
    if strings == 0 || strings > MAX_ODD_ROWS.min(numbers) {
        return Vec::new();
    }
    let heading = table
        .tally
        .heading(table.group, Headings::Auto, table.reader);
    let is_heading = |row: Item| heading.is_some() && table.is_first(row);
    let mut cells = table.strings_in(column);
    cells.retain(|(row, _)| !is_heading(*row));
    let source = |span: &Span| table.reader.text(span.clone());
    // A word that the table has twice among numbers, such as `'N/A'`, is its way to write a gap.
    let is_repeated = |span: &Span| {
        let mixed = all.iter().filter(|it| {
            it.counts(&table.tally)[CellKind::Text] < it.counts(&table.tally)[CellKind::Number]
        });
        let mut strings = mixed.flat_map(|column| table.strings_in(*column));
        strings.any(|(_, other)| other != *span && source(&other) == source(span))
    };
    // Digits with a mark between them, twice in one column, are codes or ranges: `'72143-4872'`.
    let is_code = |span: &Span| is_marked_digits(text_of(&source(span)));
    let has_codes = cells.iter().filter(|(_, span)| is_code(span)).count() > 1;
    let is_usual_code = |span: &Span| has_codes && is_code(span);
    // In a column that is half empty, the numbers may be placeholders too.
    let is_mostly_filled = 2 * numbers > counts.total() as usize;
    let is_slip = |(row, span): &&(Item<'t>, Span)| {
        let numbers_needed = match cells.len() {
            1 if is_like_code(text_of(&source(span))) => NUMBERS_FOR_ONE_CODE,
            1 => NUMBERS_FOR_ONE_WORD,
            several => NUMBERS_PER_WORD * several,
        };
        match readings(&source(span)).is_empty() {
            // A plain list is more often mixed on purpose than a column is.
            false if matches!(column, ColumnKey::Only) => {
                numbers >= NUMBERS_FOR_ONE_WORD * cells.len()
            }
            false => numbers >= NUMBERS_PER_SPELT_NUMBER * cells.len(),
            true => {
                numbers >= numbers_needed
                    && is_mostly_filled
                    && !is_gap(text_of(&source(span)))
                    && !table.is_remark(*row, all)
                    && !is_usual_code(span)
                    && !is_repeated(span)
            }
        }
    };
    let name = match column {
        ColumnKey::Member(name) => Some(name),
        ColumnKey::Place(place) => (heading.as_ref()).and_then(|it| Some(&**it.get_index(place)?)),
        ColumnKey::Only => None,
    };
    let warn = |(_, span): &(Item, Span)| {
        let others = counted(numbers, "number");
        let place = name.map_or(String::new(), |name| format!(" of {}", quoted(name)));
        let message = format!("{} is text, among {others}{place}", quoted(&source(span)));
        Diagnostic::warning(Code::TextAmongNumbers, span.clone(), message)
    };
    cells.iter().filter(is_slip).map(warn).collect()
}

fn is_gap(text: &str) -> bool {
    text.is_empty() || EXPORTED_GAPS.iter().any(|it| it.eq_ignore_ascii_case(text))
}

fn is_like_code(text: &str) -> bool {
    text.chars().count() == 1 || text.contains(|char: char| char.is_ascii_digit())
}

fn is_marked_digits(text: &str) -> bool {
    let is_digits = |part: &str| part.trim().parse::<u64>().is_ok();
    text.split(['-', '–', '/', ':', '&']).all(is_digits) && !is_digits(text)
}

impl<'t> Table<'t, '_> {
    /// `None` in a row of an unusual width, since its cells have shifted.
    fn cell(&self, row: Item<'t>, column: ColumnKey) -> Option<WrittenCell<'t>> {
        match (column, Row::of(row, self.reader)) {
            (ColumnKey::Only, _) => Some(WrittenCell::of(row.parts(), self.reader)),
            (ColumnKey::Member(name), Row::Record(record)) => {
                let mut members = record.items().filter_map(Item::member);
                let (_, value) = members.find(|it| self.reader.text(it.0.span()) == name)?;
                Some(WrittenCell::of(value, self.reader))
            }
            (ColumnKey::Place(place), Row::Strand(_) | Row::List(_)) => {
                let cells = self.cells(row);
                (cells.len() == self.usual_width()?.0).then(|| cells.into_iter().nth(place))?
            }
            _ => None,
        }
    }

    /// The first few strings in `column`, each with its row.
    fn strings_in(&self, column: ColumnKey) -> Vec<(Item<'t>, Span)> {
        let string = |row| {
            self.cell(row, column)
                .filter(|it| it.kind == CellKind::Text)
        };
        self.find(
            |tally| column.counts(tally)[CellKind::Text] > 0,
            |row| Some((row, string(row)?.span)),
        )
    }

    fn is_first(&self, row: Item) -> bool {
        self.group
            .entry(0)
            .is_some_and(|it| it.extent() == row.extent())
    }

    /// Whether `row` describes the others: it has text in several of the columns of `numbers`, as a
    /// row of units does; or its text is at the top, before any number; or it is the last and starts with a
    /// label such as `'Total'`.
    fn is_remark(&self, row: Item<'t>, numbers: &[ColumnKey]) -> bool {
        let is_mostly_numbers = |column: &&ColumnKey| {
            let counts = column.counts(&self.tally);
            counts[CellKind::Number] > counts[CellKind::Text]
        };
        let cells = numbers
            .iter()
            .filter(is_mostly_numbers)
            .filter_map(|it| self.cell(row, *it));
        let strings = Vec::from_iter(cells.filter(|cell| cell.kind == CellKind::Text));
        let own = self.cells(row);
        let has_no_number = |row: &Item<'t>| {
            let cells = self.cells(*row);
            (cells.iter()).all(|it| it.kind != CellKind::Number && it.name.is_none())
        };
        // With one column of numbers, a row of data has no number left once that is mistyped.
        let titles = match numbers.iter().filter(is_mostly_numbers).count() {
            0 | 1 => 1,
            _ => MAX_HEADING_ROWS,
        };
        let mut titles = self.group.entries().take(titles).take_while(has_no_number);
        let is_title = titles.any(|title| title.extent() == row.extent());
        let is_total = self
            .last_row()
            .is_some_and(|last| last.extent() == row.extent())
            && own
                .first()
                .zip(strings.first())
                .is_some_and(|(first, string)| first.span == string.span);
        // In `'Month' 'Day' 2023 2024`, the labels come first.
        let mut labels = own
            .iter()
            .take_while(|it| it.kind == CellKind::Text && it.name.is_none());
        let is_label = self.is_first(row)
            && labels.any(|label| strings.iter().any(|string| string.span == label.span));
        strings.len() > 1 || is_label || is_title || is_total
    }
}
