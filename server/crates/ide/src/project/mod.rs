//! What lies around a document: its settings, the files on disk and those that are open.

mod data_files;
pub(crate) mod files;
pub(crate) mod host;
mod index;
pub(crate) mod link;
mod parsed;
pub(crate) mod required;
pub(crate) mod roots;
pub(crate) mod saved;
pub(crate) mod settings;
pub(crate) mod snapshot;
pub(crate) mod workspace;
