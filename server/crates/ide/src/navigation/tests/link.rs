use std::fs;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use aplan_grammar::{FileKind, Source};
use expect_test::{Expect, expect};

use super::{Project, text};

/// The title and the source of what a hover would show.
fn preview(project: &Project) -> String {
    let path = project.analysis.path.clone().unwrap();
    (project
        .analysis
        .clone()
        .located(path, project.workspace.clone()))
    .linked(project.offset)
    .map_or("none".into(), |linked| {
        let text = text(&linked.analysis);
        format!(
            "{} = {}",
            linked.title,
            &text[linked.expression.unwrap_or(0..text.len())]
        )
    })
}

#[track_caller]
fn check(marked: &str, expected: Expect) {
    let project = Project::new(marked);
    let definition = project.analysis.definition(project.offset);
    let definition = definition.map_or("none".into(), |found| project.describe(&found));
    expected.assert_eq(&format!("{} → {definition}", preview(&project)));
}

#[test]
fn siblings() {
    check(
        "// F.aplf\n{$0Codes}\n// Codes.apla\n1 2",
        expect!["Codes = 1 2 → Codes.apla: «»1 2"],
    );
    check(
        "// F.aplf\n{$0Help}\n// Help.vec.apla\n(a",
        expect!["Help = (a → Help.vec.apla: «»(a"],
    );
    check(
        "// F.aplf\n{$0Codes}\n// Codes-01.apla\n1 2",
        expect!["Codes = 1 2 → Codes-01.apla: «»1 2"],
    );
    check(
        "// F.aplf\n{Cfg.db.$0host}\n// Cfg.apla\n(db:(host:'x'))",
        expect!["Cfg.db.host = 'x' → Cfg.apla: (db:(«host»:'x'))"],
    );
    check(
        "// F.aplf\n{c←Cfg ⋄ c.$0n}\n// Cfg.apla\n(n:1)",
        expect!["c.n = 1 → Cfg.apla: («n»:1)"],
    );
    check(
        "// F.aplf\n{Rows.$0id}\n// Rows.apla\n((id:1) ⋄ (id:2))",
        expect!["none → Rows.apla: ((«id»:1) ⋄ (id:2))"],
    );
    check(
        "// F.aplf\n{$0Log ⍵}\n// Log.aplf\nr←Log y",
        expect!["none → Log.aplf: r←«Log» y"],
    );
    check(
        "// F.aplf\n{U.$0Trim ⍵}\n// U.apln\n:Namespace U\nTrim←{⍵}\n:EndNamespace",
        expect!["none → U.apln: «Trim»←{⍵}"],
    );
}

#[test]
fn other_folders() {
    check(
        "// F.aplf\n{Data.$0N}\n// Data/N.apla\n1",
        expect!["Data.N = 1 → Data/N.apla: «»1"],
    );
    check(
        "// a/b/F.aplf\n{##.##.$0N}\n// N.apla\n1\n// a/N.apla\n2",
        expect!["##.##.N = 1 → N.apla: «»1"],
    );
    check(
        "// src/a/F.aplf\n{#.$0N}\n// src/N.apla\n1\n// src/a/N.apla\n2",
        expect!["#.N = 1 → src/N.apla: «»1"],
    );
    check(
        "// demo/F.aplf\n{#.App.$0N}\n// App/N.apla\n1",
        expect!["#.App.N = 1 → App/N.apla: «»1"],
    );
    check(
        "// A.apln\n:Namespace A\nx←##.$0N\n:EndNamespace\n// N.apla\n1",
        expect!["##.N = 1 → N.apla: «»1"],
    );
}

#[test]
fn names_that_are_not_the_file() {
    for marked in [
        "// F.aplf\nF N\n$0N\n// N.apla\n1",
        "// F.aplf\n{N←2 ⋄ $0N}\n// N.apla\n1",
        "// F.aplf\nF\nN←2\n$0N\n// N.apla\n1",
        "// F.aplf\nF\nN.a←2\nN.$0a\n// N.apla\n(a:1)",
        "// F.aplf\n{($0N:2)}\n// N.apla\n1",
        "// F.aplf\n{⍵.$0N}\n// N.apla\n1",
        "// F.aplf\n{$0n}\n// N.apla\n1",
        "// F.aplf\n{$0N}\n// N.apla\n1\n// N.vec.apla\ntwo",
        "// F.aplf\nF\n:With ns\n$0N\n:EndWith\n// N.apla\n1",
        "// A.apln\n:Namespace A\nx←$0N\n:EndNamespace\n// N.apla\n1",
        "// a/F.aplf\n{$0N}\n// N.apla\n1",
        "// a/F.aplf\n{#.$0N}\n// a/N.apla\n1\n// G.aplf\n{⍵}",
        "// a/F.aplf\n{##.$0N}\n// a/.linkconfig\n{}\n// N.apla\n1",
    ] {
        assert_eq!(preview(&Project::new(marked)), "none", "{marked}");
    }
}

