//! The full path of a global name. Every mention of one global resolves to the same symbol.

use std::path::Path;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbol {
    /// The project's root folder, then each folder, script and member on the way: `/app/Utils/Trim`.
    pub(crate) path: String,
    /// The file of statements that defines it, if any. Each such file has its own set of names.
    pub(crate) standalone_file: Option<Arc<Path>>,
}

impl Symbol {
    pub(crate) fn new(path: impl Into<String>) -> Self {
        Self {
            path: path.into(),
            standalone_file: None,
        }
    }

    pub fn path(&self) -> &str {
        &self.path
    }

    pub fn name(&self) -> &str {
        last_name(&self.path)
    }

    /// Whether the symbol is in `#` or `⎕SE` itself, rather than in a folder of the project.
    pub fn is_outside_folders(&self) -> bool {
        self.path.starts_with(['#', '⎕'])
    }

    pub fn is_standalone(&self) -> bool {
        self.standalone_file.is_some()
    }

    pub fn member(&self, name: &str) -> Self {
        Self {
            path: [&self.path, "/", name].concat(),
            standalone_file: self.standalone_file.clone(),
        }
    }

    /// The namespace that this is a member of.
    pub fn holder(&self) -> Option<Self> {
        Some(Self {
            path: self.path.rsplit_once('/')?.0.into(),
            standalone_file: self.standalone_file.clone(),
        })
    }

    /// This symbol, and then each namespace around it, nearest first.
    pub fn self_and_holders(&self) -> impl Iterator<Item = Self> + use<> {
        std::iter::successors(Some(self.clone()), Self::holder)
    }

    /// How many leading names it shares with `other`.
    pub(crate) fn nearness(&self, other: &str) -> usize {
        let pairs = self.path.split('/').zip(other.split('/'));
        pairs.take_while(|(own, other)| own == other).count()
    }
}

/// Names are short, so a plain loop beats the standard library's search.
pub(crate) fn last_name(path: &str) -> &str {
    let slash = path.bytes().rposition(|byte| byte == b'/');
    &path[slash.map_or(0, |slash| slash + 1)..]
}
