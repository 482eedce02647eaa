//! Each setting's name, its meaning and what it accepts, for an editor's JSON and `aplan.toml` alike.

use std::ops::RangeInclusive;

use aplan_display::{Headings, MAX_PRECISION, Style};
use aplan_grammar::{Dialect, DyalogVersion, is_name};
use ignore::gitignore::GitignoreBuilder;
use serde_json::Value as Json;

use super::{CallHints, Format, KeyboardMode, Settings};
use crate::editing::completion::KeyboardLayout;
use crate::{Code, Severity};
use aplan_formats::quoted;

/// Groups under `aplan` that only an editor reads.
pub(super) const EDITORS_OWN: [&str; 3] = ["inlinePreviews", "server", "trace"];

/// Stores a JSON value in the settings. The error says what the value must be.
type Setter = fn(&mut Settings, &Json) -> Result<(), String>;

/// Each setting has its text for the manual, its name, its default in JSON and its setter. A test
/// holds the default equal to that of [`Settings`], and with `UPDATE_EXPECT=1` writes the manual.
macro_rules! entries {
    ($($(#[doc = $text:literal])+ $name:literal = $default:tt => $set:expr,)*) => {
        pub(super) const ENTRIES: &[(&str, Setter)] = &[$(($name, $set),)*];

        /// The name, the default and the text of each setting.
        #[cfg(test)]
        pub(super) const REFERENCE: &[[&str; 3]] =
            &[$([$name, stringify!($default), concat!($($text),+)],)*];
    };
}

entries! {
    /// Whether `.apl` files are in `dyalog` or an [`other` APL](diagnostics.md#other-apls). `auto`
    /// decides for each file.
    "dialect" = "auto" => |to, json| choice(json, &DIALECTS).map(|it| to.dialect = it),
    /// The [style](display.md) of previews. `auto` is `min`, or `table` for a list of records in an
    /// editor.
    "style" = "auto" => |to, json| style(json).map(|it| to.style = it),
    /// Whether a first row of strings [names the columns](display.md#heading-rows): `auto`, `on` or
    /// `off`.
    "headings" = "auto" => |to, json| choice(json, &HEADINGS).map(|it| to.headings = it),
    /// The default `⎕PP`, 1 to 34.
    "precision" = 10 => |to, json| whole(json, 1..=MAX_PRECISION).map(|it| to.precision = it),
    /// The default `⎕IO`.
    "indexOrigin" = 1 => |to, json| whole(json, 0..=1).map(|it| to.index_origin = it as i32),
    /// The default `⎕ML`.
    "migrationLevel" = 1 => |to, json| whole(json, 0..=3).map(|it| to.migration_level = it as i32),
    /// Show the shapes of literals.
    "hints.shapes" = true => |to, json| flag(json).map(|it| to.hints.shapes = it),
    /// Show the values of computed items and statements.
    "hints.values" = true => |to, json| flag(json).map(|it| to.hints.values = it),
    /// Show the padding of short rows.
    "hints.padding" = true => |to, json| flag(json).map(|it| to.hints.padding = it),
    /// Which functions show [the values of a call](functions.md): `all`, the one at the `cursor`,
    /// or `off`.
    "hints.calls" = "all" => |to, json| {
        let choices = [
            ("all", CallHints::All),
            ("cursor", CallHints::Cursor),
            ("off", CallHints::Off),
        ];
        choice(json, &choices).map(|it| to.hints.calls = it)
    },
    /// A level for each [code](diagnostics.md): `error`, `warning`, `information`, `hint` or `off`.
    "diagnostics" = {} => |_, _| Err("a table of settings".into()),
    /// Files that are never checked or formatted, as patterns like those of `.gitignore`.
    "exclude" = [] => |to, json| patterns(json).map(|it| to.exclude = it),
    /// Patterns of the [Markdown files and notebooks](pages.md#checking-and-formatting) to check
    /// and format.
    "include" = [] => |to, json| patterns(json).map(|it| to.include = it),
    /// The path of a [baseline](ci.md#record-the-old-diagnostics) of old diagnostics.
    "baseline" = null => |to, json| file_name(json).map(|it| to.baseline_file = Some(it)),
    /// The oldest Dyalog that the code must [run in](diagnostics.md#unsupported-feature), `"17.1"`
    /// or later.
    "dyalogVersion" = null => |to, json| version(json).map(|it| to.dyalog_version = Some(it)),
    /// Names that are [defined outside the project](diagnostics.md#undefined-names), such as
    /// `["DRC", "sql_*"]`.
    "externalNames" = [] => |to, json| names(json).map(|it| to.external_names = it),
    /// Patterns of `.apla` files, each with the path of its [JSON
    /// Schema](data.md#check-a-file-against-a-schema).
    "schemas" = {} => |to, json| schemas(json).map(|it| to.schemas.by_pattern = it),
    /// Whether previews may [read the project's files](evaluation.md#files). `aplan.toml` cannot
    /// turn it on if the editor turns it off.
    "readFiles" = true => |to, json| {
        // An `aplan.toml` must not allow what the editor forbids, since it comes with the project.
        flag(json).map(|it| to.reads_files &= it)
    },
    /// Whether formatting also [indents functions](writing.md#functions), as Dyalog's editor does.
    "format.functions" = false => |to, json| flag(json).map(|it| to.format.functions = it),
    /// Spaces for each [level](writing.md#indentation) of a literal, 0 to 16.
    "format.indent" = null => |to, json| {
        whole(json, 0..=Format::MAX_INDENT).map(|it| to.format.indent = Some(it))
    },
    /// The [keys](writing.md#typing-apl) for glyphs: `us`, `uk`, or a layout of Ride such as
    /// `de_DE`.
    "keyboard.layout" = "us" => |to, json| {
        let layouts = KeyboardLayout::all()
            .iter()
            .map(|it| (it.name.as_str(), it));
        choice(json, &Vec::from_iter(layouts)).map(|it| to.keyboard.layout = it)
    },
    /// `direct` types a glyph at once, and `menu` offers it in a menu.
    "keyboard.mode" = "direct" => |to, json| {
        let modes = [KeyboardMode::Direct, KeyboardMode::Menu];
        choice(json, &modes.map(|it| (it.name(), it))).map(|it| to.keyboard.mode = it)
    },
    /// The character typed before a glyph's key.
    "keyboard.prefix" = "`" => |to, json| prefix(json).map(|it| to.keyboard.prefix = it),
}

const DIALECTS: [(&str, Option<Dialect>); 3] = [
    ("auto", None),
    ("dyalog", Some(Dialect::Dyalog)),
    ("other", Some(Dialect::Other)),
];

const HEADINGS: [(&str, Headings); 3] = [
    ("auto", Headings::Auto),
    ("on", Headings::On),
    ("off", Headings::Off),
];

const LEVELS: [(&str, Option<Severity>); 5] = [
    ("error", Some(Severity::Error)),
    ("warning", Some(Severity::Warning)),
    ("information", Some(Severity::Information)),
    ("hint", Some(Severity::Hint)),
    ("off", None),
];

impl Severity {
    pub fn name(self) -> &'static str {
        let level = LEVELS.iter().find(|level| level.1 == Some(self));
        level.expect("every severity is a level").0
    }
}

impl Settings {
    /// An editor's settings, under `aplan` or bare. A wrong entry keeps its default and gets a
    /// message; the others apply.
    pub fn from_json(json: &Json) -> (Self, Vec<String>) {
        let (mut settings, mut mistakes) = (Self::default(), Vec::new());
        settings.apply_json("", json.get("aplan").unwrap_or(json), &mut mistakes);
        (settings, mistakes)
    }

    fn apply_json(&mut self, name: &str, json: &Json, mistakes: &mut Vec<String>) {
        let group = name.split('.').next().unwrap_or(name);
        match json {
            _ if json.is_null() || EDITORS_OWN.contains(&group) => {}
            Json::Object(entries) if is_group(name) => {
                for (key, json) in entries {
                    self.apply_json(&within(name, key), json, mistakes);
                }
            }
            // Lua cannot tell an empty list from an empty object, so accept either for the other.
            Json::Array(items) if items.is_empty() && is_group(name) => {}
            Json::Object(entries) if entries.is_empty() => {}
            _ => mistakes.extend(self.set(name, json).err()),
        }
    }

    /// Applies one setting. The error is a message for the user.
    pub(super) fn set(&mut self, name: &str, json: &Json) -> Result<(), String> {
        let outcome = if let Some(code) = name.strip_prefix("diagnostics.") {
            let unknown = || format!("{} is not the code of a diagnostic", quoted(code));
            let code = Code::named(code).ok_or_else(unknown)?;
            choice(json, &LEVELS).map(|level| _ = self.diagnostics.insert(code, level))
        } else if let Some((_, set)) = ENTRIES.iter().find(|entry| entry.0 == name) {
            set(self, json)
        } else if is_group(name) {
            Err("a table of settings".into())
        } else {
            return Err(no_such_setting(name));
        };
        let name = if name.is_empty() { "aplan" } else { name };
        outcome.map_err(|wanted| {
            format!(
                "`{name}` must be {wanted}, not {}",
                quoted(&json.to_string())
            )
        })
    }
}

pub(super) fn within(group: &str, key: &str) -> String {
    match group {
        "" => key.into(),
        _ => format!("{group}.{key}"),
    }
}

pub(super) fn is_group(name: &str) -> bool {
    let mut groups = ENTRIES.iter().filter_map(|entry| entry.0.split_once('.'));
    matches!(name, "" | "diagnostics") || groups.any(|(group, _)| group == name)
}

fn no_such_setting(name: &str) -> String {
    let letters = |name: &str| name.replace(['-', '_', '.'], "").to_lowercase();
    let mut names = ENTRIES.iter().map(|entry| entry.0);
    let advice = match names.clone().find(|known| letters(known) == letters(name)) {
        Some(known) => format!("write `{known}`"),
        None => format!("use {}", Vec::from_iter(&mut names).join(", ")),
    };
    format!("{} is not a setting: {advice}", quoted(name))
}

fn style(json: &Json) -> Result<Option<Style>, String> {
    let named = Style::ALL.map(|style| (style.name(), Some(style)));
    match json.as_str().map(str::parse) {
        Some(Ok(style)) => Ok(Some(style)),
        _ => choice(json, &[&[("auto", None)][..], &named].concat()),
    }
}

fn choice<T: Copy>(json: &Json, choices: &[(&str, T)]) -> Result<T, String> {
    let chosen = choices.iter().find(|(name, _)| json == name);
    chosen.map(|choice| choice.1).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|choice| choice.0).collect();
        format!("one of {}", names.join(", "))
    })
}

