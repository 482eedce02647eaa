//! How much a text may ask of the parser, so that any text is parsed or refused within 2 GB.

/// The most brackets that may be open at once.
pub const MAX_NESTING: usize = 1000;

/// The longest text that is parsed, in bytes.
pub const MAX_BYTES: usize = 256 << 20;

/// The most memory that one tree takes. That is room for the longest text of records.
pub(crate) const MAX_TREE_BYTES: usize = 600 << 20;

/// The most tokens and groups in one item. Later steps copy the parts of a statement into a list.
pub(crate) const MAX_ITEM_PARTS: usize = 8_000_000;

/// The most brackets and changes of indentation that are searched for an unpaired bracket.
pub(crate) const MAX_SCAN_EVENTS: usize = 8_000_000;

/// The most control words that are paired together: those of one function, or outside all.
pub(crate) const MAX_CONTROL_WORDS: usize = 500_000;

/// The longest text that is searched for [samples](crate::Sample).
pub(crate) const MAX_BYTES_WITH_SAMPLES: usize = 1 << 20;

/// How many statements with a `∇` inside are searched for a header.
pub(crate) const MAX_SEARCHED_DELS: usize = 500;

/// The most nodes of a train that are searched for its valence, which keeps the work linear.
pub(crate) const MAX_VALENCE_NODES: usize = 64;

/// The most syntax errors of one kind that a slice keeps.
pub(crate) const MAX_ERRORS_OF_A_KIND: usize = 256;

/// How many statements are searched for the end of a structure without a closer.
pub(crate) const MAX_UNCLOSED_STATEMENTS: usize = 2000;

/// The most characters that are read of a line with a conflict marker.
pub(crate) const MAX_MARKER_LINE_CHARS: usize = 400;

/// The signs of another dialect count in so many bytes at the start of a file.
pub(crate) const MAX_DIALECT_BYTES: usize = 64 << 10;

/// With more block markers than this, only the best explanation so far is followed.
pub(crate) const MAX_SEARCHED_BLOCK_MARKERS: usize = 2000;

/// The most open structures that can end before one word.
pub(crate) const MAX_ABANDONED_STRUCTURES: usize = 4;

/// How far back a condition looks for its `:Until`. It is far more than anyone writes, and keeps
/// the search linear.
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
