use std::process::Stdio;

use expect_test::expect;

use crate::folder::{APLAN, Folder, Run};

#[test]
fn results_are_shown_in_order_unless_shy() {
    let folder = Folder::with(&[("a.apl", "x←1 2\nx\n(x ⋄ 'ab')\n"), ("a.apla", "x←[1 ⋄ 2]")]);
    folder.check(
        &["show a.apl", "show a.apla", "show -e -1 ⋄ y←2"],
        expect![[r#"
            $ show a.apl
            1 2
            ┌───┬──┐
            │1 2│ab│
            └───┴──┘
            $ show a.apla
            1
            2
            $ show -e -1 ⋄ y←2
            ¯1
        "#]],
    );
    assert_eq!(folder.pipe("show", "x←3\nx+1").text(), "4\n");
}

#[test]
fn the_source_outranks_options_and_they_outrank_settings() {
    let folder = Folder::with(&[(
        "aplan.toml",
        "precision = 3\nindexOrigin = 0\nstyle = 'plain'",
    )]);
    let commands = [
        "show -e (÷3) (⍳2)",
        "show --pp 5 --io 1 --style min -e (÷3) (⍳2)",
        "show --pp 5 -e ÷3 ⋄ ⎕PP←2 ⋄ ÷3 ⋄ ⎕IO←1 ⋄ ⍳2",
    ];
    folder.check(
        &commands,
        expect![[r#"
        $ show -e (÷3) (⍳2)
        0.333  0 1 
        $ show --pp 5 --io 1 --style min -e (÷3) (⍳2)
        ┌───────┬───┐
        │0.33333│1 2│
        └───────┴───┘
        $ show --pp 5 -e ÷3 ⋄ ⎕PP←2 ⋄ ÷3 ⋄ ⎕IO←1 ⋄ ⍳2
        0.33333
        0.33
        1 2
    "#]],
    );
}

#[test]
fn style_j_has_its_own_precision_and_options() {
    let commands = [
        "show --style j -e ÷¯3 ⋄ ⎕PP←10 ⋄ ÷3",
        "show --style j --fields 6j2 -e [1 2 ⋄ 3 4]",
        "show --style j --ascii --align bottom,right -e 1 [2 ⋄ 3]",
        "show --pw 30 -e ⍳20",
    ];
    Folder::with(&[]).check(
        &commands,
        expect![[r#"
            $ show --style j -e ÷¯3 ⋄ ⎕PP←10 ⋄ ÷3
            _0.333333
            0.3333333333
            $ show --style j --fields 6j2 -e [1 2 ⋄ 3 4]
              1.00  2.00
              3.00  4.00
            $ show --style j --ascii --align bottom,right -e 1 [2 ⋄ 3]
            +-+-+
            | |2|
            |1|3|
            +-+-+
            $ show --pw 30 -e ⍳20
            1 2 3 4 5 6 7 8 9 10 11 12 13
                  14 15 16 17 18 19 20
        "#]],
    );
}

#[test]
fn each_failure_has_its_status() {
    let commands = [
        "show -e 7 ⋄ 1 2+1 2 3 ⋄ 8",
        "show -e 7 ⋄ [⋄]",
        "show -e 1+⎕TS",
        "show --pp 0 -e 1",
        "show --ascii -e 1",
        "show --style j --fields 6j2 -e 'ab'",
        "show missing.apla",
        "show .",
        "show saved.dyalog",
        "show empty.apla",
    ];
    Folder::with(&[("saved.dyalog", "⌷x←<xml/>"), ("empty.apla", "")]).check(
        &commands,
        expect![[r#"
            $ show -e 7 ⋄ 1 2+1 2 3 ⋄ 8
            7
            error: LENGTH ERROR: 2 items on the left, 3 on the right
             --> <source>:1:8
              |
            1 | 7 ⋄ 1 2+1 2 3 ⋄ 8
              |        ^
            [1]
            $ show -e 7 ⋄ [⋄]
            error: SYNTAX ERROR: `[ ]` needs at least one row: an empty matrix is `0 0⍴0`
             --> <source>:1:5
              |
            1 | 7 ⋄ [⋄]
              |     ^^^
            [1]
            $ show -e 1+⎕TS
            error: `⎕TS` is known only while the code runs
             --> <source>:1:3
              |
            1 | 1+⎕TS
              |   ^^^
            [3]
            $ show --pp 0 -e 1
            error: the print precision must be from 1 to 34, not 0
            [2]
            $ show --ascii -e 1
            error: fields, alignment and ASCII boxes belong to style j, not to min
            [2]
            $ show --style j --fields 6j2 -e 'ab'
            error: fields format numbers, but the value holds characters
             --> <source>:1:1
              |
            1 | 'ab'
              | ^^^^
            [2]
            $ show missing.apla
            error: missing.apla: No such file or directory (os error 2)
            [2]
            $ show .
            error: .: this is a folder
            [2]
            $ show saved.dyalog
            error: saved.dyalog: this file is not read as APL source
            [3]
            $ show empty.apla
            error: empty.apla: this gives no array
            [1]
        "#]],
    );
}

#[test]
fn plain_text_is_shown_as_its_array() {
    let folder = Folder::with(&[("a.vec.apla", "(1\r\nb\r\n"), ("a.MAT.apla", "(1\nb")]);
    let commands = [
        "show a.vec.apla",
        "show --style max a.MAT.apla",
        "convert --to json a.vec.apla",
    ];
    folder.check(
        &commands,
        expect![[r#"
        $ show a.vec.apla
        ┌──┬─┐
        │(1│b│
        └──┴─┘
        $ show --style max a.MAT.apla
        ┌→─┐
        ↓(1│
        │b │
        └──┘
        $ convert --to json a.vec.apla
        [
          "(1",
          "b"
        ]
    "#]],
    );
}

#[test]
fn escapes_are_shown_as_symbols() {
    Folder::with(&[]).check(
        &["show -e 'a',⎕UCS 27 7 155 8238"],
        expect![[r#"
        $ show -e 'a',⎕UCS 27 7 155 8238
        a␛␇��
    "#]],
    );
}

#[test]
fn a_wrong_argument_is_quoted_without_its_escapes() {
    let folder = Folder::with(&[]);
    let mut command = folder.command(APLAN);
    let run = Run::of(
        command
            .args(["show", "--\x1b[2J\u{9b}"])
            .env("CLICOLOR_FORCE", "1"),
    );
    assert_eq!(run.status, Some(2));
    assert!(
        run.err.contains("unexpected") && !run.err.contains(['\x1b', '\u{9b}']),
        "{run:?}"
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with(&[]);
    let mut command = folder.command(APLAN);
    command.args(["show", "-e", "1000 1000⍴'a'"]);
    let mut child = (command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn())
    .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_link_folder_sets_the_origin_unless_an_option_does() {
    let folder = Folder::with(&[("src/⎕IO.apla", "\u{FEFF}0\r\n"), ("src/sub/a.apla", "⍳2")]);
    assert_eq!(folder.run("show src/sub/a.apla").text(), "0 1\n");
    assert_eq!(folder.run("show --io 1 src/sub/a.apla").text(), "1 2\n");
}

#[test]
fn a_name_from_another_script_is_noted_and_a_trigger_is_not_run() {
    let trigger = "∇ Log a\n:Implements Trigger n\n⎕←a.Name\n∇\nm←1\nm\nn←2\nn";
    let files = [
        ("day1.apl", "r←7"),
        ("day2.apl", "r+1"),
        ("log.apl", trigger),
    ];
    Folder::with(&files).check(
        &["show day2.apl", "show log.apl"],
        expect![[r#"
        $ show day2.apl
        8
        note: assumes that day1.apl has been run, and takes r from it
        $ show log.apl
        1
        error: `n` has a trigger function, which runs when it is assigned
         --> log.apl:7:1
          |
        7 | n←2
          | ^^
        [3]
    "#]],
    );
    assert_eq!(Folder::with(&[]).pipe("show", trigger).status, Some(3));
}

#[test]
fn an_error_in_a_call_names_the_primitive_its_arguments_and_the_call() {
    let folder = Folder::with(&[
        ("damp.apls", "Damp←{\n  ⍵+1 2\n}\n+/Damp¨(1 2)(3 4 5)\n"),
        ("pair.apls", "Pair 1 2 3\n"),
        ("Pair.aplf", "r←Pair v\nr←v×1 2\n"),
    ]);
    folder.check(
        &[
            "show damp.apls",
            "show pair.apls",
            "check damp.apls pair.apls",
        ],
        expect![[r#"
            $ show damp.apls
            error: LENGTH ERROR: 3 items on the left, 2 on the right
             --> damp.apls:2:4
              |
            2 |   ⍵+1 2
              |    ^
              = left argument: 3 4 5; right argument: 1 2
              = damp.apls:4:3: called from here
            [1]
            $ show pair.apls
            error: LENGTH ERROR: 3 items on the left, 2 on the right
             --> pair.apls:1:1
              |
            1 | Pair 1 2 3
              | ^^^^
              = Pair.aplf:2:4: left argument: 1 2 3; right argument: 1 2
              = pair.apls:1:1: called from here
            [1]
            $ check damp.apls pair.apls
            warning[length-error]: LENGTH ERROR: 3 items on the left, 2 on the right (in the call from line 4)
             --> damp.apls:2:4
              |
            2 |   ⍵+1 2
              |    ^
              = left argument: 3 4 5; right argument: 1 2
              = damp.apls:4:3: called from here

            warning[length-error]: LENGTH ERROR: 3 items on the left, 2 on the right (in `Pair`, line 2 of `Pair.aplf`)
             --> pair.apls:1:1
              |
            1 | Pair 1 2 3
              | ^^^^
              = Pair.aplf:2:4: left argument: 1 2 3; right argument: 1 2
              = pair.apls:1:1: called from here

            Checked 2 files: 0 errors, 2 warnings.
        "#]],
    );
}
