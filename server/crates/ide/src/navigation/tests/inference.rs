//! The members of namespaces that are made, returned or named only when code runs.

use super::Project;

const FILES: &str = "
// Log.aplc
:Class Log : Base
:Include Mixin
:Field Public level←0
:Field secret
:Property Size
:Access Public
∇r←get
:Access Public
∇
:EndProperty
∇Start
:Access Public
:Implements Constructor
∇
∇Write text
:Access Public
count←1
∇
∇r←Fork name
:Access Public
r←⎕THIS
∇
∇Flush
∇
:EndClass
// Base.aplc
:Class Base
∇Close
:Access Public
∇
∇Check
∇
:EndClass
// Mixin.apln
:Namespace Mixin
∇Show
:Access Public
∇
Helper←{⍵}
:EndNamespace
// Pen.aplc
:Class Pen
∇Write ink
:Access Public
∇
:EndClass
// MakeLog.aplf
r←{x} MakeLog y;log
r←⍬
:If y ⋄ log←⎕NEW Log y ⋄ r←log ⋄ :EndIf
// Shared.aplf
r←Shared
r←MakeLog 1
// Guarded.aplf
{⍵=0:⍬ ⋄ 1 MakeLog ⍵}
// Same.aplf
Same←{⍵}
// MakeConfig.aplf
MakeConfig←{
c←⎕NS''
c.port←80
c.log←MakeLog ⍵
c
}
// Extend.aplf
c←Extend c
c.host←''
// MakePoint.aplf
MakePoint←{(x:⍵ ⋄ y:0)}";

fn project(body: &str) -> Project {
    Project::new(&format!("// Main.aplf\nMain;o;p;k\n{body}{FILES}"))
}

/// `expected` is the file and the line of a guessed definition, or `none`.
#[track_caller]
fn check_in(project: &Project, expected: &str) {
    let (analysis, model) = (&project.analysis, project.analysis.thorough_model());
    let mention = model.names.mention_at(project.offset).unwrap();
    let found = analysis.likely_defined(&model, &mention).map(|found| {
        assert!(found.is_guess);
        project.describe(&analysis.location(&found.file, found.name))
    });
    assert_eq!(
        found.as_deref().unwrap_or("none"),
        expected,
        "{}",
        super::text(analysis)
    );
}

#[track_caller]
fn check_offers(project: &Project, expected: &str) {
    let offers = project.analysis.completions(project.offset);
    let mut labels = Vec::from_iter(offers.iter().map(|offer| &*offer.label));
    labels.sort_unstable();
    assert_eq!(
        labels.join(" "),
        expected,
        "{}",
        super::text(&project.analysis)
    );
}

#[test]
fn an_instance_is_followed_through_the_functions_that_return_it() {
    for before in [
        "o←MakeLog 1 ⋄ o.",
        "o←2 MakeLog 1 ⋄ o.",
        "o←Shared ⋄ o.",
        "Shared.",
        "(Guarded 1).",
        "o←Same ⊢MakeLog 1 ⋄ o.",
        "o←{⎕NEW Log}1 ⋄ o.",
        "o←⎕NEW Pen ⋄ o←MakeLog 1 ⋄ o.",
        "o←MakeLog¨1 2 ⋄ o[1].",
        "p←MakeLog 1 ⋄ o←p.Fork 'a' ⋄ o.",
        "o←MakeConfig 1 ⋄ o.log.",
        "k←MakeLog ⋄ o←k 1 ⋄ o.",
        "o←Shared ⋄ o.⎕THIS.",
        "o←Shared ⋄ (o Shared).",
        "o←Shared ⋄ p←⎕NEW(⊃⊃⎕CLASS o)1 ⋄ p.",
    ] {
        check_in(
            &project(&format!("{before}$0Write 1")),
            "Log.aplc: ∇«Write» text",
        );
        check_offers(
            &project(&format!("{before}$0")),
            "Close Fork Show Size Write level",
        );
    }
    check_in(
        &project("Shared.(1+$0level)"),
        "Log.aplc: :Field Public «level»←0",
    );
    check_in(&project("Shared.{$0Write ⍵}1"), "Log.aplc: ∇«Write» text");
    check_in(&project("Shared.$0Flush"), "none");
}

