//! Outward-rounded intervals behind one trait, and the ladder of precisions that they climb.
//!
//! A formula is written once, for any [`Real`]. Run on [`Approximate`] numbers it proposes; run on
//! an [`Interval`] it proves.

mod complex;
mod enclosure;
#[cfg(inari)]
mod hardware;
mod ladder;
mod outward;
mod portable;
mod real;
#[cfg(test)]
mod tests;

use rug::{Float, Integer, Rational};

pub(crate) use complex::Complex;
pub use enclosure::Enclosure;
pub(crate) use ladder::{Attempt, BINARY64, bits_for, climb, precision_limit, rungs};
pub(crate) use real::{Approximate, Real};

/// The lowest rung. Both implementations round each operation to the tightest interval, so they
/// give the same answers.
#[cfg(inari)]
pub(crate) type Binary64 = hardware::Inari;
#[cfg(not(inari))]
pub(crate) type Binary64 = outward::Outward<f64>;

/// The rungs above [`Binary64`], in MPFR. A result has the precision of the left operand.
pub(crate) type Mpfr = outward::Outward<Float>;

/// A nonempty closed interval. Each operation contains its exact result for all members of its
/// operands.
///
/// Nothing fails: an overflow gives an infinite end, and a quotient by an interval that holds zero
/// is the whole line. No test below passes on such an interval unless it is true, so the caller
/// just climbs the ladder. `bits` is the precision, which [`Binary64`] ignores.
pub(crate) trait Interval: Real {
    /// The type of the ends.
    type Point: Approximate;

    /// The whole line, if the ends are out of order or not numbers.
    fn between(lower: Self::Point, upper: Self::Point) -> Self;
    fn lower(&self) -> Self::Point;
    fn upper(&self) -> Self::Point;

    #[inline]
    fn point(x: &Self::Point) -> Self {
        Self::between(x.clone(), x.clone())
    }

    fn from_rational(x: &Rational, bits: u32) -> Self {
        Self::from_integer(x.numer(), bits) / Self::from_integer(x.denom(), bits)
    }

    /// An interval of any rung, rounded outward to this one.
    fn from_interval(x: &impl Interval, bits: u32) -> Self {
        let (lower, upper) = (x.lower().to_float(), x.upper().to_float());
        Self::between(Self::Point::below(&lower, bits), Self::Point::above(&upper, bits))
    }

    fn pi(bits: u32) -> Self {
        Self::from_interval(&outward::pi(bits), bits)
    }

    /// A number near the middle, to base a guess on.
    #[inline]
    fn middle(&self) -> Self::Point {
        self.lower().scaled(-1) + self.upper().scaled(-1)
    }

    /// Whether every member is above zero.
    #[inline]
    fn is_positive(&self) -> bool {
        self.lower().sign() > 0
    }

    /// Whether every member is below zero.
    #[inline]
    fn is_negative(&self) -> bool {
        self.upper().sign() < 0
    }

    #[inline]
    fn contains_zero(&self) -> bool {
        !self.is_positive() && !self.is_negative()
    }

    /// Whether every member is below every member of `other`.
    #[inline]
    fn is_below(&self, other: &Self) -> bool {
        self.upper() < other.lower()
    }

    #[inline]
    fn is_bounded(&self) -> bool {
        self.lower().is_finite() && self.upper().is_finite()
    }

    /// An enclosure of the upper end less the lower.
    fn width(&self) -> Self {
        Self::point(&self.upper()) - Self::point(&self.lower())
    }

    /// The numbers within `radius` of a member.
    #[inline]
    fn widened(self, radius: &Self::Point) -> Self {
        self + Self::between(-radius.clone(), radius.clone())
    }

    /// The least interval that contains both.
    fn hull(&self, other: &Self) -> Self {
        Self::between(self.lower().lesser(other.lower()), self.upper().greater(other.upper()))
    }

    fn min(&self, other: &Self) -> Self {
        Self::between(self.lower().lesser(other.lower()), self.upper().lesser(other.upper()))
    }

    fn max(&self, other: &Self) -> Self {
        Self::between(self.lower().greater(other.lower()), self.upper().greater(other.upper()))
    }

    /// The n-th roots of the members that are not negative, for n ≥ 1.
    fn root(&self, n: u32) -> Self {
        let nonnegative = self.max(&self.constant(0));
        outward::increasing(&nonnegative, |x, round| x.root_round(n, round))
    }

    /// The logarithms of the positive members.
    fn ln(&self) -> Self {
        let nonnegative = self.max(&self.constant(0));
        outward::increasing(&nonnegative, |x, round| x.ln_round(round))
    }

    fn exp(&self) -> Self {
        outward::increasing(self, |x, round| x.exp_round(round))
    }

    /// The exact ends, if both are finite.
    fn rational_ends(&self) -> Option<(Rational, Rational)> {
        Some((self.lower().to_rational()?, self.upper().to_rational()?))
    }

    /// The floor of every member, if they all have the same.
    fn floor(&self) -> Option<Integer> {
        let floor = |x: Self::Point| x.to_float().floor().to_integer();
        floor(self.lower()).filter(|below| Some(below) == floor(self.upper()).as_ref())
    }
}
