//! Where the lines of a group break.

use aplan_array::with_stack;
use aplan_grammar::{Group, Part};

use super::lines::{LONGEST_LINE, ends_line};

/// Whether the group has a line break between its own items.
pub(crate) fn is_multiline(group: Group) -> bool {
    group.items().any(ends_line)
}

/// Whether the group is *hanging*: its first item is on the opener's line, and the rest line up
/// under that.
pub(crate) fn is_hanging(group: Group) -> bool {
    let first = group.items().next();
    first.is_some_and(|item| {
        !item.parts().is_empty() || item.separator().is_some() && !ends_line(item)
    })
}

/// Whether the opener's line ends with another opener, as in `(name:(`.
pub(super) fn opens_another(group: Group) -> bool {
    let broken = first_multiline(group, group.span().start + LONGEST_LINE);
    broken.is_some_and(|inner| inner.role().is_notation() && !is_hanging(inner))
}

/// The innermost group around the first line end in `group`, if that comes before `limit`.
pub(super) fn first_multiline(group: Group, limit: usize) -> Option<Group> {
    let mut items = group.items().take_while(|item| item.extent().start < limit);
    items.find_map(|item| {
        let parts = item.parts().take_while(|part| part.span().start < limit);
        let mut groups = parts.filter_map(Part::group);
        let inner = groups.find_map(|inner| with_stack(|| first_multiline(inner, limit)));
        inner.or(ends_line(item).then_some(group))
    })
}
