//! The server ends with its editor, even if its input stays open.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::json;

use crate::client::Client;
use crate::connection::{Connection, message};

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

/// A server whose editor has just died, in the middle of a message that no pipe can hold. With it
/// come the unread body of that message, and the length that its header gave.
fn orphaned_while_writing() -> (Child, BufReader<ChildStdout>, usize) {
    let (id, editor) = editor();
    let mut server = Command::new(env!("CARGO_BIN_EXE_aplan"))
        .args(["lsp", &format!("--clientProcessId={id}")])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("a server");
    let request = message(json!({ "id": "x".repeat(1 << 20), "method": "$/unknown" }));
    let input = server.stdin.as_mut().expect("a piped input");
    input.write_all(&request).expect("a reader");
    let mut output = BufReader::new(server.stdout.take().expect("a piped output"));
    let mut header = String::new();
    output.read_line(&mut header).expect("a header");
    output.read_line(&mut header).expect("its end");
    let length = header.trim().trim_start_matches("Content-Length: ").parse();
    drop(editor);
    (server, output, length.expect("a length"))
}

#[test]
fn a_message_under_way_is_finished() {
    let (mut server, mut output, length) = orphaned_while_writing();
    // A byte at a time, so that the server learns of the death long before it has written all.
    let read = std::iter::from_fn(|| output.read_exact(&mut [0]).ok()).count();
    assert_eq!(read, length);
    assert_eq!(server.wait().unwrap().code(), Some(1));
}

#[test]
fn a_message_that_nobody_reads_does_not_keep_the_server_alive() {
    let (mut server, _unread, _) = orphaned_while_writing();
    assert_eq!(server.wait().unwrap().code(), Some(1));
}
