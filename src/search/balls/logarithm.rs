//! Whole numbers of 32nds of a bit, in which the bounds on cells are added and compared.

use rug::float::Round;

use crate::arith::interval::{Approximate, Binary64, Interval, Real};

/// A bound on 32·log₂ of a number.
pub(super) type Log = i64;

pub(super) const BIT: Log = 32;

/// Far beyond the sum of any logarithms of finite positive numbers.
pub(super) const INFINITE: Log = 1 << 50;

/// A lower bound for the members that are not negative. Both bounds have one step to spare, so
/// that the verifier's are at least as good.
pub(super) fn below(x: &impl Interval) -> Log {
    floor(&x.lower(), Round::Down).map_or(-INFINITE, |log| log - 1)
}

/// An upper bound for an interval that has positive members.
pub(super) fn above(x: &impl Interval) -> Log {
    floor(&x.upper(), Round::Up).map_or(INFINITE, |log| log + 2)
}

/// ⌊log₂ x³²⌋, with the power rounded in one direction, if x is positive and finite.
fn floor(x: &impl Approximate, round: Round) -> Option<Log> {
    let x = x.to_float();
    let exponent = x.get_exp().filter(|_| x.is_sign_positive())?;
    let power = Binary64::point(&(x >> exponent).to_f64_round(round)).power(BIT as usize);
    let end = if round == Round::Down { power.lower() } else { power.upper() };
    Some(BIT * Log::from(exponent) + (end.to_bits() >> 52) as Log - 1023)
}

#[cfg(test)]
mod tests {
    use rug::Integer;
    use rug::ops::Pow;

    use super::*;
    use crate::arith::interval::Mpfr;

    #[test]
    fn the_bounds_hold_and_are_close() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let x = Integer::from(rng.u128(..) >> rng.u32(..128)) + 1;
            let exact = Log::from(Integer::from(&x).pow(32).significant_bits()) - 1 - 70 * BIT;
            let x = Mpfr::from_integer(&x, 100).scaled(-70);
            assert!((exact - 2..exact).contains(&below(&x)));
            assert!((exact + 2..=exact + 3).contains(&above(&x)));
        }
        assert_eq!(below(&Mpfr::from_i64(0, 64)), -INFINITE);
    }
}
