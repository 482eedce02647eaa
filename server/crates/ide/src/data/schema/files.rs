//! Reads a schema and the files that it refers to, and keeps it until one of them changes.

use std::collections::HashMap;
use std::error::Error;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use aplan_array::locked;
use aplan_formats::quoted;
use jsonschema::error::ValidationErrorKind;
use jsonschema::{ValidationError, ValidationOptions, Validator};
use referencing::{Draft, Registry, Retrieve, Uri};
use serde_json::Value as Json;
use url::Url;

use super::probes::ProbeCache;
use crate::project::saved::Stamp;
use crate::{ConvertOptions, DataFormat, ReadError, convert, describe, read_file};

pub(crate) struct Schema {
    pub(super) validator: Validator,
    pub(super) registry: Registry<'static>,
    pub(super) uri: Uri<String>,
    pub(super) draft: Draft,
    /// Whether what a reference leads to may depend on the way by which it was reached.
    pub(super) has_dynamic_anchors: bool,
    pub(super) probes: ProbeCache,
}

/// The schemas that have been read, by their file and the root of its project.
#[derive(Default)]
pub(crate) struct SchemaFiles {
    loaded: Mutex<HashMap<(PathBuf, PathBuf), Loaded>>,
    /// How often a schema was found to have changed.
    changes: AtomicU64,
    changes_reported: AtomicU64,
}

struct Loaded {
    /// The error is a clause that says why the schema cannot be used.
    schema: Result<Arc<Schema>, String>,
    files: Vec<SourceFile>,
}

/// A file that was needed, as it was then.
struct SourceFile {
    path: PathBuf,
    stamp: Stamp,
    text: Result<String, String>,
}

impl SchemaFiles {
    /// The schema as it is on disk now. It may refer only to files under `root`.
    pub fn get(&self, file: &Path, root: &Path) -> Result<Arc<Schema>, String> {
        let (key, mut loaded) = ((file.to_owned(), root.to_owned()), locked(&self.loaded));
        if let Some(known) = loaded.get_mut(&key) {
            if known.is_current(root) {
                return known.schema.clone();
            }
            self.changes.fetch_add(1, Ordering::Relaxed);
        }
        let fresh = loaded.entry(key).insert_entry(Loaded::read(file, root));
        fresh.get().schema.clone()
    }

    /// Forgets the schemas whose files have changed. True if any has changed since the last call.
    pub fn scan(&self) -> bool {
        let mut loaded = locked(&self.loaded);
        let changed = loaded.extract_if(|(_, root), it| !it.is_current(root));
        (self.changes).fetch_add(changed.count() as u64, Ordering::Relaxed);
        self.changes_reported
            .swap(self.changes(), Ordering::Relaxed)
            != self.changes()
    }

    pub fn changes(&self) -> u64 {
        self.changes.load(Ordering::Relaxed)
    }
}

impl Loaded {
    fn read(file: &Path, root: &Path) -> Self {
        let files = Arc::default();
        let reader = ProjectFiles {
            root: root.into(),
            schema: file.into(),
            id: None,
            read: Arc::clone(&files),
        };
        let schema = compile(reader).map(Arc::new);
        let files = std::mem::take(&mut *locked(&files));
        Self { schema, files }
    }

    fn is_current(&mut self, root: &Path) -> bool {
        self.files.iter_mut().all(|file| {
            if file.text.is_ok() && file.stamp.is_unchanged(stamp_of(&file.path)) {
                return true;
            }
            let now = SourceFile::read(&file.path, root);
            std::mem::replace(file, now).text == file.text
        })
    }
}

fn compile(mut reader: ProjectFiles) -> Result<Schema, String> {
    let name = shown(&reader.schema, &reader.root);
    let json = reader.json(&reader.schema)?;
    let url = Url::from_file_path(&reader.schema).map_err(|()| format!("{name} is no file"))?;
    let draft = Draft::default().detect(&json);
    reader.id = draft.id_of(&json).and_then(|id| Url::parse(id).ok());
    let bad_reference = |error: &referencing::Error| match error {
        referencing::Error::Unretrievable { source, .. } => {
            format!("{name} refers to another file, and {source}")
        }
        referencing::Error::UnknownSpecification { specification } => {
            format!("the `$schema` of {name} is no draft that aplan knows: `{specification}`")
        }
        other => format!("{name} has a reference that leads nowhere: {other}"),
    };
    // A Windows path may have characters that a URL leaves as they are, and a URI does not allow.
    let escape = |char| match char {
        '[' | ']' | '|' | '^' => format!("%{:02X}", char as u8),
        _ => String::from(char),
    };
    let address = String::from_iter(url.as_str().chars().map(escape));
    let uri = referencing::uri::from_str(&address).map_err(|error| bad_reference(&error))?;
    let files = reader.read.clone();
    let registry = Registry::new().retriever(reader);
    let registry = (registry.add(&address, json.clone()))
        .and_then(|registry| registry.prepare())
        .map_err(|error| bad_reference(&error))?;
    let invalid = |error: ValidationError| match error.kind() {
        ValidationErrorKind::Referencing(error) => bad_reference(error),
        _ => {
            let place = format!("#{}", error.instance_path());
            let reason = error.masked_with(quoted(&error.instance().to_string()));
            format!("{name} is not a valid JSON Schema: at `{place}`, {reason}")
        }
    };
    let validator = options(&registry).with_base_uri(address).build(&json);
    let has_dynamic_anchors = (locked(&files).iter().flat_map(|file| &file.text))
        .any(|text| text.contains("dynamicAnchor") || text.contains("recursiveAnchor"));
    Ok(Schema {
        validator: validator.map_err(invalid)?,
        registry,
        uri,
        draft,
        has_dynamic_anchors,
        probes: ProbeCache::default(),
    })
}

