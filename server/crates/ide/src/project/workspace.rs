//! The files around a document, as the editor has them or else as they are on disk.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock};

use aplan_array::locked;
use aplan_grammar::{FileKind, Source};
use aplan_semantics::Folder;

use super::data_files::FollowedFiles;
use super::index::Index;
pub(crate) use super::index::Wait;
use super::link::LinkFolders;
use super::link::config::ConfigFile;
use super::parsed::ParsedTexts;
use super::roots::{is_general_folder, likely_root, marked_root};
use super::saved::SavedFiles;
use super::snapshot::ProjectSnapshot;
use crate::data::schema::SchemaFiles;
use crate::diagnostics::lints::{ChangesTo, LintCache};
use crate::{Settings, SettingsFinder, kind_of, read_file};

/// A command keeps the trees of this much text.
const MAX_PARSED_BYTES: usize = 32 << 20;

/// What happens in a workspace besides the requests made of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// Progress in first reading one of the editor's folders: the files done, and the total.
    Reading(usize, usize),
    /// That first reading has ended.
    Read,
    /// An edit has changed the names that a document defines or uses.
    NamesEdited,
    /// The index has taken in files that changed on disk.
    DiskChanged,
}

/// A handle: clones are the same workspace.
#[derive(Clone, Default)]
pub struct Workspace(Arc<Shared>);

#[derive(Default)]
struct Shared {
    state: Mutex<State>,
    saved: SavedFiles,
    texts: Arc<ParsedTexts>,
    /// A command reads each folder's configuration once. The server reads it again for each scan.
    link_folders_of_command: Option<LinkFolders>,
    schemas: SchemaFiles,
    /// The files that previews have read through `⎕NGET` and its like.
    followed_files: FollowedFiles,
    observer: OnceLock<Box<dyn Fn(Event) + Send + Sync>>,
}

#[derive(Default)]
struct State {
    roots: Vec<PathBuf>,
    settings: Arc<Settings>,
    open: HashMap<PathBuf, Source>,
    /// The open pages. They use their projects, and are no part of them.
    pages: HashSet<PathBuf>,
    /// The documents that were opened, edited or closed since their index was last updated.
    touched: HashSet<PathBuf>,
    /// The index of each project, by its root.
    indexes: HashMap<PathBuf, Arc<Index>>,
    /// The roots that were found for folders outside the editor's own, and whether they are marked.
    found_roots: HashMap<PathBuf, (PathBuf, bool)>,
    /// Only for the files that are checked repeatedly: the open ones, and the closed ones listed.
    lint_caches: HashMap<PathBuf, Arc<Mutex<LintCache>>>,
}

impl Workspace {
    /// A workspace for one run of a command, which shares what `finder` reads of the folders. It
    /// starts to read the projects at `roots`.
    pub fn for_command(roots: Vec<PathBuf>, finder: &SettingsFinder) -> Self {
        let workspace = Self(Arc::new(Shared {
            texts: ParsedTexts::keeping(MAX_PARSED_BYTES).into(),
            link_folders_of_command: Some(finder.link_folders.clone()),
            ..Shared::default()
        }));
        workspace.set_roots(roots);
        workspace.scan();
        workspace
    }

    /// `text` as a source, with its tree if the index has parsed the same text.
    pub fn parsed(&self, text: &str, kind: FileKind) -> Source {
        self.0.texts.get(text, kind).source.clone()
    }

    /// `observer` is called on any thread, and must not wait.
    pub fn observe(&self, observer: impl Fn(Event) + Send + Sync + 'static) {
        _ = self.0.observer.set(Box::new(observer));
    }

    pub fn set_roots(&self, mut roots: Vec<PathBuf>) {
        roots.retain(|root| !is_general_folder(root));
        let mut state = self.state();
        state.indexes.retain(|root, _| roots.contains(root));
        state.touched = state.open.keys().cloned().collect();
        state.roots = roots;
    }

    /// Takes the editor's settings. True if they differ from the last.
    pub fn set_settings(&self, settings: Arc<Settings>) -> bool {
        std::mem::replace(&mut self.state().settings, settings.clone()) != settings
    }

    /// Takes the editor's latest version of a file.
    pub fn update(&self, path: PathBuf, source: Source) {
        let mut state = self.state();
        state.touched.insert(path.clone());
        state.lint_caches.entry(path.clone()).or_default();
        state.open.insert(path, source);
    }

    /// Keeps the projects around these open pages read.
    pub fn set_pages(&self, pages: HashSet<PathBuf>) {
        self.state().pages = pages;
    }

    pub fn close(&self, path: &Path) {
        let mut state = self.state();
        state.open.remove(path);
        state.lint_caches.remove(path);
        state.touched.insert(path.into());
    }

    /// Has the next request read these files again.
    pub fn note_changes(&self, paths: &[PathBuf]) {
        for index in self.indexes() {
            let own = paths
                .iter()
                .filter(|path| path.starts_with(&index.root) && kind_of(path).is_some());
            let own = Vec::from_iter(own.cloned());
            let mut state = index.state();
            state.stale.extend(own);
            state.link_folders = LinkFolders::default();
        }
    }

