//! The fix for an undefined name.

use aplan_semantics::Sought;

use crate::diagnostics::Fix;
use crate::limits::MAX_FIXED_MENTIONS;
use crate::{Analysis, Diagnostic, TextEdit};

/// Writes the suggestion wherever the function has the same path.
pub(super) fn fixes(analysis: &Analysis, diagnostic: &Diagnostic) -> Vec<Fix> {
    let Some((mut fix, meant)) =
        Fix::suggested(analysis, diagnostic).zip(diagnostic.suggestion.as_ref())
    else {
        return Vec::new();
    };
    let (names, span) = (analysis.names(), &diagnostic.span);
    let (file, written) = (&analysis.snapshot().file, names.text(span.clone()));
    let unit = file.unit_span_at(span.start);
    if let Some((unit, (_, address))) = unit.zip(names.target(span.end)) {
        let mentions = names.mentions(unit, Sought::Named(address.name()), MAX_FIXED_MENTIONS);
        let same = mentions
            .iter()
            .filter(|it| names.address(it).as_ref() == Some(&address));
        let spans = same.flat_map(|it| {
            let start = if written.contains('.') || meant.contains('.') {
                it.path.start
            } else {
                it.token.start
            };
            Some(start..it.token.end).filter(|span| names.text(span.clone()) == written)
        });
        let edits = Vec::from_iter(spans.map(|span| TextEdit::new(span, meant)));
        if edits.iter().any(|edit| edit.span == *span) {
            fix.edits = edits;
        }
    }
    let name = written.rsplit('.').next().unwrap_or_default();
    let places =
        (file.unit_at(span.start)).map(|unit| analysis.model(names).resolver.places_of(unit, name));
    vec![fix.preferred_if(places.is_none_or(|places| places.len() < 2))]
}
