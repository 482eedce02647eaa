//! The groups that are still open during a parse. Their finished items are cut into leaves as they
//! come.

mod open_leaf;

use std::sync::Arc;

use crate::limits::{Limit, MAX_ITEM_PARTS, MAX_TREE_BYTES};
use crate::recovery::indentation::{Line, Opener};
use crate::syntax::notation::{Forms, Terminal};
use crate::tree::group::Head;
use crate::tree::storage::chunk::{Chunk, ChunkList, LEAF_WEIGHT, StoredGroup};
use crate::tree::storage::packed::{
    GROUP_HEAD_WORDS, ITEM_HEAD_WORDS, Leaf, PartExtent, SMALL_GROUP_BYTES,
};
use crate::{Bracket, Ending, Separator, Span, TokenKind};
use open_leaf::{OpenItem, OpenLeaf, PlacedLine, Start};

/// The items that are not yet in a chunk lie on one stack, with those of the innermost group on
/// top.
pub(crate) struct OpenGroups {
    stack: Leaf,
    /// A terminal for each part of the unfinished items. The form of an item is parsed from these
    /// when it ends.
    terminals: Vec<Terminal>,
    forms: Forms,
    /// These three describe the innermost group: its bracket, its finished items that are in no
    /// chunk yet, and its unfinished item.
    bracket: Option<Bracket>,
    leaf: OpenLeaf,
    item: OpenItem,
    /// Whether a reused chunk has supplied the last item of the innermost group, so that no
    /// unfinished item is left.
    has_reused_last_item: bool,
    /// The chunks of the open groups, by their nesting.
    chunk_lists: Vec<ChunkList>,
    openings: Vec<Opening>,
    line: PlacedLine,
    /// Where the last token ends.
    offset: u32,
    /// The bytes of memory in all the chunks that have been made or reused.
    stored_bytes: usize,
}

/// An open bracket, and the state of the group around it, which is restored when it closes.
struct Opening {
    gap: u32,
    line: PlacedLine,
    ends_line: bool,
    outer_bracket: Option<Bracket>,
    outer_leaf: OpenLeaf,
    outer_item: OpenItem,
}

impl OpenGroups {
    pub fn new() -> Self {
        let mut stack = Leaf::default();
        stack.reserve::<ITEM_HEAD_WORDS>();
        Self {
            stack,
            terminals: Vec::new(),
            forms: Forms::default(),
            bracket: None,
            leaf: OpenLeaf::new(Start::default()),
            item: OpenItem::new(Start::default(), 0),
            has_reused_last_item: false,
            chunk_lists: Vec::new(),
            openings: Vec::new(),
            line: PlacedLine::default(),
            offset: 0,
            stored_bytes: 0,
        }
    }

    /// For a piece of the text that starts at `offset`, and may take a `share` of a tree's memory.
    pub fn of_piece(bracket: Option<Bracket>, offset: usize, share: f64) -> Self {
        let mut groups = Self {
            stack: Leaf::default(),
            bracket,
            offset: offset as u32,
            stored_bytes: ((1.0 - share) * MAX_TREE_BYTES as f64) as usize,
            ..Self::new()
        };
        groups.start_leaf();
        groups
    }

    pub fn offset(&self) -> usize {
        self.offset as usize
    }

    /// The number of open brackets.
    pub fn nesting(&self) -> usize {
        self.openings.len()
    }

    pub fn bracket(&self) -> Option<Bracket> {
        self.bracket
    }

    #[inline]
    pub fn check_limits(&self) -> Result<(), Limit> {
        // The stack counts three times: it may have doubled its capacity, and it will be copied
        // into a leaf.
        let stack_bytes = 3 * size_of_val(&self.stack.words[..]);
        if self.stored_bytes + stack_bytes > MAX_TREE_BYTES {
            Err(Limit::TreeBytes)
        } else if self.terminals.len() > MAX_ITEM_PARTS {
            Err(Limit::ItemParts)
        } else {
            Ok(())
        }
    }

    /// Notes that the current item depends on a repair.
    pub fn mark_repaired(&mut self) {
        self.item.indentation().is_repaired = true;
    }

