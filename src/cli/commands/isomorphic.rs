//! `sl2red isomorphic`.

use std::path::PathBuf;

use super::model::Hints;
use super::shared::BaseOptions;
use crate::cli::job::Job;
use crate::error::{Error, Result};
use crate::input::Kind;
use crate::model::isomorphism;
use crate::status::Status;
use crate::syntax::reader::Over;

/// Whether two hyperelliptic curves are isomorphic over Q, with the isomorphism or the proof that
/// there is none
#[derive(clap::Args)]
#[command(
    after_help = "With --ring, --field or a declared field it is over that field, whose class number must be 1. With --input and \
    one curve, it compares each item with that curve. In genus 1 it compares the quartic models, not the \
    abstract curves.\n\nExamples:\n  \
    sl2red isomorphic 'y^2 = 1458x^6 + 1459x^3 + 1' 'y^2 = 2x^6 + 1459x^3 + 729'\n  \
    sl2red isomorphic 'y^2 = x^5 + 1' 'y^2 = x^5 + 243' --twist"
)]
pub(in crate::cli) struct Arguments {
    /// The first curve
    #[arg(allow_hyphen_values = true, value_name = "CURVE")]
    first: Option<String>,
    /// The second curve
    #[arg(allow_hyphen_values = true, value_name = "CURVE", conflicts_with = "input")]
    second: Option<String>,
    /// A file of second curves, in step with the first curves of --input
    #[arg(long, value_name = "FILE", requires = "input", conflicts_with = "first")]
    #[arg(help_heading = "Input")]
    with: Option<PathBuf>,
    /// The column of that file that holds the second curves
    #[arg(long, value_name = "COLUMN", requires = "with", help_heading = "Input")]
    with_column: Option<String>,
    /// Ask whether the second is a quadratic twist y^2 = t*F of the first, y^2 = F
    #[arg(long)]
    twist: bool,
    #[command(flatten)]
    hints: Hints,
    #[command(flatten)]
    base: BaseOptions,
    #[command(flatten)]
    job: Job,
}

impl Arguments {
    pub fn run(&self) -> Result<Status> {
        self.job.takes(Kind::Curve);
        let (limits, options) = (self.job.limits(), self.hints.options(self.twist));
        let items = [self.first.as_deref(), self.second.as_deref()];
        if self.with.is_none() && items[usize::from(!self.job.is_batch())].is_none() {
            return Err(Error::input(
                "give two curves; or --input FILE with one curve, or with --with FILE",
            ));
        }
        let reader = self.base.reader(&limits)?;
        reader.given().principal()?;
        self.job.run_on_pairs(
            items,
            (self.with.as_deref(), self.with_column.as_deref()),
            |first, second| {
                let (texts, name) = ([first, second], "second curve");
                let over = reader.over_both(texts, name)?;
                let [first, second] = over.principal()?.models(Over::curve, texts, name)?;
                isomorphism(&first, &second, &options, &limits)
            },
        )
    }
}
