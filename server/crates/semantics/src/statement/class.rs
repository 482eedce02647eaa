//! Whether a part is an array, a function or an operator.

use aplan_grammar::{
    Class, Part, Reader, Role, SystemClass, TokenKind, class_of_dfn, primitive, system_name,
};

/// What is known of the classes of parts where a statement stands.
pub trait Classes<'t> {
    /// `None` if it is not known.
    fn class_of(&self, part: Part<'t>) -> Option<Class>;

    fn is_in_dfn(&self) -> bool;
}

/// Knows the class of no name.
pub(crate) struct TextAlone<'r, 't>(pub &'r Reader<'t>);

impl<'t> Classes<'t> for TextAlone<'_, 't> {
    fn class_of(&self, part: Part<'t>) -> Option<Class> {
        written_class(part, self.0)
    }

    /// It matters only where a name is known to be a function.
    fn is_in_dfn(&self) -> bool {
        false
    }
}

/// The class that a part has wherever it stands. A name, an argument and a parenthesis have none.
pub fn written_class(part: Part, reader: &Reader) -> Option<Class> {
    let token = match part {
        Part::Token(token) => token,
        Part::Group(group) if group.role() == Role::Dfn => return Some(class_of_dfn(group)),
        Part::Group(group) => return group.role().is_notation().then_some(Class::Array),
    };
    match token.kind {
        TokenKind::Numbers { .. } | TokenKind::String { .. } => Some(Class::Array),
        // A name that Dyalog lacks today is taken for a function.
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

/// Whether it is certainly a function or an operator.
pub fn is_code(class: Option<Class>) -> bool {
    !matches!(class, None | Some(Class::Array | Class::Syntax))
}

/// Whether it is a dfn, or the glyph of a function or an operator.
pub fn is_function(part: Part) -> bool {
    match part.kind() {
        Some(TokenKind::Glyph(glyph)) => is_code(primitive(glyph).map(|found| found.class)),
        _ => has_role(part, Role::Dfn),
    }
}

pub fn has_role(part: Part, role: Role) -> bool {
    part.group().is_some_and(|group| group.role() == role)
}
