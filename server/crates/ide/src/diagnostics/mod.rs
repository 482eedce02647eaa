//! A document's diagnostics: the same list for the editor and the command line.

mod array_file;
mod baseline;
pub(crate) mod call_errors;
mod code;
mod conflict;
mod explanation;
mod fix;
pub(crate) mod ignore;
mod link;
pub(crate) mod lints;
mod low_minus;
mod members;
mod parts;
mod samples;
mod unused;
mod value_errors;
mod walk;

use std::collections::HashSet;

use aplan_display::visible;
use aplan_grammar::{Span, SyntaxError};

use crate::limits::{MAX_DIAGNOSTICS, MAX_DIAGNOSTICS_FOUND};
use crate::{Analysis, Related};
pub use baseline::{Baseline, Entry as BaselineEntry};
pub use code::Code;
pub(crate) use fix::Fix;
pub use unused::UnusedSearch;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Information,
    Hint,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub span: Span,
    /// One line, without control characters.
    pub message: String,
    pub related: Option<(Span, &'static str)>,
    /// For an error inside a call: where it arose, and the calls that led there.
    pub stack: Vec<Related>,
    /// Whether the baseline lists it. It is then a hint, whatever it was.
    pub is_in_baseline: bool,
    /// The text that a quick fix inserts, as in [`SyntaxError`].
    pub(crate) suggestion: Option<String>,
    /// For a stale output in a page, where the document has it. The script has only its input.
    pub(crate) output: Option<Span>,
    /// Whether the problem exists only while `⎕DIV` is 0.
    assumes_div: bool,
}

impl Diagnostic {
    /// Whether the diagnostic only fades text in the editor, and so is not worth listing.
    pub fn is_faded(&self) -> bool {
        self.is_in_baseline || (self.code, self.severity) == (Code::UnusedLocal, Severity::Hint)
    }

    pub(crate) fn warning(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            code,
            severity: Severity::Warning,
            span,
            message: message.into(),
            related: None,
            stack: Vec::new(),
            is_in_baseline: false,
            suggestion: None,
            output: None,
            assumes_div: false,
        }
    }

    pub(crate) fn error(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            ..Self::warning(code, span, message)
        }
    }

    /// Says that a limit was met at `span`.
    pub(crate) fn notice(span: Span, message: String) -> Self {
        Self {
            severity: Severity::Information,
            ..Self::warning(Code::TooMany, span, message)
        }
    }

    pub(crate) fn related(self, span: Span, label: &'static str) -> Self {
        let related = Some((span, label));
        Self { related, ..self }
    }

    pub(crate) fn suggesting(self, suggestion: Option<String>) -> Self {
        Self { suggestion, ..self }
    }

    /// The same diagnostic, with `place` applied to each of its offsets.
    pub(crate) fn moved(self, place: impl Fn(usize) -> usize) -> Self {
        let moved = |span: Span| place(span.start)..place(span.end);
        Self {
            span: moved(self.span),
            related: self.related.map(|(span, label)| (moved(span), label)),
            ..self
        }
    }
}

impl From<SyntaxError> for Diagnostic {
    fn from(error: SyntaxError) -> Self {
        Self {
            code: error.kind.into(),
            severity: if error.is_warning {
                Severity::Warning
            } else {
                Severity::Error
            },
            span: error.span,
            message: error.message,
            related: error.related,
            stack: Vec::new(),
            is_in_baseline: false,
            suggestion: error.suggestion,
            output: None,
            assumes_div: false,
        }
    }
}

