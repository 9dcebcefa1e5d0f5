//! Binary forms, and the action F·γ = F(ax + by, cx + dy).

use std::fmt;

use malachite_base::num::arithmetic::traits::{Lcm, Square};
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use malachite_q::Rational;

use super::ring::{Element, Matrix, Ring};
use super::{Audit, Checked, ensure, read};
use crate::certificate::Scalar;

/// A nonzero form over the field of fractions, with its least common denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Form {
    pub ring: Ring,
    /// The coefficient of xⁿ first.
    pub numerators: Vec<Element>,
    pub denominator: Integer,
}

impl Form {
    pub fn read(ring: Ring, coefficients: &[Scalar], audit: &mut Audit) -> Checked<Form> {
        read::degree_within_limit(coefficients.len().saturating_sub(1), audit)?;
        let numbers =
            coefficients.iter().map(|x| ring.read_number(x, audit)).collect::<Checked<Vec<_>>>()?;
        let mut common = Natural::from(1u32);
        for q in numbers.iter().flatten().map(Rational::denominator_ref).filter(|q| **q != 1u32) {
            audit.charge(100, read::longest([&Integer::from(&common), &Integer::from(q)]))?;
            common = common.lcm(q);
        }
        let denominator = Integer::from(&common);
        audit.reserve(2 * numbers.len() as u64, read::longest([&denominator]))?;
        let cleared = |x: &Rational| {
            Integer::from_sign_and_abs(*x >= 0, x.numerator_ref() * (&common / x.denominator_ref()))
        };
        let numerators: Vec<_> =
            numbers.iter().map(|[a, b]| Element { a: cleared(a), b: cleared(b) }).collect();
        ensure!(!numerators.iter().all(Element::is_zero), "a form is zero");
        audit.charge(8 * numerators.len() as u64, bits(&numerators))?;
        Ok(Form { ring, numerators, denominator })
    }

    pub fn degree(&self) -> usize {
        self.numerators.len() - 1
    }

    /// F·γ for an invertible γ, which keeps the least common denominator.
    pub fn moved(&self, matrix: &Matrix, audit: &mut Audit) -> Checked<Form> {
        let numerators = substitute(self.ring, &self.numerators, matrix, audit)?;
        Ok(Form { ring: self.ring, numerators, denominator: self.denominator.clone() })
    }

    /// Σ|aₖ|².
    pub fn size(&self) -> Rational {
        self.rescaled(self.numerators.iter().map(|x| self.ring.norm(x)).sum())
    }

    /// max |aₖ|².
    pub fn height_squared(&self) -> Rational {
        self.rescaled(self.numerators.iter().map(|x| self.ring.norm(x)).max().unwrap_or_default())
    }

    /// Checks the `size` and `height_squared` that a claim states for this form.
    pub fn check_measures(&self, size: &str, height_squared: &str, audit: &mut Audit) -> Checked {
        ensure!(read::rational(size, audit)? == self.size(), "a stated size is wrong");
        ensure!(
            read::rational(height_squared, audit)? == self.height_squared(),
            "a stated height is wrong"
        );
        Ok(())
    }

    fn rescaled(&self, norm: Integer) -> Rational {
        Rational::from_integers(norm, (&self.denominator).square())
    }
}

/// The bits of the longest element.
pub(crate) fn bits(list: &[Element]) -> u64 {
    list.iter().map(Element::bits).max().unwrap_or(0)
}

/// F(ax + by, cx + dy), by Horner's rule.
pub(crate) fn substitute(
    ring: Ring,
    form: &[Element],
    m: &Matrix,
    audit: &mut Audit,
) -> Checked<Vec<Element>> {
    let length = form.len() as u64;
    let result_bits = bits(form) + length * (m.bits() + 2);
    audit.reserve(4 * length, result_bits)?;
    audit.charge(3 * length * length, result_bits)?;
    let times_linear = |list: &mut Vec<Element>, p: &Element, q: &Element| {
        list.push(Element::default());
        for k in (0..list.len()).rev() {
            let term = ring.mul(&list[k], p);
            list[k] = if k > 0 { term + &ring.mul(&list[k - 1], q) } else { term };
        }
    };
    let (mut result, mut power) = (Vec::with_capacity(form.len()), vec![Element::new(1, 0)]);
    for coefficient in form {
        times_linear(&mut result, &m.a, &m.b);
        for (sum, term) in result.iter_mut().zip(&power) {
            *sum = ring.mul(term, coefficient) + sum;
        }
        times_linear(&mut power, &m.c, &m.d);
    }
    Ok(result)
}

/// The list of coefficients, that of xⁿ first.
impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list: Vec<String> = self.numerators.iter().map(Element::to_string).collect();
        write!(f, "[{}]", list.join(", "))?;
        if self.denominator == 1 { Ok(()) } else { write!(f, "/{}", self.denominator) }
    }
}
