//! A horizontal position in the formatted text.

use std::rc::Rc;

use crate::limits::MAX_INDENTATION;

/// A margin, kept as text because the surrounding code may indent with tabs, and a column after it.
#[derive(Clone, Default)]
pub(super) struct Column {
    pub margin: Rc<str>,
    /// Counted from the end of the margin.
    pub column: usize,
}

impl Column {
    pub fn right(&self, columns: usize) -> Self {
        let (margin, column) = (self.margin.clone(), self.column + columns);
        Self { margin, column }
    }

    pub fn indented(&self, blanks: &str) -> Self {
        if !blanks.contains('\t') {
            return self.right(blanks.len());
        }
        let mut margin = self.blanks() + blanks;
        margin.truncate(MAX_INDENTATION);
        Self {
            margin: margin.into(),
            column: 0,
        }
    }

    /// The indentation that puts a line's first token here.
    pub fn blanks(&self) -> String {
        self.margin.to_string() + &" ".repeat(self.column)
    }
}
