//! What Link cannot load.

use expect_test::expect;

use crate::navigation::tests::{Project, text};

const LINKED: &str = "// .linkconfig\n{}";
const FLATTENED: &str = "// .linkconfig\n{Settings: {flatten: 1}}";
const BESIDE_A_FUNCTION: &str = "// Main.aplf\nMain";
const ALONE: &str = "// README.md";

/// The codes of the diagnostics of `file`, with the `others` around it.
#[track_caller]
fn check(file: &str, others: &str, expected: &str) {
    let marked = format!("// {}\n{others}", file.replacen('\n', "\n$0", 1));
    let found = Project::new(&marked).analysis.diagnostics();
    let codes = Vec::from_iter(found.iter().map(|found| found.code.name()));
    assert_eq!(codes.join(" "), expected, "{marked}");
}

#[test]
fn a_path_that_is_no_name() {
    for (file, expected) in [
        ("util.v2/F.aplf\nF", "unloadable-name"),
        ("lib-1.2/N.apla\n1", "unloadable-name"),
        ("old code/F.aplf\nF", "unloadable-name"),
        ("2024/N.vec.apla\ntext", "unloadable-name"),
        ("my data.apla\n1", "unloadable-name"),
        ("a-b-c.apla\n1", "unloadable-name"),
        (
            "1st.apln\n:Namespace First\n:EndNamespace",
            "unloadable-name",
        ),
        ("F.old.aplf\nF", "unknown-extension"),
        ("my-data.apla\n1", "shortened-name"),
        ("sales-2024.mat.apla\ntext", "shortened-name"),
        ("my-utils/F.aplf\nF", "shortened-name"),
    ] {
        check(file, LINKED, expected);
        check(file, BESIDE_A_FUNCTION, expected);
        check(file, "// cider.config\n{CIDER: {source: ''}}", expected);
        check(file, "// apl-package.json\n{source: '.'}", expected);
        check(file, "// acre.config\n{}\n// Main.aplf\nMain", "");
    }
    check("F.APLF\nF", LINKED, "unknown-extension");
    check(
        "U.apln\n:Namespace U\n:EndNamespace",
        "// U/F.aplf\nF\n// .linkconfig\n{}",
        "duplicate-definition",
    );
}

#[test]
fn a_path_that_link_accepts() {
    for file in [
        "Data-1/Codes-1.apla\n1",
        "list-0.apla\n1",
        "codes-01.apla\n1",
        "NonParametric-9/TableJ-21.apla\n1",
        "⎕io.apla\n0",
        "2024-07-07-Mend.aplf\nMend",
        "my-app.apln\n:Namespace App\n:EndNamespace",
        ".old.v1/my-data.apla\n1",
        "util.v2/run.apls\n1+1",
    ] {
        check(file, LINKED, "");
    }
    check(
        "my-utils/G.aplf\nG",
        "// my-utils/F.aplf\nF\n// .linkconfig\n{}",
        "",
    );
    check("old code/F.aplf\nF", FLATTENED, "");
    check("my-utils/F.aplf\nF", FLATTENED, "");
    check("util.v2/F.aplf\nF", FLATTENED, "unloadable-name");
}

#[test]
fn a_folder_that_link_is_not_asked_to_load() {
    let cider = "// cider.config\n{CIDER: {source: 'src'}}\n// Make.aplf\nMake";
    for (file, others) in [
        ("my-data.apla\n1", ALONE),
        (
            "my-data.apla\n1",
            "// run.apls\n1\n// App.aplc\n:Class App\n:EndClass",
        ),
        ("app.v2/F.aplf\nF", ALONE),
        (
            "app.v2/F.aplf\nF",
            "// app.v2/.linkconfig\n{}\n// Main.aplf\nMain",
        ),
        ("app.v2/F.aplf\nF", "// app.v2/.git\n// Main.aplf\nMain"),
        ("vendor/lib-1.0/F.aplf\nF", BESIDE_A_FUNCTION),
        ("data.v2/my-data.apla\n1", cider),
        (
            "a-B-1.0.0/F.aplf\nF",
            "// a-B-1.0.0/apl-package.json\n{}\n// .linkconfig\n{}",
        ),
        ("build.apl\n⎕←1\n⎕←2", BESIDE_A_FUNCTION),
        ("Main/F.aplf\nF", BESIDE_A_FUNCTION),
        ("Main.aplf\nMain", "// Main/F.aplf\nF"),
    ] {
        check(file, others, "");
    }
}

#[test]
fn source_that_link_cannot_fix() {
    for file in [
        "Mean.aplf\nMean←+/÷≢",
        "Mean.aplf\n⍝ A fork.\n(+/÷≢)",
        "Both.aplf\nBoth←⌽∘⍳",
        "All.aplo\nAll←{⍵}¨",
        "Upper.aplf\nUpper←1∘⎕C",
        "N.aplf\nN←1 2 3",
        "F.aplf\n⍝ A comment.\nr←F y\nr←y",
        "F.aplf\nF←{⍵}\nG←{⍵}",
        "F.aplf\n∇F\n∇\n∇G\n∇",
    ] {
        check(file, ALONE, "unloadable-source");
        check(file, "// acre.config\n{}", "");
    }
    for file in [
        "F.aplf\n{⍵}",
        "N.apln\n:Namespace\n:EndNamespace",
        "N.apln\n:Namespace N\n:EndNamespace\n:Class C\n:EndClass",
        "build.apl\n⎕←1\n⎕←2",
        "both.dyalog\n∇F\n∇\n∇G\n∇",
    ] {
        check(file, LINKED, "unloadable-source");
        check(file, ALONE, "");
    }
}

