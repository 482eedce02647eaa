//! Formatting, actions and completion.

use expect_test::{Expect, expect};
use serde_json::{Value, json};

use crate::REQUEST_FAILED;
use crate::client::{Client, list, string, with};

fn check_edits(method: &str, marked: &str, expected: Expect) {
    let mut client = Client::rich();
    let params = client.open("a.apl", marked);
    let edits = client.request(method, params);
    expected.assert_eq(&client.text("a.apl").edited(&edits));
}

#[test]
fn formats_a_document_or_a_range() {
    let text = "a←(\n'😀'  \n)\n$0b←(\n'😀'  \n)$0";
    check_edits(
        "textDocument/formatting",
        text,
        expect![[r#"
            a←(
                '😀'
            )
            b←(
                '😀'
            )"#]],
    );
    check_edits(
        "textDocument/rangeFormatting",
        &text.replacen("  ", "", 1),
        expect![[r#"
            a←(
            '😀'
            )
            b←(
                '😀'
            )"#]],
    );
}

#[test]
fn very_many_edits_are_sent_as_one() {
    let mut client = Client::rich();
    let list = |row: &str| format!("(\n{})", row.repeat(100_001));
    let params = client.open("a.apl", &list("'é'\n"));
    let edits = client.request("textDocument/formatting", params);
    assert!(edits[1].is_null());
    assert!(client.text("a.apl").edited(&edits) == list("    'é'\n"));
}

#[test]
fn formatting_past_its_limit_is_refused() {
    let mut client = Client::rich();
    let params = client.open("a.apla", &format!("$0'{}'", "x".repeat(16 << 20)));
    let error = client.error("textDocument/formatting", params);
    assert_eq!(error["code"], REQUEST_FAILED);
    assert!(string(&error["message"]).contains("16 MB"));
}

#[test]
fn formatting_that_would_add_too_much_is_refused() {
    let mut client = Client::rich();
    let (open, close) = ("(\n".repeat(200), ")\n".repeat(200));
    let params = client.open(
        "a.apla",
        &format!("$0{open}{}{close}", "1\n".repeat(700_000)),
    );
    let error = client.error("textDocument/formatting", params);
    assert_eq!(error["code"], REQUEST_FAILED);
    assert!(string(&error["message"]).contains("128 MB"));
}

#[test]
fn indents_on_enter() {
    check_edits(
        "textDocument/onTypeFormatting",
        "a←(\n b:1\n$0c:2\n)",
        expect![[r#"
        a←(
         b:1
         c:2
        )"#]],
    );
}

#[test]
fn a_fix_names_its_diagnostic_and_its_version() {
    let mut client = Client::rich();
    let params = client.open("a.apl", "a←$0[1 2 ⋄ 3 4");
    let shown = client.diagnostics("a.apl");
    let context = json!({ "context": { "diagnostics": shown, "only": ["quickfix"] } });
    let fix = &client.request("textDocument/codeAction", with(&params, context))[0];
    assert_eq!(fix["diagnostics"], json!(shown));
    let change = &fix["edit"]["documentChanges"][0];
    assert_eq!(
        change["textDocument"],
        json!({ "uri": client.uri("a.apl"), "version": 1 })
    );
    assert_eq!(
        client.text("a.apl").edited(&change["edits"]),
        "a←[1 2 ⋄ 3 4]"
    );
}

#[test]
fn what_another_tool_adds_to_a_request_does_not_fail_it() {
    let mut client = Client::rich();
    let params = client.open("a.apl", "a←$0[1 2 ⋄ 3 4");
    let own = client.diagnostics("a.apl").remove(0);
    let odd = [
        json!({ "code": 1.5 }),
        json!({ "severity": "error" }),
        json!({ "codeDescription": { "href": "" } }),
        json!({ "message": { "kind": "markdown", "value": "a" } }),
        json!({ "range": { "start": { "line": -1, "character": -1 } } }),
    ];
    let mut shown = Vec::from(odd.map(|fields| with(&own, fields)));
    shown.extend([Value::Null, own.clone()]);
    let context = json!({ "context": { "diagnostics": shown } });
    let actions = client.request("textDocument/codeAction", with(&params, context));
    assert_eq!(actions[0]["diagnostics"], json!([own]));

    let params = client.open("b.apl", "(\na:1\n)");
    let options = json!({ "tabSize": 2, "insertSpaces": true, "width": 1.5, "rulers": [80] });
    let params = with(&params, json!({ "options": options }));
    let edits = client.request("textDocument/formatting", params);
    assert_eq!(client.text("b.apl").edited(&edits), "(\n  a:1\n)");
}

#[test]
fn only_the_kinds_asked_for_are_offered() {
    let mut client = Client::rich();
    let params = client.open("a.apl", "a←$0[1 2 ⋄ 3 4]");
    for (only, is_offered) in [
        ("refactor", true),
        ("refactor.rewrite", true),
        ("refactor.inline", false),
        ("ref", false),
        ("quickfix", false),
    ] {
        let context = json!({ "context": { "diagnostics": [], "only": [only] } });
        let actions = client.request("textDocument/codeAction", with(&params, context));
        assert_eq!(!list(&actions).is_empty(), is_offered, "{only}");
    }
}

#[test]
fn a_key_after_the_prefix_completes_to_its_glyph() {
    for (mut client, kind) in [(Client::rich(), 24), (Client::minimal(), 1)] {
        let params = client.open("a.apl", "'😀',`r$0");
        let found = client.request("textDocument/completion", params);
        assert_eq!(found["isIncomplete"], true);
        let order = |item: &&Value| string(&item["sortText"]).to_owned();
        let first = list(&found["items"]).iter().min_by_key(order).unwrap();
        assert_eq!(first["kind"], kind);
        assert_eq!(
            client.text("a.apl").edited(&json!([first["textEdit"]])),
            "'😀',⍴"
        );
    }
}

#[test]
fn a_bracket_triggers_only_the_glyph_that_it_is_the_key_of() {
    let mut client = Client::rich();
    let context = json!({ "context": { "triggerKind": 2, "triggerCharacter": "[" } });
    for (marked, expected) in [("a←1 ⋄ b`[$0]", &["a←1 ⋄ b←"][..]), ("a←1 ⋄ a[$0]", &[])]
    {
        let params = with(&client.open("a.apl", marked), context.clone());
        let found = client.request("textDocument/completion", params);
        let applied = |item: &Value| client.text("a.apl").edited(&json!([item["textEdit"]]));
        assert_eq!(
            Vec::from_iter(list(&found["items"]).iter().map(applied)),
            expected
        );
    }
}

#[test]
fn signature_help_marks_the_argument_as_the_editor_can() {
    let text = "∇r←Pad (text width)\n⍝ Pads *it*.\n∇\nPad 'a' $0";
    let information = json!({
        "documentationFormat": ["markdown"],
        "parameterInformation": { "labelOffsetSupport": true },
    });
    let capabilities =
        json!({ "textDocument": { "signatureHelp": { "signatureInformation": information } } });
    let ask = |mut client: Client| {
        let mut params = client.open("a.apl", text);
        params["context"].take();
        client.request("textDocument/signatureHelp", params)
    };
    let help = ask(Client::with(capabilities));
    assert_eq!(help["activeParameter"], 1);
    assert_eq!(
        help["signatures"],
        json!([{
            "label": "r←Pad (text width)",
            "parameters": [{ "label": [7, 11] }, { "label": [12, 17] }],
            "documentation": { "kind": "markdown", "value": "```\n⍝ Pads *it*.\n```" },
        }])
    );
    let plain = &ask(Client::minimal())["signatures"][0];
    assert_eq!(plain["parameters"][1]["label"], "width");
    assert_eq!(plain["documentation"], "⍝ Pads *it*.");
}

#[test]
fn a_blank_opens_signature_help_only_after_the_function() {
    for (line, is_open, is_shown) in [
        ("⎕NGET $0", false, true),
        ("⎕NGET 'a' $0", false, false),
        ("⎕NGET 'a' $0", true, true),
    ] {
        let mut client = Client::rich();
        let mut params = client.open("a.apl", line);
        params["context"] =
            json!({ "triggerKind": 2, "triggerCharacter": " ", "isRetrigger": is_open });
        params["context"]["activeSignatureHelp"] =
            json!({ "signatures": [], "activeParameter": -1 });
        let help = client.request("textDocument/signatureHelp", params);
        assert_eq!(!help.is_null(), is_shown, "{line}");
    }
}
