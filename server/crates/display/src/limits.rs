//! The limits of a display.
//!
//! `tests/limits_manual.rs` copies those under a `Manual:` heading into `docs/limits.md`.

// Manual: Output

/// Characters in a whole display, with its borders and padding.
pub(crate) const MAX_DISPLAY_CHARS: u64 = 100_000_000;

/// The work to lay it out. That is enough for about 10 million numbers, or 1.5 million nested
/// items.
///
/// A character of the value costs 1.
pub(crate) const MAX_DISPLAY_WORK: u64 = 40_000_000;

/// Characters in a result of `⍕`.
///
/// This is lower, since `⍕` may run on every edit, and its result takes four bytes a character.
pub(crate) const MAX_FORMAT_CHARS: u64 = 20_000_000;

/// The width or the decimals of a field in `--fields`.
pub(crate) const MAX_J_FIELD: usize = 10_000;

// Manual: The panel

/// Rows in one reply. Scrolling has no limit.
pub(crate) const MAX_WINDOW_ROWS: usize = 500;

/// Columns in one reply.
pub(crate) const MAX_WINDOW_COLUMNS: usize = 200;

/// Cells of an array that is sent as text in one piece.
pub(crate) const MAX_WHOLE_PAGE_CELLS: usize = 100_000;

/// Named columns. Records with more names are shown as a list.
pub(crate) const MAX_TABLE_NAMES: usize = 1000;
