//! Maps a run of entries to their places in a baseline. The map's size grows with the number of
//! changes, not of entries.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use super::name_hash::{NameHash, alike};

/// Entry indices are relative to the start of the run.
#[derive(Clone, Default)]
pub(super) struct Alignment {
    stretches: SmallVec<[Stretch; 1]>,
    /// The entries whose hash is not in the baseline.
    novel: Vec<NameHash>,
}

/// Consecutive entries, from `first` on, with the same hashes as the baseline's entries `counted`.
#[derive(Clone)]
struct Stretch {
    counted: Range<u32>,
    first: u32,
}

impl Stretch {
    /// The current index of the baseline's entry `counted`.
    fn index(&self, counted: u32) -> u32 {
        self.first + (counted - self.counted.start)
    }
}

impl Alignment {
    pub fn unchanged(counted: Range<u32>) -> Self {
        Self {
            stretches: smallvec![Stretch { counted, first: 0 }],
            novel: Vec::new(),
        }
    }

    pub fn pieces(&self) -> usize {
        self.stretches.len() + self.novel.len()
    }

    /// Adds the next entry, given the sorted names of the baseline.
    pub fn add(&mut self, name: NameHash, baseline: &[NameHash]) {
        let like_from = |index| {
            let place = baseline.partition_point(|counted| *counted < name.at(index));
            baseline.get(place).filter(|counted| counted.is_like(name))
        };
        // Of several with the same hash, prefer the one that extends the last stretch.
        let next = self.stretches.last().map_or(0, |last| last.counted.end);
        match like_from(next).or_else(|| like_from(0)) {
            Some(counted) => self.push(counted.index()..counted.index() + 1, name.index()),
            None => self.novel.push(name),
        }
    }

    /// Appends `next`, whose entries start at index `first`.
    pub fn append(&mut self, next: &Self, first: u32) {
        for stretch in &next.stretches {
            self.push(stretch.counted.clone(), first + stretch.first);
        }
        let moved = |name: &NameHash| name.at(first + name.index());
        self.novel.extend(next.novel.iter().map(moved));
    }

    fn push(&mut self, counted: Range<u32>, first: u32) {
        match self.stretches.last_mut() {
            Some(last)
                if last.counted.end == counted.start && last.index(counted.start) == first =>
            {
                last.counted.end = counted.end;
            }
            _ => self.stretches.push(Stretch { counted, first }),
        }
    }

    /// The entries that may share a name with another, given the baseline's entries that share a
    /// hash.
    pub fn suspects(mut self, alike_in_baseline: &[NameHash]) -> Vec<u32> {
        let (stretches, mut suspects) = self.without_copies();
        let present = |name: &NameHash| {
            let place = stretches.partition_point(|stretch| stretch.counted.end <= name.index());
            let stretch = stretches.get(place)?;
            (stretch.counted.contains(&name.index())).then(|| name.at(stretch.index(name.index())))
        };
        self.novel
            .extend(alike_in_baseline.iter().filter_map(present));
        self.novel.sort_unstable();
        suspects.extend(alike(&self.novel).map(NameHash::index));
        suspects
    }

    /// Removes overlaps. Returns the sorted, disjoint stretches, and the entries that mapped to the
    /// same entry of the baseline.
    fn without_copies(&mut self) -> (Vec<Stretch>, Vec<u32>) {
        (self.stretches).sort_unstable_by_key(|stretch| stretch.counted.start);
        let (mut kept, mut copies) = (Vec::<Stretch>::new(), Vec::new());
        for stretch in &self.stretches {
            let reach = kept.last().map_or(0, |last| last.counted.end);
            let Range { start, end } = stretch.counted;
            for counted in start..end.min(reach) {
                let owner = &kept[kept.partition_point(|owner| owner.counted.end <= counted)];
                copies.extend([owner.index(counted), stretch.index(counted)]);
            }
            let counted = start.max(reach)..end;
            if !counted.is_empty() {
                let first = stretch.index(counted.start);
                kept.push(Stretch { counted, first });
            }
        }
        (kept, copies)
    }
}
