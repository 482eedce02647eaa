//! The class of a part, as far as it can be told without evaluating it.

use aplan_grammar::{Class, Part, TokenKind};
use aplan_semantics::{Classes, written_class};

use super::Machine;

impl<'t> Classes<'t> for Machine<'t> {
    fn class_of(&self, part: Part<'t>) -> Option<Class> {
        use TokenKind::{Doubled, Glyph, Name};
        match part.token().map(|token| (token, token.kind)) {
            Some((name, Name)) => self.known(name)?.entity.class(),
            Some((_, kind @ (Glyph('⍺' | '⍵' | '∇') | Doubled('⍺' | '⍵' | '∇')))) => {
                self.argument_entity(kind).ok()?.class()
            }
            _ => written_class(part, &self.reader),
        }
    }

    fn is_in_dfn(&self) -> bool {
        self.frame().right.is_some()
    }
}
