//! Intervals with decimal ends, as results hold and print them.

use std::fmt;

use rug::float::Round;
use rug::ops::{DivRounding, Pow};
use rug::{Float, Integer, Rational};

use super::{Approximate, Interval};
use crate::certificate::Bounds;

/// A closed interval that is proved to contain a real number.
///
/// Its ends are decimals, rounded outward, so what is printed is exactly what is held. It displays
/// as `[lower, upper]`.
///
/// ```
/// use sl2red::form::covariant::covariants;
/// use sl2red::rug::Rational;
/// use sl2red::{Form, Limits};
///
/// // The covariant of x³ + 8y³ is 2j.
/// let found = covariants(&Form::from_integers([1, 0, 0, 8])?, 10, &Limits::default())?;
/// let height = &found.z().u;
/// assert!(height.contains(&Rational::from(2)));
/// assert!(height.width() < Rational::from((1, 1_000_000_000)));
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Enclosure {
    /// The ends, in units of 10^−places.
    ends: [Integer; 2],
    places: i32,
}

impl Enclosure {
    /// Rounds outward to so many significant digits of the larger end. An unbounded interval has
    /// no enclosure.
    pub(crate) fn new(x: &impl Interval, digits: usize) -> Option<Enclosure> {
        Enclosure::with_places(x, Enclosure::places_for(&x.abs().upper(), digits))
    }

    /// The decimal places at which a number of the size of `scale` has so many significant digits.
    pub(crate) fn places_for(scale: &impl Approximate, digits: usize) -> i32 {
        let exponent = (scale.log2() * std::f64::consts::LOG10_2).floor();
        let exponent = if exponent.is_finite() { exponent } else { 0.0 };
        (digits as f64 - 1.0 - exponent) as i32
    }

    /// Rounds outward to multiples of 10^−places.
    pub(crate) fn with_places(x: &impl Interval, places: i32) -> Option<Enclosure> {
        let lower = units(&x.lower(), places, Round::Down)?;
        Some(Enclosure { ends: [lower, units(&x.upper(), places, Round::Up)?], places })
    }

    /// Rounds two rational ends outward to multiples of 10^−places.
    pub(crate) fn from_rationals(lower: &Rational, upper: &Rational, places: i32) -> Enclosure {
        let scale = Rational::from(10).pow(places);
        let [lower, upper] = [lower, upper].map(|end| Rational::from(end * &scale));
        let ends = [lower.floor(), upper.ceil()].map(|end| end.into_numer_denom().0);
        Enclosure { ends, places }
    }

    /// Rounds two rational ends outward to so many significant digits of the larger.
    pub(crate) fn rounded_out(lower: &Rational, upper: &Rational, digits: usize) -> Enclosure {
        let scale = Float::with_val(64, lower.clone().abs().max(upper.clone().abs()));
        Enclosure::from_rationals(lower, upper, Enclosure::places_for(&scale, digits))
    }

    /// From its ends, in units of 10^−places.
    pub(crate) fn in_units(ends: [Integer; 2], places: i32) -> Enclosure {
        Enclosure { ends, places }
    }

    pub(crate) fn negated(self) -> Enclosure {
        let [lower, upper] = self.ends;
        Enclosure { ends: [-upper, -lower], ..self }
    }

    /// The numbers within `margin` of a member, to the same places.
    pub(crate) fn widened(&self, margin: &Rational) -> Enclosure {
        let (units, [lower, upper]) =
            ((Rational::from(10).pow(self.places) * margin).ceil(), self.ends.clone());
        Enclosure { ends: [lower - units.numer(), upper + units.numer()], places: self.places }
    }

    /// The lower end.
    pub fn lower(&self) -> Rational {
        Rational::from(10).pow(-self.places) * &self.ends[0]
    }

    /// The upper end.
    pub fn upper(&self) -> Rational {
        Rational::from(10).pow(-self.places) * &self.ends[1]
    }

    /// The upper end less the lower.
    pub fn width(&self) -> Rational {
        self.upper() - self.lower()
    }

    /// Whether x lies between the ends.
    pub fn contains(&self, x: &Rational) -> bool {
        self.lower() <= *x && *x <= self.upper()
    }

