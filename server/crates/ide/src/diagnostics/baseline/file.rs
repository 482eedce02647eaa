//! The text of a baseline.
//!
//! ```text
//! aplan baseline 1
//!
//! [src/Sum.aplf]
//! missing-local in Sum: «total»←+/y
//! ```
//!
//! Git merges two changes only if an unchanged line stands between them. So files and entries are
//! sorted, no line has a number or a total, and a heading stays when its last entry goes.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex};
use std::{fmt, io};

use aplan_array::locked;

use super::{Baseline, Entry};
use crate::project::saved::Stamp;
use crate::{ReadError, normal, read_file};

const SIGNATURE: &str = "aplan baseline ";
const VERSION: &str = "1";
const CONFLICT_MARKERS: [&str; 4] = ["<<<<<<<", "|||||||", "=======", ">>>>>>>"];

type Cache = HashMap<PathBuf, (Stamp, Arc<Baseline>)>;

/// The server reads its settings again every two seconds, and a baseline may be long.
static CACHE: LazyLock<Mutex<Cache>> = LazyLock::new(Mutex::default);

impl Baseline {
    /// The error is a message for the user, with the file's name.
    pub fn read(path: &Path) -> Result<Arc<Self>, String> {
        let stamp = path.metadata().map(|it| Stamp::of(&it)).unwrap_or_default();
        let known = locked(&CACHE).get(&normal(path)).cloned();
        if let Some((_, baseline)) = known.filter(|known| known.0.is_unchanged(stamp)) {
            return Ok(baseline);
        }
        let missing = "there is no such baseline: `aplan check --write-baseline` makes one";
        let text = text_of(path)?.ok_or_else(|| format!("{}: {missing}", path.display()))?;
        let baseline = Arc::new(Self::parse(path, &text, false)?);
        locked(&CACHE).insert(normal(path), (stamp, baseline.clone()));
        Ok(baseline)
    }

    /// The baseline that is about to be written again. It may be missing or empty, or be in the
    /// middle of a merge. Any other kind of file is refused, so that a slip cannot overwrite it.
    pub fn read_for_update(path: &Path) -> Result<Self, String> {
        let text = text_of(path)?.filter(|text| !text.trim().is_empty());
        let text = text.unwrap_or_else(|| format!("{SIGNATURE}{VERSION}"));
        Self::parse(path, &text, true)
    }

    fn parse(path: &Path, text: &str, allows_conflict: bool) -> Result<Self, String> {
        let fail = |line: usize, cause: &str| Err(format!("{}:{line}: {cause}", path.display()));
        let lines = text.replace("\r\n", "\n");
        let lines = (1..).zip(lines.split(['\n', '\r']).map(str::trim));
        let (mut files, mut heading) = (BTreeMap::<String, Vec<Entry>>::new(), None);
        let mut has_signature = false;
        for (number, line) in lines.filter(|(_, line)| !line.is_empty()) {
            if CONFLICT_MARKERS.iter().any(|it| line.starts_with(it)) {
                if !allows_conflict {
                    let advice = "keep the lines of both sides, or write the baseline again";
                    return fail(number, &format!("this is a merge conflict: {advice}"));
                }
            } else if let Some(version) = line.strip_prefix(SIGNATURE) {
                if version != VERSION {
                    let cause = format!("this aplan reads only baselines of version {VERSION}");
                    return fail(number, &format!("{cause}: install a newer aplan"));
                }
                has_signature = true;
            } else if !has_signature {
                break;
            } else if let Some(name) = line.strip_prefix('[').and_then(|it| it.strip_suffix(']')) {
                heading = Some(files.entry(name.replace('\\', "/")).or_default());
            } else if let (Some(entries), Some(entry)) = (&mut heading, Entry::parse(line)) {
                entries.push(entry);
            } else {
                return fail(
                    number,
                    "this line is no `[file]`, and no diagnostic below one",
                );
            }
        }
        if !has_signature {
            let cause = format!("this is not a baseline, which starts with `{SIGNATURE}{VERSION}`");
            return fail(1, &cause);
        }
        Ok(Self {
            folder: normal(path).parent().unwrap_or(path).into(),
            files,
            has_crlf: text.contains("\r\n"),
        })
    }
}

/// `None` if there is no such file.
fn text_of(path: &Path) -> Result<Option<String>, String> {
    match read_file(path) {
        Ok(decoded) => Ok(Some(decoded.text)),
        Err(ReadError::Io(error)) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(format!("{}: {error}", path.display())),
    }
}

impl fmt::Display for Baseline {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let end = if self.has_crlf { "\r\n" } else { "\n" };
        write!(formatter, "{SIGNATURE}{VERSION}{end}")?;
        for (name, entries) in &self.files {
            write!(formatter, "{end}[{name}]{end}")?;
            (entries.iter()).try_for_each(|entry| write!(formatter, "{entry}{end}"))?;
        }
        Ok(())
    }
}
