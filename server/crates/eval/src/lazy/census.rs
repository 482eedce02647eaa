//! Which members of a namespace may share a name, without reading them all after each edit.
//!
//! A census has the hashes of all the names in one version, and each run remembers its place in
//! it. In a later version, only the runs that have no such place are read.

use std::convert::Infallible;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use aplan_grammar::{Contents, Reader, Run};

/// With more names than this to read, a new census is taken.
const MOST_UNCOUNTED: usize = 4096;

/// The hash of a member's name, and the index of its entry.
type Named = (u64, u32);

struct Census {
    /// In order.
    names: Vec<Named>,
    /// Those whose hash is not theirs alone.
    alike: Vec<Named>,
}

/// A census that has a run's entries, and the index of the first of them there.
type Place = Option<(Arc<Census>, u32)>;

#[derive(Clone, Default)]
struct KeptPlace(Arc<Mutex<Place>>);

/// The entries of one version.
#[derive(Default)]
struct Roll {
    census: Option<Arc<Census>>,
    /// Stretches of entries in the census, each with the index at which it starts now.
    counted: Vec<(Range<u32>, u32)>,
    uncounted: Vec<Named>,
}

/// In order, the indices of some entries: among them, all whose name another has too. Also gives
/// the number of names that were read.
pub(super) fn suspects(members: Run, reader: &Reader) -> (Vec<u32>, usize) {
    let mut roll = Roll::default();
    if members.entry_count() > MOST_UNCOUNTED {
        roll.call(members, 0, reader);
    } else {
        read_names(members, 0, reader, &mut roll.uncounted);
    }
    let read = roll.uncounted.len();
    let alike = match read > MOST_UNCOUNTED {
        true => take_census(members, roll.into_names()),
        false => alike(&roll.into_candidates()),
    };
    let mut suspects = Vec::from_iter(alike.into_iter().map(|(_, index)| index));
    suspects.sort_unstable();
    (suspects, read)
}

impl Roll {
    fn call(&mut self, run: Run, first: u32, reader: &Reader) {
        if let Some((census, old)) = KeptPlace::of(run).lock().clone()
            && Arc::ptr_eq(self.census.get_or_insert_with(|| census.clone()), &census)
        {
            return (self.counted).push((old..old + run.entry_count() as u32, first));
        }
        match run.contents() {
            Contents::Runs(runs) => {
                numbered(runs, first).for_each(|(run, first)| self.call(run, first, reader));
            }
            Contents::Items(_) => read_names(run, first, reader, &mut self.uncounted),
        }
    }

    /// `None` for an entry of the census that is gone, or was read again.
    fn moved(&self, (hash, old): Named) -> Option<Named> {
        let place = (self.counted).partition_point(|(stretch, _)| stretch.end <= old);
        let (stretch, new) = self.counted.get(place)?;
        Some((hash, new + old.checked_sub(stretch.start)?))
    }

    /// In order.
    fn into_names(self) -> Vec<Named> {
        let counted = self.census.iter().flat_map(|census| &census.names);
        let counted = Vec::from_iter(counted.filter_map(|name| self.moved(*name)));
        sorted(self.uncounted, counted)
    }

    /// In order, the names that may be like another.
    fn into_candidates(mut self) -> Vec<Named> {
        let mut counted = Vec::new();
        self.uncounted.sort_unstable();
        if let Some(census) = &self.census {
            counted.extend(&census.alike);
            for same in self.uncounted.chunk_by(|one, next| one.0 == next.0) {
                let first = census.names.partition_point(|name| name.0 < same[0].0);
                let rest = census.names[first..].iter();
                counted.extend(rest.take_while(|name| name.0 == same[0].0));
            }
        }
        let counted = Vec::from_iter(counted.into_iter().filter_map(|name| self.moved(name)));
        sorted(self.uncounted, counted)
    }
}

impl KeptPlace {
    fn of(run: Run) -> Self {
        let Ok(kept) = run.cached(|| Ok::<_, Infallible>(Self::default()));
        kept
    }

    fn lock(&self) -> MutexGuard<'_, Place> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Gives the names that are alike.
fn take_census(members: Run, names: Vec<Named>) -> Vec<Named> {
    let alike = alike(&names);
    let census = Arc::new(Census { names, alike });
    let mut pending = vec![(members, 0)];
    while let Some((run, first)) = pending.pop() {
        *KeptPlace::of(run).lock() = Some((census.clone(), first));
        if let Contents::Runs(runs) = run.contents() {
            pending.extend(numbered(runs, first));
        }
    }
    census.alike.clone()
}

fn read_names(run: Run, first: u32, reader: &Reader, names: &mut Vec<Named>) {
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    let entries = run.items().filter(|item| !item.parts().is_empty());
    names.extend(entries.zip(first..).filter_map(|(item, index)| {
        let hash = hasher.hash_one(reader.text(item.member()?.0.span()));
        Some((hash, index))
    }));
}

/// Each run with the index of its first entry.
fn numbered<'t>(
    runs: impl Iterator<Item = Run<'t>>,
    mut next: u32,
) -> impl Iterator<Item = (Run<'t>, u32)> {
    runs.map(move |run| {
        let first = next;
        next += run.entry_count() as u32;
        (run, first)
    })
}

fn sorted(mut names: Vec<Named>, more: Vec<Named>) -> Vec<Named> {
    names.extend(more);
    names.sort_unstable();
    names.dedup();
    names
}

fn alike(sorted: &[Named]) -> Vec<Named> {
    let by_hash = sorted.chunk_by(|one, next| one.0 == next.0);
    Vec::from_iter(by_hash.filter(|same| same.len() > 1).flatten().copied())
}
