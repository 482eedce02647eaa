//! Expressions, headers and control structures. `«` and `»` mark the span of each error.

use aplan_grammar::SyntaxErrorKind::{self, *};
use aplan_grammar::{FileKind, SyntaxError, Tree};

#[track_caller]
fn errors_and_warnings(kind: FileKind, marked: &str) -> Vec<SyntaxError> {
    let mut text = marked.replace(['«', '»'], "");
    let errors_and_warnings = Tree::parse(&text, kind).errors_and_warnings(10, &Default::default());
    for error in errors_and_warnings.iter().rev() {
        text.insert(error.span.end, '»');
        text.insert(error.span.start, '«');
    }
    assert_eq!(text, marked, "{errors_and_warnings:?}");
    errors_and_warnings
}

#[track_caller]
fn check_in(kind: FileKind, error_kind: SyntaxErrorKind, is_warning: bool, cases: &[&str]) {
    for marked in cases {
        let found = errors_and_warnings(kind, marked);
        assert!(
            found
                .iter()
                .all(|it| (it.kind, it.is_warning) == (error_kind, is_warning)),
            "{marked}: {found:?}"
        );
    }
}

#[track_caller]
fn errors(error_kind: SyntaxErrorKind, cases: &[&str]) {
    check_in(FileKind::Statements, error_kind, false, cases);
}

#[track_caller]
fn warnings(error_kind: SyntaxErrorKind, cases: &[&str]) {
    check_in(FileKind::Statements, error_kind, true, cases);
}

#[test]
fn what_some_choice_of_classes_makes_right_is_accepted() {
    for text in [
        "(f g h ⋄ 1 f ⋄ a∘b c ⋄ x/y ⋄ +⍣2 g x ⋄ (f⍤a 1)¨x ⋄ 1 op 2¨y)",
        "(sum:+/ ⋄ mean:+⌿÷≢ ⋄ fork:1+2×⊢ ⋄ each:¨ ⋄ rows:⍤1)",
        "x←a, ⋄ f←a b 1+ ⋄ r←'a'⎕R'b'⍠1⊢y ⋄ r←'a' ns.⎕R 'b'⊢y",
        "r←(⍎'+')¨0 1 ⋄ r←(⊢,(⍎name))¨0 1",
        "x[1],←2 ⋄ x/⍨←m ⋄ x∘←1 ⋄ (2↑x)←0 ⋄ (a b)←1 ⋄ ns[1].(a b)←⎕←1 ⋄ x,∘⊂←1 ⋄ +⍣g←≡",
        "#.a.##.⎕NL 2 ⋄ (a:1).a ⋄ ⎕SE.⍎'x' ⋄ a∘.b.c d ⋄ ⎕OFF 1 ⋄ ⎕U2286 x",
        "{⍺←⊢ ⋄ 0::→ ⋄ ⍵: ⋄ ⍺ ∇ ⍵} ⋄ 1{⍺⍺}2 ⋄ →0 ⋄ → ⋄ l:→l ⋄ ExitIf←→⍴∘0",
        "set←{⍺⍺⊣⍺⍺[⍺;2]←⍵}",
        "∘∘∘ ⋄ ∘ ⋄ . ⋄ ∘∘∘'why' ⋄ {⍵:.'why'} ⋄ {⍵:...} ⋄ 2x ⋄ 1¯2",
    ] {
        assert_eq!(errors_and_warnings(FileKind::Statements, text), []);
    }
}

#[test]
fn a_malformed_expression_is_an_error_in_notation() {
    errors(
        MalformedExpression,
        &[
            "(1«+» ⋄ 2)",
            "[1 2 ⋄ 3 4«¨»]",
            "(a+«-/» ⋄)",
            "(1 ⋄ 3«←»4)",
            "(x«←» ⋄)",
            "(a:+«∘» ⋄ b:1+2«×»)",
            "(«ns.» ⋄ x[1«+»] ⋄ (2«×»)3)",
            "{(⍵«+» ⋄)}",
        ],
    );
    errors(FunctionInList, &["(«+/» ⋄ -\n«{⍵}»)"]);
    check_in(FileKind::Array, MalformedExpression, false, &["1 2«,»"]);
}

#[test]
fn elsewhere_it_is_a_warning() {
    warnings(
        MalformedExpression,
        &[
            "x←1«+»",
            "x,←y«,»",
            "x←«¨»y",
            "(f:{⍵«+»})",
            "{x«=»:1}",
            "→x«⍴»",
            ":If x«=» ⋄ «:ElseIf» ⋄ :EndIf",
            "'a'«.»x",
        ],
    );
    warnings(
        MalformedNumber,
        &["1 «1.2.3» 4", "(«1E» ⋄)", "x←«2j»", "x←«¯» y"],
    );
    warnings(UnknownSystemName, &["«⎕NGTE» f", "∇ F;«⎕OI»\n∇"]);
    warnings(MisplacedColon, &["x=1«:»2", "{a:b«:»c}"]);
    warnings(ForeignQuotes, &["x←«\"a\"»,\"b\""]);
}

