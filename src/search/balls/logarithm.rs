//! Whole numbers of 256ths of a bit, in which bounds are added and compared.

use std::sync::LazyLock;

use rug::Integer;

use crate::arith::interval::{Interval, Mpfr};

/// A bound on 256·log₂ of a number.
pub(super) type Log = i64;

pub(super) const BIT: Log = 256;

/// Far beyond the sum of any logarithms of finite positive numbers.
pub(super) const INFINITE: Log = 1 << 48;

/// ⌊256·log₂ m⌋ for m from 256 to 512.
static LOGS: LazyLock<Vec<Log>> = LazyLock::new(|| {
    let log = |m| Log::from(Integer::from(Integer::u_pow_u(m, BIT as u32)).significant_bits()) - 1;
    (256..=512).map(log).collect()
});

/// Above the logarithm of 1 + 2^(−k/256).
static CARRIES: LazyLock<Vec<Log>> = LazyLock::new(|| {
    (0..9 * BIT).map(|k| above((1 << 20) + power_above(20 * BIT - k)) - 20 * BIT).collect()
});

/// The place in [`LOGS`] of the leading bits of x > 0, and the logarithm of their unit.
#[inline]
fn split(x: u64) -> (usize, Log) {
    let zeros = x.leading_zeros();
    ((x << zeros >> 55) as usize - 256, BIT * (55 - Log::from(zeros)))
}

#[inline]
pub(super) fn below(x: u64) -> Log {
    if x == 0 {
        return -INFINITE;
    }
    let (place, unit) = split(x);
    LOGS[place] + unit
}

#[inline]
pub(super) fn above(x: u64) -> Log {
    let (place, unit) = split(x.max(1));
    LOGS[place + 1] + 1 + unit
}

/// Below and above the logarithm of |x|.
pub(super) fn of_integer(x: &Integer) -> [Log; 2] {
    let dropped = x.significant_bits().saturating_sub(60);
    let top = Integer::from(&*x.as_abs() >> dropped).to_u64_wrapping();
    [below(top), above(top)].map(|log| log + BIT * Log::from(dropped))
}

/// Below and above the logarithms of the members that are not negative.
pub(super) fn of_interval(x: &Mpfr) -> [Log; 2] {
    let end = |x: rug::Float, side: usize| {
        let (mantissa, exponent) = x.to_integer_exp().filter(|(mantissa, _)| *mantissa > 0)?;
        Some(of_integer(&mantissa)[side] + BIT * Log::from(exponent))
    };
    [end(x.lower(), 0).unwrap_or(-INFINITE), end(x.upper(), 1).unwrap_or(INFINITE)]
}

/// An m from 256 to 511 and an e, for which m·2ᵉ is at most the number with this logarithm.
pub(super) fn mantissa_below(log: Log) -> (u64, i64) {
    let wanted = 8 * BIT + log.rem_euclid(BIT);
    (255 + LOGS.partition_point(|&known| known < wanted).max(1) as u64, log.div_euclid(BIT) - 8)
}

/// An integer that is at most the number with this logarithm, which is below 2⁶².
pub(super) fn power_below(log: Log) -> u64 {
    let (mantissa, exponent) = mantissa_below(log);
    if exponent < 0 { mantissa >> (-exponent).min(63) } else { mantissa << exponent }
}

/// One that is at least that number.
pub(super) fn power_above(log: Log) -> u64 {
    let (mantissa, exponent) = mantissa_below(log);
    if exponent < 0 { (mantissa >> (-exponent).min(63)) + 1 } else { (mantissa + 1) << exponent }
}

/// Above the logarithm of the sum of two numbers.
#[inline]
pub(super) fn sum_above(x: Log, y: Log) -> Log {
    x.max(y) + CARRIES.get(x.abs_diff(y) as usize).map_or(1, |carry| *carry)
}

/// Below that of the sum of several.
pub(super) fn sum_below(logs: impl Iterator<Item = Log> + Clone) -> Log {
    let unit = logs.clone().max().unwrap_or(-INFINITE) - 20 * BIT;
    below(logs.map(|log| power_below(log - unit)).sum()) + unit
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;

    #[test]
    fn the_bounds_hold_and_are_close() {
        let floor = |x: u64| Log::from(Integer::from(x).pow(256).significant_bits()) - 1;
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let [x, y] = [(); 2].map(|()| (rng.u64(..) >> rng.u32(2..64)) + 1);
            assert!((floor(x) - 2..=floor(x)).contains(&below(x)));
            assert!((floor(x) + 1..=floor(x) + 3).contains(&above(x)));
            assert!(power_below(below(x)) <= x && x <= power_above(above(x)));
            let sum = floor(x + y);
            assert!((sum + 1..sum + 9).contains(&sum_above(above(x), above(y))));
            assert!((sum - 8..=sum).contains(&sum_below([below(x), below(y)].into_iter())));
            let log = rng.i64(0..60 * BIT);
            assert!(floor(power_above(log)) >= log && floor(power_below(log)) <= log);
        }
    }
}
