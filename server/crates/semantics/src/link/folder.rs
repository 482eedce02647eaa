//! The namespace that a folder's files are loaded into.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::FileName;

/// What a `.linkconfig` says. The file marks the top of a linked folder.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LinkConfig {
    pub flatten: bool,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Folder {
    pub path: PathBuf,
    /// The folder's namespace, as a [`Symbol`](crate::Symbol) path.
    pub(crate) namespace: Arc<str>,
    /// What `##` leads to. `None` where this cannot be a namespace in the folder above.
    pub(crate) parent: Option<Arc<Self>>,
    /// Whether it has a `.linkconfig`.
    pub(crate) is_configured: bool,
    is_flattened: bool,
}

impl Folder {
    /// The folder at `path`. `above` is `None` for the root of the project.
    pub fn new(path: &Path, above: Option<Arc<Self>>, config: Option<LinkConfig>) -> Arc<Self> {
        if let Some(flat) = above
            .as_ref()
            .filter(|it| it.is_flattened && config.is_none())
        {
            return flat.clone();
        }
        let written = path.file_name().unwrap_or_default().to_string_lossy();
        let name = FileName::of_folder(&written).name();
        let outer = above.as_ref().map_or("", |above| &above.namespace);
        Arc::new(Self {
            path: path.into(),
            namespace: format!("{outer}/{}", name.as_deref().unwrap_or(&written)).into(),
            parent: above.filter(|_| name.is_some() && config.is_none()),
            is_configured: config.is_some(),
            is_flattened: config.is_some_and(|config| config.flatten),
        })
    }

    /// Whether the folder has no parent namespace in the project.
    pub fn is_top(&self) -> bool {
        self.parent.is_none()
    }

    /// This folder and its ancestors through `##`, nearest first.
    pub(crate) fn lineage(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |folder| folder.parent.as_deref())
    }
}
