//! Baselines, and warnings that fail a run.

use std::fs;

use expect_test::expect;

use crate::folder::Folder;

const LEAKY: &str = "r←Sum y\ntotal←+/y\nr←total\n";

fn project() -> Folder {
    Folder::with(&[
        ("src/Sum.aplf", LEAKY),
        ("src/Rows.apla", "[1 2\n 3]\n"),
        ("src/Torn.apla", "(1 ⋄ 2\n"),
    ])
}

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8_lossy(&folder.read(name)).into()
}

#[test]
fn warnings_fail_only_on_request() {
    let folder = project();
    folder.write("src/Idle.aplf", "Idle;unused\n1\n");
    for (words, status) in [
        ("check src/Sum.aplf", 0),
        ("check --deny-warnings src/Sum.aplf", 1),
        ("check --deny-warnings --statistics src/Sum.aplf", 1),
        (
            "check --deny-warnings --output-format sarif src/Sum.aplf",
            1,
        ),
        (
            "check --deny-warnings --output-format json src/Idle.aplf",
            0,
        ),
    ] {
        assert_eq!(folder.run(words).status, Some(status), "{words}");
    }
}

#[test]
fn only_new_diagnostics_are_reported() {
    let folder = project();
    let commands = [
        "check --write-baseline old.txt",
        "check --baseline old.txt --deny-warnings",
        "check --baseline old.txt --output-format json",
    ];
    folder.check(
        &commands,
        expect![[r#"
        $ check --write-baseline old.txt
        Recorded 3 diagnostics in old.txt.
        $ check --baseline old.txt --deny-warnings
        Checked 3 files: 0 errors, 0 warnings.
        The baseline sets aside 3 old diagnostics.
        $ check --baseline old.txt --output-format json
        []
    "#]],
    );
    expect![[r#"
        aplan baseline 1

        [src/Rows.apla]
        short-row: «3»]

        [src/Sum.aplf]
        missing-local in Sum: «total»←+/y

        [src/Torn.apla]
        unclosed-bracket: «(»1 ⋄ 2
    "#]]
    .assert_eq(&text(&folder, "old.txt"));

    folder.write("aplan.toml", "baseline = 'old.txt'");
    folder.write("src/Torn.apla", "(1 ⋄ 2)\n");
    folder.write(
        "src/Sum.aplf",
        "r←Sum y\r\n⍝ Adds\r\n  total←+/y\r\nr←totla\r\n",
    );
    let commands = ["check --deny-warnings", "check --no-baseline --statistics"];
    folder.check_with_paths(&commands, expect![[r#"
        $ check --deny-warnings
        warning[undefined-name]: nothing in the project defines `totla`: did you mean `total`?
         --> src/Sum.aplf:4:3
          |
        4 | r←totla
          |   ^^^^^

        Checked 3 files: 0 errors, 1 warning.
        The baseline sets aside 2 old diagnostics, and lists 1 that aplan no longer finds: `--write-baseline` drops those.
        [1]
        $ check --no-baseline --statistics
        1  missing-local
        1  short-row (1 fixable)
        1  undefined-name
        Checked 3 files: 0 errors, 3 warnings.
    "#]]);
}

#[test]
fn paths_count_from_the_baseline_wherever_the_command_runs() {
    let folder = project();
    folder.write("ci/old.txt", "");
    folder.run("check --write-baseline ci/old.txt");
    assert!(text(&folder, "ci/old.txt").contains("\n[../src/Sum.aplf]\n"));
    let mut command = folder.command(crate::folder::APLAN);
    command.args(["check", "--deny-warnings", "--baseline", "../ci/old.txt"]);
    let run = crate::folder::Run::of(command.current_dir(folder.path("src")));
    assert_eq!(run.status, Some(0), "{}", run.text());
    let words = "check --deny-warnings --baseline ci/old.txt --stdin-filename src/Sum.aplf";
    assert_eq!(folder.pipe(words, LEAKY).status, Some(0));
}

#[test]
fn a_file_takes_its_diagnostics_along_but_a_copy_does_not() {
    let folder = project();
    folder.run("check --write-baseline old.txt");
    let status = || (folder.run("check --deny-warnings --baseline old.txt")).status;
    folder.write("lib/Sum.aplf", LEAKY);
    assert_eq!(status(), Some(1));
    fs::remove_file(folder.path("src/Sum.aplf")).unwrap();
    assert_eq!(status(), Some(0));
    folder.write("src/Add.aplf", LEAKY.replace("Sum", "Add"));
    fs::remove_file(folder.path("lib/Sum.aplf")).unwrap();
    assert_eq!(status(), Some(0));
    fs::rename(folder.path("src/Add.aplf"), folder.path("lib/Add.aplf")).unwrap();
    assert_eq!(status(), Some(1));
}

#[test]
fn writing_again_keeps_the_files_that_were_not_checked() {
    let folder = project();
    folder.run("check --write-baseline old.txt");
    folder.write("old.txt", text(&folder, "old.txt").replace('\n', "\r\n"));
    folder.write("src/Rows.apla", "1\n");
    fs::remove_file(folder.path("src/Torn.apla")).unwrap();
    folder.run("check --write-baseline old.txt src/Rows.apla");
    assert_eq!(
        text(&folder, "old.txt").replace("\r\n", "|"),
        "aplan baseline 1||[src/Rows.apla]||[src/Sum.aplf]|missing-local in Sum: «total»←+/y|"
    );
    folder.write("aplan.toml", "exclude = ['Sum.aplf']");
    folder.run("check --write-baseline old.txt");
    assert!(!text(&folder, "old.txt").contains("Sum"));
}

#[test]
fn a_baseline_that_cannot_be_used_stops_only_check() {
    let folder = project();
    folder.write("aplan.toml", "baseline = 'old.txt'");
    folder.write("Torn.apl", "<<<<<<< a\n1\n=======\n2\n>>>>>>> b\n");
    let commands = [
        "check --statistics src",
        "check --baseline other.txt",
        "show src/Rows.apla",
        "check --write-baseline src/Sum.aplf",
        "check --write-baseline old.txt --statistics",
    ];
    folder.check_with_paths(
        &commands,
        expect![[r#"
        $ check --statistics src
        1  missing-local
        1  short-row (1 fixable)
        1  unclosed-bracket
        error: old.txt: there is no such baseline: `aplan check --write-baseline` makes one
        Checked 3 files: 1 error, 2 warnings.
        [2]
        $ check --baseline other.txt
        error: other.txt: there is no such baseline: `aplan check --write-baseline` makes one
        [2]
        $ show src/Rows.apla
        1 2
        3 0
        $ check --write-baseline src/Sum.aplf
        error: src/Sum.aplf:1: this is not a baseline, which starts with `aplan baseline 1`
        [2]
        $ check --write-baseline old.txt --statistics
        1  merge-conflict
        Recorded 3 diagnostics in old.txt.
        [1]
    "#]],
    );
    assert_eq!(text(&folder, "src/Sum.aplf"), LEAKY);
}

#[cfg(unix)]
#[test]
fn branches_that_mend_neighbouring_files_merge() {
    let written_after = |mended: &[&str]| {
        let folder = project();
        folder.run("check --write-baseline old.txt");
        for name in mended {
            let clean = if name.ends_with("apla") { "1" } else { "Sum" };
            folder.write(&format!("src/{name}"), clean);
        }
        folder.run("check --write-baseline old.txt");
        text(&folder, "old.txt")
    };
    let folder = Folder::with(&[
        ("ours", &written_after(&["Sum.aplf"])),
        ("base", &written_after(&[])),
        ("theirs", &written_after(&["Rows.apla", "Torn.apla"])),
    ]);
    let mut git = folder.command("git");
    let merge = git.args(["merge-file", "ours", "base", "theirs"]).status();
    assert!(merge.unwrap().success());
    let all = written_after(&["Rows.apla", "Sum.aplf", "Torn.apla"]);
    assert_eq!(text(&folder, "ours"), all);
}
