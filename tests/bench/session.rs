//! The measures of an editing session, in one server that has the document open.

use std::io;
use std::time::Duration;

use serde_json::json;

use crate::data::Text;
use crate::editor::Expect::{Answer, Errors, NoErrors};
use crate::editor::{Editor, Server};
use crate::figures::quantile;
use crate::measure::{Figures, Measure, Region, medians};

const QUICK_REPEATS: usize = 50;

/// The repeats of a measure whose cost may grow with the file.
const SLOW_REPEATS: usize = 5;

const SCREEN_LINES: usize = 50;

/// Inserts and removes `typed`, each time waiting for diagnostics and for what `also` asks. Gives
/// both times.
fn there_and_back(
    editor: &mut Editor,
    text: &Text,
    (place, typed): (usize, &str),
    also: impl Fn(&mut Editor),
) -> io::Result<[f64; 2]> {
    also(
        editor
            .insert(text, place, typed)
            .diagnose(text, Some(NoErrors)),
    );
    let there = editor.time()?;
    also(
        editor
            .remove(text, place, typed)
            .diagnose(text, Some(NoErrors)),
    );
    Ok([there, editor.time()?])
}

/// Of typing and of deleting, the slower counts.
fn slower([there, back]: [f64; 2]) -> f64 {
    there.max(back)
}

fn keystroke(editor: &mut Editor, text: &Text, repeats: usize) -> io::Result<f64> {
    let once = |repeat| {
        let place = text.after_digit(Region::Middle.row(text, repeat));
        there_and_back(editor, text, (place, "7"), |_| {})
    };
    medians(repeats, once).map(slower)
}

pub fn json(server: &Server, text: &Text, figures: &mut Figures) -> io::Result<()> {
    let (mut editor, _) = Editor::with_document(server, text)?;
    let key = keystroke(&mut editor, text, SLOW_REPEATS)?;
    figures.insert(Measure::JsonKey, key);
    figures.extend(editor.peak_memory(Measure::JsonPeak));
    editor
        .insert(text, 0, "[")
        .diagnose(text, Some(Errors))
        .time()?;
    Ok(())
}

pub fn aplan(server: &Server, text: &Text, edits: usize, figures: &mut Figures) -> io::Result<()> {
    let editor = &mut Editor::with_document(server, text)?.0;
    figures.insert(Measure::Key, keystroke(editor, text, QUICK_REPEATS)?);
    for place in Region::ALL {
        let key = medians(QUICK_REPEATS, |repeat| {
            let row = place.row(text, repeat);
            there_and_back(editor, text, (text.after_digit(row), "7"), hover(text, row))
        })?;
        let row = medians(QUICK_REPEATS, |repeat| {
            let row = place.row(text, repeat);
            let (start, copy) = text.row(row);
            there_and_back(editor, text, (start, &copy), hover(text, row))
        })?;
        figures.insert(Measure::KeyAndHover(place), slower(key));
        figures.insert(Measure::RowAndHover(place), slower(row));
    }
    figures.insert(Measure::Screen, screen(editor, text)?);
    other_requests(editor, text, figures)?;
    long_run(editor, text, edits, figures)?;
    unbalanced(editor, text, figures)?;
    figures.extend(editor.peak_memory(Measure::Peak));
    during_a_parse(editor, text, figures)
}

pub fn hover(text: &Text, row: usize) -> impl Fn(&mut Editor) {
    let position = text.position(text.literal(row));
    move |editor| {
        editor.hover(text.name, position.clone());
    }
}

/// Times the requests for one screen. Each repeat follows a keystroke, so that nothing is cached.
fn screen(editor: &mut Editor, text: &Text) -> io::Result<f64> {
    let [time] = medians(QUICK_REPEATS, |repeat| {
        let place = text.after_digit(Region::Middle.row(text, repeat));
        there_and_back(editor, text, (place, "7"), |_| {})?;
        Ok([screen_at(editor, text, place)?])
    })?;
    Ok(time)
}

pub fn screen_at(editor: &mut Editor, text: &Text, place: usize) -> io::Result<f64> {
    let top = (text.rope.char_to_line(place)).saturating_sub(SCREEN_LINES / 2);
    let [start, end] =
        [top, top + SCREEN_LINES].map(|line| json!({ "line": line, "character": 0 }));
    for method in [
        "textDocument/inlayHint",
        "aplan/previews",
        "textDocument/semanticTokens/range",
    ] {
        let params = json!({ "range": { "start": start, "end": end } });
        editor.ask(text.name, method, params, Some(Answer));
    }
    editor.time()
}