    #[inline]
    pub fn start_line(&mut self, line: Line, offset: usize) {
        self.line = (line, offset as u32);
        self.item.indentation().add_line(line);
    }

    #[inline(always)]
    pub fn token(&mut self, kind: TokenKind, span: Span) {
        self.item.add_token(kind, span.start == self.offset());
        match kind {
            TokenKind::Comment => {}
            TokenKind::Name | TokenKind::SystemName => self.terminals.push(Terminal::Name),
            TokenKind::Colon => self.terminals.push(Terminal::Colon),
            _ => self.terminals.push(Terminal::Term),
        }
        let (start, end) = (span.start as u32, span.end as u32);
        let (gap, len) = (start - self.offset, end - start);
        self.stack.push_token(PartExtent { gap, len }, kind);
        self.offset = end;
    }

    #[inline]
    pub fn separate(&mut self, separator: Separator, end: usize) {
        self.offset = end as u32;
        self.end_item(Some(separator), self.offset);
        self.start_item();
    }

    /// Ends the leaf if it is full. It must be called just after a separator. `is_near` says
    /// whether a reusable chunk starts within so many bytes. If one does, the leaf grows up to it,
    /// since otherwise each added row would get a leaf of its own.
    #[inline]
    pub fn end_leaf_if_full(&mut self, is_near: impl FnOnce(usize) -> bool) {
        let (weight, len) = (self.leaf.weight(), self.leaf.summary.len);
        if weight >= LEAF_WEIGHT && (weight >= 2 * LEAF_WEIGHT || !is_near(len as usize / 2)) {
            self.end_leaf_before_item();
            self.start_leaf();
        }
    }

    /// Appends a chunk of an earlier tree to the innermost group. Call it just after a separator or
    /// an opener. `is_last` says that the chunk ends the group.
    pub fn reuse(&mut self, chunk: &Arc<Chunk>, is_last: bool) {
        if let Some(line) = chunk.indentation.last {
            self.line = (line, self.offset);
        }
        self.end_leaf_before_item();
        self.stored_bytes += chunk.bytes as usize;
        self.chunk_list().push(chunk.clone());
        (self.offset, self.has_reused_last_item) = (self.offset + chunk.summary.len, is_last);
        self.start_leaf();
    }

    #[inline]
    pub fn open(&mut self, bracket: Bracket, start: usize, ends_line: bool) {
        self.openings.push(Opening {
            gap: start as u32 - self.offset,
            line: self.line,
            ends_line,
            outer_bracket: self.bracket,
            outer_leaf: self.leaf,
            outer_item: self.item,
        });
        (self.bracket, self.offset) = (Some(bracket), start as u32 + 1);
        self.stack.reserve::<GROUP_HEAD_WORDS>();
        self.start_leaf();
    }

    /// Ends the innermost group, whose items reach to `inner_end`.
    #[inline]
    pub fn close(&mut self, ending: Ending, inner_end: usize) {
        let (Some(bracket), Some(&Opening { gap, .. })) = (self.bracket, self.openings.last())
        else {
            return;
        };
        self.end_last_item(inner_end);
        let has_chunks =
            (self.chunk_lists.get(self.nesting())).is_some_and(|chunk_list| !chunk_list.is_empty());
        let (inside, stack) = (&self.leaf, &mut self.stack);
        let at = inside.start.word as usize - GROUP_HEAD_WORDS;
        let is_small = !has_chunks
            && inside.summary.len + 2 <= SMALL_GROUP_BYTES
            && inside.start.group as usize == stack.groups.len();
        let head = if is_small {
            let entry = |index| inside.entry(stack, index);
            let head = Head::new(Some(bracket), ending, &inside.summary, entry);
            let len = inside.summary.len + head.bracket_bytes();
            stack.finish_group(at, PartExtent { gap, len }, head, &inside.summary);
            head
        } else {
            self.close_large(at, gap, ending, has_chunks)
        };
        self.offset = inner_end as u32 + head.bracket_bytes() - 1;
        self.terminals.push(Terminal::Term);
        if let Some(opening) = self.openings.last() {
            let below = (self.leaf.lines.indentation.first).filter(|_| opening.ends_line);
            let opener = || Opener::new(bracket, opening.line.0, below);
            self.item = opening.outer_item;
            self.item.add_group(head, &self.leaf, opening.line, opener);
            (self.bracket, self.leaf) = (opening.outer_bracket, opening.outer_leaf);
            self.openings.truncate(self.openings.len() - 1);
        }
    }

