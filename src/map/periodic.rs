//! The forms whose roots are the periodic points of a map.

use rug::Integer;

use super::Map;
use super::model::fixed_point_form;
use crate::arith::algebra::Z;
use crate::arith::integer::unbounded;
use crate::error::{Error, Result};
use crate::form::Form;
use crate::limits::Limits;
use crate::ring::polynomial::{compose, exact_quotient};

impl Map {
    /// The period form Φₘ = yFₘ − xGₘ, whose roots are the points that the m-th iterate fixes.
    ///
    /// Fₘ and Gₘ come from composing F and G, with no common divisor removed.
    ///
    /// ```
    /// use sl2red::{Form, Limits, map::Map};
    ///
    /// let map = Map::from_integers([1, 0, -1], [0, 0, 1])?; // z² − 1
    /// let limits = Limits::default();
    /// assert_eq!(map.period_form(2, &limits)?, Form::from_integers([0, 1, 0, -2, -1, 0])?);
    /// assert_eq!(map.dynatomic_form(2, &limits)?, Form::from_integers([1, 1, 0])?);
    /// # Ok::<(), sl2red::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the period is 0, or the degree or the digits of the form would be beyond the limits.
    pub fn period_form(&self, period: usize, limits: &Limits) -> Result<Form> {
        Form::from_integers(self.period_forms(period, limits)?.swap_remove(period - 1))
    }

    /// The dynatomic form Φ*ₘ = Π Φₖ^μ(m/k), over the divisors k of m.
    ///
    /// Its roots include the points of exact period m.
    ///
    /// # Errors
    /// As [`Map::period_form`].
    pub fn dynatomic_form(&self, period: usize, limits: &Limits) -> Result<Form> {
        let mut forms = self.period_forms(period, limits)?;
        // Φₙ is the product of the Φ*ₖ with k | n. When k is reached, its place holds Φ*ₖ.
        for k in (1..period).filter(|&k| period.is_multiple_of(k)) {
            for n in (2 * k..=period).step_by(k).filter(|&n| period.is_multiple_of(n)) {
                forms[n - 1] =
                    unbounded(exact_quotient(Z, &forms[n - 1], &forms[k - 1])).into_vec();
            }
        }
        Form::from_integers(forms.swap_remove(period - 1))
    }

    /// Φ₁, …, Φₘ.
    fn period_forms(&self, period: usize, limits: &Limits) -> Result<Vec<Vec<Integer>>> {
        self.admit_period(period, limits)?;
        let mut iterate = [self.f.clone(), self.g.clone()];
        let mut forms = vec![self.fixed_point_form()];
        for _ in 1..period {
            let inner = iterate.each_ref().map(Vec::as_slice);
            iterate = [&self.f, &self.g].map(|form| unbounded(compose(Z, form, inner)).into_vec());
            forms.push(fixed_point_form(&iterate[0], &iterate[1]));
        }
        Ok(forms)
    }

    fn admit_period(&self, period: usize, limits: &Limits) -> Result<()> {
        if period == 0 {
            return Err(Error::input("a period must be at least 1"));
        }
        let d = self.degree();
        let degree = u32::try_from(period).ok().and_then(|m| d.checked_pow(m));
        let Some(degree) = degree.filter(|&degree| degree < limits.degree) else {
            return Err(Error::limit(format!(
                "the form of period {period} has degree {d}^{period} + 1, above the limit of {} \
                 (Limits::degree)",
                limits.degree
            )));
        };
        // Fₘ has degree (dᵐ − 1)/(d − 1) in the coefficients.
        self.admit_length((degree - 1) / (d - 1), &format!("the form of period {period}"), limits)
    }

    /// Refuses to work out a number of this degree in the coefficients, if it would be too long.
    pub(super) fn admit_length(&self, degree: usize, what: &str, limits: &Limits) -> Result<()> {
        let bits = self.coefficients().map(Integer::significant_bits).max().unwrap_or(0);
        if degree.saturating_mul(bits as usize) / 10 * 3 > limits.digits {
            return Err(Error::limit(format!(
                "{what} could have more than {} digits (Limits::digits)",
                limits.digits
            )));
        }
        Ok(())
    }
}
