//! The markers that Git leaves in a file that it could not merge:
//!
//! ```text
//! <<<<<<< HEAD
//! our lines
//! ||||||| base, only in the styles diff3 and zdiff3
//! the lines before both changes
//! =======
//! their lines
//! >>>>>>> feature
//! ```
//!
//! They are found in the text and not in the tree, since plain text has no tree, and a string of
//! another APL may span them. After an edit, only the text around it is searched.

use std::sync::Arc;

use ropey::Rope;

use crate::Span;
use crate::incremental::edit_map::EditMap;
use crate::limits::MAX_MARKER_LINE_CHARS;

/// The length of a marker, unless `conflict-marker-size` or a nested merge makes it longer.
const USUAL_LENGTH: usize = 7;

/// An unresolved merge conflict, or a marker that was left behind from one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// The line of its first marker.
    pub start: Span,
    /// The line of `>>>>>>>`, if that is a further marker.
    pub end: Option<Span>,
}

impl Conflict {
    pub fn message(&self) -> &'static str {
        match self.end {
            Some(_) => {
                "this is an unresolved Git merge conflict: keep the lines that you want, and remove the conflict markers"
            }
            None => "this conflict marker is left from a Git merge: finish the merge and remove it",
        }
    }
}

/// A line that starts with seven of `<`, `=` or `>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Candidate {
    offset: usize,
    sign: u8,
}

/// The candidates of one version of a text, in order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Candidates(Arc<[Candidate]>);

/// The candidates of an earlier version, and the text that has not changed since.
#[derive(Clone)]
pub(crate) struct EarlierCandidates {
    pub candidates: Candidates,
    pub unchanged: EditMap,
}

struct Marker {
    line: Span,
    length: usize,
    /// Whether the name of a branch or a commit follows.
    has_label: bool,
}

impl Candidates {
    pub fn of(text: &Rope, earlier: Option<&EarlierCandidates>) -> Self {
        let search = |starts, found: &mut _| search(text, starts, found);
        Self::searched_by(text.len_bytes(), earlier, search)
    }

    /// Takes over the candidates in unchanged text, and has `search` add those that start elsewhere.
    fn searched_by(
        length: usize,
        earlier: Option<&EarlierCandidates>,
        mut search: impl FnMut(Span, &mut Vec<Candidate>),
    ) -> Self {
        let (mut found, mut done) = (Vec::new(), 0);
        if let Some(earlier) = earlier {
            let old = &earlier.candidates.0;
            let count_before = |offset| old.partition_point(|it| it.offset < offset);
            for stretch in &earlier.unchanged.0 {
                search(done..stretch.new, &mut found);
                // A marker that starts in the last bytes would reach into changed text.
                let reused = stretch.len.saturating_sub(USUAL_LENGTH);
                let kept = &old[count_before(stretch.old)..count_before(stretch.old + reused)];
                found.extend(kept.iter().map(|candidate| Candidate {
                    offset: candidate.offset - stretch.old + stretch.new,
                    ..*candidate
                }));
                done = stretch.new + reused;
            }
        }
        search(done..length, &mut found);
        Self(found.into())
    }

    /// The first conflict that has all three markers, or else a marker that was left behind.
    ///
    /// `=======` alone is never one, since it also underlines headings. If `is_code`, a single
    /// `<<<<<<< label` or `>>>>>>> label` is enough, since no valid statement starts so.
    pub fn conflict(&self, text: &Rope, is_code: impl Fn() -> bool) -> Option<Conflict> {
        let (mut opener, mut is_divided) = (None::<Marker>, false);
        let (mut single, mut never_closed) = (None, None);
        for candidate in self.0.iter() {
            let is_of_interest = candidate.sign != b'=' || opener.is_some() && !is_divided;
            let Some(marker) = is_of_interest.then(|| candidate.marker(text)).flatten() else {
                continue;
            };
            let is_usual = |marker: &Marker| marker.length == USUAL_LENGTH && marker.has_label;
            if candidate.sign != b'=' && is_usual(&marker) {
                single.get_or_insert(marker.line.clone());
            }
            let own = opener.as_ref().filter(|it| it.length == marker.length);
            match (candidate.sign, own) {
                // The base of a conflict may hold a conflict with longer markers.
                (b'<', None) if opener.as_ref().is_some_and(is_usual) => {}
                (b'<', _) => (opener, is_divided) = (Some(marker), false),
                (b'=', Some(own)) if !marker.has_label => {
                    is_divided = true;
                    if is_usual(own) {
                        never_closed.get_or_insert(own.line.clone());
                    }
                }
                (b'>', Some(own)) if is_divided => {
                    return Some(Conflict {
                        start: own.line.clone(),
                        end: Some(marker.line),
                    });
                }
                _ => {}
            }
        }
        let left_behind = single.filter(|_| is_code()).or(never_closed);
        left_behind.map(|start| Conflict { start, end: None })
    }
}

