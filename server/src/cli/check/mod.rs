//! `aplan check`: the editor's diagnostics, for people, programs and CI.

mod baseline;
mod file;
mod fix;
mod printer;
mod reported;
mod sarif;
mod summary;

use std::io;
use std::path::PathBuf;

use aplan_ide::{ConfigFile, Severity, UnusedSearch};
use clap::builder::ArgPredicate;

use super::batch::{self, Batch, Job, Purpose};
use super::console::{CommandError, Console, Status};
use baseline::NewBaseline;
use printer::{Format, Printer};
use summary::Summary;

#[derive(clap::Args)]
pub struct Arguments {
    /// How to print the diagnostics
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    output_format: Format,
    /// Print how often each code occurs, instead of the diagnostics
    #[arg(long)]
    statistics: bool,
    /// End with status 1 on a warning too
    #[arg(long)]
    deny_warnings: bool,
    /// Also list the functions and arrays that nothing mentions
    #[arg(long)]
    unused: bool,
    /// Apply the fixes that cannot change meaning, and report what is left
    #[arg(long)]
    fix: bool,
    /// Change nothing, and print only what `--fix` would change
    #[arg(long, conflicts_with_all = ["output_format", "statistics", "write_baseline"])]
    diff: bool,
    /// Report only the diagnostics that are not in this baseline
    #[arg(long, value_name = "FILE", group = "baselines")]
    baseline: Option<PathBuf>,
    /// Record today's diagnostics in this baseline
    #[arg(long, value_name = "FILE", group = "baselines")]
    write_baseline: Option<PathBuf>,
    /// Report the diagnostics in the baseline of `aplan.toml` too
    #[arg(long, group = "baselines")]
    no_baseline: bool,
    /// Read standard input, as if it were the file at this path
    #[arg(long, value_name = "PATH", conflicts_with = "write_baseline")]
    stdin_filename: Option<PathBuf>,
    /// Files, folders, or `-` for standard input
    #[arg(value_name = "PATH", default_value = ".")]
    #[arg(default_value_if("stdin_filename", ArgPredicate::IsPresent, "-"))]
    paths: Vec<PathBuf>,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> io::Result<()> {
    let (mut batch, mut new_baseline) = match prepare(arguments) {
        Ok(prepared) => prepared,
        Err(trouble) => {
            console.trouble(trouble);
            return Ok(());
        }
    };
    // With `--fix`, standard output is the fixed text of standard input.
    let is_filter = arguments.fix && batch.jobs.iter().any(|job| job.input.is_stdin());
    let mut printer = Printer::new(arguments.output_format, is_filter);
    for trouble in batch.troubles.drain(..) {
        printer.trouble(trouble, console)?;
    }
    let mut summary = Summary::default();
    let unused = arguments.unused.then(UnusedSearch::default);
    let work = |job: &Job| file::check(job, &batch.workspace, unused.as_ref(), arguments);
    batch::run(&batch.jobs, work, |job, outcome| {
        let mut checked = match outcome {
            Ok(checked) => checked,
            // A mistake in a configuration file is only a warning, so it must not fail the run.
            Err(trouble) if ConfigFile::at(job.input.path()).is_some() => {
                console.note(&trouble.message);
                return Ok(());
            }
            Err(trouble) => return printer.trouble(trouble, console),
        };
        summary.add(&checked);
        if arguments.fails(&checked) {
            console.raise(Status::SourceError);
        }
        if let Some(trouble) = checked.fixes.trouble.take() {
            printer.trouble(trouble, console)?;
        }
        checked.fixes.print(console)?;
        if let (Some(baseline), Some(entries)) = (&mut new_baseline, checked.entries) {
            baseline.record(job, entries);
        }
        if !arguments.statistics {
            (checked.diagnostics.into_iter()).try_for_each(|it| printer.reported(it, console))?;
        }
        console.flush()
    })?;
    match new_baseline.map(NewBaseline::write) {
        Some(Ok(message)) => console.error_line(&message),
        Some(Err(trouble)) => printer.trouble(trouble, console)?,
        None => {}
    }
    match arguments.statistics {
        true => printer.print(&summary.statistics(arguments.output_format), console)?,
        false => printer.finish(console)?,
    }
    (summary.lines(arguments).iter()).for_each(|line| console.error_line(line));
    Ok(())
}

/// The files to check, and the baseline to write. It fails before any work is done.
fn prepare(arguments: &Arguments) -> Result<(Batch, Option<NewBaseline>), CommandError> {
    if arguments.statistics && !matches!(arguments.output_format, Format::Text | Format::Json) {
        return Err(CommandError::unusable(
            "`--statistics` takes only the output formats `text` and `json`",
        ));
    }
    let mut batch = match &arguments.stdin_filename {
        Some(name) => Batch::of_stdin(name, &arguments.paths),
        None => Batch::of(&arguments.paths, Purpose::Check),
    };
    baseline::choose(arguments, &mut batch)?;
    let new_baseline = arguments.write_baseline.as_deref().map(NewBaseline::at);
    Ok((batch, new_baseline.transpose()?))
}

impl Arguments {
    fn fails(&self, checked: &file::Checked) -> bool {
        let least = match self.deny_warnings {
            true => Severity::Warning,
            false => Severity::Error,
        };
        checked.diagnostics.iter().any(|it| it.severity <= least)
            || self.diff && checked.fixes.count > 0
    }
}
