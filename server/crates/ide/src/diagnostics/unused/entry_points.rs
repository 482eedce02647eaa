//! The names that are used from outside a project's code: by the interpreter, by a test runner, by
//! whoever starts the application, and by the users of a library.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use aplan_grammar::{Control, FileKind, Keyword};
use aplan_semantics::{Declared, FileSummary, Model, Symbol, words};
use serde_json::Value as Json;

use crate::limits::MAX_SEARCHED_TEXT_BYTES;
use crate::navigation::quoted_names::PUBLIC_NAMES;
use crate::{Analysis, ConfigFile, kind_of, read_file};

/// What people call the functions that they type in a session, in any letter case.
const USUAL_NAMES: [&str; 8] = [
    "Build",
    "Init",
    "Main",
    PUBLIC_NAMES,
    "Run",
    "Setup",
    "Start",
    "Version",
];

/// A script that has all of these is a user command.
const USER_COMMAND: [&str; 3] = ["Help", "List", "Run"];

/// The manifests of Tatin and Acre, each with its key for the namespace that is public.
const MANIFESTS: [(&str, &str); 2] = [("apl-package.json", "api"), ("acre.config", "API")];

/// The files that start, configure or document an application, and its web pages.
const EXTENSIONS: [&str; 19] = [
    "bat",
    "cfg",
    "cmd",
    "config",
    "dcfg",
    "dyalogbuild",
    "dyalogtest",
    "dyapp",
    "htm",
    "html",
    "ini",
    "js",
    "json",
    "json5",
    "md",
    "ps1",
    "sh",
    "xml",
    "yml",
];

#[derive(Default)]
pub(super) struct EntryPoints {
    /// The words of the files that are not in the index, as far as the project defines them.
    words: HashSet<String>,
    /// The folder of each manifest, and the name of the namespace that it makes public.
    interfaces: Vec<(PathBuf, String)>,
    /// The files that are each the whole of a package.
    packages: Vec<PathBuf>,
}

impl EntryPoints {
    pub fn around(file: &Analysis) -> Self {
        let (snapshot, mut found) = (file.snapshot(), Self::default());
        let Some(root) = &snapshot.root else {
            return found;
        };
        let names = HashSet::<_>::from_iter(
            snapshot
                .project
                .files()
                .flat_map(|it| it.declared())
                .map(Declared::name),
        );
        let walk = ignore::WalkBuilder::new(root)
            .require_git(false)
            .hidden(false)
            .filter_entry(|it| it.file_name() != ".git")
            .build();
        for entry in walk
            .flatten()
            .filter(|it| it.file_type().is_some_and(|it| it.is_file()))
        {
            let (path, bytes) = (
                entry.path(),
                entry.metadata().map_or(0, |it| it.len() as usize),
            );
            let is_wanted = match kind_of(path) {
                Some(kind) => {
                    bytes > FileSummary::bytes_read(kind) || matches!(kind, FileKind::PlainText(_))
                }
                None => path
                    .extension()
                    .is_some_and(|own| EXTENSIONS.iter().any(|it| own.eq_ignore_ascii_case(it))),
            };
            if is_wanted
                && bytes <= MAX_SEARCHED_TEXT_BYTES
                && let Ok(read) = read_file(path)
            {
                let own = words(&read.text)
                    .map(|(_, word)| word)
                    .filter(|word| names.contains(word));
                found.words.extend(own.map(String::from));
                found.read_manifest(path, &read.text);
            }
        }
        found
    }

    fn read_manifest(&mut self, path: &Path, text: &str) -> Option<()> {
        let (_, key) = MANIFESTS
            .into_iter()
            .find(|(name, _)| path.ends_with(name))?;
        let (manifest, folder): (Json, _) = (ConfigFile::Tatin.parse(text).ok()?, path.parent()?);
        let interface = manifest[key].as_str().and_then(|it| it.rsplit('.').next());
        self.interfaces
            .extend(interface.map(|name| (folder.into(), name.into())));
        self.packages
            .extend(manifest["source"].as_str().map(|it| folder.join(it)));
        Some(())
    }

    pub fn has(&self, file: &Analysis, model: &Model, declared: Declared, symbol: &Symbol) -> bool {
        let (resolver, unit, name) = (&model.resolver, declared.unit, declared.name());
        let (space, path, modifiers) = (unit.namespace(), &*unit.file.path, declared.modifiers());
        let is_public = !resolver.is_class(&space)
            && (space.name() == "API"
                || self.packages.iter().any(|it| it == path)
                || (self.interfaces.iter())
                    .any(|(folder, name)| path.starts_with(folder) && name == space.name()));
        let is_user_command = || {
            USER_COMMAND.contains(&name)
                && USER_COMMAND
                    .iter()
                    .all(|it| resolver.member(&space, it).is_some())
        };
        let implements = || {
            let mut lines = model
                .file
                .span_of(unit)
                .into_iter()
                .flat_map(|span| file.tree.root().items_in(span));
            lines.any(|line| {
                Control::of(line, &model.names.reader)
                    .is_some_and(|it| it.keyword == Keyword::Implements)
            })
        };
        modifiers.is_public
            || modifiers.is_override
            || is_public
            || unit.is_test()
            || self.words.contains(name)
            || declared.kind().is_code()
                && USUAL_NAMES.iter().any(|it| it.eq_ignore_ascii_case(name))
            || is_user_command()
            || resolver.is_called_implicitly(symbol)
            || implements()
    }
}
