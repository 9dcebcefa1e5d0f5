//! The one precision ladder: binary64, then MPFR at doubling precision, up to the stated limit.

use super::{Binary64, Interval, Mpfr};
use crate::error::{Error, Result};
use crate::limits::Limits;

/// The precision of the lowest rung.
pub(crate) const BINARY64: u32 = 53;

const LOWEST_MPFR: u32 = 128;

/// A computation that can be tried on any rung. It may keep its guesses from one to the next.
pub(crate) trait Attempt {
    type Output;

    /// Gives `None` if the enclosures at this precision are too wide to decide.
    fn attempt<I: Interval>(&mut self, bits: u32) -> Result<Option<Self::Output>>;
}

/// Tries each rung of at least `least_bits` in turn. It fails with [`precision_limit`] at the top.
pub(crate) fn climb<A: Attempt>(
    task: &mut A,
    least_bits: u32,
    limits: &Limits,
) -> Result<A::Output> {
    for bits in rungs(least_bits, limits) {
        crate::limits::heed_interrupt();
        let outcome = match bits {
            BINARY64 => task.attempt::<Binary64>(bits)?,
            _ => task.attempt::<Mpfr>(bits)?,
        };
        if let Some(output) = outcome {
            return Ok(output);
        }
    }
    Err(precision_limit(limits))
}

/// The precisions of the rungs from `least_bits` up. The last is the limit itself, and there is
/// always one.
pub(crate) fn rungs(least_bits: u32, limits: &Limits) -> impl Iterator<Item = u32> + use<> {
    let top = limits.precision.clamp(BINARY64, 1 << 30);
    let first =
        if least_bits <= BINARY64 { BINARY64 } else { least_bits.max(LOWEST_MPFR).min(top) };
    std::iter::successors(Some(first), move |&bits| {
        (bits < top).then(|| (2 * bits).max(LOWEST_MPFR).min(top))
    })
}

/// The bits that carry so many decimal digits.
pub(crate) fn bits_for(digits: usize) -> u32 {
    u32::try_from((digits as u128 * 3322).div_ceil(1000)).map_or(1 << 30, |bits| bits.min(1 << 30))
}

/// The refusal when the top rung does not decide.
pub(crate) fn precision_limit(limits: &Limits) -> Error {
    let limit = limits.precision;
    Error::limit(format!("more than {limit} bits of precision are needed (Limits::precision)"))
}
