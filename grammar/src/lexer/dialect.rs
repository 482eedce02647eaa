//! Which APL a file is in. Only an `.apl` file can be another's than Dyalog's, and its marks tell.

use std::collections::HashSet;

use ropey::{Rope, RopeSlice};

use crate::language::other_apls::Foreignness;
use crate::lexer::evidence::{Evidence, Witness};
use crate::lexer::{Lexeme, Lexer, Rules};
use crate::limits::MAX_DIALECT_BYTES;
use crate::{Bracket, Reader, Span, TokenKind};

/// The weight of marks that makes a file another APL's. One clear mark reaches it, and so do two
/// slight ones or three that may have been pasted.
const ENOUGH: u8 = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Dyalog,
    /// GNU APL, April and the rest, which have no array notation.
    Other,
}

/// What shows a file to be in another APL.
pub(crate) struct Mark {
    pub span: Span,
    /// Whether anything in the file shows that the other APL is Kap.
    pub is_kap: bool,
}

/// The weight of the marks in a stretch of text, and the last one that was needed.
#[derive(Default)]
struct MarkWeight {
    weight: u8,
    last: Span,
}

impl MarkWeight {
    fn add(&mut self, weight: u8, span: Span) {
        if weight > 0 && self.weight < ENOUGH {
            (self.weight, self.last) = (ENOUGH.min(self.weight + weight), span);
        }
    }
}

/// An open bracket. Its marks are dropped if it turns out to be notation, where they are errors.
struct Level {
    bracket: Bracket,
    is_notation: bool,
    marks: MarkWeight,
}

/// The start of `text`, as far as marks count.
pub(crate) fn marked_part(text: &Rope) -> RopeSlice<'_> {
    let end = text.byte_to_char(text.len_bytes().min(MAX_DIALECT_BYTES));
    text.slice(..end)
}

pub(crate) fn foreign_mark(text: &Rope) -> Option<Mark> {
    let head = Rope::from(marked_part(text));
    let reader = Reader::new(&head);
    let first_line = reader.excerpt(0..head.len_bytes(), 200);
    let first_line = first_line.trim_end_matches('…');
    let mut is_kap = false;
    match named_interpreter(first_line) {
        Some(Dialect::Dyalog) => return None,
        Some(Dialect::Other) => {
            let span = 0..first_line.len();
            return Some(Mark { span, is_kap });
        }
        None => {}
    }
    let mut lexer = Lexer::new(&head, Rules::of_other_apls()).skimming();
    let (mut open, mut marks) = (Vec::<Level>::new(), MarkWeight::default());
    let (mut before, mut has_sign_of_dyalog) = ([None; 2], false);
    let mut slight_names = HashSet::new();
    while let Some(lexeme) = lexer.next() {
        let mut span = lexer.start()..lexer.end();
        let witness = Witness {
            lexeme,
            span: span.clone(),
            before,
            is_in_brackets: !open.is_empty(),
            text: &head,
            reader: &reader,
        };
        let evidence = witness.evidence();
        is_kap |= matches!(evidence, Some(Evidence::Kap));
        has_sign_of_dyalog |= matches!(evidence, Some(Evidence::Dyalog));
        let mut weight = match evidence {
            Some(Evidence::Foreign(Foreignness::Certain)) => return Some(Mark { span, is_kap }),
            Some(Evidence::Foreign(Foreignness::Clear) | Evidence::Kap) => ENOUGH,
            Some(Evidence::Foreign(Foreignness::Slight)) => {
                let is_name = lexeme == Lexeme::Token(TokenKind::SystemName);
                // One wrong name, used twice, is still one mistake.
                let is_repeated = is_name && !slight_names.insert(reader.text(span.clone()));
                ENOUGH / if is_repeated { 3 } else { 2 }
            }
            // Inside brackets, it may be pasted JSON.
            Some(Evidence::Pasted) if open.is_empty() => ENOUGH / 3,
            Some(Evidence::Pasted | Evidence::Dyalog) | None => 0,
        };
        match lexeme {
            Lexeme::Open(bracket) => open.push(Level {
                bracket,
                is_notation: false,
                marks: MarkWeight::default(),
            }),
            Lexeme::Close { .. } if open.is_empty() => _ = lexer.rest_of_line(TokenKind::Command),
            Lexeme::Close { .. } => {
                if let Some(level) = open.pop().filter(|level| !level.is_notation) {
                    (weight, span) = (level.marks.weight, level.marks.last);
                }
            }
            Lexeme::Separator(_) | Lexeme::Token(TokenKind::Colon) => {
                if let Some(level) = open.last_mut() {
                    level.is_notation = level.bracket != Bracket::Curly;
                }
            }
            Lexeme::Token(_) => {}
        }
        (open.last_mut().map_or(&mut marks, |level| &mut level.marks)).add(weight, span);
        before = [before[1], Some(lexeme)];
    }
    let span = marks.last;
    (marks.weight == ENOUGH && !has_sign_of_dyalog).then_some(Mark { span, is_kap })
}

/// The dialect that is named by a first line such as `#!/usr/bin/apl --script`. GNU APL also takes
/// `⍝!`.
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
