//! Name resolution. This crate knows nothing of values, the disk or the protocol.
//!
//! A [`Mention`] is one occurrence of a name. It is resolved in two steps: [`Names`] follows it
//! within its own text to an [`Address`], and a [`Resolver`] follows a global address through the
//! [`Project`], an index of [`FileSummary`]s, to a [`Symbol`]. A [`Model`] does both for one text.
//!
//! A [`Body`] has the statements of one function, and [`NameClasses`] binds them. The lints read a
//! unit's facts and the keys of the index, so [`summary`] and [`project`] are public.

mod body;
#[cfg(test)]
mod fixture;
mod limits;
mod link;
mod model;
mod names;
pub mod project;
mod quoted_path;
mod statement;
pub mod summary;

pub use body::classes::NameClasses;
pub use body::signature::{LeftArgument, Signature, SignatureFact};
pub use body::{Action, Body, BodyExpression, Line, Place};
pub use limits::LARGE;
pub use link::definition::{NoDefinition, no_definition};
pub use link::file_names::FileName;
pub use link::folder::{Folder, LinkConfig};
pub use link::quad_vars::{SystemAssignment, quad_vars};
pub use link::safe_notation::unsafe_tokens;
pub use model::{Meaning, Model};
pub use names::{
    Address, Base, Definition, Mention, NameKind, Names, Owner, ProjectClasses, Sought, Usage,
    nearest, starts_alike, until,
};
pub use project::resolver::{Home, Lookups, Resolution, Resolver};
pub use project::symbol::Symbol;
pub use project::{Declared, Project};
pub use quoted_path::{PathStart, QuotedPath};
pub use statement::assignment::simple_assignment;
pub use statement::class::{class_of_value, has_role, kind_of_value};
pub use statement::control_flow::{Flow, branch_target, may_branch_anywhere};
pub use statement::effects::{Effects, changes_any_name};
pub use statement::parts::visit_parts;
pub use statement::quotation::{is_quoted_name, makes_names_of_text, words};
pub use statement::system_variables::{SystemVariable, SystemVariables};
pub use summary::unit::{Strength, Unit};
pub use summary::{FileInfo, FileSummary};
