//! What the computing commands share: their items, their output and their certificates.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use clap::Args;

use super::batch::{Batch, Source, Task};
use super::destination::{Contents, Destination, require_output_unread};
use super::mistyped::with_advice_on_files;
use super::options::Options;
use super::output::{Output, Tally, complain};
use super::renamed::Renamed;
use crate::error::{Error, Result};
use crate::format::Format;
use crate::input::{self, Item, Items, Kind, Layout, Wanted};
use crate::limits::Limits;
use crate::plot::Figure;
use crate::report::Report;
use crate::status::Status;
use crate::syntax::{print, renaming};

#[derive(Args)]
pub(super) struct Job {
    /// Read many items from a file, one a line, each with an optional `label:`; `-` is standard input
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    input: Option<PathBuf>,
    /// The column of a table that holds the items: its title, its number from 1, or a range such as 3-9
    /// whose fields make one list
    #[arg(long, value_name = "COLUMN", requires = "input", help_heading = "Input")]
    column: Option<String>,
    /// The column of a table that holds the field of each item: its title, or its number from 1
    #[arg(long, value_name = "COLUMN", requires = "input", help_heading = "Input")]
    field_column: Option<String>,
    /// Write a certificate for each result to this file, for `sl2red verify`; `-` is standard output
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    certificate: Option<PathBuf>,
    /// Draw the result of a single item as an SVG picture
    #[arg(long, value_name = "FILE.svg", conflicts_with = "input", help_heading = "Output")]
    plot: Option<PathBuf>,
    /// Leave the titles and the legend out of the picture, for a paper
    #[arg(long, requires = "plot", help_heading = "Output")]
    bare: bool,
    /// In gp, sage and magma, assign the result as one record to this name, and define no other
    #[arg(long, value_name = "NAME", value_parser = print::variable, help_heading = "Output")]
    variable: Option<String>,
    #[command(flatten)]
    options: Options,
    #[arg(skip)]
    kind: OnceLock<Kind>,
}

impl Job {
    pub fn limits(&self) -> Limits {
        self.options.limits()
    }

    pub fn format(&self) -> Format {
        self.options.format()
    }

    /// Says what the items are, before any is read.
    pub fn takes(&self, kind: Kind) {
        self.kind.get_or_init(|| kind);
    }

    fn kind(&self) -> Kind {
        self.kind.get().copied().unwrap_or_default()
    }

    /// The item that an argument holds.
    fn argument(&self, text: &str) -> Item {
        let (item, notes) = input::argument(text, self.kind(), &self.limits());
        notes.iter().for_each(|note| complain(&format!("note: {note}\n")));
        item
    }

    /// The text of an item that is given beside the main one, and is called `name` in a message.
    pub fn other_item(&self, text: Option<&str>, name: &str) -> Result<Option<String>> {
        // Python hands over items, and no files.
        if cfg!(feature = "python") {
            return Ok(text.map(str::to_owned));
        }
        text.map(|text| self.argument(text).text.map_err(|error| error.within(name))).transpose()
    }

    /// Whether the items come from `--input`.
    pub fn is_batch(&self) -> bool {
        self.input.is_some()
    }

    /// Solves the item of the command line, or each item of `--input`, and prints the results.
    pub fn run<R: Report>(
        &self,
        item: Option<&str>,
        solve: impl Fn(&str) -> Result<R> + Sync,
    ) -> Result<Status> {
        self.tally(item, solve).map(|tally| tally.status())
    }

    /// As [`Job::run`], and counts how the items ended.
    pub fn tally<R: Report>(
        &self,
        item: Option<&str>,
        solve: impl Fn(&str) -> Result<R> + Sync,
    ) -> Result<Tally> {
        let nothing = || Error::input("this command has nothing to draw for --plot");
        if self.plot.is_some() {
            return Err(nothing());
        }
        self.run_items(item, solve, |_| Err(nothing()))
    }

