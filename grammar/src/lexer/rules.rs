//! What the lexer must know of a whole file before it reads any part of it.

use ropey::Rope;

use crate::lexer::dialect::{foreign_mark, marked_part};
use crate::lexer::scan::line_number_end;
use crate::{Dialect, FileKind};

/// A tree lends no chunks to a parse under other rules.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Rules {
    pub kind: FileKind,
    pub dialect: Dialect,
    /// Whether `'` starts a symbol and `@` a character, as they do in Kap.
    pub is_kap: bool,
    /// Whether `[1]` at the start of a line is its number, and counts as blanks.
    pub has_line_numbers: bool,
}

impl Rules {
    /// `chosen` overrules the marks in the text, but not the kind.
    pub fn of(text: &Rope, kind: FileKind, chosen: Option<Dialect>) -> Self {
        let may_be_other = kind == FileKind::AnyApl && chosen != Some(Dialect::Dyalog);
        let mark = may_be_other.then(|| foreign_mark(text)).flatten();
        let dialect = match may_be_other && (chosen.is_some() || mark.is_some()) {
            true => Dialect::Other,
            false => Dialect::Dyalog,
        };
        Self {
            kind,
            dialect,
            is_kap: mark.is_some_and(|mark| mark.is_kap),
            has_line_numbers: !kind.is_data() && lists_a_function(text, kind),
        }
    }

    pub fn of_other_apls() -> Self {
        Self {
            kind: FileKind::AnyApl,
            dialect: Dialect::Other,
            is_kap: false,
            has_line_numbers: false,
        }
    }
}

/// Whether a numbered line follows a function's header, as `⎕VR` and the `∇` editor write it.
fn lists_a_function(text: &Rope, kind: FileKind) -> bool {
    let head = String::from(marked_part(text));
    // Few files have a line that starts with a bracket, and looking for one is quick.
    let starts_line = |(offset, _)| {
        head[..offset]
            .trim_end_matches([' ', '\t'])
            .ends_with(['\n', '\r'])
    };
    if !head.match_indices('[').any(starts_line) {
        return false;
    }
    let lines = head.trim_start_matches('\u{FEFF}').split(['\n', '\r']);
    let lines = lines.map(str::trim).filter(|line| !line.is_empty());
    let may_lack_del = matches!(kind, FileKind::Function | FileKind::Dyalog);
    let is_header = |index: usize, line: &str| {
        let marked = (line.strip_prefix(['∇', '⍫'])).or_else(|| line.strip_prefix("[0]"));
        match marked {
            Some(header) => !header.is_empty(),
            None => may_lack_del && index == 0 && !line.ends_with(['(', '[']),
        }
    };
    let mut pairs = lines.clone().enumerate().zip(lines.skip(1));
    pairs.any(|((index, line), next)| {
        line_number_end(next.as_bytes(), 0).is_some() && is_header(index, line)
    })
}
