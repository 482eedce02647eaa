//! The limits of the commands and of the protocol.
//!
//! `tests/limits_manual.rs` copies those under a `Manual:` heading into `docs/limits.md`.

// Manual: Projects

/// Closed files whose diagnostics an editor lists.
///
/// An editor keeps a buffer or a row for each.
pub(crate) const MAX_CLOSED_FILES_SHOWN: usize = 1_000;

/// The size of a closed file that an editor checks.
pub(crate) const MAX_CLOSED_FILE_BYTES: u64 = 16 << 20;

// Manual: Output

/// Lines of one output that `aplan test` prints.
pub(crate) const MAX_REPORTED_LINES: usize = 100;

// Manual: Editing

/// The text that an editor formats at once. `aplan fmt` has no such limit.
///
/// The answer holds the text, and is copied on its way out.
pub(crate) const MAX_FORMATTED_BYTES: usize = 16 << 20;

/// The spaces that this formatting may add.
pub(crate) const MAX_INSERTED_BYTES: usize = 128 << 20;

/// Lines in a document that an editor formats.
///
/// To format any row, the formatter lists them all.
pub(crate) const MAX_FORMATTED_LINES: usize = 8_000_000;

// Manual: Answers to an editor

/// Folding ranges.
pub(crate) const MAX_FOLDS: usize = 5000;

/// Bytes that are coloured if an editor asks for the whole document.
///
/// Editors ask again after each edit.
pub(crate) const MAX_COLOURED_BYTES: usize = 256_000;

/// The size of one message from an editor.
///
/// That is the largest file, with room for its escapes.
pub(crate) const MAX_MESSAGE_BYTES: usize = 384 << 20;
const _: () = assert!(MAX_MESSAGE_BYTES >= aplan_grammar::MAX_BYTES / 2 * 3);

// Internal: Messages

/// The deepest that symbols nest in a reply. Editors' JSON readers refuse deep nesting, some from
/// 128 levels.
pub(crate) const MAX_SYMBOL_DEPTH: usize = 50;

/// The deepest that selection ranges nest in a reply.
pub(crate) const MAX_SELECTION_DEPTH: usize = 100;

/// The most edits that are sent apart. More are sent as one, since each takes about 2 kB of memory
/// as JSON.
pub(crate) const MAX_EDITS: usize = 100_000;

/// The longest line in the header of a message.
pub(crate) const MAX_HEADER_LINE_BYTES: usize = 4096;
