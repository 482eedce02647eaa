//! Pure, bounded evaluation of constant APL expressions.

mod budget;
mod constant;
mod context;
mod failure;
mod flow;
mod host;
mod huge_pages;
mod interpreter;
pub mod limits;
mod number;
mod observers;
mod primitives;
mod run;
mod session;
#[cfg(test)]
mod shortcut_tests;
mod stack;
mod views;

pub use aplan_semantics::{LARGE, SystemVariable, SystemVariables};
pub use budget::Budget;
pub use constant::{Constant, assigned_system, constant, constant_with};
pub use context::System;
pub use failure::{Cause, ErrorKind, Failure, Outcome};
pub use flow::{
    CallCache, Edit, SampleRun, Trace, Traced, Watching, trace, trace_alone, trace_watching,
};
pub use host::{
    Assumption, CodeLocation, Definition, FileId, Form, Global, HOME, Host, Space, SpaceId,
};
pub use huge_pages::keep_huge_pages_for_arrays;
pub use interpreter::dfn_tree;
pub use number::number;
pub use observers::{
    Application, Choice, EnteredSteps, InnerStep, RecordedCall, RecordedLoop, Recording, StepQuery,
    TracedValue,
};
pub use run::{Assumptions, Output, run, run_noting_assumptions};
pub use session::{Reply, Session, in_session};
pub use stack::{Arguments, Stack, StackFrame};
pub use views::{Piece, Shown, Viewer, bare, fill, literal, map_slices, repeated_members};
