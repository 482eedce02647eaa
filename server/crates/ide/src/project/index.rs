//! Keeps the [`Project`] of one root folder true to the disk and to the open documents.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant, SystemTime};

use aplan_array::locked;
use aplan_grammar::{FileKind, Source};
use aplan_semantics::{FileSummary, Folder, Project};
use rayon::prelude::*;

use super::files::{DiskCase, entries, kind_by_name, walk};
use super::link::LinkFolders;
use super::parsed::ParsedTexts;
use super::roots::has_apl_files;
use super::saved::Stamp;
use crate::limits::{MAX_CATCH_UP_FILES, MAX_PROJECT_FILES};
use crate::{Pages, SettingsFinder, decode, kind_of};

/// A folder with one of these is a project of its own: a clone, or a download of one.
const PROJECT_MARKS: [&str; 6] = [
    ".git",
    "cider.config",
    "acre.config",
    "LICENSE",
    "LICENSE.md",
    "LICENSE.txt",
];

/// A project of fewer files is read so quickly that every request waits for it.
const SMALL_PROJECT_FILES: usize = 1_000;

/// On a slow disk, hovers and diagnostics wait no longer than this for a small project.
const MAX_WAIT: Duration = Duration::from_millis(500);

/// How many files a thread reads before it locks the index to add them.
const BATCH_FILES: usize = 32;

/// How long a request waits for the project's first scan.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wait {
    IfSmall,
    UntilRead,
}

pub(super) struct Index {
    pub root: Arc<Path>,
    /// Whether the root is an editor's folder, a repository or has settings. A root that was only
    /// guessed is scanned only through folders that hold APL files.
    is_marked: bool,
    created: Instant,
    texts: Arc<ParsedTexts>,
    state: Mutex<State>,
    /// Signals a change of `is_large` or `is_read`.
    progressed: Condvar,
    /// Held for the length of a scan.
    scanning: Mutex<()>,
    /// Held while a request brings the project up to date, so that others wait for the result.
    pub catching_up: Mutex<()>,
}

#[derive(Default)]
pub(super) struct State {
    pub project: Project,
    pub on_disk: HashMap<Arc<Path>, OnDisk>,
    /// The files whose summaries are of the editor's text.
    open: HashSet<PathBuf>,
    /// Files that may have changed on disk.
    pub stale: HashSet<PathBuf>,
    folders: HashMap<PathBuf, Arc<Folder>>,
    /// What has been read of the folders since the last scan began.
    pub link_folders: LinkFolders,
    /// The modification time that each folder had when `catch_up` last listed it.
    folder_times: HashMap<PathBuf, SystemTime>,
    is_large: bool,
    /// Whether the last scan left files out.
    pub has_too_many_files: bool,
    /// Whether the first scan has ended.
    pub is_read: bool,
    /// The latest [`OnDisk::version`] given out.
    last_version: u32,
}

/// What is known of a file from when it was last read.
#[derive(Clone, Copy)]
pub(super) struct OnDisk {
    stamp: Stamp,
    /// Differs each time that the file is read.
    pub version: u32,
    /// False for a file that is ignored or excluded, and known only as a neighbour of a document.
    pub is_included: bool,
}

/// A file that has changed on disk, or is gone.
struct Change {
    path: Arc<Path>,
    /// Its stamp and its length. `None` if it is gone.
    found: Option<(Stamp, usize)>,
    folder: Arc<Folder>,
    is_included: bool,
    /// The editor's text stands for an open file. Closing it has it read again.
    was_open: bool,
}

impl Index {
    pub fn new(root: &Path, is_marked: bool, texts: Arc<ParsedTexts>) -> Self {
        Self {
            root: root.into(),
            is_marked,
            created: Instant::now(),
            texts,
            state: Mutex::default(),
            progressed: Condvar::new(),
            scanning: Mutex::default(),
            catching_up: Mutex::default(),
        }
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        locked(&self.state)
    }

    pub fn wait(&self, wait: Wait, cancelled: &AtomicBool) {
        let mut state = self.state();
        let should_wait = |state: &State| {
            wait == Wait::UntilRead || !state.is_large && self.created.elapsed() < MAX_WAIT
        };
        while !state.is_read && should_wait(&state) && !cancelled.load(Ordering::Relaxed) {
            let woken = self
                .progressed
                .wait_timeout(state, Duration::from_millis(20));
            state = woken.unwrap_or_else(PoisonError::into_inner).0;
        }
    }

