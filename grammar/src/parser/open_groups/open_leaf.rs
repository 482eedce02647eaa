//! The state of the items on top of the stack, before they become a leaf or a small group.

use std::sync::Arc;

use crate::recovery::indentation::{Indentation, Line, Opener};
use crate::tree::group::Head;
use crate::tree::storage::chunk::{Chunk, ITEM_WEIGHT};
use crate::tree::storage::packed::{ItemHead, Leaf, WordCursor};
use crate::tree::storage::summary::Summary;
use crate::{ContentFlags, Ending, Form, Item, Items, Role, Separator, TokenKind};

/// A line, and an offset at or before the start of its code.
pub(super) type PlacedLine = (Line, u32);

/// Where some items start in the text and on the stack.
#[derive(Clone, Copy, Default)]
pub(super) struct Start {
    pub offset: u32,
    pub word: u32,
    pub group: u32,
}

/// The finished items of a group that are not yet in a chunk.
#[derive(Clone, Copy)]
pub(super) struct OpenLeaf {
    pub start: Start,
    pub summary: Summary,
    pub lines: Lines,
}

#[derive(Clone, Copy)]
pub(super) struct Lines {
    pub indentation: Indentation,
    /// The offset of the earliest line on which a group of several lines opens.
    earliest_opener_line: u32,
}

/// The item that is being read.
#[derive(Clone, Copy)]
pub(super) struct OpenItem {
    pub start: Start,
    pub first_terminal: u32,
    parts: u32,
    flags: ContentFlags,
    nesting: u16,
    semicolon: bool,
    damaged: bool,
    starts_with_name: bool,
    starts_with_colon: bool,
    /// Whether a `←` or an `:In` after the parts so far may assign a system variable.
    may_target_system_name: bool,
    last: LastPart,
    /// It is `None` until a line starts in the item, or the item needs a repair.
    lines: Option<Lines>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum LastPart {
    /// The item is empty so far, or its last token is one that an expression can follow.
    Boundary,
    Numbers,
    Comment,
    Other,
}

impl Start {
    #[inline]
    pub fn new(offset: u32, stack: &Leaf) -> Self {
        Self {
            offset,
            word: stack.words.len() as u32,
            group: stack.groups.len() as u32,
        }
    }
}

impl Lines {
    const NONE: Self = Self {
        indentation: Indentation::EMPTY,
        earliest_opener_line: u32::MAX,
    };
}

impl OpenLeaf {
    #[inline]
    pub fn new(start: Start) -> Self {
        Self {
            start,
            summary: Summary::default(),
            lines: Lines::NONE,
        }
    }

    pub fn weight(&self) -> u32 {
        self.summary.len + ITEM_WEIGHT * self.summary.items
    }

    #[inline]
    pub fn add(&mut self, item: &OpenItem, head: ItemHead) {
        self.summary.append(&Summary {
            len: head.len,
            items: 1,
            values: u32::from(head.form == Form::Value),
            members: u32::from(head.form == Form::Member),
            malformed: u32::from(matches!(head.form, Form::Malformed(_))),
            flags: head.flags,
            nesting: item.nesting,
            semicolon: item.semicolon,
            damaged: item.damaged,
        });
        if let Some(lines) = &item.lines {
            self.lines.indentation.append(&lines.indentation);
            self.lines.earliest_opener_line = self
                .lines
                .earliest_opener_line
                .min(lines.earliest_opener_line);
        }
    }

    pub fn entry<'t>(&self, stack: &'t Leaf, index: usize) -> Option<Item<'t>> {
        let (leaf, at) = (stack, self.start.word as usize);
        let items = Items::at(0, WordCursor { leaf, at }, self.summary.items);
        items.filter(|item| item.form() != Form::Empty).nth(index)
    }

    /// Moves this leaf's words, which are on top of the `stack`, into a chunk.
    pub fn into_chunk(mut self, stack: &mut Leaf) -> Arc<Chunk> {
        let (first_word, first_group) = (self.start.word as usize, self.start.group as usize);
        let leaf = Leaf {
            words: stack.words[first_word..].to_vec(),
            groups: stack.groups.drain(first_group..).collect(),
            first_group,
        };
        stack.words.truncate(first_word);
        if self.lines.earliest_opener_line < self.start.offset {
            self.lines.indentation.forbid_skipping();
        }
        Chunk::leaf(leaf, self.summary, self.lines.indentation)
    }
}

