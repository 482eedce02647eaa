//! One version of a text, parsed when first asked for.

use std::cell::Cell;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, OnceLock};

use ropey::Rope;

use crate::incremental::conflict::{Candidates, Conflict, EarlierCandidates};
use crate::incremental::edit_map::EditMap;
use crate::incremental::reuse::Base;
use crate::lexer::Rules;
use crate::parser::Parse;
use crate::tree::Pairing;
use crate::{Dialect, FileKind, Span, Tree};

/// Cheap to clone and to edit: an edit parses nothing, so a burst of them costs one parse.
#[derive(Clone)]
pub struct Source {
    text: Rope,
    kind: FileKind,
    /// `None` leaves it to the marks in the text.
    dialect: Option<Dialect>,
    /// The latest tree and, if its brackets did not balance, the latest whose brackets did: that
    /// still has the rows which an unclosed quote hides.
    bases: Arc<[Base]>,
    /// From the latest version that was searched for conflict markers.
    earlier_candidates: Option<Arc<EarlierCandidates>>,
    parsed: Arc<Parsed>,
}

#[derive(Default)]
struct Parsed {
    tree: OnceLock<Tree>,
    /// Held while parsing, so that others wait for the result.
    turn: Mutex<()>,
    candidates: OnceLock<Candidates>,
}

impl Source {
    pub fn new(text: &str, kind: FileKind) -> Self {
        Self::of_rope(Rope::from_str(text), kind)
    }

    pub fn of_rope(text: Rope, kind: FileKind) -> Self {
        Self {
            text,
            kind,
            dialect: None,
            bases: Arc::default(),
            earlier_candidates: None,
            parsed: Arc::default(),
        }
    }

    /// The same text, in a dialect that the user chose.
    pub fn in_dialect(&self, dialect: Option<Dialect>) -> Self {
        match dialect == self.dialect {
            true => self.clone(),
            false => Self {
                dialect,
                ..Self::of_rope(self.text.clone(), self.kind)
            },
        }
    }

    pub fn text(&self) -> &Rope {
        &self.text
    }

    pub fn kind(&self) -> FileKind {
        self.kind
    }

    /// The next version. An end of `span` that is past the text or inside a character moves back.
    pub fn edited(&self, span: Span, replacement: &str) -> Self {
        let char_at = |byte: usize| self.text.byte_to_char(byte.min(self.text.len_bytes()));
        let chars = char_at(span.start)..char_at(span.end.max(span.start));
        let span = self.text.char_to_byte(chars.start)..self.text.char_to_byte(chars.end);
        let mut text = self.text.clone();
        text.remove(chars.clone());
        text.insert(chars.start, replacement);
        let own = self.parsed.tree.get().map(|tree| Base {
            tree: tree.clone(),
            unchanged: EditMap::all(self.text.len_bytes()),
        });
        let mut bases = own.iter().chain(self.bases.iter());
        let latest = bases.find(|base| base.tree.pairing != Pairing::Unparsed);
        let balanced = (latest.filter(|latest| latest.tree.is_repaired()))
            .and_then(|_| bases.find(|base| base.tree.pairing == Pairing::Balanced));
        let carried = |base: &Base| Base {
            tree: base.tree.clone(),
            unchanged: base.unchanged.after(&span, replacement.len()),
        };
        let earlier_candidates = match (self.parsed.candidates.get(), &self.earlier_candidates) {
            (Some(own), _) => Some((own, &EditMap::all(self.text.len_bytes()))),
            (None, Some(earlier)) => Some((&earlier.candidates, &earlier.unchanged)),
            (None, None) => None,
        };
        let earlier_candidates = earlier_candidates.map(|(candidates, unchanged)| {
            Arc::new(EarlierCandidates {
                candidates: candidates.clone(),
                unchanged: unchanged.after(&span, replacement.len()),
            })
        });
        Self {
            text,
            earlier_candidates,
            kind: self.kind,
            dialect: self.dialect,
            bases: latest.into_iter().chain(balanced).map(carried).collect(),
            parsed: Arc::default(),
        }
    }

    /// `None` if `cancelled` is set before the parse is done.
    pub fn tree(&self, cancelled: &AtomicBool) -> Option<Tree> {
        let _turn = self.parsed.turn.lock();
        if let Some(tree) = self.parsed.tree.get() {
            return Some(tree.clone());
        }
        let rules = Rules::of(&self.text, self.kind, self.dialect);
        let bases = self.bases.iter().filter(|base| base.tree.rules == rules);
        let parse = Parse {
            text: &self.text,
            rules,
            bases: &Vec::from_iter(bases.cloned()),
            cancelled,
            tokens_lexed: Cell::new(0),
        };
        let tree = parse.tree()?;
        Some(self.parsed.tree.get_or_init(|| tree).clone())
    }

    /// The first Git merge conflict in the text.
    pub fn conflict(&self) -> Option<Conflict> {
        // Other APLs have strings of several lines, which may hold any text.
        let is_code = || {
            !matches!(self.kind, FileKind::PlainText(_))
                && Rules::of(&self.text, self.kind, self.dialect).dialect == Dialect::Dyalog
        };
        self.candidates().conflict(&self.text, is_code)
    }

    pub(crate) fn candidates(&self) -> &Candidates {
        let search = || Candidates::of(&self.text, self.earlier_candidates.as_deref());
        self.parsed.candidates.get_or_init(search)
    }

    /// The tree, for a caller that waits.
    pub fn finished_tree(&self) -> Tree {
        self.tree(&AtomicBool::new(false))
            .expect("only cancellation stops a parse")
    }
}
