//! After any run of edits, the tree equals one parsed from scratch.
#![no_main]

use aplan_fuzz::{kind, offset, text};
use aplan_grammar::{Source, Tree};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut pieces = data.split(|byte| *byte == 0);
    let Some([file, first @ ..]) = pieces.next() else {
        return;
    };
    // Repeats reach the sizes at which items spread over several levels of chunks.
    let mut current = text(first).repeat(if *file > 240 { 12 } else { 1 });
    let mut source = Source::new(&current, kind(*file));
    source.finished_tree();
    for piece in pieces.take(8) {
        let [place, length, typed @ ..] = piece else {
            continue;
        };
        let start = offset(&current, *place);
        let span = start..current.floor_char_boundary(start + usize::from(length / 2));
        source = source.edited(span.clone(), &text(typed));
        current.replace_range(span, &text(typed));
        if length % 2 == 1 {
            let (tree, fresh) = (source.finished_tree(), Tree::parse(&current, source.kind()));
            assert_eq!(format!("{tree:?}"), format!("{fresh:?}"), "{current:?}");
            let errors_and_warnings =
                |tree: &Tree| tree.errors_and_warnings(50, &Default::default());
            assert_eq!(
                errors_and_warnings(&tree),
                errors_and_warnings(&fresh),
                "{current:?}"
            );
        }
    }
});
