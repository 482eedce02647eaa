//! Likely mistakes in rows of numbers, which Dyalog accepts without an error.

use std::convert::Infallible;

use aplan_display::counted;
use aplan_grammar::{Contents, Group, Item, Part, Parts, Reader, Slice, TokenKind};

use super::{Code, Diagnostic};

/// The most short rows of one block that are reported: a block with more is ragged by design.
const MAX_SHORT_ROWS: usize = 10;

/// A summary of the all-numeric rows: the least and greatest length, each with its count of rows.
#[derive(Clone, Copy)]
struct Lengths {
    rows: usize,
    least: (u32, usize),
    most: (u32, usize),
}

impl Lengths {
    fn of(slice: Slice) -> Option<Self> {
        let one = |length| Self {
            rows: 1,
            least: (length, 1),
            most: (length, 1),
        };
        let compute = || {
            Ok::<_, Infallible>(match slice.contents() {
                Contents::Slices(slices) => slices.filter_map(Self::of).reduce(Self::join),
                Contents::Items(items) => items.filter_map(length).map(one).reduce(Self::join),
            })
        };
        let Ok(lengths) = slice.cached(compute);
        lengths
    }

    fn join(self, other: Self) -> Self {
        let pick = |left: (u32, usize), right: (u32, usize), length: u32| {
            let having = |(own, count): (u32, usize)| if own == length { count } else { 0 };
            (length, having(left) + having(right))
        };
        Self {
            rows: self.rows + other.rows,
            least: pick(self.least, other.least, self.least.0.min(other.least.0)),
            most: pick(self.most, other.most, self.most.0.max(other.most.0)),
        }
    }
}

fn length(row: Item) -> Option<u32> {
    match row.parts().sole()?.kind()? {
        TokenKind::Numbers { count } => Some(count),
        _ => None,
    }
}

/// Collects the first few rows of a `wanted` length. A slice is skipped unless its least or
/// greatest length is wanted.
fn find<'t>(slice: Slice<'t>, wanted: &impl Fn(u32) -> bool, rows: &mut Vec<(Item<'t>, u32)>) {
    let has_any =
        Lengths::of(slice).is_some_and(|lengths| wanted(lengths.least.0) || wanted(lengths.most.0));
    match slice.contents() {
        _ if !has_any || rows.len() >= MAX_SHORT_ROWS => {}
        Contents::Slices(slices) => slices.for_each(|slice| find(slice, wanted, rows)),
        Contents::Items(items) => rows.extend(
            items.filter_map(|row| Some((row, length(row).filter(|length| wanted(*length))?))),
        ),
    }
    rows.truncate(MAX_SHORT_ROWS);
}

pub(super) fn short_rows(block: Group, found: &mut Vec<Diagnostic>) {
    let Some(Lengths { rows, least, most }) =
        Lengths::of(block.slice()).filter(|all| all.least.0 < all.most.0)
    else {
        return;
    };
    let (mut short, mut long) = (Vec::new(), Vec::new());
    find(block.slice(), &|length| length < most.0, &mut short);
    find(block.slice(), &|length| length == most.0, &mut long);
    let numbers = |length: u32| counted(length as usize, "number");
    let (Some(&(first_short, _)), Some(&(first_long, _))) = (short.first(), long.first()) else {
        return;
    };
    // If nearly all rows are equally short, the mistake is probably in the long one.
    if least.1 + most.1 == rows && least.1 > 2 * most.1 {
        let message = format!(
            "this row has {}, so {} of {} are padded with zeros: remove the extra, or fill the others",
            numbers(most.0),
            counted(least.1, "shorter row"),
            least.0,
        );
        let warn = |(row, _): (Item, u32)| {
            Diagnostic::warning(Code::ShortRow, row.span(), &message)
                .related(first_short.span(), "a shorter row")
        };
        return found.extend(long.into_iter().map(warn));
    }
    found.extend(short.into_iter().map(|(row, length)| {
        let message = format!(
            "this row has {} where the longest has {}, so it is padded with zeros: write them out if that is meant",
            numbers(length), most.0,
        );
        Diagnostic::warning(Code::ShortRow, row.span(), message).related(first_long.span(), "the longest row")
    }));
}

/// Reports `-` meant as `¯`, as in `1 -2` and `-1 2`, in an item of only numbers and strings.
pub(super) fn low_minus(parts: Parts, reader: &Reader, found: &mut Vec<Diagnostic>) {
    let is_data = |part: Part| {
        matches!(
            part.kind(),
            Some(TokenKind::Numbers { .. } | TokenKind::String { .. })
        )
    };
    if !parts.clone().all(|part| is_data(part) || part.is('-')) {
        return;
    }
    let first = found.len();
    let mut previous: Option<Part> = None;
    for (minus, next) in parts.clone().zip(parts.after(1)) {
        let before = previous.replace(minus);
        let Some(TokenKind::Numbers { count }) = next.kind().filter(|_| minus.is('-')) else {
            continue;
        };
        let effect = match before {
            None if count > 1 || parts.len() > 2 => "negates all that follows",
            Some(before) if before.span().end < minus.span().start => "subtracts",
            _ => continue,
        };
        let numbers = reader.excerpt(next.span(), 20);
        let number = numbers.split_whitespace().next().unwrap_or_default();
        if minus.span().end == next.span().start && !number.starts_with('¯') {
            let message = format!(
                "`-` is a function, and here it {effect}: a negative number is `¯{number}`"
            );
            found.push(Diagnostic::warning(Code::LowMinus, minus.span(), message));
            if found.len() > first + super::LIMIT {
                return;
            }
        }
    }
}
