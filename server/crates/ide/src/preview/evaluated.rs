//! An expression with its value or its failure, as the lists of steps and of results show it.

use aplan_array::View;
use aplan_display::{Style, Window, visible, window};
use aplan_eval::Shown;
use aplan_grammar::Span;

use crate::Analysis;
use crate::preview::notes::plain;
use crate::preview::summary::summary_of;

/// The most characters of source that are quoted.
const SOURCE: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Evaluated {
    pub span: Span,
    /// The start of the expression's first line.
    pub source: String,
    /// The value's shape and type. Empty, like `lines`, if there is no value.
    pub summary: String,
    pub lines: Vec<String>,
    /// Whether `lines` leave nothing out.
    pub is_complete: bool,
    /// What Dyalog would signal.
    pub error: Option<String>,
    /// Why the value, or a part of it, is not known.
    pub unknown: Option<String>,
}

/// Evaluated expressions in order, with notes on what they assume.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct EvaluatedList<T> {
    /// The text that they cover.
    pub span: Span,
    pub list: Vec<T>,
    pub notes: Vec<String>,
}

impl Analysis {
    pub(super) fn evaluated(
        &self,
        span: Span,
        shown: &Shown,
        style: Option<Style>,
        room: &Window,
    ) -> Evaluated {
        let has_value = !matches!(shown.view, View::Unknown(_));
        let options = self.display_options(shown, &shown.view, style, None);
        let excerpt = has_value.then(|| window(&shown.view, &options, room));
        let reason = (shown.failure.as_ref()).map(|failure| plain(&failure.to_string()));
        Evaluated {
            source: self.quoted(span.clone()),
            span,
            summary: excerpt
                .as_ref()
                .map_or(String::new(), |_| summary_of(shown)),
            is_complete: excerpt.as_ref().is_none_or(|excerpt| excerpt.complete),
            lines: excerpt.map_or(Vec::new(), |excerpt| excerpt.lines),
            error: reason.clone().filter(|_| shown.is_error()),
            unknown: reason.filter(|_| !shown.is_error()),
        }
    }

    pub(super) fn quoted(&self, span: Span) -> String {
        visible(&self.tree.reader().excerpt(span, SOURCE)).into()
    }
}
