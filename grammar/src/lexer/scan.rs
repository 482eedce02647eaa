//! Finds where runs of blanks, plain text and numbers end.

use std::ops::RangeInclusive;

pub(crate) fn skip_blanks(bytes: &[u8], mut at: usize) -> usize {
    while matches!(bytes.get(at), Some(b' ' | b'\t')) {
        at += 1;
    }
    at
}

/// Where the line ends that `at` is on, or else where the bytes do.
pub(crate) fn line_end(bytes: &[u8], at: usize) -> usize {
    let rest = &bytes[at..];
    at + nel_or(rest, memchr::memchr2(b'\n', b'\r', rest))
}

pub(crate) fn quote_or_line_end(bytes: &[u8], at: usize) -> usize {
    let rest = &bytes[at..];
    at + nel_or(rest, memchr::memchr3(b'\'', b'\n', b'\r', rest))
}

/// Where a function's line number such as `[12]` or `[1.5]` ends, if one starts `at`.
pub(crate) fn line_number_end(bytes: &[u8], at: usize) -> Option<usize> {
    let [b'[', b'0'..=b'9', ..] = bytes[at..] else {
        return None;
    };
    let end = skip_within(bytes, at + 1, [b'0'..=b'9', b'.'..=b'.']);
    (bytes.get(end) == Some(&b']')).then_some(end + 1)
}

/// The offset of a NEL before `found`, or else `found`, or else the length of `bytes`.
fn nel_or(bytes: &[u8], found: Option<usize>) -> usize {
    let bytes = &bytes[..found.unwrap_or(bytes.len())];
    let nel = memchr::memchr_iter(0x85, bytes).find(|&at| bytes[..at].ends_with(&[0xC2]));
    nel.map_or(bytes.len(), |last_byte| last_byte - 1)
}

const EACH_BYTE: u64 = u64::MAX / 0xFF;
const HIGH_BITS: u64 = EACH_BYTE * 0x80;

/// The high bit of each byte of `word` that is in `range`, which is within ASCII.
#[inline]
fn bytes_within(word: u64, range: RangeInclusive<u8>) -> u64 {
    let at_least = |byte: u8| (word | HIGH_BITS) - EACH_BYTE * u64::from(byte);
    at_least(*range.start()) & !at_least(*range.end() + 1) & !word & HIGH_BITS
}

/// Skips the bytes that are in any of `ranges`, eight at a time: the lengths of numbers and
/// strings vary too much for a loop over bytes to be predicted.
#[inline]
pub(crate) fn skip_within<const N: usize>(
    bytes: &[u8],
    mut at: usize,
    ranges: [RangeInclusive<u8>; N],
) -> usize {
    while let Some(word) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let word = u64::from_le_bytes(*word);
        let within = (ranges.iter()).fold(0, |all, range| all | bytes_within(word, range.clone()));
        if within != HIGH_BITS {
            return at + (within ^ HIGH_BITS).trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    while (bytes.get(at)).is_some_and(|byte| ranges.iter().any(|range| range.contains(byte))) {
        at += 1;
    }
    at
}

#[inline]
fn digits_end(bytes: &[u8], at: usize) -> usize {
    skip_within(bytes, at, [b'0'..=b'9'])
}

/// Where a run of digits, points, blanks and `¯` ends, without its trailing blanks.
pub(crate) fn skim_numbers(bytes: &[u8], mut at: usize) -> usize {
    loop {
        let end = skip_within(bytes, at, [b'0'..=b'9', b'.'..=b'.', b' '..=b' ']);
        at = sign_end(bytes, end);
        if at == end {
            return bytes[..end].trim_ascii_end().len();
        }
    }
}

fn sign_end(bytes: &[u8], at: usize) -> usize {
    match bytes[at..] {
        [0xC2, 0xAF, ..] => at + 2,
        _ => at,
    }
}

#[inline(always)]
fn real_end(bytes: &[u8], at: usize) -> Option<usize> {
    let first = sign_end(bytes, at);
    let mut end = digits_end(bytes, first);
    let has_point = bytes.get(end) == Some(&b'.');
    if has_point {
        end = digits_end(bytes, end + 1);
    }
    if end - first == usize::from(has_point) {
        return None;
    }
    if matches!(bytes.get(end), Some(b'E' | b'e')) {
        let exponent = sign_end(bytes, end + 1);
        let exponent_end = digits_end(bytes, exponent);
        if exponent_end > exponent {
            return Some(exponent_end);
        }
    }
    Some(end)
}

#[inline]
pub(crate) fn number_end(bytes: &[u8], at: usize) -> Option<usize> {
    let end = real_end(bytes, at)?;
    match bytes.get(end) {
        Some(b'J' | b'j') => real_end(bytes, end + 1).or(Some(end)),
        _ => Some(end),
    }
}

/// Each number in the text of a [`Numbers`](crate::TokenKind::Numbers) token, with its offset there.
pub fn split_numbers(run: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = skip_blanks(run.as_bytes(), end);
        end = number_end(run.as_bytes(), start)?;
        Some((start, &run[start..end]))
    })
}
