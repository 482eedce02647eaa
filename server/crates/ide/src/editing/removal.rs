//! Removes a statement from the text.

use aplan_grammar::{Item, Separator};

use super::format::lines::line_at;
use crate::{Analysis, TextEdit};

/// The edit that removes a statement, with its line or its diamond. Its comment stays.
pub(crate) fn statement_removal(file: &Analysis, statement: Item) -> TextEdit {
    let (text, span) = (file.tree.text(), statement.span());
    let (line, rest) = (line_at(text, span.start), line_at(text, span.end));
    let before = file.source(line.start..span.start);
    let after_blanks = |offset: usize| rest.end - file.source(offset..rest.end).trim_start().len();
    let removed = match statement.separator() {
        Some((Separator::Diamond, diamond)) => span.start..after_blanks(diamond.end),
        Some((_, line_end)) if before.trim().is_empty() && statement.comment().is_none() => {
            line.start..line_end.end
        }
        _ => match before.trim_end().strip_suffix('⋄') {
            Some(earlier) => line.start + earlier.trim_end().len()..span.end,
            None => span.start..after_blanks(span.end),
        },
    };
    TextEdit::new(removed, "")
}