impl Analysis {
    /// The diagnostics to show, in source order. The user's levels, ignore comments and baseline
    /// have been applied.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        // Old diagnostics must not use up the limit, or a new one behind them would be missed.
        self.first_diagnostics(match self.settings.baseline {
            Some(_) => self.all_diagnostics(),
            None => self.judged(self.found(MAX_DIAGNOSTICS)),
        })
    }

    /// As [`diagnostics`](Self::diagnostics), without the limit on how many are shown.
    pub fn all_diagnostics(&self) -> Vec<Diagnostic> {
        let found = self.found(MAX_DIAGNOSTICS_FOUND);
        let (cut_at, mut all) = (found.cut_at.clone(), self.judged(found));
        // The limit does not matter to a user who has silenced the code that met it.
        if let Some(index) = all.iter().position(|it| Some(&it.span) == cut_at.as_ref()) {
            let message = "this file has more problems of this kind than aplan looks for";
            let notice = Diagnostic::notice(all[index].span.clone(), message.into());
            all.splice(index..index, self.at_its_level(notice));
        }
        all
    }

    /// As many of `all` as are shown: errors before warnings, and new diagnostics before old ones.
    pub fn first_diagnostics(&self, mut all: Vec<Diagnostic>) -> Vec<Diagnostic> {
        all.sort_by_key(|it| (it.severity, it.is_in_baseline, it.span.start));
        let first_dropped = all
            .drain(MAX_DIAGNOSTICS.min(all.len())..)
            .find(|found| !found.is_faded());
        let message = format!(
            "only {MAX_DIAGNOSTICS} problems of this file are shown: there are more, such as one here"
        );
        let notice = first_dropped.map(|dropped| Diagnostic::notice(dropped.span, message));
        all.extend(notice.and_then(|notice| self.at_its_level(notice)));
        all.sort_by_key(|diagnostic| diagnostic.span.start);
        all
    }

    /// Applies the ignore comments, the user's levels and the baseline.
    fn judged(&self, found: Found) -> Vec<Diagnostic> {
        let mut all = found.diagnostics;
        ignore::apply(self, &mut all, found.is_checked && found.cut_at.is_none());
        let mut all = Vec::from_iter(all.into_iter().filter_map(|it| self.at_its_level(it)));
        all.sort_by_key(|diagnostic| (diagnostic.span.start, diagnostic.severity));
        baseline::fade_old(self, &mut all);
        all
    }

    /// `None` if the settings turn its code off.
    fn at_its_level(&self, diagnostic: Diagnostic) -> Option<Diagnostic> {
        let level = self.settings.diagnostics.get(&diagnostic.code);
        Some(Diagnostic {
            severity: level.copied().unwrap_or(Some(diagnostic.severity))?,
            message: visible(&diagnostic.message).into(),
            ..diagnostic
        })
    }

    /// Each lint stops once it has found more than `lint_limit`.
    fn found(&self, lint_limit: usize) -> Found {
        let instead_of_all = (conflict::unresolved(self).map(|conflict| vec![conflict]))
            .or_else(|| link::configuration(self))
            .or_else(|| array_file::bare_words(&self.tree).map(|prose| vec![prose]));
        if let Some(diagnostics) = instead_of_all {
            return Found {
                diagnostics,
                ..Found::default()
            };
        }
        let syntax = self
            .tree
            .errors_and_warnings(lint_limit + 1, &self.cancelled);
        let mut is_checked = self.is_dyalog() && syntax.iter().all(|error| error.is_warning);
        let mut all = Vec::from_iter(syntax.into_iter().map(Diagnostic::from));
        let line = |found: &Diagnostic| self.tree.text().byte_to_line(found.span.start);
        let malformed: HashSet<_> = all.iter().map(line).collect();
        if all.iter().all(|found| found.severity != Severity::Error) {
            all.extend(array_file::not_one_array(&self.tree));
        }
        if all.iter().all(|found| found.severity != Severity::Error) {
            all.extend(link::source_problems(self));
        }
        all.extend(link::path_problems(self));
        let mut cut_at = None;
        if self.is_dyalog() {
            all.extend(walk::Walker::new(self).diagnostics());
            self.apply_schema(&mut all);
            cut_at = first_past(&all, MAX_DIAGNOSTICS);
            // A lint may find the same mistake again, or one that the grammar has found.
            let mut seen = HashSet::<_>::from_iter(
                all.iter()
                    .map(|found| (found.code.same_mistake(), found.span.end)),
            );
            // On a line with a syntax error, what looks like a name or a function may be none.
            let is_independent = |it: &Diagnostic| {
                !matches!(it.code, Code::UndefinedName | Code::MissingArgument)
                    || !malformed.contains(&line(it))
            };
            let found = lints::run(self, lint_limit);
            cut_at = cut_at.or_else(|| first_past(&found, lint_limit));
            let mut found = Vec::from_iter(found.into_iter().filter(is_independent));
            found.extend(samples::check(self));
            found.extend(self.stale_samples());
            if is_checked {
                let errors = call_errors::find(self);
                is_checked = errors.is_final;
                found.extend(errors.found);
                found.extend(call_errors::size_notice(self));
            }
            let found = found.into_iter();
            all.extend(
                found.filter(|found| seen.insert((found.code.same_mistake(), found.span.end))),
            );
            all.extend(self.unused_names());
        }
        if let Some(page) = self.page() {
            page.adjust(self, &mut all);
        }
        Found {
            diagnostics: all,
            is_checked,
            cut_at,
        }
    }
}

/// What the checks find, before the user's choices apply.
#[derive(Default)]
struct Found {
    diagnostics: Vec<Diagnostic>,
    /// Whether every check has run, with no syntax error to hide anything from it.
    is_checked: bool,
    /// Where a check reached its limit, after which it may have stopped.
    cut_at: Option<Span>,
}

/// The place of the first diagnostic that has `limit` others of its code before it.
fn first_past(diagnostics: &[Diagnostic], limit: usize) -> Option<Span> {
    let mut counts = [0; Code::ALL.len()];
    let is_past = |diagnostic: &&Diagnostic| {
        counts[diagnostic.code as usize] += 1;
        counts[diagnostic.code as usize] > limit
    };
    Some(diagnostics.iter().find(is_past)?.span.clone())
}

#[cfg(test)]
mod link_tests;
#[cfg(test)]
mod project_tests;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
