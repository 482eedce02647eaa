//! A persistent table for keys that are spread evenly, such as hashes.
//!
//! A key's low bits pick one of 4,096 short lists, through two levels of arrays. A clone shares all
//! of them, and a change copies one list and the arrays above it. A lookup takes a quarter of the
//! time that it takes in a persistent B-tree, and checking a project is mostly lookups.

use std::array::from_fn;
use std::sync::Arc;

const WIDTH: usize = 64;

type Level<T> = Arc<[T; WIDTH]>;

#[derive(Clone)]
pub(super) struct Shards<T>(Level<Level<Arc<Vec<T>>>>);

impl<T> Default for Shards<T> {
    fn default() -> Self {
        fn repeated<T>(item: &Arc<T>) -> Level<Arc<T>> {
            Arc::new(from_fn(|_| item.clone()))
        }
        Self(repeated(&repeated(&Arc::default())))
    }
}

impl<T: Clone> Shards<T> {
    /// The list that has the entries of `key`, among those of other keys.
    pub fn get(&self, key: u32) -> &[T] {
        let (outer, inner) = place(key);
        &self.0[outer][inner]
    }

    pub fn get_mut(&mut self, key: u32) -> &mut Vec<T> {
        let (outer, inner) = place(key);
        let lists = Arc::make_mut(&mut Arc::make_mut(&mut self.0)[outer]);
        Arc::make_mut(&mut lists[inner])
    }

    /// Each list that the two tables do not share, in both versions.
    pub fn unshared<'s>(&'s self, other: &'s Self) -> impl Iterator<Item = (&'s [T], &'s [T])> {
        fn pairs<'l, T>(
            (one, other): (&'l Level<Arc<T>>, &'l Level<Arc<T>>),
        ) -> impl Iterator<Item = (&'l Arc<T>, &'l Arc<T>)> {
            (one.iter().zip(other.iter())).filter(|(one, other)| !Arc::ptr_eq(one, other))
        }
        let lists = pairs((&self.0, &other.0)).flat_map(pairs);
        lists.map(|(one, other)| (&one[..], &other[..]))
    }
}

fn place(key: u32) -> (usize, usize) {
    (key as usize / WIDTH % WIDTH, key as usize % WIDTH)
}
