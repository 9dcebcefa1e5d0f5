//! `sl2red isomorphic`.

use super::shared::{BaseOptions, Hints, With};
use crate::canonical::Searches;
use crate::cli::job::Job;
use crate::cli::request::Request;
use crate::error::{Error, Result};
use crate::input::Kind;
use crate::syntax::reader::Reading;

/// Whether two hyperelliptic curves are isomorphic over Q, with the isomorphism or the proof that
/// there is none
#[derive(clap::Args)]
#[command(
    after_help = "With --ring, --field or a declared field it is over that field. With --input and \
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
    #[command(flatten)]
    with: With,
    /// Ask whether the second is a quadratic twist y^2 = t*F of the first, y^2 = F
    #[arg(long)]
    twist: bool,
    #[command(flatten)]
    hints: Hints,
    #[command(flatten)]
    base: BaseOptions,
    #[command(flatten)]
    pub job: Job,
}

impl Arguments {
    pub fn request(&self) -> Result<Request<'_>> {
        if self.with.with.is_none()
            && if self.job.is_batch() { &self.first } else { &self.second }.is_none()
        {
            return Err(Error::input(
                "give two curves; or --input FILE with one curve, or with --with FILE",
            ));
        }
        let limits = self.job.limits();
        let reader = self.base.reader(Kind::Curve, Reading::Model, &limits)?;
        let group = self.hints.group(("isomorphic", true), self.twist)?;
        let name = |_| "second curve";
        let request =
            Request::of_pair(reader, &self.first, name, move |question, _, [first, second]| {
                let (first, second) = (first.into_model()?, second.into_model()?);
                question.undrawn(Searches::new(&group, &limits).compare(&first, &second)?)
            })?;
        Ok(self.with.pairs(request, &self.second, &self.job))
    }
}
