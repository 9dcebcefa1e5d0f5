//! `sl2red equivalent`.

use std::path::PathBuf;

use super::field::FieldOption;
use super::shared::FormOptions;
use crate::cli::job::{Job, Partner};
use crate::error::Result;
use crate::form::equivalence::equivalent;
use crate::form::quadratic;
use crate::report::Report;
use crate::ring::Group;
use crate::status::Status;

/// Whether two forms share an orbit, with the matrix and the automorphisms of the first
#[derive(clap::Args)]
#[command(
    after_help = "With one form, it lists the automorphisms. With --input and one form, it compares each \
    item with that form.\n\nExamples:\n  \
    sl2red equivalent '[-2,2,3,127]' '[43,-52,-47,58]'\n  \
    sl2red equivalent 'x^4+y^4' --ring 'Z[i]' --gl2\n  \
    sl2red equivalent '[1,0,0,1]' '[1,0,0,7+5a]' --field 2"
)]
pub(in crate::cli) struct Arguments {
    /// The first form
    #[arg(allow_hyphen_values = true, value_name = "FORM")]
    first: Option<String>,
    /// The second form
    #[arg(allow_hyphen_values = true, value_name = "FORM", conflicts_with = "input")]
    second: Option<String>,
    /// A file of second forms, in step with the first forms of --input
    #[arg(
        long,
        value_name = "FILE",
        requires = "input",
        conflicts_with = "first",
        help_heading = "Input"
    )]
    with: Option<PathBuf>,
    /// The column of that file that holds the second forms
    #[arg(long, value_name = "COLUMN", requires = "with", help_heading = "Input")]
    with_column: Option<String>,
    /// Allow every matrix whose determinant is a unit; --field always does, and allows scaling by units
    #[arg(long)]
    gl2: bool,
    #[command(flatten)]
    field: FieldOption,
    #[command(flatten)]
    reading: FormOptions,
    #[command(flatten)]
    job: Job,
}

impl Arguments {
    pub fn run(&self) -> Result<Status> {
        let (first, second) = (self.first.as_deref(), self.second.as_deref());
        let field = self.field.set_up(self.reading.degree, self.job.limits())?;
        let compare = |first: &str, second: &str| match &field {
            Some(field) => Ok(Box::new(field.compare(first, second)?) as Box<dyn Report>),
            None => self.compare(first, second),
        };
        match &self.with {
            Some(path) => {
                let column = self.with_column.as_deref();
                let file = Partner { path, column, column_option: "--with-column" };
                let compare = |one: &str, others: &[&str]| compare(one, others[0]);
                self.job.run_in_step(&[file], compare).map(|tally| tally.status())
            }
            None if self.job.is_batch() => {
                self.job.run(None, |text| compare(text, first.unwrap_or(text)))
            }
            None => self.job.run(first, |text| compare(text, second.unwrap_or(text))),
        }
    }

    fn compare(&self, first: &str, second: &str) -> Result<Box<dyn Report>> {
        let (limits, group) =
            (self.job.limits(), if self.gl2 { Group::General } else { Group::Special });
        let [first, second] = self.reading.read_pair([first, second], "second form", &limits)?;
        if first.is_quadratic() && second.is_quadratic() {
            return Ok(Box::new(quadratic::equivalent(&first, &second, group, &limits)?));
        }
        Ok(Box::new(equivalent(&first, &second, group, &limits)?))
    }
}
