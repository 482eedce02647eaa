use aplan_eval::{LARGE, System, trace};
use aplan_grammar::{FileKind, Tree};
use expect_test::{Expect, expect};

use crate::{check_table, explained, spelled};

/// What is found for the text between two `$0`. It must not depend on how much is traced.
pub fn found(kind: FileKind, marked: &str) -> String {
    let text = marked.replace("$0", "");
    let span = marked.find("$0").expect("a mark")..marked.rfind("$0").expect("a mark") - 2;
    let tree = Tree::parse(&text, kind);
    let describe = |asked| {
        let trace = trace(&tree, asked, System::default(), None, Default::default());
        let Some(traced) = trace.get(span.clone()) else {
            return "no value".into();
        };
        let mut description = traced.outcome.as_ref().map_or_else(explained, spelled);
        for variable in traced.assumed.iter() {
            description += &format!(", assuming {}", variable.name());
        }
        if let Some(origin) = traced.origin.clone() {
            description += &format!(", from `{}`", tree.reader().excerpt(origin, 12));
        }
        description
    };
    let description = describe(span.start..span.start);
    if text.len() < 1000 {
        assert_eq!(description, describe(0..text.len()), "{marked}");
    }
    description
}

fn check(kind: FileKind, table: Expect) {
    check_table(&table, |source| found(kind, source));
}

#[test]
fn a_large_literal_is_left_to_its_origin() {
    let source = format!("x←[{}]\ny←2\nz←y\n$0x$0", "1 2 ⋄".repeat(LARGE / 4));
    expect!["unknown: this is too long to evaluate while you type, from `[1 2 ⋄1 2 ⋄1…`"]
        .assert_eq(&found(FileKind::Statements, &source));
}

