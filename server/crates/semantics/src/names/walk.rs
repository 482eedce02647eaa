//! Finds mentions, skipping the slices that the [index](super::search) rules out.

use std::cell::Cell;
use std::ops::ControlFlow::{self, Continue};
use std::sync::atomic::{AtomicBool, Ordering};

use aplan_grammar::with_stack;
use aplan_grammar::{
    ContentFlags, Contents, Group, Item, Part, Reader, Role, Slice, Span, Tree, spans_touch,
};

use super::context::{Context, ItemReader};
use super::{Mention, Sought, until};
use crate::statement::assignment::CodeClass;

/// Reading a range shorter than this is quicker than building the index of the slices around it.
const SHORT_RANGE_BYTES: usize = 4 << 10;

/// A request's remaining budget, in parts read.
pub struct Effort<'t> {
    pub left: Cell<usize>,
    pub cancelled: &'t AtomicBool,
}

impl Effort<'_> {
    pub fn is_spent(&self) -> bool {
        self.left.get() == 0 || self.cancelled.load(Ordering::Relaxed)
    }

    pub fn spend(&self, parts: usize) -> ControlFlow<()> {
        self.left.set(self.left.get().saturating_sub(parts));
        until(self.is_spent())
    }
}

pub struct Walk<'w, 't> {
    pub reader: &'w Reader<'t>,
    pub effort: &'w Effort<'t>,
    /// Only mentions that touch this range are visited.
    pub range: Span,
    /// Where the file's first statement starts, if that can be a header without `∇`.
    pub first_statement: Option<usize>,
    /// Whether the dfns that start within the range are searched.
    pub enters_dfns: bool,
    pub sought: Sought<'w>,
    pub code_class: CodeClass<'w>,
    pub visit: &'w mut dyn FnMut(Mention<'t>) -> ControlFlow<()>,
}

impl<'t> Walk<'_, 't> {
    /// Visits the mentions in source order.
    pub fn tree(&mut self, tree: &'t Tree) {
        let _ = self.slice(tree.root().slice(), &Context::of_file(tree.kind()));
    }

    fn touches(&self, span: &Span) -> bool {
        spans_touch(span, &self.range)
    }

    fn enters(&self, group: Group) -> bool {
        let is_inner_dfn = group.role() == Role::Dfn && self.range.start <= group.span().start;
        self.enters_dfns || !is_inner_dfn
    }

    fn slice(&mut self, slice: Slice<'t>, context: &Context<'t>) -> ControlFlow<()> {
        let is_open =
            context.role == Role::Namespace || matches!(self.sought, Sought::Dot | Sought::Space);
        let may_hold = |flags: ContentFlags| {
            is_open || flags.any(ContentFlags::NAME | ContentFlags::NAMESPACE)
        };
        // To the index, a header without `∇` looks like any other statement.
        let has_header = (self.first_statement).is_some_and(|start| slice.span().contains(&start));
        let is_read_directly = has_header || self.range.len() < SHORT_RANGE_BYTES;
        let is_wanted = self.touches(&slice.span())
            && may_hold(slice.content_flags())
            && (is_read_directly || self.sought.may_be_in(slice, self.reader));
        if !is_wanted {
            return Continue(());
        }
        match slice.contents() {
            Contents::Slices(mut slices) => slices.try_for_each(|slice| self.slice(slice, context)),
            Contents::Items(mut items) => items.try_for_each(|item| {
                let extent = item.extent();
                if self.touches(&extent)
                    && may_hold(item.content_flags())
                    && self.sought.may_be_in_text(extent, self.reader)
                {
                    with_stack(|| self.item(item, context))?;
                }
                Continue(())
            }),
        }
    }

    fn item(&mut self, item: Item<'t>, context: &Context<'t>) -> ControlFlow<()> {
        self.effort.spend(item.parts().len())?;
        let reader = self.reader;
        let opens_file = Some(item.extent().start) == self.first_statement;
        let reading = ItemReader::new(item, context, opens_file, reader, self.code_class);
        let mut before = [None, None];
        for (index, path) in reading.paths(reader).enumerate() {
            match reading.parts[index] {
                part if part.span().start > self.range.end => break,
                part if !self.touches(&part.span()) => {}
                Part::Token(token) if self.sought.is(token, reader) => {
                    if let Some(mention) = path
                        .clone()
                        .and_then(|path| reading.mention(index, token, path))
                    {
                        // Finding the value rescans the parts before it, so charge for those.
                        self.effort
                            .spend(mention.value.as_ref().map_or(0, |_| index))?;
                        (self.visit)(mention)?;
                    }
                }
                Part::Group(group) if reading.may_be_in_header || self.enters(group) => {
                    self.slice(group.slice(), &reading.inside(index, group, &before))?;
                }
                _ => {}
            }
            before = [before[1].take(), path];
        }
        Continue(())
    }
}
