//! Symbols, folds, selections, tokens, names and the files beside a document.

use expect_test::expect;
use serde_json::{Value, json};

use crate::client::{Client, list, number, string, with};
use crate::{REQUEST_FAILED, SERVER_CANCELLED};

const NAMES: &str = "'😀' ⋄ cfg←(\n size:1 2\n kind:3\n)\n'😀',$0cfg.size[1]\ncfg";

fn ranges(found: &Value) -> impl Iterator<Item = &Value> {
    list(found).iter().map(|each| &each["range"])
}

#[test]
fn symbols_are_nested_or_flat_as_the_editor_can_show() {
    let mut client = Client::rich();
    let params = client.open("a.apl", NAMES);
    let nested = client.request("textDocument/documentSymbol", params);
    let member = &nested[0]["children"][1];
    let [whole, name] =
        ["range", "selectionRange"].map(|key| client.text("a.apl").slice(&member[key]));
    assert_eq!(
        [string(&nested[0]["name"]), whole, name],
        ["cfg", "kind:3", "kind"]
    );

    let mut client = Client::minimal();
    let params = client.open("a.apl", NAMES);
    let flat = client.request("textDocument/documentSymbol", params);
    let names: Vec<_> = list(&flat)
        .iter()
        .map(|each| [&each["containerName"], &each["name"]])
        .collect();
    assert_eq!(
        json!(names),
        json!([[null, "cfg"], ["cfg", "size"], ["cfg", "kind"]])
    );
    assert_eq!(
        client.text("a.apl").slice(&flat[2]["location"]["range"]),
        "kind:3"
    );
}

#[test]
fn each_kind_of_symbol_request_has_its_own_capability() {
    let kinds = json!({ "symbolKind": { "valueSet": Vec::from_iter(1..=26) } });
    let (function, operator) = (12, 25);
    for (capabilities, expected) in [
        (
            json!({ "textDocument": { "documentSymbol": kinds } }),
            [operator, function],
        ),
        (
            json!({ "workspace": { "symbol": kinds } }),
            [function, operator],
        ),
    ] {
        let mut client = Client::with(capabilities);
        let params = with(
            &client.open("a.apl", "twice←{⍺⍺ ⍺⍺ ⍵}"),
            json!({ "query": "twice" }),
        );
        let found = ["textDocument/documentSymbol", "workspace/symbol"]
            .map(|method| number(&client.request(method, params.clone())[0]["kind"]));
        assert_eq!(found, expected);
    }
}

/// The test's JSON reader, like some editors', stops at 128 levels.
#[test]
fn answers_about_deep_nesting_stay_readable() {
    let mut client = Client::rich();
    let params = client.open(
        "a.apla",
        &format!("{}$01{}", "(a:".repeat(999), ")".repeat(999)),
    );
    for method in ["textDocument/documentSymbol", "textDocument/selectionRange"] {
        assert_eq!(list(&client.request(method, params.clone())).len(), 1);
    }
}

#[test]
fn folds_keep_to_the_editors_limit() {
    let mut client =
        Client::with(json!({ "textDocument": { "foldingRange": { "rangeLimit": 2 } } }));
    let params = client.open("a.apl", &"a←[\n 1\n 2\n]\n".repeat(5));
    let folds = client.request("textDocument/foldingRange", params);
    let starts: Vec<_> = list(&folds)
        .iter()
        .map(|fold| number(&fold["startLine"]))
        .collect();
    assert_eq!(starts, [0, 4]);
}

