//! What one tradfn, or one statement outside any, means to the rest of the project.

use std::sync::Arc;

use super::FileInfo;
use super::path::GlobalPath;
use crate::NameKind;

/// Offsets count from its start, so that it outlives edits elsewhere in its file.
#[derive(Debug)]
pub struct Unit {
    pub(crate) id: u32,
    pub file: Arc<FileInfo>,
    pub(crate) facts: Facts,
    /// The hashes of the [keys](crate::project::keys) that it is indexed under, in order.
    pub(crate) keys: Box<[u32]>,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Facts {
    pub len: u32,
    /// The scripts that it is in, each after a `/`.
    pub scripts: Box<str>,
    pub declarations: Box<[Declaration]>,
    pub uses: Box<[Use]>,
    pub locals: Box<[Local]>,
    pub traits: Traits,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Traits {
    pub is_tradfn: bool,
    pub has_dfn: bool,
    pub is_public: bool,
    pub is_broken: bool,
    /// Whether `:With` or `⎕CS` has changed the namespace before it.
    pub is_switched: bool,
    pub has_code: bool,
    pub executes: bool,
    /// Whether its last statement signals an error or quits, so that it may never return.
    pub may_not_return: bool,
    /// Whether it opens a class whose base is named by a string.
    pub has_builtin_base: bool,
}

/// A global name that the unit defines or assigns.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Declaration {
    pub path: GlobalPath,
    /// What its value is a path to, or an instance of.
    pub alias: Option<GlobalPath>,
    /// `None` if the name is that of the file, and is written nowhere in it.
    pub offset: Option<u32>,
    pub kind: NameKind,
    pub strength: Strength,
    pub may_hold_namespace: bool,
    /// Whether it is in a file of statements, and so exists only once that has been run.
    pub is_loose: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Strength {
    /// By a header, a control word, a file's name, or a plain assignment outside any function.
    Defined,
    /// By a function when it runs, or at the end of a dotted path.
    Assigned,
}

/// All the mentions in the unit of one global path.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Use {
    pub path: GlobalPath,
    /// Of the mention that runs first.
    pub offset: u32,
    pub first: Access,
    pub is_read: bool,
    pub is_assigned: bool,
    /// By a modified, indexed or selective assignment, which also reads it.
    pub is_modified: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    Read,
    Assigned,
    /// By a header or a control word.
    Declared,
    /// The `a` of `a b←1`, which is assigned unless it is a function.
    Stranded,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Local {
    pub name: Box<str>,
    pub offset: u32,
    pub kind: LocalKind,
    /// These two leave out the header, except that an argument counts as assigned.
    pub is_mentioned: bool,
    pub is_assigned: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LocalKind {
    Result,
    /// After a `;`.
    Listed,
    /// An argument, an operand or a label.
    Given,
    OfDfn,
}

impl Unit {
    /// The namespace that its code runs in, as in a [`Symbol`](crate::Symbol).
    pub(crate) fn space(&self) -> String {
        self.file.space(&self.facts.scripts)
    }

    pub fn is(&self, other: &Self) -> bool {
        self.id == other.id
    }
}
