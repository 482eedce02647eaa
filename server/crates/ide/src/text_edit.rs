//! A change that a feature proposes.

use std::borrow::Cow;

use aplan_grammar::Span;

/// A replacement of `span`. The edits of one answer are in source order, and do not overlap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    pub span: Span,
    pub text: String,
}

impl TextEdit {
    pub fn new(span: Span, text: impl Into<String>) -> Self {
        let text = text.into();
        Self { span, text }
    }

    pub fn apply(edits: &[Self], text: &str) -> String {
        Self::pieces(edits.iter().cloned(), text).collect()
    }

    /// The edited text a piece at a time, so that it can be written without being held.
    pub fn pieces(
        edits: impl Iterator<Item = Self>,
        text: &str,
    ) -> impl Iterator<Item = Cow<'_, str>> {
        let (last, mut copied) = (Self::new(text.len()..text.len(), ""), 0);
        edits.chain([last]).flat_map(move |edit| {
            let kept = &text[copied..edit.span.start];
            copied = edit.span.end;
            [kept.into(), edit.text.into()]
        })
    }
}
