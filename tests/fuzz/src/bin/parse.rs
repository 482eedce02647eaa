//! Any text gives a tree that covers it, and spans that lie in it.
#![no_main]

use aplan_fuzz::{analysis, kind, offset, text};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [file, place, bytes @ ..] = data else {
        return;
    };
    let text = text(bytes);
    let (analysis, at, all) = (
        analysis(&text, kind(*file)),
        offset(&text, *place),
        0..text.len(),
    );
    let tree = analysis.tree();
    assert!(tree.is_unparsed() || tree.root().span() == all);
    let errors = tree
        .errors_and_warnings(100, &Default::default())
        .into_iter()
        .map(|error| error.span);
    let tokens = analysis
        .semantic_tokens(all)
        .into_iter()
        .map(|token| token.span);
    for span in errors.chain(tokens).chain(analysis.selection_ranges(at)) {
        assert!(text.get(span).is_some());
    }
    analysis.folding_ranges(100);
    analysis.highlights(at);
    drop(analysis.rename(at, "fresh"));
});
