//! The targets, as ratios of figures from one run. Those that it did not measure stay blank.

use crate::data::{KB, MB, Size, Workload};
use crate::measure::{Measure, Region};
use crate::{Run, figures};

const SMALL: Size = Size(10 * KB);
const LARGE: Size = Size(10 * MB);
const HUGE: Size = Size(100 * MB);

enum Bound {
    AtMost(f64),
    AtLeast(f64),
    /// The target names no number.
    Unstated,
}

type Figure = (Measure, Size);

/// With several ratios, the largest counts.
struct Target(&'static str, Bound, Vec<(Figure, Figure)>);

fn targets() -> Vec<Target> {
    use Bound::{AtLeast, AtMost, Unstated};
    use Measure::*;
    let versus = |over, under| vec![((over, LARGE), (under, LARGE))];
    let growth = |measures: &[Measure], from, to| {
        let ratio = |&measure| ((measure, to), (measure, from));
        measures.iter().map(ratio).collect()
    };
    let (keys, rows) = (Region::ALL.map(KeyAndHover), Region::ALL.map(RowAndHover));
    let unpaired = [Bracket, Quote, KeyAfterUnpaired];
    let typing = [&keys[..], &rows, &[Key]].concat();
    vec![
        Target(
            "Keystroke and hover, over the same at 10 kB",
            AtMost(3.0),
            growth(&keys, SMALL, LARGE),
        ),
        Target(
            "Row and hover, over the same at 10 kB",
            AtMost(3.0),
            growth(&rows, SMALL, LARGE),
        ),
        Target(
            "Keystroke: the JSON server over aplan",
            AtLeast(100.0),
            versus(JsonKey, Key),
        ),
        Target(
            "Open: the JSON server over aplan",
            AtLeast(3.0),
            versus(JsonOpen, Open),
        ),
        Target(
            "Parsing, over `serde_json::Value`",
            AtMost(1.0),
            versus(Parse, SerdeParse),
        ),
        Target(
            "Peak memory on opening, over the JSON server's",
            AtMost(0.25),
            versus(OpenPeak, JsonOpenPeak),
        ),
        Target(
            "Peak memory in all, over the JSON server's",
            AtMost(0.25),
            versus(Peak, JsonPeak),
        ),
        Target(
            "Memory after all edits, over that after a tenth",
            Unstated,
            versus(MemoryLate, MemoryEarly),
        ),
        Target(
            "Start: the JSON server over aplan",
            AtLeast(10.0),
            versus(JsonStart, Start),
        ),
        Target(
            "Unpaired bracket or quote, over parsing alone",
            AtMost(1.0),
            unpaired.map(|measure| versus(measure, Parse)).concat(),
        ),
        Target(
            "One screen, over the same at 10 kB",
            Unstated,
            growth(&[Screen], SMALL, LARGE),
        ),
        Target(
            "100 MB over 10 MB: one screen",
            Unstated,
            growth(&[Screen], LARGE, HUGE),
        ),
        Target(
            "100 MB over 10 MB: parsing",
            AtMost(12.0),
            growth(&[Parse], LARGE, HUGE),
        ),
        Target(
            "100 MB over 10 MB: open",
            AtMost(12.0),
            growth(&[Open], LARGE, HUGE),
        ),
        Target(
            "100 MB over 10 MB: typing",
            AtMost(12.0),
            growth(&typing, LARGE, HUGE),
        ),
        Target(
            "100 MB over 10 MB: unpaired bracket or quote",
            AtMost(12.0),
            growth(&unpaired, LARGE, HUGE),
        ),
        Target(
            "100 MB over 10 MB: peak memory",
            AtMost(12.0),
            growth(&[Peak], LARGE, HUGE),
        ),
    ]
}

pub fn report(runs: &[Run]) {
    let mut workloads: Vec<Workload> = runs.iter().map(|run| run.workload).collect();
    workloads.dedup();
    let mut columns = vec!["Target".to_owned()];
    columns.extend(workloads.iter().map(Workload::to_string));
    figures::header("At 10 MB", columns.into_iter());
    for Target(label, bound, ratios) in targets() {
        let cell = |workload: &Workload| {
            let figure = |(measure, size): Figure| {
                let run = (runs.iter()).find(|run| run.workload == *workload && run.size == size);
                run?.figures.get(&measure)
            };
            let ratios = ratios
                .iter()
                .map(|&(over, under)| Some(figure(over)? / figure(under)?));
            let ratio = ratios.flatten().reduce(f64::max)?;
            let is_missed = match bound {
                Bound::AtMost(most) => ratio > most,
                Bound::AtLeast(least) => ratio < least,
                Bound::Unstated => false,
            };
            let verdict = if is_missed { " **missed**" } else { "" };
            Some(format!("{}×{verdict}", figures::rounded(ratio)))
        };
        let stated = match bound {
            Bound::AtMost(most) => format!("≤ {most}×"),
            Bound::AtLeast(least) => format!("≥ {least}×"),
            Bound::Unstated => "flat".into(),
        };
        figures::row(
            label,
            [Some(stated)].into_iter().chain(workloads.iter().map(cell)),
        );
    }
}
