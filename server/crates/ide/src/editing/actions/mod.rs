//! Changes offered at the cursor: fixes for diagnostics, and refactorings.

mod fixes;
pub(super) mod header;
mod line_numbers;
mod refactorings;
mod sample;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;

use aplan_grammar::{FileKind, Span, Tree};
use aplan_semantics::unsafe_tokens;

use crate::{Analysis, Code, TextEdit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    Fix,
    Refactoring,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Action {
    /// One line of plain text.
    pub title: String,
    pub kind: ActionKind,
    /// The diagnostic that this fixes.
    pub diagnostic: Option<(Code, Span)>,
    /// Whether the fix is certain enough to apply automatically.
    pub preferred: bool,
    pub edits: Vec<TextEdit>,
}

impl Analysis {
    /// The actions available at `span`, fixes first.
    pub fn actions(&self, span: Span) -> Vec<Action> {
        let mut actions = self.fixes(span.clone());
        if self.is_dyalog() && !self.tree.has_line_numbers() {
            let mut others = self.refactorings(span.clone());
            let edits = [header::toggle_local, sample::insert_sample].into_iter();
            let edits = edits.filter_map(|action| action(self, span.start));
            others.extend(edits.map(|(title, edit)| Action::refactoring(title, edit)));
            others.retain(|other| actions.iter().all(|fix| fix.edits != other.edits));
            actions.extend(others);
        }
        actions.retain(|action| {
            action
                .edits
                .iter()
                .all(|edit| self.stays_loadable(action, edit) && !self.renumbers_lines(edit))
        });
        actions
    }

    /// False if a refactoring would write into an array file something that Link refuses to load.
    fn stays_loadable(&self, action: &Action, edit: &TextEdit) -> bool {
        let only_moves_text = || {
            let visible = |text: &str| text.replace([' ', '\t', '\r', '\n', '⋄'], "");
            visible(&edit.text) == visible(&self.source(edit.span.clone()))
        };
        self.tree.kind() != FileKind::Array
            || action.kind == ActionKind::Fix
            || is_safe(&edit.text)
            || only_moves_text()
    }
}

fn is_safe(notation: &str) -> bool {
    unsafe_tokens(&Tree::parse(notation, FileKind::Array), 1).is_empty()
}

impl Action {
    fn refactoring(title: String, edit: TextEdit) -> Self {
        Self {
            title,
            kind: ActionKind::Refactoring,
            diagnostic: None,
            preferred: false,
            edits: vec![edit],
        }
    }
}
