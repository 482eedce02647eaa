//! A pair of brackets with its contents, or the whole file.

use crate::tree::storage::summary::Summary;
use crate::{ContentFlags, Form, Item, Items, Part, Slice, Span, Step, TokenKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
}

impl Bracket {
    pub fn opener(self) -> char {
        ['(', '[', '{'][self as usize]
    }

    pub fn closer(self) -> char {
        [')', ']', '}'][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The file itself: each item is a statement.
    File,
    Dfn,
    /// `(∇ … ∇)`, as a member's value.
    Tradfn,
    /// `(1+2)`
    Parenthesis,
    /// `[1;2]`: indices or an axis.
    Index,
    /// `(1 ⋄ 2)`
    List,
    /// `[1 ⋄ 2]`
    Block,
    /// `(a:1)` or `()`
    Namespace,
}

impl Role {
    pub fn is_notation(self) -> bool {
        matches!(self, Self::List | Self::Block | Self::Namespace)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Closed,
    /// It is closed by another kind of bracket.
    Mismatched,
    /// It is never closed. The group ends where its closer most likely belongs.
    Missing,
    /// Its closer is inside a token that has an error of its own, such as an unclosed string.
    Swallowed,
}

#[derive(Clone, Copy)]
pub struct Group<'t> {
    head: Head,
    slice: Slice<'t>,
}

/// The facts about a group that do not depend on where its items are stored.
#[derive(Clone, Copy)]
pub(crate) struct Head {
    /// `None` for the file itself.
    pub bracket: Option<Bracket>,
    pub role: Role,
    pub ending: Ending,
    pub flags: ContentFlags,
}

impl<'t> Group<'t> {
    #[inline]
    pub(crate) fn new(head: Head, slice: Slice<'t>) -> Self {
        Self { head, slice }
    }

    pub fn role(self) -> Role {
        self.head.role
    }

    /// `None` for the file itself.
    pub fn bracket(self) -> Option<Bracket> {
        self.head.bracket
    }

    pub fn ending(self) -> Ending {
        self.head.ending
    }

    /// The flags of the contents, together with those of the group itself.
    pub fn content_flags(self) -> ContentFlags {
        self.head.flags
    }

    pub fn span(self) -> Span {
        let inner = self.inner();
        let start = inner.start - usize::from(self.head.bracket.is_some());
        start..start + inner.len() + self.head.bracket_bytes() as usize
    }

    /// What lies between the brackets.
    pub fn inner(self) -> Span {
        self.slice().span()
    }

    /// All the items, as a tree of slices. Later layers can cache results on each slice.
    pub fn slice(self) -> Slice<'t> {
        self.slice
    }

    /// All the items, including empty ones. There is one more item than there are separators.
    pub fn items(self) -> Items<'t> {
        self.slice().items()
    }

    /// The items from the one that has `offset` in its [extent](Item::extent).
    pub fn items_from(self, offset: usize) -> Items<'t> {
        self.slice().seek_offset(offset).items
    }

    /// The item that has `offset` in its extent, or else the nearest.
    pub fn step_at(self, offset: usize) -> Option<Step<'t>> {
        let mut place = self.slice().seek_offset(offset);
        Some(Step {
            group: self,
            item: place.items.next()?,
            index: place.entries_before,
        })
    }

    /// The items whose extent touches `span`.
    pub fn items_in(self, span: Span) -> impl Iterator<Item = Item<'t>> {
        self.items_from(span.start)
            .take_while(move |item| item.extent().start <= span.end)
    }

    /// The items that are not empty.
    pub fn entries(self) -> impl Iterator<Item = Item<'t>> + Clone {
        self.slice().entries()
    }

    pub fn entry_count(self) -> usize {
        self.summary().entries()
    }

    /// The entry at `index`. It takes logarithmic time.
    #[inline]
    pub fn entry(self, index: usize) -> Option<Item<'t>> {
        self.slice().entry(index)
    }

    /// Whether this is `[…]` without a separator, where nothing stands before it to be indexed.
    pub(crate) fn indexes_nothing(self, previous: Option<Part>) -> bool {
        let starts_expression = |part: Part| part.kind().is_some_and(TokenKind::starts_expression);
        self.role() == Role::Index
            && self.head.is_intact(&self.summary())
            && previous.is_none_or(starts_expression)
    }

    pub(crate) fn summary(self) -> Summary {
        self.slice.summary()
    }

    pub(crate) fn is_misshapen(self) -> bool {
        self.head.is_misshapen(&self.summary())
    }

    /// Whether the group is closed, and its items have the forms that its role requires. The items
    /// may still contain errors.
    pub fn is_well_formed(self) -> bool {
        self.head.is_well_formed(&self.summary())
    }
}

