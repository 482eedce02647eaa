//! The rules by which [Link](https://github.com/Dyalog/link) names and loads files.

pub(crate) mod definition;
pub(crate) mod file_names;
pub(crate) mod folder;
pub(crate) mod quad_vars;
pub(crate) mod safe_notation;
