//! The real numbers p + q√m, compared exactly.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use rug::Integer;
use rug::ops::DivRounding;

use crate::arith::gram_schmidt::Scalar;

/// p + q√m. Numbers with q ≠ 0 that meet in an operation have the same m, and it is not a square.
#[derive(Clone, Debug, Default)]
pub(crate) struct Surd {
    pub p: Integer,
    pub q: Integer,
    m: i128,
}

impl Surd {
    pub fn new(p: Integer, q: Integer, m: i128) -> Surd {
        Surd { p, q, m }
    }

    pub fn sign(&self) -> Ordering {
        match (self.p.cmp0(), self.q.cmp0()) {
            (p, Ordering::Equal) => p,
            (p, q) if p == q.reverse() && self.norm().is_positive() => p,
            (_, q) => q,
        }
    }

    pub fn times(&self, k: &Integer) -> Surd {
        Surd::new((&self.p * k).into(), (&self.q * k).into(), self.m)
    }

    pub fn floor(&self) -> Integer {
        // q√m is zero or irrational.
        let root = (Integer::from(self.q.square_ref()) * self.m).sqrt();
        if self.q.is_negative() { &self.p - root - 1 } else { root + &self.p }
    }

    /// The quotient by a nonzero number, as a numerator and a positive denominator.
    pub fn over(&self, divisor: &Surd) -> (Surd, Integer) {
        let (numerator, denominator) = if divisor.q.is_zero() {
            (self.clone(), divisor.p.clone())
        } else {
            let conjugate = Surd::new(divisor.p.clone(), (-&divisor.q).into(), divisor.m);
            (self * &conjugate, divisor.norm())
        };
        if denominator.is_negative() {
            (-numerator, -denominator)
        } else {
            (numerator, denominator)
        }
    }

    /// An integer nearest to the quotient.
    pub fn divided_roughly(&self, divisor: &Surd) -> Integer {
        let (numerator, denominator) = self.over(divisor);
        ((numerator.clone() + &numerator).floor() + &denominator).div_floor(denominator * 2)
    }

    fn norm(&self) -> Integer {
        self.p.square_ref() - Integer::from(self.q.square_ref()) * self.m
    }
}

impl Scalar for Surd {
    fn multiplied(self, x: &Surd) -> Surd {
        &self * x
    }

    fn squared(self) -> Surd {
        &self * &self
    }

    fn plus_multiple(self, x: &Surd, k: &Integer) -> Surd {
        self + &x.times(k)
    }

    fn minus_product(self, x: &Surd, y: &Surd) -> Surd {
        self - &(x * y)
    }

    fn divided_exactly(self, divisor: &Surd) -> Surd {
        let (Surd { p, q, m }, denominator) = self.over(divisor);
        Surd::new(p.div_exact(&denominator), q.div_exact(&denominator), m)
    }

    fn nearest_quotient(&self, divisor: &Surd) -> Integer {
        self.divided_roughly(divisor)
    }
}

impl From<Integer> for Surd {
    fn from(p: Integer) -> Self {
        Surd { p, ..Surd::default() }
    }
}

impl Add<&Surd> for Surd {
    type Output = Surd;

    fn add(self, other: &Surd) -> Surd {
        Surd::new(self.p + &other.p, self.q + &other.q, self.m.max(other.m))
    }
}

impl Sub<&Surd> for Surd {
    type Output = Surd;

    fn sub(self, other: &Surd) -> Surd {
        Surd::new(self.p - &other.p, self.q - &other.q, self.m.max(other.m))
    }
}

impl Neg for Surd {
    type Output = Surd;

    fn neg(self) -> Surd {
        Surd::new(-self.p, -self.q, self.m)
    }
}

impl Mul for &Surd {
    type Output = Surd;

    fn mul(self, other: &Surd) -> Surd {
        let mut product = self.times(&other.p);
        if !other.q.is_zero() {
            product.m = other.m;
            product.p += Integer::from(&self.q * &other.q) * other.m;
            product.q += &self.p * &other.q;
        }
        product
    }
}

impl PartialEq for Surd {
    fn eq(&self, other: &Surd) -> bool {
        self.p == other.p && self.q == other.q
    }
}

impl Eq for Surd {}

impl PartialOrd for Surd {
    fn partial_cmp(&self, other: &Surd) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Surd {
    fn cmp(&self, other: &Surd) -> Ordering {
        if self.q == other.q { self.p.cmp(&other.p) } else { (self.clone() - other).sign() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signs_and_roundings_agree_with_floating_point() {
        let mut rng = fastrand::Rng::with_seed(1);
        let real = |x: &Surd| x.p.to_f64() + x.q.to_f64() * 19f64.sqrt();
        for _ in 0..2000 {
            let [x, y] =
                [(); 2].map(|()| Surd::new(rng.i32(-60..60).into(), rng.i32(-9..9).into(), 19));
            assert_eq!(Some(x.cmp(&y)), real(&x).partial_cmp(&real(&y)));
            assert_eq!(x.floor(), real(&x).floor());
            if y.sign().is_ne() {
                assert_eq!((&x * &y).divided_exactly(&y), x);
                assert!((x.divided_roughly(&y).to_f64() - real(&x) / real(&y)).abs() < 0.5 + 1e-9);
            }
        }
    }
}
