//! Records what a computation reads of the index, so that its result can be kept until that changes.
//!
//! The units that have a key are listed in the order of their ids, and an edited unit gets a new,
//! higher id. A search that stops early therefore depends only on the units that it has seen:
//!
//! ```text
//! units that mention `Log`   3  8  21  40
//! a search that stops at 8   ────┘           holds until unit 3 or 8 changes
//! ```

use std::cell::RefCell;
use std::path::Path;

use foldhash::{HashMap, HashSet};
use imbl::ordmap::DiffItem as MapDiff;

use super::keys::Key;
use super::near_miss::variants;
use crate::Project;

/// Stands for the last id, in a search that went through all the units of a key.
pub(super) const ALL: u32 = u32::MAX;

thread_local! {
    /// What the innermost [`Reads::of`] on this thread has recorded so far.
    static RECORDED: RefCell<Option<Vec<(u32, u32)>>> = const { RefCell::new(None) };
}

/// The hash of each key that was looked up, with the id of the last unit that was seen.
#[derive(Clone, Default)]
pub struct Reads(Box<[(u32, u32)]>);

/// The difference between two versions of a project.
#[derive(Default)]
pub struct Changes {
    /// The hash of each key that a changed unit has, with the lowest id of those units.
    keys: HashMap<u32, u32>,
    /// Whether something changed that no key stands for, such as which folders there are.
    affects_everything: bool,
}

pub(super) fn note(hash: u32, last_id: u32) {
    RECORDED.with_borrow_mut(|recorded| {
        let Some(all) = recorded else { return };
        match all.last_mut() {
            Some(last) if last.0 == hash => last.1 = last.1.max(last_id),
            _ => all.push((hash, last_id)),
        }
    });
}

pub(super) fn is_recording() -> bool {
    RECORDED.with_borrow(Option::is_some)
}

impl Reads {
    /// Runs `work`, and gives what it read of any [`Project`] on this thread. An enclosing call
    /// records those reads too.
    pub fn of<T>(work: impl FnOnce() -> T) -> (T, Self) {
        /// Restores the enclosing record, even after a panic.
        struct Enclosing(Option<Vec<(u32, u32)>>);
        impl Drop for Enclosing {
            fn drop(&mut self) {
                RECORDED.set(self.0.take());
            }
        }
        let enclosing = Enclosing(RECORDED.replace(Some(Vec::new())));
        let result = work();
        let reads = Self::without_repeats(RECORDED.take().unwrap_or_default());
        drop(enclosing);
        reads.repeat();
        (result, reads)
    }

    /// What the innermost [`Reads::of`] on this thread has recorded until now.
    pub fn so_far() -> Self {
        Self::without_repeats(RECORDED.with_borrow(Clone::clone).unwrap_or_default())
    }

    fn without_repeats(mut all: Vec<(u32, u32)>) -> Self {
        all.sort_unstable_by(|one, other| other.cmp(one));
        all.dedup_by_key(|(hash, _)| *hash);
        Self(all.into())
    }

    /// Records these reads again, for a computation that uses the result that was kept with them.
    pub fn repeat(&self) {
        RECORDED.with_borrow_mut(|recorded| {
            if let Some(all) = recorded {
                all.extend_from_slice(&self.0);
            }
        });
    }

    /// Records that the text of the file at `path` is read.
    pub fn note_text_of(path: &Path) {
        note(Key::TextOf(path).hashed(), ALL);
    }
}

impl Changes {
    pub fn between(old: &Project, new: &Project) -> Self {
        let mut changes = Self::default();
        let [before, after] = [(old, new), (new, old)].map(|(project, other)| {
            let mut ids = HashSet::default();
            for (hash, id) in project.postings.difference(&other.postings) {
                changes.add(hash, id);
                ids.insert(id);
            }
            let units = ids.into_iter().filter_map(|id| project.postings.unit(id));
            let declared = units.flat_map(|unit| unit.declared());
            HashSet::from_iter(declared.map(|it| (it.name(), it.symbol())))
        });
        for (name, _) in before.symmetric_difference(&after) {
            variants(name).for_each(|variant| changes.add(Key::Resembles(&variant).hashed(), 0));
        }
        for difference in old.files.diff(&new.files) {
            let (MapDiff::Add(path, _)
            | MapDiff::Remove(path, _)
            | MapDiff::Update { new: (path, _), .. }) = difference;
            changes.add(Key::TextOf(path).hashed(), 0);
        }
        changes.affects_everything = old.folders.revision != new.folders.revision
            || changes.keys.contains_key(&Key::Incomplete.hashed());
        changes
    }

    fn add(&mut self, hash: u32, id: u32) {
        let lowest = self.keys.entry(hash).or_insert(id);
        *lowest = id.min(*lowest);
    }

    /// Whether a computation that made `reads` may now give another result.
    pub fn affect(&self, reads: &Reads) -> bool {
        let is_changed =
            |(hash, last): &(u32, u32)| self.keys.get(hash).is_some_and(|id| id <= last);
        self.affects_everything || !self.keys.is_empty() && reads.0.iter().any(is_changed)
    }
}
