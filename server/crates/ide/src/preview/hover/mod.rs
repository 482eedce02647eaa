//! Hover: what the literal, name or expression under the cursor holds, as Dyalog would print it.
//! Also what a function, a glyph or a built-in word is.

mod describe;
mod function;
pub(crate) mod glyph;
mod word;

use aplan_eval::Viewer;
use aplan_grammar::{ContentFlags, Span, TokenKind};

use crate::Analysis;
use crate::preview::arrays::Subject;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub span: Span,
    pub markdown: String,
    /// For a client that shows no Markdown.
    pub plain: String,
}

impl Hover {
    fn above(self, other: Option<Self>) -> Self {
        match other {
            None => self,
            Some(other) => Self {
                span: self.span,
                markdown: format!("{}\n\n---\n{}", self.markdown, other.markdown),
                plain: format!("{}\n\n{}", self.plain, other.plain),
            },
        }
    }
}

impl Analysis {
    pub fn hover(&self, offset: usize) -> Option<Hover> {
        if !self.is_dyalog() {
            return self.mark_hover(offset);
        }
        let token = self.tree.token_at(offset);
        if token.is_some_and(|token| token.kind == TokenKind::Comment) {
            return None;
        }
        let viewer = self.viewer(offset..offset);
        let whole = |subject: Subject| self.describe(&subject, None);
        let name = self.name_at(&viewer, offset);
        if let Some(name) = name.as_ref().filter(|name| name.is_known()) {
            let value = self.describe(name, None);
            return Some(value.above(self.word_hover(offset)));
        }
        (self.plain_text_subject(&viewer).map(whole))
            .or_else(|| self.linked(offset)?.subject().map(whole))
            .or_else(|| self.on_glyph(&viewer, offset))
            .or_else(|| self.function_hover(offset))
            .or_else(|| Some(self.describe(&self.literal_at(&viewer, offset)?, Some(offset))))
            .or_else(|| name.filter(was_assigned_an_array).map(whole))
            .or_else(|| self.enclosing(&viewer, offset).map(whole))
    }

    /// What a glyph or a built-in word computes here, if that is known, and then what it is.
    fn on_glyph(&self, viewer: &Viewer, offset: usize) -> Option<Hover> {
        let glyph = self
            .glyph_hover(offset)
            .or_else(|| self.word_hover(offset))?;
        let has_outcome = |subject: &Subject| subject.is_known() || subject.shown.is_error();
        let is_control_word = self.tree.text().get_byte(glyph.span.start) == Some(b':');
        let subject = self
            .expression_at(viewer, offset)
            .filter(|_| !is_control_word);
        let Some(subject) = subject.filter(has_outcome) else {
            return Some(glyph);
        };
        Some(self.describe(&subject, None).above(Some(glyph)))
    }

    /// On a bracket or a lone number, which say nothing by themselves.
    fn enclosing(&self, viewer: &Viewer, offset: usize) -> Option<Subject<'_>> {
        let byte = self.tree.text().get_byte(offset)?;
        let subject = b"()[]0123456789"
            .contains(&byte)
            .then(|| self.expression_at(viewer, offset))?;
        subject.filter(Subject::is_known)
    }
}

/// Most unknown names are functions or come from elsewhere, and saying so would be noise.
fn was_assigned_an_array(name: &Subject) -> bool {
    let origin = name
        .cursor
        .parts()
        .filter(|parts| parts.span() != name.span);
    origin.is_some_and(|parts| !parts.holds().any(ContentFlags::DFN))
}

#[cfg(test)]
mod name_tests;
#[cfg(test)]
mod tests;
