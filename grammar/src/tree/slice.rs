//! A slice is a run of consecutive items of one group. Versions of a text share the slices that an
//! edit leaves alone.

use std::any::{Any, type_name};
use std::sync::Arc;

use smallvec::SmallVec;

use crate::tree::storage::chunk::{Body, Chunk};
use crate::tree::storage::packed::{Leaf, SmallGroup, WordCursor};
use crate::tree::storage::summary::Summary;
use crate::{ContentFlags, Form, Item, Span, Tree};

/// The most results of one type that a slice keeps.
const MAX_VARIANTS: usize = 6;

/// The memory that the cached diagnostics of one type may take, at each level of a tree's slices.
const CACHED_DIAGNOSTICS_BYTES: u64 = 64 << 20;

/// An estimate of the memory of one diagnostic, with its message.
const DIAGNOSTIC_BYTES: u64 = 256;

#[derive(Clone, Copy)]
pub struct Slice<'t> {
    start: u32,
    len: u32,
    store: Store<'t>,
}

#[derive(Clone, Copy)]
enum Store<'t> {
    Chunk(&'t Arc<Chunk>),
    Small(SmallGroup<'t>),
}

/// A slice is at most 32 smaller slices, or a few kilobytes of items, or one longer item.
pub enum Contents<'t> {
    Slices(Slices<'t>),
    Items(Items<'t>),
}

#[derive(Clone)]
pub struct Slices<'t> {
    offset: usize,
    chunks: &'t [Arc<Chunk>],
}

#[derive(Clone)]
pub struct Items<'t> {
    offset: usize,
    next: WordCursor<'t>,
    left_in_leaf: u32,
    /// The remaining chunks at each level of the B-tree.
    pending: SmallVec<[&'t [Arc<Chunk>]; 4]>,
}

/// The items from the one that was sought, and how many entries come before it.
pub(crate) struct SeekResult<'t> {
    pub items: Items<'t>,
    pub entries_before: usize,
}

impl<'t> Slice<'t> {
    #[inline]
    pub(crate) fn of_chunk(start: usize, chunk: &'t Arc<Chunk>) -> Self {
        Self {
            start: start as u32,
            len: chunk.summary.len,
            store: Store::Chunk(chunk),
        }
    }

    #[inline]
    pub(crate) fn of_small(start: usize, len: u32, group: SmallGroup<'t>) -> Self {
        Self {
            start: start as u32,
            len,
            store: Store::Small(group),
        }
    }

    #[inline]
    pub fn span(self) -> Span {
        self.start as usize..(self.start + self.len) as usize
    }

    #[inline]
    pub fn content_flags(self) -> ContentFlags {
        self.summary().flags
    }

    /// The number of items that are not empty.
    #[inline]
    pub fn entry_count(self) -> usize {
        self.summary().entries()
    }

