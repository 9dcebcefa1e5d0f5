//! What the covariant needs of a form: exact coefficients, which can be enclosed at any precision.

use std::cmp::Ordering;

use rug::Integer;

use crate::arith::algebra::CommutativeRing;
use crate::arith::integer::Overflow;
use crate::arith::interval::{Complex, Interval, Mpfr, Real};
use crate::certificate::Scalar;
use crate::certificate::covariant::VALUES_KIND;
use crate::certificate::orbit::COVARIANT_KIND;
use crate::error::Result;
use crate::form::Form;
use crate::form::canonical::key;
use crate::limits::Limits;
use crate::report::{Value, scalar};
use crate::ring::arithmetic::Order;
use crate::ring::polynomial::act;
use crate::ring::squarefree::{SquarefreePart, is_plainly_squarefree, squarefree_parts};
use crate::ring::{Element, Matrix, Ring};
use crate::search;

pub(crate) type Numerator<F> = <<F as ExactForm>::Numbers as CommutativeRing>::Elem;

/// A [`Form`] or a [`RadicalForm`](crate::form::radical::RadicalForm).
pub(crate) trait ExactForm: Clone + PartialEq {
    /// A subring of C that holds the numerators and the [ring](ExactForm::ring), and is closed under
    /// conjugation.
    type Numbers: CommutativeRing<Error = Overflow>;

