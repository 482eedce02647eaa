//! What a stretch of the tree contains, so that a walk can skip what it does not look for.

use std::ops::{BitOr, BitOrAssign};

use crate::TokenKind;

/// A set of things found at any depth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ContentFlags(u16);

impl ContentFlags {
    pub const NOTHING: Self = Self(0);
    /// A syntax error.
    pub const PARSE_ERROR: Self = Self(1);
    /// Text that is not Dyalog APL. It is an error only in notation.
    pub const FOREIGN: Self = Self(1 << 1);
    /// A name that does not name a member.
    pub const NAME: Self = Self(1 << 2);
    /// A system name, even that of a member.
    pub const SYSTEM_NAME: Self = Self(1 << 3);
    /// A glyph other than `⍬`, or the second `.` of `1.2.3`.
    pub const GLYPH: Self = Self(1 << 4);
    pub const ASSIGNMENT: Self = Self(1 << 5);
    /// What may assign a system name, such as `(⎕IO ⎕ML)←0 1`, `⎕PP+←1` or `:For ⎕IO :In 0 1`.
    pub const SYSTEM_ASSIGNMENT: Self = Self(1 << 6);
    pub const DEL: Self = Self(1 << 7);
    pub const EXECUTE: Self = Self(1 << 8);
    pub const DFN: Self = Self(1 << 9);
    pub const INDEX: Self = Self(1 << 10);
    pub const COMMENT: Self = Self(1 << 11);
    pub const COMMAND: Self = Self(1 << 12);
    /// A list, a block or a namespace.
    pub const NOTATION: Self = Self(1 << 13);
    pub const BLOCK: Self = Self(1 << 14);
    pub const NAMESPACE: Self = Self(1 << 15);

    /// `|`, for constants.
    pub const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Whether the two sets have anything in common.
    pub fn any(self, of: Self) -> bool {
        self.0 & of.0 != 0
    }

    /// Whether there is nothing but numbers, strings, `⍬`, parentheses and well-formed notation.
    pub fn only_data(self) -> bool {
        let data = Self::COMMENT | Self::NOTATION | Self::BLOCK | Self::NAMESPACE;
        self.0 & !data.0 == 0
    }

    pub(crate) fn bits(self) -> u16 {
        self.0
    }

    pub(crate) fn from_bits(bits: u16) -> Self {
        Self(bits)
    }

    #[inline]
    pub(crate) fn of_token(kind: TokenKind) -> Self {
        match kind {
            TokenKind::Numbers { .. }
            | TokenKind::String { .. }
            | TokenKind::Glyph('⍬')
            | TokenKind::Colon => Self::NOTHING,
            TokenKind::Name => Self::NAME,
            TokenKind::SystemName => Self::SYSTEM_NAME,
            TokenKind::Glyph('←') => Self::GLYPH | Self::ASSIGNMENT,
            TokenKind::Glyph('∇' | '⍫') => Self::GLYPH | Self::DEL,
            TokenKind::Glyph('⍎') => Self::GLYPH | Self::EXECUTE,
            TokenKind::Glyph(_) | TokenKind::Doubled(_) | TokenKind::Semicolon => Self::GLYPH,
            TokenKind::Comment => Self::COMMENT,
            TokenKind::Command => Self::COMMAND,
            TokenKind::ForeignString {
                has_lone_quote: true,
                ..
            } => Self::FOREIGN | Self::PARSE_ERROR,
            TokenKind::Foreign(_) | TokenKind::ForeignString { .. } => Self::FOREIGN,
            TokenKind::UnclosedString | TokenKind::Stray(_) | TokenKind::TooDeep => {
                Self::PARSE_ERROR
            }
        }
    }
}

impl BitOr for ContentFlags {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.with(other)
    }
}

impl BitOrAssign for ContentFlags {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
