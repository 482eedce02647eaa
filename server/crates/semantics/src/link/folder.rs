//! The namespace that a folder's files are loaded into.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::{FileName, Symbol};

/// The extensions that Link loads by default.
const EXTENSIONS: [&str; 9] = [
    "apla", "aplf", "aplo", "apln", "aplc", "apli", "dyalog", "apl", "mipage",
];

/// The settings with which Link loads a folder.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LinkConfig {
    pub flatten: bool,
    /// Whether Link names everything by its file, without looking at the source first.
    pub fast_load: bool,
    /// The extensions of the files that are loaded, without their dots.
    pub extensions: Vec<String>,
    /// Whether Cider gives the folder a namespace of its own, so that it is not `#`.
    pub is_project_space: bool,
}

impl Default for LinkConfig {
    fn default() -> Self {
        Self {
            flatten: false,
            fast_load: false,
            extensions: EXTENSIONS.map(String::from).into(),
            is_project_space: false,
        }
    }
}

impl LinkConfig {
    pub fn loads(&self, file: &Path) -> bool {
        let extension = file.extension().unwrap_or_default();
        !extension.is_empty() && self.extensions.iter().any(|it| **it == *extension)
    }
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Folder {
    pub path: PathBuf,
    /// The folder's namespace, as a [`Symbol`](crate::Symbol) path.
    pub(crate) namespace: Arc<str>,
    /// What `##` leads to. `None` where this cannot be a namespace in the folder above.
    pub(crate) parent: Option<Arc<Self>>,
    /// Whether a configuration file makes it the top of a linked folder.
    pub(crate) is_configured: bool,
    /// How many names of `namespace` lead to the outermost folder that is marked as a project.
    pub(crate) project_depth: Option<usize>,
    /// The settings of that top folder, which may be further up.
    config: Option<Arc<LinkConfig>>,
}

impl Folder {
    /// The folder at `path`. `above` is `None` for the root of the project.
    pub fn new(
        path: &Path,
        starts_project: impl FnOnce() -> bool,
        above: Option<Arc<Self>>,
        config: Option<Arc<LinkConfig>>,
    ) -> Arc<Self> {
        let inherited = above.as_ref().and_then(|above| above.config.clone());
        let is_flattened = inherited.as_ref().is_some_and(|it| it.flatten);
        if let Some(flat) = above.as_ref().filter(|_| is_flattened && config.is_none()) {
            return flat.clone();
        }
        let written = path.file_name().unwrap_or_default().to_string_lossy();
        let name = match inherited.is_some() && config.is_none() {
            true => FileName::of_linked_folder(&written).name(),
            false => FileName::of_folder(&written).name(),
        };
        let outer = above.as_ref().map_or("", |above| &above.namespace);
        Arc::new(Self {
            path: path.into(),
            project_depth: (above.as_ref().and_then(|above| above.project_depth))
                .or_else(|| starts_project().then(|| outer.matches('/').count() + 1)),
            namespace: format!("{outer}/{}", name.as_deref().unwrap_or(&written)).into(),
            parent: above.filter(|_| name.is_some() && config.is_none()),
            is_configured: config.is_some(),
            config: config.or(inherited),
        })
    }

    pub fn symbol(&self) -> Symbol {
        Symbol::new(&*self.namespace)
    }

    /// The outermost folder that `##` leads to from this one.
    pub fn top(&self) -> Symbol {
        self.lineage().last().unwrap_or(self).symbol()
    }

    /// Whether the folder has no parent namespace in the project.
    pub fn is_top(&self) -> bool {
        self.parent.is_none()
    }

    pub fn is_in_project_space(&self) -> bool {
        (self.config.as_ref()).is_some_and(|config| config.is_project_space)
    }

    /// Whether Link's settings for this folder leave out the extension of `file`.
    pub(crate) fn leaves_out(&self, file: &Path) -> bool {
        (self.config.as_ref()).is_some_and(|config| !config.loads(file))
    }

    /// This folder and its ancestors through `##`, nearest first.
    pub(crate) fn lineage(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |folder| folder.parent.as_deref())
    }
}
