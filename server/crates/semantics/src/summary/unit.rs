//! What one unit of a file declares and mentions.

use std::sync::Arc;

use super::FileInfo;
use super::flags::UnitFlags;
use super::modifiers::Modifiers;
use super::path::GlobalPath;
use crate::{NameKind, Signature};

/// One tradfn, or one statement outside any. Its offsets are relative to its start, so that it
/// stays valid after edits elsewhere in the file.
#[derive(Debug)]
pub struct Unit {
    pub(crate) id: u32,
    pub file: Arc<FileInfo>,
    /// Copies of a file share these.
    pub facts: Arc<Facts>,
    /// The sorted hashes of the [keys](crate::project::keys) that it is indexed under.
    pub(crate) keys: Box<[u32]>,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Facts {
    pub len: u32,
    /// How many bytes after the unit were read for these facts, as for the `:Access` of a property.
    pub lookahead: u32,
    /// The names of the enclosing scripts, each preceded by `/`.
    pub scripts: Box<str>,
    pub declarations: Box<[Declaration]>,
    pub uses: Box<[Use]>,
    pub locals: Box<[Local]>,
    /// `None` for most units, which have nothing to note.
    pub lifetimes: Option<Box<Lifetimes>>,
    /// The names after `:Implements Trigger`, where `*` stands for all.
    pub triggers: Box<[Box<str>]>,
    /// The words in its strings that may be names, separated by blanks.
    pub(crate) quoted: Box<str>,
    pub flags: UnitFlags,
}

/// Why the globals that a tradfn assigns may be needed after it returns.
#[derive(Debug, PartialEq, Eq)]
pub struct Lifetimes {
    /// The names that are needed whatever other code does, such as state for the next call. Sorted.
    pub lasting: Box<[Box<str>]>,
    pub captures: Box<[Capture]>,
}

/// A global that a dfn reads, as `scale` is in `Read←{scale×⍵}`. It is needed for as long as the
/// global `function` is.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Capture {
    pub name: Box<str>,
    pub function: Box<str>,
}

/// A global name that the unit defines or assigns.
#[derive(Debug, PartialEq, Eq)]
pub struct Declaration {
    pub path: GlobalPath,
    /// What the assigned value is a reference to, or an instance of.
    pub alias: Option<GlobalPath>,
    /// `None` if the name is that of the file, and is written nowhere in it.
    pub offset: Option<u32>,
    pub kind: NameKind,
    pub signature: Signature,
    /// Whether it is the `f` of `a f←1`, which declares nothing if its namespace has a function `f`.
    pub may_be_modifier: bool,
    pub strength: Strength,
    pub modifiers: Modifiers,
    pub may_hold_namespace: bool,
    /// Whether it is in a file of statements, and so exists only after that file has run.
    pub is_standalone: bool,
}

/// How a name is declared: as part of the project's structure, or only when some code runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Strength {
    /// By a header, a control word, a file's name, or a plain assignment outside any function.
    Defined,
    /// By a function when it runs, or at the end of a dotted path.
    Assigned,
}

/// All the mentions in the unit of one global path.
#[derive(Debug, PartialEq, Eq)]
pub struct Use {
    pub path: GlobalPath,
    /// The offset of the mention that runs first.
    pub offset: u32,
    pub first: Access,
    pub is_read: bool,
    pub is_assigned: bool,
    /// Whether a modified, indexed or selective assignment changes it, and so also reads it.
    pub is_modified: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    Assigned,
    /// By a header or a control word.
    Declared,
    /// The `a` of `a b←1`, which is assigned unless it is a function.
    Stranded,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Local {
    pub name: Box<str>,
    pub offset: u32,
    pub kind: LocalKind,
    /// Both flags ignore the header, except that an argument counts as assigned.
    pub is_mentioned: bool,
    pub is_assigned: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LocalKind {
    Result,
    /// After a `;`.
    Listed,
    /// An argument, an operand or a label.
    Given,
    OfDfn,
}

impl Unit {
    /// The namespace that the unit runs in, as a [`Symbol`](crate::Symbol) path.
    pub fn space(&self) -> String {
        self.file.space(&self.facts.scripts)
    }

    /// A number that no other unit has. It stays the same for as long as edits leave the unit alone.
    pub fn id(&self) -> u32 {
        self.id
    }

    pub fn is(&self, other: &Self) -> bool {
        self.id == other.id
    }
}
