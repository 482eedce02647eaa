//! Builds chunks from tokens. It pairs the brackets, applies the repairs, and reuses the chunks of
//! earlier trees where it can.

use std::cell::Cell;
use std::sync::Arc;

use crate::incremental::reuse::{Reusable, Reuse};
use crate::lexer::{Lexeme, Lexer};
use crate::parser::open_groups::OpenGroups;
use crate::parser::pieces::Piece;
use crate::parser::{Parse, Stop};
use crate::recovery::repair::{Repair, RepairKind};
use crate::tree::storage::chunk::Chunk;
use crate::{Bracket, ContentFlags, Ending, MAX_NESTING, Span, TokenKind};

/// What is known of the brackets before the build.
#[derive(Clone, Copy)]
pub(crate) enum Brackets<'t> {
    Unscanned,
    Balanced,
    Repaired(&'t [Repair]),
}

struct Builder<'t> {
    lexer: Lexer<'t>,
    /// The repairs to apply. With `None`, the build stops if the brackets do not balance.
    repairs: Option<&'t [Repair]>,
    is_scanned: bool,
    reuse: Reuse<'t>,
    groups: OpenGroups,
}

/// Builds the chunk that holds all the items of the file.
pub(crate) fn build(
    parse: &Parse,
    pieces: &[Piece],
    brackets: Brackets,
) -> Result<Arc<Chunk>, Stop> {
    let builder = Builder {
        lexer: Lexer::new(parse.text, parse.rules),
        repairs: match brackets {
            Brackets::Repaired(repairs) => Some(repairs),
            _ => None,
        },
        is_scanned: !matches!(brackets, Brackets::Unscanned) || !pieces.is_empty(),
        reuse: match pieces {
            [] => Reuse::of(parse.bases),
            _ => Reuse::of_pieces(pieces),
        },
        groups: OpenGroups::new(),
    };
    builder.run(parse, parse.text.len_bytes())
}

/// Builds a chunk of the whole lines in `span`, as if `bracket` were open before them.
pub(crate) fn build_piece(
    parse: &Parse,
    bracket: Option<Bracket>,
    span: Span,
) -> Result<Arc<Chunk>, Stop> {
    let mut lexer = Lexer::new(parse.text, parse.rules);
    lexer.skip_to(span.start);
    let share = span.len() as f64 / parse.text.len_bytes() as f64;
    let builder = Builder {
        lexer,
        repairs: Some(&[]),
        is_scanned: true,
        reuse: Reuse::default(),
        groups: OpenGroups::of_piece(bracket, span.start, share),
    };
    builder.run(parse, span.end)
}

