//! Lays out array notation and functions by changing their blanks, and nothing else.

mod breaks;
mod column;
mod comments;
mod formatter;
mod functions;
mod indentation;
mod lined_up;
pub(crate) mod lines;
mod margins;
mod table;
#[cfg(test)]
mod tests;
mod typed;
mod whitespace_edits;

use aplan_grammar::{ContentFlags, Ending, FileKind, Group, Item, Part, Role, Source, Span, Tree};

use crate::limits::MAX_REPARSED_BYTES;
use crate::{Analysis, TextEdit};
pub(crate) use breaks::{is_hanging, is_multiline};
use formatter::{Author, Formatter};
use indentation::Indent;
pub(crate) use table::title_words;
pub use whitespace_edits::WhitespaceEdits;

/// How far Dyalog's editor indents each level.
const DYALOG_STEP: usize = 4;

impl Analysis {
    /// Minimal edits that format the lines covered by `span`. `tab_size` is the editor's, and is
    /// used for a file that shows no indentation of its own.
    pub fn format(&self, span: Span, tab_size: Option<usize>) -> WhitespaceEdits {
        // Git no longer finds a conflict marker that is indented.
        if !self.is_dyalog() || self.tree.has_line_numbers() || self.conflict().is_some() {
            return WhitespaceEdits::default();
        }
        let lines = lines::covering(self.tree.text(), span);
        let indent = self.indent_of_file(tab_size);
        let mut layout = Formatter::new(&self.tree, indent, Author::Person, lines, &self.cancelled);
        let has_code = self.tree.kind() != FileKind::Array;
        if self.settings.format.functions && has_code && self.tree.errors(1).is_empty() {
            layout.indent_functions(functions::columns_of_statements(&self.tree));
        }
        let edits = layout.edits();
        if self.tree.is_repaired() && !edits.is_empty() && self.may_change_pairing(&edits) {
            return WhitespaceEdits::default();
        }
        edits
    }

    /// Whether `edits` may change how brackets pair. Where they do not balance, indentation
    /// decides which one is reported.
    fn may_change_pairing(&self, edits: &WhitespaceEdits) -> bool {
        if self.tree.text().len_bytes() + edits.inserted_bytes() > MAX_REPARSED_BYTES {
            return true;
        }
        let text = edits.apply(&self.tree.text().to_string());
        let edited = Source::new(&text, self.tree.kind())
            .in_dialect(Some(self.tree.dialect()))
            .tree(&self.cancelled);
        edited.is_none_or(|edited| !skeleton(&edited).eq(skeleton(&self.tree)))
    }

    /// Formats `code`, which has `\n` between its lines, for insertion at `offset`.
    pub(crate) fn formatted_at(&self, offset: usize, code: &str) -> String {
        let kind = match self.tree.kind() {
            FileKind::Array => FileKind::Array,
            _ => FileKind::Statements,
        };
        let indent = Indent {
            is_prescribed: true,
            ..self.sampled_indent(None)
        };
        let (tree, all) = (Tree::parse(code, kind), 0..code.len());
        let edits = Formatter::new(&tree, indent, Author::Program, all, &self.cancelled).edits();
        edits
            .apply(code)
            .replace('\n', &lines::break_at(self.tree.text(), offset))
    }
}

/// How each group ends and how many parts it has: enough to compare how two trees pair brackets.
fn skeleton(tree: &Tree) -> impl Iterator<Item = (Ending, usize)> {
    let mut pending = vec![tree.root()];
    std::iter::from_fn(move || {
        let group = pending.pop()?;
        let parts = group.items().flat_map(Item::parts);
        pending.extend(parts.clone().filter_map(Part::group));
        Some((group.ending(), parts.count()))
    })
}

/// Whether the group is a literal with an error, in which nothing moves.
fn is_frozen(group: Group) -> bool {
    let is_literal = group.role().is_notation() || group.role() == Role::Index;
    is_literal && group.content_flags().any(ContentFlags::PARSE_ERROR)
}

/// The smallest edit that turns the blanks `old`, which start at `start`, into `new`.
fn reblank(start: usize, old: &str, new: &str) -> Option<TextEdit> {
    let pairs = old.bytes().zip(new.bytes());
    let same = pairs.take_while(|(old, new)| old == new).count();
    (old != new).then(|| TextEdit::new(start + same..start + old.len(), &new[same..]))
}
