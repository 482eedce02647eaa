//! The requests behind a grid, its plots, and the lists of steps and results.

use serde_json::{Value, json};

use crate::REQUEST_FAILED;
use crate::client::{Client, list, string, with};

const RECORDS: &str = "r←(\n(n:'😀' ⋄ v:5)\n(n:'b' ⋄ v:$0¯2)\n(n:'c' ⋄ v:'?')\n(v:3)\n)";

fn pluck(all: &Value, field: &str) -> Value {
    list(all).iter().map(|one| one[field].clone()).collect()
}

#[test]
fn records_are_a_table_until_a_style_is_chosen() {
    let mut client = Client::rich();
    let params = client.open("a.apl", RECORDS);
    let page = client.request("aplan/array", params.clone());
    assert_eq!(
        json!([page["style"], page["heading"], page["columns"]]),
        json!(["table", 2, 2])
    );
    let hover = client.request("textDocument/hover", params.clone());
    assert!(
        string(&hover["contents"]["value"]).contains("4 │ —"),
        "{hover}"
    );
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "style": "min" } }),
    );
    assert_eq!(client.request("aplan/array", params)["style"], "min");
}

#[test]
fn a_sorted_grid_leads_to_the_source_and_is_searched_and_copied() {
    let mut client = Client::rich();
    let params = client.open("a.apl", RECORDS);
    let params = with(
        &params,
        json!({ "sort": { "column": "v" }, "cursor": params["position"] }),
    );
    let grid = client.request("aplan/grid", with(&params, json!({ "find": "B" })));
    assert_eq!(pluck(&grid["body"], "label"), json!(["2", "4", "1", "3"]));
    assert_eq!(
        json!([grid["labels"], grid["cursor"]]),
        json!([["n", "v"], { "row": 0, "column": 1 }])
    );
    assert_eq!(
        pluck(&grid["body"][0]["cells"], "matches"),
        json!([true, null])
    );
    assert_eq!(grid["body"][1]["cells"][0]["kind"], "missing");
    assert_eq!(
        client
            .text("a.apl")
            .slice(&grid["body"][2]["cells"][1]["source"]),
        "5"
    );

    let columns = client.request("aplan/columns", params.clone());
    let numbers = json!({ "min": "¯2", "max": "5", "mean": "2" });
    let odd = json!({ "count": 1, "kind": "text", "first": "3;v" });
    assert_eq!(
        columns["columns"][1],
        json!({ "label": "v", "kind": "number", "numbers": numbers, "missing": 0, "unknown": 0, "odd": odd })
    );
    let found = client.request("aplan/find", with(&params, json!({ "index": "3;v" })));
    assert_eq!(found["cell"], json!({ "row": 3, "column": 1 }));
    let selection = json!({ "row": 0, "column": 0, "rows": 2, "columns": 2 });
    let fields = json!({ "format": "spreadsheet", "selection": selection });
    assert_eq!(
        client.request("aplan/text", with(&params, fields))["text"],
        "n\tv\nb\t-2\n\t3\n"
    );
    let plot = client.request("aplan/plot", params);
    assert_eq!(
        plot["line"]["series"],
        json!([{ "label": "v", "values": [5.0, -2.0, null, 3.0] }])
    );
}

#[test]
fn a_long_sort_reports_its_progress_and_is_not_kept_past_an_edit() {
    let mut client = Client::rich();
    let params = client.open("a.apl", "$0-⍳400000");
    let params = with(
        &params,
        json!({ "sort": { "column": "" }, "workDoneToken": "mine" }),
    );
    assert_eq!(
        client.request("aplan/grid", params.clone())["body"][0]["label"],
        "400000"
    );
    let first = client.heard("$/progress");
    assert_eq!(
        json!([first["token"], first["value"]["kind"]]),
        json!(["mine", "begin"])
    );
    while client.heard("$/progress")["value"]["kind"] != "end" {}
    client.edit("a.apl", 0..1, "+");
    assert_eq!(
        client.request("aplan/grid", params)["body"][0]["label"],
        "1"
    );
}

#[test]
fn the_grid_follows_an_edit_of_another_file() {
    let mut client = Client::rich();
    client.open("Rates.apla", "(1 ⋄ 2)");
    let params = client.open("a.apl", "10×Rates$0");
    let first = |client: &mut Client| {
        client.request("aplan/grid", params.clone())["body"][0]["cells"][0]["text"].take()
    };
    assert_eq!(first(&mut client), "10");
    client.edit("Rates.apla", 1..2, "7");
    assert_eq!(first(&mut client), "70");
}

#[test]
fn what_is_too_large_or_no_index_is_refused_with_the_reason() {
    let mut client = Client::rich();
    let params = client.open("a.apl", "$0⍳6000000");
    for (method, fields, reason) in [
        ("aplan/columns", json!({}), "the limit is 5 million"),
        ("aplan/plot", json!({}), "too many to plot"),
        ("aplan/find", json!({ "text": "1" }), "too many to search"),
        ("aplan/find", json!({ "index": "0" }), "from 1 to 6000000"),
    ] {
        let error = client.error(method, with(&params, fields));
        assert_eq!(error["code"], REQUEST_FAILED);
        assert!(string(&error["message"]).contains(reason), "{error}");
    }
}

#[test]
fn extreme_sizes_are_no_trouble_for_a_grid() {
    let mut client = Client::rich();
    let params = client.open("a.apl", "$03 3⍴⍳9");
    for size in [0, u64::MAX] {
        let window = json!({ "row": size, "column": size, "rows": size, "columns": size });
        let fields = json!({
            "window": window, "selection": window, "from": window, "width": size, "height": size,
            "format": "spreadsheet", "text": "1", "whole": true,
        });
        for method in ["array", "grid", "columns", "find", "plot", "text"] {
            let answer = client.request(&format!("aplan/{method}"), with(&params, fields.clone()));
            assert!(answer.is_object(), "{method}");
        }
    }
}

#[test]
fn steps_and_results_have_sources_errors_and_one_note() {
    let mut client = Client::rich();
    let params = client.open("a.apl", "2 2⍴⍳4\n2 1⍴⍳2\n$01 2+⍳3");
    let steps = client.request("aplan/steps", params.clone());
    assert_eq!(pluck(&steps["steps"], "function"), json!(["⍳", "+"]));
    assert_eq!(
        client.text("a.apl").slice(&steps["steps"][0]["range"]),
        "⍳3"
    );
    assert!(string(&steps["steps"][1]["error"]).starts_with("LENGTH ERROR"));

    let all = with(
        &params,
        json!({ "range": client.at("a.apl", 0..30)["range"] }),
    );
    let results = client.request("aplan/results", all.clone());
    assert_eq!(
        pluck(&results["results"], "lines"),
        json!([["1 2", "3 4"], ["1", "2"], []])
    );
    assert_eq!(results["notes"], json!(["Assumes ⎕IO←1"]));
    let previews = client.request("aplan/previews", all.clone());
    assert_eq!(
        pluck(&previews["previews"], "lines"),
        json!([["1 2", "3 4", "Assumes ⎕IO←1"], ["1", "2"]])
    );
    let apart = client.request("aplan/previews", with(&all, json!({ "notesApart": true })));
    assert_eq!(
        json!([apart["previews"][0]["lines"], apart["notes"]]),
        json!([["1 2", "3 4"], ["Assumes ⎕IO←1"]])
    );
}