#[test]
fn a_selection_grows_outwards_and_every_position_has_one() {
    let mut client = Client::rich();
    let params = client.open("a.apl", "x←(a:[1 2$02 ⋄ 3])");
    let found = client.request("textDocument/selectionRange", params);
    let chain = std::iter::successors(Some(&found[0]), |inner| inner.get("parent"));
    let texts: Vec<_> = chain
        .map(|each| client.text("a.apl").slice(&each["range"]))
        .collect();
    assert!(texts.is_sorted_by(|inner, outer| outer.contains(inner)));
    assert!(
        texts.contains(&"[1 22 ⋄ 3]") && texts.contains(&"x←(a:[1 22 ⋄ 3])"),
        "{texts:?}"
    );

    let params = client.open("empty.apl", "");
    assert_eq!(
        list(&client.request("textDocument/selectionRange", params)).len(),
        1
    );
}

#[test]
fn tokens_are_relative_and_in_the_editors_units() {
    let mut client = Client::rich();
    let params = client.open("a.apl", "'😀',(a:1)\n\n'😀',[1 ⋄ 2][1;]");
    let full = client.request("textDocument/semanticTokens/full", params.clone());
    assert_eq!(
        client.request("textDocument/semanticTokens/range", params),
        full
    );
    let types = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let (mut line, mut column, mut shown) = (0, 0, String::new());
    for token in list(&full["data"]).chunks(5) {
        let [down, right, length, kind] = [0, 1, 2, 3].map(|index| number(&token[index]));
        (line, column) = (line + down, if down == 0 { column + right } else { right });
        let [start, end] =
            [column, column + length].map(|at| json!({ "line": line, "character": at }));
        let text = client
            .text("a.apl")
            .slice(&json!({ "start": start, "end": end }));
        shown += &format!("{text} {}, ", string(&types[kind]));
    }
    expect!["( macro, a property, ) macro, [ macro, ] macro, [ operator, ] operator, "]
        .assert_eq(&shown);
}

#[test]
fn a_large_document_is_coloured_by_ranges_or_else_in_part() {
    const FULL: &str = "textDocument/semanticTokens/full";
    let large = format!("$0(\n{})", "(a:1)\n".repeat(200_000));
    let mut client = Client::rich();
    let params = client.open("a.apla", &large);
    assert_eq!(client.error(FULL, params)["code"], SERVER_CANCELLED);

    let tokens = json!({ "requests": { "range": true } });
    let mut client = Client::with(json!({ "textDocument": { "semanticTokens": tokens } }));
    let params = client.open("a.apla", &large);
    assert_eq!(client.request(FULL, params), Value::Null);

    let mut client = Client::minimal();
    let params = client.open("a.apla", &large);
    let tokens = list(&client.request(FULL, params)["data"]).len() / 5;
    assert!((1000..200_000).contains(&tokens), "{tokens}");
}

