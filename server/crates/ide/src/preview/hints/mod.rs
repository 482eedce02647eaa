//! Inlay hints: what the source does not say at a glance. The shape of an outermost literal, the
//! value of a computed item or statement, the fill that pads a short row, and the values of a call.

mod call;
mod shape;
mod value;

use aplan_array::{Value, View};
use aplan_display::{counted, one_line};
use aplan_eval::{Shown, Viewer, fill, literal};
use aplan_grammar::{ContentFlags, Group, Item, Part, Parts, Role, Span};

use crate::Analysis;
use crate::calls::call_around;
use crate::limits::{MAX_HINTED_ITEMS, MAX_HINTS, MAX_SAMPLES};
use crate::preview::arrays::Site;
use crate::preview::notes::{Assumptions, notes, plain};
use crate::preview::summary::{axes, summary_of};

const VALUE_WIDTH: usize = 40;

/// The longest fill that is spelled out.
const MAX_FILL: usize = 8;

/// A label that is drawn at `offset`, with a gap before it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hint {
    pub offset: usize,
    pub label: String,
    /// Plain text.
    pub tooltip: Option<String>,
    /// The whole message, if the hint is that Dyalog would signal an error.
    pub error: Option<String>,
    /// The reason, if the hint is that a value is not known.
    pub unknown: Option<String>,
}

impl Hint {
    fn new(offset: usize, label: String) -> Self {
        Self {
            offset,
            label,
            tooltip: None,
            error: None,
            unknown: None,
        }
    }
}

struct Hinter<'t> {
    analysis: &'t Analysis,
    viewer: Viewer,
    span: Span,
    hints: Vec<Hint>,
    items_left: usize,
}

impl Analysis {
    /// In the order of the text.
    pub fn hints(&self, span: Span) -> Vec<Hint> {
        let (sites, searched) = self.sites(span.clone());
        let (viewer, calls) = self.hinted_viewer(searched);
        let mut hinter = Hinter {
            analysis: self,
            viewer,
            span,
            hints: Vec::new(),
            items_left: MAX_HINTED_ITEMS,
        };
        let mut results = Vec::new();
        for site in sites {
            match site {
                Site::Result(parts) if call_around(&calls, &parts.span()).is_some() => {}
                Site::Result(parts) => results.push(parts),
                Site::Literal(parts, group) => {
                    hinter.within(group);
                    hinter.shape(parts, group);
                }
            }
        }
        (results.iter()).for_each(|parts| hinter.value(parts.clone(), true));
        if self.settings.hints.values {
            hinter.first_unknown(&results);
            calls.iter().for_each(|call| hinter.call(call));
            let samples = self.samples().iter().take(MAX_SAMPLES);
            samples.for_each(|sample| hinter.sample(sample));
        }
        hinter.hints.sort_by_key(|hint| hint.offset);
        hinter.hints
    }
}

impl<'t> Hinter<'t> {
    /// The hints for the items of `outermost` and of the literals in it.
    fn within(&mut self, outermost: Group<'t>) {
        let worth_a_look = ContentFlags::GLYPH
            | ContentFlags::NAME
            | ContentFlags::SYSTEM_NAME
            | ContentFlags::INDEX
            | ContentFlags::BLOCK;
        let mut pending = vec![outermost];
        while let Some(group) = pending.pop() {
            let pads = group.role() == Role::Block && self.analysis.settings.hints.padding;
            let padded = pads.then(|| self.viewer.padded_shape(group)).flatten();
            let items = group.items_from(self.span.start);
            let items: Box<dyn Iterator<Item = Item>> = match padded {
                Some(_) => Box::new(items),
                None => Box::new(items.holding(worth_a_look)),
            };
            let (first_nested, end) = (pending.len(), self.span.end);
            for item in items
                .take_while(|item| item.extent().start <= end)
                .take(self.items_left)
            {
                self.items_left -= 1;
                let value = item.value();
                if group.role().is_notation()
                    && !value.content_flags().only_data()
                    && literal(value.clone()).is_none()
                {
                    self.value(value.clone(), false);
                }
                if let Some(shape) = padded.as_ref().filter(|_| !value.is_empty()) {
                    self.padding(value.clone(), shape);
                }
                pending.extend(
                    value
                        .filter_map(Part::group)
                        .filter(|group| group.content_flags().any(ContentFlags::NOTATION)),
                );
            }
            pending[first_nested..].reverse();
        }
    }

    fn padding(&mut self, row: Parts, padded: &[usize]) {
        let offset = row.span().end;
        if !self.is_wanted(offset) {
            return;
        }
        let row = self.viewer.row(row);
        let (own, full) = (aplan_array::count(row.shape()), aplan_array::count(padded));
        let missing = full.saturating_sub(own);
        let label = match (padded, fill(&row)) {
            _ if missing == 0 => return,
            ([_], View::Known(Value::Char(_))) => format!("pad {}", counted(missing, "blank")),
            ([_], View::Known(Value::Int(_))) if missing <= MAX_FILL => {
                format!("pad{}", " 0".repeat(missing))
            }
            ([_], View::Known(Value::Int(_))) => format!("pad {missing} zeros"),
            ([_], fill) => format!(
                "pad {missing} of {}",
                one_line(&fill, 1, VALUE_WIDTH / 2).text
            ),
            _ => format!("pad to {}", axes(padded)),
        };
        let tooltip = format!(
            "Fill that pads this row from {own} to {}",
            counted(full, "item")
        );
        // Without the marks, `4 pad 0 0` would read as a call.
        self.push(offset, Some(format!("«{label}»")), tooltip);
    }

    fn is_wanted(&self, offset: usize) -> bool {
        self.span.start <= offset && offset <= self.span.end && self.hints.len() < MAX_HINTS
    }

    fn push(&mut self, offset: usize, label: Option<String>, tooltip: String) {
        self.hints.extend(label.map(|label| Hint {
            tooltip: Some(tooltip),
            ..Hint::new(offset, label)
        }));
    }
}

/// Whether the hint for a result has the whole of it.
pub(super) fn fits_hint(shown: &Shown) -> bool {
    one_line(&shown.view, shown.system.pp, VALUE_WIDTH).complete
}

fn tooltip(shown: &Shown) -> String {
    let what = match (&shown.view, &shown.failure) {
        (View::Unknown(_), Some(failure)) => aplan_display::visible(&failure.message).into(),
        _ => summary_of(shown),
    };
    let notes = match shown.view {
        View::Unknown(_) => Assumptions::of(shown).notes(),
        _ => notes(shown, &shown.view, 0),
    };
    let sentences = [what]
        .into_iter()
        .chain(notes.iter().map(|note| plain(note)));
    Vec::from_iter(sentences).join(". ")
}

#[cfg(test)]
mod tests;
