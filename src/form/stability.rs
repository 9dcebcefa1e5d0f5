//! Stability: every root has multiplicity below half the degree.

use rug::{Integer, Rational};

use super::Form;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::ring::polynomial::{bits, trimmed};
use crate::ring::squarefree::{SquarefreePart, is_plainly_squarefree, squarefree_parts};

impl Form {
    /// Refuses a form that has no covariant z(F), or whose degree is above the limit.
    pub(crate) fn require_stable(&self, limits: &Limits) -> Result<()> {
        self.require_few_repeats(limits, false)
    }

    /// Refuses a form on whose orbit the search for a minimum would not end. Over Z only the real
    /// roots matter, so this admits the powers of a definite quadratic form as well.
    pub(crate) fn require_searchable(&self, limits: &Limits) -> Result<()> {
        self.require_few_repeats(limits, self.ring.is_integers())
    }

    /// Refuses a form whose degree, or whose degree times its digits, is above the limits.
    pub(crate) fn require_within(&self, limits: &Limits) -> Result<()> {
        limits.admit_degree(self.degree())?;
        require_digits_within(self.degree(), bits(&self.numerators), limits)
    }

    /// The multiplicity of the root (1 : 0).
    pub(crate) fn multiplicity_at_infinity(&self) -> usize {
        self.numerators.len() - trimmed(&self.numerators).len()
    }

    /// The highest multiplicity of a root, which is the same all over an orbit.
    pub(crate) fn largest_multiplicity(&self) -> usize {
        let finite = squarefree_parts(self.ring, &self.numerators)
            .last()
            .map_or(0, |part| part.multiplicity);
        finite.max(self.multiplicity_at_infinity())
    }

    fn require_few_repeats(&self, limits: &Limits, only_real: bool) -> Result<()> {
        let n = self.degree();
        self.require_within(limits)?;
        if n < if only_real { 2 } else { 3 } {
            return Err(Error::input(format!(
                "the form has degree {n}, and this needs 3 or more; degree 2 is reduced over Z only"
            )));
        }
        let at_infinity = self.multiplicity_at_infinity();
        if 2 * at_infinity >= n {
            return Err(unstable("the root at infinity", at_infinity, n));
        }
        if n > 2 && is_plainly_squarefree(self.ring, &self.numerators) {
            return Ok(());
        }
        match squarefree_parts(self.ring, &self.numerators).last() {
            Some(part)
                if 2 * part.multiplicity >= n && !(only_real && is_definite_quadratic(part)) =>
            {
                Err(unstable(&name_of_root(part), part.multiplicity, n))
            }
            _ => Ok(()),
        }
    }
}

/// Refuses a form whose degree times its digits is above the limit.
pub(super) fn require_digits_within(degree: usize, bits: u32, limits: &Limits) -> Result<()> {
    let limit = limits.digits.saturating_mul(20);
    if (degree + 1).saturating_mul(bits as usize * 3 / 10) > limit {
        return Err(Error::limit(format!(
            "over a common denominator, the form's degree times its digits is above {limit}, \
             which is 20 times Limits::digits"
        )));
    }
    Ok(())
}

pub(super) fn unstable(root: &str, multiplicity: usize, n: usize) -> Error {
    Error::input(format!(
        "the form is unstable: {root} has multiplicity {multiplicity}, which is not below half the degree {n}"
    ))
}

fn is_definite_quadratic(part: &SquarefreePart) -> bool {
    matches!(&part.polynomial[..], [a, b, c] if Integer::from(b.a.square_ref()) < Integer::from(&a.a * &c.a) * 4)
}

fn name_of_root(part: &SquarefreePart) -> String {
    match &part.polynomial[..] {
        [a, b] if a.b.is_zero() && b.b.is_zero() && a.bits() + b.bits() < 200 => {
            format!("the root x/y = {}", -Rational::from((&b.a, &a.a)))
        }
        [_, _] => "a root".to_owned(),
        _ => "each of two roots".to_owned(),
    }
}
