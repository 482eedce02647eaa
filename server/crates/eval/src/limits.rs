//! The limits of evaluation.
//!
//! `tests/limits_manual.rs` copies those under a `Manual:` heading into `docs/limits.md`.

// Manual: Evaluation

/// Steps of a command. A large source file gets more.
pub(crate) const STEPS_FOR_COMMAND: u64 = 50_000_000;

/// Steps in an editor, and in `aplan check`.
pub(crate) const STEPS_FOR_EDITOR: u64 = 20_000_000;

/// Items of an array that a command makes. A large source file gets more.
pub(crate) const MAX_ITEMS_IN_COMMAND: usize = 20_000_000;

/// Items of an array that an editor or `aplan check` makes.
pub(crate) const MAX_ITEMS_IN_EDITOR: usize = 12_000_000;

/// The depth of calls.
pub(crate) const MAX_CALLS: usize = 25_000;

/// The depth of control structures.
pub(crate) const MAX_STRUCTURE_DEPTH: usize = 100;

/// Conditions in one control structure.
pub(crate) const MAX_CONDITIONS: usize = 1000;

/// Base classes of one class.
pub const MAX_BASE_CLASSES: usize = 100;

/// Scripts that one command runs.
pub(crate) const MAX_SCRIPTS: usize = 500;

/// Megabytes of memory for one match of `⎕R` or `⎕S`.
pub(crate) const MAX_BACKTRACKING_MEGABYTES: u32 = 64;

/// Tokens in a statement that has a preview.
pub(crate) const MAX_STATEMENT_PARTS: usize = 20_000;

/// The size of that statement, without its large literals.
pub(crate) const MAX_STATEMENT_BYTES: usize = 256 << 10;

/// Earlier statements whose assignments a preview knows.
pub(crate) const MAX_WINDOW_STATEMENTS: usize = 1000;

/// The size of those statements.
pub(crate) const MAX_WINDOW_BYTES: usize = 512 << 10;

// Manual: Values inside functions

/// Calls of a function that are counted for one statement.
pub const MAX_COUNTED_CALLS: usize = 10_000;

/// Items in all the values that one evaluation keeps.
pub(crate) const MAX_RECORDED_ITEMS: u64 = 8_000_000;

/// Members and items that are copied to show a namespace as it was on each line.
pub(crate) const MAX_COPIED_MEMBERS: usize = 500_000;

/// Calls that are listed with an error. The innermost are kept.
pub(crate) const MAX_STACK_FRAMES: usize = 16;

// Manual: Output

/// Parts of a function that is printed.
pub const MAX_PRINTED_PARTS: usize = 500;

/// Characters that are printed of an array in a function.
pub const MAX_OPERAND_WIDTH: usize = 200;

// Manual: The panel

/// Steps in one list.
pub const MAX_LISTED_STEPS: usize = 200;

// Internal: Caches and plans. Past these, evaluation is only slower

/// The most items that a document keeps of its earlier evaluations.
pub(crate) const MAX_CACHED_ITEMS: u64 = 16_000_000;

/// The most names and operands that a cached application may depend on.
pub(crate) const MAX_CACHED_INPUTS: usize = 1000;

/// The most parts of an expression that gets a plan. This bounds the stack that following the plan
/// takes.
pub(crate) const MAX_PLAN_PARTS: usize = 100;

// Internal: Previews

/// The most results of one sample. One more is kept, to show that there are too many.
pub const MAX_SAMPLE_OUTPUTS: usize = 1000;

/// As [`MAX_COPIED_MEMBERS`], for the namespaces that stand before a dot.
pub(crate) const MAX_COPIED_FOR_QUALIFIERS: usize = 5_000;

/// The most names and operands that are followed to learn what code may change. Past this, it may
/// change anything.
pub(crate) const MAX_HARMLESS_VISITS: usize = 500;

/// The most assignments to system variables that are read before a preview's statements.
pub(crate) const MAX_SYSTEM_ASSIGNMENTS: usize = 100;

/// The longest statement that is run for the system variables that it assigns.
pub(crate) const MAX_SYSTEM_ASSIGNMENT_BYTES: usize = 2000;

/// The most statements before such an assignment that are searched for a control word.
pub(crate) const MAX_SYSTEM_ASSIGNMENT_CONTEXT: usize = 50;

/// The most assignments that are followed back from a name.
pub(crate) const MAX_FOLLOWED_ASSIGNMENTS: usize = 8;

/// The most items and members that are searched for an unknown member.
pub(crate) const MAX_UNKNOWN_MEMBER_VISITS: usize = 2000;

// Internal: Reading code

/// The most parts of a path that are resolved through the project's namespaces.
pub(crate) const MAX_GLOBAL_PATH_PARTS: usize = 20;

/// The most statements after an `:Until` that are searched for a further condition.
pub(crate) const MAX_STATEMENTS_AFTER_UNTIL: usize = 1000;

/// The longest decimal that is parsed, since parsing one takes quadratic time.
pub(crate) const MAX_DECIMAL_BYTES: usize = 2000;

/// The most parentheses inside each other in the left argument of `⎕FMT`.
pub(crate) const MAX_FMT_NESTING: usize = 20;
