use std::collections::HashSet;

use expect_test::{Expect, expect};

use super::KeyboardLayout;
use super::glyphs::all_glyphs;
use crate::fixture::{fixture, fixture_with};
use crate::{CompletionKind, Settings, TextEdit};

/// The first few items, with their filter texts and details.
fn check(marked: &str, expected: Expect) {
    let (analysis, span) = fixture(marked);
    let lines = analysis
        .completions(span.start)
        .into_iter()
        .take(4)
        .map(|item| {
            let line = format!(
                "{} {} {}",
                item.label,
                item.filter_text,
                item.detail.unwrap_or_default()
            );
            line.trim_end().to_string() + "\n"
        });
    expected.assert_eq(&lines.collect::<String>());
}

/// The text once the first item is accepted.
fn accepted_with(marked: &str, settings: Settings) -> Option<String> {
    let (analysis, span) = fixture_with(marked, settings);
    let first = analysis.completions(span.start).into_iter().next()?;
    Some(TextEdit::apply(
        &[first.edit],
        &analysis.tree.text().to_string(),
    ))
}

fn check_accepted(marked: &str, expected: &str) {
    assert_eq!(
        accepted_with(marked, Settings::default()).as_deref(),
        Some(expected)
    );
}

fn check_none_of(kind: CompletionKind, marked: &str) {
    let (analysis, span) = fixture(marked);
    let found = analysis.completions(span.start);
    assert!(found.iter().all(|item| item.kind != kind), "{marked}");
}

