//! What holds for all actions, wherever the cursor is.

use std::ops::ControlFlow;

use aplan_array::Value;
use aplan_eval::{Budget, System, run};
use fastrand::Rng;

use crate::fixture::fixture;
use crate::{ActionKind, TextEdit};

fn pick<'a>(rng: &mut Rng, choices: &'a str) -> &'a str {
    rng.choice(Vec::from_iter(choices.split('|'))).unwrap()
}

fn cursors(text: &str) -> impl Iterator<Item = usize> {
    text.char_indices().map(|(at, _)| at).chain([text.len()])
}

fn random_expression(rng: &mut Rng, depth: usize) -> String {
    if depth == 0 {
        return pick(rng, "1|2 3|¯0.5|'a'|'bc'|''|⍬|x|(⍳3)|'ab' 'c'|(⎕UCS 10)").into();
    }
    let (left, right) = (
        random_expression(rng, depth - 1),
        random_expression(rng, depth - 1),
    );
    let shapes = "A,B|(A)(B)|(A ⋄ B)|[A\n B]|2 2⍴B|0⍴B|⊂B|↑B|⌽B|,B|≢¨B|(A)≡B|{⍵ ⍵}B|x,⍨B|(\nA\n)";
    let template = pick(rng, shapes).chars();
    String::from_iter(template.map(|char| match char {
        'A' => left.clone(),
        'B' => right.clone(),
        other => other.into(),
    }))
}

/// What the script prints. `None` if it fails.
fn results(script: &str) -> Option<Vec<Value>> {
    let (mut values, (analysis, _)) = (Vec::new(), fixture(script));
    let outcome = run(
        &analysis.tree,
        System::default(),
        None,
        Budget::for_command(),
        |output| {
            values.push(output.value);
            ControlFlow::Continue(())
        },
    );
    outcome.ok().map(|()| values)
}

#[test]
fn no_refactoring_changes_what_a_script_prints() {
    let mut applied = 0;
    for seed in 0..80 {
        let rng = &mut Rng::with_seed(seed);
        let (first, second) = (random_expression(rng, 2), random_expression(rng, 1));
        let script = format!("x←4 5\nz←{first}\nz{}←{second}\nz", pick(rng, ",|⍪"));
        let Some(expected) = results(&script) else {
            continue;
        };
        let (analysis, _) = fixture(&script);
        let mut actions = Vec::from_iter(
            cursors(&script)
                .step_by(3)
                .flat_map(|at| analysis.actions(at..at)),
        );
        actions.retain(|action| action.kind == ActionKind::Refactoring);
        actions.sort_by_key(|action| (action.edits[0].span.start, action.title.clone()));
        actions.dedup();
        for action in actions {
            let changed = TextEdit::apply(&action.edits, &script);
            assert_eq!(
                results(&changed).as_ref(),
                Some(&expected),
                "{script}\n\n{changed}"
            );
            applied += 1;
        }
    }
    assert!(applied > 100, "only {applied} refactorings were tried");
}

#[test]
fn every_edit_fits_the_text_however_broken_it_is() {
    let pieces = "(|)|[|]|{|}|⋄|◊|\n|\r\n|\u{85}| |'|\"|“|:|;|,|a|1|-2|¯|−|⍝|←|`|⎕|⍴|\u{FEFF}|漢";
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let text = String::from_iter((0..rng.usize(1..12)).map(|_| pick(rng, pieces)));
        let (analysis, all) = fixture(&format!("// {}\n{text}", pick(rng, "a.apl|a.apla")));
        let mut answers = vec![Vec::from_iter(analysis.format(all, None).edits())];
        for at in cursors(&text) {
            answers.push(analysis.indent_on_enter(at, None));
            answers.extend(
                analysis
                    .actions(at..at)
                    .into_iter()
                    .map(|action| action.edits),
            );
            answers.extend(
                analysis
                    .completions(at)
                    .into_iter()
                    .take(1)
                    .map(|it| vec![it.edit]),
            );
        }
        for edits in answers {
            let ends = edits
                .iter()
                .flat_map(|edit| [edit.span.start, edit.span.end]);
            assert!(ends.clone().is_sorted(), "{text:?} {edits:?}");
            assert!(
                ends.into_iter().all(|end| text.is_char_boundary(end)),
                "{text:?} {edits:?}"
            );
        }
    }
}

#[test]
fn a_closer_that_is_taken_from_the_end_of_a_line_comes_back() {
    let lines = "x←(1 ⋄ 2)|y←a[i;1]|f←{⍵+1}|p←()|p.q←1|Log(a)(b c)|m←[1 2\n    3 4]|g←{\n    ⍵:1\n    2}|\
        :If (a>1)∧(a<5)\n    Log a\n:EndIf|:While b[1]\n    b←(b 1)\n:EndWhile|→(a=1)/0";
    let mut tried = 0;
    for seed in 0..30 {
        let rng = &mut Rng::with_seed(seed);
        let body = Vec::from_iter((0..4).map(|_| pick(rng, lines))).join("\n");
        let whole = format!("∇F\n{body}\n∇");
        for (at, _) in whole.match_indices([')', ']', '}']) {
            if !whole[at + 1..].starts_with('\n') {
                continue;
            }
            let broken = format!("{}{}", &whole[..at], &whole[at + 1..]);
            let (analysis, all) = fixture(&broken);
            let mut actions = analysis.actions(all).into_iter();
            let fix = actions.find(|it| it.title.starts_with("Insert the missing"));
            let mended = fix.map(|fix| TextEdit::apply(&fix.edits, &broken));
            let tokens = |text: &str| text.replace("\n}", "}");
            assert_eq!(
                mended.as_deref().map(tokens),
                Some(tokens(&whole)),
                "{broken}"
            );
            tried += 1;
        }
    }
    assert!(tried > 80, "only {tried} closers were taken");
}

#[test]
fn a_cursor_just_after_a_name_is_on_it() {
    for line in ["cfg$0.port←1", "cfg$0←1"] {
        let after = format!("∇F;cfg\n{}\n∇", line.replace("$0", ""));
        super::testing::check("Make cfg local", &format!("∇F\n{line}\n∇"), &after);
    }
}
