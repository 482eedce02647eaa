//! The errors that arise inside a function when a sample or a statement of the file calls it. Each
//! is a warning on the primitive that fails, with its arguments and the calls that led there.
//!
//! A diagnostic must not wait for a long evaluation. So an editor first gets the errors that a
//! small budget finds, and calls [`Analysis::finish_call_errors`] afterwards.

use aplan_eval::{
    Assumption, Budget, Cause, Edit, ErrorKind, Failure, LARGE, System, SystemVariables, Trace,
    TracedValue,
};
use aplan_grammar::{ContentFlags, Sample, Span};

use super::samples::expects_error;
use super::value_errors::{code_of, first_trap, other_systems};
use super::{Diagnostic, Severity};
use crate::Analysis;
use crate::calls::Run;
use crate::limits::{MAX_QUICK_SAMPLES, MAX_SAMPLES, STEPS_FOR_SCRIPT_ERRORS};

#[derive(Clone, Default)]
pub(crate) struct CallErrors {
    pub found: Vec<Diagnostic>,
    /// False if they were found with the small budget and that ran out, or for an earlier version.
    pub is_final: bool,
}

impl CallErrors {
    /// The errors to show until those of the text after `edit` are found. Their stacks are left out.
    pub fn after(&self, edit: &Edit) -> Self {
        let kept = self.found.iter().filter(|it| !edit.touches(&it.span));
        let moved = |it: &Diagnostic| Diagnostic {
            span: edit.moved(&it.span),
            stack: Vec::new(),
            ..it.clone()
        };
        Self {
            found: kept.map(moved).collect(),
            is_final: false,
        }
    }
}

/// The file must have no syntax error.
pub(super) fn find(analysis: &Analysis) -> CallErrors {
    let runs = runs(analysis);
    if runs.is_empty() {
        return CallErrors {
            found: Vec::new(),
            is_final: true,
        };
    }
    let known = analysis.known_call_errors();
    if known.is_final {
        return known;
    }
    if !analysis.call_memory.defers_errors {
        return find_fully(analysis, &runs);
    }
    if runs.len() > MAX_QUICK_SAMPLES {
        return known;
    }
    let budget = || Budget::of(STEPS_FOR_SCRIPT_ERRORS, analysis.cancelled.clone());
    let mut quick = CallErrors {
        found: Vec::new(),
        is_final: true,
    };
    for run in &runs {
        let trace = |system| analysis.trace_afresh(run, system, budget());
        let errors = errors_in(analysis, run, &trace(analysis.settings.system()), trace);
        quick.is_final &= errors.is_final;
        quick.found.extend(errors.found);
    }
    if !quick.is_final {
        quick.found.extend(known.found);
    }
    keep(analysis, quick)
}

/// Says so if the document is a script that is too long to be evaluated for errors.
pub(super) fn size_notice(analysis: &Analysis) -> Option<Diagnostic> {
    let (root, file) = (analysis.tree.root(), &analysis.snapshot().file);
    // A still longer file has a notice of its own.
    let is_skipped = root.span().len() > LARGE
        && file.is_complete
        && file.info.is_standalone
        && root
            .content_flags()
            .any(ContentFlags::DFN | ContentFlags::DEL);
    let message = format!(
        "the calls of this script are not evaluated for errors, since it has over {} kB",
        LARGE >> 10
    );
    is_skipped.then(|| Diagnostic::notice(0..0, message))
}

fn find_fully(analysis: &Analysis, runs: &[Run]) -> CallErrors {
    let errors = runs.iter().flat_map(|run| {
        let budget = || Budget::for_editor(analysis.cancelled.clone());
        let again = |system| analysis.trace_afresh(run, system, budget());
        // In an editor, the hints share this run.
        let first = match analysis.call_memory.defers_errors {
            true => analysis.evaluate(run, None),
            false => again(analysis.settings.system()),
        };
        errors_in(analysis, run, &first, again).found
    });
    keep(
        analysis,
        CallErrors {
            found: errors.collect(),
            is_final: true,
        },
    )
}

fn keep(analysis: &Analysis, mut errors: CallErrors) -> CallErrors {
    errors.found.sort_by_key(|it| it.span.start);
    errors.found.dedup_by_key(|it| it.span.start);
    if !analysis.is_cancelled() {
        analysis.keep_call_errors(errors.clone());
    }
    errors
}

