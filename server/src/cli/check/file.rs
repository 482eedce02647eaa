//! The work of `aplan check` on one file, which any thread may do.

use aplan_ide::{Analysis, BaselineEntry, Diagnostic, UnusedSearch, Workspace};

use super::Arguments;
use super::fix::{self, Fixes};
use super::printer::Format;
use super::reported::Reported;
use crate::cli::batch::Job;
use crate::cli::console::CommandError;
use crate::cli::quotable::Quotables;

#[derive(Default)]
pub(super) struct Checked {
    /// What is to be reported, in source order.
    pub diagnostics: Vec<Reported>,
    pub fixes: Fixes,
    /// What `--write-baseline` records. `None` leaves the file's entries as they are.
    pub entries: Option<Vec<BaselineEntry>>,
    /// How many of the baseline's entries for the file are still found.
    pub old: usize,
    /// How many of them are not.
    pub gone: usize,
}

pub(super) fn check(
    job: &Job,
    workspace: &Workspace,
    unused: Option<&UnusedSearch>,
    arguments: &Arguments,
) -> Result<Checked, CommandError> {
    let mut checked = Checked::default();
    let analysis = if arguments.fix || arguments.diff {
        let analysis;
        (analysis, checked.fixes) = fix::apply(job, workspace, arguments.diff)?;
        analysis
    } else {
        job.analysis(&job.input.decoded()?, workspace)?
    };
    if arguments.diff || job.is_excluded() {
        return Ok(checked);
    }
    let analysis = match unused {
        Some(search) => analysis.seeking_unused(search),
        None => analysis,
    };
    let mut diagnostics = checked.set_old_aside(job, analysis.with_whole_project(), arguments);
    let format = arguments.output_format;
    diagnostics.retain(|found| format == Format::Json || !found.is_faded());
    let name = job.input.name();
    let quotables = Quotables::of(&name, &analysis);
    let reported = |found| Reported::new(&name, &quotables, found);
    checked.diagnostics = if arguments.statistics {
        let fixes = analysis.safe_fixes(&diagnostics);
        let marked = |(found, edits): (_, Vec<_>)| reported(found).fixable_if(!edits.is_empty());
        diagnostics.iter().zip(fixes).map(marked).collect()
    } else if format == Format::Text {
        let drawn = |found| reported(found).with_excerpt(quotables.place(found));
        diagnostics.iter().map(drawn).collect()
    } else {
        diagnostics.iter().map(reported).collect()
    };
    Ok(checked)
}

impl Checked {
    /// Counts or records the diagnostics that belong in a baseline, and gives the others.
    fn set_old_aside(
        &mut self,
        job: &Job,
        analysis: &Analysis,
        arguments: &Arguments,
    ) -> Vec<Diagnostic> {
        let (baseline, is_recording) = (&job.settings.baseline, arguments.write_baseline.is_some());
        if baseline.is_none() && !is_recording && !arguments.statistics {
            return analysis.diagnostics();
        }
        let mut all = analysis.all_diagnostics();
        // A merge conflict hides the other diagnostics of its file.
        if is_recording && job.input.has_path() && analysis.conflict().is_none() {
            let recorded = all.extract_if(.., |it| it.can_be_in_baseline());
            self.entries = Some(recorded.map(|it| analysis.baseline_entry(&it)).collect());
        }
        if let Some(baseline) = baseline {
            self.old = all.extract_if(.., |it| it.is_in_baseline).count();
            self.gone = (baseline.entries_of(job.input.path()).len()).saturating_sub(self.old);
        }
        match arguments.statistics {
            true => all,
            false => analysis.first_diagnostics(all),
        }
    }
}
