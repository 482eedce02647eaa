//! The groups that are still open during a parse: their items so far, cut into leaves.

use std::sync::Arc;

use crate::chunk::{Chunk, ITEM_WEIGHT, LEAF_WEIGHT, Pile, StoredGroup};
use crate::form::{Forms, Terminal};
use crate::group::Head;
use crate::layout::{Layout, Line, Opener};
use crate::packed::{
    Extent, GROUP_HEAD_WORDS, ITEM_HEAD_WORDS, ItemHead, Leaf, SMALL_GROUP_BYTES, Spot,
};
use crate::summary::Summary;
use crate::{Bracket, Ending, Form, Holds, Items, Role, Separator, Span, TokenKind};

/// The latest items of the open groups lie on one stack, the innermost last.
pub(crate) struct Draft {
    stack: Leaf,
    terminals: Vec<Terminal>,
    forms: Forms,
    frame: Frame,
    outer: Vec<Frame>,
    /// The current line, and an offset that is no later than its code.
    line: (Line, u32),
    /// Where the last token ends.
    offset: u32,
}

/// An open group.
struct Frame {
    bracket: Option<Bracket>,
    gap: u32,
    /// The line of its opener, and whether that ends it.
    line: (Line, u32),
    ends_line: bool,
    chunks: Pile,
    /// Whether the chunks have its last item.
    is_whole: bool,
    /// The whole items after the chunks, and the one after those.
    leaf: Tally,
    item: Tally,
    reading: Reading,
}

/// Some items on the stack.
#[derive(Clone, Copy)]
struct Tally {
    start: u32,
    first_word: u32,
    first_group: u32,
    /// The earliest line on which a group of several lines opens among them.
    earliest_line: u32,
    summary: Summary,
    layout: Layout,
}

/// How far the current item has come.
#[derive(Clone, Copy, Default)]
struct Reading {
    parts: u32,
    first_terminal: u32,
    starts_with_name: bool,
    last: Last,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Last {
    /// Nothing yet, or what an expression starts after.
    #[default]
    Boundary,
    SystemName,
    Comment,
    Other,
}

impl Tally {
    #[inline]
    fn new(start: u32, stack: &Leaf) -> Self {
        Self {
            start,
            first_word: stack.words.len() as u32,
            first_group: stack.groups.len() as u32,
            earliest_line: u32::MAX,
            summary: Summary::default(),
            layout: Layout::EMPTY,
        }
    }

    fn weight(&self) -> u32 {
        self.summary.len + ITEM_WEIGHT * self.summary.items
    }

    /// Moves its words, which are the last, from the `stack` to a leaf.
    fn into_chunk(mut self, stack: &mut Leaf) -> Arc<Chunk> {
        let first_group = self.first_group as usize;
        let leaf = Leaf {
            words: stack.words.drain(self.first_word as usize..).collect(),
            groups: stack.groups.drain(first_group..).collect(),
            first_group,
        };
        if self.earliest_line < self.start {
            self.layout.doubt_groups();
        }
        Chunk::leaf(leaf, self.summary, self.layout)
    }
}

impl Draft {
    pub fn new() -> Self {
        let stack = Leaf::default();
        let tally = Tally::new(0, &stack);
        let mut draft = Self {
            stack,
            terminals: Vec::new(),
            forms: Forms::default(),
            frame: Frame {
                bracket: None,
                gap: 0,
                line: Default::default(),
                ends_line: false,
                chunks: Pile::default(),
                is_whole: false,
                leaf: tally,
                item: tally,
                reading: Reading::default(),
            },
            outer: Vec::new(),
            line: Default::default(),
            offset: 0,
        };
        draft.stack.reserve::<ITEM_HEAD_WORDS>();
        draft
    }

    pub fn offset(&self) -> usize {
        self.offset as usize
    }

    /// The number of open brackets.
    pub fn nesting(&self) -> usize {
        self.outer.len()
    }

    pub fn bracket(&self) -> Option<Bracket> {
        self.frame.bracket
    }

    /// Notes that the current item rests on a repair.
    pub fn mend(&mut self) {
        self.frame.item.layout.is_mended = true;
    }

    #[inline]
    pub fn start_line(&mut self, line: Line, offset: usize) {
        self.line = (line, offset as u32);
        self.frame.item.layout.add_line(line);
    }

