//! Finds a cell of the grid by its text, or by its index.

use aplan_array::{Value, View};
use aplan_display::{MAX_PRECISION, TableCell, TableForm, TableRow, one_line};
use memchr::memmem::Finder;

use super::cache::Cells;
use super::{ArrayQuery, CellKind, Inspected};
use crate::Analysis;
use crate::columns::{Entry, Scanned, Texts, TypedColumn, value};
use crate::limits::MAX_CELL_CHARS;

#[derive(Clone, Debug)]
pub enum CellSearch {
    /// The first match at or after `from`, a sorted row position and a column. It wraps around.
    Text {
        text: String,
        from: (usize, usize),
        /// Finds the last match before `from` instead.
        backwards: bool,
    },
    /// An index as a user types it: `400`, `3;2`, `17 name`.
    Index(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Found {
    /// The row's position after sorting, and the column.
    pub cell: Option<(usize, usize)>,
    /// Which of the matches it is, from 1.
    pub ordinal: usize,
    pub count: usize,
}

impl Analysis {
    /// Finds a cell of the grid. The error is a message for the user.
    pub fn find_cell(&self, query: &ArrayQuery, search: &CellSearch) -> Option<Scanned<Found>> {
        self.inspect(query, |array| array.find(search))
    }
}

impl Inspected<'_, '_> {
    fn find(&self, search: &CellSearch) -> Scanned<Found> {
        let (cells, from, backwards): (Cells, _, _) = match search {
            CellSearch::Text {
                text,
                from,
                backwards,
            } => (self.matches(text)?, *from, *backwards),
            CellSearch::Index(index) => {
                let (row, column) = self.table()?.cell_at(index)?;
                ([(row as u32, column as u32)].into(), (0, 0), false)
            }
        };
        let order = self.order()?;
        let place =
            |&(row, column): &(u32, u32)| Some((order.place_of(row as usize)?, column as usize));
        let all = Vec::from_iter(cells.iter().filter_map(place));
        if all.is_empty() && matches!(search, CellSearch::Index(_)) {
            return Err("the filter hides that row".into());
        }
        let (count, all) = (all.len(), all.iter().copied());
        let cell = match backwards {
            false => (all.clone().filter(|cell| *cell >= from).min()).or(all.clone().min()),
            true => (all.clone().filter(|cell| *cell < from).max()).or(all.clone().max()),
        };
        Ok(Found {
            cell,
            ordinal: all.filter(|other| Some(*other) <= cell).count(),
            count,
        })
    }

    pub(super) fn matches(&self, text: &str) -> Scanned<Cells> {
        let key = (self.key(), text.into(), self.precision());
        self.query.cache.matches.get_or_make(key, || {
            let (needle, columns) = (Needle::new(text, self.precision()), self.columns("search")?);
            let table = &columns.table;
            let found = columns.scan(table.columns(), |run| {
                let mut found = Vec::new();
                for (column, cells) in columns.read(run, 0..table.columns(), needle.texts()) {
                    let is_in_value = |row: usize| {
                        let row = table.read_known(run.first + row);
                        columns.task.check_cancelled().is_ok()
                            && needle.is_in(&row, table.cell(&row, column).as_ref())
                    };
                    let rows = match table.form() {
                        TableForm::Members => {
                            (0..run.rows).filter(|row| is_in_value(*row)).collect()
                        }
                        _ => needle.rows_in(&cells, is_in_value),
                    };
                    found.extend(
                        rows.iter()
                            .map(|row| ((run.first + row) as u32, column as u32)),
                    );
                }
                found
            })?;
            Ok(found.concat().into())
        })
    }
}

/// The text to find, ignoring case. In a number, `-` also stands for `¯`.
pub(super) struct Needle {
    text: String,
    with_high_minus: String,
    /// False if the text cannot occur in a number, so that numbers need not be formatted.
    may_be_number: bool,
    precision: usize,
}

impl Needle {
    pub fn new(text: &str, precision: usize) -> Self {
        let text = text.to_lowercase();
        Self {
            may_be_number: text.chars().all(is_of_number),
            with_high_minus: text.replace('-', "¯"),
            text,
            precision,
        }
    }

    fn texts(&self) -> Texts {
        match self.may_be_number {
            true => Texts::All,
            false => Texts::AllButNumbers,
        }
    }

    /// The rows of `cells` that match. Their text is searched in one piece, and `is_in_value` is
    /// asked only about a cell whose text cannot decide.
    fn rows_in(&self, cells: &TypedColumn, is_in_value: impl Fn(usize) -> bool) -> Vec<usize> {
        if self.text.is_empty() {
            return Vec::new();
        }
        // Lowering ASCII alone keeps every offset.
        let lowered = cells.text().as_bytes().to_ascii_lowercase();
        let find = |needle: &str| {
            let finder = Finder::new(needle);
            let next = |from: usize| Some(from + finder.find(&lowered[from..])?);
            Vec::from_iter(cells.matches(needle.len(), next))
        };
        let mut found = find(&self.text);
        if self.with_high_minus != self.text {
            found.extend(
                find(&self.with_high_minus)
                    .iter()
                    .filter(|it| it.1 != CellKind::Text),
            );
        }
        let mut rows = Vec::from_iter(found.into_iter().map(|(row, _)| row));
        let has_other_case = !self.text.is_ascii() && !cells.text().is_ascii();
        let may_round = cells.may_round(self.precision) && self.text.contains(is_of_number);
        if has_other_case || may_round || cells.has_partial() {
            let matches = |entry: &Entry| match entry.kind {
                _ if entry.is_partial => is_in_value(entry.row),
                CellKind::Text => has_other_case && entry.text.to_lowercase().contains(&self.text),
                CellKind::Number => may_round && self.is_in_rounded(entry),
                _ => (has_other_case || may_round) && is_in_value(entry.row),
            };
            rows.extend(cells.entries().filter(matches).map(|entry| entry.row));
        }
        rows.sort_unstable();
        rows.dedup();
        rows
    }

    /// Writing out a rounded number is slow, so it is done only where that can give a new match.
    /// Rounding gives the start of the exact text with its last digit raised, unless it reaches the
    /// whole part or scales the number.
    fn is_in_rounded(&self, &Entry { number, text, .. }: &Entry) -> bool {
        if !self.may_be_number || text.len() <= self.precision {
            return false;
        }
        let mut start = self.with_high_minus.chars();
        start.next_back();
        let last_digit = number.abs() / 10_f64.powi(self.precision as i32 - 1);
        let may_match = text.contains(start.as_str())
            || text.contains('E')
            || (number - number.round()).abs() <= last_digit;
        may_match && self.is_in_source(&Value::from(number).into(), self.precision)
    }

    fn is_in_source(&self, view: &View, digits: usize) -> bool {
        let source = one_line(view, digits, MAX_CELL_CHARS).text.to_lowercase();
        source.contains(&self.text) || source.contains(&self.with_high_minus)
    }

    /// A string is searched without its quotes, and any other cell as it would be typed: both with
    /// every digit, and rounded as the grid shows it. In a table of members, the name counts too.
    pub fn is_in(&self, row: &TableRow, cell: Option<&TableCell>) -> bool {
        let Some(TableCell { view, .. }) = cell.filter(|_| !self.text.is_empty()) else {
            return false;
        };
        let has = |text: &str| text.to_lowercase().contains(&self.text);
        if row.name.as_deref().is_some_and(has) {
            return true;
        }
        match (CellKind::of(cell), value(cell)) {
            (CellKind::Number, _) if !self.may_be_number => false,
            (CellKind::Text, Some(string)) => {
                let chars = string.items().filter_map(|item| item.as_char());
                has(&String::from_iter(chars.take(MAX_CELL_CHARS)))
            }
            _ => self.is_in_source(view, MAX_PRECISION) || self.is_in_source(view, self.precision),
        }
    }
}

fn is_of_number(char: char) -> bool {
    "0123456789.¯-ej".contains(char)
}
