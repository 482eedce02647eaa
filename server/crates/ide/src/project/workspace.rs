//! The files around a document, as the editor has them or else as they are on disk.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use aplan_grammar::Source;

use crate::{Projects, Settings, apl_files, kind_of, read_file};

/// How much text that was read from disk is kept, with its trees.
const KEPT_BYTES: usize = 48 << 20;

/// A file's time may be this coarse, so one read sooner after a change can change again unseen.
const CLOCK_GRAIN: Duration = Duration::from_secs(2);

/// A handle: clones are the same workspace.
#[derive(Clone, Default)]
pub struct Workspace(Arc<Mutex<Files>>);

#[derive(Default)]
struct Files {
    roots: Vec<PathBuf>,
    open: HashMap<PathBuf, Source>,
    saved: HashMap<PathBuf, Saved>,
    saved_bytes: usize,
}

#[derive(Clone)]
struct Saved {
    source: Source,
    /// The time and length of the file, if any later change must alter them.
    stamp: Option<(SystemTime, u64)>,
}

impl Workspace {
    pub fn set_roots(&self, roots: Vec<PathBuf>) {
        self.files().roots = roots;
    }

    /// The editor's latest version of a file.
    pub fn update(&self, path: PathBuf, source: Source) {
        self.files().open.insert(path, source);
    }

    pub fn close(&self, path: &Path) {
        self.files().open.remove(path);
    }

    pub(crate) fn roots(&self) -> Vec<PathBuf> {
        self.files().roots.clone()
    }

    pub(crate) fn open_paths(&self) -> Vec<PathBuf> {
        let mut paths: Vec<_> = self.files().open.keys().cloned().collect();
        paths.sort();
        paths
    }

    /// The open files below `folder`, then the other APL files that are not ignored or excluded.
    pub(crate) fn paths_in(
        &self,
        folder: &Path,
        settings: &Arc<Settings>,
    ) -> impl Iterator<Item = PathBuf> + use<> {
        let mut open = self.open_paths();
        open.retain(|path| path.starts_with(folder));
        let saved = apl_files(folder, &Projects::new(settings.clone(), Some(folder))).flatten();
        (open.clone().into_iter()).chain(saved.filter(move |path| !open.contains(path)))
    }

    /// The latest version of a file. `None` if it cannot be read.
    pub(crate) fn source(&self, path: &Path) -> Option<Source> {
        if let Some(open) = self.files().open.get(path) {
            return Some(open.clone());
        }
        let metadata = path.metadata().ok()?;
        let stamp = metadata.modified().ok().map(|time| (time, metadata.len()));
        let known = self.files().saved.get(path).cloned();
        if let Some(known) = known
            .as_ref()
            .filter(|known| known.stamp.is_some() && known.stamp == stamp)
        {
            return Some(known.source.clone());
        }
        let is_fresh =
            |(time, _): &(SystemTime, u64)| time.elapsed().is_ok_and(|age| age < CLOCK_GRAIN);
        let stamp = stamp.filter(|stamp| !is_fresh(stamp));
        let text = read_file(path).ok()?.text;
        let source = match known {
            Some(known) if *known.source.text() == text => known.source,
            _ => Source::new(&text, kind_of(path)?),
        };
        let saved = Saved {
            source: source.clone(),
            stamp,
        };
        self.files().keep(path, saved);
        Some(source)
    }

    fn files(&self) -> MutexGuard<'_, Files> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Files {
    fn keep(&mut self, path: &Path, saved: Saved) {
        let size = |saved: &Saved| saved.source.text().capacity();
        self.saved_bytes -= self.saved.remove(path).as_ref().map_or(0, size);
        if self.saved_bytes + size(&saved) > KEPT_BYTES {
            (self.saved, self.saved_bytes) = (HashMap::new(), 0);
        }
        self.saved_bytes += size(&saved);
        self.saved.insert(path.into(), saved);
    }
}
