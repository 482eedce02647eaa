//! The text of tokens, which the tree does not store.

use std::borrow::Cow;
use std::cell::Cell;

use ropey::Rope;

use crate::Span;
use crate::lexer::is_line_end;

/// Remembers its place in the rope, so that reading nearby spans costs no search.
#[derive(Clone)]
pub struct Reader<'t> {
    rope: &'t Rope,
    chunk: Cell<(&'t str, usize)>,
}

impl<'t> Reader<'t> {
    pub(crate) fn new(rope: &'t Rope) -> Self {
        Self {
            rope,
            chunk: Cell::new(("", 0)),
        }
    }

    /// A clone with a shorter lifetime. `Cell` keeps the compiler from shortening it by itself.
    pub fn fork(&self) -> Reader<'_> {
        Reader {
            rope: self.rope,
            chunk: Cell::new(self.chunk.get()),
        }
    }

    /// Empty for a span that is not in the text.
    pub fn text(&self, span: Span) -> Cow<'t, str> {
        let within = |(chunk, start): (&'t str, usize)| {
            chunk.get(span.start.checked_sub(start)?..span.end.checked_sub(start)?)
        };
        let near = within(self.chunk.get()).or_else(|| {
            let (chunk, start, ..) = self.rope.get_chunk_at_byte(span.start)?;
            self.chunk.set((chunk, start));
            within((chunk, start))
        });
        match near {
            Some(text) => text.into(),
            None => self.rope.get_byte_slice(span).map_or("".into(), Cow::from),
        }
    }

    /// At most the first line of `span`, and `limit` characters of that, with `…` for the rest.
    pub fn excerpt(&self, span: Span, limit: usize) -> String {
        let Some(slice) = self.rope.get_byte_slice(span) else {
            return String::new();
        };
        let in_line = |char: &char| !is_line_end(*char);
        let mut excerpt: String = slice.chars().take(limit).take_while(in_line).collect();
        if excerpt.len() < slice.len_bytes() {
            excerpt.push('…');
        }
        excerpt
    }
}
