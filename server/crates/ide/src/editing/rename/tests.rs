use expect_test::{Expect, expect};

use crate::TextEdit;
use crate::navigation::tests::{Project, text};

/// Renames the name at the cursor to `new`.
#[track_caller]
fn check(marked: &str, expected: Expect) {
    let header = if marked.starts_with("// ") {
        ""
    } else {
        "// a.apl\n"
    };
    let project = Project::new(&format!("{header}{marked}"));
    let Project {
        analysis, offset, ..
    } = &project;
    expected.assert_eq(&match analysis.rename(*offset, "new") {
        Ok(edits) => {
            assert!(analysis.prepare_rename(*offset).is_ok());
            TextEdit::apply(&edits, &text(analysis)).replace('\n', " ¶ ")
        }
        Err(reason) => reason,
    });
}

#[test]
fn local_names() {
    check(
        "// F.aplf\n{r}←{$0x}F y;t\nt←{x+⍵}y ⋄ r←t.x (x:x) ⍝ x",
        expect!["{r}←{new}F y;t ¶ t←{new+⍵}y ⋄ r←t.x (x:new) ⍝ x"],
    );
    check("// F.aplf\nF\n→$0end\nend:", expect!["F ¶ →new ¶ new:"]);
    check(
        "f←{$0n←≢⍵ ⋄ {n←0 ⋄ n}n}",
        expect!["f←{new←≢⍵ ⋄ {n←0 ⋄ n}new}"],
    );
    check(
        "{even←{odd ⍵} ⋄ $0odd←{even ⍵} ⋄ odd ⍵}",
        expect!["{even←{new ⍵} ⋄ new←{even ⍵} ⋄ new ⍵}"],
    );
    check(
        "// F.aplf\nr←F $0path\nr←'no such path: ',path",
        expect!["r←F new ¶ r←'no such path: ',new"],
    );
    check(
        "∇F $0x\nG x\n∇\n∇G x\nx\n∇\n∇Unrelated\nx\n∇",
        expect!["∇F new ¶ G new ¶ ∇ ¶ ∇G x ¶ x ¶ ∇ ¶ ∇Unrelated ¶ x ¶ ∇"],
    );
    check("$0total←1\ntotal+1", expect!["new←1 ¶ new+1"]);
}

#[test]
fn dynamic_scope() {
    check(
        "g←{x}\nh←g∘g\n∇F $0x\nh 1\n∇",
        expect!["`x` on line 1 may see the local `x`, because scope is dynamic."],
    );
    check(
        "∇F $0x\nG\n∇\n∇G\nH\n∇\n∇H\nx←1\n∇",
        expect!["`x` on line 8 may see the local `x`, because scope is dynamic."],
    );
    check(
        "∇F $0x\nG\n∇\n∇G\nnew\n∇",
        expect!["`new` on line 5 may see the local `new`, because scope is dynamic."],
    );
    check(
        "// F.aplf\nF $0x\nLog 1\n// Log.aplf\n{x}",
        expect!["`x` on line 1 of Log.aplf may see the local `x`, because scope is dynamic."],
    );
    check(
        "// F.aplf\nF $0x\nsub.Log 1\n// sub/Log.aplf\n{x}",
        expect!["F new ¶ sub.Log 1"],
    );
    check(
        "// F.aplf\nF $0x\nsub.Log 1\n// sub/Log.aplf\n{##.x}",
        expect!["`x` on line 1 of Log.aplf may see the local `x`, because scope is dynamic."],
    );
    check(
        "// F.aplf\nF $0x\n⎕THIS.x",
        expect!["`x` on line 2 may see the local `x`, because scope is dynamic."],
    );
    check(
        "// F.aplf\nF $0x\nUnknown x",
        expect![
            "`Unknown` on line 2 is not defined in its file or folder. If it is a function, it may use `x`."
        ],
    );
    check(
        "$0x←1\n∇F x\nG\n∇\n∇G\nx\n∇",
        expect!["Line 2 has another `x`, which may stand in for this one while a function runs."],
    );
    check(
        "// A.apln\n:Namespace A\n∇$0F\n∇\n:EndNamespace",
        expect!["`F` is global, so code in other files may use it."],
    );
}

