//! Holds an array file to its schema.
//!
//! The validator takes JSON. A value that is not known becomes `null` there, and no verdict that
//! could depend on it is reported.
//!
//! A long list becomes `[]`, if the schema judges each of its items alone. The items of each of its
//! slices are then validated apart, in a document that has nothing else, and the violations are
//! cached on the slice. So an edit validates one slice again.

use std::sync::{Arc, Mutex};

use aplan_array::{Value, with_stack};
use aplan_eval::{Budget, System, bare, constant};
use aplan_formats::{Grounds, json};
use aplan_grammar::{Contents, Group, Item, Parts, Reader, Role, Slice, TokenKind};
use jsonschema::ValidationError;
use jsonschema::error::ValidationErrorKind as Kind;
use serde_json::Value as Json;

use super::Schema;
use super::messages::{self, keys};
use crate::data::path::{Key, Written, key_of};
use crate::limits::{MAX_BYTES_VALIDATED_WHOLE, MAX_DIAGNOSTICS};
use crate::project::workspace::locked;
use crate::{Analysis, Code, Diagnostic};

/// A list of more bytes than this is validated by slices.
const LONG: usize = 4 << 10;

pub(super) fn violations(analysis: &Analysis, schema: &Schema, array: Parts) -> Vec<Diagnostic> {
    let mut document = Document::new(analysis, schema, Vec::new());
    let json = document.json(array.clone());
    document.validate(&json, |path| Some((array.clone().into(), path)));
    document.found
}

/// One JSON document for the validator: the file without its long lists, or a slice of such a list.
struct Document<'a> {
    analysis: &'a Analysis,
    schema: &'a Schema,
    reader: Reader<'a>,
    /// The path to the value that is being turned into JSON.
    path: Vec<Key>,
    unknown: Vec<Vec<Key>>,
    long_lists: Vec<Vec<Key>>,
    found: Vec<Diagnostic>,
}

/// All that the violations in a slice depend on, besides its text.
#[derive(Clone, PartialEq)]
struct LongList {
    schema_version: u64,
    system: System,
    path: Vec<Key>,
    /// For a matrix, the width to which its rows are padded.
    width: Option<usize>,
}

/// The latest violations in a slice, with offsets from its start. Each change to the schema
/// replaces them.
#[derive(Clone, Default)]
struct LatestViolations(Arc<Mutex<Option<Violations>>>);

struct Violations {
    list: Arc<LongList>,
    found: Vec<Diagnostic>,
}

impl<'a> Document<'a> {
    fn new(analysis: &'a Analysis, schema: &'a Schema, path: Vec<Key>) -> Self {
        Self {
            analysis,
            schema,
            reader: analysis.tree.reader(),
            path,
            unknown: Vec::new(),
            long_lists: Vec::new(),
            found: Vec::new(),
        }
    }

    fn json(&mut self, parts: Parts) -> Json {
        let group = bare(parts.clone()).sole().and_then(|part| part.group());
        let group = group.filter(|group| group.role().is_notation() && group.is_sound());
        let length = parts.span().len();
        if let Some(group) = group.filter(|_| length > LONG) {
            if let Some(list) = self.long_list(group, parts.clone()) {
                let found = self.in_slice(group.slice(), &Arc::new(list));
                self.found.extend(found);
                self.long_lists.push(self.path.clone());
                return Json::Array(Vec::new());
            }
            if group.role() == Role::Namespace && group.entry_count() < LONG {
                return self.entries(group);
            }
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
            (_, Some(group)) => self.entries(group),
            (Some(Err(Some(message))), None) => {
                self.unknown_with(Code::SchemaViolation, parts, message)
            }
            _ => self.unknown(),
        }
    }

    fn value(&self, parts: Parts) -> Option<Value> {
        let mut budget = Budget::for_item(parts.span().len(), self.analysis.cancelled.clone());
        let system = self.analysis.settings.system();
        constant(parts, &self.reader, system, &mut budget)
            .outcome
            .ok()
    }

    /// The error has a message if JSON cannot hold the value, and none if aplan cannot tell.
    fn text_of(&self, value: &Value) -> Result<Json, Option<String>> {
        let text = json::write(value, self.analysis.settings.index_origin)
            .map_err(|refusal| (refusal.grounds == Grounds::Input).then_some(refusal.message))?;
        serde_json::from_str(&text).map_err(|_| None)
    }

    /// A literal as JSON, entry by entry.
    fn entries(&mut self, group: Group) -> Json {
        if group.role() != Role::Namespace {
            let width = (group.role() == Role::Block).then_some(0);
            return self.items(group.entries(), width);
        }
        let members = group.entries().filter_map(|item| {
            let key = key_of(item, &self.reader)?;
            let json = self.within(Key::Member(key.clone()), |it| it.json(item.value()));
            Some((key, json))
        });
        Json::Object(members.collect())
    }

