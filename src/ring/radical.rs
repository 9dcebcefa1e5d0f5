//! Sums of rational multiples of square roots of integers, held exactly.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops::{Add, Mul, Neg, Sub};

use rug::{Integer, Rational};

use super::{Element, Ring};
use crate::arith::algebra::CommutativeRing;
use crate::arith::integer::{Checked, Overflow};
use crate::arith::interval::{Complex, Enclosure, Real, bits_for, rungs};
use crate::error::{Error, Result};
use crate::limits::Limits;

/// Σ q·√m, as the q ≠ 0 of each square-free m. For m < 0, √m is i·√|m|.
///
/// These roots are linearly independent over Q, so equal numbers have equal terms. The derived order
/// is that of the terms; [`Radical::sign`] compares real values.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Radical(BTreeMap<Integer, Rational>);

/// The square-free integer of which d is a multiple by a square.
pub(crate) fn squarefree_part(d: i64) -> i64 {
    let (mut rest, mut part, mut p) = (d.abs(), d.signum(), 2);
    while p * p * p <= rest {
        while rest % (p * p) == 0 {
            rest /= p * p;
        }
        if rest % p == 0 {
            (rest, part) = (rest / p, part * p);
        }
        p += 1;
    }
    // What is left has at most two prime factors.
    if rest.isqrt().pow(2) == rest { part } else { part * rest }
}

/// The g and m with √p·√q = g·√m, for square-free p and q.
pub(crate) fn product_of_roots(p: &Integer, q: &Integer) -> (Integer, Integer) {
    let common = Integer::from(p.gcd_ref(q));
    let radicand = Integer::from(p / &common) * q / &common;
    (if p.is_negative() && q.is_negative() { -common } else { common }, radicand)
}

impl Radical {
    /// q·√m, for a square-free m.
    pub fn term(q: Rational, m: Integer) -> Radical {
        Radical((!q.is_zero()).then_some((m, q)).into_iter().collect())
    }

    /// √d. It fails if the numerator or the denominator of d is above 10¹⁸ and no square.
    pub fn square_root(d: &Rational) -> Result<Radical> {
        let root = |x: &Integer| {
            if x.as_abs().is_perfect_square() {
                return Ok(Radical::term(x.clone().abs().sqrt().into(), x.clone().signum()));
            }
            let x = x.to_i64().filter(|x| x.unsigned_abs() <= 10u64.pow(18));
            let x = x.ok_or_else(|| Error::limit("a square root may not be of more than 10^18"))?;
            let m = squarefree_part(x);
            Ok(Radical::term((x / m).isqrt().into(), m.into()))
        };
        Ok((&root(d.numer())? * &root(d.denom())?).times(&Rational::from((1, d.denom()))))
    }

    /// Each m with its q.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Integer, &Rational)> {
        self.0.iter()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_real(&self) -> bool {
        self.0.keys().all(Integer::is_positive)
    }

    pub fn as_rational(&self) -> Option<Rational> {
        self.0.keys().all(|m| *m == 1).then(|| self.0.values().sum())
    }

    /// The length of the longest term.
    pub fn bits(&self) -> u32 {
        let length = |(m, q): (&Integer, &Rational)| {
            m.significant_bits() + q.numer().significant_bits() + q.denom().significant_bits()
        };
        self.terms().map(length).max().unwrap_or(0)
    }

    pub fn times(&self, k: &Rational) -> Radical {
        self.terms().map(|(m, q)| Radical::term((q * k).into(), m.clone())).sum()
    }

    /// Changes the sign of the roots whose radicands pass a test.
    fn with_negated(&self, test: impl Fn(&Integer) -> bool) -> Radical {
        Radical(
            self.terms()
                .map(|(m, q)| (m.clone(), if test(m) { -q.clone() } else { q.clone() }))
                .collect(),
        )
    }

    pub fn conjugate(&self) -> Radical {
        self.with_negated(Integer::is_negative)
    }

    /// The real and the imaginary part.
    pub fn parts(&self) -> [Radical; 2] {
        [false, true].map(|imaginary| {
            let terms = self.terms().filter(|(m, _)| m.is_negative() == imaginary);
            Radical(terms.map(|(m, q)| (m.clone().abs(), q.clone())).collect())
        })
    }

    /// The squared absolute value.
    pub fn norm(&self) -> Radical {
        self.parts().iter().map(|part| part * part).sum()
    }

