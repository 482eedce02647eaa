//! The mentions of one unit, read once. Its names are searched for many times, and a search of this
//! list is much quicker than another walk of the tree.

use std::cell::{Cell, OnceCell};
use std::ops::ControlFlow::Continue;

use aplan_grammar::{Role, Span, spans_touch};

use super::{Mention, Names, Sought};

/// How many searches walk the tree before the list is made.
const WALKS_BEFORE_LISTING: usize = 6;

#[derive(Default)]
pub(super) struct Listed<'t> {
    /// In the order of the text.
    mentions: OnceCell<Vec<Mention<'t>>>,
    /// How many more searches walk the tree. `None` if all do.
    walks_left: Cell<Option<usize>>,
}

impl Listed<'_> {
    pub fn of_unit() -> Self {
        Self {
            mentions: OnceCell::new(),
            walks_left: Cell::new(Some(WALKS_BEFORE_LISTING)),
        }
    }
}

impl<'t> Names<'t> {
    /// The mentions that a walk with these arguments would visit. `None` if it must be walked.
    pub(super) fn listed(
        &self,
        range: &Span,
        sought: Sought,
        enters_dfns: bool,
    ) -> Option<impl Iterator<Item = &Mention<'t>>> {
        let unit = &self.search_range;
        let is_inside = unit.start <= range.start && range.end <= unit.end;
        (is_inside && !matches!(sought, Sought::Dot | Sought::Space)).then_some(())?;
        if self.listed.mentions.get().is_none() {
            let left = self.listed.walks_left.take()?;
            if left > 0 && !(range == unit && matches!(sought, Sought::All)) {
                self.listed.walks_left.set(Some(left - 1));
                return None;
            }
            let mut all = Vec::new();
            self.visit(unit.clone(), Sought::All, |mention| {
                all.push(mention);
                Continue(())
            });
            self.listed.mentions.get_or_init(|| all);
        }
        let all = self.listed.mentions.get()?;
        let from = &all[all.partition_point(|it| it.token.end < range.start)..];
        let is_in_inner_dfn = |mention: &Mention| {
            let mut functions = mention.functions();
            !mention.may_be_in_header
                && functions.any(|it| it.role() == Role::Dfn && range.start <= it.span().start)
        };
        let touching = from
            .iter()
            .take_while(|it| spans_touch(&it.token.span(), range));
        Some(touching.filter(move |it| {
            sought.is(it.token, &self.reader) && (enters_dfns || !is_in_inner_dfn(it))
        }))
    }
}
