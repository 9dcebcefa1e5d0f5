//! What the name of an output file stands for, and the reasons to refuse it before any work is done.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

/// As many symbolic links as Linux follows.
const MOST_LINKS: usize = 40;
/// The endings that promise a format which nothing here writes.
const OTHER_FORMATS: &str = "7z avif bmp bz2 emf eps gif gz heic jpeg jpg pdf pgf png ps svgz tif \
    tiff tikz webp wmf xz zip zst";

/// What a file is to hold.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(not(feature = "engine"), expect(dead_code, reason = "`verify` writes only theorems"))]
pub(super) enum Contents {
    Certificates,
    Picture,
    Theorems,
    Text,
}

/// How a file is written.
pub(super) enum Route {
    /// `-`: the file has standard output to itself.
    StandardOutput,
    /// Through standard output or error, which already goes to this file.
    Shared(File),
    /// A pipe, a device, or a descriptor such as `/dev/fd/3`: after whatever it holds.
    Appended,
    /// Under a temporary name, and then in place of this path, which is no symbolic link.
    Replaced(PathBuf),
}

pub(super) struct Destination {
    pub name: PathBuf,
    pub contents: Contents,
    pub route: Route,
    /// Those of the file that is there now.
    pub existing: Option<Metadata>,
}

impl Destination {
    /// Refuses a file that is one of the `inputs`, is protected, or has a misleading name.
    pub fn new(name: &Path, contents: Contents, inputs: &[&Path]) -> Result<Destination> {
        let (route, existing) = match is_standard(name) {
            true => (Route::StandardOutput, metadata(duplicate(io::stdout()))),
            false => {
                let existing = fs::metadata(name).ok();
                let route = route(name, existing.as_ref());
                (route.map_err(|why| cannot_write(name.display(), &why))?, existing)
            }
        };
        require_unread(name.display(), existing.as_ref(), inputs)?;
        if matches!(route, Route::Replaced(_)) {
            require_fitting_name(name, contents)?;
        }
        Ok(Destination { name: name.to_owned(), contents, route, existing })
    }

    /// Whether what is written to the one would replace or garble what is written to the other.
    #[cfg(feature = "engine")]
    pub fn collides_with(&self, other: &Destination) -> bool {
        match (&self.route, &other.route) {
            (Route::StandardOutput, Route::StandardOutput) => true,
            (Route::Replaced(one), Route::Replaced(another)) if one == another => true,
            _ => (self.existing.as_ref().zip(other.existing.as_ref()))
                .is_some_and(|(one, another)| one.is_file() && is_same(one, another)),
        }
    }
}

fn is_standard(name: &Path) -> bool {
    name == Path::new("-")
}

/// Refuses results that would be appended to a file that is being read, and so be read in turn.
pub(super) fn require_output_unread(inputs: &[&Path]) -> Result<()> {
    require_unread("standard output", metadata(duplicate(io::stdout())).as_ref(), inputs)
}

fn require_unread(
    name: impl std::fmt::Display,
    file: Option<&Metadata>,
    inputs: &[&Path],
) -> Result<()> {
    let Some(file) = file.filter(|file| file.is_file()) else { return Ok(()) };
    let mut read = inputs.iter().filter_map(|&input| match is_standard(input) {
        true => metadata(duplicate(io::stdin())),
        false => fs::metadata(input).ok(),
    });
    if read.any(|input| is_same(&input, file)) {
        return Err(Error::input(format!("{name} is being read, so it cannot also be written")));
    }
    Ok(())
}

fn route(name: &Path, existing: Option<&Metadata>) -> io::Result<Route> {
    if let Some(existing) = existing {
        let mut streams = [duplicate(io::stdout()), duplicate(io::stderr())].into_iter().flatten();
        let leads_there = |stream: &File| stream.metadata().is_ok_and(|x| is_same(&x, existing));
        if let Some(stream) = streams.find(leads_there) {
            return Ok(Route::Shared(stream));
        }
        if !existing.is_file() {
            return Ok(Route::Appended);
        }
    }
    let mut path = name.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        let folder = fs::canonicalize(folder.unwrap_or(Path::new(".")))?;
        let is_folder = path.as_os_str().as_encoded_bytes().ends_with(b"/");
        let last = path.file_name().filter(|_| !is_folder).ok_or(io::ErrorKind::IsADirectory)?;
        path = folder.join(last);
        if folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd") {
            // The entry of a descriptor has the permissions with which that was opened.
            return require_writable(&fs::symlink_metadata(&path)?).map(|()| Route::Appended);
        }
        if let Ok(target) = fs::read_link(&path) {
            path = folder.join(target);
            continue;
        }
        // Renaming asks only for the right to write in the folder, so the file itself is tried.
        if let Some(existing) = existing {
            require_writable(existing)?;
            File::options().append(true).open(&path)?;
        }
        return Ok(Route::Replaced(path));
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

fn require_writable(file: &Metadata) -> io::Result<()> {
    if file.permissions().readonly() { Err(io::Error::other("it is read-only")) } else { Ok(()) }
}

fn require_fitting_name(name: &Path, contents: Contents) -> Result<()> {
    let [stem, ending] =
        [name.file_stem(), name.extension()].map(|part| part.unwrap_or_default().to_string_lossy());
    let is_other = OTHER_FORMATS.split(' ').any(|other| ending.eq_ignore_ascii_case(other));
    let (cause, better) = match contents {
        Contents::Picture if is_other => ("a picture is written as SVG", format!("{stem}.svg")),
        Contents::Certificates if is_other => {
            let stem = stem.strip_suffix(".jsonl").unwrap_or(&stem);
            ("certificates are written as plain JSON", format!("{stem}.jsonl"))
        }
        Contents::Theorems if ending != "v" || identifier(&stem) != stem => (
            "Coq takes only a file whose name is an identifier followed by .v",
            format!("{}.v", identifier(&stem)),
        ),
        _ => return Ok(()),
    };
    let (name, better) = (name.display(), name.with_file_name(better));
    Err(Error::input(format!("{cause}: write {} for {name}", better.display())))
}

/// An identifier of Coq that is like the text, and is the text if that is one.
fn identifier(text: &str) -> String {
    let is_letter = |c: char| c.is_alphabetic() || c == '_';
    let start = if text.starts_with(is_letter) { "" } else { "theorems_" };
    start.to_owned() + &text.replace(|c| !is_letter(c) && !c.is_ascii_digit() && c != '\'', "_")
}

fn metadata(file: Option<File>) -> Option<Metadata> {
    file?.metadata().ok()
}

#[cfg(unix)]
fn duplicate(stream: impl std::os::fd::AsFd) -> Option<File> {
    stream.as_fd().try_clone_to_owned().ok().map(File::from)
}

#[cfg(windows)]
fn duplicate(stream: impl std::os::windows::io::AsHandle) -> Option<File> {
    stream.as_handle().try_clone_to_owned().ok().map(File::from)
}

#[cfg(unix)]
fn is_same(one: &Metadata, other: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    (one.dev(), one.ino()) == (other.dev(), other.ino())
}

/// Without inode numbers, a file is known by its length and its times.
#[cfg(not(unix))]
fn is_same(one: &Metadata, other: &Metadata) -> bool {
    let marks = |file: &Metadata| (file.len(), file.created().ok(), file.modified().ok());
    one.is_file() && marks(one) == marks(other)
}

pub(super) fn cannot_write(what: impl std::fmt::Display, why: &io::Error) -> Error {
    Error::input(format!("cannot write {what}: {why}"))
}
