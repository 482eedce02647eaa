//! The commands in projects of Link, Cider and Tatin.

use expect_test::expect;

use crate::folder::Folder;

#[test]
fn check_reports_what_link_cannot_load() {
    let folder = Folder::with(&[
        (
            "src/.linkconfig",
            "{Settings: {codeExtensions: ['fn'], flaten: 1}}",
        ),
        ("src/Mean.aplf", "Mean←+/÷≢"),
        ("src/Open.fn", "Open;x\nx←(1"),
        ("src/my-data.apla", "1"),
        ("src/util.v2/F.aplf", "F"),
        ("data/my-data.apla", "1"),
    ]);
    folder.check_with_paths(&["check --output-format github", "fmt --check ."],
        expect![[r#"
            $ check --output-format github
            ::warning file=src/.linkconfig,line=1,endLine=1,col=37,endColumn=43,title=invalid-configuration::Link refuses to load this folder: it has no setting `flaten`
            ::warning file=src/Mean.aplf,line=1,endLine=1,col=1,endColumn=10,title=unloadable-source::Link does not load this file, because it holds a train or a derived function: wrap that in a dfn, or move it into a namespace script
            ::error file=src/Open.fn,line=2,endLine=2,col=3,endColumn=4,title=unclosed-bracket::this `(` is never closed: add `)`
            ::warning file=src/my-data.apla,line=1,endLine=1,col=1,endColumn=1,title=shortened-name::Link loads this array as `my`, because it takes `-data` for a case code: write `_` for the hyphen
            ::warning file=src/util.v2/F.aplf,line=1,endLine=1,col=1,endColumn=1,title=unloadable-name::Link does not load this file, because the folder `util.v2` has a dot in its name: rename the folder
            [1]
            $ fmt --check .
            error: src/Open.fn: line 2, column 3: this `(` is never closed: add `)`
            Would change 0 of 5 files.
            [1]
        "#]],
    );
}

#[test]
fn a_configuration_that_is_not_unicode_does_not_fail_the_check() {
    let folder = Folder::with(&[("F.aplf", "F")]);
    folder.write("cider.config", b"{info: 'caf\xE9'}");
    let run = folder.run("check .");
    assert_eq!(run.status, Some(0));
    assert!(run.err.contains("the byte 0xE9"), "{run:?}");
}

#[test]
fn a_conflict_fails_the_check() {
    let conflict = "r←F\n<<<<<<< HEAD\nr←1\n=======\nr←2\n>>>>>>> main\n";
    let folder = Folder::with(&[("F.aplf", conflict)]);
    folder.check(&["check -- F.aplf"], expect![[r#"
        $ check -- F.aplf
        error[merge-conflict]: this is an unresolved Git merge conflict: keep the lines that you want, and remove the conflict markers
         --> F.aplf:2:1
          |
        2 | <<<<<<< HEAD
          | ^^^^^^^^^^^^
          |
        6 | >>>>>>> main
          | ------------ the conflict ends here

        Checked 1 file: 1 error, 0 warnings.
        [1]
    "#]]);
}

#[test]
fn show_takes_the_project_s_origin_or_says_why_not() {
    let folder = Folder::with(&[
        (
            "a/cider.config",
            "\u{FEFF}{CIDER: {source: 'src'},\r\nSYSVARS: {io: 0}}",
        ),
        ("a/src/N.apla", "⍳2"),
        (
            "b/cider.config",
            "{CIDER: {source: 'src'}\nSYSVARS: {io: 0}}",
        ),
        ("b/src/N.apla", "⍳2"),
        ("c/apl-package.json", "{source: 'source', io: 0}"),
        ("c/src/N.apla", "⍳2"),
    ]);
    folder.check_with_paths(&["show a/src/N.apla", "show b/src/N.apla", "show c/src/N.apla"],
        expect![[r#"
            $ show a/src/N.apla
            0 1
            $ show b/src/N.apla
            1 2
            note: b/cider.config:2: Cider cannot read this file: it is not valid JSON5 (expected comma)
            $ show c/src/N.apla
            1 2
            note: c/apl-package.json:1: its `source` does not exist, so its system variables apply to no file
        "#]],
    );
}

#[test]
fn a_conflict_is_neither_formatted_nor_shown() {
    let conflict = "(\n<<<<<<< HEAD\n1\n=======\n2\n>>>>>>> main\n)\n";
    let folder = Folder::with(&[("N.apla", conflict), ("T.vec.apla", conflict)]);
    for command in ["fmt N.apla", "show N.apla", "show T.vec.apla"] {
        let run = folder.run(command);
        assert_eq!(run.status, Some(1), "{command}");
        assert!(run.err.contains("merge conflict"), "{}", run.err);
    }
    assert_eq!(folder.read("N.apla"), conflict.as_bytes());
}

#[test]
fn copies_of_a_file_are_each_checked_in_their_own_folder() {
    let (caller, broken) = ("r←F y\nr←1 G y", "r←H\nr←1 2+3 4 5");
    let folder = Folder::with(&[
        ("c/G.aplf", "r←G y\nr←y"),
        ("a/H.aplf", broken),
        ("d/H.aplf", broken),
    ]);
    for name in ["a", "b", "c", "d"] {
        folder.write(&format!("{name}/F.aplf"), caller);
    }
    for name in ["a/G.aplf", "b/G.aplf", "d/G.aplf", "d/Other.aplf"] {
        folder.write(name, "{⍺+⍵}");
    }
    folder.write("d/Use.aplf", "{Other ⍵}");
    let run = folder.run("check --output-format json");
    let found: Vec<serde_json::Value> = serde_json::from_slice(&run.out).expect("JSON");
    let places = found
        .iter()
        .map(|it| format!("{} {}", it["path"], it["code"]));
    assert_eq!(
        Vec::from_iter(places.map(|it| it.replace("\\\\", "/").replace('"', ""))),
        [
            "a/H.aplf length-error",
            "c/F.aplf wrong-valence",
            "d/H.aplf length-error",
            "d/Use.aplf wrong-valence"
        ]
    );
}
