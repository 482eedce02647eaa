//! Decides which control words are at fault when they do not pair up, so that one mistake gives one
//! error.
//!
//! Each word can be read in a few ways, most of which cost an error. A beam search finds the
//! readings with the fewest errors, and among those the ones that best fit the indentation.

use ropey::Rope;

use super::control::follows_until;
use crate::ast::block_marker::{BlockMarker, BlockMarkerKind};
use crate::limits::{MAX_ABANDONED_STRUCTURES, MAX_SEARCHED_BLOCK_MARKERS};
use crate::{Keyword, StructureKind};

/// The search keeps this many explanations for each number of errors.
const BEAM_WIDTH: usize = 8;

/// An explanation is kept while it has at most this many errors more than the best.
const SPARE_ERRORS: u32 = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reading {
    AsWritten,
    /// The word is ignored.
    AsStray,
    /// It closes the innermost structure, whatever that is.
    AsCloser,
    /// It starts a structure of any kind, which need not be closed.
    AsOpener,
    /// A bare name is taken for the control word that it spells.
    WithColon,
}

/// The line and the indentation of a statement.
#[derive(Clone, Copy)]
pub(crate) struct Position {
    pub line: usize,
    pub indent: usize,
}

/// An open structure, on a stack that explanations share.
struct Open {
    /// It is `None` if the opener is missing or misspelt, and so could be of any kind.
    kind: Option<StructureKind>,
    position: Position,
    below: Option<usize>,
    /// Equal stacks have equal hashes.
    hash: u64,
}

/// One way to read the block markers so far. It points into the lists of the [`BeamSearch`].
#[derive(Clone, Copy, Default)]
struct Explanation {
    errors: u32,
    /// The number of places where the indentation contradicts this explanation.
    penalty: u32,
    innermost: Option<usize>,
    last_choice: Option<usize>,
}

#[derive(Default)]
struct BeamSearch {
    stacks: Vec<Open>,
    /// Linked lists: a block marker's reading, and the index of the choice for the block marker before.
    choices: Vec<((usize, Reading), Option<usize>)>,
    next: Vec<Explanation>,
}

/// Returns, for each block marker, how many open structures end before it and how to read it.
pub(super) fn readings(markers: &[BlockMarker], text: &Rope) -> Vec<(usize, Reading)> {
    let (mut search, mut beam) = (BeamSearch::default(), vec![Explanation::default()]);
    for (at, marker) in markers.iter().enumerate() {
        let position = Position::of(marker.span().start, text);
        let kind = match follows_until(markers, at) {
            true => BlockMarkerKind::Functions,
            false => marker.kind,
        };
        for explanation in beam {
            search.branch(explanation, kind, position, at);
        }
        beam = search.best(markers.len() <= MAX_SEARCHED_BLOCK_MARKERS);
    }
    let finished = beam.into_iter().map(|mut explanation| {
        while explanation.innermost.is_some() {
            explanation = search.abandon(explanation);
        }
        explanation
    });
    let best = finished.min_by_key(|explanation| (explanation.errors, explanation.penalty));
    let last = best.and_then(|best| best.last_choice);
    let trail = std::iter::successors(last, |choice| search.choices[*choice].1);
    let mut chosen = Vec::from_iter(trail.map(|choice| search.choices[choice].0));
    chosen.reverse();
    chosen
}

impl Position {
    pub fn of(offset: usize, text: &Rope) -> Self {
        let line = text.byte_to_line(offset);
        let bytes = text.bytes_at(text.line_to_byte(line)).take(u8::MAX.into());
        let indent = bytes
            .take_while(|byte| matches!(byte, b' ' | b'\t'))
            .count();
        Self { line, indent }
    }
}

impl BeamSearch {
    /// Adds each way in which `from` can go on with one more block marker.
    fn branch(&mut self, from: Explanation, kind: BlockMarkerKind, position: Position, at: usize) {
        let with_error = Explanation {
            errors: from.errors + 1,
            ..from
        };
        match kind {
            BlockMarkerKind::Word(keyword) => {
                self.follow(from, keyword, Reading::AsWritten, position, at);
                if keyword.is_closer() {
                    self.choose(self.penalised(with_error), 0, Reading::AsStray);
                    self.close_any(with_error, position);
                } else if !keyword.divides().is_empty() {
                    let opened = self.open(self.penalised(with_error), None, position, at);
                    self.choose(opened, 0, Reading::AsOpener);
                }
            }
            BlockMarkerKind::BareWord(keyword) => {
                self.choose(from, 0, Reading::AsWritten);
                self.follow(with_error, keyword, Reading::WithColon, position, at);
            }
            // The misspelt word is reported with its statement, so it counts as no error here.
            BlockMarkerKind::UnknownWord | BlockMarkerKind::Damage => {
                self.choose(from, 0, Reading::AsStray);
                self.close_any(from, position);
                let opened = self.open(from, None, position, at);
                self.choose(opened, 0, Reading::AsOpener);
            }
            _ => self.choose(from, 0, Reading::AsWritten),
        }
    }

