//! Text to rows of fields.
//!
//! The `csv` crate would lose what matters here: it lets an unclosed quote swallow the file, and
//! does not tell a quoted field, whose blanks count, from a bare one.

use std::borrow::Cow;

use aplan_grammar::Span;

use crate::limits::MAX_CSV_COLUMNS;
use crate::{Grounds, Refusal};

const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// The characters that give a text its structure.
#[derive(Clone, Copy)]
pub struct Syntax {
    pub delimiter: char,
    pub quote: Option<char>,
    /// Makes the character after it literal.
    pub escape: Option<char>,
    /// Whether two quotes inside quotes stand for one.
    pub doubles_quotes: bool,
    /// Whether blanks around a field are no part of it.
    pub trims: bool,
}

/// As spreadsheets have it.
impl From<char> for Syntax {
    fn from(delimiter: char) -> Self {
        Self {
            delimiter,
            quote: Some('"'),
            escape: None,
            doubles_quotes: true,
            trims: true,
        }
    }
}

impl Syntax {
    /// `text` in quotes. `None` if this syntax has no way to write it so.
    pub fn quoted(&self, text: &str) -> Option<String> {
        let quote = self.quote?;
        let mut field = String::from(quote);
        for char in text.chars() {
            if char == quote && self.doubles_quotes {
                field.push(quote);
            } else if char == quote || Some(char) == self.escape {
                field.push(self.escape?);
            }
            field.push(char);
        }
        field.push(quote);
        Some(field)
    }

    fn ends_field(&self, char: char) -> bool {
        char == self.delimiter || LINE_ENDS.contains(&char)
    }

    /// The offset of the first character of `text` that is `wanted` and not escaped.
    fn find(&self, text: &str, wanted: impl Fn(char) -> bool) -> Option<usize> {
        let Some(escape) = self.escape else {
            return text.find(wanted);
        };
        let mut is_escaped = false;
        text.find(|char| {
            let is_found = !is_escaped && wanted(char);
            is_escaped = !is_escaped && char == escape;
            is_found
        })
    }

    /// `field` without the blanks at its end that are not escaped.
    fn trimmed<'t>(&self, field: &'t str) -> &'t str {
        let kept = if self.trims { field.trim_end() } else { field };
        let escapes = kept.chars().rev().take_while(|&it| Some(it) == self.escape);
        &field[..field.ceil_char_boundary(kept.len() + escapes.count() % 2)]
    }
}

pub struct Field<'t> {
    /// Without its quotes, or the blanks around it.
    raw: &'t str,
    /// The quote around it, if there is one.
    pub quote: Option<char>,
    escape: Option<char>,
    pub span: Span,
    pub column: usize,
}

impl<'t> Field<'t> {
    fn is_blank(&self) -> bool {
        self.raw.is_empty() && self.quote.is_none()
    }

    /// Its text, without escapes and with a line feed for each line end.
    pub fn text(&self) -> Cow<'t, str> {
        // A quote inside quotes is always the first of two.
        let is_prefix = |char| Some(char) == self.quote || Some(char) == self.escape;
        let is_plain = self.quote.is_none() && self.escape.is_none();
        if is_plain || !self.raw.contains(|char| is_prefix(char) || char == '\r') {
            return self.raw.into();
        }
        let mut chars = self.raw.chars();
        let literal = std::iter::from_fn(|| match chars.next()? {
            prefix if is_prefix(prefix) => chars.next(),
            char => Some(char),
        });
        let text = String::from_iter(literal);
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    }
}

/// The rows that are not blank. It ends at the first fault.
#[derive(Clone)]
pub struct Rows<'t> {
    text: &'t str,
    at: usize,
    syntax: Syntax,
}

pub struct Row<'t> {
    /// The fields that are not blank.
    pub fields: Vec<Field<'t>>,
    /// The number of fields, blank ones included.
    pub width: usize,
}