fn whole(json: &Json, range: RangeInclusive<usize>) -> Result<usize, String> {
    let number = range.clone().find(|&n| json.as_f64() == Some(n as f64));
    number.ok_or_else(|| format!("a whole number from {} to {}", range.start(), range.end()))
}

fn file_name(json: &Json) -> Result<String, String> {
    let name = json.as_str().filter(|name| !name.is_empty());
    let name = name.ok_or("the path of a file")?;
    // The same settings serve a team on every system.
    Ok(name.replace('\\', "/"))
}

/// Takes a number too, since `dyalogVersion = 18.2` is an easy slip.
fn version(json: &Json) -> Result<DyalogVersion, String> {
    let text = json.as_str().map_or_else(|| json.to_string(), Into::into);
    let oldest = DyalogVersion::OLDEST;
    let version = DyalogVersion::parse(&text).filter(|version| *version >= oldest);
    version.ok_or_else(|| format!("a version from {oldest} on, such as \"19.0\""))
}

fn flag(json: &Json) -> Result<bool, String> {
    json.as_bool().ok_or_else(|| "true or false".into())
}

fn prefix(json: &Json) -> Result<char, String> {
    let char = json.as_str().and_then(|text| text.parse::<char>().ok());
    let is_typed = |char: &char| !char.is_whitespace() && !char.is_control();
    char.filter(is_typed).ok_or_else(|| "one character".into())
}

