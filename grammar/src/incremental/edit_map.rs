//! What the edits since some version of a text have left alone.

use crate::Span;

/// Past this many stretches the shortest are forgotten, so that a long batch of edits stays quick.
const MAX_STRETCHES: usize = 64;

/// Unchanged text: `len` bytes that were at the offset `old` and are now at `new`. The byte before
/// it and the byte after it are unchanged too, since they decide where its tokens end.
#[derive(Clone, Copy)]
pub(crate) struct Stretch {
    pub old: usize,
    pub new: usize,
    pub len: usize,
}

/// The unchanged stretches, in the order of the text.
#[derive(Clone)]
pub(crate) struct EditMap(pub Vec<Stretch>);

impl EditMap {
    pub fn all(len: usize) -> Self {
        Self(vec![Stretch {
            old: 0,
            new: 0,
            len,
        }])
    }

    /// The map after one more edit, which replaces `span` of the present text by `inserted` bytes.
    pub fn after(&self, span: &Span, inserted: usize) -> Self {
        let mut left = Vec::with_capacity(self.0.len() + 1);
        for &Stretch { old, new, len } in &self.0 {
            if new < span.start {
                let len = len.min(span.start - 1 - new);
                left.push(Stretch { old, new, len });
            }
            if span.end < new + len {
                let lost = (span.end + 1).saturating_sub(new);
                left.push(Stretch {
                    old: old + lost,
                    new: new + lost - span.len() + inserted,
                    len: len - lost,
                });
            }
        }
        if left.len() > MAX_STRETCHES
            && let Some(shortest) = (0..left.len()).min_by_key(|&index| left[index].len)
        {
            left.remove(shortest);
        }
        Self(left)
    }
}