    /// As [`Job::run`], for results that `draw` turns into the picture of `--plot`.
    pub fn run_drawing<R: Report>(
        &self,
        item: Option<&str>,
        solve: impl Fn(&str) -> Result<R> + Sync,
        draw: impl Fn(&R) -> Result<Figure> + Sync,
    ) -> Result<Status> {
        self.run_items(item, solve, draw).map(|tally| tally.status())
    }

    fn run_items<R: Report>(
        &self,
        item: Option<&str>,
        solve: impl Fn(&str) -> Result<R> + Sync,
        draw: impl Fn(&R) -> Result<Figure> + Sync,
    ) -> Result<Tally> {
        let draw = |result: &R| Ok(draw(result)?.svg(self.bare));
        #[cfg(feature = "python")]
        if let Some(session) = super::python::session::Session::take() {
            session.serve(item, solve, draw);
            return Ok(Tally::default());
        }
        let tally = self.batch(item, &[])?.run(|task, text, output| {
            let (result, renamed) = renaming::watch(|| solve(text));
            let result = result.map_err(|error| with_advice_on_files(error, item, "--input"))?;
            if self.plot.is_some() {
                output.picture = draw(&result)?;
            }
            self.report(task, &Renamed::new(&result, text, renamed), output)
        })?;
        self.require_items(tally)
    }

    /// Solves each item of `--input` with the items in the same place of other files.
    pub fn run_in_step<R: Report>(
        &self,
        others: &[Partner],
        solve: impl Fn(&str, &[&str]) -> Result<R> + Sync,
    ) -> Result<Tally> {
        let tally = self.batch(None, others)?.run(|task, text, output| {
            let texts = task
                .partners
                .iter()
                .zip(others)
                .map(|(partner, file)| file.text(&task.item, partner.as_ref()));
            let texts = texts.collect::<Result<Vec<_>>>()?;
            let (result, renamed) = renaming::watch(|| solve(text, &texts));
            self.report(task, &Renamed::new(&result?, text, renamed), output)
        })?;
        self.require_items(tally)
    }

    /// Compares two items; or each item of `--input` with the first of them, or with the item in the same
    /// place of another file. An item that is missing is the other one.
    pub fn run_on_pairs<R: Report>(
        &self,
        [first, second]: [Option<&str>; 2],
        (with, column): (Option<&Path>, Option<&str>),
        compare: impl Fn(&str, &str) -> Result<R> + Sync,
    ) -> Result<Status> {
        let other = if self.is_batch() { first } else { second };
        let read = self.other_item(other, "the second item")?;
        let with_other = |text: &str| {
            compare(text, read.as_deref().unwrap_or(text))
                .map_err(|error| with_advice_on_files(error, other, "--input FILE --with"))
        };
        match with {
            Some(path) => {
                let file =
                    Partner { path, column, column_option: "--with-column", kind: self.kind() };
                self.run_in_step(&[file], |one, others| compare(one, others[0]))
                    .map(|tally| tally.status())
            }
            None if self.is_batch() => self.run(None, with_other),
            None => self.run(first, with_other),
        }
    }

    /// Tells a person who has given the program one item of something that they may not know.
    pub fn advise(&self, advice: &str) {
        if cfg!(not(feature = "python")) && !self.is_batch() && self.format() == Format::Text {
            complain(&format!("note: {advice}\n"));
        }
    }

    fn require_items(&self, tally: Tally) -> Result<Tally> {
        match &self.input {
            Some(path) if tally.total() == 0 => {
                Err(Error::input(format!("{} holds no items", path.display())))
            }
            _ => Ok(tally),
        }
    }

    fn open(&self, path: &Path, wanted: Wanted) -> Result<Items> {
        Items::open(path, Layout::Items(wanted), &self.limits())
    }

    /// The files of `--certificate` and `--plot`.
    fn destinations(&self, inputs: &[&Path]) -> Result<[Option<Destination>; 2]> {
        require_output_unread(inputs)?;
        let [certificates, picture] =
            [(&self.certificate, Contents::Certificates), (&self.plot, Contents::Picture)].map(
                |(name, contents)| name.as_ref().map(|x| Destination::new(x, contents, inputs)),
            );
        match [certificates.transpose()?, picture.transpose()?] {
            [Some(certificates), Some(picture)] if certificates.collides_with(&picture) => {
                Err(Error::input("--certificate and --plot name the same file"))
            }
            files => Ok(files),
        }
    }

