//! Binary forms, and their reduction.

mod canonical;
pub(crate) mod cost;
pub mod covariant;
pub(crate) mod minimum;
pub(crate) mod orbit;
pub mod quadratic;
pub mod radical;
pub(crate) mod report;
mod stability;

use std::borrow::Cow;

use rug::ops::Pow;
use rug::{Integer, Rational};

use crate::arith::integer::{Checked, CheckedInteger};
use crate::error::{Error, Result};
use crate::report::Value;
use crate::ring::arithmetic::{Arithmetic, compute};
use crate::ring::{Element, Matrix, Ring, polynomial};

/// A nonzero binary form a₀xⁿ + a₁xⁿ⁻¹y + … + aₙyⁿ over the field of fractions of a [`Ring`].
///
/// ```
/// use sl2red::{Form, Matrix};
///
/// let form = Form::from_integers([-2, 2, 3, 127])?;
/// assert_eq!(form.size(), 16146);
/// let moved = form.act(&Matrix::from([[1, 4], [0, 1]]))?;
/// assert_eq!(moved, Form::from_integers([-2, -22, -77, 43])?);
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Form {
    ring: Ring,
    numerators: Vec<Element>,
    /// Above 1, and coprime to the content of the numerators.
    denominator: Option<Integer>,
}

impl Form {
    /// The form with the coefficients `numerators[k] / denominator`, that of xⁿ first.
    ///
    /// # Errors
    /// If the denominator is not positive, and as [`Form::integral`].
    pub fn new(ring: Ring, mut numerators: Vec<Element>, denominator: Integer) -> Result<Form> {
        if !denominator.is_positive() {
            return Err(Error::input("the denominator of a form must be positive"));
        }
        let common = polynomial::content(&numerators).gcd(&denominator);
        if common != 1 {
            numerators.iter_mut().for_each(|x| *x = x.divided_exactly(&common));
        }
        let denominator = Some(denominator / common).filter(|q| *q != 1);
        Ok(Form { denominator, ..Form::integral(ring, numerators)? })
    }

    /// The form with these coefficients in the ring, that of xⁿ first.
    ///
    /// # Errors
    /// If the form is zero, or a coefficient is not in the ring.
    pub fn integral(ring: Ring, coefficients: Vec<Element>) -> Result<Form> {
        if coefficients.iter().all(Element::is_zero) {
            return Err(Error::input("the form is zero"));
        }
        if !coefficients.iter().all(|x| ring.contains(x)) {
            return Err(Error::input("a coefficient has a part in w, but the ring is Z"));
        }
        Ok(Form { ring, numerators: coefficients, denominator: None })
    }

    /// The form over Z with these coefficients, from that of xⁿ down to that of yⁿ.
    ///
    /// # Errors
    /// If the form is zero.
    pub fn from_descending(
        coefficients: impl IntoIterator<Item = impl Into<Integer>>,
    ) -> Result<Form> {
        Form::from_integers(coefficients)
    }

    /// The form over Z with these coefficients, that of xⁿ first.
    ///
    /// # Errors
    /// If the form is zero.
    pub fn from_integers(
        coefficients: impl IntoIterator<Item = impl Into<Integer>>,
    ) -> Result<Form> {
        Form::integral(
            Ring::INTEGERS,
            coefficients.into_iter().map(|x| Element::from(x.into())).collect(),
        )
    }

    /// The ring whose matrices act on the form.
    pub fn ring(&self) -> Ring {
        self.ring
    }

    /// The degree n.
    pub fn degree(&self) -> usize {
        self.numerators.len() - 1
    }

    /// The coefficients times the [denominator](Form::denominator), that of xⁿ first.
    pub fn numerators(&self) -> &[Element] {
        &self.numerators
    }

    /// The least positive integer that takes every coefficient into the ring.
    pub fn denominator(&self) -> &Integer {
        self.denominator.as_ref().unwrap_or(Integer::ONE)
    }

    /// The size Σ|aₖ|².
    pub fn size(&self) -> Rational {
        Rational::from((
            compute!(self.ring, norms(&self.numerators)).0,
            self.denominator().square_ref(),
        ))
    }

    /// The square of the height max |aₖ|.
    pub fn height_squared(&self) -> Rational {
        Rational::from((
            compute!(self.ring, norms(&self.numerators)).1,
            self.denominator().square_ref(),
        ))
    }

    /// The form F(ax + by, cx + dy).
    ///
    /// # Errors
    /// If that is zero, or the matrix is not over the ring.
    pub fn act(&self, matrix: &Matrix) -> Result<Form> {
        matrix.require_over(self.ring)?;
        Form::new(
            self.ring,
            polynomial::act(self.ring, &self.numerators, matrix),
            self.denominator().clone(),
        )
    }

    /// The same form over a ring.
    ///
    /// # Errors
    /// If it is over another ring, and a coefficient is not rational.
    pub fn over(&self, ring: Ring) -> Result<Form> {
        if self.ring != ring && !self.numerators.iter().all(|x| x.b.is_zero()) {
            return Err(Error::input(format!(
                "the form is over the ring {}, not over {ring}",
                self.ring
            )));
        }
        Ok(Form { ring, ..self.clone() })
    }

    /// Quadratic forms over Z have a reduction theory of their own.
    pub(crate) fn is_quadratic(&self) -> bool {
        self.degree() == 2 && self.ring.is_integers()
    }

    /// The form F·γ for an invertible γ, which keeps the denominator.
    pub(crate) fn moved(&self, matrix: &Matrix) -> Form {
        self.with_numerators(polynomial::act(self.ring, &self.numerators, matrix))
    }

    pub(crate) fn into_numerators(self) -> Vec<Element> {
        self.numerators
    }

    /// Another form of the orbit, given by its numerators.
    pub(crate) fn with_numerators(&self, numerators: Vec<Element>) -> Form {
        Form { ring: self.ring, numerators, denominator: self.denominator.clone() }
    }

    /// The size and the squared height, for printing.
    pub(crate) fn measures<'a>(&self) -> (Value<'a>, Value<'a>) {
        let (size, height_squared) = compute!(self.ring, norms(&self.numerators));
        (self.over_denominator(size, 2), self.over_denominator(height_squared, 2))
    }

    fn over_denominator<'a>(&self, numerator: Integer, power: u32) -> Value<'a> {
        match &self.denominator {
            Some(denominator) => Rational::from((numerator, denominator.pow(power))).into(),
            None => numerator.into(),
        }
    }
}

/// The sum and the largest of the norms of some elements.
fn norms<A: Arithmetic>(ring: A, list: &[Element]) -> Checked<(Integer, Integer)> {
    let (mut sum, mut largest) = (A::Int::default(), A::Int::default());
    for x in list {
        let norm = ring.norm(&ring.import(x)?)?;
        sum.add(&norm)?;
        largest = largest.max(norm);
    }
    Ok((sum.export(), largest.export()))
}

impl<'a> From<&'a Form> for Value<'a> {
    fn from(form: &'a Form) -> Self {
        Value::Form(form.ring, Cow::Borrowed(&form.numerators), Cow::Borrowed(form.denominator()))
    }
}

impl From<Form> for Value<'_> {
    fn from(form: Form) -> Self {
        let denominator = form.denominator.map_or(Cow::Borrowed(Integer::ONE), Cow::Owned);
        Value::Form(form.ring, Cow::Owned(form.numerators), denominator)
    }
}
