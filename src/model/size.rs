//! The size of a model and its other costs, which over a field with a complex place are irrational.

use std::cmp::Ordering;

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::Model;
use crate::arith::interval::{Enclosure, Mpfr, Real, precision_limit};
use crate::arith::module::{self, Vector};
use crate::base::Kind;
use crate::certificate::minimum::Measure;
use crate::error::Result;
use crate::field::{enclose, places};
use crate::limits::Limits;
use crate::report::Value;
use crate::search::balls;

/// The digits to which an irrational size is given.
const DIGITS: usize = 20;

impl Model {
    fn numerators(&self, factor: &Integer) -> Vec<Vector> {
        self.form
            .numerators
            .chunks(self.base.rank())
            .map(|x| module::times(x.to_vec(), factor))
            .collect()
    }

    /// That by which the size or the trace of the numerators is divided, over a field.
    pub(super) fn denominator_of(&self, by: Measure) -> Integer {
        let count = if by == Measure::Trace { 1 } else { self.base.rank() as u32 };
        self.form.denominator.clone().pow(2 * count)
    }

    /// Σ|aₖ|², or over a totally real field N(Σaₖ²). With a complex place it is only a bound above.
    pub(crate) fn size(&self) -> Rational {
        self.rational_cost(Measure::Size)
    }

    /// Its size to 20 digits or more: Σ|aₖ|² over Z or an imaginary quadratic order, and over any other
    /// field the product of that over all the embeddings. For a curve the form is 4f + h².
    ///
    /// ```
    /// let form: sl2red::model::Model = "x^3 + a*y^3 : a^3 - 2".parse()?;
    /// assert!((form.size_enclosure().to_f64() - (1.0 + 4f64.cbrt()).powi(3)).abs() < 1e-12);
    /// # Ok::<(), sl2red::Error>(())
    /// ```
    pub fn size_enclosure(&self) -> Enclosure {
        self.enclosure(Measure::Size)
    }

    /// Its trace to 20 digits or more: the sum of the |φ(aₖ)|², over the coefficients and the embeddings φ. For a
    /// curve the form is 4f + h².
    ///
    /// ```
    /// let form: sl2red::model::Model = "x^3 + a*y^3 : a^2 - 7".parse()?;
    /// assert_eq!(form.trace_enclosure().to_f64(), 16.0);
    /// # Ok::<(), sl2red::Error>(())
    /// ```
    pub fn trace_enclosure(&self) -> Enclosure {
        self.enclosure(Measure::Trace)
    }

    fn enclosure(&self, by: Measure) -> Enclosure {
        let Kind::Complex(field) = &self.base.0 else {
            let cost = self.rational_cost(by);
            return Enclosure::rounded_out(&cost, &cost, DIGITS + 2);
        };
        let cost = balls::cost(field, &self.numerators(Integer::ONE), by, 256);
        let cost = cost.map(|cost| cost / Mpfr::from_integer(&self.denominator_of(by), 256));
        let enclosure = cost.and_then(|cost| enclose(&cost, places(&cost, DIGITS)));
        enclosure.unwrap_or_else(|| panic!("{}", precision_limit(&field.limits)))
    }

    /// Its cost by a measure, as a result states it. That by the height is its square.
    pub(crate) fn cost(&self, by: Measure) -> Value<'static> {
        match self.base.0 {
            Kind::Complex(_) => (&self.enclosure(by)).into(),
            _ => self.rational_cost(by).into(),
        }
    }

    /// With a complex place it is only a bound above.
    pub(super) fn rational_cost(&self, by: Measure) -> Rational {
        match &self.base.0 {
            Kind::Real(field) => {
                let cost = balls::real_cost(field.order(), &self.numerators(Integer::ONE), by);
                (cost, self.denominator_of(by)).into()
            }
            Kind::Complex(_) => self.enclosure(by).upper(),
            _ => self.to_form().map(|form| form.cost(by)).unwrap_or_default(),
        }
    }

    /// Compares that with another's exactly.
    pub(crate) fn compare_costs(
        &self,
        other: &Model,
        by: Measure,
        limits: &Limits,
    ) -> Result<Ordering> {
        let Kind::Complex(field) = &self.base.0 else {
            return Ok(self.rational_cost(by).cmp(&other.rational_cost(by)));
        };
        let forms = [
            &self.numerators(&other.form.denominator)[..],
            &other.numerators(&self.form.denominator),
        ];
        balls::compare_costs(field, forms, by, limits)
    }
}