    fn batch(&self, item: Option<&str>, others: &[Partner]) -> Result<Batch> {
        let inputs: Vec<&Path> = self
            .input
            .as_deref()
            .into_iter()
            .chain(others.iter().map(|other| other.path))
            .collect();
        if inputs.iter().filter(|&&path| path == Path::new("-")).count() > 1 {
            return Err(Error::input("only one of the files can be standard input"));
        }
        if self.variable.is_some()
            && !matches!(self.format(), Format::Gp | Format::Sage | Format::Magma)
        {
            return Err(Error::input("--variable is for --format gp, sage or magma"));
        }
        let files = self.destinations(&inputs)?;
        let source = match (item, &self.input) {
            (Some(text), None) => Source::Argument(Some(self.argument(text))),
            (None, Some(path)) => {
                let (column, field_column) = (self.column.clone(), self.field_column.clone());
                let first =
                    Box::new(self.open(path, Wanted { kind: self.kind(), column, field_column })?);
                Source::Files(
                    first,
                    others
                        .iter()
                        .map(|other| {
                            let column = other.column.map(str::to_owned);
                            self.open(other.path, Wanted { column, ..Wanted::of(other.kind) })
                                .map_err(|error| other.own(&error))
                        })
                        .collect::<Result<_>>()?,
                )
            }
            (None, None) => {
                return Err(Error::input("nothing to work on: give an item, or --input FILE"));
            }
            (Some(word), Some(_)) if word.strip_prefix('-').is_some_and(is_word) => {
                return Err(Error::input(format!("there is no option {word}: see --help")));
            }
            (Some(_), Some(_)) => {
                return Err(Error::input("give an item or --input FILE, but not both"));
            }
        };
        Ok(Batch { source, format: self.format(), threads: self.options.threads(), files })
    }

    fn report(&self, task: &Task, result: &dyn Report, output: &mut Output) -> Result<()> {
        if self.certificate.is_some() {
            let mut certificate =
                result.certify().ok_or_else(|| Error::input("this command proves its facts as it goes and has no certificate: leave out --certificate"))?;
            certificate.label.clone_from(&task.item.label);
            let _ = writeln!(output.records, "{certificate}");
        }
        let style = print::Style {
            format: self.format(),
            is_batch: self.is_batch(),
            variable: self.variable.as_deref(),
        };
        style.push(&mut output.results, task.item.label.as_deref(), result);
        output.ended(result.status());
        Ok(())
    }
}

fn is_word(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'-')
}

/// A file that is read in step with `--input`.
pub(super) struct Partner<'a> {
    pub path: &'a Path,
    pub column: Option<&'a str>,
    /// The option that gives that column.
    pub column_option: &'static str,
    pub kind: Kind,
}

impl Partner<'_> {
    /// The reader's advice, with this file's option in place of `--column`.
    fn own(&self, error: &Error) -> Error {
        match error.message().contains("--column") {
            true => Error::input(error.message().replace("--column", self.column_option)),
            false => error.clone(),
        }
    }

    /// The text of the item that this file has for one of the input.
    fn text<'a>(&self, item: &Item, partner: Option<&'a Item>) -> Result<&'a str> {
        let path = self.path.display();
        let partner = partner.ok_or_else(|| {
            Error::input(format!("{path} has ended, and has no item for this one"))
        })?;
        let there = |error: Error| error.within(format_args!("line {} of {path}", partner.line));
        if let (Some(label), Some(other)) = (&item.label, &partner.label)
            && label != other
        {
            return Err(there(Error::input(format!(
                "its label is {other:?}, so the files are out of step"
            ))));
        }
        partner.text.as_deref().map_err(|error| there(self.own(error)))
    }
}
