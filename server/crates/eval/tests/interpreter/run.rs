use std::ops::ControlFlow;

use aplan_eval::{Budget, System, constant, run};
use aplan_grammar::{FileKind, Tree};
use expect_test::{Expect, expect};

use crate::{check_table, explained, spelled};

/// What a script prints, and then how it fails.
pub fn printed(source: &str, budget: Budget) -> String {
    let mut outputs = Vec::new();
    let tree = Tree::parse(source, FileKind::Statements);
    let result = run(&tree, System::default(), None, budget, |output| {
        outputs.push(spelled(&output.value));
        ControlFlow::Continue(())
    });
    outputs.extend(result.err().as_ref().map(explained));
    outputs.join(" | ")
}

fn check(table: Expect) {
    check_table(&table, |source| printed(source, Budget::for_command()));
}

#[test]
fn a_constant_says_which_system_variables_it_read() {
    let table = expect![[r#"
        2×3 ⟶ 6 []
        ⍳2 ⟶ 1 2 ["⎕IO"]
        {⎕IO←0 ⋄ ⍳⍵}2 ⟶ 0 1 []
        x+1 ⟶ unknown: `x` has no known value here []
    "#]];
    check_table(&table, |source| {
        let tree = Tree::parse(source, FileKind::Array);
        let parts = tree.root().entry(0).expect("a statement").parts();
        let found = constant(
            parts,
            &tree.reader(),
            System::default(),
            &mut Budget::for_command(),
        );
        let read: Vec<_> = found.read.iter().map(|variable| variable.name()).collect();
        format!(
            "{} {read:?}",
            found.outcome.as_ref().map_or_else(explained, spelled)
        )
    });
}

#[test]
fn numbers_and_strings() {
    check(expect![[r#"
        ¯5 .5 1. 1E3 2e¯1 3J¯4 1J0 3000000000 ⟶ ¯5 0.5 1 1000 0.2 3J¯4 1 3000000000
        0.1234567890123456789012345678901234 ⋄ ¯.1234567890123456789 ⋄ 1234567890123456789. ⟶ 0.1234567890123456789012345678901234 | ¯0.1234567890123456789 | 1234567890123456789
        ⎕FR←1287¶÷3 ⟶ 0.3333333333333333333333333333333333
        1E999 ⟶ unknown: aplan cannot be sure what Dyalog gives for a number past the range of a 64-bit float
        '' ⋄ 'a' ⋄ 'it''s' ⟶ '' | 'a' | 'it''s'
        ⎕D ⋄ 3↑⎕a ⋄ ⎕NULL ⋄ ⎕NS⍬ ⟶ '0123456789' | 'ABC' | ⎕NULL | ()
    "#]]);
}

#[test]
fn notation() {
    check(expect![[r#"
        (1 ⋄ 2 3) ⋄ (1 ⋄) ⋄ ⍴[1 ⋄ 2] ⟶ 1 (2 3) | ,1 | 2 1
        [1 2 ⋄ 'abc'] ⟶ [1 2 0 ⋄ 'abc']
        1 2[3 ⋄] ⟶ 1 2 [3 ⋄]
        x←0 ⋄ (x+←1 ⋄ x ⋄ x+←1 ⋄ x) ⟶ 1 1 1 2
        a←1 ⋄ (a:2 ⋄ b:a).b ⟶ 1
        (f:{⍵+1} ⋄ ⎕IO:0).f 1 ⟶ 2
        (f:(∇ r←f¶r←1¶∇) ⋄ a:2).a ⟶ 2
    "#]]);
}

#[test]
fn binding() {
    check(expect![[r#"
        1 2 3[2] ⋄ 'ab' 'cd'[2] ⟶ 2 | ⊂'cd'
        a←4 5 ⋄ a[1] a ⋄ 1 2 a ⟶ 4 (4 5) | 1 2 (4 5)
        -∘÷⍨2 ⋄ +/¨(1 2)(3 4) ⋄ 1 0 1/¨1 2 3 ⟶ 1.5 | 3 7 | (,1) ⍬ (,3)
        1 2∘.+⍨10 20 ⋄ +/[1]2 2⍴⍳4 ⋄ 1 0/[1]2 2⍴⍳4 ⟶ [11 12 ⋄ 21 22] | 4 6 | [1 2 ⋄]
        (+/÷≢)1 2 3 ⋄ (-,)2 ⋄ (1+-)2 ⋄ 5(-+,-)2 ⟶ 2 | ,¯2 | ¯1 | ¯7 ¯3
        inv←⍣¯1 ⋄ +\inv 1 3 6 ⟶ 1 2 3
        f←+ ⋄ g←× ⋄ 1 2 f.g 3 4 ⟶ 11
        a+a←1 ⟶ 2
        a←1 ⋄ a+{a+←1}0 ⟶ 3
        1+ ⟶ SYNTAX ERROR
        (⎕∘←)1 ⟶ unknown: aplan cannot be sure what Dyalog gives for `⎕∘←` as a function
        +/ ⟶ '+/'
    "#]]);
}

#[test]
fn members() {
    check(expect![[r#"
        n←(a:(b:1 2)) ⋄ n.a.b[2] ⋄ n.a.(b+1) ⟶ 2 | 2 3
        n←() ⋄ m←n ⋄ m.a←1 ⋄ m.a+←1 ⋄ n.a ⟶ 2
        r←(a:1)(a:2) ⋄ r.a ⋄ r[2].a ⋄ r.a←3 4 ⋄ r.(a a) ⟶ 1 2 | 2 | (3 3) (4 4)
        n←() ⋄ n.(a b)←1 2 ⋄ n.b ⋄ n.(c←a+b) ⋄ n.c ⟶ 2 | 3
        n←(v:1 2) ⋄ n.v[1]←0 ⋄ n.v ⟶ 0 2
        r←(a:1)(a:2) ⋄ r.{a+⍵}10 20 ⟶ 11 22
        (a:1).b ⟶ VALUE ERROR
        n←() ⋄ n.self←n ⟶ unknown: this makes a namespace refer to itself
        n←() ⋄ m←(n:n) ⋄ n.m←,m ⟶ unknown: this makes a namespace refer to itself
        n←(⎕IO:0) ⋄ n.⎕IO ⋄ n.(⍳2) ⟶ 0 | unknown: this depends on `⎕IO`, which is not known here
    "#]]);
}

#[test]
fn assignment() {
    check(expect![[r#"
        a b←1 2 ⋄ b a ⟶ 2 1
        (a(b c))←1(2 3) ⋄ c b a ⟶ 3 2 1
        (a b)←⊂1 2 ⋄ b ⟶ 1 2
        (a b)←1 2 3 ⟶ LENGTH ERROR
        a←1 ⋄ a,←2 ⋄ a×←2 ⋄ a/⍨←0 1 ⋄ a ⟶ ,4
        a←1 ⋄ plus←+ ⋄ a plus←2 ⋄ a ⟶ 3
        f←- ⋄ f a←2 ⟶ ¯2
        a←2 2⍴0 ⋄ a,[1]←1 ⋄ a(+⍤1)←1 2 ⋄ a ⟶ [1 2 ⋄ 1 2 ⋄ 2 3]
        a←⍳3 ⋄ a[1 1]+←1 ⋄ a[3]←⊂'ab' ⋄ a ⟶ 3 2 'ab'
        a←2 2⍴0 ⋄ a[1;]←1 2 ⋄ a[⊂2 2]←9 ⋄ a ⟶ [1 2 ⋄ 0 9]
        a←'ab' 'cd' ⋄ a[⊂2 1]←'X' ⋄ (1↑¨a)←'*' ⋄ (⊃a)←1 2 3 ⋄ a ⟶ (1 2 3) '*d'
        a←(1 2)3 ⋄ (∊a)←4 5 6 ⋄ (2⊃a)←'xy' ⋄ a ⟶ (4 5) 'xy'
        a←3⍴0 ⋄ (5⍴a)+←1 ⋄ a ⟶ 2 2 1
        a←⍳3 ⋄ a[1 2]←1 2 3 ⟶ LENGTH ERROR
        a←⍳3 ⋄ a[4]←0 ⟶ INDEX ERROR
        a←2 2⍴0 ⋄ a[;]←⍳4 ⟶ LENGTH ERROR
        a←1 ⋄ a←+ ⟶ SYNTAX ERROR
        ⎕IO←0 ⋄ ⍳2 ⋄ ⎕IO←2 ⟶ 0 1 | DOMAIN ERROR
        (⎕IO ⎕ML)←0 3 ⋄ ↑⍳2 ⟶ 0
    "#]]);
}

#[test]
fn dfns() {
    check(expect![[r#"
        {⍺←2 ⋄ ⍺×⍵}3 ⋄ 5{⍺←÷0 ⋄ ⍺}3 ⋄ {⍺←⊢ ⋄ ⍺-⍵}3 ⟶ 6 | 5 | ¯3
        {⍵≤1:1 ⋄ ⍵×∇⍵-1}5 ⟶ 120
        0{⍵=0:⍺ ⋄ (⍺+⍵)∇⍵-1}5000 ⟶ 12502500
        {t←'outer' ⋄ g←{t} ⋄ {t←'inner' ⋄ g ⍵}⍵}0 ⟶ 'outer'
        a←1 ⋄ {a←2 ⋄ a}0 ⋄ a ⋄ {a+←2 ⋄ a}0 ⋄ a ⟶ 2 | 1 | 3 | 3
        {⎕IO←0 ⋄ ⍳⍵}2 ⋄ ⍳2 ⟶ 0 1 | 1 2
        -{⍺⍺ ⍺⍺ ⍵}2 ⋄ 1{⍺⍺+⍵⍵+⍵}2⊢3 ⟶ 2 | 6
        10({1+⍵}{⍺=0:⍺⍺ ⍵ ⋄ (⍺-1)⍺⍺∘⍺⍺ ∇∇ ⍵})0 ⟶ 1024
        {t←1 ⋄ 11::t ⋄ t←2 ⋄ 5::t ⋄ ÷⍵}0 ⟶ 1
        {5::0 ⋄ ÷⍵}0 ⟶ DOMAIN ERROR
        {0::0 ⋄ ?⍵}6 ⟶ unknown: `?` is random
        {a←⍵}1 ⋄ ⊢{a←⍵}2 ⋄ ({1:a←⍵}3) ⋄ {}4 ⋄ {⎕←⍵ ⋄ 6}5 ⟶ 2 | 3 | 5 | 6
        1+{}0 ⟶ VALUE ERROR
        {⍵:1}2 ⟶ DOMAIN ERROR
        {⍺}1 ⟶ VALUE ERROR
    "#]]);
}

#[test]
fn operators() {
    check(expect![[r#"
        ⍴¨0⍴⊂1 2 ⋄ 1 2,¨3 ⟶ 0⌿⊂,0 | (1 3) (2 3)
        1 2+¨1 2 3 ⟶ LENGTH ERROR
        -/⍳4 ⋄ ×/⍬ ⋄ ,/0⍴⊂'ab' ⋄ ¯2-/1 4 9 ⋄ 0+/1 2 ⟶ ¯2 | 1 | ⊂'' | 3 5 | 0 0 0
        +/1E100 ¯1E100 1 ⋄ {⍺+⍵}/1E100 ¯1E100 1 ⟶ 1 | 0
        {⍺+⍵}/⍬ ⟶ DOMAIN ERROR
        -\⍳4 ⋄ +⍀2 2⍴⍳4 ⋄ ,\'abc' ⟶ 1 ¯1 2 ¯2 | [1 2 ⋄ 4 6] | 'a' 'ab' 'abc'
        (2 2⍴⍳4)+.×1 1 ⋄ ⍬∧.=⍬ ⟶ 3 7 | 1
        1 2+.×1 2 3 ⟶ LENGTH ERROR
        ⍳⍤0⊢1 2 ⋄ 1 2,⍤0 1⊢3 4 ⋄ ⍴⌽⍤1⊢0 3⍴0 ⟶ [1 0 ⋄ 1 2] | [1 3 4 ⋄ 2 3 4] | 0 3
        {⍺,≢⍵}⌸'abca' ⋄ 'aba'{+/⍵}⌸1 2 3 ⟶ ['a' 2 ⋄ 'b' 1 ⋄ 'c' 1] | 4 2
        {⍺,+/⍵}⌺3⊢⍳4 ⟶ [1 3 ⋄ 0 6 ⋄ 0 9 ⋄ ¯1 7]
        0@2⍳3 ⋄ -@(2∘|)⍳3 ⋄ 10×@1 3⍳3 ⋄ 0@(⊂1 2)⊢2 2⍴1 ⟶ 1 0 3 | ¯1 2 ¯3 | 10 2 30 | [1 0 ⋄ 1 1]
        1 2×@1⊢2 2⍴3 ⟶ [3 6 ⋄ 3 3]
        'x'∘,⍣¯1⊢'xab' ⋄ 'x',⍣¯1⊢'ab' ⟶ 'ab' | DOMAIN ERROR
        2∘×⍣3⊢1 ⋄ ⌊{⍵÷2}⍣{⍺<1}9 ⋄ 1⍨2 ⟶ 8 | 0 | 1
        ⌽⍛,1 2 ⋄ 1-⍥|¯3 ⋄ 1-⍤+2 ⟶ 2 1 1 2 | ¯2 | ¯3
        2⊥⍣¯1⊢5 ⋄ ⍸⍣¯1⊢1 3 3 ⋄ (1+2∘×)⍣¯1⊢7 ⋄ ≠\⍣¯1⊢1 1 0 ⟶ 1 0 1 | 1 0 2 | 3 | 1 0 1
        {⍵+1}⍣¯1⊢2 ⟶ unknown: aplan cannot be sure what Dyalog gives for this inverse
    "#]]);
}

#[test]
fn what_is_not_run() {
    check(expect![[r#"
        1 ⋄ x ⋄ 2 ⟶ 1 | unknown: `x` has no known value here
        ⎕TS ⟶ unknown: `⎕TS` is known only while the code runs
        ⍎'1+1' ⟶ unknown: `⍎` runs text as code
        ∇ r←F x¶r←x¶∇¶1¶F 2 ⟶ 1 | 2
        :If 1¶2¶:EndIf ⟶ 2
        →0 ⟶ unknown: `→` is not run
    "#]]);
}
