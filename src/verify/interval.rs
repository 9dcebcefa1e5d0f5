//! Intervals with dyadic ends. Each operation is exact on integers, and then rounds outward.

use std::ops::{Add, Mul, Neg, Sub};

use malachite_base::num::arithmetic::traits::{Abs, CeilingRoot, DivRound, FloorRoot, ShrRound};
use malachite_base::rounding_modes::RoundingMode::{Ceiling, Floor};
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::algebra::CommutativeRing;
use super::ring::{Element, Ring};
use super::{Checked, budget, ensure, invalid, read};
use crate::certificate::Bounds;

/// The interval \[low, high\]·2^exponent, whose ends keep about `bits` bits.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Interval {
    low: Integer,
    high: Integer,
    exponent: i64,
    bits: u64,
}

impl Interval {
    pub fn whole(x: impl Into<Integer>, bits: u64) -> Interval {
        let low = x.into();
        Interval { high: low.clone(), low, exponent: 0, bits }.trimmed()
    }

    pub fn rational(x: &Rational, bits: u64) -> Checked<Interval> {
        let numerator = Integer::from_sign_and_abs_ref(*x >= 0, x.numerator_ref());
        Interval::whole(numerator, bits).over(&Interval::whole(x.denominator_ref(), bits))
    }

    /// Reads m·2^e, written `MpE`. It must be exact at this precision.
    pub fn read(text: &str, bits: u64) -> Checked<Interval> {
        let parts = text.split_once('p').and_then(|(m, e)| Some((m, read::parsed::<i32>(e)?)));
        let malformed = || invalid(format!("{:?} is not a dyadic number", read::excerpt(text)));
        let (mantissa, exponent) = parts.ok_or_else(malformed)?;
        let mantissa = read::integer(mantissa)?;
        ensure!(read::longest([&mantissa]) <= bits, "a dyadic number is longer than the precision");
        Ok(Interval::whole(mantissa, bits).scaled(exponent.into()))
    }

    /// The integer k at the same precision.
    pub fn constant(&self, k: impl Into<Integer>) -> Interval {
        Interval::whole(k, self.bits)
    }

    pub fn bits(&self) -> u64 {
        self.bits
    }

    /// The interval rounded outward to another precision.
    pub fn with_bits(&self, bits: u64) -> Interval {
        Interval { bits, ..self.clone() }.trimmed()
    }

    /// The product with 2^exponent.
    pub fn scaled(&self, exponent: i64) -> Interval {
        Interval { exponent: self.exponent + exponent, ..self.clone() }
    }

    pub fn is_positive(&self) -> bool {
        self.low > 0
    }

    pub fn is_negative(&self) -> bool {
        self.high < 0
    }

    pub fn is_zero(&self) -> bool {
        self.low == 0 && self.high == 0
    }

    /// Whether its members agree to so many bits.
    pub fn has_bits(&self, bits: u64) -> bool {
        (&self.high - &self.low) << bits <= self.abs().low
    }

    /// Whether every member is at most every member of `other`.
    pub fn is_at_most(&self, other: &Interval) -> bool {
        (other - self).low >= 0
    }

    pub fn upper(&self) -> Interval {
        Interval { low: self.high.clone(), ..self.clone() }
    }

    pub fn lower(&self) -> Interval {
        Interval { high: self.low.clone(), ..self.clone() }
    }

    /// For each end that is positive, the k with 2^(k−1) ≤ end < 2^k.
    pub fn magnitudes(&self) -> [Option<i64>; 2] {
        [&self.low, &self.high]
            .map(|end| (*end > 0).then(|| self.exponent + read::longest([end]) as i64))
    }

    /// The numbers within `radius` ≥ 0 of a member.
    pub fn widened(&self, radius: &Interval) -> Interval {
        self + &Interval { low: -&radius.high, ..radius.clone() }
    }

    /// The greater of each member and zero.
    pub fn positive_part(&self) -> Interval {
        let [low, high] = [&self.low, &self.high].map(|end| end.clone().max(Integer::from(0)));
        Interval { low, high, ..*self }
    }

    /// The greater of a member of each.
    pub fn max(&self, other: &Interval) -> Interval {
        let greater = |x: Interval, y: Interval| (&x - &y).positive_part() + y;
        let (lower, upper) =
            (greater(self.lower(), other.lower()), greater(self.upper(), other.upper()));
        let width = (&upper - &lower).positive_part();
        lower + Interval { low: 0.into(), ..width }
    }

    pub fn abs(&self) -> Interval {
        let low = self.low.clone().max(-&self.high).max(Integer::from(0));
        Interval { low, high: (&self.low).abs().max((&self.high).abs()), ..*self }
    }

    pub fn square(&self) -> Interval {
        let size = self.abs();
        &size * &size
    }

