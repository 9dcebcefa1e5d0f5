//! `sl2red hilbert`, and `sl2red reduce --field`.

use crate::cli::job::Job;
use crate::error::{Error, Result};
use crate::field::{Field, Number};
use crate::hilbert;
use crate::limits::Limits;
use crate::status::Status;
use crate::syntax::field::{
    FieldPolynomial, parse_field_form_coefficients, parse_field_polynomial, parse_hilbert_point,
};

/// The digits of an enclosure, unless others are asked for.
const DIGITS: usize = 20;

/// Find the closest cusp of a point and reduce it under a Hilbert modular group
///
/// With no point, print the field's integral basis, fundamental units and ideal classes.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    sl2red hilbert '[2.58+0.5*i, 0.5+0.5*i]' --field 10\n  \
    sl2red hilbert --field 'x^3-36x-1'")]
pub(in crate::cli) struct Arguments {
    /// A point such as "[2.58+0.5*i, 0.5+0.5*i]", in the order of the increasing roots of POLY
    #[arg(allow_hyphen_values = true)]
    point: Option<String>,
    /// A totally real field: its defining polynomial, or d for Q(sqrt(d))
    #[arg(long, value_name = "POLY", allow_hyphen_values = true)]
    field: String,
    /// The digits of the distance and of the reduced point
    #[arg(long, value_name = "N", default_value_t = DIGITS)]
    digits: usize,
    #[command(flatten)]
    job: Job,
}

impl Arguments {
    pub fn run(&self) -> Result<Status> {
        let limits = self.job.limits();
        let (field, _) = set_up(&self.field, &limits)?;
        if self.point.is_none() && !self.job.is_batch() {
            return self.job.run(Some(&self.field), |_| Ok(field.clone()));
        }
        self.job.run(self.point.as_deref(), |text| {
            let point = parse_hilbert_point(text, &limits)?;
            hilbert::reduce(&field, &point, self.digits, &limits)
        })
    }
}

/// Reduces forms over a totally real field by their covariant points.
pub(super) fn reduce_over_field(
    job: &Job,
    item: Option<&str>,
    field: &str,
    degree: Option<usize>,
) -> Result<Status> {
    let limits = job.limits();
    let (field, polynomial) = set_up(field, &limits)?;
    job.run(item, |text| {
        let coefficients = parse_field_form_coefficients(text, &polynomial, degree, &limits)?;
        let form: Vec<Number> = coefficients.into_iter().map(Number::new).collect();
        hilbert::reduce_form(&field, &form, DIGITS, &limits)
    })
}

fn set_up(text: &str, limits: &Limits) -> Result<(Field, FieldPolynomial)> {
    let in_option = |error: Error| error.within("--field");
    let polynomial = parse_field_polynomial(text, limits).map_err(in_option)?;
    Ok((Field::new(&polynomial.coefficients, limits)?, polynomial))
}
