//! A plain walk over the parts of a stretch of text.

use std::ops::ControlFlow;

use aplan_grammar::with_stack;
use aplan_grammar::{ContentFlags, Group, Item, Part, Span};

/// Visits each part that touches `range`, with its enclosing group and item. A group comes before
/// its contents. With `wanted`, items that have none of those flags are skipped.
pub fn visit_parts<'t, B>(
    group: Group<'t>,
    range: &Span,
    wanted: Option<ContentFlags>,
    visit: &mut impl FnMut(Group<'t>, Item<'t>, Part<'t>) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let items = group.items_from(range.start);
    let items: &mut dyn Iterator<Item = Item> = match wanted {
        Some(wanted) => &mut items.holding(wanted),
        None => &mut { items },
    };
    for item in items.take_while(|item| item.extent().start <= range.end) {
        let parts = item
            .parts()
            .skip_while(|part| part.span().end < range.start);
        for part in parts.take_while(|part| part.span().start <= range.end) {
            visit(group, item, part)?;
            if let Part::Group(inner) = part {
                with_stack(|| visit_parts(inner, range, wanted, visit))?;
            }
        }
    }
    ControlFlow::Continue(())
}