#[test]
fn glyphs_have_their_places() {
    errors(
        MisplacedGlyph,
        &[
            "1+«⍵»",
            "(1 ⋄ «→»2)",
            "{«→»0}",
            "x «→»1",
            "∇ F\n«⍺⍺» 1\n∇",
            "{(f:(∇ F\n«⍵»\n∇))}",
            "x\n«∇»",
        ],
    );
    errors(UnopenedBracket, &["f←1\n ⍺=1:⍵\n«}»"]);
}

#[test]
fn a_header_is_held_to_its_forms() {
    let check = |cases| check_in(FileKind::Function, MalformedHeader, false, cases);
    check(&[
        "{r}←{x}(f Op g)(a b);⎕IO;t\n;u\nr←1",
        "∇ F\n1",
        "f←{\n⍵}",
        "f←+/",
    ]);
    check(&[
        "r←F«+»x\nr←1",
        "r←a F b «c»\nr←1",
        "F;a«,»b",
        "F;a«;»\n1",
        "«←F x»\n1",
        "F\n;a «b»",
    ]);
    check_in(
        FileKind::Function,
        MisplacedSemicolon,
        false,
        &["F\nx←1\n«;a»"],
    );
}

#[test]
fn indentation_picks_the_structure_that_lost_its_end() {
    errors(
        UnclosedStructure,
        &[
            ":If a\n «:If» b\n  c\n:EndIf",
            "«:If» a\n :If b\n  c\n :EndIf",
            "«:If» a\n b\n:If c\n d\n:EndIf",
            ":If a\n «:If» b ⋄ c\n:Else\n d\n:EndIf",
            ":For i :In x\n «:If» i\n:EndFor",
            ":Namespace N\n«∇ F»\n 1\n:EndNamespace",
            "«∇ F»\n 1\n∇ G\n∇",
            "«:Class» C\n∇ F\n∇",
        ],
    );
}

#[test]
fn any_other_slip_in_a_structure_costs_one_error() {
    errors(
        MismatchedStructure,
        &[":If a\n b\n«:EndFor»", ":For i :In x\n«:Until» 1"],
    );
    errors(
        MisplacedControlWord,
        &[
            ":If a\n  b\n «:EndIf»\n:EndIf",
            ":While a\n  b\n «:Else»\n  c\n :EndIf\n:End",
            ":If a\n:Else\n«:ElseIf» b\n:End",
            ":If a\n:AndIf b\n«:OrIf» c\n:End",
            ":If a ⋄ «:Leave» ⋄ :End",
            "{«:If» ⍵}",
            ":Namespace N\n«:Field» a\n:EndNamespace",
        ],
    );
    errors(
        UnknownControlWord,
        &[
            ":If a\n«:EndFi»",
            "«:Fi» a\n:Else\n:EndIf",
            ":If a\n«:Esle»\n:End",
            "«If» a\n b\n:EndIf",
            "«For» i :In x\n b\n:EndFor",
        ],
    );
    check_in(
        FileKind::Dyalog,
        UnknownControlWord,
        false,
        &["«Class» C\n∇ F\n∇\n:EndClass", "Class C\n:If C\n:EndIf"],
    );
    errors(
        MalformedControlWord,
        &[
            "«:For» i x\n:End",
            ":If a\n:Else «If b»\n:Else\n:End",
            "«:Access» Pubic",
            ":Namespace a«.b»\n:End",
        ],
    );
    errors(UnclosedString, &[":If a ⋄ «'b ⋄ :EndIf»"]);
}

#[test]
fn any_code_may_stand_between_the_conditions_of_an_until() {
    errors(
        MisplacedControlWord,
        &[
            ":Repeat\n:Until y\n:If y\n:EndIf\n:OrIf y",
            ":While x\n:Until y\n:For i :In y\n:Leave\n:End\n:AndIf y\n:Return\n:AndIf y",
            ":Repeat\n:Until a\n:Repeat\n:Until b\n:AndIf c\n:OrIf d",
            ":If a\n:Repeat\n:Until b\n:OrIf c\n:AndIf d\n:EndIf",
            ":If a\n:Else\n:Repeat\n:Until b\n:With c\n:End\n:OrIf d\n:EndIf",
            ":Repeat\n:Until a\n:AndIf b\n:If y\n:EndIf\n«:OrIf» c",
            ":Repeat\n:EndRepeat\n:If y\n:EndIf\n«:OrIf» y",
            ":With a\n:Repeat\n:Until y\n:EndWith\n«:OrIf» y",
        ],
    );
}

#[test]
fn a_path_after_a_control_word_is_not_code() {
    for line in [
        ":Using Lib,C:\\Users\\O'Brien\\lib.dll",
        ":using Lib,C:\\a (old\\\"b\".dll ⍝ it's ⋄ old",
        ": Using ,it's.dll",
        ":Using System ⋄ :Field x",
    ] {
        let text = format!(":Require file://O'Brien/B.aplc\n:Class A\n{line}\n:EndClass");
        assert_eq!(errors_and_warnings(FileKind::Script, &text), []);
    }
    errors(UnclosedString, &[":Using System ⋄ x←«'a»"]);
}

#[test]
fn a_classic_spelling_has_the_class_of_its_glyph() {
    errors(FunctionInList, &["(«⎕U2286»\n«⎕u2378»)"]);
    warnings(MalformedExpression, &["x←«⎕U2338» y"]);
    warnings(UnknownSystemName, &["«⎕U2268» x", "«⎕U02286» x"]);
}
