//! Which APL a file is in. Only an `.apl` file can be another's than Dyalog's, and its marks tell.

use ropey::Rope;

use crate::lexer::{Lexeme, Lexer, Rules};
use crate::{Bracket, FileKind, Reader, Separator, Span, TokenKind};

/// Marks count in so many bytes at the start of a file, which bounds their cost to an edit.
const MARKED_BYTES: usize = 64 << 10;

/// One double-quoted string or `◊` may have been pasted into Dyalog code, so it takes this many.
const WEAK_MARKS_NEEDED: usize = 3;

/// System names of GNU APL and April that are too unlike Dyalog's to be typing errors.
const FOREIGN_SYSTEM_NAMES: [&str; 9] = [
    "⎕ARG", "⎕ENV", "⎕FIO", "⎕GTK", "⎕PLOT", "⎕SQL", "⎕SYL", "⎕XWF", "⎕XWV",
];

/// System names of APL2 and its heirs. Each could be a typing error for one of Dyalog's.
const APL2_SYSTEM_NAMES: [&str; 5] = ["⎕EA", "⎕EC", "⎕ES", "⎕ET", "⎕TF"];

const DYALOG_SYSTEM_NAMES: [&str; 11] = [
    "⎕CS", "⎕CY", "⎕DMX", "⎕FIX", "⎕NEW", "⎕NGET", "⎕NPUT", "⎕NS", "⎕SE", "⎕THIS", "⎕WX",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Dyalog,
    /// GNU APL, April and the rest, which have no array notation.
    Other,
}

/// What one token says of its file.
enum Evidence {
    /// The file is in another APL: Dyalog code cannot have this token, even by a slip.
    Proof,
    /// It counts outside notation, in a file with no sign of Dyalog.
    Likely,
    /// It counts outside all brackets, once there are [`WEAK_MARKS_NEEDED`].
    Weak,
    /// A sign of Dyalog, which overrules all but a proof.
    Dyalog,
}

/// An open bracket, which may yet turn out to be notation.
struct Level {
    bracket: Bracket,
    is_notation: bool,
    mark: Option<Span>,
}

/// The start of `text`, as far as marks count.
pub(crate) fn marked_part(text: &Rope) -> Rope {
    let end = text.byte_to_char(text.len_bytes().min(MARKED_BYTES));
    text.slice(..end).into()
}

/// The text that shows a file to be in another APL.
pub(crate) fn foreign_mark(text: &Rope) -> Option<Span> {
    let head = marked_part(text);
    let reader = Reader::new(&head);
    let first_line = reader.excerpt(0..head.len_bytes(), 200);
    let first_line = first_line.trim_end_matches('…');
    match named_interpreter(first_line) {
        Some(Dialect::Dyalog) => return None,
        Some(Dialect::Other) => return Some(0..first_line.len()),
        None => {}
    }
    let mut lexer = Lexer::new(&head, Rules::of_other_apls()).skimming();
    let (mut open, mut likely, mut weak) = (Vec::<Level>::new(), None, 0);
    let mut has_sign_of_dyalog = false;
    while let Some(lexeme) = lexer.next() {
        let span = lexer.start()..lexer.end();
        let mut mark = None;
        match evidence(lexeme, span.clone(), &head, &reader) {
            Some(Evidence::Proof) => return Some(span),
            Some(Evidence::Likely) => mark = Some(span),
            Some(Evidence::Weak) if open.is_empty() => {
                weak += 1;
                mark = (weak == WEAK_MARKS_NEEDED).then_some(span);
            }
            Some(Evidence::Dyalog) => has_sign_of_dyalog = true,
            Some(Evidence::Weak) | None => {}
        }
        match lexeme {
            Lexeme::Open(bracket) => open.push(Level {
                bracket,
                is_notation: false,
                mark: None,
            }),
            Lexeme::Close { .. } if open.is_empty() => _ = lexer.rest_of_line(TokenKind::Command),
            Lexeme::Close { .. } => {
                mark = open
                    .pop()
                    .filter(|level| !level.is_notation)
                    .and_then(|level| level.mark);
            }
            Lexeme::Separator(_) | Lexeme::Token(TokenKind::Colon) => {
                if let Some(level) = open.last_mut() {
                    level.is_notation = level.bracket != Bracket::Curly;
                }
            }
            Lexeme::Token(_) => {}
        }
        let first = open.last_mut().map_or(&mut likely, |level| &mut level.mark);
        *first = first.take().or(mark);
    }
    likely.filter(|_| !has_sign_of_dyalog)
}