    /// A binary64 number near the middle. Nothing is proved about it.
    pub fn to_f64(&self) -> f64 {
        ((self.lower() + self.upper()) / 2u8).to_f64()
    }

    /// Whether the width is at most 10^−digits times the absolute value of each member.
    pub(crate) fn has_digits(&self, digits: usize) -> bool {
        let [lower, upper] = &self.ends;
        let width = Integer::from(upper - lower) * power_of_ten(digits as u32);
        (width <= *lower) || (-width >= *upper)
    }

    /// Whether both ends are zero.
    pub(crate) fn is_zero(&self) -> bool {
        self.ends.iter().all(Integer::is_zero)
    }

    /// The width in units of the last place.
    pub(crate) fn last_place_width(&self) -> Integer {
        Integer::from(&self.ends[1] - &self.ends[0])
    }

    /// The two ends in decimal.
    pub(crate) fn bounds(&self) -> Bounds {
        self.ends.each_ref().map(|end| decimal(end, self.places))
    }
}

impl fmt::Display for Enclosure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [lower, upper] = self.bounds();
        write!(f, "[{lower}, {upper}]")
    }
}

fn power_of_ten(exponent: u32) -> Integer {
    Integer::u_pow_u(10, exponent).into()
}

/// x·10^places, rounded to an integer in the given direction.
fn units<P: Approximate>(x: &P, places: i32, round: Round) -> Option<Integer> {
    let small = (x.bits() == super::BINARY64).then(|| small_units(x.to_f64(), places, round));
    small.flatten().map(Integer::from).or_else(|| big_units(&x.to_float(), places, round))
}

/// As [`units`], when machine integers suffice.
fn small_units(x: f64, places: i32, round: Round) -> Option<i128> {
    if !(0..=22).contains(&places) || !(1e-20..1e15).contains(&x.abs()) {
        return None;
    }
    // |x| = mantissa / 2^shift with 2 < shift < 121, and the product below is under 2^127.
    let mantissa = i128::from(x.to_bits() & ((1 << 52) - 1) | 1 << 52);
    let shift = 1075 - (x.to_bits() >> 52 & 0x7ff);
    let product = mantissa * 10i128.pow(places as u32) * if x < 0.0 { -1 } else { 1 };
    Some(if round == Round::Up { -(-product >> shift) } else { product >> shift })
}

fn big_units(x: &Float, places: i32, round: Round) -> Option<Integer> {
    if x.is_zero() {
        return Some(Integer::new());
    }
    let (mut numerator, exponent) = x.to_integer_exp()?;
    let mut denominator = Integer::from(1);
    *(if places < 0 { &mut denominator } else { &mut numerator }) *=
        power_of_ten(places.unsigned_abs());
    *(if exponent < 0 { &mut denominator } else { &mut numerator }) <<= exponent.unsigned_abs();
    Some(match round {
        Round::Up => numerator.div_ceil(denominator),
        _ => numerator.div_floor(denominator),
    })
}

/// units·10^−places, with an exponent only in place of a long run of zeros.
fn decimal(units: &Integer, places: i32) -> String {
    if units.is_zero() {
        return "0".to_owned();
    }
    let (mut buffer, long) =
        (itoa::Buffer::new(), units.to_i64().is_none().then(|| units.to_string()));
    let signed = long.as_deref().unwrap_or_else(|| buffer.format(units.to_i64_wrapping()));
    let (sign, all_digits) = signed.split_at(usize::from(units.is_negative()));
    let digits = all_digits.trim_end_matches('0');
    // The number is 0.digits × 10^point.
    let point = all_digits.len() as i64 - i64::from(places);
    let zeros = |count: i64| "0".repeat(count as usize);
    match point - digits.len() as i64 {
        padding @ 0..=20 => [sign, digits, &zeros(padding)].concat(),
        ..0 if point > 0 => {
            [sign, &digits[..point as usize], ".", &digits[point as usize..]].concat()
        }
        ..0 if point >= -20 => [sign, "0.", &zeros(-point), digits].concat(),
        _ if digits.len() == 1 => format!("{sign}{digits}e{}", point - 1),
        _ => format!("{sign}{}.{}e{}", &digits[..1], &digits[1..], point - 1),
    }
}
