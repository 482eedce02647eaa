//! On Windows one file has many URIs, and editors differ in which they send.

use std::path::Path;

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use crate::client::{Client, list, rich, string, with};

fn uri(path: &Path) -> String {
    Url::from_file_path(path).expect("an absolute path").into()
}

/// The usual URI of a path on a drive, the one that VS Code sends, and one all in capitals.
fn spellings(path: &Path) -> [String; 3] {
    let usual = uri(path);
    let (drive, rest) = (usual["file:///".len()..].split_once(':')).expect("a drive");
    let vscode = format!("file:///{}%3A{rest}", drive.to_lowercase());
    let capitals = format!("file:///{drive}:{}", rest.to_uppercase());
    [usual, vscode, capitals]
}

fn save_project(folder: &Path) {
    std::fs::create_dir(folder).expect("a folder");
    for (name, text) in [("Log.aplf", "Log y\r\n"), ("Run.aplf", "Run\r\nLog 1\r\n")] {
        std::fs::write(folder.join(name), text).expect("a file");
    }
}

fn start_in(client: Client, root: &str, capabilities: Value) -> Client {
    let folders = json!([{ "uri": root, "name": "project" }]);
    client.initialize(json!({ "capabilities": capabilities, "workspaceFolders": folders }))
}

/// Opens `Run.aplf` with its call on another line than on disk. Were the document and the file
/// taken for two, `Run` would be defined twice and `Log` called twice.
#[track_caller]
fn check_one_file(client: Client, folder: &Path, root: &str, document: &str) {
    let mut client = start_in(client, root, rich());
    let params = client.open(document, "Run\r\n\r\n$0Log 1\r\n");
    let references = client.request("textDocument/references", params);
    let line = |found: &Value| found["range"]["start"]["line"].clone();
    let places = list(&references)
        .iter()
        .map(|it| json!([it["uri"], line(it)]));
    assert_eq!(
        Value::from_iter(places),
        json!([[document, 2], [uri(&folder.join("Log.aplf")), 0]]),
        "in {root}"
    );
    assert_eq!(json!(client.diagnostics(document)), json!([]), "{document}");
}

#[test]
fn a_document_is_its_file_however_either_uri_is_spelt() {
    let client = Client::launch();
    let folder = client.path("My Project");
    save_project(&folder);
    for root in spellings(&folder) {
        for document in spellings(&folder.join("Run.aplf")) {
            check_one_file(Client::launch(), &folder, &root, &document);
        }
    }
}

#[test]
#[ignore = "needs a writable network share, named by APLAN_TEST_SHARE"]
fn a_project_may_be_on_a_network_share() {
    let share = tempfile::tempdir_in(std::env::var("APLAN_TEST_SHARE").unwrap()).unwrap();
    let folder = share.path().join("Project");
    save_project(&folder);
    let document = uri(&folder.join("Run.aplf"));
    assert!(!document.starts_with("file:///"), "{document} has no host");
    check_one_file(Client::launch(), &folder, &uri(&folder), &document);
}

#[test]
fn problems_pushed_for_a_closed_file_are_withdrawn_when_it_opens_under_another_uri() {
    let client = Client::launch();
    client.save("N.apla", "(1");
    let [usual, vscode, _] = spellings(&client.path("N.apla"));
    let mut client = client.initialize(json!({ "capabilities": {} }));
    let next = |client: &mut Client| {
        let notice = client.heard("textDocument/publishDiagnostics");
        json!([notice["uri"], list(&notice["diagnostics"]).len()])
    };
    assert_eq!(next(&mut client), json!([usual, 1]));
    client.open(&vscode, "(1");
    assert_eq!(next(&mut client), json!([usual, 0]));
    assert_eq!(next(&mut client), json!([vscode, 1]));
}

fn symbols(client: &mut Client) -> Vec<String> {
    let found = client.request("workspace/symbol", json!({ "query": "total" }));
    Vec::from_iter(list(&found).iter().map(|it| string(&it["name"]).into()))
}

#[test]
fn a_file_renamed_only_in_case_loses_its_old_name() {
    let client = Client::launch();
    client.save("total.aplf", "{+/⍵}");
    let mut client = client.initialize(json!({ "capabilities": rich() }));
    assert_eq!(symbols(&mut client), ["total"]);
    // Wine 8 does not change a name's case in one step.
    std::fs::rename(client.path("total.aplf"), client.path("moved")).unwrap();
    std::fs::rename(client.path("moved"), client.path("Total.aplf")).unwrap();
    let changes = json!([
        { "uri": client.uri("total.aplf"), "type": 3 },
        { "uri": client.uri("Total.aplf"), "type": 1 },
    ]);
    let changes = json!({ "changes": changes });
    client.notify("workspace/didChangeWatchedFiles", changes);
    let params = client.open("Run.aplf", "Run\r\n$0total 1");
    assert_eq!(
        client.request("textDocument/definition", params),
        Value::Null
    );
    assert_eq!(symbols(&mut client), ["Total"]);
}

#[test]
fn a_rename_may_change_only_the_case_of_a_file_but_not_take_anothers() {
    let client = Client::launch();
    let folder = client.path("app");
    save_project(&folder);
    let edits = json!({ "resourceOperations": ["rename"] });
    let capabilities = json!({ "workspace": { "workspaceEdit": edits } });
    let mut client = start_in(client, &uri(&folder), capabilities);
    let params = client.open("app/Run.aplf", "Run\r\n$0Log 1\r\n");
    let named = |name: &str| with(&params, json!({ "newName": name }));

    let edit = client.request("textDocument/rename", named("LOG"));
    let moved = list(&edit["documentChanges"]).last().unwrap();
    assert_eq!(moved["oldUri"], uri(&folder.join("Log.aplf")));
    assert_eq!(moved["newUri"], uri(&folder.join("LOG.aplf")));

    let error = client.error("textDocument/rename", named("run"));
    assert!(string(&error["message"]).contains("letter case"), "{error}");
}
