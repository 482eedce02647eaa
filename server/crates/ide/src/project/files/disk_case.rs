//! Paths in the letter case that they have on disk.
//!
//! On Windows and macOS, `LOG.aplf` opens the file `Log.aplf`. The index keys files by their paths,
//! and Link names things after them, so each file must go by one spelling.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};

/// The names in one folder, grouped by their lower-case form.
type Listing = HashMap<String, Vec<OsString>>;

/// Lists each folder at most once, so one value suits one pass over many paths.
#[derive(Default)]
pub struct DiskCase(HashMap<PathBuf, Listing>);

impl DiskCase {
    /// Unlike `canonicalize`, this keeps links and mapped drives, which are what the user sees.
    /// Names that do not exist stay as they are.
    pub fn correct(&mut self, path: &Path) -> PathBuf {
        self.correct_below(Path::new(""), path)
    }

    /// Leaves the start of `path` that is `root` as it is.
    pub(crate) fn correct_below(&mut self, root: &Path, path: &Path) -> PathBuf {
        let Ok(rest) = path.strip_prefix(root) else {
            return path.into();
        };
        let mut corrected = root.to_owned();
        for component in rest.components() {
            let on_disk = match component {
                Component::Normal(name) => name.to_str().and_then(|it| self.find(&corrected, it)),
                _ => None,
            };
            corrected.push(on_disk.as_deref().unwrap_or(component.as_os_str()));
        }
        // Keeps the separators as they were written, unless a name was wrong.
        if corrected == path {
            path.into()
        } else {
            corrected
        }
    }

    /// The entry of `folder` that `name` opens, if that is spelt otherwise.
    fn find(&mut self, folder: &Path, name: &str) -> Option<OsString> {
        let lower = name.to_lowercase();
        let exists = |name: &str| folder.join(name).symlink_metadata().is_ok();
        // Where case matters, this spares listing the folder.
        if !self.0.contains_key(folder) && !exists(&with_other_case(name)?) {
            return None;
        }
        let listing = self.0.entry(folder.into()).or_insert_with(|| list(folder));
        match listing.get(&lower)?.as_slice() {
            [only] if only != name && exists(name) => Some(only.clone()),
            _ => None,
        }
    }
}

/// `name` in another letter case. `None` if it has no letter with two cases.
fn with_other_case(name: &str) -> Option<String> {
    let ascii = [name.to_ascii_lowercase(), name.to_ascii_uppercase()];
    let mut forms = ascii
        .into_iter()
        .chain([name.to_lowercase(), name.to_uppercase()]);
    forms.find(|form| form != name)
}

fn list(folder: &Path) -> Listing {
    let mut listing = Listing::new();
    for entry in super::entries(folder) {
        let name = entry.file_name();
        let lower = name.to_string_lossy().to_lowercase();
        listing.entry(lower).or_default().push(name);
    }
    listing
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_corrected_only_if_it_opens_the_file() {
        let root = tempfile::tempdir().unwrap();
        let path = |name| root.path().join(name);
        std::fs::create_dir(path("App")).unwrap();
        std::fs::write(path("App/Été.apla"), "").unwrap();
        let ignores_case = path("APP").exists();
        let mut case = DiskCase::default();
        for (written, on_disk) in [
            ("App/Été.apla", "App/Été.apla"),
            ("App/été.apla", "App/Été.apla"),
            ("APP/ÉTÉ.APLA", "App/Été.apla"),
            ("app/New.apla", "App/New.apla"),
        ] {
            assert_eq!(
                case.correct_below(root.path(), &path(written)),
                path(if ignores_case { on_disk } else { written })
            );
        }
    }
}
