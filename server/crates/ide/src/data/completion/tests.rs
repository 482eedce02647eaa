use expect_test::{Expect, expect};

use crate::TextEdit;
use crate::navigation::tests::{Project, text};

/// Each last line, its offers, and that line after the first offer.
fn check(files: &str, lines: &[&str], expected: Expect) {
    let case = |line: &&str| {
        let Project {
            analysis, offset, ..
        } = &Project::new(&files.replace("LINE", line));
        let found = analysis.completions(*offset);
        let mut report = format!("{line}\n");
        for offer in &found {
            report += &format!(
                "  {} {}",
                offer.label,
                offer.detail.as_deref().unwrap_or_default()
            );
            report = format!("{}\n", report.trim_end());
        }
        if let Some(first) = found.first() {
            let after = TextEdit::apply(std::slice::from_ref(&first.edit), &text(analysis));
            let line = analysis.tree.text().byte_to_line(*offset);
            report += &format!("  → {}\n", after.lines().nth(line).unwrap());
        }
        report
    };
    expected.assert_eq(&lines.iter().map(case).collect::<String>());
}

#[test]
fn a_record_is_completed_before_its_bracket_is_closed() {
    let files = r#"// T.apla
( ⍝ aplan: schema s.json
 LINE
)
// s.json
{ "items": { "properties": { "id": {}, "on leave": { "type": "boolean" } } } }"#;
    let lines = [
        "(id:1 ⋄ $0",
        "(\n  id:1\n  $0",
        "(on$0",
        "(⍙on⍙32⍙leave: $0",
        "(⍙on⍙32⍙leave:⊂$0",
        "(⍙on⍙32⍙leave:⊂'f$0')",
    ];
    check(
        files,
        &lines,
        expect![[r#"
        (id:1 ⋄ $0
          ⍙on⍙32⍙leave `⊂'true'` or `⊂'false'`
          →  (id:1 ⋄ ⍙on⍙32⍙leave:
        (
          id:1
          $0
          ⍙on⍙32⍙leave `⊂'true'` or `⊂'false'`
          →   ⍙on⍙32⍙leave:
        (on$0
          ⍙on⍙32⍙leave `⊂'true'` or `⊂'false'`
          →  (⍙on⍙32⍙leave:
        (⍙on⍙32⍙leave: $0
          ⊂'true'
          ⊂'false'
          →  (⍙on⍙32⍙leave: ⊂'true'
        (⍙on⍙32⍙leave:⊂$0
          ⊂'true'
          ⊂'false'
          →  (⍙on⍙32⍙leave:⊂'true'
        (⍙on⍙32⍙leave:⊂'f$0')
          ⊂'false'
          →  (⍙on⍙32⍙leave:⊂'false')
    "#]],
    );
}

#[test]
fn a_schema_gives_members_and_values() {
    let files = r#"// T.apla
( ⍝ aplan: schema s.json
LINE
)
// s.json
{ "items": { "required": ["name"], "properties": {
  "name": { "description": "Full name\nMore" },
  "on leave": { "type": "boolean" },
  "dept": { "oneOf": [{ "const": "Sales", "title": "Sells" }, { "const": "X" }] },
  "at": { "allOf": [{ "properties": { "city": { "type": "string" } } }] } } } }"#;
    let lines = [
        "($0)",
        "(D$0)",
        "(d$0 ⋄ name:'a')",
        "(name:'a' ⋄ at:1 ⋄ $0)",
        "(n$0:'a')",
        "(at:($0))",
        "(dept:$0)",
        "(dept:'s$0')",
        "(dept:'$0)",
        "(dept:'Sales'$0)",
        "(⍙on⍙32⍙leave:$0 ⋄ name:'a')",
        "(name:'a' ⍝ $0\n)",
    ];
    check(
        files,
        &lines,
        expect![[r#"
        ($0)
          name Full name
          at
          dept
          ⍙on⍙32⍙leave `⊂'true'` or `⊂'false'`
          → (name:)
        (D$0)
          dept
          → (dept:)
        (d$0 ⋄ name:'a')
          dept
          → (dept: ⋄ name:'a')
        (name:'a' ⋄ at:1 ⋄ $0)
          dept
          ⍙on⍙32⍙leave `⊂'true'` or `⊂'false'`
          → (name:'a' ⋄ at:1 ⋄ dept:)
        (n$0:'a')
          name Full name
          → (name:'a')
        (at:($0))
          city text
          → (at:(city:))
        (dept:$0)
          'Sales' Sells
          ('X'⋄)
          → (dept:'Sales')
        (dept:'s$0')
          'Sales' Sells
          → (dept:'Sales')
        (dept:'$0)
          'Sales' Sells
          ('X'⋄)
          → (dept:'Sales')
        (dept:'Sales'$0)
        (⍙on⍙32⍙leave:$0 ⋄ name:'a')
          ⊂'true'
          ⊂'false'
          → (⍙on⍙32⍙leave:⊂'true' ⋄ name:'a')
        (name:'a' ⍝ $0
        )
    "#]],
    );
}

#[test]
fn neighbours_give_members_and_repeated_values() {
    let files = "// T.apla
(
(name:'Ann' ⋄ dept:'Sales' ⋄ at:(city:'Oslo'))
(name:'Bob' ⋄ dept:'Legal' ⋄ at:(city:'Oslo'))
LINE
(name:'Cy' ⋄ dept:'Sales' ⋄ note:1)
(name:'Di' ⋄ dept:'Legal')
(name:'Ed' ⋄ dept:'Sales')
)";
    let lines = [
        "($0)",
        "(name:'x' ⋄ n$0)",
        "(\nde$0\n)",
        "(at:(c$0))",
        "(dept:$0)",
        "(dept:'l$0')",
        "(at:(city:'$0'))",
        "(name:$0)",
        "(dept:1$0)",
    ];
    check(
        files,
        &lines,
        expect![[r#"
        ($0)
          name 'Ann'
          dept 'Sales'
          at (city:'Oslo')
          note 1
          → (name:)
        (name:'x' ⋄ n$0)
          note 1
          → (name:'x' ⋄ note:)
        (
        de$0
        )
          dept 'Sales'
          → dept:
        (at:(c$0))
          city 'Oslo'
          → (at:(city:))
        (dept:$0)
          'Sales' 3 times nearby
          'Legal' 2 times nearby
          → (dept:'Sales')
        (dept:'l$0')
          'Legal' 2 times nearby
          → (dept:'Legal')
        (at:(city:'$0'))
          'Oslo' 2 times nearby
          → (at:(city:'Oslo'))
        (name:$0)
        (dept:1$0)
    "#]],
    );
}

#[test]
fn a_cell_of_a_matrix_completes_from_its_column() {
    let files = "// T.apla\n['Ann' 'Sales'\n'Ann' 'Sales'\nLINE\n]";
    check(
        files,
        &["'Bob' '$0'", "'$0' 'Legal'"],
        expect![[r#"
        'Bob' '$0'
          'Sales' 2 times nearby
          → 'Bob' 'Sales'
        '$0' 'Legal'
          'Ann' 2 times nearby
          → 'Ann' 'Legal'
    "#]],
    );
}
