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
    pub fn new(rope: &'t Rope) -> Self {
        Self {
            rope,
            chunk: Cell::new(("", 0)),
        }
    }

    /// The whole text. Another thread can make a reader of its own from it.
    pub fn rope(&self) -> &'t Rope {
        self.rope
    }

    /// A clone with a shorter lifetime. `Cell` keeps the compiler from shortening it by itself.
    pub fn fork(&self) -> Reader<'_> {
        Reader {
            rope: self.rope,
            chunk: Cell::new(self.chunk.get()),
        }
    }

    /// Empty for a span that is not in the text.
    #[inline]
    pub fn text(&self, span: Span) -> Cow<'t, str> {
        match self.in_chunk(&span) {
            Some(text) => text.into(),
            None => self.text_elsewhere(span),
        }
    }

    #[inline]
    fn in_chunk(&self, span: &Span) -> Option<&'t str> {
        let (chunk, start) = self.chunk.get();
        chunk.get(span.start.checked_sub(start)?..span.end.checked_sub(start)?)
    }

    fn text_elsewhere(&self, span: Span) -> Cow<'t, str> {
        if let Some((chunk, start, ..)) = self.rope.get_chunk_at_byte(span.start) {
            self.chunk.set((chunk, start));
        }
        match self.in_chunk(&span) {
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
