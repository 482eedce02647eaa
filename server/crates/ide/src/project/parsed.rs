//! The texts that a command has parsed, found by their contents.
//!
//! A command reads each file twice: for the index, and to check it. Large projects also hold many
//! copies of their packages. All these readings share one tree, with what is cached on it.

use std::hash::BuildHasher;
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock};

use aplan_array::locked;
use aplan_grammar::{FileKind, Source};
use aplan_semantics::{FileSummary, Folder};
use foldhash::HashMap;

/// The default keeps nothing, which suits the server: it would hold the trees for hours.
#[derive(Default)]
pub(super) struct ParsedTexts {
    /// The most text that is kept.
    max_bytes: usize,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    by_hash: HashMap<u64, Arc<ParsedText>>,
    bytes: usize,
}

pub(super) struct ParsedText {
    pub source: Source,
    /// That of the first file with this text.
    summary: OnceLock<Arc<FileSummary>>,
}

impl ParsedTexts {
    pub fn keeping(max_bytes: usize) -> Self {
        let state = Mutex::default();
        Self { max_bytes, state }
    }

    pub fn get(&self, text: &str, kind: FileKind) -> Arc<ParsedText> {
        let new = || {
            let (source, summary) = (Source::new(text, kind), OnceLock::new());
            Arc::new(ParsedText { source, summary })
        };
        // The index does not parse a longer text, so that is read only once.
        if text.len() > self.max_bytes.min(FileSummary::bytes_read(kind)) {
            return new();
        }
        let hash = foldhash::quality::FixedState::default().hash_one(text);
        let known = locked(&self.state).by_hash.get(&hash).cloned();
        if let Some(known) = known.filter(|it| it.source.kind() == kind && it.source.text() == text)
        {
            return known;
        }
        let (parsed, mut state) = (new(), locked(&self.state));
        if state.bytes + text.len() <= self.max_bytes {
            state.bytes += text.len();
            state.by_hash.insert(hash, parsed.clone());
        }
        parsed
    }
}

impl ParsedText {
    /// The summary of the file at `path`, which has this text.
    pub fn summary(&self, path: &Arc<Path>, folder: &Arc<Folder>) -> Arc<FileSummary> {
        let read = || Arc::new(FileSummary::new(path.clone(), folder.clone(), &self.source));
        let first = self.summary.get_or_init(read);
        if first.info.path == *path && first.info.folder == *folder {
            return first.clone();
        }
        let copy = first.of_copy(path.clone(), folder.clone(), &self.source.finished_tree());
        copy.map_or_else(read, Arc::new)
    }
}
