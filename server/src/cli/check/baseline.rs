//! The options that choose a baseline or write one.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use aplan_display::{counted, visible};
use aplan_ide::{Baseline, BaselineEntry, SettingsFinder};

use super::Arguments;
use crate::cli::batch::{Batch, Job};
use crate::cli::console::CommandError;
use crate::cli::replace::write_atomically;

/// Gives each job the baseline that the options name, or none. Without such an option, each keeps
/// the one of its `aplan.toml`.
pub(super) fn choose(arguments: &Arguments, batch: &mut Batch) -> Result<(), CommandError> {
    if arguments.baseline.is_none() && arguments.write_baseline.is_none() && !arguments.no_baseline
    {
        let errors = batch.jobs.iter().flat_map(|job| &job.local.baseline_error);
        let errors = BTreeSet::from_iter(errors).into_iter();
        batch.troubles.extend(errors.map(CommandError::unusable));
        return Ok(());
    }
    let chosen = arguments.baseline.as_deref().map(Baseline::read);
    let chosen = chosen.transpose().map_err(CommandError::unusable)?;
    for job in &mut batch.jobs {
        Arc::make_mut(&mut job.settings).baseline = chosen.clone();
    }
    Ok(())
}

/// The baseline that `--write-baseline` makes. It starts as the one on disk, so that the files
/// which are not checked keep their entries.
pub(super) struct NewBaseline {
    path: PathBuf,
    baseline: Baseline,
    recorded: usize,
}

impl NewBaseline {
    pub fn at(path: &Path) -> Result<Self, CommandError> {
        Ok(Self {
            path: path.into(),
            baseline: Baseline::read_for_update(path).map_err(CommandError::unusable)?,
            recorded: 0,
        })
    }

    pub fn record(&mut self, job: &Job, entries: Vec<BaselineEntry>) {
        self.recorded += entries.len();
        self.baseline.record(job.input.path(), entries);
    }

    /// Gives a line that says what was written.
    pub fn write(mut self) -> Result<String, CommandError> {
        let finder = SettingsFinder::default();
        let is_checked = |file: &Path| file.exists() && !finder.around(file).excludes(file, false);
        self.baseline.retain_files(is_checked);
        write_atomically(&self.path, self.baseline.to_string().as_bytes())
            .map_err(|error| CommandError::at(&self.path, error))?;
        let diagnostics = counted(self.recorded, "diagnostic");
        let name = self.path.to_string_lossy();
        Ok(format!("Recorded {diagnostics} in {}.", visible(&name)))
    }
}