    #[inline(always)]
    pub fn token(&mut self, kind: TokenKind, span: Span) {
        let Frame { item, reading, .. } = &mut self.frame;
        let mut holds = Holds::of_token(kind);
        if kind == TokenKind::Name && reading.parts == 0 {
            (reading.starts_with_name, holds) = (true, Holds::NOTHING);
        } else if holds.any(Holds::ASSIGNMENT) && reading.last == Last::SystemName {
            holds |= Holds::SYSTEM_ASSIGNMENT;
        }
        item.summary.holds |= holds;
        item.summary.semicolon |= kind == TokenKind::Semicolon;
        item.summary.damaged |= holds.any(Holds::FAULT | Holds::FOREIGN);
        // It may have swallowed a closer.
        item.layout.may_end_early |= kind.is_unclosed();
        reading.parts += 1;
        reading.last = match kind {
            TokenKind::SystemName => Last::SystemName,
            TokenKind::Comment => Last::Comment,
            _ if kind.starts_expression() => Last::Boundary,
            _ => Last::Other,
        };
        match kind {
            TokenKind::Comment => {}
            TokenKind::Name | TokenKind::SystemName => self.terminals.push(Terminal::Name),
            TokenKind::Colon => self.terminals.push(Terminal::Colon),
            _ => self.terminals.push(Terminal::Term),
        }
        let (gap, len) = (span.start as u32 - self.offset, span.len() as u32);
        self.stack.push_token(Extent { gap, len }, kind);
        self.offset = span.end as u32;
    }

    #[inline]
    pub fn separate(&mut self, separator: Separator, end: usize) {
        self.offset = end as u32;
        self.end_item(Some(separator), self.offset);
        self.start_item();
    }

    /// Just after a separator: ends the leaf if it is full. One that `is_near` a reusable chunk,
    /// given a distance, goes on a little, lest each added row leave a leaf of its own behind.
    #[inline]
    pub fn cut_leaf(&mut self, is_near: impl FnOnce(usize) -> bool) {
        let (weight, len) = (self.frame.leaf.weight(), self.frame.leaf.summary.len);
        if weight >= LEAF_WEIGHT && (weight >= 2 * LEAF_WEIGHT || !is_near(len as usize / 2)) {
            self.push_chunk(None);
        }
    }

    /// Just after a separator or an opener: takes over items, which may be the group's last.
    pub fn reuse(&mut self, chunk: &Arc<Chunk>, is_last: bool) {
        if let Some(line) = chunk.layout.last {
            self.line = (line, self.offset);
        }
        self.offset += chunk.summary.len;
        self.push_chunk(Some(chunk.clone()));
        self.frame.is_whole = is_last;
    }

    #[inline]
    pub fn open(&mut self, bracket: Bracket, start: usize, ends_line: bool) {
        let gap = start as u32 - self.offset;
        self.offset = start as u32 + 1;
        self.stack.reserve::<GROUP_HEAD_WORDS>();
        let tally = Tally::new(self.offset, &self.stack);
        self.stack.reserve::<ITEM_HEAD_WORDS>();
        let frame = Frame {
            bracket: Some(bracket),
            gap,
            line: self.line,
            ends_line,
            chunks: Pile::default(),
            is_whole: false,
            leaf: tally,
            item: tally,
            reading: self.new_reading(),
        };
        self.outer.push(std::mem::replace(&mut self.frame, frame));
    }

    /// Ends the innermost group, whose items reach to `inner_end`.
    #[inline]
    pub fn close(&mut self, ending: Ending, inner_end: usize) {
        let Some(bracket) = self.frame.bracket else {
            return;
        };
        self.end_last_item(inner_end);
        let (frame, stack) = (&mut self.frame, &mut self.stack);
        let (mut inside, gap) = (frame.leaf, frame.gap);
        let at = inside.first_word as usize - GROUP_HEAD_WORDS;
        let is_small = frame.chunks.is_empty()
            && inside.summary.len + 2 <= SMALL_GROUP_BYTES
            && inside.first_group as usize == stack.groups.len();
        let head = if is_small {
            let entry = |index| entries(stack, &inside).nth(index);
            let head = Head::new(Some(bracket), ending, &inside.summary, entry);
            let len = inside.summary.len + head.bracket_bytes();
            stack.finish_group(at, Extent { gap, len }, head, &inside.summary);
            head
        } else {
            let is_one_leaf = frame.chunks.is_empty();
            let group = StoredGroup::new(Some(bracket), ending, self.finish_items());
            if !is_one_leaf {
                (inside.summary, inside.layout) = (group.items.summary, group.items.layout);
            }
            let (head, len) = (group.head, inside.summary.len + group.head.bracket_bytes());
            self.stack.words.truncate(at);
            self.stack.push_large_group(Extent { gap, len }, group);
            head
        };
        self.offset = inner_end as u32 + head.bracket_bytes() - 1;
        let ((line, line_start), ends_line) = (self.frame.line, self.frame.ends_line);
        let opener = Opener::new(bracket, line, inside.layout.first.filter(|_| ends_line));
        if inside.layout.first.is_some() {
            inside.earliest_line = inside.earliest_line.min(line_start);
        }
        if let Some(outer) = self.outer.pop() {
            self.frame = outer;
        }
        self.add_group(head, opener, &inside);
    }

