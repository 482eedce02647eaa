use std::fs;

use expect_test::{Expect, expect};
use serde_json::{Value as Json, json};

use super::probes::Probes;
use crate::data::fixture::{report, table};
use crate::navigation::tests::Project;
use crate::{Analysis, Code};

const COMMENT: &str = "// T.apla\n⍝ aplan: schema s.json\n";

fn check(source: &str, schema: Json, expected: Expect) {
    expected.assert_eq(&report(&format!("{COMMENT}{source}\n// s.json\n{schema}")));
}

fn staff() -> Json {
    json!({
        "type": "array",
        "minItems": 1,
        "items": { "$ref": "#/$defs/person" },
        "$defs": { "person": {
            "type": "object",
            "required": ["name"],
            "additionalProperties": false,
            "properties": {
                "name": { "type": "string", "minLength": 2, "description": "The *full* name." },
                "salary": { "type": ["number", "null"], "minimum": 0 },
                "dept": { "enum": ["Sales", "Legal"], "title": "Department" },
                "on leave": { "type": "boolean" },
                "marks": { "items": { "type": "integer" } },
            },
        } },
    })
}

#[test]
fn a_violation_is_on_the_member_or_item_at_fault() {
    let source = "(
 (name:'Ann' ⋄ salary:¯1 ⋄ dept:'sales' ⋄ ⍙on⍙32⍙leave:1)
 (name:'B' ⋄ salry:2 ⋄ marks:1 2.5 3)
 (
  salary:'12'
  marks:0.5×⍳1
 )
 (name:'Di' ⋄ salary:1J2)
 7
)";
    check(
        source,
        staff(),
        expect![[r#"
        3: schema-violation «¯1» `salary` is `¯1`, but the schema wants at least 0
        3: schema-violation «'sales'» `dept` is `'sales'`, but the schema wants `'Sales'` or `'Legal'`
          Replace with 'Sales':  (name:'Ann' ⋄ salary:¯1 ⋄ dept:'Sales' ⋄ ⍙on⍙32⍙leave:1)
        3: schema-violation «1» `⍙on⍙32⍙leave` is `1`, but the schema wants `⊂'true'` or `⊂'false'`
          Replace with ⊂'true':  (name:'Ann' ⋄ salary:¯1 ⋄ dept:'sales' ⋄ ⍙on⍙32⍙leave:⊂'true')
        4: schema-violation «'B'» `name` must have at least 2 characters
        4: schema-violation «salry» `salry` is not a member that the schema allows: did you mean `salary`?
          Replace with salary:  (name:'B' ⋄ salary:2 ⋄ marks:1 2.5 3)
        4: schema-violation «2.5» this item is `2.5`, but the schema wants a whole number
        5: schema-violation «(» this item lacks the member `name`, which the schema requires
        6: schema-violation «'12'» `salary` is `'12'`, but the schema wants `⊂'null'` or a number
          Replace with 12:   salary:12
        7: schema-violation «0.5×⍳1» an item of this is `0.5`, but the schema wants a whole number
        7: unsafe-notation «×» Link refuses this file as unsafe, because of `×`: write the value itself
          Write as array notation (assuming ⎕IO←1):   marks:(0.5⋄)
        9: schema-violation «1J2» the value is a complex number, which JSON cannot hold
        10: schema-violation «7» this item is `7`, but the schema wants a namespace
    "#]],
    );
}

#[test]
fn a_matrix_is_a_list_of_rows() {
    let row = json!({ "prefixItems": [{ "type": "string" }, { "type": "boolean" }] });
    check(
        "['ab' (⊂'true') ⋄ 'cd' 0 ⋄ 5 (⊂'false')]",
        json!({ "items": row }),
        expect![[r#"
            2: schema-violation «0» this item is `0`, but the schema wants `⊂'true'` or `⊂'false'`
              Replace with (⊂'false'): ['ab' (⊂'true') ⋄ 'cd' (⊂'false') ⋄ 5 (⊂'false')]
            2: schema-violation «5» this item is `5`, but the schema wants text
        "#]],
    );
}

#[test]
fn a_repeat_is_on_the_later_item() {
    check(
        "(1 2 1.0\n(a:1 ⋄ b:2) (b:2 ⋄ a:1))",
        json!({ "items": { "uniqueItems": true } }),
        expect![[r#"
            2: schema-violation «1.0» this item equals an earlier item, but the schema wants all to differ
            3: schema-violation «(b:2 ⋄ a:1)» this item equals an earlier item, but the schema wants all to differ
        "#]],
    );
}

#[test]
fn the_alternative_that_was_meant_is_explained() {
    let shape = |kind, size: &str| json!({ "type": "object", "required": [size], "properties": { "kind": { "const": kind } } });
    let shapes = [
        shape("circle", "radius"),
        shape("square", "side"),
        json!({ "type": "string" }),
    ];
    let source = "((kind:'circle' ⋄ side:1)\n(kind:'line')\n5)";
    check(
        source,
        json!({ "items": { "oneOf": shapes } }),
        expect![[r#"
        2: schema-violation «(kind:'circle' ⋄ side:1)» this item lacks the member `radius`, which the schema requires
        3: schema-violation «(kind:'line')» this item matches none of the schema's alternatives
        4: schema-violation «5» this item is `5`, but the schema wants a namespace or text
    "#]],
    );
}

#[test]
fn an_alternative_is_also_told_by_its_members() {
    let job = |member| json!({ "required": [member], "properties": { "wait": { "minimum": 0 } } });
    check(
        "((run:1 ⋄ wait:¯1)\n(wait:1))",
        json!({ "items": { "oneOf": [job("run"), job("uses")] } }),
        expect![[r#"
            2: schema-violation «¯1» `wait` is `¯1`, but the schema wants at least 0
            3: schema-violation «(wait:1)» this item lacks the member `run` or `uses`, which the schema requires
        "#]],
    );
}

#[test]
fn a_copy_beside_the_schema_stands_for_the_address_in_its_id() {
    let with_id = |id: &str| {
        let schema = json!({ "$ref": "https://example.com/v1/t.json" });
        let copy = json!({ "$id": id, "maximum": 0 });
        report(&format!(
            "{COMMENT}1\n// s.json\n{schema}\n// t.json\n{copy}"
        ))
    };
    assert!(with_id("https://example.com/v1/t.json").contains("wants at most 0"));
    assert!(with_id("https://example.com/v2/t.json").contains("never uses the network"));
}

#[test]
fn nothing_is_said_that_depends_on_an_unknown_value() {
    let schema = json!({
        "required": ["port"],
        "properties": { "at": { "type": "string" }, "n": { "maximum": 1 }, "all": { "const": [1, 2] } },
        "if": { "properties": { "at": { "type": "null" } } },
        "then": { "required": ["never"] },
    });
    let files = format!("{COMMENT}(at:⎕TS ⋄ n:2 ⋄ all:(1 ⋄ ⊃⎕AI))\n// s.json\n{schema}");
    let found = report(&files);
    let violations = found
        .lines()
        .filter(|line| line.contains("schema-violation"));
    expect![[r#"
        2: schema-violation «(at:⎕TS ⋄ n:2 ⋄ all:(1 ⋄ ⊃⎕AI))» the value lacks the member `port`, which the schema requires
        2: schema-violation «2» `n` is `2`, but the schema wants at most 1"#]].assert_eq(&Vec::from_iter(violations).join("\n"));
}

#[test]
fn the_schema_overrules_the_guesses_about_slips() {
    let record = |_| "(name:'Ann' ⋄ marks:1)".into();
    let odd = [(5, "(name:'Bo')"), (7, "(name:'Cy' ⋄ marks:'x')")];
    let files = table("()", record, &odd);
    assert_eq!(
        report(&files)
            .lines()
            .filter(|it| !it.starts_with(' '))
            .count(),
        2
    );
    assert_eq!(
        report(&format!(
            "{files} ⍝ aplan: schema s.json\n// s.json\n{}",
            staff()
        )),
        ""
    );
}

#[test]
fn a_schema_that_cannot_be_used_says_why() {
    let with = |schema: &str| report(&format!("{COMMENT}1\n// s.json\n{schema}"));
    let named = |path: &str| report(&format!("// T.apla\n1 ⍝ aplan: schema {path}"));
    let all = [
        named(""),
        named("sub\\none.json"),
        named("https://example.com/s.json"),
        with("{\n\"type\": }"),
        with(r#"{ "properties": { "a": { "type": "text" } } }"#),
        with(r#"{ "pattern": "(" }"#),
        with(r##"{ "$ref": "#/$defs/none" }"##),
        with(r#"{ "$ref": "other.json" }"#),
        with(r#"{ "$ref": "https://example.com/s.json" }"#),
        with("[1]"),
        report("// T.apla\n1\n// aplan.toml\n[schemas]\n'*.apla' = 'none.json'"),
    ];
    expect![[r#"
        1: invalid-schema «» the schema is not applied: write the path of a file after `schema`
        1: invalid-schema «sub\none.json» the schema is not applied: there is no file `sub/none.json`
        1: invalid-schema «https://example.com/s.json» the schema is not applied: `https://example.com/s.json` is not a file, and aplan never uses the network: save a copy in the project
        1: invalid-schema «s.json» the schema is not applied: `s.json` cannot be read: line 2, column 9: this is not valid JSON: expected value
        1: invalid-schema «s.json» the schema is not applied: `s.json` is not a valid JSON Schema: at `#/properties/a/type`, `"text"` is not valid under any of the schemas listed in the 'anyOf' keyword
        1: invalid-schema «s.json» the schema is not applied: `s.json` is not a valid JSON Schema: at `#/pattern`, `"("` is not a "regex"
        1: invalid-schema «s.json» the schema is not applied: `s.json` has a reference that leads nowhere: Pointer '/$defs/none' does not exist
        1: invalid-schema «s.json» the schema is not applied: `s.json` refers to another file, and there is no file `other.json`
        1: invalid-schema «s.json» the schema is not applied: `s.json` refers to another file, and `https://example.com/s.json` is not a file, and aplan never uses the network: save a copy in the project
        1: invalid-schema «s.json» the schema is not applied: `s.json` is not a valid JSON Schema: at `#`, `[1]` is not of types "boolean", "object"
        1: invalid-schema «1» the schema in the setting `schemas` is not applied: there is no file `none.json`
    "#]].assert_eq(&all.concat());
}

#[test]
fn a_comment_that_has_no_effect_says_so() {
    let files = [
        "// F.aplf\nr←F\nr←(a:1) ⍝ aplan: schema s.json",
        "// T.apla\n⍝ aplan: schema s.json\n1 ⍝ aplan: schema t.json",
    ];
    let reports = files.map(|file| report(&format!("{file}\n// s.json\ntrue")));
    expect![[r#"
        2: invalid-schema «s.json» this schema is not applied: only a saved `.apla` file can have one
        2: invalid-schema «t.json» this schema is not applied: an earlier comment names this file's schema
    "#]]
    .assert_eq(&reports.concat());
}

#[test]
fn nothing_outside_the_project_is_read() {
    let outside = tempfile::tempdir().unwrap();
    let file = outside.path().join("s.json");
    fs::write(&file, "false").unwrap();
    let url = url::Url::from_file_path(&file).unwrap();
    let name = outside.path().file_name().unwrap().display();
    for files in [
        format!("// T.apla\n1 ⍝ aplan: schema {}", file.display()),
        format!("// T.apla\n1 ⍝ aplan: schema ../{name}/s.json"),
        format!("{COMMENT}1\n// s.json\n{}", json!({ "$ref": url.as_str() })),
    ] {
        assert!(report(&files).contains("is outside the project"), "{files}");
    }
    #[cfg(unix)]
    {
        let project = Project::new(&format!("{COMMENT}$01"));
        std::os::unix::fs::symlink(&file, project.path("s.json")).unwrap();
        assert!(
            project.analysis.diagnostics()[0]
                .message
                .contains("is outside the project")
        );
    }
}

#[test]
fn a_schema_may_be_json5_or_notation_and_may_refer_to_other_files() {
    let files = "// data/T.apla\n(a:1 ⋄ b:2)
// aplan.toml
[schemas]
'*.apla' = 'none.json'
'data/*.apla' = 'my schemas/s.json5'
// my schemas/s.json5
{ $id: 'https://example.com/v1/s', properties: { a: { $ref: 'é.apla' }, b: { $ref: 'sub/b' }, }, }
// my schemas/é.apla
(type:'string')
// my schemas/sub/b.json
{ \"maximum\": 1 }";
    expect![[r#"
        1: schema-violation «1» `a` is `1`, but the schema wants text
        1: schema-violation «2» `b` is `2`, but the schema wants at most 1
    "#]]
    .assert_eq(&report(&files.replace("'é.apla'", "'%C3%A9.apla'")));
}

fn violations(analysis: &Analysis) -> Vec<(usize, String)> {
    let found = analysis.diagnostics().into_iter();
    let found = found.filter(|it| it.code == Code::SchemaViolation);
    found.map(|it| (it.span.start, it.message)).collect()
}

/// The `not` adds no violation here, but has the list validated whole.
#[test]
fn a_long_list_has_the_same_violations_in_a_sample_as_whole() {
    let record = |number| format!("(name:'n{number}' ⋄ salary:{number})");
    let records = table(
        "()",
        record,
        &[(3, "(name:1)"), (200, "(salary:¯1)"), (300, "5")],
    );
    let rows = table(
        "[]",
        |number| format!("{number} 1 2"),
        &[(7, "0.5 1 2"), (250, "9 9")],
    );
    let of_rows = json!({ "items": { "items": { "type": "integer", "minimum": 1 } } });
    for (list, schema, count) in [(records, staff(), 4), (rows, of_rows, 3)] {
        let source = format!("(n:'x' ⋄ all:{})", list.replace("// T.apla\n", ""));
        let found = [false, true].map(|is_whole| {
            let mut list = schema.clone();
            list["not"] = json!({ "const": if is_whole { json!([]) } else { json!(0) } });
            let schema =
                json!({ "required": ["n", "m"], "properties": { "all": { "$ref": "list.json" } } });
            let files = format!("{COMMENT}$0{source}\n// s.json\n{schema}\n// list.json\n{list}");
            let project = Project::new(&files);
            let schema = project.analysis.schema().unwrap();
            let path = [crate::data::path::Key::Member("all".into())];
            assert_eq!(Probes::at(&schema, &path, false).is_none(), is_whole);
            violations(&project.analysis)
        });
        assert_eq!(found[0], found[1]);
        assert_eq!(found[0].len(), count + 1, "{found:?}");
    }
}

#[test]
fn each_change_to_the_schema_is_followed() {
    let list = table(
        "()",
        |number| format!("(salary:{number} ⋄ name:'Ann')"),
        &[],
    );
    let project = Project::new(&format!("{list}$0 ⍝ aplan: schema s.json"));
    for most in 290..=300 {
        let schema = json!({ "maxItems": most, "items": { "properties": { "salary": { "maximum": most } } } });
        fs::write(project.path("s.json"), schema.to_string()).unwrap();
        assert_eq!(
            violations(&project.analysis).len(),
            300 - most + usize::from(most < 300)
        );
    }
}

#[test]
fn a_hover_starts_with_what_the_schema_says() {
    let hover = |source: &str| {
        let project = Project::new(&format!("{COMMENT}{source}\n// s.json\n{}", staff()));
        let markdown = project.analysis.hover(project.offset).unwrap().markdown;
        format!(
            "{}\n",
            markdown
                .split("\n\n---")
                .next()
                .unwrap()
                .replace("\n\n", " | ")
        )
    };
    let sources = [
        "((na$0me:'Ann')⋄)",
        "((dept:'Sa$0les')⋄)",
        "(name:'x')(sal$0ary:1)",
        "((marks:1 $02)⋄)",
    ];
    expect![[r#"
        The \*full\* name. | The schema wants text.
        Department | The schema wants `'Sales'` or `'Legal'`.
        The schema wants a number or `⊂'null'`.
        The schema wants a whole number.
    "#]]
    .assert_eq(&sources.map(hover).concat());
}
