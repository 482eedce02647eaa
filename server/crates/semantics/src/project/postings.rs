//! The inverted index: from the hash of a [key](super::Key) to the units that have it.

use std::sync::Arc;

use imbl::OrdSet;
use imbl::ordset::DiffItem;
use itertools::Either::{Left, Right};
use itertools::{EitherOrBoth, Itertools};

use super::shards::Shards;
use crate::Unit;

/// An edit copies each short list that it changes, so a longer one becomes a tree.
const MAX_SHORT_LIST: usize = 512;

/// The hash of a key, and the id of a unit that has the key.
pub(super) type Posting = (u32, u32);

#[derive(Clone, Default)]
pub(super) struct Postings {
    by_hash: Shards<SortedList>,
    units: Shards<Vec<(u32, Arc<Unit>)>>,
}

#[derive(Clone)]
enum SortedList {
    Short(Vec<Posting>),
    Long(OrdSet<Posting>),
}

impl Postings {
    /// Lists `unit` under each of `hashes`.
    pub fn insert(&mut self, unit: &Arc<Unit>, hashes: &[u32]) {
        if self.unit(unit.id).is_none() {
            self.units.get_mut(unit.id).push((unit.id, unit.clone()));
        }
        for &hash in hashes {
            self.by_hash.get_mut(hash).insert((hash, unit.id));
        }
    }

    /// Takes `unit` from under each of `hashes`.
    pub fn unlist(&mut self, unit: &Unit, hashes: &[u32]) {
        for &hash in hashes {
            self.by_hash.get_mut(hash).remove((hash, unit.id));
        }
    }

    pub fn remove(&mut self, unit: &Unit) {
        self.unlist(unit, &unit.keys);
        (self.units.get_mut(unit.id)).retain(|(id, _)| *id != unit.id);
    }

    pub fn unit(&self, id: u32) -> Option<&Unit> {
        let found = self.units.get(id).iter().find(|(own, _)| *own == id);
        found.map(|(_, unit)| &**unit)
    }

    /// The ids of the units under `hash`, in ascending order.
    pub fn ids(&self, hash: u32) -> impl Iterator<Item = u32> + use<'_> {
        let from = self.by_hash.get(hash).starting_at((hash, 0));
        from.map_while(move |(own, id)| (own == hash).then_some(id))
    }

    /// The postings that `self` has and `other` lacks.
    pub fn difference<'p>(&'p self, other: &'p Self) -> impl Iterator<Item = Posting> {
        (self.by_hash.unshared(&other.by_hash)).flat_map(|(own, other)| own.difference(other))
    }
}

impl Default for SortedList {
    fn default() -> Self {
        Self::Short(Vec::new())
    }
}

impl SortedList {
    fn insert(&mut self, posting: Posting) {
        match self {
            Self::Short(list) if list.len() == MAX_SHORT_LIST => {
                *self = Self::Long(list.iter().copied().chain([posting]).collect());
            }
            Self::Short(list) => {
                if let Err(place) = list.binary_search(&posting) {
                    list.insert(place, posting);
                }
            }
            Self::Long(tree) => _ = tree.insert(posting),
        }
    }

    fn remove(&mut self, posting: Posting) {
        match self {
            Self::Short(list) => list.retain(|other| *other != posting),
            Self::Long(tree) => _ = tree.remove(&posting),
        }
    }

    /// The postings that are not less than `first`.
    fn starting_at(&self, first: Posting) -> impl Iterator<Item = Posting> + use<'_> {
        match self {
            Self::Short(list) => Left(
                list[list.partition_point(|it| *it < first)..]
                    .iter()
                    .copied(),
            ),
            // A range is costly to set up, and most searches want only their first posting.
            Self::Long(tree) => {
                let found = tree.get_next(&first).copied();
                let rest = found
                    .into_iter()
                    .flat_map(|it| tree.range(it..).skip(1).copied());
                Right(found.into_iter().chain(rest))
            }
        }
    }

    fn difference<'l>(&'l self, other: &'l Self) -> impl Iterator<Item = Posting> {
        match (self, other) {
            (Self::Long(own), Self::Long(other)) => {
                Left(own.diff(other).filter_map(|it| match it {
                    DiffItem::Remove(posting) => Some(*posting),
                    DiffItem::Add(_) => None,
                }))
            }
            _ => {
                let merged = self
                    .starting_at((0, 0))
                    .merge_join_by(other.starting_at((0, 0)), Posting::cmp);
                Right(merged.filter_map(EitherOrBoth::just_left))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn a_list_behaves_as_a_set_at_any_length() {
        let mut random = fastrand::Rng::with_seed(3);
        let (mut list, mut model) = (SortedList::default(), BTreeSet::new());
        for _ in 0..4 * MAX_SHORT_LIST {
            let (earlier, earlier_model) = (list.clone(), model.clone());
            let [added, removed, first] = [0; 3].map(|_| (random.u32(..9), random.u32(..199)));
            list.insert(added);
            model.insert(added);
            list.remove(removed);
            model.remove(&removed);
            assert!(list.starting_at(first).eq(model.range(first..).copied()));
            assert!(
                list.difference(&earlier)
                    .eq(model.difference(&earlier_model).copied())
            );
            assert!(
                earlier
                    .difference(&list)
                    .eq(earlier_model.difference(&model).copied())
            );
        }
        assert!(matches!(list, SortedList::Long(_)));
    }
}
