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
/// They may add a reason, as in `∘unreachable∘`, `.'reason'` or `÷'reason'`.
pub fn is_deliberate_stop(parts: Parts) -> bool {
    let starts_with = |glyphs: &str| {
        let mut own = parts.clone();
        (glyphs.chars()).all(|glyph| own.next().is_some_and(|it| it.is(glyph)))
    };
    let is_glyph = |part: Part| match part.kind() {
        Some(TokenKind::Glyph(glyph)) => !"←→⍺⍵∇⍬⎕⍞#".contains(glyph),
        _ => false,
    };
    let is_string = |part: Part| matches!(part.kind(), Some(TokenKind::String { .. }));
    let is_mark = |part: Part| part.is('∘') || part.is('○');
    let is_word = |part: Part| is_string(part) || part.kind() == Some(TokenKind::Name);
    let ends_with = |is_wanted: &dyn Fn(Part) -> bool| parts.clone().last().is_some_and(is_wanted);
    starts_with("∘∘")
        || starts_with("...")
        || parts.clone().all(is_glyph)
        || parts.len() == 2 && [".", "∘", "÷"].into_iter().any(starts_with) && ends_with(&is_string)
        || parts.clone().all(|it| is_mark(it) || is_word(it)) && ends_with(&is_mark)
}

/// `⎕∘←` with nothing after it is a function that prints its argument, as in `(⎕∘←)⍣debug`.
pub fn is_output_function<'t>(mut parts: impl Iterator<Item = Part<'t>>) -> bool {
    let [Some(quad), Some(jot), Some(arrow), None] = std::array::from_fn(|_| parts.next()) else {
        return false;
    };
    (quad.is('⎕') || quad.is('⍞')) && jot.is('∘') && arrow.is('←')
}
