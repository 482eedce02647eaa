//! The cells of one row of a table, as they are written. Nothing is evaluated.

use aplan_eval::bare;
use aplan_grammar::{
    Form, Group, Item, Part, Parts, Reader, Role, Span, Token, TokenKind, split_numbers,
};
use itertools::Either;

use super::CellKind;

const CHARACTER: TokenKind = TokenKind::String { length: 1 };

/// An item of a list or a block.
#[derive(Clone)]
pub enum Row<'t> {
    /// `(name:'Ada' ⋄ age:36)`
    Record(Group<'t>),
    /// `'Ada' 36`, or a single number. A name in it is assumed to be an array.
    Strand(Parts<'t>),
    /// `('Ada' ⋄ 36)`
    List(Group<'t>),
    /// Anything else, whose cells are not written one by one: a string, a block, `⍳3` or a name.
    Other(Parts<'t>),
}

#[derive(Clone)]
pub struct WrittenCell<'t> {
    /// Where the member's name is, in a record.
    pub name: Option<Span>,
    /// Where the value is, with any parentheses around it.
    pub span: Span,
    /// `Missing` for a gap, and `Unknown` if only evaluation can tell.
    pub kind: CellKind,
    /// The value's expression. For a number in a strand, this is the whole run of numbers.
    pub parts: Parts<'t>,
}

impl<'t> Row<'t> {
    #[inline]
    pub fn of(item: Item<'t>, reader: &Reader) -> Self {
        let parts = item.parts();
        match parts.sole_literal().map(|token| token.kind) {
            Some(TokenKind::Numbers { .. }) => Self::Strand(parts),
            Some(_) => Self::Other(parts),
            None if is_strand_of_data(item) => Self::Strand(parts),
            None => Self::of_parts(parts, reader),
        }
    }

    pub fn of_parts(parts: Parts<'t>, reader: &Reader) -> Self {
        let parts = bare(parts);
        match parts.sole() {
            Some(Part::Group(group)) if group.is_well_formed() => match group.role() {
                Role::Namespace => Self::Record(group),
                Role::List => Self::List(group),
                _ => Self::Other(parts),
            },
            Some(part) if matches!(part.kind(), Some(TokenKind::Numbers { .. })) => {
                Self::Strand(parts)
            }
            None if parts.clone().all(|part| can_be_item(part, reader)) => Self::Strand(parts),
            _ => Self::Other(parts),
        }
    }

    /// The cells from left to right. A row of the form `Other` has none.
    pub fn cells<'r>(
        &self,
        reader: &'r Reader<'t>,
    ) -> impl Iterator<Item = WrittenCell<'t>> + use<'r, 't> {
        match self {
            Self::Record(group) | Self::List(group) => {
                Either::Left(group.entries().map(|item| match item.member() {
                    Some((name, value)) => WrittenCell {
                        name: Some(name.span()),
                        ..WrittenCell::of(value, reader)
                    },
                    None => WrittenCell::of(item.parts(), reader),
                }))
            }
            Self::Strand(parts) => Either::Right(strand_cells(parts.clone(), reader)),
            Self::Other(parts) => Either::Right(strand_cells(parts.first(0), reader)),
        }
    }
}

impl<'t> WrittenCell<'t> {
    /// The cell whose value is the whole of `parts`.
    #[inline]
    pub fn of(parts: Parts<'t>, reader: &Reader) -> Self {
        // Most cells are one token.
        let (span, kind) = match parts.sole_literal() {
            Some(token) => (token.span(), kind_of_token(token, reader)),
            _ => (parts.span(), written_kind(parts.clone(), reader)),
        };
        Self {
            name: None,
            span,
            kind,
            parts,
        }
    }
}

/// One part of a strand.
pub(super) enum StrandPart<'t> {
    /// A string, or a run of numbers with a cell for each.
    Literal(Token),
    Other(WrittenCell<'t>),
}

impl<'t> StrandPart<'t> {
    /// Takes the first part of `rest`. A pass over all rows reads a strand with this, since making
    /// a [`WrittenCell`] of each number and string would take most of its time.
    #[inline(always)]
    pub fn take(rest: &mut Parts<'t>, reader: &Reader) -> Option<Self> {
        if let Some(token) = rest.next_literal() {
            return Some(Self::Literal(token));
        }
        let first = Some(rest.first(1)).filter(|first| !first.is_empty())?;
        *rest = rest.after(1);
        Some(Self::Other(WrittenCell::of(first, reader)))
    }
}

#[inline]
fn is_strand_of_data(item: Item) -> bool {
    item.parts().len() > 1 && item.form() == Form::Value && item.content_flags().only_data()
}

