//! Any text is evaluated and displayed within bounds, for the command line and for the editor.
#![no_main]

use std::ops::ControlFlow;

use aplan_display::{Area, Options, Style, Window, display, window};
use aplan_eval::{Budget, System, run};
use aplan_fuzz::{analysis, kind, offset, text};
use aplan_ide::ArrayQuery;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [choice, place, bytes @ ..] = data else {
        return;
    };
    let text = text(bytes);
    let analysis = analysis(&text, kind(choice / 64));
    let style = Style::ALL[usize::from(*choice) % Style::ALL.len()];
    let options = Options {
        style,
        ..Options::default()
    };
    let frame = Window {
        height: 9,
        width: 30,
        focus: vec![usize::from(*place)],
    };
    // A small budget keeps the runs quick.
    let result = run(
        analysis.tree(),
        System::default(),
        None,
        Budget::of(20_000, Default::default()),
        |output| {
            if output.value.weight() < 20_000 {
                drop(display(&output.value, &options));
            }
            assert!(window(&output.value.into(), &options, &frame).lines.len() <= frame.height);
            ControlFlow::Continue(())
        },
    );
    if result.is_err_and(|failure| failure.cause == aplan_eval::Cause::Exhausted) {
        return;
    }
    let offset = offset(&text, *place);
    let hints = analysis
        .hints(0..text.len())
        .into_iter()
        .map(|hint| hint.offset..hint.offset);
    let diagnostics = analysis
        .diagnostics()
        .into_iter()
        .map(|diagnostic| diagnostic.span);
    for span in hints
        .chain(diagnostics)
        .chain(analysis.hover(offset).map(|hover| hover.span))
    {
        assert!(text.get(span).is_some());
    }
    let area = Area {
        row: 0,
        column: 0,
        rows: 9,
        columns: 9,
    };
    let query = ArrayQuery {
        offset,
        cursor: Some(offset),
        style: Some(style),
        ..ArrayQuery::default()
    };
    analysis.array_page(&query, area, false);
    analysis.grid(&query, area, "1");
    analysis.steps(offset, None);
    analysis.results(0..text.len(), None);
    analysis.actions(offset..offset);
    analysis.completions(offset);
});
