//! A file that replaces its destination only when it is complete, so that a run that fails or is
//! killed leaves an earlier file as it was. A device or a pipe is written directly.

use crate::Error;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use tempfile::TempPath;

pub struct PendingFile {
    file: File,
    path: PathBuf,
    /// Where the file waits, and the destination with its links resolved.
    rename: Option<(Waiting, PathBuf)>,
    error: Option<io::Error>,
}

enum Waiting {
    Named(TempPath),
    /// The file has no name yet, so even a killed run leaves nothing behind.
    #[cfg(target_os = "linux")]
    Unnamed,
}

/// Calls `make` with a free temporary name beside `target`.
fn beside<T>(target: &Path, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<(T, TempPath)> {
    let folder = target.parent().ok_or(io::ErrorKind::InvalidInput)?;
    let mut builder = tempfile::Builder::new();
    Ok(builder.prefix(".sworn-").suffix(".partial").make_in(folder, make)?.into_parts())
}

#[cfg(target_os = "linux")]
mod unnamed {
    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};
    use std::os::fd::AsRawFd;
    use std::{fs::File, io, path::Path};

    fn handle(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }

    /// `None` where the system or the file system cannot do it.
    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(open(folder, flags, Mode::from_raw_mode(0o666)).ok()?);
        Path::new(&handle(&file)).exists().then_some(file)
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }
}

impl PendingFile {
    pub fn create(path: &Path) -> Result<PendingFile, Error> {
        let (file, rename) = Self::open(path).map_err(|e| Error::File(path.into(), e))?;
        Ok(PendingFile { file, path: path.into(), rename, error: None })
    }

    fn open(path: &Path) -> io::Result<(File, Option<(Waiting, PathBuf)>)> {
        let target = match fs::metadata(path) {
            Ok(existing) if !existing.is_file() => return Ok((File::create(path)?, None)),
            // Opening it shows that it may be written, which renaming over it would not.
            Ok(_) => File::options().write(true).open(path).and_then(|_| path.canonicalize())?,
            Err(error) if error.kind() == io::ErrorKind::NotFound => std::path::absolute(path)?,
            Err(error) => return Err(error),
        };
        #[cfg(target_os = "linux")]
        if let Some(file) = target.parent().and_then(unnamed::create) {
            return Ok((file, Some((Waiting::Unnamed, target))));
        }
        // Its own error would name the temporary file, which means nothing to the user.
        let plain = |error: io::Error| io::Error::from(error.kind());
        let (file, name) = beside(&target, |name| File::create_new(name)).map_err(plain)?;
        Ok((file, Some((Waiting::Named(name), target))))
    }

    /// Writes all of `source`, and returns its length.
    pub fn copy_from(&mut self, source: &mut impl Read) -> Result<u64, Error> {
        io::copy(source, &mut self.file).map_err(|e| Error::File(self.path.clone(), e))
    }

    /// Writes, or keeps the error for `status`.
    pub fn write(&mut self, bytes: &[u8]) {
        self.write_with(|file| file.write_all(bytes));
    }

    /// Lets `write` at the file, and keeps its error for `status`.
    pub fn write_with(&mut self, write: impl FnOnce(&mut File) -> io::Result<()>) {
        if self.error.is_none() {
            self.error = write(&mut self.file).err();
        }
    }

    /// Fails if any write has.
    pub fn status(&self) -> Result<(), Error> {
        let Some(error) = &self.error else { return Ok(()) };
        Err(Error::File(self.path.clone(), io::Error::new(error.kind(), error.to_string())))
    }

    /// Puts the file in its place. Dropping it instead removes it.
    pub fn commit(self) -> Result<(), Error> {
        self.status()?;
        let Some((waiting, target)) = self.rename else { return Ok(()) };
        let name = match waiting {
            Waiting::Named(name) => Ok(name),
            #[cfg(target_os = "linux")]
            Waiting::Unnamed => {
                beside(&target, |name| unnamed::link(&self.file, name)).map(|made| made.1)
            }
        };
        let renamed = name.and_then(|name| Ok(name.persist(target)?));
        renamed.map_err(|error| Error::File(self.path, error))
    }
}
