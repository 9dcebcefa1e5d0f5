//! `sl2red reduce`.

use super::shared::{Among, BaseOptions, By, DegreeOption, first_model};
use crate::cli::job::Job;
use crate::cli::request::Request;
use crate::error::Result;
use crate::form::covariant::reduce_by_covariant;
use crate::form::minimum::reduce;
use crate::form::{quadratic, radical};
use crate::hilbert;
use crate::input::Kind;
use crate::model::DIGITS;
use crate::plot;
use crate::syntax::reader::{Item, Reading};

/// The smallest form in the orbit of a binary form under SL2; with --minimise, among the forms of least
/// discriminant
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    sl2red reduce '-2x^3+2x^2y+3xy^2+127y^3'\n  \
    sl2red reduce '[-2,2,3,127]' --by height --json\n  \
    sl2red reduce 'x^3/8+54y^3' --minimise\n  \
    sl2red reduce '[1.5,sqrt(2),3,70]'\n  \
    sl2red reduce '[1,3+w,7,40w]' --ring -19\n  \
    sl2red reduce '[1,30a,450+a,999]' --field 5\n  \
    sl2red reduce '[1,30a,450+a^2,999]' --field 'a^3-2'")]
pub(in crate::cli) struct Arguments {
    /// A polynomial, or the list of its coefficients with that of x^n first
    #[arg(allow_hyphen_values = true)]
    form: Option<String>,
    /// Range over all the integral forms of least discriminant that GL2 of the field of fractions and
    /// scaling reach. The result is canonical
    #[arg(long, alias = "minimize")]
    minimise: bool,
    #[command(flatten)]
    among: Among,
    /// What to minimise
    #[arg(long, value_enum, default_value_t)]
    by: By,
    #[command(flatten)]
    base: BaseOptions,
    #[command(flatten)]
    degree: DegreeOption,
    #[command(flatten)]
    pub job: Job,
}

impl Arguments {
    pub fn request(&self) -> Result<Request<'_>> {
        let (limits, minimise) = (self.job.limits(), self.minimise || self.among.all_models);
        let reading = if minimise { Reading::Model } else { Reading::RadicalOrbit };
        let reader =
            self.base.reader(Kind::Form, reading, &limits)?.with_degree(self.degree.degree);
        let (group, by) = self.among.aim([minimise, false], self.by, reader.given.base.as_ref())?;
        by.map(|by| by.require_for(false)).transpose()?;
        Request::of_item(reader, &self.form, move |question, form| {
            let limits = &limits;
            if let Item::Model(form) = &form {
                self.by.admit(form.base())?;
            }
            match (form, by) {
                (Item::Radical(form), _) => {
                    let result = by.map_or_else(
                        || radical::reduce_by_covariant(&form, limits),
                        |by| radical::reduce(&form, by, limits),
                    );
                    question.drawn(result?, |x| plot::radical_reduction(x, limits))
                }
                (Item::Form(form), _) if form.is_quadratic() => {
                    question.drawn(quadratic::reduce(&form)?, plot::quadratic)
                }
                (Item::Form(form), Some(by)) => {
                    question.drawn(reduce(&form, by, limits)?, plot::minimum)
                }
                (Item::Form(form), None) => question
                    .drawn(reduce_by_covariant(&form, limits)?, |x| {
                        plot::covariant_reduction(x, limits)
                    }),
                (form, Some(by)) => first_model(question, form.into_model()?, (&group, by), limits),
                (form, None) => {
                    let form = form.into_model()?;
                    let field = form.base().of_domain()?.expect("over a ring it is read as a form");
                    question.undrawn(hilbert::reduce_form(
                        field,
                        &form.coefficients(),
                        DIGITS,
                        limits,
                    )?)
                }
            }
        })
    }
}
