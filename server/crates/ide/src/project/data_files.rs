//! The files that evaluated code reads: which it may read, and whether they have changed since.

use std::collections::HashMap;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::SystemTime;

use aplan_array::locked;

use super::roots::is_general_folder;
use super::saved::Stamp;
use crate::limits::{MAX_DATA_FILE_BYTES, MAX_WATCHED_DATA_FILES};
use crate::{Workspace, expand_wildcards, normal};

const OUTSIDE: &str = "it is outside the project";
const HIDDEN: &str = "it is hidden, or in a hidden folder";

/// What tells one version of a file from the next. Its [`Stamp`] changes once more when the time
/// is old enough to be trusted. `None` stands for a path with nothing at it.
type Version = Option<(Option<SystemTime>, u64, Stamp)>;

fn version_of(path: &Path) -> Version {
    let metadata = path.metadata().ok()?;
    Some((
        metadata.modified().ok(),
        metadata.len(),
        Stamp::of(&metadata),
    ))
}

/// The paths that evaluated code has asked about, each as it was then.
#[derive(Default)]
pub(super) struct FollowedFiles {
    versions: Mutex<HashMap<PathBuf, Version>>,
    revision: AtomicU64,
}

impl FollowedFiles {
    /// A number that grows whenever one of the files has changed. This looks at each of them.
    pub fn revision(&self) -> u64 {
        let mut versions = locked(&self.versions);
        let count = versions.len();
        versions.retain(|path, then| *then == version_of(path));
        let step = u64::from(versions.len() < count);
        self.revision.fetch_add(step, Ordering::Relaxed) + step
    }

    fn follow(&self, path: &Path, version: Version) {
        let mut versions = locked(&self.versions);
        if versions.len() >= MAX_WATCHED_DATA_FILES {
            versions.clear();
        }
        versions.entry(path.into()).or_insert(version);
    }
}

/// The files as one evaluation of one script sees them. Its errors say why a file is not read.
pub(super) struct DataFiles {
    /// The script's folder.
    pub folder: PathBuf,
    /// Nothing outside it is read.
    root: PathBuf,
    workspace: Workspace,
    /// The contents by the path as written, so that one evaluation sees one version of a file.
    contents: Mutex<HashMap<String, Arc<[u8]>>>,
}

impl DataFiles {
    /// Where nothing marks the root of a project, the script's own folder is the project.
    pub fn around(script: &Path, workspace: &Workspace) -> Self {
        let folder = script.parent().unwrap_or(script).to_owned();
        let (root, is_marked) = workspace.root_of(script);
        Self {
            root: if is_marked { root } else { folder.clone() },
            folder,
            workspace: workspace.clone(),
            contents: Mutex::default(),
        }
    }

    pub fn read(&self, written: &str) -> Result<Arc<[u8]>, String> {
        if let Some(known) = locked(&self.contents).get(written) {
            return Ok(known.clone());
        }
        let path = self.find(Path::new(written))?;
        let path =
            path.ok_or("there is no such file in the script's folder or the project's root")?;
        // Opening a pipe or a device may wait for ever.
        if !path.is_file() {
            return Err("it is not a regular file".into());
        }
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_DATA_FILE_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|error| error.to_string())?;
        if bytes.len() as u64 > MAX_DATA_FILE_BYTES {
            let megabytes = MAX_DATA_FILE_BYTES >> 20;
            return Err(format!(
                "it is over {megabytes} MB, which is past aplan's limit"
            ));
        }
        let bytes = Arc::<[u8]>::from(bytes);
        locked(&self.contents).insert(written.into(), bytes.clone());
        Ok(bytes)
    }

    pub fn exists(&self, written: &str, has_wildcards: bool) -> Result<bool, String> {
        let path = Path::new(written);
        let pattern = path.file_name().and_then(|name| name.to_str());
        let Some(pattern) = pattern.filter(|name| has_wildcards && name.contains(['*', '?']))
        else {
            return self.find(path).map(|found| found.is_some());
        };
        let Some(folder) = self.find(&path.with_file_name("."))? else {
            return Ok(false);
        };
        // A hidden name is not looked at, so it is not known whether one matches.
        match expand_wildcards(&folder.join(pattern.replace("**", "*"))) {
            Some(found) if found.is_empty() && pattern.starts_with(['*', '?', '.']) => {
                Err("a hidden file may match it".into())
            }
            found => Ok(found.is_none_or(|found| !found.is_empty())),
        }
    }

    /// Where `written` leads, with its links resolved. `None` if there is nothing.
    fn find(&self, written: &Path) -> Result<Option<PathBuf>, String> {
        if written.as_os_str().is_empty() {
            return Err("it is no name of a file".into());
        }
        match self.resolve(&self.folder.join(written))? {
            // From the root, a path with `..` may leave the project. It is then simply not found.
            None if normal(&self.root.join(written)).starts_with(&self.root) => {
                self.resolve(&self.root.join(written))
            }
            found => Ok(found),
        }
    }

    fn resolve(&self, path: &Path) -> Result<Option<PathBuf>, String> {
        let real_root = self
            .root
            .canonicalize()
            .map_err(|error| error.to_string())?;
        // The text of the path is judged first, since even a look at `\\host\share` uses the network.
        let plain = normal(path);
        let inner = plain
            .strip_prefix(&self.root)
            .or(plain.strip_prefix(&real_root));
        self.admit(inner.map_err(|_| OUTSIDE)?)?;

        let version = version_of(path);
        let nearest = path.ancestors().find(|it| it.symlink_metadata().is_ok());
        let nearest = nearest.ok_or(OUTSIDE)?;
        let real = (nearest.canonicalize()).map_err(|_| "it is a link that leads nowhere")?;
        let inner = real.strip_prefix(&real_root).map_err(|_| OUTSIDE)?;
        self.admit(inner)?;
        if (real.ancestors().take_while(|it| *it != real_root)).any(has_hidden_attribute) {
            return Err(HIDDEN.into());
        }
        self.workspace.followed_files().follow(path, version);
        Ok((nearest == path).then_some(real))
    }

    /// Judges a path that counts from the root.
    fn admit(&self, inner: &Path) -> Result<(), &'static str> {
        if inner
            .iter()
            .any(|name| name.as_encoded_bytes().starts_with(b"."))
        {
            return Err(HIDDEN);
        }
        // Such a folder holds unrelated things, so only the files beside the script count.
        match is_general_folder(&self.root) && inner.iter().count() > 1 {
            true => Err(OUTSIDE),
            false => Ok(()),
        }
    }
}

#[cfg(windows)]
fn has_hidden_attribute(path: &Path) -> bool {
    use std::os::windows::fs::MetadataExt;
    const FILE_ATTRIBUTE_HIDDEN: u32 = 2;
    path.metadata()
        .is_ok_and(|it| it.file_attributes() & FILE_ATTRIBUTE_HIDDEN != 0)
}

#[cfg(not(windows))]
fn has_hidden_attribute(_: &Path) -> bool {
    false
}
