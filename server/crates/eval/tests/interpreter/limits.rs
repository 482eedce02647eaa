use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use aplan_eval::{Budget, System, trace};
use aplan_grammar::{FileKind, Tree};
use expect_test::expect;

use crate::check_table;
use crate::run::printed;
use crate::trace::found;

fn small_budget() -> Budget {
    Budget::of(1_000_000, Arc::default())
}

#[test]
fn endless_and_vast_work_is_refused() {
    let table = expect![[r#"
        1E9 1E9⍴0 ⟶ unknown: evaluation needs an array of more than 12000000 items, which is past aplan's limit; `aplan show --steps N` raises it
        {∇⍵}0 ⟶ unknown: evaluation never ends, which is past aplan's limit
        {∇⍵+1}0 ⟶ unknown: evaluation takes too many steps, which is past aplan's limit; `aplan show --steps N` raises it
        {1+∇⍵}0 ⟶ unknown: evaluation goes more than 25000 calls deep, which is past aplan's limit
        {0::∇⍵ ⋄ 1+∇⍵}0 ⟶ unknown: evaluation goes more than 25000 calls deep, which is past aplan's limit
        -⍣{0}1 ⟶ unknown: evaluation takes too many steps, which is past aplan's limit; `aplan show --steps N` raises it
        ⊂⍣2000⊢1 2 ⟶ unknown: evaluation nests more than 1000 deep, which is past aplan's limit
        ≢(⍳1E5)∘.+⍳1E5 ⟶ unknown: evaluation needs an array of more than 12000000 items, which is past aplan's limit; `aplan show --steps N` raises it
        ≢{⍵ ⍵}⍣100⊢1 ⟶ 2
        +{⍺⍺∘⍺⍺ ∇∇ ⍵}0 ⟶ unknown: evaluation nests functions more than 1000 deep, which is past aplan's limit
    "#]];
    check_table(&table, |source| printed(source, small_budget()));
}

#[test]
fn long_expressions_need_no_stack() {
    let table = expect![[r#"
        «-»1 ⟶ 1
        «1+»1 ⟶ 10001
        ≢«'a' » ⟶ 10000
        «a←»1 ⋄ a ⟶ 1
        +«¨»1 ⟶ unknown: evaluation nests functions more than 1000 deep, which is past aplan's limit
        («+»)1 ⟶ unknown: evaluation nests functions more than 1000 deep, which is past aplan's limit
        1«∘.»+1 ⟶ unknown: evaluation nests functions more than 1000 deep, which is past aplan's limit
        n←(a:1) ⋄ n«.(a:1)».a ⟶ unknown: evaluation takes too many steps, which is past aplan's limit; `aplan show --steps N` raises it
        a←,1 ⋄ a«[,1]» ⟶ ,1
    "#]];
    check_table(&table, |source| {
        let pieces = source.split(['«', '»']).zip([1, 10_000, 1]);
        let source: String = pieces.map(|(piece, times)| piece.repeat(times)).collect();
        printed(&source, small_budget())
    });
}

#[test]
fn the_deepest_nesting_is_evaluated() {
    let nested =
        |opener: &str, closer: &str| format!("{}$01$0{}", opener.repeat(999), closer.repeat(999));
    for source in [nested("(", ")"), nested("{", "}0"), nested("(a:", ").a")] {
        assert_eq!(printed(&source.replace("$0", ""), small_budget()), "1");
        assert_eq!(found(FileKind::Statements, &source), "1");
    }
}

#[test]
fn a_search_through_callers_is_not_repeated() {
    let run = |depth: usize| {
        let function = "∇r←F n\n:If n>0 ⋄ r←F n-1 ⋄ :Else ⋄ r←+/{a+a+a+a}¨⍳50 ⋄ :EndIf\n∇";
        printed(
            &format!("a←1\n{function}\nF {depth}"),
            Budget::of(40_000, Arc::default()),
        )
    };
    assert_eq!(run(1), "200");
    assert_eq!(run(250), "200");
}

#[test]
fn a_change_costs_steps_for_itself_and_not_for_the_array() {
    let table = expect![[r#"
        ≢⊃,/2000⍴⊂80⍴⎕A ⟶ 160000
        a←⍬ ⋄ _←{a,←⍵}¨⍳5000 ⋄ +/a ⟶ 12502500
        a←⍬ ⋄ _←{a,←⊂⍵ 'x'}¨⍳5000 ⋄ ≢a ⟶ 5000
        a←0 2⍴0 ⋄ _←{a⍪←⍵,0.5}¨⍳5000 ⋄ +⌿a ⟶ 12502500 2500
        a←5000⍴0.5 ⋄ _←{a[⍵]←⍵}¨⍳5000 ⋄ +/a ⟶ 12502500
        a←5000 2⍴0 ⋄ _←{a[⍵;]+←1 2 ⋄ a[⊂⍵ 1]{⍺+⍵}←1}¨⍳5000 ⋄ +⌿a ⟶ 10000 10000
        a←5000⍴⊂1 2 ⋄ _←{(⍵⊃a)←⍵ 0 ⋄ (⍵⊃a)[2]←1}¨⍳5000 ⋄ ⊃+/a ⟶ 12502500 5000
        a←⍬ ⍬ ⋄ _←{((1+2|⍵)⊃a),←⍵}¨⍳5000 ⋄ ≢¨a ⟶ 2500 2500
        n←(m:(a:5000⍴0) ⋄ f:+) ⋄ _←{n.m.a[⍵]←n.m.a[1]+1}¨⍳5000 ⋄ +/n.m.a ⟶ 9999
        n←(all:⍬) ⋄ _←{n.all,←(id:⍵)}¨⍳5000 ⋄ +/n.all.id ⟶ 12502500
        ∇r←F n;i¶r←⍬¶:For i :In ⍳n¶r←r,i¶r[i]×←2¶:EndFor¶∇¶+/F 5000 ⟶ 25005000
    "#]];
    check_table(&table, |source| printed(source, small_budget()));
}

#[test]
fn a_deep_recursion_fits_a_small_stack_and_budget() {
    let table = expect![[r#"
        {⍵=0:0 ⋄ 1+∇⍵-1}10000 ⟶ 10000
        {⍵=0:⍬ ⋄ 1↑⍵,⊃∇¨⍵-1}10000 ⟶ ,10000
        ∇r←F n¶r←0¶→n↓0¶r←F n-1¶r←G r¶∇¶∇r←G n¶r←n+1¶∇¶F 10000 ⟶ 10000
        ∇r←F n;x¶:If 0=100|n ⋄ r←H n ⋄ :Else ⋄ r←y+F n-1 ⋄ :End¶∇¶∇r←H y¶r←0¶→y↓0¶r←F y-1¶∇¶F 300 ⟶ 59400
    "#]];
    let run = move || check_table(&table, |source| printed(source, small_budget()));
    // The main thread has 1 MB on Windows.
    let thread = std::thread::Builder::new().stack_size(1 << 19).spawn(run);
    thread.expect("a thread").join().expect("no panic");
}

#[test]
fn a_literal_pays_for_itself() {
    let source = format!("⍴[{}]", "1 (,⊂'a') (b:2) ⋄".repeat(1000));
    assert_eq!(printed(&source, Budget::of(0, Arc::default())), "1000 3");
}

#[test]
fn cheap_statements_have_values_after_costly_ones() {
    let source = format!("{}1+1", "≢⌽⌽⌽⌽3E6⍴'a'\n".repeat(1000));
    let tree = Tree::parse(&source, FileKind::Statements);
    let trace = trace(
        &tree,
        0..source.len(),
        System::default(),
        None,
        Arc::default(),
    );
    let last = trace.get(source.len() - 3..source.len()).expect("a value");
    assert_eq!(last.outcome, Ok(2.into()));
}

#[test]
fn a_cancelled_trace_is_empty() {
    let tree = Tree::parse("1+1", FileKind::Statements);
    let trace = trace(
        &tree,
        0..3,
        System::default(),
        None,
        Arc::new(AtomicBool::new(true)),
    );
    assert!(trace.traced_values().is_empty());
}
