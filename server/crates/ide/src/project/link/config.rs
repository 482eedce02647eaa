//! The configuration files of Link, Cider and Tatin, which are all JSON5.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use aplan_eval::System;
use aplan_formats::quoted;
use aplan_grammar::Span;
use aplan_semantics::{LinkConfig, SystemAssignment, SystemVariable};
use serde_json::Value as Json;

use super::link_settings::{link_config, link_errors};
use super::system::{SystemFile, assigned};
use crate::limits::{MAX_CONFIGURATION_BRACKETS, MAX_CONFIGURATION_BYTES};
use crate::project::roots::is_general_folder;
use crate::{DiskCase, Place, ReadError, SettingsError, normal, read_file};

pub const LINK_CONFIG: &str = ".linkconfig";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConfigFile {
    Link,
    Cider,
    Tatin,
}

pub(crate) struct ConfigError {
    pub span: Span,
    pub message: String,
}

/// What the configuration files of one folder say.
#[derive(Default)]
pub(super) struct Configs {
    pub files: Vec<ConfigFile>,
    /// `Some` for any `.linkconfig`, even a malformed one. It holds the settings, if there are any.
    pub link: Option<Option<Arc<LinkConfig>>>,
    /// Cider's comes before Tatin's.
    pub manifests: Vec<Arc<Manifest>>,
    pub mistakes: Vec<SettingsError>,
    pub is_acre: bool,
    pub is_repository: bool,
}

/// A `cider.config` or an `apl-package.json`.
pub(super) struct Manifest {
    pub file: ConfigFile,
    /// The folder or the one file that is loaded.
    pub source: PathBuf,
    pub system: SystemFile,
    /// Cider's section `LINK`, which the settings in a `.linkconfig` replace.
    pub link: Arc<LinkConfig>,
    /// Where Cider finds packages: a folder, which `=` and the namespace that gets them may follow.
    pub package_folders: Vec<String>,
    /// The `name` in an `apl-package.json`.
    pub package_name: Option<String>,
}

impl ConfigFile {
    const ALL: [Self; 3] = [Self::Link, Self::Cider, Self::Tatin];

    pub fn at(path: &Path) -> Option<Self> {
        Self::ALL.into_iter().find(|it| path.ends_with(it.name()))
    }

    pub fn name(self) -> &'static str {
        [LINK_CONFIG, "cider.config", "apl-package.json"][self as usize]
    }

    fn tool(self) -> &'static str {
        ["Link", "Cider", "Tatin"][self as usize]
    }

    /// What the tool would refuse in `text`.
    pub(crate) fn errors(self, text: &str) -> Vec<ConfigError> {
        let json = match self.parse(text) {
            Ok(json) => json,
            Err(error) => return vec![error],
        };
        let refused = |(key, assignment): (&str, SystemAssignment)| {
            let (name, value) = (assignment.variable.name(), quoted(&assignment.value));
            let message = format!("{} cannot set `{name}` to {value}", self.tool());
            (assigned(&assignment, System::default()).is_none()).then(|| (key.into(), message))
        };
        let by_key = match self {
            Self::Link => link_errors(&json),
            _ => Vec::from_iter(self.assignments(&json).filter_map(refused)),
        };
        let placed = |(key, message): (String, _)| ConfigError {
            span: span_of_key(text, &key),
            message,
        };
        by_key.into_iter().map(placed).collect()
    }

    /// The object that `text` holds.
    pub(crate) fn parse(self, text: &str) -> Result<Json, ConfigError> {
        if text.matches(['[', '{']).count() > MAX_CONFIGURATION_BRACKETS {
            return Err(ConfigError {
                span: 0..0,
                message: format!(
                    "this file is not read: it is past aplan's limit of \
                     {MAX_CONFIGURATION_BRACKETS} opening brackets"
                ),
            });
        }
        let error = |offset, cause: &str| ConfigError {
            span: offset..offset,
            message: format!("{} cannot read this file: {cause}", self.tool()),
        };
        match json5::from_str::<Json>(text) {
            Ok(json) if json.is_object() => Ok(json),
            Ok(_) => Err(error(0, "it must be one JSON5 object, in `{` and `}`")),
            Err(found) => {
                let cause = (found.code()).map_or(found.to_string(), |code| code.to_string());
                let offset = (found.position())
                    .map_or(text.trim_end().len(), |position| offset_of(text, position));
                Err(error(offset, &format!("it is not valid JSON5 ({cause})")))
            }
        }
    }

    /// The system variables that a manifest sets, each with its key.
    fn assignments(self, json: &Json) -> impl Iterator<Item = (&str, SystemAssignment)> {
        let (section, has_only_io_and_ml) = match self {
            Self::Cider if json["SYSVARS"].is_object() => (&json["SYSVARS"], false),
            // This is where Cider had them before version 0.3.
            Self::Cider => (&json["CIDER"], true),
            _ => (json, true),
        };
        let entries = section.as_object().into_iter().flatten();
        entries.filter_map(move |(key, value)| {
            // In a package, -1 leaves the variable as it is.
            let is_read = (!has_only_io_and_ml || key == "io" || key == "ml")
                && (self == Self::Cider || *value != -1);
            let assignment = SystemAssignment {
                variable: SystemVariable::named(&format!("⎕{key}")).filter(|_| is_read)?,
                is_in_parent: true,
                value: match value {
                    // Cider executes the text of the value.
                    Json::String(text) if self == Self::Cider => text.clone(),
                    // Some versions of Tatin wrote `io: [1]`, and a system variable takes such a vector.
                    Json::Array(items) if items.len() == 1 => items[0].to_string(),
                    _ => value.to_string().replace('-', "¯"),
                },
            };
            Some((key.as_str(), assignment))
        })
    }

    fn manifest(self, folder: &Path, json: &Json) -> Manifest {
        let source = match self {
            Self::Cider => &json["CIDER"]["source"],
            _ => &json["source"],
        };
        let source = source.as_str().unwrap_or_default().replace('\\', "/");
        let source = normal(&folder.join(source.trim_start_matches('/')));
        let assignments = self.assignments(json).map(|(_, assignment)| assignment);
        let cider = &json["CIDER"];
        let lists = [
            &cider["dependencies"]["tatin"],
            &cider["dependencies"]["nuget"],
            &cider["dependencies_dev"]["tatin"],
            // Older versions of Cider have one list, with commas.
            &cider["tatinFolder"],
        ];
        let lists = lists.into_iter().filter_map(Json::as_str);
        Manifest {
            package_folders: lists
                .flat_map(|list| list.split(','))
                .map(Into::into)
                .collect(),
            package_name: json["name"].as_str().map(Into::into),
            file: self,
            source: DiskCase::default().correct_below(folder, &source),
            system: SystemFile {
                path: folder.join(self.name()),
                assignments: assignments.collect(),
            },
            link: link_config(&json["LINK"]).unwrap_or_default(),
        }
    }
}

