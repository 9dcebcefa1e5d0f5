//! Z and the orders Z\[w\], w = (D mod 2 + √D)/2, and 2×2 matrices over them.

use std::fmt;
use std::ops::{Add, Neg, Sub};

use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::algebra::rings::Integers;
use super::algebra::{self, CommutativeRing};
use super::{Checked, ensure, invalid, read};
use crate::certificate::{Rows, Scalar};

/// The order of this discriminant D < 0, or Z if it is zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Ring {
    pub discriminant: i64,
}

/// a + b·w. Over Z, b = 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Element {
    pub a: Integer,
    pub b: Integer,
}

pub(crate) type Matrix = algebra::Matrix<Element>;

impl Ring {
    pub const INTEGERS: Ring = Ring { discriminant: 0 };

    pub fn read(name: &str) -> Checked<Ring> {
        match read::parsed::<i64>(name) {
            Some(discriminant)
                if (-10i64.pow(18)..0).contains(&discriminant)
                    && discriminant.rem_euclid(4) < 2
                    && !name.starts_with("-0") =>
            {
                Ok(Ring { discriminant })
            }
            _ if name == "Z" => Ok(Ring::INTEGERS),
            _ => Err(invalid(format!("{:?} is not a ring", read::excerpt(name)))),
        }
    }

    pub fn is_integers(self) -> bool {
        self.discriminant == 0
    }

    /// w + w̄.
    pub fn trace(self) -> i64 {
        self.discriminant.rem_euclid(2)
    }

    /// A basis over Z.
    pub fn basis(self) -> Vec<Element> {
        if self.is_integers() {
            vec![Element::new(1, 0)]
        } else {
            vec![Element::new(1, 0), Element::new(0, 1)]
        }
    }

    /// The elements of norm 1. Their coordinates are at most 1 in absolute value.
    pub fn units(self) -> Vec<Element> {
        let candidates = (-1..=1).flat_map(|a| (-1..=1).map(move |b| (a, b)));
        let in_ring = candidates.filter(|&(_, b)| b == 0 || !self.is_integers());
        in_ring.map(|(a, b)| Element::new(a, b)).filter(|x| self.norm(x) == 1).collect()
    }

    pub fn conjugate(self, x: &Element) -> Element {
        Element { a: &x.a + &x.b * Integer::from(self.trace()), b: -&x.b }
    }

    /// |x|².
    pub fn norm(self, x: &Element) -> Integer {
        if x.is_rational() { Integers.mul(&x.a, &x.a) } else { self.mul(x, &self.conjugate(x)).a }
    }

    /// x + x̄.
    pub fn twice_real_part(self, x: &Element) -> Integer {
        (&x.a << 1u32) + &x.b * Integer::from(self.trace())
    }

    /// x·ȳ + x̄·y.
    pub fn pairing(self, x: &Element, y: &Element) -> Integer {
        if self.is_integers() {
            return Integers.mul(&x.a, &y.a) << 1u32;
        }
        self.twice_real_part(&self.mul(x, &self.conjugate(y)))
    }

    /// The coordinates of a number of the field of fractions.
    pub fn read_number(self, scalar: &Scalar) -> Checked<[Rational; 2]> {
        match (scalar, self.is_integers()) {
            (Scalar::Rational(a), true) => Ok([read::rational(a)?, Rational::from(0)]),
            (Scalar::Algebraic(x), false) if x.len() == 2 => {
                Ok([read::rational(&x[0])?, read::rational(&x[1])?])
            }
            _ => Err(invalid(format!("a number is not written as one of {self}"))),
        }
    }

    pub fn read_element(self, scalar: &Scalar) -> Checked<Element> {
        match self.read_number(scalar)?.map(read::fitting) {
            [Some(a), Some(b)] => Ok(Element { a, b }),
            _ => Err(invalid(format!("a number that should be in {self} has a denominator"))),
        }
    }

    pub fn read_matrix(self, [[a, b], [c, d]]: &Rows) -> Checked<Matrix> {
        let entry = |scalar| self.read_element(scalar);
        Ok(Matrix { a: entry(a)?, b: entry(b)?, c: entry(c)?, d: entry(d)? })
    }

