//! The counts at the end of a run, and the table of `--statistics`.

use std::cmp::Reverse;
use std::collections::HashMap;

use aplan_display::counted;
use aplan_ide::{Code, Severity};
use serde::Serialize;

use super::Arguments;
use super::file::Checked;
use super::printer::Format;

#[derive(Default)]
pub(super) struct Summary {
    files: usize,
    errors: usize,
    warnings: usize,
    by_code: HashMap<Code, CodeCount>,
    fixes: usize,
    fixed_files: usize,
    old: usize,
    gone: usize,
}

/// A row of the statistics.
#[derive(Default, Serialize)]
struct CodeCount {
    code: &'static str,
    count: usize,
    fixable: usize,
}

impl Summary {
    pub fn add(&mut self, checked: &Checked) {
        self.files += 1;
        self.fixes += checked.fixes.count;
        self.fixed_files += usize::from(checked.fixes.count > 0);
        self.old += checked.old;
        self.gone += checked.gone;
        for reported in &checked.diagnostics {
            self.errors += usize::from(reported.severity == Severity::Error);
            self.warnings += usize::from(reported.severity == Severity::Warning);
            let tally = self.by_code.entry(reported.code).or_default();
            tally.code = reported.code.name();
            tally.count += 1;
            tally.fixable += usize::from(reported.is_fixable);
        }
    }

    /// A row for each code, the commonest first.
    pub fn statistics(&self, format: Format) -> String {
        let mut rows = Vec::from_iter(self.by_code.values());
        rows.sort_by_key(|row| (Reverse(row.count), row.code));
        if format == Format::Json {
            let json = serde_json::to_string_pretty(&rows);
            return json.expect("a row is strings and numbers") + "\n";
        }
        let digits = rows.first().map_or(0, |row| row.count.to_string().len());
        let line = |row: &&CodeCount| match row.fixable {
            0 => format!("{:digits$}  {}\n", row.count, row.code),
            fixable => format!("{:digits$}  {} ({fixable} fixable)\n", row.count, row.code),
        };
        rows.iter().map(line).collect()
    }

    /// The lines for standard error.
    pub fn lines(&self, arguments: &Arguments) -> Vec<String> {
        let mut lines = Vec::new();
        if arguments.fix || arguments.diff {
            lines.push(format!(
                "{} {} in {}.",
                if arguments.diff { "Would fix" } else { "Fixed" },
                counted(self.fixes, "problem"),
                counted(self.fixed_files, "file"),
            ));
        }
        let is_recording = arguments.write_baseline.is_some();
        if arguments.output_format != Format::Text || arguments.diff || is_recording {
            return lines;
        }
        lines.push(format!(
            "Checked {}: {}, {}.",
            counted(self.files, "file"),
            counted(self.errors, "error"),
            counted(self.warnings, "warning"),
        ));
        let old = format!(
            "The baseline sets aside {}",
            counted(self.old, "old diagnostic")
        );
        match (self.old, self.gone) {
            (0, 0) => {}
            (_, 0) => lines.push(format!("{old}."),),
            (_, gone) => lines.push(format!(
                "{old}, and lists {gone} that aplan no longer finds: `--write-baseline` drops those."
            )),
        }
        lines
    }
}
