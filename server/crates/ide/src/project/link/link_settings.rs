//! The entries of a `.linkconfig`: those that aplan uses, and those that make Link refuse the folder.

use std::sync::Arc;

use aplan_formats::quoted;
use aplan_semantics::LinkConfig;
use serde_json::Value as Json;

const SECTIONS: [&str; 4] = ["Settings", "Debug", "SourceFlags", "LinkVersion"];

const DEBUG_OPTIONS: [&str; 2] = ["notify", "debug"];

/// What a setting must be.
#[derive(Clone, Copy)]
enum Expected {
    Flag,
    Word(&'static [&'static str]),
    Text,
    Texts,
    Anything,
}

const SETTINGS: [(&str, Expected); 21] = [
    ("arrays", Expected::Anything),
    ("beforeRead", Expected::Text),
    ("beforeWrite", Expected::Text),
    ("caseCode", Expected::Flag),
    ("codeExtensions", Expected::Texts),
    ("customExtensions", Expected::Texts),
    ("fastLoad", Expected::Flag),
    ("flatten", Expected::Flag),
    ("forceExtensions", Expected::Flag),
    ("forceFilenames", Expected::Flag),
    ("getFilename", Expected::Text),
    ("ignoreconfig", Expected::Flag),
    ("overwrite", Expected::Flag),
    ("preloaded", Expected::Flag),
    ("proceed", Expected::Anything),
    ("recordFlags", Expected::Flag),
    ("source", Expected::Word(&["auto", "dir", "ns"])),
    ("sysVars", Expected::Flag),
    ("text", Expected::Word(&["aplan", "plain"])),
    ("typeExtensions", Expected::Anything),
    ("watch", Expected::Word(&["both", "dir", "ns", "none"])),
];

/// The extension that Link writes for each name class. It loads these even if `codeExtensions`
/// leaves them out, unless `typeExtensions` gives the class another.
const TYPE_EXTENSIONS: [(f64, &str); 6] = [
    (2.0, "apla"),
    (3.0, "aplf"),
    (4.0, "aplo"),
    (9.1, "apln"),
    (9.4, "aplc"),
    (9.5, "apli"),
];

/// `None` unless `settings` is an object.
pub(super) fn link_config(settings: &Json) -> Option<Arc<LinkConfig>> {
    settings.as_object()?;
    // Link refuses `true`, which gets a warning, but what is meant is clear.
    let is_on = |name| settings[name].as_f64() == Some(1.0) || settings[name] == true;
    let mut extensions = match texts(&settings["codeExtensions"]) {
        Some(listed) => Vec::from_iter(listed.iter().map(|it| it.trim_start_matches('.').into())),
        None => LinkConfig::default().extensions,
    };
    let pairs = settings["typeExtensions"].as_array().into_iter().flatten();
    let mut types = Vec::from_iter(pairs.filter_map(|it| it[0].as_f64().zip(it[1].as_str())));
    for (class, extension) in TYPE_EXTENSIONS {
        if types.iter().all(|(listed, _)| *listed != class) {
            types.push((class, extension));
        }
    }
    extensions.extend(types.into_iter().map(|(_, extension)| extension.into()));
    Some(Arc::new(LinkConfig {
        flatten: is_on("flatten"),
        fast_load: is_on("fastLoad"),
        extensions,
        is_project_space: false,
    }))
}

/// The key and the message of each entry that Link refuses.
pub(super) fn link_errors(json: &Json) -> Vec<(String, String)> {
    let mut errors = Vec::new();
    let mut refuse = |key: &str, cause: String| {
        let message = format!("Link refuses to load this folder: {cause}");
        errors.push((key.into(), message));
    };
    for (key, value) in entries(json) {
        match key {
            "Settings" | "Debug" if !value.is_object() => {
                refuse(key, format!("`{key}` must be an object"));
            }
            "SourceFlags" if !are_source_flags(value) => {
                refuse(key, format!("`{key}` must list objects with a `Name`"));
            }
            _ if !SECTIONS.contains(&key) => refuse(key, unknown("section", key, &SECTIONS)),
            _ => {}
        }
    }
    for (key, _) in entries(&json["Debug"]).filter(|(key, _)| !DEBUG_OPTIONS.contains(key)) {
        refuse(key, unknown("debug option", key, &DEBUG_OPTIONS));
    }
    for (key, value) in entries(&json["Settings"]) {
        match SETTINGS.iter().find(|(name, _)| *name == key) {
            None => refuse(key, unknown("setting", key, &SETTINGS.map(|it| it.0))),
            Some((_, expected)) if !expected.allows(value) => {
                refuse(key, format!("`{key}` must be {}", expected.description()));
            }
            Some(_) => {}
        }
    }
    errors
}

impl Expected {
    fn allows(self, value: &Json) -> bool {
        match self {
            Self::Flag => matches!(value.as_f64(), Some(0.0 | 1.0)),
            Self::Word(words) => value.as_str().is_some_and(|word| words.contains(&word)),
            Self::Text => value.is_string(),
            Self::Texts => texts(value).is_some(),
            Self::Anything => true,
        }
    }

    fn description(self) -> String {
        match self {
            Self::Flag => "0 or 1".into(),
            Self::Word(words) => format!("one of \"{}\"", words.join("\", \"")),
            Self::Text => "a string".into(),
            Self::Texts => "a list of strings".into(),
            Self::Anything => "any value".into(),
        }
    }
}

fn unknown(what: &str, key: &str, known: &[&str]) -> String {
    let start = format!("it has no {what} {}", quoted(key));
    match known.iter().find(|name| name.eq_ignore_ascii_case(key)) {
        Some(meant) => format!("{start}: write `{meant}`"),
        None if known.len() <= SECTIONS.len() => format!("{start}, only `{}`", known.join("`, `")),
        None => start,
    }
}

fn are_source_flags(value: &Json) -> bool {
    (value.as_array()).is_some_and(|all| all.iter().all(|flags| flags["Name"].is_string()))
}

fn entries(json: &Json) -> impl Iterator<Item = (&str, &Json)> {
    let entries = json.as_object().into_iter().flatten();
    entries.map(|(key, value)| (key.as_str(), value))
}

/// A list of strings, or one string.
fn texts(value: &Json) -> Option<Vec<&str>> {
    match value {
        Json::Array(items) => items.iter().map(Json::as_str).collect(),
        _ => Some(vec![value.as_str()?]),
    }
}
