//! The features that change text.

pub(crate) mod actions;
pub(crate) mod completion;
pub(crate) mod format;
pub(crate) mod removal;
pub(crate) mod rename;
pub(crate) mod reshaping;
pub(crate) mod signature;
pub(crate) mod table;
