//! An index of the summaries of all the files under one root.

pub(crate) mod calls;
pub mod constants;
mod folders;
mod includes;
pub(crate) mod keys;
mod memo;
mod near_miss;
mod places;
mod postings;
mod reads;
pub mod resolver;
mod roots;
mod run_time;
mod shards;
mod sharing;
pub(crate) mod symbol;

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use aplan_grammar::{FileKind, Span};
use imbl::OrdMap;

use crate::summary::path::Spelling;
use crate::summary::unit::Declaration;
use crate::{FileSummary, NameKind, Names, Signature, Strength, Symbol, Unit};
use folders::Folders;
pub use keys::Key;
pub use near_miss::nearest as nearest_name;
use postings::Postings;
pub use reads::{Changes, Reads};
pub use run_time::{DOTNET_ROOTS, MANY_MISSING_NAMES};

/// A persistent index: a clone shares all its storage, and a change copies only what it touches.
#[derive(Clone, Default)]
pub struct Project {
    files: OrdMap<Arc<Path>, File>,
    postings: Postings,
    folders: Folders,
    revision: u64,
    memo: memo::Memo,
}

/// One version of a file. It is compared by identity, so two versions are never equal.
#[derive(Clone)]
struct File(Arc<FileSummary>);

impl PartialEq for File {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// Returns a new revision number, which is unique in this process.
fn next_revision() -> u64 {
    static LAST: AtomicU64 = AtomicU64::new(0);
    LAST.fetch_add(1, Ordering::Relaxed) + 1
}

/// One place that declares a global name.
#[derive(Clone, Copy)]
pub struct Declared<'p> {
    pub unit: &'p Unit,
    pub(crate) declaration: &'p Declaration,
}

impl<'p> Declared<'p> {
    pub fn name(self) -> &'p str {
        self.declaration.path.name()
    }

    pub fn kind(self) -> NameKind {
        self.declaration.kind
    }

    pub fn signature(self) -> Signature {
        self.declaration.signature
    }

    pub fn strength(self) -> Strength {
        self.declaration.strength
    }

    /// Whether the name is that of the file, and is written nowhere in it.
    pub fn is_named_by_file(self) -> bool {
        self.declaration.offset.is_none()
    }

    /// Whether it is a method with `:Access Public`.
    pub fn is_public(self) -> bool {
        self.unit.facts.flags.is_public
    }

    pub fn is_in_script(self) -> bool {
        !self.unit.facts.scripts.is_empty()
    }

    /// Whether this declares the thing that the file as a whole defines.
    pub fn is_whole_file(self) -> bool {
        let Declaration {
            path,
            is_standalone,
            strength,
            ..
        } = self.declaration;
        let is_plain = path.spelling == Spelling::Bare && path.names().count() == 1;
        is_plain && !is_standalone && *strength == Strength::Defined
    }

    /// The symbol that is declared. It is `None` if only name resolution could tell.
    pub fn symbol(self) -> Option<Symbol> {
        let (file, path) = (&self.unit.file, &self.declaration.path);
        self.is_spelt_out().then_some(Symbol {
            path: [path.start(&file.folder)?, &path.names].concat(),
            standalone_file: self.declaration.is_standalone.then(|| file.path.clone()),
        })
    }

    pub(crate) fn spells(self, symbol: &Symbol) -> bool {
        let (file, path) = (&self.unit.file, &self.declaration.path);
        self.is_spelt_out()
            && path.spells(&symbol.path, &file.folder)
            && self.declaration.is_standalone.then_some(&file.path)
                == symbol.standalone_file.as_ref()
    }

    /// Whether the name is declared in `space` itself, through no alias or base class.
    fn is_directly_in(self, space: &Symbol) -> bool {
        let path = &self.declaration.path;
        (path.start(&self.unit.file.folder))
            .is_some_and(|start| space.path.strip_prefix(start) == Some(path.holder_names()))
    }

    /// Whether the value may be a namespace literal, judging by the index alone.
    pub fn may_be_literal(self) -> bool {
        self.unit.file.kind == FileKind::Array || !self.unit.facts.flags.keys.is_empty()
    }

    /// Where the name is written, from the start of its unit.
    pub fn offset(self) -> Option<u32> {
        self.declaration.offset
    }

    /// In a file of statements, a dotted path may start with a name of the file or of its folder.
    fn is_spelt_out(self) -> bool {
        !self.declaration.is_standalone || self.declaration.path.spelling != Spelling::Dotted
    }
}

impl Unit {
    /// The folder or script that the unit runs in.
    pub fn namespace(&self) -> Symbol {
        Symbol::new(self.space())
    }