#[test]
fn source_that_link_fixes() {
    for file in [
        "F.aplf\n",
        "F.aplf\n r←F y\n G←{⍵}\n r←G y ⍝ aplan: ignore",
        "F.aplf\n⍝ A comment.\nF←{G←{⍵} ⋄ G ⍵}",
        "F.aplf\n⍝ A comment.\n∇r←F y\nr←y\n∇",
        "Mean.aplf\nF←Mean\nF←+/÷≢",
        "F.apl\nr←F y\nr←y",
        "N.apln\n:Require file://M.apln\n:Namespace N\nMean←+/÷≢\n:Class C\n:EndClass\n∇F\n∇\n:EndNamespace",
        "N.dyalog\n(1 2 ⋄ 3)",
    ] {
        let marked = format!("// {}\n{LINKED}", file.replacen('\n', "\n$0", 1));
        let found = Project::new(&marked).analysis.diagnostics();
        let is_about_link = |it: &crate::Diagnostic| it.message.contains("Link");
        assert!(!found.iter().any(is_about_link), "{marked}: {found:?}");
    }
}

#[test]
fn code_extensions_choose_the_files() {
    let only_aplf = "// .linkconfig\n{Settings: {codeExtensions: ['aplf']}}";
    check("build.apl\n⎕←1\n⎕←2", only_aplf, "");
    check("util.v2/F.dyalog\nF", only_aplf, "");
    for (config, expected) in [(LINKED, "duplicate-definition"), (only_aplf, "")] {
        check("F.aplf\nF", &format!("// F.dyalog\nF\n{config}"), expected);
        check("F.dyalog\nF", &format!("// F.aplf\nF\n{config}"), expected);
    }
    check("util.v2/N.apla\n1", only_aplf, "unloadable-name");
    let files = "// F.aplf\n{$0Log ⍵}\n// Log.fn\nLog y\n// .linkconfig\n";
    for (settings, expected) in [
        (
            "{Settings: {codeExtensions: ['.fn']}}",
            Some("Log.fn: «Log» y"),
        ),
        (
            "{Settings: {typeExtensions: [[3, 'fn']]}}",
            Some("Log.fn: «Log» y"),
        ),
        ("{}", None),
    ] {
        let project = Project::new(&format!("{files}{settings}"));
        let found = project.analysis.definition(project.offset);
        assert_eq!(found.map(|it| project.describe(&it)).as_deref(), expected);
    }
}

#[test]
fn a_configuration_that_is_refused() {
    let describe = |(name, config): (&str, &str)| {
        let project = Project::new("// F.aplf\n$0");
        let file = (crate::fixture::fixture(config).0)
            .located(project.path(name), project.analysis.workspace.clone());
        let lines = file.diagnostics().into_iter().map(|found| {
            let place = crate::Place::in_rope(file.tree.text(), found.span.start);
            format!("{place} «{}» {}\n", &text(&file)[found.span], found.message)
        });
        lines.collect::<String>()
    };
    let valid = "{\n  LinkVersion: {ID: \"4.0.11\"}, // it's JSON5\n  Debug: {notify: 1},
        Settings: {watch: 'ns', codeExtensions: 'apl'}, SourceFlags: [{Name: 'F', Stop: [2,]}],}";
    assert_eq!(describe((".linkconfig", valid)), "");
    assert_eq!(describe(("apl-package.json", "{io: [1], ml: [3]}")), "");
    let found = [
        (".linkconfig", "{\r\n  Settings: {é: 'ns' 1}\r\n}"),
        (".linkconfig", "{Settings: {\n"),
        (".linkconfig", "[]"),
        (
            ".linkconfig",
            "{flatten: 1, Debug: {trace: 1}, SourceFlags: [1]}",
        ),
        (
            ".linkconfig",
            "{Settings: {\"casecode\": 1, fasten: 1, flatten: true, watch: 'all'}}",
        ),
        (".linkconfig", "<<<<<<< a\n{}\n=======\n{}\n>>>>>>> b"),
        ("cider.config", "{SYSVARS: {io: 2, ml: 1}}"),
        ("apl-package.json", "{io: -1, ml: '1'}"),
    ];
    expect![[r#"
        line 2, column 22 «» Link cannot read this file: it is not valid JSON5 (expected comma)
        line 1, column 12 «» Link cannot read this file: it is not valid JSON5 (EOF parsing object)
        line 1, column 1 «» Link cannot read this file: it must be one JSON5 object, in `{` and `}`
        line 1, column 2 «flatten» Link refuses to load this folder: it has no section `flatten`, only `Settings`, `Debug`, `SourceFlags`, `LinkVersion`
        line 1, column 22 «trace» Link refuses to load this folder: it has no debug option `trace`, only `notify`, `debug`
        line 1, column 33 «SourceFlags» Link refuses to load this folder: `SourceFlags` must list objects with a `Name`
        line 1, column 14 «casecode» Link refuses to load this folder: it has no setting `casecode`: write `caseCode`
        line 1, column 28 «fasten» Link refuses to load this folder: it has no setting `fasten`
        line 1, column 39 «flatten» Link refuses to load this folder: `flatten` must be 0 or 1
        line 1, column 54 «watch» Link refuses to load this folder: `watch` must be one of "both", "dir", "ns", "none"
        line 1, column 1 «<<<<<<< a» this is an unresolved Git merge conflict: keep the lines that you want, and remove the conflict markers
        line 1, column 12 «io» Cider cannot set `⎕IO` to `2`
        line 1, column 10 «ml» Tatin cannot set `⎕ML` to `"1"`
    "#]].assert_eq(&found.map(describe).concat());
}