#[test]
fn follows_the_editor_and_the_disk() {
    let project = Project::new("// F.aplf\n{$0N}\n// N.apla\n1");
    let (path, mut seen) = (project.path("N.apla"), vec![preview(&project)]);
    fs::write(&path, "2").unwrap();
    seen.push(preview(&project));
    project
        .workspace
        .update(path.clone(), Source::new("3", FileKind::Array));
    seen.push(preview(&project));
    project.workspace.close(&path);
    fs::write(&path, b"\xFF\xFE4\0").unwrap();
    seen.push(preview(&project));
    fs::remove_file(&path).unwrap();
    seen.push(preview(&project));
    assert_eq!(seen, ["N = 1", "N = 2", "N = 3", "N = 4", "none"]);
}

const SHOP: &str = "// Cfg.apla
(port:80 ⋄ db:(port:1))
// Start.aplf
{Cfg.$0port}
// Shadow.aplf
Shadow Cfg
Cfg.port
// web/Serve.aplf
{##.Cfg.port+#.Cfg.port+Cfg.port}
// Ports.apln
:Namespace Ports
∇Report
∇
:EndNamespace
// Support.vec.apla
text
// .gitignore
built/
// built/Port.aplf
{##.Cfg.port}";

#[test]
fn references_span_the_project() {
    let project = Project::new(SHOP);
    let found = project.analysis.references(project.offset);
    let found: Vec<_> = found.iter().map(|found| project.describe(found)).collect();
    expect![[r#"
        Start.aplf: {Cfg.«port»}
        Cfg.apla: («port»:80 ⋄ db:(port:1))
        web/Serve.aplf: {##.Cfg.«port»+#.Cfg.port+Cfg.port}
        web/Serve.aplf: {##.Cfg.port+#.Cfg.«port»+Cfg.port}"#]]
    .assert_eq(&found.join("\n"));
}

#[test]
fn workspace_symbols() {
    let project = Project::new(SHOP);
    let search = |cancelled| {
        let cancelled = Arc::new(AtomicBool::new(cancelled));
        project
            .workspace
            .symbols("Port", &project.settings(), &cancelled)
    };
    let found = search(false).into_iter().map(|found| {
        let file = found.location.path.unwrap();
        format!(
            "{} in {:?}, {}\n",
            found.name,
            found.container,
            file.file_name().unwrap().display()
        )
    });
    expect![[r#"
        port in Some("Cfg"), Cfg.apla
        port in Some("Cfg.db"), Cfg.apla
        Ports in None, Ports.apln
        Report in Some("Ports"), Ports.apln
        Support in None, Support.vec.apla
    "#]]
    .assert_eq(&found.collect::<String>());
    assert!(search(true).is_empty());
}

#[test]
fn offers_what_the_folder_defines() {
    let offers = |line: &str| {
        let project = Project::new(&SHOP.replace("Cfg.$0port", line));
        let offers = project
            .analysis
            .name_completions(project.offset)
            .into_iter();
        let offers =
            offers.map(|offer| format!("{} ({})", offer.label, offer.detail.unwrap_or_default()));
        format!("{line} {}\n", offers.collect::<Vec<_>>().join(", "))
    };
    let lines = [
        "S$0",
        "Cfg.$0",
        "web.$0",
        "#.C$0",
        "Ports.$0",
        "Cfg←() ⋄ Cfg.$0",
    ];
    expect![[r#"
        S$0 Shadow (Shadow.aplf), Start (Start.aplf), Support (Support.vec.apla)
        Cfg.$0 port (80), db ((port:1))
        web.$0 Serve (Serve.aplf)
        #.C$0 Cfg (Cfg.apla)
        Ports.$0 Report ()
        Cfg←() ⋄ Cfg.$0 
    "#]]
    .assert_eq(&lines.map(offers).concat());
}
