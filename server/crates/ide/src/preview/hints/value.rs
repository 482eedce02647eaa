//! The hint that gives the value of a statement, or of what is computed in a literal.

use aplan_array::View;
use aplan_display::{counted, one_line};
use aplan_eval::{Assumption, Cause, Shown, bare, literal};
use aplan_grammar::{ContentFlags, Parts, Span, Tradfn};

use super::{Hint, Hinter, VALUE_WIDTH, tooltip};
use crate::preview::notes::plain;
use crate::preview::summary::{assumptions, brief};

/// The most items of one row that are named.
const MAX_NAMED: usize = 3;

impl Hinter<'_> {
    pub(super) fn value(&mut self, parts: Parts, is_statement: bool) {
        let span = parts.span();
        let is_shy = (self.viewer.traced(span.clone())).is_some_and(|traced| traced.shy);
        let is_assignment = parts.content_flags().any(ContentFlags::ASSIGNMENT);
        let is_wanted = self.analysis.settings.hints.values && self.is_wanted(span.end);
        if !is_wanted || is_shy && !is_assignment {
            return;
        }
        let shown = self.viewer.show(parts.clone());
        let label = match &shown.view {
            View::Unknown(_) if is_statement => return self.error(span.end, &shown),
            View::Unknown(_) => None,
            _ if shown.rows_only => None,
            _ if !is_statement && let Some(items) = self.computed_items(parts) => {
                Some(items.join(", ")).filter(|label| !label.is_empty())
            }
            _ => self.spelled(&shown, span.clone()),
        };
        let label = label.map(|label| format!("⇒ {label}{}", draw_mark(&shown)));
        self.push(span.end, label, tooltip(&shown));
    }

    fn error(&mut self, offset: usize, shown: &Shown) {
        let Some(failure) = &shown.failure else {
            return;
        };
        let Cause::Error(kind) = failure.cause else {
            return;
        };
        let proviso = assumptions(shown.assumed, &shown.system);
        let proviso = proviso.map_or(String::new(), |settings| format!(" (if {settings})"));
        let proviso = proviso + draw_mark(shown);
        let place = self.analysis.failing_place(failure, offset);
        let place = place.map_or(String::new(), |place| format!(" {}", plain(&place)));
        self.hints.push(Hint {
            tooltip: Some(tooltip(shown)),
            error: Some(plain(&failure.to_string()) + &place + &proviso),
            ..Hint::new(offset, format!("⇒ {}{place}{proviso}", kind.name()))
        });
    }

    /// Says why the first of these `results` that has no value has none. Later ones mostly follow
    /// from that.
    pub(super) fn first_unknown(&mut self, results: &[Parts]) {
        let failed = results.iter().find_map(|parts| {
            let traced = self.viewer.traced(parts.span()).filter(|it| it.is_array)?;
            let failure = traced.outcome.clone().err()?;
            Tradfn::around(&self.analysis.tree, parts.span().start)
                .is_none()
                .then_some(())?;
            let is_known_in_part =
                || !matches!(self.viewer.show(parts.clone()).view, View::Unknown(_));
            (!is_known_in_part()).then_some((parts.span().end, failure))
        });
        if let Some((offset, failure)) = failed {
            self.unknown(offset, &failure);
        }
    }

    /// `n is 3`, for each item of a strand whose source does not show its value. `None` unless the
    /// strand has other items too, which its whole value would repeat.
    fn computed_items(&self, strand: Parts) -> Option<Vec<String>> {
        let reader = self.analysis.tree.reader();
        let pieces: Vec<_> = self.viewer.pieces(strand, &reader).collect::<Option<_>>()?;
        let named = pieces.iter().filter_map(|piece| {
            let item = Some(bare(piece.parts.clone())).filter(|_| pieces.len() > 1)?;
            let is_written_out =
                item.content_flags().only_data() || literal(item.clone()).is_some();
            let shown = (!is_written_out).then(|| self.viewer.show(item.clone()))?;
            shown.view.traits()?;
            let value = self.spelled(&shown, item.span())?;
            let source = plain(&reader.excerpt(item.span(), VALUE_WIDTH / 2));
            Some(format!("{source} is {value}"))
        });
        let mut named = Vec::from_iter(named);
        if pieces.len() == 1 || named.len() == pieces.len() {
            return None;
        }
        if named.len() > MAX_NAMED {
            named.splice(MAX_NAMED.., ["…".into()]);
        }
        Some(named)
    }

    /// The value on one line, or a summary if it is too long. `None` if it only repeats the source.
    fn spelled(&self, shown: &Shown, span: Span) -> Option<String> {
        let line = one_line(&shown.view, shown.system.pp, VALUE_WIDTH);
        let source = self.analysis.tree.reader().excerpt(span, 2 * VALUE_WIDTH);
        match shown.view.shape() {
            _ if compact(&line.text) == compact(&source) => None,
            shape @ [_, _, ..] if shape.contains(&0) => Some(brief(&shown.view)),
            _ if line.complete => Some(line.text),
            [length]
                if !compact(&source).starts_with(compact(&line.text).trim_end_matches('…')) =>
            {
                Some(format!("{} ({})", line.text, counted(*length, "item")))
            }
            _ => Some(brief(&shown.view)),
        }
    }
}

/// `text` without blanks, parentheses, `⊂` and `‹›`, to compare two spellings of a value.
fn compact(text: &str) -> String {
    text.replace(
        |char: char| char.is_whitespace() || "‹›()⊂".contains(char),
        "",
    )
}

fn draw_mark(shown: &Shown) -> &'static str {
    match shown.outside.contains(&Assumption::Draw) {
        true => " (one draw)",
        false => "",
    }
}
