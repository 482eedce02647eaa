//! What hovers, hints, previews and the panel share: which array is meant, and where its cells
//! are written.

mod cells;
mod cursor;
mod linked;
mod sites;
mod subject;

use std::sync::Arc;

use aplan_display::{Options, Style};
use aplan_eval::{Globals, Shown, Viewer};
use aplan_grammar::Span;

use crate::Analysis;
use crate::project::globals::ProjectGlobals;
pub(crate) use cursor::Cursor;
pub(crate) use sites::Site;
pub(crate) use subject::Subject;

impl Analysis {
    /// For the expressions in the statements that touch `span`, with the names of the project.
    pub(crate) fn viewer(&self, span: Span) -> Viewer {
        self.viewer_with(span, Some(Arc::new(ProjectGlobals::new(self, false))))
    }

    /// As [`viewer`](Self::viewer), for what must hold whatever other code has done to the globals.
    pub(crate) fn viewer_alone(&self, span: Span) -> Viewer {
        self.viewer_with(span, None)
    }

    fn viewer_with(&self, span: Span, globals: Option<Arc<dyn Globals>>) -> Viewer {
        Viewer::new(
            &self.tree,
            span,
            self.settings.system(),
            globals,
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
