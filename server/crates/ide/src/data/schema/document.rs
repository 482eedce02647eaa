//! Turns an array file into JSON, validates that, and traces each error back to the source.
//!
//! A value that is not known becomes `null`, and no verdict that could depend on it is reported.
//! A long literal becomes a [sample](super::sample) of its entries.

use aplan_array::{Value, with_stack};
use aplan_eval::{Budget, constant, literal};
use aplan_formats::{Grounds, json};
use aplan_grammar::{Group, Item, Parts, Reader, Role, TokenKind};
use jsonschema::error::ValidationErrorKind as Kind;
use jsonschema::{ValidationError, Validator};
use serde_json::Value as Json;

use super::Schema;
use super::messages::{self, keys};
use super::sample::Sampler;
use crate::data::path::{Key, ValueSource, key_of};
use crate::limits::{MAX_BYTES_VALIDATED_WHOLE, MAX_DIAGNOSTICS};
use crate::{Analysis, Code, Diagnostic};

/// A literal of more than `sampled_bytes` is validated through a sample.
pub(super) fn violations(
    analysis: &Analysis,
    schema: &Schema,
    array: Parts,
    sampled_bytes: usize,
) -> Vec<Diagnostic> {
    let validation = Validation {
        analysis,
        schema,
        sampled_bytes,
    };
    let mut document = Document::new(validation, Vec::new());
    let json = document.json(array.clone());
    let mut found = document.violations(&json, array);
    found.append(&mut document.found);
    found.sort_by_key(|found| found.span.start);
    found.dedup();
    found
}

/// What is validated, and against what.
#[derive(Clone, Copy)]
pub(super) struct Validation<'a> {
    pub analysis: &'a Analysis,
    pub schema: &'a Schema,
    sampled_bytes: usize,
}

/// What is learnt of a value while it is turned into JSON. Its paths lead into that JSON, where a
/// sample has its own indices.
pub(super) struct Document<'a> {
    validation: Validation<'a>,
    reader: Reader<'a>,
    /// The path to the value that is being turned into JSON.
    path: Vec<Key>,
    pub unknown: Vec<Vec<Key>>,
    /// Each outer sample comes after those inside it.
    samples: Vec<Sample<'a>>,
    /// The warnings about values that cannot be turned into JSON.
    pub found: Vec<Diagnostic>,
}

struct Sample<'a> {
    path: Vec<Key>,
    /// How many entries the literal has.
    full_count: usize,
    entries: Vec<(Key, Item<'a>)>,
}

impl<'a> Document<'a> {
    pub fn new(validation: Validation<'a>, path: Vec<Key>) -> Self {
        Self {
            validation,
            reader: validation.analysis.tree.reader(),
            path,
            unknown: Vec::new(),
            samples: Vec::new(),
            found: Vec::new(),
        }
    }

    /// Forgets the last value, to read another at the same path.
    pub fn clear(&mut self) {
        self.unknown.clear();
        self.samples.clear();
        self.found.clear();
    }

    /// The key of the entry that is at `index` in its literal's JSON.
    pub fn key(&self, entry: Item, index: usize) -> Key {
        key_of(entry, &self.reader).map_or(Key::Index(index), Key::Member)
    }

    /// An entry of the literal at the current path. A row of a matrix is padded to `width`.
    pub fn entry(&mut self, key: Key, entry: Item<'a>, width: Option<usize>) -> Json {
        self.path.push(key);
        let json = with_stack(|| match width {
            Some(width) => self.row(entry.parts(), width),
            None => self.json(entry.value()),
        });
        self.path.pop();
        json
    }

    /// Whether `validator` is sure to reject `json`, which is the entry at `key`.
    pub fn is_rejected(&self, validator: &Validator, key: &Key, json: &Json) -> bool {
        let is_exact = self.unknown.is_empty() && self.samples.is_empty();
        let is_certain = |error| {
            let path = [&self.path[..], std::slice::from_ref(key), &keys(&error)].concat();
            self.is_certain(&error, &path)
        };
        !validator.is_valid(json) && (is_exact || validator.iter_errors(json).any(is_certain))
    }

    fn json(&mut self, parts: Parts<'a>) -> Json {
        let (group, length) = (literal(parts.clone()), parts.span().len());
        let long = group.filter(|_| length > self.validation.sampled_bytes);
        if let Some(sample) = long.and_then(|group| self.sample(group, parts.clone())) {
            return sample;
        }
        if length > MAX_BYTES_VALIDATED_WHOLE {
            let message = format!(
                "this is not checked against the schema, which needs all of it at once: it is over {} MB",
                MAX_BYTES_VALIDATED_WHOLE >> 20
            );
            return self.unknown_with(Code::InvalidSchema, parts, message);
        }
        let written = self.value(parts.clone()).map(|value| self.text_of(&value));
        match (written, group) {
            (Some(Ok(json)), _) => json,
            (_, Some(group)) => {
                let width = (group.role() == Role::Block).then_some(0);
                self.entries(group.role(), &self.keyed(group.entries()), width)
            }
            (Some(Err(Some(message))), None) => {
                self.unknown_with(Code::SchemaViolation, parts, message)
            }
            _ => self.unknown(),
        }
    }

    /// `None` if the schema needs all of the literal, or if its entries are not those of its JSON.
    fn sample(&mut self, group: Group<'a>, parts: Parts) -> Option<Json> {
        let first = group.entry(0)?.parts().sole().and_then(|part| part.kind());
        // A list of characters is one string.
        if first == Some(TokenKind::String { length: 1 }) {
            return None;
        }
        let viewer = || self.validation.analysis.viewer_alone(group.span());
        let width = match group.role() {
            Role::Block => match *viewer().view(parts).shape() {
                [] => Some(0),
                [_, width] => Some(width),
                _ => return None,
            },
            _ => None,
        };
        let chosen = Sampler::new(self.validation, &self.path, group, width)?.entries();
        let entries = self.keyed(chosen.into_iter());
        let json = self.entries(group.role(), &entries, width);
        self.samples.push(Sample {
            path: self.path.clone(),
            full_count: group.entry_count(),
            entries,
        });
        Some(json)
    }

