//! The nearest `aplan.toml`, laid over the editor's settings.

use std::collections::{BTreeSet, HashMap};
use std::fmt;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard};

use aplan_array::locked;
use aplan_display::visible;
use aplan_grammar::lookalike;
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde_json::Value as Json;
use toml::de::{DeTable, DeValue};

use super::entries::{is_group, within};
use super::{Schemas, Settings};
use crate::limits::MAX_SETTINGS_MISTAKES;
use crate::project::link::LinkFolders;
use crate::{Baseline, Place, ReadError, read_file};

pub const SETTINGS_FILE: &str = "aplan.toml";

/// The settings in force for a file.
#[derive(Debug)]
pub struct LocalSettings {
    pub settings: Arc<Settings>,
    /// The `aplan.toml` that was read.
    pub file: Option<PathBuf>,
    /// The mistakes in that file. Its other entries still apply.
    pub mistakes: Vec<SettingsError>,
    /// Why the baseline that the settings name cannot be read.
    pub baseline_error: Option<String>,
    excluded: Gitignore,
    included: Gitignore,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SettingsError {
    pub file: PathBuf,
    /// From 1.
    pub line: usize,
    pub message: String,
}

impl LocalSettings {
    /// Reads `file` over the editor's settings, whose paths and patterns are relative to `root`.
    fn read(file: Option<PathBuf>, editor: &Settings, root: Option<&Path>) -> Self {
        let mut settings = Settings {
            exclude: Vec::new(),
            baseline_file: None,
            schemas: Schemas::default(),
            ..editor.clone()
        };
        let mistakes = (file.iter().flat_map(|file| apply(file, &mut settings))).collect();
        if !settings.schemas.by_pattern.is_empty() {
            settings.schemas.folder = file.as_deref().and_then(Path::parent).map(normal);
        } else if !editor.schemas.by_pattern.is_empty() {
            settings.schemas = editor.schemas.clone();
            settings.schemas.folder = root.map(normal);
        }
        let mut root = root.map(normal).unwrap_or_default();
        let folder = file.as_deref().and_then(Path::parent);
        let baseline = match (folder, &settings.baseline_file) {
            (Some(folder), Some(name)) => Some(folder.join(name)),
            _ => (editor.baseline_file.as_ref()).map(|name| root.join(name)),
        };
        let baseline = baseline.map(|path| Baseline::read(&path));
        settings.baseline = baseline.clone().and_then(Result::ok);
        match folder {
            Some(folder) if !settings.exclude.is_empty() => root = folder.into(),
            _ => settings.exclude = editor.exclude.clone(),
        }
        let home = file.as_deref().and_then(Path::parent).unwrap_or(&root);
        Self {
            excluded: matcher(&root, &settings.exclude),
            included: matcher(home, &settings.include),
            settings: Arc::new(settings),
            file,
            mistakes,
            baseline_error: baseline.and_then(Result::err),
        }
    }

    pub fn excludes(&self, path: &Path, is_folder: bool) -> bool {
        is_matched(&self.excluded, path, is_folder)
    }

    pub fn includes(&self, page: &Path) -> bool {
        is_matched(&self.included, page, false)
    }
}

fn matcher(root: &Path, patterns: &[String]) -> Gitignore {
    let mut builder = GitignoreBuilder::new(root);
    for pattern in patterns {
        // Each was checked when it was set.
        _ = builder.add_line(None, pattern);
    }
    builder.build().unwrap_or_else(|_| Gitignore::empty())
}

fn is_matched(patterns: &Gitignore, path: &Path, is_folder: bool) -> bool {
    if patterns.is_empty() {
        return false;
    }
    let path = normal(path);
    let Ok(relative) = path.strip_prefix(patterns.path()) else {
        return false;
    };
    let relative = relative.strip_prefix("/").unwrap_or(relative);
    !relative.has_root() && (patterns.matched_path_or_any_parents(relative, is_folder)).is_ignore()
}

/// Reads each `aplan.toml` once, for one pass over many files. Clones share what was read.
#[derive(Clone, Default)]
pub struct SettingsFinder {
    editor: Arc<Settings>,
    root: Option<PathBuf>,
    by_folder: Arc<Mutex<HashMap<PathBuf, Arc<LocalSettings>>>>,
    in_force: Arc<Mutex<HashMap<PathBuf, Arc<Settings>>>>,
    pub(crate) link_folders: LinkFolders,
}

impl SettingsFinder {
    pub fn new(editor: Arc<Settings>, root: Option<&Path>) -> Self {
        Self {
            editor,
            root: root.map(Path::to_owned),
            by_folder: Arc::default(),
            in_force: Arc::default(),
            link_folders: LinkFolders::default(),
        }
    }

    pub fn around(&self, path: &Path) -> Arc<LocalSettings> {
        let path = normal(path);
        self.in_folder(path.parent().unwrap_or(&path), &mut self.known())
    }

    /// The settings of the `aplan.toml` in `folder`, or else those of the folder above.
    fn in_folder(
        &self,
        folder: &Path,
        known: &mut HashMap<PathBuf, Arc<LocalSettings>>,
    ) -> Arc<LocalSettings> {
        if let Some(local) = known.get(folder) {
            return local.clone();
        }
        let local = match (settings_file_in(folder), folder.parent()) {
            (None, Some(above)) => self.in_folder(above, known),
            (file, _) => Arc::new(LocalSettings::read(
                file,
                &self.editor,
                self.root.as_deref(),
            )),
        };
        known.insert(folder.into(), local.clone());
        local
    }

