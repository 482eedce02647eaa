//! Finds the equal items of a list, for `uniqueItems`.
//!
//! The hashes of a long list lie in a tree like that of its slices. Two versions of the list share
//! most of that tree, so counting the hashes of the next version takes only the nodes that differ.

use std::collections::hash_map::Entry;
use std::hash::BuildHasher;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use foldhash::quality::FixedState;
use foldhash::{HashMap, HashSet};
use serde_json::Value as Json;

/// Equal values have equal hashes, as `1` and `1.0` have.
pub(super) fn hash_of(json: &Json) -> u64 {
    let state = FixedState::default();
    match json {
        Json::Number(number) => state.hash_one(number.as_f64().map(|it| (it + 0.0).to_bits())),
        Json::Array(items) => (items.iter()).fold(0, |all, it| state.hash_one((all, hash_of(it)))),
        Json::Object(members) => (members.iter())
            .map(|(key, it)| state.hash_one((key, hash_of(it))))
            .fold(1, u64::wrapping_add),
        scalar => state.hash_one(scalar),
    }
}

/// For each item that equals an earlier one: the index of the first such item, and its own.
pub(super) fn equal_items(items: &[Json]) -> impl Iterator<Item = (usize, usize)> {
    let mut distinct = HashMap::<u64, Vec<usize>>::default();
    items.iter().enumerate().filter_map(move |(index, item)| {
        let alike = distinct.entry(hash_of(item)).or_default();
        let is_equal = |earlier: &usize| jsonschema::json::cmp::equal(&items[*earlier], item);
        let original = alike.iter().copied().find(is_equal);
        alike.extend(original.is_none().then_some(index));
        Some((original?, index))
    })
}

/// The hashes of the items of one slice. A leaf has its own, and a branch has those of its slices.
#[derive(Default)]
pub(super) struct Hashes {
    own: Box<[u64]>,
    slices: Box<[Arc<Hashes>]>,
    count: usize,
    /// The latest edition of the repeated hashes of which it was found to have none.
    clear_in_edition: AtomicU64,
}

impl Hashes {
    pub fn of_items(own: Vec<u64>) -> Self {
        Self {
            count: own.len(),
            own: own.into(),
            ..Self::default()
        }
    }

    pub fn of_slices(slices: Box<[Arc<Self>]>) -> Self {
        Self {
            count: slices.iter().map(|slice| slice.count).sum(),
            slices,
            ..Self::default()
        }
    }

    fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }
}

/// How often each hash occurs in the version of a list that was last asked about.
#[derive(Default)]
pub(super) struct HashCounts {
    root: Option<Arc<Hashes>>,
    /// The number of parents of each counted node, by its address. `root` keeps the nodes alive.
    parents: HashMap<usize, u32>,
    counts: HashMap<u64, u32>,
    repeated: HashSet<u64>,
    /// It changes whenever a hash joins `repeated`, and no other list has the same.
    edition: u64,
}

impl HashCounts {
    /// The indices of the first `limit` items that have the hash of an earlier one, and of those
    /// earlier ones.
    pub fn repeats(&mut self, root: &Arc<Hashes>, limit: usize) -> Vec<usize> {
        static EDITIONS: AtomicU64 = AtomicU64::new(1);

        let mut changed = Vec::new();
        self.add(root, &mut changed);
        if let Some(earlier) = self.root.replace(root.clone()) {
            self.remove(&earlier, &mut changed);
        }
        for hash in changed {
            if self.counts.get(&hash).is_none_or(|count| *count < 2) {
                self.repeated.remove(&hash);
            } else if self.repeated.insert(hash) {
                self.edition = EDITIONS.fetch_add(1, Ordering::Relaxed);
            }
        }
        let mut pairs = Vec::new();
        if !self.repeated.is_empty() {
            self.search(root, 0, limit, &mut HashMap::default(), &mut pairs);
        }
        pairs.into_flattened()
    }

    /// `changed` gets the hashes that now occur twice.
    fn add(&mut self, node: &Hashes, changed: &mut Vec<u64>) {
        if increment(&mut self.parents, node.address()) == 1 {
            changed.extend((node.own.iter()).filter(|it| increment(&mut self.counts, **it) == 2));
            node.slices.iter().for_each(|it| self.add(it, changed));
        }
    }

    /// `changed` gets the hashes that now occur once.
    fn remove(&mut self, node: &Hashes, changed: &mut Vec<u64>) {
        if decrement(&mut self.parents, node.address()) == 0 {
            changed.extend((node.own.iter()).filter(|it| decrement(&mut self.counts, **it) == 1));
            node.slices.iter().for_each(|it| self.remove(it, changed));
        }
    }

    /// Adds to `pairs` from `node`, whose first item has the index `start`. `firsts` has the first
    /// index of each repeated hash so far. The result says that the node has no repeated hash.
    fn search(
        &self,
        node: &Hashes,
        mut start: usize,
        limit: usize,
        firsts: &mut HashMap<u64, usize>,
        pairs: &mut Vec<[usize; 2]>,
    ) -> bool {
        let mut is_clear = node.clear_in_edition.load(Ordering::Relaxed) == self.edition;
        if is_clear || pairs.len() >= limit {
            return is_clear;
        }
        is_clear = true;
        for (index, hash) in (start..).zip(&node.own) {
            if self.repeated.contains(hash) {
                let first = *firsts.entry(*hash).or_insert(index);
                pairs.extend((first != index).then_some([first, index]));
                is_clear = false;
            }
        }
        for slice in &node.slices {
            is_clear &= self.search(slice, start, limit, firsts, pairs);
            start += slice.count;
        }
        if is_clear {
            node.clear_in_edition.store(self.edition, Ordering::Relaxed);
        }
        is_clear
    }
}

/// Gives the new count.
fn increment<K: Eq + std::hash::Hash>(counts: &mut HashMap<K, u32>, key: K) -> u32 {
    *counts.entry(key).and_modify(|it| *it += 1).or_insert(1)
}

/// Gives the new count. A count of 0 is removed.
fn decrement<K: Eq + std::hash::Hash>(counts: &mut HashMap<K, u32>, key: K) -> u32 {
    match counts.entry(key).and_modify(|it| *it -= 1) {
        Entry::Occupied(count) if *count.get() == 0 => count.remove(),
        Entry::Occupied(count) => *count.get(),
        Entry::Vacant(_) => 0,
    }
}
