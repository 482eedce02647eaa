use crate::editing::actions::testing::{check, check_fixes, check_titles};

#[test]
fn the_closer_goes_where_the_literal_ends() {
    check_fixes("m←$0[1 2 ⋄ 3 4 ⍝ rows", &["m←[1 2 ⋄ 3 4] ⍝ rows"]);
    check_fixes("m←$0[1 2\n   3 4\nn←1", &["m←[1 2\n   3 4]\nn←1"]);
    check_fixes("m←$0[a b\n   c d\nF m", &["m←[a b\n   c d]\nF m"]);
    check_fixes("x←(a:$0[1 ⋄ 2)", &["x←(a:[1 ⋄ 2])"]);
    check_fixes("x←$0(", &["x←()"]);
    check_fixes(
        "  x←$0(\r\n   a:1 ⍝ one\r\n  y←2",
        &["  x←(\r\n   a:1 ⍝ one\r\n  )\r\n  y←2"],
    );
    check_fixes("(\n a:$0[\n  1\n b:2\n)", &["(\n a:[\n  1\n ]\n b:2\n)"]);
    check_fixes("x←$0(\n'a'\n'b'\nn.x←x", &["x←(\n'a'\n'b'\n)\nn.x←x"]);
    check_fixes("// a.apla\n$0(\n1\n2", &["(\n1\n2\n)"]);
}

#[test]
fn the_body_of_a_control_structure_stays_outside() {
    for (line, closer, end) in [
        (":If (a>1)∧$0(a<5", ")", ":EndIf"),
        (":If 1=a$0[2", "]", ":EndIf"),
        (":If 0∊a$0[", "]", ":EndIf"),
        (":While 0<$0(≢a", ")", ":EndWhile"),
        (":For i :In $0(1 2", ")", ":EndFor"),
        (":Trap $0(0", ")", ":EndTrap"),
        (":If a\n:AndIf b≡$0(1 2", ")", ":EndIf"),
    ] {
        for body in ["r←1", "Log a", "Log a\n    :Return", "→0"] {
            let function = |line: &str| format!("∇F\n{line}\n    {body}\n{end}\n∇");
            let mended = line.replace("$0", "") + closer;
            check_fixes(&function(line), &[&function(&mended)]);
        }
    }
    check_fixes(
        ":For i :In $0(1\n    2\n    F i\n:EndFor",
        &[
            "?:For i :In (1)\n    2\n    F i\n:EndFor",
            "?:For i :In (1\n    2)\n    F i\n:EndFor",
        ],
    );
    check_fixes(":If $0(a ⋄ F b ⋄ :EndIf", &[":If (a) ⋄ F b ⋄ :EndIf"]);
    check_fixes(
        ":For $0(a b :In x\n    a\n:EndFor",
        &[":For (a b) :In x\n    a\n:EndFor"],
    );
}

#[test]
fn an_empty_namespace_does_not_take_the_statements_below() {
    check_fixes("p←$0(\np.a←1\np.b←2", &["p←()\np.a←1\np.b←2"]);
    check_fixes("p←$0(\nFill p", &["?p←()\nFill p", "?p←(\nFill p\n)"]);
    check_titles(
        "p←$0(\nFill p",
        &[
            "Insert the missing ) after (",
            "Insert the missing ) after line 2",
        ],
    );
}

#[test]
fn the_closer_goes_before_a_guard_or_an_assignment() {
    check_fixes("f←{\n $0(0=≢⍵:0\n ⍵\n}", &["f←{\n (0=≢⍵):0\n ⍵\n}"]);
    check_fixes("f←{⍵$0[1:0 ⋄ 1}", &["f←{⍵[1]:0 ⋄ 1}"]);
    check_fixes("x$0[i←0", &["?x[i]←0", "?x[i←0]"]);
    check("Insert", "∇r←$0{x F y\nr←y\n∇", "∇r←{x} F y\nr←y\n∇");
    check("Insert", "$0(a b←1 2", "(a b)←1 2");
    check_fixes("x←a$0(b c ⋄ y←2", &["x←a(b c) ⋄ y←2"]);
}

#[test]
fn each_likely_place_is_offered_and_none_is_preferred() {
    check_fixes("r←$0(⍴x⍴y", &["?r←(⍴x⍴y)", "?r←(⍴x)⍴y"]);
    check_fixes(
        ":If a$0[1=2\n    F a\n:EndIf",
        &[
            "?:If a[1=2]\n    F a\n:EndIf",
            "?:If a[1]=2\n    F a\n:EndIf",
        ],
    );
    check_fixes(
        "r←(1 2)$0(3 4(5 6)",
        &["?r←(1 2)(3 4(5 6))", "?r←(1 2)(3 4)(5 6)"],
    );
    check_fixes("r←$0{⍵+1¨x", &["r←{⍵+1}¨x"]);
    check_fixes("r←$0{2×⍵ x", &["?r←{2×⍵ x}", "?r←{2×⍵} x"]);
    check_fixes("$0{F x", &["?{}F x", "?{F x}"]);
    check_fixes("r←$0(a ⋄ b", &["?r←(a ⋄ b)", "?r←(a) ⋄ b"]);
    check_fixes("r←x$0[i ⋄ F r", &["?r←x[i] ⋄ F r", "?r←x[i ⋄ F r]"]);
}

#[test]
fn a_line_that_is_left_with_only_its_indentation_gets_the_closer() {
    check_fixes(" f←$0{\n     ⍵\n⍝ c\n \n", &[" f←{\n     ⍵\n⍝ c\n }\n"]);
    check_fixes(" x←$0(1\n    2\n \n y←1", &[" x←(1\n    2\n )\n y←1"]);
    check_fixes(" x←a$0(1\n \n y←1", &[" x←a(1)\n \n y←1"]);
}

#[test]
fn a_dfn_ends_after_the_last_line_that_needs_it() {
    check_fixes("f←$0{⍵+1\n  g←2", &["f←{⍵+1}\n  g←2"]);
    check_fixes("f←$0{⌽⍵ ⋄ g←{⍵}", &["f←{⌽⍵} ⋄ g←{⍵}"]);
    check_fixes("f←$0{⍵+1\ng←2", &["f←{⍵+1}\ng←2"]);
    check_fixes("f←$0{\n  ⍵+1\ng←2", &["f←{\n  ⍵+1\n}\ng←2"]);
    check_fixes("f←$0{a←1\nb←a+⍵\nb×⍵", &["f←{a←1\nb←a+⍵\nb×⍵}"]);
}
