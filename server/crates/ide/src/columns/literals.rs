//! Puts numbers and strings in a typed column straight from their source, with no evaluation.

use aplan_eval::number;
use aplan_grammar::{TokenKind, split_numbers, unquoted};

use super::CellKind;
use super::column::{Entry, Texts, TypedColumn};

/// A float holds any decimal number of so many digits.
const FLOAT_DIGITS: usize = 15;

const POWERS_OF_TEN: [f64; FLOAT_DIGITS] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14,
];

/// Adds the first number of `run`, and gives the rest of the run.
#[inline(always)]
pub(super) fn push_number<'s>(
    column: &mut TypedColumn,
    row: usize,
    run: &'s str,
    buffer: &mut String,
) -> Option<&'s str> {
    let Some((number, text, rest)) = plain_number(run) else {
        return push_any_number(column, row, run, buffer);
    };
    column.push(Entry::whole(row, CellKind::Number, number, text));
    Some(rest)
}

fn push_any_number<'s>(
    column: &mut TypedColumn,
    row: usize,
    run: &'s str,
    buffer: &mut String,
) -> Option<&'s str> {
    let (start, source) = split_numbers(run).next()?;
    let value = number(source, false).ok()?;
    column.push(Entry::of(row, &value.into(), Texts::All, buffer));
    Some(&run[start + source.len()..])
}

/// `source` is that of a token of this `kind`, with its quotes.
#[inline(always)]
pub(super) fn push_string(
    column: &mut TypedColumn,
    row: usize,
    source: &str,
    kind: TokenKind,
    buffer: &mut String,
) {
    let inside = &source[1..source.len() - 1];
    let is_plain = matches!(kind, TokenKind::String { length } if length as usize == inside.len());
    let text = match is_plain || !inside.contains('\'') {
        true => inside,
        false => {
            buffer.clear();
            buffer.extend(unquoted(source));
            buffer
        }
    };
    let kind = match text.is_empty() {
        true => CellKind::Missing,
        false => CellKind::Text,
    };
    column.push(Entry::whole(row, kind, f64::NAN, text));
}

/// Reads the first number of `run`, if it is displayed as it is written, but for zeros at the end
/// of its fraction. Gives its value, its display, and the rest of the run.
#[inline(always)]
fn plain_number(run: &str) -> Option<(f64, &str, &str)> {
    let run = run.trim_ascii_start();
    let bytes = run.as_bytes();
    let is_negative = matches!(bytes, [0xC2, 0xAF, ..]);
    let first = if is_negative { "¯".len() } else { 0 };
    let (mut end, mut digits) = (first, 0_u64);
    let mut read_digits = |end: &mut usize| {
        while let Some(byte @ b'0'..=b'9') = bytes.get(*end) {
            digits = digits.wrapping_mul(10).wrapping_add(u64::from(byte - b'0'));
            *end += 1;
        }
    };
    read_digits(&mut end);
    let (whole_end, mut shown_end, mut decimals) = (end, end, 0);
    if bytes.get(end) == Some(&b'.') {
        end += 1;
        read_digits(&mut end);
        decimals = end - whole_end - 1;
        let last = bytes[whole_end..end].iter().rposition(|byte| *byte > b'0');
        shown_end += last.map_or(0, |last| last + 1);
    }
    let is_plain = whole_end > first
        && end - first <= FLOAT_DIGITS
        && matches!(bytes.get(end), None | Some(b' ' | b'\t'))
        && (bytes[first] != b'0'
            || whole_end == first + 1 && !bytes[whole_end..].starts_with(b".00000"))
        && !(is_negative && digits == 0);
    if !is_plain {
        return None;
    }
    // Both floats are exact, so their quotient is rounded once, as a parsed number is.
    let magnitude = digits as i64 as f64 / POWERS_OF_TEN[decimals];
    let number = if is_negative { -magnitude } else { magnitude };
    Some((number, &run[..shown_end], &run[end..]))
}

/// The display of a run of plain numbers, which is written in `buffer`.
pub(super) fn plain_numbers<'a>(source: &str, buffer: &'a mut String) -> Option<&'a str> {
    buffer.clear();
    for (_, number) in split_numbers(source.trim_start_matches(['(', ' ', '\t'])) {
        buffer.push_str(plain_number(number)?.1);
        buffer.push(' ');
    }
    Some(buffer.trim_end())
}
