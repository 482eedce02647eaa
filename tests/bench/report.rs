//! The figures as Markdown tables.

use std::collections::BTreeSet;
use std::fs;

use crate::Run;
use crate::data::{MB, Workload};
use crate::measure::Measure;

pub fn machine() {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let processor = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = processor
        .lines()
        .find(|line| line.starts_with("model name"));
    let model = model
        .and_then(|line| line.split_once(": "))
        .map_or("unknown", |(_, model)| model);
    let load = fs::read_to_string("/proc/loadavg").unwrap_or_default();
    let load = load.split_whitespace().next().unwrap_or("unknown");
    println!("\nProcessor: {model}, {cores} cores. Load average: {load}.");
}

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

pub fn header(title: &str, columns: impl ExactSizeIterator<Item = String>) {
    let rule = "--:|".repeat(columns.len());
    println!();
    row(title, columns.map(Some));
    println!("|---|{rule}");
}

pub fn row(label: &str, cells: impl Iterator<Item = Option<String>>) {
    let cells: Vec<_> = cells.map(Option::unwrap_or_default).collect();
    println!("| {label} | {} |", cells.join(" | "));
}

/// Two digits at least.
pub fn rounded(figure: f64) -> String {
    let decimals = (1.0 - figure.log10().floor()).clamp(0.0, 3.0) as usize;
    format!("{figure:.decimals$}")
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
        Measure::Aside(name) => return format!("`{name}` after a keystroke"),
        Measure::Bracket => "Unpaired bracket to diagnostics",
        Measure::Quote => "Unclosed quote to diagnostics",
        Measure::KeyAfterSlip => "Keystroke after either",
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