/// How a schema, or a part of it, is compiled.
pub(super) fn options<'r>(registry: &'r Registry) -> ValidationOptions<'r> {
    let options = jsonschema::options().offline().with_registry(registry);
    // Only draft 7 lets a validator look inside strings, and its schemas do not expect that.
    options.without_content_media_type_support("application/json")
}

/// Gives the validator the files of the project, and nothing else.
struct ProjectFiles {
    root: PathBuf,
    schema: PathBuf,
    /// The schema's `$id`. The addresses beside it stand for the files beside the schema.
    id: Option<Url>,
    read: Arc<Mutex<Vec<SourceFile>>>,
}

impl ProjectFiles {
    fn json(&self, path: &Path) -> Result<Json, String> {
        let file = SourceFile::read(path, &self.root);
        let text = file.text.clone();
        locked(&self.read).push(file);
        let (text, name) = (text?, shown(path, &self.root));
        let format = DataFormat::of(path).unwrap_or(DataFormat::Json);
        let json = convert(&text, format, DataFormat::Json, &ConvertOptions::default())
            .map_err(|refusal| format!("{name} cannot be read: {}", describe(&refusal, &text)))?;
        serde_json::from_str(&json).map_err(|error| format!("{name} cannot be read: {error}"))
    }

    fn file_at(&self, address: &str) -> Option<PathBuf> {
        let url = Url::parse(address).ok()?;
        if url.scheme() == "file" {
            return url.to_file_path().ok();
        }
        let relative = self.id.as_ref()?.make_relative(&url)?;
        self.beside_schema(&relative)
    }

    /// The file beside the schema that has the last name in `address`, if its `$id` is that address.
    fn copy_of(&self, address: &str) -> Option<Json> {
        let url = Url::parse(address).ok()?;
        let json = self
            .json(&self.beside_schema(url.path_segments()?.next_back()?)?)
            .ok()?;
        let id = Draft::default().detect(&json).id_of(&json)?;
        (id.trim_end_matches('#') == address).then_some(json)
    }

    fn beside_schema(&self, relative: &str) -> Option<PathBuf> {
        let beside = Url::from_file_path(&self.schema).ok()?.join(relative);
        let path = beside.ok()?.to_file_path().ok()?;
        // An address often leaves out the extension that its file has.
        Some(match path.extension() {
            None => path.with_extension("json"),
            Some(_) => path,
        })
    }
}

impl Retrieve for ProjectFiles {
    fn retrieve(&self, uri: &Uri<String>) -> Result<Json, Box<dyn Error + Send + Sync>> {
        let address = uri.as_str();
        match self.file_at(address).map(|path| self.json(&path)) {
            Some(Err(reason)) if !address.starts_with("file:") => {
                Err(format!("{reason} (that file stands for `{address}`)").into())
            }
            Some(read) => Ok(read?),
            None => Ok(self.copy_of(address).ok_or_else(|| not_fetched(address))?),
        }
    }
}

pub(super) fn not_fetched(address: &str) -> String {
    format!(
        "`{address}` is not a file, and aplan never uses the network: save a copy in the project"
    )
}

impl SourceFile {
    fn read(path: &Path, root: &Path) -> Self {
        let name = shown(path, root);
        let outside = || format!("{name} is outside the project, where aplan reads nothing");
        // The path as written is tested first, since even a look at a share uses the network.
        let stamp = path.starts_with(root).then(|| stamp_of(path));
        let text = || {
            stamp.ok_or_else(outside)?;
            let unreadable = |error: ReadError| match error {
                ReadError::Io(error) if error.kind() == ErrorKind::NotFound => {
                    format!("there is no file {name}")
                }
                other => format!("{name} cannot be read: {other}"),
            };
            let real = |path: &Path| path.canonicalize().map_err(|it| unreadable(it.into()));
            match real(path)?.starts_with(real(root)?) {
                true => Ok(read_file(path).map_err(unreadable)?.text),
                false => Err(outside()),
            }
        };
        Self {
            path: path.into(),
            stamp: stamp.unwrap_or_default(),
            text: text(),
        }
    }
}

fn stamp_of(path: &Path) -> Stamp {
    (path.metadata().as_ref()).map_or_else(|_| Stamp::default(), Stamp::of)
}

/// `path` from the root of the project, in backticks.
fn shown(path: &Path, root: &Path) -> String {
    let inner = path.strip_prefix(root).unwrap_or(path);
    format!("`{}`", inner.to_string_lossy().replace('\\', "/"))
}
