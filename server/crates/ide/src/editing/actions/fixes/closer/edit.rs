//! The edit that writes a closer at a chosen place, and its title.

use super::Unclosed;
use crate::TextEdit;
use crate::editing::format::is_hanging;
use crate::editing::format::lines::{break_at, line_at, margin_at};
use crate::limits::MAX_CLOSER_PARTS;

/// The most characters of the code before a place that its title quotes.
const QUOTED_CHARS: usize = 20;

impl Unclosed<'_> {
    /// The edit that closes the group at `end`, in the layout that its other lines have.
    pub fn closer_at(&self, end: usize) -> TextEdit {
        let (text, opener) = (self.analysis.tree.text(), self.group.span().start);
        let (line, closer) = (line_at(text, end), self.bracket.closer());
        let mut rest = text.byte_slice(end.min(line.end)..line.end).chars();
        let ends_line = (rest.find(|char| !char.is_whitespace())).is_none_or(|char| char == '⍝');
        if line.start <= opener || !ends_line {
            TextEdit::new(end..end, closer)
        } else if let Some(vacant) = self.vacant_line_after(end) {
            TextEdit::new(vacant..vacant, closer)
        } else if is_hanging(self.group) || self.analysis.branches_to_numbers(opener) {
            TextEdit::new(end..end, closer)
        } else {
            let own_line = format!("{}{closer}", break_at(text, opener));
            TextEdit::new(line.end..line.end, own_line)
        }
    }

    /// The end of a line that holds nothing but the indentation for the closer, as one does whose
    /// closer was deleted. Only comments and empty lines may lie between `end` and it.
    fn vacant_line_after(&self, end: usize) -> Option<usize> {
        let text = self.analysis.tree.text();
        let least = margin_at(text, self.group.span().start).len().max(1);
        for index in (text.byte_to_line(end) + 1..text.len_lines()).take(MAX_CLOSER_PARTS) {
            let line = line_at(text, text.line_to_byte(index));
            let margin = margin_at(text, line.start).len();
            if line.len() == margin && margin >= least {
                return Some(line.end);
            } else if line.len() > margin
                && self.analysis.chars_from(line.start + margin).next() != Some('⍝')
            {
                break;
            }
        }
        None
    }

    /// Where there is a choice, the title tells the places apart.
    pub fn title(&self, end: usize, is_only: bool) -> String {
        let (text, opener) = (self.analysis.tree.text(), self.group.span().start);
        let place = match text.byte_to_line(end) {
            _ if is_only => String::new(),
            line if line > text.byte_to_line(opener) => format!(" after line {}", line + 1),
            _ => {
                let code = text.byte_slice(opener..end);
                let start = code.len_chars().saturating_sub(QUOTED_CHARS);
                let cut = if start > 0 { "…" } else { "" };
                let code = code.slice(start..).to_string();
                format!(" after {cut}{}", aplan_display::visible(&code))
            }
        };
        format!("Insert the missing {}{place}", self.bracket.closer())
    }
}
