//! A persistent table for keys that are spread evenly, such as hashes.
//!
//! A key's low bits pick one of 4,096 shards, through two levels of arrays. A clone shares all of
//! them, and a change copies one shard and the arrays above it. Looking a key up and adding one are
//! quicker than in a persistent B-tree, and checking a project does both all the time.

use std::array::from_fn;
use std::sync::Arc;

const WIDTH: usize = 64;

type Level<T> = Arc<[T; WIDTH]>;

#[derive(Clone)]
pub(super) struct Shards<T>(Level<Level<Arc<T>>>);

impl<T: Default> Default for Shards<T> {
    fn default() -> Self {
        fn repeated<T>(item: &Arc<T>) -> Level<Arc<T>> {
            Arc::new(from_fn(|_| item.clone()))
        }
        Self(repeated(&repeated(&Arc::default())))
    }
}

impl<T: Clone> Shards<T> {
    /// The shard that has the entries of `key`, among those of other keys.
    pub fn get(&self, key: u32) -> &T {
        let (outer, inner) = place(key);
        &self.0[outer][inner]
    }

    pub fn get_mut(&mut self, key: u32) -> &mut T {
        let (outer, inner) = place(key);
        let shards = Arc::make_mut(&mut Arc::make_mut(&mut self.0)[outer]);
        Arc::make_mut(&mut shards[inner])
    }

    /// Each shard that the two tables do not share, in both versions.
    pub fn unshared<'s>(&'s self, other: &'s Self) -> impl Iterator<Item = (&'s T, &'s T)> {
        fn pairs<'l, T>(
            (one, other): (&'l Level<Arc<T>>, &'l Level<Arc<T>>),
        ) -> impl Iterator<Item = (&'l Arc<T>, &'l Arc<T>)> {
            (one.iter().zip(other.iter())).filter(|(one, other)| !Arc::ptr_eq(one, other))
        }
        let shards = pairs((&self.0, &other.0)).flat_map(pairs);
        shards.map(|(one, other)| (&**one, &**other))
    }
}

fn place(key: u32) -> (usize, usize) {
    (key as usize / WIDTH % WIDTH, key as usize % WIDTH)
}
