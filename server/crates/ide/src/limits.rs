//! The limits of the editor's features.
//!
//! `tests/limits_manual.rs` copies those under a `Manual:` heading into `docs/limits.md`.

// Manual: Source

/// The size of a Markdown page, or of all the cells of a notebook.
pub(crate) const MAX_PAGE_BYTES: usize = 16 << 20;

/// Lines of one input in a transcript.
pub(crate) const MAX_INPUT_LINES: usize = 1000;

/// Brackets and structures that such an input leaves open at the end of a line.
pub(crate) const MAX_INPUT_DEPTH: usize = 30;

/// Characters in a plain-text array, with its padding.
pub(crate) const MAX_PLAIN_TEXT_CHARS: usize = 64_000_000;

/// Lines in a `.vec.apla` file.
pub(crate) const MAX_PLAIN_TEXT_LINES: usize = 4_000_000;

// Manual: Diagnostics

/// Diagnostics that are shown for one file.
pub(crate) const MAX_DIAGNOSTICS: usize = 200;

/// Diagnostics of one code about names or calls that a baseline, `--statistics` or `--fix` finds in
/// a file.
pub(crate) const MAX_DIAGNOSTICS_FOUND: usize = 10_000;

/// Names in a function that gets warnings about names.
///
/// A function with more is assumed to be generated.
pub(crate) const MAX_CHECKED_NAMES: usize = 2_000;

/// Steps to find the errors in one function.
pub(crate) const STEPS_FOR_FUNCTION_CONSTANTS: u64 = 300_000;

/// Steps to find the errors in the statements of a script.
///
/// The budget is small, since the statements run again after every key.
pub(crate) const STEPS_FOR_SCRIPT_ERRORS: u64 = 300_000;

/// Sample calls in a file that get diagnostics and previews.
pub(crate) const MAX_SAMPLES: usize = 100;

/// Comments that mention aplan and are checked in one file.
pub(crate) const MAX_IGNORE_COMMENTS: usize = 1_000;

/// `unsafe-notation` warnings in one file.
///
/// One is enough to stop the file from loading.
pub(crate) const MAX_UNSAFE_TOKENS: usize = 10;

/// Rows with the same slip. If there are more, none is reported.
///
/// So many are a habit, and no mistake.
pub(crate) const MAX_ODD_ROWS: usize = 10;

/// Columns or members of a table that is checked for slips.
pub(crate) const MAX_TALLIED_COLUMNS: usize = 256;

/// The size of a value that a schema must see all at once.
pub(crate) const MAX_BYTES_VALIDATED_WHOLE: usize = 16 << 20;

/// Mistakes that are reported in `aplan.toml`.
pub(crate) const MAX_SETTINGS_MISTAKES: usize = 20;

/// Passes of `check --fix` over one file.
pub(crate) const MAX_FIX_PASSES: usize = 100;

/// Characters in a value that `check --fix` writes.
///
/// A longer value would be hard to read.
pub(crate) const MAX_SAFE_VALUE_CHARS: usize = 120;

// Manual: Projects

/// Files in a project.
pub(crate) const MAX_PROJECT_FILES: usize = 200_000;

/// The size of a configuration file of Link, Cider or Tatin.
pub(crate) const MAX_CONFIGURATION_BYTES: u64 = 1 << 20;

/// Opening brackets in such a file.
///
/// The JSON5 parser recurses at each bracket, so more could overflow the stack.
pub(crate) const MAX_CONFIGURATION_BRACKETS: usize = 500;

/// Folders that are searched for system variables under `flatten`.
pub(crate) const MAX_FLATTENED_FOLDERS: usize = 1_000;

/// The size of a text file that `check --unused` searches for names.
pub(crate) const MAX_SEARCHED_TEXT_BYTES: usize = 16 << 20;

// Manual: Evaluation

/// The size of a file that `⎕NGET` or `⎕CSV` reads.
pub(crate) const MAX_DATA_FILE_BYTES: u64 = 10 << 20;

/// Other source files that one evaluation reads.
pub(crate) const MAX_FILES_READ: usize = 200;

/// Callers that are searched for a local that hides a global.
pub(crate) const MAX_SEARCHED_CALLERS: usize = 100;

/// Steps to check the outputs of all the samples in a file, in an editor.
pub(crate) const STEPS_FOR_SAMPLES: u64 = 20_000_000;

// Manual: Values inside functions

/// Functions in view that show a call.
pub(crate) const MAX_SHOWN_FUNCTIONS: usize = 50;

/// Callers that are tried for one function.
pub(crate) const MAX_TRIED_CALLERS: usize = 12;

