//! Whole numbers of 256ths of a bit, in which bounds are added and compared.

use std::sync::LazyLock;

use malachite_base::num::arithmetic::traits::Pow;
use malachite_base::num::conversion::traits::WrappingFrom;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;

use crate::verify::interval::Interval;
use crate::verify::{Checked, budget};

/// A bound on 256·log₂ of a number.
pub(super) type Log = i64;

pub(super) const BIT: Log = 256;

/// Beyond any sum of the logarithms of numbers that the verifier can hold. Its negative stands for log 0.
pub(super) const INFINITE: Log = 1 << 48;

/// ⌊256·log₂ m⌋ for m from 256 to 512.
static TABLE: LazyLock<Vec<Log>> = LazyLock::new(|| {
    (256..=512).map(|m| Integer::from(m).pow(256).significant_bits() as Log - 1).collect()
});

/// Above the logarithm of 1 + 2^(−k/256). From the end of the list on, 1 is.
static CARRIES: LazyLock<Vec<Log>> = LazyLock::new(|| {
    (0..9 * BIT).map(|k| logs((1 << 20) + power(20 * BIT - k)[1])[1] - 20 * BIT).collect()
});

/// Below and above log x, from its first nine bits.
#[inline]
pub(super) fn logs(x: u64) -> [Log; 2] {
    let Some(top) = x.checked_ilog2() else { return [-INFINITE, 0] };
    let (first, unit) = ((x << (63 - top) >> 55) as usize - 256, BIT * (Log::from(top) - 8));
    [TABLE[first] + unit, TABLE[first + 1] + 1 + unit]
}

pub(super) fn of_integer(x: &Integer) -> [Log; 2] {
    let dropped = x.significant_bits().saturating_sub(60);
    logs(u64::wrapping_from(&(x.unsigned_abs_ref() >> dropped)))
        .map(|log| log + BIT * dropped as Log)
}

/// Below the logarithm of the lower end of a positive interval, and above that of the upper.
pub(super) fn of_interval(x: &Interval) -> Checked<[Log; 2]> {
    let length = x.magnitudes()[1].filter(|length| length.abs() < 1 << 32 && x.is_positive());
    let length =
        length.ok_or_else(|| budget::limit("a number is out of the range of the search"))?;
    let (low, high) = x.scaled(40 - length).integer_ends()?;
    Ok([of_integer(&low)[0], of_integer(&high)[1]].map(|log| log + BIT * (length - 40)))
}

/// The m from 256 to 511 and the e for which the number with this logarithm is from m·2ᵉ to (m + 1)·2ᵉ.
pub(super) fn mantissa(log: Log) -> (u64, i64) {
    let below = TABLE.partition_point(|&entry| entry < 8 * BIT + log.rem_euclid(BIT));
    (255 + below.max(1) as u64, log.div_euclid(BIT) - 8)
}

/// Integers below and above the number with this logarithm, which is less than 2⁶².
pub(super) fn power(log: Log) -> [u64; 2] {
    match mantissa(log) {
        (m, exponent @ 0..) => [m << exponent, (m + 1) << exponent],
        (m, exponent) => [0, 1].map(|k| (m >> (-exponent).min(63)) + k),
    }
}

/// Above the logarithm of the sum of two numbers.
#[inline]
pub(super) fn sum_above(x: Log, y: Log) -> Log {
    x.max(y) + CARRIES.get(x.abs_diff(y) as usize).map_or(1, |carry| *carry)
}

/// Below that of the sum of several.
pub(super) fn sum_below(list: &[Log]) -> Log {
    let unit = list.iter().max().map_or(-INFINITE, |most| most - 20 * BIT);
    logs(list.iter().map(|log| power(log - unit)[0]).sum())[0] + unit
}
