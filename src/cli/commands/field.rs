//! The option `--field`, and what `reduce`, `equivalent` and `check` do with it.

use super::shared::By;
use crate::check::{FieldClaim, Judgement};
use crate::cli::job::Job;
use crate::error::{Error, Result};
use crate::field::{Field, Number};
use crate::hilbert::{self, Equivalence};
use crate::limits::Limits;
use crate::status::Status;
use crate::syntax::field::{
    FieldPolynomial, parse_field_form_coefficients, parse_field_matrix, parse_field_polynomial,
};

/// The digits of an enclosure, unless others are asked for.
pub(super) const DIGITS: usize = 20;

#[derive(clap::Args)]
pub(super) struct FieldOption {
    /// A totally real field, with the generator `a`: its polynomial, or d for Q(sqrt(d))
    #[arg(long, value_name = "POLY", allow_hyphen_values = true, conflicts_with = "ring")]
    #[arg(help_heading = "Input")]
    field: Option<String>,
}

impl FieldOption {
    /// Sets the field up, if one is named. `degree` is that to which forms are homogenised.
    pub fn set_up(&self, degree: Option<usize>, limits: Limits) -> Result<Option<OverField>> {
        self.field.as_deref().map(|text| OverField::new(text, degree, limits)).transpose()
    }
}

/// A field that is set up once for all the items.
pub(super) struct OverField {
    pub field: Field,
    pub polynomial: FieldPolynomial,
    degree: Option<usize>,
    limits: Limits,
}

impl OverField {
    pub fn new(text: &str, degree: Option<usize>, limits: Limits) -> Result<OverField> {
        let polynomial =
            parse_field_polynomial(text, &limits).map_err(|error| error.within("--field"))?;
        Ok(OverField {
            field: Field::new(&polynomial.coefficients, &limits)?,
            polynomial,
            degree,
            limits,
        })
    }

    fn read(&self, text: &str) -> Result<Vec<Number>> {
        let coefficients =
            parse_field_form_coefficients(text, &self.polynomial, self.degree, &self.limits)?;
        Ok(coefficients.into_iter().map(Number::new).collect())
    }

    pub fn reduce(&self, job: &Job, item: Option<&str>, by: By) -> Result<Status> {
        let OverField { field, limits, .. } = self;
        match by {
            By::Size => job.run(item, |text| hilbert::least_form(field, &self.read(text)?, limits)),
            By::Covariant => {
                job.run(item, |text| hilbert::reduce_form(field, &self.read(text)?, DIGITS, limits))
            }
            By::Height => Err(Error::input(
                "over a totally real field a form is reduced --by size or covariant",
            )),
        }
    }

    pub fn compare(&self, first: &str, second: &str) -> Result<Equivalence> {
        let first = self.read(first)?;
        let second = self.read(second).map_err(|error| error.within("second form"))?;
        hilbert::equivalent(&self.field, &first, &second, &self.limits)
    }

    /// Judges the orbit, the matrix if there is one, and the size if `least`.
    pub fn judge(
        &self,
        item: &str,
        claimed: &str,
        matrix: Option<&str>,
        least: bool,
    ) -> Result<Judgement> {
        let input = self.read(item)?;
        let claimed = self.read(claimed).map_err(|error| error.within("the claim"))?;
        let mut claim = FieldClaim::new(&self.field, &input, &claimed);
        if let Some(text) = matrix {
            let rows = parse_field_matrix(text, &self.polynomial, &self.limits);
            claim = claim.with_matrix(&rows.map_err(|error| error.within("the matrix"))?);
        }
        if least { claim.least() } else { claim }.judge(&self.limits)
    }
}
