//! Tries a fix on a copy of the document, so that none is offered that makes a new error.

use std::cell::OnceCell;

use aplan_grammar::{FileKind, Span, SyntaxError, SyntaxErrorKind, Tree, spans_touch};

use crate::editing::format::lines::line_at;
use crate::limits::MAX_COMPARED_ERRORS;
use crate::{Analysis, Code, Diagnostic, TextEdit};

pub(super) struct Trial<'a> {
    pub analysis: &'a Analysis,
    errors_before: OnceCell<Vec<SyntaxError>>,
}

impl<'a> Trial<'a> {
    pub fn new(analysis: &'a Analysis) -> Self {
        Self {
            analysis,
            errors_before: OnceCell::new(),
        }
    }

    /// How many errors appear once `edits` have mended `diagnostic`, which had hidden them. `None`
    /// if the edits themselves make an error.
    pub fn revealed_errors(&self, diagnostic: &Diagnostic, edits: &[TextEdit]) -> Option<usize> {
        let (old, new) = (&self.analysis.tree, self.analysis.tree_after(edits)?);
        let holds_several_arrays =
            |tree: &Tree| tree.kind() == FileKind::Array && tree.root().entry_count() > 1;
        if holds_several_arrays(&new) && !holds_several_arrays(old) {
            return None;
        }
        let errors_before = self.errors_before.get_or_init(|| self.errors(old));
        let is_old = |error: &SyntaxError| {
            errors_before.iter().any(|old| {
                old.kind == error.kind && spans_touch(&moved(&old.span, edits), &error.span)
            })
        };
        let changes = Vec::from_iter(edits.iter().map(|edit| moved(&edit.span, edits)));
        let places = changes.iter().cloned();
        let lines = Vec::from_iter(
            (places.chain([moved(&diagnostic.span, edits)])).map(|place| {
                line_at(new.text(), place.start).start..line_at(new.text(), place.end).end
            }),
        );
        let touches = |spans: &[Span], error: &SyntaxError| {
            spans.iter().any(|span| spans_touch(span, &error.span))
        };
        let first_char = self.analysis.chars_from(diagnostic.span.start).next();
        let is_about_brace = matches!(first_char, Some('{' | '}'));
        let was_hidden = |error: &SyntaxError| match error.kind {
            // Only the first bad token of an expression is reported.
            SyntaxErrorKind::ForeignCharacter
            | SyntaxErrorKind::ForeignQuotes
            | SyntaxErrorKind::MalformedNumber
            | SyntaxErrorKind::UnknownSystemName => {
                diagnostic.code != Code::UnclosedString || !touches(&lines, error)
            }
            // Lines that have left a dfn, or come into one, show that its brace is still wrong.
            SyntaxErrorKind::MisplacedGlyph
            | SyntaxErrorKind::MisplacedColon
            | SyntaxErrorKind::MisplacedControlWord
            | SyntaxErrorKind::MalformedHeader
                if is_about_brace =>
            {
                false
            }
            // An unpaired bracket or control word hides the errors of the lines that it encloses.
            _ => {
                let hides_lines = old.is_repaired() || diagnostic.code == Code::UnclosedStructure;
                hides_lines && !touches(&lines, error)
            }
        };
        let mut errors = self.errors(&new);
        errors.truncate(MAX_COMPARED_ERRORS - 1);
        errors.retain(|error| !is_old(error));
        errors.iter().all(was_hidden).then_some(errors.len())
    }

    fn errors(&self, tree: &Tree) -> Vec<SyntaxError> {
        tree.errors_and_warnings(MAX_COMPARED_ERRORS, &self.analysis.cancelled)
    }
}

/// Where `span` lies after `edits`. It grows to include the text that they put at either end.
fn moved(span: &Span, edits: &[TextEdit]) -> Span {
    let shifted = |offset: usize, is_before: &dyn Fn(&TextEdit) -> bool| {
        let earlier = edits.iter().filter(|edit| is_before(edit));
        let (added, removed) = earlier.fold((0, 0), |(added, removed), edit| {
            let cut = edit.span.end.min(offset) - edit.span.start;
            (added + edit.text.len(), removed + cut)
        });
        offset + added - removed
    };
    shifted(span.start, &|edit| edit.span.start < span.start)..shifted(span.end, &|edit| {
        edit.span.start <= span.end
    })
}

#[cfg(test)]
mod tests {
    use crate::editing::actions::testing::{check, check_fixes, check_not_offered};

    #[test]
    fn a_fix_that_would_make_an_error_is_not_offered() {
        check_fixes("x←$0(1+←", &[]);
        check_not_offered("Use parentheses to", "x←[$0a:1 ⋄ 2]");
        check_not_offered("Remove this", "x←1+$0)+/⍨∘");
        check_not_offered("Remove this", "f←\n  ⍵+1\n  1$0}");
        check_not_offered("Close with", "x←[a:1 ⋄ b:2$0)");
    }

    #[test]
    fn an_error_that_was_only_hidden_does_not_stop_a_fix() {
        check("Replace", "$0⎕NGTE ⎕NPTU x", "⎕NGET ⎕NPTU x");
        check("Use straight", "x←$0“a”,“b”", "x←'a',“b”");
        check("Insert", "x←$0(1+2\ny←⍵", "x←(1+2)\ny←⍵");
        check("Insert", "x←$0(1+2\ny←(3", "x←(1+2)\ny←(3");
    }
}
