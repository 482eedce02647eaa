//! Sorts the rows of a table by one column.
//!
//! Each row gets one integer, so that the sort compares no strings and follows no pointers:
//!
//! ```text
//! | kind: 8 bits | number, or 10 bytes of text and their count: 88 | row: 31 | is partial: 1 |
//! ```
//!
//! The row makes the sort stable. Rows whose integers tie before the row are then sorted again: by
//! the next bytes of their text, or by their values if an entry is partial.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use aplan_array::{Data, Value};
use rayon::prelude::*;

use super::column::{Entry, STORED_CHARS, Texts};
use super::{CellKind, Columns, Run, Scanned, TypedColumn, value};
use crate::limits::MAX_COMPARED_ITEMS;

const TEXT_BYTES: usize = 10;
const VALUE_BITS: u32 = 88;
const ROW_BITS: u32 = 32;

/// Fewer keys than this are not worth a second core.
const LEAST_SHARED: usize = 1 << 14;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Key(u128);

impl Key {
    fn new(kind: CellKind, value: u128, descending: bool, row: usize, is_partial: bool) -> Self {
        let (rank, value) = match descending && kind.has_value() {
            true => (
                CellKind::Null as u8 - kind as u8,
                !value & ((1 << VALUE_BITS) - 1),
            ),
            false => (kind as u8, value),
        };
        let cell = u128::from(rank) << VALUE_BITS | value;
        Self(cell << ROW_BITS | (row as u128) << 1 | u128::from(is_partial))
    }

    fn row(self) -> usize {
        (self.0 as u32 >> 1) as usize
    }

    fn is_partial(self) -> bool {
        self.0 & 1 == 1
    }

    fn ties_with(&self, other: &Self) -> bool {
        self.0 >> ROW_BITS == other.0 >> ROW_BITS
    }
}

/// An integer that is in the same order as the float.
fn number_bits(number: f64) -> u128 {
    // Adding zero turns a negative zero into a positive one.
    let bits = (number + 0.0).to_bits();
    u128::from(if bits >> 63 == 0 {
        bits | 1 << 63
    } else {
        !bits
    })
}

/// The first bytes of `text`, and how many there are. The order of UTF-8 is that of code points.
fn text_bits(text: &[u8]) -> u128 {
    let (mut bytes, length) = ([0; 16], text.len().min(TEXT_BYTES));
    bytes[5..5 + length].copy_from_slice(&text[..length]);
    bytes[15] = text.len().min(TEXT_BYTES + 1) as u8;
    u128::from_be_bytes(bytes)
}

struct Sorter<'a> {
    columns: &'a Columns<'a>,
    column: usize,
    descending: bool,
    /// The string in each row. It is empty if no string is too long for a key.
    strings: Vec<&'a str>,
    /// The number of items in the cells that are compared by their values.
    compared_items: AtomicUsize,
}

impl Columns<'_> {
    /// The rows in the order of `column`. The sort is stable, and cells without a value come last in
    /// either direction.
    pub fn sorted(&self, column: usize, descending: bool) -> Scanned<Vec<u32>> {
        let runs = self.scan(1, |run| (run, self.read_one(run, column, Texts::Strings)))?;
        let mut sorter = Sorter {
            columns: self,
            column,
            descending,
            strings: Vec::new(),
            compared_items: AtomicUsize::new(0),
        };
        let missing = |row| Key::new(CellKind::Missing, 0, descending, row, false);
        let mut keys: Vec<Key> = (0..self.table.rows())
            .into_par_iter()
            .map(missing)
            .collect();
        let mut rest = &mut keys[..];
        let shares = runs.iter().map(|(run, _)| rest.split_off_mut(..run.rows));
        let shares = Vec::from_iter(shares.flatten());
        let fill = |(keys, (run, cells)): (&mut [Key], &(&Run, Cow<TypedColumn>))| {
            let (mut has_long_string, mut has_partial) = (false, false);
            for entry in cells.entries() {
                keys[entry.row] = sorter.key(run.first + entry.row, entry);
                has_long_string |= entry.kind == CellKind::Text && entry.text.len() > TEXT_BYTES;
                has_partial |= keys[entry.row].is_partial();
            }
            (has_long_string, has_partial)
        };
        let (has_long_string, has_partial) = (shares.into_par_iter().zip(&runs).map(fill))
            .reduce(Default::default, |one, other| {
                (one.0 || other.0, one.1 || other.1)
            });
        if has_long_string {
            sorter.strings = vec![""; keys.len()];
            for (run, cells) in &runs {
                for entry in cells.entries().filter(|it| it.kind == CellKind::Text) {
                    sorter.strings[run.first + entry.row] = entry.text;
                }
            }
        }
        sort(&mut keys, rayon::current_num_threads());
        if has_long_string || has_partial {
            sorter.break_ties(&mut keys, TEXT_BYTES);
        }
        self.task.check_cancelled()?;
        if sorter.is_past_limit() {
            let millions = MAX_COMPARED_ITEMS / 1_000_000;
            return Err(format!(
                "the cells are too long to sort: the limit is {millions} million items in all"
            ));
        }
        Ok(keys.par_iter().map(|key| key.row() as u32).collect())
    }
}

