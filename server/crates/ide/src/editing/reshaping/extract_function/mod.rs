//! Moves the selected expression or statements into a new function, and calls that in their place.
//!
//! The code of a dfn goes into a dfn, and that of a tradfn into a tradfn, since assignment and scope
//! differ between the two.

mod assigned;
mod placement;
mod source;
mod variables;

use std::ops::Range;

use aplan_grammar::{Class, Keyword, Span, StructureKind, TokenKind, system_name};
use aplan_semantics::{Action, Line};

use super::effects::{EffectSum, is_assignment};
use super::order::Piece;
use super::site::{Host, Site, encloses};
use super::substitution::Substitute;
use super::{Reshaping, ReshapingKind};
use crate::TextEdit;
use crate::editing::actions::header;
use placement::Placement;
use variables::Variables;

/// The system names that see the stack of calls, or act on the function that they are in.
const TIED_TO_THEIR_FUNCTION: [&str; 12] = [
    "CS", "LC", "NL", "NSI", "RSI", "SHADOW", "SI", "SIGNAL", "STACK", "STATE", "TRAP", "XSI",
];

/// The system names that tell of the last error that was trapped.
const LAST_ERROR: [&str; 4] = ["DM", "DMX", "EN", "EXCEPTION"];

/// The code that moves.
enum Selection<'t> {
    Expression(Piece<'t>),
    /// The indices of the statements, and their text with its comments.
    Lines(Range<usize>, Span),
}

impl Selection<'_> {
    fn span(&self) -> Span {
        match self {
            Self::Expression(piece) => piece.node().without_parentheses().span(),
            Self::Lines(_, span) => span.clone(),
        }
    }
}

pub(super) fn extract(site: &Site, span: &Span) -> Option<Reshaping> {
    let selection = expression(site, span).or_else(|| lines(site, span))?;
    let is_dfn = matches!(
        (&site.host, &selection),
        (Host::Dfn(_), _) | (Host::Script, Selection::Expression(_))
    );
    can_move(site, &selection.span(), is_dfn).then_some(())?;
    let (variables, placement) = (
        Variables::of(site, &selection)?,
        Placement::of(site, is_dfn)?,
    );
    let write = if is_dfn { source::dfn } else { source::tradfn };
    let (call, definition) = write(site, &selection, &variables, &placement)?;
    let mut edits = match &selection {
        Selection::Lines(_, span) => vec![TextEdit::new(span.clone(), call)],
        Selection::Expression(piece) => {
            let arrays = variables.inputs.iter().map(String::as_str).chain(["⍺"]);
            let mut classes = std::collections::HashMap::from_iter(
                arrays.map(|name| (name.to_owned(), Some(Class::Array))),
            );
            let own = if call == placement.name {
                Class::Array
            } else {
                Class::Function
            };
            classes.insert(placement.name.clone(), Some(own));
            Substitute {
                text: call,
                classes,
            }
            .edits(site, piece.expression(), std::slice::from_ref(&piece.span))?
        }
    };
    if let Host::Tradfn(tradfn) = &site.host {
        let moved = tradfn.header.locals.iter().filter(|it| {
            variables
                .leaving
                .iter()
                .any(|name| *name == site.code.text(it.span()))
        });
        edits.extend(moved.filter_map(|local| header::removal(site.code.file, *local)));
    }
    let new_file = placement.add(definition, &mut edits);
    Some(Reshaping {
        title: "Extract into a function".into(),
        kind: ReshapingKind::ExtractFunction,
        edits,
        new_file,
    })
}

fn expression<'t>(site: &Site<'_, 't>, span: &Span) -> Option<Selection<'t>> {
    let (piece, line) = (
        Piece::at(site, span)?.with_parentheses(),
        &site.body.lines[site.line_around(span)?],
    );
    piece.add_earlier(&mut EffectSum::new(site), site)?;
    let is_array = piece.node().class() == Some(Class::Array);
    (is_array && piece.is_worth_extracting(site, line)).then_some(Selection::Expression(piece))
}

