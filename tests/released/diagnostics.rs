//! The codes of diagnostics, and the comments that silence them.

use serde_json::Value;

use crate::client::{list, string};
use crate::folder::Folder;

/// The severity and code of each diagnostic that `check` has for `a.apla`.
pub fn found(settings: &str, text: &str) -> Vec<String> {
    let folder = Folder::with(&[("aplan.toml", settings), ("a.apla", text)]);
    let run = folder.run("check --output-format json a.apla");
    assert_ne!(run.status, Some(2), "{}", run.err);
    let records: Value = run.text().parse().expect("JSON");
    let name = |it: &Value| format!("{} {}", string(&it["severity"]), string(&it["code"]));
    list(&records).iter().map(name).collect()
}

#[test]
fn each_code_names_its_problem_and_can_be_turned_off() {
    let (deep, many) = (
        "(".repeat(1001) + &")".repeat(1001),
        "([⋄]⋄".repeat(201) + &")".repeat(201),
    );
    for (diagnostic, text) in [
        ("error unclosed-bracket", "(1 ⋄ 2"),
        ("error unopened-bracket", "1 2)"),
        ("error mismatched-bracket", "(1 ⋄ 2]"),
        ("error unclosed-string", "'it's'"),
        ("error missing-separator", "[1 2 3]"),
        ("error empty-block", "[⋄]"),
        ("error misplaced-semicolon", "[1 2;3 4 ⋄ 5 6]"),
        ("error member-in-block", "[a:1 ⋄ b:2]"),
        ("error member-in-list", "(1 ⋄ a:2)"),
        ("error value-in-namespace", "(a:1 ⋄ 2)"),
        ("error missing-name", "(:1)"),
        ("error missing-value", "(a:)"),
        ("error invalid-name", "('a':1)"),
        ("error extra-colon", "(a:1 b:2)"),
        ("error foreign-character", "[1 ◊ 2]"),
        ("error foreign-quotes", "(a:\"x\")"),
        ("error length-error", "(1 2+3 4 5 ⋄)"),
        ("error rank-error", "([1 ⋄ 2]+1 2 ⋄)"),
        ("error domain-error", "(1+'a' ⋄)"),
        ("error index-error", "('abc'[9] ⋄)"),
        ("error not-one-array", "1\n2"),
        ("error too-deep", &deep),
        ("warning short-row", "[1 2 ⋄ 3]"),
        ("warning low-minus", "[1 -2 ⋄ 3 4]"),
        ("warning duplicate-member", "(a:1 ⋄ a:2)"),
        ("warning sibling-member", "(w:2 ⋄ area:w×w)"),
        ("information too-many", &many),
    ] {
        let is_found = |settings: &str| found(settings, text).iter().any(|it| it == diagnostic);
        let (_, code) = diagnostic.split_once(' ').unwrap();
        assert!(is_found(""), "{diagnostic}: {:?}", found("", text));
        assert!(!is_found(&format!("diagnostics.{code} = 'off'")), "{code}");
    }
    // Its problem takes hundreds of megabytes, so only the name is held here.
    assert!(found("diagnostics.too-large = 'off'", "1").is_empty());
}

#[test]
fn a_comment_silences_its_line() {
    for (comment, count) in [
        ("aplan: ignore", 0),
        ("aplan: ignore short-row", 0),
        ("aplan: ignore low-minus, short-row", 0),
        ("aplan: ignore low-minus", 1),
    ] {
        let text = format!("[1 2 3\n 4 ⍝ {comment}\n 5 6 7]");
        assert_eq!(found("", &text).len(), count, "{comment}");
    }
}
