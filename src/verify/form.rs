//! Binary forms, and the action F·γ = F(ax + by, cx + dy).

use std::fmt;

use malachite_base::num::arithmetic::traits::{Abs, Mod, Square};
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::algebra::CommutativeRing;
use super::algebra::polynomial::{are_coprime, derivative, gcd_and_resultant, substitute, trimmed};
use super::algebra::rings::{Integers, clear_denominators, content};
use super::ring::{Element, Matrix, Ring};
use super::{Audit, Checked, budget, ensure, read};
use crate::certificate::Scalar;
use crate::certificate::minimum::Measure;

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
            coefficients.iter().map(|x| ring.read_number(x)).collect::<Checked<Vec<_>>>()?;
        let (denominator, cleared) = clear_denominators(numbers.as_flattened())?;
        let numerators: Vec<_> =
            cleared.chunks(2).map(|x| Element::new(x[0].clone(), x[1].clone())).collect();
        ensure!(!numerators.iter().all(Element::is_zero), "a form is zero");
        Ok(Form { ring, numerators, denominator })
    }

    pub fn degree(&self) -> usize {
        self.numerators.len() - 1
    }

    /// F·γ for an invertible γ, which keeps the least common denominator.
    pub fn moved(&self, matrix: &Matrix) -> Checked<Form> {
        let numerators = substitute(self.ring, &self.numerators, matrix)?;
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

    /// Its size, its squared height, the height of its f, or its trace.
    pub fn cost(&self, by: Measure) -> Checked<Rational> {
        Ok(match by {
            Measure::Size => self.size(),
            Measure::Height => self.height_squared(),
            Measure::Trace => self.size() << u32::from(!self.ring.is_integers()),
            Measure::FHeight => {
                ensure!(
                    self.ring.is_integers() && self.degree().is_multiple_of(2),
                    "the height of f is for curves over Q"
                );
                let largest =
                    quadruples_of_f(&self.numerators, &self.denominator).into_iter().max();
                Rational::from_integers(largest.unwrap_or_default(), &self.denominator << 2u32)
            }
        })
    }

    /// Checks the `size` and `height_squared` that a claim states for this form.
    pub fn check_measures(&self, size: &str, height_squared: &str) -> Checked {
        ensure!(read::rational(size)? == self.size(), "a stated size is wrong");
        ensure!(
            read::rational(height_squared)? == self.height_squared(),
            "a stated height is wrong"
        );
        Ok(())
    }

    /// The highest multiplicity of a root, at infinity or elsewhere. A gcd with the derivative lowers
    /// each finite one by 1.
    pub fn largest_multiplicity(&self) -> Checked<usize> {
        let (ring, mut g) = (self.ring, trimmed(self.ring, &self.numerators).to_vec());
        let (at_infinity, mut finite) = (self.numerators.len() - g.len(), 0);
        // The gcd is dear in a high degree, and mostly 1.
        if g.len() > 16 && g.iter().all(Element::is_rational) {
            let g: Vec<Integer> = g.iter().map(|x| x.a.clone()).collect();
            if are_coprime(Integers, &g, &derivative(Integers, &g, 1))? {
                return Ok(at_infinity.max(1));
            }
        }
        while g.len() > 1 {
            g = gcd_and_resultant(ring, &g, &derivative(ring, &g, 1))?.0;
            // The multiple that starts with an integer and has coprime coordinates is short.
            g = g.iter().map(|x| ring.mul(x, &ring.conjugate(&g[0]))).collect();
            let common = ring.integer(content(g.iter().flat_map(|x| [&x.a, &x.b])));
            g = g.into_iter().map(|x| ring.exact_quotient(x, &common)).collect::<Checked<_>>()?;
            finite += 1;
        }
        Ok(at_infinity.max(finite))
    }

    fn rescaled(&self, norm: Integer) -> Rational {
        Rational::from_integers(norm, (&self.denominator).square())
    }
}

/// For a form 4f + h² over Q, of even degree, the |4fₖ| times its denominator. The coefficients of h are 0 and 1,
/// and only an odd integer gives a 1.
pub(super) fn quadruples_of_f(numerators: &[Element], denominator: &Integer) -> Vec<Integer> {
    let is_odd = |x: &Element| (&x.a).mod_op(denominator << 1u32) == *denominator;
    let h: Vec<bool> = numerators.iter().step_by(2).map(is_odd).collect();
    budget::record((h.len() * numerators.len()) as u64);
    let square =
        |k: usize| (0..=k).filter(|&i| [i, k - i].iter().all(|&j| h.get(j) == Some(&true))).count();
    numerators
        .iter()
        .enumerate()
        .map(|(k, x)| (&x.a - denominator * Integer::from(square(k))).abs())
        .collect()
}

/// The list of coefficients, that of xⁿ first.
impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list: Vec<String> = self.numerators.iter().map(Element::to_string).collect();
        write!(f, "[{}]", list.join(", "))?;
        if self.denominator == 1 { Ok(()) } else { write!(f, "/{}", self.denominator) }
    }
}
