//! File summaries: what each [unit](Unit) of a file declares and mentions, kept without the tree.

mod contents;
pub mod flags;
mod lifetimes;
pub mod modifiers;
pub mod path;
mod read;
mod reuse;
mod state;
mod strings;
#[cfg(test)]
mod tests;
pub mod unit;

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use aplan_grammar::{ContentFlags, FileKind, Item, Source, Span, Tradfn, Tree};
use ropey::Rope;

use crate::limits::MAX_INDEXED_CODE_BYTES;
use crate::project::keys;
use crate::{Declared, FileName, Folder, LARGE, Names};
use reuse::Reusable;
pub use reuse::difference;
use unit::{Declaration, Facts, Unit};

/// How much of an overlong file is read to find its name.
const START_CHARS: usize = 1024;

#[derive(Debug, PartialEq, Eq)]
pub struct FileInfo {
    pub path: Arc<Path>,
    pub folder: Arc<Folder>,
    /// The name that Link derives from the path. Empty if that is not a valid name.
    pub name: Box<str>,
    pub kind: FileKind,
    /// Whether the file is statements to run, rather than one definition for Link to load.
    pub is_standalone: bool,
}

pub struct FileSummary {
    pub info: Arc<FileInfo>,
    /// In source order, and never empty.
    pub(crate) units: Box<[PlacedUnit]>,
    /// False if the file is too long to summarise, so that it may mention and declare anything.
    pub is_complete: bool,
    /// The text that was summarised, kept only for a document that is being edited.
    text: Option<Rope>,
    bytes: usize,
}

/// A unit with its offset in one version of its file.
#[derive(Clone)]
pub(crate) struct PlacedUnit {
    pub start: u32,
    pub unit: Arc<Unit>,
}

impl PlacedUnit {
    pub fn span(&self) -> Span {
        self.start as usize..(self.start + self.unit.facts.len) as usize
    }
}

impl FileInfo {
    /// The namespace of the code inside `scripts`, as a [`Symbol`](crate::Symbol) path.
    pub fn space(&self, scripts: &str) -> String {
        [&self.folder.namespace, scripts].concat()
    }

    fn new(path: Arc<Path>, folder: Arc<Folder>, tree: &Tree) -> Self {
        let (name, kind) = (FileName::name_at(&path), tree.kind());
        let may_be_left_out = matches!(kind, FileKind::AnyApl | FileKind::Dyalog);
        let is_standalone =
            contents::is_standalone(tree) || may_be_left_out && folder.leaves_out(&path);
        Self {
            name: name.unwrap_or_default().into(),
            path,
            folder,
            kind,
            is_standalone,
        }
    }
}

impl FileSummary {
    /// The size of the largest file of this kind that is summarised. No more of one need be read.
    pub fn bytes_read(kind: FileKind) -> usize {
        match kind {
            FileKind::PlainText(_) => 0,
            FileKind::Array => LARGE,
            _ => MAX_INDEXED_CODE_BYTES,
        }
    }

    /// Summarises a file on disk.
    pub fn new(path: Arc<Path>, folder: Arc<Folder>, source: &Source) -> Self {
        Self {
            text: None,
            ..Self::edited(path, folder, source, None)
        }
    }

    /// The summary of another file with the same text, whose tree is `tree`. `None` if its name or
    /// its folder gives the text another meaning.
    pub fn of_copy(&self, path: Arc<Path>, folder: Arc<Folder>, tree: &Tree) -> Option<Self> {
        let info = Arc::new(FileInfo::new(path, folder, tree));
        let is_alike = info.name == self.info.name && info.is_standalone == self.info.is_standalone;
        let copy = |own: &PlacedUnit| placed(own.start as usize, &info, own.unit.facts.clone());
        is_alike.then(|| Self {
            units: self.units.iter().map(copy).collect(),
            info: info.clone(),
            text: None,
            ..*self
        })
    }

