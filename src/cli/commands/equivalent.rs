//! `sl2red equivalent`.

use std::path::PathBuf;

use super::field::FieldOption;
use super::model::{Hints, Reader};
use super::shared::FormOptions;
use crate::cli::job::Job;
use crate::error::Result;
use crate::form::equivalence::equivalent;
use crate::form::quadratic;
use crate::input::Kind;
use crate::model::isomorphism;
use crate::report::Report;
use crate::ring::Group;
use crate::status::Status;

/// Whether two forms share an orbit, with the matrix and the automorphisms of the first
#[derive(clap::Args)]
#[command(
    after_help = "With one form, it lists the automorphisms. With --input and one form, it compares each \
    item with that form.\n\nExamples:\n  \
    sl2red equivalent '[-2,2,3,127]' '[43,-52,-47,58]'\n  \
    sl2red equivalent 'x^3+2y^3' 'x^3/4+y^3' --rational\n  \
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
    /// Allow every invertible matrix over the field of fractions, and any scaling. No automorphisms are listed
    #[arg(long, conflicts_with = "gl2")]
    rational: bool,
    #[command(flatten)]
    hints: Hints,
    #[command(flatten)]
    field: FieldOption,
    #[command(flatten)]
    reading: FormOptions,
    #[command(flatten)]
    job: Job,
}

impl Arguments {
    pub fn run(&self) -> Result<Status> {
        self.job.takes(Kind::Form);
        let (limits, items) = (self.job.limits(), [self.first.as_deref(), self.second.as_deref()]);
        let with = (self.with.as_deref(), self.with_column.as_deref());
        if self.rational {
            let reader =
                Reader::of_forms(&self.reading, &self.field, &limits)?.over_a_principal_ring()?;
            return self.job.run_on_pairs(items, with, |first, second| {
                let [first, second] = reader.read_pair([first, second], "second form")?;
                isomorphism(&first, &second, &self.hints.options(false), &limits)
            });
        }
        self.hints.require_none("--rational")?;
        match self.field.set_up(self.reading.degree, limits)? {
            Some(field) => {
                self.job.run_on_pairs(items, with, |first, second| field.compare(first, second))
            }
            None => self.job.run_on_pairs(items, with, |first, second| self.compare(first, second)),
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
