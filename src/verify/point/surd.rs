//! The real field Q(√m).

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Sub};

use malachite_base::num::arithmetic::traits::{Floor, FloorSqrt, Sign, Square};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use crate::verify::algebra::CommutativeRing;
use crate::verify::lattice::Ordered;
use crate::verify::{Checked, budget};

/// p + q√m. Numbers with q ≠ 0 that meet in an operation have the same m, and it is not a square.
#[derive(Clone, Debug, Default)]
pub(crate) struct Surd {
    p: Rational,
    q: Rational,
    m: u128,
}

impl Surd {
    pub fn new(p: Rational, q: Rational, m: u128) -> Surd {
        if m.isqrt().pow(2) == m {
            return Surd::rational(p + q * Rational::from(m.isqrt()));
        }
        Surd { p, q, m }
    }

    pub fn rational(p: impl Into<Rational>) -> Surd {
        Surd { p: p.into(), ..Surd::default() }
    }

    pub fn sign(&self) -> Ordering {
        match (self.p.sign(), self.q.sign()) {
            (p, Ordering::Equal) => p,
            (p, q) if p == q.reverse() && self.norm() > 0 => p,
            (_, q) => q,
        }
    }

    fn bits(&self) -> u64 {
        self.p.significant_bits() + if self.q == 0 { 0 } else { self.q.significant_bits() + 128 }
    }

    fn norm(&self) -> Rational {
        (&self.p).square() - (&self.q).square() * Rational::from(self.m)
    }
}

impl Add for Surd {
    type Output = Surd;

    fn add(self, other: Surd) -> Surd {
        Surd { p: self.p + other.p, q: self.q + other.q, m: self.m.max(other.m) }
    }
}

impl Sub for Surd {
    type Output = Surd;

    fn sub(self, other: Surd) -> Surd {
        Surd { p: self.p - other.p, q: self.q - other.q, m: self.m.max(other.m) }
    }
}

impl Mul for &Surd {
    type Output = Surd;

    fn mul(self, other: &Surd) -> Surd {
        budget::record(100 * budget::product(self.bits(), other.bits()));
        let m = self.m.max(other.m);
        let p = &self.p * &other.p + &self.q * &other.q * Rational::from(m);
        Surd { p, q: &self.p * &other.q + &self.q * &other.p, m }
    }
}

/// The divisor must not be zero.
impl Div for &Surd {
    type Output = Surd;

    fn div(self, other: &Surd) -> Surd {
        let norm = other.norm();
        self * &Surd { p: &other.p / &norm, q: -&other.q / norm, m: other.m }
    }
}

impl PartialEq for Surd {
    fn eq(&self, other: &Surd) -> bool {
        self.p == other.p && self.q == other.q
    }
}

impl PartialOrd for Surd {
    fn partial_cmp(&self, other: &Surd) -> Option<Ordering> {
        Some((self.clone() - other.clone()).sign())
    }
}

/// Q(√m), for the m of its numbers.
#[derive(Clone, Copy)]
pub(super) struct Surds;

impl CommutativeRing for Surds {
    type Element = Surd;

    fn integer(self, k: impl Into<Integer>) -> Surd {
        Surd::rational(k.into())
    }

    fn is_zero(self, x: &Surd) -> bool {
        *x == Surd::default()
    }

    fn bits(self, x: &Surd) -> u64 {
        x.bits()
    }

    fn add(self, x: Surd, y: &Surd) -> Surd {
        x + y.clone()
    }

    fn sub(self, x: Surd, y: &Surd) -> Surd {
        x - y.clone()
    }

    fn mul(self, x: &Surd, y: &Surd) -> Surd {
        x * y
    }

    fn quotient(self, x: &Surd, y: &Surd) -> Checked<Option<Surd>> {
        Ok((!self.is_zero(y)).then(|| x / y))
    }
}

impl Ordered for Surds {
    fn nearest(self, x: &Surd, y: &Surd) -> Integer {
        let sum = x / y + Surd::rational(Rational::from_signeds(1, 2));
        // The floors of the two parts add up to within 2 of the sum.
        let root = ((&sum.q).square() * Rational::from(sum.m)).floor().floor_sqrt();
        let mut floor = (&sum.p).floor() + if sum.q < 0 { -root } else { root } + Integer::from(1);
        while Surd::rational(&floor) > sum {
            floor -= Integer::from(1);
        }
        floor
    }
}
