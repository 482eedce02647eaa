//! Text as a screen shows it: its width, and the symbols that stand for control characters.

use std::borrow::Cow;
use std::fmt::Display;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

/// The most characters that are read to fill one column, since combining marks take no room.
pub(crate) const MARKS_PER_COLUMN: usize = 8;

/// How many columns of a terminal or an editor `text` takes once it is [`visible`].
pub fn width(text: &str) -> usize {
    if text.is_ascii() {
        return text.len();
    }
    visible(text).width()
}

/// `text` with one symbol in place of each character that would move the cursor, end the line or
/// change the direction of writing: `␊` for a line feed, `␛` for an escape, `�` where Unicode has
/// no picture.
pub fn visible(text: &str) -> Cow<'_, str> {
    if text.chars().any(is_control) {
        Cow::Owned(text.chars().map(picture).collect())
    } else {
        Cow::Borrowed(text)
    }
}

pub(crate) fn is_control(char: char) -> bool {
    char.is_control()
        || matches!(
            char,
            '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}'
        )
}

fn picture(char: char) -> char {
    match char {
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(char)).unwrap_or(char),
        '\x7f' => '␡',
        '\u{85}' => '␤',
        _ if is_control(char) => char::REPLACEMENT_CHARACTER,
        _ => char,
    }
}

/// The longest start of `text` that fits `room` columns and splits no grapheme.
pub(crate) fn start_within(text: &str, room: usize) -> &str {
    let mut used = 0;
    let overflows = |(_, grapheme): &(usize, &str)| {
        used += width(grapheme);
        used > room
    };
    let end = text.grapheme_indices(true).find(overflows);
    &text[..end.map_or(text.len(), |(end, _)| end)]
}

/// `text`, cut to `room` columns with `…` if it is wider.
pub(crate) fn clipped(text: &str, room: usize) -> Cow<'_, str> {
    match room {
        _ if width(text) <= room => text.into(),
        0 => "".into(),
        _ => format!("{}…", start_within(text, room - 1)).into(),
    }
}

/// The lines of `text`, each of which ends at a line feed, a carriage return or both.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split("\r\n").flat_map(|part| part.split(['\r', '\n']))
}

/// A line as it ends up when each backspace lets the next character overwrite the last.
pub(crate) fn overstruck(line: &str) -> String {
    let (mut chars, mut at) = (Vec::new(), 0_usize);
    for char in line.chars() {
        if char == '\u{8}' {
            at = at.saturating_sub(1);
            continue;
        }
        match chars.get_mut(at) {
            Some(struck) => *struck = char,
            None => chars.push(char),
        }
        at += 1;
    }
    chars.into_iter().collect()
}

/// What stands for an item whose value is unknown: `‹⎕TS›`.
pub(crate) fn unknown(label: &str) -> String {
    const WIDEST_LABEL: usize = 60;
    let start: String = label
        .chars()
        .take(MARKS_PER_COLUMN * WIDEST_LABEL)
        .collect();
    format!("‹{}›", clipped(&visible(&start), WIDEST_LABEL))
}

/// `1 row`, `2 rows`.
pub fn counted<N: Display + PartialEq + From<u8>>(count: N, noun: &str) -> String {
    format!(
        "{count} {noun}{}",
        if count == N::from(1) { "" } else { "s" }
    )
}

/// `lines` without the blanks that end them.
pub(crate) fn trimmed(mut lines: Vec<String>) -> Vec<String> {
    for line in &mut lines {
        line.truncate(line.trim_end_matches(' ').len());
    }
    lines
}
