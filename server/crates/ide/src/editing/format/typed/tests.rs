use crate::TextEdit;
use crate::fixture::fixture;

fn check_enter(marked: &str, expected: &str) {
    let (analysis, span) = fixture(marked);
    let edits = analysis.indent_on_enter(span.start, None);
    assert_eq!(
        TextEdit::apply(&edits, &analysis.tree.text().to_string()),
        expected
    );
}

/// Types `text` without its margins between `before` and `after`, in an editor that copies the
/// margin above and has a tab size of 3.
fn check_typed(before: &str, text: &str, after: &str) {
    let mut typed = String::from(before);
    let unindented = Vec::from_iter(text.split('\n').map(str::trim_start)).join("\n");
    for key in unindented.chars() {
        let line = typed.rsplit('\n').next().unwrap_or_default();
        let margin = line[..line.len() - line.trim_start().len()].to_owned();
        typed.push(key);
        if key == '\n' {
            typed += &margin;
        }
        let (analysis, span) = fixture(&format!("{typed}$0{after}"));
        let edits = match key {
            '\n' => analysis.indent_on_enter(span.start, Some(3)),
            ')' | ']' | '}' | '∇' => analysis.indent_on_closer(span.start),
            _ => continue,
        };
        typed = TextEdit::apply(&edits, &typed);
    }
    assert_eq!(typed, format!("{before}{text}"));
}

#[test]
fn enter_follows_the_file() {
    check_enter("p←(\n    1\n)\nx←[\n$0", "p←(\n    1\n)\nx←[\n    ");
    check_enter(
        "f←{(\n      a:1\n$0\n   )}",
        "f←{(\n      a:1\n      \n   )}",
    );
}

#[test]
fn enter_indents_inside_a_literal() {
    check_enter("  x←(\n$0\n  )", "  x←(\n   \n  )");
    check_enter("x←(\n a:[\n        $0\n ]\n)", "x←(\n a:[\n  \n ]\n)");
    check_enter("x←[\n   1\n 100\n\n$0\n]", "x←[\n   1\n 100\n\n \n]");
    check_enter("m←[1 2\n$0]", "m←[1 2\n   ]");
    check_enter("m←(a:(\n$01)\n   b:2)", "m←(a:(\n 1)\n   b:2)");
    check_enter(" x←(\n  1\n  $0)", " x←(\n  1\n )");
}

#[test]
fn enter_indents_inside_a_literal_that_is_not_closed_yet() {
    check_enter("x←(\n$0", "x←(\n ");
    check_enter("x←( ⍝ note\n$0\ny←1", "x←( ⍝ note\n \ny←1");
    check_enter("m←[1 2 ⍝ note\n$0", "m←[1 2 ⍝ note\n   ");
    check_enter("x←(\n a:1\n$0", "x←(\n a:1\n ");
}

#[test]
fn control_structures_are_indented_as_they_are_typed() {
    let body = "\
:For x :In xs ⍝ all
   :If x ⋄ a ⋄ :EndIf
   :If x>1
   :AndIf x<9
      :Select x
      :Case 2 ⋄ a
      :Case 3
         b
      :Else
         c←(
            1
         )
         d
      :End
   :Else
      :Repeat
         e
      :Until f
      :OrIf g
   :EndIf
:EndFor
r";
    check_typed("", body, "");
    check_typed("∇ F\n", body, "\n∇\n∇ G\n:If 1\n:EndIf\n∇");
}

#[test]
fn dfns_are_indented_as_they_are_typed() {
    let dfn = "f←{\n   g←{⍺←1\n      ⍵=0:1\n      ∇ ⍵-1\n   }¨⍵\n   (\n      a:g\n   )\n}\nx";
    check_typed("", dfn, "");
    check_typed("h←{\n   ", &dfn.replace('\n', "\n   "), "\n}");
    check_typed("", "m←[1 2\n   3 4\n  ]\nx", "");
}

#[test]
fn typed_code_takes_the_steps_of_the_code_above() {
    let class = ":Class A\n    ∇ F\n      :If a\n          b\n      :EndIf\n    ∇\n    ";
    check_typed(
        class,
        "∇ G\n      :While c\n          d\n      :End\n    ∇\n:EndClass\n",
        "",
    );
    check_typed("f←{\n\ta\n}\n", "g←{\n\tb\n}", "");
    check_typed(
        ":Select a\n  :Case 1\n    ",
        "b\n  :Case 2\n    c\n:EndSelect\n",
        "",
    );
}

#[test]
fn enter_leaves_what_the_author_has_placed() {
    check_enter(":If a\n  b\n :EndIf\n$0", ":If a\n  b\n :EndIf\n ");
    check_enter(":If a\n  b\n⍝ note\n$0", ":If a\n  b\n⍝ note\n");
    check_enter(":If a\n  b\nL:c\n$0", ":If a\n  b\nL:c\n  ");
    check_enter("// a.apla\n1\n  $0", "1\n  ");
    check_enter("$0", "");
}

#[test]
fn enter_before_a_closer_indents_the_closer() {
    check_enter(" f←{\n     a\n     $0}", " f←{\n     a\n }");
    check_enter(" :If a\n     b\n$0:EndIf", " :If a\n     b\n :EndIf");
}
