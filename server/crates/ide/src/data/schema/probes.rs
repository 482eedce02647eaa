//! All that a schema can ask about one entry of a literal, as a list of yes-or-no questions.
//!
//! An entry's answers are its *signature*. The schema cannot tell two entries with the same
//! signature apart, except by their places at the start of a list, or by comparing them.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex};

use jsonschema::Validator;
use serde_json::Value as Json;

use aplan_array::locked;

use super::Schema;
use super::files::options;
use super::subschemas::{Subschemas, by_name, names_matching};
use crate::data::path::Key;
use crate::limits::MAX_DIAGNOSTICS;

/// One bit for each probe, above the three bits that follow.
pub(super) type Signature = u64;

/// The schema mentions the member by its name.
pub(super) const IS_NAMED: Signature = 1;
/// A part of the entry is not known.
pub(super) const HAS_UNKNOWN: Signature = 2;
/// A part of the entry cannot be turned into JSON, and gets a warning for that.
pub(super) const HAS_WARNING: Signature = 4;
const FIRST_PROBE: usize = 3;

/// The keywords under which a subschema may fail without that being an error.
const CONDITIONS: [&str; 9] = [
    "anyOf",
    "oneOf",
    "not",
    "if",
    "contains",
    "dependencies",
    "dependentSchemas",
    "unevaluatedItems",
    "unevaluatedProperties",
];

/// The questions for the entries of one literal.
#[derive(Default)]
pub(super) struct Probes {
    probes: Vec<Probe>,
    names: HashSet<String>,
    /// How many items at the start have a subschema of their own.
    prefix: usize,
    /// The bounds on the number of entries. A lower bound that is sure to give an error of its own
    /// is left out, since that error is dropped if the literal is long enough.
    lower_bounds: Vec<usize>,
    upper_bounds: Vec<usize>,
    pub wants_unique_items: bool,
}

struct Probe {
    question: Question,
    validator: Arc<Validator>,
    /// It is asked only if all of the first bits are set, and none of the second.
    asked_if: (Signature, Signature),
}

#[derive(Clone, Copy)]
enum Question {
    /// Is the value rejected, as by `items`?
    IsRejected,
    /// Is the value accepted by `contains`? The schema cannot count further than this.
    IsContained(usize),
    /// Is the name rejected by `propertyNames`?
    IsNameRejected,
    /// Does the name match a key of `patternProperties`?
    MatchesName,
}

/// The path to a literal, and whether that is a namespace.
type LiteralPath = (Vec<Key>, bool);

/// What has been compiled for one schema so far.
#[derive(Default)]
pub(super) struct ProbeCache {
    by_path: Mutex<HashMap<LiteralPath, Option<Arc<Probes>>>>,
    by_address: Mutex<HashMap<(String, String), Arc<Validator>>>,
}

impl Probes {
    /// `None` if the schema needs the whole of the literal at `path`.
    pub fn at(schema: &Schema, path: &[Key], is_namespace: bool) -> Option<Arc<Self>> {
        let path = path.iter().map(|key| match key {
            Key::Index(_) => Key::Index(0),
            member => member.clone(),
        });
        let make = |(path, _): &LiteralPath| Self::new(schema, path, is_namespace).map(Arc::new);
        let mut known = locked(&schema.probes.by_path);
        (known
            .entry((path.collect(), is_namespace))
            .or_insert_with_key(make))
        .clone()
    }

    fn new(schema: &Schema, path: &[Key], is_namespace: bool) -> Option<Self> {
        let (mut here, mut is_conditional) = (schema.judges(), false);
        for key in path.iter().map(Some).chain([None]) {
            let is_compared = key.is_some() && wants_unique_items(&here);
            if is_compared || schema.has_dynamic_anchors || needs_whole_value(&here) {
                return None;
            }
            is_conditional |= CONDITIONS.iter().any(|it| here.values_of(it).count() > 0);
            if let Some(key) = key {
                here = here.child(key);
            }
        }
        let (least, most) = match is_namespace {
            true => ("minProperties", "maxProperties"),
            false => ("minItems", "maxItems"),
        };
        let lower_bounds = here.values_of(least).filter(|_| is_conditional);
        let mut probes = Self {
            lower_bounds: lower_bounds.filter_map(count).collect(),
            upper_bounds: here.values_of(most).filter_map(count).collect(),
            wants_unique_items: !is_namespace && wants_unique_items(&here),
            ..Self::default()
        };
        let compile = |inner: &Json| {
            let (uri, pointer) = here.address_of(inner)?;
            let mut known = locked(&schema.probes.by_address);
            let address = (uri, pointer);
            if !known.contains_key(&address) {
                let validator = options(&schema.registry).build_at(&address.0, &address.1);
                known.insert(address.clone(), Arc::new(validator.ok()?));
            }
            known.get(&address).cloned()
        };
        here.each().try_for_each(|json| match is_namespace {
            true => probes.add_for_members(json, compile),
            false => probes.add_for_items(json, compile),
        })?;
        Some(probes)
    }

