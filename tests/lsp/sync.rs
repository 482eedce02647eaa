//! Edits, positions, diagnostics and cancellation.

use expect_test::expect;
use serde_json::{Value, json};

use crate::client::{Client, list, number, rich, with};
use crate::{CONTENT_MODIFIED, DOCUMENT_REQUESTS, REQUEST_CANCELLED, SERVER_CANCELLED};

fn change(start: [u32; 2], end: [u32; 2], text: &str) -> Value {
    let [start, end] =
        [start, end].map(|[line, column]| json!({ "line": line, "character": column }));
    json!({ "range": { "start": start, "end": end }, "text": text })
}

/// Where the one error is after the changes, which each leave a `(` open.
#[track_caller]
fn check(text: &str, changes: Value, [line, column]: [usize; 2]) {
    let mut client = Client::rich();
    client.open("a.apl", text);
    client.diagnostics("a.apl");
    client.change("a.apl", changes);
    let found = client.diagnostics("a.apl");
    let starts: Vec<_> = found.iter().map(|found| &found["range"]["start"]).collect();
    assert_eq!(starts, [&json!({ "line": line, "character": column })]);
}

#[test]
fn positions_count_in_the_agreed_encoding() {
    for (encoding, column) in [("utf-8", 13), ("utf-16", 8), ("utf-32", 7)] {
        let general = json!({ "general": { "positionEncodings": [encoding] } });
        let mut client = Client::with(with(&rich(), general));
        let text = "a←1\r\nb←2\rc←3\u{85}d←4\ne←'é😀' 5";
        client.open("a.apl", text);
        client.edit("a.apl", text.len() - 1..text.len() - 1, "(");
        let range = &client.diagnostics("a.apl")[0]["range"];
        assert_eq!(range["start"], json!({ "line": 3, "character": column }));
        assert_eq!(client.text("a.apl").slice(range), "(");
    }
}

#[test]
fn changes_in_one_message_build_on_each_other() {
    check(
        "1",
        json!([change([0, 0], [0, 0], "2\n"), change([1, 1], [1, 1], " (")]),
        [1, 2],
    );
}

#[test]
fn a_position_past_the_end_is_at_the_end() {
    check(
        "1 \r\n2",
        json!([change([0, 99], [0, u32::MAX], "(")]),
        [0, 2],
    );
    check("1\n2 ", json!([change([9, 0], [u32::MAX, 0], "(")]), [1, 2]);
    check("1 2 3", json!([change([0, 4], [0, 2], "(")]), [0, 2]);
}

#[test]
fn an_edit_inside_a_surrogate_pair_keeps_the_columns() {
    check("'😀' (", json!([change([0, 2], [0, 2], "a")]), [0, 6]);
    check("'😀' (", json!([change([0, 2], [0, 3], "")]), [0, 4]);
    check("'😀😀' (", json!([change([0, 1], [0, 4], "")]), [0, 4]);
}

#[test]
fn a_change_may_be_the_whole_text() {
    for (before, after, column) in [
        ("⍳⍳ (", "⍳⍴⍳ (", 4),
        ("1 1 (", "1 (", 2),
        ("", "(", 0),
        ("⍳ ()", "⍴ (", 2),
        ("(", "(", 0),
    ] {
        check(before, json!([{ "text": after }]), [0, column]);
    }
}

#[test]
fn a_diagnostic_has_its_code_and_related_place() {
    let mut client = Client::rich();
    client.open("a.apl", "x←[1 2 ⋄ 3 4)");
    let found = client.diagnostics("a.apl").remove(0);
    let related = &found["relatedInformation"][0]["location"];
    assert_eq!(related["uri"], client.uri("a.apl"));
    expect!["x←«[»1 2 ⋄ 3 4«)»"].assert_eq(
        &client
            .text("a.apl")
            .marked([&found["range"], &related["range"]]),
    );
    let fields = ["code", "severity", "source"].map(|name| &found[name]);
    assert_eq!(json!(fields), json!(["mismatched-bracket", 1, "aplan"]));
}

