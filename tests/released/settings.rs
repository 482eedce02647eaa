//! Each setting, from `aplan.toml` and from an editor.

use serde_json::{Value, json};

use crate::STYLES;
use crate::client::{Client, rich, with};
use crate::diagnostics::found;
use crate::folder::Folder;

#[test]
fn the_entries_of_aplan_toml() {
    for (entry, words, output) in [
        ("style = 'plain'", "show -e (1 2)3", " 1 2  3\n"),
        ("precision = 3", "show -e ÷3", "0.333\n"),
        ("precision = 3", "show --pp 2 -e ÷3", "0.33\n"),
        ("indexOrigin = 0", "show -e ⍳2", "0 1\n"),
        ("migrationLevel = 2", "show -e ↑(1 2)3", "1 2\n"),
        ("[format]\nindent = 3", "fmt -", "(\n   a:1\n)"),
        (
            "[hints]\nshapes = false\nvalues = false\npadding = false",
            "show -e 1",
            "1\n",
        ),
        (
            "[keyboard]\nlayout = 'uk'\nprefix = '§'",
            "show -e 1",
            "1\n",
        ),
    ] {
        let run = Folder::with(&[("aplan.toml", entry)]).pipe(words, "(\n a:1\n)");
        assert_eq!(
            (run.status, &*run.text()),
            (Some(0), output),
            "{entry}: {}",
            run.err
        );
    }
    for style in STYLES {
        assert!(found(&format!("style = '{style}'"), "1").is_empty());
    }
    for level in ["error", "warning", "information", "hint"] {
        let entry = format!("[diagnostics]\nshort-row = '{level}'");
        assert_eq!(found(&entry, "[1 2 ⋄ 3]"), [format!("{level} short-row")]);
    }
    assert!(found("exclude = ['*.apla']", "(").is_empty());
}

#[test]
fn the_nearest_aplan_toml_counts_and_a_mistake_in_it_fails() {
    let folder = Folder::with(&[
        ("aplan.toml", "precision = 0"),
        ("inner/aplan.toml", "indexOrigin = 0"),
        ("inner/deeper/a.apl", "⍳2"),
    ]);
    assert_eq!(folder.run("show inner/deeper/a.apl").text(), "0 1\n");
    assert_eq!(folder.run("show -e 1").status, Some(2));
}

fn answer(settings: Value, method: &str, marked: &str) -> String {
    let params = json!({ "capabilities": rich(), "initializationOptions": settings });
    let mut client = Client::launch().initialize(params);
    let params = client.open("a.apl", marked);
    let answer = client.request(method, with(&params, json!({ "format": "display" })));
    // The document is in a new folder each time.
    answer.to_string().replace(&client.uri("a.apl"), "")
}

#[test]
fn each_setting_of_an_editor_changes_an_answer() {
    let (hints, diagnostic) = ("textDocument/inlayHint", "textDocument/diagnostic");
    let completion = "textDocument/completion";
    for (settings, method, marked) in [
        (json!({ "style": "max" }), "aplan/text", "$0[1 ⋄ 2]"),
        (json!({ "precision": 3 }), "aplan/text", "$0[÷3 ⋄ 2]"),
        (json!({ "indexOrigin": 0 }), "aplan/text", "$0[⍳2 ⋄ 2 3]"),
        (
            json!({ "migrationLevel": 2 }),
            "aplan/text",
            "$0(↑(1 2)3 ⋄)",
        ),
        (
            json!({ "hints": { "shapes": false } }),
            hints,
            "m←[\n 1 2\n 3 4\n]",
        ),
        (json!({ "hints": { "values": false } }), hints, "x←+/⍳9"),
        (
            json!({ "hints": { "padding": false } }),
            hints,
            "m←[\n 1 2\n 3\n]",
        ),
        (
            json!({ "diagnostics": { "short-row": "off" } }),
            diagnostic,
            "[1 2 ⋄ 3]",
        ),
        (json!({ "exclude": ["a.apl"] }), diagnostic, "("),
        (
            json!({ "format": { "indent": 3 } }),
            "textDocument/formatting",
            "(\n a:1\n)",
        ),
        (
            json!({ "keyboard": { "layout": "uk" } }),
            completion,
            "`@$0",
        ),
        (json!({ "keyboard": { "prefix": "§" } }), completion, "§r$0"),
    ] {
        let usual = answer(json!({}), method, marked);
        assert_ne!(
            answer(json!({ "aplan": settings }), method, marked),
            usual,
            "{settings}"
        );
    }
}

#[test]
fn an_editor_can_change_a_setting() {
    let mut client = Client::rich();
    client.open("a.apl", "[1 2 ⋄ 3]");
    let settings = json!({ "aplan": { "diagnostics": { "short-row": "error" } } });
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": settings }),
    );
    assert_eq!(client.diagnostics("a.apl")[0]["severity"], 1);
}
