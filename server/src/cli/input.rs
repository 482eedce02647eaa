//! A file that the user named or a walk found, or standard input.

use std::fmt::Display;
use std::fs::{File, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use aplan_grammar::FileKind;
use aplan_ide::{
    Analysis, Decoded, Grounds, Page, PageKind, ReadError, Refusal, Settings, SettingsFinder,
    Workspace, decode, kind_of, normal, read_bytes,
};
use same_file::Handle;

use super::console::{CommandError, Status};
use super::paths;

#[derive(Clone)]
pub struct Input {
    path: PathBuf,
    is_stdin: bool,
    /// Filled by [`Input::metadata`].
    metadata: OnceLock<Option<Metadata>>,
}

impl<T: Into<PathBuf>> From<T> for Input {
    fn from(path: T) -> Self {
        let path = path.into();
        Self {
            is_stdin: path.as_os_str() == "-",
            path,
            metadata: OnceLock::new(),
        }
    }
}

impl Input {
    /// The one file that a command's argument names or matches.
    pub fn named_by(argument: &Path) -> Result<Self, CommandError> {
        paths::expand_to_one(argument).map(Self::from)
    }

    /// Standard input, in place of the file at `path`.
    pub fn stdin_as(path: PathBuf) -> Self {
        Self {
            is_stdin: true,
            ..path.into()
        }
    }

    /// What is on disk at the path. The system is asked only once, since that is slow on Windows.
    pub fn metadata(&self) -> Option<&Metadata> {
        self.metadata
            .get_or_init(|| self.path.metadata().ok())
            .as_ref()
    }

    fn is_file(&self) -> bool {
        self.metadata().is_some_and(Metadata::is_file)
    }

    /// Standard input without a name has the path `-`, and so takes the settings of the current folder.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The path from which names are looked up. A stream has that of a file in the current folder.
    pub fn place(&self) -> PathBuf {
        normal(if self.is_file() {
            &self.path
        } else {
            Path::new("-")
        })
    }

    pub fn is_stdin(&self) -> bool {
        self.is_stdin
    }

    /// False for standard input that has no name.
    pub fn has_path(&self) -> bool {
        self.path.as_os_str() != "-"
    }

    /// Whether the input is the regular file at `path`, under any name or as standard input.
    pub fn is_same_file_as(&self, path: &Path) -> bool {
        let own = || match self.is_stdin() {
            true => Handle::stdin().ok(),
            // Opening a pipe would take its data.
            false => Handle::from_path(self.is_file().then_some(&self.path)?).ok(),
        };
        path.is_file() && Handle::from_path(path).is_ok_and(|other| own() == Some(other))
    }

    pub fn name(&self) -> String {
        match self.has_path() {
            true => self.path.to_string_lossy().into(),
            false => "<stdin>".into(),
        }
    }

    /// A file without an APL extension is taken for a script.
    fn kind(&self) -> FileKind {
        kind_of(&self.path).unwrap_or(FileKind::AnyApl)
    }

    pub fn bytes(&self) -> Result<Vec<u8>, CommandError> {
        let read = || match self.is_stdin() {
            true => read_bytes(io::stdin(), 0),
            // Windows would say only that access is denied.
            false if self.metadata().is_some_and(Metadata::is_dir) => {
                Err(io::Error::other("this is a folder").into())
            }
            false => read_bytes(
                File::open(&self.path)?,
                self.metadata().map_or(0, Metadata::len),
            ),
        };
        read().map_err(|error| CommandError {
            status: match error {
                ReadError::TooLarge => Status::Unknown,
                _ => Status::Unusable,
            },
            ..self.unusable(error)
        })
    }

    pub fn decoded(&self) -> Result<Decoded, CommandError> {
        decode(&self.bytes()?).map_err(|error| self.unusable(error))
    }

    /// `None` unless the input is Markdown or a notebook, by its extension.
    pub fn page(&self, decoded: &Decoded) -> Result<Option<Page>, Refusal> {
        PageKind::of(&self.path)
            .map(|kind| Page::read(kind, &decoded.text))
            .transpose()
    }

    /// The analysis of the input's `decoded` text, or of the script of its `page`. A file looks
    /// names up in the project around it, and a stream has no project.
    pub fn analysis(
        &self,
        decoded: &Decoded,
        page: Option<Page>,
        settings: Arc<Settings>,
        workspace: &Workspace,
    ) -> Result<Analysis, CommandError> {
        let source = match &page {
            Some(page) => page.script(settings.dialect),
            None => (workspace.parsed(&decoded.text, self.kind())).in_dialect(settings.dialect),
        };
        let analysis = Analysis::finished(&source, settings).in_page(page.map(Arc::new));
        match self.has_path() && (self.is_stdin || self.is_file()) {
            true if analysis.is_not_apl(&self.path) => {
                Err(self.unusable("this is not an APL file"))
            }
            true => Ok(analysis.located(normal(&self.path), workspace.clone())),
            false => Ok(analysis),
        }
    }

    pub fn refused(&self, refusal: Refusal) -> CommandError {
        let status = match refusal.grounds {
            Grounds::Unknown => Status::Unknown,
            _ => Status::Unusable,
        };
        CommandError {
            status,
            ..self.unusable(refusal.message)
        }
    }

    /// Fails on a mistake in `aplan.toml`, since any answer might then be wrong.
    pub fn settings(&self) -> Result<Arc<Settings>, CommandError> {
        let finder = SettingsFinder::default();
        match finder.around(&self.path).mistakes.first() {
            Some(mistake) => Err(CommandError::unusable(mistake)),
            None => Ok(finder.in_force(&self.path)),
        }
    }

    pub fn unusable(&self, cause: impl Display) -> CommandError {
        CommandError::unusable(format!("{}: {cause}", self.name()))
    }
}
