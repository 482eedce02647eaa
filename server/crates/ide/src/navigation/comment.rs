//! The comment that describes a definition.

use aplan_grammar::Tradfn;

use super::definition::Defined;
use crate::editing::format::lines::line_at;

/// The most lines of comment that are shown, and the most characters of each line.
const MAX_LINES: usize = 20;
const MAX_WIDTH: usize = 120;

impl Defined {
    /// The comment on the first line of the definition and those below it, or else the one above.
    pub(crate) fn leading_comment(&self) -> Vec<String> {
        let (tree, text) = (&self.file.tree, self.file.tree.text());
        let start = match self.name.is_empty() {
            true => tree.root().entry(0).map_or(0, |first| first.span().start),
            false => self.name.start,
        };
        let index = text.byte_to_line(start);
        let span = |index: usize| line_at(text, text.line_to_byte(index));
        let line = |index: usize| {
            let line = tree.reader().excerpt(span(index), 4 * MAX_WIDTH);
            line.trim_matches([' ', '\t', '\u{FEFF}']).to_owned()
        };
        let statement = tree.path_at(start).pop().map(|step| step.item);
        // The comment below a definition of one line is about whatever follows.
        let goes_on = Tradfn::around(tree, start).is_some_and(|it| it.header.name.start == start)
            || statement.is_some_and(|item| text.byte_to_line(item.span().end) > index);
        let is_comment = |line: &String| line.starts_with('⍝');
        let is_preamble = |line: &String| {
            let starts = [";", ":access", ":signature", ":implements"];
            line.is_empty() || starts.iter().any(|it| line.to_lowercase().starts_with(it))
        };
        let last = tree
            .path_at(span(index).end)
            .pop()
            .and_then(|step| step.item.comment());
        let beside = last.map(|comment| tree.reader().excerpt(comment.span(), 4 * MAX_WIDTH));
        let below = (index + 1..text.len_lines()).take(2 * MAX_LINES).map(line);
        let below = below.skip_while(is_preamble).take_while(is_comment);
        let mut lines = Vec::from_iter(beside.into_iter().chain(below.filter(|_| goes_on)));
        if lines.is_empty() {
            lines.extend(
                (0..index)
                    .rev()
                    .take(MAX_LINES)
                    .map(line)
                    .take_while(is_comment),
            );
            lines.reverse();
        }
        if lines.len() > MAX_LINES {
            lines.splice(MAX_LINES - 1.., ["⍝ …".into()]);
        }
        let cut = |line: String| match line.char_indices().nth(MAX_WIDTH) {
            Some((end, _)) => format!("{}…", &line[..end]),
            None => line,
        };
        lines.into_iter().map(cut).collect()
    }
}