impl Builder<'_> {
    /// Reads up to `end`, which is the end of the text or the start of a line.
    fn run(mut self, parse: &Parse, end: usize) -> Result<Arc<Chunk>, Stop> {
        self.reuse_chunks()?;
        while self.groups.offset() < end
            && let Some(lexeme) = self.lexer.next()
        {
            parse.count_token()?;
            self.take(lexeme)?;
            self.groups.check_limits().map_err(Stop::PastLimit)?;
            while let Some(ending) = self.missing_closer() {
                self.groups.close(ending, self.groups.offset());
            }
        }
        let mut groups = self.groups;
        while groups.nesting() > 0 {
            self.repairs.ok_or(Stop::NeedsScan)?;
            groups.close(Ending::Swallowed, groups.offset());
        }
        let end = end.max(groups.offset());
        Ok(groups.finish(end))
    }

    #[inline]
    fn take(&mut self, lexeme: Lexeme) -> Result<(), Stop> {
        let (start, end) = (self.lexer.start(), self.lexer.end());
        if let Some(line) = self.lexer.opened_line(lexeme) {
            self.groups.start_line(line, start);
        }
        match lexeme {
            // The most common kinds have arms of their own, so that the compiler specialises the
            // code for each.
            Lexeme::Token(kind @ TokenKind::Name) => self.groups.token(kind, start..end),
            Lexeme::Token(kind @ TokenKind::Colon) => self.groups.token(kind, start..end),
            Lexeme::Token(kind @ TokenKind::Numbers { .. }) => self.groups.token(kind, start..end),
            Lexeme::Token(kind @ TokenKind::String { .. }) => self.groups.token(kind, start..end),
            Lexeme::Token(kind) => self.groups.token(kind, start..end),
            Lexeme::Separator(separator) => {
                self.groups.separate(separator, end);
                if !self.reuse.is_empty() {
                    self.reuse_chunks()?;
                }
                self.groups
                    .end_leaf_if_full(|bytes| self.reuse.is_near(end, bytes));
            }
            Lexeme::Open(_) if self.groups.nesting() == MAX_NESTING => {
                self.repairs.ok_or(Stop::NeedsScan)?;
                self.skip_too_deep();
            }
            Lexeme::Open(bracket) => {
                (self.groups).open(bracket, start, self.lexer.is_last_of_line());
                if !self.reuse.is_empty() {
                    self.reuse_chunks()?;
                }
            }
            Lexeme::Close {
                bracket,
                may_be_command,
            } => self.closer(bracket, may_be_command)?,
        }
        Ok(())
    }

    /// Reuses any chunks of earlier trees that start here. The builder must be at the start of an
    /// item.
    fn reuse_chunks(&mut self) -> Result<(), Stop> {
        let (bracket, nesting, repairs) =
            (self.groups.bracket(), self.groups.nesting(), self.repairs);
        let loses_branch = Cell::new(false);
        let fits = |old: Reusable| {
            let summary = &old.chunk.summary;
            let has_commands = summary.flags.any(ContentFlags::COMMAND);
            let rests_on_bracket = has_commands || summary.members > 0 || old.ending.is_some();
            let meets_repair = |repairs: &[Repair]| {
                has_commands || (repairs.first()).is_some_and(|next| next.offset <= old.span().end)
            };
            let changes_meaning = rests_on_bracket && old.bracket != bracket;
            if changes_meaning && summary.members > 0 && old.chunk.is_branch() {
                loses_branch.set(true);
            }
            !changes_meaning
                && old.ending.is_none_or(|ending| ending == Ending::Closed)
                && nesting + usize::from(summary.nesting) <= MAX_NESTING
                && !repairs.is_some_and(meets_repair)
        };
        while let Some(old) = self.reuse.take(self.groups.offset(), fits) {
            self.groups.reuse(old.chunk, old.ending.is_some());
            if old.ending.is_some() {
                break;
            }
        }
        self.lexer.skip_to(self.groups.offset());
        // A long namespace is now inside another kind of bracket, which is probably a typing
        // mistake. A scan finds that mistake without lexing all the members again.
        match loses_branch.get() && !self.is_scanned {
            true => Err(Stop::NeedsScan),
            false => Ok(()),
        }
    }

    #[inline]
    fn closer(&mut self, bracket: Bracket, may_be_command: bool) -> Result<(), Stop> {
        let (start, matches) = (self.lexer.start(), self.groups.bracket() == Some(bracket));
        let repair_kind = match &mut self.repairs {
            None if matches => None,
            None if may_be_command => Some(RepairKind::Command),
            None => return Err(Stop::NeedsScan),
            Some(repairs) if repairs.first().is_some_and(|next| next.offset == start) => {
                repairs.split_off_first().map(|repair| repair.kind)
            }
            Some(_) => None,
        };
        if repair_kind == Some(RepairKind::Command) {
            let kind = self.lexer.rest_of_line(TokenKind::Command);
            self.unpaired(kind, start);
        } else if repair_kind == Some(RepairKind::Stray) || self.groups.nesting() == 0 {
            self.unpaired(TokenKind::Stray(bracket), start);
        } else if matches {
            self.groups.close(Ending::Closed, start);
        } else {
            self.groups.close(Ending::Mismatched, start);
        }
        Ok(())
    }

    /// Adds a token whose first character is a bracket that pairs with none.
    #[cold]
    fn unpaired(&mut self, kind: TokenKind, start: usize) {
        self.groups.token(kind, start..self.lexer.end());
        if self.repairs.is_some() {
            self.groups.mark_repaired();
        }
    }

    /// How the innermost group ends, if the next repair closes it here.
    #[inline]
    fn missing_closer(&mut self) -> Option<Ending> {
        let repairs = self.repairs.as_mut()?;
        match repairs.first()? {
            Repair {
                offset,
                kind: RepairKind::Close(ending),
            } if *offset <= self.groups.offset() => repairs.split_off_first().map(|_| *ending),
            _ => None,
        }
    }

    /// Skips a group that is nested too deeply, and adds one token for the whole of it.
    fn skip_too_deep(&mut self) {
        let (start, mut depth) = (self.lexer.start(), 1_usize);
        while depth > 0 {
            match self.lexer.next() {
                Some(Lexeme::Open(_)) => depth += 1,
                Some(Lexeme::Close { .. }) => depth -= 1,
                Some(_) => {}
                None => break,
            }
        }
        self.unpaired(TokenKind::TooDeep, start);
        if let Some(repairs) = &mut self.repairs {
            let end = self.groups.offset();
            *repairs = &repairs[repairs.partition_point(|repair| repair.offset <= end)..];
        }
    }
}
