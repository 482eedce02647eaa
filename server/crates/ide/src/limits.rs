//! The limits of the editor's features that a user can meet. `docs/limits.md` lists them.

/// The most functions, operators and arrays in a train that a hover draws.
pub const MAX_TRAIN_PARTS: usize = 100;

/// The most diagnostics of one lint that are found in a file for a baseline, a count or a fix.
pub(crate) const MAX_DIAGNOSTICS_FOUND: usize = 10_000;

/// The most comments of one file that mention aplan and are checked.
pub(crate) const MAX_IGNORE_COMMENTS: usize = 1_000;

/// The most times that `check --fix` applies fixes to one file and checks it again.
pub(crate) const MAX_FIX_PASSES: usize = 100;

/// The most functions that get the values of a call in one answer.
pub(crate) const MAX_SHOWN_FUNCTIONS: usize = 50;

/// The most samples of one document that are checked, or tried for one function.
pub(crate) const MAX_SAMPLES: usize = 100;

/// The most callers that are tried for one function, and the steps that each gets.
pub(crate) const MAX_TRIED_CALLERS: usize = 12;
pub(crate) const CALLER_STEPS: u64 = 2_000_000;

/// The most source that is turned into JSON at once, to be validated against a schema.
pub(crate) const MAX_BYTES_VALIDATED_WHOLE: usize = 16 << 20;

/// The most rows of one table that are reported for one slip. More are a habit, and not slips.
pub(crate) const MAX_ODD_ROWS: usize = 10;

/// The most items, at all depths, of a value that `aplan diff` compares.
pub(crate) const MAX_ITEMS_COMPARED: u64 = 300_000_000;

/// The most columns that `aplan diff` shows of one value.
pub(crate) const MAX_CHANGE_WIDTH: usize = 400;

/// The most characters of a value that `check --fix` writes. A longer one would be hard to read.
pub(crate) const MAX_SAFE_VALUE_CHARS: usize = 120;

/// The most text in a Markdown page, or in the cells of a notebook together.
pub(crate) const MAX_PAGE_BYTES: usize = 16 << 20;

/// The most lines of one input in a transcript, and the most that it has open at a line's end.
pub(crate) const MAX_INPUT_LINES: usize = 1000;
pub(crate) const MAX_INPUT_DEPTH: usize = 30;

/// The longest boxed display that is read back as an array.
pub(crate) const MAX_PASTED_DISPLAY_BYTES: usize = 64 << 10;

/// The steps that the samples of one document share when an editor compares their outputs.
pub(crate) const STEPS_FOR_SAMPLES: u64 = 20_000_000;

/// The longest file that `⎕NGET` and `⎕CSV` read.
pub(crate) const MAX_DATA_FILE_BYTES: u64 = 10 << 20;

/// The longest selection, function or script in which code is extracted or inlined.
pub const MAX_RESHAPED_BYTES: usize = 64 << 10;

/// The most calls that are followed to learn what moved code may do. Past that, it may do anything.
pub const MAX_FOLLOWED_FUNCTIONS: usize = 40;

/// The largest file outside the index that `check --unused` searches for names.
pub(crate) const MAX_SEARCHED_TEXT_BYTES: usize = 16 << 20;

/// The most rows, and the most cells in the columns that are read, in a pass over a table.
pub(crate) const MAX_SCANNED_ROWS: usize = 5_000_000;
pub(crate) const MAX_SCANNED_CELLS: usize = 20_000_000;

/// A sort compares strings and other arrays by at most so many items.
pub(crate) const MAX_COMPARED_ITEMS: usize = 256;

/// The most characters of one cell that the grid searches, or offers for editing.
pub(crate) const MAX_CELL_CHARS: usize = 10_000;

/// The most cells that are typed, pasted or inserted in one change to a table.
pub(crate) const MAX_EDITED_CELLS: usize = 1_000_000;

/// A code action on all rows of a longer table gets its edits only once it is chosen.
pub(crate) const MAX_EAGER_TABLE_BYTES: usize = 32 << 10;

