use aplan_grammar::Span;

use super::text;
use crate::fixture::fixture;
use crate::{Analysis, OutlineSymbol, TextEdit};

fn has(outer: &Span, inner: &Span) -> bool {
    outer.start <= inner.start && inner.start <= inner.end && inner.end <= outer.end
}

fn check_symbols(symbols: &[OutlineSymbol], outer: &Span) {
    for symbol in symbols {
        assert!(!symbol.name.trim().is_empty(), "{symbol:?}");
        assert!(
            has(outer, &symbol.span) && has(&symbol.span, &symbol.name_span),
            "{symbol:?}"
        );
        check_symbols(&symbol.children, &symbol.span);
    }
}

/// What a client relies on, whatever the text.
pub(super) fn check_answers(analysis: &Analysis, offsets: impl IntoIterator<Item = usize>) {
    let text = text(analysis);
    let whole = 0..text.len();
    check_symbols(&analysis.outline(), &whole);
    let lines = analysis.tree.text().len_lines();
    let folds = analysis.folding_ranges(1000);
    assert!(
        folds
            .iter()
            .all(|fold| fold.first_line < fold.last_line && fold.last_line < lines)
    );
    let tokens = analysis.semantic_tokens(whole.clone());
    assert!(tokens.is_sorted_by(|one, next| one.span.end <= next.span.start));
    assert!(
        tokens
            .iter()
            .all(|token| !text[token.span.clone()].contains('\n'))
    );
    for offset in offsets {
        let ranges = analysis.selection_ranges(offset);
        assert!(ranges.is_sorted_by(|inner, outer| has(outer, inner)));
        let highlights = analysis.highlights(offset);
        let own = highlights
            .iter()
            .find(|found| has(&found.span, &(offset..offset)));
        assert_eq!(own.is_none(), highlights.is_empty(), "at {offset}");
        if let Some((own, found)) = own.zip(
            analysis
                .definition(offset)
                .filter(|found| found.path.is_none()),
        ) {
            assert_eq!(text[found.span], text[own.span.clone()], "at {offset}");
        }
        let help = analysis.signature_help(offset);
        for signature in help.iter().flat_map(|help| &help.signatures) {
            assert!(
                signature
                    .parameters
                    .iter()
                    .all(|it| signature.label.get(it.clone()).is_some())
            );
        }
        analysis.may_start_argument(offset);
        for offer in analysis.name_completions(offset) {
            assert!(has(&offer.edit.span, &(offset..offset)));
        }
    }
}

fn soup(random: &mut fastrand::Rng) -> String {
    let pieces = "a|b|a|b|a.b| | |←|←|\n|\n|⋄|(|)|(|)|[|]|{|}|{|}|:|;|.|∇|\n∇|\n∇a b\n|1|'a'|⍝|+|#|##|⍵|⎕THIS|\
        ⎕NEW |⎕NS |¨|b←{|(a:|a←|\n:If |\n:End|\n:Namespace a\n|\n:EndNamespace\n|\n:Field |\n:Section |\n:For |\n:With |\r\n|'";
    let pieces: Vec<_> = pieces.split('|').collect();
    let name = ["a.apl", "a.aplf", "a.apla", "a.apln", "a.dyalog"][random.usize(..5)];
    let body: String = (0..random.usize(..25))
        .map(|_| pieces[random.usize(..pieces.len())])
        .collect();
    format!("// {name}\n{body}")
}

#[test]
fn any_text_gets_sound_answers() {
    let (mut random, mut renamed) = (fastrand::Rng::with_seed(6), 0);
    for _ in 0..300 {
        let marked = soup(&mut random);
        let (analysis, _) = fixture(&marked);
        let before = text(&analysis);
        let offsets: Vec<_> = (0..=before.len())
            .filter(|at| before.is_char_boundary(*at))
            .collect();
        let checked = std::panic::AssertUnwindSafe(|| check_answers(&analysis, offsets.clone()));
        assert!(std::panic::catch_unwind(checked).is_ok(), "{marked:?}");
        for offset in offsets {
            // A name as long as the old one leaves every mention in its place.
            let rename = analysis.rename(offset, "z").ok();
            let Some(rename) = rename.filter(|rename| rename.doubts().next().is_none()) else {
                continue;
            };
            let edits = rename.edits.into_iter();
            let edits = Vec::from_iter(edits.map(|it| TextEdit::new(it.location.span, it.text)));
            if edits[0].span.len() == 1 {
                let (after, _) =
                    fixture(&marked.replace(&before, &TextEdit::apply(&edits, &before)));
                assert_eq!(
                    after.highlights(offset),
                    analysis.highlights(offset),
                    "{marked:?} at {offset}"
                );
                renamed += 1;
            }
        }
    }
    assert!(renamed > 20);
}

#[test]
fn deep_and_long_text_overflows_nothing() {
    let nested =
        |opener: &str, closer: &str| format!("x←{}x{}", opener.repeat(1100), closer.repeat(1100));
    for text in [
        nested("(a:", ")"),
        nested("{", "}"),
        nested("(\n", "\n)"),
        nested("((a:1) ⋄ ", ")"),
        nested("(", ")←1"),
        "a.".repeat(2_000) + "a",
        ":Namespace a\n".repeat(500),
        (0..50).map(|n| format!("a{n}←a{}.x\n", n + 1)).collect(),
    ] {
        let (analysis, whole) = fixture(&text);
        let offsets = [whole.end / 2, whole.end].map(|offset| text.floor_char_boundary(offset));
        check_answers(&analysis, offsets);
        let _ = offsets.map(|offset| (analysis.rename(offset, "z"), analysis.references(offset)));
    }
}

#[test]
fn answers_about_a_large_literal_are_capped() {
    let rows = "(id:1\n n:2)\n".repeat(40_000);
    let (analysis, cursor) = fixture(&format!("// a.apla\n(\n{rows}($0id:1)\n{rows})"));
    assert_eq!(analysis.folding_ranges(50).len(), 50);
    assert_eq!(analysis.outline()[0].children.len(), 100);
    assert_eq!(
        analysis.semantic_tokens(0..text(&analysis).len()).len(),
        30_000
    );
    assert!((100..6_000).contains(&analysis.highlights(cursor.start).len()));
    assert_eq!(analysis.references(cursor.start).len(), 10_000);
}

#[test]
fn colours_seek_a_definition_near_the_screen_and_a_jump_anywhere() {
    let found = |comments| {
        let gap = "⍝ ninety-nine bottles of beer on the wall\n".repeat(comments);
        let (analysis, cursor) = fixture(&format!("// a.apl\nsize←1\n{gap}$0size+size"));
        let line = cursor.start..text(&analysis).len();
        (
            analysis.semantic_tokens(line).len(),
            analysis.highlights(cursor.start).len(),
            analysis.definition(cursor.start).map(|found| found.span),
        )
    };
    assert_eq!(found(20_000), (2, 2, Some(0..4)));
    assert_eq!(found(30_000), (0, 2, Some(0..4)));
}
