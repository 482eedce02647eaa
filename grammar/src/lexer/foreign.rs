//! Text that is not Dyalog's: quotes pasted into it, and the strings and comments of other APLs.

use super::{Lexer, is_line_end, name_end};
use crate::lexer::scan::skip_blanks;
use crate::{Dialect, TokenKind};

/// GNU APL reads nothing of a file after one of these.
const LAST_COMMANDS: [&str; 3] = [")OFF", ")CONTINUE", "]NEXTFILE"];

impl Lexer<'_> {
    /// Quoted text up to one of `closers`, or the end of the line. Dyalog knows only `'`, so an
    /// odd number of those in it is a lost quote.
    pub(super) fn pasted_string(&mut self, closers: &[char]) -> TokenKind {
        let (mut is_odd, mut is_comment) = (false, false);
        let closed = 'string: loop {
            let mut chars = self.buffer.text[self.end..].chars().peekable();
            while let Some(char) = chars.next_if(|char| !is_line_end(*char)) {
                self.end += char.len_utf8();
                is_comment |= char == '⍝' && !is_odd;
                is_odd ^= char == '\'' && !is_comment;
                if closers.contains(&char) {
                    break 'string true;
                }
                if char == '\\' && chars.next_if(|next| matches!(next, '"' | '\\')).is_some() {
                    self.end += 1;
                }
            }
            if self.end < self.buffer.text.len() || !self.slide() {
                break false;
            }
        };
        let has_lone_quote = is_odd && self.rules.dialect == Dialect::Dyalog;
        match has_lone_quote && !closed {
            true => TokenKind::UnclosedString,
            false => TokenKind::ForeignString {
                closed,
                has_lone_quote,
            },
        }
    }

    /// A string or comment of another APL, if the last lexeme, which is `char`, starts one.
    pub(super) fn text_of_other_apl(&mut self, char: char) -> Option<TokenKind> {
        let after = &self.buffer.text[self.end..];
        let closed = match char {
            '@' if self.rules.is_kap => {
                self.end += kap_character_length(after);
                true
            }
            '#' if !self.rules.is_kap => return Some(self.rest_of_line(TokenKind::Comment)),
            '"' if after.starts_with("\"\"") => {
                self.end += 2;
                self.pass("\"\"\"")
            }
            '"' => self.pass_double_quote(),
            '«' if after.starts_with("««") => self.pass("»»»"),
            '«' => self.pass("»"),
            '⎕' => {
                let (terminator, line_rest) = here_document(after)?;
                let terminator = terminator.to_owned();
                self.end += line_rest;
                self.rest_of_line(TokenKind::Comment);
                let closed = self.pass(&terminator);
                self.rest_of_line(TokenKind::Comment);
                closed
            }
            _ => return None,
        };
        Some(TokenKind::ForeignString {
            closed,
            has_lone_quote: false,
        })
    }

    /// All the rest of the text, if the closer that starts this line is that of a last command.
    pub(super) fn trailing_prose(&mut self) -> Option<TokenKind> {
        let text = &self.buffer.text;
        let command = &text[self.end - 1..name_end(text, self.end)];
        (LAST_COMMANDS.iter()).find(|last| last.eq_ignore_ascii_case(command))?;
        while self.skip_buffer() {}
        Some(TokenKind::Comment)
    }

    /// Goes past the next `closer`, which has no separator in it. False if the text ends first.
    fn pass(&mut self, closer: &str) -> bool {
        loop {
            if let Some(at) = self.buffer.text[self.end..].find(closer) {
                self.end += at + closer.len();
                return true;
            }
            if !self.skip_buffer() {
                return false;
            }
        }
    }

    fn pass_double_quote(&mut self) -> bool {
        while self.pass("\"") {
            let before = &self.buffer.text[..self.end - 1];
            if (before.len() - before.trim_end_matches('\\').len()).is_multiple_of(2) {
                return true;
            }
        }
        false
    }

    fn skip_buffer(&mut self) -> bool {
        self.end = self.buffer.text.len();
        self.slide()
    }
}

/// For `INP 'END'` at the end of a statement, which reads the lines below it up to one with `END`:
/// that terminator, and where its string ends.
fn here_document(after_quad: &str) -> Option<(&str, usize)> {
    let name = name_end(after_quad, 0);
    after_quad[..name]
        .eq_ignore_ascii_case("INP")
        .then_some(())?;
    let is_separator = |char| is_line_end(char) || matches!(char, '⋄' | '◊');
    let statement = after_quad.split(is_separator).next()?;
    let mut rest = &statement[skip_blanks(statement.as_bytes(), name)..];
    if rest.starts_with('[') {
        rest = rest.split_once(']')?.1.trim_start();
    }
    let quote = rest
        .chars()
        .next()
        .filter(|char| matches!(char, '\'' | '"'))?;
    let (terminator, rest) = rest[1..].split_once(quote)?;
    let is_last = rest.trim().is_empty() || rest.trim_start().starts_with(['⍝', '#']);
    (is_last && !terminator.is_empty()).then_some((terminator, statement.len() - rest.len()))
}

/// The length of what follows the `@` of a character in Kap, such as `@(` or `@\n`.
fn kap_character_length(after_at: &str) -> usize {
    let count = if after_at.starts_with('\\') { 2 } else { 1 };
    let chars = after_at.chars().take(count);
    let chars = chars.take_while(|char| !is_line_end(*char) && *char != '⋄');
    chars.map(char::len_utf8).sum()
}
