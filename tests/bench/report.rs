//! The figures as Markdown tables.

use std::collections::BTreeSet;

use crate::Run;
use crate::data::{MB, Workload};
use crate::figures::{header, rounded, row};
use crate::measure::Measure;

pub fn workload(workload: Workload, runs: &[Run]) {
    let runs: Vec<_> = runs.iter().filter(|run| run.workload == workload).collect();
    header(
        &workload.to_string(),
        runs.iter().map(|run| run.size.to_string()),
    );
    let measures: BTreeSet<_> = runs.iter().flat_map(|run| run.figures.keys()).collect();
    for measure in measures {
        let figure = |run: &&Run| {
            run.figures
                .get(measure)
                .map(|&figure| with_unit(*measure, figure))
        };
        row(&label(*measure), runs.iter().map(figure));
    }
}

fn with_unit(measure: Measure, figure: f64) -> String {
    match measure {
        Measure::OpenPeak
        | Measure::JsonOpenPeak
        | Measure::Peak
        | Measure::JsonPeak
        | Measure::MemoryEarly
        | Measure::MemoryLate => {
            format!("{} MB", rounded(figure / MB as f64))
        }
        _ => format!("{} ms", rounded(figure * 1000.0)),
    }
}

fn label(measure: Measure) -> String {
    let placed = |what, place| {
        format!(
            "{what} to diagnostics and hover, {}",
            format!("{place:?}").to_lowercase()
        )
    };
    match measure {
        Measure::Start => "Start to the `initialize` reply",
        Measure::Rope => "Building the rope",
        Measure::Parse => "Parsing alone",
        Measure::SerdeParse => "… `serde_json::Value`",
        Measure::Open => "Open to diagnostics",
        Measure::FirstHover => "First hover",
        Measure::FirstScreen => "First screen",
        Measure::Key => "Keystroke to diagnostics",
        Measure::KeyAndHover(place) => return placed("Keystroke", place),
        Measure::RowAndHover(place) => return placed("Row added or deleted", place),
        Measure::SlowEdit => "Keystroke anywhere to diagnostics and hover, 99.9th percentile",
        Measure::Screen => "Hints, previews and tokens for a screen",
        Measure::OtherRequest(name) => return format!("`{name}` after a keystroke"),
        Measure::Bracket => "Unpaired bracket to diagnostics",
        Measure::Quote => "Unclosed quote to diagnostics",
        Measure::KeyAfterUnpaired => "Keystroke after either",
        Measure::OtherDocument => "Hover in another document during a full parse",
        Measure::Undo => "Undoing the paste that began it, to diagnostics",
        Measure::OpenPeak => "Peak memory on opening",
        Measure::Peak => "Peak memory in all",
        Measure::MemoryEarly => "Memory after a tenth of the edits",
        Measure::MemoryLate => "Memory after all the edits",
        Measure::JsonStart
        | Measure::JsonOpen
        | Measure::JsonKey
        | Measure::JsonOpenPeak
        | Measure::JsonPeak => "… JSON server",
    }
    .into()
}