    fn add_for_items(
        &mut self,
        schema: &Json,
        compile: impl Fn(&Json) -> Option<Arc<Validator>>,
    ) -> Option<()> {
        for keyword in [
            "prefixItems",
            "items",
            "additionalItems",
            "unevaluatedItems",
        ] {
            match schema.get(keyword) {
                Some(Json::Array(first)) => self.prefix = self.prefix.max(first.len()),
                Some(inner) => _ = self.add(Question::IsRejected, compile(inner)?, (0, 0))?,
                None => {}
            }
        }
        if let Some(inner) = schema.get("contains") {
            let least = count(&schema["minContains"]).unwrap_or(1);
            let too_many = count(&schema["maxContains"]).map_or(1, |it| it.saturating_add(1));
            let question = Question::IsContained(least.max(too_many));
            self.add(question, compile(inner)?, (0, 0))?;
        }
        Some(())
    }

    fn add_for_members(
        &mut self,
        schema: &Json,
        compile: impl Fn(&Json) -> Option<Arc<Validator>>,
    ) -> Option<()> {
        let keywords = [
            "properties",
            "dependencies",
            "dependentRequired",
            "dependentSchemas",
        ];
        let named = Vec::from_iter(keywords.into_iter().flat_map(|it| by_name(schema, it)));
        let lists = named.iter().map(|(_, it)| *it).chain([&schema["required"]]);
        let listed = lists.filter_map(Json::as_array).flatten();
        (self.names).extend(listed.filter_map(Json::as_str).map(String::from));
        (self.names).extend(named.iter().map(|(name, _)| String::clone(name)));

        let mut any_pattern = 0;
        for (pattern, inner) in by_name(schema, "patternProperties") {
            let matches = self.add(
                Question::MatchesName,
                names_matching(pattern)?.into(),
                (0, 0),
            )?;
            self.add(Question::IsRejected, compile(inner)?, (matches, 0))?;
            any_pattern |= matches;
        }
        for keyword in ["additionalProperties", "unevaluatedProperties"] {
            if let Some(inner) = schema.get(keyword) {
                self.add(Question::IsRejected, compile(inner)?, (0, any_pattern))?;
            }
        }
        if let Some(inner) = schema.get("propertyNames") {
            self.add(Question::IsNameRejected, compile(inner)?, (0, 0))?;
        }
        Some(())
    }

    /// Gives the new probe's bit, or `None` if a signature has no more.
    fn add(
        &mut self,
        question: Question,
        validator: Arc<Validator>,
        asked_if: (Signature, Signature),
    ) -> Option<Signature> {
        let bit = Signature::checked_shl(1, (FIRST_PROBE + self.probes.len()) as u32)?;
        self.probes.push(Probe {
            question,
            validator,
            asked_if,
        });
        Some(bit)
    }

    pub fn is_named(&self, key: &Key) -> bool {
        matches!(key, Key::Member(name) if self.names.contains(name))
    }

    /// The answers for the entry at `key`. `is_rejected` tries a validator on its value.
    pub fn signature(&self, key: &Key, is_rejected: impl Fn(&Validator) -> bool) -> Signature {
        let accepts_name = |validator: &Validator| matches!(key, Key::Member(name) if validator.is_valid(&name.as_str().into()));
        let mut signature = 0;
        for (place, probe) in self.probes.iter().enumerate() {
            let (all_of, none_of) = probe.asked_if;
            let answer = || match probe.question {
                Question::IsRejected => is_rejected(&probe.validator),
                Question::IsContained(_) => !is_rejected(&probe.validator),
                Question::IsNameRejected => !accepts_name(&probe.validator),
                Question::MatchesName => accepts_name(&probe.validator),
            };
            if signature & (all_of | none_of) == all_of && answer() {
                signature |= 1 << (FIRST_PROBE + place);
            }
        }
        signature
    }

    /// How many entries with this signature a sample needs, to get the verdict of the whole
    /// literal and as many violations as a file can show.
    pub fn needed(&self, signature: Signature) -> usize {
        let shown = self.prefix + MAX_DIAGNOSTICS + 1;
        let probes = self.probes.iter().map(|probe| match probe.question {
            Question::IsRejected | Question::IsNameRejected => shown,
            Question::IsContained(counted) => counted,
            Question::MatchesName => 0,
        });
        let for_each_bit = [usize::MAX, 1, shown].into_iter().chain(probes);
        let set = (for_each_bit.enumerate()).filter(|(bit, _)| signature >> bit & 1 == 1);
        set.map(|(_, needed)| needed).max().unwrap_or(0)
    }

    /// How many of its first entries a sample of a literal with `length` entries needs.
    pub fn head(&self, length: usize) -> usize {
        let too_many = self.upper_bounds.iter().map(|most| most.saturating_add(1));
        let reached = (too_many.chain(self.lower_bounds.clone())).filter(|it| *it <= length);
        reached.fold(self.prefix.min(length), usize::max)
    }
}

fn count(json: &Json) -> Option<usize> {
    json.as_f64().map(|count| count as usize)
}

fn wants_unique_items(here: &Subschemas) -> bool {
    here.values_of("uniqueItems").any(|it| *it == true)
}

/// Whether the value is compared with an array or an object, or its schema is not fixed.
fn needs_whole_value(here: &Subschemas) -> bool {
    let listed = here.values_of("enum").filter_map(Json::as_array).flatten();
    let mut dynamic = here
        .values_of("$dynamicRef")
        .chain(here.values_of("$recursiveRef"));
    dynamic.next().is_some()
        || (listed.chain(here.values_of("const"))).any(|it| it.is_array() || it.is_object())
}
