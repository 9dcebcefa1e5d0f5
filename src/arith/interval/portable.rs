//! Directed rounding in binary64 on any target. Each operation rounds to nearest, finds the sign of
//! its error exactly, and steps to the next number if it fell on the wrong side.

use rug::float::Round;
use rug::{Float, Integer};

use super::outward::Directed;
use super::real::power_of_two_factors;
use super::{Approximate, BINARY64};

/// Whether x is so far from both ends of the range that the error terms below are exact.
#[inline]
fn is_moderate(x: f64) -> bool {
    (1e-270..1e270).contains(&x.abs())
}

/// `nearest` rounded in the given direction, when the exact result less it has the sign of `error`.
#[inline]
fn corrected(nearest: f64, error: f64, round: Round) -> f64 {
    // An error is never left by a result of zero, so the neighbour is one step in the bits.
    let (wrong, outward) = match round {
        Round::Up => (error > 0.0, nearest > 0.0),
        _ => (error < 0.0, nearest < 0.0),
    };
    let step = i64::from(wrong) * (2 * i64::from(outward) - 1);
    f64::from_bits(nearest.to_bits().wrapping_add_signed(step))
}

/// Near overflow and underflow MPFR takes over. Two roundings in one direction amount to one.
#[cold]
fn at_the_extremes(
    x: f64,
    y: f64,
    round: Round,
    operation: fn(Float, &Float, Round) -> Float,
) -> f64 {
    operation(x.to_float(), &y.to_float(), round).to_f64_round(round)
}

impl Directed for f64 {
    #[inline]
    fn integer(x: &Integer, _: u32, round: Round) -> f64 {
        match x.to_i64() {
            Some(small) => f64::small(small, BINARY64, round),
            None => Float::integer(x, BINARY64, round).to_f64_round(round),
        }
    }

    #[inline]
    fn small(x: i64, _: u32, round: Round) -> f64 {
        let nearest = x as f64;
        if x.unsigned_abs() <= 1 << BINARY64 {
            return nearest;
        }
        corrected(nearest, (i128::from(x) - nearest as i128) as f64, round)
    }

    #[inline]
    fn sum(self, other: &f64, round: Round) -> f64 {
        // Knuth's two-sum, which is exact unless it overflows.
        let nearest = self + other;
        let part = nearest - self;
        let error = (self - (nearest - part)) + (other - part);
        if error.is_finite() {
            corrected(nearest, error, round)
        } else {
            at_the_extremes(self, *other, round, <Float as Directed>::sum)
        }
    }

    #[inline]
    fn difference(self, other: &f64, round: Round) -> f64 {
        self.sum(&-other, round)
    }

    #[inline]
    fn product(&self, other: &f64, round: Round) -> f64 {
        let nearest = self * other;
        if is_moderate(nearest) {
            corrected(nearest, self.mul_add(*other, -nearest), round)
        } else if *self == 0.0 || *other == 0.0 {
            0.0
        } else {
            at_the_extremes(*self, *other, round, |x, y, round| x.product(y, round))
        }
    }

    #[inline]
    fn quotient(&self, other: &f64, round: Round) -> f64 {
        let nearest = self / other;
        if is_moderate(nearest) && is_moderate(*self) {
            corrected(nearest, (-nearest).mul_add(*other, *self) * other.signum(), round)
        } else if *self == 0.0 {
            0.0
        } else {
            at_the_extremes(*self, *other, round, |x, y, round| x.quotient(y, round))
        }
    }

    #[inline]
    fn square_root(&self, round: Round) -> f64 {
        let nearest = f64::sqrt(*self);
        if is_moderate(*self) {
            corrected(nearest, (-nearest).mul_add(nearest, *self), round)
        } else {
            at_the_extremes(*self, 0.0, round, |x, _, round| x.square_root(round))
        }
    }

    #[inline]
    fn shifted(&self, exponent: i32, round: Round) -> f64 {
        power_of_two_factors(exponent).fold(*self, |x, factor| x.product(&factor, round))
    }
}
