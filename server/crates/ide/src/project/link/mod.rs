//! What the folders on disk say of the code in them: whether Link loads it, with which settings, and
//! with which system variables.
//!
//! Link is told what to load only when it runs. So a folder is known to be loaded if it has a
//! `.linkconfig`, or if it is the `source` of a Cider project or a Tatin package. Otherwise aplan
//! guesses that a folder with function files is.

pub(crate) mod config;
mod link_settings;
mod packages;
mod system;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use aplan_array::locked;
use aplan_grammar::FileKind;
use aplan_semantics::LinkConfig;

use super::files::{entries, kind_by_name};
use super::roots::is_general_folder;
use crate::limits::MAX_ROOT_ENTRIES;
use crate::{SETTINGS_FILE, SettingsError, normal};
use config::{ConfigFile, Configs, Manifest};
pub use packages::Packages;
use system::SystemFile;

/// What loads the files of a folder.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Loader {
    #[default]
    Unknown,
    /// Acre uses Link's extensions, but has rules of its own.
    Acre,
    Link(Arc<LinkedFolder>),
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct LinkedFolder {
    /// The folder that Link is given: this one, or one above it.
    pub top: PathBuf,
    pub config: Arc<LinkConfig>,
    /// Whether a configuration file names `top`. If not, it is a guess.
    pub is_declared: bool,
    /// The file that carries a warning about the folder itself.
    pub first_file: Option<PathBuf>,
}

/// A folder that a configuration file has Link load.
struct Top {
    path: PathBuf,
    config: Arc<LinkConfig>,
    /// True for the source of a Tatin package, which its author may link as part of a larger folder.
    is_package: bool,
}

/// What one folder holds directly.
#[derive(Default)]
struct Listing {
    first_apl_file: Option<PathBuf>,
    has_function_files: bool,
    /// Those that are not hidden, in the order in which Link loads them.
    subfolders: Vec<PathBuf>,
    system_files: Vec<SystemFile>,
    /// The names of the arrays that Acre keeps in files of its own kinds.
    acre_arrays: Vec<String>,
}

type Cache<T> = Arc<Mutex<HashMap<PathBuf, Arc<T>>>>;

/// Reads each folder once, for one pass over many files. Clones share what was read.
#[derive(Clone, Default)]
pub(crate) struct LinkFolders {
    configs: Cache<Configs>,
    listings: Cache<Listing>,
    packages: Cache<Packages>,
}

impl LinkFolders {
    pub fn loader(&self, folder: &Path) -> Loader {
        let around = self.around(folder);
        let (top, config, is_declared) = match self.declared_top(folder) {
            Some(top) => (top.path, top.config, true),
            None if around.iter().any(|(_, configs)| configs.is_acre) => return Loader::Acre,
            None => match self.guessed_top(&around) {
                Some(top) => (top.into(), Arc::default(), false),
                None => return Loader::Unknown,
            },
        };
        Loader::Link(Arc::new(LinkedFolder {
            top,
            config,
            is_declared,
            first_file: self.listing(folder).first_apl_file.clone(),
        }))
    }

    /// Link's settings, if `folder` is the top of a namespace tree.
    pub fn config_at(&self, folder: &Path) -> Option<Arc<LinkConfig>> {
        let top = self.declared_top(folder)?;
        (top.path == folder && !top.is_package).then_some(top.config)
    }

    /// Whether Link's settings list the extension of `path`.
    pub fn has_listed_extension(&self, path: &Path) -> bool {
        let path = normal(path);
        let top = path.parent().and_then(|folder| self.declared_top(folder));
        top.is_some_and(|top| top.config.loads(&path))
    }

    /// The configuration files directly in `folder`.
    pub fn config_files(&self, folder: &Path) -> Vec<PathBuf> {
        let configs = self.configs(&normal(folder));
        Vec::from_iter(configs.files.iter().map(|file| folder.join(file.name())))
    }

    /// The mistakes in the configuration files of `folder` and of its project.
    pub fn mistakes(&self, folder: &Path) -> Vec<SettingsError> {
        let around = self.around(folder).into_iter();
        Vec::from_iter(around.flat_map(|(_, configs)| configs.mistakes.clone()))
    }

