//! Totally real number fields, from a defining polynomial alone and under no hypothesis. A field of any
//! signature is a [`Base`](crate::model::Base), and its elements are [`Number`]s too.
//!
//! ```
//! use sl2red::{Limits, field::Field};
//!
//! let field = Field::quadratic(10, &Limits::default())?;
//! assert_eq!(*field.discriminant(), 40);
//! assert_eq!(field.class_number(), 2);
//! assert_eq!(field.fundamental_units()[0].to_string(), "a + 3");
//! # Ok::<(), sl2red::Error>(())
//! ```

pub(crate) mod classes;
mod cover;
mod cycles;
pub(crate) mod effort;
pub(crate) mod embedding;
mod general;
pub(crate) mod ideal;
mod maximal;
mod nearby;
mod number;
pub(crate) mod order;
pub(crate) mod primes;
mod report;
mod squares;
pub(crate) mod tower;
mod units;

use std::sync::Arc;

use rug::{Integer, Rational};

use crate::arith::interval::{Enclosure, Mpfr, Real, bits_for, precision_limit, rungs};
use crate::arith::module::{self, Vector};
use crate::error::{Error, Result};
use crate::limits::Limits;
use classes::{Class, Classes, Listing};
use effort::Effort;
use ideal::Ideal;
use order::Order;

pub(crate) use general::{NumberField, enclose, places, primitive};
pub use number::Number;
pub(crate) use report::rows;

/// A totally real field Q(a) with its ring of integers, fundamental units and ideal classes.
///
/// All choices depend only on the polynomial. The embeddings are in the order of its increasing
/// roots. Clones share the data.
///
/// ```
/// use sl2red::{Limits, field::Field};
///
/// // x³ − x² − 2x + 1, the constant term first.
/// let field = Field::new(&[1, -2, -1, 1].map(Into::into), &Limits::default())?;
/// assert_eq!(*field.discriminant(), 49);
/// assert_eq!(field.fundamental_units().len(), 2);
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Field(pub(crate) Arc<NumberField>, Arc<Lists>);

/// What the public interface lends.
#[derive(Debug)]
struct Lists {
    basis: Vec<Number>,
    fundamental_units: Vec<Number>,
    ideal_classes: Vec<IdealClass>,
}

/// An ideal class, by a representative 𝔞 of least norm, and the cusp that belongs to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IdealClass {
    norm: Integer,
    normaliser: [[Number; 2]; 2],
    translations: Vec<Number>,
}

impl Field {
    /// The field of a polynomial, given with its constant term first. It need not be monic.
    ///
    /// # Errors
    /// If the polynomial is reducible or has complex roots, or the field is beyond the limits.
    pub fn new(polynomial: &[Integer], limits: &Limits) -> Result<Field> {
        let order = Order::of_polynomial(&primitive(polynomial, limits)?);
        let axes = module::identity(order.degree());
        if !order.discriminant().is_zero() && order.trace_lattice(&axes).is_none() {
            return Err(Error::input(
                "the field is not totally real: its polynomial has complex roots",
            ));
        }
        NumberField::new(polynomial, limits).map(Field::of)
    }

    /// For a field that is totally real.
    pub(crate) fn of(field: NumberField) -> Field {
        let order = field.order();
        let numbers = |list: &[Vector]| list.iter().map(|x| order.number(x)).collect();
        let lists = Lists {
            basis: numbers(&module::identity(order.degree())),
            fundamental_units: numbers(&field.units.generators),
            ideal_classes: field.classes.list.iter().map(|x| IdealClass::new(order, x)).collect(),
        };
        Field(field.into(), lists.into())
    }

    /// The field of the polynomial with these coefficients, from its constant term up.
    ///
    /// # Errors
    /// As [`Field::new`].
    pub fn from_ascending(
        polynomial: impl IntoIterator<Item = impl Into<Integer>>,
        limits: &Limits,
    ) -> Result<Field> {
        Field::new(&polynomial.into_iter().map(Into::into).collect::<Vec<_>>(), limits)
    }

    /// Q(√d), with the generator a = √d.
    ///
    /// # Errors
    /// If d is negative or a square, or the field is beyond the limits.
    pub fn quadratic(d: impl Into<Integer>, limits: &Limits) -> Result<Field> {
        Field::new(&[-d.into(), 0.into(), 1.into()], limits)
    }

    /// The degree over Q.
    pub fn degree(&self) -> usize {
        self.order().degree()
    }

    /// The defining polynomial, the constant term first, made primitive with a positive leading term.
    pub fn polynomial(&self) -> &[Integer] {
        &self.0.polynomial
    }

    /// The discriminant of the ring of integers.
    pub fn discriminant(&self) -> &Integer {
        &self.0.discriminant
    }

    /// A basis of the ring of integers that starts with 1 and is short for the trace form.
    pub fn integral_basis(&self) -> &[Number] {
        &self.1.basis
    }

    /// Generators of the units modulo ±1, each above 1 at the last embedding.
    pub fn fundamental_units(&self) -> &[Number] {
        &self.1.fundamental_units
    }

    /// The regulator, to 25 digits.
    pub fn regulator(&self) -> &Enclosure {
        &self.0.regulator
    }

