//! The texts that one evaluation has opened, by their numbers.

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex};

use aplan_array::locked;
use aplan_eval::{FileId, HOME};
use aplan_semantics::Symbol;

use crate::Analysis;
use crate::limits::MAX_FILES_READ;

/// A path, with the script that has included the functions there.
type FileKey = (Arc<Path>, Option<Symbol>);

pub(super) struct Files {
    /// The document comes first. Evaluation borrows them, so they never move.
    all: boxcar::Vec<File>,
    by_path: Mutex<HashMap<FileKey, FileId>>,
}

struct File {
    analysis: Analysis,
    /// The script that has included the file's functions, and that they run in.
    included_in: Option<Symbol>,
    /// Whether it is a text that `⍎` has run.
    is_executed: bool,
}

impl Files {
    pub fn new(document: &Analysis) -> Self {
        let files = Self {
            all: boxcar::Vec::new(),
            by_path: Mutex::default(),
        };
        files.push(document.clone(), None, false);
        files
    }

    pub fn analysis(&self, file: FileId) -> &Analysis {
        &self.all[file].analysis
    }

    pub fn included_in(&self, file: FileId) -> Option<&Symbol> {
        self.all[file].included_in.as_ref()
    }

    pub fn is_executed(&self, file: FileId) -> bool {
        self.all[file].is_executed
    }

    pub fn add_executed(&self, analysis: Analysis) -> FileId {
        self.push(analysis, None, true)
    }

    /// Adds this very version of a file, or code that is analysed [in place](Analysis::in_place).
    pub fn add_text(&self, analysis: Analysis) -> FileId {
        let is_file = analysis.embedding.is_none();
        let path = is_file.then(|| analysis.snapshot().file.info.path.clone());
        let file = self.push(analysis, None, false);
        locked(&self.by_path).extend(path.map(|path| ((path, None), file)));
        file
    }

    /// `None` if the file cannot be read, or too many are open.
    pub fn open(&self, path: &Arc<Path>, included_in: Option<&Symbol>) -> Option<FileId> {
        let (home, key) = (self.analysis(HOME), (path.clone(), included_in.cloned()));
        let is_home = home.snapshot().file.info.path == *path && home.embedding.is_none();
        if is_home && included_in.is_none() {
            return Some(HOME);
        }
        let mut by_path = locked(&self.by_path);
        if let Some(&file) = by_path.get(&key) {
            return Some(file);
        }
        (by_path.len() < MAX_FILES_READ).then_some(())?;
        let file = self.push(home.neighbour_in_its_folder(path)?, key.1.clone(), false);
        by_path.insert(key, file);
        Some(file)
    }

    fn push(&self, analysis: Analysis, included_in: Option<Symbol>, is_executed: bool) -> FileId {
        self.all.push(File {
            analysis,
            included_in,
            is_executed,
        })
    }
}
