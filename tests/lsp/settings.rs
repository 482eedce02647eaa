//! Settings from the editor and from `aplan.toml` apply while the server runs.

use serde_json::{Value, json};

use crate::client::{Client, list, rich, string, with};

const NOTICE: &str = "workspace/didChangeConfiguration";
const REFRESH: &str = "workspace/diagnostic/refresh";
const PUBLISH: &str = "textDocument/publishDiagnostics";

/// Has the code `short-row`, whose level shows which settings are in force.
const SHORT_ROW: &str = "[1 2 3\n 4 5 6\n 7 8]";

fn level(name: &str) -> Value {
    json!({ "diagnostics": { "short-row": name } })
}

fn severities(found: &[Value]) -> Value {
    found
        .iter()
        .map(|found| found["severity"].clone())
        .collect()
}

#[track_caller]
fn check(client: &mut Client, expected: &[u8]) {
    assert_eq!(severities(&client.diagnostics("a.apla")), json!(expected));
}

#[test]
fn options_hold_until_the_editor_sends_settings() {
    let mut client = Client::launch();
    client.settings = json!({});
    let options = json!({ "aplan": level("error") });
    let mut client =
        client.initialize(json!({ "capabilities": rich(), "initializationOptions": options }));
    client.heard("workspace/configuration");
    client.open("a.apla", SHORT_ROW);
    check(&mut client, &[1]);

    for (settings, expected) in [
        (json!({ "aplan": level("hint") }), &[4][..]),
        (level("off"), &[]),
    ] {
        client.notify(NOTICE, json!({ "settings": settings }));
        check(&mut client, expected);
        client.heard(REFRESH);
        client.heard("workspace/inlayHint/refresh");
    }
}

#[test]
fn a_notice_without_our_settings_makes_the_server_ask() {
    let mut client = Client::rich();
    client.heard("workspace/configuration");
    client.open("a.apla", SHORT_ROW);
    for (notice, name, severity) in [
        (Value::Null, "error", 1),
        (json!({ "other": { "a": 1 } }), "hint", 4),
    ] {
        client.settings = level(name);
        client.notify(NOTICE, json!({ "settings": notice }));
        client.heard(REFRESH);
        check(&mut client, &[severity]);
    }
}

#[test]
fn a_wrong_setting_is_reported_and_the_rest_applies() {
    let mut client = Client::rich();
    client.open("a.apla", SHORT_ROW);
    let settings = with(&level("error"), json!({ "precision": 99 }));
    client.notify(NOTICE, json!({ "settings": { "aplan": settings } }));
    assert!(string(&client.heard("window/showMessage")["message"]).contains("`precision`"));
    check(&mut client, &[1]);
    client.notify(NOTICE, json!({ "settings": { "aplan": 7 } }));
    assert!(string(&client.heard("window/showMessage")["message"]).contains("`aplan`"));
}

#[test]
fn the_settings_file_overrides_the_editor_and_is_watched() {
    let mut client = Client::rich();
    let watchers = client.heard("client/registerCapability").to_string();
    assert!(watchers.contains("**/aplan.toml"));
    client.notify(NOTICE, json!({ "settings": level("off") }));
    client.save("aplan.toml", "[diagnostics]\nshort-row = 'hint'");
    client.open("a.apla", SHORT_ROW);
    check(&mut client, &[4]);

    client.save(
        "aplan.toml",
        "diagnostics.short-row = 'error'\nstyle = 'boxy'",
    );
    let change = json!({ "uri": client.uri("aplan.toml"), "type": 2 });
    client.notify(
        "workspace/didChangeWatchedFiles",
        json!({ "changes": [change] }),
    );
    check(&mut client, &[1]);
    client.heard(REFRESH);
    assert!(
        string(&client.heard("window/showMessage")["message"]).contains("aplan.toml:2: `style`")
    );
}

#[test]
fn the_settings_file_is_followed_for_an_editor_that_watches_nothing() {
    let mut client = Client::minimal();
    client.open("a.apla", "(");
    assert_eq!(
        severities(list(&client.heard(PUBLISH)["diagnostics"])),
        json!([1])
    );
    client.save("aplan.toml", "exclude = ['a.apla']");
    assert_eq!(client.heard(PUBLISH)["diagnostics"], json!([]));
}

#[test]
fn the_editors_exclusions_count_from_the_workspace_folder() {
    let mut client = Client::rich();
    client.notify(NOTICE, json!({ "settings": { "exclude": ["/a.apla"] } }));
    client.open("a.apla", "(");
    client.open("inner/a.apla", "(");
    check(&mut client, &[]);
    assert_eq!(client.diagnostics("inner/a.apla").len(), 1);

    let added = json!([{ "uri": client.uri("inner"), "name": "inner" }]);
    let event = json!({ "event": { "added": added, "removed": [] } });
    client.notify("workspace/didChangeWorkspaceFolders", event);
    assert!(client.diagnostics("inner/a.apla").is_empty());
}

#[test]
fn a_new_keyboard_prefix_triggers_completion() {
    let triggers = |client: &mut Client| {
        let registered = client.heard("client/registerCapability");
        registered["registrations"][0]["registerOptions"]["triggerCharacters"].clone()
    };
    let mut client =
        Client::with(json!({ "textDocument": { "completion": { "dynamicRegistration": true } } }));
    assert!(client.capabilities["completionProvider"].is_null());
    assert_eq!(triggers(&mut client)[0], "`");
    client.notify(
        NOTICE,
        json!({ "settings": { "keyboard": { "prefix": "§" } } }),
    );
    client.heard("client/unregisterCapability");
    assert_eq!(triggers(&mut client)[0], "§");
}

#[test]
fn the_dialect_setting_overrules_the_marks_of_a_file() {
    let mut client = Client::rich();
    client.open("a.apl", "# don't\nx←1");
    for (dialect, errors) in [("auto", 0), ("dyalog", 1), ("other", 0)] {
        let settings = json!({ "aplan": { "dialect": dialect } });
        client.notify(NOTICE, json!({ "settings": settings }));
        assert_eq!(client.diagnostics("a.apl").len(), errors, "{dialect}");
    }
}

#[test]
fn an_editor_that_types_glyphs_hears_what_the_project_changes_of_its_keyboard() {
    let mut client = Client::with(json!({ "experimental": { "aplanKeyboard": true } }));
    client.save("aplan.toml", "[keyboard]\nlayout = 'de_DE'\nprefix = '`'");
    client.open("a.apl", "");
    let notice = |keyboard| json!({ "uri": client.uri("a.apl"), "keyboard": keyboard });
    let (first, second) = (notice(json!({ "layout": "de_DE" })), notice(json!({})));
    assert_eq!(client.heard("aplan/keyboard"), first);
    client.save("aplan.toml", "");
    assert_eq!(client.heard("aplan/keyboard"), second);
}

#[test]
fn the_diagnostics_of_a_baseline_are_faded_until_it_changes() {
    let mut client = Client::rich();
    client.save("aplan.toml", "baseline = 'old.txt'");
    client.save("old.txt", "aplan baseline 1\n[a.apla]\nshort-row: «7 8»]");
    client.open("a.apla", &SHORT_ROW.replace("4 5 6", "4 5"));
    let found = client.diagnostics("a.apla");
    assert_eq!(severities(&found), json!([2, 4]));
    assert_eq!(
        [&found[0]["tags"], &found[1]["tags"]],
        [&Value::Null, &json!([1])]
    );

    client.save("old.txt", "aplan baseline 2");
    assert!(string(&client.heard("window/showMessage")["message"]).contains("old.txt:1: "));
    check(&mut client, &[2, 2]);
}
