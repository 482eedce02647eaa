//! Hover: what the literal, name or expression under the cursor holds, as Dyalog would print it.

mod describe;
pub(crate) mod glyph;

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
            return Some(self.describe(name, None));
        }
        (self.plain_text_subject(&viewer).map(whole))
            .or_else(|| self.linked(offset)?.subject().map(whole))
            .or_else(|| self.on_glyph(&viewer, offset))
            .or_else(|| Some(self.describe(&self.literal_at(&viewer, offset)?, Some(offset))))
            .or_else(|| name.filter(was_assigned_an_array).map(whole))
            .or_else(|| self.enclosing(&viewer, offset).map(whole))
    }

    /// What the glyph computes here, if that is known, and then what the glyph is.
    fn on_glyph(&self, viewer: &Viewer, offset: usize) -> Option<Hover> {
        let glyph = self.glyph_hover(offset)?;
        let has_outcome = |subject: &Subject| subject.is_known() || subject.shown.is_error();
        let Some(subject) = self.expression_at(viewer, offset).filter(has_outcome) else {
            return Some(glyph);
        };
        let value = self.describe(&subject, None);
        Some(Hover {
            span: value.span,
            markdown: format!("{}\n\n---\n{}", value.markdown, glyph.markdown),
            plain: format!("{}\n\n{}", value.plain, glyph.plain),
        })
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
mod tests;