impl Head {
    /// `entry` gives the items that are not empty.
    #[inline]
    pub fn new<'t>(
        bracket: Option<Bracket>,
        ending: Ending,
        items: &Summary,
        entry: impl Fn(usize) -> Option<Item<'t>>,
    ) -> Self {
        let role = role(bracket, items, entry);
        let own = match role {
            Role::File | Role::Parenthesis => ContentFlags::NOTHING,
            Role::Dfn | Role::Tradfn => ContentFlags::DFN,
            Role::Index => ContentFlags::INDEX,
            Role::List => ContentFlags::NOTATION,
            Role::Block => ContentFlags::NOTATION | ContentFlags::BLOCK,
            Role::Namespace => ContentFlags::NOTATION | ContentFlags::NAMESPACE,
        };
        let mut head = Self {
            bracket,
            role,
            ending,
            flags: items.flags | own,
        };
        let is_foreign = role.is_notation() && items.flags.any(ContentFlags::FOREIGN);
        if ending != Ending::Closed || is_foreign || head.is_misshapen(items) {
            head.flags |= ContentFlags::PARSE_ERROR;
        }
        head
    }

    #[inline]
    pub fn bracket_bytes(self) -> u32 {
        match (self.bracket, self.ending) {
            (None, _) => 0,
            (_, Ending::Missing | Ending::Swallowed) => 1,
            (_, Ending::Closed | Ending::Mismatched) => 2,
        }
    }

    /// Whether the group is closed, and has no stray token that makes the forms of its items
    /// unreliable.
    #[inline]
    pub fn is_intact(self, items: &Summary) -> bool {
        self.ending == Ending::Closed && !items.damaged
    }

    /// Whether the forms of the items do not suit the role, and no other error explains that.
    #[inline]
    fn is_misshapen(self, items: &Summary) -> bool {
        self.is_intact(items) && !self.is_well_formed(items)
    }

    #[inline]
    fn is_well_formed(self, items: &Summary) -> bool {
        self.ending == Ending::Closed
            && !match self.role {
                Role::List => items.pairs() > 0 || items.semicolon,
                Role::Block => items.pairs() > 0 || items.semicolon || items.values == 0,
                Role::Namespace => items.values + items.malformed > 0 || items.semicolon,
                _ => false,
            }
    }
}

#[inline]
fn role<'t>(
    bracket: Option<Bracket>,
    items: &Summary,
    entry: impl Fn(usize) -> Option<Item<'t>>,
) -> Role {
    let (values, pairs, has_separator) = (items.values, items.pairs(), items.items > 1);
    let is_tradfn = || {
        let starts_with_del = |item: &Item| item.parts().next().is_some_and(|part| part.is('∇'));
        let last = || entry(items.entries() - 1).filter(starts_with_del);
        items.entries() > 1
            && entry(0).as_ref().is_some_and(starts_with_del)
            && last().is_some_and(|item| item.parts().len() == 1)
    };
    match bracket {
        None => Role::File,
        Some(Bracket::Curly) => Role::Dfn,
        Some(Bracket::Square) if has_separator => Role::Block,
        Some(Bracket::Square) => Role::Index,
        Some(Bracket::Round) if items.flags.any(ContentFlags::DEL) && is_tradfn() => Role::Tradfn,
        Some(Bracket::Round) if values == 0 || pairs > values => Role::Namespace,
        Some(Bracket::Round) if !has_separator => Role::Parenthesis,
        Some(Bracket::Round) if pairs < values => Role::List,
        Some(Bracket::Round) => match entry(0).map(Item::form) {
            Some(Form::Value) => Role::List,
            _ => Role::Namespace,
        },
    }
}