impl<'t> Rows<'t> {
    pub fn new(text: &'t str, start: usize, syntax: Syntax) -> Self {
        Self {
            text,
            at: start,
            syntax,
        }
    }

    /// The next row, even if it is blank.
    pub fn next_record(&mut self) -> Option<Result<Row<'t>, Refusal>> {
        let row = (self.at < self.text.len()).then(|| self.row())?;
        if row.is_err() {
            self.at = self.text.len();
        }
        Some(row)
    }

    fn row(&mut self) -> Result<Row<'t>, Refusal> {
        let mut fields = Vec::new();
        for column in 0..MAX_CSV_COLUMNS {
            fields.extend(Some(self.field(column)?).filter(|field| !field.is_blank()));
            if !self.text[self.at..].starts_with(self.syntax.delimiter) {
                self.at = after_lines(self.text, self.at, 1);
                let width = column + 1;
                return Ok(Row { fields, width });
            }
            self.at += self.syntax.delimiter.len_utf8();
        }
        let refusal =
            Refusal::past_limit(&format!("this row has more than {MAX_CSV_COLUMNS} cells"));
        Err(refusal.at(self.at..self.at))
    }

    fn skip_blanks(&mut self) {
        let syntax = self.syntax;
        let is_blank =
            |char: char| syntax.trims && char.is_whitespace() && !syntax.ends_field(char);
        self.at = self.text.len() - self.text[self.at..].trim_start_matches(is_blank).len();
    }

    fn field(&mut self, column: usize) -> Result<Field<'t>, Refusal> {
        self.skip_blanks();
        let (start, rest, syntax) = (self.at, &self.text[self.at..], self.syntax);
        let quote = syntax.quote.filter(|&quote| rest.starts_with(quote));
        let raw = match quote {
            Some(quote) => self.quoted(quote)?,
            None => {
                let end = syntax.find(rest, |char| syntax.ends_field(char));
                self.at += end.unwrap_or(rest.len());
                syntax.trimmed(&self.text[start..self.at])
            }
        };
        Ok(Field {
            raw,
            quote,
            escape: syntax.escape,
            span: start..self.at,
            column,
        })
    }

    fn quoted(&mut self, quote: char) -> Result<&'t str, Refusal> {
        let (syntax, opener) = (self.syntax, self.at..self.at + quote.len_utf8());
        let refuse = |message: String| Refusal::new(Grounds::Input, message).at(opener.clone());
        let (inside, mut length) = (&self.text[opener.end..], 0);
        loop {
            let closer = syntax.find(&inside[length..], |char| char == quote);
            length += closer.ok_or_else(|| refuse(format!("this `{quote}` is never closed")))?;
            if !syntax.doubles_quotes || !inside[length + opener.len()..].starts_with(quote) {
                break;
            }
            length += 2 * opener.len();
        }
        self.at += length + 2 * opener.len();
        self.skip_blanks();
        match self.text[self.at..].starts_with(|char| !syntax.ends_field(char)) {
            true => Err(refuse(format!(
                "this cell goes on after its closing quote: double each `{quote}` inside it"
            ))),
            false => Ok(&inside[..length]),
        }
    }
}

impl<'t> Iterator for Rows<'t> {
    type Item = Result<Row<'t>, Refusal>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let rest = self.text[self.at..].bytes();
            self.at += rest
                .take_while(|byte| matches!(byte, b'\n' | b'\r'))
                .count();
            match self.next_record()? {
                Ok(row) if row.fields.is_empty() => {}
                other => return Some(other),
            }
        }
    }
}

/// The offset after `count` more lines.
pub(super) fn after_lines(text: &str, mut at: usize, count: usize) -> usize {
    for _ in 0..count {
        let Some(length) = text[at..].find(LINE_ENDS) else {
            return text.len();
        };
        at += length + 1 + usize::from(text[at + length..].starts_with("\r\n"));
    }
    at
}
