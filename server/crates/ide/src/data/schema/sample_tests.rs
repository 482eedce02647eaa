//! A sample of a literal gets the violations that the whole of it gets.

use aplan_grammar::{FileKind, Source};
use fastrand::Rng;
use itertools::Itertools;
use serde_json::{Value as Json, json};

use super::SAMPLED_BYTES;
use super::document::violations;
use super::probes::Probes;
use crate::data::path::Key;
use crate::navigation::tests::Project;
use crate::{Analysis, Diagnostic};

const NAMES: [&str; 6] = ["a", "b", "c", "ab", "ba", "cab"];

fn project(source: &str, schema: &Json) -> Project {
    Project::new(&format!(
        "// T.apla\n$0{source} ⍝ aplan: schema s.json\n// s.json\n{schema}"
    ))
}

/// The violations of the text of `analysis` against the schema of `project`.
fn found(project: &Project, analysis: &Analysis, sampled_bytes: usize) -> Vec<Diagnostic> {
    let (schema, array) = (project.analysis.schema(), analysis.array_of_file());
    let mut all = violations(analysis, &schema.unwrap(), array.unwrap(), sampled_bytes);
    all.sort_by_key(|it| (it.span.start, it.message.clone()));
    all.dedup();
    all
}

fn random_value(random: &mut Rng, depth: usize) -> String {
    let count = random.usize(2..7);
    let inner = |random: &mut Rng| random_value(random, depth - 1);
    match random.usize(if depth > 1 { 2 } else { 0 }..if depth > 0 { 4 } else { 2 }) {
        0 => random.u32(..4).to_string(),
        1 => format!("'x{}'", random.u32(..2)),
        2 => format!("({})", (0..count).map(|_| inner(random)).join(" ⋄ ")),
        _ => {
            let names = random.choose_multiple(NAMES, count);
            let mut members = names.iter().map(|it| format!("{it}:{}", inner(random)));
            format!("({})", members.join(" ⋄ "))
        }
    }
}

fn random_schema(random: &mut Rng, depth: usize) -> Json {
    if depth == 0 {
        let leaves = [
            json!({ "type": "integer" }),
            json!({ "type": ["array", "object"] }),
            json!({ "minimum": 2 }),
            json!({ "const": 1 }),
            json!({ "minItems": 4, "minProperties": 4 }),
            json!(false),
            json!(true),
        ];
        return random.choice(leaves).unwrap();
    }
    let mut schema = serde_json::Map::new();
    for _ in 0..random.usize(1..4) {
        let (count, name) = (random.usize(1..6), NAMES[random.usize(..NAMES.len())]);
        let [one, two] = [(); 2].map(|()| random_schema(random, depth - 1));
        let keywords = [
            json!({ "items": one }),
            json!({ "prefixItems": [one, two] }),
            json!({ "contains": one }),
            json!({ "contains": one, "minContains": count / 2, "maxContains": count }),
            json!({ "unevaluatedItems": one }),
            json!({ "uniqueItems": true }),
            json!({ "minItems": count, "minProperties": count }),
            json!({ "maxItems": count, "maxProperties": count }),
            json!({ "properties": { name: one } }),
            json!({ "patternProperties": { "^a": one, "b$": two } }),
            json!({ "additionalProperties": one }),
            json!({ "unevaluatedProperties": one }),
            json!({ "propertyNames": { "maxLength": 2 } }),
            json!({ "required": [name] }),
            json!({ "dependentRequired": { name: ["c"] } }),
            json!({ "dependentSchemas": { name: one } }),
            json!({ "allOf": [one, two] }),
            json!({ "anyOf": [one, two] }),
            json!({ "oneOf": [one, two] }),
            json!({ "not": one }),
            json!({ "if": one, "then": two }),
            json!({ "if": one, "else": two }),
        ];
        schema.extend(
            random
                .choice(keywords)
                .unwrap()
                .as_object()
                .unwrap()
                .clone(),
        );
    }
    schema.into()
}

#[test]
fn a_sample_has_the_violations_of_the_whole() {
    let (mut random, mut count) = (Rng::with_seed(25), 0);
    for _ in 0..300 {
        let inner = random_schema(&mut random, 3);
        let schema = json!({ "$ref": "#/$defs/a~1b", "$defs": { "a/b": inner } });
        let project = project("0", &schema);
        for _ in 0..8 {
            let text = random_value(&mut random, 2);
            let source = Source::new(&text, FileKind::Array);
            let analysis = Analysis::finished(&source, Default::default());
            let whole = found(&project, &analysis, usize::MAX);
            assert_eq!(found(&project, &analysis, 0), whole, "{text}\n{schema}");
            count += whole.len();
        }
    }
    assert!(count > 1000, "{count}");
}

#[test]
fn repeats_are_followed_through_edits() {
    let mut random = Rng::with_seed(3);
    let row = |id: usize| format!("(id:{id:04} ⋄ tags:'x' 'yz')\n");
    let project = project("0", &json!({ "uniqueItems": true }));
    let mut ids = Vec::from_iter(0..600);
    let text = format!("(\n{})", String::from_iter(ids.iter().map(|id| row(*id))));
    let mut source = Source::new(&text, FileKind::Array);
    let mut edited = Vec::new();
    for turn in 0..60 {
        // Every third edit takes a repeat away again.
        let (index, id) = match edited.pop_if(|_| turn % 3 == 2) {
            Some(index) => (index, 1000 + turn),
            None => (random.usize(..ids.len()), random.usize(..ids.len())),
        };
        edited.push(index);
        ids[index] = id;
        let start = |index| "(\n".len() + index * row(0).len();
        source = source.edited(start(index)..start(index + 1), &row(id));
        let repeats = (ids.iter().enumerate()).filter_map(|(index, id)| {
            let first = ids[..index].iter().position(|earlier| earlier == id)?;
            Some((start(index), start(first)))
        });
        let analysis = Analysis::finished(&source, Default::default());
        let found = found(&project, &analysis, SAMPLED_BYTES).into_iter();
        let found = found.map(|it| (it.span.start, it.related.unwrap().0.start));
        assert_eq!(found.collect_vec(), repeats.collect_vec());
    }
}

#[test]
fn only_a_comparison_needs_the_whole_of_a_literal() {
    let is_sampled = |schema: Json, path: &[Key]| {
        let schema = project("0", &schema).analysis.schema().unwrap();
        Probes::at(&schema, path, false).is_some()
    };
    let list = json!({ "uniqueItems": true, "contains": { "type": "string" }, "minItems": 1 });
    let optional = json!({ "properties": { "all": { "oneOf": [list, { "const": null }] } } });
    assert!(is_sampled(optional, &[Key::Member("all".into())]));
    assert!(!is_sampled(list, &[Key::Index(0)]));
    assert!(!is_sampled(json!({ "not": { "const": [1] } }), &[]));
}

#[test]
fn rows_with_unknown_values_crowd_out_no_violation() {
    let rows = "(at:⎕TS ⋄ n:1)\n".repeat(400) + "(at:⎕TS ⋄ n:2)";
    let record = json!({ "properties": { "at": { "type": "string" }, "n": { "maximum": 1 } } });
    let schema = json!({ "items": record, "uniqueItems": true, "minItems": 400 });
    let project = project(&format!("({rows})"), &schema);
    let found = found(&project, &project.analysis, SAMPLED_BYTES).into_iter();
    assert_eq!(
        found.map(|it| it.message).collect_vec(),
        ["`n` is `2`, but the schema wants at most 1"]
    );
}
