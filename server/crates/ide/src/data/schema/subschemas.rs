//! The parts of a schema that may apply at a path, whatever the value there is.

use jsonschema::Validator;
use referencing::Resolver;
use serde_json::{Value as Json, json};

use super::Schema;
use crate::data::path::Key;

/// The subschemas for one value, with all that they refer to and all their alternatives.
pub(in crate::data) struct Subschemas<'s> {
    schema: &'s Schema,
    reach: Reach,
    all: Vec<(&'s Json, Resolver<'s>)>,
}

/// Which subschemas count.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    /// Those that tell what the value should be.
    Describing,
    /// All that may be tried on it, such as those under `if`, `not` and `contains`.
    Judging,
}

impl Schema {
    pub(in crate::data) fn at(&self, path: &[Key]) -> Subschemas<'_> {
        let root = self.root(Reach::Describing);
        path.iter().fold(root, |outer, key| outer.child(key))
    }

    /// The subschemas that have a say in the verdict on the whole file. The children of these are
    /// the same for every index of a list.
    pub(super) fn judges(&self) -> Subschemas<'_> {
        self.root(Reach::Judging)
    }

    fn root(&self, reach: Reach) -> Subschemas<'_> {
        let root = self.registry.resolver(self.uri.clone()).lookup("#");
        let root = root.map(|root| (root.contents(), root.resolver().clone()));
        Subschemas::around(self, reach, Vec::from_iter(root))
    }
}

impl<'s> Subschemas<'s> {
    fn around(
        schema: &'s Schema,
        reach: Reach,
        mut pending: Vec<(&'s Json, Resolver<'s>)>,
    ) -> Self {
        let mut all: Vec<(&Json, Resolver)> = Vec::new();
        while let Some((json, resolver)) = pending.pop() {
            if all.iter().any(|(known, _)| std::ptr::eq(*known, json)) {
                continue;
            }
            let own = resolver.in_subresource(schema.draft.create_resource_ref(json));
            let resolver = own.unwrap_or(resolver);
            let references = ["$ref", "$dynamicRef"].map(|keyword| json[keyword].as_str());
            let targets = references
                .into_iter()
                .flat_map(|it| resolver.lookup(it?).ok());
            pending.extend(targets.map(|it| (it.contents(), it.resolver().clone())));
            let mut inner = under(json, &["allOf", "anyOf", "oneOf", "then", "else"]);
            if reach == Reach::Judging {
                inner.extend(under(json, &["if", "not"]));
                let dependent = by_name(json, "dependentSchemas");
                let dependent = dependent.chain(by_name(json, "dependencies"));
                inner.extend(dependent.map(|(_, it)| it).filter(|it| it.is_object()));
            }
            pending.extend(inner.into_iter().rev().map(|it| (it, resolver.clone())));
            all.push((json, resolver));
        }
        Self { schema, reach, all }
    }

    pub fn child(&self, key: &Key) -> Self {
        let inner = self.all.iter().rev().flat_map(|(json, resolver)| {
            let children = match (key, self.reach) {
                (Key::Member(key), Reach::Describing) => of_member(json, key),
                (Key::Member(key), Reach::Judging) => [
                    of_member(json, key),
                    under(json, &["unevaluatedProperties"]),
                ]
                .concat(),
                (Key::Index(index), Reach::Describing) => Vec::from_iter(of_item(json, *index)),
                (Key::Index(_), Reach::Judging) => under(json, &ITEM_KEYWORDS),
            };
            children.into_iter().map(|child| (child, resolver.clone()))
        });
        Self::around(self.schema, self.reach, inner.collect())
    }

    /// The address of the resource that has `inner`, and the JSON pointer to it there. It must be
    /// a part of one of these subschemas.
    pub(super) fn address_of(&self, inner: &Json) -> Option<(String, String)> {
        let (_, resolver) = (self.all.iter()).rfind(|(it, _)| pointer_to(inner, it).is_some())?;
        let pointer = pointer_to(inner, resolver.lookup("#").ok()?.contents())?;
        Some((resolver.base_uri().to_string(), pointer))
    }

    /// Outer schemas come before those that they refer to.
    pub fn each(&self) -> impl Iterator<Item = &'s Json> {
        self.all.iter().map(|(json, _)| *json)
    }

    pub fn values_of(&self, keyword: &str) -> impl Iterator<Item = &'s Json> {
        self.each().filter_map(move |json| json.get(keyword))
    }

    /// The keys that the schema names.
    pub fn keys(&self) -> impl Iterator<Item = &'s str> {
        let objects = self.values_of("properties").filter_map(Json::as_object);
        let allowed = objects.flatten().filter(|(_, schema)| **schema != false);
        allowed.map(|(key, _)| key.as_str()).chain(self.required())
    }

    pub fn required(&self) -> impl Iterator<Item = &'s str> {
        let lists = self.values_of("required").filter_map(Json::as_array);
        lists.flatten().filter_map(Json::as_str)
    }
}

const ITEM_KEYWORDS: [&str; 5] = [
    "prefixItems",
    "items",
    "additionalItems",
    "unevaluatedItems",
    "contains",
];

/// The subschemas under `keywords`, each of which may have one or a list of them.
fn under<'s>(schema: &'s Json, keywords: &[&str]) -> Vec<&'s Json> {
    let values = keywords.iter().filter_map(|keyword| schema.get(keyword));
    let each = |it: &'s Json| {
        it.as_array()
            .map_or(std::slice::from_ref(it), Vec::as_slice)
    };
    values.flat_map(each).collect()
}

/// The entries of a keyword such as `properties`.
pub(super) fn by_name<'s>(
    schema: &'s Json,
    keyword: &str,
) -> impl Iterator<Item = (&'s String, &'s Json)> + use<'s> {
    schema[keyword].as_object().into_iter().flatten()
}

/// A validator for the names that match a key of `patternProperties`.
pub(super) fn names_matching(pattern: &str) -> Option<Validator> {
    jsonschema::validator_for(&json!({ "pattern": pattern })).ok()
}

fn pointer_to(wanted: &Json, outer: &Json) -> Option<String> {
    match outer {
        _ if std::ptr::eq(wanted, outer) => Some(String::new()),
        Json::Array(items) => (items.iter().enumerate())
            .find_map(|(index, it)| pointer_to(wanted, it).map(|rest| format!("/{index}{rest}"))),
        Json::Object(members) => members.iter().find_map(|(key, it)| {
            let rest = pointer_to(wanted, it)?;
            let mut pointer = String::from("/");
            referencing::write_escaped_str(&mut pointer, key);
            Some(pointer + &rest)
        }),
        _ => None,
    }
}

fn of_member<'s>(schema: &'s Json, key: &str) -> Vec<&'s Json> {
    let matches = |pattern| names_matching(pattern).is_some_and(|it| it.is_valid(&key.into()));
    let patterns = by_name(schema, "patternProperties");
    let matching = patterns.filter_map(|(pattern, inner)| matches(pattern).then_some(inner));
    let mut found = Vec::from_iter(matching.chain(schema["properties"].get(key)));
    if found.is_empty() {
        found.extend(schema.get("additionalProperties"));
    }
    found
}

/// Before draft 2020-12, a list under `items` did what `prefixItems` does.
fn of_item(schema: &Json, index: usize) -> Option<&Json> {
    match schema.get("items") {
        Some(Json::Array(first)) => first.get(index).or(schema.get("additionalItems")),
        rest => schema["prefixItems"].get(index).or(rest),
    }
}
