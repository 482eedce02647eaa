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
    folder.check(
        &["check --output-format github", "fmt --check ."],
        expect![[r#""#]],
    );
}

#[test]
fn a_conflict_fails_the_check() {
    let conflict = "r←F\n<<<<<<< HEAD\nr←1\n=======\nr←2\n>>>>>>> main\n";
    let folder = Folder::with(&[("F.aplf", conflict)]);
    folder.check(&["check -- F.aplf"], expect![[r#""#]]);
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
    ]);
    folder.check(
        &["show a/src/N.apla", "show b/src/N.apla"],
        expect![[r#""#]],
    );
}