/// The dialect that is named by a first line such as `#!/usr/bin/apl --script`. GNU APL also takes `⍝!`.
fn named_interpreter(first_line: &str) -> Option<Dialect> {
    let line = first_line
        .trim_start_matches('\u{FEFF}')
        .to_ascii_lowercase();
    let command = line.strip_prefix(['#', '⍝'])?.strip_prefix('!')?;
    let mut words = command.split(|char: char| !char.is_ascii_alphabetic());
    match command.contains("dyalog") {
        true => Some(Dialect::Dyalog),
        false => words.any(|word| word == "apl").then_some(Dialect::Other),
    }
}

fn evidence(lexeme: Lexeme, span: Span, text: &Rope, reader: &Reader) -> Option<Evidence> {
    let is_among = |names: &[&str]| {
        let own = reader.text(span.clone());
        names.iter().any(|name| name.eq_ignore_ascii_case(&own))
    };
    let line_before = || {
        let start = text.line_to_byte(text.byte_to_line(span.start));
        text.chars_at(text.byte_to_char(span.start))
            .reversed()
            .take((span.start - start).min(200))
            .take_while(|char| !matches!(char, '\n' | '\r'))
    };
    match lexeme {
        Lexeme::Separator(Separator::Lozenge) => Some(Evidence::Weak),
        Lexeme::Token(TokenKind::SystemName) if is_among(&FOREIGN_SYSTEM_NAMES) => {
            Some(Evidence::Proof)
        }
        Lexeme::Token(TokenKind::SystemName) if is_among(&APL2_SYSTEM_NAMES) => {
            Some(Evidence::Weak)
        }
        Lexeme::Token(TokenKind::SystemName) => {
            is_among(&DYALOG_SYSTEM_NAMES).then_some(Evidence::Dyalog)
        }
        Lexeme::Token(TokenKind::Name) => {
            let opens_script = is_among(&["Namespace", "Class", "Interface"])
                && line_before().filter(|char| !char.is_whitespace()).eq([':']);
            opens_script.then_some(Evidence::Dyalog)
        }
        // April's `$[test;then;else]`.
        Lexeme::Token(TokenKind::Foreign('$')) => {
            (text.get_byte(span.end) == Some(b'[')).then_some(Evidence::Proof)
        }
        // The operands and the axis of a lambda in GNU APL.
        Lexeme::Token(TokenKind::Foreign('⍶' | '⍹' | 'χ')) => Some(Evidence::Likely),
        Lexeme::Token(TokenKind::ForeignString { closed, .. }) => {
            let follows_quote = || line_before().any(|char| char == '\'');
            of_string(&reader.text(span.clone()), closed, follows_quote)
        }
        Lexeme::Token(TokenKind::Comment) => {
            let follows_blank = || line_before().next().is_none_or(char::is_whitespace);
            of_comment(&reader.text(span.clone()), follows_blank)
        }
        _ => None,
    }
}

fn of_string(string: &str, closed: bool, follows_quote: impl Fn() -> bool) -> Option<Evidence> {
    let has_lines = string.contains(['\n', '\r']);
    if has_lines
        && ["\"\"\"", "«««", "⎕"]
            .iter()
            .any(|opener| string.starts_with(opener))
    {
        return Some(Evidence::Proof);
    }
    if !closed || !string.starts_with(['"', '«']) {
        return None;
    }
    // In `'<a b="',n,'">'` with a quote lost, a `"` only seems to open a string.
    match has_lines {
        true => (!follows_quote()).then_some(Evidence::Likely),
        false if string.matches('\'').count() % 2 == 1 => Some(Evidence::Likely),
        false => Some(Evidence::Weak),
    }
}

/// `comment` is any text that other APLs skip: after `⍝`, `#` or the command that ends a file.
fn of_comment(comment: &str, follows_blank: impl Fn() -> bool) -> Option<Evidence> {
    let after_hashes = comment.trim_start_matches('#');
    let is_prose = |char: char| char.is_ascii_graphic() && !"'([{}])!,;:/".contains(char);
    let has_text = |line: &str| !line.trim().is_empty() && !line.trim().starts_with('⍝');
    match comment.chars().next()? {
        ']' => Some(Evidence::Proof),
        ')' => (comment.split(['\n', '\r']).skip(1).any(has_text)).then_some(Evidence::Likely),
        '#' if after_hashes.starts_with('.') => Some(Evidence::Dyalog),
        '#' => {
            let is_remark = after_hashes.trim_start().starts_with(is_prose) && follows_blank();
            is_remark.then_some(Evidence::Likely)
        }
        _ => None,
    }
}

impl Dialect {
    /// `chosen` overrules the marks, but not the kind.
    pub(crate) fn of(text: &Rope, kind: FileKind, chosen: Option<Self>) -> Self {
        match (kind, chosen) {
            (FileKind::AnyApl, Some(chosen)) => chosen,
            (FileKind::AnyApl, None) if foreign_mark(text).is_some() => Self::Other,
            _ => Self::Dyalog,
        }
    }
}
