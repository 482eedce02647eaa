//! Where a new line inside a literal starts.

use aplan_display::width;
use aplan_grammar::{Bracket, Group, Role};

use super::Line;
use crate::Analysis;
use crate::editing::format::breaks::opens_another;
use crate::editing::format::indentation::Depths;
use crate::editing::format::is_hanging;
use crate::editing::format::lines::{line_at, margin_at};
use crate::limits::MAX_INDENTATION;

/// How many items of a literal are read for the indentation that they have.
const FIRST_ITEMS: usize = 100;

impl Line<'_> {
    pub(super) fn is_in_literal(&self) -> bool {
        may_be_literal(self.group)
    }
}

impl Analysis {
    pub(super) fn literal_margin(&self, line: &Line, tab_size: Option<usize>) -> Option<String> {
        let (text, literal) = (self.tree.text(), line.group);
        let opened = line_at(text, literal.span().start).start;
        let base = margin_at(text, opened);
        let under_first = self.column_of_hanging(literal, literal.inner().start);
        if line.starts_with_closer() {
            return under_first.or(Some(base));
        }
        let above = literal.items().take(FIRST_ITEMS);
        let above = above.take_while(|item| item.extent().end < line.margin.start);
        let siblings = Depths::of(literal, text, opened, above.count()).items;
        // The rows of a block may be padded to align columns, so their depth is no guide.
        let depth = siblings.filter(|depth| !depth.is_empty() && literal.role() != Role::Block);
        let step = || base.clone() + &self.sampled_indent(tab_size).step;
        let like_siblings = depth.map(|depth| base.clone() + &depth);
        Some(like_siblings.or(under_first).unwrap_or_else(step))
    }

    /// The indentation that lines up with `offset`, if `group` is a hanging literal.
    pub(super) fn column_of_hanging(&self, group: Group, offset: usize) -> Option<String> {
        let text = self.tree.text();
        let margin = margin_at(text, offset);
        let before = line_at(text, offset).start + margin.len()..offset;
        let hangs = may_be_literal(group) && is_hanging(group) && !opens_another(group);
        let is_near = hangs && before.len() <= MAX_INDENTATION * char::MAX_LEN_UTF8;
        let column = is_near.then(|| width(&self.tree.reader().text(before)))?;
        (column <= MAX_INDENTATION).then(|| margin + &" ".repeat(column))
    }
}

/// Whether `group` is a literal, or becomes one when a line break is typed in it.
fn may_be_literal(group: Group) -> bool {
    matches!(group.bracket(), Some(Bracket::Round | Bracket::Square))
        && group.role() != Role::Tradfn
}