/// In a longer document, nothing about calls is kept across an edit. Finding the edit would take a
/// comparison of the whole text.
pub(crate) const MAX_REMEMBERED_BYTES: usize = 1 << 20;

/// The most callers of one function that are ranked.
pub(crate) const MAX_RANKED_CALLERS: usize = 64;

/// How often a run is repeated to reach the call that fails. Each finds one more nested function.
pub(crate) const MAX_RUN_REVISIONS: usize = 3;

/// The columns of a wider table are evaluated for each scan, since each has few cells in a slice.
pub(crate) const MAX_TYPED_COLUMNS: usize = 1000;

/// The most members, columns and different lengths that are counted.
pub(crate) const MAX_TALLIED_COLUMNS: usize = 256;

/// The longest record whose members and values are offered to its neighbours.
pub(crate) const MAX_NEIGHBOUR_BYTES: usize = 16 << 10;

/// The longest value that completion offers.
pub(crate) const MAX_OFFERED_VALUE_BYTES: usize = 200;

/// The most members or values that one completion offers.
pub(crate) const MAX_DATA_COMPLETIONS: usize = 300;

/// With more samples than this, all their errors wait for the full evaluation.
pub(crate) const MAX_QUICK_SAMPLES: usize = 8;

/// The most characters that are read of a comment that speaks to aplan.
pub(crate) const MAX_DIRECTIVE_CHARS: usize = 400;

/// The most unsafe tokens reported. One is enough to stop the file from loading.
pub(crate) const MAX_UNSAFE_TOKENS: usize = 10;

/// The budget for following the constants of one function.
pub(crate) const STEPS_FOR_FUNCTION_CONSTANTS: u64 = 300_000;

/// A function with more names than this is assumed to be generated, and is not checked.
pub(crate) const MAX_CHECKED_NAMES: usize = 2_000;

/// The most units with one key that a lint considers, so that a common name costs no more in a
/// large project.
pub(crate) const MAX_LINT_CANDIDATES: usize = 48;

/// The longest array file that is searched for a member that code names.
pub(crate) const MAX_MEMBER_SOURCE_BYTES: u64 = 1 << 20;

/// The most items of a list that are read to learn that all are namespace literals.
pub(crate) const MAX_MEMBER_SOURCE_ITEMS: usize = 1_000;

/// The most units that are searched for one that makes an instance of a class.
pub(crate) const MAX_INSTANCE_MAKERS: usize = 50;

/// The most mentions that one fix rewrites.
pub(crate) const MAX_FIXED_MENTIONS: usize = 200;

/// The most diagnostics that one document gets.
pub(crate) const MAX_DIAGNOSTICS: usize = 200;

/// The budget for the statements of a script. It is small, since they run again after every key.
pub(crate) const STEPS_FOR_SCRIPT_ERRORS: u64 = 300_000;

/// The most items of a group, and parts of an item, that are read to rank the places for its
/// closer.
pub(crate) const MAX_CLOSER_PARTS: usize = 200;

/// The most places that are tried for a missing closer. Each costs a parse.
pub(crate) const MAX_TRIED_CLOSERS: usize = 12;

/// The most diagnostics whose fixes are offered at once.
pub(crate) const MAX_FIXED_DIAGNOSTICS: usize = 8;

/// The most syntax errors that are compared before and after a fix.
pub(crate) const MAX_COMPARED_ERRORS: usize = 256;

/// The most statements of a function that are searched for line numbers. Dyalog allows 9,999 lines.
pub(crate) const MAX_NUMBERED_STATEMENTS: usize = 20_000;

/// The most bytes that one action reads and rewrites. Editors ask for actions on every cursor move.
pub(crate) const MAX_ACTION_BYTES: usize = 32 << 10;

/// The most appending statements that are gathered into one literal.
pub(crate) const MAX_GATHERED_APPENDS: usize = 500;

