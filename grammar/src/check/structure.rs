//! Whether functions and control structures are ended, and each word stands where it may.

use std::collections::HashMap;
use std::mem::discriminant;

use super::Checker;
use super::statement::is_named_dfn;
use crate::ast::block_marker::{BlockMarker, BlockMarkerKind, Function, take_functions};
use crate::ast::tradfn::may_be_one_function;
use crate::limits::{MAX_ERRORS_OF_A_KIND, MAX_UNCLOSED_STATEMENTS};
use crate::recovery::blame::Position;
use crate::recovery::control::{Mispairing, Paired, pair};
use crate::syntax::{control, header};
use crate::{
    Control, FileKind, Group, Item, Keyword, Part, Span, Statement, StructureKind, SyntaxErrorKind,
    TokenKind,
};

const LIKELY_END: &str = "it seems to end here";

/// `Namespace Name` reads as a header, but the file's last word tells that it lost its colon.
fn is_script_without_colon(markers: &[BlockMarker]) -> bool {
    let kinds = markers
        .first()
        .zip(markers.last())
        .map(|(first, last)| (first.kind, last.kind));
    matches!(
        kinds,
        Some((BlockMarkerKind::BareWord(Keyword::Opens(kind)), BlockMarkerKind::Word(closer)))
            if kind.is_space() && closer == Keyword::Ends(Some(kind))
    )
}

impl<'t> Checker<'t> {
    /// Checks the functions that end among `markers`, and gives the other block markers.
    pub(super) fn whole_functions(
        &mut self,
        group: Group<'t>,
        markers: &[BlockMarker],
        are_last: bool,
    ) -> Vec<BlockMarker> {
        take_functions(markers, are_last, |function| {
            let Function {
                header,
                body,
                del,
                next,
            } = function;
            // A file of one function needs no `∇` at its end.
            let ends_file = are_last && next.is_none() && may_be_one_function(self.tree, group);
            if del.is_none() && !ends_file {
                let message = "this function is never ended: add a line with `∇`";
                let end = self.likely_end(group, header.span(), header.span(), next, false);
                let error = self.error(SyntaxErrorKind::UnclosedStructure, header.span(), message);
                error.related = end.map(|end| (end..end, LIKELY_END));
                error.suggestion = Some("∇".into());
            }
            self.structures(group, body, true);
        })
    }

    /// Checks the `markers` of `group` that are in no function which lies whole in one slice.
    pub(super) fn whole_body(&mut self, group: Group<'t>, mut markers: Vec<BlockMarker>) {
        if let Some(item) = self.header_without_del(group)
            && !is_script_without_colon(&markers)
        {
            // Its slice took it for an expression.
            let span = item.span();
            self.errors.retain(|error| error.span.start >= span.end);
            markers.retain(|marker| marker.span().start >= span.end);
            self.header(item.parts());
            markers.insert(0, BlockMarker::new(BlockMarkerKind::Header, span));
        }
        let outside = self.whole_functions(group, &markers, true);
        self.structures(group, &outside, false);
    }

