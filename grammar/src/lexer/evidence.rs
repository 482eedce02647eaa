//! What one token says about which APL its file is in.

use ropey::Rope;

use crate::language::other_apls::{
    Foreignness, foreign_glyph, foreign_system_name, is_foreign_control_word,
};
use crate::lexer::Lexeme;
use crate::{Bracket, Reader, Separator, Span, SystemClass, TokenKind, is_name, system_name};

/// How many characters of a line are read around a token.
const CONTEXT_CHARS: usize = 200;

#[rustfmt::skip]
const DYALOG_SYSTEM_NAMES: &[&str] = &[
    "⎕CS", "⎕CSV", "⎕CY", "⎕DMX", "⎕FIX", "⎕FR", "⎕ML", "⎕NEW", "⎕NEXISTS", "⎕NGET", "⎕NPUT", "⎕NS",
    "⎕R", "⎕S", "⎕SE", "⎕SIGNAL", "⎕THIS", "⎕TRAP", "⎕VFI", "⎕WC", "⎕WX",
];

const DYALOG_CONTROL_WORDS: &[&str] = &["Class", "Interface", "Namespace", "Trap"];

/// How statements start that only Kap has.
const KAP_STATEMENTS: &[&str] = &[
    "namespace(\"",
    "use(\"",
    "declare(:",
    "defsyntax ",
    "io:println \"",
];

pub(super) enum Evidence {
    /// A word or a construct of another APL.
    Foreign(Foreignness),
    /// Clear evidence of Kap, whose quotes follow rules of their own.
    Kap,
    /// A `"` string or a `◊`, which may have been pasted into Dyalog code.
    Pasted,
    /// A sign of Dyalog, which overrules all but certain evidence.
    Dyalog,
}

/// A lexeme in its place.
pub(super) struct Witness<'w> {
    pub lexeme: Lexeme,
    pub span: Span,
    /// The two lexemes before it, the nearer one last.
    pub before: [Option<Lexeme>; 2],
    pub is_in_brackets: bool,
    pub text: &'w Rope,
    pub reader: &'w Reader<'w>,
}

use Evidence::Foreign;
use Foreignness::{Certain, Clear, Slight};