    /// Reads whatever has changed on disk. Projects that no document is in any more are forgotten.
    pub fn scan(&self) {
        let roots = self.roots();
        let mut in_use = self.open_paths();
        in_use.extend(self.state().pages.iter().cloned());
        let in_use = Vec::from_iter(in_use.iter().map(|path| self.root_of(path).0));
        (self.state().indexes).retain(|root, _| roots.contains(root) || in_use.contains(root));
        let known = self.indexes();
        roots.iter().for_each(|root| drop(self.index(root, true)));
        known.iter().for_each(|index| self.scan_again(index));
        if self.0.schemas.scan() {
            self.notify(Event::DiskChanged);
        }
    }

    /// A number that grows whenever a file that evaluated code has read changes on disk.
    pub fn data_revision(&self) -> u64 {
        self.0.followed_files.revision()
    }

    pub(super) fn followed_files(&self) -> &FollowedFiles {
        &self.0.followed_files
    }

    /// Reads whatever has changed on disk in the project that `path` is in.
    pub(crate) fn scan_around(&self, path: &Path) {
        self.scan_again(&self.index_around(path));
    }

    fn scan_again(&self, index: &Index) {
        if index.state().is_read && index.scan(&self.settings_under(&index.root), &[], |_, _| {}) {
            let mut state = self.state();
            state.touched = state.open.keys().chain(&state.touched).cloned().collect();
            drop(state);
            self.notify(Event::DiskChanged);
        }
    }

    fn scan_first(&self, index: &Index) {
        let shows_progress = self.roots().iter().any(|root| **root == *index.root);
        let progress = |done, total| {
            if shows_progress {
                self.notify(Event::Reading(done, total));
            }
        };
        let (settings, open) = (self.settings_under(&index.root), self.open_paths());
        // Even after a panic the index must be finished, or requests would wait for ever.
        _ = catch_unwind(AssertUnwindSafe(|| index.scan(&settings, &open, progress)));
        index.finish();
        self.notify(if shows_progress {
            Event::Read
        } else {
            Event::DiskChanged
        });
    }

    /// The project around `path`, in which that file is `source`.
    pub(crate) fn snapshot(
        &self,
        path: &Path,
        source: &Source,
        wait: Wait,
        cancelled: &AtomicBool,
    ) -> ProjectSnapshot {
        let index = self.index_around(path);
        index.wait(wait, cancelled);
        self.catch_up(&index, path.parent().unwrap_or(path));
        let state = index.state();
        let (mut project, has_too_many_files) = (state.project.clone(), state.has_too_many_files);
        let is_complete = state.is_read && !has_too_many_files;
        drop(state);
        ProjectSnapshot {
            file: ProjectSnapshot::summary(&mut project, path, source, || index.folder(path)),
            project,
            root: Some(index.root.clone()),
            is_complete,
            has_too_many_files,
        }
    }

    /// Applies the editor's pending edits to `index`, and the known changes on disk.
    fn catch_up(&self, index: &Index, folder: &Path) {
        let _guard = locked(&index.catching_up);
        let mut touched = Vec::from_iter(self.state().touched.iter().cloned());
        touched.retain(|path| self.root_of(path).0 == *index.root);
        for path in touched {
            let mut state = self.state();
            state.touched.remove(&path);
            let open = state.open.get(&path).cloned();
            drop(state);
            match open {
                Some(source) if index.apply_edit(&path, &source) => self.notify(Event::NamesEdited),
                Some(_) => {}
                None => index.apply_close(path),
            }
        }
        if index.catch_up(folder) {
            self.notify(Event::DiskChanged);
        }
    }

    /// The files in the editor's folders that are not open, ignored or excluded. Each has a number
    /// that changes whenever its diagnostics may, given the same settings.
    pub fn closed_files(&self) -> Vec<(Arc<Path>, u64)> {
        let (roots, mut files) = (self.roots(), Vec::new());
        let (link_folders, mut loaders) = (LinkFolders::default(), HashMap::new());
        for index in self
            .indexes()
            .iter()
            .filter(|index| roots.iter().any(|root| **root == *index.root))
        {
            self.catch_up(index, &index.root);
            let state = index.state();
            let wanted = state
                .on_disk
                .iter()
                .filter(|(_, file)| state.is_read && file.is_included);
            let versions = Vec::from_iter(wanted.map(|(path, file)| (path.clone(), file.version)));
            let project = state.project.clone();
            drop(state);
            let mut changes = ChangesTo::new(&project);
            for (path, version) in versions {
                let is_own =
                    !self.state().open.contains_key(&*path) && self.root_of(&path).0 == *index.root;
                let file = project.file(&path);
                if !is_own || file.is_none() && ConfigFile::at(&path).is_none() {
                    continue;
                }
                let folder = path.parent().unwrap_or(&path);
                let loader = (loaders.entry(folder.to_owned())).or_insert_with(|| {
                    (link_folders.loader(folder), link_folders.packages(folder))
                });
                let cache = (self.state().lint_caches.entry(path.to_path_buf()))
                    .or_default()
                    .clone();
                let mut cache = locked(&cache);
                cache.update(&mut changes);
                let clashes = file.is_some_and(|file| project.folder_named_like(file).is_some());
                let mut hasher = DefaultHasher::new();
                (version, loader, cache.generation, clashes).hash(&mut hasher);
                if kind_of(&path) == Some(FileKind::Array) {
                    self.0.schemas.changes().hash(&mut hasher);
                }
                files.push((path, hasher.finish()));
            }
        }
        files.sort();
        let is_listed = |path: &Path| files.binary_search_by(|file| (*file.0).cmp(path)).is_ok();
        let State {
            open, lint_caches, ..
        } = &mut *self.state();
        lint_caches.retain(|path, _| open.contains_key(path) || is_listed(path));
        files
    }

