use std::sync::Arc;

use expect_test::{Expect, expect};

use crate::fixture::{fixture, fixture_with};
use crate::navigation::tests::Project;
use crate::project::settings::CallHints;
use crate::{Analysis, Settings, TextEdit};

/// The text with its hints, and with `░` around the code that is not reached.
pub(super) fn screen(analysis: &Analysis) -> String {
    let text = analysis.tree.text().to_string();
    let hints = analysis.hints(0..text.len()).into_iter();
    let mut marks = Vec::from_iter(hints.map(|hint| (hint.offset, format!("  {}", hint.label))));
    let previews = analysis.previews(0..text.len(), None, 12, 80, true);
    let ends = previews
        .unreached
        .iter()
        .flat_map(|span| [span.start, span.end]);
    marks.extend(ends.map(|offset| (offset, "░".into())));
    marks.extend(
        previews
            .list
            .iter()
            .map(|it| (it.span.end, format!("  [box of {}]", it.summary))),
    );
    marks.sort_by_key(|(offset, _)| *offset);
    let edits = marks
        .into_iter()
        .map(|(offset, mark)| TextEdit::new(offset..offset, mark));
    TextEdit::apply(&Vec::from_iter(edits), &text) + "\n"
}

#[track_caller]
pub(super) fn check(marked: &str, expected: Expect) {
    expected.assert_eq(&screen(&fixture(marked).0));
}

/// Moves by each of `moves` at the cursor, and gives the labels and the screen.
#[track_caller]
pub(super) fn check_after(moves: &[isize], marked: &str, expected: Expect) {
    let (analysis, cursor) = fixture(marked);
    let labels = moves
        .iter()
        .map(|by| analysis.select_call(cursor.start, *by));
    let labels = Vec::from_iter(labels.map(Option::unwrap_or_default)).join("; ");
    expected.assert_eq(&format!("{labels}\n{}", screen(&analysis)));
}

fn hover(analysis: &Analysis, offset: usize) -> String {
    let hover = analysis.hover(offset).expect("a hover").plain;
    hover.split("\n\n").next().unwrap_or_default().into()
}

/// The analysis of `analysis` after replacing `old` with `new`, which remembers its calls.
fn edited(analysis: &Analysis, old: &str, new: &str) -> Analysis {
    let start = analysis
        .tree
        .text()
        .to_string()
        .find(old)
        .expect("the old text");
    let source = analysis.source.edited(start..start + old.len(), new);
    Analysis::finished(&source, analysis.settings.clone()).remembering(analysis.call_memory.clone())
}

const SAFE: &str = "Safe←{
    d←2-/⍵
    ∨/0=$0d:0
    1∧.=3≥|d
}
rows←(7 6 4)(1 1 2)(9 2 1)
";

