//! Classes and instances. Each test has some classes, and a table of code that follows them.

use aplan_eval::Budget;
use expect_test::{Expect, expect};

use crate::check_table;
use crate::run::printed;

fn check(classes: &str, table: Expect) {
    let classes = classes.replace('¶', "\n");
    check_table(&table, |code| {
        printed(&format!("{classes}\n{code}"), Budget::for_command())
    });
}

const COUNTER: &str = "
:Class Counter
    :Field Public n←0
    :Field Public Label
    :Field step←1
    :Field Public Shared Made←0
    :Field Public ReadOnly Unit←'m'
    Twice←{2×⍵×step}
    ∇ make¶:Access Public¶:Implements Constructor¶Made+←1¶∇
    ∇ makeWith(n0 s)¶:Access Public¶:Implements Constructor¶n step←n0 s¶Made+←1¶∇
    ∇ {r}←Add x¶:Access Public¶r←n←n+Twice x¶∇
    ∇ r←Self¶:Access Public¶r←⎕THIS¶∇
    ∇ r←Peek¶:Access Public¶r←⎕THIS.step¶∇
    ∇ r←New¶:Access Public Shared¶r←⎕NEW Counter¶∇
    ∇ r←Hidden¶r←1¶∇
:EndClass";

#[test]
fn fields_and_methods_belong_to_an_instance_or_are_shared() {
    check(
        COUNTER,
        expect![[r#"
            a←⎕NEW Counter ⋄ b←⎕NEW Counter(10 3) ⋄ a.Add 1 ⋄ b.Add 1 ⋄ a.n b.n a.Made Counter.Made ⟶ 2 16 2 2
            a←⎕NEW Counter ⋄ b←a ⋄ b.n←5 ⋄ a.n+←1 ⋄ b.n (a≡a.Self) (a≡⎕NEW Counter) ⟶ 6 1 0
            all←{⎕NEW Counter(⍵ 1)}¨⍳3 ⋄ all.Add 10 ⋄ all.n ⋄ all.n←0 ⋄ all[2].n ⟶ 21 22 23 | 0
            a←⎕NEW Counter ⋄ a.n←⍬ ⋄ _←{a.n,←⍵ ⋄ a.n[⍵]×←2}¨⍳9 ⋄ a.n ⋄ a.(+/n) ⟶ 2 4 6 8 10 12 14 16 18 | 90
            a←⎕NEW Counter ⋄ a.Made←7 ⋄ Counter.Made ⋄ a.extra←1 ⋄ a.extra ⟶ 7 | 1
            ⍕¨Counter(⎕NEW Counter)Counter.New ⟶ '#.Counter' '#.[Counter]' '#.Counter.[Counter]'
            a←⎕NEW Counter ⋄ ⎕NC'a' 'Counter' ⟶ 9.2 9.4
            (⎕NEW Counter).step ⟶ VALUE ERROR
            (⎕NEW Counter).Hidden ⟶ VALUE ERROR
            (⎕NEW Counter).other ⟶ VALUE ERROR
            ⎕NEW Counter(1 2 3) ⟶ LENGTH ERROR
            a←⎕NEW Counter ⋄ a.step←9 ⋄ a.Add 1 ⋄ a.n a.step ⟶ 2 9
        "#]],
    );
}

#[test]
fn what_the_manual_leaves_open_is_unknown() {
    check(
        COUNTER,
        expect![[r#"
            (⎕NEW Counter).Label ⟶ unknown: the field `Label` has no value yet
            (⎕NEW Counter).Peek ⟶ unknown: aplan cannot be sure what Dyalog gives for a private member after a dot
            (⎕NEW Counter).Unit←1 ⟶ unknown: `Unit` is read-only
            Counter.n ⟶ unknown: `n` belongs to each instance, and this is the class
            ⎕NEW Counter ⍬ ⟶ unknown: aplan cannot be sure what Dyalog gives for an empty argument beside a niladic constructor
            2↑⎕NEW Counter ⟶ unknown: a namespace has no fill item
            (⎕NEW Counter).⎕NL 2 ⟶ unknown: the names of a class or a folder are not listed
            1 ⎕JSON ⎕NEW Counter ⟶ unknown: aplan cannot be sure what Dyalog gives for a class, an instance or a folder as JSON
            ⎕NEW⊂'Form' ⟶ unknown: `⎕NEW` is evaluated only for a class of the project
            :Class A:Missing¶:EndClass ⟶ unknown: the base class `Missing` is not known
            :Class A¶∇ end¶:Implements Destructor¶∇¶:EndClass¶⎕NEW A ⟶ unknown: `A` has a destructor, which aplan does not run
            :Class A¶:Field Public x¶∇ seen¶:Implements Trigger x¶∇¶:EndClass¶a←⎕NEW A ⋄ a.x←1 ⟶ unknown: `x` has a trigger function, and Dyalog does not say when that runs
            :Class A¶:Field Public Shared t←⎕TS¶:Field Public Shared u←2¶:EndClass¶A.u ⋄ A.t ⟶ 2 | unknown: in `t`, `⎕TS` is known only while the code runs
        "#]],
    );
}

#[test]
fn a_constructor_is_chosen_by_the_shape_of_its_argument() {
    check(
        ":Class C¶:Field Public by
        ∇ none¶:Access Public¶:Implements Constructor¶by←0¶∇
        ∇ one(a)¶:Access Public¶:Implements Constructor¶by←1 a¶∇
        ∇ two(a b)¶:Access Public¶:Implements Constructor¶by←2 b¶∇
        ∇ any a¶:Access Public¶:Implements Constructor¶by←9¶⎕DF'any'¶∇
        :EndClass
        :Class D:C¶∇ make a¶:Access Public¶:Implements Constructor :Base a,7¶by,←5¶∇¶:EndClass
        :Class E:D¶:EndClass
        :Class F:C¶:EndClass",
        expect![[r#"
            {(⎕NEW C ⍵).by}¨(,4)(4 5)4(⍳3)(2 1⍴4) ⟶ (1 4) (2 5) 9 9 9
            (⎕NEW C).by (⎕NEW F).by (⎕NEW D 1).by ⟶ 0 0 (2 7 5)
            ⎕NEW E ⟶ LENGTH ERROR
            ⎕NEW E 1 ⟶ LENGTH ERROR
            c←⎕NEW C 1 ⋄ ⍕c ⋄ ⊢c.⎕DF ⎕NULL ⋄ ⍕c ⟶ 'any' | 'any' | '#.[C]'
            ⍕¨∊⎕CLASS ⎕NEW F ⟶ '#.F' '#.C'
        "#]],
    );
}

#[test]
fn only_an_override_replaces_a_method_inside_the_base() {
    check(
        ":Class A¶:Field Public tag←'a'¶:Field secret←1
        ∇ r←All¶:Access Public¶r←Open,Closed,tag¶∇
        ∇ r←Open¶:Access Public Overridable¶r←'o'¶∇
        ∇ r←Closed¶:Access Public¶r←'c'¶∇
        :EndClass
        :Class B:A¶:Field Public tag←'b'
        ∇ r←Open¶:Access Public Override¶r←'O',⎕BASE.Open¶∇
        ∇ r←Closed¶:Access Public¶r←'C',⎕BASE.tag¶∇
        ∇ r←Secret¶:Access Public¶r←secret¶∇
        :EndClass",
        expect![[r#"
            (⎕NEW A).All ⟶ 'oca'
            (⎕NEW B).(All Open Closed tag) ⟶ 'Ooca' 'Oo' 'Ca' 'b'
            (⎕NEW B).Secret ⟶ unknown: `secret` has no known value here
        "#]],
    );
}

#[test]
fn properties_run_their_functions() {
    check(
        ":Class Bag¶:Field data←10 20 30¶:Field keys←'ab' 'cd' 'ef'
        :Property All,Same¶:Access Public¶∇ r←get¶r←data¶∇¶∇ set a¶data←a.NewValue¶∇¶:EndProperty
        :Property Name¶:Access Public Shared¶∇ r←Get a¶r←a.Name¶∇¶:EndProperty
        :Property Numbered Default Item¶:Access Public
        ∇ r←shape¶r←⍴data¶∇¶∇ r←get a¶r←data[⊃a.Indexers]¶∇¶∇ set a¶data[⊃a.Indexers]←a.NewValue¶∇
        :EndProperty
        :Property Keyed By¶:Access Public
        ∇ r←get a¶r←data[keys⍳⊃a.Indexers]¶∇¶∇ set a¶data[keys⍳⊃a.Indexers]←a.NewValue¶∇
        :EndProperty
        ∇ r←Inside¶:Access Public¶Item[1]←By[⊂'ef']¶All+←1¶r←Item¶∇
        :EndClass
        b←⎕NEW Bag",
        expect![[r#"
            b.All←⍳3 ⋄ b.Same×←2 ⋄ b.All[1]←0 ⋄ b.All ⋄ Bag.Name ⟶ 0 4 6 | 'Name'
            b.Name←1 ⟶ SYNTAX ERROR
            b.Item ⋄ b.Item[3 1] ⋄ 2⊃b.Item ⋄ b[2] ⋄ (⊂1 2)⌷b ⟶ 10 20 30 | 30 10 | 20 | 20 | 10 20
            b[1 1]+←1 ⋄ (3⌷b)←⊂'xy' ⋄ b.Item[2]←0 ⋄ b.All ⋄ b[3] ⋄ b.Item←7 ⋄ b.All ⟶ 12 0 'xy' | ⊂'xy' | 7 7 7
            b[4] ⟶ INDEX ERROR
            b[1;1] ⟶ RANK ERROR
            b.By['ef' 'ab']←1 2 ⋄ b.By[⊂'cd']+←5 ⋄ b.All ⋄ {b.By[⊂⍵]}¨9⍴'ab' 'ef' ⟶ 2 25 1 | 2 1 2 1 2 1 2 1 2
            b.By['ef' 'ab']←1 2 3 ⟶ LENGTH ERROR
            b.By ⟶ unknown: aplan cannot be sure what Dyalog gives for a keyed property without indices
            b.Inside ⟶ 31 21 31
        "#]],
    );
}

#[test]
fn a_class_has_its_own_settings_and_what_it_includes() {
    check(
        ":Namespace Mix¶v←1¶Half←{⍵÷2}
        ∇ r←Count¶:Access Public¶r←Half⍳size¶∇¶∇ r←Mine¶:Access Public¶r←0¶∇¶∇ r←Var¶:Access Public¶r←v¶∇
        :EndNamespace
        :Namespace Lib¶base←100
        :Class Box¶:Include #.Mix¶⎕IO←0¶:Field size←3¶∇ r←Mine¶:Access Public¶r←##.base,(⎕NEW Lid).w¶∇
        :Class Lid¶:Field Public w←4¶:EndClass
        :EndClass¶:EndNamespace
        b←⎕NEW Lib.Box",
        expect![[r#"
            b.Count ⋄ b.Mine ⋄ ⍳2 ⋄ ⍕b ⟶ 0 0.5 1 | 100 4 | 1 2 | '#.[Box]'
            b.Half 2 ⟶ VALUE ERROR
            b.Var ⟶ unknown: `v` has no known value here
            Lib.Box.Lid ⟶ VALUE ERROR
            top←# ⋄ top.x←3 ⋄ #.x+←1 ⋄ x (top≡⎕THIS) (Lib.##≡#) ⟶ 4 1 1
        "#]],
    );
}

#[test]
fn one_thread_gets_every_token_that_it_does_not_hold() {
    check(
        "∇ r←F token¶:Hold token¶r←1¶:Else¶r←0¶:EndHold¶∇",
        expect![[r#"
            :For i :In 1 2¶:Hold 'a' 'bc'¶F'b'¶:Continue¶:EndHold¶:EndFor¶F'a' ⟶ 1 | 1 | 1
            :Hold 'a '¶F'a'¶:EndHold ⟶ unknown: aplan cannot be sure what Dyalog gives for holding a token twice
            F 1 ⟶ unknown: aplan cannot be sure what Dyalog gives for these tokens for `:Hold`
        "#]],
    );
}

#[test]
fn the_name_classes_in_an_instance_follow_the_manual() {
    let classes = "
:Class Base¶:Field Public Uses←1¶:Field secret←1¶:EndClass
:Class Page : Base
    :Field Public open¶:Field closed
    :Property size¶:Access Public¶∇ r←get¶r←1¶∇¶:EndProperty
    ∇ r←Of x¶:Access Public¶r←⎕NC x¶∇
    ∇ Fill¶:Access Public¶cache←1¶∇
:EndClass
p←⎕NEW Page";
    check(
        classes,
        expect![[r#"
            p.Of'open' 'closed' 'size' 'Of' 'x' ⟶ 2.2 2.2 2.3 3.1 2.1
            p.Of'Uses' 'secret' 'cache' ⟶ ¯2.2 0 0
            p.Fill ⋄ p.Of'cache' ⟶ 2
            ⎕NC'p.open' 'p.closed' 'p.size' ⟶ ¯2.2 0 ¯2.3
            p.⎕NC'open' 'closed' ⟶ ¯2.2 0
            p.⎕NC↑'open' 'size' ⟶ 0 0
            p.Of'open' ⟶ unknown: aplan cannot be sure what Dyalog gives for `⎕NC` of `open` in an instance
        "#]],
    );
}

#[test]
fn a_linked_list_costs_its_length_and_a_ring_is_declined() {
    check(
        ":Class Node¶:Field Public next←0¶:EndClass",
        expect![[r#"
            ≢{n←⎕NS'' ⋄ n.next←⍵ ⋄ n}⍣50000⊢0 ⟶ 1
            ≢{n←⎕NEW Node ⋄ n.next←⍵ ⋄ n}⍣50000⊢0 ⟶ 1
            a←⎕NS'' ⋄ a.next←1 a ⟶ unknown: this makes a namespace refer to itself
            a←⎕NS'' ⋄ b←⎕NS'' ⋄ b.next←a ⋄ a.next←b ⟶ unknown: this makes a namespace refer to itself
            a←⎕NS'' ⋄ b←(next:1 a) ⋄ a.next←b ⟶ unknown: this makes a namespace refer to itself
            a←⎕NS'' ⋄ b←(next:1 2) ⋄ b.next[1]←a ⋄ a.next←b ⟶ unknown: this makes a namespace refer to itself
            a←⎕NS'' ⋄ b←(next:1 2) ⋄ b.next,←a ⋄ a.next←b ⟶ unknown: this makes a namespace refer to itself
            a←⎕NS'' ⋄ a.next←⎕NS(next:a) ⟶ unknown: aplan cannot be sure what Dyalog gives for copying `next`, which is no plain variable
        "#]],
    );
}
