mod declarations;
mod file_moves;
mod file_paths;
mod operands;
mod other_holders;
mod quoted_code;

use expect_test::{Expect, expect};

use crate::navigation::tests::Project;
use crate::{Location, Rename, TextEdit};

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
        Ok(rename) => {
            assert!(analysis.prepare_rename(*offset).is_ok());
            describe(&project, &rename)
        }
        Err(reason) => reason,
    });
}

/// The new text of each file, then the move, then a line for each doubt. `?` marks a doubtful edit.
fn describe(project: &Project, rename: &Rename) -> String {
    let mut lines = Vec::new();
    for edits in rename
        .edits
        .chunk_by(|one, next| one.location.path == next.location.path)
    {
        let Location { path, text, .. } = &edits[0].location;
        let marked = edits.iter().map(|edit| {
            let mark = if edit.doubt.is_some() { "?" } else { "" };
            TextEdit::new(edit.location.span.clone(), format!("{mark}{}", edit.text))
        });
        let name = path.as_ref().map(|path| project.name_of(path) + ": ");
        let text = TextEdit::apply(&Vec::from_iter(marked), &text.to_string());
        lines.push(name.unwrap_or_default() + &text.replace('\n', " ¶ "));
    }
    let moved = rename.moved.iter();
    lines.extend(moved.map(|it| {
        format!(
            "{} → {}",
            project.name_of(&it.from),
            project.name_of(&it.to)
        )
    }));
    lines.extend(rename.doubts().map(String::from));
    lines.join("\n")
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
        expect![[r#"
            g←{?new} ¶ h←g∘g ¶ ∇F new ¶ h 1 ¶ ∇
            `x` on line 1 may see the local `x`, because scope is dynamic."#]],
    );
    check(
        "∇F $0x\nG\n∇\n∇G\nH\n∇\n∇H\nx←1\n∇",
        expect![[r#"
            ∇F new ¶ G ¶ ∇ ¶ ∇G ¶ H ¶ ∇ ¶ ∇H ¶ ?new←1 ¶ ∇
            `x` on line 8 may see the local `x`, because scope is dynamic."#]],
    );
    check(
        "∇F $0x\nG\n∇\n∇G\nnew\n∇",
        expect!["`new` on line 5 may see the local `new`, because scope is dynamic."],
    );
    check(
        "// F.aplf\nF $0x\nLog 1\n// Log.aplf\n{x}",
        expect![[r#"
            F new ¶ Log 1
            Log.aplf: {?new}
            `x` on line 1 of Log.aplf may see the local `x`, because scope is dynamic."#]],
    );
    check(
        "// F.aplf\nF $0x\nsub.Log 1\n// sub/Log.aplf\n{x}",
        expect!["F new ¶ sub.Log 1"],
    );
    check(
        "// F.aplf\nF $0x\nsub.Log 1\n// sub/Log.aplf\n{##.x}",
        expect![[r#"
            F new ¶ sub.Log 1
            sub/Log.aplf: {##.?new}
            `x` on line 1 of Log.aplf may see the local `x`, because scope is dynamic."#]],
    );
    check(
        "// F.aplf\nF $0x\n⎕THIS.x",
        expect![[r#"
            F new ¶ ⎕THIS.?new
            `x` on line 2 may see the local `x`, because scope is dynamic."#]],
    );
    check(
        "// F.aplf\nF $0x\nUnknown x",
        expect![[r#"
            F new ¶ ?Unknown new
            `Unknown` on line 2 is not defined in this project. If it is a function, it may use `x`."#]],
    );
    check(
        "$0x←1\n∇F x\nG\n∇\n∇G\nx\n∇",
        expect![[r#"
            new←1 ¶ ∇F x ¶ G ¶ ∇ ¶ ∇G ¶ ?new ¶ ∇
            `x` on line 6 may be a caller's local, because scope is dynamic."#]],
    );
    check(
        "// A.apln\n:Namespace A\n∇$0F\n∇\n:EndNamespace",
        expect![":Namespace A ¶ ∇new ¶ ∇ ¶ :EndNamespace"],
    );
}

#[test]
fn names_made_of_text() {
    check(
        "// F.aplf\nF $0x\nRun y\n// Run.aplf\n{⍎⍵}",
        expect![[r#"
            F new ¶ Run y
            Run.aplf: {?⍎⍵}
            `⍎` on line 1 of Run.aplf runs text, which may name `x`."#]],
    );
    check(
        "// F.aplf\nF $0x\nsub.Run x.⎕NL 2\n// sub/Run.aplf\n{⍎⍵}",
        expect!["F new ¶ sub.Run new.⎕NL 2"],
    );
    check(
        "// F.aplf\nF $0x\nsub.Run'1+x'\n// sub/Run.aplf\n{##.⍎⍵}",
        expect![[r#"
            F new ¶ sub.Run'1+?new'
            The text on line 2 has `x`, and may be used as a name."#]],
    );
    check(
        "// F.aplf\nF $0x\nsub.Peek 1\n// sub/Peek.aplf\n{(⊃⎕RSI).x}",
        expect![[r#"
            F new ¶ sub.Peek 1
            sub/Peek.aplf: {(⊃⎕RSI).?new}
            `x` on line 1 of Peek.aplf may see the local `x`, because scope is dynamic."#]],
    );
    check(
        "// F.aplf\nF $0x\n⍎y",
        expect![[r#"
            F new ¶ ?⍎y
            `⍎` on line 2 runs text, which may name `x`."#]],
    );
    check(
        "// F.aplf\n{$0x}F y\n:If 0=⎕nc'x y'\n:EndIf",
        expect![[r#"
            {new}F y ¶ :If 0=⎕nc'?new y' ¶ :EndIf
            The text on line 2 has `x`, and may be used as a name."#]],
    );
    check(
        "// F.aplf\nF $0x\n⎕NL 2",
        expect![[r#"
            F new ¶ ?⎕NL 2
            `⎕NL` on line 2 lists names, perhaps with `x`."#]],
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
        expect![[r#"
            f←{new←?x+1 ⋄ new}
            `x` on line 1 is read before its dfn assigns it, so it may be another."#]],
    );
    check(
        "// F.aplo\nr←(f Op $0g)y\nr←y f.g y",
        expect![[r#"
            r←(f Op new)y ¶ r←y f.?new y
            `g` on line 2 may be a member or the right side of an inner product."#]],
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
        expect![[r#"
            cfg←(new:1) ¶ ⎕JSON ?cfg
            `cfg` is handed on whole on line 2, so other code may read `a`."#]],
    );
    check(
        "cfg←($0a:1)\ncfg.⎕NL 2",
        expect![[r#"
            cfg←(new:1) ¶ ?cfg.⎕NL 2
            `cfg` is handed on whole on line 2, so other code may read `a`."#]],
    );
    check(
        "cfg←($0a:1)\n{⍵.a}cfg",
        expect![[r#"
            cfg←(new:1) ¶ {⍵.?new}?cfg
            Only running the code would tell whether `a` on line 2 is this one.
            `cfg` is handed on whole on line 2, so other code may read `a`."#]],
    );
    check(
        "⎕JSON($0a:1)",
        expect![[r#"
            ⎕JSON(?new:1)
            This namespace is not assigned to a name, so the code that reads `a` is out of sight."#]],
    );
    check(
        "f←{o←($0a:1) ⋄ o}",
        expect![[r#"
            f←{o←(new:1) ⋄ ?o}
            `o` is handed on whole on line 1, so other code may read `a`."#]],
    );
    check(
        "// F.aplf\nr←F\nr←($0a:1)",
        expect![[r#"
            ?r←F ¶ r←(new:1)
            `r` is a result, so the callers may read `a`."#]],
    );
    check(
        "// F.aplf\nF o\no.$0a←1",
        expect![[r#"
            F ?o ¶ o.?new←1
            On line 1 `o` gets a value from elsewhere, whose members would keep their names.
            The namespace that has `a` is not made in this file."#]],
    );
    check(
        "// F.aplf\nF;o\no←($0a:1)\nG\n// G.aplf\nG\no.a",
        expect![[r#"
            F;o ¶ o←(new:1) ¶ G
            G.aplf: G ¶ ?o.a
            `o` on line 2 of G.aplf may see the local `o`, because scope is dynamic."#]],
    );
    check(
        "// Cfg.apla\n($0port:1)\n// F.aplf\n{Cfg.port}",
        expect![[r#"
            (new:1)
            F.aplf: {Cfg.new}"#]],
    );
    check(
        "// Cfg.apla\n(port:1)\n// F.aplf\n{Cfg.$0port}",
        expect![[r#"
            {Cfg.new}
            Cfg.apla: (new:1)"#]],
    );
}

/// What [`describe`] gives, or the reason for refusing.
#[track_caller]
fn check_lines(marked: &str, expected: &[&str]) {
    check_to("New", marked, expected);
}

#[track_caller]
fn check_to(new: &str, marked: &str, expected: &[&str]) {
    let project = Project::new(marked);
    let rename = project.analysis.rename(project.offset, new);
    let described = rename.map_or_else(|reason| reason, |rename| describe(&project, &rename));
    assert_eq!(described, expected.join("\n"), "{marked}");
}

#[test]
fn an_array_file_that_is_used_whole_is_flagged_in_any_file() {
    check_lines(
        "// Cfg.apla\n($0port:1)\n// F.aplf\n{⎕JSON Cfg}",
        &[
            "(New:1)",
            "F.aplf: {⎕JSON ?Cfg}",
            "`Cfg` is handed on whole on line 1 of F.aplf, so other code may read `port`.",
        ],
    );
    check_lines(
        "// F.aplf\n{Cfg.$0port,⎕JSON Cfg}\n// Cfg.apla\n(port:1)",
        &[
            "{Cfg.New,⎕JSON ?Cfg}",
            "Cfg.apla: (New:1)",
            "`Cfg` is handed on whole on line 1, so other code may read `port`.",
        ],
    );
}

#[test]
fn a_global_changes_in_every_file_and_its_file_moves() {
    check_lines(
        "// F.aplf\n{U.$0Trim ⍵} ⍝ Trim\n// U/Trim-1.aplf\nr←Trim y\n// U/G.aplf\nG;u\nu←⎕THIS\nTrim u.Trim 'no Trim'\n// Trim.apla\n1",
        &[
            "{U.New ⍵} ⍝ Trim",
            "U/G.aplf: G;u ¶ u←⎕THIS ¶ New u.New 'no Trim'",
            "U/Trim-1.aplf: r←New y",
            "U/Trim-1.aplf → U/New-1.aplf",
        ],
    );
    check_lines(
        "// F.aplf\n{$0Help}\n// Help.vec.apla\nHelp",
        &["{New}", "Help.vec.apla → New.vec.apla"],
    );
    check_lines(
        "// F.aplf\n{$0U.G ⍵}\n// U/G.aplf\n{⍵}",
        &["{New.G ⍵}", "U → New"],
    );
    check_lines(
        "// Utils.apln\n:Namespace $0U\n:EndNamespace",
        &[":Namespace New ¶ :EndNamespace"],
    );
}

#[test]
fn a_mention_that_is_not_proven_is_to_be_confirmed() {
    check_lines(
        "// A.apln\n:Namespace A\n$0Go←{⍵}\n:EndNamespace\n// F.aplf\nF n\nn.Go ⍎'1+A.Go 2'\n// B.apln\n:Namespace B\nGo←{Go ⍵}\n:EndNamespace",
        &[
            ":Namespace A ¶ New←{⍵} ¶ :EndNamespace",
            "F.aplf: F n ¶ n.?New ⍎'1+A.?New 2'",
            "Only running the code would tell whether `Go` on line 2 of F.aplf is this one.",
            "The text on line 2 of F.aplf has `Go`, and may be used as a name.",
        ],
    );
    check_lines(
        "// A.aplc\n:Class A\n∇$0Go\n:Access Public\n∇\n:EndClass\n// B.aplc\n:Class B : A\n∇Go\n∇\n:EndClass",
        &[
            ":Class A ¶ ∇New ¶ :Access Public ¶ ∇ ¶ :EndClass",
            "B.aplc: :Class B : A ¶ ∇?New ¶ ∇ ¶ :EndClass",
            "Only running the code would tell whether `Go` on line 2 of B.aplc is this one.",
        ],
    );
    check_lines(
        "// F.aplf\nF $0x\nHelper 1\n// Helper-1.aplf\nHelper y\nx",
        &[
            "F New ¶ Helper 1",
            "Helper-1.aplf: Helper y ¶ ?New",
            "`x` on line 2 of Helper-1.aplf may see the local `x`, because scope is dynamic.",
        ],
    );
}

#[test]
fn a_new_name_that_would_be_captured_is_refused() {
    for (marked, reason) in [
        (
            "// F.aplf\n$0F\n// New.apla\n1",
            "`New` is already defined beside `F`.",
        ),
        (
            "// F.aplf\n$0F\n// G.aplf\nG;New\nF",
            "`New` is already used on line 1 of G.aplf.",
        ),
        (
            "// F.aplf\n$0F\n// G.aplf\n{New}",
            "`New` is already used on line 1 of G.aplf.",
        ),
        (
            "// F.aplf\n$0F\n// G.aplf\nG\nF\n// H.aplf\nH;New\nG",
            "A function that leads to line 2 of G.aplf has a local `New`, which would hide this one.",
        ),
        (
            "// test/F.aplf\n$0F\n#.New.G\n// src/New/G.aplf\nG",
            "`New` is already used on line 2.",
        ),
        (
            "// F.aplf\n$0F\n// NEW.aplf\nOther",
            "There is already a file called `New.aplf`, in one letter case or another.",
        ),
        (
            "// A.aplc\n:Class A\n:Property P\n∇r←$0Get\n∇\n:EndProperty\n:EndClass",
            "Dyalog finds a property's function by its name, so `Get` must stay.",
        ),
    ] {
        check_lines(marked, &[reason]);
    }
}

#[test]
fn a_local_function_is_renamed_without_the_global_that_it_stands_for() {
    for path in ["##.G", "#.Lib.G", "U.G"] {
        check_lines(
            &format!(
                "// F.aplf\nF;$0G\nG←{path}\nG 1\n// U/G.aplf\n{{⍵}}\n// Init.aplf\n{{#.Lib.G←+}}"
            ),
            &[&format!("F;New ¶ New←{path} ¶ New 1")],
        );
    }
}

#[test]
fn a_new_name_stays_apart_from_a_number() {
    for (new, body, expected) in [
        ("e3", "1x 2 x", "F e3 ¶ 1 e3 2 e3"),
        ("E", "1.5x¯3", "F E ¶ 1.5 E¯3"),
        ("j2", "1e3x,1.x", "F j2 ¶ 1e3 j2,1. j2"),
        ("y", "1x", "F y ¶ 1y"),
        (
            "e3",
            "⎕NC'1x'",
            "F e3 ¶ ⎕NC'1? e3'\nThe text on line 2 has `x`, and may be used as a name.",
        ),
    ] {
        check_to(new, &format!("// F.aplf\nF $0x\n{body}"), &[expected]);
    }
    check_to("e3", "// a.apl\na1←($0x:1)\na1.x", &["a1←(e3:1) ¶ a1.e3"]);
}

#[test]
fn a_path_that_windows_cannot_have_is_refused() {
    let reserved = "Windows reserves this name for a device, so nothing can be called";
    for (new, marked, file) in [
        ("con", "// F.aplf\n$0F", "con.aplf"),
        ("Aux", "// F.aplf\n{$0N}\n// N.vec.apla\n", "Aux.vec.apla"),
        ("LPT1", "// F.aplf\n{$0U.N}\n// U/N.apla\n1", "LPT1"),
    ] {
        check_to(new, marked, &[&format!("{reserved} `{file}` there.")]);
    }
    check_to("con", "// F.aplf\nF $0x", &["F con"]);
    check_to("con", "// F-1.aplf\n$0F", &["con", "F-1.aplf → con-0.aplf"]);
    check_to("com10", "// F.aplf\n$0F", &["com10", "F.aplf → com10.aplf"]);
    check_to(
        &"a".repeat(251),
        "// F.aplf\n$0F",
        &["This name is too long for a file or a folder."],
    );
}

#[test]
fn a_project_is_renamed_wherever_it_lies() {
    for repository in ["", "Shop/", "work/Shop/", "shop-main/"] {
        let marked = format!(
            "// {repository}src/Start.aplf\n{{$0DT.Now ⍵}}\n// {repository}src/DT/Now.aplf\n{{⍵}}\n// {repository}src/Admin/Run.aplf\n{{#.Shop.Start #.Shop.DT.Now ⍵}}"
        );
        check_lines(
            &marked,
            &[
                "{New.Now ⍵}",
                &format!("{repository}src/Admin/Run.aplf: {{#.Shop.Start #.Shop.New.Now ⍵}}"),
                &format!("{repository}src/DT → {repository}src/New"),
            ],
        );
    }
}

#[test]
fn a_folder_that_is_loaded_by_itself_keeps_its_name_or_asks() {
    check_lines(
        "// Shop/src/F.aplf\n{#.$0Shop.G #.Shop.F ⍵}\n// Shop/src/G.aplf\n{⍵}",
        &["`Shop` is the top of a project, and is named when that is loaded."],
    );
    check_lines(
        "// test/F.aplf\n{#.$0App.G ⍵}\n// App/G.aplf\n{⍵}",
        &[
            "{#.?New.G ⍵}",
            "App → New",
            "The folder `App` may be loaded by itself, with its path and its name written elsewhere.",
        ],
    );
}

#[test]
fn another_project_is_asked_about_only_for_a_path_from_the_root() {
    check_lines(
        "// Lib/LICENSE\n// Lib/Get.aplf\n$0Get\n// App/LICENSE\n// App/F.aplf\n{⍵.Get ⍎'Get',#.Lib.Get}",
        &[
            "New",
            "App/F.aplf: {⍵.Get ⍎'Get',#.Lib.?New}",
            "Lib/Get.aplf → Lib/New.aplf",
            "Only running the code would tell whether `Get` on line 1 of F.aplf is this one.",
        ],
    );
}

#[test]
fn a_function_that_modifies_an_assignment_is_renamed() {
    check(
        "// plus.aplf\nr←a $0plus b\nr←a+b\n// run.apl\nx←1\nx plus←10",
        expect![[r#"
            r←a new b ¶ r←a+b
            run.apl: x←1 ¶ x new←10
            plus.aplf → new.aplf"#]],
    );
}

#[test]
fn the_names_in_samples_are_renamed() {
    for (header, sample) in [("$0Safe", "Safe"), ("Safe", "$0Safe")] {
        check_lines(
            &format!(
                "// Safe.aplf\nr←{header} y\n⍝ >>> {sample} 7\n⍝ Safe\n// U/F.aplf\nF\n⍝ >>> ##.Safe 1"
            ),
            &[
                "r←New y ¶ ⍝ >>> New 7 ¶ ⍝ Safe",
                "U/F.aplf: F ¶ ⍝ >>> ##.New 1",
                "Safe.aplf → New.aplf",
            ],
        );
    }
}
