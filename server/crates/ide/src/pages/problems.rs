//! A page's diagnostics: those of its script that its author can be held to, and stale outputs.

use aplan_grammar::{Source, Span, SyntaxError};

use super::Page;
use super::region::Region;
use crate::examples::output::error_name;
use crate::limits::MAX_DIAGNOSTICS;
use crate::{Analysis, Code, Diagnostic};

impl Page {
    /// Turns what was `found` in the script into what is to be said of the page.
    pub(crate) fn adjust(&self, script: &Analysis, found: &mut Vec<Diagnostic>) {
        // A page redefines its names as it goes, and prose may introduce names that no fence defines.
        let is_usual = |code| match code {
            Code::DuplicateDefinition => true,
            Code::UndefinedName => {
                self.cells.is_empty() && !script.settings.diagnostics.contains_key(&code)
            }
            _ => false,
        };
        found.retain(|found| self.is_reported(found.span.start) && !is_usual(found.code));
        found.extend(
            self.errors_of_unclosed(script)
                .into_iter()
                .map(Diagnostic::from),
        );
        found.extend(self.stale_outputs(script));
        let too_large = self.check_size().err();
        found.extend(too_large.map(|it| Diagnostic::error(Code::TooLarge, 0..0, it.message)));
    }

    /// A diagnostic of the script, at the offsets of the document.
    pub fn placed(&self, found: Diagnostic) -> Diagnostic {
        let mut placed = found.moved(|offset| self.script.to_document(offset));
        placed.span = placed.output.take().unwrap_or(placed.span);
        let own = placed
            .stack
            .iter_mut()
            .filter(|it| it.location.path.is_none());
        own.for_each(|it| it.location.span = self.span_in_document(it.location.span.clone()));
        placed
    }

    /// The first error of a region that leaves something open, which the script itself hides.
    pub(crate) fn unclosed_error(&self, script: &Analysis) -> Option<SyntaxError> {
        self.errors_of_unclosed(script)
            .into_iter()
            .find(|error| !error.is_warning)
    }

    /// The errors of brackets, quotes and notation that are not meant, in the order of the script.
    pub fn parse_errors(&self, script: &Analysis) -> Vec<SyntaxError> {
        let mut parse_errors = script.tree.parse_errors(MAX_DIAGNOSTICS);
        parse_errors.retain(|fault| self.is_reported(fault.span.start));
        parse_errors.extend(self.unclosed_error(script));
        parse_errors.sort_by_key(|fault| fault.span.start);
        parse_errors
    }

    /// Whether what is found at `offset` of the script is a problem of the page.
    pub(crate) fn is_reported(&self, offset: usize) -> bool {
        let region = self.region_at(self.script.to_document(offset));
        region.is_some_and(|(index, region)| is_checked(region) && !self.is_unclosed(index))
    }

    /// The syntax errors of the regions that the script has closed, as each has them by itself.
    fn errors_of_unclosed(&self, script: &Analysis) -> Vec<SyntaxError> {
        let errors = |region: &Region| {
            let code = self.span_in_script(region.span());
            // The empty lines keep the line numbers in messages right.
            let lines = script.tree.text().byte_to_line(code.start);
            let text = "\n".repeat(lines) + &self.script.text[code.clone()];
            let source =
                Source::new(&text, script.tree.kind()).in_dialect(Some(script.tree.dialect()));
            let tree = source.tree(&script.cancelled);
            let errors = tree.map_or(Vec::new(), |tree| {
                tree.errors_and_warnings(MAX_DIAGNOSTICS, &script.cancelled)
            });
            let moved = move |span: Span| {
                let [start, end] =
                    [span.start, span.end].map(|at| code.start + at.saturating_sub(lines));
                start..end
            };
            errors.into_iter().map(move |error| SyntaxError {
                span: moved(error.span),
                related: error.related.map(|(span, label)| (moved(span), label)),
                ..error
            })
        };
        let unclosed = self
            .script
            .unclosed
            .iter()
            .map(|&index| &self.regions[index]);
        let checked = unclosed.filter(|region| is_checked(region));
        checked.take(MAX_DIAGNOSTICS).flat_map(errors).collect()
    }
}

/// Whether the region is meant to be right. An input is not if the transcript shows its error.
pub(super) fn is_checked(region: &Region) -> bool {
    let shown = region.output.iter().filter(|output| output.place.is_some());
    let mut lines = shown.flat_map(|output| &output.lines);
    region.mark.is_none() && !lines.any(|line| error_name(line).is_some())
}
