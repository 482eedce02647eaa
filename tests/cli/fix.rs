//! `--fix`, `--diff`, `--statistics` and `--stdin-filename`.

use std::fs;

use expect_test::expect;

use crate::folder::Folder;

const ROWS: &str = "[1 2 3\n 4 5\n 6 -7 8]\n";

#[test]
fn a_diff_shows_what_fix_then_does() {
    let folder = Folder::with(&[
        ("my rows.apl", ROWS),
        ("pasted.apla", "(“ab” ◊ 2)"),
        ("tidy.apla", "1\n"),
    ]);
    let commands = [
        "check --statistics",
        "check --statistics --output-format json pasted.apla",
        "check --statistics --output-format sarif",
        "check --diff",
        "check --fix",
        "check --diff",
    ];
    folder.check(
        &commands,
        expect![[r#"
        $ check --statistics
        1  foreign-character (1 fixable)
        1  foreign-quotes (1 fixable)
        1  low-minus
        1  short-row (1 fixable)
        Checked 3 files: 2 errors, 2 warnings.
        [1]
        $ check --statistics --output-format json pasted.apla
        [
          {
            "code": "foreign-character",
            "count": 1,
            "fixable": 1
          },
          {
            "code": "foreign-quotes",
            "count": 1,
            "fixable": 1
          }
        ]
        [1]
        $ check --statistics --output-format sarif
        error: `--statistics` takes only the output formats `text` and `json`
        [2]
        $ check --diff
        --- my rows.apl	
        +++ my rows.apl	
        @@ -1,3 +1,3 @@
         [1 2 3
        - 4 5
        + 4 5 0
          6 -7 8]
        --- pasted.apla
        +++ pasted.apla
        @@ -1 +1 @@
        -(“ab” ◊ 2)
        \ No newline at end of file
        +('ab' ⋄ 2)
        \ No newline at end of file
        Would fix 3 problems in 2 files.
        [1]
        $ check --fix
        warning[low-minus]: `-` is a function, and here it subtracts: a negative number is `¯7`
         --> my rows.apl:3:4
          |
        3 |  6 -7 8]
          |    ^

        Fixed 3 problems in 2 files.
        Checked 3 files: 0 errors, 1 warning.
        $ check --diff
        Would fix 0 problems in 0 files.
    "#]],
    );
    assert_eq!(folder.read("pasted.apla"), "('ab' ⋄ 2)".as_bytes());
}

#[test]
fn a_fixed_file_keeps_its_encoding_and_line_ends() {
    let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    let folder = Folder::with(&[]);
    folder.write("a.apla", utf16("\u{FEFF}[1 2\r\n 3]\r\n"));
    assert_eq!(folder.run("check --fix --deny-warnings").status, Some(0));
    assert_eq!(folder.read("a.apla"), utf16("\u{FEFF}[1 2\r\n 3 0]\r\n"));
}

#[test]
fn what_cannot_be_written_is_still_reported() {
    let folder = Folder::with(&[("a.apla", "[1 2 ⋄ 3]"), ("b/a.apla", "[1 2 ⋄ 3]")]);
    folder.write("b/aplan.toml", "exclude = 'a.apla'");
    let mut permissions = fs::metadata(folder.path("a.apla")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path("a.apla"), permissions).unwrap();
    folder.check_with_paths(
        &["check --fix --statistics"],
        expect![[r#"
        $ check --fix --statistics
        2  short-row (2 fixable)
        error: b/aplan.toml:1: `exclude` must be a list of patterns, not `"a.apla"`
        error: a.apla: left as it was: the file is read-only
        Fixed 0 problems in 0 files.
        Checked 2 files: 0 errors, 2 warnings.
        [2]
    "#]],
    );
    assert_eq!(folder.read("b/a.apla"), "[1 2 ⋄ 3]".as_bytes());
}

#[test]
fn fix_leaves_the_diagnostics_of_a_baseline() {
    let folder = Folder::with(&[("a.apl", "a←[1 2 ⋄ 3]\n")]);
    folder.run("check --write-baseline old.txt");
    folder.write("a.apl", "a←[1 2 ⋄ 3]\nb←[4 5 ⋄ 6]\n");
    folder.run("check --fix --baseline old.txt");
    let fixed = "a←[1 2 ⋄ 3]\nb←[4 5 ⋄ 6 0]\n";
    assert_eq!(folder.read("a.apl"), fixed.as_bytes());
}

#[test]
fn the_diff_of_fmt_has_the_bytes_of_the_file() {
    let loose = "\u{FEFF}(\r\n    a:1\r\n)";
    let folder = Folder::with(&[("a.apla", loose), ("tidy.apla", "1\n")]);
    let run = folder.run("fmt --diff .");
    let diff = "--- a.apla\n+++ a.apla\n@@ -1,3 +1,3 @@\n \u{FEFF}(\r\n-    a:1\r\n+ a:1\r\n )\n\
        \\ No newline at end of file\n";
    assert_eq!((run.status, &*run.text()), (Some(1), diff));
    assert_eq!(folder.read("a.apla"), loose.as_bytes());
    assert_eq!(folder.run("fmt --diff tidy.apla").status, Some(0));
}

#[test]
fn named_input_has_the_kind_the_project_and_the_settings_of_its_name() {
    let folder = Folder::with(&[
        ("src/Log.aplf", "Log y\n⎕←y\n"),
        ("src/Main.aplf", "Main\n(\n"),
        (
            "wide/aplan.toml",
            "format.indent = 3\nexclude = ['old.apla']",
        ),
    ]);
    let run = folder.pipe("check --stdin-filename src/Main.aplf", "Main\n1 Log 2\n");
    assert!(run.text().starts_with("warning[wrong-valence]"), "{run:?}");
    assert!(run.text().contains("Main.aplf:2:3"), "{run:?}");

    let loose = "(\na:1 2 -3\n)\n";
    let filtered = |words| folder.pipe(words, loose).text();
    let formatted = filtered("fmt --stdin-filename wide/new.apla -");
    assert_eq!(formatted, "(\n   a:1 2 -3\n)\n");
    assert_eq!(filtered("fmt --stdin-filename wide/old.apla"), loose);
    assert_eq!(filtered("check --stdin-filename wide/old.apla"), "");
    assert_eq!(
        filtered("check --fix --stdin-filename wide/old.apla"),
        loose
    );
    folder.check(
        &["check --stdin-filename a.apla src"],
        expect![[r#"
        $ check --stdin-filename a.apla src
        error: src: `--stdin-filename` reads standard input, so it takes no path but `-`
        Checked 0 files: 0 errors, 0 warnings.
        [2]
    "#]],
    );
}

#[test]
fn fix_filters_standard_input_and_reports_beside_it() {
    let folder = Folder::with(&[("a.apl", "1\n")]);
    let run = folder.pipe("check --fix --stdin-filename a.apl", ROWS);
    assert_eq!(run.text(), ROWS.replace("4 5", "4 5 0"));
    assert!(run.err.starts_with("warning[low-minus]"), "{}", run.err);
    assert_eq!(folder.read("a.apl"), b"1\n");
}
