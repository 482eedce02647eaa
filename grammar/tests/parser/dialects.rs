//! Files of other APLs: how they are known, and what is an error in them.

use aplan_grammar::{Dialect, FileKind, Source, SyntaxErrorKind, Tree};

fn parse_errors(tree: &Tree) -> Vec<(usize, SyntaxErrorKind)> {
    let line = |offset| tree.text().byte_to_line(offset) + 1;
    let errors = tree.errors(10).into_iter();
    Vec::from_iter(errors.map(|error| (line(error.span.start), error.kind)))
}

fn parse_errors_in(name: &str, text: &str) -> Vec<(usize, SyntaxErrorKind)> {
    parse_errors(&Tree::parse(
        text,
        FileKind::of(name).expect("an APL file name"),
    ))
}

const OTHER_APLS: &[&str] = &[
    "#!/usr/local/bin/apl --script\nx←[1 2]",
    "⍝! -*- mode: gnu-apl -*-\nx←(a:1 ⋄ 2)",
    "t←\"\"\"\nit's (so \"\n\"\"\"",
    "t←«««\nit's »\n»»»",
    "t←«it's»",
    "∇f\n t←\"one (\nit's \\\" two\"\n∇",
    "x←(\"it's\") 1",
    "t←⎕INP 'END'\nit's\nEND",
    "t←⊃'<?' '?>' ⎕inp[1] \"END\" ⍝ a page\nit's (\n END )",
    "x←1 # don't",
    "## Reader's notes",
    "x←1\n)off\nit's prose",
    "]NEXTFILE\nit's prose",
    "f←{$[⍵;1;\n0]}",
    "a←1 ◊ b←\"x\" ◊ c←3",
    "f←{⍶ ⍵}",
    "x←⎕FIO[49] 'a'",
    // APL+Win
    "Z←F X;I\n:Try\n Z←÷X\n:CatchAll\n Z←0\n:EndTry",
    "∇ F X\n[1] :returnif X=0\n∇",
    "∇ F;⎕ELX\n⎕ELX←'→0'\n∇",
    "x←(⎕VI t)/⎕FI t",
    // NARS2000
    "∇ F X\n:Switch X\n:Case 1\n:EndSwitch\n∇",
    ":For i :In ⍳9 ⋄ :LeaveIf i>3 ⋄ :EndFor",
    "x←{√⍵}¨1..9",
    "x←'0' ⎕EA '÷0' ⋄ y←⌊/∞ 1",
    "x←a∪⍦b",
    // dzaima/APL
    "t←⎕NS ⍬\nt.k←(a:\"x\" ⋄ b:⎕LNS 'f')",
    "f←{⍵=0:←1\n⍵=1:←2}\nk←(a:\"x\")",
    "x⍮←2",
    // Kap
    "namespace(\"geo\")\ndeclare(:export area)",
    "∇ (a) add (b) {\n if (isLocallyBound('a)) { a+b } else { b }\n}",
    "∇ twice (x) { 2×x }",
    "quote ⇐ { @\",⍵,@\" }\nmarks ← (@( @# @\\n @])",
];

#[test]
fn another_apl_is_known_by_its_marks_and_has_no_errors() {
    for &text in OTHER_APLS {
        for text in [text.into(), text.replace('\n', "\r\n")] {
            let tree = Tree::parse(&text, FileKind::AnyApl);
            assert_eq!(tree.dialect(), Dialect::Other, "{text}");
            assert_eq!(parse_errors(&tree), [], "{text}");
        }
    }
}

#[test]
fn dyalogs_own_kinds_are_dyalog_whatever_their_marks_or_the_setting() {
    for name in ["a.apls", "a.aplf", "a.apln", "a.dyalog", "a.apla"] {
        for &text in OTHER_APLS {
            let source = Source::new(text, FileKind::of(name).unwrap());
            let tree = source.in_dialect(Some(Dialect::Other)).finished_tree();
            assert_eq!(tree.dialect(), Dialect::Dyalog, "{name}: {text}");
        }
    }
}

#[test]
fn dyalog_code_and_its_slips_are_no_marks() {
    for text in [
        "#!/usr/bin/dyalogscript\nx←1 # y",
        "#.x←1\n# Run x",
        ":Namespace N\n x←\"it's\"\n:EndNamespace",
        "⎕SE.f 1 # y",
        "refs←# ns ⋄ ⎕CS # ⋄ # ⎕NS '' ⋄ (a # b)",
        "f←{a # b}",
        "x←\"abc\" ◊ y←1",
        "x←{\"a\":1, \"b\":2, \"c\":3}",
        "x←(a:\"it's\")",
        "x←(\n 1 # one\n 2\n)",
        "x←\"abc\ny←1",
        "x←'<a b=\",n,'\" c=\"',m,'\">'\ny←'\"'",
        "x←'\"\"\"' ⍝ $[ # it's «««",
        "x←1\n)OFF\n\n⍝ the end\n",
        "x←'0' ⎕EA '÷0'",
        "x←(⎕AF 'Z')<⎕AF y",
        "_←⎕NQ # 9999 ⋄ refs← # ns",
        "x←√2",
        "x←1..5",
        "x←1. .5 ⋄ y←1. .5",
        "π←○1 ⋄ area←π×r*2 ⋄ around←2×π×r",
        "x←[π ⋄ √2 ⋄ ∞]",
        "f←{⍵=0:←1 ⋄ ⍵}",
        "∇ F X\nretry:Try X\n{⍵:Assert ⍵}X\n∇",
        ":Trap 0\n:Catch\n:EndTrap",
        ":If isAplWin ⋄ ⎕ELX←'→0' ⋄ :Else ⋄ ⎕TRAP←0 'C' '→0' ⋄ :End",
        "∇ {r}←{x} F y\n∇\n∇ {x} G y\n∇\n∇ h←{\n⍵\n}\n∇",
        "∇ r {x} F y\n∇\n∇ F {y}\n∇",
        "f←{\n∇ x {\n⍵\n}⍵\n}",
        "use('x') ⋄ io:println 'x'",
        "]box on ⍝ \"\n)copy \"it's\"",
    ] {
        let tree = Tree::parse(text, FileKind::AnyApl);
        assert_eq!(tree.dialect(), Dialect::Dyalog, "{text}");
    }
}

