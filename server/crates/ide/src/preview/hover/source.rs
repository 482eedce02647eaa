//! The lines of source that a hover quotes, and where they are.

use aplan_grammar::{Span, Structure, Tradfn};
use aplan_semantics::Body;

use crate::Analysis;
use crate::editing::format::lines::line_at;
use crate::limits::MAX_HOVER_STATEMENTS;
use crate::preview::markup::Markup;

/// The most lines of comment that are shown, and the most characters of each line.
pub(super) const MAX_LINES: usize = 20;
const MAX_WIDTH: usize = 120;

/// The most lines of comment that are shown above an assignment.
const MAX_LINES_ABOVE: usize = 3;

impl Analysis {
    /// The index of the line that has `offset`.
    pub(super) fn line_of(&self, offset: usize) -> usize {
        self.tree.text().byte_to_line(offset)
    }

    /// The start of `span`, without the blanks around it.
    pub(super) fn quote(&self, span: Span) -> String {
        let text = self.tree.reader().excerpt(span, 4 * MAX_WIDTH);
        let text = text.trim_matches([' ', '\t', '\u{FEFF}']);
        match text.char_indices().nth(MAX_WIDTH) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text.into(),
        }
    }

    pub(super) fn quote_line(&self, index: usize) -> String {
        let text = self.tree.text();
        self.quote(line_at(text, text.line_to_byte(index)))
    }

    /// The line that has `offset`. If it would be cut before that, it starts there.
    pub(super) fn quote_line_at(&self, offset: usize) -> String {
        let line = line_at(self.tree.text(), offset);
        match self
            .quote(line.start..offset.max(line.start))
            .ends_with('…')
        {
            true => format!("… {}", self.quote(offset..line.end)),
            false => self.quote(line),
        }
    }

    /// The comment lines directly above the line at `index`. Of a longer run, the last `limit`.
    pub(super) fn comment_above(&self, index: usize, limit: usize) -> Vec<String> {
        let above = (0..index).rev().take(limit).map(|it| self.quote_line(it));
        let mut lines = Vec::from_iter(above.take_while(|line| is_comment(line)));
        lines.reverse();
        lines
    }

    /// The line that has `offset`, below its comment. A long comment is about more than that line,
    /// and so is the comment that follows a header.
    pub(super) fn quote_with_comment(&self, offset: usize) -> Vec<String> {
        let index = self.line_of(offset);
        let mut lines = self.comment_above(index, MAX_LINES_ABOVE + 1);
        let follows_header = Tradfn::around(&self.tree, offset)
            .is_some_and(|tradfn| self.line_of(tradfn.body.start) + lines.len() >= index);
        if lines.len() > MAX_LINES_ABOVE || follows_header {
            lines.clear();
        }
        // A row of stars or dashes only divides the code.
        lines.retain(|line| line.contains(char::is_alphanumeric));
        lines.push(self.quote_line_at(offset));
        lines
    }

    /// Adds ` · U/Trim.aplf, line 1` for `offset` of `file`.
    pub(super) fn add_place(&self, markup: &mut Markup, file: &Analysis, offset: usize) {
        markup.text(" · ");
        if let Some(path) = file.path.as_deref() {
            match file.path == self.path {
                true => markup.code(&path.file_name().unwrap_or_default().to_string_lossy()),
                false => markup.code(&self.shown_path(path)),
            };
            markup.text(", ");
        }
        markup.text(&format!("line {}", file.line_of(offset) + 1));
    }

    /// The control structures that have `offset`, innermost first.
    pub(super) fn structures_around(&self, offset: usize) -> Vec<Structure> {
        let (root, reader) = (self.tree.root(), self.tree.reader());
        let (group, span) = Tradfn::around(&self.tree, offset)
            .map_or((root, root.inner()), |tradfn| (tradfn.group, tradfn.body));
        let items = (group.items_from(span.start).take(MAX_HOVER_STATEMENTS))
            .take_while(|item| item.extent().start < span.end)
            .filter(|item| item.extent().start >= span.start);
        let all = Body::of_statements(items, &reader)
            .structures(&self.tree)
            .into_iter()
            .rev();
        all.filter(|it| it.span.contains(&offset)).collect()
    }
}

pub(super) fn is_comment(line: &str) -> bool {
    line.starts_with('⍝')
}

/// `a`, `a and b`, or `a, b and c`.
pub(super) fn joined(items: &[String]) -> String {
    match items {
        [before @ .., last] if !before.is_empty() => format!("{} and {last}", before.join(", ")),
        _ => items.concat(),
    }
}
