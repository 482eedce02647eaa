//! What evaluation asks of the project around a text. Finding and reading files is the caller's job.

use std::sync::Arc;

use aplan_array::Value;
use aplan_grammar::{Class, Span, Tree};

use crate::System;

/// A file of the project, as [`Globals`] numbers them.
pub type FileId = usize;

/// The text that is being evaluated.
pub const HOME: FileId = 0;

/// A folder or a script, as [`Globals`] numbers them.
pub type SpaceId = usize;

pub trait Globals: Send + Sync {
    /// What the name at `offset` certainly stands for, if that is a member of a folder or a script.
    fn at(&self, file: FileId, offset: usize) -> Option<Global>;

    /// A file that an answer has named, and the system variables of its folder.
    fn file(&self, file: FileId) -> (&Tree, System);
}

#[derive(Clone)]
pub struct Global {
    pub name: Arc<str>,
    pub space: SpaceId,
    /// The namespace of the code that mentions it.
    pub mentioned_in: SpaceId,
    /// As far as the text of its definition tells.
    pub class: Option<Class>,
    /// Whether code that the project does not have could give it another value.
    pub may_change: bool,
    pub definition: Definition,
}

#[derive(Clone)]
pub enum Definition {
    /// There is not just one, or it cannot be read. With the reason.
    Unknown(Arc<str>),
    Value(Value),
    Code(Written),
}

#[derive(Clone)]
pub struct Written {
    pub file: FileId,
    pub span: Span,
    pub form: Form,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Form {
    /// In a script, a tradfn exists before any statement runs.
    Tradfn {
        is_in_script: bool,
    },
    /// A statement that assigns the name, with the place of the value if it is the name's alone.
    Assignment {
        value: Option<Span>,
    },
    Expression,
}
