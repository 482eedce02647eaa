//! Lines of the text, and the blanks that start them.

use aplan_grammar::{Item, Span};
use ropey::Rope;

use crate::limits::MAX_INDENTATION;

/// The most bytes that are scanned for a line break that the rope does not index.
pub(super) const LONGEST_LINE: usize = 1024;

pub(crate) fn ends_line(item: Item) -> bool {
    (item.separator()).is_some_and(|(separator, _)| separator.ends_line())
}

pub(crate) fn is_blank(char: char) -> bool {
    matches!(char, ' ' | '\t')
}

/// The line that has `offset`, without its line end or a byte order mark.
pub(crate) fn line_at(text: &Rope, offset: usize) -> Span {
    let index = text.byte_to_line(offset.min(text.len_bytes()));
    let (start, line) = (text.line_to_byte(index), text.line(index));
    let backwards = line.bytes_at(line.len_bytes()).reversed();
    let ending = backwards.take_while(|byte| matches!(byte, b'\r' | b'\n'));
    let marked = start == 0 && line.get_char(0) == Some('\u{FEFF}');
    let mark = if marked { '\u{FEFF}'.len_utf8() } else { 0 };
    start + mark..start + line.len_bytes() - ending.count()
}

/// Where the line that has `offset` starts for APL, which also ends a line at U+0085.
pub(super) fn apl_line_start(text: &Rope, offset: usize) -> usize {
    let start = line_at(text, offset).start;
    let backwards = text.chars_at(text.byte_to_char(offset)).reversed();
    let in_line = backwards.take_while(|char| !matches!(char, '\u{85}' | '\n' | '\r'));
    let bytes: usize = in_line.take(LONGEST_LINE).map(char::len_utf8).sum();
    match bytes < LONGEST_LINE {
        true => start.max(offset - bytes),
        false => start,
    }
}

/// Extends `span` to whole lines.
pub(crate) fn covering(text: &Rope, span: Span) -> Span {
    let last = span.end.saturating_sub(1).max(span.start);
    line_at(text, span.start).start..line_at(text, last).end
}

/// The blanks that start the line that has `offset`.
pub(crate) fn margin_at(text: &Rope, offset: usize) -> String {
    margin_from(text, line_at(text, offset).start)
}

/// Whether `statement` starts its line and has no label, so that it shows the code's indentation.
pub(super) fn shows_margin(text: &Rope, statement: Item) -> bool {
    let start = statement.span().start;
    statement.labelled().0.is_none()
        && start == line_at(text, start).start + margin_at(text, start).len()
}

pub(super) fn margin_from(text: &Rope, line_start: usize) -> String {
    let bytes = text.bytes_at(line_start).take(MAX_INDENTATION);
    (bytes.map(char::from))
        .take_while(|char| is_blank(*char))
        .collect()
}

/// A line end like the text's first, and then the margin of the line that has `offset`.
pub(crate) fn break_at(text: &Rope, offset: usize) -> String {
    let ending = match text.len_lines() {
        1 => "\n".into(),
        _ => String::from(text.byte_slice(line_at(text, 0).end..text.line_to_byte(1))),
    };
    ending + &margin_at(text, offset)
}
