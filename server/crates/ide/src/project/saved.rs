//! Files as they are on disk. The latest that were read are kept, with their trees.

use std::collections::HashMap;
use std::fs::Metadata;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, SystemTime};

use aplan_array::locked;
use aplan_grammar::Source;

use crate::{kind_of, read_file};

/// Past this much text, the cache is emptied.
const MAX_CACHED_BYTES: usize = 48 << 20;

/// A smaller file is read again, which costs less than keeping thousands of them.
const MIN_CACHED_FILE_BYTES: usize = 16 << 10;

/// Modification times may be this coarse. A file that changed more recently can change again and
/// keep its time.
const TIME_RESOLUTION: Duration = Duration::from_secs(2);

/// A file's modification time and length. `None` if it changed too recently for them to be trusted.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Stamp(Option<(SystemTime, u64)>);

impl Stamp {
    pub fn of(metadata: &Metadata) -> Self {
        let is_old_enough =
            |time: &SystemTime| !time.elapsed().is_ok_and(|age| age < TIME_RESOLUTION);
        Self(
            metadata
                .modified()
                .ok()
                .filter(is_old_enough)
                .map(|time| (time, metadata.len())),
        )
    }

    pub fn is_unchanged(self, now: Self) -> bool {
        self.0.is_some() && self.0 == now.0
    }
}

#[derive(Default)]
pub(super) struct SavedFiles(Mutex<HashMap<PathBuf, (Stamp, Source)>>);

impl SavedFiles {
    /// `None` if the file cannot be read.
    pub fn source(&self, path: &Path) -> Option<Source> {
        let stamp = Stamp::of(&path.metadata().ok()?);
        let known = locked(&self.0).get(path).cloned();
        if let Some((_, source)) = known.as_ref().filter(|known| known.0.is_unchanged(stamp)) {
            return Some(source.clone());
        }
        let text = read_file(path).ok()?.text;
        let source = match known {
            Some((_, source)) if *source.text() == text => source,
            _ => Source::new(&text, kind_of(path)?),
        };
        let mut kept = locked(&self.0);
        kept.remove(path);
        if text.len() >= MIN_CACHED_FILE_BYTES {
            let bytes: usize = kept
                .values()
                .map(|(_, source)| source.text().len_bytes())
                .sum();
            if bytes + text.len() > MAX_CACHED_BYTES {
                kept.clear();
            }
            kept.insert(path.into(), (stamp, source.clone()));
        }
        Some(source)
    }
}
