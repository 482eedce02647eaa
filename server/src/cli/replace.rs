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
        if fs::metadata(&self.path)?.modified().ok() != self.metadata.modified().ok() {
            return Err(io::Error::other("something else changed it meanwhile"));
        }
        self.give_way_to(temporary)
    }

    /// Gives `new` this file's owner, permissions and access control list, and then its name.
    #[cfg(unix)]
    fn give_way_to(&self, new: NamedTempFile) -> io::Result<()> {
        use std::os::unix::fs::{MetadataExt, fchown};
        // The group and the owner are set apart, since a user may be allowed only the first.
        _ = fchown(new.as_file(), None, Some(self.metadata.gid()));
        _ = fchown(new.as_file(), Some(self.metadata.uid()), None);
        copy_extended_attributes(&self.path, new.path())?;
        #[cfg(target_os = "macos")]
        if let Ok(entries) = exacl::getfacl(&self.path, None) {
            exacl::setfacl(&[new.path()], &entries, None)?;
        }
        new.as_file().set_permissions(self.metadata.permissions())?;
        new.persist(&self.path)?;
        Ok(())
    }

    /// Gives `new` this file's name. Unlike a rename, `ReplaceFile` keeps the access control list.
    #[cfg(windows)]
    fn give_way_to(&self, new: NamedTempFile) -> io::Result<()> {
        use std::os::windows::fs::OpenOptionsExt;
        // A file that another program holds open is refused here, before anything has moved.
        let delete = winsafe::co::ACCESS_RIGHTS::DELETE.raw();
        fs::OpenOptions::new()
            .access_mode(delete)
            .open(&self.path)?;
        let new = new.into_temp_path().keep()?;
        let (from, to) = (new.to_string_lossy(), self.path.to_string_lossy());
        winsafe::ReplaceFile(&to, &from, None, Default::default()).or_else(|error| {
            // The call can fail after it has removed the old file. The new one is then the only copy.
            if !self.path.exists() {
                return fs::rename(&new, &self.path);
            }
            _ = fs::remove_file(&new);
            Err(io::Error::from_raw_os_error(error.raw().cast_signed()))
        })
    }
}

/// Linux keeps a file's access control list among its extended attributes.
#[cfg(unix)]
fn copy_extended_attributes(from: &Path, to: &Path) -> io::Result<()> {
    const ACCESS_LIST: &str = "system.posix_acl_access";
    // A new file inherits its folder's default list, which the old file may not have.
    _ = xattr::remove(to, ACCESS_LIST);
    for name in xattr::list(from).into_iter().flatten() {
        let copied = xattr::get(from, &name)
            .and_then(|value| xattr::set(to, &name, &value.unwrap_or_default()));
        // Some attributes, such as a security label, can be set only by the system.
        if name == ACCESS_LIST {
            copied?;
        }
    }
    Ok(())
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
