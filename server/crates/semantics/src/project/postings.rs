//! The inverted index: from the hash of a [key](super::Key) to the units that have it.

use std::sync::Arc;

use itertools::Itertools;

use super::shards::Shards;
use crate::Unit;

/// The hash of a key, and the id of a unit that has the key.
pub(super) type Posting = (u32, u32);

#[derive(Clone, Default)]
pub(super) struct Postings {
    /// Each list is sorted.
    by_hash: Shards<Posting>,
    units: Shards<(u32, Arc<Unit>)>,
}

impl Postings {
    /// Lists `unit` under each of `hashes`.
    pub fn insert(&mut self, unit: &Arc<Unit>, hashes: &[u32]) {
        if self.unit(unit.id).is_none() {
            self.units.get_mut(unit.id).push((unit.id, unit.clone()));
        }
        for &hash in hashes {
            let list = self.by_hash.get_mut(hash);
            if let Err(place) = list.binary_search(&(hash, unit.id)) {
                list.insert(place, (hash, unit.id));
            }
        }
    }

    /// Takes `unit` from under each of `hashes`.
    pub fn unlist(&mut self, unit: &Unit, hashes: &[u32]) {
        for &hash in hashes {
            if let Ok(place) = self.by_hash.get(hash).binary_search(&(hash, unit.id)) {
                self.by_hash.get_mut(hash).remove(place);
            }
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
        let list = self.by_hash.get(hash);
        let from = &list[list.partition_point(|(own, _)| *own < hash)..];
        (from.iter()).map_while(move |&(own, id)| (own == hash).then_some(id))
    }

    /// The postings that `self` has and `other` lacks.
    pub fn difference<'p>(&'p self, other: &'p Self) -> impl Iterator<Item = Posting> {
        let lists = self.by_hash.unshared(&other.by_hash);
        let merged = lists.flat_map(|(own, other)| own.iter().merge_join_by(other, Ord::cmp));
        merged.filter_map(|it| it.just_left().copied())
    }
}
