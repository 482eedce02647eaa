//! Starting and ending.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::client::Client;
use crate::connection::message;
use crate::{INVALID_REQUEST, METHOD_NOT_FOUND, NOT_INITIALIZED};

/// Waits for the end, with the input left as it is.
fn status(mut client: Client) -> Option<i32> {
    while client.connection.receive().is_ok() {}
    client.connection.process.wait().expect("a status").code()
}

#[test]
fn the_status_is_success_only_after_shutdown() {
    for (shuts_down, expected) in [(true, 0), (false, 1)] {
        for closes_input in [true, false] {
            let mut client = Client::rich();
            if shuts_down {
                assert_eq!(client.request("shutdown", Value::Null), Value::Null);
            }
            match closes_input {
                true => client.connection.input = None,
                false => client.notify("exit", Value::Null),
            }
            assert_eq!(status(client), Some(expected));
        }
    }
}

#[test]
fn input_that_ends_inside_a_frame_ends_the_server() {
    let mut client = Client::minimal();
    client.write(b"Content-Length: 100\r\n\r\n{");
    client.connection.input = None;
    assert_eq!(status(client), Some(1));
}

#[test]
fn a_closed_output_ends_the_server_quietly() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_aplan"));
    command.arg("lsp").stdin(Stdio::piped());
    let (unread, output) = std::io::pipe().unwrap();
    drop(unread);
    let mut server = command
        .stdout(output)
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = server.stdin.take().unwrap();
    let greeting = message(json!({ "id": 1, "method": "initialize", "params": {} }));
    input.write_all(&greeting).unwrap();
    drop(input);
    let ended = server.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr), (Some(1), Vec::new()));
}

#[test]
fn requests_are_refused_before_initialize_and_after_shutdown() {
    let mut client = Client::launch();
    let (method, params) = ("workspace/symbol", json!({ "query": "" }));
    assert_eq!(
        client.error(method, params.clone())["code"],
        NOT_INITIALIZED
    );
    assert_eq!(
        client.error("shutdown", Value::Null)["code"],
        NOT_INITIALIZED
    );
    let mut client = client.initialize(json!({ "capabilities": {} }));
    assert_eq!(
        client.error("initialize", json!({}))["code"],
        INVALID_REQUEST
    );
    client.request("shutdown", json!({}));
    assert_eq!(client.error(method, params)["code"], INVALID_REQUEST);
}

#[test]
fn a_script_may_send_everything_at_once() {
    let mut client = Client::launch();
    client.send("initialize", json!({ "capabilities": {} }));
    let id = client.send("workspace/symbol", json!({ "query": "" }));
    client.connection.input = None;
    assert_eq!(client.reply(id)["result"], json!([]));
}

#[test]
fn unknown_requests_fail_and_unknown_notifications_pass() {
    let mut client = Client::minimal();
    client.notify("$/setTrace", json!({ "value": "off" }));
    client.notify("aplan/unheardOf", json!({}));
    for method in ["aplan/unheardOf", "$/unheardOf"] {
        assert_eq!(client.error(method, json!({}))["code"], METHOD_NOT_FOUND);
    }
}

#[test]
fn capabilities_from_a_later_or_looser_protocol_are_understood() {
    let params = json!({ "trace": "compact", "capabilities": {
        "window": [],
        "general": { "positionEncodings": ["utf-7", "utf-32", "utf-8"] },
        "textDocument": { "hover": { "contentFormat": ["html", "markdown"] } },
    }});
    let client = Client::launch().initialize(params);
    assert_eq!(client.capabilities["positionEncoding"], "utf-32");
}

#[test]
fn an_editor_is_offered_only_what_it_can_use() {
    let (rich, minimal) = (Client::rich(), Client::minimal());
    let offers = rich.capabilities.as_object().unwrap().iter();
    let differing = offers.filter(|(name, offer)| minimal.capabilities[name] != **offer);
    let names: Vec<_> = differing.map(|(name, _)| name).collect();
    assert_eq!(
        names,
        ["codeActionProvider", "diagnosticProvider", "renameProvider"]
    );
    assert_eq!(minimal.capabilities["positionEncoding"], "utf-16");
    assert_eq!(minimal.capabilities["renameProvider"], true);
}

#[test]
fn an_editor_that_cannot_refresh_its_diagnostics_has_them_pushed_instead() {
    let mut client = Client::with(json!({ "textDocument": { "diagnostic": {} } }));
    assert!(client.capabilities["diagnosticProvider"].is_null());
    client.open("a.apl", "(");
    let pushed = client.heard("textDocument/publishDiagnostics");
    assert_eq!(pushed["diagnostics"][0]["code"], "unclosed-bracket");
}