/// The steps for evaluating the code before and after a refactoring.
pub(crate) const STEPS_FOR_REFACTORING: u64 = 400_000;

/// The most names that one completion offers.
pub(crate) const MAX_NAME_COMPLETIONS: usize = 200;

/// The most mentions that one search for completions reads.
pub(crate) const MAX_COMPLETION_MENTIONS: usize = 2_000;

/// How many columns decide whether the author of a table has lined it up.
pub(crate) const MAX_JUDGED_COLUMNS: usize = 10_000;

/// The deepest indentation. The cap keeps the result's size in proportion to the source's.
pub(crate) const MAX_INDENTATION: usize = 200;

/// The longest text that is parsed again, beside its original, to see how its brackets pair.
pub(crate) const MAX_REPARSED_BYTES: usize = 32 << 20;

/// A row that has a longer bracketed group than this, in bytes, is not aligned.
pub(crate) const MAX_ALIGNED_GROUP_BYTES: usize = 4096;

/// A row with more cells than this is not aligned.
pub(crate) const MAX_ALIGNED_CELLS: usize = 4_000_000;

/// How many bytes above a line are read for the structures that are open there.
pub(crate) const MAX_INDENTATION_REACH: usize = 32 << 10;

/// The most functions that a rename follows calls into.
pub(crate) const MAX_RENAME_CALLEES: usize = 5_000;

/// The most places that a rename flags for review without changing them.
pub(crate) const MAX_FLAGGED_PLACES: usize = 20;

/// A call that is further out than so many brackets gets no help.
pub(crate) const MAX_SIGNATURE_LEVELS: usize = 8;

/// The longest chain of assignments such as `f←g` that is followed.
pub(crate) const MAX_SIGNATURE_ALIASES: usize = 4;

/// The most names that signature help shows for one argument.
pub(crate) const MAX_SIGNATURE_NAMES: usize = 64;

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

/// The most references in one answer.
pub(crate) const MAX_REFERENCES: usize = 10_000;

/// How far from the cursor mentions are highlighted, in bytes.
pub(crate) const MAX_HIGHLIGHT_REACH: usize = 32 << 10;

/// The most workspace symbols in one answer.
pub(crate) const MAX_WORKSPACE_SYMBOLS: usize = 256;

/// A larger file that is not open is found by its name alone.
pub(crate) const MAX_SYMBOL_FILE_BYTES: u64 = 2 << 20;

/// The most places with a value that one answer covers.
pub(crate) const MAX_PREVIEW_SITES: usize = 1000;

/// The most text that is searched for such places. Some editors ask about the whole document.
pub(crate) const MAX_PREVIEWED_BYTES: usize = 256 << 10;

/// The most assignments that are followed in a chain such as `a←b←1`.
pub(crate) const MAX_CHAINED_ASSIGNMENTS: usize = 16;

/// The most inlay hints in one answer.
pub(crate) const MAX_HINTS: usize = 1000;

/// The most items that are looked at for those hints.
pub(crate) const MAX_HINTED_ITEMS: usize = 20_000;

/// The most assignments of a dfn that are searched for `⍺←`.
pub(crate) const MAX_DFN_ASSIGNMENTS: usize = 200;

/// The most functions that a hover searches for an assignment to a global.
pub(crate) const MAX_HOVER_SETTERS: usize = 50;

/// The longest chain of assignments such as `b←a` that is followed back to a class or an instance.
pub(crate) const MAX_HOVER_ALIASES: usize = 4;

/// The most statements that are read of the function around a place.
pub(crate) const MAX_HOVER_STATEMENTS: usize = 5_000;

/// A longer expression is not bound for a hover.
pub(crate) const MAX_HOVER_PARTS: usize = 500;

/// The most previews in one answer.
pub(crate) const MAX_INLINE_PREVIEWS: usize = 60;

/// The most items and members that are searched for unknown ones.
pub(crate) const MAX_UNKNOWN_ITEM_VISITS: usize = 400;

