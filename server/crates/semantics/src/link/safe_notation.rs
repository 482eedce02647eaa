//! Link loads an `.apla` file only if it is "safe": notation that runs no code of its own.

use std::convert::Infallible;

use aplan_grammar::{
    ContentFlags, Contents, Item, Part, Reader, Role, Slice, Span, TokenKind, Tree, with_stack,
};

const MAY_BE_UNSAFE: ContentFlags = ContentFlags::NAME
    .with(ContentFlags::SYSTEM_NAME)
    .with(ContentFlags::GLYPH);

/// The system variables that Link takes as names of members.
const SYSTEM_MEMBERS: [&str; 12] = [
    "⎕AVU", "⎕CT", "⎕DCT", "⎕DIV", "⎕FR", "⎕IO", "⎕ML", "⎕PP", "⎕RL", "⎕RTL", "⎕USING", "⎕WX",
];

#[derive(Clone)]
struct IsSafe(bool);

/// The first unsafe token of each item that has one, up to `limit` in all.
pub fn unsafe_tokens(tree: &Tree, limit: usize) -> Vec<Span> {
    let mut search = UnsafeTokenSearch {
        reader: tree.reader(),
        found: Vec::new(),
        limit,
    };
    search.slice(tree.root().slice());
    search.found
}

struct UnsafeTokenSearch<'t> {
    reader: Reader<'t>,
    found: Vec<Span>,
    limit: usize,
}

impl UnsafeTokenSearch<'_> {
    fn slice(&mut self, slice: Slice) {
        if self.found.len() < self.limit && !self.is_safe(slice) {
            match slice.contents() {
                Contents::Slices(slices) => slices.for_each(|slice| self.slice(slice)),
                Contents::Items(items) => items.for_each(|item| self.item(item)),
            }
        }
    }

    fn item(&mut self, item: Item) {
        match self.own_unsafe(item) {
            Some(token) => self
                .found
                .extend((self.found.len() < self.limit).then_some(token)),
            None => inner(item).for_each(|slice| with_stack(|| self.slice(slice))),
        }
    }

    fn is_safe(&self, slice: Slice) -> bool {
        if !slice.content_flags().any(MAY_BE_UNSAFE) {
            return true;
        }
        let is_safe_item = |item: Item| {
            self.own_unsafe(item).is_none()
                && inner(item).all(|slice| with_stack(|| self.is_safe(slice)))
        };
        let Ok(IsSafe(is_safe)) = slice.cached(|| {
            Ok::<_, Infallible>(IsSafe(match slice.contents() {
                Contents::Slices(mut slices) => slices.all(|slice| self.is_safe(slice)),
                Contents::Items(items) => items.holding(MAY_BE_UNSAFE).all(is_safe_item),
            }))
        });
        is_safe
    }

    /// The first unsafe token of `item` that is in none of its brackets.
    fn own_unsafe(&self, item: Item) -> Option<Span> {
        let is_one_of = |span: Span, names: &[&str]| {
            let text = self.reader.text(span);
            names.iter().any(|name| name.eq_ignore_ascii_case(&text))
        };
        if let Some((name, _)) = item.member()
            && name.kind == TokenKind::SystemName
            && !is_one_of(name.span(), &SYSTEM_MEMBERS)
        {
            return Some(name.span());
        }
        let mut previous = None;
        let is_unsafe = |part: &Part| {
            let before = std::mem::replace(&mut previous, part.token());
            match part.kind() {
                Some(TokenKind::Glyph('⊂' | '⍬' | ',' | '.')) => false,
                Some(TokenKind::Glyph('⌿')) => !before.is_some_and(|before| {
                    matches!(before.kind, TokenKind::Numbers { .. })
                        && self.reader.text(before.end - 1..before.end) == "0"
                }),
                Some(TokenKind::SystemName) => !is_one_of(part.span(), &["⎕UCS", "⎕NULL"]),
                Some(_) => part.content_flags().any(MAY_BE_UNSAFE),
                None => false,
            }
        };
        let mut parts = (item.content_flags().any(MAY_BE_UNSAFE)).then(|| item.value())?;
        parts.find(is_unsafe).map(Part::span)
    }
}

/// The contents of the groups in `item`, except dfns, which Link does not check.
fn inner(item: Item<'_>) -> impl Iterator<Item = Slice<'_>> {
    let groups = item.parts().filter_map(Part::group);
    groups
        .filter(|group| group.role() != Role::Dfn)
        .map(|group| group.slice())
}