#[test]
fn a_statement_of_the_file_gives_each_line_its_value() {
    check(
        &format!("{SAFE}+/Safe¨rows"),
        expect![[r#"
        Safe←{  «Safe¨rows, call 1 of 3» ⍵ is 7 6 4
            d←2-/⍵  ⇒ 1 2
            ∨/0=d:░0░
            1∧.=3≥|d  ⇒ 1
        }
        rows←(7 6 4)(1 1 2)(9 2 1)
        +/Safe¨rows  ⇒ 1
    "#]],
    );
}

#[test]
fn a_sample_comes_before_a_statement() {
    check(
        &format!("⍝ >>> Safe 5 5\n{SAFE}Safe ⊃rows"),
        expect![[r#"
        ⍝ >>> Safe 5 5  ⇒ 0
        Safe←{  «Safe 5 5» ⍵ is 5 5
            d←2-/⍵  ⇒ ,0
            ∨/0=d:0
            ░1∧.=3≥|d░
        }
        rows←(7 6 4)(1 1 2)(9 2 1)
        Safe ⊃rows  ⇒ 1
    "#]],
    );
    check(
        "F←{\n ⍝ >>> 2 F⌽v\n ⍺×⍵\n}\nv←1 2",
        expect![[r#"
        F←{  «2 F⌽v» ⍺ is 2, ⍵ is 2 1
         ⍝ >>> 2 F⌽v  ⇒ 4 2
         ⍺×⍵  ⇒ 4 2
        }
        v←1 2
    "#]],
    );
}

#[test]
fn the_next_call_goes_on_through_the_statements_and_wraps_around() {
    let text = format!("{SAFE}+/Safe¨rows\nSafe 4 3");
    check_after(
        &[1],
        &text,
        expect![[r#"
        call 2 of 4
        Safe←{  «Safe¨rows, call 2 of 4» ⍵ is 1 1 2
            d←2-/⍵  ⇒ 0 ¯1
            ∨/0=d:0
            ░1∧.=3≥|d░
        }
        rows←(7 6 4)(1 1 2)(9 2 1)
        +/Safe¨rows  ⇒ 1
        Safe 4 3  ⇒ 1
    "#]],
    );
    check_after(
        &[-1, 1, 1, 1, 1],
        &text,
        expect![[r#"
        call 4 of 4; call 1 of 4; call 2 of 4; call 3 of 4; call 4 of 4
        Safe←{  «Safe 4 3, call 4 of 4» ⍵ is 4 3
            d←2-/⍵  ⇒ ,1
            ∨/0=d:░0░
            1∧.=3≥|d  ⇒ 1
        }
        rows←(7 6 4)(1 1 2)(9 2 1)
        +/Safe¨rows  ⇒ 1
        Safe 4 3  ⇒ 1
    "#]],
    );
}

#[test]
fn each_level_of_a_recursion_is_a_call() {
    check_after(
        &[1, 1],
        "Fact←{\n ⍵≤1:1\n $0⍵×∇⍵-1\n}\nFact 4",
        expect![[r#"
            call 2 of 4; call 3 of 4
            Fact←{  «Fact 4, call 3 of 4» ⍵ is 2
             ⍵≤1:░1░
             ⍵×∇⍵-1  ⇒ 2
            }
            Fact 4  ⇒ 24
        "#]],
    );
    check_after(
        &[-1],
        "Sum←{⍺←0 ⋄ $0⍵=0:⍺ ⋄ (⍺+⍵)∇⍵-1}\nSum 100",
        expect![[r#"
            call 101 of 101
            Sum←{░⍺←0░ ⋄ ⍵=0:⍺ ⋄ ░(⍺+⍵)∇⍵-1░}  «Sum 100, call 101 of 101» ⍺ is 5050, ⍵ is 0 ⇒ 5050
            Sum 100  ⇒ 5050
        "#]],
    );
}

#[test]
fn calls_are_counted_up_to_a_limit() {
    check(
        "Twice←{2×⍵}\n+/Twice¨50000⍴3",
        expect![[r#"
        Twice←{2×⍵}  «Twice¨50000⍴3, call 1 of 10000 or more» ⍵ is 3 ⇒ 6
        +/Twice¨50000⍴3  ⇒ 300000
    "#]],
    );
}

#[test]
fn an_inner_dfn_is_counted_within_the_call_around_it() {
    let text = "F←{\n $0n←⍵\n +/{\n  ⍵×n\n }¨n⍴n\n}\nF¨2 3";
    check_after(
        &[1],
        text,
        expect![[r#"
        call 2 of 2
        F←{  «F¨2 3, call 2 of 2» ⍵ is 3
         n←⍵  ⇒ 3
         +/{  «call 1 of 3» ⍵ is 3
          ⍵×n  ⇒ 9
         }¨n⍴n  ⇒ 27
        }
        F¨2 3  ⇒ 8 27
    "#]],
    );
}

const TOTAL: &str = "∇ r←scale Total rows;row
  r←0
  :For row :In rows
      :If 0=≢row
          :Continue
      :EndIf
      $0r+←scale×+/row
  :EndFor
  :While r>10
      r←r÷2
  :EndWhile
  ⎕←'Total: ',⍕r
∇
2 Total(1 2)⍬(10 20)";

#[test]
fn a_loop_shows_one_turn() {
    check(
        TOTAL,
        expect![[r#"
            ∇ r←scale Total rows;row  «2 Total(1 2)⍬(10 20)» scale is 2, rows is (1 2) ⍬ (10 20)
              r←0
              :For row :In rows  «turn 1 of 3» row is 1 2
                  :If 0=≢row  ⇒ 0
                      ░:Continue░
                  :EndIf
                  r+←scale×+/row  ⇒ r is 6
              :EndFor
              :While r>10  «turn 1 of 3»  ⇒ 1
                  r←r÷2  ⇒ 33
              :EndWhile
              ⎕←'Total: ',⍕r  ⇒ 'Total: 8.25'
            ∇
            2 Total(1 2)⍬(10 20)  ⇒ 8.25
        "#]],
    );
    check_after(
        &[1],
        TOTAL,
        expect![[r#"
            turn 2 of 3
            ∇ r←scale Total rows;row  «2 Total(1 2)⍬(10 20)» scale is 2, rows is (1 2) ⍬ (10 20)
              r←0
              :For row :In rows  «turn 2 of 3» row is ⍬
                  :If 0=≢row  ⇒ 1
                      :Continue
                  :EndIf
                  ░r+←scale×+/row░
              :EndFor
              :While r>10  «turn 1 of 3»  ⇒ 1
                  r←r÷2  ⇒ 33
              :EndWhile
              ⎕←'Total: ',⍕r  ⇒ 'Total: 8.25'
            ∇
            2 Total(1 2)⍬(10 20)  ⇒ 8.25
        "#]],
    );
    check_after(
        &[1, 1],
        TOTAL,
        expect![[r#"
            turn 2 of 3; turn 3 of 3
            ∇ r←scale Total rows;row  «2 Total(1 2)⍬(10 20)» scale is 2, rows is (1 2) ⍬ (10 20)
              r←0
              :For row :In rows  «turn 3 of 3» row is 10 20
                  :If 0=≢row  ⇒ 0
                      ░:Continue░
                  :EndIf
                  r+←scale×+/row  ⇒ r is 66
              :EndFor
              :While r>10  «turn 1 of 3»  ⇒ 1
                  r←r÷2  ⇒ 33
              :EndWhile
              ⎕←'Total: ',⍕r  ⇒ 'Total: 8.25'
            ∇
            2 Total(1 2)⍬(10 20)  ⇒ 8.25
        "#]],
    );
}

#[test]
fn a_branch_back_to_a_label_is_a_loop() {
    let text = "∇ r←Down n\n r←⍬\nagain:r,←n\n $0n-←1\n →(n>0)/again\n∇\nDown 3";
    check_after(
        &[1],
        text,
        expect![[r#"
            turn 2 of 3
            ∇ r←Down n  «Down 3» n is 3
             r←⍬
            again:r,←n  «turn 2 of 3»  ⇒ r is 3 2
             n-←1  ⇒ n is 1
             →(n>0)/again
            ∇
            Down 3  ⇒ 3 2 1
        "#]],
    );
}

#[test]
fn a_large_result_gets_a_box_and_a_small_one_only_its_hint() {
    check(
        "F←{\n a←2 2⍴⍵\n 5 6⍴⍵\n}\n≢F 100",
        expect![[r#"
        F←{  «F 100» ⍵ is 100
         a←2 2⍴⍵  ⇒ [100 100 ⋄ 100 100]
         5 6⍴⍵  ⇒ 5×6 matrix  [box of 5×6 matrix · numeric, depth 1]
        }
        ≢F 100  ⇒ 5
    "#]],
    );
}

#[test]
fn an_error_is_shown_on_its_line_and_at_the_call() {
    check(
        "Damp←{\n a←⍵+1 2\n a×2\n}\n+/Damp¨(1 2)(3 4 5)",
        expect![[r#"
            Damp←{  «Damp¨(1 2)(3 4 5), call 2 of 2» ⍵ is 3 4 5
             a←⍵+1 2  ⇒ LENGTH ERROR
             ░a×2░
            }
            +/Damp¨(1 2)(3 4 5)  ⇒ LENGTH ERROR in Damp, line 2
        "#]],
    );
    check(
        "Try←{\n 5::¯1\n ⍵+1 2\n}\nTry 1 2 3",
        expect![[r#"
        Try←{  «Try 1 2 3» ⍵ is 1 2 3
         5::¯1
         ⍵+1 2  ⇒ LENGTH ERROR
        }
        Try 1 2 3  ⇒ ¯1
    "#]],
    );
}

#[test]
fn the_first_line_without_a_value_says_why() {
    check(
        "F←{\n a←⍵+1\n b←a,⎕TS\n b×2\n}\nF 1\nx←⎕AI\nx+1",
        expect![[r#"
            F←{  «F 1» ⍵ is 1
             a←⍵+1  ⇒ 2
             b←a,⎕TS  «unknown: ⎕TS is known only while the code runs»
             b×2
            }
            F 1  «unknown: ⎕TS is known only while the code runs»
            x←⎕AI
            x+1
        "#]],
    );
}

#[test]
fn a_hover_says_which_call_its_value_is_from() {
    let (analysis, cursor) = fixture(&format!("{SAFE}+/Safe¨rows"));
    expect![[r#"
        d · 2-item vector · numeric, depth 1
        1 2
        From Safe¨rows on line 7, call 1 of 3"#]]
    .assert_eq(&hover(&analysis, cursor.start));
    let (analysis, cursor) = fixture(TOTAL);
    expect![[r#"
        r · number
        6
        From 2 Total(1 2)⍬(10 20) on line 14, turn 1 of 3
        Assumes ⎕PP←10"#]]
    .assert_eq(&hover(&analysis, cursor.start));
    let (analysis, cursor) = fixture("F←{\n ⍵:1\n $0-⍵\n}\nF 1");
    assert!(
        analysis
            .hover(cursor.start)
            .unwrap()
            .plain
            .contains("does not reach this")
    );
}

#[test]
fn a_namespace_is_shown_as_it_was_on_its_line() {
    check(
        "F←{\n n←(a:⍵)\n m←⊢n\n n.a←2\n n.a+0\n}\nF 1",
        expect![[r#"
            F←{  «F 1» ⍵ is 1
             n←(a:⍵  ⇒ 1)
             m←⊢n  ⇒ (a:1)
             n.a←2
             n.a+0  ⇒ 2
            }
            F 1  ⇒ 2
        "#]],
    );
}

#[test]
fn a_test_elsewhere_in_the_project_gives_the_call() {
    let project = Project::new(
        "// Scale.aplf\n$0r←by Scale v\nr←by×v\n\
         // Run.aplf\nr←Run v\nr←10 Scale v\n\
         // Tests/test_run.aplf\ntest_run;got\nSetUp\ngot←##.Run 1 2\n10 20 Assert got",
    );
    expect![[r#"
        r←by Scale v  «##.Run 1 2» by is 10, v is 1 2
        r←by×v  ⇒ 10 20
    "#]]
    .assert_eq(&screen(&project.analysis));
}

#[test]
fn a_sample_in_a_script_runs_there_under_its_system_variables() {
    let project = Project::new(
        "// Util.aplc\n$0:Class Util\n⍝ >>> First Size\n∇ r←First n\nr←⍳n\n∇\n\
         ⍝ >>> Last 2\n⍝ 1\nLast←{⊃⌽First ⍵}\nSize←3\n⎕IO←0\n:EndClass",
    );
    expect![[r#"
        :Class Util
        ⍝ >>> First Size  ⇒ 0 1 2
        ∇ r←First n  «First Size» n is 3
        r←⍳n  ⇒ 0 1 2
        ∇
        ⍝ >>> Last 2
        ⍝ 1
        Last←{⊃⌽First ⍵}  «Last 2» ⍵ is 2 ⇒ 1
        Size←3
        ⎕IO←0
        :EndClass
    "#]]
    .assert_eq(&screen(&project.analysis));
    let project =
        Project::new("// Mean.aplf\n$0Mean←{\n⍝ >>> Mean Data\n(+/⍵)÷≢⍵\n}\n// Data.apla\n1 2 6");
    expect![[r#"
        Mean←{  «Mean Data» ⍵ is 1 2 6
        ⍝ >>> Mean Data  ⇒ 3
        (+/⍵)÷≢⍵  ⇒ 3
        }
    "#]]
    .assert_eq(&screen(&project.analysis));
}

#[test]
fn a_setting_limits_the_hints_to_the_function_at_the_cursor() {
    let mut settings = Settings::default();
    settings.hints.calls = CallHints::Cursor;
    let (analysis, cursor) = fixture_with("F←{⍵+1}\nG←{$0F ⍵×2}\nG 1", settings);
    assert!(analysis.move_cursor(cursor.start));
    assert!(!analysis.move_cursor(cursor.start + 1));
    expect![[r#"
        F←{⍵+1}
        G←{F ⍵×2}  «G 1» ⍵ is 1 ⇒ 3
        G 1  ⇒ 3
    "#]]
    .assert_eq(&screen(&analysis));
}

#[test]
fn a_chosen_call_outlasts_edits_until_it_is_no_longer_made() {
    let (analysis, cursor) = fixture(&format!("{SAFE}+/Safe¨rows"));
    analysis.select_call(cursor.start, -1);
    let analysis = edited(&analysis, "Safe←", "⍝ Checks a row\nSafe←");
    assert!(screen(&analysis).contains("call 3 of 3"));
    let analysis = edited(&analysis, "2-/", "-2-/");
    assert!(screen(&analysis).contains("call 3 of 3"));
    assert!(screen(&edited(&analysis, "(9 2 1)", "")).contains("call 1 of 2"));
}

const COSTLY: &str = "⎕IO←1\nk←2\nSlow←{+/{k×⍵,⍵}¨⍳⍵}\nFast←{⍵+1}\n⊃Slow 9000\nFast 1";

/// The recording of the first call that the statements make, which the cache may have given.
fn first_recording(analysis: &Analysis) -> Arc<aplan_eval::Recording> {
    let run = super::Run::Statements(0..analysis.tree.text().len_bytes());
    analysis.evaluate(&run, None).recordings.swap_remove(0)
}

#[test]
fn requests_share_a_costly_run() {
    let (analysis, _) = fixture(COSTLY);
    assert!(Arc::ptr_eq(
        &first_recording(&analysis),
        &first_recording(&analysis)
    ));
}

#[test]
fn an_edit_reruns_only_what_depends_on_it() {
    let is_kept = |old, new| {
        let (analysis, _) = fixture(COSTLY);
        let result = |it: &Analysis| {
            first_recording(it).calls[0]
                .result
                .clone()
                .unwrap()
                .unwrap()
        };
        let (before, after) = (result(&analysis), result(&edited(&analysis, old, new)));
        std::ptr::eq(before.data().unwrap(), after.data().unwrap())
    };
    assert!(is_kept("⍵+1", "⍵+10") && is_kept("k←2", "⍝ Twice\nk←1+1"));
    assert!(!is_kept("k←2", "k←3") && !is_kept("⍵,⍵", "⍵ ⍵") && !is_kept("⎕IO←1", "⎕IO←0"));
}

#[test]
fn answers_after_edits_equal_fresh_ones() {
    let lines = [
        ["⎕IO←1", "⎕IO←0", ""],
        ["k←2", "k←3", "k←⎕TS"],
        [
            "Slow←{+/{k×⍵,⍵}¨⍳⍵}",
            "Slow←{\n n←0\n _←{n+←k×⊃,⍵}¨⍳⍵\n n\n}",
            "Slow←{+/{k+←⊃,⍵}¨⍳⍵}",
        ],
        [
            "∇ r←Run n\nr←k+Slow n\n∇",
            "∇ r←Run n\nk←r←Slow n\n∇",
            "Run←Slow",
        ],
        ["⍝ >>> Run 5000", "", "⍝ >>> Slow 6000 1"],
        ["a←Slow 5000", "a←Run 5000", "a←1"],
        ["a+k+Run 5000", "k+Slow 5000", "k+0"],
    ];
    let (mut random, mut chosen) = (fastrand::Rng::with_seed(24), [0; 7]);
    let text = |chosen: &[usize]| {
        String::from_iter(
            lines
                .iter()
                .zip(chosen)
                .map(|(it, at)| format!("{}\n", it[*at])),
        )
    };
    let memory = Arc::<crate::CallMemory>::default();
    for _ in 0..20 {
        chosen[random.usize(..chosen.len())] = random.usize(..3);
        let remembering = fixture(&text(&chosen)).0.remembering(memory.clone());
        assert_eq!(screen(&remembering), screen(&fixture(&text(&chosen)).0));
    }
}

#[track_caller]
fn check_steps(marked: &str, path: &[usize], expected: Expect) {
    let (analysis, cursor) = fixture(marked);
    let entered = analysis
        .entered_steps(cursor.start, path, None)
        .expect("steps");
    let steps = entered.steps.list.iter().map(|step| {
        let (it, mark) = (&step.evaluated, if step.enters { "+" } else { " " });
        let result = (it.error.iter().chain(&it.unknown))
            .chain(&it.lines)
            .cloned();
        format!(
            "{mark} {} ⇒ {}\n",
            it.source,
            Vec::from_iter(result).join(" / ")
        )
    });
    expected.assert_eq(&format!(
        "{}\n{}",
        entered.titles.join(" > "),
        String::from_iter(steps)
    ));
}

#[test]
fn steps_enter_a_train_a_derived_function_and_a_dfn() {
    let text = "Mean←+/÷≢\nHalf←{h←⍵÷2 ⋄ ⌊h}\n$01+Mean Half¨4 9 6";
    check_steps(
        text,
        &[],
        expect![[r#"

        + Half¨4 9 6 ⇒ 2 4 3
        + Mean Half¨4 9 6 ⇒ 3
          1+Mean Half¨4 9 6 ⇒ 4
    "#]],
    );
    check_steps(
        text,
        &[0],
        expect![[r#"
            Half¨4 9 6
            + Half 4 ⇒ 2
            + Half 9 ⇒ 4
            + Half 6 ⇒ 3
        "#]],
    );
    check_steps(
        text,
        &[0, 1],
        expect![[r#"
            Half¨4 9 6 > Half 9
              ⍵÷2 ⇒ 4.5
              ⌊h ⇒ 4
        "#]],
    );
    check_steps(
        text,
        &[1],
        expect![[r#"
        Mean Half¨4 9 6
          ≢ 2 4 3 ⇒ 3
        + +/ 2 4 3 ⇒ 9
          9 ÷ 3 ⇒ 3
    "#]],
    );
    check_steps(
        text,
        &[1, 1],
        expect![[r#"
        Mean Half¨4 9 6 > +/ 2 4 3
          2 + 4 ⇒ 6
          6 + 3 ⇒ 9
    "#]],
    );
}

#[test]
fn steps_enter_from_the_call_that_is_shown_and_from_a_sample() {
    let fact = "Fact←{\n ⍵≤1:1\n ⍵×∇⍵-1\n}\n";
    check_steps(
        &format!("{}Fact 3", fact.replace('×', "$0×")),
        &[1, 2],
        expect![[r#"
            ∇⍵-1 > ∇⍵-1
              ⍵≤1 ⇒ 1
        "#]],
    );
    check_steps(
        &format!("⍝ >>> $0Fact 1+1\n{fact}"),
        &[1],
        expect![[r#"
        Fact 1+1
          ⍵≤1 ⇒ 0
          ⍵-1 ⇒ 1
        + ∇⍵-1 ⇒ 1
          ⍵×∇⍵-1 ⇒ 2
    "#]],
    );
    check_steps(
        "∇ r←F n\nr←n[1]+G\n∇\n∇ r←G\nr←1 2+3 4 5\n∇\n$0F 5 6",
        &[0],
        expect![[r#"
            F 5 6
            + G ⇒ LENGTH ERROR: 2 items on the left, 3 on the right
        "#]],
    );
}

#[test]
fn the_call_and_the_turn_that_fail_are_shown_first() {
    let text = "∇ r←Sum v;x\n r←0\n :For x :In v\n  r←r+÷x\n :End\n∇\nSum¨(1 2)(4 0 2)(5 6)";
    check(
        text,
        expect![[r#"
        ∇ r←Sum v;x  «Sum¨(1 2)(4 0 2)(5 6), call 2 of 2» v is 4 0 2
         r←0
         :For x :In v  «turn 2 of 2» x is 0
          r←r+÷x
         :End
        ∇
        Sum¨(1 2)(4 0 2)(5 6)  ⇒ DOMAIN ERROR in Sum, line 4 (if ⎕DIV←0)
    "#]],
    );
}

#[test]
fn a_hover_on_an_argument_gives_its_value() {
    let (analysis, cursor) = fixture("F←{1+$0⍵}\nF 3 4");
    expect![[r#"
        ⍵ · 2-item vector · numeric, depth 1
        3 4
        From F 3 4 on line 2"#]]
    .assert_eq(&hover(&analysis, cursor.start));
}

#[test]
fn many_changes_of_a_namespace_leave_room_to_show_it() {
    let members = String::from_iter((0..400).map(|index| format!("c.m{index}←⍵\n")));
    let (analysis, cursor) = fixture(&format!("F←{{\nc←()\n{members}$0d←c\nc.last←1\n0}}\nF 1"));
    assert!(hover(&analysis, cursor.start).contains("400 members"));
}

#[test]
fn a_call_from_another_function_follows_the_edits_that_affect_it() {
    let text = ":Namespace N\nk←2\nScale←{k×⍵}\nOther←{⍵}\n∇ Test\n⎕←Scale 21\n∇\n:EndNamespace";
    let project = Project::new(&format!("// N.apln\n$0{text}"));
    let (path, mut analysis) = (project.path("N.apln"), project.analysis.clone());
    let edits = [
        ("{⍵}", "{⍵+100}", 42),
        ("k←2", "k←3", 63),
        ("21", "10", 30),
        ("k×", "k+", 13),
    ];
    for (old, new, result) in edits {
        screen(&analysis);
        let (next, workspace) = (edited(&analysis, old, new), analysis.workspace.clone());
        workspace.update(path.clone(), next.source.clone());
        analysis = next.located(path.clone(), workspace);
        let screen = screen(&analysis);
        assert!(
            screen
                .lines()
                .nth(2)
                .unwrap()
                .ends_with(&format!("⇒ {result}")),
            "{screen}"
        );
    }
}

#[test]
fn the_names_in_a_sample_are_code() {
    let project = Project::new(
        "// Mean.aplf\nMean←{\n⍝ >>> Mean $0Twice 1\n⍵\n}\n// Twice.aplf\nr←Twice v\nr←2×v",
    );
    let (analysis, offset) = (&project.analysis, project.offset);
    let definition = analysis.definition(offset).expect("a definition");
    assert_eq!(project.describe(&definition), "Twice.aplf: r←«Twice» v");
    let references = analysis
        .references(0)
        .into_iter()
        .map(|it| project.describe(&it));
    assert_eq!(
        Vec::from_iter(references),
        ["Mean.aplf: «Mean»←{", "Mean.aplf: ⍝ >>> «Mean» Twice 1"]
    );
    let tokens = analysis.semantic_tokens(offset..offset + 5);
    assert_eq!(
        (tokens[0].span.clone(), tokens[0].kind),
        (offset..offset + 5, crate::SemanticKind::Function)
    );
    let completion = &analysis.completions(offset + 2)[0];
    assert_eq!(
        (&*completion.label, completion.edit.span.start),
        ("Twice", offset)
    );
    assert!(hover(analysis, offset).contains("Twice"));
}