    /// The number of ideal classes, and so of cusps.
    pub fn class_number(&self) -> usize {
        self.1.ideal_classes.len()
    }

    /// The ideal classes by increasing least norm, the trivial one first.
    pub fn classes(&self) -> &[IdealClass] {
        &self.1.ideal_classes
    }

    /// The sum of two elements.
    ///
    /// ```
    /// use sl2red::{Limits, field::{Field, Number}};
    ///
    /// let field = Field::quadratic(2, &Limits::default())?;
    /// assert_eq!(field.add(&Number::new([1, 1]), &Number::new([0, -1, 1])), Number::new([3]));
    /// # Ok::<(), sl2red::Error>(())
    /// ```
    pub fn add(&self, x: &Number, y: &Number) -> Number {
        let ((x, p), (y, q)) = (self.express(x), self.express(y));
        self.order().fraction(&module::plus(module::times(x, &q), &p, &y), &(p * q))
    }

    /// The product of two elements.
    pub fn mul(&self, x: &Number, y: &Number) -> Number {
        let ((x, p), (y, q)) = (self.express(x), self.express(y));
        self.order().fraction(&self.order().mul(&x, &y), &(p * q))
    }

    /// The conjugates of an element, each to so many decimal places.
    ///
    /// # Errors
    /// If that needs more than [`Limits::precision`].
    pub fn embeddings(&self, x: &Number, places: usize, limits: &Limits) -> Result<Vec<Enclosure>> {
        let (x, denominator) = self.express(x);
        let attempt = |bits| {
            let conjugates = self.0.ring.at::<Mpfr>(bits)?.of(&x).into_iter();
            let scale = Mpfr::from_integer(&denominator, bits);
            conjugates.map(|x| enclose(&(x / &scale), i32::try_from(places).ok()?)).collect()
        };
        rungs(bits_for(places) + 64, limits)
            .find_map(attempt)
            .ok_or_else(|| precision_limit(limits))
    }

    /// The norm of the fractional ideal with these generators, and the place of its class in
    /// [`Field::classes`]. The zero ideal has neither.
    ///
    /// ```
    /// use sl2red::{Limits, field::{Field, Number}};
    ///
    /// let field = Field::quadratic(10, &Limits::default())?;
    /// let generators = [Number::new([3]), Number::new([1, 1])];
    /// assert_eq!(field.norm_and_class(&generators), Some((3.into(), 1)));
    /// # Ok::<(), sl2red::Error>(())
    /// ```
    pub fn norm_and_class(&self, generators: &[Number]) -> Option<(Rational, usize)> {
        let (numerators, denominator) = self.express_all(generators);
        numerators.iter().any(|x| !module::is_zero(x)).then_some(())?;
        let ideal = Ideal::generated(self.order(), &numerators);
        let class = self.0.classes.locate(self.order(), &ideal).0;
        let scale = self.order().norm(&self.order().integer(denominator));
        Some(((ideal.norm, scale).into(), class))
    }

    /// The classes with a [full](Listing::Full) listing, unless that is beyond the field's limits.
    pub(crate) fn classes_in_full(&self) -> Option<&Classes> {
        let NumberField { ring, discriminant, listed_in_full, limits, .. } = &*self.0;
        let list = || Classes::find(ring, discriminant, Listing::Full, &mut Effort::new(limits));
        listed_in_full.get_or_init(|| Some(list().ok()?.1)).as_ref()
    }

    pub(crate) fn order(&self) -> &Order {
        &self.0.ring.order
    }

    fn express(&self, x: &Number) -> (Vector, Integer) {
        self.order().express(&x.coefficients)
    }

    /// Some elements as integers of the field over their least common denominator.
    pub(crate) fn express_all(&self, list: &[Number]) -> (Vec<Vector>, Integer) {
        let fractions: Vec<_> = list.iter().map(|x| self.express(x)).collect();
        let common = fractions.iter().fold(Integer::from(1), |lcm, (_, q)| lcm.lcm(q));
        let cleared = |(x, q)| module::times(x, &common.clone().div_exact(&q));
        (fractions.into_iter().map(cleared).collect(), common)
    }
}

impl IdealClass {
    fn new(order: &Order, class: &Class) -> IdealClass {
        let norm = class.ideal.norm.clone();
        let row =
            |k: usize| [order.number(&class.cusp[k]), order.fraction(&class.partner[k], &norm)];
        let translation = |x: &Vector| order.fraction(x, &norm.clone().square());
        let translations = class.translations.iter().map(translation).collect();
        IdealClass { normaliser: [row(0), row(1)], translations, norm }
    }

    /// The norm of 𝔞.
    pub fn norm(&self) -> &Integer {
        &self.norm
    }

    /// The rows of a matrix of determinant 1 whose columns generate 𝔞 and 𝔞⁻¹. It sends ∞ to the
    /// cusp of the class.
    pub fn normaliser(&self) -> &[[Number; 2]; 2] {
        &self.normaliser
    }

    /// A basis of 𝔞⁻², the translations that fix that cusp.
    pub fn translations(&self) -> &[Number] {
        &self.translations
    }
}
