//! The leaves of the tree.

use crate::{Bracket, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A run of numbers. [`split_numbers`](crate::split_numbers) takes it apart.
    Numbers {
        count: u32,
    },
    /// `length` counts the characters that it stands for.
    String {
        length: u32,
    },
    /// Runs to the end of its line.
    UnclosedString,
    Name,
    /// `⎕` and a name. `⎕` alone is a glyph.
    SystemName,
    /// One of the [`PRIMITIVES`](crate::PRIMITIVES), or another spelling of one, such as `^` or
    /// `⎕U2286`.
    Glyph(char),
    /// `⍺⍺`, `⍵⍵`, `∇∇` or `##`.
    Doubled(char),
    /// A control word is a colon and a name: see [`Control`](crate::Control).
    Colon,
    Semicolon,
    /// From `⍝` or `#!`, the free text after `:Section`, `:Require` or `:Using`, or what another
    /// APL skips.
    Comment,
    /// A line that is no APL expression, such as `)copy dfns` or `]box on`.
    Command,
    /// A character that APL does not have.
    Foreign(char),
    /// Text in double or typographic quotes, or any string that only another APL has.
    ForeignString {
        closed: bool,
        /// Whether Dyalog would find a `'` in it that nothing closes.
        has_lone_quote: bool,
    },
    /// A closer that closes nothing.
    Stray(Bracket),
    /// Brackets, with their contents, inside [`MAX_NESTING`](crate::MAX_NESTING) others.
    TooDeep,
}

impl TokenKind {
    /// Whether it is quoted text that lacks its closing quote.
    #[inline]
    pub(crate) fn is_unclosed(self) -> bool {
        matches!(
            self,
            Self::UnclosedString | Self::ForeignString { closed: false, .. }
        )
    }

    /// Whether what follows it has nothing on its left to apply to.
    #[inline]
    pub(crate) fn starts_expression(self) -> bool {
        matches!(self, Self::Colon | Self::Semicolon | Self::Glyph('←'))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub start: usize,
    pub end: usize,
}

impl Token {
    #[inline]
    pub fn span(self) -> Span {
        self.start..self.end
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Diamond,
    /// `◊`, which other APLs take for a diamond.
    Lozenge,
    Lf,
    Cr,
    CrLf,
    Nel,
}

impl Separator {
    pub fn text(self) -> &'static str {
        match self {
            Self::Diamond => "⋄",
            Self::Lozenge => "◊",
            Self::Lf => "\n",
            Self::Cr => "\r",
            Self::CrLf => "\r\n",
            Self::Nel => "\u{85}",
        }
    }

    pub fn ends_line(self) -> bool {
        !matches!(self, Self::Diamond | Self::Lozenge)
    }
}

/// `text` in quotes, with each quote in it doubled.
pub fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}

/// The characters that the text of a [`TokenKind::String`] stands for.
pub fn unquoted(string: &str) -> impl Iterator<Item = char> + '_ {
    let mut chars = string.chars();
    chars.next();
    chars.next_back();
    std::iter::from_fn(move || {
        let char = chars.next()?;
        if char == '\'' {
            chars.next();
        }
        Some(char)
    })
}
