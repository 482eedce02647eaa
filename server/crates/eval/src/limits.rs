//! The limits of evaluation that a user can meet. `docs/limits.md` lists them.

/// The most functions and operators in a function that is printed.
pub const MAX_PRINTED_PARTS: usize = 500;

/// An array in the text of a function is cut after so many columns.
pub const MAX_OPERAND_WIDTH: usize = 200;

/// The most calls of one function that are counted, for each application that leads to them.
pub const MAX_COUNTED_CALLS: usize = 10_000;

/// The most items that one trace keeps of the values inside calls.
pub(crate) const MAX_RECORDED_ITEMS: u64 = 8_000_000;

/// The most items that a document keeps of its earlier evaluations.
pub(crate) const MAX_CACHED_ITEMS: u64 = 16_000_000;

/// The most steps that are listed for one statement, or inside one step.
pub const MAX_LISTED_STEPS: usize = 200;

/// The most calls that a failure's stack lists. It keeps the innermost.
pub(crate) const MAX_STACK_FRAMES: usize = 16;

/// The most results that are kept of one sample. One more is kept if there are more.
pub const MAX_SAMPLE_OUTPUTS: usize = 1000;

/// The most members and items that one trace copies, to keep a namespace as it was on each line.
pub(crate) const MAX_COPIED_MEMBERS: usize = 500_000;

/// The same for the namespaces that stand before a dot, which are counted apart.
pub(crate) const MAX_COPIED_FOR_QUALIFIERS: usize = 5_000;

/// The most calls that may be under way at once.
pub(crate) const MAX_CALLS: usize = 25_000;

/// The most classes that one class inherits from.
pub const MAX_BASE_CLASSES: usize = 100;

/// The most memory that one match of `⎕R` or `⎕S` may take for backtracking.
pub(crate) const MAX_BACKTRACKING_MEGABYTES: u32 = 64;

/// How many names and operands are followed before code is assumed to do anything.
pub(crate) const MAX_HARMLESS_VISITS: usize = 500;

/// An application that depends on more names and operands than this is not cached.
pub(crate) const MAX_CACHED_INPUTS: usize = 1000;

/// The most parts in a statement that is evaluated for a preview.
pub(crate) const MAX_STATEMENT_PARTS: usize = 20_000;

/// The most bytes of such a statement, outside its large literals.
pub(crate) const MAX_STATEMENT_BYTES: usize = 256 << 10;

/// The most statements before a preview that are evaluated for the names that they assign.
pub(crate) const MAX_WINDOW_STATEMENTS: usize = 1000;

/// The most bytes of those statements.
pub(crate) const MAX_WINDOW_BYTES: usize = 512 << 10;

/// The most assignments to system variables that are sought before those statements.
pub(crate) const MAX_SYSTEM_ASSIGNMENTS: usize = 100;

/// The longest statement that is run for the system variables that it assigns.
pub(crate) const MAX_SYSTEM_ASSIGNMENT_BYTES: usize = 2000;

/// How many statements before an assignment to a system variable are searched for a control word.
pub(crate) const MAX_SYSTEM_ASSIGNMENT_CONTEXT: usize = 50;

/// A longer expression gets no plan, which bounds the stack that following one takes.
pub(crate) const MAX_PLAN_PARTS: usize = 100;

/// The most parts of a path that are resolved through the project's namespaces.
pub(crate) const MAX_GLOBAL_PATH_PARTS: usize = 20;

/// The most scripts that one command runs.
pub(crate) const MAX_SCRIPTS: usize = 500;

/// How many statements after an `:Until` are searched for a further condition.
pub(crate) const MAX_STATEMENTS_AFTER_UNTIL: usize = 1000;

/// The most conditions of one control structure.
pub(crate) const MAX_CONDITIONS: usize = 1000;

/// The most control structures inside each other.
pub(crate) const MAX_STRUCTURE_DEPTH: usize = 100;

/// The longest decimal that is parsed, since parsing one takes quadratic time.
pub(crate) const MAX_DECIMAL_BYTES: usize = 2000;

/// The most parentheses inside each other in the left argument of `⎕FMT`.
pub(crate) const MAX_FMT_NESTING: usize = 20;

/// The most assignments to follow back from a name.
pub(crate) const MAX_FOLLOWED_ASSIGNMENTS: usize = 8;

/// The most items and members that are searched for an unknown member.
pub(crate) const MAX_UNKNOWN_MEMBER_VISITS: usize = 2000;
