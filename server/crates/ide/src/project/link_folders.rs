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

/// As Link and as Acre name it.
const QUAD_VARS: [&str; 2] = ["quadVars.apln", "quadVars-20.apln"];

/// A longer file is no configuration and no system variable.
const LARGEST: u64 = 64 << 10;

/// The most entries of a folder that are searched for an APL file.
const MAX_ENTRIES: usize = 2_000;

fn small_file(path: &Path) -> Option<String> {
    path.metadata().ok().filter(|file| file.len() <= LARGEST)?;
    Some(read_file(path).ok()?.text)
}

/// Whether it holds unrelated things, so that it is no project. A `.linkconfig` there has the
/// user's own settings.
pub(crate) fn is_shared(folder: &Path) -> bool {
    let is_home = |home: PathBuf| {
        let documents = [
            home.join("Documents"),
            home.join("OneDrive").join("Documents"),
        ];
        folder == home || documents.iter().any(|documents| folder == documents)
    };
    folder.parent().is_none() || std::env::home_dir().is_some_and(is_home)
}

/// A file that is no JSON5 still marks the top of a linked folder.
pub(crate) fn link_config(folder: &Path) -> Option<LinkConfig> {
    let text = small_file(&folder.join(LINK_CONFIG)).filter(|_| !is_shared(folder))?;
    // The parser recurses at each bracket.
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
    let mut around = folder.ancestors().take_while(|folder| !is_shared(folder));
    let has = |folder: &Path, name: &str| folder.join(name).exists();
    (around.clone().find(|folder| has(folder, ".git")))
        .or_else(|| around.find(|folder| has(folder, SETTINGS_FILE) || has(folder, LINK_CONFIG)))
}

/// Where nothing marks a root: the top of the folders with APL files, and one more for its siblings.
pub(crate) fn likely_root(folder: &Path) -> &Path {
    let mut lineage =
        lineage(folder).filter(|above| *above == folder || *above != std::env::temp_dir());
    let mut root = folder;
    while has_apl_files(root)
        && let Some(above) = lineage.find(|above| root.parent() == Some(above))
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
fn lineage(folder: &Path) -> impl Iterator<Item = &Path> {
    std::iter::successors(Some(folder), |folder| {
        let is_named = FileName::of_folder(folder.file_name()?.to_str()?)
            .name()
            .is_some();
        let is_top = !is_named
            || [LINK_CONFIG, ".git"]
                .iter()
                .any(|mark| folder.join(mark).exists());
        folder.parent().filter(|above| !is_top && !is_shared(above))
    })
}

/// `defaults`, with what `⎕IO.apla` and its like set in `folder` and in the namespaces around it.
pub(crate) fn system_in(folder: &Path, defaults: System) -> System {
    let mut sources = Vec::new();
    for folder in Vec::from_iter(lineage(folder)).into_iter().rev() {
        for script in QUAD_VARS
            .iter()
            .filter_map(|name| small_file(&folder.join(name)))
        {
            sources.extend(quad_vars(&Tree::parse(&script, FileKind::Script)));
        }
        let own = |variable: SystemVariable| {
            Some((
                variable,
                small_file(&folder.join(format!("{}.apla", variable.name())))?,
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
