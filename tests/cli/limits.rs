//! Past a limit, a command refuses in a few lines. On Linux it has 2 GiB to do so in.

use std::fs::File;

use crate::folder::{APLAN, Folder, Run};

const SHOW: &str = "show";
const CHECK: &str = "check";
const FMT: &str = "fmt --check";
const TO_JSON: &str = "convert --to json";
const TO_CSV: &str = "convert --to csv";
const TO_APLAN: &str = "convert --to aplan";

fn capped(folder: &Folder, command: &str, name: &str) -> Run {
    within(2048, folder, command, name)
}

fn within(megabytes: usize, folder: &Folder, command: &str, name: &str) -> Run {
    if !cfg!(target_os = "linux") {
        return folder.run(&format!("{command} {name}"));
    }
    let kilobytes = megabytes << 10;
    let script = format!("ulimit -v {kilobytes}; exec \"$0\" {command} {name}");
    Run::of(folder.command("sh").args(["-c", &script, APLAN]))
}

/// Each command ends with its status. A refusal is short and has the word `cause`.
#[track_caller]
fn check(name: &str, text: &str, cause: &str, commands: &[(&str, i32)]) {
    let folder = Folder::with(&[(name, text)]);
    for &(command, status) in commands {
        let run = capped(&folder, command, name);
        assert_eq!(run.status, Some(status), "{command}: {}", run.err);
        if status == 3 {
            assert!(
                run.err.contains(cause) && run.err.len() < 1000,
                "{command}: {}",
                run.err
            );
        }
    }
}

