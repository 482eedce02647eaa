//! `aplan test`: whether the outputs that pages and comments show are what their code gives.

use std::io;
use std::path::PathBuf;

use aplan_display::{counted, visible};
use aplan_grammar::MAX_BYTES_WITH_SAMPLES;
use aplan_ide::{Analysis, Decoded, Difference, Example, Place, TextEdit, Verdict, Workspace};

use super::batch::{self, Batch, Job, Purpose};
use super::console::{CommandError, Console, Status, visible_but_tabs};
use super::quotable::Quotables;
use super::replace::Original;
use crate::limits::MAX_REPORTED_LINES;

#[derive(clap::Args)]
pub struct Arguments {
    /// Rewrite the outputs that differ, in Markdown and in comments
    #[arg(long)]
    update: bool,
    /// Also list each example that is skipped, with the reason
    #[arg(long)]
    verbose: bool,
    /// Markdown files, notebooks, APL files, or folders of them
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
}

#[derive(Default)]
struct Counts {
    files: usize,
    passed: usize,
    failed: usize,
    skipped: usize,
    updated: usize,
}

/// What became of one example, with the lines that tell of it.
enum Outcome {
    Passed,
    Skipped(String),
    Failed(Vec<String>),
    Updated(Vec<String>),
}

pub fn run(arguments: &Arguments, console: &mut Console) -> io::Result<()> {
    let batch = Batch::of(&arguments.paths, Purpose::Test);
    batch
        .troubles
        .into_iter()
        .for_each(|it| console.trouble(it));
    let mut counts = Counts::default();
    let work = |job: &Job| test(job, &batch.workspace, arguments.update);
    batch::run(&batch.jobs, work, |_, outcomes| {
        let outcomes = outcomes
            .map_err(|it| console.trouble(it))
            .unwrap_or_default();
        counts.files += usize::from(!outcomes.is_empty());
        for outcome in outcomes {
            let (count, lines) = match outcome {
                Outcome::Passed => (&mut counts.passed, Vec::new()),
                Outcome::Skipped(line) => (
                    &mut counts.skipped,
                    Vec::from_iter(arguments.verbose.then_some(line)),
                ),
                Outcome::Failed(lines) => (&mut counts.failed, lines),
                Outcome::Updated(lines) => (&mut counts.updated, lines),
            };
            *count += 1;
            lines.iter().try_for_each(|line| console.line(line))?;
        }
        console.flush()
    })?;
    if counts.failed > 0 {
        console.raise(Status::SourceError);
    }
    let Counts {
        files,
        passed,
        failed,
        skipped,
        updated,
    } = counts;
    let updated = arguments.update.then(|| format!(", {updated} updated"));
    console.error_line(&format!(
        "Tested {}: {passed} passed, {failed} failed, {skipped} skipped{}.",
        counted(files, "file"),
        updated.unwrap_or_default(),
    ));
    Ok(())
}

fn test(job: &Job, workspace: &Workspace, updates: bool) -> Result<Vec<Outcome>, CommandError> {
    let input = &job.input;
    let original = updates.then(|| Original::of(input.path()));
    let decoded = input.decoded()?;
    let analysis = job.analysis(&decoded, workspace)?;
    let is_too_long = decoded.text.len() > MAX_BYTES_WITH_SAMPLES;
    if is_too_long && analysis.page().is_none() && decoded.text.contains("⍝ >>>") {
        let megabytes = MAX_BYTES_WITH_SAMPLES >> 20;
        let cause =
            format!("its samples are not tested, since it is past the limit of {megabytes} MB");
        return Err(CommandError {
            status: Status::Unknown,
            ..input.unusable(cause)
        });
    }
    let examples = analysis.examples();
    let differences = examples.iter().filter_map(Example::difference);
    let edits = Vec::from_iter(differences.filter_map(|it| it.update.clone()));
    if let Some(original) = original.filter(|_| !edits.is_empty()) {
        let written = original.and_then(|original| write(original, &decoded, edits));
        written.map_err(|error| input.unusable(format!("left as it was: {error}")))?;
    }
    Ok(outcomes(&input.name(), &analysis, &examples, updates))
}

fn write(original: Original, decoded: &Decoded, edits: Vec<TextEdit>) -> io::Result<()> {
    original
        .replace(|out| decoded.write_like(TextEdit::pieces(edits.into_iter(), &decoded.text), out))
}

fn outcomes(name: &str, analysis: &Analysis, examples: &[Example], updates: bool) -> Vec<Outcome> {
    let quotables = Quotables::of(name, analysis);
    let outcome = |example: &Example| {
        let (quotable, code) = quotables.at(example.code.clone());
        let Place { line, column } = Place::in_rope(&quotable.text, code.start);
        let place = format!("{}:{line}:{column}", visible(&quotable.name));
        let report = |verb, difference| {
            let code = quotable.text.byte_slice(code).to_string();
            report(&format!("{verb}: {place}"), &code, difference)
        };
        match &example.verdict {
            Verdict::Passed => Outcome::Passed,
            Verdict::Skipped(reason) => {
                Outcome::Skipped(format!("skipped: {place}: {}", visible(reason)))
            }
            Verdict::Differs(it) if updates && it.update.is_some() => {
                Outcome::Updated(report("updated", it))
            }
            Verdict::Differs(it) => Outcome::Failed(report("failed", it)),
        }
    };
    examples.iter().map(outcome).collect()
}

/// The code, then the output that is shown after `-`, and the one that the code gives after `+`.
fn report(title: &str, code: &str, difference: &Difference) -> Vec<String> {
    let code = Vec::from_iter(code.trim().lines().map(String::from));
    let mut report = vec![title.to_owned()];
    for (sign, lines) in [
        (' ', &code),
        ('-', &difference.shown),
        ('+', &difference.actual),
    ] {
        let signed = |line: &String| format!("{sign} {}", visible_but_tabs(line));
        report.extend(lines.iter().take(MAX_REPORTED_LINES).map(signed));
        let left_out = lines.len().saturating_sub(MAX_REPORTED_LINES);
        report.extend(
            (left_out > 0).then(|| format!("{sign} … and {}", counted(left_out, "more line"))),
        );
    }
    report.push(String::new());
    report
}