    /// `folder` and those above it, nearest first, up to the root of its project or repository.
    fn around<'p>(&self, folder: &'p Path) -> Vec<(&'p Path, Arc<Configs>)> {
        let with_configs = |folder| (folder, self.configs(folder));
        let above = |(folder, configs): &(&'p Path, Arc<Configs>)| {
            let above = folder.parent().filter(|above| !is_shared(above));
            (above.filter(|_| !configs.is_project() && !configs.is_repository)).map(with_configs)
        };
        Vec::from_iter(std::iter::successors(Some(with_configs(folder)), above))
    }

    /// The Cider project whose source includes `path`, or else the Tatin package. Cider comes first
    /// since it loads the code while that is developed, and ignores the package's values.
    fn manifest(&self, folder: &Path, path: &Path) -> Option<Arc<Manifest>> {
        let (_, root) = self.around(folder).pop()?;
        let mut manifests = root.manifests.iter();
        (manifests.find(|manifest| path.starts_with(&manifest.source))).cloned()
    }

    fn declared_top(&self, folder: &Path) -> Option<Top> {
        let manifest = self.manifest(folder, folder);
        let cider = manifest.as_ref().filter(|it| it.file == ConfigFile::Cider);
        let linked = self.around(folder).into_iter().find_map(|(path, configs)| {
            let from_cider = cider.filter(|cider| cider.source == path);
            let config = match (&configs.link, from_cider) {
                (Some(Some(own)), _) => own.clone(),
                (_, Some(cider)) => cider.link.clone(),
                (Some(None), None) => Arc::default(),
                (None, None) => return None,
            };
            Some(Top {
                path: path.into(),
                config: Arc::new(LinkConfig {
                    is_project_space: from_cider.is_some(),
                    ..Arc::unwrap_or_clone(config)
                }),
                is_package: false,
            })
        });
        linked.or_else(|| {
            manifest.map(|package| Top {
                path: package.source.clone(),
                config: Arc::default(),
                is_package: true,
            })
        })
    }

    /// The highest folder with function files that is reached through folders with APL files.
    /// Scripts and arrays are no sign of Link, since they are often loaded one by one.
    fn guessed_top<'p>(&self, around: &[(&'p Path, Arc<Configs>)]) -> Option<&'p Path> {
        let mut top = None;
        for (index, (folder, configs)) in around.iter().enumerate() {
            let listing = self.listing(folder);
            let is_gap = index > 0 && listing.first_apl_file.is_none();
            if is_gap || configs.is_project() || is_shared(folder) {
                break;
            }
            if listing.has_function_files {
                top = Some(*folder);
            }
            if is_hidden(folder) || folder.join(SETTINGS_FILE).exists() {
                break;
            }
        }
        top
    }

    fn configs(&self, folder: &Path) -> Arc<Configs> {
        cached(&self.configs, folder, Configs::read)
    }

    fn listing(&self, folder: &Path) -> Arc<Listing> {
        cached(&self.listings, folder, Listing::read)
    }
}

impl Listing {
    fn read(folder: &Path) -> Self {
        let (mut subfolders, mut files, mut acre_arrays) = (Vec::new(), Vec::new(), Vec::new());
        let mut entries = entries(folder);
        for entry in entries.by_ref().take(MAX_ROOT_ENTRIES) {
            let path = entry.path();
            if is_hidden(&path) {
                continue;
            }
            acre_arrays.extend(packages::acre_array(&path));
            match entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                true => subfolders.push(path),
                false => files.extend(kind_by_name(&path).map(|kind| (path, kind))),
            }
        }
        // A very large folder is listed only in part.
        let unlisted = entries.next().map(|_| SystemFile::usual_paths(folder));
        let paths = files.iter().map(|(path, _)| path.clone());
        // Link sorts `/` after every other character, so `ab` comes before `a`.
        subfolders.sort_by_cached_key(|path| format!("{}{}", path.display(), char::MAX));
        Self {
            first_apl_file: files.iter().map(|(path, _)| path).min().cloned(),
            has_function_files: files.iter().any(|(_, kind)| *kind == FileKind::Function),
            subfolders,
            acre_arrays,
            system_files: SystemFile::among(paths.chain(unlisted.into_iter().flatten())),
        }
    }
}

fn cached<T>(cache: &Cache<T>, folder: &Path, read: impl FnOnce(&Path) -> T) -> Arc<T> {
    if let Some(known) = locked(cache).get(folder) {
        return known.clone();
    }
    let found = Arc::new(read(folder));
    locked(cache).insert(folder.into(), found.clone());
    found
}

/// Whether the folders in `folder` have nothing to do with each other.
fn is_shared(folder: &Path) -> bool {
    is_general_folder(folder) || folder == std::env::temp_dir()
}

/// Link skips the files and folders whose names start with a dot.
pub(crate) fn is_hidden(path: &Path) -> bool {
    (path.file_name()).is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}
