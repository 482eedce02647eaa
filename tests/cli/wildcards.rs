//! Wildcards that the shell has left to the program, as those of Windows do.

use expect_test::expect;

use crate::folder::Folder;

#[test]
fn every_command_that_takes_files_expands_them() {
    let folder = Folder::with(&[("a.apla", "1 2"), ("b.apla", "(\n    3\n)"), ("c.apl", "(")]);
    let commands = [
        "check *.apla",
        "fmt --check ?.apla a.*",
        "show a*.apla",
        "convert --to csv a.*",
        "show *.apla",
        "check *.aplf a.apla",
        "show -e 2*3",
    ];
    folder.check(
        &commands,
        expect![[r#"
            $ check *.apla
            Checked 2 files: 0 errors, 0 warnings.
            $ fmt --check ?.apla a.*
            b.apla
            Would change 1 of 2 files.
            [1]
            $ show a*.apla
            1 2
            $ convert --to csv a.*
            1,2
            $ show *.apla
            error: *.apla: this matches 2 files, and the command takes one
            [2]
            $ check *.aplf a.apla
            error: *.aplf: no file matches this
            Checked 1 file: 0 errors, 0 warnings.
            [2]
            $ show -e 2*3
            8
        "#]],
    );
}

#[test]
fn only_stars_and_question_marks_are_special() {
    let names = [
        ".hidden.apla",
        "[x] 1.apla",
        "src/a.apla",
        "src/deep/b.apla",
        "x 1.apla",
        "⍙.apla",
    ];
    let folder = Folder::with(&names.map(|name| (name, "(\n    3\n)")));
    for (pattern, expected) in [
        ("*.apla", "[x] 1.apla\nx 1.apla\n⍙.apla\n"),
        ("[x]*", "[x] 1.apla\n"),
        ("?.apla", "⍙.apla\n"),
        ("*/*.apla", "src/a.apla\n"),
        ("src/**/*.apla", "src/a.apla\nsrc/deep/b.apla\n"),
        ("src/a**", "src/a.apla\n"),
        ("src/d*", "src/deep/b.apla\n"),
        ("missing/*", ""),
    ] {
        let run = folder.run(&format!("fmt --check {pattern}"));
        assert_eq!(run.text().replace('\\', "/"), expected, "{pattern}");
    }
}

#[cfg(unix)]
#[test]
fn the_name_of_a_file_is_no_pattern() {
    let folder = Folder::with(&[("a*.apla", "1"), ("ab.apla", "2")]);
    assert_eq!(folder.run("show a*.apla").text(), "1\n");
}
