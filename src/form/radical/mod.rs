//! Forms whose coefficients are made of rationals, i and square roots of rationals.
//!
//! They need not lie in the field of the ring that acts. The coefficients are held exactly, so the
//! matrix and the form of a result are exact; sizes and coefficients are also given as enclosures.
//!
//! ```
//! use sl2red::form::radical::{RadicalForm, reduce};
//! use sl2red::{Limits, Matrix, Measure, verify};
//!
//! let limits = Limits::default();
//! let cubic: RadicalForm = "[1.5, sqrt(2), 3, 70]".parse()?;
//! let least = reduce(&cubic, Measure::Size, &limits)?;
//! assert!(least.is_minimal());
//! assert_eq!(&cubic.act(least.matrix())?, least.form());
//! assert!(verify(&least.certificate(), &limits).is_ok());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cost;
mod exact;
mod minimum;
mod reduction;

use rug::{Integer, Rational};

pub use minimum::reduce;
pub use reduction::{Reduction, reduce_by_covariant};

use super::Form;
use super::covariant::Covariants;
use super::covariant::coefficients::ExactForm;
use crate::arith::algebra::over_denominator;
use crate::arith::interval::Enclosure;
use crate::certificate::minimum::Measure;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::ring::radical::{Radical, Radicals};
use crate::ring::{Element, Matrix, Ring};

/// A nonzero binary form whose coefficients are sums Σ q·√m, with a [`Ring`] whose matrices act on it.
///
/// Each q is rational and each m a square-free integer. For m < 0, √m is i·√|m|.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RadicalForm {
    field: Radicals,
    coefficients: Vec<Radical>,
}

impl RadicalForm {
    /// The form whose coefficients, that of xⁿ first, are the sums of q·√d over these pairs (q, d).
    ///
    /// ```
    /// use sl2red::Ring;
    /// use sl2red::form::radical::RadicalForm;
    ///
    /// let term = |q: i32, d: i32| vec![(q.into(), d.into())];
    /// let form = RadicalForm::new(Ring::INTEGERS, &[term(1, 8), vec![], vec![], term(3, 1)])?;
    /// assert_eq!(form.to_string(), "2*sqrt(2)*x^3 + 3*y^3");
    /// # Ok::<(), sl2red::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the form is zero, or the numerator or denominator of a d is above 10¹⁸ and no square.
    pub fn new(ring: Ring, coefficients: &[Vec<(Rational, Rational)>]) -> Result<RadicalForm> {
        let term = |(q, d): &(Rational, Rational)| Ok(Radical::square_root(d)?.times(q));
        let sums = coefficients.iter().map(|terms| terms.iter().map(term).sum());
        RadicalForm::of(Radicals::over(ring), sums.collect::<Result<_>>()?)
    }

    pub(crate) fn of(field: Radicals, coefficients: Vec<Radical>) -> Result<RadicalForm> {
        if coefficients.iter().all(Radical::is_zero) {
            return Err(Error::input("the form is zero"));
        }
        Ok(RadicalForm { field, coefficients })
    }

    /// The ring whose matrices act on the form.
    pub fn ring(&self) -> Ring {
        self.field.ring
    }

    /// The degree n.
    pub fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// The coefficients, that of xⁿ first, each as its pairs (q, m) by increasing m.
    pub fn terms(&self) -> Vec<Vec<(Rational, Integer)>> {
        let terms = |x: &Radical| x.terms().map(|(m, q)| (q.clone(), m.clone())).collect();
        self.coefficients.iter().map(terms).collect()
    }

    /// The real and imaginary part of each coefficient, that of xⁿ first, to so many digits.
    pub fn enclosures(&self, digits: usize) -> Vec<[Enclosure; 2]> {
        let enclose = |part: Radical| Radical::enclose_greatest(&[part], digits);
        self.coefficients.iter().map(|x| x.parts().map(enclose)).collect()
    }

    /// The size Σ|aₖ|², to so many digits.
    pub fn size(&self, digits: usize) -> Enclosure {
        Radical::enclose_greatest(&self.costs(Measure::Size), digits)
    }

    /// The square of the height max |aₖ|, to so many digits.
    pub fn height_squared(&self, digits: usize) -> Enclosure {
        Radical::enclose_greatest(&self.costs(Measure::Height), digits)
    }

    /// The form F(ax + by, cx + dy).
    ///
    /// # Errors
    /// If that is zero, or the matrix is not over the ring.
    pub fn act(&self, matrix: &Matrix) -> Result<RadicalForm> {
        matrix.require_over(self.ring())?;
        RadicalForm::of(self.field, self.substituted(&self.coefficients, matrix))
    }

    /// The same form, if its coefficients lie in the ring's field of fractions.
    pub fn to_form(&self) -> Option<Form> {
        let coordinates = self.coefficients.iter().flat_map(|x| self.field.coordinates(x));
        let coordinates: Vec<Rational> =
            coordinates.map(|x| x.as_rational()).collect::<Option<_>>()?;
        let (cleared, denominator) = over_denominator(&coordinates);
        let numerators = cleared.chunks(2).map(|x| Element::new(&x[0], &x[1]));
        Form::new(self.ring(), numerators.collect(), denominator).ok()
    }

    /// Real numbers whose greatest is the size, or the squared height.
    fn costs(&self, by: Measure) -> Vec<Radical> {
        let norms = self.coefficients.iter().map(Radical::norm);
        if by == Measure::Size { vec![norms.sum()] } else { norms.collect() }
    }
}

impl From<&Form> for RadicalForm {
    fn from(form: &Form) -> Self {
        let (field, scale) = (Radicals::over(form.ring), Rational::from((1, form.denominator())));
        let coefficients = form.numerators.iter().map(|x| field.element(x).times(&scale)).collect();
        RadicalForm { field, coefficients }
    }
}

/// As [`covariant::covariants`](super::covariant::covariants).
///
/// ```
/// use sl2red::Limits;
/// use sl2red::form::radical::covariants;
///
/// // The covariant of x³ + 2√2·y³ is √2·j.
/// let found = covariants(&"x^3 + sqrt(8)*y^3".parse()?, 10, &Limits::default())?;
/// assert!((found.z().u.to_f64() - 2f64.sqrt()).abs() < 1e-10);
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the form is unstable, or a limit is reached.
pub fn covariants(
    form: &RadicalForm,
    digits: usize,
    limits: &Limits,
) -> Result<Covariants<RadicalForm>> {
    Covariants::new(form, digits, limits)
}

/// As [`covariant::covariants_with_bounds`](super::covariant::covariants_with_bounds).
///
/// # Errors
/// If the form is unstable, or a limit is reached.
pub fn covariants_with_bounds(
    form: &RadicalForm,
    digits: usize,
    limits: &Limits,
) -> Result<Covariants<RadicalForm>> {
    Covariants::with_bounds(form, digits, limits)
}
