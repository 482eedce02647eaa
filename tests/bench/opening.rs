//! The measures that cost the whole file: parsing it, and opening it in a fresh server.

use std::io;
use std::num::NonZeroUsize;

use crate::data::Data;
use crate::editor::{Editor, Server};
use crate::figures::median;
use crate::measure::{Figures, Measure, Region};
use crate::parsers;
use crate::session::{hover, screen_at};

/// One size of a workload, and the JSON server if it gets that size.
pub struct Case<'s> {
    pub data: Data,
    pub json_server: Option<&'s Server>,
}

/// The figures of each case. The cases take turns, so that a slow spell of the machine falls on
/// both sides of a ratio.
pub fn measure(aplan: &Server, cases: &[Case], rounds: NonZeroUsize) -> io::Result<Vec<Figures>> {
    let round = |_| cases.iter().map(|case| once(aplan, case)).collect();
    let rounds: Vec<Vec<Figures>> = (0..rounds.get()).map(round).collect::<io::Result<_>>()?;
    let medians = |case: usize| {
        let samples = |measure| rounds.iter().map(|round| round[case][&measure]).collect();
        let measures = rounds[0][case].keys();
        Figures::from_iter(measures.map(|&measure| (measure, median(samples(measure)))))
    };
    Ok((0..cases.len()).map(medians).collect())
}

fn once(aplan: &Server, Case { data, json_server }: &Case) -> io::Result<Figures> {
    let parsing = [Measure::Rope, Measure::Parse].into_iter();
    let mut figures = Figures::from_iter(parsing.zip(parsers::times(&data.apl)?));
    if let Some(text) = &data.json {
        figures.insert(Measure::SerdeParse, parsers::times(text)?[0]);
    }
    let (text, (mut editor, times)) = (&data.apl, Editor::with_document(aplan, &data.apl)?);
    figures.extend([Measure::Start, Measure::Open].into_iter().zip(times));
    hover(text, 0)(&mut editor);
    figures.insert(Measure::FirstHover, editor.time()?);
    let middle = text.after_digit(Region::Middle.row(text, 0));
    figures.insert(Measure::FirstScreen, screen_at(&mut editor, text, middle)?);
    figures.extend(editor.peak_memory(Measure::OpenPeak));
    drop(editor);
    if let (Some(server), Some(text)) = (json_server, &data.json) {
        let (editor, times) = Editor::with_document(server, text)?;
        figures.extend(
            [Measure::JsonStart, Measure::JsonOpen]
                .into_iter()
                .zip(times),
        );
        figures.extend(editor.peak_memory(Measure::JsonOpenPeak));
    }
    Ok(figures)
}