    /// Reads a matrix of SL2, or of GL2 if `general`.
    pub fn read_invertible(self, rows: &Rows, general: bool) -> Checked<Matrix> {
        let matrix = self.read_matrix(rows)?;
        let determinant = self.determinant(&matrix);
        if general {
            ensure!(self.norm(&determinant) == 1, "the determinant of a matrix is not a unit");
        } else {
            ensure!(determinant == Element::new(1, 0), "the determinant of a matrix is not 1");
        }
        Ok(matrix)
    }
}

impl CommutativeRing for Ring {
    type Element = Element;

    fn integer(self, k: impl Into<Integer>) -> Element {
        Element::new(k, 0)
    }

    fn is_zero(self, x: &Element) -> bool {
        x.is_zero()
    }

    /// A bound on the bits of |x|, as |w| < 2³⁰.
    fn bits(self, x: &Element) -> u64 {
        if x.is_rational() { Integers.bits(&x.a) } else { read::longest([&x.a, &x.b]) + 31 }
    }

    fn add(self, x: Element, y: &Element) -> Element {
        x + y
    }

    fn sub(self, x: Element, y: &Element) -> Element {
        x - y
    }

    fn mul(self, x: &Element, y: &Element) -> Element {
        let mut product = x.times(&y.a);
        if !y.is_rational() {
            // w² = trace·w + (D − trace)/4.
            let Element { a: mixed, b: square } = x.times(&y.b);
            product.a += &square * Integer::from((self.discriminant - self.trace()) / 4);
            product.b += if self.trace() == 1 { mixed + square } else { mixed };
        }
        product
    }

    fn add_product(self, sum: &mut Element, x: &Element, y: &Element) {
        if self.is_integers() {
            Integers.add_product(&mut sum.a, &x.a, &y.a);
        } else {
            *sum = std::mem::take(sum) + &self.mul(x, y);
        }
    }

    fn quotient(self, x: &Element, y: &Element) -> Checked<Option<Element>> {
        if !y.is_rational() {
            return self.quotient(&self.mul(x, &self.conjugate(y)), &self.integer(self.norm(y)));
        }
        let parts = Integers.quotient(&x.a, &y.a)?.zip(Integers.quotient(&x.b, &y.a)?);
        Ok(parts.map(|(a, b)| Element { a, b }))
    }
}

impl Matrix {
    pub fn new(rows: [[i64; 2]; 2]) -> Matrix {
        Ring::INTEGERS.matrix(rows)
    }

    pub fn bits(&self) -> u64 {
        self.entries().map(|x| Ring::INTEGERS.bits(x)).into_iter().max().unwrap_or(0)
    }
}

impl Element {
    pub fn new(a: impl Into<Integer>, b: impl Into<Integer>) -> Element {
        Element { a: a.into(), b: b.into() }
    }

    pub fn is_zero(&self) -> bool {
        Integers.is_zero(&self.a) && self.is_rational()
    }

    pub fn is_rational(&self) -> bool {
        Integers.is_zero(&self.b)
    }

    pub fn times(&self, k: &Integer) -> Element {
        let b = if self.is_rational() { Integer::default() } else { Integers.mul(&self.b, k) };
        Element { a: Integers.mul(&self.a, k), b }
    }
}

impl Add<&Element> for Element {
    type Output = Element;

    fn add(self, other: &Element) -> Element {
        Element { a: Integers.add(self.a, &other.a), b: Integers.add(self.b, &other.b) }
    }
}

impl Sub<&Element> for Element {
    type Output = Element;

    fn sub(self, other: &Element) -> Element {
        Element { a: Integers.sub(self.a, &other.a), b: Integers.sub(self.b, &other.b) }
    }
}

impl Neg for Element {
    type Output = Element;

    fn neg(self) -> Element {
        Element { a: -self.a, b: -self.b }
    }
}

impl fmt::Display for Ring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.discriminant {
            0 => f.write_str("Z"),
            d if d % 4 == 0 => write!(f, "Z[sqrt({})]", d / 4),
            d => write!(f, "Z[(1+sqrt({d}))/2]"),
        }
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Element { a, b } = self;
        if *b == 0 { a.fmt(f) } else { write!(f, "{a}{}{b}*w", if *b > 0 { "+" } else { "" }) }
    }
}
