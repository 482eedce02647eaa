//! Hovers, hints, and the requests of `docs/protocol.md`.

use expect_test::expect;
use serde_json::{Value, json};

use crate::client::{Client, list, number, string, with};
use crate::{INVALID_PARAMS, REQUEST_FAILED};

const NESTED: &str = "'😀' ⋄ m←$0[0 'OK' ⋄ 1 'é😀']";

fn lines(lines: &Value) -> String {
    list(lines)
        .iter()
        .map(|line| format!("{}\n", string(line)))
        .collect()
}

#[test]
fn a_hover_is_markdown_or_plain_as_the_editor_prefers() {
    for (mut client, kind) in [
        (Client::rich(), "markdown"),
        (Client::minimal(), "plaintext"),
    ] {
        let params = client.open("a.apl", NESTED);
        let hover = client.request("textDocument/hover", params);
        let shown = string(&hover["contents"]["value"]);
        assert_eq!(hover["contents"]["kind"], kind);
        assert!(
            shown.contains("2×2 matrix") && shown.contains("│0│OK"),
            "{shown}"
        );
        assert_eq!(shown.contains("```"), kind == "markdown");
        assert!(client.text("a.apl").slice(&hover["range"]).starts_with('['));
    }
}

#[test]
fn hints_are_for_the_range_and_follow_the_settings() {
    let mut client = Client::rich();
    let params = client.open("a.apl", "a←[1 ⋄ 2]\n$0b←[1 2\n3 4]$0\nc←[1 ⋄ 2]");
    let hints = client.request("textDocument/inlayHint", params.clone());
    let [hint] = list(&hints) else {
        panic!("{hints}")
    };
    assert_eq!(hint["position"]["line"], 2);
    assert!(string(&hint["label"]).contains("2×2"));

    let settings = json!({ "hints": { "shapes": false, "values": false } });
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": settings }),
    );
    assert_eq!(client.request("textDocument/inlayHint", params), json!([]));
}

#[test]
fn previews_have_a_version_a_source_and_a_style() {
    let mut client = Client::rich();
    let params = client.open("a.apl", "m←[1 2 ⋄ 3 4]");
    let answer = client.request("aplan/previews", with(&params, json!({ "style": "max" })));
    let preview = &answer["previews"][0];
    assert_eq!(answer["version"], 1);
    assert_eq!(client.text("a.apl").slice(&preview["range"]), "[1 2 ⋄ 3 4]");
    expect![[r#"
        ┌→──┐
        ↓1 2│
        │3 4│
        └~──┘
    "#]]
    .assert_eq(&lines(&preview["lines"]));
}

#[test]
fn cells_lead_to_their_source_in_the_editors_units() {
    let mut client = Client::rich();
    let params = client.open("a.apl", NESTED);
    let window = json!({ "window": { "row": 1, "column": 0, "rows": 9999, "columns": 9999 } });
    let page = client.request("aplan/array", with(&params, window));
    assert_eq!(
        json!([
            page["title"],
            page["rows"],
            page["columns"],
            page["window"]["row"]
        ]),
        json!(["m", 2, 2, 1])
    );
    let cell = |cell: &Value| {
        let line: Vec<_> = string(&page["lines"][number(&cell["line"])])
            .encode_utf16()
            .collect();
        let shown =
            String::from_utf16(&line[number(&cell["start"])..number(&cell["end"])]).unwrap();
        format!(
            "{} from {}\n",
            shown.trim(),
            client.text("a.apl").slice(&cell["source"])
        )
    };
    expect![[r#"
        1 from 1
        é😀 from 'é😀'
    "#]]
    .assert_eq(&list(&page["cells"]).iter().map(cell).collect::<String>());
}

#[test]
fn a_path_leads_into_the_array() {
    let mut client = Client::rich();
    let params = client.open("a.apla", "$0(1 ⋄ (a:1 ⋄ b:[1 2 ⋄ 3 4]))");
    let params = with(&params, json!({ "path": [1, "b"], "format": "json" }));
    let page = client.request("aplan/array", params.clone());
    assert_eq!(lines(&page["lines"]), "1 2\n3 4\n");
    let text = client.request("aplan/text", params);
    assert_eq!(
        string(&text["text"]).parse::<Value>().unwrap(),
        json!([[1, 2], [3, 4]])
    );
}

#[test]
fn what_cannot_be_copied_says_why() {
    let mut client = Client::rich();
    let params = client.open("a.apl", "$0(1 ⋄ elsewhere)");
    let error = client.error("aplan/text", params);
    assert_eq!(error["code"], REQUEST_FAILED);
    assert!(string(&error["message"]).contains("elsewhere"));
}

#[test]
fn wrong_choices_are_named() {
    let mut client = Client::rich();
    let params = client.open("a.apl", NESTED);
    for (method, fields, named) in [
        ("aplan/previews", json!({ "style": "boxy" }), "boxy"),
        ("aplan/array", json!({ "precision": 35 }), "35"),
        ("aplan/text", json!({ "format": "xml" }), "xml"),
        (
            "aplan/convert",
            json!({ "text": "", "from": "xml", "to": "csv" }),
            "xml",
        ),
    ] {
        let error = client.error(method, with(&params, fields));
        assert_eq!(error["code"], INVALID_PARAMS);
        assert!(string(&error["message"]).contains(named), "{error}");
    }
}

#[test]
fn extreme_sizes_are_no_trouble() {
    let mut client = Client::rich();
    let params = client.open("a.apl", NESTED);
    for size in [0, u64::MAX] {
        let window = json!({ "row": size, "column": size, "rows": size, "columns": size });
        let params = with(
            &params,
            json!({ "maxHeight": size, "maxWidth": size, "window": window }),
        );
        assert_eq!(
            client.request("aplan/previews", params.clone())["version"],
            1
        );
        assert_eq!(client.request("aplan/array", params)["rows"], 2);
    }
}

#[test]
fn text_is_converted_or_its_mistake_is_placed() {
    let mut client = Client::minimal();
    let params = |text| json!({ "text": text, "from": "json", "to": "aplan" });
    let converted = client.request("aplan/convert", params("[1, -2]"));
    assert_eq!(string(&converted["text"]).trim(), "1 ¯2");
    let error = client.error("aplan/convert", params("[1,\n2,\n}"));
    assert_eq!(error["code"], REQUEST_FAILED);
    assert!(string(&error["message"]).contains("line 3"), "{error}");
}

#[test]
fn a_table_that_needs_an_option_gets_a_question_whose_answer_converts_it() {
    let mut client = Client::minimal();
    let mut params = json!({ "text": "1,234\t5", "from": "csv", "to": "json" });
    let error = client.error("aplan/convert", params.clone());
    assert_eq!(error["code"], REQUEST_FAILED);
    assert!(
        string(&error["data"]["prompt"]).contains("1,234"),
        "{error}"
    );
    for (choice, number) in [(0, json!(1234)), (1, json!(1.234))] {
        params["csv"] = error["data"]["choices"][choice]["csv"].clone();
        let converted = client.request("aplan/convert", params.clone());
        let table: serde_json::Value = string(&converted["text"]).parse().expect("JSON");
        assert_eq!(table, json!([[number, 5]]));
    }
    params["csv"] = json!({ "delimiter": "\"" });
    let message = client.error("aplan/convert", params)["message"].take();
    assert_eq!(message, "the delimiter cannot be a quote or a line break");
}
