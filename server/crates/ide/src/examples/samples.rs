//! The samples in comments that show their output.
//!
//! ```text
//! ⍝ >>> 2 2⍴⍳4
//! ⍝ 1 2
//! ⍝ 3 4
//! ```
//!
//! An empty comment ends an output, so the blank lines between the planes of an array are left out.

use aplan_eval::{Assumption, Budget};
use aplan_grammar::{Boxing, Sample, Span};

use super::output::{Comparison, Printed, can_be_written, is_abridged};
use super::session::Printout;
use super::{Difference, Example, Verdict};
use crate::calls::Run;
use crate::diagnostics::Fix;
use crate::editing::format::lines::break_at;
use crate::limits::{MAX_DIAGNOSTICS, MAX_SAMPLES, STEPS_FOR_SAMPLES};
use crate::preview::notes::plain;
use crate::{Analysis, Diagnostic, TextEdit};

impl Analysis {
    pub(super) fn sample_examples(&self) -> Vec<Example> {
        let example = |sample: &Sample| Example {
            code: sample.expression.clone(),
            verdict: self
                .with_whole_project()
                .verdict(sample, Budget::for_command()),
        };
        self.samples_with_output().map(example).collect()
    }

    pub(crate) fn stale_samples(&self) -> Vec<Diagnostic> {
        self.sample_differences(|_| true)
            .iter()
            .map(Difference::warning)
            .collect()
    }

    /// The fix for the stale output at `span`.
    pub(crate) fn sample_update(&self, span: Span) -> Option<Fix> {
        let is_there = |sample: &Sample| sample.output[0].start == span.start;
        self.sample_differences(is_there).pop()?.fix()
    }

    fn samples_with_output(&self) -> impl Iterator<Item = &Sample> {
        self.samples()
            .iter()
            .filter(|sample| !sample.output.is_empty())
    }

    /// The differences of those samples that an editor checks and that are `wanted`.
    fn sample_differences(&self, wanted: impl Fn(&Sample) -> bool) -> Vec<Difference> {
        let checked = Vec::from_iter(self.samples_with_output().take(MAX_SAMPLES));
        let steps = STEPS_FOR_SAMPLES / checked.len().max(1) as u64;
        let difference =
            |sample| match self.verdict(sample, Budget::of(steps, self.cancelled.clone())) {
                Verdict::Differs(difference) => Some(difference),
                _ => None,
            };
        checked
            .into_iter()
            .filter(|sample| wanted(sample))
            .filter_map(difference)
            .collect()
    }

    fn verdict(&self, sample: &Sample, budget: Budget) -> Verdict {
        let printout = self.printout(sample, budget);
        if let Some(reason) = printout.unknown {
            return Verdict::Skipped(reason);
        }
        let reader = self.tree.reader();
        let opening = reader.text(sample.comment.start..sample.expression.start);
        let lead = opening.split(Sample::PROMPT).next().unwrap_or_default();
        let output = |comment: &str| {
            let text = comment.strip_prefix(lead).or(comment.strip_prefix('⍝'));
            text.unwrap_or(comment).trim_end().to_owned()
        };
        let shown = Vec::from_iter(
            sample
                .output
                .iter()
                .map(|line| output(&reader.text(line.clone()))),
        );
        let comparison = Comparison {
            printed: &printout.printed,
            boxing: Boxing::default(),
            usual_style: self.settings.style,
            keeps_blank_lines: false,
        };
        let actual = match comparison.matching_setup(&shown) {
            Ok(Some(_)) => return Verdict::Passed,
            Ok(None) => comparison.actual(&shown),
            Err(error) => Err(error),
        };
        let actual = match actual {
            Ok(_) if is_abridged(&shown) => return Verdict::abridged(),
            Ok(actual) => actual,
            Err(error) => return Verdict::Skipped(error.to_string()),
        };
        // An author may have kept the planes apart with empty comments all the same.
        let comments = self.comments_below(sample).map(|comment| output(&comment));
        if actual.len() > shown.len()
            && comments
                .filter(|line| !line.is_empty())
                .take(actual.len())
                .eq(actual.clone())
        {
            return Verdict::Passed;
        }
        let difference = self.difference(sample, lead, shown, actual);
        Verdict::Differs(difference.unless_broken(printout.syntax_error))
    }

    fn printout(&self, sample: &Sample, budget: Budget) -> Printout {
        let (code, mut printout) = (self.sample_code(sample), Printout::default());
        let tree = &code.analysis.tree;
        if let Some(error) = tree
            .errors(MAX_DIAGNOSTICS)
            .into_iter()
            .find(|it| it.span.start >= code.code.start)
        {
            printout.printed.push(Printed::Error("SYNTAX ERROR".into()));
            printout.syntax_error = Some(error.message);
            return printout;
        }
        let trace = self.trace_afresh(
            &Run::Sample(sample.comment.start),
            self.settings.system(),
            budget,
        );
        printout.printed.extend(trace.outputs.iter().map(|output| {
            Printed::Value {
                output: output.clone(),
                style: None,
                // What the sample itself prints comes last.
                is_in_function: trace
                    .outputs
                    .last()
                    .is_some_and(|last| !std::ptr::eq(last, output)),
            }
        }));
        if trace
            .traced_values()
            .iter()
            .any(|it| it.outside.contains(&Assumption::Draw))
        {
            printout.unknown = Some("? is random".into());
        }
        for statement in tree
            .root()
            .entries()
            .filter(|it| code.code.contains(&it.span().start))
        {
            let is_last = statement.span().end >= code.code.end || statement.comment().is_some();
            let outcome = trace.get(statement.span()).map(|traced| &traced.outcome);
            match outcome {
                Some(Ok(_)) => {}
                Some(Err(failure)) => match Printed::error(failure).filter(|_| is_last) {
                    Some(error) => printout.printed.push(error),
                    None => _ = printout.unknown.get_or_insert(plain(&failure.to_string())),
                },
                None if is_last => _ = printout.unknown.get_or_insert("this gives no array".into()),
                None => {}
            }
        }
        printout
    }

    /// The comments that are alone on the lines below `sample`.
    fn comments_below(&self, sample: &Sample) -> impl Iterator<Item = String> {
        let text = self.tree.text();
        let lines = text.lines_at(text.byte_to_line(sample.comment.start) + 1);
        let lines = lines.map(|line| line.to_string().trim().to_owned());
        lines.take_while(|line| line.starts_with('⍝'))
    }

    /// `lead` is the `⍝` and the blanks that each line of output starts with.
    fn difference(
        &self,
        sample: &Sample,
        lead: &str,
        shown: Vec<String>,
        actual: Vec<String>,
    ) -> Difference {
        let (text, first) = (self.tree.text(), sample.output[0].start);
        let end = sample.output.last().map_or(first, |last| last.end);
        let margin = break_at(text, first) + lead;
        let lines = String::from_iter(
            actual
                .iter()
                .flat_map(|line| [&margin, line])
                .map(String::as_str),
        );
        let update = TextEdit::new(sample.comment.end..end, lines);
        let starts_sample = actual
            .iter()
            .any(|line| line.trim_start().starts_with(Sample::PROMPT));
        let moves_lines = self.renumbers_lines(&update);
        let is_safe = can_be_written(&actual)
            && !starts_sample
            && !moves_lines
            && !self.tree.has_line_numbers();
        Difference {
            update: is_safe.then_some(update),
            span: first..end,
            shown,
            actual,
        }
    }
}