    /// The settings around `path`, with what loads the file and the system variables that it gets.
    pub fn in_force(&self, path: &Path) -> Arc<Settings> {
        let (settings, path) = (self.around(path).settings.clone(), normal(path));
        let (folders, folder) = (&self.link_folders, path.parent().unwrap_or(&path));
        let in_project = || {
            let system = folders.system(&path, settings.system());
            Arc::new(Settings {
                loader: folders.loader(folder),
                packages: folders.packages(folder),
                system_sources: system.sources,
                ..settings.with_system(system.values)
            })
        };
        if folders.is_package_file(&path) {
            return in_project();
        }
        let mut known = locked(&self.in_force);
        (known.entry(folder.into()).or_insert_with(in_project)).clone()
    }

    /// The mistakes in the configuration files of Link, Cider and Tatin that apply to `path`.
    pub fn project_mistakes(&self, path: &Path) -> Vec<SettingsError> {
        let path = normal(path);
        self.link_folders.mistakes(path.parent().unwrap_or(&path))
    }

    /// The mistakes of every file read so far, each once and in order.
    pub fn mistakes(&self) -> Vec<SettingsError> {
        let mut all: Vec<_> = self.known().values().cloned().collect();
        all.sort_by(|one, other| one.file.cmp(&other.file));
        all.dedup_by(|one, other| one.file == other.file);
        (all.iter().flat_map(|local| local.mistakes.clone())).collect()
    }

    /// Why the baselines that those files name cannot be read, each once and in order.
    pub fn baseline_errors(&self) -> BTreeSet<String> {
        let known = self.known();
        let errors = known.values().flat_map(|local| &local.baseline_error);
        errors.cloned().collect()
    }

    fn known(&self) -> MutexGuard<'_, HashMap<PathBuf, Arc<LocalSettings>>> {
        locked(&self.by_folder)
    }
}

fn settings_file_in(folder: &Path) -> Option<PathBuf> {
    let files = [SETTINGS_FILE, "aplan.TOML", "APLAN.TOML"].map(|name| folder.join(name));
    files.into_iter().find(|file| file.is_file())
}

/// `path` made absolute and without `..`. Symbolic links are not resolved.
pub fn normal(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let mut normal = PathBuf::new();
    for component in absolute.components() {
        match component {
            Component::ParentDir => _ = normal.pop(),
            _ => normal.push(component),
        }
    }
    normal
}

fn apply(file: &Path, settings: &mut Settings) -> Vec<SettingsError> {
    let mistake = |line, message: String| SettingsError {
        file: file.into(),
        line,
        message: visible(&message).into(),
    };
    let text = match read_file(file) {
        // TOML knows no lone CR.
        Ok(decoded) => decoded.text.replace("\r\n", "\n").replace('\r', "\n"),
        Err(ReadError::Decode(error)) => return vec![mistake(error.place.line, error.message)],
        Err(error) => return vec![mistake(1, error.to_string())],
    };
    let (table, errors) = DeTable::parse_recoverable(&text);
    let errors = errors.iter().take(MAX_SETTINGS_MISTAKES + 1);
    let mut found: Vec<_> = errors.map(|error| explain(error, &text)).collect();
    apply_table(settings, "", table.get_ref(), &mut found);
    found.sort_by_key(|(offset, _)| *offset);
    let placed = |(offset, message)| mistake(Place::in_text(&text, offset).line, message);
    let has_more = found.len() > MAX_SETTINGS_MISTAKES;
    let mut mistakes = Vec::from_iter(found.into_iter().take(MAX_SETTINGS_MISTAKES).map(placed));
    mistakes.dedup_by_key(|mistake| mistake.line);
    if let Some(last) = mistakes.last_mut().filter(|_| has_more) {
        last.message += ". There are more mistakes after this one";
    }
    mistakes
}

/// The offset and message of a TOML error. It names any look-alike of an ASCII character on the
/// line, since nobody would spot that.
fn explain(error: &toml::de::Error, text: &str) -> (usize, String) {
    let offset = text.floor_char_boundary(error.span().map_or(0, |span| span.start));
    let start = text[..offset].rfind('\n').map_or(0, |end| end + 1);
    let mut line = text[start..].chars().take_while(|&char| char != '\n');
    let is_pasted = |char: &char| !char.is_ascii() && lookalike(*char).is_some_and(str::is_ascii);
    let hint = line.find(is_pasted).map_or(String::new(), |char| {
        format!(" (the line has the look-alike U+{:04X})", u32::from(char))
    });
    (offset, format!("{}{hint}", error.message()))
}

fn apply_table(to: &mut Settings, group: &str, table: &DeTable, found: &mut Vec<(usize, String)>) {
    for (key, value) in table {
        let name = within(group, key.get_ref());
        match value.get_ref() {
            DeValue::Table(table) if is_group(&name) => apply_table(to, &name, table, found),
            other => {
                let mistake = to.set(&name, &as_json(other)).err();
                found.extend(mistake.map(|message| (value.span().start, message)));
            }
        }
    }
}

fn as_json(value: &DeValue) -> Json {
    match value {
        DeValue::String(text) => text.as_ref().into(),
        DeValue::Integer(int) => i64::from_str_radix(int.as_str(), int.radix()).ok().into(),
        DeValue::Float(float) => float.as_str().parse::<f64>().ok().into(),
        DeValue::Boolean(flag) => (*flag).into(),
        DeValue::Array(items) => items.iter().map(|item| as_json(item.get_ref())).collect(),
        DeValue::Datetime(date) => date.to_string().into(),
        DeValue::Table(table) => (table.iter())
            .map(|(key, value)| (key.get_ref().to_string(), as_json(value.get_ref())))
            .collect(),
    }
}

impl fmt::Display for SettingsError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = self.file.to_string_lossy();
        write!(
            formatter,
            "{}:{}: {}",
            visible(&file),
            self.line,
            self.message
        )
    }
}