    /// What the lints last found in a file. `None` if it is checked only once.
    pub(crate) fn lint_cache(&self, path: &Path) -> Option<Arc<Mutex<LintCache>>> {
        self.state().lint_caches.get(path).cloned()
    }

    /// The latest version of a file. `None` if it cannot be read.
    pub fn source(&self, path: &Path) -> Option<Source> {
        let open = self.state().open.get(path).cloned();
        open.or_else(|| self.0.saved.source(path))
    }

    /// The file as it is on disk, read past the cache, for a caller that will not ask again.
    pub fn source_once(&self, path: &Path) -> Option<Source> {
        let kind = kind_of(path).unwrap_or(FileKind::AnyApl);
        Some(Source::new(&read_file(path).ok()?.text, kind))
    }

    /// Finds the settings in force in the project that `path` is in. Folders are listed only once
    /// between two scans, since a preview asks for each file that it takes a name from.
    pub fn settings_around(&self, path: &Path) -> SettingsFinder {
        let root = self.root_of(path).0;
        let mut finder = self.settings_under(&root);
        let index = self.state().indexes.get(&root).cloned();
        if let Some(index) = index {
            finder.link_folders = index.state().link_folders.clone();
        }
        finder
    }

    /// The namespace of the files in `folder`, which need not exist yet, in the project of `file`.
    pub(crate) fn folder_in_project_of(&self, file: &Path, folder: &Path) -> Arc<Folder> {
        self.index_around(file).folder(&folder.join("any"))
    }

    pub(crate) fn settings_under(&self, root: &Path) -> SettingsFinder {
        let mut finder = SettingsFinder::new(self.state().settings.clone(), Some(root));
        finder.link_folders = self.0.link_folders_of_command.clone().unwrap_or_default();
        finder
    }

    pub(crate) fn schemas(&self) -> &SchemaFiles {
        &self.0.schemas
    }

    pub(crate) fn roots(&self) -> Vec<PathBuf> {
        self.state().roots.clone()
    }

    pub(crate) fn open_paths(&self) -> Vec<PathBuf> {
        let mut paths: Vec<_> = self.state().open.keys().cloned().collect();
        paths.sort();
        paths
    }

    /// The root of the project that `path` is in, and whether it is marked rather than guessed.
    pub(crate) fn root_of(&self, path: &Path) -> (PathBuf, bool) {
        let (state, folder) = (self.state(), path.parent().unwrap_or(path));
        let editor_root = state
            .roots
            .iter()
            .filter(|root| path.starts_with(root))
            .max();
        let known = editor_root
            .map(|root| (root.clone(), true))
            .or_else(|| state.found_roots.get(folder).cloned());
        drop(state);
        known.unwrap_or_else(|| {
            let marked = marked_root(folder);
            let found = (
                marked.unwrap_or_else(|| likely_root(folder)).to_owned(),
                marked.is_some(),
            );
            self.state()
                .found_roots
                .insert(folder.into(), found.clone());
            found
        })
    }

    fn index_around(&self, path: &Path) -> Arc<Index> {
        let (root, is_marked) = self.root_of(path);
        self.index(&root, is_marked)
    }

    /// Starts to read the project, on a thread of its own, when it is first asked for.
    fn index(&self, root: &Path, is_marked: bool) -> Arc<Index> {
        let mut state = self.state();
        if let Some(known) = state.indexes.get(root) {
            return known.clone();
        }
        let index = Arc::new(Index::new(root, is_marked, self.0.texts.clone()));
        state.indexes.insert(root.into(), index.clone());
        drop(state);
        let (workspace, scanned) = (self.clone(), index.clone());
        if std::thread::Builder::new()
            .spawn(move || workspace.scan_first(&scanned))
            .is_err()
        {
            self.scan_first(&index);
        }
        index
    }

    fn indexes(&self) -> Vec<Arc<Index>> {
        self.state().indexes.values().cloned().collect()
    }

    fn notify(&self, event: Event) {
        self.0.observer.get().inspect(|observer| observer(event));
    }

    fn state(&self) -> MutexGuard<'_, State> {
        locked(&self.0.state)
    }
}
