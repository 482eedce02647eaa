//! The class of a part, as far as it can be told without evaluating it.

use aplan_grammar::{Class, Part, TokenKind};
use aplan_semantics::{Classes, written_class};

use super::{Entity, Machine};

impl<'t> Classes<'t> for Machine<'t> {
    fn class_of(&self, part: Part<'t>) -> Option<Class> {
        use TokenKind::{Doubled, Glyph, Name};
        let entity = match part.kind() {
            Some(Name) => self.look_up(&self.reader.text(part.span()))?.entity,
            Some(kind @ (Glyph('⍺' | '⍵' | '∇') | Doubled('⍺' | '⍵' | '∇'))) => {
                self.argument_entity(kind).ok()?
            }
            _ => return written_class(part, &self.reader),
        };
        match entity {
            Entity::Function(function) if function.hybrid().is_some() => Some(Class::Hybrid),
            Entity::Function(_) => Some(Class::Function),
            Entity::Operator(operator) if operator.is_dyadic() => Some(Class::DyadicOperator),
            Entity::Operator(_) => Some(Class::MonadicOperator),
            other => other.is_array().then_some(Class::Array),
        }
    }

    fn is_in_dfn(&self) -> bool {
        self.frame().right.is_some()
    }
}
