//! The formatter's edits, packed, since a large file can need a hundred million.

use itertools::Itertools;

use crate::TextEdit;

/// Edits that change only blanks.
#[derive(Default)]
pub struct WhitespaceEdits {
    pub(super) code: PackedEdits,
    /// A comment is placed only when its paragraph ends, and so out of order with the code.
    pub(super) comments: PackedEdits,
}

impl WhitespaceEdits {
    /// In source order.
    pub fn edits(&self) -> impl Iterator<Item = TextEdit> {
        let is_first = |left: &TextEdit, right: &TextEdit| left.span.start <= right.span.start;
        self.code.iter().merge_by(self.comments.iter(), is_first)
    }

    pub fn is_empty(&self) -> bool {
        self.code.bytes.is_empty() && self.comments.bytes.is_empty()
    }

    /// The length of all the new blanks together.
    pub fn inserted_bytes(&self) -> usize {
        self.code.inserted_bytes + self.comments.inserted_bytes
    }

    pub fn apply(&self, text: &str) -> String {
        TextEdit::pieces(self.edits(), text).collect()
    }
}

/// Edits in source order. Each is four numbers in LEB128: the bytes kept since the last edit, the
/// bytes removed, the spaces that end the new blanks, and the length of the blanks before those.
/// These then follow as they are.
#[derive(Default)]
pub(super) struct PackedEdits {
    bytes: Vec<u8>,
    end: usize,
    inserted_bytes: usize,
}

impl PackedEdits {
    pub fn push(&mut self, TextEdit { span, text }: TextEdit) {
        let tabbed = text.trim_end_matches(' ');
        let (kept, spaces) = (span.start - self.end, text.len() - tabbed.len());
        for number in [kept, span.len(), spaces, tabbed.len()] {
            leb128::write::unsigned(&mut self.bytes, number as u64).expect("a vector grows");
        }
        self.bytes.extend(tabbed.bytes());
        self.end = span.end;
        self.inserted_bytes += text.len();
    }

    fn iter(&self) -> impl Iterator<Item = TextEdit> {
        let (mut rest, mut end) = (&self.bytes[..], 0);
        std::iter::from_fn(move || {
            let mut number = || Some(leb128::read::unsigned(&mut rest).ok()? as usize);
            let (kept, removed, spaces, tabbed) = (number()?, number()?, number()?, number()?);
            let tabbed = String::from_utf8_lossy(rest.split_off(..tabbed)?);
            let start = end + kept;
            end = start + removed;
            Some(TextEdit::new(start..end, tabbed + &*" ".repeat(spaces)))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edits_come_back_whole_and_in_source_order() {
        let edits = [
            TextEdit::new(0..0, " \t  "),
            TextEdit::new(1..300, ""),
            TextEdit::new(400..401, " ".repeat(200)),
            TextEdit::new(1 << 30..1 << 30, "\t"),
        ];
        let mut whitespace_edits = WhitespaceEdits::default();
        for index in [0, 2, 3] {
            whitespace_edits.code.push(edits[index].clone());
        }
        whitespace_edits.comments.push(edits[1].clone());
        assert_eq!(Vec::from_iter(whitespace_edits.edits()), edits);
        assert_eq!(whitespace_edits.inserted_bytes(), 205);
    }
}
