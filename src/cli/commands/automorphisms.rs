//! `sl2red automorphisms`.

use super::shared::{BaseOptions, DegreeOption};
use crate::cli::job::Job;
use crate::cli::request::Request;
use crate::error::Result;
use crate::input::Kind;
use crate::model::automorphisms;
use crate::syntax::reader::Reading;

/// The automorphism group of a curve or a form over Q or a number field, with its elements
#[derive(clap::Args)]
#[command(
    after_help = "For a form they are the elements of PGL2 that take it to a multiple of itself. For a curve the \
    hyperelliptic involution counts, and in genus 1 they are those of the quartic model. The reduced group is \
    the image in PGL2. For the group of the ring, see `equivalent`.\n\nExamples:\n  \
    sl2red automorphisms 'y^2 = x^6 + 1'\n  \
    sl2red automorphisms 'y^2 = x^5 - x' --field 'a^4 + 1'\n  \
    sl2red automorphisms 'x^3 - 3x*y^2 - y^3'"
)]
pub(in crate::cli) struct Arguments {
    /// The curve or the form
    #[arg(allow_hyphen_values = true)]
    item: Option<String>,
    /// Read lone polynomials as curves y^2 = f, not as forms
    #[arg(long, help_heading = "Input")]
    curve: bool,
    #[command(flatten)]
    base: BaseOptions,
    #[command(flatten)]
    degree: DegreeOption,
    #[command(flatten)]
    pub job: Job,
}

impl Arguments {
    pub fn request(&self) -> Result<Request<'_>> {
        let (limits, kind) = (self.job.limits(), if self.curve { Kind::Curve } else { Kind::Any });
        let reader = self
            .base
            .reader(kind, Reading::Isomorphism { by_models: false }, &limits)?
            .with_degree(self.degree.degree);
        Request::of_item(reader, &self.item, move |question, item| {
            question.undrawn(automorphisms(&item.into_model()?, &limits)?)
        })
    }
}
