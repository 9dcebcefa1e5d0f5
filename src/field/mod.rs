//! Totally real number fields, from a defining polynomial alone and under no hypothesis.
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
pub(crate) mod ideal;
mod maximal;
mod nearby;
mod number;
pub(crate) mod order;
pub(crate) mod primes;
mod report;
pub(crate) mod tower;
mod units;

use std::sync::{Arc, OnceLock};

use rug::{Integer, Rational};

use crate::arith::interval::{Enclosure, Interval, Mpfr, Real, bits_for, precision_limit, rungs};
use crate::arith::module::{self, Vector};
use crate::error::{Error, Result};
use crate::limits::Limits;
use classes::{Class, Classes, Listing};
use effort::Effort;
use embedding::Embedded;
use ideal::Ideal;
use order::Order;
use units::Units;

pub use number::Number;
pub(crate) use report::rows;

/// The longest coefficient of a defining polynomial, in decimal digits.
const COEFFICIENT_DIGITS: usize = 100;

/// The digits to which a regulator is enclosed.
const REGULATOR_DIGITS: usize = 25;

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
pub struct Field(pub(crate) Arc<Data>);

#[derive(Debug)]
pub(crate) struct Data {
    pub ring: Embedded,
    pub discriminant: Integer,
    pub units: Units,
    pub classes: Classes,
    listed_in_full: OnceLock<Option<Classes>>,
    limits: Limits,
    uniformisers: Vec<(Integer, Vector)>,
    polynomial: Vec<Integer>,
    regulator: Enclosure,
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
        let f = primitive(polynomial, limits)?;
        let maximal::Maximal { order, discriminant, uniformisers } =
            maximal::ring_of_integers(&f, limits)?;
        let (ring, mut effort) = (Embedded::new(order), Effort::new(limits));
        let (units, classes) = Classes::find(&ring, &discriminant, Listing::Sparse, &mut effort)?;
        let regulator = (units.regulator(&ring, 256))
            .and_then(|regulator| enclose(&regulator, places(&regulator, REGULATOR_DIGITS)))
            .ok_or_else(units::too_large)?;
        let order = &ring.order;
        let numbers = |list: &[Vector]| list.iter().map(|x| order.number(x)).collect();
        Ok(Field(Arc::new(Data {
            polynomial: f.into_iter().rev().collect(),
            basis: numbers(&module::identity(order.degree())),
            fundamental_units: numbers(&units.generators),
            ideal_classes: classes.list.iter().map(|class| IdealClass::new(order, class)).collect(),
            ring,
            discriminant,
            units,
            classes,
            listed_in_full: OnceLock::new(),
            limits: limits.clone(),
            uniformisers,
            regulator,
        })))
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
        &self.0.basis
    }

    /// Generators of the units modulo ±1, each above 1 at the last embedding.
    pub fn fundamental_units(&self) -> &[Number] {
        &self.0.fundamental_units
    }

    /// The regulator, to 25 digits.
    pub fn regulator(&self) -> &Enclosure {
        &self.0.regulator
    }

    /// The number of ideal classes, and so of cusps.
    pub fn class_number(&self) -> usize {
        self.0.ideal_classes.len()
    }

    /// The ideal classes by increasing least norm, the trivial one first.
    pub fn classes(&self) -> &[IdealClass] {
        &self.0.ideal_classes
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
        let Data { ring, discriminant, listed_in_full, limits, .. } = &*self.0;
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

/// The polynomial with its highest power first, no common factor and a positive leading term.
fn primitive(ascending: &[Integer], limits: &Limits) -> Result<Vec<Integer>> {
    let f: Vec<Integer> = ascending.iter().rev().skip_while(|x| x.is_zero()).cloned().collect();
    if f.len() < 2 {
        return Err(Error::input("a field's polynomial must not be constant"));
    }
    let (degree, limit) = (f.len() - 1, limits.field_degree.min(30));
    if degree > limit {
        return Err(Error::limit(format!(
            "the field's degree {degree} is above the limit of {limit} (Limits::field_degree)"
        )));
    }
    let content = module::content(&f) * f[0].clone().signum();
    let f = module::divided(f, &content);
    if module::bits(&f) > bits_for(COEFFICIENT_DIGITS) {
        return Err(Error::limit(format!(
            "a coefficient of the field's polynomial has more than {COEFFICIENT_DIGITS} digits"
        )));
    }
    Ok(f)
}

/// The decimal places at which [`enclose`] gives x to a relative width below 10^−digits.
pub(crate) fn places(x: &Mpfr, digits: usize) -> i32 {
    Enclosure::places_for(&x.abs().upper(), digits + 2)
}

/// An enclosure at most two units wide, with x well inside it, so that the verifier's own interval
/// for x fits in even when x is a decimal.
pub(crate) fn enclose(x: &Mpfr, places: i32) -> Option<Enclosure> {
    let exponent = (f64::from(places) * std::f64::consts::LOG2_10).ceil() as i32;
    let padded = x.clone().widened(&rug::Float::from_i64(1, 53).scaled(-exponent - 8));
    Enclosure::with_places(&padded, places).filter(|ends| ends.last_place_width() <= 2)
}
