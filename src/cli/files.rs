//! Files that never hold half a record.

use std::fs::{File, Metadata};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::destination::{Contents, Destination, Route, cannot_write};
use crate::coq;
use crate::error::Result;

/// Appends all of `records`, or, in a regular file, none of it.
fn append_whole(file: &mut File, records: &[u8]) -> io::Result<()> {
    let mut rest = records;
    while !rest.is_empty() {
        match file.write(rest) {
            Ok(count) if count > 0 => rest = &rest[count..],
            Err(why) if why.kind() == io::ErrorKind::Interrupted => {}
            failure => {
                let written = (records.len() - rest.len()) as u64;
                if written > 0
                    && let Ok(end) = file.stream_position()
                {
                    // A pipe or a device cannot take anything back.
                    let start = end.saturating_sub(written);
                    let _ = file.set_len(start).and_then(|()| file.seek(SeekFrom::Start(start)));
                }
                return Err(failure.err().unwrap_or_else(|| io::ErrorKind::WriteZero.into()));
            }
        }
    }
    Ok(())
}

/// Appends whole records to standard output.
pub(super) fn print(records: &str) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::fd::AsFd;
        append_whole(&mut io::stdout().as_fd().try_clone_to_owned()?.into(), records.as_bytes())
    }
    #[cfg(not(unix))]
    {
        io::stdout().write_all(records.as_bytes()).and_then(|()| io::stdout().flush())
    }
}

/// A file that is written under a temporary name, and takes its own in one step.
pub(super) struct PendingFile {
    /// `None` for standard output.
    file: Option<File>,
    name: PathBuf,
    /// The temporary name and the final one. A pipe, a device or a descriptor is written directly.
    renaming: Option<(TempPath, PathBuf)>,
    /// For a file of Coq theorems, their text so far. What goes before them depends on them all.
    theorems: Option<String>,
    is_empty: bool,
}

impl PendingFile {
    pub fn create(destination: Destination) -> Result<PendingFile> {
        let Destination { name, contents, route, existing } = destination;
        let failed = |why: io::Error| cannot_write(name.display(), &why);
        let (file, renaming) = match route {
            Route::StandardOutput => (None, None),
            Route::Shared(stream) => (Some(stream), None),
            Route::Appended => {
                (Some(File::options().append(true).open(&name).map_err(failed)?), None)
            }
            Route::Replaced(path) => {
                let (file, temporary) = beside(&path, existing.as_ref()).map_err(failed)?;
                (Some(file), Some((temporary, path)))
            }
        };
        let theorems = (contents == Contents::Theorems).then(String::new);
        Ok(PendingFile { file, name, renaming, theorems, is_empty: true })
    }

    pub fn append(&mut self, records: &str) -> io::Result<()> {
        self.is_empty &= records.is_empty();
        match (&mut self.theorems, &mut self.file) {
            _ if records.is_empty() => {}
            (Some(theorems), _) => theorems.push_str(records),
            (None, Some(file)) => append_whole(file, records.as_bytes())?,
            (None, None) => print(records)?,
        }
        Ok(())
    }

    pub fn name(&self) -> &Path {
        &self.name
    }

    /// Puts the file in place. If nothing was written, what was there before stays.
    pub fn commit(mut self) -> Result<()> {
        let theorems = self.theorems.take().filter(|_| !self.is_empty);
        let closed = theorems.map_or(Ok(()), |theorems| self.append(&coq::file(&theorems)));
        let placed = closed.and_then(|()| match self.renaming {
            Some((temporary, path)) if !self.is_empty => Ok(temporary.persist(path)?),
            _ => Ok(()),
        });
        placed.map_err(|why| cannot_write(self.name.display(), &why))
    }
}

/// A new file in the folder of `path`, which no more people may read than the one it will replace.
fn beside(path: &Path, existing: Option<&Metadata>) -> io::Result<(File, TempPath)> {
    let mut options = File::options();
    options.write(true).create_new(true);
    #[cfg(unix)]
    if existing.is_some() {
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    let folder = path.parent().unwrap_or(Path::new("."));
    let named = tempfile::Builder::new().prefix(".sl2red-").make_in(folder, |x| options.open(x))?;
    #[cfg(unix)]
    if let Some(existing) = existing {
        use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
        // Only root may give a file away. If the group cannot be kept, its rights pass to no other.
        let _ = fchown(named.as_file(), Some(existing.uid()), None);
        let has_group = fchown(named.as_file(), None, Some(existing.gid())).is_ok();
        let mode = existing.mode() & if has_group { 0o777 } else { 0o707 };
        // A file system without modes refuses this, and has none to lose.
        let _ = named.as_file().set_permissions(PermissionsExt::from_mode(mode));
    }
    Ok(named.into_parts())
}
