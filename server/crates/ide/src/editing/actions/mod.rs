//! Changes offered at the cursor: fixes for diagnostics, and refactorings.

mod fixes;
mod refactorings;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;

use aplan_grammar::Span;

use crate::{Analysis, Code, TextEdit};

/// The most bytes that one action reads and rewrites, since actions are sought at every move of
/// the cursor.
const REACH: usize = 32 << 10;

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
    /// The diagnostic that a fix mends.
    pub diagnostic: Option<(Code, Span)>,
    /// Whether the fix is plain enough to apply without choosing.
    pub preferred: bool,
    pub edits: Vec<TextEdit>,
}

impl Analysis {
    /// Fixes first.
    pub fn actions(&self, span: Span) -> Vec<Action> {
        let mut actions = self.fixes(span.clone());
        if self.is_dyalog() && !self.tree.has_line_numbers() {
            actions.extend(self.refactorings(span));
        }
        actions
    }
}
