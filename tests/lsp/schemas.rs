//! A file with a JSON Schema, as a user types in it.

use serde_json::{Value, json};

use crate::client::{Client, list, string};

const START: &str = "⍝ aplan: schema staff.json\n(\n (name:'😀' ⋄ dept:'Sales')\n (";

fn client() -> Client {
    let properties = json!({
        "name": { "type": "string" },
        "dept": { "enum": ["Sales", "Legal"], "description": "Who *pays*." },
        "on leave": { "type": "boolean" },
    });
    let person = json!({ "required": ["dept"], "properties": properties });
    let schema = json!({
        "uniqueItems": true,
        "items": { "$ref": "#/$defs/person" },
        "$defs": { "person": person },
    });
    let client = Client::rich();
    client.save("staff.json", &schema.to_string());
    client
}

fn labels(client: &mut Client, offset: usize) -> Vec<String> {
    let at = client.at("a.apla", offset..offset);
    let answer = client.request("textDocument/completion", at);
    let mut items = list(&answer["items"]).to_vec();
    items.sort_by_key(|item| item["sortText"].to_string());
    let label = |item: &Value| string(&item["label"]).to_owned();
    items.iter().map(label).collect()
}

#[test]
fn members_and_values_are_completed_key_by_key() {
    let mut client = client();
    client.open("a.apla", &format!("{START})\n)"));
    let steps: [(&str, &[&str]); 6] = [
        ("", &["dept", "name", "⍙on⍙32⍙leave"]),
        ("d", &["dept"]),
        ("ept:", &["'Sales'", "'Legal'"]),
        ("'l", &["'Legal'"]),
        ("egal' ⋄ ", &["name", "⍙on⍙32⍙leave"]),
        ("⍙on⍙32⍙leave:", &["⊂'true'", "⊂'false'"]),
    ];
    let mut offset = START.len();
    for (keys, expected) in steps {
        for key in keys.chars() {
            client.edit("a.apla", offset..offset, &key.to_string());
            offset += key.len_utf8();
        }
        assert_eq!(labels(&mut client, offset), expected, "after {keys}");
    }
}

#[test]
fn a_hover_describes_a_member_and_a_repeat_points_to_its_original() {
    let mut client = client();
    let at = client.open("a.apla", &format!("{START}de$0pt:'Sales' ⋄ name:'😀')\n)"));
    let hover = client.request("textDocument/hover", at);
    let markdown = string(&hover["contents"]["value"]);
    let expected = "Who \\*pays\\*.\n\nThe schema wants `'Sales'` or `'Legal'`.";
    assert!(markdown.starts_with(expected), "{markdown}");

    let found = client.diagnostics("a.apla");
    let summary = |it: &Value| {
        let original = &it["relatedInformation"][0]["location"]["range"];
        json!([
            it["code"],
            it["range"]["start"]["line"],
            original["start"]["line"]
        ])
    };
    assert_eq!(
        Vec::from_iter(found.iter().map(summary)),
        [json!(["schema-violation", 3, 2])]
    );
}
