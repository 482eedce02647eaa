use std::sync::Arc;

use aplan_grammar::{FileKind, Source};
use expect_test::{Expect, expect};

use super::walk::Walker;
use super::{Code, Severity};
use crate::fixture::{fixture, fixture_with};
use crate::limits::MAX_DIAGNOSTICS;
use crate::{Analysis, Settings};

#[track_caller]
fn check(marked: &str, expected: Expect) {
    let (analysis, _) = fixture(marked);
    let lines = analysis.diagnostics().into_iter().map(|found| {
        let source = analysis.tree.reader().text(found.span);
        format!(
            "{:?} {} «{source}» {}\n",
            found.severity,
            found.code.name(),
            found.message
        )
    });
    expected.assert_eq(&lines.collect::<String>());
}

fn codes(marked: &str) -> Vec<Code> {
    let found = fixture(marked).0.diagnostics();
    found.iter().map(|diagnostic| diagnostic.code).collect()
}

#[test]
fn a_value_error_is_an_error_only_in_the_data_of_an_array_file() {
    check(
        "// a.apla\n(a:1 2+3 4 5 ⋄ b:÷0 ⋄ f:{(1+'a' ⋄)})",
        expect![[r#"
            Error length-error «+» LENGTH ERROR: 2 items on the left, 3 on the right
            Warning unsafe-notation «+» Link refuses this file as unsafe, because of `+`: write the value itself
            Warning unsafe-notation «÷» Link refuses this file as unsafe, because of `÷`: write the value itself
            Warning domain-error «÷» DOMAIN ERROR: division by zero (unless `⎕DIV` is 1)
            Warning domain-error «+» DOMAIN ERROR: expected a number, found a character
        "#]],
    );
    check(
        "1 2+3 4 5\nv←1 2\n(v+3 4 5 ⋄)",
        expect![[r#"
        Warning length-error «+» LENGTH ERROR: 2 items on the left, 3 on the right
        Warning length-error «+» LENGTH ERROR: 2 items on the left, 3 on the right
    "#]],
    );
}

#[test]
fn no_error_rests_on_an_assumed_system_variable() {
    assert_eq!(
        codes("// a.apla\n('abc'[0] ⋄ 'abc'[3] ⋄ (⊃(1 2)(3 4))+1 2 3)"),
        [Code::UnsafeNotation]
    );
    assert_eq!(codes("⎕DIV←1\n(÷0 ⋄)"), []);
    assert_eq!(codes("⎕IO←0\n('abc'[3] ⋄)"), [Code::IndexError]);
    assert_eq!(codes("((⍳2)+⍳3 ⋄)"), [Code::LengthError]);
}

#[test]
fn rows() {
    check(
        "[1 2 3 ⋄ 4 5 ⋄ 6 7 8]\n[1 ⋄ 2 ⋄ 3 4 ⋄ 5]\n['abc' ⋄ 'd']",
        expect![[r#"
            Warning short-row «4 5» this row has 2 numbers where the longest has 3, so it is padded with zeros: write them out if that is meant
            Warning short-row «3 4» this row has 2 numbers, so 3 shorter rows of 1 are padded with zeros: remove the extra, or fill the others
        "#]],
    );
    check(
        "(-1 2 ⋄ 3 -4.5 ⋄ -6 ⋄ 7-8 ⋄ 7 - 8 ⋄ x -1)",
        expect![[r#"
        Warning low-minus «-» `-` is a function, and here it negates all that follows: a negative number is `¯1`
        Warning low-minus «-» `-` is a function, and here it subtracts: a negative number is `¯4.5`
    "#]],
    );
}

#[test]
fn a_sibling_s_name_may_mean_a_variable() {
    for valid in [
        "w←1\n(w:2 ⋄ a:w)",
        "(w:w ⋄ a:w)",
        "(w:2 ⋄ a:x.w ⋄ f:{w})",
        "(w:1 ⋄ a:w+w←2)",
        "// f.aplf\nr←f w\nr←(w:2 ⋄ a:w)",
    ] {
        assert_eq!(codes(valid), [], "{valid}");
    }
}

#[test]
fn an_array_file_holds_one_array() {
    check(
        "// a.apla\nDear reader,\nit's (not notation",
        expect![[r#"
        Error not-one-array «Dear reader,» an `.apla` file holds one array, and these are bare words: put them in quotes or, for lines of plain text, name the file `.vec.apla`
    "#]],
    );
    check(
        "// a.apla\n1 2\n3 4",
        expect![[r#"
        Error not-one-array «3 4» an `.apla` file holds one array, and here is a second: put `( )` or `[ ]` around them all or, for lines of plain text, name the file `.vec.apla`
    "#]],
    );
    check(
        "// a.apla\na:1\nb:2",
        expect![[r#"
        Error not-one-array «a:1» an `.apla` file holds one array, and members need `(` and `)` around them all; for lines of plain text, name the file `.vec.apla`
    "#]],
    );
    check(
        "// a.apla\n⍝ nothing",
        expect![[r#"
        Warning not-one-array «» an `.apla` file holds one array, and this one has none: write `⍬` for an empty one
    "#]],
    );
}

#[test]
fn a_comment_silences_its_own_line() {
    let text = "[1 ⍝ aplan: ignore short-row\r\n 2 ⍝ aplan: ignore low-minus\n 3 4 ⋄ 5 6 ⋄ 7] ⍝ aplan: ignore";
    check(
        text,
        expect![[r#"
        Warning short-row «2» this row has 1 number where the longest has 2, so it is padded with zeros: write them out if that is meant
    "#]],
    );
}

#[test]
fn settings_change_levels() {
    let diagnostics = [
        (Code::ShortRow, Some(Severity::Error)),
        (Code::LowMinus, None),
    ]
    .into();
    let (analysis, _) = fixture_with(
        "[1 2 ⋄ 3 ⋄ 4 -5]",
        Settings {
            diagnostics,
            ..Settings::default()
        },
    );
    let levels: Vec<_> = analysis
        .diagnostics()
        .iter()
        .map(|found| (found.code, found.severity))
        .collect();
    assert_eq!(levels, [(Code::ShortRow, Severity::Error)]);
}

#[test]
fn a_flood_of_warnings_is_cut_and_hides_no_error() {
    let found = codes(&format!("(\n{}[⋄])", "1 -2\n".repeat(1000)));
    assert_eq!(found.len(), MAX_DIAGNOSTICS + 1);
    assert_eq!(
        found[MAX_DIAGNOSTICS - 1..],
        [Code::TooMany, Code::EmptyBlock]
    );
}

/// The number of diagnostics, and of the items that were visited for them.
fn visit(source: &Source) -> (usize, usize) {
    let analysis = Analysis::finished(source, Arc::default());
    let walker = Walker::new(&analysis);
    (walker.diagnostics().len(), walker.items_visited.get())
}

#[test]
fn an_edit_visits_only_the_items_near_it() {
    let row = "(id:1+7 ⋄ name:'item' ⋄ tags:[3 1 ⋄ 4 1])\n";
    let source = Source::new(&format!("(\n{})", row.repeat(5000)), FileKind::Array);
    assert_eq!(visit(&source), (0, 15_001));
    let at = 2 + 2500 * row.len() + "(id:1+".len();
    let (found, visited) = visit(&source.edited(at..at + 1, "'a'"));
    assert!(found == 1 && visited < 150, "{found} {visited}");
}

#[test]
fn statements_that_become_the_items_of_a_list_are_visited_only_once_more() {
    let statements = Source::new(&"(a:1+2)\n".repeat(20_000), FileKind::Statements);
    visit(&statements);
    let end = statements.text().len_bytes();
    let list = statements.edited(end..end, ")").edited(0..0, "(\n");
    assert!(visit(&list).1 > 20_000);
    let (_, visited) = visit(&list.edited(5..5, "1"));
    assert!(visited < 300, "{visited}");
}

/// Items of constants and glyphs in any order, so that about half are malformed.
fn random_literal(rng: &mut fastrand::Rng, depth: usize) -> String {
    let glyphs = [
        "+", "-", ",", "⊂", "~", "∧", "/", "¨", "⍨", "∘", "⍤", ".", "←", "[1]", "⍵", "→",
    ];
    let word = |rng: &mut fastrand::Rng| match rng.u8(..10) {
        0 if depth > 0 => random_literal(rng, depth - 1),
        1 => format!(
            "({}{})",
            ["+", "1", "1+", "-,"][rng.usize(..4)],
            ["/", "+", "1", ""][rng.usize(..4)]
        ),
        2..=4 => glyphs[rng.usize(..glyphs.len())].into(),
        _ => "1".into(),
    };
    let item =
        |rng: &mut fastrand::Rng| Vec::from_iter((0..rng.usize(1..5)).map(|_| word(rng))).join(" ");
    match rng.u8(..2) {
        0 => format!("({} ⋄ 2)", item(rng)),
        _ => format!("[1 ⋄ {}]", item(rng)),
    }
}

#[test]
fn a_constant_literal_has_an_error_just_when_it_cannot_be_shown_for_one() {
    let (mut rng, mut counts) = (fastrand::Rng::with_seed(1), [0, 0]);
    let go_on = || std::ops::ControlFlow::Continue(());
    for _ in 0..6000 {
        let text = random_literal(&mut rng, 2);
        let (analysis, _) = fixture(&format!("// a.apla\n{text}"));
        let (tree, system) = (&analysis.tree, analysis.settings.system());
        let has_error = (analysis.diagnostics().iter()).any(|it| it.severity == Severity::Error);
        let refusal = crate::show(
            &analysis,
            &Default::default(),
            aplan_eval::Budget::for_command(),
            &mut Default::default(),
            |_| go_on(),
        )
        .err();
        match refusal {
            None => assert!(!has_error, "{text}"),
            Some(refusal) if refusal.message.starts_with("SYNTAX ERROR") => {
                assert!(has_error, "{text}: {}", refusal.message);
                // `show` checks the grammar first, so call the evaluator directly.
                let budget = aplan_eval::Budget::for_command();
                assert!(
                    aplan_eval::run(tree, system, None, budget, |_| go_on()).is_err(),
                    "{text}"
                );
            }
            Some(_) => continue,
        }
        counts[usize::from(has_error)] += 1;
    }
    assert!(counts.iter().all(|count| *count > 1500), "{counts:?}");
}