/// Steps for a caller in another file.
pub(crate) const CALLER_STEPS: u64 = 2_000_000;

// Manual: Output

/// The output of `aplan show`. No result is started after this.
pub(crate) const MAX_SHOWN_BYTES: usize = 32 << 20;

/// Items of a value that `aplan diff` compares.
pub(crate) const MAX_ITEMS_COMPARED: u64 = 300_000_000;

/// Characters of a value that `aplan diff` prints.
pub(crate) const MAX_CHANGE_WIDTH: usize = 400;

// Manual: Conversion

/// The size of a display that is pasted as notation.
pub(crate) const MAX_PASTED_DISPLAY_BYTES: usize = 64 << 10;

// Manual: Editing

/// The text that one fix or refactoring rewrites.
///
/// Editors ask for actions on every move of the cursor.
pub(crate) const MAX_ACTION_BYTES: usize = 32 << 10;

/// The size of a function or script in which code is extracted or inlined.
pub const MAX_RESHAPED_BYTES: usize = 64 << 10;

/// Places that a rename lists for you to check by hand.
pub(crate) const MAX_FLAGGED_PLACES: usize = 20;

/// The size of a file that is formatted although its brackets do not balance.
///
/// Such a file is parsed again, to see that its brackets pair as before.
pub(crate) const MAX_REPARSED_BYTES: usize = 32 << 20;

/// Cells in a row that the formatter lines up.
pub(crate) const MAX_ALIGNED_CELLS: usize = 4_000_000;

/// The text above a new line that decides its indentation.
pub(crate) const MAX_INDENTATION_REACH: usize = 32 << 10;

// Manual: Answers to an editor

/// The text that gets hints and previews in one request.
///
/// Some editors ask about the whole document.
pub(crate) const MAX_PREVIEWED_BYTES: usize = 256 << 10;

/// Inlay hints.
pub(crate) const MAX_HINTS: usize = 1000;

/// Inline previews.
pub(crate) const MAX_INLINE_PREVIEWS: usize = 60;

/// Parts of a train that a hover draws.
pub const MAX_TRAIN_PARTS: usize = 100;

/// References.
pub const MAX_REFERENCES: usize = 10_000;

/// The distance from the cursor at which a name is highlighted.
pub(crate) const MAX_HIGHLIGHT_REACH: usize = 32 << 10;

/// Names in a completion.
pub(crate) const MAX_NAME_COMPLETIONS: usize = 200;

/// Symbols in an outline.
pub const MAX_OUTLINE_SYMBOLS: usize = 10_000;

/// Items of one list in an outline.
pub(crate) const MAX_OUTLINE_ITEMS: usize = 100;

/// Workspace symbols.
pub(crate) const MAX_WORKSPACE_SYMBOLS: usize = 256;

/// The size of a closed file that is searched for them.
///
/// A larger file is found by its name alone.
pub(crate) const MAX_SYMBOL_FILE_BYTES: u64 = 2 << 20;

/// Semantic tokens.
pub(crate) const MAX_SEMANTIC_TOKENS: usize = 30_000;

// Manual: The panel

/// Rows to sort, search, filter, summarise, plot or copy.
pub(crate) const MAX_SCANNED_ROWS: usize = 5_000_000;

/// Cells in the columns that those read.
pub(crate) const MAX_SCANNED_CELLS: usize = 20_000_000;

/// Characters and items in all the long texts and arrays that a sort compares.
pub(crate) const MAX_COMPARED_ITEMS: usize = 300_000_000;

/// Characters of a cell that are searched, or offered for editing.
pub(crate) const MAX_CELL_CHARS: usize = 10_000;

/// Cells in one change to a table.
pub(crate) const MAX_EDITED_CELLS: usize = 1_000_000;

/// Lines in a plot.
pub(crate) const MAX_PLOT_SERIES: usize = 8;

/// Results in view.
pub(crate) const MAX_RESULTS: usize = 500;

// Internal: Calls

/// The longest document whose chosen calls and cached results are kept across an edit. Finding the
/// edit takes a comparison of the whole text.
pub(crate) const MAX_REMEMBERED_BYTES: usize = 1 << 20;

/// The most callers of one function that are ranked.
pub(crate) const MAX_RANKED_CALLERS: usize = 64;

/// The most times that a run is repeated to reach the call that fails. Each time finds one more
/// nested function.
pub(crate) const MAX_RUN_REVISIONS: usize = 3;

/// The most samples whose errors are looked for at once. With more, all wait for the full
/// evaluation.
pub(crate) const MAX_QUICK_SAMPLES: usize = 8;

