//! The mistakes in a sample call: a syntax error, or what the lints find in its code.

use aplan_grammar::{Sample, span_contains};

use super::{Code, Diagnostic, Severity, lints};
use crate::Analysis;
use crate::limits::{MAX_DIAGNOSTICS, MAX_SAMPLES};

pub(super) fn check(analysis: &Analysis) -> Vec<Diagnostic> {
    let samples = analysis.samples();
    let found = (samples.iter().take(MAX_SAMPLES)).flat_map(|it| check_sample(analysis, it));
    let notice = samples.get(MAX_SAMPLES).map(|first| {
        let message = format!("only the first {MAX_SAMPLES} samples of this file are checked");
        Diagnostic::notice(first.expression.clone(), message)
    });
    found.chain(notice).collect()
}

/// Whether the author of `sample` has written an error as its output.
pub(super) fn expects_error(analysis: &Analysis, sample: &Sample) -> bool {
    let reader = analysis.tree.reader();
    (sample.output.iter()).any(|line| reader.text(line.clone()).contains(" ERROR"))
}

fn check_sample(analysis: &Analysis, sample: &Sample) -> Vec<Diagnostic> {
    if expects_error(analysis, sample) {
        return Vec::new();
    }
    let code = analysis.sample_code(sample);
    let errors = code.analysis.tree.errors(MAX_DIAGNOSTICS).into_iter();
    // The text after a bracket that is never closed may be in error too.
    let mut errors = errors.filter(|error| error.span.start >= code.code.start);
    if let Some(error) = errors.next() {
        let message = format!("in this sample, {}", error.message);
        return vec![Diagnostic::warning(
            Code::InvalidSample,
            code.outer(&error.span),
            message,
        )];
    }
    let model = code.analysis.model(code.analysis.names());
    // The project does not know the names that samples assign.
    let is_assigned_here = |found: &Diagnostic| {
        let address = model
            .names
            .target(found.span.start)
            .map(|(_, address)| address);
        address.is_some_and(|address| !model.names.definitions(&address).is_empty())
    };
    let found = lints::run(&code.analysis, MAX_DIAGNOSTICS).into_iter();
    let own = found.filter(|it| span_contains(&code.code, &it.span) && !is_assigned_here(it));
    let outer = |found: Diagnostic| Diagnostic {
        span: code.outer(&found.span),
        severity: found.severity.max(Severity::Warning),
        related: None,
        ..found
    };
    own.map(outer).collect()
}
