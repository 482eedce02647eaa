//! Text to tokens. None depends on text past the separator that follows it, and only the strings
//! and trailing prose of other APLs span lines.

pub(crate) mod dialect;
mod evidence;
mod foreign;
pub(crate) mod lookalike;
pub(crate) mod rope_buffer;
mod rules;
pub(crate) mod scan;
pub(crate) mod token;

use ropey::Rope;

use crate::language::primitives::classic_glyph;
use crate::lexer::rope_buffer::RopeBuffer;
use crate::lexer::scan::{
    line_end, line_number_end, number_end, quote_or_line_end, skim_numbers, skip_blanks,
    skip_within,
};
use crate::recovery::indentation::{Line, LineStart};
use crate::{Bracket, Dialect, FileKind, Keyword, Separator, TokenKind, primitive};
pub(crate) use rules::Rules;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lexeme {
    Token(TokenKind),
    Separator(Separator),
    Open(Bracket),
    /// Unless it closes something, a closer that `may_be_command` starts one.
    Close {
        bracket: Bracket,
        may_be_command: bool,
    },
}

impl Lexeme {
    /// Whether it is neither a comment nor a line end.
    #[inline]
    pub fn is_code(self) -> bool {
        match self {
            Self::Token(kind) => kind != TokenKind::Comment,
            Self::Separator(separator) => !separator.ends_line(),
            Self::Open(_) | Self::Close { .. } => true,
        }
    }
}