impl Witness<'_> {
    pub fn evidence(&self) -> Option<Evidence> {
        let kind = match self.lexeme {
            Lexeme::Token(kind) => kind,
            Lexeme::Separator(Separator::Lozenge) => return Some(Evidence::Pasted),
            _ => return None,
        };
        let own = || self.reader.text(self.span.clone());
        let is_next = |char| self.chars_from(self.span.end).find(|next| *next != ' ') == Some(char);
        match kind {
            TokenKind::SystemName if is_among(&own(), DYALOG_SYSTEM_NAMES) => {
                Some(Evidence::Dyalog)
            }
            TokenKind::SystemName => foreign_system_name(&own()).map(Foreign),
            TokenKind::Name if self.is_control_word() => match own() {
                word if is_among(&word, DYALOG_CONTROL_WORDS) => Some(Evidence::Dyalog),
                word => is_foreign_control_word(&word).then_some(Foreign(Clear)),
            },
            TokenKind::Name if self.starts_statement() => {
                let starts = |start: &&str| {
                    let written = self.chars_from(self.span.start).take(start.len());
                    written.eq(start.chars())
                };
                KAP_STATEMENTS.iter().any(starts).then_some(Evidence::Kap)
            }
            TokenKind::Glyph('∇') if self.starts_statement() => {
                let line = String::from_iter(self.chars_from(self.span.end));
                is_kap_header(&line).then_some(Evidence::Kap)
            }
            // dzaima/APL returns from a dfn with `condition:←result`.
            TokenKind::Glyph('←') if self.is_in_brackets && self.follows_colon() => {
                Some(Foreign(Slight))
            }
            // NARS2000 counts with `1..9`.
            TokenKind::Numbers { .. } => own().contains("..").then_some(Foreign(Slight)),
            // April's `$[test;then;else]`.
            TokenKind::Foreign('$') => {
                (self.text.get_byte(self.span.end) == Some(b'[')).then_some(Foreign(Certain))
            }
            TokenKind::Foreign('⇐') => Some(Evidence::Kap),
            // No APL assigns to a primitive, so `π←○1` is an attempt at a name.
            TokenKind::Foreign(glyph) if is_next('←') && !self.follows_target() => {
                foreign_glyph(glyph).map(|_| Evidence::Dyalog)
            }
            TokenKind::Foreign(glyph) => foreign_glyph(glyph).map(Foreign),
            TokenKind::ForeignString { closed, .. } => self.of_string(&own(), closed),
            TokenKind::Comment => self.of_comment(&own()),
            _ => None,
        }
    }

    fn starts_statement(&self) -> bool {
        !self.is_in_brackets && ends_statement(self.before[1])
    }

    fn follows_colon(&self) -> bool {
        self.before[1] == Some(Lexeme::Token(TokenKind::Colon))
    }

    fn follows_target(&self) -> bool {
        matches!(
            self.before[1],
            Some(Lexeme::Token(TokenKind::Name) | Lexeme::Close { .. })
        )
    }

    /// Whether what stands before the lexeme needs something on its right, as in `⎕NQ # 9`.
    fn follows_function(&self) -> bool {
        match self.before[1] {
            Some(Lexeme::Token(TokenKind::Glyph('←'))) => true,
            Some(Lexeme::Token(TokenKind::SystemName)) => {
                let line = Vec::from_iter(self.line_before().take_while(|char| *char != '⎕'));
                let name = String::from_iter(line.into_iter().rev());
                system_name(name.trim()).is_some_and(|known| known.class == SystemClass::Function)
            }
            _ => false,
        }
    }

    fn is_control_word(&self) -> bool {
        !self.is_in_brackets && self.follows_colon() && ends_statement(self.before[0])
    }

    /// The characters from `offset` to the end of the line.
    fn chars_from(&self, offset: usize) -> impl Iterator<Item = char> {
        within_line(self.text.chars_at(self.text.byte_to_char(offset)))
    }

    /// The characters before the lexeme on its line, the nearest first.
    fn line_before(&self) -> impl Iterator<Item = char> {
        let chars = self.text.chars_at(self.text.byte_to_char(self.span.start));
        within_line(chars.reversed())
    }

    fn of_string(&self, string: &str, closed: bool) -> Option<Evidence> {
        let has_lines = string.contains(['\n', '\r']);
        let openers = ["\"\"\"", "«««", "⎕"];
        if has_lines && openers.iter().any(|opener| string.starts_with(opener)) {
            return Some(Foreign(Certain));
        }
        if !closed || !string.starts_with(['"', '«']) {
            return None;
        }
        // In `'<a b="',n,'">'` with a quote lost, a `"` only seems to open a string.
        match has_lines {
            true => (!self.line_before().any(|char| char == '\'')).then_some(Foreign(Clear)),
            false if string.matches('\'').count() % 2 == 1 => Some(Foreign(Clear)),
            false => Some(Evidence::Pasted),
        }
    }

    /// `comment` is any text that other APLs skip: after `⍝`, `#` or the command that ends a file.
    fn of_comment(&self, comment: &str) -> Option<Evidence> {
        let after_hashes = comment.trim_start_matches('#');
        let is_prose = |char: char| char.is_ascii_graphic() && !"'([{}])!,;:/".contains(char);
        let has_text = |line: &str| !line.trim().is_empty() && !line.trim().starts_with('⍝');
        match comment.chars().next()? {
            ']' => Some(Foreign(Certain)),
            ')' => (comment.split(['\n', '\r']).skip(1).any(has_text)).then_some(Foreign(Clear)),
            '#' if after_hashes.starts_with('.') => Some(Evidence::Dyalog),
            '#' => {
                let follows_blank = self.line_before().next().is_none_or(char::is_whitespace);
                let is_remark = follows_blank
                    && !self.follows_function()
                    && after_hashes.trim_start().starts_with(is_prose);
                is_remark.then_some(Foreign(Clear))
            }
            _ => None,
        }
    }
}

fn within_line(chars: impl Iterator<Item = char>) -> impl Iterator<Item = char> {
    (chars.take(CONTEXT_CHARS)).take_while(|char| !matches!(char, '\n' | '\r'))
}

fn is_among(word: &str, known: &[&str]) -> bool {
    known.iter().any(|known| known.eq_ignore_ascii_case(word))
}

/// Whether a statement may start after `lexeme`. A `]` may end the number of a line.
fn ends_statement(lexeme: Option<Lexeme>) -> bool {
    match lexeme {
        None | Some(Lexeme::Separator(_)) => true,
        Some(Lexeme::Close { bracket, .. }) => bracket == Bracket::Square,
        Some(_) => false,
    }
}

/// Whether the `line` after a `∇` is like `(x) name (y) {`. In a header of Dyalog's, braces hold
/// only a name, and come first or after `←`.
fn is_kap_header(line: &str) -> bool {
    let code = line.split('⍝').next().unwrap_or_default().trim_end();
    code.split_once('{').is_some_and(|(head, body)| {
        let has_body = (body.strip_suffix('}')).is_some_and(|body| !is_name(body.trim()));
        head.ends_with([' ', ')'])
            && !head.trim().is_empty()
            && !head.contains(['←', '⍺', '⍵'])
            && (body.is_empty() || has_body)
    })
}
