//! How much a text may ask of the parser, so that any text is parsed or refused within 2 GB.
//!
//! `tests/limits_manual.rs` copies those under a `Manual:` heading into `docs/limits.md`.

// Manual: Source

/// The size of a file.
pub const MAX_BYTES: usize = 256 << 20;

/// Brackets that are open at once.
pub const MAX_NESTING: usize = 1000;

/// The memory for the syntax tree of a file.
///
/// That is room for the largest file of records.
pub(crate) const MAX_TREE_BYTES: usize = 600 << 20;

/// Tokens in one item or statement. A run of numbers is one token.
///
/// Later steps copy the tokens and groups of a statement into a list.
pub(crate) const MAX_ITEM_PARTS: usize = 8_000_000;

/// Brackets and changes of indentation, in a file whose brackets do not balance.
pub(crate) const MAX_SCAN_EVENTS: usize = 8_000_000;

/// Control words in one function, or outside all functions.
pub(crate) const MAX_CONTROL_WORDS: usize = 500_000;

// Manual: Diagnostics

/// The size of a file that is searched for sample calls.
pub const MAX_BYTES_WITH_SAMPLES: usize = 1 << 20;

/// The start of a file that is searched for signs of another APL.
pub(crate) const MAX_DIALECT_BYTES: usize = 64 << 10;

// Internal: Checking

/// The most statements with a `∇` that are searched for a function's header.
pub(crate) const MAX_SEARCHED_DELS: usize = 500;

/// The most nodes of a train that are searched for its valence. This keeps the work linear.
pub(crate) const MAX_VALENCE_NODES: usize = 64;

/// The most syntax errors of one kind that a slice keeps.
pub(crate) const MAX_ERRORS_OF_A_KIND: usize = 256;

/// The most characters that are read of a line with a conflict marker.
pub(crate) const MAX_MARKER_LINE_CHARS: usize = 400;

// Internal: Error recovery

/// The most statements that are searched for the end of an unclosed structure.
pub(crate) const MAX_UNCLOSED_STATEMENTS: usize = 2000;

/// The most control words and `∇`s for which several pairings are compared. With more, only the
/// best pairing so far is followed.
pub(crate) const MAX_SEARCHED_BLOCK_MARKERS: usize = 2000;

/// The most open structures that one control word can leave unclosed.
pub(crate) const MAX_ABANDONED_STRUCTURES: usize = 4;

/// The most control words that are searched for the `:Until` before a condition. This keeps the
/// search linear.
pub(crate) const MAX_BLOCK_MARKERS_IN_CONDITIONS: usize = 200;

/// A limit that a text is past.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Bytes,
    TreeBytes,
    ItemParts,
    ScanEvents,
    ControlWords,
}

impl Limit {
    pub fn message(self) -> String {
        match self {
            Self::Bytes => format!("this file is past aplan's limit of {} MB", MAX_BYTES >> 20),
            Self::TreeBytes => format!(
                "this file has too many items: its syntax tree is past aplan's limit of {} MB",
                MAX_TREE_BYTES >> 20
            ),
            Self::ItemParts => format!(
                "an expression in this file is past aplan's limit of {MAX_ITEM_PARTS} tokens"
            ),
            Self::ScanEvents => format!(
                "the brackets of this file do not pair up, and the search for the one at fault is \
                 past aplan's limit of {MAX_SCAN_EVENTS} brackets and lines"
            ),
            Self::ControlWords => format!(
                "a function or script in this file is past aplan's limit of {MAX_CONTROL_WORDS} \
                 control words"
            ),
        }
    }
}
