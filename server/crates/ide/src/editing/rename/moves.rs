//! Finds the file or folder that must move with a renamed name.

use std::path::Path;

use aplan_grammar::{StructureKind, Structures};
use aplan_semantics::{Declared, FileName, Strength, Symbol};

use super::{FileModel, Move, Renaming, Verdict};

/// The limit of the usual file systems.
const MAX_FILE_NAME_BYTES: usize = 255;

impl Renaming<'_> {
    pub(super) fn move_of(&self, code: FileModel, symbol: &Symbol) -> Verdict<Option<Move>> {
        let (resolver, name) = (&code.model.resolver, self.name);
        if let Some(folder) = resolver.folder(symbol) {
            let is_top = folder.is_top() || folder.is_project_root() || symbol.name() != name;
            return match is_top {
                true => Err(format!(
                    "`{name}` is the top of a project, and is named when that is loaded."
                )),
                false => self
                    .moved(&folder.path, |name| FileName::of_folder(name), true)
                    .map(Some),
            };
        }
        let defined = resolver
            .declarations(symbol)
            .take_while(|found| found.strength() == Strength::Defined);
        let defined = Vec::from_iter(defined);
        if defined.iter().any(|found| is_accessor(code, *found)) {
            return Err(format!(
                "Dyalog finds a property's function by its name, so `{name}` must stay."
            ));
        }
        let is_named_after =
            |found: &&Declared| found.is_whole_file() && *found.unit.file.name == *name;
        let mut files = defined.iter().filter(is_named_after);
        let Some(first) = files.next() else {
            return Ok(None);
        };
        if files.any(|other| other.unit.file.path != first.unit.file.path) {
            return Err(format!("Two files define `{name}`: remove one first."));
        }
        self.moved(
            &first.unit.file.path,
            |name| FileName::of_file(name),
            first.is_named_by_file(),
        )
        .map(Some)
    }

    fn moved(&self, from: &Path, read: fn(&str) -> FileName, is_needed: bool) -> Verdict<Move> {
        let written = from.file_name().unwrap_or_default().to_string_lossy();
        let new = self
            .new
            .map_or(written.to_string(), |new| read(&written).renamed(new));
        if self.new.is_some() && is_device_name(&new) {
            return Err(format!(
                "Windows reserves this name for a device, so nothing can be called `{new}` there."
            ));
        }
        if new.len() > MAX_FILE_NAME_BYTES {
            return Err("This name is too long for a file or a folder.".into());
        }
        // Windows and macOS treat names that differ only in case as one file.
        let mut beside = from
            .parent()
            .and_then(|folder| folder.read_dir().ok())
            .into_iter()
            .flatten()
            .flatten();
        let is_taken = |other: &str| other != written && other.to_lowercase() == new.to_lowercase();
        match self.new.is_some()
            && beside.any(|entry| is_taken(&entry.file_name().to_string_lossy()))
        {
            true => Err(format!(
                "There is already a file called `{new}`, in one letter case or another."
            )),
            false => Ok(Move {
                from: from.into(),
                to: from.with_file_name(new),
                is_needed,
            }),
        }
    }
}

/// Whether Windows takes the file name for a device. It does so whatever the extensions are.
fn is_device_name(file_name: &str) -> bool {
    let stem = file_name.split('.').next().unwrap_or_default();
    matches!(
        stem.to_ascii_uppercase().as_bytes(),
        b"CON"
            | b"PRN"
            | b"AUX"
            | b"NUL"
            | [b'C', b'O', b'M', b'1'..=b'9']
            | [b'L', b'P', b'T', b'1'..=b'9']
    )
}

/// Whether it is the `Get` or the `Set` of a `:Property`.
fn is_accessor(code: FileModel, declared: Declared) -> bool {
    let span = code
        .model
        .file
        .span_of(declared.unit)
        .filter(|_| declared.kind().is_code());
    span.is_some_and(|span| {
        let (tree, mut structures) = (&code.file.tree, Structures::default());
        tree.root()
            .entries()
            .for_each(|item| structures.take(item, &code.names().reader));
        let mut all = structures.finish(tree.text()).into_iter();
        all.any(|found| {
            found.kind == Some(StructureKind::Property) && found.span.contains(&span.start)
        })
    })
}