// Internal: Tables and data

/// The most columns that are cached in typed storage. A wider table is evaluated for each scan,
/// since each column has few cells in a slice.
pub(crate) const MAX_TYPED_COLUMNS: usize = 1000;

/// The longest table whose code actions come with their edits. In a longer one, an action on all
/// rows gets its edits once it is chosen.
pub(crate) const MAX_EAGER_TABLE_BYTES: usize = 32 << 10;

/// The longest record whose members and values are offered to its neighbours.
pub(crate) const MAX_NEIGHBOUR_BYTES: usize = 16 << 10;

/// The longest value that completion offers.
pub(crate) const MAX_OFFERED_VALUE_BYTES: usize = 200;

/// The most members or values that one completion offers.
pub(crate) const MAX_DATA_COMPLETIONS: usize = 300;

// Internal: Lints

/// The most characters that are read of a comment that starts with `aplan:`.
pub(crate) const MAX_DIRECTIVE_CHARS: usize = 400;

/// The most units that a lint reads for one key of the index, so that a common name costs no more
/// in a large project.
pub(crate) const MAX_LINT_CANDIDATES: usize = 48;

/// The longest array file that is searched for a member that code names.
pub(crate) const MAX_MEMBER_SOURCE_BYTES: u64 = 1 << 20;

/// The most items of a list that are read to learn that all are namespace literals.
pub(crate) const MAX_MEMBER_SOURCE_ITEMS: usize = 1_000;

/// The most units that are searched for one that makes an instance of a class.
pub(crate) const MAX_INSTANCE_MAKERS: usize = 50;

// Internal: Fixes and refactorings

/// The most mentions that one fix rewrites.
pub(crate) const MAX_FIXED_MENTIONS: usize = 200;

/// The most items of a group, and parts of an item, that are read to rank the places for a missing
/// closing bracket.
pub(crate) const MAX_CLOSER_PARTS: usize = 200;

/// The most places that are tried for a missing closing bracket. Each costs a parse.
pub(crate) const MAX_TRIED_CLOSERS: usize = 12;

/// The most diagnostics whose fixes are offered at once.
pub(crate) const MAX_FIXED_DIAGNOSTICS: usize = 8;

/// The most syntax errors that are compared before and after a fix.
pub(crate) const MAX_COMPARED_ERRORS: usize = 256;

/// The most statements of a function that are searched for a branch to a line number. Dyalog allows
/// 9,999 lines.
pub(crate) const MAX_NUMBERED_STATEMENTS: usize = 20_000;

/// The most appending statements that are gathered into one literal.
pub(crate) const MAX_GATHERED_APPENDS: usize = 500;

/// The steps for evaluating the code before and after a refactoring.
pub(crate) const STEPS_FOR_REFACTORING: u64 = 400_000;

/// The most calls that are followed to learn what moved code may do. Past that, it may do anything.
pub const MAX_FOLLOWED_FUNCTIONS: usize = 40;

/// The most called functions that a rename searches. Past this, the rename is refused.
pub(crate) const MAX_RENAME_CALLEES: usize = 5_000;

// Internal: Formatting

/// The most columns that decide whether the author of a table has lined it up.
pub(crate) const MAX_JUDGED_COLUMNS: usize = 10_000;

/// The deepest indentation. The cap keeps the result's size in proportion to the source's.
pub(crate) const MAX_INDENTATION: usize = 200;

/// The longest bracketed group in a row that is lined up.
pub(crate) const MAX_ALIGNED_GROUP_BYTES: usize = 4096;

// Internal: Completion and signature help

/// The most mentions that one search for completions reads.
pub(crate) const MAX_COMPLETION_MENTIONS: usize = 2_000;

/// The most brackets between the cursor and a call that gets signature help.
pub(crate) const MAX_SIGNATURE_LEVELS: usize = 8;

/// The longest chain of assignments such as `f←g` that is followed.
pub(crate) const MAX_SIGNATURE_ALIASES: usize = 4;

/// The most names that signature help shows for one argument.
pub(crate) const MAX_SIGNATURE_NAMES: usize = 64;

// Internal: Navigation

/// The most mentions in one function that the call hierarchy follows.
pub(crate) const MAX_HIERARCHY_MENTIONS: usize = 10_000;

/// The most names that one inference looks up.
pub(crate) const MAX_INFERENCE_LOOKUPS: usize = 300;

/// The most assignments and calls that a value is followed through.
pub(crate) const MAX_INFERENCE_DEPTH: usize = 12;

