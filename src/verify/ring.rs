//! Z and the orders Z\[w\], w = (D mod 2 + √D)/2, and 2×2 matrices over them.

use std::fmt;
use std::ops::{Add, Neg, Sub};

use malachite_base::num::arithmetic::traits::Square;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::{Audit, Checked, Rejection, ensure, read};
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

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Matrix {
    pub a: Element,
    pub b: Element,
    pub c: Element,
    pub d: Element,
}

impl Ring {
    pub const INTEGERS: Ring = Ring { discriminant: 0 };

    pub fn read(name: &str) -> Checked<Ring> {
        match name.parse::<i64>() {
            Ok(discriminant)
                if (-10i64.pow(18)..0).contains(&discriminant)
                    && discriminant.rem_euclid(4) < 2 =>
            {
                Ok(Ring { discriminant })
            }
            _ if name == "Z" => Ok(Ring::INTEGERS),
            _ => Err(Rejection::Invalid(format!("{:?} is not a ring", read::excerpt(name)))),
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

    pub fn mul(self, x: &Element, y: &Element) -> Element {
        if y.b == 0 {
            return x.times(&y.a);
        }
        // w² = trace·w + (D − trace)/4.
        let square = &x.b * &y.b;
        Element {
            a: &x.a * &y.a + &square * Integer::from((self.discriminant - self.trace()) / 4),
            b: &x.a * &y.b + &x.b * &y.a + square * Integer::from(self.trace()),
        }
    }

    /// Adds x·y to the sum.
    pub fn add_product(self, sum: &mut Element, x: &Element, y: &Element) {
        if self.is_integers() {
            sum.a += &x.a * &y.a;
        } else {
            *sum = self.mul(x, y) + sum;
        }
    }

    pub fn conjugate(self, x: &Element) -> Element {
        Element { a: &x.a + &x.b * Integer::from(self.trace()), b: -&x.b }
    }

    /// |x|².
    pub fn norm(self, x: &Element) -> Integer {
        if x.b == 0 { (&x.a).square() } else { self.mul(x, &self.conjugate(x)).a }
    }

    /// x + x̄.
    pub fn twice_real_part(self, x: &Element) -> Integer {
        (&x.a << 1u32) + &x.b * Integer::from(self.trace())
    }

    /// x·ȳ + x̄·y.
    pub fn pairing(self, x: &Element, y: &Element) -> Integer {
        self.twice_real_part(&self.mul(x, &self.conjugate(y)))
    }

    /// The coordinates of a number of the field of fractions.
    pub fn read_number(self, scalar: &Scalar, audit: &mut Audit) -> Checked<[Rational; 2]> {
        match (scalar, self.is_integers()) {
            (Scalar::Rational(a), true) => Ok([read::rational(a, audit)?, Rational::from(0)]),
            (Scalar::Quadratic([a, b]), false) => {
                Ok([read::rational(a, audit)?, read::rational(b, audit)?])
            }
            _ => Err(Rejection::Invalid(format!("a number is not written as one of {self}"))),
        }
    }

    pub fn read_element(self, scalar: &Scalar, audit: &mut Audit) -> Checked<Element> {
        match self.read_number(scalar, audit)?.map(Integer::try_from) {
            [Ok(a), Ok(b)] => Ok(Element { a, b }),
            _ => Err(Rejection::Invalid(format!(
                "a number that should be in {self} has a denominator"
            ))),
        }
    }

    /// Reads a matrix, and pays for a few products with it.
    pub fn read_matrix(self, [[a, b], [c, d]]: &Rows, audit: &mut Audit) -> Checked<Matrix> {
        let mut entry = |scalar| self.read_element(scalar, audit);
        let matrix = Matrix { a: entry(a)?, b: entry(b)?, c: entry(c)?, d: entry(d)? };
        audit.charge(64, matrix.bits())?;
        Ok(matrix)
    }

    /// Reads a matrix of SL2, or of GL2 if `general`.
    pub fn read_invertible(self, rows: &Rows, general: bool, audit: &mut Audit) -> Checked<Matrix> {
        let matrix = self.read_matrix(rows, audit)?;
        let determinant = self.determinant(&matrix);
        if general {
            ensure!(self.norm(&determinant) == 1, "the determinant of a matrix is not a unit");
        } else {
            ensure!(determinant == Element::new(1, 0), "the determinant of a matrix is not 1");
        }
        Ok(matrix)
    }

    pub fn determinant(self, m: &Matrix) -> Element {
        self.mul(&m.a, &m.d) - &self.mul(&m.b, &m.c)
    }

    pub fn product(self, m: &Matrix, n: &Matrix) -> Matrix {
        let dot = |p, q, r, s| self.mul(p, q) + &self.mul(r, s);
        Matrix {
            a: dot(&m.a, &n.a, &m.b, &n.c),
            b: dot(&m.a, &n.b, &m.b, &n.d),
            c: dot(&m.c, &n.a, &m.d, &n.c),
            d: dot(&m.c, &n.b, &m.d, &n.d),
        }
    }
}

impl Element {
    pub fn new(a: impl Into<Integer>, b: impl Into<Integer>) -> Element {
        Element { a: a.into(), b: b.into() }
    }

    pub fn is_zero(&self) -> bool {
        self.a == 0 && self.b == 0
    }

    pub fn times(&self, k: &Integer) -> Element {
        Element { a: &self.a * k, b: if self.b == 0 { Integer::default() } else { &self.b * k } }
    }

    /// A bound on the bits of its absolute value, as |w| < 2³⁰.
    pub fn bits(&self) -> u64 {
        read::longest([&self.a, &self.b]) + if self.b == 0 { 0 } else { 31 }
    }
}

impl Matrix {
    pub fn new([[a, b], [c, d]]: [[i64; 2]; 2]) -> Matrix {
        let [a, b, c, d] = [a, b, c, d].map(|x| Element::new(x, 0));
        Matrix { a, b, c, d }
    }

    pub fn bits(&self) -> u64 {
        self.a.bits().max(self.b.bits()).max(self.c.bits()).max(self.d.bits())
    }
}

impl Add<&Element> for Element {
    type Output = Element;

    fn add(mut self, other: &Element) -> Element {
        self.a += &other.a;
        self.b += &other.b;
        self
    }
}

impl Sub<&Element> for Element {
    type Output = Element;

    fn sub(mut self, other: &Element) -> Element {
        self.a -= &other.a;
        self.b -= &other.b;
        self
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

impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[[{}, {}], [{}, {}]]", self.a, self.b, self.c, self.d)
    }
}
