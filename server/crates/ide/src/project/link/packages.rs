//! The names that Tatin, Cider and Acre add to a project when they load it.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use aplan_grammar::is_name;
use aplan_semantics::FileName;

use super::config::{ConfigFile, read_small_file};
use super::{LinkFolders, cached};
use crate::limits::MAX_PACKAGE_FOLDERS;

/// Each lists packages, as `group-Name-1.2.3` or `Alias@group-Name-1.2.3`.
const PACKAGE_LISTS: [&str; 2] = ["apl-dependencies.txt", "apl-buildlist.json"];

/// Acre copies this workspace into the project, and aplan cannot read what it holds.
const ACRE_WORKSPACE: &str = "project.dws";

/// What the code in a folder gets from package managers.
#[derive(Clone, Debug, Default, PartialEq, Hash)]
pub struct Packages {
    pub listed: Vec<Package>,
    /// The namespaces that get packages from a folder without a list, so that their names are unknown.
    pub unlisted_in: Vec<PathBuf>,
    /// Whether the project is for Acre, and keeps no list of all that it needs.
    pub has_unlisted_anywhere: bool,
    /// The names in the paths of the namespaces that Cider loads packages into.
    pub holders: Vec<String>,
    /// The name under which Tatin loads the project itself.
    pub own_name: Option<String>,
}

/// A package, or another name that is loaded with the project and that no APL file defines.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Package {
    pub name: String,
    /// The folder of the namespace that gets it, if that is known.
    pub loaded_into: Option<PathBuf>,
}

impl Package {
    fn anywhere(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            loaded_into: None,
        }
    }

    fn loaded_into(name: String, folder: &Path) -> Self {
        let loaded_into = Some(folder.into());
        Self { name, loaded_into }
    }
}

impl Packages {
    pub fn named<'p>(&'p self, name: &'p str) -> impl Iterator<Item = &'p Package> {
        self.listed.iter().filter(move |it| it.name == name)
    }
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
        let mut all = Packages::default();
        for own in folders.into_iter().map(read) {
            all.listed.extend_from_slice(&own.listed);
            all.unlisted_in.extend_from_slice(&own.unlisted_in);
            all.has_unlisted_anywhere |= own.has_unlisted_anywhere;
            all.holders.extend_from_slice(&own.holders);
            all.own_name = all.own_name.or(own.own_name.clone());
        }
        // A folder is a namespace even if it has none of the files that the index reads.
        let listing = self.listing(folder);
        let subfolders = listing
            .subfolders
            .iter()
            .filter_map(|it| it.file_name()?.to_str());
        let subfolders = subfolders.filter_map(|it| FileName::of_folder(it).name());
        all.listed
            .extend(subfolders.map(|name| Package::loaded_into(name, folder)));
        for (folder, _) in around {
            let arrays = self.listing(folder).acre_arrays.clone().into_iter();
            all.listed
                .extend(arrays.map(|name| Package::loaded_into(name, folder)));
        }
        all.listed.sort();
        all.listed.dedup();
        Arc::new(all)
    }

    fn read_packages(&self, root: &Path) -> Packages {
        let (configs, mut packages) = (self.configs(root), Packages::default());
        let subfolders = self.listing(root).subfolders.clone();
        let searched = subfolders.into_iter().take(MAX_PACKAGE_FOLDERS);
        // Each folder that may have a list, with the namespace that gets its packages.
        let mut folders = BTreeMap::from_iter(searched.chain([root.into()]).map(|it| (it, None)));
        for manifest in &configs.manifests {
            for entry in &manifest.package_folders {
                let (folder, space) = entry.split_once('=').unwrap_or((entry, ""));
                let (folder, holders) = (folder.trim().replace('\\', "/"), space.trim().split('.'));
                let holders = holders.filter(|name| is_name(name));
                let target = manifest.source.join(PathBuf::from_iter(holders.clone()));
                packages.holders.extend(holders.map(String::from));
                let mut steps = Path::new(&folder).components();
                let is_plain = |step| matches!(step, Component::Normal(_) | Component::CurDir);
                if !folder.is_empty() && steps.all(is_plain) {
                    let path = root.join(&folder);
                    if !PACKAGE_LISTS.iter().any(|list| path.join(list).is_file()) {
                        packages.unlisted_in.push(target.clone());
                    }
                    folders.insert(path, Some(target));
                }
            }
        }
        let mut supplied = Vec::new();
        for (folder, target) in folders {
            for text in PACKAGE_LISTS
                .iter()
                .filter_map(|it| read_list(root, &folder.join(it)))
            {
                let names = text.split(['\n', '\r', '"', '\'']).filter_map(package_name);
                packages.listed.extend(names.map(|name| Package {
                    name,
                    loaded_into: target.clone(),
                }));
                supplied.push("TatinVars".into());
            }
        }
        for (is_there, name) in [
            (configs.files.contains(&ConfigFile::Cider), "CiderConfig"),
            (configs.files.contains(&ConfigFile::Tatin), "TatinVars"),
            (configs.is_acre, "AcreConfig"),
        ] {
            supplied.extend(is_there.then(|| name.into()));
        }
        if configs.is_acre {
            let listed = acre_dependencies(root);
            packages.has_unlisted_anywhere =
                listed.is_none() || root.join(ACRE_WORKSPACE).is_file();
            supplied.extend(listed.unwrap_or_default());
        }
        (packages.listed).extend(supplied.into_iter().map(Package::anywhere));
        packages.listed.retain(|it| is_name(&it.name));
        packages.own_name = (configs.manifests.iter()).find_map(|it| it.package_name.clone());
        packages
    }
}

/// The text of a list of packages. `None` if there is none, or if a link leads out of `root`.
fn read_list(root: &Path, list: &Path) -> Option<String> {
    let is_inside =
        list.is_file() && (list.canonicalize().ok()?).starts_with(root.canonicalize().ok()?);
    is_inside.then(|| read_small_file(list).unwrap_or_default())
}

/// The projects that an `acre.config` lists, by folder, by URL or by alias. `None` if the file has
/// the format of an old version, which is not JSON.
fn acre_dependencies(root: &Path) -> Option<Vec<String>> {
    let path = root.join("acre.config");
    let text = (!path.is_symlink()).then(|| read_small_file(&path).ok())??;
    let json = ConfigFile::Cider.parse(&text).ok()?;
    let entries = json["Dependencies"].as_array().into_iter().flatten();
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