#[test]
fn far_from_its_assignment_only_a_system_variable_is_known() {
    let table = expect![[r#"
        ⎕IO←0¶x←1¶…$0⍳2$0 ⟶ 0 1
        (⎕IO ⎕ML)←0 1¶…$0⍳2$0 ⟶ 0 1
        ⎕IO x←0 1¶…$0⍳2$0 ⟶ 0 1
        (⎕IO ⎕ML)←0 1¶…∇F¶$0⍳2$0¶∇ ⟶ 0 1
        :For ⎕IO :In 0 1¶…$0⍳2$0¶:EndFor ⟶ unknown: this depends on `⎕IO`, which is not known here
        ⎕IO←0¶x←1¶…$0x$0 ⟶ unknown: `x` has no known value here
        :If c¶⎕IO←0¶:EndIf¶…$0⍳2$0 ⟶ unknown: this depends on `⎕IO`, which is not known here
        ∇F;⎕IO¶⎕IO←0¶∇¶…$0⍳2$0 ⟶ 1 2, assuming ⎕IO
        :Namespace N¶⎕IO←0¶…∇F¶$0⍳2$0¶∇¶:EndNamespace ⟶ 0 1
    "#]];
    let filler = "y←0\n".repeat(3000);
    check_table(&table, |source| {
        found(FileKind::Statements, &source.replace('…', &filler))
    });
}

#[test]
fn a_failure_inside_a_call_is_placed_at_the_call() {
    let tree = Tree::parse("f←{÷⍵}\n1+f 0", FileKind::Statements);
    let trace = trace(&tree, 12..12, System::default(), None, Default::default());
    let failure = trace.traced_values()[0]
        .outcome
        .clone()
        .expect_err("a DOMAIN ERROR");
    assert_eq!(tree.reader().text(failure.span.expect("a place")), "f");
}

#[test]
fn names() {
    check(
        FileKind::Statements,
        expect![[r#"
            x←1 2¶x←x+1¶$0x$0 ⟶ 2 3, from `x+1`
            $0x$0←2×3 ⟶ 6, from `2×3`
            a $0b$0←1 2 ⟶ 2
            x←1 2¶x[1]←0¶$0x$0 ⟶ 0 2, assuming ⎕IO
            x←1¶x,←2¶$0x$0 ⟶ 1 2
            x←÷0¶$0x$0 ⟶ unknown: the value of `x` comes from a DOMAIN ERROR, assuming ⎕DIV, from `÷0`
            x←(1 ⋄ ?6)¶y←x¶$0y$0 ⟶ unknown: `?` is random, from `(1 ⋄ ?6)`
            f←{⍵+1}¶$0f 2$0 ⟶ 3
            $0x$0¶x←1 ⟶ unknown: `x` has no known value here
        "#]],
    );
}

#[test]
fn subexpressions() {
    check(
        FileKind::Statements,
        expect![[r#"
            1+$02×3$0 ⟶ 6
            f $02×3$0 ⟶ no value
            x+$02×3$0 ⟶ 6
            f $0'a' 'bc'$0 ⟶ 'a' 'bc'
            (u ⋄ ÷0 ⋄ $01+1$0) ⟶ 2
            $0(1 ⋄ 1 2+1 2 3)$0 ⟶ LENGTH ERROR
            x←⍳5¶x[$01+1$0] ⟶ 2
            $0,[k]2$0 ⟶ unknown: `k` has no known value here
            (1 ⋄ $02$0 ⋄ a:3) ⟶ 2
        "#]],
    );
}

#[test]
fn members() {
    check(
        FileKind::Statements,
        expect![[r#"
            c←(db:(port:80))¶$0c.db.port$0 ⟶ 80, from `80`
            c←(a:1 ⋄ b:u)¶$0c$0 ⟶ (a:1 ⋄ b:‹u›), from `(a:1 ⋄ b:u)`
            c←(a:1 ⋄ b:(1 ⋄ u))¶$0c.b$0 ⟶ unknown: `u` has no known value here, from `(1 ⋄ u)`
            $0c$0←(a:1)¶c.b←2 ⟶ (a:1), from `(a:1)`
            c←(a:1)¶d←c¶d.a←2¶$0c$0 ⟶ (a:2)
            c←()¶$0c.a$0←5 ⟶ 5, from `5`
            c←(a:1)¶u.a←2¶$0c.a$0 ⟶ unknown: `c` is not known here: `u` may have changed it
        "#]],
    );
}

#[test]
fn calls() {
    check(
        FileKind::Statements,
        expect![[r#"
            x←1¶F 2¶$0x$0 ⟶ unknown: `x` is not known here: `F` may have changed it
            x←1¶F¶$0x$0 ⟶ unknown: `x` is not known here: `F` may have changed it
            g←F⍤1¶x←1¶g 2¶$0x$0 ⟶ unknown: `x` is not known here: `g` may have changed it
            x←1¶$0x$0 F 2 ⟶ 1, from `1`
            x←1¶⍎'x←2'¶$0x$0 ⟶ unknown: `x` is not known here: `⍎` may have changed it
            x←1¶⎕EX'x'¶$0x$0 ⟶ unknown: `x` is not known here: `⎕EX` may have changed it
            x←1¶y←⎕NGET'f'¶z←y+?⎕TS¶$0x$0 ⟶ 1, from `1`
            x←1¶f←{a←?⍵ ⋄ a}¶f 6¶$0x$0 ⟶ 1, from `1`
            x←1¶f←{a←?⍵ ⋄ x+←a}¶f 6¶$0x$0 ⟶ unknown: `x` is not known here: `f` may have changed it
            x←1¶f←{x+←⍵}¶f 6¶$0x$0 ⟶ 7
            x←1¶{x+←⍵}¨⎕TS¶$0x$0 ⟶ unknown: `x` is not known here: `{x+←⍵}¨` may have changed it
            x←1¶x+←?6¶$0x$0 ⟶ unknown: `x` is not known here: `x+←` may have changed it
            x←1¶)copy ws¶$0x$0 ⟶ unknown: `x` is not known here: `)copy ws` may have changed it
        "#]],
    );
}

#[test]
fn system_variables() {
    check(
        FileKind::Statements,
        expect![[r#"
            x←⍳2¶$0x+1$0 ⟶ 2 3, assuming ⎕IO
            ⎕IO←0¶$0⍳2$0 ⟶ 0 1
            ⎕IO←u¶$0⍳2$0 ⟶ unknown: this depends on `⎕IO`, which is not known here
            ⎕IO←u¶$01+2$0 ⟶ 3
            :If c¶⎕IO←0¶:EndIf¶$0⍳2$0 ⟶ unknown: this depends on `⎕IO`, which is not known here
            ⎕IO←0¶f←{$0⍳2$0} ⟶ 0 1
            f←{⎕IO←0 ⋄ ⍵}¶$0⍳2$0 ⟶ 1 2, assuming ⎕IO
            ⎕IO←0¶f←{$0⍳2$0}¶⎕IO←1 ⟶ unknown: this depends on `⎕IO`, which is not known here
            $0{≢⍵}⌸'aba'$0 ⟶ 2 1, assuming ⎕IO
        "#]],
    );
}

#[test]
fn dfns() {
    check(
        FileKind::Function,
        expect![[r#"
            f←{x←1 2 ⋄ ⍵=0:⍵ ⋄ y←G ⍵ ⋄ $0x$0} ⟶ 1 2, from `1 2`
            f←{$0⍵+1$0} ⟶ unknown: `⍵` is known only in a call
            f←{x←1 ⋄ g←{$0x$0+⍵} ⋄ g ⍵} ⟶ 1, from `1`
            f←{x←1 ⋄ g←{$0x$0+⍵} ⋄ x←2 ⋄ g ⍵} ⟶ unknown: `x` is not known here: it may change before this function is called
            f←{x←1 ⋄ g←{x+←⍵} ⋄ y←g ⍵ ⋄ $0x$0} ⟶ unknown: `x` is not known here: `g` may have changed it
            f←{x←1 ⋄ y←⍎⍵ ⋄ $0x$0} ⟶ unknown: `x` is not known here: `⍎` may have changed it
            f←{n←(a:1) ⋄ y←G n ⋄ $0n.a$0} ⟶ unknown: `n` is not known here: `G` may have changed it
            f←{⍵:x←1 ⋄ $0x$0} ⟶ unknown: `x` is not known here: it is assigned after a guard
            f←{⍺←1 ⋄ $0⍺$0} ⟶ unknown: `⍺` is known only in a call
            f←{x←1 ⋄ x(G)←1 2 ⋄ $0x$0} ⟶ unknown: `x` is not known here: `x(G)←` may have changed it
            x←1¶f←{$0x$0} ⟶ unknown: `x` has no known value here
        "#]],
    );
}

#[test]
fn tradfns() {
    check(
        FileKind::Function,
        expect![[r#"
            r←F a;x¶x←1¶r←a+$0x$0 ⟶ 1, from `1`
            r←F a¶r←$0a$0 ⟶ unknown: `a` is known only in a call
            {r}←{l}F(a b)¶;x;y¶x y←1 2¶r←$0y$0 ⟶ 2
            F¶G x←1 2¶$0x$0 ⟶ unknown: `x` has no known value here
            F;x¶x←1¶x G←1 2¶$0x$0 ⟶ unknown: `x` is not known here: `x G←` may have changed it
            F a¶x←1¶:While a¶y←$0x$0¶G z←1¶:EndWhile ⟶ unknown: `x` is not known here: the loop may change it
            F a¶x←1¶:If a¶y←2¶:Else¶$0x$0¶:EndIf ⟶ 1, from `1`
            F a¶:If a¶y←2¶$0y$0¶:EndIf ⟶ 2, from `2`
            F a¶:If a¶y←2¶:Else¶$0y$0¶:EndIf ⟶ unknown: `y` is not known here: it is assigned in a branch that may not run
            F a¶y←1¶:If a ⋄ y←2 ⋄ :EndIf¶$0y$0 ⟶ unknown: `y` is not known here: it is assigned in a branch that may not run
            F a¶n←(v:1)¶:If a¶n.v←2¶:EndIf¶$0n.v$0 ⟶ unknown: `n` is not known here: it is assigned in a branch that may not run
            F a¶i←0¶:While $0i$0<a¶i+←1¶:EndWhile ⟶ unknown: `i` is not known here: the loop may change it
            F a¶x←1¶:For i :In a¶y←i+$0x$0¶:EndFor ⟶ 1, from `1`
            F a¶x←1¶:For i :In a¶y←$0x$0¶G i¶:EndFor ⟶ unknown: `x` is not known here: the loop may change it
            F a¶i←1¶:For i :In a¶$0i$0¶:EndFor ⟶ unknown: this changes with each turn of the loop
            F a¶x←1¶:Repeat¶$0x$0¶:Until 5<x←x+1 ⟶ unknown: `x` is not known here: the loop may change it
            F a¶x←1¶:Trap 0¶x←2¶:Else¶$0x$0¶:EndTrap ⟶ unknown: `x` is not known here: it is assigned in a branch that may not run
            F a¶x←1¶L:$0x$0¶x←2¶→a/L ⟶ unknown: `x` is not known here: a branch may lead here
            F a¶x←1¶→a/L¶→(a=2)/0¶$0x$0¶L: ⟶ 1, from `1`
            F a¶x←1¶$0x$0¶x←2¶→2 ⟶ unknown: `x` is not known here: a branch may lead here
            F a¶x←1¶:With a¶$0x$0¶:EndWith ⟶ unknown: `x` is not known here: it was assigned in another namespace
        "#]],
    );
}

#[test]
fn scripts() {
    check(
        FileKind::Script,
        expect![[r#"
            :Namespace N¶⎕IO←0¶x←⍳2¶∇F¶x←5¶∇¶y←$0x$0¶:EndNamespace ⟶ 0 1, from `⍳2`
            :Namespace N¶⎕IO←0¶x←1¶∇F¶$0x$0¶∇¶:EndNamespace ⟶ unknown: `x` has no known value here
            :Namespace N¶⎕IO←0¶∇F¶$0⍳2$0¶∇¶:EndNamespace ⟶ 0 1
            :Namespace N¶:Namespace M¶⎕IO←0¶:EndNamespace¶x←$0⍳2$0¶:EndNamespace ⟶ 1 2, assuming ⎕IO
            :Class C¶:Field Public Shared $0x$0←[1 ⋄ 2]¶:EndClass ⟶ [1 ⋄ 2], from `[1 ⋄ 2]`
        "#]],
    );
}

#[test]
fn data() {
    check(
        FileKind::Array,
        expect![[r#"
            (a:$02×3$0 ⋄ f:{⍵}) ⟶ 6
            (f:(∇ r←f;x¶x←1¶r←$0x$0¶∇)) ⟶ 1, from `1`
        "#]],
    );
}
