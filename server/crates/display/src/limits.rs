//! The limits of this crate.

/// The most rows in one window of the panel.
pub(crate) const MAX_WINDOW_ROWS: usize = 500;

/// The most columns in one window of the panel.
pub(crate) const MAX_WINDOW_COLUMNS: usize = 200;

/// The most cells of an array that one page may hold all of.
pub(crate) const MAX_WHOLE_PAGE_CELLS: usize = 100_000;

/// The work allowed for one display. A character costs 1.
pub(crate) const MAX_DISPLAY_WORK: u64 = 40_000_000;

/// The largest width or digit count of a J field.
pub(crate) const MAX_J_FIELD: usize = 10_000;

/// The most characters that a display may have.
pub(crate) const MAX_DISPLAY_CHARS: u64 = 100_000_000;

/// The most characters in a result of `⍕`. It is lower, since `⍕` may run on every edit, and its
/// result takes four bytes a character.
pub(crate) const MAX_FORMAT_CHARS: u64 = 20_000_000;

/// Records with more distinct names than this are shown as a list, and not as a table.
pub(crate) const MAX_TABLE_NAMES: usize = 1000;
