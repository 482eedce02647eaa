//! Versions of a text, and what a parse can take over from the one before.

pub(crate) mod conflict;
pub(crate) mod edit_map;
pub(crate) mod reuse;
pub(crate) mod source;