#[test]
fn a_file_past_the_size_limit() {
    let folder = Folder::with(&[]);
    let file = File::create(folder.path("a.apla")).unwrap();
    file.set_len((256 << 20) + 1).unwrap();
    for command in [SHOW, CHECK, FMT, TO_JSON] {
        let run = capped(&folder, command, "a.apla");
        assert!(
            run.status == Some(3) && run.err.contains("256 MB"),
            "{run:?}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn memory_that_the_system_refuses() {
    let folder = Folder::with(&[("a.apl", "a←19E6⍴⊂⍬\nb←19E6⍴⊂''")]);
    let run = within(400, &folder, SHOW, "a.apl");
    assert!(
        run.status == Some(3) && run.err.contains("more memory"),
        "{run:?}"
    );
}

/// Indented, this file is half as large as the memory that it is formatted in.
#[test]
fn a_file_that_grows_a_hundredfold_when_formatted() {
    let text = "(\n".repeat(200) + &"1\n".repeat(1_000_000) + &")\n".repeat(200);
    let folder = Folder::with(&[("a.apla", &text)]);
    let run = within(400, &folder, "fmt", "a.apla");
    assert_eq!(run.status, Some(0), "{}", run.err);
    let indents = 200 * 1_000_000 + 2 * (0..200).sum::<u64>();
    let length = folder.path("a.apla").metadata().unwrap().len();
    assert_eq!(length, text.len() as u64 + indents);
}

#[test]
fn a_million_open_brackets() {
    let text = "[".repeat(1_000_000);
    check(
        "a.apla",
        &text,
        "1000",
        &[(SHOW, 3), (CHECK, 1), (FMT, 1), (TO_JSON, 3)],
    );
    check("a.json", &text, "deep", &[(TO_APLAN, 3)]);
}

#[test]
fn nesting_just_within_the_limit() {
    for opener in ["(⋄", "(a:"] {
        let text = opener.repeat(1000) + "1" + &")".repeat(1000);
        let commands = [
            ("show --style plain", 0),
            (CHECK, 0),
            (TO_JSON, 0),
            (TO_APLAN, 0),
        ];
        check("a.apla", &text, "", &commands);
    }
}

#[test]
fn a_million_chained_functions() {
    check(
        "a.apl",
        &("-".repeat(1_000_000) + "1"),
        "",
        &[(SHOW, 0), (CHECK, 0), (FMT, 0)],
    );
}

#[test]
fn rank_sixteen() {
    check("a.apla", "(16⍴1)⍴1", "", &[(SHOW, 1), (TO_JSON, 1)]);
}

#[test]
fn one_long_row_among_many_short_ones() {
    let (long, short) = ("1 ".repeat(100_000), "1\n".repeat(100_000));
    check(
        "a.apla",
        &format!("[{long}\n{short}]"),
        "limit",
        &[(SHOW, 3), (CHECK, 0), (TO_CSV, 3)],
    );
    check(
        "a.apla",
        &format!("({long}\n{short})"),
        "limit",
        &[(TO_CSV, 3)],
    );
    check(
        "a.mat.apla",
        &format!("{long}\n{short}"),
        "limit",
        &[(SHOW, 3)],
    );
    check(
        "a.csv",
        &format!("{}\n{short}", long.replace(' ', ",")),
        "limit",
        &[(TO_JSON, 3)],
    );
}

#[test]
fn a_value_that_doubles_by_sharing() {
    let text = format!("x←1\n{}x", "x←x x\n".repeat(200));
    check(
        "a.apl",
        &text,
        "large",
        &[(SHOW, 3), (CHECK, 0), (TO_APLAN, 3)],
    );
    check("a.apl", &text, "limit", &[(TO_JSON, 3)]);
}

#[test]
fn an_empty_array_of_vast_shape() {
    check(
        "a.apla",
        "1E15 0⍴0",
        "limit",
        &[(SHOW, 3), (CHECK, 0), (TO_JSON, 3)],
    );
    check(
        "a.apla",
        "0 1E15⍴0",
        "limit",
        &[(TO_JSON, 0), (TO_CSV, 0), (TO_APLAN, 3)],
    );
}

#[test]
fn evaluation_without_end() {
    check("a.apl", "⍳1E12", "limit", &[(SHOW, 3), (CHECK, 0)]);
    check("a.apl", "{1+∇⍵}1", "limit", &[(SHOW, 3), (CHECK, 0)]);
}

#[test]
fn errors_without_end() {
    let folder = Folder::with(&[("a.apl", &"[⋄]\n".repeat(20_000))]);
    let run = capped(&folder, "check --output-format github", "a.apl");
    assert!(
        (100..=201).contains(&run.text().lines().count()),
        "{}",
        run.err
    );
}

#[test]
fn the_budget_can_be_raised_and_its_refusal_says_how() {
    let folder = Folder::with(&[("a.apls", "≢25E6⍴0"), ("b.apls", "+/{⍵}¨⍳1E4")]);
    for (name, few, many) in [
        ("a.apls", "", " --steps 1E8"),
        ("b.apls", " --steps 1000", ""),
    ] {
        let refused = folder.run(&format!("show {name}{few}"));
        assert_eq!(refused.status, Some(3));
        assert!(refused.err.contains("--steps N"), "{}", refused.err);
        assert_eq!(folder.run(&format!("show {name}{many}")).status, Some(0));
    }
    assert_eq!(folder.run("show a.apls --steps 0.5").status, Some(2));
}

#[test]
fn a_check_that_a_limit_cuts_short_says_so() {
    let comments = |kilobytes: usize| "⍝ twelve bytes\n".repeat(kilobytes * 64);
    let names = String::from_iter((0..2001).map(|index| format!("r←n{index}\n")));
    let brackets = format!("{{SYSVARS:{{io:0}},x:[{}]}}", "[],".repeat(500));
    for (name, text, message) in [
        (
            "a.apls",
            format!("F←{{⍵}}\n{}", comments(70)),
            "not evaluated for errors",
        ),
        (
            "F.aplf",
            format!("r←F\nr←1\n{}", comments(1100)),
            "over 1 MB of code",
        ),
        ("F.aplf", format!("r←F\n{names}"), "more than 2000 names"),
        (
            "a.apla",
            format!("({})", "1+1\n".repeat(11)),
            "There are more such places",
        ),
        ("cider.config", brackets, "limit of 500 opening brackets"),
    ] {
        let run = Folder::with(&[(name, &text)]).run(CHECK);
        let printed = String::from_utf8_lossy(&run.out);
        assert!(printed.contains(message), "{name}: {printed}");
    }
    let sampled = format!("⍝ >>> 1+1\n⍝ 3\n{}", comments(1100));
    check("a.apls", &sampled, "samples are not tested", &[("test", 3)]);
}
