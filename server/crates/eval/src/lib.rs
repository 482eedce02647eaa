//! Pure, bounded evaluation of constant APL expressions.

mod budget;
mod constant;
mod context;
mod failure;
mod flow;
mod interpreter;
mod number;
mod primitives;
mod run;
mod views;

pub use aplan_semantics::{LARGE, SystemVariable, SystemVariables};
pub use budget::Budget;
pub use constant::{Constant, assigned_system, constant};
pub use context::System;
pub use failure::{Cause, ErrorKind, Failure, Outcome};
pub use flow::{Finding, Trace, trace};
pub use run::{Output, run};
pub use views::{Shown, Viewer, bare, fill, literal, repeated_members};
