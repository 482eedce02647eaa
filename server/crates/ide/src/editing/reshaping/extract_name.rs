//! Gives the selected expression a name, in a statement before its own.
//!
//! `r←(+/y)÷≢y` becomes `value←+/y ⋄ r←value÷≢y`.

use aplan_grammar::{Class, Span};

use super::effects::EffectSum;
use super::order::{Piece, runs_with_statement};
use super::site::{Host, Site};
use super::substitution::Substitute;
use super::{Reshaping, ReshapingKind};
use crate::TextEdit;
use crate::editing::actions::header;
use crate::editing::format::lines::{break_at, line_at};

pub(super) fn extract(site: &Site, span: &Span) -> Option<Reshaping> {
    let (piece, line) = (
        Piece::at(site, span)?.with_parentheses(),
        &site.body.lines[site.line_around(span)?],
    );
    let value = piece.node().without_parentheses();
    let is_function = value.class() == Some(Class::Function);
    let is_well_formed = piece.is_worth_extracting(site, line)
        && runs_with_statement(line, span)
        && !site.lists_names();
    // A function in a namespace literal runs in that namespace.
    (is_well_formed && !(is_function && piece.is_in_literal())).then_some(())?;
    let (mut own, mut earlier) = (EffectSum::new(site), EffectSum::new(site));
    own.add(value);
    piece.add_earlier(&mut earlier, site)?;
    (own.effects
        .commutes_with(&earlier.effects, site.is_trapped(span.start)))
    .then_some(())?;
    (own.effects.writes.is_empty() || !piece.is_in_literal()).then_some(())?;

    let name = site.fresh_name(if is_function { "function" } else { "value" });
    let substitute = Substitute {
        text: name.clone(),
        classes: [(name.clone(), value.class())].into(),
    };
    let mut edits =
        substitute.edits(site, piece.expression(), std::slice::from_ref(&piece.span))?;
    let start = match line.label {
        Some(_) => line.item.labelled().1.span().start,
        None => line.item.span().start,
    };
    let text = site.code.file.tree.text();
    let starts_line = site
        .code
        .text(line_at(text, start).start..start)
        .trim()
        .is_empty();
    let separator = match starts_line && !site.counts_lines() {
        true => break_at(text, start),
        false => " ⋄ ".into(),
    };
    let assignment = format!("{name}←{}{separator}", site.code.text(value.span()));
    edits.push(TextEdit::new(start..start, assignment));
    if let Host::Tradfn(tradfn) = &site.host {
        edits.push(header::addition(site.code.file, tradfn, &name));
    }
    Some(Reshaping {
        title: "Extract into a name".into(),
        kind: ReshapingKind::ExtractName,
        edits,
        new_file: None,
    })
}
