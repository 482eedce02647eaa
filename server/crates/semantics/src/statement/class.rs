//! Whether a part is an array, a function or an operator.

use aplan_grammar::{
    Class, Part, Reader, Role, SystemClass, TokenKind, class_of_dfn, primitive, system_name,
};

/// Tells the name class of a part, as far as it is known at one statement.
pub trait Classes<'t> {
    /// `None` if it is not known.
    fn class_of(&self, part: Part<'t>) -> Option<Class>;

    fn is_in_dfn(&self) -> bool;
}

/// Takes classes from the text alone, so no name has a known class.
pub(crate) struct TextAlone<'r, 't>(pub &'r Reader<'t>);

impl<'t> Classes<'t> for TextAlone<'_, 't> {
    fn class_of(&self, part: Part<'t>) -> Option<Class> {
        written_class(part, self.0)
    }

    /// The answer matters only when a name is known to be a function, and here none is.
    fn is_in_dfn(&self) -> bool {
        false
    }
}

/// The class that a part's text fixes. `None` for a name, an argument or a parenthesis.
pub fn written_class(part: Part, reader: &Reader) -> Option<Class> {
    let token = match part {
        Part::Token(token) => token,
        Part::Group(group) if group.role() == Role::Dfn => return Some(class_of_dfn(group)),
        Part::Group(group) => return group.role().is_notation().then_some(Class::Array),
    };
    match token.kind {
        TokenKind::Numbers { .. } | TokenKind::String { .. } => Some(Class::Array),
        // An unknown system name is assumed to be a function.
        TokenKind::SystemName => Some(
            match system_name(&reader.text(token.span())).map(|known| known.class) {
                Some(SystemClass::Array | SystemClass::NiladicOrMonadic) => Class::Array,
                Some(SystemClass::Operator) => Class::DyadicOperator,
                Some(SystemClass::Function) | None => Class::Function,
            },
        ),
        TokenKind::Glyph('⍺' | '⍵' | '∇') => None,
        TokenKind::Glyph(glyph) => primitive(glyph).map(|found| found.class),
        _ => None,
    }
}

/// Whether `class` is certainly that of a function or an operator.
pub fn is_code(class: Option<Class>) -> bool {
    !matches!(class, None | Some(Class::Array | Class::Syntax))
}

/// Whether `part` is a dfn, or the glyph of a function or an operator.
pub fn is_function(part: Part) -> bool {
    match part.kind() {
        Some(TokenKind::Glyph(glyph)) => is_code(primitive(glyph).map(|found| found.class)),
        _ => has_role(part, Role::Dfn),
    }
}

pub fn has_role(part: Part, role: Role) -> bool {
    part.group().is_some_and(|group| group.role() == role)
}