pub(crate) struct Lexer<'t> {
    buffer: RopeBuffer<'t>,
    rules: Rules,
    /// Where the last lexeme starts in the text, and where it ends in the buffer.
    start: usize,
    end: usize,
    /// The blanks before the last lexeme, if it is the first of its line.
    indent: Option<usize>,
    at_line_start: bool,
    /// Where the words after `:Section`, `:Require` or `:Using` start in the buffer.
    free_text: Option<usize>,
    /// See [`Self::skimming`].
    skims: bool,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t Rope, rules: Rules) -> Self {
        let mut buffer = RopeBuffer::new(text);
        if text.get_char(0) == Some('\u{FEFF}') {
            buffer.move_to('\u{FEFF}'.len_utf8());
        }
        Self {
            buffer,
            rules,
            start: 0,
            end: 0,
            indent: None,
            at_line_start: true,
            free_text: None,
            skims: false,
        }
    }

    /// Passes over digits without telling numbers apart, for a reader that wants only the indentation.
    pub fn skimming(self) -> Self {
        Self {
            skims: true,
            ..self
        }
    }

    pub fn rope(&self) -> &'t Rope {
        self.buffer.rope
    }

    /// Where the last lexeme starts.
    #[inline]
    pub fn start(&self) -> usize {
        self.start
    }

    #[inline]
    pub fn end(&self) -> usize {
        self.buffer.offset + self.end
    }

    #[inline(always)]
    pub fn next(&mut self) -> Option<Lexeme> {
        if self.end == self.buffer.text.len() && !self.slide() {
            return None;
        }
        let bytes = self.buffer.text.as_bytes();
        let mut start = skip_blanks(bytes, self.end);
        if self.rules.has_line_numbers && self.at_line_start {
            start = line_number_end(bytes, start).map_or(start, |end| skip_blanks(bytes, end));
        }
        let byte = *bytes.get(start)?;
        self.indent = std::mem::take(&mut self.at_line_start).then_some(start - self.end);
        (self.start, self.end) = (self.buffer.offset + start, start + 1);
        let first = self.indent.is_some() && self.rules.kind != FileKind::Array;
        if self.free_text.take_if(|from| *from <= start).is_some() && !ends_line(bytes, start) {
            return Some(Lexeme::Token(self.rest_of_line(TokenKind::Comment)));
        }
        let kind = match byte {
            b'\n' => return Some(self.separator(Separator::Lf)),
            b'\r' if bytes.get(start + 1) == Some(&b'\n') => {
                return Some(self.separator(Separator::CrLf));
            }
            b'\r' => return Some(self.separator(Separator::Cr)),
            b'(' => return Some(Lexeme::Open(Bracket::Round)),
            b'[' => return Some(Lexeme::Open(Bracket::Square)),
            b'{' => return Some(Lexeme::Open(Bracket::Curly)),
            b')' => return Some(self.closer(Bracket::Round, first)),
            b']' => return Some(self.closer(Bracket::Square, first)),
            b'}' => return Some(self.closer(Bracket::Curly, false)),
            b'\'' if !self.rules.is_kap => self.string(),
            b';' => TokenKind::Semicolon,
            b':' => {
                if first {
                    self.look_for_free_text();
                }
                TokenKind::Colon
            }
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => self.name(TokenKind::Name),
            b'0'..=b'9' => self.numbers(start),
            0xE2 if bytes[start..].starts_with("⋄".as_bytes()) => {
                return Some(self.separator(Separator::Diamond));
            }
            _ => return self.uncommon(start, first),
        };
        Some(Lexeme::Token(kind))
    }

    /// The line that the last lexeme opens, if it is the first code there.
    #[inline]
    pub fn opened_line(&self, lexeme: Lexeme) -> Option<Line> {
        let indent = self.indent.filter(|_| lexeme.is_code())?;
        let line_start = match lexeme {
            Lexeme::Close { bracket, .. } => LineStart::Closer(bracket),
            Lexeme::Token(TokenKind::Glyph('∇')) => LineStart::Del,
            Lexeme::Token(TokenKind::Colon) => LineStart::ControlWord,
            Lexeme::Token(_) if self.upcoming().starts_with("←".as_bytes()) => {
                LineStart::Statement
            }
            _ => LineStart::Other,
        };
        Some(Line::new(indent, line_start))
    }

    /// Whether no code follows the last lexeme, which is no separator, on its line.
    #[inline]
    pub fn is_last_of_line(&self) -> bool {
        ends_line(self.upcoming(), 0) || self.upcoming().starts_with("⍝".as_bytes())
    }

    /// Jumps forward to `offset`, where an item starts or a group ends. It never goes back.
    pub fn skip_to(&mut self, offset: usize) {
        if offset > self.end() {
            self.buffer.move_to(offset);
            self.end = 0;
            let before = self.rope().char(self.rope().byte_to_char(offset) - 1);
            self.at_line_start = is_line_end(before);
        }
    }

    /// Extends the last lexeme to the end of its line.
    pub fn rest_of_line(&mut self, kind: TokenKind) -> TokenKind {
        loop {
            self.end = line_end(self.buffer.text.as_bytes(), self.end);
            if self.end < self.buffer.text.len() || !self.slide() {
                return kind;
            }
        }
    }

    #[inline]
    fn upcoming(&self) -> &[u8] {
        let bytes = self.buffer.text.as_bytes();
        &bytes[skip_blanks(bytes, self.end)..]
    }

    /// Refills the buffer once it has been read to its end. False at the end of the text.
    #[cold]
    fn slide(&mut self) -> bool {
        let has_more = self.buffer.slide();
        if has_more {
            self.end = 0;
        }
        has_more
    }

    /// Lexes what the fast path of `next` does not. `first` says that a statement line starts here.
    fn uncommon(&mut self, start: usize, first: bool) -> Option<Lexeme> {
        let char = self.buffer.text[start..].chars().next()?;
        self.end = start + char.len_utf8();
        if self.rules.dialect == Dialect::Other
            && let Some(kind) = self.text_of_other_apl(char)
        {
            return Some(Lexeme::Token(kind));
        }
        let text = &self.buffer.text;
        let after = &text[self.end..];
        Some(Lexeme::Token(match char {
            '◊' => return Some(self.separator(Separator::Lozenge)),
            '\u{85}' => return Some(self.separator(Separator::Nel)),
            '⍝' => self.rest_of_line(TokenKind::Comment),
            '#' if first && after.starts_with('!') => self.rest_of_line(TokenKind::Comment),
            '.' | '¯' if number_end(text.as_bytes(), start).is_some() => self.numbers(start),
            '⍺' | '⍵' | '∇' | '#' if after.starts_with(char) => {
                self.end += char.len_utf8();
                TokenKind::Doubled(char)
            }
            '⎕' if after.starts_with(is_name_start) => self.system_name(start),
            '"' => self.pasted_string(&['"']),
            '“' | '”' | '„' => self.pasted_string(&['”', '“', '"']),
            '‘' | '’' | '‚' => self.pasted_string(&['’', '‘', '\'']),
            '^' => TokenKind::Glyph('∧'),
            '∣' => TokenKind::Glyph('|'),
            '∈' | '∼' | '⍫' => TokenKind::Glyph(char),
            _ if is_name_start(char) => self.name(TokenKind::Name),
            _ if primitive(char).is_some() => TokenKind::Glyph(char),
            _ => TokenKind::Foreign(char),
        }))
    }

    #[inline]
    fn separator(&mut self, separator: Separator) -> Lexeme {
        self.end = self.start - self.buffer.offset + separator.text().len();
        self.at_line_start = separator.ends_line();
        Lexeme::Separator(separator)
    }

    fn closer(&mut self, bracket: Bracket, first: bool) -> Lexeme {
        if first
            && self.rules.dialect == Dialect::Other
            && let Some(prose) = self.trailing_prose()
        {
            return Lexeme::Token(prose);
        }
        let starts_word = |char: char| char.is_ascii_alphabetic() || char == '?';
        Lexeme::Close {
            bracket,
            may_be_command: first && self.buffer.text[self.end..].starts_with(starts_word),
        }
    }

    fn look_for_free_text(&mut self) {
        let text = &self.buffer.text;
        let start = skip_blanks(text.as_bytes(), self.end);
        let end = name_end(text, start);
        let is_last_statement = || {
            let mut rest = text[end..].chars();
            rest.find(|char| is_line_end(*char) || matches!(char, '⋄' | '⍝')) != Some('⋄')
        };
        match Keyword::named(&text[start..end]) {
            Some(Keyword::Using) if !is_last_statement() => {}
            Some(keyword) if keyword.takes_free_text() => self.free_text = Some(end),
            _ => {}
        }
    }

    fn system_name(&mut self, start: usize) -> TokenKind {
        self.end = name_end(&self.buffer.text, self.end);
        let glyph = classic_glyph(&self.buffer.text[start..self.end]);
        glyph.map_or(TokenKind::SystemName, TokenKind::Glyph)
    }

    fn name(&mut self, kind: TokenKind) -> TokenKind {
        self.end = name_end(&self.buffer.text, self.end);
        kind
    }

    fn numbers(&mut self, start: usize) -> TokenKind {
        let bytes = self.buffer.text.as_bytes();
        if self.skims {
            self.end = skim_numbers(bytes, start);
            return TokenKind::Numbers { count: 0 };
        }
        let (mut next, mut count) = (start, 0);
        while let Some(end) = number_end(bytes, next) {
            (self.end, count) = (end, count + 1);
            // `1.2.3` is no run of two.
            if bytes.get(end) == Some(&b'.') {
                break;
            }
            next = skip_blanks(bytes, end);
            if !matches!(bytes.get(next), Some(b'0'..=b'9' | b'.' | 0xC2)) {
                break;
            }
        }
        TokenKind::Numbers { count }
    }

    #[inline]
    fn string(&mut self) -> TokenKind {
        let bytes = self.buffer.text.as_bytes();
        let end = skip_within(bytes, self.end, [b' '..=b'&', b'('..=b'~']);
        let length = (end - self.end) as u32;
        self.end = end;
        if bytes.get(end) == Some(&b'\'') && bytes.get(end + 1) != Some(&b'\'') {
            self.end += 1;
            return TokenKind::String { length };
        }
        self.rest_of_string(length)
    }

    /// Goes on from the first character that is not plain ASCII, with `length` before it.
    fn rest_of_string(&mut self, mut length: u32) -> TokenKind {
        loop {
            let text = &self.buffer.text;
            let end = quote_or_line_end(text.as_bytes(), self.end);
            length += text[self.end..end].chars().count() as u32;
            self.end = end;
            match text.as_bytes()[end..] {
                [b'\'', b'\'', ..] => (self.end, length) = (end + 2, length + 1),
                [b'\'', ..] => {
                    self.end += 1;
                    return TokenKind::String { length };
                }
                [_, ..] => return TokenKind::UnclosedString,
                [] => {
                    if !self.slide() {
                        return TokenKind::UnclosedString;
                    }
                }
            }
        }
    }
}

