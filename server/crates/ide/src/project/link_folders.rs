//! What a folder on disk says of the code in it: where its project starts, how Link loads it, and
//! its system variables.

use std::path::{Path, PathBuf};

use aplan_eval::{Budget, System, assigned_system};
use aplan_grammar::{FileKind, Tree};
use aplan_semantics::{FileName, LinkConfig, SystemVariable, quad_vars};
use serde_json::Value as Json;

use super::files::entries;
use crate::{SETTINGS_FILE, kind_of, read_file};

pub const LINK_CONFIG: &str = ".linkconfig";

/// The script that sets a folder's system variables, as Link and as Acre name it.
const QUAD_VARS: [&str; 2] = ["quadVars.apln", "quadVars-20.apln"];

/// A longer file is not taken for Link's configuration or for a system variable.
const MAX_SETTINGS_BYTES: u64 = 64 << 10;

/// The most entries of a folder that are searched for an APL file.
const MAX_ENTRIES: usize = 2_000;

fn read_small_file(path: &Path) -> Option<String> {
    path.metadata()
        .ok()
        .filter(|file| file.len() <= MAX_SETTINGS_BYTES)?;
    Some(read_file(path).ok()?.text)
}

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

/// The folder's `.linkconfig`. Even one that is not valid JSON5 marks the top of a linked folder.
pub(crate) fn link_config(folder: &Path) -> Option<LinkConfig> {
    let text = read_small_file(&folder.join(LINK_CONFIG)).filter(|_| !is_general_folder(folder))?;
    // The JSON5 parser recurses at each bracket, and could overflow the stack.
    let is_shallow = text.matches(['[', '{']).count() < 500;
    let json = is_shallow
        .then(|| json5::from_str::<Json>(&text).ok())
        .flatten();
    let flatten = &json.unwrap_or_default()["Settings"]["flatten"];
    Some(LinkConfig {
        flatten: flatten.as_f64() == Some(1.0) || *flatten == true,
    })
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
        .take(MAX_ENTRIES)
        .any(|entry| kind_of(&entry.path()).is_some())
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

/// `defaults`, with what `⎕IO.apla` and its like set in `folder` and in the namespaces around it.
pub(crate) fn system_in(folder: &Path, defaults: System) -> System {
    let mut sources = Vec::new();
    for folder in Vec::from_iter(namespace_folders(folder)).into_iter().rev() {
        for script in QUAD_VARS
            .iter()
            .filter_map(|name| read_small_file(&folder.join(name)))
        {
            sources.extend(quad_vars(&Tree::parse(&script, FileKind::Script)));
        }
        let own = |variable: SystemVariable| {
            Some((
                variable,
                read_small_file(&folder.join(format!("{}.apla", variable.name())))?,
            ))
        };
        sources.extend(SystemVariable::ALL.into_iter().filter_map(own));
    }
    sources
        .into_iter()
        .fold(defaults, |system, (variable, source)| {
            let (tree, budget) = (
                Tree::parse(&source, FileKind::Array),
                Budget::for_item(source.len(), Default::default()),
            );
            let value = tree.root().entry(0).map(|item| item.parts());
            (value
                .and_then(|value| assigned_system(variable, value, &tree.reader(), system, budget)))
            .unwrap_or(system)
        })
}