    #[inline]
    pub fn contents(self) -> Contents<'t> {
        match self.chunk().map(|chunk| &chunk.body) {
            Some(Body::Branch(chunks)) => Contents::Slices(Slices {
                offset: self.start as usize,
                chunks,
            }),
            _ => Contents::Items(self.items()),
        }
    }

    #[inline]
    pub fn items(self) -> Items<'t> {
        static NO_LEAF: Leaf = Leaf {
            words: Vec::new(),
            groups: Vec::new(),
            first_group: 0,
        };
        let start = self.start as usize;
        match self.store {
            Store::Small(group) => Items::at(start, group.first_item(), self.summary().items),
            Store::Chunk(chunk) => {
                let (leaf, at) = (&NO_LEAF, 0);
                let mut items = Items::at(start, WordCursor { leaf, at }, 0);
                items.enter(chunk);
                items
            }
        }
    }

    /// The items that are not empty.
    pub fn entries(self) -> impl Iterator<Item = Item<'t>> + Clone {
        self.items().filter(|item| item.form() != Form::Empty)
    }

    /// The items that have any of the `wanted` flags. Slices without them are skipped.
    pub fn items_holding(self, wanted: ContentFlags) -> impl Iterator<Item = Item<'t>> {
        self.items().holding(wanted)
    }

    /// The items that start before `offset` and have any of the `wanted` flags, last first.
    pub fn holding_before(
        self,
        wanted: ContentFlags,
        offset: usize,
    ) -> impl Iterator<Item = Item<'t>> {
        let (mut slices, mut items) = (vec![self], Vec::new());
        std::iter::from_fn(move || {
            while items.is_empty() {
                match slices.pop()?.contents() {
                    Contents::Slices(inner) => {
                        slices.extend(inner.filter(|slice| {
                            slice.span().start < offset && slice.content_flags().any(wanted)
                        }));
                    }
                    Contents::Items(inner) => {
                        items.extend(inner.filter(|item| {
                            item.extent().start < offset && item.content_flags().any(wanted)
                        }));
                    }
                }
            }
            items.pop()
        })
    }

    /// The result of `compute`, kept for as long as any version of the text has this slice.
    ///
    /// The type is the key, so `T` must be a named type of the caller's own, and no tuple. A slice
    /// of a small group keeps nothing. The result may depend on the slice's items alone: offsets in
    /// it must count from the slice's start.
    pub fn cached<T: Any + Clone + Send + Sync, E>(
        self,
        compute: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        self.cached_where(|_| true, compute)
    }

    /// As [`Self::cached`], for a result that also depends on something outside the slice. The slice
    /// keeps a few such results, and gives the first that still `holds`.
    pub fn cached_where<T: Any + Clone + Send + Sync, E>(
        self,
        is_valid: impl Fn(&T) -> bool,
        compute: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        self.cached_if(is_valid, |_| true, compute)
    }

    /// As [`Self::cached_where`], for a result with `count` diagnostics. Those can take far more
    /// memory than the text that they are about, so the result is cached only if it fits in this
    /// slice's share of a budget for the whole `tree`.
    pub fn cached_diagnostics<T: Any + Clone + Send + Sync, E>(
        self,
        tree: &Tree,
        is_valid: impl Fn(&T) -> bool,
        count: impl FnOnce(&T) -> usize,
        compute: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        let share =
            CACHED_DIAGNOSTICS_BYTES * u64::from(self.len) / tree.text().len_bytes().max(1) as u64;
        let fits = |result: &T| count(result) as u64 * DIAGNOSTIC_BYTES <= share;
        self.cached_if(is_valid, fits, compute)
    }

    fn cached_if<T: Any + Clone + Send + Sync, E>(
        self,
        is_valid: impl Fn(&T) -> bool,
        is_to_be_kept: impl FnOnce(&T) -> bool,
        compute: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        debug_assert!(!type_name::<T>().starts_with('('), "a tuple is no key");
        let Some(mut memo) = self.chunk().map(|chunk| &chunk.memo) else {
            return compute();
        };
        let mut variants_left = MAX_VARIANTS;
        while let Some((kept, next)) = memo.0.get().map(Box::as_ref) {
            match kept.downcast_ref::<T>() {
                Some(result) if is_valid(result) => return Ok(result.clone()),
                Some(_) if variants_left == 1 => return compute(),
                Some(_) => variants_left -= 1,
                None => {}
            }
            memo = next;
        }
        let result = compute()?;
        if !is_to_be_kept(&result) {
            return Ok(result);
        }
        let mut entry = Box::new((Box::new(result.clone()) as Box<_>, Default::default()));
        while let Err(refused) = memo.0.set(entry) {
            entry = refused;
            memo = memo.0.get().map_or(memo, |taken| &taken.1);
        }
        Ok(result)
    }

    /// The chunk that stores these items. The items of a small group have none.
    #[inline]
    pub(crate) fn chunk(self) -> Option<&'t Arc<Chunk>> {
        match self.store {
            Store::Chunk(chunk) => Some(chunk),
            Store::Small(_) => None,
        }
    }

    #[inline]
    pub(crate) fn summary(self) -> Summary {
        match self.store {
            Store::Chunk(chunk) => chunk.summary,
            Store::Small(group) => group.summary(self.len),
        }
    }

    /// The items, without those of any chunk whose summary is not `wanted`.
    pub(crate) fn items_where(
        self,
        wanted: impl Fn(&Summary) -> bool,
    ) -> impl Iterator<Item = Item<'t>> {
        let mut items = self.items();
        std::iter::from_fn(move || items.next_where(&wanted))
    }

    pub(crate) fn entry(self, index: usize) -> Option<Item<'t>> {
        if index == 0 && self.chunk().is_none() {
            return self.entries().next();
        }
        let place = self.seek(|entries, _| entries > index);
        (index < self.entry_count()).then_some(place.items)?.next()
    }

    /// Finds the item that has `offset` in its extent, or else the last.
    pub(crate) fn seek_offset(self, offset: usize) -> SeekResult<'t> {
        self.seek(|_, end| end > offset)
    }

    /// Finds the first item that `is_target`, which gets the number of entries up to and including
    /// the item, and the offset of its end.
    fn seek(self, is_target: impl Fn(usize, usize) -> bool) -> SeekResult<'t> {
        let (mut items, mut entries_before) = (self.items(), 0);
        while items.left_in_leaf == 0
            && let Some(level) = items.pending.last_mut()
            && let Some(chunk) = level.split_off_first()
        {
            let summary = &chunk.summary;
            let end = items.offset + summary.len as usize;
            if level.is_empty() || is_target(entries_before + summary.entries(), end) {
                items.enter(chunk);
            } else {
                items.offset = end;
                entries_before += summary.entries();
            }
        }
        while items.left_in_leaf > 1 {
            let mut next = items.next;
            let (item, _) = next.item();
            let entries = entries_before + usize::from(item.form != Form::Empty);
            let end = items.offset + item.len as usize;
            if is_target(entries, end) {
                break;
            }
            (items.next, items.offset, entries_before) = (next, end, entries);
            items.left_in_leaf -= 1;
        }
        SeekResult {
            items,
            entries_before,
        }
    }
}

