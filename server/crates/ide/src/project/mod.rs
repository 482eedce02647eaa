//! What lies around a document: its settings, the files on disk and those that are open.

pub(crate) mod files;
pub(crate) mod settings;
pub(crate) mod workspace;