impl Analysis {
    /// Finds the errors in calls that [`diagnostics`](Self::diagnostics) had no time for. Returns
    /// whether that would now give another answer.
    pub fn finish_call_errors(&self) -> bool {
        let runs = runs(self);
        let before = (!runs.is_empty()).then(|| self.known_call_errors());
        before.is_some_and(|before| {
            !before.is_final
                && self.tree.errors(1).is_empty()
                && find_fully(self, &runs).found != before.found
        })
    }
}

fn runs(analysis: &Analysis) -> Vec<Run> {
    let root = analysis.tree.root();
    let may_call = analysis.is_dyalog()
        && !analysis.tree.kind().is_data()
        && root
            .content_flags()
            .any(ContentFlags::NAME | ContentFlags::DFN);
    if !may_call {
        return Vec::new();
    }
    let is_script = root.span().len() <= LARGE && analysis.snapshot().file.info.is_standalone;
    let statements = is_script.then_some(Run::Statements(0..2 * LARGE));
    let samples = analysis.samples().iter().take(MAX_SAMPLES);
    let samples = samples.filter(|it| !expects_error(analysis, it));
    Vec::from_iter(
        statements
            .into_iter()
            .chain(samples.map(|it: &Sample| Run::Sample(it.comment.start))),
    )
}

/// The errors of `trace`. `again` traces the same run under other system variables.
fn errors_in(
    analysis: &Analysis,
    run: &Run,
    trace: &Trace,
    again: impl Fn(System) -> Trace,
) -> CallErrors {
    let is_exhausted = |trace: &Trace| failures(trace).any(|(_, it)| it.cause == Cause::Exhausted);
    let end = matches!(run, Run::Statements(_))
        .then(|| first_trap(analysis))
        .flatten();
    let is_of_call = |(traced, failure): &(&TracedValue, &Failure)| {
        code_of(failure).is_some()
            && failure.is_in_call()
            && end.is_none_or(|end| traced.span.start < end)
            && traced.outside.iter().all(is_of_data_file)
    };
    let mut failed = Vec::from_iter(failures(trace).filter(is_of_call));
    // The expressions around a call fail with it.
    failed.dedup_by_key(|(_, failure)| failure.span.clone());
    let mut is_final = !is_exhausted(trace);
    let assumed = failed
        .iter()
        .fold(SystemVariables::default(), |all, (it, _)| all | it.assumed);
    for system in other_systems(analysis.settings.system(), assumed) {
        if failed.is_empty() {
            break;
        }
        let other = again(system);
        is_final &= !is_exhausted(&other);
        // The other setting does not avoid an error if it makes the run fail there or sooner.
        let fails_in = |trace: &Trace, span: &Span| {
            let failure = trace
                .get(span.clone())
                .and_then(|it| it.outcome.as_ref().err());
            failure.is_some_and(|it| matches!(it.cause, Cause::Error(_)))
        };
        let mut spans = other.traced_values().iter().map(|it| &it.span);
        let first_new = spans.find(|span| fails_in(&other, span) && !fails_in(trace, span));
        failed.retain(|(TracedValue { span, .. }, _)| {
            let has_value = other.get(span.clone()).is_some_and(|it| it.outcome.is_ok());
            fails_in(&other, span)
                || !has_value && first_new.is_some_and(|new| new.start < span.end)
        });
    }
    let found = failed
        .into_iter()
        .filter_map(|(traced, failure)| warning(analysis, run, traced, failure));
    CallErrors {
        found: found.collect(),
        is_final,
    }
}

/// A data file is there to be read, so an error with its contents does happen.
fn is_of_data_file(assumption: &Assumption) -> bool {
    matches!(assumption, Assumption::File(_) | Assumption::CurrentFolder)
}

fn failures(trace: &Trace) -> impl Iterator<Item = (&TracedValue, &Failure)> {
    (trace.traced_values().iter()).filter_map(|it| Some((it, it.outcome.as_ref().err()?)))
}

