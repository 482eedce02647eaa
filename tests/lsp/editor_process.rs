//! The server ends with its editor, even if its input stays open.

use std::process::Command;

use serde_json::json;

use crate::client::Client;
use crate::connection::Connection;

/// The id of the editor's process, and the editor, which dies when it is dropped.
fn editor() -> (u32, Client) {
    let editor = Client::launch();
    (editor.connection.process.id(), editor)
}

fn launch_with(options: &str) -> Client {
    let mut command = Command::new(env!("CARGO_BIN_EXE_aplan"));
    command.arg("lsp").args(options.split(' '));
    let mut client = Client::launch();
    client.connection = Connection::start(&mut command).expect("a server");
    client
}

#[track_caller]
fn check_ends_with(editor: Client, mut client: Client) {
    client.open("a.apl", "(");
    assert_eq!(client.diagnostics("a.apl").len(), 1);
    drop(editor);
    let end = std::iter::repeat_with(|| client.connection.receive()).find_map(Result::err);
    assert!(format!("{end:?}").contains("Disconnected"), "{end:?}");
    let status = client.connection.process.wait().expect("a status");
    assert_eq!(status.code(), Some(1));
}

#[test]
fn the_editor_may_be_named_in_initialize() {
    let (id, editor) = editor();
    let client = Client::launch().initialize(json!({ "capabilities": {}, "processId": id }));
    check_ends_with(editor, client);
}

#[test]
fn the_editor_may_be_named_on_the_command_line() {
    for option in ["--clientProcessId=", "--stdio --clientProcessId "] {
        let (id, editor) = editor();
        let client = launch_with(&format!("{option}{id}"));
        check_ends_with(editor, client.initialize(json!({ "capabilities": {} })));
    }
}

#[test]
fn an_editor_that_cannot_be_found_may_be_outside_the_servers_container() {
    for id in [i32::MAX, 0, -1] {
        let client = launch_with(&format!("--clientProcessId={id}"));
        let mut client = client.initialize(json!({ "capabilities": {}, "processId": id }));
        client.open("a.apl", "(");
        assert_eq!(client.diagnostics("a.apl").len(), 1);
    }
}