    /// The items of the file, once no bracket is open.
    pub fn finish(mut self, end: usize) -> Arc<Chunk> {
        self.end_last_item(end);
        self.finish_items()
    }

    #[inline]
    fn add_group(&mut self, head: Head, opener: Opener, inside: &Tally) {
        let Frame { item, reading, .. } = &mut self.frame;
        item.summary.holds |= head.holds;
        if head.role == Role::Index
            && head.is_intact(&inside.summary)
            && reading.last == Last::Boundary
        {
            item.summary.holds |= Holds::FAULT;
        }
        // Where an unclosed group ends is a guess, and the items after it may be its own.
        item.summary.damaged |= head.ending == Ending::Missing;
        item.summary.nesting = item.summary.nesting.max(inside.summary.nesting + 1);
        item.layout.add_group(opener, &inside.layout);
        item.layout.is_mended |= head.ending != Ending::Closed;
        item.earliest_line = item.earliest_line.min(inside.earliest_line);
        (reading.parts, reading.last) = (reading.parts + 1, Last::Other);
        self.terminals.push(Terminal::Term);
    }

    #[inline]
    fn new_reading(&self) -> Reading {
        Reading {
            first_terminal: self.terminals.len() as u32,
            ..Reading::default()
        }
    }

    #[inline]
    fn start_item(&mut self) {
        self.frame.item = Tally::new(self.offset, &self.stack);
        self.frame.reading = self.new_reading();
        self.stack.reserve::<ITEM_HEAD_WORDS>();
    }

    #[inline]
    fn end_last_item(&mut self, end: usize) {
        if !self.frame.is_whole {
            self.end_item(None, end as u32);
        }
    }

    #[inline]
    fn end_item(&mut self, separator: Option<Separator>, end: u32) {
        let is_round = self.frame.bracket == Some(Bracket::Round);
        let Frame { item, reading, .. } = &mut self.frame;
        let first_terminal = reading.first_terminal as usize;
        let form = self.forms.of(&self.terminals[first_terminal..]);
        self.terminals.truncate(first_terminal);
        let summary = &mut item.summary;
        (summary.len, summary.items) = (end - item.start, 1);
        summary.values = u32::from(form == Form::Value);
        summary.members = u32::from(form == Form::Member);
        summary.flawed = u32::from(matches!(form, Form::Flawed(_)));
        let names_member = form == Form::Member && is_round;
        if reading.starts_with_name && !names_member {
            summary.holds |= Holds::NAME;
        }
        if separator == Some(Separator::Lozenge) {
            summary.holds |= Holds::FOREIGN;
        }
        let head = ItemHead {
            len: summary.len,
            parts: reading.parts,
            holds: summary.holds,
            form,
            separator,
            has_comment: reading.last == Last::Comment,
        };
        self.stack.finish_item(item.first_word as usize, head);
        if head.len >= LEAF_WEIGHT && self.frame.leaf.summary.items > 0 {
            return self.set_item_apart();
        }
        let Frame { item, leaf, .. } = &mut self.frame;
        leaf.summary.append(&item.summary);
        leaf.layout.append(&item.layout);
        leaf.earliest_line = leaf.earliest_line.min(item.earliest_line);
    }

    /// Gives a long item a leaf of its own, so that an edit beside it does not read it again.
    #[cold]
    fn set_item_apart(&mut self) {
        let Frame { item, leaf, .. } = self.frame;
        let own = item.into_chunk(&mut self.stack);
        let before = leaf.into_chunk(&mut self.stack);
        self.frame.chunks.push(before);
        self.frame.chunks.push(own);
        self.frame.leaf = Tally::new(item.start + item.summary.len, &self.stack);
    }

    /// Between items: ends the leaf, and adds a `chunk` after it.
    fn push_chunk(&mut self, chunk: Option<Arc<Chunk>>) {
        self.stack
            .words
            .truncate(self.frame.item.first_word as usize);
        self.end_leaf();
        if let Some(chunk) = chunk {
            self.frame.chunks.push(chunk);
        }
        self.frame.leaf = Tally::new(self.offset, &self.stack);
        self.start_item();
    }

    fn end_leaf(&mut self) {
        if self.frame.leaf.summary.items > 0 {
            let leaf = self.frame.leaf.into_chunk(&mut self.stack);
            self.frame.chunks.push(leaf);
        }
    }

    fn finish_items(&mut self) -> Arc<Chunk> {
        self.end_leaf();
        self.frame.chunks.finish()
    }
}

fn entries<'t>(stack: &'t Leaf, tally: &Tally) -> impl Iterator<Item = crate::Item<'t>> + use<'t> {
    let (leaf, at) = (stack, tally.first_word as usize);
    let items = Items::at(0, Spot { leaf, at }, tally.summary.items);
    items.filter(|item| item.form() != Form::Empty)
}