fn names(json: &Json) -> Result<Vec<String>, String> {
    let wanted = "a list of names, each of which may end in `*`";
    let name = |json: &Json| match json.as_str().ok_or(wanted)? {
        name if is_name(name.strip_suffix('*').unwrap_or(name)) => Ok(name.to_owned()),
        other => Err(format!("{wanted} ({} is none)", quoted(other))),
    };
    json.as_array().ok_or(wanted)?.iter().map(name).collect()
}

fn schemas(json: &Json) -> Result<Vec<(String, String)>, String> {
    let wanted = "a table of patterns in quotes, each with the path of a schema";
    let entry = |(pattern, path): (&String, &Json)| {
        patterns(&Json::from([pattern.as_str()])).map_err(|_| wanted)?;
        Ok((pattern.clone(), path.as_str().ok_or(wanted)?.to_owned()))
    };
    match json {
        // Lua sends an empty table as a list.
        Json::Array(items) if items.is_empty() => Ok(Vec::new()),
        _ => json.as_object().ok_or(wanted)?.iter().map(entry).collect(),
    }
}

fn patterns(json: &Json) -> Result<Vec<String>, String> {
    let wanted = "a list of patterns";
    let pattern = |json: &Json| {
        let pattern = json.as_str().ok_or(wanted)?;
        match GitignoreBuilder::new("").add_line(None, pattern) {
            Ok(_) => Ok(pattern.to_owned()),
            Err(_) => Err(format!("{wanted} ({} is none)", quoted(pattern))),
        }
    };
    json.as_array().ok_or(wanted)?.iter().map(pattern).collect()
}
