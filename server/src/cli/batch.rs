//! Many files: found in folders, worked on by every core, and reported in order.

use std::collections::{BTreeMap, HashSet};
use std::convert::Infallible;
use std::mem::ManuallyDrop;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};
use std::{io, thread};

use aplan_ide::{
    Analysis, ConfigFile, Decoded, DiskCase, Grounds, LocalSettings, Page, Pages, Settings,
    SettingsFinder, Workspace, files_and_pages, marked_root, normal,
};
use indicatif::{ProgressBar, ProgressDrawTarget};
use rayon::iter::{ParallelBridge, ParallelIterator};

use super::console::CommandError;
use super::input::Input;
use super::paths;

/// Work that ends sooner shows no progress bar.
const PROGRESS_DELAY: Duration = Duration::from_millis(500);

/// Results are printed in groups, this far apart, because the bar is redrawn after each.
const REPORT_INTERVAL: Duration = Duration::from_millis(100);

/// Larger files are worked on one at a time, so that memory does not grow with the cores.
const LARGE_FILE_BYTES: u64 = 16 << 20;

pub struct Job {
    pub input: Input,
    /// What the nearest `aplan.toml` says.
    pub local: Arc<LocalSettings>,
    /// Those settings, with the system variables that the file's project sets.
    pub settings: Arc<Settings>,
    /// Whether a walk found it, and the user did not name it.
    is_found: bool,
}

impl Job {
    pub fn analysis(
        &self,
        decoded: &Decoded,
        workspace: &Workspace,
    ) -> Result<Analysis, CommandError> {
        let page = match self.input.page(decoded) {
            // A folder may hold notebooks in other languages too. They have no cells of APL.
            Err(refusal) if refusal.grounds == Grounds::Options && self.is_found => {
                Some(Page::default())
            }
            page => page.map_err(|refusal| self.input.refused(refusal))?,
        };
        (self.input).analysis(decoded, page, self.settings.clone(), workspace)
    }

    /// Whether the settings exclude it. That is true only for standard input, since other excluded
    /// files are left out earlier.
    pub fn is_excluded(&self) -> bool {
        self.input.has_path() && self.local.excludes(self.input.path(), false)
    }
}

pub struct Batch {
    pub jobs: Vec<Job>,
    /// Patterns without a match, folders that could not be read, and mistakes in settings.
    pub troubles: Vec<CommandError>,
    /// Freeing its index would only delay the end of the command.
    pub workspace: ManuallyDrop<Workspace>,
}

/// What a command does with its files.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Each APL file is worked on by itself.
    Format,
    /// It also takes the configuration files of Link, Cider and Tatin.
    Check,
    /// It also takes every Markdown file and notebook.
    Test,
}

impl Batch {
    /// Standard input alone, in place of the file `name`. `arguments` may only repeat that with `-`.
    pub fn of_stdin(name: &Path, arguments: &[PathBuf]) -> Self {
        let (finder, path) = (SettingsFinder::default(), DiskCase::default().correct(name));
        let job = Job {
            local: finder.around(&path),
            settings: finder.in_force(&path),
            input: Input::stdin_as(path),
            is_found: false,
        };
        let cause = "`--stdin-filename` reads standard input, so it takes no path but `-`";
        let other = arguments.iter().find(|path| path.as_os_str() != "-");
        let mut troubles = Vec::from_iter(other.map(|path| CommandError::at(path, cause)));
        troubles.extend(finder.mistakes().iter().map(CommandError::unusable));
        Self {
            jobs: Vec::from_iter(other.is_none().then_some(job)),
            troubles,
            workspace: ManuallyDrop::default(),
        }
    }