    /// Returns the items of the file. No bracket may be open.
    pub fn finish(mut self, end: usize) -> Arc<Chunk> {
        self.end_last_item(end);
        self.end_leaf();
        self.chunk_list().finish()
    }

    /// Moves the innermost group, which starts at word `at` of the stack, into chunks of its own.
    /// Afterwards `self.leaf` has the summary of the whole group.
    fn close_large(&mut self, at: usize, gap: u32, ending: Ending, has_chunks: bool) -> Head {
        self.end_leaf();
        let group = StoredGroup::new(self.bracket, ending, self.chunk_list().finish());
        if has_chunks {
            (self.leaf.summary, self.leaf.lines.indentation) =
                (group.items.summary, group.items.indentation);
        }
        let head = group.head;
        let len = self.leaf.summary.len + head.bracket_bytes();
        self.stack.words.truncate(at);
        self.stack.push_large_group(PartExtent { gap, len }, group);
        head
    }

    #[inline]
    fn start_leaf(&mut self) {
        self.leaf = OpenLeaf::new(Start::new(self.offset, &self.stack));
        self.start_item();
    }

    #[inline]
    fn start_item(&mut self) {
        let start = Start::new(self.offset, &self.stack);
        self.item = OpenItem::new(start, self.terminals.len());
        self.stack.reserve::<ITEM_HEAD_WORDS>();
    }

    #[inline]
    fn end_last_item(&mut self, end: usize) {
        if !std::mem::take(&mut self.has_reused_last_item) {
            self.end_item(None, end as u32);
        }
    }

    #[inline(always)]
    fn end_item(&mut self, separator: Option<Separator>, end: u32) {
        let first_terminal = self.item.first_terminal as usize;
        let form = self.forms.of(&self.terminals[first_terminal..]);
        self.terminals.truncate(first_terminal);
        let is_round = self.bracket == Some(Bracket::Round);
        let head = self.item.head(form, is_round, end, separator);
        self.stack.finish_item(self.item.start.word as usize, head);
        if head.len >= LEAF_WEIGHT && self.leaf.summary.items > 0 {
            let mut own = OpenLeaf::new(self.item.start);
            own.add(&self.item, head);
            self.give_own_leaf(own);
        } else {
            self.leaf.add(&self.item, head);
        }
    }

    /// Gives a long item a leaf of its own, so that an edit beside it does not read it again.
    #[cold]
    fn give_own_leaf(&mut self, item: OpenLeaf) {
        let own = item.into_chunk(&mut self.stack);
        self.end_leaf();
        self.push_new_leaf(own);
        let end = item.start.offset + item.summary.len;
        self.leaf = OpenLeaf::new(Start::new(end, &self.stack));
    }

    /// Ends the leaf without the current item, which is still empty: its reserved head is dropped.
    fn end_leaf_before_item(&mut self) {
        self.stack.words.truncate(self.item.start.word as usize);
        self.end_leaf();
    }

    fn end_leaf(&mut self) {
        if self.leaf.summary.items > 0 {
            let leaf = self.leaf.into_chunk(&mut self.stack);
            self.push_new_leaf(leaf);
        }
    }

    fn push_new_leaf(&mut self, leaf: Arc<Chunk>) {
        // The chunks of its large groups were counted when they were made.
        self.stored_bytes += leaf.body.own_bytes(&leaf.summary);
        self.chunk_list().push(leaf);
    }

    fn chunk_list(&mut self) -> &mut ChunkList {
        let nesting = self.nesting();
        if self.chunk_lists.len() <= nesting {
            self.chunk_lists
                .resize_with(nesting + 1, ChunkList::default);
        }
        &mut self.chunk_lists[nesting]
    }
}
