//! Z and the imaginary quadratic orders; polynomials and 2×2 matrices over any ring.

pub(crate) mod arithmetic;
mod element;
pub(crate) mod facts;
mod matrix;
pub(crate) mod polynomial;
pub(crate) mod radical;
mod reduced_forms;
pub(crate) mod residue;
pub(crate) mod squarefree;
pub(crate) mod vector;
pub(crate) mod word;

use std::fmt;

use rug::Integer;

pub use element::Element;
pub use matrix::{Group, Matrix};

use crate::arith::algebra::CommutativeRing;
use crate::arith::integer::unbounded;
use crate::error::{Error, Result};
use arithmetic::{Arithmetic, Order};

/// Z, or the imaginary quadratic order Z\[w\] of discriminant D, where w = (D mod 2 + √D)/2.
///
/// ```
/// use sl2red::{Element, Ring};
///
/// let gaussian = Ring::order(-4)?;
/// let i = Element::new(0, 1);
/// assert_eq!(gaussian.mul(&i, &i), Element::from(-1));
/// assert!(Ring::order(-5).is_err());
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Ring {
    /// Zero stands for Z.
    discriminant: i64,
}

impl Ring {
    /// The ring Z.
    pub const INTEGERS: Ring = Ring { discriminant: 0 };

    /// The order of discriminant D, maximal or not, for −10¹⁸ ≤ D < 0 with D ≡ 0 or 1 mod 4.
    ///
    /// # Errors
    /// For any other D.
    pub fn order(discriminant: i64) -> Result<Ring> {
        if discriminant >= 0 || discriminant.rem_euclid(4) > 1 {
            return Err(Error::input(format!(
                "{discriminant} is not the discriminant of an imaginary quadratic order: \
                 it must be negative, and 0 or 1 mod 4"
            )));
        }
        if discriminant < -10i64.pow(18) {
            return Err(Error::limit("the discriminant of an order may not be below -10^18"));
        }
        Ok(Ring { discriminant })
    }

    /// The discriminant D, or `None` for Z.
    pub fn discriminant(self) -> Option<i64> {
        (!self.is_integers()).then_some(self.discriminant)
    }

    /// The product of two elements.
    pub fn mul(self, x: &Element, y: &Element) -> Element {
        unbounded(self.exact().mul(x, y))
    }

    /// The squared absolute value.
    pub fn norm(self, x: &Element) -> Integer {
        unbounded(self.exact().norm(x))
    }

    /// The complex conjugate.
    pub fn conjugate(self, x: &Element) -> Element {
        Element { a: Integer::from(&x.b * self.trace()) + &x.a, b: Integer::from(-&x.b) }
    }

    /// The units, as the powers of a generator, starting with 1.
    pub fn units(self) -> Vec<Element> {
        self.unit_coordinates().iter().map(|&(a, b)| Element::new(a, b)).collect()
    }

    pub(crate) fn unit_coordinates(self) -> &'static [(i64, i64)] {
        match self.discriminant {
            -3 => &[(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)],
            -4 => &[(1, 0), (0, 1), (-1, 0), (0, -1)],
            _ => &[(1, 0), (-1, 0)],
        }
    }

    pub(crate) fn is_integers(self) -> bool {
        self.discriminant == 0
    }

    /// The rank over Z.
    pub(crate) fn rank(self) -> usize {
        if self.is_integers() { 1 } else { 2 }
    }

    /// |D|, or 0 for Z.
    pub(crate) fn magnitude(self) -> i64 {
        -self.discriminant
    }

    /// w + w̄, which is D mod 2.
    pub(crate) fn trace(self) -> i64 {
        self.discriminant & 1
    }

    /// w·w̄, so that w² = trace·w − generator_norm.
    pub(crate) fn generator_norm(self) -> i64 {
        (self.trace() - self.discriminant) / 4
    }

    /// A basis over Z: 1, and w for an order.
    pub(crate) fn basis(self) -> Vec<Element> {
        [Element::from(1), Element::new(0, 1)].into_iter().take(self.rank()).collect()
    }

    /// x·ȳ + x̄·y, twice the inner product of x and y in the plane.
    pub(crate) fn pairing(self, x: &Element, y: &Element) -> Integer {
        let product = self.mul(x, &self.conjugate(y));
        product.a * 2 + product.b * self.trace()
    }

    /// Whether x has no part in w that the ring lacks.
    pub(crate) fn contains(self, x: &Element) -> bool {
        !self.is_integers() || x.b.is_zero()
    }

    /// The generic arithmetic on [`Element`]. It serves for Z too, where the part in w stays zero.
    pub(crate) fn exact(self) -> Order<Integer> {
        Order::new(self)
    }
}

/// `Z`, or the discriminant.
impl fmt::Display for Ring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.discriminant() {
            Some(discriminant) => discriminant.fmt(f),
            None => f.write_str("Z"),
        }
    }
}
