//! Indents while the user types: a new line, and a line that starts with a closer. What is open at
//! that line need not be closed yet.

mod code;
mod literal;
#[cfg(test)]
mod tests;

use aplan_grammar::{Ending, FileKind, Group, Role, Span};

use super::lines::{line_at, margin_at};
use super::reblank;
use crate::{Analysis, TextEdit};

/// How many bytes of blank lines are skipped in search of the code above.
const LOOK_BACK: usize = 4096;

/// A line that is to be indented.
struct Line<'t> {
    /// The blanks before the line's first token.
    margin: Span,
    /// The innermost group that is open at its start.
    group: Group<'t>,
    /// Where the last line above that is not blank ends.
    above: usize,
}

impl Line<'_> {
    fn starts_with_closer(&self) -> bool {
        let is_closed = self.group.bracket().is_some() && self.group.ending() == Ending::Closed;
        is_closed && self.group.inner().end == self.margin.end
    }
}

impl Analysis {
    /// Indents the line at `offset` just after Enter. The line above is reindented too if it ends a
    /// structure, since only now is its control word known to be complete.
    pub fn indent_on_enter(&self, offset: usize, tab_size: Option<usize>) -> Vec<TextEdit> {
        let Some(line) = self.line_to_indent(offset) else {
            return Vec::new();
        };
        let text = self.tree.text();
        let finished = self.line_to_indent(line.above).and_then(|above| {
            let is_next = text.byte_to_line(line.above) + 1 == text.byte_to_line(offset);
            let margin = self.closer_margin(&above).filter(|_| is_next)?;
            // A closer that the author has already moved stays where it is.
            let is_unplaced = self.item_margin(&above, tab_size)? == margin_at(text, line.above);
            (is_unplaced && !above.is_in_literal()).then_some((above, margin))
        });
        let margin = match line.is_in_literal() {
            true => self.literal_margin(&line, tab_size),
            false => self.closer_margin(&line).or_else(|| {
                let margin = self.item_margin(&line, tab_size)?;
                let moved = finished.as_ref().and_then(|(above, new)| {
                    let old = margin_at(text, above.margin.start);
                    Some(new.clone() + margin.strip_prefix(&old)?)
                });
                moved
                    .filter(|_| self.has_statements(line.group))
                    .or(Some(margin))
            }),
        };
        let lines = finished.into_iter().chain(margin.map(|new| (line, new)));
        Vec::from_iter(lines.filter_map(|(line, new)| self.reindent(&line, &new)))
    }

    /// Indents the line that has `offset`, if all that is typed on it is a closer or a word such as
    /// `:Else`.
    pub fn indent_on_closer(&self, offset: usize) -> Vec<TextEdit> {
        let edit = self.line_to_indent(offset).and_then(|line| {
            let typed = line.margin.end..offset.max(line.margin.end);
            let typed = self.tree.text().byte_slice(typed);
            let is_word = typed.get_char(0) == Some(':')
                && (typed.chars().skip(1)).all(|char| char.is_alphabetic() || char == ' ');
            (is_word || typed.len_chars() == 1).then_some(())?;
            self.reindent(&line, &self.closer_margin(&line)?)
        });
        Vec::from_iter(edit)
    }

    fn line_to_indent(&self, offset: usize) -> Option<Line<'_>> {
        if !self.is_dyalog() || self.tree.has_line_numbers() {
            return None;
        }
        let text = self.tree.text();
        let start = line_at(text, offset).start;
        let blanks = (text.bytes_at(start).reversed())
            .take(LOOK_BACK)
            .position(|byte| !byte.is_ascii_whitespace())?;
        let above = start - blanks;
        // An unclosed group counts as open here if it extends to the code above.
        let code_end = self.tree.path_at(above).pop()?.item.span().end.min(above);
        Some(Line {
            margin: start..start + margin_at(text, offset).len(),
            group: self.tree.path_at(code_end).pop()?.group,
            above,
        })
    }

    /// The margin of a line that starts with a closer, or a word that divides a structure.
    fn closer_margin(&self, line: &Line) -> Option<String> {
        let group = line.group;
        if line.starts_with_closer() {
            let under_opener = self.column_of_hanging(group, group.span().start);
            return under_opener.or_else(|| Some(margin_at(self.tree.text(), group.span().start)));
        }
        self.has_statements(group).then(|| self.word_margin(line))?
    }

    /// The margin of a line of code that closes nothing.
    fn item_margin(&self, line: &Line, tab_size: Option<usize>) -> Option<String> {
        match line.group.role() {
            Role::Dfn => Some(self.clause_margin(line, tab_size)),
            _ if self.has_statements(line.group) => self.statement_margin(line, tab_size),
            _ => None,
        }
    }

    fn has_statements(&self, group: Group) -> bool {
        group.role() == Role::Tradfn
            || group.role() == Role::File && self.tree.kind() != FileKind::Array
    }

    fn reindent(&self, line: &Line, new: &str) -> Option<TextEdit> {
        let start = line.margin.start;
        reblank(start, &margin_at(self.tree.text(), start), new)
    }
}
