//! The size of a model, which over a field with a complex place is an irrational number.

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

    /// That by which the size of the numerators is divided, over a field.
    pub(super) fn denominator_of_size(&self) -> Integer {
        self.form.denominator.clone().pow(2 * self.base.rank() as u32)
    }

    /// Σ|aₖ|², or over a totally real field N(Σaₖ²). With a complex place it is only a bound above.
    pub(crate) fn size(&self) -> Rational {
        match &self.base.0 {
            Kind::Real(field) => (
                balls::real_size(field.order(), &self.numerators(Integer::ONE)),
                self.denominator_of_size(),
            )
                .into(),
            Kind::Complex(_) => self.size_enclosure().upper(),
            _ => self.to_form().map(|form| form.size()).unwrap_or_default(),
        }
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
        let Kind::Complex(field) = &self.base.0 else {
            return Enclosure::rounded_out(&self.size(), &self.size(), DIGITS + 2);
        };
        let size = balls::size(field, &self.numerators(Integer::ONE), 256);
        let size = size.map(|size| size / Mpfr::from_integer(&self.denominator_of_size(), 256));
        let enclosure = size.and_then(|size| enclose(&size, places(&size, DIGITS)));
        enclosure.unwrap_or_else(|| panic!("{}", precision_limit(&field.limits)))
    }

    /// The size or the squared height, as a result states it.
    pub(crate) fn cost(&self, by: Measure) -> Value<'static> {
        match self.base.0 {
            Kind::Complex(_) => (&self.size_enclosure()).into(),
            _ => self.rational_cost(by).into(),
        }
    }

    fn rational_cost(&self, by: Measure) -> Rational {
        let form = self.to_form().filter(|_| by == Measure::Height);
        form.map_or_else(|| self.size(), |form| form.height_squared())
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
        balls::compare_sizes(field, forms, limits)
    }
}