/// The kind of an item of a list or a block, taken as one value.
#[inline]
pub(super) fn kind_of_item(item: Item, reader: &Reader) -> CellKind {
    let parts = item.parts();
    match parts.clone().next_literal() {
        Some(token) if parts.len() == 1 => kind_of_token(token, reader),
        Some(token) if token.kind != CHARACTER && is_strand_of_data(item) => CellKind::Array,
        _ => written_kind(parts, reader),
    }
}

fn strand_cells<'t>(
    mut rest: Parts<'t>,
    reader: &Reader<'t>,
) -> impl Iterator<Item = WrittenCell<'t>> {
    // The run of numbers that is being split: its expression, its text, its start, and how many of
    // its bytes are done.
    let mut run = None::<(Parts<'t>, std::borrow::Cow<'t, str>, usize, usize)>;
    std::iter::from_fn(move || {
        loop {
            if let Some((parts, text, start, done)) = &mut run
                && let Some((at, number)) = split_numbers(&text[*done..]).next()
            {
                let from = *start + *done + at;
                *done += at + number.len();
                return Some(WrittenCell {
                    name: None,
                    span: from..from + number.len(),
                    kind: CellKind::Number,
                    parts: parts.clone(),
                });
            }
            let parts = rest.first(1);
            let part = rest.next()?;
            let Some(TokenKind::Numbers { count: 2.. }) = part.kind() else {
                return Some(WrittenCell::of(parts, reader));
            };
            run = Some((parts, reader.text(part.span()), part.span().start, 0));
        }
    })
}

/// Whether `part` is an array, or a name or a parenthesis, which may be one.
fn can_be_item(part: Part, reader: &Reader) -> bool {
    match part {
        Part::Group(group) => group.role().is_notation() || group.role() == Role::Parenthesis,
        Part::Token(token) => match token.kind {
            TokenKind::SystemName => is_null(part, reader),
            TokenKind::Numbers { .. } | TokenKind::String { .. } => true,
            kind => matches!(kind, TokenKind::Name | TokenKind::Glyph('⍬')),
        },
    }
}

fn is_null(part: Part, reader: &Reader) -> bool {
    part.kind() == Some(TokenKind::SystemName)
        && reader.text(part.span()).eq_ignore_ascii_case("⎕NULL")
}

/// The kind of the value of `parts`, as [`CellKind::in_column`] would give it, if the text tells.
fn written_kind(parts: Parts, reader: &Reader) -> CellKind {
    let parts = bare(parts);
    let mut rest = parts.clone();
    let (Some(first), second) = (rest.next(), rest.next()) else {
        return CellKind::Unknown;
    };
    match second {
        None => kind_of_part(first, reader),
        Some(string)
            if rest.is_empty()
                && let Some(TokenKind::String { length }) = string.kind()
                && let Some(TokenKind::Glyph(glyph @ (',' | '⊂'))) = first.kind() =>
        {
            match glyph {
                ',' => kind_of_part(string, reader),
                _ if length == 1 => CellKind::Text,
                _ if reader.text(string.span()) == "'null'" => CellKind::Missing,
                _ => CellKind::Array,
            }
        }
        Some(_) if parts.content_flags().only_data() => kind_of_vector(parts.map(Some)),
        Some(_) => CellKind::Unknown,
    }
}

#[inline]
pub(super) fn kind_of_token(token: Token, reader: &Reader) -> CellKind {
    match token.kind {
        TokenKind::Numbers { count: 1 } => CellKind::Number,
        TokenKind::Numbers { .. } => CellKind::Array,
        TokenKind::String { length: 0 } | TokenKind::Glyph('⍬') => CellKind::Missing,
        TokenKind::String { .. } => CellKind::Text,
        _ if is_null(Part::Token(token), reader) => CellKind::Missing,
        _ => CellKind::Unknown,
    }
}

fn kind_of_part(part: Part, reader: &Reader) -> CellKind {
    match part {
        Part::Token(token) => kind_of_token(token, reader),
        Part::Group(group) => match group.role() {
            _ if !group.is_well_formed() => CellKind::Unknown,
            Role::Namespace => CellKind::Namespace,
            Role::Block => CellKind::Array,
            Role::List => kind_of_vector(group.entries().map(|item| item.parts().sole())),
            _ => CellKind::Unknown,
        },
    }
}

/// A vector is text if each of its items is one character, as in `('a' ⋄)`.
fn kind_of_vector<'t>(mut items: impl Iterator<Item = Option<Part<'t>>>) -> CellKind {
    match items.all(|item| item.and_then(Part::kind) == Some(CHARACTER)) {
        true => CellKind::Text,
        false => CellKind::Array,
    }
}