/// The most lines in a plot.
pub(crate) const MAX_PLOT_SERIES: usize = 8;

/// The most stretches in one line of a plot.
pub(crate) const MAX_PLOT_RUNS: usize = 2000;

/// The most blocks along each side of a heat map.
pub(crate) const MAX_HEAT_MAP_BLOCKS: usize = 200;

/// The most characters that a matrix may have once its short lines are padded.
pub(crate) const MAX_PLAIN_TEXT_CHARS: usize = 64_000_000;

/// The most lines that become an array each.
pub(crate) const MAX_PLAIN_TEXT_LINES: usize = 4_000_000;

/// The most results in one answer for the panel.
pub(crate) const MAX_RESULTS: usize = 500;

/// Once the displays of one answer have so many bytes, the others get only a few lines.
pub(crate) const MAX_RESULTS_BYTES: usize = 1 << 20;

/// No result is started once so many bytes are printed. Each has its own limits besides.
pub(crate) const MAX_SHOWN_BYTES: usize = 32 << 20;

/// The most paths that are followed for changes. Past it, the list starts again.
pub(crate) const MAX_WATCHED_DATA_FILES: usize = 10_000;

/// The most files that one answer reads.
pub(crate) const MAX_FILES_READ: usize = 200;

/// The most callers that one answer searches for a local that hides a global.
pub(crate) const MAX_SEARCHED_CALLERS: usize = 100;

/// The most scripts that are read for the system variables under which they run an included
/// function.
pub(crate) const MAX_INCLUDING_SCRIPTS: usize = 16;

/// The most files in a project.
pub(crate) const MAX_PROJECT_FILES: usize = 200_000;

/// A request itself reads no more changed files than this. The next scan finds the others.
pub(crate) const MAX_CATCH_UP_FILES: usize = 200;

/// A longer file is not taken for a configuration or for a system variable.
pub(crate) const MAX_CONFIGURATION_BYTES: u64 = 1 << 20;

/// The JSON5 parser recurses at each bracket, so a file with more could overflow the stack.
pub(crate) const MAX_CONFIGURATION_BRACKETS: usize = 500;

/// The most folders directly in a project's root that are searched for lists of packages.
pub(crate) const MAX_PACKAGE_FOLDERS: usize = 100;

/// The most folders of a flattened namespace that are searched for system variables.
pub(crate) const MAX_FLATTENED_FOLDERS: usize = 1_000;

/// The most entries of a folder that are searched for an APL file.
pub(crate) const MAX_ROOT_ENTRIES: usize = 2_000;

/// The most mistakes that are reported in one `aplan.toml`.
pub(crate) const MAX_SETTINGS_MISTAKES: usize = 20;

/// The most symbols in an outline.
pub(crate) const MAX_OUTLINE_SYMBOLS: usize = 10_000;

/// The most statements that are read for an outline.
pub(crate) const MAX_OUTLINE_STATEMENTS: usize = 200_000;

/// The deepest that the symbols of an outline nest.
pub(crate) const MAX_OUTLINE_DEPTH: usize = 16;

/// The symbol counts at which members stop being listed: outermost ones, then nested ones. The
/// second is lower, so that nested members do not crowd out outer ones.
pub(crate) const MAX_OUTLINE_MEMBERS: [usize; 2] = [7_000, 3_000];

/// The most items of one list that an outline shows.
pub(crate) const MAX_OUTLINE_ITEMS: usize = 100;

/// How far from the cursor the ends of a block are looked for, in bytes.
pub(crate) const MAX_SELECTION_REACH: usize = 32 << 10;

/// A longer expression is not bound, and is selected whole.
pub(crate) const MAX_SELECTION_PARTS: usize = 1000;

/// The most semantic tokens in one answer.
pub(crate) const MAX_SEMANTIC_TOKENS: usize = 30_000;

/// The most parts that are read for those tokens.
pub(crate) const MAX_COLOURED_PARTS: usize = 300_000;