/// The whole statements that `span` selects, if control enters them only at the first and leaves
/// only after the last.
fn lines<'t>(site: &Site<'_, 't>, span: &Span) -> Option<Selection<'t>> {
    let all = &site.body.lines;
    let range = all.partition_point(|it| it.item.span().end <= span.start)
        ..all.partition_point(|it| it.item.span().start < span.end);
    let chosen = all.get(range.clone())?;
    let (first, last) = (chosen.first()?.item, chosen.last()?.item);
    let code = first.span().start..last.span().end;
    let starts_with_comment = site
        .code
        .file
        .tree
        .token_at(span.start)
        .is_some_and(|it| it.kind == TokenKind::Comment && it.start == span.start);
    let is_on_own_line = site
        .code
        .text(
            crate::editing::format::lines::line_at(site.code.file.tree.text(), span.start).start
                ..span.start,
        )
        .trim()
        .is_empty();
    let start = if starts_with_comment && is_on_own_line {
        span.start
    } else {
        code.start
    };
    let text = start..last.comment().map_or(code.end, |comment| comment.end);
    let is_whole = |it: &aplan_grammar::Structure| {
        let marks = [&it.opener]
            .into_iter()
            .chain(it.dividers.iter().map(|(_, it)| it))
            .chain(&it.closer)
            .chain(&it.later_conditions);
        let mut inside = marks.map(|mark| encloses(&code, mark));
        inside.clone().all(|it| it) || inside.all(|it| !it)
    };
    let has_function = site
        .code
        .model
        .file
        .units()
        .any(|(it, unit)| unit.facts.flags.is_tradfn && encloses(&code, &it));
    let is_tail = site.is_dfn() && range.end == all.len();
    let stays_inside =
        |line: &Line<'t>| line.label.is_none() && keeps_control(site, line, &code, is_tail);
    let is_well_formed = encloses(span, &code) && !has_function && !site.counts_lines();
    (is_well_formed && site.structures.iter().all(is_whole) && chosen.iter().all(stays_inside))
        .then_some(Selection::Lines(range, text))
}

/// Whether `line` does the same in a function that has just the statements of `code`. `is_tail`
/// tells that those end their dfn.
fn keeps_control<'t>(site: &Site<'_, 't>, line: &Line<'t>, code: &Span, is_tail: bool) -> bool {
    use StructureKind::{Disposable, For, Hold, If, Repeat, Select, Trap, While};
    match &line.action {
        Action::Evaluate(parts) => {
            !site.is_dfn() || is_tail || is_assignment(site.bind(parts.clone()).root())
        }
        Action::Guard { .. } | Action::ErrorGuard { .. } => is_tail,
        Action::Control(control) => match control.keyword {
            Keyword::Leave | Keyword::Continue => site
                .loops_around(line.item.span().start)
                .any(|it| encloses(code, &it)),
            Keyword::Opens(If | For | While | Repeat | Select | Trap | Hold | Disposable) => true,
            _ => Site::is_divider(line),
        },
        _ => false,
    }
}

/// Whether the code at `span` means the same in another function, one call further down the stack.
fn can_move(site: &Site, span: &Span, is_dfn: bool) -> bool {
    let is_tied = |(word, is_own): &(aplan_grammar::Part, bool)| match word.kind() {
        Some(TokenKind::Glyph('⍎' | '⌶' | '&' | '→')) => true,
        Some(TokenKind::Glyph('∇') | TokenKind::Doubled('⍺' | '⍵' | '∇')) => *is_own,
        Some(TokenKind::SystemName) => {
            system_name(&site.code.text(word.span())).is_none_or(|known| {
                // Text that names a variable would not find the new dfn's own.
                TIED_TO_THEIR_FUNCTION.contains(&known.name)
                    || is_dfn && known.takes_names && !matches!(known.name, "NEW" | "NS")
            })
        }
        _ => false,
    };
    let lines = || {
        site.body
            .lines
            .iter()
            .filter(|line| aplan_grammar::spans_touch(&line.item.span(), span))
    };
    // A dfn makes each system variable that it assigns local.
    let sets_system_variable = is_dfn
        && site.code.file.tree.parts_at(span.clone()).map_or_else(
            || {
                lines().any(|line| {
                    line.item
                        .content_flags()
                        .any(aplan_grammar::ContentFlags::SYSTEM_ASSIGNMENT)
                })
            },
            |parts| {
                parts
                    .content_flags()
                    .any(aplan_grammar::ContentFlags::SYSTEM_ASSIGNMENT)
            },
        );
    let has_trap = site
        .structures
        .iter()
        .any(|it| it.kind == Some(StructureKind::Trap) && encloses(span, &it.span));
    let reads_last_error = || {
        site.system_names_in(&(span.end..site.span.end))
            .iter()
            .any(|name| LAST_ERROR.contains(name))
    };
    !(site.words_in(span).iter().any(is_tied)
        || sets_system_variable
        || has_trap && reads_last_error())
}