    /// Reads `keyword` as written, for the innermost structure or for one further out.
    fn follow(
        &mut self,
        mut from: Explanation,
        keyword: Keyword,
        reading: Reading,
        position: Position,
        at: usize,
    ) {
        if let Keyword::Opens(kind) = keyword {
            let opened = self.open(from, Some(kind), position, at);
            return self.choose(opened, 0, reading);
        }
        if !keyword.closes_or_divides() {
            return self.choose(from, 0, reading);
        }
        for abandoned in 0..=MAX_ABANDONED_STRUCTURES {
            let Some(open) = from.innermost.map(|index| &self.stacks[index]) else {
                return;
            };
            let fits = |kind| keyword.closes(kind) || keyword.divides().contains(&kind);
            if open.kind.is_none_or(fits) {
                let next = Explanation {
                    penalty: from.penalty + u32::from(open.position.indent != position.indent),
                    innermost: if keyword.is_closer() {
                        open.below
                    } else {
                        from.innermost
                    },
                    ..from
                };
                self.choose(next, abandoned, reading);
            }
            from = self.abandon(from);
        }
    }

    fn close_any(&mut self, from: Explanation, position: Position) {
        if let Some(open) = from.innermost.map(|index| &self.stacks[index]) {
            let next = Explanation {
                penalty: from.penalty + 2 * u32::from(open.position.indent != position.indent),
                innermost: open.below,
                ..from
            };
            self.choose(next, 0, Reading::AsCloser);
        }
    }

    fn open(
        &mut self,
        from: Explanation,
        kind: Option<StructureKind>,
        position: Position,
        at: usize,
    ) -> Explanation {
        let own = (2 * at + usize::from(kind.is_some())) as u64;
        let hash = (self.hash(from) ^ own)
            .wrapping_mul(0x9E37_79B9_7F4A_7C15)
            .rotate_left(23);
        self.stacks.push(Open {
            kind,
            position,
            below: from.innermost,
            hash,
        });
        Explanation {
            innermost: Some(self.stacks.len() - 1),
            ..from
        }
    }

    /// Ends the innermost structure without a closer.
    fn abandon(&self, from: Explanation) -> Explanation {
        let Some(open) = from.innermost.map(|index| &self.stacks[index]) else {
            return from;
        };
        // A structure that is indented no further than the one around it is probably not inside
        // that one. Then the outer structure is the likelier to lack its closer.
        let is_beside = |around: &Open| {
            around.position.line != open.position.line
                && around.position.indent >= open.position.indent
        };
        let is_beside = open
            .below
            .is_some_and(|index| is_beside(&self.stacks[index]));
        Explanation {
            errors: from.errors + u32::from(open.kind.is_some()),
            penalty: from.penalty + u32::from(open.kind.is_some()) + u32::from(is_beside),
            innermost: open.below,
            ..from
        }
    }

    /// A stray word is a little less likely than a misspelt closer or a lost colon.
    fn penalised(&self, from: Explanation) -> Explanation {
        Explanation {
            penalty: from.penalty + 1,
            ..from
        }
    }

    fn choose(&mut self, next: Explanation, abandoned: usize, reading: Reading) {
        self.choices.push(((abandoned, reading), next.last_choice));
        let last_choice = Some(self.choices.len() - 1);
        self.next.push(Explanation {
            last_choice,
            ..next
        });
    }

    fn hash(&self, explanation: Explanation) -> u64 {
        explanation
            .innermost
            .map_or(1, |index| self.stacks[index].hash)
    }

    /// Returns the explanations that the search continues with. If several leave the same
    /// structures open, only the best is kept, since the others can never overtake it.
    fn best(&mut self, keeps_others: bool) -> Vec<Explanation> {
        let (mut all, mut kept) = (std::mem::take(&mut self.next), Vec::<Explanation>::new());
        all.sort_by_key(|explanation| (explanation.errors, explanation.penalty));
        for next in all {
            let peers = kept
                .iter()
                .filter(|kept| kept.errors == next.errors)
                .count();
            let has_room = |best: &Explanation| {
                keeps_others && peers < BEAM_WIDTH && next.errors <= best.errors + SPARE_ERRORS
            };
            if kept.first().is_none_or(has_room)
                && kept.iter().all(|kept| self.hash(*kept) != self.hash(next))
            {
                kept.push(next);
            }
        }
        kept
    }
}
