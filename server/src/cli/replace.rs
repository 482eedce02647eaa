//! Writing a file in one step, or not at all: a temporary file beside it is renamed into its place.

use std::fs::{self, Metadata};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::{Builder, NamedTempFile};

/// Creates the file, or replaces it.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    match Original::of(path) {
        Ok(original) => original.replace(|out| out.write_all(bytes)),
        Err(error) if error.kind() == ErrorKind::NotFound => create(path, bytes),
        Err(error) => Err(error),
    }
}

fn create(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = std::path::absolute(path)?;
    let folder = path.parent().unwrap_or(&path);
    // tempfile's own way to open a file would keep it private to this user.
    let temporary =
        (hidden_name().make_in(folder, |path| fs::File::create_new(path))).map_err(|error| {
            match error.kind() {
                ErrorKind::NotFound => io::Error::other("its folder does not exist"),
                _ => error,
            }
        })?;
    write_through(&temporary, |out| out.write_all(bytes))?;
    temporary.persist_noclobber(path)?;
    Ok(())
}

/// A file that is to be replaced, as it was before it was read.
pub struct Original {
    /// Links are followed, so that they stay links.
    path: PathBuf,
    metadata: Metadata,
}

impl Original {
    pub fn of(path: &Path) -> io::Result<Self> {
        let metadata = fs::metadata(path)?;
        if !metadata.is_file() {
            return Err(io::Error::other("only a regular file can be replaced"));
        }
        let path = fs::canonicalize(path)?;
        Ok(Self { path, metadata })
    }

    pub fn replace(self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        // Renaming needs no right to write the file itself, so that right is checked here.
        if self.metadata.permissions().readonly() {
            return Err(io::Error::other("the file is read-only"));
        }
        fs::OpenOptions::new().write(true).open(&self.path)?;

        let folder = self.path.parent().unwrap_or(&self.path);
        let temporary = hidden_name().tempfile_in(folder)?;
        write_through(&temporary, write)?;
        #[cfg(unix)]
        self.copy_owner_to(temporary.as_file());
        (temporary.as_file()).set_permissions(self.metadata.permissions())?;
        if fs::metadata(&self.path)?.modified().ok() != self.metadata.modified().ok() {
            return Err(io::Error::other("something else changed it meanwhile"));
        }
        temporary.persist(&self.path)?;
        Ok(())
    }

    /// Sets the group and the owner apart, since a user may be allowed only the first.
    #[cfg(unix)]
    fn copy_owner_to(&self, file: &fs::File) {
        use std::os::unix::fs::{MetadataExt, fchown};
        _ = fchown(file, None, Some(self.metadata.gid()));
        _ = fchown(file, Some(self.metadata.uid()), None);
    }
}

fn hidden_name() -> Builder<'static, 'static> {
    let mut builder = Builder::new();
    builder.prefix(".aplan");
    builder
}

/// Waits for the disk, so that a crash after the rename cannot leave an empty file.
fn write_through(
    temporary: &NamedTempFile,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(temporary);
    write(&mut out)?;
    out.flush()?;
    temporary.as_file().sync_all()
}