/// The standard sort, on so many cores. It is faster on each than rayon's own.
fn sort(keys: &mut [Key], cores: usize) {
    if cores < 2 || keys.len() < LEAST_SHARED {
        return keys.sort_unstable();
    }
    if !keys.is_sorted() {
        let (lower, _, upper) = keys.select_nth_unstable(keys.len() / 2);
        rayon::join(|| sort(lower, cores / 2), || sort(upper, cores / 2));
    }
}

impl Sorter<'_> {
    fn key(&self, row: usize, entry: Entry) -> Key {
        let (bits, is_partial) = match entry.kind {
            CellKind::Number if entry.number.is_nan() => {
                let real = self.value(row).map_or(0.0, |number| parts(&number).1);
                (number_bits(real), true)
            }
            CellKind::Number => (number_bits(entry.number), entry.is_partial),
            CellKind::Text => (text_bits(entry.text.as_bytes()), false),
            kind => (0, kind == CellKind::Array),
        };
        Key::new(entry.kind, bits, self.descending, row, is_partial)
    }

    /// Sorts each run of keys that tie. They hold the first `done` bytes of any string.
    fn break_ties(&self, keys: &mut [Key], done: usize) {
        let break_tie = |tied: &mut [Key]| {
            let string = |key: &Key| {
                self.strings
                    .get(key.row())
                    .map_or(&[][..], |it| it.as_bytes())
            };
            if tied.len() == 1 || self.columns.task.check_cancelled().is_err() {
                return;
            }
            let has_more_text = string(&tied[0]).len() > done;
            if has_more_text && done + TEXT_BYTES < STORED_CHARS {
                for key in tied.iter_mut() {
                    let bits = text_bits(&string(key)[done..]);
                    *key = Key::new(CellKind::Text, bits, self.descending, key.row(), false);
                }
                sort(tied, rayon::current_num_threads());
                self.break_ties(tied, done + TEXT_BYTES);
            } else if has_more_text || tied.iter().any(|key| key.is_partial()) {
                self.sort_by_values(tied);
            }
        };
        match keys.len() < LEAST_SHARED {
            true => keys.chunk_by_mut(Key::ties_with).for_each(break_tie),
            false => keys.par_chunk_by_mut(Key::ties_with).for_each(break_tie),
        }
    }

    fn sort_by_values(&self, keys: &mut [Key]) {
        let mut cells: Vec<_> = keys
            .par_iter()
            .map(|key| (self.value(key.row()), *key))
            .collect();
        let values = cells.iter().filter_map(|(value, _)| value.as_ref());
        self.compared_items
            .fetch_add(values.map(Value::len).sum(), Relaxed);
        if self.is_past_limit() {
            return;
        }
        cells.par_sort_by(|(left, _), (right, _)| match self.descending {
            true => compare(right.as_ref(), left.as_ref()),
            false => compare(left.as_ref(), right.as_ref()),
        });
        for (key, (_, sorted)) in keys.iter_mut().zip(cells) {
            *key = sorted;
        }
    }

    fn is_past_limit(&self) -> bool {
        self.compared_items.load(Relaxed) > MAX_COMPARED_ITEMS
    }

    fn value(&self, row: usize) -> Option<Value> {
        self.columns.task.check_cancelled().ok()?;
        value(self.columns.cell(row, self.column).as_ref()).cloned()
    }
}

/// Compares two cells of one kind, item by item. One that is too large to be built comes last.
pub(crate) fn compare(left: Option<&Value>, right: Option<&Value>) -> Ordering {
    let (Some(left), Some(right)) = (left, right) else {
        return left.is_none().cmp(&right.is_none());
    };
    let by_items = match (left.data(), right.data()) {
        (Some(Data::Char(left)), Some(Data::Char(right))) => left[..].cmp(&right[..]),
        _ => {
            let pairs = left.items().zip(right.items());
            let mut orders = pairs.map(|(left, right)| compare_scalars(&left, &right));
            orders
                .find(|order| order.is_ne())
                .unwrap_or(Ordering::Equal)
        }
    };
    by_items.then(left.len().cmp(&right.len()))
}

/// Orders numbers by value, then characters by code point. All else counts as equal.
fn compare_scalars(left: &Value, right: &Value) -> Ordering {
    let by_digits = || match (left, right) {
        (Value::Decimal(_), _) | (_, Value::Decimal(_)) => {
            let exact = |value: &Value| Some(value.as_decimal()?.exact().clone());
            exact(left).cmp(&exact(right))
        }
        _ => Ordering::Equal,
    };
    let by_float = parts(left).partial_cmp(&parts(right));
    by_float.unwrap_or(Ordering::Equal).then_with(by_digits)
}

/// The rank of a scalar's kind, and its real and imaginary parts.
fn parts(scalar: &Value) -> (u8, f64, f64) {
    match (scalar, scalar.as_complex()) {
        (_, Some(number)) => (0, number.re, number.im),
        (Value::Decimal(huge), _) => (0, huge.to_float(), 0.0),
        (Value::Char(char), _) => (1, f64::from(u32::from(*char)), 0.0),
        _ => (2, 0.0, 0.0),
    }
}