    /// Marks the first scan as ended, which wakes the requests that wait for it.
    pub fn finish(&self) {
        self.state().is_read = true;
        self.progressed.notify_all();
    }

    /// Reads what has changed on disk, on every core, starting beside the documents `open`. Tells
    /// `progress` how many files are done, of how many. True if anything had changed.
    pub fn scan(
        &self,
        settings: &SettingsFinder,
        open: &[PathBuf],
        progress: impl Fn(usize, usize) + Sync,
    ) -> bool {
        let _guard = locked(&self.scanning);
        let mut paths = self.list(settings);
        let near: HashSet<_> = open.iter().filter_map(|path| path.parent()).collect();
        paths.sort_by_key(|path| !path.parent().is_some_and(|folder| near.contains(folder)));
        // A configuration file may have changed.
        let mut state = self.state();
        state.folders.clear();
        state.link_folders = settings.link_folders.clone();
        drop(state);
        let (done, has_changed) = (AtomicUsize::new(0), AtomicBool::new(false));
        progress(0, paths.len());
        paths.chunks(BATCH_FILES).par_bridge().for_each(|batch| {
            has_changed.fetch_or(self.read_changed(batch, Some(true)), Ordering::Relaxed);
            progress(
                done.fetch_add(batch.len(), Ordering::Relaxed) + batch.len(),
                paths.len(),
            );
        });
        let wanted: HashSet<&Path> = paths.iter().map(PathBuf::as_path).collect();
        let mut others = Vec::from_iter(self.state().on_disk.keys().cloned());
        others.retain(|path| !wanted.contains(&**path));
        self.read_changed(&others, Some(false)) | has_changed.into_inner()
    }

    fn list(&self, settings: &SettingsFinder) -> Vec<PathBuf> {
        let is_marked = self.is_marked;
        let found = walk(&self.root, settings, Pages::None, move |folder| {
            is_marked || has_apl_files(folder)
        });
        let (mut found, mut paths) = (found.flatten(), Vec::new());
        for path in found.by_ref().take(MAX_PROJECT_FILES) {
            paths.push(path);
            if paths.len() == SMALL_PROJECT_FILES {
                self.state().is_large = true;
                self.progressed.notify_all();
            }
        }
        let has_more = found.next().is_some();
        self.state().has_too_many_files = has_more;
        paths
    }

    /// Reads the files that are known to be stale, and new ones in `folder`: no editor reports
    /// every change. True if there were any.
    pub fn catch_up(&self, folder: &Path) -> bool {
        let changed = folder.metadata().and_then(|folder| folder.modified()).ok();
        let mut state = self.state();
        if !state.is_read {
            return false;
        }
        let mut paths = Vec::from_iter(state.stale.extract_if(|_| true).take(MAX_CATCH_UP_FILES));
        let is_changed = changed
            .is_some_and(|time| state.folder_times.insert(folder.into(), time) != Some(time));
        drop(state);
        if is_changed {
            let entries = entries(folder).take(SMALL_PROJECT_FILES);
            let mut beside = Vec::from_iter(entries.map(|entry| entry.path()));
            let state = self.state();
            beside.retain(|path| {
                kind_by_name(path).is_some() && !state.on_disk.contains_key(&**path)
            });
            paths.extend(beside.into_iter().take(MAX_CATCH_UP_FILES));
        }
        !paths.is_empty() && self.read_changed(&paths, None)
    }

    /// Indexes the editor's text of a file. True if that changes what other files may see of it.
    pub fn apply_edit(&self, path: &Path, source: &Source) -> bool {
        let folder = self.folder(path);
        let mut state = self.state();
        let was_open = !state.open.insert(path.into());
        let known = state.project.file(path).cloned().filter(|_| was_open);
        drop(state);
        if known
            .as_ref()
            .is_some_and(|known| known.is_of(source.text()) && known.info.folder == folder)
        {
            return false;
        }
        let summary = FileSummary::edited(path.into(), folder, source, known.as_deref());
        self.state().project.insert(Arc::new(summary))
    }

    /// Has the file read from disk again, in place of the editor's text.
    pub fn apply_close(&self, path: PathBuf) {
        let mut state = self.state();
        state.open.remove(&path);
        if let Some(known) = state.on_disk.get_mut(&*path) {
            known.stamp = Stamp::default();
        }
        state.stale.insert(path);
    }

