//! The limits of name resolution.
//!
//! `tests/limits_manual.rs` copies those under a `Manual:` heading into `docs/limits.md`.

// Manual: Evaluation

/// The size of a literal or an array file that an editor computes with. A *large* one only gets a preview.
///
/// It is also the size of a script whose statements are evaluated for errors. More is too slow to
/// read part by part on each keystroke.
pub const LARGE: usize = 64 << 10;

// Manual: Projects

/// The code in a file that gets warnings about names.
///
/// A longer file is indexed by its name alone, and searched when a request needs it.
pub(crate) const MAX_INDEXED_CODE_BYTES: usize = 1 << 20;

// Manual: Answers to an editor

/// The distance at which a definition gives a name its colour.
pub(crate) const MAX_DEFINITION_REACH: usize = 1 << 20;

// Internal: Classes and signatures

/// The most definitions of one name that are compared.
pub(crate) const MAX_COMPARED_DEFINITIONS: usize = 8;

/// The longest chain of assignments such as `f←g` that is followed.
pub(crate) const MAX_CLASS_CHAIN: usize = 24;

/// The most statements at the start of a function that are searched for uses of its arguments.
pub(crate) const MAX_LEADING_STATEMENTS: usize = 8;

// Internal: Names in one text

/// The most assignments to a name that is followed as an alias.
pub(crate) const MAX_ALIAS_ASSIGNMENTS: usize = 8;

/// The most parts that are read as one dotted path.
pub(crate) const MAX_ALIAS_PATH_PARTS: usize = 64;

/// The most aliases in a chain, and the most nested searches for definitions.
pub(crate) const MAX_DEFINITION_DEPTH: usize = 8;

/// The most names in a dotted path that is followed. This keeps the work for a statement linear.
pub(crate) const MAX_PATH_NAMES: usize = 32;

/// The most parts that an interactive request may read.
pub(crate) const MAX_QUICK_PARTS: usize = 1_000_000;

/// The most assignments to one name that an interactive request considers.
pub(crate) const MAX_QUICK_ASSIGNMENTS: usize = 200;

/// The deepest nesting of scripts that is followed.
pub(crate) const MAX_SCRIPT_DEPTH: usize = 64;

// Internal: Searches of the project

/// The most units that one search up the call graph looks at.
pub(crate) const MAX_CALL_GRAPH_VISITS: usize = 2_000;

/// The most units that may mention a constant. With more, one of them is assumed to change it.
pub(crate) const MAX_CONSTANT_USERS: usize = 5_000;

/// The most names of one namespace that are compared with a misspelt name.
pub(crate) const MAX_NEAR_MISS_CANDIDATES: usize = 3_000;

/// The longest name that gets a suggested spelling.
pub(crate) const MAX_NEAR_MISS_BYTES: usize = 100;

/// The most units that are read to judge whether paths really lead to a folder.
pub(crate) const MAX_PATH_USERS: usize = 2_000;

/// The most units that are read to learn which names follow a qualifier.
pub(crate) const MAX_QUALIFIER_UNITS: usize = 200;

/// The most units that are examined to find those that are read for a qualifier.
pub(crate) const MAX_QUALIFIER_CANDIDATES: usize = 10_000;

/// The most declarations of one name that are considered, so that a common name costs no more in a
/// large project.
pub(crate) const MAX_CANDIDATES: usize = 48;

/// The longest chain of aliases and base classes that is followed.
pub(crate) const MAX_RESOLUTION_DEPTH: usize = 24;

/// The most units that are read to learn which names follow `#.App.`.
pub(crate) const MAX_ROOTED_UNITS: usize = 400;

/// The most units of a namespace that are searched for names that it gets at run time.
pub(crate) const MAX_RUN_TIME_UNITS: usize = 2_000;

// Internal: Statements and summaries

/// The deepest nesting of parentheses that is read in `quadVars.apln`.
pub(crate) const MAX_QUAD_VARS_DEPTH: usize = 8;

/// The most parts before a name that are searched for the target of a modified assignment.
pub(crate) const MAX_MODIFIER_PARTS: usize = 8;

/// The most parts of a line that are searched for a branch.
pub(crate) const MAX_BRANCH_PARTS: usize = 200;

/// The most parts of a statement that are read for the members that it gives a namespace.
pub(crate) const MAX_MEMBER_STATEMENT_PARTS: usize = 64;

/// The most parts of a statement that are searched for the arguments of a function that defines
/// names, such as `⎕FX`.
pub(crate) const MAX_DEFINER_PARTS: usize = 200;

/// The longest of those arguments that is read.
pub(crate) const MAX_DEFINER_PART_BYTES: usize = 2_000;

/// The most uses of names in function values that are followed in one tradfn.
pub(crate) const MAX_LIFETIME_LINKS: usize = 512;

/// The most statements of a `:Property` section that are searched for `:Access`.
pub(crate) const MAX_PROPERTY_STATEMENTS: usize = 500;
