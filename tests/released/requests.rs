//! The `aplan/` requests.

use serde_json::{Value, json};

use crate::client::{Client, list, with};
use crate::{STYLES, assert_includes};

const INVALID_PARAMS: i64 = -32602;
const REQUEST_FAILED: i64 = -32803;

/// A range in the first line.
fn range(start: usize, end: usize) -> Value {
    json!({ "start": { "line": 0, "character": start }, "end": { "line": 0, "character": end } })
}

#[test]
fn previews() {
    let mut client = Client::rich();
    let params = client.open("a.apl", "m←[1 2 ⋄ 3 4]");
    let preview = json!({ "range": range(2, 13), "lines": ["1 2", "3 4"] });
    let answer = client.request("aplan/previews", params.clone());
    assert_includes(&answer, &json!({ "version": 1, "previews": [preview] }));
    assert!(answer["previews"][0]["summary"].is_string());

    let params = client.open("b.apl", "m←30 30⍴1\nm");
    let bounds = json!({ "style": "max", "maxHeight": 5, "maxWidth": 20 });
    let answer = client.request("aplan/previews", with(&params, bounds));
    let lines = list(&answer["previews"][0]["lines"]);
    assert!((2..=5).contains(&lines.len()), "{answer}");
    assert!(
        lines
            .iter()
            .all(|line| line.as_str().unwrap().chars().count() <= 20)
    );
}

#[test]
fn array() {
    let mut client = Client::rich();
    let params = client.open("a.apl", "cfg←$0(m:[1 2 ⋄ 3 4.25])");
    let whole = client.request("aplan/array", with(&params, json!({ "style": "min" })));
    assert!(
        list(&whole["cells"])
            .iter()
            .any(|cell| cell["path"] == json!(["m"]))
    );

    let window = json!({ "row": 1, "column": 1, "rows": 1, "columns": 1 });
    let choice = json!({ "path": ["m"], "style": "plain", "precision": 2, "window": window });
    let answer = client.request("aplan/array", with(&params, choice));
    let released = json!({
        "version": 1, "range": range(4, 22), "title": "cfg.m",
        "style": "plain", "precision": 2, "rows": 2, "columns": 2, "window": window,
        "lines": ["4.3"],
        "cells": [{ "line": 0, "start": 0, "end": 3, "source": range(16, 20) }],
    });
    assert_includes(&answer, &released);
    assert!(answer["summary"].is_string());
}

#[test]
fn text() {
    let mut client = Client::rich();
    let params = client.open("a.apl", "$0(1 ¯2 ⋄ 3J4)");
    for (format, text) in [
        ("display", "1 ¯2"),
        ("notation", "1 ¯2"),
        ("json", "[1, -2]"),
        ("csv", "1,-2"),
    ] {
        let choice = json!({ "path": [0], "format": format, "style": "plain", "precision": 5 });
        let answer = client.request("aplan/text", with(&params, choice));
        assert_eq!(answer["text"].as_str().map(str::trim_end), Some(text));
    }
    let error = client.error("aplan/text", with(&params, json!({ "format": "json" })));
    assert_eq!(error["code"], REQUEST_FAILED);
}

#[test]
fn convert() {
    let mut client = Client::rich();
    for (text, from, to, converted) in [
        ("[1, -2]", "json", "aplan", "1 ¯2\n"),
        ("1 ¯2", "aplan", "csv", "1,-2\n"),
        ("1,-2", "csv", "json", "[\n  [1, -2]\n]\n"),
    ] {
        let answer = client.request(
            "aplan/convert",
            json!({ "text": text, "from": from, "to": to }),
        );
        assert_includes(&answer, &json!({ "text": converted }));
    }
    let broken = json!({ "text": "[1", "from": "json", "to": "aplan" });
    assert_eq!(
        client.error("aplan/convert", broken)["code"],
        REQUEST_FAILED
    );
}

#[test]
fn styles_and_wrong_choices() {
    let mut client = Client::rich();
    let params = client.open("a.apl", "$0[1 ⋄ 2]");
    for style in STYLES {
        let answer = client.request("aplan/array", with(&params, json!({ "style": style })));
        assert_eq!(answer["style"], style);
    }
    for wrong in [json!({ "style": "unheard-of" }), json!({ "precision": 35 })] {
        assert_eq!(
            client.error("aplan/array", with(&params, wrong))["code"],
            INVALID_PARAMS
        );
    }
    let params = client.open("b.apl", "⍝ $0nothing");
    for method in ["aplan/array", "aplan/text"] {
        assert_eq!(client.request(method, params.clone()), Value::Null);
    }
}
