//! Parses one version of a text. It lexes only the parts that no earlier tree can supply.

pub(crate) mod builder;
pub(crate) mod open_groups;
pub(crate) mod pieces;

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use ropey::Rope;

use crate::incremental::reuse::Base;
use crate::lexer::Rules;
use crate::limits::Limit;
use crate::parser::builder::{Brackets, build};
use crate::recovery::repair::{RepairKind, repairs};
use crate::tree::Pairing;
use crate::tree::storage::chunk::{Chunk, StoredGroup};
use crate::{Ending, FileKind, MAX_BYTES, Reader, Tree, is_name_char};

pub(crate) struct Parse<'t> {
    pub text: &'t Rope,
    pub rules: Rules,
    /// The earlier trees whose chunks may be reused, the latest first.
    pub bases: &'t [Base],
    pub cancelled: &'t AtomicBool,
    pub tokens_lexed: Cell<usize>,
}

/// Why a step of a parse has no result.
pub(crate) enum Stop {
    /// The brackets must be scanned first: they do not balance, or parsing on to find out would
    /// cost too much.
    NeedsScan,
    PastLimit(Limit),
    Cancelled,
}

impl Parse<'_> {
    /// Returns `None` if the parse is cancelled.
    pub fn tree(&self) -> Option<Tree> {
        let (items, pairing, past_limit) = match self.items() {
            Ok((items, pairing)) => (items, pairing, None),
            Err(Stop::PastLimit(limit)) => (Chunk::empty(), Pairing::Unparsed, Some(limit)),
            Err(Stop::Cancelled | Stop::NeedsScan) => return None,
        };
        Some(Tree {
            text: self.text.clone(),
            rules: self.rules,
            root: StoredGroup::new(None, Ending::Closed, items),
            pairing,
            past_limit,
            tokens_lexed: self.tokens_lexed.get(),
        })
    }

    /// Parses the items of the file. It runs the scan of the brackets itself if that is needed.
    fn items(&self) -> Result<(Arc<Chunk>, Pairing), Stop> {
        if self.text.len_bytes() > MAX_BYTES {
            return Err(Stop::PastLimit(Limit::Bytes));
        }
        if self.is_no_source() {
            return Ok((Chunk::empty(), Pairing::Unparsed));
        }
        let pieces = pieces::pieces(self);
        // If the brackets of the last version did not balance, they probably still do not. Scanning
        // them first avoids building a tree that would be thrown away.
        if !(self.bases.first()).is_some_and(|latest| latest.tree.is_repaired()) {
            match build(self, &pieces, Brackets::Unscanned) {
                Err(Stop::NeedsScan) => {}
                built => return Ok((built?, Pairing::Balanced)),
            }
        }
        let found = repairs(self);
        // A scan that gave up has not shown that any bracket is at fault.
        if (found.iter().flatten()).all(|repair| repair.kind == RepairKind::Command) {
            match build(self, &pieces, Brackets::Balanced) {
                Err(Stop::NeedsScan) => {}
                built => return Ok((built?, Pairing::Balanced)),
            }
        }
        Ok((
            build(self, &pieces, Brackets::Repaired(&found?))?,
            Pairing::Repaired,
        ))
    }

    /// Fails if the parse is cancelled.
    #[inline]
    pub fn count_token(&self) -> Result<(), Stop> {
        self.tokens_lexed.set(self.tokens_lexed.get() + 1);
        match self.cancelled.load(Ordering::Relaxed) {
            true => Err(Stop::Cancelled),
            false => Ok(()),
        }
    }

    /// Whether the text is plain text, or a variable that SALT has saved.
    fn is_no_source(&self) -> bool {
        matches!(self.rules.kind, FileKind::PlainText(_))
            || saved_variable(self.text, self.rules.kind).is_some()
    }
}

/// The name of the variable, if `text` is one that SALT has saved. It starts with `⌷name←`, and the
/// value that follows is not APL.
pub fn saved_variable(text: &Rope, kind: FileKind) -> Option<String> {
    (kind == FileKind::Dyalog).then_some(())?;
    let head = Reader::new(text).excerpt(0..text.len_bytes(), 200);
    let rest = head.trim_start_matches('\u{FEFF}').strip_prefix('⌷')?;
    let (name, _) = rest.split_once('←')?;
    name.chars().all(is_name_char).then(|| name.into())
}

#[cfg(test)]
mod tests;