    pub fn times(&self, k: usize) -> Interval {
        self * &self.constant(k)
    }

    pub fn power(&self, n: usize) -> Interval {
        match n {
            0 => self.constant(1),
            1 => self.clone(),
            _ => self.power(n / 2).square() * &self.power(n % 2),
        }
    }

    /// The quotient by a positive interval.
    pub fn over(&self, divisor: &Interval) -> Checked<Interval> {
        ensure!(divisor.is_positive(), "a divisor is not shown to be positive");
        budget::record(4 * budget::product(self.bits, divisor.bits));
        let shift = self.bits + divisor.length() + 1 - self.length().min(self.bits);
        let end = |x: &Integer, to_large: bool, mode| {
            (x << shift).div_round(if to_large { &divisor.high } else { &divisor.low }, mode).0
        };
        let (low, high) =
            (end(&self.low, self.low >= 0, Floor), end(&self.high, self.high < 0, Ceiling));
        let exponent = self.exponent - divisor.exponent - shift as i64;
        Ok(Interval { low, high, exponent, bits: self.bits }.trimmed())
    }

    /// The n-th roots of the members that are not negative. It works on numbers n times as long.
    pub fn root(&self, n: u64) -> Interval {
        budget::record(8 * budget::product(n * self.bits, n * self.bits));
        let exponent = self.top().div_euclid(n as i64) - self.bits as i64;
        let Interval { low, high, .. } = self.positive_part().at(exponent * n as i64);
        Interval { low: low.floor_root(n), high: high.ceiling_root(n), exponent, bits: self.bits }
            .trimmed()
    }

    /// Checks that the interval lies within a stated enclosure.
    pub fn check_within(&self, stated: &Bounds, name: &str) -> Checked<(Rational, Rational)> {
        let (lower, upper) = read::bounds(stated)?;
        let (low, high) = self.ends()?;
        ensure!(lower <= low && high <= upper, "the stated enclosure of {name} is not proved");
        Ok((lower, upper))
    }

    pub fn ends(&self) -> Checked<(Rational, Rational)> {
        budget::charge(20, self.bits + self.exponent.unsigned_abs())?;
        Ok((
            Rational::from(&self.low) << self.exponent,
            Rational::from(&self.high) << self.exponent,
        ))
    }

    /// The upper end, as m*2^e.
    pub fn upper_in_words(&self) -> String {
        format!("{}*2^{}", read::abridged(&self.high), self.exponent)
    }

    /// The ends, rounded outward to integers.
    pub fn integer_ends(&self) -> Checked<(Integer, Integer)> {
        budget::charge(1, self.top().max(0) as u64)?;
        let Interval { low, high, .. } = self.at(0);
        Ok((low, high))
    }

    fn length(&self) -> u64 {
        read::longest([&self.low, &self.high])
    }

    /// Every member is below 2 to this power.
    fn top(&self) -> i64 {
        self.exponent + self.length() as i64
    }

    /// Rounded outward to multiples of 2^exponent.
    fn at(&self, exponent: i64) -> Interval {
        let shift = exponent - self.exponent;
        let (low, high) =
            ((&self.low).shr_round(shift, Floor).0, (&self.high).shr_round(shift, Ceiling).0);
        Interval { low, high, exponent, bits: self.bits }
    }

    fn trimmed(self) -> Interval {
        match self.length() {
            0 => Interval { exponent: 0, ..self },
            length if length > self.bits => self.at(self.top() - self.bits as i64),
            _ => self,
        }
    }
}

impl Neg for &Interval {
    type Output = Interval;

    fn neg(self) -> Interval {
        Interval { low: -&self.high, high: -&self.low, ..*self }
    }
}

impl Add for &Interval {
    type Output = Interval;

    fn add(self, other: &Interval) -> Interval {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other.with_bits(self.bits) } else { self.clone() };
        }
        budget::record(2 * budget::product(self.bits, 0));
        let finest = self.top().max(other.top()) - self.bits as i64;
        let exponent = self.exponent.min(other.exponent).max(finest);
        let (x, y) = (self.at(exponent), other.at(exponent));
        Interval { low: x.low + y.low, high: x.high + y.high, exponent, bits: self.bits }.trimmed()
    }
}

impl Sub for &Interval {
    type Output = Interval;

    fn sub(self, other: &Interval) -> Interval {
        self + &-other
    }
}

impl Mul for &Interval {
    type Output = Interval;

    fn mul(self, other: &Interval) -> Interval {
        budget::record(2 * budget::product(self.length(), other.length()));
        let (a, b, c, d) = (&self.low, &self.high, &other.low, &other.high);
        let (low, high) = if *a >= 0 {
            (if *c >= 0 { a } else { b } * c, if *d >= 0 { b } else { a } * d)
        } else if *b <= 0 {
            (if *d >= 0 { a } else { b } * d, if *c >= 0 { b } else { a } * c)
        } else {
            ((a * d).min(b * c), (a * c).max(b * d))
        };
        Interval { low, high, exponent: self.exponent + other.exponent, bits: self.bits }.trimmed()
    }
}

