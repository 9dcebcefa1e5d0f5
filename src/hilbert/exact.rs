//! Signs of real numbers that may be zero.
//!
//! At an algebraic point each number that decides a tie or a wall is algebraic, and Liouville's
//! inequality gives a size below which it is zero. Elsewhere a number may be too small to tell.

use rug::{Float, Integer};

use super::algebraic::Degree;
use super::enclosure::{EnclosedPoint, PointLadder};
use crate::arith::interval::{Interval, Mpfr, Real};
use crate::error::Result;

/// No proof of equality is tried that would need more bits than this.
const MOST_BITS: u32 = 1 << 17;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sign {
    Negative,
    Zero,
    Positive,
    /// The absolute value is below 2^−[`PointLadder::gap_bits`].
    Unknown,
}

impl PointLadder<'_> {
    /// A number is left undecided once it is below 2^−this, which is far finer than the input.
    pub fn gap_bits(&self) -> u32 {
        self.source.length().saturating_mul(4).min(self.limits.precision / 4).max(200)
    }

    /// An s for which a number made from these elements is zero or at least 2^−s, if it is of use.
    pub fn separation<'e>(
        &self,
        degree: Degree,
        elements: impl IntoIterator<Item = &'e Vec<Integer>>,
    ) -> Option<u32> {
        let (point, n) = (self.source.exact()?, self.field.degree() as u64);
        let (conjugates, length) = (point.conjugates(degree)?, point.height());
        let house = elements.into_iter().map(|x| self.field.0.ring.house(x)).max()?;
        // Every conjugate of a value of the forms, cleared of denominators, is below 2^value.
        let value = 2 * (u64::from(house) + u64::from(length)) + 3;
        let bits = u32::try_from(conjugates.checked_mul(3 * n * value)?).ok()?;
        (bits <= MOST_BITS.min(self.limits.precision / 4)).then_some(bits)
    }

    /// The sign of a number. Its `separation` is asked for only if the number is small.
    pub fn sign(
        &self,
        number: impl Fn(&EnclosedPoint) -> Option<Mpfr>,
        separation: impl Fn() -> Option<u32>,
    ) -> Result<Sign> {
        let mut floor = None;
        self.climb(|enclosed| {
            let Some(x) = number(enclosed) else { return Ok(None) };
            if !x.contains_zero() {
                return Ok(Some(if x.is_positive() { Sign::Positive } else { Sign::Negative }));
            }
            let (bits, sign) = *floor.get_or_insert_with(|| match separation() {
                Some(bits) => (bits, Sign::Zero),
                None => (self.gap_bits(), Sign::Unknown),
            });
            Ok(is_within(&x, bits).then_some(sign))
        })
    }
}

/// Whether |x| < 2^−bits.
pub(super) fn is_within(x: &Mpfr, bits: u32) -> bool {
    x.abs().upper() < Float::with_val(2, 1) >> bits
}
