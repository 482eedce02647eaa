//! Bad messages get an error, and the server goes on.

use serde_json::{Value, json};

use crate::client::{Client, list, string};
use crate::connection::{frame, message};
use crate::{INVALID_PARAMS, INVALID_REQUEST, PARSE_ERROR};

/// `refusal` is the id and code of the reply, if there should be one.
#[track_caller]
fn check(bytes: &[u8], refusal: Option<(Value, i64)>) -> Client {
    let mut client = Client::rich();
    client.open("a.apl", "[1 2");
    client.write(bytes);
    assert_eq!(client.diagnostics("a.apl").len(), 1);
    if let Some((id, code)) = refusal {
        assert_eq!(client.reply(id)["error"]["code"], code);
    }
    client
}

#[test]
fn a_body_that_is_no_json() {
    let deep = "[".repeat(100_000);
    for body in ["", "{", "{} {}", "{\"id\":1e999}", &deep] {
        check(&frame(body.as_bytes()), Some((Value::Null, PARSE_ERROR)));
    }
}

#[test]
fn json_that_is_no_message() {
    for body in [
        "7",
        "[]",
        "{}",
        r#"{"jsonrpc":"2.0","id":1.5,"method":"a"}"#,
    ] {
        check(
            &frame(body.as_bytes()),
            Some((Value::Null, INVALID_REQUEST)),
        );
    }
    for body in [
        r#"{"id":"x","method":"shutdown"}"#,
        r#"{"jsonrpc":"2.0","id":"x"}"#,
        r#"{"jsonrpc":"2.0","id":"x","method":7}"#,
    ] {
        check(&frame(body.as_bytes()), Some((json!("x"), INVALID_REQUEST)));
    }
}

#[test]
fn wrong_parameters() {
    let hover = json!({ "id": "x", "method": "textDocument/hover", "params": { "position": -1 } });
    check(&message(hover), Some((json!("x"), INVALID_PARAMS)));
    check(
        &message(json!({ "method": "textDocument/didChange", "params": 7 })),
        None,
    );
}

#[test]
fn answers_to_nothing() {
    check(&message(json!({ "id": 999, "result": null })), None);
    check(&message(json!({ "id": 999, "error": "no" })), None);
    check(
        &message(json!({ "method": "$/cancelRequest", "params": { "id": 999 } })),
        None,
    );
}

#[test]
fn bad_headers() {
    check(
        b"Content-Length: many\r\n\r\n{}",
        Some((Value::Null, INVALID_REQUEST)),
    );
    check(
        b"Content-Length: 2\r\n\r\n{\"cut\":\"short\"}",
        Some((Value::Null, PARSE_ERROR)),
    );
    check(b"Content-Type: text\r\n\r\n{}", None);
    check(&b"\xFFnoise".repeat(10_000), None);
}

#[test]
fn an_oversized_frame_is_reported_to_the_user() {
    let refusal = Some((Value::Null, INVALID_REQUEST));
    let mut client = check(b"Content-Length: 9999999999\r\n\r\n{\"text\":\"", refusal);
    assert!(string(&client.heard("window/showMessage")["message"]).contains("384 MB"));
}

#[test]
fn unusual_but_sound_frames_are_served() {
    let body = r#"{"jsonrpc":"2.0","id":"x","method":"workspace/symbol","params":{"query":"q"}}"#;
    let length = body.len();
    for header in [
        format!("content-length:{length}\n\n"),
        format!("A: 1\r\nContent-Length: {length}\r\nContent-Type: a/b; charset=utf8\r\n\r\n"),
    ] {
        let mut client = Client::minimal();
        (header + body)
            .bytes()
            .for_each(|byte| client.write(&[byte]));
        assert_eq!(client.reply("x")["result"], json!([]));
    }
}

#[test]
fn a_long_document_opens_with_text_that_json_cannot_carry() {
    for (odd, width) in [(&br"\ud83d"[..], 1), (b"\xE9\xFF", 2)] {
        let mut client = Client::rich();
        let text = "1\n".repeat(50_000) + "'ODD' (";
        let item = json!({ "uri": client.uri("a.apl"), "version": 1, "text": text });
        let open = json!({ "jsonrpc": "2.0", "method": "textDocument/didOpen", "params": { "textDocument": item } });
        let open = open.to_string();
        let (before, after) = open.split_once("'ODD").unwrap();
        client.write(&frame(
            &[before.as_bytes(), b"'", odd, after.as_bytes()].concat(),
        ));
        let start = json!({ "line": 50_000, "character": 3 + width });
        assert_eq!(client.diagnostics("a.apl")[0]["range"]["start"], start);
    }
}

#[test]
fn a_document_opened_before_initialize_is_dropped() {
    let mut client = Client::launch();
    client.open("a.apl", "(");
    let mut client = client.initialize(json!({ "capabilities": {} }));
    assert!(client.diagnostics("a.apl").is_empty());
}

#[test]
fn an_odd_folder_does_not_hide_the_others() {
    let mut client = Client::rich();
    let other = Client::launch();
    other.save("Remote.aplf", "Remote←{⍵}");
    let added = json!([{ "uri": "no URI", "name": "a" }, { "uri": other.uri("") }]);
    let event = json!({ "event": { "added": added, "removed": [] } });
    client.notify("workspace/didChangeWorkspaceFolders", event);
    let found = client.request("workspace/symbol", json!({ "query": "Remote" }));
    assert_eq!(found[0]["name"], "Remote");
}

/// The edit must land, and the error after it must stay in the editor's column.
#[test]
fn text_that_json_cannot_carry_keeps_its_width() {
    for (encoding, typed, width) in [
        ("utf-16", &br"\ud83d"[..], 1),
        ("utf-16", br"\ude00\ud83d\ude00\\ud83d\ud83d", 10),
        ("utf-8", b"\xE9\xFF", 2),
    ] {
        let mut client = Client::with(json!({ "general": { "positionEncodings": [encoding] } }));
        let params = client.open("a.apl", "'$0' (");
        let change = json!({ "method": "textDocument/didChange", "jsonrpc": "2.0", "params": {
            "textDocument": { "uri": client.uri("a.apl"), "version": 2 },
            "contentChanges": [{ "range": params["range"], "text": "TYPED" }],
        }});
        let change = change.to_string();
        let (before, after) = change.split_once("TYPED").unwrap();
        client.write(&frame(
            &[before.as_bytes(), typed, after.as_bytes()].concat(),
        ));
        let found = json!(client.diagnostics("a.apl"));
        assert_eq!(list(&found)[0]["range"]["start"]["character"], 3 + width);
    }
}
