//! The names that Tatin, Cider and Acre add to a project when they load it.

use std::path::{Component, Path};
use std::sync::Arc;

use aplan_grammar::is_name;

use super::config::{ConfigFile, read_small_file};
use super::{LinkFolders, cached};
use crate::limits::MAX_PACKAGE_FOLDERS;

/// Each lists packages, as `group-Name-1.2.3` or `Alias@group-Name-1.2.3`.
const PACKAGE_LISTS: [&str; 2] = ["apl-dependencies.txt", "apl-buildlist.json"];

/// What the code in a folder gets from package managers.
#[derive(Clone, Debug, Default, PartialEq, Hash)]
pub struct Packages {
    pub names: Vec<String>,
    /// Whether Cider expects packages in a folder that has no list, so that their names are unknown.
    pub has_unlisted: bool,
    /// The name under which Tatin loads the project itself.
    pub own_name: Option<String>,
}

impl LinkFolders {
    pub fn packages(&self, folder: &Path) -> Arc<Packages> {
        let around = self.around(folder);
        let roots = around
            .iter()
            .filter(|(_, it)| it.is_project() || it.is_repository);
        let root = roots.map(|(root, _)| *root).next();
        // Without a root, `around` goes on into folders that are no part of any project.
        let folders = match root {
            Some(root) => vec![root],
            None => Vec::from_iter(folder.ancestors().take(around.len().min(2))),
        };
        let read = |folder| cached(&self.packages, folder, |it| self.read_packages(it));
        let lists = Vec::from_iter(folders.into_iter().map(read));
        let has_unlisted = lists.iter().any(|list| list.has_unlisted);
        let mut names = Vec::from_iter(lists.iter().flat_map(|list| list.names.clone()));
        names.extend_from_slice(&self.listing(folder).acre_arrays);
        names.sort();
        names.dedup();
        Arc::new(Packages {
            names,
            has_unlisted,
            own_name: lists.iter().find_map(|list| list.own_name.clone()),
        })
    }

    fn read_packages(&self, root: &Path) -> Packages {
        let mut has_unlisted = false;
        let (configs, mut names) = (self.configs(root), Vec::new());
        let subfolders = self.listing(root).subfolders.clone();
        let mut folders = Vec::from_iter(subfolders.into_iter().take(MAX_PACKAGE_FOLDERS));
        folders.push(root.into());
        for entry in configs.manifests.iter().flat_map(|it| &it.package_folders) {
            let (folder, space) = entry.split_once('=').unwrap_or((entry, ""));
            let folder = folder.trim().replace('\\', "/");
            let mut steps = Path::new(&folder).components();
            if steps.all(|step| matches!(step, Component::Normal(_) | Component::CurDir)) {
                let path = root.join(&folder);
                has_unlisted |= !folder.is_empty()
                    && !PACKAGE_LISTS.iter().any(|list| path.join(list).is_file());
                folders.push(path);
            }
            names.extend(space.trim().split('.').map(String::from));
        }
        for list in folders
            .iter()
            .flat_map(|it| PACKAGE_LISTS.map(|name| it.join(name)))
        {
            // A link could lead out of the project.
            let is_inside = || {
                Some(
                    list.canonicalize()
                        .ok()?
                        .starts_with(root.canonicalize().ok()?),
                )
            };
            if list.is_file() && is_inside() == Some(true) {
                let text = read_small_file(&list).unwrap_or_default();
                names.extend(text.split(['\n', '\r', '"', '\'']).filter_map(package_name));
                names.push("TatinVars".into());
            }
        }
        for (is_there, name) in [
            (configs.files.contains(&ConfigFile::Cider), "CiderConfig"),
            (configs.files.contains(&ConfigFile::Tatin), "TatinVars"),
            (configs.is_acre, "AcreConfig"),
        ] {
            names.extend(is_there.then(|| name.into()));
        }
        if configs.is_acre {
            names.extend(acre_dependencies(root).unwrap_or_default());
        }
        names.retain(|name| is_name(name));
        Packages {
            names,
            has_unlisted,
            own_name: configs
                .manifests
                .iter()
                .find_map(|it| it.package_name.clone()),
        }
    }
}

/// The projects that an `acre.config` lists, by folder, by URL or by alias.
fn acre_dependencies(root: &Path) -> Option<Vec<String>> {
    let path = root.join("acre.config");
    let text = (!path.is_symlink()).then(|| read_small_file(&path).ok())??;
    let json = ConfigFile::Cider.parse(&text).ok()?;
    let entries = json["Dependencies"].as_array()?.iter();
    let texts = entries
        .flat_map(|it| [it, &it["Alias"], &it["URL"]])
        .filter_map(|it| it.as_str());
    let names = texts.filter_map(|text| text.trim_end_matches('/').rsplit(['/', '\\']).next());
    Some(names.map(Into::into).collect())
}

/// The name of the array in the file at `path`, if that is of a kind which only Acre loads.
pub(super) fn acre_array(path: &Path) -> Option<String> {
    let extension = path.extension()?.to_str()?;
    let is_array = matches!(extension, "charlist" | "charmat" | "charstring");
    let stem = path.file_stem()?.to_str().filter(|_| is_array)?;
    Some(stem.split('-').next()?.into())
}

/// The name under which Tatin loads the package `[Alias@][url/]group-Name[-version]`.
fn package_name(id: &str) -> Option<String> {
    let name = match id.trim().split_once('@') {
        Some((alias, _)) => alias.rsplit(']').next()?,
        None => id.trim().rsplit(['/', '\\']).next()?.split('-').nth(1)?,
    };
    Some(name.into())
}
