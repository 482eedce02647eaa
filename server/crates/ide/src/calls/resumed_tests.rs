//! The values of a call after an unknown one, and those of a loop that is in no function.

use expect_test::expect;

use super::tests::{check, check_after, screen};
use crate::fixture::fixture;
use crate::navigation::tests::Project;

#[test]
fn a_dfn_goes_on_past_an_unknown_value() {
    check(
        "⍝ >>> F 3\nF←{\nt←⎕TS\na←⍵+1\na>9:a×2\nt[1]>a:a×3\nb←a+⊃t\nG a\n}\nG←{\n⍵×10\n}",
        expect![[r#"
            ⍝ >>> F 3  «unknown: ⎕TS is known only while the code runs»
            F←{  «F 3» ⍵ is 3
            t←⎕TS  «unknown: ⎕TS is known only while the code runs»
            a←⍵+1  ⇒ 4
            a>9:a×2
            t[1]>a:a×3  ⇒ 12
            b←a+⊃t
            G a  ⇒ 40
            }
            G←{  «F 3» ⍵ is 4
            ⍵×10  ⇒ 40
            }
        "#]],
    );
    check(
        "⍝ >>> F 3\nF←{\nn←⍵\nt←⎕TS,n+←1\nn+0\n}",
        expect![[r#"
        ⍝ >>> F 3  «unknown: ⎕TS is known only while the code runs»
        F←{  «F 3» ⍵ is 3
        n←⍵  ⇒ 3
        t←⎕TS,n+←1  «unknown: ⎕TS is known only while the code runs»
        n+0
        }
    "#]],
    );
}

#[test]
fn an_unknown_condition_runs_each_branch_and_keeps_what_they_share() {
    check(
        "⍝ >>> F 3\n∇r←F x;a;b;c\na←b←x+1\n:If 1=⊃⎕TS\na←x+2\nc←a+b\n:ElseIf x=4\nb←0\n:Else\nc←a+b\n:EndIf\nr←a+1\nr←b+1\n∇",
        expect![[r#"
            ⍝ >>> F 3  «unknown: in F, ⎕TS is known only while the code runs»
            ∇r←F x;a;b;c  «F 3» x is 3
            a←b←x+1  ⇒ 4
            :If 1=⊃⎕TS  «unknown: ⎕TS is known only while the code runs»
            a←x+2  ⇒ 5
            c←a+b  ⇒ 9
            :ElseIf x=4  ⇒ 0
            b←0
            :Else
            c←a+b  ⇒ 8
            :EndIf
            r←a+1
            r←b+1  ⇒ 5
            ∇
        "#]],
    );
    check(
        "⍝ >>> F 3\n∇r←F x;a;b;c\na←x+1\n:Select ⊃⎕TS\n:Case 1\na←x+2\n:Return\n:Case 2\na←x+3\n⎕SIGNAL 11\n:EndSelect\nr←a+1\n∇",
        expect![[r#"
            ⍝ >>> F 3  «unknown: in F, ⎕TS is known only while the code runs»
            ∇r←F x;a;b;c  «F 3» x is 3
            a←x+1  ⇒ 4
            :Select ⊃⎕TS  «unknown: ⎕TS is known only while the code runs»
            :Case 1
            a←x+2  ⇒ 5
            :Return
            :Case 2
            a←x+3  ⇒ 6
            ⎕SIGNAL 11
            :EndSelect
            r←a+1  ⇒ 5
            ∇
        "#]],
    );
    check(
        "⍝ >>> F 3\n∇r←F x;a;b;c\na←b←x+1\n→(1=⊃⎕TS)/End\na←x+2\nEnd:r←a+1\nr←b+1\n∇",
        expect![[r#"
            ⍝ >>> F 3  «unknown: in F, ⎕TS is known only while the code runs»
            ∇r←F x;a;b;c  «F 3» x is 3
            a←b←x+1  ⇒ 4
            →(1=⊃⎕TS)/End  «unknown: ⎕TS is known only while the code runs»
            a←x+2  ⇒ 5
            End:r←a+1
            r←b+1  ⇒ 5
            ∇
        "#]],
    );
}

#[test]
fn a_loop_runs_to_its_end_only_if_its_course_is_known() {
    check(
        "⍝ >>> F 3\n∇r←F x;a;b;c\na←0\n:For b :In ⍳x\nc←⎕TS\na+←b\n:EndFor\nr←a+0\n∇",
        expect![[r#"
            ⍝ >>> F 3  «unknown: in F, ⎕TS is known only while the code runs»
            ∇r←F x;a;b;c  «F 3» x is 3
            a←0
            :For b :In ⍳x  «turn 1 of 3» b is 1
            c←⎕TS  «unknown: ⎕TS is known only while the code runs»
            a+←b  ⇒ a is 1
            :EndFor
            r←a+0  ⇒ 6
            ∇
        "#]],
    );
    check(
        "⍝ >>> F 3\n∇r←F x;a;b;c\na←b←x+1\n:While 1=⊃⎕TS\nc←a+0\na+←1\n:EndWhile\nr←a+0\nr←b+0\n∇",
        expect![[r#"
            ⍝ >>> F 3  «unknown: in F, ⎕TS is known only while the code runs»
            ∇r←F x;a;b;c  «F 3» x is 3
            a←b←x+1  ⇒ 4
            :While 1=⊃⎕TS  «unknown: ⎕TS is known only while the code runs»
            c←a+0  ⇒ 4
            a+←1  ⇒ a is 5
            :EndWhile
            r←a+0
            r←b+0  ⇒ 4
            ∇
        "#]],
    );
    check(
        "⍝ >>> F 3\n∇r←F x;a;b;c\na←c←x+1\n:For b :In ⎕TS\nr←b+0\na←c+0\n:EndFor\nr←a+0\nr←c+0\n∇",
        expect![[r#"
            ⍝ >>> F 3  «unknown: in F, ⎕TS is known only while the code runs»
            ∇r←F x;a;b;c  «F 3» x is 3
            a←c←x+1  ⇒ 4
            :For b :In ⎕TS  «unknown: ⎕TS is known only while the code runs»
            r←b+0
            a←c+0  ⇒ 4
            :EndFor
            r←a+0
            r←c+0  ⇒ 4
            ∇
        "#]],
    );
    check(
        "⍝ >>> F 3\n∇r←F x;a;b;c\na←b←x+1\n:Repeat\n:If 1=⊃⎕TS\n:Leave\n:EndIf\na←b+0\nb+←1\n:EndRepeat\nr←a+0\nr←x+0\n∇",
        expect![[r#"
            ⍝ >>> F 3  «unknown: in F, ⎕TS is known only while the code runs»
            ∇r←F x;a;b;c  «F 3» x is 3
            a←b←x+1  ⇒ 4
            :Repeat
            :If 1=⊃⎕TS  «unknown: ⎕TS is known only while the code runs»
            :Leave
            :EndIf
            a←b+0  ⇒ 4
            b+←1  ⇒ b is 5
            :EndRepeat
            r←a+0
            r←x+0  ⇒ 3
            ∇
        "#]],
    );
    check(
        "⍝ >>> F 3\n∇r←F x;a;b;c\na←0\n:For b :In ⍳x\n:If b=⊃⎕TS\n:Leave\n:EndIf\na+←b\n:EndFor\nr←a+0\n∇",
        expect![[r#"
            ⍝ >>> F 3  «unknown: in F, ⎕TS is known only while the code runs»
            ∇r←F x;a;b;c  «F 3» x is 3
            a←0
            :For b :In ⍳x  «turn 1 of 3» b is 1
            :If b=⊃⎕TS  «unknown: ⎕TS is known only while the code runs»
            :Leave
            :EndIf
            a+←b  ⇒ a is 1
            :EndFor
            r←a+0
            ∇
        "#]],
    );
}

#[test]
fn an_unknown_statement_may_lead_to_a_handler() {
    check(
        "⍝ >>> F 3\n∇r←F x;a;b;c\na←b←x+1\n:Trap 0\nc←⎕SH'ls'\na←x+2\n:Else\nr←b+0\n:EndTrap\nr←a+0\nr←b+0\n∇",
        expect![[r#"
            ⍝ >>> F 3  «unknown: in F, ⎕SH is not evaluated»
            ∇r←F x;a;b;c  «F 3» x is 3
            a←b←x+1  ⇒ 4
            :Trap 0
            c←⎕SH'ls'  «unknown: ⎕SH is not evaluated»
            a←x+2  ⇒ 5
            :Else
            r←b+0  ⇒ 4
            :EndTrap
            r←a+0
            r←b+0  ⇒ 4
            ∇
        "#]],
    );
}

#[test]
fn an_error_after_an_unknown_value_is_not_claimed() {
    check(
        "⍝ >>> F 3\n∇r←F x;a;b;c\na←⎕TS\nb←x+1\nc←1 2+⍳x\nr←x+2\n∇",
        expect![[r#"
            ⍝ >>> F 3  «unknown: in F, ⎕TS is known only while the code runs»
            ∇r←F x;a;b;c  «F 3» x is 3
            a←⎕TS  «unknown: ⎕TS is known only while the code runs»
            b←x+1  ⇒ 4
            c←1 2+⍳x
            r←x+2
            ∇
        "#]],
    );
}

#[test]
fn unknown_code_makes_the_call_forget_what_it_could_change() {
    check(
        "⍝ >>> F 3\n∇r←F x;a;b;c\na←x+1\nLog a\nr←a+0\n∇",
        expect![[r#"
            ⍝ >>> F 3  «unknown: in F, Log has no known value here»
            ∇r←F x;a;b;c  «F 3» x is 3
            a←x+1  ⇒ 4
            Log a  «unknown: Log has no known value here»
            r←a+0
            ∇
        "#]],
    );
    check(
        "⍝ >>> F 3\n∇r←F x;a;b;c\na←x+1\n⍎⍞\nr←a+0\n∇",
        expect![[r#"
            ⍝ >>> F 3  «unknown: in F, ⍞ asks for input»
            ∇r←F x;a;b;c  «F 3» x is 3
            a←x+1  ⇒ 4
            ⍎⍞  «unknown: ⍞ asks for input»
            r←a+0
            ∇
        "#]],
    );
    check(
        "⍝ >>> F 3\n∇r←F x;a;b;c\na←x+1\nb←{_←⎕DL 1 ⋄ a+←⍵}\nc←b 1\nr←a+0\nr←x+0\n∇",
        expect![[r#"
            ⍝ >>> F 3  «unknown: in F, ⎕DL is not evaluated»
            ∇r←F x;a;b;c  «F 3» x is 3
            a←x+1  ⇒ 4
            b←{_←⎕DL 1 ⋄ a+←⍵}  ⍵ is 1
            c←b 1  «unknown: ⎕DL is not evaluated»
            r←a+0
            r←x+0  ⇒ 3
            ∇
        "#]],
    );
    check(
        "⍝ >>> F(n:1)\nF←{\nown←⍵\n_←Log ⍵\na←⍵.n+0\nown.n+0\n}",
        expect![[r#"
            ⍝ >>> F(n:1)  «unknown: Log has no known value here»
            F←{  «F(n:1)» ⍵ is (n:1)
            own←⍵  ⇒ (n:1)
            _←Log ⍵  «unknown: Log has no known value here»
            a←⍵.n+0
            own.n+0
            }
        "#]],
    );
}

#[test]
fn a_local_outlasts_a_function_of_the_project_that_does_not_assign_it() {
    let project = Project::new(
        "// F.aplf\n$0r←F x;a;b\n⍝ >>> F 3\na←b←x+1\nWait\nr←a+0\nr←b+0\n// Wait.aplf\nWait\n⎕DL 1\nb←0",
    );
    expect![[r#"
        r←F x;a;b  «F 3» x is 3
        ⍝ >>> F 3  «unknown: in F, ⎕DL is not evaluated»
        a←b←x+1  ⇒ 4
        Wait  «unknown: ⎕DL is not evaluated»
        r←a+0  ⇒ 4
        r←b+0
    "#]]
    .assert_eq(&screen(&project.analysis));
    let last = project.analysis.hints(0..usize::MAX / 2).pop().unwrap();
    expect!["number. From F 3 on line 2, if it gets this far. Assumes that the code which aplan cannot follow changes no local name"].assert_eq(&last.tooltip.unwrap());
}

#[test]
fn a_loop_outside_any_function_is_run() {
    check(
        "Twice←{\n2×⍵\n}\nsum←0\n:For i :In 3 4 5\nsum+←Twice i\n:EndFor\nsum+0",
        expect![[r#"
            Twice←{  «:For i :In 3 4 5, call 1 of 3» ⍵ is 3
            2×⍵  ⇒ 6
            }
            sum←0
            :For i :In 3 4 5  «turn 1 of 3» i is 3
            sum+←Twice i  ⇒ sum is 6
            :EndFor
            sum+0  ⇒ 24
        "#]],
    );
    check(
        "n←1\n:While n<100\nn×←3\n:EndWhile\nn+0",
        expect![[r#"
        n←1
        :While n<100  «turn 1 of 5»  ⇒ 1
        n×←3  ⇒ n is 3
        :EndWhile
        n+0  ⇒ 243
    "#]],
    );
    check(
        "Twice←{\n2×⍵\n}\nsum←0\n:For i :In 3 4\nt←⎕TS\nsum+←Twice i\n:EndFor\nsum+0",
        expect![[r#"
            Twice←{  «:For i :In 3 4, call 1 of 2» ⍵ is 3
            2×⍵  ⇒ 6
            }
            sum←0
            :For i :In 3 4  «turn 1 of 2» i is 3
            t←⎕TS  «unknown: ⎕TS is known only while the code runs»
            sum+←Twice i  ⇒ sum is 6
            :EndFor
            sum+0  «unknown: sum is not known here: sum+← may have changed it»
        "#]],
    );
    check(
        "n←0\n:If 1=⊃⎕TS\n:Repeat\nn+←1\n:Until n=3\nn+0\n:EndIf\nn+0",
        expect![[r#"
            n←0
            :If 1=⊃⎕TS
            :Repeat  «turn 1 of 3»
            n+←1  ⇒ n is 1
            :Until n=3  ⇒ 0
            n+0  ⇒ 3
            :EndIf
            n+0  «unknown: n is not known here: it is assigned in a branch that may not run»
        "#]],
    );
    check(
        "c←(n:0)\nc.n+0\n:For i :In ⍳3\nc.n+←i\n:EndFor\nc.n+0",
        expect![[r#"
            c←(n:0)
            c.n+0  ⇒ 0
            :For i :In ⍳3  «turn 1 of 3» i is 1
            c.n+←i  ⇒ 1
            :EndFor
            c.n+0  ⇒ 6
        "#]],
    );
}

#[test]
fn the_next_turn_of_such_a_loop_can_be_chosen() {
    check_after(
        &[1],
        "sum←0\n:For i :In 3 4 5\n$0sum+←i\n:EndFor",
        expect![[r#"
            turn 1 of 3
            sum←0
            :For i :In 3 4 5  «turn 1 of 3» i is 3
            sum+←i  ⇒ sum is 3
            :EndFor
        "#]],
    );
}

#[test]
fn a_value_after_such_a_loop_states_what_the_loop_assumed() {
    let (analysis, cursor) = fixture("n←0\n:For i :In ⍳3\n:If i=0\nn←1\n:EndIf\n:EndFor\n$0n");
    assert!(
        analysis
            .hover(cursor.start)
            .unwrap()
            .plain
            .contains("⎕IO←1")
    );
}

#[test]
fn a_caller_gives_calls_from_its_loops_and_after_unknown_code() {
    let called = |body: &str| {
        let files =
            "// Twice.aplf\n$0Twice←{2×⍵}\n// Wait.aplf\nWait\n⎕DL 1\n// Test.aplf\nTest flag;n;r";
        screen(&Project::new(&format!("{files}\n{body}")).analysis)
    };
    expect![[r#"
        Twice←{2×⍵}  «Twice n» ⍵ is 3 ⇒ 6
    "#]]
    .assert_eq(&called(":For n :In 3 4\nr←Twice n\n:EndFor"));
    expect![[r#"
        Twice←{2×⍵}  «Twice n» ⍵ is 5 ⇒ 10
    "#]]
    .assert_eq(&called("n←5\nWait\nr←Twice n"));
    expect![[r#"
        Twice←{2×⍵}
    "#]]
    .assert_eq(&called("n←5\n:If flag\nn←6\n:EndIf\nr←Twice n"));
}

#[test]
fn a_namespace_that_may_have_changed_under_another_name_is_unknown() {
    for opener in [":If 1=⊃⎕TS", ":While 1=⊃⎕TS"] {
        let text = format!("n←k←(m:1)\n{opener}\nn.m←3\n:End\nk.m+0");
        let screen = screen(&fixture(&text).0);
        assert!(screen.contains("k.m+0  «unknown"), "{screen}");
    }
}
