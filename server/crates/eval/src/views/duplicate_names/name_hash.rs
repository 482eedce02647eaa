//! A member's name hash and index, packed into one word because millions of them are sorted.

use std::hash::BuildHasher;

use aplan_grammar::{MAX_BYTES, Reader, Slice};
use foldhash::quality::FixedState;

/// Enough for any entry's index, since an entry takes at least two bytes.
const INDEX_BITS: u32 = (MAX_BYTES / 2).next_power_of_two().ilog2();
const INDEX_MASK: u64 = (1 << INDEX_BITS) - 1;

/// The name's hash in the high bits, and the entry's index in the low bits.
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

/// The names of the members in `slice`, indexed from its first entry.
pub(super) fn names_in(slice: Slice, reader: &Reader) -> impl Iterator<Item = NameHash> {
    slice.entries().zip(0..).filter_map(|(item, index)| {
        let name = reader.text(item.member()?.0.span());
        Some(NameHash(FixedState::default().hash_one(name)).at(index))
    })
}

/// The names in `sorted` that share their hash with another.
pub(super) fn alike(sorted: &[NameHash]) -> impl Iterator<Item = NameHash> {
    let by_hash = sorted.chunk_by(|one, next| one.is_like(*next));
    by_hash.filter(|same| same.len() > 1).flatten().copied()
}