    /// The first statement of a file, if it is meant as a header.
    fn header_without_del(&self, group: Group<'t>) -> Option<Item<'t>> {
        let first = group
            .entry(0)
            .filter(|_| may_be_one_function(self.tree, group))?;
        let Statement::Code(parts) = Statement::of(first, &self.reader) else {
            return None;
        };
        let is_header = || {
            header::parse(&Vec::from_iter(parts.clone())).is_some_and(|(_, rest)| rest.is_empty())
        };
        let has_locals = || {
            parts
                .clone()
                .any(|part| part.kind() == Some(TokenKind::Semicolon))
        };
        let has_body = self.tree.kind() == FileKind::Function && group.entry_count() > 1;
        let is_dfn = is_named_dfn(&parts) || parts.sole().and_then(Part::group).is_some();
        (!is_dfn && (has_body || has_locals() || is_header())).then_some(first)
    }

    fn structures(&mut self, group: Group<'t>, markers: &[BlockMarker], is_function: bool) {
        if markers
            .iter()
            .any(|marker| marker.kind == BlockMarkerKind::Damage)
        {
            return;
        }
        let pairs = pair(markers, self.tree.text());
        // Only the first of each kind are kept, and wording one may read many statements.
        let mut counts = HashMap::new();
        for slip in &pairs.slips {
            let unclosed = match slip {
                Mispairing::Unclosed(index) => Some(pairs.structures[*index].kind),
                _ => None,
            };
            let count = counts.entry((discriminant(slip), unclosed)).or_insert(0);
            *count += 1;
            if *count <= MAX_ERRORS_OF_A_KIND {
                self.mispairing(group, markers, &pairs.structures, slip, is_function);
            }
        }
        let is_misspelt = |marker: &BlockMarker| marker.kind == BlockMarkerKind::UnknownWord;
        if pairs.slips.is_empty() && !markers.iter().any(is_misspelt) {
            for structure in &pairs.structures {
                self.order(group, markers, structure);
            }
            self.places(group, markers, &pairs.structures, is_function);
        }
    }

    fn mispairing(
        &mut self,
        group: Group<'t>,
        markers: &[BlockMarker],
        structures: &[Paired],
        slip: &Mispairing,
        is_function: bool,
    ) {
        let word = |checker: &Self, at: usize| checker.word(group, markers[at]);
        let words = |structure: &Paired| {
            (
                Keyword::Opens(structure.kind),
                Keyword::Ends(Some(structure.kind)),
            )
        };
        match *slip {
            Mispairing::Unclosed(index) => {
                let (structure, (opener, closer)) = (&structures[index], words(&structures[index]));
                let span = |at: usize| markers[at].span();
                let last_word = structure
                    .words
                    .last()
                    .map_or(structure.opener, |word| word.1);
                let limit = structure.cut_off_by.map(|at| span(at).start);
                let end = self.likely_end(
                    group,
                    span(structure.opener),
                    span(last_word),
                    limit,
                    structure.kind.is_of_script() && !is_function,
                );
                let message = format!("this `{opener}` is never ended: add `{closer}`");
                let error = self.error(
                    SyntaxErrorKind::UnclosedStructure,
                    word(self, structure.opener),
                    message,
                );
                error.related = end.map(|end| (end..end, LIKELY_END));
                error.suggestion = Some(closer.to_string());
                // A section only folds the text.
                error.is_warning = structure.kind == StructureKind::Section;
            }
            Mispairing::WrongCloser(at, index) => {
                let (span, (opener, closer)) = (word(self, at), words(&structures[index]));
                let opened = word(self, structures[index].opener);
                let message = format!(
                    "`{}` cannot end `{opener}`: write `{closer}`",
                    self.quote(span.clone())
                );
                let is_whole_statement = span.end == markers[at].span().end;
                let error = self.error(SyntaxErrorKind::MismatchedStructure, span, message);
                error.related = Some((opened, "opened here"));
                error.suggestion = is_whole_statement.then(|| closer.to_string());
            }
            Mispairing::Stray(at) => {
                let BlockMarkerKind::Word(keyword) = markers[at].kind else {
                    return;
                };
                let opener = match keyword {
                    Keyword::Ends(None) => "the word that it ends".into(),
                    Keyword::Ends(Some(kind)) => format!("`{}`", Keyword::Opens(kind)),
                    _ => format!(
                        "`{}`",
                        Keyword::Opens(
                            *keyword.divides().first().unwrap_or(&StructureKind::Repeat)
                        )
                    ),
                };
                let message = format!(
                    "this `{keyword}` belongs to no open structure: remove it, or add {opener} above"
                );
                self.error(
                    SyntaxErrorKind::MisplacedControlWord,
                    word(self, at),
                    message,
                );
            }
            Mispairing::LostColon(at) => {
                // The statement was checked as an expression, which it is not.
                let statement = markers[at].span();
                (self.errors).retain(|error| !statement.contains(&error.span.start));
                let span = word(self, at);
                let meant = format!(":{}", self.reader.text(span.clone()));
                let message = format!("a control word starts with a colon: write `{meant}`");
                self.error(SyntaxErrorKind::UnknownControlWord, span, message)
                    .suggestion = Some(meant);
            }
        }
    }

    /// Reports the first word that is out of order in a `structure`, such as a second `:Else`.
    fn order(&mut self, group: Group<'t>, markers: &[BlockMarker], structure: &Paired) {
        let words = Vec::from_iter(structure.words.iter().map(|word| word.0));
        let count = control::words_in_order(structure.kind, &words);
        let (Some(&(word, at)), Some(&(before, earlier))) =
            (structure.words.get(count), structure.words[..count].last())
        else {
            return;
        };
        // `:Else If` has its own error.
        let has_more = self.word(group, markers[earlier]).end < markers[earlier].span().end;
        let advice = match before {
            Keyword::Else if has_more => return,
            Keyword::Else => "`:Else` starts the last branch",
            _ => "nest one condition in an `:If` of its own",
        };
        let related = self.word(group, markers[earlier]);
        let message = format!("`{word}` cannot follow `{before}`: {advice}");
        self.error(
            SyntaxErrorKind::MisplacedControlWord,
            self.word(group, markers[at]),
            message,
        )
        .related = Some((related, "it follows this"));
    }

    /// Reports the words that stand where they cannot, such as a `:Leave` outside any loop.
    fn places(
        &mut self,
        group: Group<'t>,
        markers: &[BlockMarker],
        structures: &[Paired],
        is_function: bool,
    ) {
        use {Keyword::*, StructureKind::*};
        let mut unopened = structures.iter().peekable();
        // For each open structure: its closer, whether it is in a loop, and the innermost space.
        let mut open: Vec<(Option<usize>, bool, Option<StructureKind>)> = Vec::new();
        for (at, &marker) in markers.iter().enumerate() {
            open.pop_if(|(closer, ..)| *closer == Some(at));
            let (_, is_in_loop, space) = open.last().copied().unwrap_or_default();
            if let Some(Paired { kind, closer, .. }) =
                unopened.next_if(|structure| structure.opener == at)
            {
                open.push((
                    *closer,
                    is_in_loop || kind.is_loop(),
                    Some(*kind).filter(|kind| kind.is_space()).or(space),
                ));
            }
            let problem = match marker.kind {
                BlockMarkerKind::Del => {
                    let message =
                        "this `∇` ends no function: remove it, or start the header above with `∇`";
                    self.error(SyntaxErrorKind::MisplacedGlyph, marker.span(), message);
                    continue;
                }
                BlockMarkerKind::Locals if !is_function || !self.follows_header(group, marker) => {
                    let message = "locals must come before the first statement of a function: move them up to its header";
                    self.error(SyntaxErrorKind::MisplacedSemicolon, marker.span(), message);
                    continue;
                }
                BlockMarkerKind::Word(Leave | Continue) if !is_in_loop => {
                    "in a `:For`, `:While` or `:Repeat`"
                }
                BlockMarkerKind::Word(
                    Field | Include | Opens(Namespace | Class | Interface | Property),
                ) if is_function => "outside a function: end this one first with `∇`",
                BlockMarkerKind::Word(Field | Opens(Property))
                    if !matches!(space, Some(Class | Interface)) =>
                {
                    "in a `:Class`"
                }
                _ => continue,
            };
            let span = self.word(group, marker);
            let message = format!("`{}` can only stand {problem}", self.quote(span.clone()));
            self.error(SyntaxErrorKind::MisplacedControlWord, span, message);
        }
    }

    /// Whether the statement before is a header, more locals or a declaration.
    fn follows_header(&self, group: Group<'t>, locals: BlockMarker) -> bool {
        let index = group
            .step_at(locals.span().start)
            .map_or(0, |step| step.index);
        let before = index.checked_sub(1).and_then(|index| group.entry(index));
        index <= 1
            || before.is_some_and(|item| {
                !matches!(Statement::of(item, &self.reader), Statement::Code(_))
            })
    }

    /// The span of the control word in a statement, or of the name that should be one.
    fn word(&self, group: Group<'t>, marker: BlockMarker) -> Span {
        let item = group.items_from(marker.span().start).next();
        let word = item.and_then(|item| match Control::of(item, &self.reader) {
            Some(control) => Some(control.word),
            None => item.labelled().1.next().map(Part::span),
        });
        word.unwrap_or(marker.span())
    }

    /// The end of the last statement after `from` that is indented under `opener`, or shares the
    /// line of `from`.
    fn likely_end(
        &self,
        group: Group<'t>,
        opener: Span,
        from: Span,
        limit: Option<usize>,
        holds_functions: bool,
    ) -> Option<usize> {
        let text = self.tree.text();
        let (indent, line) = (
            Position::of(opener.start, text).indent,
            Position::of(from.start, text).line,
        );
        let statements = group
            .items_from(from.start)
            .take(MAX_UNCLOSED_STATEMENTS)
            .filter(|item| !item.parts().is_empty());
        let is_inside = |item: &Item| {
            let position = Position::of(item.span().start, text);
            let is_del = matches!(
                Statement::of(*item, &self.reader),
                Statement::Del | Statement::Header(_)
            );
            let is_deeper =
                position.line == line || position.indent > indent || item.labelled().0.is_some();
            is_deeper
                && limit.is_none_or(|limit| item.span().start < limit)
                && (!is_del || holds_functions)
        };
        let last = statements.skip(1).take_while(is_inside).last()?;
        Some(last.parts_and_comment().span().end)
    }
}
