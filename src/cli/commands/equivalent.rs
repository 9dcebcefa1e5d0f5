//! `sl2red equivalent`.

use std::path::PathBuf;

use super::model::Hints;
use super::shared::{BaseOptions, DegreeOption};
use crate::cli::job::Job;
use crate::error::Result;
use crate::form::quadratic;
use crate::hilbert;
use crate::input::Kind;
use crate::model::isomorphism;
use crate::released::equivalence::equivalent;
use crate::report::Report;
use crate::ring::Group;
use crate::status::Status;
use crate::syntax::reader::Over;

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
    base: BaseOptions,
    #[command(flatten)]
    degree: DegreeOption,
    #[command(flatten)]
    job: Job,
}

const SECOND: &str = "second form";

impl Arguments {
    pub fn run(&self) -> Result<Status> {
        self.job.takes(Kind::Form);
        let (limits, items) = (self.job.limits(), [self.first.as_deref(), self.second.as_deref()]);
        let with = (self.with.as_deref(), self.with_column.as_deref());
        let reader = self.base.reader(&limits)?.with_degree(self.degree.degree);
        match self.rational {
            true => reader.given().principal().map(|_| ())?,
            false => self.hints.require_none("--rational")?,
        }
        self.job.run_on_pairs(items, with, |first, second| {
            self.compare(&reader.over_both([first, second], SECOND)?, [first, second])
        })
    }

    fn compare(&self, over: &Over, texts: [&str; 2]) -> Result<Box<dyn Report>> {
        let limits = self.job.limits();
        if self.rational {
            let [first, second] = over.principal()?.models(Over::model, texts, SECOND)?;
            return Ok(Box::new(isomorphism(
                &first,
                &second,
                &self.hints.options(false),
                &limits,
            )?));
        }
        if let Some(named) = &over.field {
            let [first, second] = texts.map(|text| named.form(text, over.degree, false, &limits));
            let (first, second) = (first?, second.map_err(|error| error.within(SECOND))?);
            return Ok(Box::new(hilbert::equivalent(&named.field, &first, &second, &limits)?));
        }
        let group = if self.gl2 { Group::General } else { Group::Special };
        let [first, second] = over.forms(texts, SECOND)?;
        if first.is_quadratic() && second.is_quadratic() {
            return Ok(Box::new(quadratic::equivalent(&first, &second, group, &limits)?));
        }
        Ok(Box::new(equivalent(&first, &second, group, &limits)?))
    }
}
