use expect_test::expect;
use serde_json::Value;

use crate::folder::{APLAN, Folder, Run};

fn faulty_paths(run: &Run) -> Vec<String> {
    let records: Vec<Value> = serde_json::from_slice(&run.out).expect("one array");
    let path = |record: &Value| record["path"].as_str().expect("a path").replace('\\', "/");
    records.iter().map(path).collect()
}

#[test]
fn each_format_places_the_error() {
    let folder = Folder::with(&[("a.apla", "[1 2\r\n\t'😀' 4)\r\n"), ("good.apla", "(1 ⋄)")]);
    let commands = [
        "check",
        "check --output-format json a.apla",
        "check --output-format github a.apla",
        "check --output-format json good.apla",
    ];
    folder.check(&commands, expect![[r#"
        $ check
        error[mismatched-bracket]: `)` cannot close `[`: write `]`
         --> a.apla:2:7
          |
        1 | [1 2
          | - opened here
          |
        2 |     '😀' 4)
          |           ^

        Checked 2 files: 1 error, 0 warnings.
        [1]
        $ check --output-format json a.apla
        [
          {"path":"a.apla","line":2,"column":7,"end_line":2,"end_column":8,"severity":"error","code":"mismatched-bracket","message":"`)` cannot close `[`: write `]`"}
        ]
        [1]
        $ check --output-format github a.apla
        ::error file=a.apla,line=2,endLine=2,col=7,endColumn=8,title=mismatched-bracket::`)` cannot close `[`: write `]`
        [1]
        $ check --output-format json good.apla
        []
    "#]]);
}

#[test]
fn json_and_sarif_give_the_stack_of_an_error_in_a_call() {
    let folder = Folder::with(&[
        ("a.apls", "Pair 1 2 3\n"),
        ("Pair.aplf", "r←Pair v\nr←v×1 2\n"),
    ]);
    folder.check(&["check --output-format json a.apls"], expect![[r#"
        $ check --output-format json a.apls
        [
          {"path":"a.apls","line":1,"column":1,"end_line":1,"end_column":5,"severity":"warning","code":"length-error","message":"LENGTH ERROR: 3 items on the left, 2 on the right (in `Pair`, line 2 of `Pair.aplf`)","stack":[{"path":"Pair.aplf","line":2,"column":4,"end_line":2,"end_column":5,"message":"left argument: 1 2 3; right argument: 1 2"},{"path":"a.apls","line":1,"column":1,"end_line":1,"end_column":5,"message":"called from here"}]}
        ]
    "#]]);
    let log: Value =
        serde_json::from_slice(&folder.run("check --output-format sarif a.apls").out).unwrap();
    let related = log["runs"][0]["results"][0]["relatedLocations"]
        .as_array()
        .unwrap();
    let line = |it: &Value| {
        let place = &it["physicalLocation"];
        let (file, line) = (
            &place["artifactLocation"]["uri"],
            &place["region"]["startLine"],
        );
        format!("{file}:{line} {}\n", it["message"]["text"])
    };
    expect![[r#"
        "Pair.aplf":2 "left argument: 1 2 3; right argument: 1 2"
        "a.apls":1 "called from here"
    "#]]
    .assert_eq(&String::from_iter(related.iter().map(line)));
}

#[test]
fn an_excerpt_of_a_long_line_is_short_and_holds_no_escape() {
    let filler = "1 ".repeat(100_000);
    let text = format!("[{filler}'\x1b[2J\u{9b}\u{202e}') {filler}");
    Folder::with(&[("a.apla", &text)]).check(
        &["check a.apla"],
        expect![[r#"
        $ check a.apla
        error[mismatched-bracket]: `)` cannot close `[`: write `]`
         --> a.apla:1:200010
          |
        1 | [1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 …
          | - opened here
          |
        1 | …1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 '␛[2J��') 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1…
          |                                                    ^

        Checked 1 file: 1 error, 0 warnings.
        [1]
    "#]],
    );
}

#[test]
fn colour_can_be_forced() {
    let folder = Folder::with(&[("a.apla", "(")]);
    let run = Run::of(
        folder
            .command(APLAN)
            .arg("check")
            .env("CLICOLOR_FORCE", "1"),
    );
    assert!(run.out.contains(&0x1b));
}

#[test]
fn a_walk_skips_what_is_ignored_hidden_or_excluded() {
    let folder = Folder::with(&[
        (".gitignore", "built/"),
        ("aplan.toml", "exclude = ['/old', '*.gen.apla']"),
        ("own/aplan.toml", "[diagnostics]\nunclosed-bracket = 'off'"),
    ]);
    let skipped = [
        "built/a.apl",
        ".hid/a.apl",
        "old/a.apl",
        "x/a.gen.apla",
        "a.txt",
        "own/a.apl",
    ];
    let found = ["Z.APLA", "a b/日本.aplf", "x/old/a.apl"];
    for name in skipped.iter().chain(&found) {
        folder.write(name, "(1\n");
    }
    let check = |paths| faulty_paths(&folder.run(&format!("check --output-format json {paths}")));
    assert_eq!(check(". x"), found);
    assert_eq!(check("built/a.apl old/a.apl"), ["built/a.apl"]);
}

#[test]
fn files_are_reported_in_order_whichever_is_done_first() {
    let folder = Folder::with(&[]);
    let names: Vec<_> = (0..60).map(|index| format!("{index:02}.apl")).collect();
    for (index, name) in names.iter().enumerate() {
        folder.write(
            name,
            "x←1\n".repeat(if index % 20 == 0 { 5000 } else { 1 }) + "(1",
        );
    }
    assert_eq!(
        faulty_paths(&folder.run("check --output-format json")),
        names
    );
}

#[test]
fn a_mistake_in_the_settings_is_reported_with_its_line() {
    let toml = "precision = 0\n\n[diagnostics]\nunclosed-bracket = 'warning'\nshort = 'off'\nlow-minus\u{A0}= 'off'";
    let folder = Folder::with(&[("aplan.toml", toml), ("a.apl", "x←(1")]);
    folder.check(
        &["check", "show -e 1", "fmt a.apl"],
        expect![[r#"
            $ check
            warning[unclosed-bracket]: this `(` is never closed: add `)`
             --> a.apl:1:3
              |
            1 | x←(1
              |   ^ - it seems to end here

            error: aplan.toml:1: `precision` must be a whole number from 1 to 34, not `0`
            error: aplan.toml:5: `short` is not the code of a diagnostic
            error: aplan.toml:6: invalid unquoted key, expected letters, numbers, `-`, `_` (the line has the look-alike U+00A0)
            Checked 1 file: 0 errors, 1 warning.
            [2]
            $ show -e 1
            error: aplan.toml:1: `precision` must be a whole number from 1 to 34, not `0`
            [2]
            $ fmt a.apl
            error: aplan.toml:1: `precision` must be a whole number from 1 to 34, not `0`
            error: aplan.toml:5: `short` is not the code of a diagnostic
            error: aplan.toml:6: invalid unquoted key, expected letters, numbers, `-`, `_` (the line has the look-alike U+00A0)
            [2]
        "#]],
    );
}

#[cfg(unix)]
#[test]
fn a_name_cannot_become_a_command_or_an_escape() {
    let name = "a,b:%0A\n::warning::\x1b[2J\u{9b}##[x].apl";
    let folder = Folder::with(&[(name, "(1")]);
    folder.write(&format!("b{name}"), b"\xFF");
    folder.check(&["check --output-format github", "check"], expect![[r#"
        $ check --output-format github
        ::error file=a%2Cb%3A%250A%0A%3A%3Awarning%3A%3A␛[2J�##[x].apl,line=1,endLine=1,col=1,endColumn=2,title=unclosed-bracket::this `(` is never closed: add `)`
        ::error::ba,b:%250A%0A::warning::␛[2J�##[x].apl: line 1, column 1: the byte 0xFF is not valid UTF-8: save the file as UTF-8
        [2]
        $ check
        error[unclosed-bracket]: this `(` is never closed: add `)`
         --> a,b:%0A␊::warning::␛[2J�##[x].apl:1:1
          |
        1 | (1
          | ^ - it seems to end here

        error: ba,b:%0A␊::warning::␛[2J�##[x].apl: line 1, column 1: the byte 0xFF is not valid UTF-8: save the file as UTF-8
        Checked 1 file: 1 error, 0 warnings.
        [2]
    "#]]);
    let run = folder.run("check --output-format json");
    assert_eq!(faulty_paths(&run), [name]);
    assert!(!run.text().contains(['\x1b', '\u{9b}']));
}

#[cfg(unix)]
#[test]
fn loops_pipes_and_unreadable_files_do_not_stop_a_walk() {
    let folder = Folder::with(&[("binary.apla", "\0\x01\x02\0\0"), ("z.apla", "(")]);
    std::os::unix::fs::symlink(".", folder.path("loop")).unwrap();
    std::os::unix::fs::symlink("self.apla", folder.path("self.apla")).unwrap();
    assert_eq!(
        Run::of(folder.command("mkfifo").arg("pipe.apla")).status,
        Some(0)
    );
    folder.check(&["check --output-format json . missing.apla"], expect![[r#"
        $ check --output-format json . missing.apla
        [
          {"path":"z.apla","line":1,"column":1,"end_line":1,"end_column":2,"severity":"error","code":"unclosed-bracket","message":"this `(` is never closed: add `)`"}
        ]
        error: binary.apla: line 1, column 1: this is not a text file: it holds a zero byte
        error: missing.apla: No such file or directory (os error 2)
        [2]
    "#]]);
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let run = Folder::with(&[]).run(&format!("completions {shell}"));
        assert!(run.text().contains("output-format"), "{shell}");
    }
}

#[test]
fn names_are_looked_up_in_the_project_around_a_file() {
    let folder = Folder::with(&[
        ("app/F.aplf", "F;unused\n##.Utils.Trimm 1"),
        ("Utils/Trim.aplf", "{⍵}"),
    ]);
    let run = folder.run("check app/F.aplf");
    assert!(run.text().contains("did you mean `Trim`?") && !run.text().contains("unused-local"));
    assert_eq!(run.status, Some(0));
    let json = folder.run("check --output-format json app").text();
    assert!(json.contains("undefined-name") && json.contains("unused-local"));
}