impl<'t> Iterator for Slices<'t> {
    type Item = Slice<'t>;

    #[inline]
    fn next(&mut self) -> Option<Slice<'t>> {
        let slice = Slice::of_chunk(self.offset, self.chunks.split_off_first()?);
        self.offset = slice.span().end;
        Some(slice)
    }
}

impl<'t> Items<'t> {
    #[inline]
    pub(crate) fn at(offset: usize, next: WordCursor<'t>, count: u32) -> Self {
        Self {
            offset,
            next,
            left_in_leaf: count,
            pending: SmallVec::new(),
        }
    }

    /// The items that have any of the `wanted` flags. Slices without them are skipped.
    pub fn holding(mut self, wanted: ContentFlags) -> impl Iterator<Item = Item<'t>> {
        std::iter::from_fn(move || self.next_where(|summary| summary.flags.any(wanted)))
            .filter(move |item| item.content_flags().any(wanted))
    }

    fn enter(&mut self, chunk: &'t Chunk) {
        match &chunk.body {
            Body::Leaf(leaf) => {
                (self.next, self.left_in_leaf) = (WordCursor { leaf, at: 0 }, chunk.summary.items);
            }
            Body::Branch(children) => self.pending.push(children),
        }
    }

    #[inline]
    fn next_where(&mut self, wanted: impl Fn(&Summary) -> bool) -> Option<Item<'t>> {
        loop {
            if self.left_in_leaf > 0 {
                let (head, first_part) = self.next.item();
                let item = Item::new(self.offset, head, first_part);
                self.offset += head.len as usize;
                self.left_in_leaf -= 1;
                return Some(item);
            }
            match self.pending.last_mut()?.split_off_first() {
                Some(chunk) if wanted(&chunk.summary) => self.enter(chunk),
                Some(chunk) => self.offset += chunk.summary.len as usize,
                None => drop(self.pending.pop()),
            }
        }
    }
}

impl<'t> Iterator for Items<'t> {
    type Item = Item<'t>;

    #[inline]
    fn next(&mut self) -> Option<Item<'t>> {
        self.next_where(|_| true)
    }
}
