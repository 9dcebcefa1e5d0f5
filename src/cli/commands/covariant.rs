//! `sl2red covariant`.

use rug::Rational;

use super::shared::{BaseOptions, DegreeOption, Within};
use crate::cli::job::Job;
use crate::cli::request::{Answer, Question, Request};
use crate::error::Result;
use crate::form::covariant::Covariants;
use crate::form::covariant::coefficients::ExactForm;
use crate::input::Kind;
use crate::model;
use crate::plot;
use crate::syntax::reader::{Item, Reading};

/// Enclosures of the covariants z and z0, the Julia invariant and the Hutz-Stoll bounds
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    sl2red covariant '-2x^3+2x^2y+3xy^2+127y^3'\n  \
    sl2red covariant '[-2,2,3,127]' --within 14.3415 --no-bounds\n  \
    sl2red covariant '[1.5,sqrt(2),3,7]'\n  \
    sl2red covariant 'x^3+(1+a)*y^3' --field 2\n  \
    sl2red covariant 'x^3+(1+a)*y^3' --field 'a^3-2' --digits 5\n  \
    sl2red covariant '[1,3+w,7,40w]' --ring -19 --digits 50 --json")]
pub(in crate::cli) struct Arguments {
    /// A polynomial, or the list of its coefficients with that of x^n first
    #[arg(allow_hyphen_values = true)]
    form: Option<String>,
    /// The number of significant digits to prove
    #[arg(long, value_name = "N", default_value_t = 15, value_parser = clap::value_parser!(u32).range(1..))]
    digits: u32,
    /// Give only z, z0 and theta, which is much quicker; over a field other than Q or an imaginary
    /// quadratic one there is no more
    #[arg(long)]
    no_bounds: bool,
    #[command(flatten)]
    within: Within,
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
        let bound = self.within.bound(&limits)?;
        let reader = self.base.reader(Kind::Form, Reading::RadicalOrbit, &limits)?;
        Request::of_item(
            reader.with_degree(self.degree.degree),
            &self.form,
            move |question, item| {
                let form = match item {
                    Item::Form(form) => return self.enclose(question, &form, &bound),
                    Item::Radical(form) => return self.enclose(question, &form, &bound),
                    item => item.into_model()?,
                };
                if bound.is_some() {
                    form.base().require_ring("there is no list of points for --within")?;
                }
                question.undrawn(model::covariants(&form, self.digits as usize, &limits)?)
            },
        )
    }

    fn enclose<F: ExactForm + 'static>(
        &self,
        question: &Question,
        form: &F,
        bound: &Option<Rational>,
    ) -> Result<Answer> {
        let (enclose, limits) = (
            if self.no_bounds { Covariants::new } else { Covariants::with_bounds },
            &self.job.limits(),
        );
        let result = enclose(form, self.digits as usize, limits)?;
        let result = bound.iter().try_fold(result, |result, bound| result.within(bound, limits))?;
        question.drawn(result, |x| plot::covariants(x, limits))
    }
}