    /// Rational numbers below and above a real number, from each root to so many binary places.
    pub fn ends(&self, places: u32) -> [Rational; 2] {
        let mut ends = [Rational::new(), Rational::new()];
        for (m, q) in self.terms() {
            let below = Integer::from(m << (2 * places)).sqrt();
            let above = Integer::from(&below + u8::from(*m != 1));
            let roots = if q.is_negative() { [above, below] } else { [below, above] };
            ends.iter_mut().zip(roots).for_each(|(end, root)| *end += root * q.clone());
        }
        ends.map(|end| end >> places)
    }

    /// The sign of a real number, unless it is not zero and the limit on precision hides it.
    pub fn sign(&self, limits: &Limits) -> Option<Ordering> {
        rungs(0, limits).find_map(|places| {
            let [lower, upper] = self.ends(places).map(|end| end.cmp0());
            (lower == upper).then_some(lower)
        })
    }

    /// An integer within 1 of 2^exponent times a real number.
    pub fn rounded(&self, exponent: u32) -> Integer {
        let [lower, _] = self.ends(exponent + self.bits() + self.0.len().max(1).ilog2() + 3);
        (lower << exponent).round().into_numer_denom().0
    }

    /// The number at a precision. Over intervals, this encloses it.
    pub fn embed<T: Real>(&self, bits: u32) -> Complex<T> {
        let number = |x: &Integer| T::from_integer(x, bits);
        let [re, im] = self.parts().map(|part| {
            part.terms().fold(T::from_i64(0, bits), |sum, (m, q)| {
                sum + number(m).sqrt() * number(q.numer()) / number(q.denom())
            })
        });
        Complex { re, im }
    }

    /// The greatest of some real numbers, to so many digits. Zero is exact, so this always ends.
    pub fn enclose_greatest(list: &[Radical], digits: usize) -> Enclosure {
        let greatest = |[a, b]: [Rational; 2], [c, d]: [Rational; 2]| [a.max(c), b.max(d)];
        let mut places = bits_for(digits) + 16;
        loop {
            let ends = list.iter().map(|x| x.ends(places)).reduce(greatest);
            let [lower, upper] = ends.unwrap_or_default();
            let enclosure = Enclosure::rounded_out(&lower, &upper, digits + 2);
            if enclosure.has_digits(digits) {
                return enclosure;
            }
            places *= 2;
        }
    }
}

impl From<Rational> for Radical {
    fn from(q: Rational) -> Self {
        Radical::term(q, 1.into())
    }
}

impl Add for Radical {
    type Output = Radical;

    fn add(mut self, other: Radical) -> Radical {
        for (m, q) in other.0 {
            let sum = self.0.remove(&m).unwrap_or_default() + q;
            self.0.extend((!sum.is_zero()).then_some((m, sum)));
        }
        self
    }
}

impl std::iter::Sum for Radical {
    fn sum<I: Iterator<Item = Radical>>(terms: I) -> Radical {
        terms.fold(Radical::default(), Add::add)
    }
}

impl Neg for &Radical {
    type Output = Radical;

    fn neg(self) -> Radical {
        self.with_negated(|_| true)
    }
}

impl Sub for &Radical {
    type Output = Radical;

    fn sub(self, other: &Radical) -> Radical {
        self.clone() + -other
    }
}

impl Mul for &Radical {
    type Output = Radical;

    fn mul(self, other: &Radical) -> Radical {
        let pairs = self.terms().flat_map(|x| other.terms().map(move |y| (x, y)));
        let product = |((m, p), (n, q)): ((_, &Rational), (_, &Rational))| {
            let (factor, radicand) = product_of_roots(m, n);
            Radical::term(Rational::from(p * q) * factor, radicand)
        };
        pairs.map(product).sum()
    }
}

/// The field of these numbers, with a ring inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Radicals {
    pub ring: Ring,
    /// The square-free part of the ring's discriminant.
    radicand: i64,
    /// A product that takes about this many word operations counts as an overflow.
    most_work: u64,
}

impl Radicals {
    pub fn over(ring: Ring) -> Radicals {
        let radicand = ring.discriminant().map_or(-1, squarefree_part);
        Radicals { ring, radicand, most_work: u64::MAX }
    }

