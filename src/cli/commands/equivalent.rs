//! `sl2red equivalent`.

use super::shared::{BaseOptions, DegreeOption, Hints, With};
use crate::canonical::Searches;
use crate::cli::job::Job;
use crate::cli::request::Request;
use crate::error::Result;
use crate::form::quadratic;
use crate::input::Kind;
use crate::ring::Group;
use crate::syntax::reader::{Item, Reading};

/// Whether two forms or two curves share an orbit, with the matrix and the automorphisms of the first
#[derive(clap::Args)]
#[command(
    after_help = "With one form, it lists the automorphisms. With --input and one form, it compares each \
    item with that form. Curves are compared by their forms 4f + h^2: over an order that is not maximal, \
    the change of y need not be integral.\n\nExamples:\n  \
    sl2red equivalent '[-2,2,3,127]' '[43,-52,-47,58]'\n  \
    sl2red equivalent 'x^3+2y^3' 'x^3/4+y^3' --rational\n  \
    sl2red equivalent 'y^2 = x^5+x+3' 'y^2 = (x+2)^5+x+5'\n  \
    sl2red equivalent 'x^4+y^4' --ring 'Z[i]' --gl2\n  \
    sl2red equivalent '[1,0,0,1]' '[1,0,0,7+5a]' --field 2"
)]
pub(in crate::cli) struct Arguments {
    /// The first form or curve
    #[arg(allow_hyphen_values = true, value_name = "FORM")]
    first: Option<String>,
    /// The second one
    #[arg(allow_hyphen_values = true, value_name = "FORM", conflicts_with = "input")]
    second: Option<String>,
    #[command(flatten)]
    with: With,
    /// Allow every matrix whose determinant is a unit; curves and --field always do, and allow scaling by units
    #[arg(long)]
    gl2: bool,
    /// Allow every invertible matrix over the field of fractions, and any scaling
    #[arg(long, conflicts_with = "gl2")]
    rational: bool,
    /// With --rational: list every change from the first to the second
    #[arg(long, requires = "rational", conflicts_with = "primes")]
    all: bool,
    /// Read lone polynomials as curves y^2 = f, not as forms
    #[arg(long, help_heading = "Input")]
    curve: bool,
    #[command(flatten)]
    hints: Hints,
    #[command(flatten)]
    base: BaseOptions,
    #[command(flatten)]
    degree: DegreeOption,
    #[command(flatten)]
    pub job: Job,
}

impl Arguments {
    pub fn request(&self) -> Result<Request<'_>> {
        let limits = self.job.limits();
        let kind = if self.curve { Kind::Curve } else { Kind::Any };
        let reading = if self.rational {
            Reading::Isomorphism { by_models: !self.all }
        } else {
            Reading::Orbit
        };
        let reader = self.base.reader(kind, reading, &limits)?.with_degree(self.degree.degree);
        let of_models = self.hints.group(("--rational", self.rational), false)?;
        let group = if self.gl2 { Group::General } else { Group::Special };
        let name = |kind| if kind == Kind::Curve { "second curve" } else { "second form" };
        let request =
            Request::of_pair(reader, &self.first, name, move |question, _, items| match items {
                [Item::Form(first), Item::Form(second)]
                    if first.is_quadratic() && second.is_quadratic() =>
                {
                    question.undrawn(quadratic::equivalent(&first, &second, group, &limits)?)
                }
                [Item::Form(first), Item::Form(second)] => {
                    question.undrawn(Searches::new(&group, &limits).compare(&first, &second)?)
                }
                [first, second] => {
                    let (first, second) = (first.into_model()?, second.into_model()?);
                    question.undrawn(
                        Searches::new(&of_models, &limits)
                            .compare_or_list([&first, &second], self.all)?,
                    )
                }
            })?;
        Ok(self.with.pairs(request, &self.second, &self.job))
    }
}