    fn keyed(&self, entries: impl Iterator<Item = Item<'a>>) -> Vec<(Key, Item<'a>)> {
        let keyed = |(index, entry)| (self.key(entry, index), entry);
        entries.enumerate().map(keyed).collect()
    }

    fn entries(&mut self, role: Role, entries: &[(Key, Item<'a>)], width: Option<usize>) -> Json {
        let each = (entries.iter()).map(|(key, it)| (key, self.entry(key.clone(), *it, width)));
        let member = |(key, json): (&Key, Json)| match key {
            Key::Member(name) => Some((name.clone(), json)),
            Key::Index(_) => None,
        };
        match role {
            Role::Namespace => each.filter_map(member).collect(),
            _ => each.map(|(_, json)| json).collect(),
        }
    }

    fn row(&mut self, parts: Parts, width: usize) -> Json {
        let padded = |row: Value| {
            let fill = std::iter::repeat_n(row.prototype(), width.saturating_sub(row.len()));
            Value::vector(row.items().chain(fill).collect())
        };
        let row = self.value(parts.clone()).filter(|row| row.rank() <= 1);
        match row.map(|row| self.text_of(&padded(row))) {
            Some(Ok(json)) => json,
            Some(Err(Some(message))) => self.unknown_with(Code::SchemaViolation, parts, message),
            _ => self.unknown(),
        }
    }

    fn value(&self, parts: Parts) -> Option<Value> {
        let analysis = self.validation.analysis;
        let mut budget = Budget::for_item(parts.span().len(), analysis.cancelled.clone());
        constant(parts, &self.reader, analysis.settings.system(), &mut budget)
            .outcome
            .ok()
    }

    /// The error has a message if JSON cannot hold the value, and none if aplan cannot tell.
    fn text_of(&self, value: &Value) -> Result<Json, Option<String>> {
        let text = json::write(value, self.validation.analysis.settings.index_origin)
            .map_err(|refusal| (refusal.grounds == Grounds::Input).then_some(refusal.message))?;
        serde_json::from_str(&text).map_err(|_| None)
    }

    fn unknown(&mut self) -> Json {
        self.unknown.push(self.path.clone());
        Json::Null
    }

    fn unknown_with(&mut self, code: Code, parts: Parts, message: String) -> Json {
        let span = ValueSource::from(parts).mark(&self.reader);
        self.found.push(Diagnostic::warning(code, span, message));
        self.unknown()
    }

    /// The first violations of `json`, which was made of `array`: more than a file can show, if it
    /// has so many.
    fn violations(&self, json: &Json, array: Parts<'a>) -> Vec<Diagnostic> {
        let Validation {
            analysis, schema, ..
        } = self.validation;
        let errors = (schema.validator.iter_errors(json)).take_while(|_| !analysis.is_cancelled());
        let certain = errors.filter(|error| self.is_certain(error, &keys(error)));
        let diagnostic = |violation: messages::Violation| {
            let (written, is_exact) = self.source_of(&violation.path, array.clone());
            let found = violation.diagnostic(&written, is_exact, &self.reader);
            match (violation.original).map(|path| self.source_of(&path, array.clone())) {
                Some((it, true)) => found.related(it.mark(&self.reader), "the earlier item"),
                _ => found,
            }
        };
        let violations = certain.flat_map(|error| messages::explain(&error, schema));
        Vec::from_iter(violations.take(MAX_DIAGNOSTICS + 1).map(diagnostic))
    }

    /// The source of the value at `path`, or else of the nearest value around it, with `false`.
    fn source_of(&self, path: &[Key], array: Parts<'a>) -> (ValueSource<'a>, bool) {
        let in_sample = self.samples.iter().find_map(|sample| {
            let (key, rest) = path.strip_prefix(&sample.path[..])?.split_first()?;
            let (_, entry) = match key {
                Key::Index(index) => sample.entries.get(*index)?,
                Key::Member(_) => sample.entries.iter().rfind(|(own, _)| own == key)?,
            };
            Some((ValueSource::from(*entry), rest))
        });
        let (start, rest) = in_sample.unwrap_or((array.into(), path));
        let (written, rest) = start.follow(rest, &self.reader);
        (written, rest.is_empty())
    }

    /// Whether the error at `path` stands, whatever the unknown values are.
    fn is_certain(&self, error: &ValidationError, path: &[Key]) -> bool {
        if let Kind::MinItems { limit } | Kind::MinProperties { limit } = error.kind()
            && let Some(sample) = self.samples.iter().find(|sample| sample.path == path)
            && sample.full_count as u64 >= *limit
        {
            return false;
        }
        let is_conditional = || {
            error.evaluation_path().segments().any(|keyword| {
                let keyword = keyword.to_string();
                matches!(&*keyword, "then" | "else") || keyword.starts_with("unevaluated")
            })
        };
        let ignores_items = matches!(
            error.kind(),
            Kind::Type { .. }
                | Kind::Required { .. }
                | Kind::AdditionalProperties { .. }
                | Kind::MinItems { .. }
                | Kind::MaxItems { .. }
        );
        let may_matter = |unknown: &Vec<Key>| {
            path.starts_with(unknown) || unknown.starts_with(path) && !ignores_items
        };
        self.unknown.is_empty() || !is_conditional() && !self.unknown.iter().any(may_matter)
    }
}