    /// Summarises a document that is being edited, reusing the unchanged units of `earlier`.
    pub fn edited(
        path: Arc<Path>,
        folder: Arc<Folder>,
        source: &Source,
        earlier: Option<&Self>,
    ) -> Self {
        let (text, kind) = (source.text(), source.kind());
        let is_complete = text.len_bytes() <= Self::bytes_read(kind);
        let tree = match is_complete {
            true => source.finished_tree(),
            false if kind.is_data() => Tree::parse("", kind),
            false => Tree::parse(&String::from(text.slice(..START_CHARS)), kind),
        };
        let info = FileInfo::new(path, folder, &tree);
        let earlier = earlier.filter(|earlier| *earlier.info == info);
        let info = earlier.map_or_else(|| Arc::new(info), |earlier| earlier.info.clone());
        let has_names = !kind.is_data() || tree.root().content_flags().any(ContentFlags::NAME);
        let mut units = match earlier.filter(|earlier| earlier.is_complete) {
            _ if !is_complete || !has_names => Vec::new(),
            Some(
                earlier @ Self {
                    text: Some(old), ..
                },
            ) => read_units(&tree, &info, Reusable::of(earlier, old, &tree)),
            _ => read_units(&tree, &info, Reusable::default()),
        };
        if units.is_empty() {
            let facts = Facts {
                declarations: contents::named_by_start(&tree, &info).into_iter().collect(),
                ..Facts::default()
            };
            let same = earlier
                .map(|earlier| &earlier.units[0])
                .filter(|same| *same.unit.facts == facts);
            units.push(
                same.cloned()
                    .unwrap_or_else(|| placed(0, &info, facts.into())),
            );
        }
        Self {
            info,
            units: units.into(),
            is_complete: is_complete || kind.is_data(),
            text: Some(text.clone()),
            bytes: text.len_bytes(),
        }
    }

    /// Whether this summarises exactly `text`. For a file on disk, only the lengths are compared.
    pub fn is_of(&self, text: &Rope) -> bool {
        (self.text.as_ref()).map_or(self.bytes == text.len_bytes(), |own| own.is_instance(text))
    }

    pub fn declared(&self) -> impl Iterator<Item = Declared<'_>> {
        self.units.iter().flat_map(|placed| placed.unit.declared())
    }

    /// The units in source order, each with its span. An offset in a unit's facts is relative to
    /// the start of that span.
    pub fn units(&self) -> impl DoubleEndedIterator<Item = (Span, &Unit)> + ExactSizeIterator {
        (self.units.iter()).map(|placed| (placed.span(), &*placed.unit))
    }

    pub fn unit_at(&self, offset: usize) -> Option<&Unit> {
        let index = self
            .units
            .partition_point(|placed| placed.span().end < offset);
        let placed = self
            .units
            .get(index)
            .filter(|placed| placed.span().start <= offset)?;
        Some(&placed.unit)
    }

    /// The [span](Self::span_of) of the unit at `offset`.
    pub fn unit_span_at(&self, offset: usize) -> Option<Span> {
        self.span_of(self.unit_at(offset)?)
    }

    /// Where `unit` is in the file. If the summary is incomplete, that is the whole file.
    pub fn span_of(&self, unit: &Unit) -> Option<Span> {
        let placed = self.units.iter().find(|placed| placed.unit.is(unit))?;
        Some(if self.is_complete {
            placed.span()
        } else {
            0..u32::MAX as usize
        })
    }
}

fn read_units(tree: &Tree, info: &Arc<FileInfo>, kept: Reusable) -> Vec<PlacedUnit> {
    let never = AtomicBool::new(false);
    let mut names = Names::new(tree, &info.name, &never);
    let (mut units, mut after) = (kept.before, &kept.after[..]);
    let kept_end = units.last().map_or(0, |last| last.span().end);
    let has_read_on =
        |placed: &PlacedUnit| placed.span().end + placed.unit.facts.lookahead as usize > kept_end;
    units.truncate(units.iter().position(has_read_on).unwrap_or(units.len()));
    let mut end = units.last().map_or(0, |last| last.span().end);
    let mut statements = tree.root().items_from(end);
    while let Some(item) = statements.find(|item| is_unit(*item) && item.span().start >= end) {
        let start = item.span().start;
        after = &after[after.partition_point(|placed| placed.span().start < start)..];
        if let Some(next) = after
            .first()
            .filter(|next| next.span().start == start && !units.is_empty())
            && let (scripts, is_switched) = read::surroundings(&names, start)
            && (&scripts, is_switched)
                == (&next.unit.facts.scripts, next.unit.facts.flags.is_switched)
        {
            units.extend_from_slice(after);
            break;
        }
        let tradfn = Tradfn::starting_at(tree, tree.root(), item);
        let span = tradfn
            .as_ref()
            .map_or(item.span(), |tradfn| tradfn.span.clone());
        end = span.end;
        let mut facts = read::read(&mut names, info, span, tradfn.as_ref());
        if units.is_empty() {
            let own: Option<Declaration> = contents::named_by_file(tree, info);
            facts.declarations = own.into_iter().chain(facts.declarations).collect();
        }
        units.push(placed(start, info, facts.into()));
    }
    units
}

fn is_unit(item: Item) -> bool {
    !item.parts().is_empty()
}

fn placed(start: usize, file: &Arc<FileInfo>, facts: Arc<Facts>) -> PlacedUnit {
    static NEXT_ID: AtomicU32 = AtomicU32::new(0);
    let unit = Unit {
        id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
        keys: keys::of_unit(&facts, file),
        file: file.clone(),
        facts,
    };
    PlacedUnit {
        start: start as u32,
        unit: Arc::new(unit),
    }
}
