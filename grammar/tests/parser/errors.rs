use aplan_grammar::{FileKind, MAX_NESTING, SyntaxErrorKind, Tree};

/// `«` and `»` mark the span of each expected error.
#[track_caller]
fn check(marked: &str, parse_errors: &[SyntaxErrorKind]) {
    let mut text = marked.replace(['«', '»'], "");
    let errors = Tree::parse(&text, FileKind::Statements).errors(10);
    for error in errors.iter().rev() {
        text.insert(error.span.end, '»');
        text.insert(error.span.start, '«');
    }
    assert_eq!(text, marked);
    assert!(
        errors.iter().map(|error| &error.kind).eq(parse_errors),
        "{errors:?}"
    );
}

#[test]
fn traditional_code_is_left_alone() {
    for text in [
        "x[1;2] ⋄ x[;] ⋄ +/[1]x ⋄ {⍵}[1]x ⋄ 'ab'[1]",
        "f←{0::(a:1) ⋄ Check ⍵: ⋄ ⍵=0:0\n ∇ ⍵-1}",
        "{z}←{x}F(a b);t\nstart: :For i :In (1 ⋄ 2)\n:EndFor",
        "#!/bin/it's\n)copy dfns (\n]box on\n:Section Reader's (notes\n:EndSection\n:Require file://a'b",
        "x←\"a (\" ◊ y←$1",
        "(f:(∇ r←f x;t\n :If x ⋄ l:r←1 ⋄ :End\n∇))",
    ] {
        check(text, &[]);
    }
}

#[test]
fn items_of_the_wrong_form() {
    check("«[⋄]»", &[SyntaxErrorKind::EmptyBlock]);
    check("x←«[1 2 3]»", &[SyntaxErrorKind::MissingSeparator]);
    check("[1«;»2 ⋄ 3;4]", &[SyntaxErrorKind::MisplacedSemicolon]);
    check("[«a:»1 ⋄ b:2]", &[SyntaxErrorKind::MemberInBlock]);
    check("(«a:»1 ⋄ 2 ⋄ 3)", &[SyntaxErrorKind::MemberInList]);
    check("(a:1 ⋄ «2 3»)", &[SyntaxErrorKind::ValueInNamespace]);
    check("(«:»1)", &[SyntaxErrorKind::MissingName]);
    check("(«a:» ⋄ b:1)", &[SyntaxErrorKind::MissingValue]);
    check("(«'a'»:1)", &[SyntaxErrorKind::InvalidName]);
    check("(a:1 b«:»2)", &[SyntaxErrorKind::ExtraColon]);
}

#[test]
fn pasted_characters_are_errors_only_in_notation() {
    check("(a:1 ⋄«\u{A0}»b:2)", &[SyntaxErrorKind::ForeignCharacter]);
    check("[1 2 «◊» 3 4]", &[SyntaxErrorKind::ForeignCharacter]);
    check(
        "(«“a”»:1 ⋄ b:«\"x)\"»)",
        &[SyntaxErrorKind::ForeignQuotes; 2],
    );
    check("1\u{A0}2 ◊ “a”", &[]);
}

#[test]
fn a_missing_closer_costs_one_error() {
    for text in [
        "a←«[»1 2\n   3 4\nb←(x:1)",
        "cfg←(\n size:«[»1 2\n  3 4\n name:'box'\n)",
        "(\n «(»a:1 ⋄ b:2\n (a:1 ⋄ b:2)\n)",
        "«(»\n (a:1)\n b c\n",
        "x←«(»\na:1\nb:(\n c:2\n)\ny←(1 ⋄ 2)",
        "(\n a:«(»\n  x:1\n b:(\n  y:2\n )\n)",
        "∇ f\n r←«(»1 2\n∇\n∇ g\n r←(a:1)\n∇",
        "f←{\n x←«(»1 2\n ⍵:x\n}",
        "f←«{»\n ⍵:1\ng←{\n 2\n}",
        "(1 ⋄ «[»2 ⋄ 3)",
        "x←(a:1 ⋄ b:«[»1 2\n3 4\n c:2)",
        "x←«(»1 2\n]box on\n:Section it's",
    ] {
        check(text, &[SyntaxErrorKind::UnclosedBracket]);
    }
}

#[test]
fn an_extra_or_wrong_closer_costs_one_error() {
    for text in [
        "1 ⋄ 2«)»",
        "(\n (a:1)«)»\n (a:2)\n)",
        "(\n a:1 ⋄ b:2«)»\n (a:1 ⋄ b:2)\n (a:1)\n)",
        "(\n a:\n  x:1\n «)»\n b:2\n)",
        "(1 ⋄ 2«]» ⋄ 3)",
    ] {
        check(text, &[SyntaxErrorKind::UnopenedBracket]);
    }
    check("(1 ⋄ 2«]»", &[SyntaxErrorKind::MismatchedBracket]);
    check("x←[\n 1\n«)»\ny←(1)", &[SyntaxErrorKind::MismatchedBracket]);
}

#[test]
fn an_unclosed_string_costs_one_error() {
    for text in [
        "('one'\n «'two»\n 'three')",
        "(\n (a:«'x ⋄ b:[1 ⋄ 2])»\n (a:'y')\n)",
        "(a:'x ⋄ b:'y:z«')»",
    ] {
        check(text, &[SyntaxErrorKind::UnclosedString]);
    }
}

#[test]
fn nesting_past_the_limit_costs_one_error() {
    let parse_errors = |open: usize, close: usize| -> Vec<SyntaxErrorKind> {
        let text = format!("{}1{}", "(".repeat(open), ")".repeat(close));
        let errors = Tree::parse(&text, FileKind::Array).errors(10);
        errors.iter().map(|error| error.kind).collect()
    };
    assert_eq!(parse_errors(MAX_NESTING, MAX_NESTING), []);
    assert_eq!(
        parse_errors(MAX_NESTING + 1, MAX_NESTING + 1),
        [SyntaxErrorKind::TooDeep]
    );
    assert_eq!(parse_errors(200_000, 0), [SyntaxErrorKind::TooDeep]);
}

#[test]
fn plain_text_and_saved_variables_are_not_parsed() {
    for (name, text) in [
        ("Notes.VEC.apla", "it's ("),
        ("v.dyalog", "⌷v←<a>it's (</a>"),
    ] {
        let tree = Tree::parse(text, FileKind::of(name).expect("an APL name"));
        assert!(tree.is_unparsed() && tree.errors(10).is_empty(), "{name}");
    }
}

#[test]
fn a_bracket_in_a_condition_ends_with_its_line() {
    let text = ":If (a>1)∧(a<5\n    Log a\n:EndIf";
    let errors = Tree::parse(text, FileKind::Statements).errors(10);
    let ends = errors.iter().filter_map(|error| error.related.as_ref());
    assert!(ends.map(|(place, _)| place.start).eq(text.find('\n')));
}