    /// Reads those of `paths` that have changed, and drops those that are gone. True if there were
    /// any. `is_included` tells whether a scan listed them; with `None`, each stays as it was.
    fn read_changed(&self, paths: &[impl AsRef<Path>], is_included: Option<bool>) -> bool {
        let (mut changes, mut case) = (Vec::new(), DiskCase::default());
        for path in paths.iter().map(AsRef::as_ref) {
            // After `log.aplf` is renamed `Log.aplf`, the old name may still open the file.
            let is_own_name =
                is_included == Some(true) || case.correct_below(&self.root, path) == path;
            let metadata = (path.metadata().ok()).filter(|file| is_own_name && file.is_file());
            let stamp = metadata.as_ref().map(Stamp::of);
            let folder = self.folder(path);
            let state = self.state();
            let known = state.on_disk.get(path).copied();
            let is_included = is_included
                .or(known.map(|known| known.is_included))
                .unwrap_or(false);
            let is_current = |(known, stamp): (OnDisk, Stamp)| {
                known.stamp.is_unchanged(stamp)
                    && known.is_included == is_included
                    && (state.project.file(path)).is_none_or(|file| file.info.folder == folder)
            };
            if known.zip(stamp).is_some_and(is_current) {
                continue;
            }
            changes.push(Change {
                path: path.into(),
                found: stamp.zip(metadata.map(|it| it.len() as usize)),
                folder,
                is_included,
                was_open: state.open.contains(path),
            });
        }
        // Reading takes no lock, so that another thread can add its files meanwhile.
        let summaries = Vec::from_iter(changes.iter().map(|change| self.summary(change)));
        let (mut state, has_changed) = (self.state(), !changes.is_empty());
        for (change, summary) in changes.into_iter().zip(summaries) {
            let Change {
                path,
                found,
                is_included,
                was_open,
                ..
            } = change;
            if was_open && !state.open.contains(&*path) {
                continue;
            }
            state.last_version += 1;
            let version = state.last_version;
            match summary {
                _ if state.open.contains(&*path) => false,
                Some(summary) => state.project.insert(summary),
                None => state.project.remove(&path),
            };
            match found {
                Some((stamp, _)) => state.on_disk.insert(
                    path,
                    OnDisk {
                        stamp,
                        version,
                        is_included,
                    },
                ),
                None => state.on_disk.remove(&path),
            };
        }
        has_changed
    }

    /// `None` if the file is open, is gone, or cannot be read.
    fn summary(&self, change: &Change) -> Option<Arc<FileSummary>> {
        let (_, length) = change.found.filter(|_| !change.was_open)?;
        let (text, kind) = read_start(&change.path, length)?;
        Some(
            self.texts
                .get(&text, kind)
                .summary(&change.path, &change.folder),
        )
    }

    /// The folder that the file or folder at `path` is in.
    pub fn folder(&self, path: &Path) -> Arc<Folder> {
        let folder = path.parent().unwrap_or(path);
        if let Some(known) = self.state().folders.get(folder) {
            return known.clone();
        }
        let is_inner = folder != &*self.root && folder.starts_with(&self.root);
        let link_folders = self.state().link_folders.clone();
        let found = Folder::new(
            folder,
            || PROJECT_MARKS.iter().any(|mark| folder.join(mark).exists()),
            is_inner.then(|| self.folder(folder)),
            link_folders.config_at(folder),
        );
        self.state().folders.insert(folder.into(), found.clone());
        found
    }
}

/// As much of a file of `length` bytes as its summary needs. Of longer code it reads more than the
/// summary's limit, so that the summary knows it is cut short.
fn read_start(path: &Path, length: usize) -> Option<(String, FileKind)> {
    let (kind, file) = (kind_of(path)?, File::open(path).ok()?);
    let limit = FileSummary::bytes_read(kind);
    if kind.is_data() && length > limit {
        return Some((String::new(), kind));
    }
    // The limit counts bytes of UTF-8, and UTF-16 may take twice as many.
    let mut bytes = Vec::with_capacity(length.min(2 * limit + 8) + 1);
    file.take(2 * limit as u64 + 8)
        .read_to_end(&mut bytes)
        .ok()?;
    // Reading may have stopped inside a character, so up to three bytes are dropped.
    let cuts = if bytes.len() < length { 0..4 } else { 0..1 };
    let decoded = cuts
        .filter_map(|cut| decode(&bytes[..bytes.len().saturating_sub(cut)]).ok())
        .next();
    Some((decoded.map(|it| it.text).unwrap_or_default(), kind))
}