impl OpenItem {
    #[inline]
    pub fn new(start: Start, first_terminal: usize) -> Self {
        Self {
            start,
            first_terminal: first_terminal as u32,
            parts: 0,
            flags: ContentFlags::NOTHING,
            nesting: 0,
            semicolon: false,
            damaged: false,
            starts_with_name: false,
            starts_with_colon: false,
            may_target_system_name: false,
            last: LastPart::Boundary,
            lines: None,
        }
    }

    #[inline]
    pub fn indentation(&mut self) -> &mut Indentation {
        &mut self.lines.get_or_insert(Lines::NONE).indentation
    }

    #[inline(always)]
    pub fn add_token(&mut self, kind: TokenKind, touches_last: bool) {
        let flags = match kind {
            TokenKind::Numbers { .. } if touches_last && self.last == LastPart::Numbers => {
                ContentFlags::GLYPH
            }
            _ => ContentFlags::of_token(kind),
        };
        if kind == TokenKind::Name && self.parts == 0 {
            self.starts_with_name = true;
        } else if self.may_target_system_name
            && (flags.any(ContentFlags::ASSIGNMENT)
                || kind == TokenKind::Colon && self.starts_with_colon)
        {
            self.flags |= flags | ContentFlags::SYSTEM_ASSIGNMENT;
        } else {
            self.flags |= flags;
        }
        self.starts_with_colon |= kind == TokenKind::Colon && self.parts == 0;
        match kind {
            TokenKind::SystemName => self.may_target_system_name = true,
            // The target of an assignment cannot extend back past these tokens, and it has no
            // system name before a dot.
            TokenKind::Glyph('←' | '.') | TokenKind::Colon | TokenKind::String { .. } => {
                self.may_target_system_name = false;
            }
            _ => {}
        }
        self.semicolon |= kind == TokenKind::Semicolon;
        self.damaged |= flags.any(ContentFlags::PARSE_ERROR | ContentFlags::FOREIGN);
        if kind.is_unclosed() {
            // The unclosed string may contain the closer of its group.
            self.indentation().may_end_early = true;
        }
        self.parts += 1;
        self.last = match kind {
            TokenKind::Numbers { .. } => LastPart::Numbers,
            TokenKind::Comment => LastPart::Comment,
            _ if kind.starts_expression() => LastPart::Boundary,
            _ => LastPart::Other,
        };
    }

    /// Adds a closed group. `line` is where it opens. `opener` is called only if it spans lines.
    #[inline]
    pub fn add_group(
        &mut self,
        head: Head,
        inside: &OpenLeaf,
        line: PlacedLine,
        opener: impl FnOnce() -> Opener,
    ) {
        self.flags |= head.flags;
        self.may_target_system_name |=
            head.role == Role::Parenthesis && head.flags.any(ContentFlags::SYSTEM_NAME);
        if head.role == Role::Index
            && head.is_intact(&inside.summary)
            && self.last == LastPart::Boundary
        {
            self.flags |= ContentFlags::PARSE_ERROR;
        }
        // Where an unclosed group ends is a guess, and the items after it may be its own.
        self.damaged |= head.ending == Ending::Missing;
        self.nesting = self.nesting.max(inside.summary.nesting + 1);
        (self.parts, self.last) = (self.parts + 1, LastPart::Other);

        let indentation = &inside.lines.indentation;
        if indentation.first.is_some() {
            let lines = self.lines.get_or_insert(Lines::NONE);
            lines.indentation.add_group(opener(), indentation);
            lines.earliest_opener_line = lines.earliest_opener_line.min(line.1);
        } else if indentation.may_end_early || indentation.is_repaired {
            self.indentation().append(indentation);
        }
        if head.ending != Ending::Closed {
            self.indentation().is_repaired = true;
        }
    }

    /// `allows_members` says whether a name before a colon is that of a member.
    #[inline]
    pub fn head(
        &self,
        form: Form,
        allows_members: bool,
        end: u32,
        by: Option<Separator>,
    ) -> ItemHead {
        let mut flags = self.flags;
        if self.starts_with_name && !(allows_members && form == Form::Member) {
            flags |= ContentFlags::NAME;
        }
        if by == Some(Separator::Lozenge) {
            flags |= ContentFlags::FOREIGN;
        }
        ItemHead {
            len: end - self.start.offset,
            parts: self.parts,
            flags,
            form,
            separator: by,
            has_comment: self.last == LastPart::Comment,
        }
    }
}