#[test]
fn the_setting_overrules_the_marks() {
    let parse_errors_as = |text, dialect| {
        let source = Source::new(text, FileKind::AnyApl).in_dialect(Some(dialect));
        parse_errors(&source.finished_tree())
    };
    assert_eq!(
        parse_errors_as("x←1 # don't", Dialect::Dyalog),
        [(1, SyntaxErrorKind::UnclosedString)]
    );
    assert_eq!(parse_errors_as("x←(a:\"b\" ⋄ [1 2])", Dialect::Other), []);
}

#[test]
fn brackets_and_quotes_are_wrong_in_any_apl() {
    assert_eq!(
        parse_errors_in("a.apl", "x←(1 2\nt←\"\"\"\n)\n\"\"\"\ny←'a\nz←1]"),
        [
            (1, SyntaxErrorKind::UnclosedBracket),
            (5, SyntaxErrorKind::UnclosedString),
            (6, SyntaxErrorKind::UnopenedBracket)
        ]
    );
    assert_eq!(
        parse_errors_in("a.apl", "t←⎕INP 'END'\n(\nEND\n("),
        [(4, SyntaxErrorKind::UnclosedBracket)]
    );
}

#[test]
fn a_double_quote_hides_no_lost_quote_from_dyalog() {
    let page = "x←'<a b=\"',(⍕n),'\" c=\"',(⍕m),'\">'";
    assert_eq!(parse_errors_in("a.aplf", page), []);
    for (at, _) in page.match_indices('\'') {
        let text = format!("{}{}", &page[..at], &page[at + 1..]);
        for name in ["a.aplf", "a.apl"] {
            let found = parse_errors_in(name, &text);
            assert!(
                found.contains(&(1, SyntaxErrorKind::UnclosedString)),
                "{text}"
            );
        }
    }
    assert_eq!(
        parse_errors_in("a.aplf", "x←\"it's\""),
        [(1, SyntaxErrorKind::ForeignQuotes)]
    );
    assert_eq!(parse_errors_in("a.aplf", "x←1\" ⍝ it's"), []);
}

#[test]
fn the_numbers_of_a_functions_lines_are_blanks() {
    for (name, text) in [
        ("a.apl", "∇Show x\n[1] ⎕←x\n[2]\n[2.1] :Return\n∇"),
        ("a.apl", "[0] r←f\n[1] r←1"),
        ("a.aplf", "r←f\r\n[1]   r←(\r\n[2]    a:1\r\n[3]   )"),
        ("a.dyalog", "  ∇ f←{\n[1]  ⍵\n[2] }\n  ∇"),
    ] {
        assert_eq!(parse_errors_in(name, text), [], "{text}");
    }
    for text in ["[1]", "x←1\n[1] 2", "∇f\n∇\n[1]", "x←(\n[0]\n[1]\n)"] {
        let found = parse_errors_in("a.apl", text);
        assert_eq!(found[0].1, SyntaxErrorKind::MissingSeparator, "{text}");
    }
}

#[test]
fn an_edit_in_another_apl_lexes_its_leaf() {
    let row = "t←\"\"\"\nit's\n\"\"\" # so\n";
    let source = Source::new(&row.repeat(8000), FileKind::AnyApl);
    source.finished_tree();
    let middle = 4000 * row.len();
    let tree = source.edited(middle..middle, "1\n").finished_tree();
    assert!(tree.tokens_lexed() < 1000, "{}", tree.tokens_lexed());
}

#[test]
fn a_word_of_another_apl_is_not_corrected_to_one_of_dyalogs() {
    let advice = |text| {
        let mut found =
            Tree::parse(text, FileKind::Statements).errors_and_warnings(1, &Default::default());
        let found = found.remove(0);
        (found.message, found.suggestion)
    };
    let foreign = |start| (format!("{start}: it belongs to another APL"), None);
    assert_eq!(advice("a ⎕EA b"), foreign("Dyalog has no `⎕EA`"));
    assert_eq!(advice("a ⎕ss b"), foreign("Dyalog has no `⎕ss`"));
    assert_eq!(
        advice(":EndTry"),
        foreign("no statement starts with `:EndTry`")
    );
    assert_eq!(advice("⎕NGTE a").1.as_deref(), Some("⎕NGET"));
}

#[test]
fn an_apl_file_may_be_one_function_whose_header_has_locals() {
    let found =
        |text| Tree::parse(text, FileKind::AnyApl).errors_and_warnings(9, &Default::default());
    assert_eq!(found("Z←A F B;I;⎕IO\n:If A ⋄ Z←B ⋄ :End"), []);
    assert_eq!(found("x←1;2")[0].kind, SyntaxErrorKind::MisplacedSemicolon);
}
