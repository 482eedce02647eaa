//! What a schema says about a value, for hovers and completions.

use aplan_display::{NotationOptions, notation};
use aplan_formats::{json, quoted};
use aplan_grammar::TokenKind;
use itertools::Itertools;
use jsonschema::JsonType;
use serde_json::Value as Json;

use super::subschemas::Subschemas;
use crate::data::path::Way;
use crate::preview::markup::Markup;
use crate::{Analysis, Hover};

/// The most values that a sentence lists.
const MAX_LISTED: usize = 8;

impl Analysis {
    /// The description of the member or the item at `offset`, and the values that it may have.
    pub(crate) fn schema_hover(&self, offset: usize) -> Option<Hover> {
        let token = self.tree.token_at(offset);
        let token = token.filter(|token| token.kind != TokenKind::Comment)?;
        let (schema, reader) = (self.schema()?, self.tree.reader());
        let way = Way::through(&self.tree.path_at(offset), offset, &reader);
        let here = way.starts_at_root.then(|| schema.at(&way.keys_from(0)))?;
        let own = here.description_of(&reader.text(token.span()));
        let paragraphs = [here.text_of("title"), here.text_of("description"), own];
        let (mut markup, mut is_empty) = (Markup::default(), true);
        for paragraph in paragraphs.into_iter().flatten().unique() {
            for line in paragraph.lines().filter(|line| !line.trim().is_empty()) {
                markup.line().prose(line.trim());
                is_empty = false;
            }
        }
        match here.expected() {
            Some(expected) => {
                _ = markup
                    .line()
                    .prose(&format!("The schema wants {expected}."))
            }
            None if is_empty => return None,
            None => {}
        }
        Some(markup.finish(token.span()))
    }
}

impl<'s> Subschemas<'s> {
    /// The first line of what the schema says, or else the type.
    pub fn summary(&self) -> Option<String> {
        let text = self.text_of("description").or(self.text_of("title"));
        let line = text.and_then(|text| text.lines().next());
        line.map(String::from).or_else(|| self.types_in_words())
    }

    /// The source of each value that the schema lists or suggests.
    pub fn suggested_values(&self) -> Vec<String> {
        let truths = [Json::Bool(true), Json::Bool(false)];
        let truths = (self.types().contains(&JsonType::Boolean)).then_some(&truths);
        let values = self.listed_values().chain(truths.into_iter().flatten());
        let values = values.chain(self.values_of("default"));
        values.map(source_of).unique().collect()
    }

    /// The description beside the `const` whose value is written as `source`.
    pub fn description_of(&self, source: &str) -> Option<&'s str> {
        let is_it = |json: &&Json| json.get("const").is_some_and(|it| source_of(it) == source);
        let json = self.each().find(is_it)?;
        json["description"].as_str().or(json["title"].as_str())
    }

    fn text_of(&self, keyword: &str) -> Option<&'s str> {
        // The text of an alternative that is one value describes only that value.
        let is_general =
            |(index, json): &(usize, &Json)| *index == 0 || json.get("const").is_none();
        let mut general = self.each().enumerate().filter(is_general);
        general.find_map(|(_, json)| json[keyword].as_str())
    }

    fn listed_values(&self) -> impl Iterator<Item = &'s Json> {
        let lists = self.values_of("enum").filter_map(Json::as_array);
        lists.flatten().chain(self.values_of("const"))
    }

    /// The listed values, and the types of the alternatives that list none.
    fn expected(&self) -> Option<String> {
        let values = self.listed_values().map(|it| quoted(&source_of(it)));
        let lists_values = |json: &&Json| {
            ["enum", "const", "oneOf", "anyOf", "$ref"]
                .iter()
                .any(|it| json.get(it).is_some())
        };
        let open = self
            .each()
            .filter(|json| !lists_values(json))
            .flat_map(types_of);
        let all = listed(values.chain(open.flat_map(type_in_words)));
        (!all.is_empty()).then_some(all)
    }

    fn types(&self) -> Vec<JsonType> {
        self.each().flat_map(types_of).collect()
    }

    fn types_in_words(&self) -> Option<String> {
        let words = self.types().into_iter().flat_map(type_in_words);
        Some(listed(words)).filter(|words| !words.is_empty())
    }
}

fn types_of(schema: &Json) -> impl Iterator<Item = JsonType> {
    let one = std::slice::from_ref(&schema["type"]);
    let names = schema["type"].as_array().map_or(one, Vec::as_slice);
    names.iter().filter_map(|name| name.as_str()?.parse().ok())
}

/// The choices that a type stands for.
pub(super) fn type_in_words(json_type: JsonType) -> impl Iterator<Item = String> {
    let choices: &[&str] = match json_type {
        JsonType::Array => &["a vector that is not text"],
        JsonType::Boolean => &["`⊂'true'`", "`⊂'false'`"],
        JsonType::Integer => &["a whole number"],
        JsonType::Null => &["`⊂'null'`"],
        JsonType::Number => &["a number"],
        JsonType::Object => &["a namespace"],
        JsonType::String => &["text"],
    };
    choices.iter().copied().map(String::from)
}

/// `a, b or c`, without repeats.
pub(super) fn listed(choices: impl Iterator<Item = String>) -> String {
    let mut choices = Vec::from_iter(choices.unique());
    if choices.len() > MAX_LISTED + 1 {
        let others = choices.split_off(MAX_LISTED).len();
        choices.push(format!("one of {others} others"));
    }
    match choices.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} or {last}", rest.join(", ")),
        _ => choices.concat(),
    }
}

/// A JSON value as one line of notation.
pub(super) fn source_of(json: &Json) -> String {
    let layout = NotationOptions {
        one_line: true,
        ..NotationOptions::default()
    };
    let text = json.to_string();
    let value = json::read_either_dialect(&text, 0).ok();
    (value.and_then(|value| notation(&value, &layout).ok())).unwrap_or(text)
}