    pub fn of(arguments: &[PathBuf], purpose: Purpose) -> Self {
        let (paths, mut troubles) = paths::expand(arguments);
        let (finder, mut seen) = (SettingsFinder::default(), HashSet::new());
        let (workspace, pages) = match purpose {
            Purpose::Format => (Workspace::default(), Pages::Included),
            Purpose::Check => (workspace_around(&paths, &finder), Pages::Included),
            Purpose::Test => (workspace_around(&paths, &finder), Pages::All),
        };
        let is_unwanted =
            |path: &PathBuf| purpose != Purpose::Check && ConfigFile::at(path).is_some();
        let mut jobs = Vec::new();
        for path in &paths {
            let is_found = path.is_dir();
            let found: Vec<_> = match is_found {
                true => files_and_pages(path, &finder, pages)
                    .filter(|found| !found.as_ref().is_ok_and(is_unwanted))
                    .collect(),
                false => vec![Ok(path.clone())],
            };
            for file in found {
                match file {
                    Ok(file) => {
                        let file = match file.strip_prefix(".") {
                            Ok(shorter) if is_found => shorter.to_owned(),
                            _ => file,
                        };
                        let (input, absolute) = (Input::from(&file), normal(&file));
                        let local = finder.around(&absolute);
                        let is_excluded = !input.is_stdin() && local.excludes(&absolute, false);
                        if !is_excluded && seen.insert(file) {
                            jobs.push(Job {
                                settings: finder.in_force(&absolute),
                                input,
                                local,
                                is_found,
                            });
                        }
                    }
                    Err(message) => troubles.push(CommandError::unusable(message)),
                }
            }
        }
        troubles.extend(finder.mistakes().iter().map(CommandError::unusable));
        Self {
            jobs,
            troubles,
            workspace: ManuallyDrop::new(workspace),
        }
    }
}

/// Starts to read the projects that the folders among `paths` are in, since names are looked up in
/// all of a project. The caller can find its files meanwhile.
fn workspace_around(paths: &[PathBuf], finder: &SettingsFinder) -> Workspace {
    let folders = paths.iter().filter(|it| it.is_dir()).map(|it| normal(it));
    let roots = folders.map(|folder| marked_root(&folder).unwrap_or(&folder).into());
    Workspace::for_command(roots.collect(), finder)
}

/// Does `work` on every core, and calls `report` in the order of the jobs until it fails.
pub fn run<T: Send>(
    jobs: &[Job],
    work: impl Fn(&Job) -> T + Sync,
    mut report: impl FnMut(&Job, T) -> io::Result<()>,
) -> io::Result<()> {
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(cores.min(jobs.len()))
        .stack_size(crate::STACK_BYTES);
    let Some(Ok(pool)) = (jobs.len() > 1).then(|| pool.build()) else {
        return jobs.iter().try_for_each(|job| report(job, work(job)));
    };
    let large_file_lock = Mutex::new(());
    let work = |job: &Job| {
        let is_large = (job.input.metadata()).is_some_and(|file| file.len() > LARGE_FILE_BYTES);
        let _guard = is_large.then(|| large_file_lock.lock());
        work(job)
    };
    pool.in_place_scope(|scope| {
        let ((sender, results), (running, ended)) = (mpsc::channel(), mpsc::channel());
        scope.spawn(move |_| {
            let numbered = jobs.iter().enumerate().par_bridge();
            numbered.try_for_each(|(index, job)| sender.send((index, work(job))).ok());
            drop(running);
        });
        report_in_order(jobs, results, ended, report)
    })
}

/// `ended` is disconnected once the workers stop. Waiting for that, and not for each result, spares
/// the workers from waking this thread for every file.
fn report_in_order<T>(
    jobs: &[Job],
    results: mpsc::Receiver<(usize, T)>,
    ended: mpsc::Receiver<Infallible>,
    mut report: impl FnMut(&Job, T) -> io::Result<()>,
) -> io::Result<()> {
    let progress = ProgressBar::hidden().with_finish(indicatif::ProgressFinish::AndClear);
    progress.set_length(jobs.len() as u64);
    let (mut unreported, mut next) = (BTreeMap::new(), 0);
    let start = Instant::now();
    let mut is_running = true;
    while is_running {
        is_running = ended.recv_timeout(REPORT_INTERVAL) == Err(RecvTimeoutError::Timeout);
        unreported.extend(results.try_iter());
        if progress.is_hidden() && start.elapsed() > PROGRESS_DELAY {
            // This draws only on a terminal.
            progress.set_draw_target(ProgressDrawTarget::stderr());
        }
        progress.set_position((next + unreported.len()) as u64);
        progress.suspend(|| {
            while let Some(result) = unreported.remove(&next) {
                report(&jobs[next], result)?;
                next += 1;
            }
            io::Result::Ok(())
        })?;
    }
    Ok(())
}
