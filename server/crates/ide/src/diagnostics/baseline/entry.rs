//! What a baseline knows of one diagnostic. It has no line number, so that lines may move.

use std::fmt;

use aplan_display::visible;
use aplan_grammar::{Span, TokenKind, Tradfn, Tree, is_name_char};

use crate::Diagnostic;
use crate::editing::format::lines::line_at;

/// The most characters, other than blanks, that are kept of the marked text and of each side of it.
const MAX_CHARS: usize = 40;

/// The most characters that are read for each of those, blanks included.
const MAX_CHARS_READ: usize = 1_000;

/// It is written as `missing-local in Sum: «total»←+/y`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    /// The function or the definition that the diagnostic is in. Empty outside any.
    owner: String,
    /// A name, since the file may be from a version with other codes.
    code: String,
    marked: String,
    before: String,
    after: String,
}

/// The ways to tell that a diagnostic is the one in an entry, from the most to the least exact.
#[derive(Clone, Copy)]
pub(super) enum Likeness {
    Unchanged,
    /// The line has moved to another function of the file, or its function was renamed.
    SameLine,
    /// The line was edited, and the diagnostic is about the same name in the same function.
    SameName,
}

impl Likeness {
    pub const ALL: [Self; 3] = [Self::Unchanged, Self::SameLine, Self::SameName];
}

impl Entry {
    pub(super) fn of(tree: &Tree, diagnostic: &Diagnostic) -> Self {
        let (code, span) = (diagnostic.code.name().to_owned(), &diagnostic.span);
        // A diagnostic about the file's name or folder has nothing to do with its first line.
        if *span == (0..0) {
            return Self {
                code,
                ..Self::default()
            };
        }
        let text = tree.text();
        let line = code_of_line(tree, span.start);
        let [start, end] = [span.start, span.end].map(|it| it.clamp(line.start, line.end));
        let chars = |span: Span| text.byte_slice(span).chars();
        let before = text.byte_slice(line.start..start);
        let backwards = excerpt(before.chars_at(before.len_chars()).reversed());
        Self {
            owner: owner(tree, span.start).unwrap_or_default(),
            code,
            marked: excerpt(chars(start..end)),
            before: backwards.chars().rev().collect(),
            after: excerpt(chars(end..line.end)),
        }
    }

    /// Reads a line of a baseline. `None` if it is no entry.
    pub(super) fn parse(line: &str) -> Option<Self> {
        let (head, source) = line.split_once(": ").unwrap_or((line, "«»"));
        let (code, owner) = head.split_once(" in ").unwrap_or((head, ""));
        let (before, rest) = source.split_once('«')?;
        let (marked, after) = rest.split_once('»')?;
        let is_in_code = |char: char| char.is_ascii_lowercase() || char == '-';
        code.chars().all(is_in_code).then(|| Self {
            owner: owner.into(),
            code: code.into(),
            marked: marked.into(),
            before: before.into(),
            after: after.into(),
        })
    }

    /// False for a diagnostic about a file's name, which marks no text.
    pub(super) fn marks_same_as(&self, other: &Self) -> bool {
        !self.marked.is_empty() && (&self.marked, &self.code) == (&other.marked, &other.code)
    }

    /// What two entries must share to be alike in this way. Blanks never count, since formatters
    /// change them. `None` if this entry is never alike in this way.
    pub(super) fn key(&self, likeness: Likeness) -> Option<[String; 5]> {
        let is_in_path = |char: char| is_name_char(char) || ".#⎕".contains(char);
        let marks_name = self.marked.chars().all(is_in_path)
            && self.marked.contains(char::is_alphabetic)
            && !self.marked.starts_with(|char: char| char.is_ascii_digit());
        let (owner, before, after) = match likeness {
            Likeness::Unchanged => (&*self.owner, &*self.before, &*self.after),
            Likeness::SameLine => ("", &*self.before, &*self.after),
            Likeness::SameName if marks_name => (&*self.owner, "", ""),
            Likeness::SameName => return None,
        };
        Some([&self.code, owner, before, &self.marked, after].map(|text| text.replace(' ', "")))
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.code)?;
        if !self.owner.is_empty() {
            write!(formatter, " in {}", self.owner)?;
        }
        let (before, after) = (self.before.trim_start(), self.after.trim_end());
        match [before, &self.marked, after] {
            ["", "", ""] => Ok(()),
            [before, marked, after] => write!(formatter, ": {before}«{marked}»{after}"),
        }
    }
}

/// The line that has `offset`, without its comment unless `offset` is in that.
fn code_of_line(tree: &Tree, offset: usize) -> Span {
    let line = line_at(tree.text(), offset);
    let last = tree.path_at(line.end).pop();
    let comment = last.and_then(|step| step.item.comment());
    let comment = comment.filter(|comment| offset < comment.start && comment.start < line.end);
    line.start..comment.map_or(line.end, |comment| comment.start)
}

/// The first characters, with each run of blanks as one space, and without the marks of an entry.
fn excerpt(chars: impl Iterator<Item = char>) -> String {
    let (mut text, mut count) = (String::new(), 0);
    for char in chars.take(MAX_CHARS_READ) {
        match char {
            _ if count == MAX_CHARS => break,
            ' ' | '\t' if text.ends_with(' ') => {}
            ' ' | '\t' => text.push(' '),
            _ => {
                count += 1;
                text.push(if matches!(char, '«' | '»') {
                    '"'
                } else {
                    char
                });
            }
        }
    }
    visible(&text).replace(char::is_whitespace, " ")
}

/// The name of the tradfn around `offset`, or else the name that its outermost statement assigns.
fn owner(tree: &Tree, offset: usize) -> Option<String> {
    let name = match Tradfn::around(tree, offset) {
        Some(tradfn) => tradfn.header.name,
        None => {
            let mut parts = tree.root().step_at(offset)?.item.parts();
            let (name, arrow) = (parts.next()?.token()?, parts.next()?);
            (name.kind == TokenKind::Name && arrow.is('←')).then_some(name)?
        }
    };
    Some(tree.reader().excerpt(name.span(), MAX_CHARS))
}
