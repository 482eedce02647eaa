//! The names that VS Code's key bindings and settings files refer to. The extension's own suite
//! runs them.

use serde_json::{Value, json};

use crate::STYLES;
use crate::client::list;

fn contributions() -> Value {
    let manifest = include_str!("../../editors/vscode/package.json");
    manifest.parse::<Value>().expect("JSON")["contributes"].take()
}

#[test]
fn the_commands_and_the_language() {
    let contributions = contributions();
    for name in [
        "openPanel",
        "toggleInlinePreviews",
        "copy.display",
        "copy.notation",
        "copy.json",
        "copy.csv",
        "paste.json",
        "paste.csv",
        "restartServer",
        "showLog",
    ] {
        let (mut commands, id) = (
            list(&contributions["commands"]).iter(),
            format!("aplan.{name}"),
        );
        assert!(commands.any(|command| command["command"] == id), "{id}");
    }
    assert_eq!(contributions["languages"][0]["id"], "apl");
}

#[test]
fn the_settings_and_their_values() {
    let sections = match contributions()["configuration"].take() {
        Value::Array(sections) => sections,
        section => vec![section],
    };
    for (name, kind, choices) in [
        ("style", "string", &STYLES[..]),
        ("precision", "integer", &[]),
        ("indexOrigin", "integer", &[]),
        ("migrationLevel", "integer", &[]),
        ("hints.shapes", "boolean", &[]),
        ("hints.values", "boolean", &[]),
        ("hints.padding", "boolean", &[]),
        ("diagnostics", "object", &[]),
        ("exclude", "array", &[]),
        ("format.indent", "integer", &[]),
        ("keyboard.layout", "string", &["us", "uk"]),
        ("keyboard.prefix", "string", &[]),
        ("inlinePreviews.enabled", "boolean", &[]),
        ("inlinePreviews.maxHeight", "integer", &[]),
        ("server.path", "string", &[]),
        ("trace.server", "string", &["off", "messages", "verbose"]),
    ] {
        let key = format!("aplan.{name}");
        let setting = (sections.iter()).find_map(|section| section["properties"].get(&key));
        let setting = setting.unwrap_or_else(|| panic!("{key} is gone"));
        let allows = |field: &str, value: &str| {
            setting[field] == value
                || setting[field]
                    .as_array()
                    .is_some_and(|it| it.contains(&json!(value)))
        };
        assert!(allows("type", kind), "{key}");
        assert!(choices.iter().all(|choice| allows("enum", choice)), "{key}");
    }
}
