//! Files that never hold half a record.

use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::{Error, Result, coq};

pub(super) fn cannot_write(what: impl std::fmt::Display, why: &io::Error) -> Error {
    Error::input(format!("cannot write {what}: {why}"))
}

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

/// Standard output or error, if it goes to this file. Replacing the file would lose what is printed.
#[cfg(unix)]
fn standard_stream(file: &fs::Metadata) -> Option<File> {
    use std::os::{fd::AsFd, unix::fs::MetadataExt};
    let streams =
        [io::stdout().as_fd().try_clone_to_owned(), io::stderr().as_fd().try_clone_to_owned()];
    let is_same = |stream: &File| {
        stream.metadata().is_ok_and(|data| (data.dev(), data.ino()) == (file.dev(), file.ino()))
    };
    streams.into_iter().flatten().map(File::from).find(is_same)
}

#[cfg(not(unix))]
fn standard_stream(_: &fs::Metadata) -> Option<File> {
    None
}

/// A file that is written under a temporary name, and takes its own in one step.
pub(super) struct PendingFile {
    file: File,
    path: PathBuf,
    /// Absent for a pipe, a device or a standard stream, which is written directly.
    temporary: Option<TempPath>,
    /// For a file of Coq theorems, their numbers so far.
    theorems: Option<Vec<usize>>,
    is_empty: bool,
}

impl PendingFile {
    /// Starts the file, unless that would replace one of the files being read.
    pub fn create(path: &Path, inputs: &[&Path]) -> Result<PendingFile> {
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        if target.is_file()
            && inputs.iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == target))
        {
            return Err(Error::input(format!(
                "{} is being read, so it cannot also be written",
                path.display()
            )));
        }
        Self::open(target).map_err(|why| cannot_write(path.display(), &why))
    }

    fn open(path: PathBuf) -> io::Result<PendingFile> {
        if let Ok(data) = fs::metadata(&path)
            && let stream = standard_stream(&data)
            && (stream.is_some() || !data.is_file())
        {
            let file = stream.map_or_else(|| File::options().write(true).open(&path), Ok)?;
            return Ok(PendingFile { file, path, temporary: None, theorems: None, is_empty: true });
        }
        let folder =
            path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        let named = tempfile::Builder::new()
            .prefix(".sl2red-")
            .make_in(folder, |name| File::create_new(name))?;
        let (file, temporary) = named.into_parts();
        Ok(PendingFile { file, path, temporary: Some(temporary), theorems: None, is_empty: true })
    }

    /// Makes it a file of Coq theorems, which need a preamble and a closing.
    pub fn hold_theorems(&mut self) {
        self.theorems = Some(Vec::new());
    }

    pub fn append(&mut self, records: &str) -> Result<()> {
        if !records.is_empty() {
            let preamble = (self.is_empty && self.theorems.is_some()).then(coq::preamble);
            for text in preamble.as_deref().into_iter().chain([records]) {
                append_whole(&mut self.file, text.as_bytes())
                    .map_err(|why| cannot_write(self.path.display(), &why))?;
            }
            self.is_empty = false;
            if let Some(numbers) = &mut self.theorems {
                numbers.extend(coq::numbers(records));
            }
        }
        Ok(())
    }

    /// Puts the file in place. If nothing was written, what was there before stays.
    pub fn commit(mut self) -> Result<()> {
        if let Some(numbers) = self.theorems.take().filter(|_| !self.is_empty) {
            self.append(&coq::closing(&numbers))?;
        }
        match self.temporary {
            Some(temporary) if !self.is_empty => temporary
                .persist(&self.path)
                .map_err(|why| cannot_write(self.path.display(), &why.error)),
            _ => Ok(()),
        }
    }
}
