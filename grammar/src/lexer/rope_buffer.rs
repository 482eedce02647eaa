//! A stretch of a rope as one string, so that lexing needs no copy of the whole text.

use ropey::Rope;

/// A buffer starts small, for an edit, and doubles as the reading goes on.
const FIRST_BUFFER_BYTES: usize = 1 << 10;
const MAX_BUFFER_BYTES: usize = 32 << 10;

/// The buffer always ends at the end of the text, or after a line end or a `⋄`. So only a token that
/// can hold one of those, such as a string, runs on into the next buffer.
pub(crate) struct RopeBuffer<'t> {
    pub rope: &'t Rope,
    pub text: String,
    /// Where it starts in the rope.
    pub offset: usize,
    /// The least length of the next buffer.
    wanted: usize,
}

impl<'t> RopeBuffer<'t> {
    /// Empty until it [slides](Self::slide).
    pub fn new(rope: &'t Rope) -> Self {
        Self {
            rope,
            text: String::new(),
            offset: 0,
            wanted: FIRST_BUFFER_BYTES,
        }
    }

    pub fn move_to(&mut self, offset: usize) {
        self.text.clear();
        (self.offset, self.wanted) = (offset, FIRST_BUFFER_BYTES);
    }

    /// Moves on to what follows it. False at the end of the text, where it stays.
    pub fn slide(&mut self) -> bool {
        let end = self.offset + self.text.len();
        if end == self.rope.len_bytes() {
            return false;
        }
        self.text.clear();
        self.offset = end;
        for piece in self.rope.byte_slice(end..).chunks() {
            let is_enough = self.text.len() + piece.len() >= self.wanted;
            if let Some(cut) = is_enough.then(|| last_separator_end(piece)).flatten() {
                self.text.push_str(&piece[..cut]);
                break;
            }
            self.text.push_str(piece);
        }
        self.wanted = MAX_BUFFER_BYTES.min(2 * self.wanted);
        true
    }
}

/// A rope never has CR and LF in separate pieces.
fn last_separator_end(piece: &str) -> Option<usize> {
    let end_of = |separator: char| Some(piece.rfind(separator)? + separator.len_utf8());
    ['\n', '\r', '⋄', '\u{85}'].into_iter().find_map(end_of)
}
