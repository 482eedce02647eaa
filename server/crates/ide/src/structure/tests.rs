use std::fmt::Write;

use expect_test::{Expect, expect};

use crate::fixture::fixture;
use crate::navigation::tests::text;
use crate::{OutlineSymbol, TextEdit};

const CLASS: &str = "// Shop.aplc
:Class Shop : Base
⍝ Sells
⍝ things
:Field Public Shared prices←[
 1 2
 3 4
]
:Section Selling it
∇ {r}←{x} Sell(a b);t
 t←(item:a ⋄ n:b[1])
 :If t.n>0
  →end
 :Else
  r←Twice x
 :EndIf
end:
∇
Twice←{
 each←{⍺⍺¨⍵}
 ⍵:2×⍵}
:EndSection
:Property Keyed Name
∇r←get i
∇
:EndProperty
:EndClass";

#[track_caller]
fn check_outline(marked: &str, expected: Expect) {
    fn write(symbols: &[OutlineSymbol], indent: usize, out: &mut String) {
        for OutlineSymbol {
            name,
            kind,
            detail,
            children,
            ..
        } in symbols
        {
            let detail = detail
                .as_ref()
                .map_or(String::new(), |detail| format!(" · {detail}"));
            writeln!(out, "{:indent$}{kind:?} {name}{detail}", "").unwrap();
            write(children, indent + 2, out);
        }
    }
    let mut out = String::new();
    write(&fixture(marked).0.outline(), 0, &mut out);
    expected.assert_eq(&out);
}