#[test]
fn names_made_of_text() {
    check(
        "// F.aplf\nF $0x\nRun y\n// Run.aplf\n{⍎⍵}",
        expect!["`⍎` on line 1 of Run.aplf runs text, which may name `x`."],
    );
    check(
        "// F.aplf\nF $0x\nsub.Run x.⎕NL 2\n// sub/Run.aplf\n{⍎⍵}",
        expect!["F new ¶ sub.Run new.⎕NL 2"],
    );
    check(
        "// F.aplf\nF $0x\nsub.Run'1+x'\n// sub/Run.aplf\n{##.⍎⍵}",
        expect!["The text on line 2 has `x`, and may be used as a name."],
    );
    check(
        "// F.aplf\nF $0x\nsub.Peek 1\n// sub/Peek.aplf\n{(⊃⎕RSI).x}",
        expect!["`x` on line 1 of Peek.aplf may see the local `x`, because scope is dynamic."],
    );
    check(
        "// F.aplf\nF $0x\n⍎y",
        expect!["`⍎` on line 2 runs text, which may name `x`."],
    );
    check(
        "// F.aplf\n{$0x}F y\n:If 0=⎕nc'x y'\n:EndIf",
        expect!["The text on line 2 has `x`, and may be used as a name."],
    );
    check(
        "// F.aplf\nF $0x\n⎕NL 2",
        expect!["`⎕NL` on line 2 lists names, perhaps with `x`."],
    );
}

#[test]
fn clashes_and_doubts() {
    check(
        "// F.aplf\nF $0x\nx+new",
        expect!["`new` is already used on line 2."],
    );
    check(
        "f←{$0x←x+1 ⋄ x}",
        expect!["`x` on line 1 is read before its dfn assigns it, so it may be another."],
    );
    check(
        "// F.aplo\nr←(f Op $0g)y\nr←y f.g y",
        expect!["`g` on line 2 may be a member or the right side of an inner product."],
    );
    check(
        "// F.aplf\nF $0x\n'open x",
        expect!["Mend the syntax error on line 2 first: it may hide a use of `x`."],
    );
    check("$01 2", expect!["There is no name here to rename."]);
    let project = Project::new("// F.aplf\nF $0x");
    for bad in ["", "1x", "a b", "⎕IO", "a.b"] {
        assert!(project.analysis.rename(project.offset, bad).is_err());
    }
}

#[test]
fn members() {
    check(
        "cfg←($0port:80 ⋄ db:(port:1))\ncfg.port+←cfg.db.port\ncfg",
        expect!["cfg←(new:80 ⋄ db:(port:1)) ¶ cfg.new+←cfg.db.port ¶ cfg"],
    );
    check(
        "cfg←(db:(host:1))\nd←cfg.db\nd.$0host",
        expect!["cfg←(db:(new:1)) ¶ d←cfg.db ¶ d.new"],
    );
    check(
        "// F.aplf\nr←F;o\no←⎕NS ''\no.a←1\nr←o.$0a",
        expect!["r←F;o ¶ o←⎕NS '' ¶ o.new←1 ¶ r←o.new"],
    );
    check(
        "// Rows.apla\n(($0id:1)\n(id:2))",
        expect!["((new:1) ¶ (new:2))"],
    );
}

#[test]
fn members_that_other_code_may_read() {
    check(
        "cfg←($0a:1 ⋄ new:2)",
        expect!["`new` is already a member, on line 1."],
    );
    check(
        "cfg←($0a:1)\n⎕JSON cfg",
        expect!["`cfg` is handed on whole on line 2, so other code may read `a`."],
    );
    check(
        "cfg←($0a:1)\ncfg.⎕NL 2",
        expect!["`cfg` is handed on whole on line 2, so other code may read `a`."],
    );
    check(
        "cfg←($0a:1)\n{⍵.a}cfg",
        expect!["Only running the code would tell whether `a` on line 2 is this member."],
    );
    check(
        "⎕JSON($0a:1)",
        expect![
            "This namespace is not assigned to a name, so the code that reads `a` is out of sight."
        ],
    );
    check(
        "f←{o←($0a:1) ⋄ o}",
        expect!["`o` is handed on whole on line 1, so other code may read `a`."],
    );
    check(
        "// F.aplf\nr←F\nr←($0a:1)",
        expect!["`r` is a result, so the callers may read `a`."],
    );
    check(
        "// F.aplf\nF o\no.$0a←1",
        expect!["On line 1 `o` gets a value from elsewhere, whose members would keep their names."],
    );
    check(
        "// F.aplf\nF;o\no←($0a:1)\nG\n// G.aplf\nG\no.a",
        expect!["`o` on line 2 of G.aplf may see the local `o`, because scope is dynamic."],
    );
    check(
        "// Cfg.apla\n($0port:1)\n// F.aplf\n{Cfg.port}",
        expect!["`port` may be used on line 1 of F.aplf, and a rename changes one file."],
    );
    check(
        "// Cfg.apla\n(port:1)\n// F.aplf\n{Cfg.$0port}",
        expect!["`port` is not defined in this file."],
    );
}
