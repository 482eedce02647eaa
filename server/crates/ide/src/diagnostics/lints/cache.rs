//! What the lints found in each unit of one file, kept with what they looked up in the project.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use aplan_semantics::project::{Changes, Reads};
use aplan_semantics::{Project, Unit};

use super::LintSet;
use crate::{Analysis, Diagnostic, Settings};

#[derive(Default)]
pub(crate) struct LintCache {
    /// The version of the project that the entries are true of.
    project: Project,
    settings: Option<Arc<Settings>>,
    /// By the id of the unit.
    entries: HashMap<u32, Entry>,
    /// How many times a change in the project has made entries stale.
    pub generation: u64,
}

struct Entry {
    /// The lints that were run.
    lints: LintSet,
    /// Each with the index of its lint. Offsets count from the start of the unit.
    found: Box<[(usize, Diagnostic)]>,
    reads: Reads,
}

/// The changes that lead to one version of a project, computed once for each earlier version.
pub(crate) struct ChangesTo<'p> {
    project: &'p Project,
    by_revision: HashMap<u64, Changes>,
}

impl<'p> ChangesTo<'p> {
    pub fn new(project: &'p Project) -> Self {
        Self {
            project,
            by_revision: HashMap::new(),
        }
    }
}

impl LintCache {
    /// Drops the entries that may not hold in the newer project.
    pub fn update(&mut self, newer: &mut ChangesTo) {
        let (count, revision) = (self.entries.len(), self.project.revision());
        if count > 0 && revision != newer.project.revision() {
            let changes = (newer.by_revision.entry(revision))
                .or_insert_with(|| Changes::between(&self.project, newer.project));
            (self.entries).retain(|_, entry| !changes.affect(&entry.reads));
            self.generation += u64::from(self.entries.len() < count);
        }
        self.project = newer.project.clone();
    }

    /// Drops the entries that may not hold for `analysis`, and those of units that are long gone.
    pub(super) fn prepare_for(&mut self, analysis: &Analysis) {
        let snapshot = analysis.snapshot();
        if self.settings.replace(analysis.settings.clone()).as_ref() != Some(&analysis.settings) {
            self.entries.clear();
        }
        self.update(&mut ChangesTo::new(&snapshot.project));
        let ids = snapshot.file.units().map(|(_, unit)| unit.id());
        if self.entries.len() > 2 * ids.len() {
            let ids = HashSet::<u32>::from_iter(ids);
            self.entries.retain(|id, _| ids.contains(id));
        }
    }

    /// What the lints `wanted` find in `unit`, which is at `start`. `None` if `check` is needed, and
    /// gives that.
    pub(super) fn get_or_check<Check: FnOnce() -> Option<Vec<(usize, Diagnostic)>>>(
        &mut self,
        unit: &Unit,
        start: usize,
        wanted: LintSet,
        check: Check,
    ) -> Option<impl Iterator<Item = (usize, Diagnostic)> + use<'_, Check>> {
        let known = self.entries.get(&unit.id());
        if known.is_none_or(|entry| entry.lints & wanted != wanted) {
            let (found, reads) = Reads::of(check);
            // A diagnostic about a whole file is at 0, which may be before the file's first unit.
            let relative = |(lint, found): (_, Diagnostic)| {
                (lint, found.moved(|offset| offset.wrapping_sub(start)))
            };
            let entry = Entry {
                lints: wanted,
                found: found?.into_iter().map(relative).collect(),
                reads,
            };
            self.entries.insert(unit.id(), entry);
        }
        let found = self.entries.get(&unit.id())?.found.iter();
        let found = found.filter(move |(lint, _)| wanted >> lint & 1 == 1);
        Some(found.map(move |(lint, found)| {
            (
                *lint,
                (found.clone()).moved(|offset| offset.wrapping_add(start)),
            )
        }))
    }
}