#[test]
fn private_members_are_offered_only_in_their_class() {
    check_offers(
        &project("o←⎕NEW Log ⋄ o.$0"),
        "Close Fork Show Size Write level",
    );
    let class = ":Class A\n:Field x\n:Field Public y\n∇F\n∇\n:EndClass";
    let outside = format!("// a.apl\n{class}\no←⎕NEW A\no.$0");
    check_offers(&Project::new(&outside), "y");
    let inside = format!("// a.apl\n{}", class.replace("∇F", "∇F\n⎕THIS.$0"));
    check_offers(&Project::new(&inside), "F x y");
}

#[test]
fn a_namespace_has_the_members_that_its_makers_assign() {
    check_offers(&project("o←MakeConfig 1 ⋄ o.$0"), "log port");
    check_offers(
        &project("o←Extend MakeConfig 1 ⋄ o.own←1 ⋄ o.$0"),
        "host log own port",
    );
    check_offers(&project("o←MakePoint 1 ⋄ o.$0"), "x y");
    check_offers(&project("o←⎕NS MakePoint 1 ⋄ o.$0"), "x y");
    check_offers(&project("k←1 ⋄ o←⎕NS 'k' 'Same' 'nosuch' ⋄ o.$0"), "Same k");
    check_in(
        &project("(MakeConfig 1).$0port"),
        "MakeConfig.aplf: c.«port»←80",
    );
    check_in(
        &project("o←MakePoint 1 ⋄ o.$0y"),
        "MakePoint.aplf: MakePoint←{(x:⍵ ⋄ «y»:0)}",
    );
    check_in(&project("o←MakePoint 1 ⋄ o.$0port"), "none");
}

#[test]
fn a_path_completes_after_a_parent() {
    let script = ":Namespace A\nF←{⍵}\n:Namespace B\nG←{⍵}\n:EndNamespace\n:EndNamespace";
    check_offers(
        &Project::new(&format!("// a.apl\n{script}\nA.B.##.$0")),
        "B F",
    );
    check_offers(
        &Project::new(&format!("// a.apl\n{script}\nA.⎕THIS.B.$0")),
        "G",
    );
    let folders = "// a/F.aplf\nF\n// a/b/G.aplf\nG";
    check_offers(
        &Project::new(&format!("// M.aplf\nM\na.b.##.$0\n{folders}")),
        "F b",
    );
}

#[test]
fn calls_that_go_round_in_a_circle_end() {
    let circle = "// F.aplf\n{(G ⍵)⊣F ⍵}\n// G.aplf\n{⍵:F G ⍵ ⋄ o←o.next ⋄ G F o}";
    check_offers(
        &Project::new(&format!("// M.aplf\n{{(F ⍵).$0}}\n{circle}")),
        "",
    );
}

const LIBRARIES: &str = "
// lib/Text/Trim.aplf
Trim y
// lib/Text/Split.aplf
Split y
// lib/Text/Join.aplf
Join y
// lib/Path/Split.aplf
Split y
// lib/Path/Exists.aplf
Exists y";

fn with_libraries(marked: &str) -> Project {
    Project::new(&format!("{marked}{LIBRARIES}"))
}

#[test]
fn an_alias_leads_to_the_namespace_that_has_the_names_written_after_it() {
    let other = "// app/b/G.aplf\nG\nA.Trim A.Join B.Exists 1";
    let user = |line: &str| with_libraries(&format!("// app/a/F.aplf\nF\n{line}\n{other}"));
    check_in(&user("A.$0Split 1"), "lib/Text/Split.aplf: «Split» y");
    check_in(&user("B.$0Split 1"), "lib/Path/Split.aplf: «Split» y");
    check_in(
        &user("{⍵.$0Split ⍵.Exists 1}"),
        "lib/Path/Split.aplf: «Split» y",
    );
    check_in(&user("x.Path.$0Split 1"), "lib/Path/Split.aplf: «Split» y");
    check_offers(&user("B.Split 1 ⋄ B.$0"), "Exists Split");
    let elsewhere = user("P.$0Split 1\n// app/a/Init.aplf\nInit\nP←Path");
    check_in(&elsewhere, "lib/Path/Split.aplf: «Split» y");
    check_in(&user("C.$0Split 1"), "none");
    check_in(&user("C.$0Trim 1"), "lib/Text/Trim.aplf: «Trim» y");
    check_in(
        &user("##.$0Split ##.Exists ##.DRC.x ##.Conga.y"),
        "lib/Path/Split.aplf: «Split» y",
    );
    check_in(&user("C.($0Trim Other)"), "none");
    check_in(&user("#.C.$0Trim 1"), "none");
    check_in(&user("System.Text.$0Trim 1"), "none");
    check_in(&user("A.$0Split A.Open A.Shut 1"), "none");
    check_in(&user("C←⎕NEW System.Text ⋄ C.$0Trim 1"), "none");
    check_in(&user("C←⎕JSON 1 ⋄ C.$0Trim 1"), "none");
}

