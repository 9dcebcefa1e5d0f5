//! What the computing commands share: their items, their output and their certificates.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use clap::Args;

use super::batch::{Batch, Source, Task};
use super::files::PendingFile;
use super::options::Options;
use super::output::{Output, Tally};
use crate::format::Format;
use crate::input::{Items, Layout};
use crate::report::Report;
use crate::status::Status;
use crate::syntax::print;
use crate::{Error, Limits, Result};

#[derive(Args)]
pub(super) struct Job {
    /// Read many items from a file, one a line, each with an optional `label:`; `-` is standard input
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    input: Option<PathBuf>,
    /// The column of a table that holds the items: its title, or its number from 1
    #[arg(long, value_name = "COLUMN", requires = "input", help_heading = "Input")]
    column: Option<String>,
    /// Write a certificate for each result to this file, for `sl2red verify`
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    certificate: Option<PathBuf>,
    /// Draw the result of a single item as an SVG picture
    #[arg(long, value_name = "FILE.svg", conflicts_with = "input", help_heading = "Output")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    options: Options,
}

impl Job {
    pub fn limits(&self) -> Limits {
        self.options.limits()
    }

    pub fn format(&self) -> Format {
        self.options.format()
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
        self.refuse_plot()?;
        self.run_drawing(item, solve, |_| Ok(String::new()))
    }

    /// As [`Job::run`], for results that `draw` turns into the SVG of `--plot`.
    pub fn run_drawing<R: Report>(
        &self,
        item: Option<&str>,
        solve: impl Fn(&str) -> Result<R> + Sync,
        draw: impl Fn(&R) -> Result<String> + Sync,
    ) -> Result<Status> {
        let tally = self.batch(self.source(item)?, None)?.run(|task, text, output| {
            let result = solve(text)?;
            if let Some(path) = &self.plot {
                let mut picture = PendingFile::create(path, &[])?;
                picture.append(&draw(&result)?)?;
                picture.commit()?;
            }
            self.report(task, &result, output)
        })?;
        self.require_items(tally).map(|tally| tally.status())
    }

    /// Solves each item of `--input` with the item in the same place of a second file.
    pub fn run_paired<R: Report>(
        &self,
        second: &Path,
        column: Option<String>,
        solve: impl Fn(&str, &str) -> Result<R> + Sync,
    ) -> Result<Tally> {
        let first = self
            .input
            .as_deref()
            .ok_or_else(|| Error::input("a second file needs --input FILE as the first"))?;
        if first == Path::new("-") && second == first {
            return Err(Error::input("only one of the two files can be standard input"));
        }
        let source =
            Source::Pair(self.open(first, self.column.clone())?, self.open(second, column)?);
        let tally = self.batch(source, Some(second))?.run(|task, text, output| {
            let partner = task.partner.as_ref().expect("a readable item of a pair has a partner");
            let there = |error: &Error| {
                error.within(format_args!("line {} of {}", partner.line, second.display()))
            };
            if let (Some(label), Some(other)) = (&task.item.label, &partner.label)
                && label != other
            {
                return Err(there(&Error::input(format!(
                    "its label is {other:?}, so the files are out of step"
                ))));
            }
            let other = partner.text.as_ref().map_err(there)?;
            self.report(task, &solve(text, other)?, output)
        })?;
        self.require_items(tally)
    }

    fn refuse_plot(&self) -> Result<()> {
        match self.plot {
            Some(_) => Err(Error::input("this command has nothing to draw for --plot")),
            None => Ok(()),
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

    fn open(&self, path: &Path, column: Option<String>) -> Result<Box<Items>> {
        Items::open(path, Layout::Items { column }, &self.limits()).map(Box::new)
    }

    fn source(&self, item: Option<&str>) -> Result<Source> {
        match (item, &self.input) {
            (Some(text), None) => Ok(Source::Argument(Some(text.to_owned()))),
            (None, Some(path)) => Ok(Source::File(self.open(path, self.column.clone())?)),
            (None, None) => Err(Error::input("nothing to work on: give an item, or --input FILE")),
            (Some(_), Some(_)) => Err(Error::input("give an item or --input FILE, but not both")),
        }
    }

    fn batch(&self, source: Source, second: Option<&Path>) -> Result<Batch> {
        let inputs: Vec<&Path> = self.input.as_deref().into_iter().chain(second).collect();
        let records =
            self.certificate.as_ref().map(|path| PendingFile::create(path, &inputs)).transpose()?;
        Ok(Batch { source, format: self.format(), threads: self.options.threads(), records })
    }

    fn report(&self, task: &Task, result: &dyn Report, output: &mut Output) -> Result<()> {
        if self.certificate.is_some() {
            let mut certificate =
                result.certify().ok_or_else(|| Error::input("this result has no certificate"))?;
            certificate.label.clone_from(&task.item.label);
            let _ = writeln!(output.records, "{certificate}");
        }
        print::result(&mut output.results, self.format(), task.item.label.as_deref(), result);
        if self.is_batch() && self.format() == Format::Text {
            output.results.push('\n');
        }
        output.ended(result.status());
        Ok(())
    }
}
