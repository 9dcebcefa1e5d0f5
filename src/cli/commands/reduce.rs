//! `sl2red reduce`.

use super::model::{Hints, minimise};
use super::shared::{AnyForm, BaseOptions, By, DIGITS, DegreeOption};
use crate::cli::job::Job;
use crate::error::{Error, Result};
use crate::form::covariant::{CovariantReduction, reduce_by_covariant};
use crate::form::minimum::{Reduction, reduce};
use crate::form::{quadratic, radical};
use crate::hilbert;
use crate::input::Kind;
use crate::plot;
use crate::report::{HoldsReport, Report};
use crate::status::Status;
use crate::syntax::reader::Over;

/// The smallest form in the orbit of a binary form under SL2; with --minimise, among the forms of least
/// discriminant
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    sl2red reduce '-2x^3+2x^2y+3xy^2+127y^3'\n  \
    sl2red reduce '[-2,2,3,127]' --by height --json\n  \
    sl2red reduce 'x^3/8+54y^3' --minimise\n  \
    sl2red reduce '[1.5,sqrt(2),3,70]'\n  \
    sl2red reduce '[1,3+w,7,40w]' --ring -19\n  \
    sl2red reduce '[1,30a,450+a,999]' --field 5")]
pub(in crate::cli) struct Arguments {
    /// A polynomial, or the list of its coefficients with that of x^n first
    #[arg(allow_hyphen_values = true)]
    form: Option<String>,
    /// Range over all the integral forms of least discriminant that GL2 of the field of fractions and
    /// scaling reach. The result is canonical
    #[arg(long, alias = "minimize")]
    minimise: bool,
    #[command(flatten)]
    hints: Hints,
    /// What to minimise
    #[arg(long, value_enum, default_value_t)]
    by: By,
    #[command(flatten)]
    base: BaseOptions,
    #[command(flatten)]
    degree: DegreeOption,
    #[command(flatten)]
    job: Job,
}

impl Arguments {
    pub fn run(&self) -> Result<Status> {
        self.job.takes(Kind::Form);
        let (limits, item) = (self.job.limits(), self.form.as_deref());
        let reader = self.base.reader(&limits)?.with_degree(self.degree.degree);
        if self.minimise {
            return minimise(
                &reader,
                Over::model,
                (&self.job, item),
                self.by,
                self.hints.options(false),
            );
        }
        self.hints.require_none("--minimise")?;
        let admit = |over: &Over| match (&over.field, self.by) {
            (Some(_), By::Height) => Err(Error::input(
                "over a totally real field a form is reduced --by size or covariant",
            )),
            _ => Ok(()),
        };
        admit(reader.given())?;
        let solve = |text: &str| {
            let over = reader.over(text)?;
            admit(&over)?;
            if let Some(named) = &over.field {
                let (field, form) = (&named.field, named.form(text, over.degree, false, &limits)?);
                return Ok(Outcome::OverField(match self.by {
                    By::Covariant => Box::new(hilbert::reduce_form(field, &form, DIGITS, &limits)?),
                    _ => Box::new(hilbert::least_form(field, &form, &limits)?),
                }));
            }
            let form = match (AnyForm::read(&over, text, &limits)?, self.by.measure()) {
                (AnyForm::InField(form), _) => form,
                (AnyForm::Radical(form), Some(by)) => {
                    return radical::reduce(&form, by, &limits).map(Outcome::Radical);
                }
                (AnyForm::Radical(form), None) => {
                    return radical::reduce_by_covariant(&form, &limits).map(Outcome::Radical);
                }
            };
            Ok(match self.by.measure() {
                _ if form.is_quadratic() => Outcome::Quadratic(quadratic::reduce(&form)?),
                Some(by) => Outcome::Least(reduce(&form, by, &limits)?),
                None => Outcome::Covariant(reduce_by_covariant(&form, &limits)?.into()),
            })
        };
        self.job.run_drawing(item, solve, |outcome| match outcome {
            Outcome::OverField(_) => {
                Err(Error::input("over a totally real field there is nothing to draw for --plot"))
            }
            Outcome::Quadratic(result) => plot::quadratic(result),
            Outcome::Radical(result) => plot::radical_reduction(result, &limits),
            Outcome::Least(result) => plot::minimum(result),
            Outcome::Covariant(result) => plot::covariant_reduction(result, &limits),
        })
    }
}

enum Outcome {
    OverField(Box<dyn Report>),
    Quadratic(quadratic::Reduction),
    Least(Reduction),
    Radical(radical::Reduction),
    Covariant(Box<CovariantReduction>),
}

impl HoldsReport for Outcome {
    fn held(&self) -> &dyn Report {
        match self {
            Outcome::OverField(result) => &**result,
            Outcome::Quadratic(result) => result,
            Outcome::Least(result) => result,
            Outcome::Radical(result) => result,
            Outcome::Covariant(result) => &**result,
        }
    }
}
