//! An item of a file or of a tradfn.

use crate::syntax::control;
use crate::{Arguments, Item, Keyword, Part, Parts, Reader, Span, Token, TokenKind};

/// What follows the label, if there is one.
#[derive(Clone)]
pub enum Statement<'t> {
    Empty,
    /// `∇` and these parts.
    Header(Parts<'t>),
    /// The `∇` that ends a function.
    Del,
    /// `;a;b`
    Locals(Parts<'t>),
    Control(Control<'t>),
    /// A colon, and a name that is no control word.
    UnknownWord(Span),
    /// `)copy` or `]box`
    Command,
    /// An expression or a branch.
    Code(Parts<'t>),
}

#[derive(Clone)]
pub struct Control<'t> {
    pub keyword: Keyword,
    /// With its colon.
    pub word: Span,
    /// The parts after the word.
    pub rest: Parts<'t>,
}

impl<'t> Statement<'t> {
    pub fn of(item: Item<'t>, reader: &Reader) -> Self {
        let (label, code) = item.labelled();
        let mut rest = code.clone();
        let Some(first) = rest.next() else {
            return Self::Empty;
        };
        match first.kind() {
            Some(TokenKind::Colon) => match rest.next().and_then(Part::token) {
                Some(
                    name @ Token {
                        kind: TokenKind::Name,
                        ..
                    },
                ) => {
                    let word = first.span().start..name.end;
                    match Keyword::named(&reader.text(name.span())) {
                        Some(keyword) => Self::Control(Control {
                            keyword,
                            word,
                            rest,
                        }),
                        None => Self::UnknownWord(word),
                    }
                }
                _ => Self::Code(code),
            },
            _ if label.is_some() => Self::Code(code),
            _ if is_del(first) && rest.is_empty() => Self::Del,
            _ if is_del(first) => Self::Header(rest),
            Some(TokenKind::Semicolon) => Self::Locals(code),
            Some(TokenKind::Command) => Self::Command,
            _ => Self::Code(code),
        }
    }
}

impl<'t> Control<'t> {
    pub fn of(item: Item<'t>, reader: &Reader) -> Option<Self> {
        match Statement::of(item, reader) {
            Statement::Control(control) => Some(control),
            _ => None,
        }
    }

    /// The names that the statement declares, or that `:For` assigns.
    pub fn names(&self, reader: &Reader) -> Vec<Token> {
        self.read(reader, |arguments| arguments.names)
            .unwrap_or_default()
    }

    /// The word of `:In`, `:InEach` or `:Base`.
    pub fn second_word(&self, reader: &Reader) -> Option<Token> {
        self.read(reader, |arguments| arguments.second_word)?
    }

    /// The expression that the statement evaluates, which may be none.
    pub fn code(&self, reader: &Reader) -> Parts<'t> {
        let count = self.read(reader, |arguments| arguments.code.map(<[Part]>::len));
        self.rest
            .after(self.rest.len() - count.flatten().unwrap_or(0))
    }

    fn read<T>(&self, reader: &Reader, take: impl FnOnce(Arguments) -> T) -> Option<T> {
        let parts = Vec::from_iter(self.rest.clone());
        control::arguments(self.keyword, &parts, reader).map(|(arguments, _)| take(arguments))
    }
}

/// `⍫` opens and closes a locked function.
pub(crate) fn is_del(part: Part) -> bool {
    part.is('∇') || part.is('⍫')
}

/// Authors write `∘∘∘`, or other glyphs with no array, to halt where a program should never come.
pub fn is_deliberate_stop(parts: Parts) -> bool {
    let glyph = |part: Part| match part.kind() {
        Some(TokenKind::Glyph(glyph)) if !"←→⍺⍵∇⍬⎕⍞#".contains(glyph) => {
            Some(glyph)
        }
        _ => None,
    };
    let mut glyphs = parts.map(glyph);
    let is_thrice = |glyph| glyphs.clone().take(3).eq([Some(glyph); 3]);
    is_thrice('∘') || is_thrice('.') || glyphs.all(|glyph| glyph.is_some())
}
