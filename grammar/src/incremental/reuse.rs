//! Finds the chunks of earlier trees that a parse can take over unread.
//!
//! That saves building them again, and keeps what later layers have worked out about them.

use std::sync::Arc;

use crate::incremental::edit_map::{EditMap, Stretch};
use crate::parser::pieces::Piece;
use crate::tree::storage::chunk::Chunk;
use crate::{Bracket, Contents, Ending, Group, Part, Slice, Span, Tree};

/// An earlier tree, and the parts of its text that no edit has touched since.
#[derive(Clone)]
pub(crate) struct Base {
    pub tree: Tree,
    pub unchanged: EditMap,
}

/// Whole items whose text is as it was, and whose brackets pair up among themselves.
#[derive(Clone, Copy)]
pub(crate) struct Reusable<'t> {
    pub chunk: &'t Arc<Chunk>,
    pub start: usize,
    /// The bracket of the group that they were in.
    pub bracket: Option<Bracket>,
    /// How that group ended, if these were its last items.
    pub ending: Option<Ending>,
}

/// Goes through the earlier trees as a parse goes through the text.
#[derive(Default)]
pub(crate) struct Reuse<'t>(Vec<Cursor<'t>>);

struct Cursor<'t> {
    /// The chunks still to come, the next one last, at their old places.
    pending: Vec<Reusable<'t>>,
    stretches: &'t [Stretch],
}

impl<'t> Reusable<'t> {
    pub fn slice(self) -> Slice<'t> {
        Slice::of_chunk(self.start, self.chunk)
    }

    pub fn span(self) -> Span {
        self.slice().span()
    }

    fn all_of(group: Group<'t>) -> Option<Self> {
        Some(Self {
            chunk: group.slice().chunk()?,
            start: group.inner().start,
            bracket: group.bracket(),
            ending: Some(group.ending()),
        })
    }

    /// Adds the chunks that lie directly in this one, the first of them last.
    fn push_children(self, pending: &mut Vec<Self>) {
        let mark = pending.len();
        match self.slice().contents() {
            Contents::Slices(slices) => {
                let chunks = slices.filter_map(|slice| Some((slice.chunk()?, slice.span().start)));
                pending.extend(chunks.map(|(chunk, start)| Self {
                    chunk,
                    start,
                    ending: None,
                    ..self
                }));
                if let Some(last) = pending.last_mut() {
                    last.ending = self.ending;
                }
            }
            Contents::Items(_) if !self.chunk.has_large_groups() => {}
            Contents::Items(items) => {
                let groups = items.flat_map(|item| item.parts()).filter_map(Part::group);
                pending.extend(groups.filter_map(Self::all_of));
            }
        }
        pending[mark..].reverse();
    }
}

impl<'t> Reuse<'t> {
    pub fn of(bases: &'t [Base]) -> Self {
        let cursor = |base: &'t Base| Cursor {
            pending: Vec::from_iter(Reusable::all_of(base.tree.root())),
            stretches: &base.unchanged.0,
        };
        Self(bases.iter().map(cursor).collect())
    }

    /// Goes through only the chunks inside `whole`, which is known to be unchanged.
    pub fn within(whole: Reusable<'t>) -> Self {
        let mut pending = Vec::new();
        whole.push_children(&mut pending);
        Self::in_place(pending)
    }

    /// A piece does not end where its group does, so its last chunk is never taken.
    pub fn of_pieces(pieces: &'t [Piece]) -> Self {
        let whole = |piece: &'t Piece| Reusable {
            chunk: &piece.items,
            start: piece.start,
            bracket: piece.bracket,
            ending: Some(Ending::Missing),
        };
        Self::in_place(pieces.iter().rev().map(whole).collect())
    }

    /// Goes through chunks that no edit has moved. The first of them is last in `pending`.
    fn in_place(pending: Vec<Reusable<'t>>) -> Self {
        Self(vec![Cursor {
            pending,
            stretches: &[Stretch {
                old: 0,
                new: 0,
                len: crate::MAX_BYTES,
            }],
        }])
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The largest chunk that starts at `offset` and `fits`. An item must start there, and no
    /// earlier call may have had a later offset.
    pub fn take(&mut self, offset: usize, fits: impl Fn(Reusable) -> bool) -> Option<Reusable<'t>> {
        (self.0.iter_mut()).find_map(|cursor| cursor.take(offset, &fits))
    }

    /// Whether a chunk may start less than `bytes` after `offset`, where none was just found.
    pub fn is_near(&self, offset: usize, bytes: usize) -> bool {
        self.0.iter().any(|cursor| {
            let next = cursor.pending.last().zip(cursor.stretches.first());
            next.is_some_and(|(next, stretch)| {
                next.start + stretch.new < offset + bytes + stretch.old
            })
        })
    }
}

impl<'t> Cursor<'t> {
    fn take(&mut self, offset: usize, fits: impl Fn(Reusable) -> bool) -> Option<Reusable<'t>> {
        while let [first, rest @ ..] = self.stretches
            && first.new + first.len < offset
        {
            self.stretches = rest;
        }
        let stretch = self.stretches.first()?;
        let old_offset = stretch.old + offset.checked_sub(stretch.new)?;
        while let Some(next) = self.pending.pop_if(|next| next.start <= old_offset) {
            let end = next.span().end;
            let moved = Reusable {
                start: offset,
                ..next
            };
            let is_whole = next.start == old_offset && end <= stretch.old + stretch.len;
            if is_whole && !next.chunk.indentation.is_repaired && fits(moved) {
                return Some(moved);
            }
            if old_offset < end {
                next.push_children(&mut self.pending);
            }
        }
        None
    }
}
