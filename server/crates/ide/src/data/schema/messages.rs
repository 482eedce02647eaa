//! Words the validator's errors in the terms of APL, and picks the place of each.

use aplan_display::counted;
use aplan_formats::json::mangled;
use aplan_formats::quoted;
use aplan_grammar::Reader;
use aplan_semantics::project::nearest_name;
use itertools::Itertools;
use jsonschema::error::{TypeKind, ValidationErrorKind as Kind};
use jsonschema::paths::LocationSegment;
use jsonschema::{JsonType, ValidationError};
use serde_json::Value as Json;

use super::Schema;
use super::describe::{listed, source_of, type_in_words};
use super::repeats::equal_items;
use crate::data::path::{Key, ValueSource, as_strand_item};
use crate::{Code, Diagnostic};

pub(super) struct Violation {
    pub path: Vec<Key>,
    /// The rest of a sentence whose subject is the value.
    predicate: String,
    /// Whether the member's name is at fault, and not its value.
    is_of_name: bool,
    suggestion: Option<String>,
    /// For an item that must be unique, the path to the earlier one that it equals.
    pub original: Option<Vec<Key>>,
}

impl Violation {
    /// `written` is the value at fault if `is_exact`, and else the nearest one around it.
    pub fn diagnostic(&self, written: &ValueSource, is_exact: bool, reader: &Reader) -> Diagnostic {
        let subject = match self.path.last() {
            Some(Key::Member(key)) => quoted(&mangled(key)),
            Some(Key::Index(_)) if is_exact => "this item".into(),
            Some(Key::Index(_)) => "an item of this".into(),
            None => "the value".into(),
        };
        let name = written.name.clone().filter(|_| self.is_of_name && is_exact);
        let span = name.unwrap_or_else(|| written.mark(reader));
        let message = format!("{subject} {}", self.predicate);
        let suggestion = self.suggestion.clone().filter(|_| is_exact);
        let is_item = matches!(self.path.last(), Some(Key::Index(_)));
        Diagnostic::warning(Code::SchemaViolation, span, message)
            .suggesting(suggestion.map(|it| if is_item { as_strand_item(it) } else { it }))
    }
}

pub(super) fn keys(error: &ValidationError) -> Vec<Key> {
    let key = |segment| match segment {
        LocationSegment::Property(key) => Key::Member(key.into_owned()),
        LocationSegment::Index(index) => Key::Index(index),
    };
    error.instance_path().segments().map(key).collect()
}

/// There is at least one violation for each error.
pub(super) fn explain(error: &ValidationError, schema: &Schema) -> Vec<Violation> {
    let (path, instance) = (keys(error), &**error.instance());
    let of_name = |key: &str, predicate: &str| {
        let known = schema.at(&path);
        let absent = known.keys().filter(|key| instance.get(key).is_none());
        let meant = nearest_name(key, absent).map(mangled);
        let advice = (meant.iter()).map(|meant| format!(": did you mean {}?", quoted(meant)));
        Violation {
            path: [&path[..], &[Key::Member(key.into())]].concat(),
            predicate: format!("{predicate}{}", String::from_iter(advice)),
            is_of_name: true,
            suggestion: meant,
            original: None,
        }
    };
    match error.kind() {
        Kind::AdditionalProperties { unexpected } | Kind::UnevaluatedProperties { unexpected } => {
            let predicate = "is not a member that the schema allows";
            Vec::from_iter(unexpected.iter().map(|key| of_name(key, predicate)))
        }
        Kind::PropertyNames { error } if let Some(key) = error.instance().as_str() => {
            vec![of_name(key, "is not a name that the schema allows")]
        }
        Kind::UniqueItems if let Some(items) = instance.as_array() => {
            let item = |index| [&path[..], &[Key::Index(index)]].concat();
            let repeat = |(original, copy)| Violation {
                path: item(copy),
                predicate: "equals an earlier item, but the schema wants all to differ".into(),
                is_of_name: false,
                suggestion: None,
                original: Some(item(original)),
            };
            equal_items(items).map(repeat).collect()
        }
        Kind::AnyOf { context } | Kind::OneOfNotValid { context }
            if let Some(meant) = meant_alternative(context, &path) =>
        {
            Vec::from_iter(meant.iter().flat_map(|error| explain(error, schema)))
        }
        _ => vec![Violation {
            predicate: predicate(error),
            suggestion: suggestion(error),
            is_of_name: false,
            original: None,
            path,
        }],
    }
}

/// The errors against the alternative that was meant. That is the only one for this type of value,
/// or else the only one whose tag it has, such as `kind:'circle'`, or else the only one whose
/// members it has.
fn meant_alternative<'e>(
    alternatives: &'e [Vec<ValidationError<'static>>],
    path: &[Key],
) -> Option<&'e [ValidationError<'static>]> {
    let is_wrong_type = |it: &ValidationError| wanted_types(it).is_some() && keys(it) == path;
    let is_wrong_tag = |it: &ValidationError| {
        allowed_values(it).is_some_and(|all| all.len() == 1) && keys(it).len() <= path.len() + 1
    };
    let of_type = (alternatives.iter()).filter(|errors| !errors.iter().any(is_wrong_type));
    let with_tag = (of_type.clone()).filter(|errors| !errors.iter().any(is_wrong_tag));
    let has_wrong_member = |it: &ValidationError| {
        matches!(
            it.kind(),
            Kind::Required { .. } | Kind::AdditionalProperties { .. }
        ) && keys(it) == path
    };
    let with_members = (with_tag.clone()).filter(|errors| !errors.iter().any(has_wrong_member));
    let meant = (of_type.exactly_one().ok())
        .or(with_tag.exactly_one().ok())
        .or(with_members.exactly_one().ok())?;
    (!meant.is_empty()).then_some(meant)
}

