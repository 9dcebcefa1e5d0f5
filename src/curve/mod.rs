//! Hyperelliptic curves y² + h(x)·y = f(x) over Z, and their small models.

mod change;
pub mod covariant;
pub(crate) mod minimum;

use rug::Integer;

pub use change::ModelChange;

use crate::arith::integer::{Checked, CheckedInteger, unbounded};
use crate::error::{Error, Result};
use crate::form::Form;
use crate::report::Value;
use crate::ring::arithmetic::{Coefficients, zeros};
use crate::ring::squarefree::{is_plainly_squarefree, squarefree_parts};
use crate::ring::{Element, Ring};

/// A smooth curve y² + h(x)·y = f(x) of genus g ≥ 1, with f and h in Z\[x\].
///
/// ```
/// use sl2red::Curve;
///
/// // y² + (x³ + 1)·y = x² + x
/// let curve = Curve::from_integers([0, 1, 1], [1, 0, 0, 1])?;
/// assert_eq!(curve.genus(), 2);
/// assert!(Curve::from_integers([0, 0, 1, 1], [0]).is_err()); // a node
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Curve {
    f: Vec<Integer>,
    h: Vec<Integer>,
    form: Form,
}

impl Curve {
    /// The curve with these f and h, the constant terms first.
    ///
    /// # Errors
    /// If the curve is singular, or has genus 0.
    pub fn new(f: Vec<Integer>, h: Vec<Integer>) -> Result<Curve> {
        let (f, h) = (without_top_zeros(f), without_top_zeros(h));
        let machine = discriminant_form::<i64>(&f, &h);
        let (coefficients, length) =
            unbounded(machine.or_else(|_| discriminant_form::<Integer>(&f, &h)));
        Curve::require_genus(length)?;
        let form = Form::integral(Ring::INTEGERS, coefficients)?;
        if !is_plainly_squarefree(Ring::INTEGERS, form.numerators())
            && let Some(part) = squarefree_parts(Ring::INTEGERS, form.numerators()).last()
            && part.multiplicity > 1
        {
            let multiplicity = part.multiplicity;
            return Err(Error::input(format!(
                "the curve is singular: 4f + h^2 has a root of multiplicity {multiplicity}"
            )));
        }
        Ok(Curve { f, h, form })
    }

    /// Refuses a 4f + h² that has too few coefficients, once its leading zeros are gone.
    pub(crate) fn require_genus(length: usize) -> Result<()> {
        match length.checked_sub(1) {
            None => Err(Error::input("the curve is singular: 4f + h^2 is zero")),
            Some(degree @ ..3) => Err(Error::input(format!(
                "4f + h^2 has degree {degree}, and a curve of genus 1 or more needs degree 3 or more"
            ))),
            Some(_) => Ok(()),
        }
    }

    /// f and h, and the form.
    pub(crate) fn into_parts(self) -> ([Vec<Integer>; 2], Form) {
        ([self.f, self.h], self.form)
    }

    /// As [`Curve::new`], from integers of any type.
    ///
    /// # Errors
    /// As [`Curve::new`].
    pub fn from_integers(
        f: impl IntoIterator<Item = impl Into<Integer>>,
        h: impl IntoIterator<Item = impl Into<Integer>>,
    ) -> Result<Curve> {
        Curve::new(f.into_iter().map(Into::into).collect(), h.into_iter().map(Into::into).collect())
    }

    /// The curve with these f and h, each from its constant term up.
    ///
    /// # Errors
    /// As [`Curve::new`].
    pub fn from_ascending(
        f: impl IntoIterator<Item = impl Into<Integer>>,
        h: impl IntoIterator<Item = impl Into<Integer>>,
    ) -> Result<Curve> {
        Curve::from_integers(f, h)
    }

    /// The coefficients of f, the constant term first.
    pub fn f(&self) -> &[Integer] {
        &self.f
    }

    /// The coefficients of h, the constant term first.
    pub fn h(&self) -> &[Integer] {
        &self.h
    }

    /// The genus g.
    pub fn genus(&self) -> usize {
        self.form.degree() / 2 - 1
    }

    /// 4f + h² as a form of degree 2g + 2.
    pub fn form(&self) -> &Form {
        &self.form
    }

    /// The equation, as a row of text.
    pub(crate) fn equation(&self) -> Value<'_> {
        Value::equation(Value::polynomial(&self.f), Value::polynomial(&self.h))
    }
}

fn without_top_zeros(mut polynomial: Vec<Integer>) -> Vec<Integer> {
    while polynomial.pop_if(|x| x.is_zero()).is_some() {}
    polynomial
}

/// 4f + h² as a form of even degree, and its number of coefficients without leading zeros.
fn discriminant_form<T: CheckedInteger>(
    f: &[Integer],
    h: &[Integer],
) -> Checked<(Vec<Element>, usize)> {
    let mut sum = zeros::<T>(f.len().max(2 * h.len()) | 1);
    sum.iter_mut().zip(f).try_for_each(|(sum, x)| sum.add_multiple(&T::import(x)?, 4))?;
    add_square(&mut sum, &import(h, h.len())?)?;
    let length = significant(&sum).len();
    Ok((sum[..length | 1].iter().rev().map(|x| x.export().into()).collect(), length))
}

/// So many of the first coefficients of a polynomial.
fn import<T: CheckedInteger>(polynomial: &[Integer], length: usize) -> Checked<Coefficients<T>> {
    let mut list = zeros(length);
    list.iter_mut().zip(polynomial).try_for_each(|(place, x)| T::import(x).map(|x| *place = x))?;
    Ok(list)
}

/// The coefficients up to the last that is not zero.
fn significant<T: CheckedInteger>(polynomial: &[T]) -> &[T] {
    &polynomial[..polynomial.iter().rposition(|x| !x.is_zero()).map_or(0, |k| k + 1)]
}

/// Adds h² to a polynomial that has room for it.
fn add_square<T: CheckedInteger>(sum: &mut [T], h: &[T]) -> Checked<()> {
    for (i, x) in h.iter().enumerate() {
        sum[i..].iter_mut().zip(h).try_for_each(|(sum, y)| sum.add_product(x, y))?;
    }
    Ok(())
}