    fn items<'t>(&mut self, items: impl Iterator<Item = Item<'t>>, width: Option<usize>) -> Json {
        let json = |(index, item): (usize, Item)| {
            self.within(Key::Index(index), |it| match width {
                Some(width) => it.row(item.parts(), width),
                None => it.json(item.parts()),
            })
        };
        items.enumerate().map(json).collect()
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

    fn within(&mut self, key: Key, json: impl FnOnce(&mut Self) -> Json) -> Json {
        self.path.push(key);
        let json = with_stack(|| json(self));
        self.path.pop();
        json
    }

    fn unknown(&mut self) -> Json {
        self.unknown.push(self.path.clone());
        Json::Null
    }

    fn unknown_with(&mut self, code: Code, parts: Parts, message: String) -> Json {
        let span = Written::from(parts).mark(&self.reader);
        self.found.push(Diagnostic::warning(code, span, message));
        self.unknown()
    }

    /// `None` unless the literal is a list or a matrix whose items can be validated alone.
    fn long_list(&self, group: Group, parts: Parts) -> Option<LongList> {
        let first = group.entry(0)?.parts().sole().and_then(|part| part.kind());
        // A list of characters is one string.
        let may_be_text = first == Some(TokenKind::String { length: 1 });
        let takes_items_alone = || {
            self.schema
                .takes_items_alone(&self.path, group.entry_count())
        };
        (group.role() != Role::Namespace && !may_be_text && takes_items_alone()).then_some(())?;
        let width = match group.role() {
            Role::Block => match *self.analysis.viewer_alone(group.span()).view(parts).shape() {
                [] => Some(0),
                [_, width] => Some(width),
                _ => return None,
            },
            _ => None,
        };
        // The schema is the same for each item of a list on the way, so the first stands for all.
        let path = self.path.iter().map(|key| match key {
            Key::Index(_) => Key::Index(0),
            member => member.clone(),
        });
        Some(LongList {
            schema_version: self.schema.version,
            system: self.analysis.settings.system(),
            path: path.collect(),
            width,
        })
    }

    /// The first violations in `slice`: one more than a file can show, if it has so many.
    fn in_slice(&self, slice: Slice, list: &Arc<LongList>) -> Vec<Diagnostic> {
        let start = slice.span().start;
        let Ok(LatestViolations(latest)) =
            slice.cached(|| Ok::<_, std::convert::Infallible>(LatestViolations::default()));
        if let Some(Violations { found, .. }) =
            locked(&latest).as_ref().filter(|it| it.list == *list)
        {
            return Vec::from_iter(found.iter().map(|it| it.clone().moved(|at| at + start)));
        }
        let mut found = match slice.contents() {
            _ if self.analysis.is_cancelled() => Vec::new(),
            Contents::Slices(slices) => {
                let found = slices.flat_map(|slice| self.in_slice(slice, list));
                found.take(MAX_DIAGNOSTICS + 1).collect()
            }
            Contents::Items(_) => self.in_leaf(slice, list),
        };
        found.truncate(MAX_DIAGNOSTICS + 1);
        if !self.analysis.is_cancelled() {
            let relative = found.iter().map(|it| it.clone().moved(|at| at - start));
            *locked(&latest) = Some(Violations {
                list: list.clone(),
                found: relative.collect(),
            });
        }
        found
    }

    fn in_leaf(&self, slice: Slice, list: &LongList) -> Vec<Diagnostic> {
        let mut document = Document::new(self.analysis, self.schema, list.path.clone());
        let items = document.items(slice.entries(), list.width);
        let json = list.path.iter().rfold(items, |inner, key| match key {
            Key::Member(key) => Json::from_iter([(key.clone(), inner)]),
            Key::Index(_) => Json::Array(vec![inner]),
        });
        document.validate(&json, |path| match path.strip_prefix(&list.path[..])? {
            [Key::Index(index), rest @ ..] => Some((slice.entries().nth(*index)?.into(), rest)),
            _ => None,
        });
        document.found
    }

    /// `start` gives the source at the start of a path, and the rest of that path. It gives `None`
    /// for a path to a part of `json` that is only a stand-in.
    fn validate<'t>(
        &mut self,
        json: &Json,
        start: impl Fn(&[Key]) -> Option<(Written<'t>, &[Key])>,
    ) {
        let mut found = Vec::new();
        for error in self.schema.validator.iter_errors(json) {
            if found.len() > MAX_DIAGNOSTICS || self.analysis.is_cancelled() {
                break;
            }
            if !self.is_certain(&error) {
                continue;
            }
            for violation in messages::explain(&error, self.schema) {
                if let Some((written, rest)) = start(&violation.path) {
                    let (written, rest) = written.follow(rest, &self.reader);
                    found.push(violation.diagnostic(&written, rest.is_empty(), &self.reader));
                }
            }
        }
        self.found.extend(found);
        self.found.sort_by_key(|found| found.span.start);
        self.found.dedup();
    }

    /// Whether the error stands whatever the unknown values and the long lists hold.
    fn is_certain(&self, error: &ValidationError) -> bool {
        let path = keys(error);
        if matches!(error.kind(), Kind::MinItems { .. }) && self.long_lists.contains(&path) {
            return false;
        }
        let is_conditional = error.evaluation_path().segments().any(|keyword| {
            let keyword = keyword.to_string();
            matches!(&*keyword, "then" | "else") || keyword.starts_with("unevaluated")
        });
        let ignores_items = matches!(
            error.kind(),
            Kind::Type { .. }
                | Kind::Required { .. }
                | Kind::AdditionalProperties { .. }
                | Kind::MinItems { .. }
                | Kind::MaxItems { .. }
        );
        let may_matter = |unknown: &Vec<Key>| {
            is_conditional
                || path.starts_with(unknown)
                || unknown.starts_with(&path) && !ignores_items
        };
        !self.unknown.iter().any(may_matter)
    }
}
