//! What binding needs to know of one part: how it is written, and its class.

use crate::{
    Class, Part, Reader, Role, SystemClass, TokenKind, class_of_dfn, primitive, system_name,
};

/// One part of an expression, as [`bind`](super::bind) sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word {
    pub(super) spelling: Spelling,
    /// `None` if it is not known.
    pub class: Option<Class>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spelling {
    /// A name, a system variable, or such names in parentheses. Several can be assigned at once.
    Name,
    /// Like `Name`, in parentheses.
    Names,
    /// Anything else that may be a namespace, such as `#`, `⍵` or a literal.
    Reference,
    /// A constant, a primitive or a dfn.
    Plain,
    Indices,
    Arrow,
    Dot,
    Jot,
}

impl Word {
    /// `class` is that of `part`. For the name after a dot, it is the class of that member.
    pub fn new(part: Part, class: Option<Class>) -> Self {
        use TokenKind::{Doubled, Glyph, Name, SystemName};
        let spelling = match part {
            Part::Token(token) => match token.kind {
                Name => Spelling::Name,
                SystemName if class == Some(Class::Array) => Spelling::Name,
                SystemName | Doubled(_) | Glyph('⍺' | '⍵' | '#') => Spelling::Reference,
                Glyph('←') => Spelling::Arrow,
                Glyph('.') => Spelling::Dot,
                Glyph('∘') => Spelling::Jot,
                _ => Spelling::Plain,
            },
            Part::Group(group) => match group.role() {
                Role::Index => Spelling::Indices,
                Role::Dfn | Role::Tradfn => Spelling::Plain,
                _ if is_name_list(part) => Spelling::Names,
                _ => Spelling::Reference,
            },
        };
        Self { spelling, class }
    }
}

/// Whether `part` is a parenthesis with nothing but names and paths in it, as in `(a b.c[1].d)`.
pub fn is_name_list(part: Part) -> bool {
    let group = part.group().filter(|it| it.role() == Role::Parenthesis);
    let Some(item) = group.and_then(|group| group.entry(0)) else {
        return false;
    };
    let mut parts = item.parts().peekable();
    while let Some(part) = parts.next() {
        let is_index = |part: &Part| part.group().is_some_and(|it| it.role() == Role::Index);
        let mut is_indexed = false;
        while parts.next_if(is_index).is_some() {
            is_indexed = true;
        }
        let is_qualifier = parts.next_if(|next| next.is('.')).is_some();
        let is_name = || match part.kind() {
            Some(kind) => matches!(kind, TokenKind::Name | TokenKind::SystemName),
            None => crate::with_stack(|| is_name_list(part)),
        };
        let fits = match is_qualifier {
            true => parts.peek().is_some() && may_be_namespace(part),
            false => !is_indexed && is_name(),
        };
        if !fits {
            return false;
        }
    }
    true
}

fn may_be_namespace(part: Part) -> bool {
    match part {
        Part::Group(group) => !matches!(group.role(), Role::Dfn | Role::Tradfn),
        Part::Token(_) => Word::new(part, None).may_be_namespace(),
    }
}

/// Whether the word after `words` is a member of a namespace.
pub fn ends_with_qualifier(words: &[Word]) -> bool {
    let mut backwards = words.iter().rev();
    backwards
        .next()
        .is_some_and(|last| last.spelling == Spelling::Dot)
        && (backwards.find(|word| word.spelling != Spelling::Indices))
            .is_some_and(|word| word.may_be_namespace())
}

impl Word {
    /// A number for the word that no other word has, and that is not 0.
    pub(super) fn code(self) -> u8 {
        (self.spelling as u8) << 3 | self.class.map_or(7, |class| 1 + class as u8)
    }

    pub fn is_arrow(self) -> bool {
        self.spelling == Spelling::Arrow
    }

    /// Whether it could end the target of an assignment, so that a function after it is a modifier.
    pub fn may_end_target(self) -> bool {
        self.may_be_namespace() || self.spelling == Spelling::Indices
    }

    /// Whether a dot after it leads to a member, and is no inner product.
    pub(super) fn may_be_namespace(self) -> bool {
        use Spelling::{Name, Names, Reference};
        matches!(self.spelling, Name | Names | Reference)
            && matches!(self.class, None | Some(Class::Array))
    }
}

/// The class that a part's text fixes. `None` for a name, `⍺`, an operand or a parenthesis.
pub fn written_class(part: Part, reader: &Reader) -> Option<Class> {
    let token = match part {
        Part::Token(token) => token,
        Part::Group(group) if group.role() == Role::Dfn => return Some(class_of_dfn(group)),
        Part::Group(group) => return group.role().is_notation().then_some(Class::Array),
    };
    Some(match token.kind {
        TokenKind::Numbers { .. }
        | TokenKind::String { .. }
        | TokenKind::Glyph('⍵' | '⎕' | '⍞')
        | TokenKind::Doubled('#') => Class::Array,
        // An unknown system name is assumed to be a function.
        TokenKind::SystemName => match system_name(&reader.text(token.span())).map(|it| it.class) {
            Some(SystemClass::Array | SystemClass::NiladicOrMonadic) => Class::Array,
            Some(SystemClass::Operator) => Class::DyadicOperator,
            Some(SystemClass::Function) | None => Class::Function,
        },
        // A branch takes its target as a function takes its argument.
        TokenKind::Glyph('∇' | '→') => Class::Function,
        TokenKind::Glyph(glyph) => {
            Some(primitive(glyph)?.class).filter(|it| *it != Class::Syntax)?
        }
        _ => return None,
    })
}
