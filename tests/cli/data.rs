//! Data on the command line: `diff`, schemas, and the project of the current folder.

use std::path::Path;

use expect_test::expect;
use serde_json::Value;

use crate::folder::{APLAN, Folder, Run};

const STAFF: &str = "((name:'Ann' ⋄ salary:52)\n (name:'Bob' ⋄ salary:48))\n";

#[test]
fn a_source_and_a_conversion_see_the_project() {
    let folder = Folder::with(&[
        ("Staff.apla", STAFF),
        ("tax/Rate.apla", "0.5"),
        ("tax/due.apls", "Rate×##.Staff.salary"),
    ]);
    let commands = [
        "show -e +/Staff.salary×tax.Rate",
        "convert --to csv -e Staff[⍋Staff.salary]",
        "convert --to json tax/due.apls",
        "convert --to aplan --record-per-line Staff.apla",
        "convert --to csv --record-per-line Staff.apla",
    ];
    folder.check(
        &commands,
        expect![[r#"
        $ show -e +/Staff.salary×tax.Rate
        50
        $ convert --to csv -e Staff[⍋Staff.salary]
        name,salary
        Bob,48
        Ann,52
        $ convert --to json tax/due.apls
        [26, 24]
        $ convert --to aplan --record-per-line Staff.apla
        (
         (name:'Ann' ⋄ salary:52)
         (name:'Bob' ⋄ salary:48)
        )
        $ convert --to csv --record-per-line Staff.apla
        error: `--record-per-line` is for writing notation or JSON
        [2]
    "#]],
    );
    assert_eq!(
        folder
            .pipe("convert --from aplan --to json", "≢Staff")
            .text(),
        "2\n"
    );
}

#[test]
fn status_1_means_only_that_the_values_differ() {
    let folder = Folder::with(&[
        ("a.apla", STAFF),
        (
            "a.json",
            r#"[{"salary": 52, "name": "Ann"}, {"name": "Bob", "salary": 48}]"#,
        ),
        ("b.bak", &STAFF.replace("48", "49")),
        ("b.csv", "name,salary\r\nAnn,52\r\nBob,49\r\n"),
        ("broken.apla", "(1"),
        ("name.apla", "(x:a)"),
        ("escape.apla", "⎕UCS 27 7"),
    ]);
    let commands = [
        "diff a.apla a.json",
        "diff a.apla b.bak",
        "diff b.csv a.apla",
        "diff a.apla broken.apla",
        "diff a.apla name.apla",
        "diff a.apla escape.apla",
        "diff a.apla none.apla",
        "diff a.apla",
    ];
    folder.check(
        &commands,
        expect![[r#"
        $ diff a.apla a.json
        $ diff a.apla b.bak
        ~ [2].salary: 48 → 49  ⍝ name:'Bob'
        [1]
        $ diff b.csv a.apla
        ~ [2].salary: 49 → 48  ⍝ name:'Bob'
        [1]
        $ diff a.apla broken.apla
        error: SYNTAX ERROR: this `(` is never closed: add `)`
         --> broken.apla:1:1
          |
        1 | (1
          | ^
        [2]
        $ diff a.apla name.apla
        error: `a` has no known value here
         --> name.apla:1:4
          |
        1 | (x:a)
          |    ^
        [3]
        $ diff a.apla escape.apla
        ~ (name:'Ann' ⋄ salary:52) (name:'Bob' ⋄ salary:48) → ⎕UCS 27 7
        [1]
        $ diff a.apla none.apla
        error: none.apla: No such file or directory (os error 2)
        [2]
        $ diff a.apla
        error: name two files: `aplan diff OLD NEW`
        [2]
    "#]],
    );
    assert_eq!(folder.pipe("diff - a.apla", STAFF).status, Some(0));
}

#[test]
fn git_can_use_diff_as_its_driver() {
    let folder = Folder::with(&[
        (".gitattributes", "*.apla diff=aplan\n"),
        ("Changed.apla", STAFF),
        ("Broken.apla", "1 2\n"),
        ("Gone.apla", "(a:1)\n"),
        ("Laid out.apla", "3 4\n"),
    ]);
    let driver = format!("diff.aplan.command='{}' diff", APLAN.replace('\\', "/"));
    let git = |words: &str| {
        let mut command = folder.command("git");
        let options = ["-c", &driver, "-c", "core.autocrlf=false"];
        let run = Run::of(
            command
                .env_clear()
                .env("PATH", env!("PATH"))
                .args(options)
                .args(words.split(' ')),
        );
        assert_eq!(run.status, Some(0), "{}", run.err);
        run.text()
    };
    git("init");
    git("add .");
    let before = git("write-tree");
    folder.write("Changed.apla", STAFF.replace("48", "49"));
    folder.write("Broken.apla", "(1 2\n");
    folder.write("Laid out.apla", "(3 ⋄ 4)\n");
    folder.write("New.apla", "['ab' 1 ⋄ 'cd' 2]\n");
    std::fs::remove_file(folder.path("Gone.apla")).expect("a file");
    git("add .");
    expect![[r#"
        aplan diff a/Broken.apla b/Broken.apla
        compared as text, since the new version has no value: line 1, column 1: SYNTAX ERROR: this `(` is never closed: add `)`
        --- Broken.apla
        +++ Broken.apla
        @@ -1 +1 @@
        -1 2
        +(1 2
        aplan diff a/Changed.apla b/Changed.apla
        ~ [2].salary: 48 → 49  ⍝ name:'Bob'
        aplan diff a/Gone.apla b/Gone.apla
        - a: 1
        aplan diff a/Laid out.apla b/Laid out.apla
        the value is the same
        aplan diff a/New.apla b/New.apla
        + [1;]: 'ab' 1
        + [2;]: 'cd' 2
    "#]].assert_eq(&git(&format!("diff --cached {}", before.trim())));
}

/// Converts each case to an `.apla` file, and has `aplan check` judge it. A group is left out if
/// its schema needs the suite's server.
#[test]
#[ignore = "needs a clone of JSON-Schema-Test-Suite, named in APLAN_SCHEMA_SUITE"]
fn json_schema_test_suite() {
    let suite = std::env::var("APLAN_SCHEMA_SUITE").expect("the suite's folder");
    let files = std::fs::read_dir(Path::new(&suite).join("tests/draft2020-12")).expect("the suite");
    let (folder, mut cases, mut remote) = (Folder::with(&[]), Vec::new(), 0);
    for file in files.flatten().filter(|file| file.path().is_file()) {
        let groups: Vec<Value> =
            serde_json::from_slice(&std::fs::read(file.path()).expect("a file")).expect("JSON");
        for group in groups {
            for test in group["tests"].as_array().expect("tests") {
                let name = format!("Case{}", cases.len());
                let notation =
                    folder.pipe("convert --from json --to aplan", test["data"].to_string());
                folder.write(&format!("{name}.json"), group["schema"].to_string());
                folder.write(
                    &format!("{name}.apla"),
                    format!("⍝ aplan: schema {name}.json\n{}", notation.text()),
                );
                let label = format!(
                    "{}: {}: {}",
                    file.file_name().display(),
                    group["description"],
                    test["description"]
                );
                cases.push((format!("{name}.apla"), test["valid"] == true, label));
            }
        }
    }
    let found: Vec<Value> =
        serde_json::from_slice(&folder.run("check --output-format json .").out).expect("a list");
    let is_remote = |message: &str| {
        let address = message
            .split_once("http://localhost:1234/")
            .and_then(|it| it.1.split('`').next());
        address.is_some_and(|file| Path::new(&suite).join("remotes").join(file).is_file())
    };
    let mut failed = Vec::new();
    for (file, is_valid, label) in &cases {
        let own = found
            .iter()
            .filter(|it| it["path"].as_str().is_some_and(|it| it.ends_with(file)));
        let with = |code: &str| own.clone().find(|it| it["code"] == code);
        match with("invalid-schema").map(|it| it["message"].to_string()) {
            Some(message) if is_remote(&message) => remote += 1,
            Some(message) => failed.push(format!("{label}: {message}")),
            None if with("schema-violation").is_none() != *is_valid => failed.push(label.clone()),
            None => {}
        }
    }
    let counted = cases.len() - remote;
    println!("{}", failed.join("\n"));
    println!(
        "{} of {counted} pass; {remote} need remote references",
        counted - failed.len()
    );
    assert!(failed.len() * 50 <= counted);
}
