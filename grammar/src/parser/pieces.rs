//! Parses a long array file in pieces, on all cores, when there is no earlier tree to reuse.
//!
//! A piece starts at a line, and does not know which brackets are open there. It guesses a `(`, and
//! treats each bracket that it cannot pair as a repair. The real parse then reuses the chunks of the
//! pieces as it would those of an earlier tree, so a wrong guess costs time and nothing else.

use std::cell::Cell;
use std::num::NonZero;
use std::sync::Arc;
use std::thread;

use crate::parser::Parse;
use crate::parser::builder::build_piece;
use crate::tree::storage::chunk::Chunk;
use crate::{Bracket, FileKind};

/// Less text than this is parsed sooner than a thread starts and ends.
const LEAST_PIECE_BYTES: usize = 256 << 10;

pub(crate) struct Piece {
    pub start: usize,
    /// The bracket that was taken to be open at its start.
    pub bracket: Option<Bracket>,
    pub items: Arc<Chunk>,
}

/// The pieces in their order. There are none if one core is as fast.
pub(crate) fn pieces(parse: &Parse) -> Vec<Piece> {
    let (text, rules, cancelled) = (parse.text, parse.rules, parse.cancelled);
    let length = text.len_bytes();
    let count = match length / LEAST_PIECE_BYTES {
        _ if rules.kind != FileKind::Array || !parse.bases.is_empty() => 1,
        // The unit tests compare trees that were made of different pieces.
        _ if cfg!(test) => length % 4 + 1,
        0 | 1 => 1,
        most => most.min(thread::available_parallelism().map_or(1, NonZero::get)),
    };
    let line_start = |index| text.line_to_byte(text.byte_to_line(length / count * index));
    let mut bounds = Vec::from_iter((0..count).map(line_start).chain([length]));
    bounds.dedup();
    if bounds.len() < 3 {
        return Vec::new();
    }
    let read = |bounds: &[usize]| {
        let parse = Parse {
            text,
            rules,
            bases: &[],
            cancelled,
            tokens_lexed: Cell::new(0),
        };
        let (start, end) = (bounds[0], bounds[1]);
        let bracket = (start > 0).then_some(Bracket::Round);
        let items = build_piece(&parse, bracket, start..end).ok()?;
        let piece = Piece {
            start,
            bracket,
            items,
        };
        Some((piece, parse.tokens_lexed.get()))
    };
    let (pieces, tokens): (_, Vec<usize>) = thread::scope(|scope| {
        let spawn = |bounds| thread::Builder::new().spawn_scoped(scope, move || read(bounds));
        let others = Vec::from_iter(bounds[1..].windows(2).flat_map(spawn));
        let first = read(&bounds);
        let others = others.into_iter().filter_map(|it| it.join().ok()?);
        first.into_iter().chain(others).unzip()
    });
    parse.tokens_lexed.set(tokens.iter().sum());
    pieces
}
