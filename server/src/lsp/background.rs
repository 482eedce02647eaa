//! Work on the project that no request asks for: reading it, and checking the files that are closed.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use aplan_ide::{Analysis, Event, Workspace};
use tokio::sync::{Notify, mpsc};
use tokio::task::spawn_blocking;
use tokio::time::{sleep, timeout};
use tower_lsp::lsp_types::{Diagnostic, Url};

use super::editor::Editor;
use super::progress::Progress;
use super::session::Session;
use super::snapshot::View;
use super::to_proto;
use crate::limits::{MAX_CLOSED_FILE_BYTES, MAX_CLOSED_FILES_SHOWN};

/// The least time between two scans of the disk. Many editors report no changes, or only some.
const POLL: Duration = Duration::from_secs(2);

/// The time between two looks at the files that previews have read.
const DATA_POLL: Duration = Duration::from_millis(700);

/// The pause after a scan is this many times as long as the scan, so that polling stays cheap.
const PAUSE_PER_SCAN_TIME: u32 = 40;

/// The wait after a change, since changes come in bursts, as from a checkout.
const DEBOUNCE: Duration = Duration::from_millis(100);

/// The files that are checked between two rounds of publishing.
const BATCH: usize = 256;

/// Wakes the task that scans the disk, and the one that checks closed files.
#[derive(Default)]
pub(super) struct Background {
    pub scan: Notify,
    pub check: Notify,
}

/// What the editor has been told of the files that are not open.
#[derive(Default)]
pub(super) struct ClosedFiles {
    /// The fingerprint that each had when it was checked.
    pub checked: HashMap<Arc<Path>, u64>,
    /// The files whose problems the editor shows.
    pub shown: HashMap<PathBuf, Url>,
}

impl Session {
    pub fn follow_project(&self) {
        let (sender, events) = mpsc::unbounded_channel();
        self.workspace.observe(move |event| _ = sender.send(event));
        tokio::spawn(self.clone().take_events(events));
        tokio::spawn(self.clone().keep_scanning());
        tokio::spawn(self.clone().keep_checking());
        tokio::spawn(self.clone().keep_following_data());
    }

    async fn take_events(self, mut events: mpsc::UnboundedReceiver<Event>) {
        let progress = Progress::new(self.client.clone(), self.editor().shows_progress);
        while let Some(event) = events.recv().await {
            match event {
                Event::Reading(done, total) => progress.report(done, total),
                Event::NamesEdited if self.state().documents.len() < 2 => {}
                Event::NamesEdited => self.refresh_diagnostics_soon(),
                Event::Read | Event::DiskChanged => {
                    if event == Event::Read {
                        progress.end();
                    }
                    self.refresh_diagnostics_soon();
                    self.refresh_hints_soon();
                    self.background.check.notify_one();
                }
            }
        }
    }

    async fn keep_scanning(self) {
        loop {
            let (workspace, start) = (self.workspace.clone(), Instant::now());
            _ = spawn_blocking(move || workspace.scan()).await;
            let pause = POLL.max(start.elapsed() * PAUSE_PER_SCAN_TIME);
            if timeout(pause, self.background.scan.notified())
                .await
                .is_ok()
            {
                sleep(DEBOUNCE).await;
            }
        }
    }

    async fn keep_following_data(self) {
        let mut shown = 0;
        loop {
            sleep(DATA_POLL).await;
            let workspace = self.workspace.clone();
            let revision = spawn_blocking(move || workspace.data_revision()).await;
            if revision.is_ok_and(|revision| std::mem::replace(&mut shown, revision) != revision) {
                self.refresh_hints_soon();
                self.refresh_diagnostics_soon();
            }
        }
    }

    async fn keep_checking(self) {
        loop {
            self.background.check.notified().await;
            sleep(DEBOUNCE).await;
            let workspace = self.workspace.clone();
            let files = spawn_blocking(move || workspace.closed_files())
                .await
                .unwrap_or_default();
            let (gone, changed) = self.record_closed_files(files);
            for uri in gone {
                self.client.publish_diagnostics(uri, Vec::new(), None).await;
            }
            for batch in changed.chunks(BATCH).map(<[_]>::to_vec) {
                let (workspace, editor) = (self.workspace.clone(), self.editor());
                for (path, uri, found) in spawn_blocking(move || check(&workspace, &editor, batch))
                    .await
                    .unwrap_or_default()
                {
                    if self.record_problems(path, &uri, !found.is_empty()) {
                        self.client.publish_diagnostics(uri, found, None).await;
                    }
                }
            }
        }
    }

    /// Gives the files whose problems are to be withdrawn, and those that must be checked.
    fn record_closed_files(&self, files: Vec<(Arc<Path>, u64)>) -> (Vec<Url>, Vec<Arc<Path>>) {
        let closed = &mut self.state().closed;
        let is_changed =
            |(path, fingerprint): &&(Arc<Path>, u64)| closed.checked.get(path) != Some(fingerprint);
        let changed = files
            .iter()
            .filter(is_changed)
            .map(|(path, _)| path.clone())
            .collect();
        closed.checked = files.into_iter().collect();
        let gone = closed
            .shown
            .extract_if(|path, _| !closed.checked.contains_key(&**path));
        (gone.map(|(_, uri)| uri).collect(), changed)
    }

    /// Notes whether a closed file has problems, and says whether its diagnostics must be published.
    fn record_problems(&self, path: Arc<Path>, uri: &Url, has_problems: bool) -> bool {
        let mut state = self.state();
        let is_open = state
            .documents
            .values()
            .any(|open| open.path.as_deref() == Some(&path));
        let shown = &mut state.closed.shown;
        let was_shown = shown.remove(&*path).is_some();
        let is_shown = has_problems && !is_open && shown.len() < MAX_CLOSED_FILES_SHOWN;
        if is_shown {
            shown.insert(path.to_path_buf(), uri.clone());
        } else if has_problems && !is_open {
            drop(state);
            self.tell_of_limit(format!(
                "aplan lists the problems of at most {MAX_CLOSED_FILES_SHOWN} closed files. \
                 `aplan check` lists them all."
            ));
        }
        is_shown || was_shown && !is_open
    }
}

fn check(
    workspace: &Workspace,
    editor: &Arc<Editor>,
    paths: Vec<Arc<Path>>,
) -> Vec<(Arc<Path>, Url, Vec<Diagnostic>)> {
    let mut finders = HashMap::new();
    let mut diagnostics = |path: &Path, uri: &Url| {
        path.metadata()
            .ok()
            .filter(|file| file.len() <= MAX_CLOSED_FILE_BYTES)?;
        let finder = finders
            .entry(path.parent()?.to_owned())
            .or_insert_with(|| workspace.settings_around(path));
        let settings = finder.in_force(path);
        let source = workspace.source_once(path)?.in_dialect(settings.dialect);
        let mut found = Analysis::finished(&source, settings)
            .located(path.into(), workspace.clone())
            .diagnostics();
        found.retain(|found| !found.is_faded());
        let (uri, editor) = (uri.clone(), editor.clone());
        Some(to_proto::diagnostics(
            &View {
                uri,
                version: 0,
                source,
                editor,
                page: None,
            },
            found,
        ))
    };
    let checked = |path: Arc<Path>| {
        let uri = Url::from_file_path(&path).ok()?;
        let found = diagnostics(&path, &uri).unwrap_or_default();
        Some((path, uri, found))
    };
    paths.into_iter().filter_map(checked).collect()
}