#[test]
fn the_key_comes_first_and_then_the_names() {
    check(
        "x←2 3`r$0",
        expect![[r#"
        ⍴ `r `r rho: shape, reshape
        → `r `] right arrow: branch, abort
        ⍵ `r `w omega: right argument
        ∇ `r `g del: recursion, function definition
    "#]],
    );
    check(
        "`$0",
        expect![[r#"
        ← `[ `[ left arrow: assign
        → `] `] right arrow: branch, abort
        ⍺ `a `a alpha: left argument
        ⍵ `w `w omega: right argument
    "#]],
    );
    check(
        "`Grade$0",
        expect![[r#"
        ⍋ `Grade `$ grade up: grade up by an alphabet
        ⍒ `Grade `# grade down: grade down by an alphabet
    "#]],
    );
    check_accepted("``reshape$0 x", "⍴ x");
    check_accepted("`gradedown$0", "⍒");
    check_accepted("`first$0", "⊃");
    check_none_of(CompletionKind::Glyph, "` $0");
}

#[test]
fn every_key_of_every_layout_gives_its_own_glyph() {
    for (layout, prefix) in KeyboardLayout::all()
        .iter()
        .zip(['`', '§', '<'].into_iter().cycle())
    {
        let mut settings = Settings::default();
        (settings.keyboard.layout, settings.keyboard.prefix) = (layout, prefix);
        let mut keys = HashSet::new();
        for glyph in all_glyphs() {
            let Some(key) = layout.key(glyph.glyph) else {
                let is_complete = layout.name.starts_with(['u', 'e', 'd']);
                assert!(
                    !is_complete || glyph.glyph.is_ascii(),
                    "{} has no key",
                    glyph.glyph
                );
                continue;
            };
            assert!(keys.insert(key), "{key} types two glyphs");
            let text = accepted_with(&format!("é {prefix}{key}$0"), settings.clone());
            assert_eq!(text, Some(format!("é {}", glyph.glyph)), "{}", layout.name);
        }
    }
}

#[test]
fn a_national_layout_has_its_own_keys() {
    for (layout, key, glyph) in [
        ("uk", '£', "⍒"),
        ("de_DE", 'ü', "←"),
        ("fr_FR", 'a', "⍺"),
        ("fr_FR", 'z', "⍵"),
    ] {
        let (settings, _) = Settings::from_json(&serde_json::json!({ "keyboard.layout": layout }));
        assert_eq!(
            accepted_with(&format!("`{key}$0"), settings).unwrap(),
            glyph
        );
    }
}

#[test]
fn the_prefix_twice_lists_every_glyph() {
    let (analysis, span) = fixture("``$0");
    assert_eq!(analysis.completions(span.start).len(), all_glyphs().count());
}

#[test]
fn a_closer_that_the_editor_added_goes_with_the_key() {
    check_accepted("x`[$0]", "x←");
    check_accepted("a[x`[$0]]", "a[x←]");
    check_accepted("a[x`[$0]", "a[x←]");
    check_accepted("`'$0' 1", "⍕ 1");
    check_accepted("`'$0'a'", "⍕'a'");
}

#[test]
fn glyphs_are_offered_in_prose_unless_the_prefix_ends_a_quotation() {
    check_accepted("⍎'`i$0'", "⍎'⍳'");
    check_accepted("⍝ `a` is `w$0", "⍝ `a` is ⍵");
    check_none_of(CompletionKind::Glyph, "⍝ see `name`$0");
}

#[test]
fn system_names_complete_in_any_case() {
    check(
        "x←⎕nre$0",
        expect![[r#"
        ⎕NREAD ⎕nreAD read from a native file
        ⎕NRENAME ⎕nreNAME rename a native file
        ⎕NREPLACE ⎕nrePLACE overwrite part of a native file
        ⎕NRESIZE ⎕nreSIZE change the size of a native file
    "#]],
    );
    check_accepted("⎕js$0 x", "⎕JSON x");
    check_none_of(CompletionKind::Function, "'⎕js$0'");
    check_none_of(CompletionKind::Function, "⍝ ⎕js$0");
}

#[test]
fn names_complete_in_code_but_not_after_a_bare_colon() {
    check_accepted("total←1\nx←(a:to$0)", "total←1\nx←(a:total)");
    check_none_of(CompletionKind::Variable, "total←1\nx←(a:$0)");
}

#[test]
fn control_words_complete_where_a_statement_starts() {
    check(
        "x←1 ⋄ :els$0",
        expect![[r#"
        :Else :else
        :ElseIf :elseIf
    "#]],
    );
    check_accepted("top: :wh$0", "top: :While");
    check_accepted("  :$0", "  :Access");
    check_accepted(":For i :$0", ":For i :In");
    for colon in [
        "top:$0",
        "(a:$0)",
        "{⍵:E$0}",
        "{\n:E$0\n}",
        "// a.apla\n:$0",
    ] {
        check_none_of(CompletionKind::Keyword, colon);
    }
}

fn check_hover(marked: &str, expected: Expect) {
    let (analysis, span) = fixture(marked);
    expected.assert_eq(&(analysis.glyph_hover(span.start).unwrap().markdown + "\n"));
}

#[test]
fn a_hover_has_the_names_the_key_and_computed_examples() {
    check_hover(
        "x$0⍳y",
        expect![[r#"
        `⍳` · iota · type `` `i ``

        monadic: index generator · dyadic: index of
        ```
              ⍳5
        1 2 3 4 5
              'abc'⍳'cab'
        3 1 2
        ```
        With `⎕IO←1`
    "#]],
    );
    check_hover(
        "+$0/x",
        expect![[r#"
        `/` · slash

        dyadic: replicate · monadic operator: reduce
        ```
              2 0 1/'abc'
        aac
              +/1 2 3 4
        10
        ```
    "#]],
    );
    for marked in ["'$0⍴'", "⍝ $0⍴", "⍴$0x"] {
        let (analysis, span) = fixture(marked);
        assert_eq!(analysis.glyph_hover(span.start), None);
    }
}

#[test]
fn every_example_uses_its_glyph_and_has_a_result_unless_it_must_be_run() {
    let mut without_result = String::new();
    for glyph in all_glyphs() {
        assert!(
            glyph
                .examples
                .iter()
                .all(|example| example.contains(glyph.glyph))
        );
        if glyph
            .examples
            .iter()
            .any(|example| crate::preview::hover::glyph::result(example).is_none())
        {
            without_result.push(glyph.glyph);
        }
    }
    expect!["→⍞#?⍎&⌶⍠⍫"].assert_eq(&without_result);
}

#[test]
fn the_patterns_of_vs_code_have_the_control_words_of_the_grammar() {
    use aplan_grammar::{KEYWORDS, Keyword};
    let colours = include_str!("../../../../../../editors/vscode/syntaxes/apl.tmLanguage.json");
    let rules = include_str!("../../../../../../editors/vscode/language-configuration.json");
    let check = |file: &str, is_wanted: fn(Keyword) -> bool| {
        let words = KEYWORDS.iter().filter(|word| is_wanted(word.1));
        let pattern = format!(
            ":(?:{})",
            Vec::from_iter(words.map(|word| word.0)).join("|")
        );
        assert!(file.contains(&pattern), "{pattern}");
    };
    check(colours, |_| true);
    check(rules, |word| {
        matches!(word, Keyword::Opens(_)) || !word.divides().is_empty()
    });
    check(rules, |word| word.is_closer() || !word.divides().is_empty());
}
