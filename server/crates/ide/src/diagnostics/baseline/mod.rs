//! Baselines: the diagnostics that a project had when it began to use aplan, so that only new ones
//! fail its checks.

mod entry;
mod file;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use aplan_display::visible;

use crate::{Analysis, Code, Diagnostic, Severity, normal};
pub use entry::Entry;
use entry::Likeness;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Baseline {
    /// The folder of the baseline's own file.
    folder: PathBuf,
    /// The entries of each file, by its path from `folder` with `/` between the names.
    files: BTreeMap<String, Vec<Entry>>,
    has_crlf: bool,
}

impl Baseline {
    pub fn entries_of(&self, path: &Path) -> &[Entry] {
        self.files.get(&self.name_of(path)).map_or(&[], |it| it)
    }

    /// Replaces the entries of the file at `path`.
    pub fn record(&mut self, path: &Path, mut entries: Vec<Entry>) {
        let name = self.name_of(path);
        entries.sort();
        if !entries.is_empty() || self.files.contains_key(&name) {
            self.files.insert(name, entries);
        }
    }

    /// Forgets the files for whose paths `is_kept` is false.
    pub fn retain_files(&mut self, is_kept: impl Fn(&Path) -> bool) {
        (self.files).retain(|name, _| is_kept(&normal(&self.folder.join(name))));
    }

    /// The entries that a file without a heading may have brought along: those of each file that is
    /// gone and had its name or was in its folder. Renaming a function renames its file too.
    fn entries_of_former_files(&self, path: &Path, found: &[&Entry]) -> Vec<&Entry> {
        let name = self.name_of(path);
        if self.files.contains_key(&name) {
            return Vec::new();
        }
        let split = |name| str::rsplit_once(name, '/').unwrap_or(("", name));
        let (folder, file) = split(&name);
        let former = self.files.iter().filter(|(other, entries)| {
            (split(other).0 == folder || split(other).1 == file)
                && (entries.iter()).any(|entry| found.iter().any(|it| it.marks_same_as(entry)))
                && !self.folder.join(other).exists()
        });
        former.flat_map(|(_, entries)| entries).collect()
    }

    fn name_of(&self, path: &Path) -> String {
        let path = normal(path);
        let relative = pathdiff::diff_paths(&path, &self.folder).unwrap_or(path);
        visible(&relative.to_string_lossy()).replace('\\', "/")
    }
}

impl Diagnostic {
    /// A merge conflict is never old, and a notice is no diagnostic.
    pub fn can_be_in_baseline(&self) -> bool {
        !matches!(self.code, Code::MergeConflict | Code::TooMany)
    }
}

impl Analysis {
    /// How a baseline records one of the document's diagnostics.
    pub fn baseline_entry(&self, diagnostic: &Diagnostic) -> Entry {
        Entry::of(&self.tree, diagnostic)
    }
}

/// Turns the diagnostics that the baseline lists into faded hints. Each entry stands for one
/// diagnostic, so a further copy of an old mistake is new.
pub(super) fn fade_old(analysis: &Analysis, found: &mut [Diagnostic]) {
    let (Some(baseline), Some(path)) = (&analysis.settings.baseline, &analysis.path) else {
        return;
    };
    let candidates = found.iter_mut().filter(|it| it.can_be_in_baseline());
    let mut unmatched = Vec::from_iter(candidates.map(|it| (analysis.baseline_entry(it), it)));
    let mut entries = Vec::from_iter(baseline.entries_of(path));
    for likeness in Likeness::ALL {
        entries = fade_alike(&mut unmatched, entries, likeness);
    }
    let found = Vec::from_iter(unmatched.iter().map(|(entry, _)| entry));
    let former = baseline.entries_of_former_files(path, &found);
    fade_alike(&mut unmatched, former, Likeness::SameLine);
}

/// Pairs diagnostics with entries, and takes them out of `unmatched`. Gives the other entries.
fn fade_alike<'b>(
    unmatched: &mut Vec<(Entry, &mut Diagnostic)>,
    entries: Vec<&'b Entry>,
    likeness: Likeness,
) -> Vec<&'b Entry> {
    if unmatched.is_empty() || entries.is_empty() {
        return entries;
    }
    let mut alike = BTreeMap::<_, Vec<_>>::new();
    for entry in entries {
        alike.entry(entry.key(likeness)).or_default().push(entry);
    }
    unmatched.retain_mut(|(entry, diagnostic)| {
        let key = entry.key(likeness);
        let is_old = key.is_some() && alike.get_mut(&key).and_then(Vec::pop).is_some();
        if is_old {
            (diagnostic.is_in_baseline, diagnostic.severity) = (true, Severity::Hint);
            diagnostic.message += " (in the baseline)";
        }
        !is_old
    });
    alike.into_values().flatten().collect()
}
