//! The folder of `verify --coq-folder`.

use std::fs;
use std::path::Path;

use super::destination::{Contents, Destination, cannot_write};
use super::files::PendingFile;
use super::output::complain;
use crate::coq;
use crate::error::{Error, Result};

pub(super) struct Folder<'a> {
    path: &'a Path,
    certificates: &'a Path,
}

impl<'a> Folder<'a> {
    /// Refuses a folder that has files of someone else's.
    pub fn new(path: &'a Path, certificates: &'a Path) -> Result<Folder<'a>> {
        if path == Path::new("-") {
            return Err(Error::input("a folder cannot go to standard output: use --coq -"));
        }
        let is_empty = match fs::read_dir(path) {
            Err(why) if why.kind() == std::io::ErrorKind::NotFound => true,
            entries => entries.map_err(|why| cannot_write(path.display(), &why))?.next().is_none(),
        };
        let makefile = fs::read_to_string(path.join("Makefile")).unwrap_or_default();
        if !is_empty && makefile.lines().next() != coq::MAKEFILE.lines().next() {
            return Err(Error::input(format!(
                "{} is not empty, and --coq-folder did not make it: name a new folder",
                path.display()
            )));
        }
        Ok(Folder { path, certificates })
    }

    /// Writes the theorems under the name of their certificates' file. A file that would not change keeps its
    /// time, so that it is not compiled again.
    pub fn write(&self, theorems: &str) -> Result<()> {
        let stem = self.certificates.file_stem().filter(|stem| *stem != "-");
        let stem = stem.map_or("input".into(), |stem| stem.to_string_lossy());
        // The prefix keeps it from being a keyword.
        let name = format!("of_{}", stem.replace(|c: char| !c.is_ascii_alphanumeric(), "_"));
        let claims = self.path.join(format!("claims/{name}.v"));
        let verb = if claims.exists() { "replaced" } else { "wrote" };
        for (file, text) in coq::folder(&name, theorems) {
            let path = self.path.join(file);
            if fs::read_to_string(&path).is_ok_and(|old| old == text) {
                continue;
            }
            let failed = |why| cannot_write(path.display(), &why);
            path.parent().map(fs::create_dir_all).transpose().map_err(failed)?;
            let mut file = PendingFile::create(Destination::new(
                &path,
                Contents::Text,
                &[self.certificates],
            )?)?;
            file.append(&text).map_err(failed)?;
            file.commit()?;
        }
        complain(&format!("{verb} {}\n", claims.display()));
        Ok(())
    }
}
