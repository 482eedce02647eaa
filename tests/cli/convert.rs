use expect_test::expect;

use crate::folder::{APLAN, Folder, Run};

#[test]
fn the_extension_tells_the_format() {
    let folder = Folder::with(&[
        ("a.JSON", r#"[{"id": 1, "tags": ["ab"]}]"#),
        ("a.tsv", "id\tname\n1\tab\n"),
        ("a.apla", "[1 'ab' ⋄ 2.5 '=1']"),
        ("two.apl", "1 ⋄ 2"),
    ]);
    let commands = [
        "convert --to aplan a.JSON",
        "convert --to json --header a.tsv",
        "convert --to csv --delimiter ; --decimal comma a.apla",
        "convert --to csv a.JSON",
        "convert --to json two.apl",
        "convert --to json",
        "convert --to csv --header a.apla",
    ];
    folder.check(
        &commands,
        expect![[r#"
        $ convert --to aplan a.JSON
        (
         (
          id:1
          tags:(
           'ab'
          )
         )
        )
        $ convert --to json --header a.tsv
        [
          {
            "id": 1,
            "name": "ab"
          }
        ]
        $ convert --to csv --delimiter ; --decimal comma a.apla
        1;ab
        2,5;'=1
        $ convert --to csv a.JSON
        error: a.JSON: `[1].tags` is an array inside a cell, which CSV cannot hold
        [1]
        $ convert --to json two.apl
        error: this is a second array, and only one can be converted
         --> two.apl:1:5
          |
        1 | 1 ⋄ 2
          |     ^
        [1]
        $ convert --to json
        error: <stdin>: say what it holds with `--from aplan`, `json` or `csv`
        [2]
        $ convert --to csv --header a.apla
        error: `--header` and `--skip` are for reading CSV
        [2]
    "#]],
    );
}

#[test]
fn standard_input_is_not_overwritten() {
    let folder = Folder::with(&[("a.json", "[1]"), ("b.apla", "0")]);
    for (output, status) in [("a.json", 2), ("b.apla", 0)] {
        let mut command = folder.command(APLAN);
        command.args([
            "convert", "--from", "json", "--to", "aplan", "--output", output,
        ]);
        let run = Run::of(command.stdin(std::fs::File::open(folder.path("a.json")).unwrap()));
        assert_eq!(run.status, Some(status), "{run:?}");
    }
    assert_eq!(folder.read("a.json"), b"[1]");
    assert_ne!(folder.read("b.apla"), b"0");
}

#[test]
fn notation_is_not_written_where_link_expects_plain_text() {
    let folder = Folder::with(&[("a.json", r#"["ab","cd"]"#), ("X.vec.apla", "old")]);
    for name in ["X.vec.apla", "X.MAT.apla", "X.CRLF.apla"] {
        let run = folder.run(&format!("convert --to aplan a.json --output {name}"));
        assert_eq!(run.status, Some(2));
        assert!(run.err.contains("as plain text"), "{run:?}");
    }
    assert_eq!(folder.read("X.vec.apla"), b"old");
}

#[test]
fn a_code_page_is_guessed_aloud_or_asked_for() {
    let folder = Folder::with(&[]);
    folder.write("west.csv", b"caf\xE9;\x805");
    folder.write("east.csv", b"\xCC\xEE\xF1\xEA\xE2\xE0;5");
    let commands = [
        "convert --to csv west.csv",
        "convert --to csv east.csv",
        "convert --to csv --encoding windows-1251 east.csv",
    ];
    folder.check(&commands, expect![[r#"
        $ convert --to csv west.csv
        café,€5
        note: west.csv: line 1, column 4: this is not UTF-8, so it is read as Windows-1252: name any other encoding with `--encoding`
        $ convert --to csv east.csv
        error: east.csv: line 1, column 1: the byte 0xCC is not valid UTF-8: save the file as UTF-8, or name its encoding with `--encoding`
        [2]
        $ convert --to csv --encoding windows-1251 east.csv
        Москва,5
    "#]]);
}

#[test]
fn a_doubt_is_shown_at_its_cell() {
    Folder::with(&[("a.csv", "id;price\n1;1,234\n")])
        .check(&["convert --to aplan a.csv"], expect![[r#"
            $ convert --to aplan a.csv
            error: how to read `1,234` depends on the decimal mark: give `--decimal point` or `--decimal comma`
             --> a.csv:2:3
              |
            2 | 1;1,234
              |   ^^^^^
            [2]
        "#]]);
}
