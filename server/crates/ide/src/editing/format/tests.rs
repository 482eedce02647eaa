use std::sync::Arc;

use aplan_grammar::{FileKind, Part, Source, Tree, split_numbers};
use expect_test::{Expect, expect};
use fastrand::Rng;

use crate::fixture::{fixture, fixture_with};
use crate::{Analysis, Settings, WhitespaceEdits};

fn applied(analysis: &Analysis, edits: &WhitespaceEdits) -> String {
    edits.apply(&analysis.tree.text().to_string())
}

fn formatted(marked: &str) -> String {
    let (analysis, span) = fixture(marked);
    applied(&analysis, &analysis.format(span, None))
}

fn check(marked: &str, expected: Expect) {
    expected.assert_eq(&(formatted(marked) + "\n"));
}

fn check_unchanged(marked: &str) {
    let (analysis, span) = fixture(marked);
    assert_eq!(analysis.format(span, None).edits().next(), None, "{marked}");
}

#[test]
fn each_level_is_indented_from_the_line_that_opens_it() {
    check(
        "f←{\n    cfg←(  \nname:'x'\n  \n        ⍝ where\n db:0⌿(\n'a'\n    )\n  )\n}",
        expect![[r#"
            f←{
                cfg←(
                 name:'x'

                 ⍝ where
                 db:0⌿(
                  'a'
                 )
                )
            }
        "#]],
    );
}

#[test]
fn classic_spellings_stay_as_written() {
    check_unchanged("x←[⎕U2286 1 2\n   a ⎕u2378 4]");
}

#[test]
fn items_line_up_under_one_on_the_line_of_the_opener() {
    check(
        "m←[ 1 20\n300 4 ]\nn←(a:1\nb:(\n2\n)\n) ⋄ p←('漢字' ⋄ [1\n22])",
        expect![[r#"
            m←[  1 20
               300  4]
            n←(a:1
               b:(
                2
               )
              ) ⋄ p←('漢字' ⋄ [ 1
                               22])
        "#]],
    );
}

#[test]
fn columns_align_on_decimal_points_and_by_display_width() {
    check(
        "[\n'item' 'unit price' 'n'\n'漢字' 1.5 ¯3\n'tea'(1 2)1E3\n'e\u{301}'   120.25\t⍬\n2×x   y\n]",
        expect![[r#"
            [
             'item' 'unit price' 'n'
             '漢字'         1.5  ¯3
             'tea'  (1 2)         1E3
             'é'          120.25 ⍬
             2×x   y
            ]
        "#]],
    );
}

#[test]
fn comments_align_up_to_a_blank_line_or_a_nested_literal() {
    check(
        "(⍝ head\na:1⍝ one\nb:2\nlong:3      ⍝ three\n\nc:4⍝ four\nd:[1 ⍝ x\n100] ⍝ y\n)   ⍝ outside",
        expect![[r#"
            ( ⍝ head
             a:1    ⍝ one
             b:2
             long:3 ⍝ three

             c:4 ⍝ four
             d:[  1  ⍝ x
                100] ⍝ y
            )   ⍝ outside
        "#]],
    );
    check_unchanged("m←[1 2   ⍝ first\n   3 4]  ⍝ last");
}

#[test]
fn a_very_wide_cell_does_not_widen_its_column() {
    let wide = "x".repeat(70);
    check_unchanged(&format!("[\n 'a'  1\n '{wide}' 2\n 'bc' 3\n]"));
}

#[test]
fn what_link_writes_is_kept() {
    check_unchanged("// a.apla\n(\n ('_'⋄)\n 0⌿(\n  ''\n )\n [\n    0 1.5\n  128 2\n ]\n)\n");
    check_unchanged("// a.apla\n[\n 0   'All'\n 120 'ClipChange'\n]\n");
    assert_eq!(
        formatted("// a.apla\n[\n 0 'All'\n 120 'Clip'\n]"),
        "[\n   0 'All'\n 120 'Clip'\n]"
    );
}

#[test]
fn code_and_literals_with_errors_are_left_alone() {
    check_unchanged("x  ←  [1   2⋄3 4]   ⍝ one line\n   y←( 1 + 2 )  ");
    check_unchanged("(\n f:{\n        ⍵  +  1\n   }\n)");
    check_unchanged("x←(\n    a:1\n  2 [\n1\n      2]\n)");
    check_unchanged("x←[\n    1 2\n  3 4\n");
    check_unchanged("// a.vec.apla\n(\n     text\n)");
}

#[test]
fn line_ends_tabs_in_the_margin_and_the_byte_order_mark_stay() {
    assert_eq!(
        formatted("\u{FEFF}[1\r\n22]\r\n"),
        "\u{FEFF}[ 1\r\n 22]\r\n"
    );
    assert_eq!(formatted("\tx←(\r1\r)"), "\tx←(\r\t 1\r\t)");
}

#[test]
fn a_range_changes_its_own_lines() {
    assert_eq!(
        formatted("[\n1 2\n$03 4\n$0500 6\n]"),
        "[\n1 2\n   3 4\n500 6\n]"
    );
}

#[test]
fn the_indent_is_a_setting() {
    let mut settings = Settings::default();
    settings.format.indent = Some(4);
    let (analysis, span) = fixture_with("(\n(\n1\n)\n)", settings);
    let text = applied(&analysis, &analysis.format(span, None));
    assert_eq!(text, "(\n    (\n        1\n    )\n)");
}

fn formatted_in_editor(marked: &str) -> String {
    let (analysis, span) = fixture(marked);
    applied(&analysis, &analysis.format(span, Some(2)))
}

#[test]
fn code_follows_the_indentation_of_most_literals_in_the_file() {
    for step in [" ", "    ", "\t"] {
        let literal = format!(" x←(\n {step}a:[\n {step}{step}1\n {step}]\n )\n");
        assert_eq!(
            formatted_in_editor(&format!("y←(\n   1\n)\n{literal}z←(\n2\n)")),
            format!("y←(\n{step}1\n)\n{literal}z←(\n{step}2\n)")
        );
    }
}

#[test]
fn the_editor_decides_for_code_without_an_indented_literal_and_link_for_data() {
    assert_eq!(formatted_in_editor("x←(\n1\n)"), "x←(\n  1\n)");
    assert_eq!(formatted_in_editor("// a.apla\n(\n    1\n)"), "(\n 1\n)");
}

#[test]
fn members_under_several_openers_stay_where_their_author_put_them() {
    let plain = "p←(\n    1\n)\n";
    for literal in [
        "x←(a:(b:(\n    c:1\n)))",
        "x←(a:(\n    c:1\n)\nb:(\n    c:1\n))",
        "x←(a:(\n        c:1\n    )\n    b:2\n)",
        "f←{(\n        c:1\n    )}",
        "long←(a:1\n    b:2\n)",
        "x←(a:(\n       c:1\n   )\n   b:2\n  )",
    ] {
        check_unchanged(&format!("{plain}{literal}"));
    }
    assert_eq!(
        formatted(&format!("{plain}long←(a:(\nc:1\n)\n)")),
        format!("{plain}long←(a:(\n    c:1\n)\n)")
    );
}

#[test]
fn a_table_that_lines_up_stays() {
    for table in [
        "m←[\n  1    20    'a'\n  300  4     'bc'\n]",
        "m←[\n    1    20   'a'\n  300     4  'bc'\n]",
        "m←[\n  'n'   'price'\n  'tea'    1.5\n  'ale'   12\n]",
        "m←[  1   2\n     3   4 ]",
        "m←[\n  1   2\n  3   4\n\n  100 2\n  300 4\n]",
        "m←[\n⍝ name    n\n  'tea'   1\n]",
        "p←(\n 1\n)\nm←[\n ⍝ name    n\n   'tea'   1\n   'ale'   2\n]",
        "m←[ ⍝ a    b\n      1    2\n      3    4\n]",
    ] {
        check_unchanged(table);
    }
    let rows = "  1    'a'\n".repeat(9);
    check_unchanged(&format!("m←[\n{rows}   2   'b'\n]"));
}

#[test]
fn a_heading_moves_with_its_columns() {
    check(
        "// a.apla\n[\n    ⍝ name   n\n      'tea'  1\n      'ale' 20\n]",
        expect![[r#"
            [
             ⍝ name   n
               'tea'  1
               'ale' 20
            ]
        "#]],
    );
    check(
        "// a.apla\n[       ⍝ n\n    'tea' 1\n    'ale' 2\n]",
        expect![[r#"
            [    ⍝ n
             'tea' 1
             'ale' 2
            ]
        "#]],
    );
    check(
        "[\n ⍝ name  price  n\n 'tea' 1.5 1\n 'lemonade' 12 300\n]",
        expect![[r#"
            [
             ⍝ name     price n
             'tea'        1.5   1
             'lemonade'  12   300
            ]
        "#]],
    );
    check(
        "[\n ⍝ some prose\n 'tea' 1\n 'lemonade' 12\n]",
        expect![[r#"
            [
             ⍝ some prose
             'tea'       1
             'lemonade' 12
            ]
        "#]],
    );
}

#[test]
fn comments_that_line_up_keep_their_distance() {
    assert_eq!(
        formatted("(\na:1      ⍝ one\nlong:2   ⍝ two\n)"),
        "(\n a:1      ⍝ one\n long:2   ⍝ two\n)"
    );
}

#[test]
fn the_deepest_nesting_is_formatted() {
    let text = formatted(&("(\n".repeat(1000) + "1" + &"\n)".repeat(1000)));
    assert!(text.starts_with("(\n (\n  (\n") && text.ends_with("  )\n )\n)"));
}

fn with_functions(marked: &str) -> String {
    let mut settings = Settings::default();
    settings.format.functions = true;
    let (analysis, span) = fixture_with(marked, settings);
    applied(&analysis, &analysis.format(span, None))
}

#[test]
fn a_setting_indents_functions_as_dyalog_does() {
    let saved = "\
:Class A
    ∇ r←F x;y
      ;z
    ⍝ kept
      :Select x
      :Case 1 ⋄ a
      :Else
          :While b
          :OrIf c
     AGAIN:d←{{
                      ⍵
                  }⍵
              }e
          :Until f
          :AndIf g
          r←(
           h:{
               ⍵
           }
          )
      :EndSelect
    ∇
      G←{

          ⍵}
:EndClass";
    let keeps = |line: &str| line.contains(['⍝', 'F', 'G']);
    let lines = saved
        .lines()
        .map(|line| if keeps(line) { line } else { line.trim_start() });
    let flat = Vec::from_iter(lines).join("\n");
    assert_eq!(with_functions(&flat), saved);
    assert_eq!(with_functions(saved), saved);
    assert!(formatted(&flat).contains("\n:Select x\n"));
}

#[test]
fn a_file_of_one_function_keeps_the_margin_that_dyalog_saved() {
    for saved in [
        " F x\n :If x\n     y\n :EndIf\nL:z",
        "F x\r\n :If x\r\n     y\r\n :EndIf",
        "F x\n:If x\n    y\n:EndIf",
        "F x\nL:y ⋄ z\n :If x\n     y\n :EndIf",
        " f←{\n     ⍵\n }",
        "f←{\n     ⍵\n }",
        "f←{\n    ⍵\n}",
    ] {
        assert_eq!(with_functions(&format!("// f.aplf\n{saved}")), saved);
    }
}

#[test]
fn comments_keep_their_column_as_a_function_is_indented() {
    assert_eq!(
        with_functions("f←{\na         ⍝ one\n      bb  ⍝ two\nc ⍝ three\n}"),
        "f←{\n    a     ⍝ one\n    bb    ⍝ two\n    c ⍝ three\n}"
    );
}

#[test]
fn functions_keep_their_margins_in_a_file_with_an_error() {
    let broken = "∇ F\n:If a\n:If b\nc\n:EndIf\n∇";
    assert_eq!(with_functions(broken), broken);
    // Its lost `⋄` is only a warning.
    let unpaired = "∇ F\n:If a\nb :If c\n:EndIf\n:EndIf\n∇";
    assert_eq!(with_functions(unpaired), unpaired);
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn blanks(rng: &mut Rng) -> &'static str {
    pick(rng, &["", "", " ", " ", "   ", "\t"])
}

fn random_value(rng: &mut Rng, depth: usize) -> String {
    let atoms = [
        "1",
        "¯2.5",
        "300",
        ".5",
        "1E3",
        "2J¯1",
        "'a'",
        "'漢 字'",
        "'it''s'",
        "⍬",
        "x",
        "(1  2)",
        "+",
        "{⍵\n  ⍵}",
        "x[1]",
    ];
    let mut value = String::new();
    for _ in 0..rng.usize(1..4) {
        match rng.usize(..4) {
            0 if depth > 0 => value += &random_literal(rng, depth - 1),
            _ => value += pick(rng, &atoms),
        }
        value += blanks(rng);
    }
    value
}

fn random_literal(rng: &mut Rng, depth: usize) -> String {
    let kinds = [
        ("[", "", "]"),
        ("[", "", "]"),
        ("(", "", ")"),
        ("(", "a:", ")"),
        ("{", "", "}"),
    ];
    let (opener, name, closer) = kinds[rng.usize(..kinds.len())];
    let separators = [
        "\n",
        "\n",
        "\n",
        "\r\n",
        "\u{85}",
        "⋄",
        "⍝ note \n",
        "⍝ a  b\n",
    ];
    let mut text = opener.to_string();
    for index in 0..rng.usize(2..6) {
        if index > 0 {
            text += pick(rng, &separators);
        }
        text += blanks(rng);
        if rng.usize(..4) > 0 {
            text = text + name + &random_value(rng, depth);
        }
    }
    text + closer
}

/// All that a value can depend on: the tokens, the separators and what each group is.
fn without_blanks(tree: &Tree) -> Vec<String> {
    let (reader, mut found, mut pending) = (tree.reader(), Vec::new(), vec![tree.root()]);
    while let Some(group) = pending.pop() {
        for item in group.items() {
            for part in item.parts_and_comment() {
                let text = reader.text(part.span());
                match part {
                    Part::Group(group) => {
                        found.push(format!("{:?}", pending.push_mut(group).role()))
                    }
                    _ if text.starts_with('⍝') => found.push(text.replace(' ', "")),
                    _ if split_numbers(&text).next().is_none() => found.push(text.into()),
                    _ => found.extend(split_numbers(&text).map(|(_, number)| number.into())),
                }
            }
            found.push(format!("{:?}", item.separator().map(|(kind, _)| kind)));
        }
    }
    found
}

#[test]
fn formatting_changes_only_blanks_and_is_idempotent() {
    let mut changed = 0;
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let kind = [FileKind::Array, FileKind::Statements][rng.usize(..2)];
        let mut settings = Settings::default();
        settings.format.indent = rng.bool().then(|| rng.usize(..4));
        let tab_size = Some(rng.usize(1..5));
        let settings = Arc::new(settings);
        let analyse = |text: &str| Analysis::finished(&Source::new(text, kind), settings.clone());
        let text = blanks(rng).to_string() + &random_literal(rng, 2) + &random_value(rng, 1);
        let before = analyse(&text);
        let once = applied(&before, &before.format(0..text.len(), tab_size));
        let after = analyse(&once);
        assert_eq!(
            without_blanks(&before.tree),
            without_blanks(&after.tree),
            "{text}"
        );
        assert_eq!(
            applied(&after, &after.format(0..once.len(), tab_size)),
            once,
            "{text}"
        );
        changed += usize::from(once != text);
    }
    assert!(changed > 500, "only {changed} sources needed formatting");
}

#[test]
fn formatting_never_moves_the_blame_for_a_stray_bracket() {
    check_unchanged("x←[\n a 1◊] 8[\n0 ⋄ 2]\n]");
    assert_eq!(formatted("x←[\n1\n]\ny←2)"), "x←[\n 1\n]\ny←2)");
}