impl Candidate {
    /// `None` if the line is a rule or a banner, such as `<<<<<<<<<<` or `<<<<<<< Title >>>>>>>`.
    fn marker(self, text: &Rope) -> Option<Marker> {
        let chars = text.chars_at(text.byte_to_char(self.offset));
        let in_line = chars.take_while(|char| !matches!(char, '\n' | '\r'));
        let line = String::from_iter(in_line.take(MAX_MARKER_LINE_CHARS));
        let line = line.trim_end();
        let label = line.trim_start_matches(char::from(self.sign));
        let length = line.len() - label.len();
        let is_marker = match label.is_empty() {
            true => self.sign == b'=' || length == USUAL_LENGTH,
            false => label.starts_with(' ') && !label.ends_with("<<") && !label.ends_with(">>"),
        };
        is_marker.then_some(Marker {
            line: self.offset..self.offset + line.len(),
            length,
            has_label: !label.is_empty(),
        })
    }
}

/// Adds the candidates that start within `starts`.
fn search(text: &Rope, starts: Span, found: &mut Vec<Candidate>) {
    let (chunks, mut chunk_start, ..) = text.chunks_at_byte(starts.start);
    for chunk in chunks {
        if chunk_start >= starts.end {
            break;
        }
        for at in memchr::memchr3_iter(b'<', b'=', b'>', chunk.as_bytes()) {
            let (offset, sign) = (chunk_start + at, chunk.as_bytes()[at]);
            let before = (chunk[..at].chars().next_back())
                .or_else(|| text.chars_at(text.byte_to_char(offset)).prev());
            if matches!(before, None | Some('\n' | '\r' | '\u{FEFF}'))
                && starts.contains(&offset)
                && (text.bytes_at(offset).take(USUAL_LENGTH)).eq([sign; USUAL_LENGTH])
            {
                found.push(Candidate { offset, sign });
            }
        }
        chunk_start += chunk.len();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{FileKind, Source};

    #[test]
    fn a_search_after_edits_equals_a_fresh_one() {
        let pieces = [
            "<<<<<<< a\n",
            "=======\n",
            ">>>>>>> b\n",
            "\n",
            "<",
            "=",
            ">",
            "⍝",
            "\u{FEFF}",
            "",
        ];
        let (mut rng, mut conflicts) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..300 {
            let mut source = Source::new("", FileKind::Statements);
            for _ in 0..40 {
                let start = rng.usize(..=source.text().len_bytes());
                let piece = pieces[rng.usize(..pieces.len())];
                source = source.edited(start..start + rng.usize(..3), piece);
                if rng.bool() {
                    assert_eq!(source.candidates(), &Candidates::of(source.text(), None));
                    conflicts += usize::from(source.conflict().is_some());
                }
            }
        }
        assert!(conflicts > 1000, "{conflicts}");
    }

    #[test]
    fn only_the_text_around_an_edit_is_searched() {
        let text = Rope::from_str(&"a heading\n=======\n".repeat(10_000));
        let length = text.len_bytes();
        let earlier = EarlierCandidates {
            candidates: Candidates::of(&text, None),
            unchanged: EditMap::all(length).after(&(90_000..90_001), 1),
        };
        let mut searched = 0;
        let found = Candidates::searched_by(length, Some(&earlier), |starts, found| {
            searched += starts.len();
            search(&text, starts, found);
        });
        assert_eq!(found.0.len(), 10_000);
        assert!(searched < 20, "{searched}");
    }
}
