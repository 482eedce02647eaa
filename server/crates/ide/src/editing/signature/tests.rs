use crate::navigation::tests::{Project, marked};

const FILES: &str = "
// Pad.aplf
r←{fill} Pad (text width side);n
⍝ Pads the text.
// Move.aplf
Move←{
(x y z)←⍵
⍺←0
}
// Plain.aplf
{+/{⍺}/⍵}
// Open.aplf
{tie}←Open args;path;mode
(path mode)←2↑args
// Twice.aplo
r←(f Twice g) y
// Each.aplo
Each←{⍺ ⍺⍺¨⍵}
// Now.aplf
r←Now
// Make.aplf
Make←{⎕NEW Log}
// Log.aplc
:Class Log
∇level Write text
:Access Public
∇
:EndClass";

fn project(line: &str) -> Project {
    Project::new(&format!(
        "// Main.aplf\nMain;a;b;o;p\no←Make 1 ⋄ p←Pad\n{line}{FILES}"
    ))
}

/// `expected` is the active signature with its active parameter marked, or `none`.
#[track_caller]
fn check(line: &str, expected: &str) {
    let project = project(line);
    let shown = project.analysis.signature_help(project.offset).map(|help| {
        let signature = &help.signatures[help.active];
        marked(
            &signature.label,
            signature.parameters.get(signature.active).cloned(),
        )
    });
    assert_eq!(shown.as_deref().unwrap_or("none"), expected, "{line}");
}

#[test]
fn the_item_at_the_cursor_is_active() {
    for line in [
        "Pad $0",
        "a←1+' ' Pad $0",
        "a,Pad 'te$0",
        "Pad a$0 1",
        "Pad($0",
        "p $0",
        "Pad$0",
    ] {
        check(line, "r←{fill} Pad («text» width side)");
    }
    for line in [
        "Pad a $0",
        "Pad 1 2$0 3",
        "Pad Now (1+$02) b",
        "Pad(a $0)",
        "Pad(a ⋄ $0)",
        ":If Pad a $0",
        ":For b :In Pad a $0",
        "{⍵:Pad ⍵ $0 ⋄ 1}",
        "b[1;Pad a $0]",
        "(k:Pad a $0)",
        "Pad a $0 ⍝ note",
    ] {
        check(line, "r←{fill} Pad (text «width» side)");
    }
    check("Pad 1 2 $0", "r←{fill} Pad (text width «side»)");
    for line in ["Pad a,$0b", "Pad 1 2 3 $0", "Pad¨a $0"] {
        check(line, "r←{fill} Pad («text width side»)");
    }
}

#[test]
fn the_innermost_call_is_shown() {
    check("a$0 Pad b", "r←{«fill»} Pad (text width side)");
    check("Move a$0 Pad b", "r←{«fill»} Pad (text width side)");
    check("a Pad⍨ $0", "r←{«fill»} Pad (text width side)");
    check("Pad a (Move 1 $0) b", "{⍺} Move (x «y» z)");
    check("Pad (Move 1) $0", "r←{fill} Pad (text «width» side)");
}

#[test]
fn every_kind_of_function_has_a_header() {
    check("Plain $0", "Plain «⍵»");
    check("a$0 Plain 1", "Plain ⍵");
    check("Open a $0", "{tie}←Open (path «mode»)");
    check("o.Write $0", "level Write «text»");
    check("+Twice- $0", "r←(f Twice g) «y»");
    check("+Twice Plain$0", "r←(f Twice «g») y");
    check("1 Plain$0 Each 2", "⍺ («⍺⍺» Each) ⍵");
    check(
        "⎕nget a $0",
        "content encoding newline←{encoding} ⎕NGET path {«flags»}",
    );
    check("⎕CSV $0", "data←⎕CSV «source»");
    check("a$0 ⎕CSV b", "{r}←«data» ⎕CSV destination");
    check(
        "'a'⎕R'b$0'⍠1⊢b",
        "text←{destination} (patterns ⎕R «replacements») text",
    );
}

#[test]
fn there_is_no_help_outside_a_call() {
    for line in [
        "a $0",
        "Now $0",
        "1+$0",
        "Pad 1 ⍝ x$0",
        "Pad {⍵+$0}1",
        "Pad 1 ⋄ $0",
        "a$0←Pad 1",
    ] {
        check(line, "none");
    }
    let project = Project::new("// F.aplf\nr←F $0y");
    assert!(project.analysis.signature_help(project.offset).is_none());
}

#[test]
fn the_leading_comment_and_a_guess_are_shown() {
    for (line, expected) in [
        ("Pad $0", "⍝ Pads the text."),
        ("o.Write $0", "Probably the one in Log.aplc"),
    ] {
        let project = project(line);
        let help = project.analysis.signature_help(project.offset).unwrap();
        assert_eq!(help.documentation.plain, expected);
    }
}

#[test]
fn help_comes_unasked_only_where_the_argument_starts() {
    for (line, expected) in [
        ("Pad $0", true),
        ("a←⎕NGET($0)", true),
        ("Pad ($0", true),
        ("Pad a $0", false),
        ("Pad   $0", false),
        ("a $0", false),
        ("⍝ Pad $0", false),
    ] {
        let project = project(line);
        let found = project.analysis.may_start_argument(project.offset);
        assert_eq!(found, expected, "{line}");
    }
}