impl Configs {
    pub fn read(folder: &Path) -> Self {
        let has = |name| folder.join(name).exists();
        let mut configs = Self {
            is_acre: has("acre.config") || has("acreconfig.txt"),
            is_repository: has(".git"),
            ..Self::default()
        };
        for file in ConfigFile::ALL {
            let path = folder.join(file.name());
            if !path.is_file() || is_general_folder(folder) {
                continue;
            }
            let json = configs.read_json(file, &path);
            configs.files.push(file);
            match (file, json) {
                (ConfigFile::Link, json) => {
                    configs.link = Some(json.and_then(|json| link_config(&json["Settings"])));
                }
                (_, Some(json)) => configs.add_manifest(file.manifest(folder, &json)),
                (_, None) => {}
            }
        }
        configs
    }

    /// Whether the folder is the root of a project, of which only a part may be loaded.
    pub fn is_project(&self) -> bool {
        self.is_acre || self.files.iter().any(|file| *file != ConfigFile::Link)
    }

    fn add_manifest(&mut self, manifest: Manifest) {
        if !manifest.source.exists() {
            self.mistakes.push(SettingsError {
                file: manifest.system.path.clone(),
                line: 1,
                message: "its `source` does not exist, so its system variables apply to no file"
                    .into(),
            });
        }
        self.manifests.push(manifest.into());
    }

    /// Adds the file's errors to `mistakes`.
    fn read_json(&mut self, file: ConfigFile, path: &Path) -> Option<Json> {
        let mut note = |line, message| {
            let file = path.into();
            self.mistakes.push(SettingsError {
                file,
                line,
                message,
            });
        };
        let text = (read_small_file(path).map_err(|error| note(1, error.to_string()))).ok()?;
        for error in file.errors(&text) {
            note(Place::in_text(&text, error.span.start).line, error.message);
        }
        file.parse(&text).ok()
    }
}

pub(super) fn read_small_file(path: &Path) -> Result<String, ReadError> {
    if path.metadata()?.len() > MAX_CONFIGURATION_BYTES {
        return Err(std::io::Error::from(std::io::ErrorKind::FileTooLarge).into());
    }
    Ok(read_file(path)?.text)
}

fn offset_of(text: &str, position: json5::Position) -> usize {
    let text = ropey::Rope::from_str(text);
    let line_start = text.line_to_char(position.line.min(text.len_lines()));
    text.char_to_byte((line_start + position.column).min(text.len_chars()))
}

/// Where `key` first stands before a colon. The parser keeps no places.
fn span_of_key(text: &str, key: &str) -> Span {
    let mut spans = text.match_indices(key).map(|(at, _)| at..at + key.len());
    let is_key = |span: &Span| {
        let after = text[span.end..].trim_start_matches(['"', '\'', ' ']);
        after.starts_with(':') && !text[..span.start].ends_with(char::is_alphanumeric)
    };
    spans.find(is_key).unwrap_or(0..0)
}
