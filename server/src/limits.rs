//! The limits of this crate.

/// The most lines of one output that `aplan test` prints.
pub(crate) const MAX_REPORTED_LINES: usize = 100;

/// The most closed files whose problems are shown: an editor keeps a buffer or a row for each.
pub(crate) const MAX_CLOSED_FILES_SHOWN: usize = 1_000;

/// A closed file of more bytes is not checked.
pub(crate) const MAX_CLOSED_FILE_BYTES: u64 = 16 << 20;

/// The most folding ranges in one answer.
pub(crate) const MAX_FOLDS: usize = 5000;

/// Tokens for a whole document are asked for after each edit, so they cover no more than this.
pub(crate) const MAX_COLOURED_BYTES: usize = 256_000;

/// The most text that one request formats. The answer holds it, and is copied on its way out.
pub(crate) const MAX_FORMATTED_BYTES: usize = 16 << 20;

/// The most text that one request to format may add.
pub(crate) const MAX_INSERTED_BYTES: usize = 128 << 20;

/// The most lines of a document that an editor formats. To format any row, the formatter lists them
/// all.
pub(crate) const MAX_FORMATTED_LINES: usize = 8_000_000;

/// The deepest that symbols nest in a reply. Editors' JSON readers refuse deep nesting, some from
/// 128 levels.
pub(crate) const MAX_SYMBOL_DEPTH: usize = 50;

/// The deepest that selection ranges nest in a reply.
pub(crate) const MAX_SELECTION_DEPTH: usize = 100;

/// As JSON, an edit takes about 2 kB of memory, so more than these are sent as one.
pub(crate) const MAX_EDITS: usize = 100_000;

/// The longest message that the server reads: the longest text that is parsed, with room for its
/// escapes.
pub(crate) const MAX_MESSAGE_BYTES: usize = aplan_grammar::MAX_BYTES / 2 * 3;

/// The longest line in the header of a message.
pub(crate) const MAX_HEADER_LINE_BYTES: usize = 4096;
