//! The commands, their flags and their exit statuses.

use serde_json::{Value, json};

use crate::assert_includes;
use crate::folder::Folder;

fn folder() -> Folder {
    Folder::with(&[
        ("good.apla", "[1 2 ⋄ 3 4]\n"),
        ("loose.apla", "(\n    a:1\n)\n"),
        ("short.apla", "[1 2 ⋄ 3]\n"),
        ("broken.apla", "'😀' (1 ⋄ 2\n"),
        ("complex.apla", "1J2\n"),
        ("unknown.apl", "⎕TS\n"),
        ("table.csv", "Title\nid;price\n1;1,250\n"),
    ])
}

#[track_caller]
fn check(words: &str, input: impl AsRef<[u8]>, output: &str) {
    let run = folder().pipe(words, input);
    assert_eq!(
        (run.status, &*run.text()),
        (Some(0), output),
        "{words}: {}",
        run.err
    );
}

#[test]
fn exit_statuses() {
    let folder = folder();
    for (words, status) in [
        ("check good.apla short.apla", 0),
        ("fmt --check good.apla", 0),
        ("--help", 0),
        ("--version", 0),
        ("check", 1),
        ("check broken.apla", 1),
        ("show broken.apla", 1),
        ("fmt broken.apla", 1),
        ("fmt --check loose.apla", 1),
        ("convert --to json complex.apla", 1),
        ("check --unheard-of", 2),
        ("check missing.apla", 2),
        ("check broken.apla missing.apla", 2),
        ("show --pp 35 good.apla", 2),
        ("convert good.apla", 2),
        ("fmt", 2),
        ("show unknown.apl", 3),
        ("convert --to json unknown.apl", 3),
        ("show -e ⍳1E12", 3),
    ] {
        assert_eq!(folder.run(words).status, Some(status), "{words}");
    }
}

#[test]
fn the_output_formats_of_check() {
    let folder = folder();
    let output = |format| {
        folder
            .run(&format!("check --output-format {format} broken.apla"))
            .text()
    };
    let records: Value = output("json").parse().unwrap();
    let record = json!({
        "path": "broken.apla", "line": 1, "column": 5, "end_line": 1, "end_column": 6,
        "severity": "error", "code": "unclosed-bracket",
    });
    assert_includes(&records, &json!([record]));
    assert!(records[0]["message"].is_string());
    let annotation =
        "::error file=broken.apla,line=1,endLine=1,col=5,endColumn=6,title=unclosed-bracket::";
    assert!(output("github").starts_with(annotation));
    assert!(output("text").contains("broken.apla:1:5"));
    check("check --output-format json -", "1 2", "[]\n");
}

#[test]
fn the_flags_of_show() {
    check("show good.apla", "", "1 2\n3 4\n");
    check("show", "1+1", "2\n");
    check("show -", "1+1", "2\n");
    check("show --pp 3 -e ÷3", "", "0.333\n");
    check("show --io 0 -e ⍳3", "", "0 1 2\n");
    let folded = "1 2 3 4 5 6 7 8 9 10 11 12 13\n      14 15\n";
    check("show --pw 30 -e ⍳15", "", folded);
    check("show --style j --fields 6j2 -e 1 2", "", "  1.00  2.00\n");
    let aligned = "+-+-+\n|1| |\n|2|3|\n+-+-+\n";
    check(
        "show --style j --ascii --align bottom,right -e [1⋄2] 3",
        "",
        aligned,
    );
}

#[test]
fn the_styles_of_show() {
    let boxed = "┌───┬─┐\n│1 2│3│\n└───┴─┘\n";
    let framed = "┌→────────┐\n│ ┌→──┐   │\n│ │1 2│ 3 │\n│ └~──┘   │\n└∊────────┘\n";
    let marked = "┌→──┬─┐\n│1 2│3│\n└~─→┴─┘\n";
    check("show", "(1 2)3", boxed);
    for (style, output) in [
        ("plain", " 1 2  3\n"),
        ("min", boxed),
        ("mid", marked),
        ("max", framed),
        ("display", framed),
        ("disp", marked),
        ("notation", "(\n 1 2\n 3\n)\n"),
        ("j", boxed),
    ] {
        check(&format!("show --style {style}"), "(1 2)3", output);
    }
}

#[test]
fn fmt_changes_files_unless_it_only_checks() {
    let folder = folder();
    assert!(
        folder
            .run("fmt --check loose.apla")
            .text()
            .contains("loose.apla")
    );
    assert_eq!(folder.read("loose.apla"), b"(\n    a:1\n)\n");
    assert_eq!(folder.run("fmt loose.apla").status, Some(0));
    assert_eq!(folder.read("loose.apla"), b"(\n a:1\n)\n");
}

#[test]
fn the_flags_of_convert() {
    check("convert --to csv good.apla", "", "1,2\n3,4\n");
    check("convert --from aplan --to json", "1 ¯2", "[1, -2]\n");
    check("convert --from json --to aplan -", "[1, -2]", "1 ¯2\n");
    let reading = "--skip 1 --header --delimiter ; --decimal comma";
    let records = "(\n (\n  id:1\n  price:1.25\n )\n)\n";
    check(
        &format!("convert --to aplan {reading} table.csv"),
        "",
        records,
    );
    check(
        "convert --from aplan --to csv --delimiter tab --decimal point",
        "1.5 2",
        "1.5\t2\n",
    );
    check(
        "convert --from csv --to csv --encoding windows-1251",
        b"\xE4\xE0",
        "да\n",
    );
}

#[test]
fn a_key_that_convert_once_left_unmangled_is_still_read() {
    let stored = "(\n nový:1\n)\n";
    check("convert --from aplan --to csv", stored, "nový\n1\n");
}

#[test]
fn completions_for_each_shell() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let run = folder().run(&format!("completions {shell}"));
        assert!(
            run.status == Some(0) && run.text().contains("convert"),
            "{shell}"
        );
    }
}

#[test]
fn the_extensions_that_a_folder_is_searched_for() {
    let folder = Folder::with(&[]);
    let extensions = [
        "apl", "apla", "aplc", "aplf", "apli", "apln", "aplo", "apls", "dyalog", "APLA",
    ];
    for (index, extension) in extensions.iter().enumerate() {
        folder.write(&format!("a{index}.{extension}"), "(");
    }
    let found = folder.run("check --output-format github").text();
    for (index, extension) in extensions.iter().enumerate() {
        assert!(
            found.contains(&format!("a{index}.{extension},")),
            "{extension}"
        );
    }
}