/// Times the other requests that an editor sends as the user types.
fn other_requests(editor: &mut Editor, text: &Text, figures: &mut Figures) -> io::Result<()> {
    for name in [
        "documentSymbol",
        "foldingRange",
        "codeAction",
        "documentHighlight",
        "completion",
    ] {
        let [time] = medians(SLOW_REPEATS, |repeat| {
            let place = text.after_digit(Region::Middle.row(text, repeat));
            there_and_back(editor, text, (place, "7"), |_| {})?;
            let cursor = text.position(place);
            let range = json!({ "start": cursor, "end": cursor });
            let params = json!({ "position": cursor, "range": range, "context": { "diagnostics": [], "triggerKind": 1 } });
            let method = format!("textDocument/{name}");
            Ok([editor
                .ask(text.name, &method, params, Some(Answer))
                .time()?])
        })?;
        figures.insert(Measure::OtherRequest(name), time);
    }
    Ok(())
}

/// Edits all over the file, each with diagnostics and a hover. The slowest of them show what a
/// median hides.
fn long_run(
    editor: &mut Editor,
    text: &Text,
    edits: usize,
    figures: &mut Figures,
) -> io::Result<()> {
    let (mut random, mut times) = (fastrand::Rng::with_seed(7), Vec::new());
    for (measure, edits) in [
        (Measure::MemoryEarly, edits / 10),
        (Measure::MemoryLate, edits - edits / 10),
    ] {
        for _ in 0..edits / 2 {
            let row = random.usize(..text.row_count());
            let typed = (text.after_digit(row), "7");
            times.extend(there_and_back(editor, text, typed, hover(text, row))?);
        }
        figures.extend(editor.memory("VmRSS").map(|memory| (measure, memory)));
    }
    if !times.is_empty() {
        figures.insert(Measure::SlowEdit, quantile(times, 0.999));
    }
    Ok(())
}

/// Times an unpaired bracket or quote typed at the start of a row. The slowest bracket counts.
fn unbalanced(editor: &mut Editor, text: &Text, figures: &mut Figures) -> io::Result<()> {
    let mut type_unpaired = |typed: &str| {
        medians(SLOW_REPEATS, |repeat| {
            let (place, _) = text.row(Region::Middle.row(text, repeat));
            let mut errors_after = |place, typed| {
                let editor = editor.insert(text, place, typed);
                editor.diagnose(text, Some(Errors)).time()
            };
            let times = [errors_after(place, typed)?, errors_after(place + 1, "1")?];
            let editor = editor.remove(text, place, &format!("{typed}1"));
            editor.diagnose(text, Some(NoErrors)).time()?;
            Ok(times)
        })
    };
    let brackets = [
        type_unpaired("[")?,
        type_unpaired("(")?,
        type_unpaired("]")?,
        type_unpaired(")")?,
    ];
    let quote = type_unpaired("'")?;
    let slowest = |times: &[[f64; 2]], which: usize| {
        (times.iter().map(|times| times[which])).fold(0.0, f64::max)
    };
    figures.extend([
        (Measure::Bracket, slowest(&brackets, 0)),
        (Measure::Quote, quote[0]),
        (
            Measure::KeyAfterUnpaired,
            slowest(&brackets, 1).max(quote[1]),
        ),
    ]);
    Ok(())
}

/// Pasting all the rows again starts a full parse, which must hold up nothing.
fn during_a_parse(editor: &mut Editor, text: &Text, figures: &mut Figures) -> io::Result<()> {
    const OTHER: &str = "other.apla";
    editor.open(OTHER, "[1 2 ⋄ 3 4]".into());
    let origin = || json!({ "line": 0, "character": 0 });
    let (place, rows) = text.all_rows();
    let end = text.position_after(place, &rows);
    let [other, undo] = medians(SLOW_REPEATS, |_| {
        // Once this hover is answered, the paste has arrived.
        editor.insert(text, place, &rows).hover(OTHER, origin());
        editor.diagnose(text, None).time()?;
        std::thread::sleep(Duration::from_secs_f64(figures[&Measure::Parse] / 4.0));
        let other = editor.hover(OTHER, origin()).time()?;
        editor.change(text, text.position(place), end.clone(), "");
        Ok([other, editor.diagnose(text, Some(NoErrors)).time()?])
    })?;
    figures.extend([(Measure::OtherDocument, other), (Measure::Undo, undo)]);
    Ok(())
}
