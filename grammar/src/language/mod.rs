//! The tables of Dyalog's vocabulary.

pub(crate) mod control_words;
pub(crate) mod file_kind;
pub(crate) mod manual;
pub(crate) mod primitives;
pub(crate) mod system_names;