#[test]
fn a_name_leads_to_its_definition_and_uses() {
    let mut client = Client::rich();
    let params = client.open("a.apl", NAMES);
    let definition = client.request("textDocument/definition", params.clone());
    assert_eq!(definition["uri"], client.uri("a.apl"));
    let all = client.request("textDocument/references", params.clone());
    expect![[r#"
        '😀' ⋄ «cfg»←(
         size:1 2
         kind:3
        )
        '😀',«cfg».size[1]
        «cfg»"#]]
    .assert_eq(&client.text("a.apl").marked(ranges(&all)));
    assert_eq!(all[0], definition);

    let context = json!({ "context": { "includeDeclaration": false } });
    let uses = client.request("textDocument/references", with(&params, context));
    assert_eq!(list(&uses), &list(&all)[1..]);

    let highlights = client.request("textDocument/documentHighlight", params);
    assert!(ranges(&highlights).eq(ranges(&all)));
    assert!(
        list(&highlights)
            .iter()
            .map(|each| number(&each["kind"]))
            .eq([3, 2, 2])
    );
}

#[test]
fn a_rename_is_made_or_refused_with_a_reason() {
    let mut client = Client::minimal();
    let params = client.open("a.apl", NAMES);
    let name = client.request("textDocument/prepareRename", params.clone());
    assert_eq!(client.text("a.apl").slice(&name), "cfg");
    let edit = client.request("textDocument/rename", params.clone());
    let text = client.text("a.apl");
    let renamed = text.edited(&edit["changes"][client.uri("a.apl")]);
    assert_eq!(renamed, text.content.replace("cfg", "renamed"));

    let error = client.error(
        "textDocument/rename",
        with(&params, json!({ "newName": "1x" })),
    );
    assert_eq!(error["code"], REQUEST_FAILED);
    assert!(string(&error["message"]).contains("name"));
}

#[test]
fn a_required_path_changes_only_if_the_editor_moves_the_file() {
    for (operations, changes_path) in [(json!(["rename"]), true), (json!([]), false)] {
        let edits = json!({ "documentChanges": true, "resourceOperations": operations });
        let mut client = Client::with(json!({ "workspace": { "workspaceEdit": edits } }));
        client.save("Base.aplc", ":Class Base\n:EndClass");
        let marked = ":Require file://Base.aplc\n:Class A : $0Base\n:EndClass";
        let params = client.open("A.aplc", marked);
        let edit = client.request("textDocument/rename", params);
        let edited = (client.text("A.aplc")).edited(&edit["documentChanges"][0]["edits"]);
        let file = if changes_path { "renamed" } else { "Base" };
        assert_eq!(
            edited,
            format!(":Require file://{file}.aplc\n:Class A : renamed\n:EndClass")
        );
    }
}

#[test]
fn a_rename_names_the_version_of_each_open_document() {
    let edits = json!({ "documentChanges": true });
    let mut client = Client::with(json!({ "workspace": { "workspaceEdit": edits } }));
    client.save("Closed.aplf", "{Log ⍵}");
    client.open("Edited.aplf", "{Log ⍵}");
    client.edit("Edited.aplf", 1..1, "1+");
    let params = client.open("Log.aplf", "$0Log y");
    let edit = client.request("textDocument/rename", params);
    let documents = list(&edit["documentChanges"]).iter();
    assert_eq!(
        json!(Vec::from_iter(documents.map(|it| &it["textDocument"]))),
        json!([
            { "uri": client.uri("Log.aplf"), "version": 1 },
            { "uri": client.uri("Closed.aplf"), "version": null },
            { "uri": client.uri("Edited.aplf"), "version": 2 },
        ])
    );
}

#[test]
fn workspace_symbols_come_from_disk_unless_the_editor_has_the_file() {
    let mut client = Client::rich();
    client.save("é a.apl", "'😀' ⋄ saved←(1 ⋄ 2)");
    let search =
        |client: &mut Client, query| client.request("workspace/symbol", json!({ "query": query }));
    let found = &search(&mut client, "saved")[0]["location"];
    assert_eq!(found["uri"], client.uri("é a.apl"));
    assert_eq!(found["range"]["start"]["character"], 7);

    client.open("é a.apl", "unwritten←(1 ⋄ 2)");
    assert_eq!(search(&mut client, "saved"), json!([]));
    client.close("é a.apl");
    assert_eq!(search(&mut client, "unwritten"), json!([]));
}

#[test]
fn a_name_follows_the_array_file_beside_it() {
    let mut client = Client::rich();
    client.save("Sizes.apla", "[1 2 ⋄ 3 4]");
    let params = client.open("Use.aplf", "Use←{$0Sizes+⍵}");
    let definition = client.request("textDocument/definition", params.clone());
    assert_eq!(definition["uri"], client.uri("Sizes.apla"));
    let hover = |client: &mut Client| {
        client
            .request("textDocument/hover", params.clone())
            .to_string()
    };
    assert!(hover(&mut client).contains("2×2"));

    client.open("Sizes.apla", "[1 2 ⋄ 3 4]");
    client.heard("workspace/inlayHint/refresh");
    client.edit("Sizes.apla", 1..1, "5 6 ⋄ ");
    client.heard("workspace/inlayHint/refresh");
    assert!(hover(&mut client).contains("3×2"));
}
