//! What evaluation asks about all that lies outside a text. Finding and reading files is the
//! caller's job.

use std::path::Path;
use std::sync::Arc;

use aplan_array::Value;
use aplan_grammar::{Class, Span, Tree};
pub use aplan_semantics::project::constants::Form;
use aplan_semantics::project::constants::HiddenCall;

use crate::System;

/// A file of the project, as [`Host`] numbers them. A file has a further number for each script
/// that includes its functions, since their names mean other things there.
pub type FileId = usize;

/// The text that is being evaluated.
pub const HOME: FileId = 0;

/// A folder or a script, as [`Host`] numbers them.
pub type SpaceId = usize;

pub trait Host: Send + Sync {
    /// What the name at `offset` certainly stands for, if that is a member of a folder or a script.
    fn at(&self, file: FileId, offset: usize) -> Option<Global>;

    /// The tree of a file that [`Self::at`] has named, and the system variables of its folder.
    fn file(&self, file: FileId) -> (&Tree, System);

    /// The path of a file that has one.
    fn path(&self, file: FileId) -> Option<Arc<Path>>;

    /// The member `name` of a folder or a script, if it is certain.
    fn member(&self, space: SpaceId, name: &str) -> Option<Global>;

    fn space(&self, space: SpaceId) -> Space;

    /// The folder or script that the code at `offset` certainly runs in.
    fn space_at(&self, file: FileId, offset: usize) -> Option<SpaceId>;

    /// The functions and operators that the `:Include` at `offset` brings in.
    fn included(&self, file: FileId, offset: usize) -> Option<Vec<Global>>;

    /// Whether the `:Require` at `offset` of [`HOME`] names a file of definitions in the project.
    fn knows_required(&self, offset: usize) -> bool;

    /// The `:Include` statements, each by its file and offset, that take in the function at
    /// `offset` of [`HOME`]. `None` if there are too many to follow.
    fn inclusions(&self, offset: usize) -> Option<Vec<(FileId, usize)>>;

    /// Why an assignment to `name`, which is at `offset`, runs other code, if it may.
    fn hidden_call(&self, file: FileId, offset: usize, name: &str) -> Option<HiddenCall>;

    /// Whether some function of the project may assign a `name` that is not its own local.
    fn is_assigned_by_function(&self, name: &str) -> bool;

    /// Whether a function outside any class is the trigger function of some global `name`.
    fn has_trigger(&self, name: &str) -> bool;

    /// Parses the argument of a `⍎`, and keeps it as a file.
    fn parse(&self, code: &str) -> FileId;

    /// Whether `file` is one that [`Self::parse`] has made. [`Self::at`] knows no name in those.
    fn is_executed(&self, file: FileId) -> bool;

    /// The bytes of the file that code calls `path`. The error says why they are not read.
    fn read(&self, path: &str) -> Result<Arc<[u8]>, String>;

    /// Whether there is a file or a folder at `path`, whose last name may have wildcards.
    fn exists(&self, path: &str, has_wildcards: bool) -> Result<bool, String>;

    /// The absolute path of the folder that a relative path counts from first.
    fn current_folder(&self) -> Result<String, String>;
}

/// A folder or a script of the project.
pub struct Space {
    /// Its full name, if the project is loaded as `#`.
    pub name: Arc<str>,
    pub parent: Option<SpaceId>,
    pub is_class: bool,
    /// A file and an offset whose code runs under its system variables.
    pub place: Option<(FileId, usize)>,
}

/// A name of the project, with its definition.
#[derive(Clone)]
pub struct Global {
    pub name: Arc<str>,
    pub space: SpaceId,
    /// The namespace of the code that mentions it.
    pub mentioned_in: SpaceId,
    /// The name's class, if the text of its definition shows it.
    pub class: Option<Class>,
    /// Whether code outside the project could give it another value.
    pub may_change: bool,
    pub definition: Definition,
    /// The other file of statements that defines it, which is taken to have been run.
    pub script: Option<Arc<str>>,
    /// Whether a file of statements defines it, which may be [`HOME`].
    pub is_standalone: bool,
}

/// Something outside the text that a value depends on. No diagnostic or edit may rest on one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Assumption {
    /// The value is that of one call of its function. This sentence says which.
    Call(Arc<str>),
    /// The global of this name still holds what its definition gives it.
    Initial(Arc<str>),
    /// Another file of statements has been run, and has defined the name.
    Script { script: Arc<str>, name: Arc<str> },
    /// The file that code calls by this path is as it is on disk now.
    File(Arc<str>),
    /// The code runs in the folder of its own file.
    CurrentFolder,
    /// `?` gives the numbers that aplan has drawn.
    Draw,
    /// The code that aplan could not follow leaves the locals of its callers as they are.
    Locals,
}

impl Assumption {
    /// What reading the global `name` assumes. `script` is as in [`Global::script`].
    pub fn of_global(name: Arc<str>, script: Option<Arc<str>>) -> Self {
        match script {
            Some(script) => Self::Script { script, name },
            None => Self::Initial(name),
        }
    }
}

#[derive(Clone)]
pub enum Definition {
    /// The name has several definitions, or an unreadable one. Holds the reason.
    Unknown(Arc<str>),
    Value(Value),
    Code(CodeLocation),
    /// A folder or a `:Namespace`.
    Space(SpaceId),
    /// A class, by the file and the offset of its script.
    Class(FileId, usize),
}

/// A definition that is code, by its place in a file.
#[derive(Clone)]
pub struct CodeLocation {
    pub file: FileId,
    pub span: Span,
    pub form: Form,
    /// A file and an offset in the script or folder whose system variables the code runs under.
    pub place: (FileId, usize),
}