#[test]
fn diagnostics_are_pushed_with_versions_to_an_editor_that_cannot_pull() {
    const PUBLISH: &str = "textDocument/publishDiagnostics";
    let mut client = Client::minimal();
    client.open("a.apl", "[1 ⋄ 2)");
    let first = client.heard(PUBLISH);
    assert_eq!(
        (number(&first["version"]), list(&first["diagnostics"]).len()),
        (1, 1)
    );
    assert!(first["diagnostics"][0]["relatedInformation"].is_null());

    (0..300).for_each(|_| client.edit("a.apl", 0..0, "\n"));
    let mut seen = 1;
    while seen < 301 {
        let pushed = client.heard(PUBLISH);
        let version = number(&pushed["version"]);
        // A version is pushed again if the project has been read meanwhile.
        assert!(version >= std::mem::replace(&mut seen, version));
        assert_eq!(
            pushed["diagnostics"][0]["range"]["start"]["line"],
            version - 1
        );
    }
    client.close("a.apl");
    let mut later = std::iter::repeat_with(|| client.heard(PUBLISH));
    let withdrawal = later.find(|pushed| pushed["version"] != 301).unwrap();
    assert_eq!(withdrawal["diagnostics"], json!([]));
}

#[test]
fn in_a_burst_each_answer_is_about_the_version_before_it() {
    let mut client = Client::rich();
    let params = client.open("a.apl", "(");
    let mut ids = Vec::new();
    for _ in 0..500 {
        client.edit("a.apl", 0..0, "\n");
        ids.push(client.send("textDocument/diagnostic", params.clone()));
    }
    for (index, id) in ids.into_iter().enumerate() {
        let reply = client.reply(id);
        if index == 499 || reply["error"]["code"] != SERVER_CANCELLED {
            assert_eq!(
                reply["result"]["items"][0]["range"]["start"]["line"],
                index + 1
            );
        }
    }
}

/// Far more work than it takes to read the next message.
fn open_large(client: &mut Client) -> Value {
    client.open(
        "large.apla",
        &format!("$0(\n{})", "(a:1 ⋄ b:[1 2 ⋄ 3 4])\n".repeat(200_000)),
    )
}

#[test]
fn a_cancelled_request_stops_and_other_documents_answer() {
    let mut client = Client::rich();
    client.open("small.apl", "(");
    let params = open_large(&mut client);
    let ids: Vec<_> = (0..200)
        .map(|_| client.send("textDocument/hover", params.clone()))
        .collect();
    client.notify("$/cancelRequest", json!({ "id": ids[199] }));
    assert_eq!(client.reply(ids[199])["error"]["code"], REQUEST_CANCELLED);
    assert_eq!(client.diagnostics("small.apl").len(), 1);
}

#[test]
fn an_edit_drops_the_parse_of_a_large_document() {
    let mut client = Client::rich();
    let params = open_large(&mut client);
    let hover = client.send("textDocument/hover", params.clone());
    let diagnostics = client.send("textDocument/diagnostic", params);
    client.change("large.apla", json!([change([0, 0], [u32::MAX, 0], "(")]));
    assert_eq!(client.reply(hover)["error"]["code"], CONTENT_MODIFIED);
    let error = &client.reply(diagnostics)["error"];
    assert_eq!(error["code"], SERVER_CANCELLED);
    assert_eq!(error["data"]["retriggerRequest"], true);
    assert_eq!(client.diagnostics("large.apla").len(), 1);
}

#[test]
fn only_an_editor_that_declares_pulling_is_told_to_pull_again() {
    let mut client = Client::minimal();
    let params = open_large(&mut client);
    let diagnostics = client.send("textDocument/diagnostic", params);
    client.change("large.apla", json!([change([0, 0], [u32::MAX, 0], "(")]));
    assert_eq!(client.reply(diagnostics)["error"]["code"], CONTENT_MODIFIED);
}

#[test]
fn a_closed_document_has_no_answers() {
    let mut client = Client::rich();
    let params = client.open("a.apl", "a←[1 2");
    client.close("a.apl");
    client.close("a.apl");
    client.edit("a.apl", 0..0, "(");
    assert!(client.diagnostics("a.apl").is_empty());
    for method in &DOCUMENT_REQUESTS[1..] {
        assert_eq!(client.request(method, params.clone()), Value::Null);
    }
}

#[test]
fn any_uri_is_a_document_and_its_extension_gives_its_kind() {
    let mut client = Client::rich();
    for (name, errors) in [
        ("untitled:Untitled-1", 1),
        ("file:///raw name é.APLA", 1),
        ("git:/a.vec.apla?ref=main", 0),
        ("Lines.VEC.apla", 0),
    ] {
        client.open(name, "(1 2");
        assert_eq!(client.diagnostics(name).len(), errors, "{name}");
    }
}