pub(crate) fn is_line_end(char: char) -> bool {
    matches!(char, '\n' | '\r' | '\u{85}')
}

fn ends_line(bytes: &[u8], at: usize) -> bool {
    matches!(bytes[at..], [b'\n' | b'\r', ..] | [0xC2, 0x85, ..])
}

/// Dyalog allows none of these in a name. They are still read as letters, so that a file opens in
/// which an earlier `aplan convert` left them unmangled.
const TOLERATED_LETTERS: [char; 3] = ['Þ', 'ý', 'ÿ'];

fn is_name_start(char: char) -> bool {
    matches!(char, 'a'..='z' | 'A'..='Z' | '_' | '∆' | '⍙' | 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ÿ' | 'Ⓐ'..='Ⓩ')
}

fn continues_name(char: char) -> bool {
    is_name_start(char) || char.is_ascii_digit()
}

/// Whether Dyalog allows `char` in a name.
pub fn is_name_char(char: char) -> bool {
    continues_name(char) && !TOLERATED_LETTERS.contains(&char)
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(is_name_start) && text.chars().all(is_name_char)
}

fn name_end(text: &str, mut at: usize) -> usize {
    let bytes = text.as_bytes();
    while bytes.get(at).is_some_and(u8::is_ascii_alphanumeric) {
        at += 1;
    }
    if bytes.get(at).is_none_or(|byte| *byte < b'_') {
        return at;
    }
    text.len() - text[at..].trim_start_matches(continues_name).len()
}