/// The most parts of an expression that an inference follows.
pub(crate) const MAX_INFERENCE_PARTS: usize = 256;

/// The most bytes in the parentheses and indices of such an expression.
pub(crate) const MAX_INFERENCE_NESTED_BYTES: usize = 4 << 10;

/// The most parts before a dot that are read as its path.
pub(crate) const MAX_QUALIFIER_PARTS: usize = 64;

/// The most statements of a dfn that an inference reads.
pub(crate) const MAX_INFERENCE_STATEMENTS: usize = 500;

/// The most mentions that one search makes an inference for.
pub(crate) const MAX_INFERRED_MENTIONS: usize = 1_000;

/// The most assignments to one name that are followed, and the most items of a strand.
pub(crate) const MAX_INFERENCE_ASSIGNMENTS: usize = 8;

/// The most dots of one function that are read for the members written after a name.
pub(crate) const MAX_WRITTEN_MEMBERS: usize = 500;

// Internal: Previews

/// The most literals and statements that one answer previews.
pub(crate) const MAX_PREVIEW_SITES: usize = 1000;

/// The most assignments that are followed in a chain such as `a←b←1`.
pub(crate) const MAX_CHAINED_ASSIGNMENTS: usize = 16;

/// The most items that are read for the inlay hints of one answer.
pub(crate) const MAX_HINTED_ITEMS: usize = 20_000;

/// The most assignments of a dfn that are searched for `⍺←`.
pub(crate) const MAX_DFN_ASSIGNMENTS: usize = 200;

/// The most functions that a hover searches for an assignment to a global.
pub(crate) const MAX_HOVER_SETTERS: usize = 50;

/// The longest chain of assignments such as `b←a` that is followed back to a class or an instance.
pub(crate) const MAX_HOVER_ALIASES: usize = 4;

/// The most statements of the surrounding function that a hover reads.
pub(crate) const MAX_HOVER_STATEMENTS: usize = 5_000;

/// The most parts of an expression that is bound for a hover.
pub(crate) const MAX_HOVER_PARTS: usize = 500;

/// The most items and members that are searched for unknown ones.
pub(crate) const MAX_UNKNOWN_ITEM_VISITS: usize = 400;

/// The most runs of rows that one line of a plot is thinned to.
pub(crate) const MAX_PLOT_RUNS: usize = 2000;

/// The most blocks along each side of a heat map.
pub(crate) const MAX_HEAT_MAP_BLOCKS: usize = 200;

/// The most text of full displays in one list of results. Later results get only a few lines.
pub(crate) const MAX_RESULTS_BYTES: usize = 1 << 20;

// Internal: Files

/// The most data files that are watched for changes. Past this, the list starts again.
pub(crate) const MAX_WATCHED_DATA_FILES: usize = 10_000;

/// The most scripts that are read for the system variables under which they run an included
/// function.
pub(crate) const MAX_INCLUDING_SCRIPTS: usize = 16;

/// The most changed files that a request reads itself. The next scan finds the others.
pub(crate) const MAX_CATCH_UP_FILES: usize = 200;

/// The most folders directly in a project's root that are searched for lists of packages.
pub(crate) const MAX_PACKAGE_FOLDERS: usize = 100;

/// The most entries of a folder that are searched for an APL file.
pub(crate) const MAX_ROOT_ENTRIES: usize = 2_000;

// Internal: Outline, selection and colours

/// The most statements that are read for an outline.
pub(crate) const MAX_OUTLINE_STATEMENTS: usize = 200_000;

/// The deepest that the symbols of an outline nest.
pub(crate) const MAX_OUTLINE_DEPTH: usize = 16;

/// The symbol counts at which members stop being listed: outermost ones, then nested ones. The
/// second is lower, so that nested members do not crowd out outer ones.
pub(crate) const MAX_OUTLINE_MEMBERS: [usize; 2] = [7_000, 3_000];

/// How far from the cursor the ends of a block are looked for, in bytes.
pub(crate) const MAX_SELECTION_REACH: usize = 32 << 10;

/// The most parts of an expression that is bound for a selection. A longer one is selected whole.
pub(crate) const MAX_SELECTION_PARTS: usize = 1000;

/// The most parts that are read for the semantic tokens of one answer.
pub(crate) const MAX_COLOURED_PARTS: usize = 300_000;

// Internal: Slips

/// The longest member name that is compared with others for a typo. That takes the product of their lengths.
pub(crate) const MAX_TYPO_BYTES: usize = 100;

/// The most rows at the top of a table that can be titles, headings and units.
pub(crate) const MAX_HEADING_ROWS: usize = 20;