    /// The name of the function that the unit is, or the names that its statement defines.
    pub fn own_names(&self) -> impl Iterator<Item = &str> {
        let defined = self
            .declared()
            .filter(|it| it.strength() == Strength::Defined);
        defined.map(Declared::name)
    }

    pub fn has(&self, key: Key) -> bool {
        self.keys.binary_search(&key.hashed()).is_ok()
    }

    pub fn declared(&self) -> impl Iterator<Item = Declared<'_>> {
        let declarations = self.facts.declarations.iter();
        declarations.map(|declaration| Declared {
            unit: self,
            declaration,
        })
    }
}

impl Names<'_> {
    /// Searches only the unit at `span` for definitions, which leaves all others to the index.
    pub fn in_unit(mut self, span: Span) -> Self {
        self.confine_to(span);
        self
    }
}

impl Project {
    /// Two projects with the same revision are the same.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn file(&self, path: &Path) -> Option<&Arc<FileSummary>> {
        self.files.get(path).map(|file| &file.0)
    }

    /// The files, sorted by path.
    pub fn files(&self) -> impl Iterator<Item = &Arc<FileSummary>> {
        self.files.values().map(|file| &file.0)
    }

    /// Adds or replaces a file. Returns whether the change can affect other files.
    pub fn insert(&mut self, file: Arc<FileSummary>) -> bool {
        let old = self
            .files
            .insert(file.info.path.clone(), File(file.clone()));
        self.replace(old.as_ref().map(|old| &*old.0), Some(&file))
    }

    pub fn remove(&mut self, path: &Path) -> bool {
        let old = self.files.remove(path);
        self.replace(old.as_ref().map(|old| &*old.0), None)
    }

    fn replace(&mut self, old: Option<&FileSummary>, new: Option<&FileSummary>) -> bool {
        (self.revision, self.memo) = (next_revision(), memo::Memo::default());
        if old.map(|old| &old.info) != new.map(|new| &new.info) {
            new.inspect(|new| self.folders.count(&new.info, 1));
            old.inspect(|old| self.folders.count(&old.info, -1));
        }
        let [mut removed, mut added] =
            [old, new].map(|file| file.map_or(&[][..], |file| &file.units));
        let incomplete = Key::Incomplete.hashed();
        if let Some(first) = removed.first() {
            self.postings.unlist(&first.unit, &[incomplete]);
        }
        if new.is_some_and(|new| !new.is_complete) {
            self.postings.insert(&added[0].unit, &[incomplete]);
        }
        while let (Some(one), Some(other)) = (removed.first(), added.first())
            && one.unit.is(&other.unit)
        {
            (removed, added) = (&removed[1..], &added[1..]);
        }
        while let ([removed_before @ .., one], [added_before @ .., other]) = (removed, added)
            && one.unit.is(&other.unit)
        {
            (removed, added) = (removed_before, added_before);
        }
        (removed.iter()).for_each(|placed| self.postings.remove(&placed.unit));
        for placed in added.iter().filter(|placed| !placed.unit.keys.is_empty()) {
            self.postings.insert(&placed.unit, &placed.unit.keys);
        }
        let [removed, added] =
            [removed, added].map(|units| units.iter().flat_map(|placed| &placed.unit.keys));
        !removed.eq(added)
    }

    /// The units that have `key`. Hash collisions may add a few that do not.
    pub fn units(&self, key: Key) -> impl Iterator<Item = &Unit> + use<'_> {
        let hash = key.hashed();
        let mut units = self.unrecorded_units(hash);
        std::iter::from_fn(move || {
            let next = units.next();
            reads::note(hash, next.map_or(reads::ALL, |unit| unit.id));
            next
        })
    }

    /// As [`Self::units`], for a caller that records in its own way what it depends on.
    fn unrecorded_units(&self, hash: u32) -> impl Iterator<Item = &Unit> + use<'_> {
        (self.postings.ids(hash)).filter_map(|id| self.postings.unit(id))
    }

    pub fn has(&self, key: Key) -> bool {
        let hash = key.hashed();
        let first = self.postings.ids(hash).next();
        reads::note(hash, first.unwrap_or(reads::ALL));
        first.is_some()
    }

    /// The declarations of `name` in the units that have `key`.
    pub fn declared<'p>(
        &'p self,
        key: Key,
        name: &'p str,
    ) -> impl Iterator<Item = Declared<'p>> + use<'p> {
        (self.units(key).flat_map(Unit::declared)).filter(move |found| found.name() == name)
    }

    /// The files that are too long to summarise.
    pub fn incomplete_files(&self) -> impl Iterator<Item = &Arc<Path>> {
        self.units(Key::Incomplete).map(|unit| &unit.file.path)
    }
}

#[cfg(test)]
mod tests;
