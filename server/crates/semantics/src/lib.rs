//! Name resolution. This crate knows nothing of values, the disk or the protocol.
//!
//! A [`Mention`] is one occurrence of a name. It is resolved in two steps: [`Names`] follows it
//! within its own text to an [`Address`], and a [`Resolver`] follows a global address through the
//! [`Project`], an index of [`FileSummary`]s, to a [`Symbol`]. A [`Model`] does both for one text.

mod link;
mod model;
mod names;
pub mod project;
mod statement;
pub mod summary;

pub use link::definition::{NoDefinition, no_definition};
pub use link::file_names::FileName;
pub use link::folder::{Folder, LinkConfig};
pub use link::quad_vars::{SystemAssignment, quad_vars};
pub use link::safe_notation::unsafe_tokens;
pub use model::{Meaning, Model};
pub use names::{
    Address, Base, Definition, Mention, NameKind, Names, Owner, Sought, Usage, kind_of_value,
    nearest, starts_alike, until,
};
pub use project::problems::{NameProblem, Problem};
pub use project::resolver::{Home, Lookups, Resolution, Resolver};
pub use project::symbol::Symbol;
pub use project::{Declared, Project};
pub use statement::assignment::{
    is_index, is_names, modifier_start, path_start, simple_assignment,
};
pub use statement::class::{Classes, has_role, is_code, is_function, written_class};
pub use statement::control_flow::{Flow, branch_target, may_branch_anywhere};
pub use statement::effects::{Effects, LARGE, changes_any_name};
pub use statement::parts::visit_parts;
pub use statement::quotation::{is_quoted_name, makes_names_of_text, words};
pub use statement::system_variables::{SystemVariable, SystemVariables};
pub use summary::unit::{Strength, Unit};
pub use summary::{FileInfo, FileSummary};
