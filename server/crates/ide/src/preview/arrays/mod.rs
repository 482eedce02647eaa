//! What hovers, hints, previews and the panel share: which array is meant, and where its cells
//! are written.

mod cells;
mod cursor;
mod linked;
mod sites;
mod subject;

use aplan_display::{Options, Style};
use aplan_eval::{Shown, Viewer};
use aplan_grammar::Span;

use crate::Analysis;
pub(crate) use cursor::Cursor;
pub(crate) use sites::Site;
pub(crate) use subject::Subject;

impl Analysis {
    /// For the expressions in the statements that touch `span`.
    pub(crate) fn viewer(&self, span: Span) -> Viewer {
        Viewer::new(
            &self.tree,
            span,
            self.settings.system(),
            self.cancelled.clone(),
        )
    }

    /// `⎕PP` is the precision unless another is asked for, but J keeps its own default.
    pub(crate) fn display_options(
        &self,
        shown: &Shown,
        style: Option<Style>,
        precision: Option<usize>,
    ) -> Options {
        let style = style.unwrap_or(self.settings.style);
        Options {
            style,
            precision: precision.or((style != Style::J).then_some(shown.system.pp)),
            visible: true,
            ..Options::default()
        }
    }
}
