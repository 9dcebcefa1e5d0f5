//! Intervals over any numbers that can round in a chosen direction: MPFR's, and portable binary64.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::float::Constant;
use rug::float::Round::{self, Down, Up};
use rug::ops::{AddAssignRound, SubAssignRound};
use rug::{Float, Integer};

use super::{Approximate, Interval, Real};

/// Operations that give the nearest number below (`Down`) or above (`Up`) the exact result.
pub(crate) trait Directed: Approximate {
    fn integer(x: &Integer, bits: u32, round: Round) -> Self;
    fn small(x: i64, bits: u32, round: Round) -> Self;
    fn sum(self, other: &Self, round: Round) -> Self;
    fn difference(self, other: &Self, round: Round) -> Self;
    /// Zero times infinity is zero: an infinite end stands for large finite members.
    fn product(&self, other: &Self, round: Round) -> Self;
    fn quotient(&self, other: &Self, round: Round) -> Self;
    fn square_root(&self, round: Round) -> Self;
    fn shifted(&self, exponent: i32, round: Round) -> Self;
}

/// An interval as its two ends. The lower is never +∞, and the upper never −∞.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Outward<T> {
    lower: T,
    upper: T,
}

impl<T: Directed> Outward<T> {
    fn whole_line(bits: u32) -> Self {
        let infinity = T::from_f64(f64::INFINITY, bits);
        Outward { lower: -infinity.clone(), upper: infinity }
    }
}

impl<T: Directed> Neg for Outward<T> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Outward { lower: -self.upper, upper: -self.lower }
    }
}

impl<T: Directed> Add<&Self> for Outward<T> {
    type Output = Self;

    #[inline]
    fn add(self, y: &Self) -> Self {
        Outward { lower: self.lower.sum(&y.lower, Down), upper: self.upper.sum(&y.upper, Up) }
    }
}

impl<T: Directed> Sub<&Self> for Outward<T> {
    type Output = Self;

    #[inline]
    fn sub(self, y: &Self) -> Self {
        let lower = self.lower.difference(&y.upper, Down);
        Outward { lower, upper: self.upper.difference(&y.lower, Up) }
    }
}

impl<T: Directed> Mul<&Self> for Outward<T> {
    type Output = Self;

    #[inline]
    fn mul(self, y: &Self) -> Self {
        let (a, b, c, d) = (&self.lower, &self.upper, &y.lower, &y.upper);
        let pick = |low: bool, lower, upper| if low { lower } else { upper };
        let (least, greatest) = if a.sign() >= 0 {
            ((pick(c.sign() >= 0, a, b), c), (pick(d.sign() <= 0, a, b), d))
        } else if b.sign() <= 0 {
            ((pick(d.sign() >= 0, a, b), d), (pick(c.sign() <= 0, a, b), c))
        } else {
            return Outward {
                lower: a.product(d, Down).lesser(b.product(c, Down)),
                upper: a.product(c, Up).greater(b.product(d, Up)),
            };
        };
        Outward { lower: least.0.product(least.1, Down), upper: greatest.0.product(greatest.1, Up) }
    }
}

impl<T: Directed> Div<&Self> for Outward<T> {
    type Output = Self;

    #[inline]
    fn div(self, y: &Self) -> Self {
        let (a, b, c, d) = (&self.lower, &self.upper, &y.lower, &y.upper);
        if c.sign() > 0 {
            let lower = a.quotient(if a.sign() >= 0 { d } else { c }, Down);
            Outward { lower, upper: b.quotient(if b.sign() <= 0 { d } else { c }, Up) }
        } else if d.sign() < 0 {
            let lower = b.quotient(if b.sign() <= 0 { c } else { d }, Down);
            Outward { lower, upper: a.quotient(if a.sign() >= 0 { c } else { d }, Up) }
        } else {
            Self::whole_line(self.bits())
        }
    }
}

macro_rules! by_value {
    ($($operation:ident $method:ident),*) => {$(
        impl<T: Directed> $operation for Outward<T> {
            type Output = Self;

            #[inline]
            fn $method(self, y: Self) -> Self {
                self.$method(&y)
            }
        }
    )*};
}

by_value!(Add add, Sub sub, Mul mul, Div div);