#[test]
fn a_bare_call_leads_to_the_one_function_of_its_name() {
    let runner = "// Runner.apln\n:Namespace Runner\nCheck←{⍵}\nLog←{⍵}\nRun←{⍵.⎕FX ⎕NR'Check'}\n:EndNamespace";
    let test = |line: &str| Project::new(&format!("// Test.aplf\nTest\n{line}\n{runner}"));
    check_in(&test("$0Check 1"), "Runner.apln: «Check»←{⍵}");
    check_in(&test("$0Log 1"), "none");
    check_in(
        &test("⎕PATH←'#.Runner' ⋄ $0Log 1"),
        "Runner.apln: «Log»←{⍵}",
    );
    check_in(
        &with_libraries("// app/F.aplf\n{$0Trim ⍵}"),
        "lib/Text/Trim.aplf: «Trim» y",
    );
    check_in(&with_libraries("// app/F.aplf\n{$0Split ⍵}"), "none");
}

#[test]
fn references_include_a_bare_call_from_another_namespace() {
    let project = Project::new("// lib/Trim.aplf\n$0Trim y\n// app/F.aplf\n{Trim ⍵}");
    let found = project.analysis.references(project.offset);
    assert_eq!(
        Vec::from_iter(found.iter().map(|it| project.describe(it))),
        ["lib/Trim.aplf: «Trim» y", "app/F.aplf: {«Trim» ⍵}"]
    );
}

#[test]
fn a_guess_is_renamed_only_once_it_is_confirmed() {
    let user = "// Main.aplf\nMain;o\no←MakeLog 1 ⋄ o.Write 1";
    let project = Project::new(&format!(
        "{user}{}",
        FILES.replace("∇Write text", "∇$0Write text")
    ));
    let rename = project.analysis.rename(project.offset, "Put").unwrap();
    let edit = |it: &crate::RenameEdit| (project.describe(&it.location), it.doubt.is_some());
    assert_eq!(
        Vec::from_iter(rename.edits.iter().map(edit)),
        [
            ("Log.aplc: ∇«Write» text".into(), false),
            ("Main.aplf: o←MakeLog 1 ⋄ o.«Write» 1".into(), true)
        ]
    );
}

#[test]
fn references_include_the_inferred_mentions() {
    let body = "o←MakeLog 1 ⋄ o.Write 1\np←⎕NEW Pen ⋄ p.Write 2\nk←MakeConfig 1 ⋄ k.port";
    let text = format!("// Main.aplf\nMain;o;p;k\n{body}{FILES}");
    let write = [
        "Log.aplc: ∇«Write» text",
        "Main.aplf: o←MakeLog 1 ⋄ o.«Write» 1",
    ];
    let port = [
        "Main.aplf: k←MakeConfig 1 ⋄ k.«port»",
        "MakeConfig.aplf: c.«port»←80",
    ];
    for (before, name, expected) in [
        ("o.", "Write", write),
        ("∇", "Write text", write),
        ("k.", "port", port),
        ("c.", "port", port),
    ] {
        let marked = text.replace(&format!("{before}{name}"), &format!("{before}$0{name}"));
        let project = Project::new(&marked);
        let found = project.analysis.references(project.offset);
        let mut found = Vec::from_iter(found.iter().map(|it| project.describe(it)));
        found.sort();
        assert_eq!(found, expected);
    }
}

#[test]
fn an_inferred_member_has_a_definition_and_a_hover() {
    let project = project("o←MakeLog 1 ⋄ o.$0Write 1");
    let found = project.analysis.definition(project.offset).unwrap();
    assert_eq!(project.describe(&found), "Log.aplc: ∇«Write» text");
    let hover = project.analysis.hover(project.offset).unwrap().plain;
    assert!(
        hover.contains("probably") && hover.contains("Write text"),
        "{hover}"
    );
    let project = self::project("o←MakeLog 1 ⋄ $0o.Write 1");
    let hover = project.analysis.hover(project.offset).unwrap().plain;
    assert!(hover.contains("Probably an instance of Log"), "{hover}");
}
