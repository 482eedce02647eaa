//! The APL files of a folder.

use std::fs;
use std::path::{Path, PathBuf};

use aplan_grammar::FileKind;
use ignore::{DirEntry, WalkBuilder};

use crate::project::link::LinkFolders;
use crate::project::link::config::ConfigFile;
use crate::{PageKind, SettingsFinder};

/// A message that names the path.
pub type WalkError = String;

/// `None` unless the name has an APL extension, or one that Link's settings for its folder add.
pub fn kind_of(path: &Path) -> Option<FileKind> {
    let is_added =
        || ConfigFile::at(path).is_none() && LinkFolders::default().has_listed_extension(path);
    // Link tells by the content what such a file holds, as it does for `.dyalog`.
    kind_by_name(path).or_else(|| is_added().then_some(FileKind::Dyalog))
}

/// As [`kind_of`], without reading the disk for Link's settings.
pub(crate) fn kind_by_name(path: &Path) -> Option<FileKind> {
    FileKind::of(&path.file_name()?.to_string_lossy())
}

/// The APL files in and below `folder`, in the order of their names. Skips what is hidden, ignored
/// or excluded, and follows no link, which might loop or lead out of the folder.
pub fn apl_files(
    folder: &Path,
    finder: &SettingsFinder,
) -> impl Iterator<Item = Result<PathBuf, WalkError>> + use<> {
    let is_config = |path: &PathBuf| ConfigFile::at(path).is_some();
    files_and_pages(folder, finder, Pages::None)
        .filter(move |found| !found.as_ref().is_ok_and(is_config))
}

/// Which Markdown files and notebooks a walk gives.
#[derive(Clone, Copy)]
pub enum Pages {
    None,
    /// Those that the setting `include` names.
    Included,
    All,
}

/// As [`apl_files`], with `pages` and the configuration files of Link, Cider and Tatin.
pub fn files_and_pages(
    folder: &Path,
    finder: &SettingsFinder,
    pages: Pages,
) -> impl Iterator<Item = Result<PathBuf, WalkError>> + use<> {
    walk(folder, finder, pages, |_| true)
}

/// As [`files_and_pages`], but goes only into the folders for which `enters` is true.
pub(crate) fn walk<F: Fn(&Path) -> bool + Send + Sync + 'static>(
    folder: &Path,
    finder: &SettingsFinder,
    pages: Pages,
    enters: F,
) -> impl Iterator<Item = Result<PathBuf, WalkError>> + use<F> {
    let is_folder = |entry: &DirEntry| entry.file_type().is_some_and(|kind| kind.is_dir());
    let (finder, config_finder) = (finder.clone(), finder.clone());
    let is_wanted = move |entry: &DirEntry| {
        let (path, is_folder) = (entry.path(), is_folder(entry));
        let is_relevant = if is_folder {
            enters(path)
        } else if PageKind::of(path).is_some() {
            matches!(pages, Pages::All)
                || matches!(pages, Pages::Included) && finder.around(path).includes(path)
        } else {
            kind_by_name(path).is_some() || finder.link_folders.has_listed_extension(path)
        };
        is_relevant && !finder.around(path).excludes(path, is_folder)
    };
    let mut walk = WalkBuilder::new(folder);
    walk.require_git(false)
        .sort_by_file_name(Ord::cmp)
        .filter_entry(is_wanted);
    walk.build().flat_map(move |entry| match entry {
        Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_file()) => {
            vec![Ok(entry.into_path())]
        }
        Ok(entry) if is_folder(&entry) => {
            let mut configs = config_finder.link_folders.config_files(entry.path());
            configs.retain(|path| !config_finder.around(path).excludes(path, false));
            configs.into_iter().map(Ok).collect()
        }
        Ok(_) => Vec::new(),
        Err(error) => vec![Err(describe(error))],
    })
}

/// The entries of one folder that can be read, in no order.
pub(crate) fn entries(folder: &Path) -> impl Iterator<Item = fs::DirEntry> + use<> {
    or_current(folder)
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
}

/// The parent of a bare name is the empty path, which the system does not take for `.`.
pub(crate) fn or_current(folder: &Path) -> &Path {
    match folder.as_os_str().is_empty() {
        true => Path::new("."),
        false => folder,
    }
}

fn describe(error: ignore::Error) -> WalkError {
    let cause = error.io_error().map(std::io::Error::kind);
    match (error, cause) {
        (ignore::Error::WithPath { path, .. }, Some(cause)) => {
            format!("{}: {cause}", path.display())
        }
        (error, _) => error.to_string(),
    }
}