    /// An inverse can have exponentially many terms, so whatever divides must be bounded.
    pub fn with_work_per_product(self, most_work: u64) -> Radicals {
        Radicals { most_work, ..self }
    }

    /// The generator w of the ring; and i, for Z.
    pub fn generator(self) -> Radical {
        let Some(discriminant) = self.ring.discriminant() else {
            return Radical::term(1.into(), (-1).into());
        };
        let root =
            Radical::term((discriminant / self.radicand).isqrt().into(), self.radicand.into());
        (root + Rational::from(self.ring.trace()).into()).times(&(1, 2).into())
    }

    pub fn element(self, Element { a, b }: &Element) -> Radical {
        self.generator().times(&b.into()) + Rational::from(a).into()
    }

    /// The real a and b with x = a + b·[w](Radicals::generator).
    pub fn coordinates(self, x: &Radical) -> [Radical; 2] {
        let ([re, im], [w_re, w_im]) = (x.parts(), self.generator().parts());
        let b = (&im * &w_im).times(&w_im.norm().as_rational().expect("it has one term").recip());
        [&re - &(&b * &w_re), b]
    }
}

impl CommutativeRing for Radicals {
    type Elem = Radical;
    type Error = Overflow;

    fn integer(self, k: i64) -> Radical {
        Rational::from(k).into()
    }

    fn is_zero(self, x: &Radical) -> bool {
        x.is_zero()
    }

    fn negate(self, x: &mut Radical) -> Checked<()> {
        *x = -&*x;
        Ok(())
    }

    fn add(self, sum: &mut Radical, x: &Radical) -> Checked<()> {
        *sum = std::mem::take(sum) + x.clone();
        Ok(())
    }

    fn subtract(self, sum: &mut Radical, x: &Radical) -> Checked<()> {
        *sum = std::mem::take(sum) + -x;
        Ok(())
    }

    fn add_product(self, sum: &mut Radical, x: &Radical, y: &Radical) -> Checked<()> {
        let words = u64::from(x.bits() + y.bits()) / 64 + 4;
        if ((x.0.len() * y.0.len()) as u64).saturating_mul(words * words.isqrt()) > self.most_work {
            return Err(Overflow);
        }
        *sum = std::mem::take(sum) + x * y;
        Ok(())
    }

    /// Multiplies both by conjugates of the divisor, until that is rational.
    fn quotient(self, x: &Radical, y: &Radical) -> Checked<Option<Radical>> {
        let (mut x, mut y) = (x.clone(), y.clone());
        while let Some(first) = y.0.keys().find(|m| **m != 1) {
            let conjugate = if first.is_negative() {
                y.conjugate()
            } else {
                // Each radicand is a multiple of this factor or coprime to it, as it would be of a prime.
                let factor = y.0.keys().fold(first.clone(), |factor, m| {
                    Some(factor.clone().gcd(m)).filter(|common| *common != 1).unwrap_or(factor)
                });
                y.with_negated(|m| m.is_divisible(&factor))
            };
            (x, y) = (self.mul(&x, &conjugate)?, self.mul(&y, &conjugate)?);
        }
        Ok(y.as_rational().filter(|y| !y.is_zero()).map(|y| x.times(&y.recip())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_field_operations_agree_with_floating_point() {
        let (mut rng, limits) = (fastrand::Rng::with_seed(3), Limits::default());
        let field = Radicals::over(Ring::order(-75).unwrap());
        for _ in 0..300 {
            let [x, y]: [Radical; 2] = [(); 2].map(|()| {
                let term = |_| {
                    let root = Radical::square_root(&(rng.i32(-20..20), rng.i32(1..5)).into());
                    root.unwrap().times(&rng.i32(-5..6).into())
                };
                (0..3).map(term).sum()
            });
            let [p, q, product] = [&x, &y, &(&x * &y)].map(|x| x.embed::<f64>(53));
            assert!((p * &q - &product).norm() < 1e-18);
            if !y.is_zero() {
                assert_eq!(field.quotient(&(&x * &y), &y), Ok(Some(x.clone())));
            }
            let [a, b] = field.coordinates(&x);
            assert!(a.is_real() && b.is_real() && a + &b * &field.generator() == x);
            let [re, _] = x.parts();
            assert_eq!(re.sign(&limits), p.re.partial_cmp(&0.0));
            assert!((re.rounded(20).to_f64() - p.re * 20f64.exp2()).abs() <= 1.0);
        }
    }
}
