//! What stands between two separators: a statement, a value or a member.

use crate::tree::storage::packed::{Content, ItemHead, WordCursor};
use crate::{ContentFlags, Form, Group, Separator, Slice, Span, Token, TokenKind};

/// Code, then perhaps a comment, then a separator unless it is the last of its group.
#[derive(Clone, Copy)]
pub struct Item<'t> {
    start: usize,
    head: ItemHead,
    first_part: WordCursor<'t>,
}

#[derive(Clone, Copy)]
pub enum Part<'t> {
    Token(Token),
    Group(Group<'t>),
}

/// Consecutive parts of one item.
#[derive(Clone)]
pub struct Parts<'t> {
    /// Where the part before these ends.
    offset: usize,
    next: WordCursor<'t>,
    count: usize,
}

impl<'t> Item<'t> {
    #[inline]
    pub(crate) fn new(start: usize, head: ItemHead, first_part: WordCursor<'t>) -> Self {
        Self {
            start,
            head,
            first_part,
        }
    }

    #[inline]
    pub fn form(self) -> Form {
        self.head.form
    }

    pub fn content_flags(self) -> ContentFlags {
        self.head.flags
    }

    /// The code alone.
    #[inline]
    pub fn span(self) -> Span {
        self.parts().span()
    }

    /// With blanks, comment and separator. The extents of a group's items tile its inside.
    pub fn extent(self) -> Span {
        self.start..self.start + self.head.len as usize
    }

    /// The code, without the comment.
    #[inline]
    pub fn parts(self) -> Parts<'t> {
        let count = self.head.parts as usize - usize::from(self.head.has_comment);
        self.parts_and_comment().first(count)
    }

    #[inline]
    pub fn parts_and_comment(self) -> Parts<'t> {
        Parts {
            offset: self.start,
            next: self.first_part,
            count: self.head.parts as usize,
        }
    }

    pub fn comment(self) -> Option<Token> {
        let last = self.head.has_comment.then(|| self.parts().len())?;
        self.parts_and_comment().after(last).next()?.token()
    }

    pub fn separator(self) -> Option<(Separator, Span)> {
        let (separator, end) = (self.head.separator?, self.extent().end);
        Some((separator, end - separator.text().len()..end))
    }

    /// The name and the value, if the form is `name:value`. Outside a namespace that is a label
    /// or a guard.
    #[inline]
    pub fn member(self) -> Option<(Token, Parts<'t>)> {
        let mut parts = (self.form() == Form::Member).then(|| self.parts())?;
        let name = parts.next()?.token()?;
        Some((name, parts.after(1)))
    }

    /// A member's value, or else all the code.
    pub fn value(self) -> Parts<'t> {
        self.member()
            .map_or_else(|| self.parts(), |(_, value)| value)
    }

    /// As a statement of a tradfn or a script: its label, and the parts after that.
    pub fn labelled(self) -> (Option<Token>, Parts<'t>) {
        let mut rest = self.parts();
        if self.form() == Form::Value {
            return (None, rest);
        }
        let mut next_if = |kind| rest.next()?.token().filter(|it| it.kind == kind);
        match next_if(TokenKind::Name).filter(|_| next_if(TokenKind::Colon).is_some()) {
            Some(name) => (Some(name), rest),
            None => (None, self.parts()),
        }
    }
}

impl<'t> Part<'t> {
    #[inline]
    pub fn span(self) -> Span {
        match self {
            Self::Token(token) => token.span(),
            Self::Group(group) => group.span(),
        }
    }

    #[inline]
    pub fn token(self) -> Option<Token> {
        match self {
            Self::Token(token) => Some(token),
            Self::Group(_) => None,
        }
    }

    pub fn group(self) -> Option<Group<'t>> {
        match self {
            Self::Token(_) => None,
            Self::Group(group) => Some(group),
        }
    }

    /// `None` for a group.
    #[inline]
    pub fn kind(self) -> Option<TokenKind> {
        self.token().map(|token| token.kind)
    }

    pub fn is(self, glyph: char) -> bool {
        self.kind() == Some(TokenKind::Glyph(glyph))
    }

    pub fn content_flags(self) -> ContentFlags {
        match self {
            Self::Token(token) => ContentFlags::of_token(token.kind),
            Self::Group(group) => group.content_flags(),
        }
    }
}

impl<'t> Parts<'t> {
    /// From the start of the first to the end of the last.
    #[inline]
    pub fn span(&self) -> Span {
        self.start()..self.after(self.count).offset
    }

    /// The start of the [span](Self::span), which is found without passing over the parts.
    #[inline]
    pub fn start(&self) -> usize {
        let mut first = self.next;
        let gap = if self.is_empty() {
            0
        } else {
            first.extent().gap
        };
        self.offset + gap as usize
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// At most the first `count`.
    #[inline]
    pub fn first(&self, count: usize) -> Self {
        Self {
            count: count.min(self.count),
            ..*self
        }
    }

    /// All but the first `count`.
    #[inline]
    pub fn after(&self, count: usize) -> Self {
        let mut rest = self.clone();
        for _ in 0..count.min(self.count) {
            let extent = rest.next.extent();
            rest.offset += (extent.gap + extent.len) as usize;
            rest.count -= 1;
        }
        rest
    }

    /// The part, if there is exactly one.
    #[inline]
    pub fn sole(&self) -> Option<Part<'t>> {
        (self.count == 1).then(|| self.clone().next())?
    }

    /// Takes the next part if it is a run of numbers or a string. A loop over the cells of plain
    /// data is several times faster with this than with `next`.
    #[inline(always)]
    pub fn next_literal(&mut self) -> Option<Token> {
        let count = self.count.checked_sub(1)?;
        let (extent, kind) = self.next.literal()?;
        let start = self.offset + extent.gap as usize;
        let end = start + extent.len as usize;
        (self.count, self.offset) = (count, end);
        Some(Token { kind, start, end })
    }

    /// The only part, if that is a run of numbers or a string.
    #[inline(always)]
    pub fn sole_literal(&self) -> Option<Token> {
        (self.count == 1).then(|| self.clone().next_literal())?
    }

    pub fn content_flags(&self) -> ContentFlags {
        self.clone().fold(ContentFlags::NOTHING, |flags, part| {
            flags | part.content_flags()
        })
    }
}

impl<'t> Iterator for Parts<'t> {
    type Item = Part<'t>;

    #[inline(always)]
    fn next(&mut self) -> Option<Part<'t>> {
        self.count = self.count.checked_sub(1)?;
        let (extent, content) = self.next.part();
        let start = self.offset + extent.gap as usize;
        self.offset = start + extent.len as usize;
        Some(match content {
            Content::Token(kind) => Part::Token(Token {
                kind,
                start,
                end: self.offset,
            }),
            Content::Small(head, items) => {
                let len = extent.len - head.bracket_bytes();
                Part::Group(Group::new(head, Slice::of_small(start + 1, len, items)))
            }
            Content::Large(stored) => Part::Group(stored.at(start)),
        })
    }

    fn nth(&mut self, skipped: usize) -> Option<Part<'t>> {
        *self = self.after(skipped);
        self.next()
    }

    fn last(self) -> Option<Part<'t>> {
        self.after(self.count.checked_sub(1)?).next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.count, Some(self.count))
    }
}

impl ExactSizeIterator for Parts<'_> {}
