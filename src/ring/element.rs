//! Elements a + b·w, and the operations on them that do not depend on the ring.

use std::ops::{Add, Neg, Sub};

use rug::Integer;

use crate::arith::gram_schmidt::Scalar;
use crate::arith::integer::CheckedInteger;

/// The element a + b·w of a [`Ring`](crate::Ring), which supplies its products. Over Z, b = 0.
///
/// The order is lexicographic in (a, b). It serves to break ties.
///
/// ```
/// use sl2red::{Element, Ring};
///
/// let x = Element::new(2, 1) + &Element::from(1);
/// assert_eq!(x, Element::new(3, 1));
/// assert_eq!(Ring::order(-4)?.norm(&x), 10);
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Element<T = Integer> {
    /// The rational part.
    pub a: T,
    /// The coefficient of w.
    pub b: T,
}

impl Element {
    /// The element a + b·w.
    pub fn new(a: impl Into<Integer>, b: impl Into<Integer>) -> Self {
        Element { a: a.into(), b: b.into() }
    }

    /// Whether it is zero.
    pub fn is_zero(&self) -> bool {
        self.a.is_zero() && self.b.is_zero()
    }

    pub(crate) fn is_one(&self) -> bool {
        self.a == 1 && self.b.is_zero()
    }

    /// The bits of the larger coordinate.
    pub(crate) fn bits(&self) -> u32 {
        CheckedInteger::bits(&self.a).max(CheckedInteger::bits(&self.b))
    }

    pub(crate) fn times(&self, k: &Integer) -> Element {
        Element::new(&self.a * k, &self.b * k)
    }

    /// The quotient by an integer that divides both coordinates.
    pub(crate) fn divided_exactly(&self, k: &Integer) -> Element {
        Element::new(self.a.div_exact_ref(k), self.b.div_exact_ref(k))
    }

    /// The quotient by k, with each coordinate rounded to a nearest integer, and away from zero at a
    /// tie. Certificates record matrices that depend on that, so it is not `Arithmetic`'s rounding.
    pub(crate) fn divided_roughly(&self, k: &Integer) -> Element {
        Element { a: self.a.nearest_quotient(k), b: self.b.nearest_quotient(k) }
    }
}

impl From<Integer> for Element {
    fn from(a: Integer) -> Self {
        Element { a, b: Integer::new() }
    }
}

impl From<i64> for Element {
    fn from(a: i64) -> Self {
        Integer::from(a).into()
    }
}

impl Add<&Element> for Element {
    type Output = Element;

    fn add(self, other: &Element) -> Element {
        Element { a: self.a + &other.a, b: self.b + &other.b }
    }
}

impl Sub<&Element> for Element {
    type Output = Element;

    fn sub(self, other: &Element) -> Element {
        Element { a: self.a - &other.a, b: self.b - &other.b }
    }
}

impl Neg for Element {
    type Output = Element;

    fn neg(self) -> Element {
        Element { a: -self.a, b: -self.b }
    }
}