#[test]
fn outline() {
    check_outline(
        CLASS,
        expect![[r#"
        Class Shop · : Base
          Field prices · 2×2
          Section Selling it
            Function Sell · {r}←{x} Sell(a b)
              Namespace t · 2 members
                Member item
                Member n
            Function Twice
              Operator each
          Property Name
            Function get · r←get i
    "#]],
    );
    check_outline(
        "cfg←(port:80 ⋄ db:(hosts:('a' ⋄ 'bc')))\ncfg.m←2 3⍴0\nsum←+/\nx←[a ⋄ b]\n⎕IO←0",
        expect![[r#"
        Namespace cfg · 2 members
          Member port
          Member db · 1 member
            Member hosts · 2 items
        Variable cfg.m · 2×3
        Function sum
        Array x
    "#]],
    );
    check_outline(
        "// a.apla\n((id:1 ⋄ f:{⍵})\n(id:2))",
        expect![[r#"
        Array array · 2 items
          Namespace [1] · 2 members
            Member id
            Function f
          Namespace [2] · 1 member
            Member id
    "#]],
    );
    check_outline(
        "// F.aplo\n{z}←{x}(f Op)y;t\nt←1\nz←(1 ⋄ 2)",
        expect![[r#"
        Operator Op · {z}←{x}(f Op)y
          Array z · 2 items
    "#]],
    );
    check_outline(
        "// A.apln\n:Namespace A\n∇F\n:If x\n∇G\n∇\n:Section\ny←1",
        expect![[r#"
        Namespace A
          Function F · F
          Function G · G
          Section :Section
            Variable y
    "#]],
    );
}

#[track_caller]
fn check_folds(marked: &str, limit: usize, expected: Expect) {
    let folds = fixture(marked).0.folding_ranges(limit).into_iter();
    let folds = folds.map(|fold| {
        format!(
            "{}-{} {:?}",
            fold.first_line + 1,
            fold.last_line + 1,
            fold.kind
        )
    });
    expected.assert_eq(&folds.collect::<Vec<_>>().join(", "));
}

#[test]
fn folding() {
    check_folds(
        CLASS,
        100,
        expect![
            "1-25 Code, 2-3 Comment, 4-6 Code, 8-20 Region, 9-16 Code, 11-12 Code, 13-14 Code, 18-20 Code, 22-24 Code"
        ],
    );
    check_folds(
        "x←(\r\n(a:1\r\nb:2)\r\n(a:1\r\nb:2)\r\n)",
        2,
        expect!["1-5 Code, 2-3 Code"],
    );
    check_folds(
        ":Select x\n:Case 1\na\n:Else\nb\n:End\n:Repeat\nc\n:Until d\n:If a ⋄ b ⋄ :EndIf",
        100,
        expect!["1-5 Code, 2-3 Code, 4-5 Code, 7-8 Code"],
    );
    check_folds("f←{\n∇ ⍵\n∇ ⍵\n}", 100, expect!["1-3 Code"]);
}

#[track_caller]
fn check_selection(marked: &str, expected: Expect) {
    let (analysis, cursor) = fixture(marked);
    let (text, spans) = (text(&analysis), analysis.selection_ranges(cursor.start));
    let lines = spans
        .into_iter()
        .map(|span| text[span].replace('\n', " ¶ ") + "\n");
    expected.assert_eq(&lines.collect::<String>());
}

#[test]
fn selection() {
    check_selection(
        "x←(m:[1 2$00 3 ⋄ 4] ⋄ n:0) ⍝ why\ny",
        expect![[r#"
        20
        1 20 3
        1 20 3 ⋄ 4
        [1 20 3 ⋄ 4]
        m:[1 20 3 ⋄ 4]
        m:[1 20 3 ⋄ 4] ⋄ n:0
        (m:[1 20 3 ⋄ 4] ⋄ n:0)
        x←(m:[1 20 3 ⋄ 4] ⋄ n:0)
        x←(m:[1 20 3 ⋄ 4] ⋄ n:0) ⍝ why
        x←(m:[1 20 3 ⋄ 4] ⋄ n:0) ⍝ why ¶ y
    "#]],
    );
    check_selection(
        "∇F\n:If a\nr←1+cfg.d$0b.n\n:EndIf\n∇\nx",
        expect![[r#"
        db
        cfg.db
        cfg.db.n
        1+cfg.db.n
        r←1+cfg.db.n
        :If a ¶ r←1+cfg.db.n ¶ :EndIf
        ∇F ¶ :If a ¶ r←1+cfg.db.n ¶ :EndIf ¶ ∇
        ∇F ¶ :If a ¶ r←1+cfg.db.n ¶ :EndIf ¶ ∇ ¶ x
    "#]],
    );
    check_selection(
        "f$0('ab' ⋄ 1)",
        expect![[r#"
        ('ab' ⋄ 1)
        f('ab' ⋄ 1)
    "#]],
    );
}

#[track_caller]
fn check_tokens(marked: &str, expected: Expect) {
    let (analysis, span) = fixture(marked);
    let text = text(&analysis);
    let edits = analysis.semantic_tokens(span).into_iter().map(|token| {
        let kind = format!("{:?}", token.kind).to_lowercase();
        TextEdit::new(
            token.span.clone(),
            format!("‹{} {}›", &kind[..3], &text[token.span]),
        )
    });
    expected.assert_eq(&TextEdit::apply(&edits.collect::<Vec<_>>(), &text));
}

#[test]
fn semantic_tokens() {
    check_tokens(
        CLASS,
        expect![[r#"
        ‹key :Class› Shop : Base
        ⍝ Sells
        ⍝ things
        ‹key :Field› Public Shared ‹pro prices›←‹mac [›
         1 2
         3 4
        ‹mac ]›
        ‹key :Section› Selling it
        ∇ {‹var r›}←{‹par x›} ‹fun Sell›(‹par a› ‹par b›);‹var t›
         ‹var t›←‹mac (›‹pro item›:‹par a› ⋄ ‹pro n›:‹par b›‹ope [›1‹ope ]›‹mac )›
         ‹key :If› ‹var t›.‹pro n›>0
          →‹lab end›
         ‹key :Else›
          ‹var r›←‹fun Twice› ‹par x›
         ‹key :EndIf›
        ‹lab end›:
        ∇
        ‹fun Twice›←{
         ‹fun each›←{⍺⍺¨⍵}
         ⍵:2×⍵}
        ‹key :EndSection›
        ‹key :Property› Keyed ‹pro Name›
        ∇‹var r›←‹fun get› ‹par i›
        ∇
        ‹key :EndProperty›
        ‹key :EndClass›"#]],
    );
    check_tokens(
        "1 2[3 ⋄] ⋄ 1 2[1] ⋄ (1) ⋄ () ⋄ {a:(a:1)}",
        expect![
            "1 2‹mac [›3 ⋄‹mac ]› ⋄ 1 2‹ope [›1‹ope ]› ⋄ (1) ⋄ ‹mac (›‹mac )› ⋄ {a:‹mac (›‹pro a›:1‹mac )›}"
        ],
    );
    check_tokens(
        "l: :for i :in x ⋄ :endfor",
        expect!["‹lab l›: ‹key :for› ‹var i› ‹key :in› x ⋄ ‹key :endfor›"],
    );
    check_tokens(
        "x←[\n(a:1)\n$0(b:2)$0\n(c:3)\n]",
        expect![[r#"
        x←[
        (a:1)
        ‹mac (›‹pro b›:2‹mac )›
        (c:3)
        ]"#]],
    );
}

#[test]
fn a_function_is_known_by_how_its_value_binds() {
    let (analysis, _) = fixture("succ←+∘1\nagain←succ\neach←¨\nrow←succ⍤1\nn←succ 1\nm←n");
    let kinds = analysis
        .outline()
        .into_iter()
        .map(|it| format!("{} {:?}", it.name, it.kind));
    assert_eq!(
        Vec::from_iter(kinds).join(", "),
        "succ Function, again Function, each Operator, row Function, n Variable, m Variable"
    );
}
