//! A member's name and its place, in one word, since millions of them are sorted.

use std::hash::BuildHasher;

use aplan_grammar::{MAX_BYTES, Reader, Slice};
use foldhash::quality::FixedState;

/// An entry takes two bytes at the least.
const INDEX_BITS: u32 = (MAX_BYTES / 2).next_power_of_two().ilog2();
const INDEX_MASK: u64 = (1 << INDEX_BITS) - 1;

/// The hash of the name, and below it the index of the entry.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct NameHash(u64);

impl NameHash {
    pub fn index(self) -> u32 {
        (self.0 & INDEX_MASK) as u32
    }

    pub fn at(self, index: u32) -> Self {
        Self(self.0 & !INDEX_MASK | u64::from(index))
    }

    pub fn is_like(self, other: Self) -> bool {
        self.at(0) == other.at(0)
    }
}

/// Their indices count from the slice's first entry.
pub(super) fn names_in(slice: Slice, reader: &Reader) -> impl Iterator<Item = NameHash> {
    slice.entries().zip(0..).filter_map(|(item, index)| {
        let name = reader.text(item.member()?.0.span());
        Some(NameHash(FixedState::default().hash_one(name)).at(index))
    })
}

/// Those whose hash is not theirs alone.
pub(super) fn alike(sorted: &[NameHash]) -> impl Iterator<Item = NameHash> {
    let by_hash = sorted.chunk_by(|one, next| one.is_like(*next));
    by_hash.filter(|same| same.len() > 1).flatten().copied()
}
