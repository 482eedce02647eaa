//! Diagnostics as a log in SARIF 2.1.0, the format that code scanning services take.

use std::ops::Range;
use std::path::Path;

use aplan_ide::{Code, Place, Severity, harmless_json, normal};
use percent_encoding::{AsciiSet, utf8_percent_encode};
use serde_json::{Value, json};
use url::Url;

use super::reported::Reported;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// The name by which SARIF's consumers know the top of the checkout.
const SOURCE_ROOT: &str = "%SRCROOT%";

/// What a URL may have in its path, and a URI may not.
const NOT_IN_URI: &AsciiSet = &AsciiSet::EMPTY.add(b'[').add(b']').add(b'|').add(b'^');

#[derive(Default)]
pub(super) struct Sarif {
    pub diagnostics: Vec<Reported>,
    /// What kept files from being checked.
    pub troubles: Vec<String>,
}

impl Sarif {
    pub fn log(&self) -> String {
        let is_found = |code: &Code| self.diagnostics.iter().any(|it| it.code == *code);
        let codes = Vec::from_iter(Code::ALL.iter().copied().filter(is_found));
        let root = uri(Path::new(".")).trim_end_matches('/').to_owned() + "/";
        let results = self.diagnostics.iter().map(|it| result(it, &codes, &root));
        let notifications =
            (self.troubles.iter()).map(|it| json!({ "level": "error", "message": message(it) }));
        let log = json!({
            "$schema": SCHEMA,
            "version": "2.1.0",
            "runs": [{
                "tool": { "driver": {
                    "name": "aplan",
                    "version": env!("CARGO_PKG_VERSION"),
                    "rules": Vec::from_iter(codes.iter().copied().map(rule)),
                }},
                "invocations": [{
                    "executionSuccessful": self.troubles.is_empty(),
                    "toolExecutionNotifications": Vec::from_iter(notifications),
                }],
                "originalUriBaseIds": { SOURCE_ROOT: { "uri": root } },
                "columnKind": "unicodeCodePoints",
                "newlineSequences": ["\r\n", "\n", "\r"],
                "results": Vec::from_iter(results),
            }],
        });
        Vec::from_iter(format!("{log:#}").lines().map(harmless_json)).join("\n")
    }
}

fn rule(code: Code) -> Value {
    let explanation = escaped(&code.explanation());
    json!({
        "id": code.name(),
        "shortDescription": message(&code.summary()),
        "fullDescription": message(&code.summary()),
        "help": { "text": explanation, "markdown": explanation },
        "properties": { "tags": [code.group()] },
    })
}

fn result(reported: &Reported, codes: &[Code], root: &str) -> Value {
    let mut result = json!({
        "ruleId": reported.code.name(),
        "ruleIndex": codes.iter().position(|code| *code == reported.code),
        "level": match reported.severity {
            Severity::Error | Severity::Warning => reported.severity.name(),
            Severity::Information | Severity::Hint => "note",
        },
        "message": message(&reported.message),
        "locations": [{ "physicalLocation": location(&reported.path, reported.cell, &reported.range, root) }],
    });
    if let Some(place) = reported.place_in_notebook() {
        result["message"] = message(&format!("{place}: {}", reported.message));
    }
    let mut related = Vec::new();
    if let (Some((range, label)), None) = (&reported.related, reported.cell) {
        let location = location(&reported.path, None, range, root);
        related.push(json!({ "physicalLocation": location, "message": message(label) }));
    }
    // Related locations must differ from each other, and two calls in one notebook may not.
    for (id, frame) in reported.stack.iter().enumerate() {
        let location = location(&frame.path, frame.cell, &frame.range, root);
        let cell = frame
            .cell
            .map(|cell| format!("cell {cell}, line {}: ", frame.range.start.line));
        let text = message(&(cell.unwrap_or_default() + &frame.message));
        related.push(json!({ "id": id, "physicalLocation": location, "message": text }));
    }
    if !related.is_empty() {
        result["relatedLocations"] = related.into();
    }
    result
}

/// The lines of a cell are not those of its file, so a place in a notebook has no region.
fn location(path: &str, cell: Option<usize>, range: &Range<Place>, root: &str) -> Value {
    let file = uri(Path::new(path));
    let file = match file.strip_prefix(root) {
        // A colon would make the start of the path a scheme.
        Some(inner) => json!({ "uri": inner.replace(':', "%3A"), "uriBaseId": SOURCE_ROOT }),
        None => json!({ "uri": file }),
    };
    match cell {
        Some(_) => json!({ "artifactLocation": file }),
        None => json!({ "artifactLocation": file, "region": {
            "startLine": range.start.line,
            "startColumn": range.start.column,
            "endLine": range.end.line,
            "endColumn": range.end.column,
        }}),
    }
}

fn uri(path: &Path) -> String {
    let url = Url::from_file_path(normal(path)).map(String::from);
    utf8_percent_encode(&url.unwrap_or_default(), NOT_IN_URI).to_string()
}

/// A message may quote the source, in which `[a](b)` must not become a link.
fn message(text: &str) -> Value {
    json!({ "text": escaped(text).replace("](", "] (") })
}

/// In SARIF, a single brace starts a placeholder.
fn escaped(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}
