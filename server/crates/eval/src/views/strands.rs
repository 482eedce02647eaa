//! Views of strands that have unknown items but a known length.

use std::sync::Arc;

use aplan_array::{LazyArray, Traits, Unknown, View, with_stack};
use aplan_grammar::{Class, Part, Parts, Reader, Role, TokenKind, written_class};

use super::{Viewer, bare};
use crate::LARGE;

/// One piece of a strand: a run of numbers, or a single item.
#[derive(Clone)]
pub struct Piece<'t> {
    pub parts: Parts<'t>,
    /// False if it could also be a function or an operator.
    is_array: bool,
}

impl Piece<'_> {
    pub fn item_count(&self) -> usize {
        match self.parts.sole().and_then(Part::kind) {
            Some(TokenKind::Numbers { count }) => count as usize,
            _ => 1,
        }
    }
}

struct Strand {
    shape: [usize; 1],
    items: Vec<View>,
}

impl LazyArray for Strand {
    fn shape(&self) -> &[usize] {
        &self.shape
    }

    fn traits(&self) -> Option<Traits> {
        None
    }

    fn item(&self, index: usize) -> View {
        self.items[index].clone()
    }
}

impl Viewer {
    /// The pieces of an expression, with `None` for each that is certainly not an array.
    pub fn pieces<'t>(
        &self,
        parts: Parts<'t>,
        reader: &Reader,
    ) -> impl Iterator<Item = Option<Piece<'t>>> + Clone {
        let mut rest = bare(parts);
        std::iter::from_fn(move || {
            let (mut after, mut length) = (rest.clone(), 1);
            let first = after.next()?;
            while after.next().is_some_and(|dot| dot.is('.')) && after.next().is_some() {
                length += 2;
            }
            let parts = rest.first(length);
            rest = rest.after(length);
            Some(
                self.is_array(first, &parts, reader)
                    .map(|is_array| Piece { parts, is_array }),
            )
        })
    }

    /// `Some(true)` if `piece` is an array, `Some(false)` if it may be, and `None` if it is not.
    fn is_array(&self, first: Part, piece: &Parts, reader: &Reader) -> Option<bool> {
        let is_named = match first {
            Part::Group(group) => group.role() == Role::Parenthesis,
            Part::Token(token) => matches!(
                token.kind,
                TokenKind::Name | TokenKind::Glyph('⍺' | '⍵') | TokenKind::Doubled('#')
            ),
        };
        let is_written_array = || written_class(first, reader) == Some(Class::Array);
        match &self.trace {
            _ if piece.len() == 1
                && (is_written_array() || is_named && first.content_flags().only_data()) =>
            {
                Some(true)
            }
            _ if !is_named && !is_written_array() => None,
            // A trace has a traced value for everything but functions and operators.
            Some(trace) => trace.get(piece.span()).map(|traced| traced.is_array),
            None => Some(false),
        }
    }

    /// The length of a strand, and whether it assumes that some name is an array. The last piece
    /// needs no assumption, since a function there would have no argument.
    pub(super) fn strand_length(&self, parts: Parts, reader: &Reader) -> Option<(usize, bool)> {
        let (mut length, mut is_guessed, mut last_is_array) = (0, false, true);
        for piece in self
            .pieces(parts.clone(), reader)
            .take_while(|_| parts.span().len() <= LARGE)
        {
            let piece = piece?;
            is_guessed |= !last_is_array;
            (length, last_is_array) = (length + piece.item_count(), piece.is_array);
        }
        (length > 1).then_some((length, is_guessed))
    }

    /// A view of the strand `parts`. A name that may be a function is assumed to be an item only in
    /// a row of a block, where that is most likely.
    pub(super) fn strand(&self, parts: Parts, is_row: bool, reader: &Reader) -> Option<View> {
        let (length, _) = (self.strand_length(parts.clone(), reader))
            .filter(|(_, is_guessed)| is_row || !is_guessed)?;
        let mut items = Vec::with_capacity(length);
        for piece in self.pieces(parts, reader).flatten() {
            if piece.item_count() > 1 {
                let numbers = self.evaluate(piece.parts, reader).0.ok()?;
                items.extend(numbers.items().map(View::from));
                continue;
            }
            match with_stack(|| self.view(piece.parts.clone())) {
                View::Unknown(unknown) => items.push(View::Unknown(Arc::new(Unknown {
                    may_be_function: is_row && !piece.is_array,
                    ..Unknown::clone(&unknown)
                }))),
                item => items.push(item),
            }
        }
        Some(View::Array(Arc::new(Strand {
            shape: [length],
            items,
        })))
    }
}