impl<T: Directed> Real for Outward<T> {
    #[inline]
    fn from_i64(x: i64, bits: u32) -> Self {
        Outward { lower: T::small(x, bits, Down), upper: T::small(x, bits, Up) }
    }

    #[inline]
    fn from_integer(x: &Integer, bits: u32) -> Self {
        Outward { lower: T::integer(x, bits, Down), upper: T::integer(x, bits, Up) }
    }

    #[inline]
    fn bits(&self) -> u32 {
        self.lower.bits()
    }

    #[inline]
    fn square(&self) -> Self {
        let Outward { lower, upper } = self.abs();
        Outward { lower: lower.product(&lower, Down), upper: upper.product(&upper, Up) }
    }

    #[inline]
    fn abs(&self) -> Self {
        if self.lower.sign() >= 0 {
            self.clone()
        } else if self.upper.sign() <= 0 {
            -self.clone()
        } else {
            let upper = self.lower.abs().greater(self.upper.clone());
            Outward { lower: upper.constant(0), upper }
        }
    }

    #[inline]
    fn sqrt(&self) -> Self {
        let root = |x: &T, round| if x.sign() > 0 { x.square_root(round) } else { x.constant(0) };
        Outward { lower: root(&self.lower, Down), upper: root(&self.upper, Up) }
    }

    #[inline]
    fn scaled(&self, exponent: i32) -> Self {
        let lower = self.lower.shifted(exponent, Down);
        Outward { lower, upper: self.upper.shifted(exponent, Up) }
    }
}

impl<T: Directed> Interval for Outward<T> {
    type Point = T;

    #[inline]
    fn between(lower: T, upper: T) -> Self {
        if lower < upper || (lower == upper && lower.is_finite()) {
            Outward { lower, upper }
        } else {
            Self::whole_line(lower.bits())
        }
    }

    #[inline]
    fn lower(&self) -> T {
        self.lower.clone()
    }

    #[inline]
    fn upper(&self) -> T {
        self.upper.clone()
    }

    #[inline]
    fn is_positive(&self) -> bool {
        self.lower.sign() > 0
    }

    #[inline]
    fn is_negative(&self) -> bool {
        self.upper.sign() < 0
    }

    #[inline]
    fn is_below(&self, other: &Self) -> bool {
        self.upper < other.lower
    }
}

/// MPFR rounds in the given direction at the ends of its exponent range too.
impl Directed for Float {
    fn integer(x: &Integer, bits: u32, round: Round) -> Float {
        Float::with_val_round(bits, x, round).0
    }

    fn small(x: i64, bits: u32, round: Round) -> Float {
        Float::with_val_round(bits, x, round).0
    }

    fn sum(mut self, other: &Float, round: Round) -> Float {
        self.add_assign_round(other, round);
        self
    }

    fn difference(mut self, other: &Float, round: Round) -> Float {
        self.sub_assign_round(other, round);
        self
    }

    fn product(&self, other: &Float, round: Round) -> Float {
        if self.is_zero() || other.is_zero() {
            return Float::new(self.prec());
        }
        Float::with_val_round(self.prec(), self * other, round).0
    }

    fn quotient(&self, other: &Float, round: Round) -> Float {
        Float::with_val_round(self.prec(), self / other, round).0
    }

    fn square_root(&self, round: Round) -> Float {
        Float::with_val_round(self.prec(), self.sqrt_ref(), round).0
    }

    fn shifted(&self, exponent: i32, round: Round) -> Float {
        Float::with_val_round(self.prec(), self << exponent, round).0
    }
}

pub(super) fn pi(bits: u32) -> Outward<Float> {
    let [lower, upper] = [Down, Up].map(|round| Float::with_val_round(bits, Constant::Pi, round).0);
    Outward { lower, upper }
}

/// The image under an increasing function, which MPFR applies in place with the given rounding.
pub(super) fn increasing<I: Interval>(
    x: &I,
    function: impl Fn(&mut Float, Round) -> Ordering,
) -> I {
    let (mut lower, mut upper) = (x.lower().to_float(), x.upper().to_float());
    function(&mut lower, Down);
    function(&mut upper, Up);
    I::between(I::Point::below(&lower, x.bits()), I::Point::above(&upper, x.bits()))
}