/// The types that would be right, if the error is about nothing else.
fn wanted_types(error: &ValidationError) -> Option<Vec<JsonType>> {
    match error.kind() {
        Kind::Type { kind } => Some(match kind {
            TypeKind::Single(one) => vec![*one],
            TypeKind::Multiple(several) => several.iter().collect(),
        }),
        _ => of_all_alternatives(error, wanted_types),
    }
}

/// The values that would be right, if the schema lists them.
fn allowed_values(error: &ValidationError) -> Option<Vec<Json>> {
    match error.kind() {
        Kind::Enum { options } => options.as_array().cloned(),
        Kind::Constant { expected_value } => Some(vec![Json::clone(expected_value)]),
        _ => of_all_alternatives(error, allowed_values),
    }
}

/// The members of which the value needs one, if the error is about nothing else.
fn required_members(error: &ValidationError) -> Option<Vec<String>> {
    match error.kind() {
        Kind::Required { property } => Some(vec![quoted(&mangled(property.as_str()?))]),
        Kind::AnyOf { context } | Kind::OneOfNotValid { context }
            if context.iter().all(|errors| errors.len() == 1) =>
        {
            of_all_alternatives(error, required_members)
        }
        _ => None,
    }
}

/// What each alternative wants of the value itself, if `wants` can tell for them all.
fn of_all_alternatives<T>(
    error: &ValidationError,
    wants: fn(&ValidationError) -> Option<Vec<T>>,
) -> Option<Vec<T>> {
    let (Kind::AnyOf { context } | Kind::OneOfNotValid { context }) = error.kind() else {
        return None;
    };
    let is_here = |inner: &&ValidationError| inner.instance_path() == error.instance_path();
    let each = (context.iter()).map(|errors| errors.iter().filter(is_here).find_map(wants));
    Some(each.collect::<Option<Vec<_>>>()?.into_iter().concat())
}

fn predicate(error: &ValidationError) -> String {
    let instance = &**error.instance();
    let is = match instance {
        Json::Array(_) => "a vector".into(),
        Json::Object(_) => "a namespace".into(),
        scalar => quoted(&source_of(scalar)),
    };
    let wants = |what: String| format!("is {is}, but the schema wants {what}");
    let number = |relation, limit: &Json| wants(format!("{relation} {}", source_of(limit)));
    let count = |relation, limit: &u64, noun| {
        format!("must have {relation} {}", counted(*limit as usize, noun))
    };
    if let Some(values) = allowed_values(error).filter(|values| !values.is_empty()) {
        return wants(listed(values.iter().map(|it| quoted(&source_of(it)))));
    }
    if let Some(types) = wanted_types(error) {
        return wants(listed(types.into_iter().flat_map(type_in_words)));
    }
    if let Some(names) = required_members(error) {
        let names = listed(names.into_iter());
        return format!("lacks the member {names}, which the schema requires");
    }
    match error.kind() {
        Kind::Minimum { limit } => number("at least", limit),
        Kind::Maximum { limit } => number("at most", limit),
        Kind::ExclusiveMinimum { limit } => number("more than", limit),
        Kind::ExclusiveMaximum { limit } => number("less than", limit),
        Kind::MultipleOf { multiple_of } => number("a multiple of", &Json::from(*multiple_of)),
        Kind::MinLength { limit } => count("at least", limit, "character"),
        Kind::MaxLength { limit } => count("at most", limit, "character"),
        Kind::MinItems { limit } => count("at least", limit, "item"),
        Kind::MaxItems { limit } => count("at most", limit, "item"),
        Kind::AdditionalItems { limit } => count("at most", &(*limit as u64), "item"),
        Kind::MinProperties { limit } => count("at least", limit, "member"),
        Kind::MaxProperties { limit } => count("at most", limit, "member"),
        Kind::Pattern { pattern } => wants(format!("text that matches {}", quoted(pattern))),
        Kind::Format { format } => wants(format!("the format {}", quoted(format))),
        Kind::FalseSchema => "is not allowed by the schema".into(),
        Kind::AnyOf { .. } | Kind::OneOfNotValid { .. } => {
            "matches none of the schema's alternatives".into()
        }
        Kind::OneOfMultipleValid { .. } => {
            "matches several of the schema's alternatives, and must match only one".into()
        }
        other => format!("breaks the schema's rule {}", quoted(other.keyword())),
    }
}

/// The source that was probably meant: an allowed value that is spelt alike, or the same value in
/// the wanted type.
fn suggestion(error: &ValidationError) -> Option<String> {
    let instance = &**error.instance();
    let meant = match allowed_values(error) {
        Some(values) => {
            nearest_name(instance.as_str()?, values.iter().filter_map(Json::as_str))?.into()
        }
        None => wanted_types(error)?.into_iter().find_map(|wanted| {
            let spelt = || instance.as_str()?.replace('¯', "-").parse::<Json>().ok();
            match (wanted, instance) {
                (JsonType::Number, _) => spelt().filter(Json::is_number),
                (JsonType::Integer, _) => spelt().filter(Json::is_i64),
                (JsonType::Boolean, Json::Number(number)) => {
                    (number.as_u64().filter(|bit| *bit <= 1)).map(|bit| (bit == 1).into())
                }
                (JsonType::Boolean, _) => spelt().filter(Json::is_boolean),
                _ => None,
            }
        })?,
    };
    Some(source_of(&meant))
}
