//! `sl2red reduce`.

use super::field::FieldOption;
use super::model::{Hints, Reader};
use super::shared::{AnyForm, By, FormOptions};
use crate::cli::job::Job;
use crate::error::Result;
use crate::form::covariant::{CovariantReduction, reduce_by_covariant};
use crate::form::minimum::{Reduction, reduce};
use crate::form::{quadratic, radical};
use crate::input::Kind;
use crate::plot;
use crate::report::{HoldsReport, Report};
use crate::status::Status;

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
    field: FieldOption,
    #[command(flatten)]
    reading: FormOptions,
    #[command(flatten)]
    job: Job,
}

impl Arguments {
    pub fn run(&self) -> Result<Status> {
        self.job.takes(Kind::Form);
        if self.minimise {
            let reader = Reader::of_forms(&self.reading, &self.field, &self.job.limits())?;
            return reader.minimise(
                &self.job,
                self.form.as_deref(),
                self.by,
                self.hints.options(false),
            );
        }
        self.hints.require_none("--minimise")?;
        if let Some(field) = self.field.set_up(self.reading.degree, self.job.limits())? {
            return field.reduce(&self.job, self.form.as_deref(), self.by);
        }
        let limits = self.job.limits();
        let solve = |text: &str| {
            let form = match (self.reading.read_any(text, &limits)?, self.by.measure()) {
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
        self.job.run_drawing(self.form.as_deref(), solve, |outcome| match outcome {
            Outcome::Quadratic(result) => plot::quadratic(result),
            Outcome::Radical(result) => plot::radical_reduction(result, &limits),
            Outcome::Least(result) => plot::minimum(result),
            Outcome::Covariant(result) => plot::covariant_reduction(result, &limits),
        })
    }
}

enum Outcome {
    Quadratic(quadratic::Reduction),
    Least(Reduction),
    Radical(radical::Reduction),
    Covariant(Box<CovariantReduction>),
}

impl HoldsReport for Outcome {
    fn held(&self) -> &dyn Report {
        match self {
            Outcome::Quadratic(result) => result,
            Outcome::Least(result) => result,
            Outcome::Radical(result) => result,
            Outcome::Covariant(result) => &**result,
        }
    }
}