fn warning(
    analysis: &Analysis,
    run: &Run,
    traced: &TracedValue,
    failure: &Failure,
) -> Option<Diagnostic> {
    let mut failure = failure.clone();
    if let Run::Sample(start) = run {
        let code = analysis.sample_code(&Sample::at(&analysis.tree, *start)?);
        let place = &mut failure.stack.as_mut()?.place;
        *place = place.as_ref().map(|span| code.outer(span));
    }
    // What a file holds may be secret, and a diagnostic may end up in the log of a build.
    let has_file_data = !traced.outside.is_empty();
    let stack = analysis.stack_of(&failure, has_file_data);
    let here = stack
        .iter()
        .find(|it| it.location.path.is_none())?
        .location
        .span
        .clone();
    let what = match failure.cause {
        Cause::Error(kind @ (ErrorKind::Domain | ErrorKind::Index)) if has_file_data => {
            kind.name().into()
        }
        _ => failure.to_string(),
    };
    let line = |offset| analysis.tree.text().byte_to_line(offset) + 1;
    let circumstance = match stack[0].location.path {
        Some(_) => analysis.failing_place(&failure, here.start)?,
        None => format!(
            "in the call from line {}",
            line(stack.last()?.location.span.start)
        ),
    };
    Some(Diagnostic {
        severity: Severity::Warning,
        stack,
        ..Diagnostic::error(code_of(&failure)?, here, format!("{what} ({circumstance})"))
    })
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use expect_test::{Expect, expect};

    use crate::fixture::fixture;
    use crate::navigation::tests::{Project, marked_line};
    use crate::{Analysis, CallMemory, Severity};

    fn warnings(analysis: &Analysis) -> String {
        let found = analysis.diagnostics().into_iter();
        let lines = found
            .filter(|it| it.severity == Severity::Warning)
            .map(|found| {
                let place = marked_line(&analysis.location(analysis, found.span));
                let stack = (found.stack.iter())
                    .map(|it| format!("  {}: {}\n", marked_line(&it.location), it.label));
                format!(
                    "{place}: {}: {}\n{}",
                    found.code.name(),
                    found.message,
                    String::from_iter(stack)
                )
            });
        lines.collect()
    }

    #[track_caller]
    fn check(text: &str, expected: Expect) {
        expected.assert_eq(&warnings(&fixture(text).0));
    }

    #[test]
    fn the_primitive_that_fails_gets_a_warning_with_the_stack() {
        check(
            "Damp←{\n⍵+2 2⍴1\n}\nAll←{+/Damp¨⍵}\nrows←1(2 3)\n1+All rows",
            expect![[r#"
                ⍵«+»2 2⍴1: rank-error: RANK ERROR: a vector of 2 items on the left, a matrix of 2×2 on the right (in the call from line 6)
                  ⍵«+»2 2⍴1: left argument: 2 3; right argument: [1 1 ⋄ 1 1]
                  All←{+/«Damp¨»⍵}: called from `All`
                  1+«All» rows: called from here
            "#]],
        );
        check(
            "⍝ >>> 3 At 5 6\n∇ r←i At v\nr←v[i]\n∇",
            expect![[r#"
            r←v«[i]»: index-error: INDEX ERROR: index 3 is outside an axis of length 2 (in the call from line 1)
              r←v«[i]»: array: 5 6; index: 3
              ⍝ >>> 3 «At» 5 6: called from here
        "#]],
        );
        check(
            "Down←{⍵=0:⍵+'a' ⋄ 1+∇⍵-1}\nDown 50",
            expect![[r#"
            Down←{⍵=0:⍵«+»'a' ⋄ 1+∇⍵-1}: domain-error: DOMAIN ERROR: expected a number, found a character (in the call from line 2)
              Down←{⍵=0:⍵«+»'a' ⋄ 1+∇⍵-1}: left argument: 0; right argument: 'a'
              Down←{⍵=0:⍵+'a' ⋄ 1+«∇»⍵-1}: called from `Down`
              «Down» 50: called from here
        "#]],
        );
    }

    #[test]
    fn a_call_in_a_loop_outside_any_function_gets_its_warning() {
        check(
            "F←{1 2+⍳⍵}\n:For n :In 2 3\nF n\n:EndFor",
            expect![[r#"
            F←{1 2«+»⍳⍵}: length-error: LENGTH ERROR: 2 items on the left, 3 on the right (in the call from line 3)
              F←{1 2«+»⍳⍵}: left argument: 1 2; right argument: 1 2 3
              «F» n: called from here
        "#]],
        );
    }

    #[test]
    fn an_error_in_another_file_is_reported_at_the_call() {
        let project = Project::new("// run.apls\n$0Pair 1 2 3\n// Pair.aplf\nr←Pair v\nr←v×1 2");
        expect![[r#"
            «Pair» 1 2 3: length-error: LENGTH ERROR: 3 items on the left, 2 on the right (in `Pair`, line 2 of `Pair.aplf`)
              r←v«×»1 2: left argument: 1 2 3; right argument: 1 2
              «Pair» 1 2 3: called from here
        "#]].assert_eq(&warnings(&project.analysis));
    }

    #[test]
    fn an_error_with_the_contents_of_a_file_does_not_quote_them() {
        let warned = |call: &str| {
            let script = format!("row←⍎⊃⊃⎕NGET'in' 1\nF←{{{call}}}\nF row");
            warnings(&Project::new(&format!("// a.apls\n$0{script}\n// in\n77 88 99")).analysis)
        };
        expect![[r#"
            F←{⍵«+»1 2}: length-error: LENGTH ERROR: 3 items on the left, 2 on the right (in the call from line 3)
              F←{⍵«+»1 2}: left argument: 3 numbers; right argument: 2 numbers
              «F» row: called from here
        "#]].assert_eq(&warned("⍵+1 2"));
        for call in ["(⍳3)[⍵]", "⍵⌷2 2 2⍴0", "⍵⊃⍳3", "~⍵", "⍵⍉2 2⍴0", "⍵/1 2"]
        {
            let warning = warned(call);
            assert!(warning.contains("ERROR"), "{call}");
            assert!(
                !["77", "88", "99"].iter().any(|it| warning.contains(it)),
                "{warning}"
            );
        }
    }

    #[test]
    fn an_error_that_is_trapped_expected_or_assumed_gets_no_warning() {
        for text in [
            "F←{5::0 ⋄ ⍵+1 2}\nF 1 2 3",
            "F←{⍵+1 2}\n{0::0 ⋄ F ⍵}1 2 3",
            "F←{⍵+1 2}\n:Trap 5\nF 1 2 3\n:EndTrap",
            "F←{⍵+1 2}\n⎕TRAP←5 'C' '→'\nF 1 2 3",
            "⍝ >>> F 1 2 3\n⍝ LENGTH ERROR\nF←{⍵+1 2}",
            "F←{⍵[0]}\nF 1 2 3",
            "F←{1 2+⍳⍵}\nF 2+?9",
            "F←{⎕SIGNAL ⍵}\nF 5",
        ] {
            assert_eq!(warnings(&fixture(text).0), "", "{text}");
        }
    }

    #[test]
    fn an_editor_gets_the_errors_of_a_long_run_afterwards() {
        let memory = Arc::new(CallMemory::for_editor());
        let open = |text: &str| fixture(text).0.remembering(memory.clone());
        let text = "F←{1 2+3⍴+/{⊃⍵ ⍵}¨⍵⍴1}\nF 40000";
        let analysis = open(text);
        assert_eq!(warnings(&analysis), "");
        assert!(analysis.finish_call_errors() && !analysis.finish_call_errors());
        assert!(warnings(&analysis).contains("LENGTH ERROR"));
        assert!(warnings(&open(&format!("⍝ An edit\n{text}"))).starts_with("F←{1 2«+»3"));
    }

    #[test]
    fn the_names_and_the_syntax_of_a_sample_are_checked() {
        let project = Project::new(
            "// Mean.aplf\n$0Mean←{\n⍝ >>> v←1 2 ⋄ Mean v\n⍝ >>> Maen v\n⍝ >>> Mean (v\n(+/⍵)÷≢⍵\n}",
        );
        expect![[r#"
            ⍝ >>> «Maen» v: undefined-name: nothing in the project defines `Maen`: did you mean `Mean`?
            ⍝ >>> Mean «(»v: invalid-sample: in this sample, this `(` is never closed: add `)`
        "#]].assert_eq(&warnings(&project.analysis));
    }
}
