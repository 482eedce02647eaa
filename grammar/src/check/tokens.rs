//! The class of each token, and the tokens that are wrong in themselves or where they stand.

use super::{Checker, Context, nearest, spelling_advice};
use crate::language::other_apls::foreign_system_name;
use crate::syntax::expression::Term;
use crate::tree::errors::{FOREIGN_QUOTES, foreign_message};
use crate::{
    Class, Part, Role, SYSTEM_NAMES, Span, SyntaxErrorKind, SystemClass, Token, TokenKind,
    primitive, system_name,
};

impl Checker<'_> {
    /// `None` for a token that has no place in an expression.
    pub(super) fn token_term(
        &mut self,
        token: Token,
        previous: Option<Part>,
        context: Context,
    ) -> Option<Term> {
        if let Some(Part::Token(number)) = previous
            && matches!(number.kind, TokenKind::Numbers { .. })
            && number.end == token.start
        {
            self.after_number(number, token);
        }
        let span = token.span();
        match token.kind {
            TokenKind::Numbers { .. } | TokenKind::String { .. } => return Some(Term::Constant),
            TokenKind::Name => return Some(Term::Name),
            TokenKind::SystemName => return Some(self.system_name(span)),
            TokenKind::Glyph('⍺' | '⍵' | '∇') | TokenKind::Doubled('⍺' | '⍵' | '∇')
                if !context.is_in_dfn =>
            {
                let message = format!(
                    "`{}` has a meaning only in a dfn: put `{{ }}` around the function",
                    self.quote(span.clone())
                );
                self.error(SyntaxErrorKind::MisplacedGlyph, span, message);
            }
            // It may head a train, as in `ExitIf←→⍴∘0`.
            TokenKind::Glyph('→')
                if !context.is_in_notation
                    && previous.map_or(context.role == Role::Parenthesis, |it| it.is('←')) =>
            {
                return Some(Term::Function);
            }
            TokenKind::Glyph('→') => {
                let message = match context.is_in_dfn && !context.is_in_notation {
                    true => "a dfn cannot branch: use a guard, or write `←` to assign",
                    false => {
                        "`→` can only start a statement: write `←` to assign, or `⋄` before it"
                    }
                };
                self.error(SyntaxErrorKind::MisplacedGlyph, span, message);
            }
            TokenKind::Glyph(glyph) => return Some(glyph_term(glyph)),
            TokenKind::Doubled('#') => return Some(Term::Array),
            // An operand may be an array, whose items can be assigned.
            TokenKind::Doubled('⍺' | '⍵') => return Some(Term::Name),
            TokenKind::Doubled(_) => return Some(Term::Unknown),
            TokenKind::Colon => {
                let message = "this `:` follows no label or guard: put `⋄` before a control word or another guard";
                self.malformed(span, message.into(), context).kind =
                    SyntaxErrorKind::MisplacedColon;
            }
            TokenKind::Semicolon => {
                let message = "`;` only separates indices and locals: write `,` to join, or `⋄`";
                self.malformed(span, message.into(), context).kind =
                    SyntaxErrorKind::MisplacedSemicolon;
            }
            TokenKind::Foreign(char) => self.foreign_character(char, span, context),
            TokenKind::ForeignString {
                has_lone_quote: false,
                ..
            } if !context.is_in_notation => {
                self.warning(SyntaxErrorKind::ForeignQuotes, span, FOREIGN_QUOTES);
            }
            _ => {}
        }
        None
    }

    /// In notation the parser has already reported it.
    pub(super) fn foreign_character(&mut self, char: char, span: Span, context: Context) {
        let kind = if char == '¯' {
            SyntaxErrorKind::MalformedNumber
        } else {
            SyntaxErrorKind::ForeignCharacter
        };
        if !context.is_in_notation {
            self.warning(kind, span, foreign_message(char));
        }
    }

    /// `next` touches the numbers, and may have been meant as a part of the last.
    fn after_number(&mut self, numbers: Token, next: Token) {
        let problem = match (next.kind, &*self.reader.text(next.span())) {
            (TokenKind::Numbers { .. }, _) => {
                "has a second `.`: remove it, or put a space between two numbers"
            }
            (TokenKind::Name, "E" | "e") => {
                "has no exponent: write its digits, with `¯` for a negative one"
            }
            (TokenKind::Name, "J" | "j") => {
                "has no imaginary part: write its digits, with `¯` for a negative one"
            }
            _ => return,
        };
        let [before, after] = [numbers, next].map(|token| self.reader.text(token.span()));
        let start = numbers.start + before.rfind([' ', '\t']).map_or(0, |blank| blank + 1);
        let span = start..next.start + after.find([' ', '\t']).unwrap_or(after.len());
        let message = format!("`{}` {problem}", self.quote(span.clone()));
        self.warning(SyntaxErrorKind::MalformedNumber, span, message);
    }

    pub(super) fn system_name(&mut self, span: Span) -> Term {
        let text = self.reader.text(span.clone());
        if let Some(known) = system_name(&text) {
            return match known.class {
                SystemClass::Array => Term::Variable,
                SystemClass::Function => Term::Function,
                SystemClass::Operator if known.name == "OPT" => Term::Dyadic,
                SystemClass::Operator => Term::DyadicOfArray,
                SystemClass::NiladicOrMonadic => Term::Unknown,
            };
        }
        let is_foreign = foreign_system_name(&text).is_some();
        let known = SYSTEM_NAMES.iter().map(|known| known.name);
        let meant = nearest(text.trim_start_matches('⎕'), known).filter(|_| !is_foreign);
        let meant = meant.map(|name| format!("⎕{name}"));
        let advice = spelling_advice(meant.as_deref(), is_foreign);
        let message = format!("Dyalog has no `{}`: {advice}", self.quote(span.clone()));
        self.warning(SyntaxErrorKind::UnknownSystemName, span, message)
            .suggestion = meant;
        Term::Name
    }
}

fn glyph_term(glyph: char) -> Term {
    match (glyph, primitive(glyph).map(|known| known.class)) {
        ('←', _) => Term::Arrow,
        ('∘', _) => Term::Jot,
        ('.', _) => Term::Dot,
        ('⍬', _) => Term::Constant,
        ('⍵' | '⎕' | '⍞', _) => Term::Variable,
        // Its default may be a function.
        ('⍺', _) => Term::Name,
        ('⍨' | '⌶', _) => Term::MonadicOfArray,
        ('@' | '⍛', _) => Term::DyadicOfArray,
        ('∇', _) | (_, Some(Class::Function)) => Term::Function,
        (_, Some(Class::Hybrid)) => Term::Hybrid,
        (_, Some(Class::MonadicOperator)) => Term::Monadic,
        (_, Some(Class::DyadicOperator)) => Term::Dyadic,
        (_, Some(Class::Array)) => Term::Array,
        (_, Some(Class::Syntax) | None) => Term::Unknown,
    }
}
