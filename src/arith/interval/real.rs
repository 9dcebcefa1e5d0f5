//! What floating-point numbers and intervals have in common.

use std::fmt::Debug;
use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::float::Round;
use rug::{Float, Integer, Rational};

use super::BINARY64;

/// A stand-in for a real number: a floating-point number or an interval.
pub(crate) trait Real:
    Clone
    + Debug
    + Send
    + Sync
    + 'static
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
    + for<'a> Div<&'a Self, Output = Self>
{
    fn from_i64(x: i64, bits: u32) -> Self;
    fn from_integer(x: &Integer, bits: u32) -> Self;
    /// The precision.
    fn bits(&self) -> u32;
    fn square(&self) -> Self;
    fn abs(&self) -> Self;
    /// For an interval, the roots of the members that are not negative.
    fn sqrt(&self) -> Self;
    /// The product with 2^exponent.
    fn scaled(&self, exponent: i32) -> Self;

    /// The integer x, at the precision of `self`.
    #[inline]
    fn constant(&self, x: i64) -> Self {
        Self::from_i64(x, self.bits())
    }

    #[inline]
    fn recip(&self) -> Self {
        self.constant(1) / self
    }

    /// The product with an integer.
    #[inline]
    fn times(self, k: i64) -> Self {
        if k == 1 { self } else { self.constant(k) * self }
    }

    fn power(&self, n: usize) -> Self {
        match n {
            0 => self.constant(1),
            1 => self.clone(),
            _ if n.is_multiple_of(2) => self.power(n / 2).square(),
            _ => self.power(n / 2).square() * self,
        }
    }
}

/// A floating-point number. Its arithmetic rounds to nearest, and may only propose; its
/// comparisons and conversions are exact.
pub(crate) trait Approximate: Real + PartialOrd {
    fn from_f64(x: f64, bits: u32) -> Self;
    /// A number that is at most x.
    fn below(x: &Float, bits: u32) -> Self;
    /// A number that is at least x.
    fn above(x: &Float, bits: u32) -> Self;
    /// The same number.
    fn to_float(&self) -> Float;
    /// A number near it.
    fn to_f64(&self) -> f64;
    fn is_finite(&self) -> bool;
    /// −1, 0 or 1; and 0 if it is not a number.
    fn sign(&self) -> i32;
    /// Roughly log₂ of the absolute value.
    fn log2(&self) -> f64;

    fn to_rational(&self) -> Option<Rational> {
        self.to_float().to_rational()
    }

    #[inline]
    fn lesser(self, other: Self) -> Self {
        if other < self { other } else { self }
    }

    #[inline]
    fn greater(self, other: Self) -> Self {
        if other > self { other } else { self }
    }
}

/// Splits 2^exponent into three binary64 numbers, or saturates far beyond the range of binary64.
#[inline]
pub(super) fn power_of_two_factors(exponent: i32) -> impl Iterator<Item = f64> {
    let mut left = exponent.clamp(-3000, 3000);
    std::iter::from_fn(move || {
        let step = left.clamp(-1000, 1000);
        left -= step;
        (step != 0).then(|| f64::from_bits(((1023 + step) as u64) << 52))
    })
}

impl Real for f64 {
    #[inline]
    fn from_i64(x: i64, _: u32) -> f64 {
        x as f64
    }

    #[inline]
    fn from_integer(x: &Integer, _: u32) -> f64 {
        x.to_i64().map_or_else(|| x.to_f64(), |small| small as f64)
    }

    #[inline]
    fn bits(&self) -> u32 {
        BINARY64
    }

    #[inline]
    fn square(&self) -> f64 {
        self * self
    }

    #[inline]
    fn abs(&self) -> f64 {
        f64::abs(*self)
    }

    #[inline]
    fn sqrt(&self) -> f64 {
        f64::sqrt(*self)
    }

    #[inline]
    fn scaled(&self, exponent: i32) -> f64 {
        power_of_two_factors(exponent).fold(*self, |x, factor| x * factor)
    }
}

impl Approximate for f64 {
    #[inline]
    fn from_f64(x: f64, _: u32) -> f64 {
        x
    }

    fn below(x: &Float, _: u32) -> f64 {
        x.to_f64_round(Round::Down)
    }

    fn above(x: &Float, _: u32) -> f64 {
        x.to_f64_round(Round::Up)
    }

    fn to_float(&self) -> Float {
        Float::with_val(BINARY64, *self)
    }

    #[inline]
    fn to_f64(&self) -> f64 {
        *self
    }

    #[inline]
    fn is_finite(&self) -> bool {
        f64::is_finite(*self)
    }

    #[inline]
    fn sign(&self) -> i32 {
        i32::from(*self > 0.0) - i32::from(*self < 0.0)
    }

    #[inline]
    fn log2(&self) -> f64 {
        f64::log2(f64::abs(*self))
    }
}

impl Real for Float {
    fn from_i64(x: i64, bits: u32) -> Float {
        Float::with_val(bits, x)
    }

    fn from_integer(x: &Integer, bits: u32) -> Float {
        Float::with_val(bits, x)
    }

    fn bits(&self) -> u32 {
        self.prec()
    }

    fn square(&self) -> Float {
        Float::with_val(self.prec(), self.square_ref())
    }

    fn abs(&self) -> Float {
        Float::abs(self.clone())
    }

    fn sqrt(&self) -> Float {
        Float::with_val(self.prec(), self.sqrt_ref())
    }

    fn scaled(&self, exponent: i32) -> Float {
        self.clone() << exponent
    }
}

impl Approximate for Float {
    fn from_f64(x: f64, bits: u32) -> Float {
        Float::with_val(bits, x)
    }

    fn below(x: &Float, bits: u32) -> Float {
        Float::with_val_round(bits, x, Round::Down).0
    }

    fn above(x: &Float, bits: u32) -> Float {
        Float::with_val_round(bits, x, Round::Up).0
    }

    fn to_float(&self) -> Float {
        self.clone()
    }

    fn to_f64(&self) -> f64 {
        Float::to_f64(self)
    }

    fn is_finite(&self) -> bool {
        Float::is_finite(self)
    }

    fn sign(&self) -> i32 {
        self.cmp0().map_or(0, |order| order as i32)
    }

    fn log2(&self) -> f64 {
        let (mantissa, exponent) = self.to_f64_exp();
        f64::log2(f64::abs(mantissa)) + f64::from(exponent)
    }
}
