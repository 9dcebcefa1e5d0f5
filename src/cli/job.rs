//! What the computing commands share: their items, their output and their certificates.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock};

use clap::Args;

use super::batch::{Batch, Source, Task};
use super::destination::{Contents, Destination, require_output_unread};
use super::mistyped::with_advice_on_files;
use super::options::Options;
use super::output::{Output, complain};
use super::request::{Answer, Partner, Question, Request};
use super::writer::lock;
use crate::error::{Error, Result};
use crate::format::Format;
use crate::input::{self, Item, Items, Kind, Layout, Wanted};
use crate::limits::Limits;
use crate::report::Report;
use crate::status::Status;
use crate::syntax::print;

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
    pub bare: bool,
    /// In gp, sage and magma, assign the result as one record to this name, and define no other
    #[arg(long, value_name = "NAME", value_parser = print::variable, help_heading = "Output")]
    variable: Option<String>,
    #[command(flatten)]
    options: Options,
}

impl Job {
    pub fn limits(&self) -> Limits {
        self.options.limits()
    }

    /// Whether the items come from `--input`.
    pub fn is_batch(&self) -> bool {
        self.input.is_some()
    }

    /// The item that an argument holds.
    fn argument(&self, text: &str, kind: Kind) -> Item {
        let (item, notes) = input::argument(text, kind, &self.limits());
        notes.iter().for_each(|note| complain(&format!("note: {note}\n")));
        item
    }

    /// Answers the item of the command line, or each item of `--input`, and prints the results.
    pub fn run(&self, request: &Request) -> Result<Status> {
        let read = |x: &Partner| {
            x.text
                .map(|text| match x.kind {
                    Kind::Other => Ok(text.to_owned()),
                    kind => self.argument(text, kind).text.map_err(|error| error.within(x.name)),
                })
                .transpose()
        };
        let (given, advice) =
            (request.partners.iter().map(read).collect::<Result<Vec<_>>>()?, OnceLock::new());
        let noted = Mutex::new(BTreeMap::<_, u64>::new());
        let tally = self.batch(request)?.run(|task, item, output| {
            let mut rows = task.partners.iter();
            let partners =
                request.partners.iter().zip(&given).map(|(partner, given)| match partner.file {
                    Some(path) => {
                        in_step(partner, path, &task.item, rows.next().and_then(Option::as_ref))
                            .map(Some)
                    }
                    None => Ok(given.as_deref()),
                });
            let partners = &partners.collect::<Result<Vec<_>>>()?;
            let row = self.is_batch().then_some(&task.item);
            let answer = request.answer(&Question {
                item,
                partners,
                row,
                wants_figure: self.plot.is_some(),
            });
            let Answer { report, figure, advice: said, note } = answer.map_err(|error| {
                let error = with_advice_on_files(error, request.item, "--input");
                request.partners.iter().fold(error, |error, x| {
                    with_advice_on_files(error, x.text, &format!("--input FILE {}", x.option))
                })
            })?;
            output.picture.extend(figure.map(|figure| figure.svg(self.bare)));
            advice.get_or_init(|| said);
            note.into_iter().for_each(|note| *lock(&noted).entry(note).or_default() += 1);
            self.report(task, &*report, output)
        })?;
        for (note, count) in lock(&noted).iter() {
            complain(&match self.is_batch() {
                true => format!("note: {count} result(s) have {note}\n"),
                false => format!("note: the result has {note}\n"),
            });
        }
        let is_for_a_person =
            self.options.format() == Format::Text && tally.status() == Status::Done;
        match (&self.input, advice.into_inner().flatten()) {
            (Some(path), _) if tally.total() == 0 => {
                return Err(Error::input(format!("{} holds no items", path.display())));
            }
            (Some(_), _) if request.is_tallied => {
                let [proved, refuted, undecided, bad] =
                    [Status::Done, Status::Refuted, Status::Undecided, Status::BadInput]
                        .map(|status| tally.count(status));
                complain(&format!(
                    "{proved} proved, {refuted} refuted, {undecided} undecided, {bad} not read\n"
                ));
            }
            (None, Some(advice)) if is_for_a_person => complain(&format!("note: {advice}\n")),
            _ => {}
        }
        Ok(tally.status())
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

    fn batch(&self, Request { kind, item, partners, is_in_order, .. }: &Request) -> Result<Batch> {
        let (format, others) =
            (self.options.format(), || partners.iter().filter_map(|x| Some((x, x.file?))));
        let inputs: Vec<&Path> =
            self.input.as_deref().into_iter().chain(others().map(|x| x.1)).collect();
        if inputs.iter().filter(|&&path| path == Path::new("-")).count() > 1 {
            return Err(Error::input("only one of the files can be standard input"));
        }
        if self.variable.is_some() && !matches!(format, Format::Gp | Format::Sage | Format::Magma) {
            return Err(Error::input("--variable is for --format gp, sage or magma"));
        }
        let files = self.destinations(&inputs)?;
        let source = match (item, &self.input) {
            (Some(text), None) => Source::Argument(Some(self.argument(text, *kind))),
            (None, Some(path)) => {
                let open = |path, wanted| Items::open(path, Layout::Items(wanted), &self.limits());
                let (column, field_column) = (self.column.clone(), self.field_column.clone());
                let first = Box::new(open(path, Wanted { kind: *kind, column, field_column })?);
                let other = |(x, path): (&Partner, _)| {
                    let column = x.column.map(str::to_owned);
                    open(path, Wanted { column, ..Wanted::of(x.kind) })
                        .map_err(|error| in_own_words(x, &error))
                };
                Source::Files(first, others().map(other).collect::<Result<_>>()?)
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
        let threads = if *is_in_order { 1 } else { self.options.threads() };
        Ok(Batch { source, format, threads, files })
    }

    fn report(&self, task: &Task, result: &dyn Report, output: &mut Output) -> Result<()> {
        if self.certificate.is_some() {
            let mut certificate =
                result.certify().ok_or_else(|| Error::input("this command proves its facts as it goes and has no certificate: leave out --certificate"))?;
            certificate.label.clone_from(&task.item.label);
            let _ = writeln!(output.records, "{certificate}");
        }
        let style = print::Style {
            format: self.options.format(),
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

/// The reader's advice, with a partner's option in place of `--column`.
fn in_own_words(partner: &Partner, error: &Error) -> Error {
    match error.message().contains("--column") {
        true => {
            Error::input(error.message().replace("--column", &format!("{}-column", partner.option)))
        }
        false => error.clone(),
    }
}

/// The text of the row that a partner's file has for an item.
fn in_step<'a>(
    partner: &Partner,
    path: &Path,
    item: &Item,
    row: Option<&'a Item>,
) -> Result<&'a str> {
    let path = path.display();
    let row =
        row.ok_or_else(|| Error::input(format!("{path} has ended, and has no item for this one")))?;
    let there = |error: Error| error.within(format_args!("line {} of {path}", row.line));
    if let (Some(label), Some(other)) = (&item.label, &row.label)
        && label != other
    {
        return Err(there(Error::input(format!(
            "its label is {other:?}, so the files are out of step"
        ))));
    }
    row.text.as_deref().map_err(|error| there(in_own_words(partner, error)))
}