macro_rules! by_value {
    ($($operation:ident $method:ident),*) => {$(
        impl $operation<&Interval> for Interval {
            type Output = Interval;

            fn $method(self, other: &Interval) -> Interval {
                (&self).$method(other)
            }
        }

        impl $operation for Interval {
            type Output = Interval;

            fn $method(self, other: Interval) -> Interval {
                (&self).$method(&other)
            }
        }
    )*};
}

by_value!(Add add, Sub sub, Mul mul);

/// The intervals of so many bits. Each result contains the exact one, so the algorithms of the algebra
/// enclose theirs.
#[derive(Clone, Copy)]
pub(crate) struct Intervals(pub u64);

impl CommutativeRing for Intervals {
    type Element = Interval;

    fn integer(self, k: impl Into<Integer>) -> Interval {
        Interval::whole(k, self.0)
    }

    fn is_zero(self, x: &Interval) -> bool {
        x.is_zero()
    }

    fn bits(self, x: &Interval) -> u64 {
        x.bits
    }

    fn add(self, x: Interval, y: &Interval) -> Interval {
        x + y
    }

    fn sub(self, x: Interval, y: &Interval) -> Interval {
        x - y
    }

    fn mul(self, x: &Interval, y: &Interval) -> Interval {
        x * y
    }

    fn quotient(self, x: &Interval, y: &Interval) -> Checked<Option<Interval>> {
        if y.is_negative() {
            return (-x).over(&-y).map(Some);
        }
        y.is_positive().then(|| x.over(y)).transpose()
    }

    fn is_better_pivot(self, x: &Interval, y: &Interval) -> bool {
        y.abs().upper().is_at_most(&x.abs().upper())
    }
}

/// A rectangle in the complex plane.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Complex {
    pub re: Interval,
    pub im: Interval,
}

impl Complex {
    pub fn real(re: Interval) -> Complex {
        Complex { im: re.constant(0), re }
    }

    pub fn element(ring: Ring, x: &Element, bits: u64) -> Complex {
        let root = Interval::whole(if x.b == 0 { 0 } else { -ring.discriminant }, bits).root(2);
        let re = Interval::whole(ring.twice_real_part(x), bits).scaled(-1);
        Complex { re, im: (Interval::whole(x.b.clone(), bits) * root).scaled(-1) }
    }

    /// The squared absolute value.
    pub fn norm(&self) -> Interval {
        self.re.square() + self.im.square()
    }

    pub fn minus(&self, other: &Complex) -> Complex {
        Complex { re: &self.re - &other.re, im: &self.im - &other.im }
    }

    /// self·x + y.
    pub fn times_plus(&self, x: &Complex, y: &Complex) -> Complex {
        Complex {
            re: &self.re * &x.re - &self.im * &x.im + &y.re,
            im: &self.re * &x.im + &self.im * &x.re + &y.im,
        }
    }
}

#[cfg(test)]
mod tests {
    use malachite_base::num::arithmetic::traits::Pow;

    use super::*;

    #[test]
    fn each_operation_contains_the_exact_result() {
        let mut rng = fastrand::Rng::with_seed(8);
        for _ in 0..5000 {
            let bits = rng.u64(4..40);
            let [(x, p), (y, q)] = [(); 2].map(|()| {
                let mut three = [(); 3].map(|()| rng.i32(..) >> rng.u32(..32));
                three.sort();
                let (exponent, member) = (rng.i64(-60..60), three[rng.usize(..3)]);
                let interval =
                    Interval { low: three[0].into(), high: three[2].into(), exponent, bits };
                (interval.trimmed(), Rational::from(member) << exponent)
            });
            let mut cases = vec![
                (&x + &y, &p + &q),
                (&x - &y, &p - &q),
                (&x * &y, &p * &q),
                (x.abs(), (&p).abs()),
                (x.power(5), (&p).pow(5u64)),
                (x.abs().root(3).power(3), (&p).abs()),
                (x.widened(&y.abs()), &p - &q),
                (
                    Interval::rational(&(&p / Rational::from(7)), bits).unwrap(),
                    &p / Rational::from(7),
                ),
            ];
            cases.extend(x.over(&y).map(|quotient| (quotient, &p / &q)));
            for (interval, exact) in cases {
                let (low, high) = interval.ends().unwrap();
                assert!(low <= exact && exact <= high, "{x:?} {y:?}");
            }
            assert!(!x.is_at_most(&y) || p <= q);
        }
    }
}
