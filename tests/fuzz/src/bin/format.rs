//! Formatting changes only blanks, keeps every token, and is idempotent.
#![no_main]

use aplan_fuzz::{analysis, kind, offset, text};
use aplan_grammar::{Group, Part, Reader, TokenKind, split_numbers};

fn tokens(group: Group, reader: &Reader, all: &mut Vec<String>) {
    for part in group.items().flat_map(|item| item.parts()) {
        match part {
            Part::Group(group) => tokens(group, reader, all),
            Part::Token(token) if matches!(token.kind, TokenKind::Numbers { .. }) => {
                let run = reader.text(token.span());
                all.extend(split_numbers(&run).map(|(_, number)| number.into()));
            }
            Part::Token(token) => all.push(reader.text(token.span()).into()),
        }
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [file, place, bytes @ ..] = data else {
        return;
    };
    let formatted = |text: &str| {
        let (analysis, mut all) = (analysis(text, kind(*file)), Vec::new());
        tokens(analysis.tree().root(), &analysis.tree().reader(), &mut all);
        analysis.indent_on_enter(offset(text, *place), None);
        analysis.indent_on_closer(offset(text, *place));
        (analysis.format(0..text.len(), None).apply(text), all)
    };
    let text = text(bytes);
    let (once, before) = formatted(&text);
    let (twice, after) = formatted(&once);
    assert_eq!(once.replace([' ', '\t'], ""), text.replace([' ', '\t'], ""));
    assert_eq!(before, after, "{text:?}");
    assert_eq!(once, twice, "{text:?}");
});
