//! The system variables that a file's namespace has once its project is loaded.
//!
//! Cider and Tatin set their values in the namespace of their `source`. Link then loads each folder
//! before those in it, and a new namespace starts with the values of its parent.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use aplan_eval::{Budget, System, assigned_system};
use aplan_grammar::{FileKind, Tree};
use aplan_semantics::{FileName, SystemAssignment, SystemVariable, quad_vars};

use super::LinkFolders;
use super::config::read_small_file;
use crate::limits::MAX_FLATTENED_FOLDERS;
use crate::project::files::kind_by_name;

/// Link fixes the script of exactly this name before the other files of its folder.
const QUAD_VARS: &str = "quadVars.apln";

/// A file that sets system variables.
pub(super) struct SystemFile {
    pub path: PathBuf,
    pub assignments: Vec<SystemAssignment>,
}

/// The values of the system variables, and the file that set each of those that a file has set.
pub(crate) struct ProjectSystem {
    pub values: System,
    pub sources: Vec<(SystemVariable, PathBuf)>,
}

impl SystemFile {
    /// The paths that such files usually have in `folder`.
    pub fn usual_paths(folder: &Path) -> impl Iterator<Item = PathBuf> {
        let arrays = SystemVariable::ALL.map(|variable| format!("{}.apla", variable.name()));
        let names = arrays.into_iter().chain([QUAD_VARS.into()]);
        names.map(|name| folder.join(name))
    }

    /// Those among `files`, in the order in which Link loads them.
    pub fn among(files: impl Iterator<Item = PathBuf>) -> Vec<Self> {
        let may_be_one = |path: &PathBuf| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            name.starts_with(['⎕', 'q', 'Q'])
        };
        let paths = BTreeSet::from_iter(files.filter(may_be_one));
        let mut all = Vec::from_iter(paths.into_iter().filter_map(Self::read));
        all.sort_by_key(|file| {
            let is_script = kind_by_name(&file.path) != Some(FileKind::Array);
            (!file.path.ends_with(QUAD_VARS), is_script)
        });
        all
    }

    fn read(path: PathBuf) -> Option<Self> {
        let name = FileName::of_file(path.file_name()?.to_str()?);
        let is_quad_vars = || (name.name()).is_some_and(|it| it.eq_ignore_ascii_case("quadVars"));
        let assignments = match kind_by_name(&path)? {
            FileKind::Array => vec![SystemAssignment {
                variable: SystemVariable::named(name.system_name()?)?,
                is_in_parent: true,
                value: read_small_file(&path).ok()?,
            }],
            kind @ (FileKind::Script | FileKind::Dyalog) if is_quad_vars() => {
                quad_vars(&Tree::parse(&read_small_file(&path).ok()?, kind))
            }
            _ => return None,
        };
        Some(Self { path, assignments })
    }
}

impl ProjectSystem {
    fn load(&mut self, file: &SystemFile) {
        let mut in_script = self.values;
        for assignment in &file.assignments {
            let (variable, Some(values)) = (assignment.variable, assigned(assignment, in_script))
            else {
                continue;
            };
            if !assignment.is_in_parent {
                in_script = values;
                continue;
            }
            match variable {
                SystemVariable::Io => self.values.io = values.io,
                SystemVariable::Ml => self.values.ml = values.ml,
                SystemVariable::Pp => self.values.pp = values.pp,
                SystemVariable::Fr => self.values.decimal = values.decimal,
                SystemVariable::Ct => self.values.ct = values.ct,
                SystemVariable::Dct => self.values.dct = values.dct,
                SystemVariable::Div => self.values.div = values.div,
            }
            self.sources.retain(|(it, _)| *it != variable);
            self.sources.push((variable, file.path.clone()));
        }
    }
}

/// `system` after the assignment. `None` if the value is not constant, or not allowed.
pub(super) fn assigned(assignment: &SystemAssignment, system: System) -> Option<System> {
    let tree = Tree::parse(&assignment.value, FileKind::Array);
    let budget = Budget::for_item(assignment.value.len(), Default::default());
    let value = tree.root().entry(0)?.parts();
    assigned_system(assignment.variable, value, &tree.reader(), system, budget)
}

impl LinkFolders {
    /// Whether the file is a Tatin package by itself, so that its values differ from its folder's.
    pub fn is_package_file(&self, path: &Path) -> bool {
        let manifest = self.manifest(path.parent().unwrap_or(path), path);
        manifest.is_some_and(|manifest| manifest.source == path)
    }

    /// `defaults`, with what the project sets for the file at `path`.
    pub fn system(&self, path: &Path, defaults: System) -> ProjectSystem {
        let folder = path.parent().unwrap_or(path);
        let mut manifest = self.manifest(folder, path);
        let mut system = ProjectSystem {
            values: defaults,
            sources: Vec::new(),
        };
        for folder in self.loaded_before(folder) {
            if let Some(manifest) = manifest.take_if(|it| folder.starts_with(&it.source)) {
                system.load(&manifest.system);
            }
            for file in &self.listing(&folder).system_files {
                system.load(file);
            }
        }
        if let Some(package_file) = manifest {
            system.load(&package_file.system);
        }
        system
    }

    /// The folders whose system variables reach the namespace of `folder`, in Link's order.
    fn loaded_before(&self, folder: &Path) -> Vec<PathBuf> {
        let top = self.declared_top(folder).filter(|top| !top.is_package);
        if let Some(top) = top.as_ref().filter(|top| top.config.flatten) {
            return self.flattened(&top.path);
        }
        let mut lineage = Vec::new();
        for (folder, _) in self.around(folder) {
            lineage.insert(0, folder.to_owned());
            let name = folder.file_name().unwrap_or_default().to_string_lossy();
            let is_namespace = FileName::of_linked_folder(&name).name().is_some();
            if !is_namespace || top.as_ref().is_some_and(|top| top.path == folder) {
                break;
            }
        }
        lineage
    }

    /// `top` and the folders below it, which are all one namespace.
    fn flattened(&self, top: &Path) -> Vec<PathBuf> {
        let (mut found, mut pending) = (Vec::new(), vec![top.to_owned()]);
        while found.len() < MAX_FLATTENED_FOLDERS
            && let Some(folder) = pending.pop()
        {
            let is_loaded = |inner: &&PathBuf| {
                inner.extension().is_none() && self.configs(inner).link.is_none()
            };
            let listing = self.listing(&folder);
            pending.extend(listing.subfolders.iter().rev().filter(is_loaded).cloned());
            found.push(folder);
        }
        found
    }
}