    /// The kinds of certificate for its covariants, without and with a list of points.
    const KINDS: [&'static str; 2];

    /// The ring whose matrices act.
    fn ring(&self) -> Ring;
    fn numbers(&self) -> Self::Numbers;
    /// The coefficients times the denominator, that of xⁿ first.
    fn numerators(&self) -> &[Numerator<Self>];
    fn denominator(&self) -> &Integer;
    /// F·γ, for an invertible γ.
    fn moved(&self, matrix: &Matrix) -> Self;
    /// The form, if its numerators are elements of the ring.
    fn as_form(&self) -> Option<&Form>;

    /// Refuses a form that has no covariant. Gives `true` only if the form is square-free.
    fn check_stability(&self, limits: &Limits) -> Result<bool>;
    /// The square-free parts of F(x, 1), by increasing multiplicity.
    fn squarefree_parts(&self) -> Vec<SquarefreePart<Numerator<Self>>>;
    /// A guess at a γ that makes F·γ small.
    fn rough_move(&self) -> Matrix;
    /// The order that chooses among reduced forms.
    fn compare(&self, other: &Self) -> Ordering;

    /// The size and the squared height.
    fn enclose_measures(&self, bits: u32) -> [Mpfr; 2];
    /// The same for printing: exactly if they are rational, or else to so many digits.
    fn printed_measures<'a>(&self, digits: usize) -> (Value<'a>, Value<'a>);
    /// The form as a field of a record, and as a row of text.
    fn printed(&self) -> [Value<'_>; 2];

    fn lift(&self, x: &Element) -> Numerator<Self>;
    fn conjugate(&self, x: &Numerator<Self>) -> Numerator<Self>;
    fn embed<T: Real>(&self, x: &Numerator<Self>, bits: u32) -> Complex<T>;
    /// Whether x = a + b·w comes before 0, by a and then by b.
    fn is_negative(&self, x: &Numerator<Self>) -> bool;
    fn length(x: &Numerator<Self>) -> u32;
    fn written(&self, x: &Numerator<Self>) -> Scalar;
    /// g·γ, for any list g of such numbers and any matrix over the ring.
    fn substituted(&self, g: &[Numerator<Self>], matrix: &Matrix) -> Vec<Numerator<Self>>;
    fn is_real(&self) -> bool;

    fn degree(&self) -> usize {
        self.numerators().len() - 1
    }

    /// F(x, 1) times the denominator.
    fn finite_part(&self) -> &[Numerator<Self>] {
        self.numbers().trimmed(self.numerators())
    }

    fn multiplicity_at_infinity(&self) -> usize {
        self.numerators().len() - self.finite_part().len()
    }

    fn embed_all<T: Real>(&self, list: &[Numerator<Self>], bits: u32) -> Vec<Complex<T>> {
        list.iter().map(|x| self.embed(x, bits)).collect()
    }

    /// The squared absolute value of the first nonzero numerator.
    fn leading_norm<I: Interval>(&self, bits: u32) -> I {
        match self.as_form() {
            Some(form) => I::from_integer(&form.ring.norm(&form.finite_part()[0]), bits),
            None => self.embed::<I>(&self.finite_part()[0], bits).norm(),
        }
    }
}

/// The element as a complex number.
#[inline]
pub(super) fn embed<T: Real>(ring: Ring, x: &Element, bits: u32) -> Complex<T> {
    if x.b.is_zero() {
        return Complex::real(T::from_integer(&x.a, bits));
    }
    let twice_real = Integer::from(&x.b * ring.trace()) + &x.a + &x.a;
    let twice_imaginary = T::from_integer(&x.b, bits) * T::from_i64(ring.magnitude(), bits).sqrt();
    Complex { re: T::from_integer(&twice_real, bits).scaled(-1), im: twice_imaginary.scaled(-1) }
}

/// The x and y with t = x + y·w. Over Z, y is zero.
pub(super) fn coordinates<T: Real>(ring: Ring, t: &Complex<T>) -> [T; 2] {
    if ring.is_integers() {
        return [t.re.clone(), t.re.constant(0)];
    }
    let half = t.im.clone() / t.im.constant(ring.magnitude()).sqrt();
    [t.re.clone() - half.clone().times(ring.trace()), half.scaled(1)]
}

impl ExactForm for Form {
    type Numbers = Order<Integer>;

    const KINDS: [&'static str; 2] = [VALUES_KIND, COVARIANT_KIND];

    fn ring(&self) -> Ring {
        self.ring
    }

    fn numbers(&self) -> Order<Integer> {
        self.ring.exact()
    }

    fn numerators(&self) -> &[Element] {
        &self.numerators
    }

    fn denominator(&self) -> &Integer {
        Form::denominator(self)
    }

    fn moved(&self, matrix: &Matrix) -> Form {
        Form::moved(self, matrix)
    }

    fn as_form(&self) -> Option<&Form> {
        Some(self)
    }

    fn check_stability(&self, limits: &Limits) -> Result<bool> {
        self.require_stable(limits)?;
        Ok(is_plainly_squarefree(self.ring, &self.numerators)
            && self.multiplicity_at_infinity() <= 1)
    }

    fn squarefree_parts(&self) -> Vec<SquarefreePart> {
        squarefree_parts(self.ring, &self.numerators)
    }

    fn rough_move(&self) -> Matrix {
        search::start(self.ring, &self.numerators)
    }

    fn compare(&self, other: &Form) -> Ordering {
        key(self).cmp(&key(other))
    }

    fn enclose_measures(&self, bits: u32) -> [Mpfr; 2] {
        [self.size(), self.height_squared()].map(|x| Mpfr::from_rational(&x, bits))
    }

    fn printed_measures<'a>(&self, _: usize) -> (Value<'a>, Value<'a>) {
        self.measures()
    }

    fn printed(&self) -> [Value<'_>; 2] {
        [self.into(), self.into()]
    }

    fn lift(&self, x: &Element) -> Element {
        x.clone()
    }

    fn conjugate(&self, x: &Element) -> Element {
        self.ring.conjugate(x)
    }

    #[inline]
    fn embed<T: Real>(&self, x: &Element, bits: u32) -> Complex<T> {
        embed(self.ring, x, bits)
    }

    fn is_negative(&self, x: &Element) -> bool {
        *x < Element::default()
    }

    fn length(x: &Element) -> u32 {
        x.bits()
    }

    fn written(&self, x: &Element) -> Scalar {
        scalar(self.ring, x)
    }

    fn substituted(&self, g: &[Element], matrix: &Matrix) -> Vec<Element> {
        act(self.ring, g, matrix)
    }

    fn is_real(&self) -> bool {
        self.numerators.iter().all(|x| x.b.is_zero())
    }
}
