//! Where the project that a folder is in starts.

use std::path::{Path, PathBuf};

use aplan_semantics::FileName;

use super::files::{entries, kind_by_name};
use crate::limits::MAX_ROOT_ENTRIES;
use crate::{LINK_CONFIG, SETTINGS_FILE};

/// Whether `folder` is the top of a drive, the home folder or Documents. These hold unrelated
/// things, so they are no projects, and a `.linkconfig` there has the user's own settings.
pub(crate) fn is_general_folder(folder: &Path) -> bool {
    let is_home = |home: PathBuf| {
        let documents = [
            home.join("Documents"),
            home.join("OneDrive").join("Documents"),
        ];
        folder == home || documents.iter().any(|documents| folder == documents)
    };
    folder.parent().is_none() || std::env::home_dir().is_some_and(is_home)
}

/// The repository that `folder` is in, or else the nearest folder with settings of aplan or Link.
pub fn marked_root(folder: &Path) -> Option<&Path> {
    let mut around = folder
        .ancestors()
        .take_while(|folder| !is_general_folder(folder));
    let has = |folder: &Path, name: &str| folder.join(name).exists();
    (around.clone().find(|folder| has(folder, ".git")))
        .or_else(|| around.find(|folder| has(folder, SETTINGS_FILE) || has(folder, LINK_CONFIG)))
}

/// Guesses the root where nothing marks one. It climbs while the folders have APL files, and so ends
/// one above the highest of them, whose siblings may be namespaces too.
pub(crate) fn likely_root(folder: &Path) -> &Path {
    let mut namespace_folders = namespace_folders(folder)
        .filter(|above| *above == folder || *above != std::env::temp_dir());
    let mut root = folder;
    while has_apl_files(root)
        && let Some(above) = namespace_folders.find(|above| root.parent() == Some(above))
    {
        root = above;
    }
    root
}

pub(crate) fn has_apl_files(folder: &Path) -> bool {
    entries(folder)
        .take(MAX_ROOT_ENTRIES)
        .any(|entry| kind_by_name(&entry.path()).is_some())
}

/// The folder and those above it, for as long as each can be a namespace in the next.
fn namespace_folders(folder: &Path) -> impl Iterator<Item = &Path> {
    std::iter::successors(Some(folder), |folder| {
        let is_named = FileName::of_folder(folder.file_name()?.to_str()?)
            .name()
            .is_some();
        let is_top = !is_named
            || [LINK_CONFIG, ".git"]
                .iter()
                .any(|mark| folder.join(mark).exists());
        folder
            .parent()
            .filter(|above| !is_top && !is_general_folder(above))
    })
}
