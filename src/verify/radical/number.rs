//! Sums of rational multiples of square roots of integers.
//!
//! Two sums with the same terms are the same number. Nothing relies on the converse.

use std::collections::BTreeMap;
use std::fmt;

use malachite_base::num::arithmetic::traits::{Abs, CeilingSqrt, FloorSqrt};
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use crate::certificate::{Bounds, Scalar};
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::rings::{Integers, Rationals, content};
use crate::verify::covariant::form::ComplexRing;
use crate::verify::interval::{Complex, Interval};
use crate::verify::ring::{Element, Ring};
use crate::verify::{Checked, budget, ensure, invalid, read};

/// Σ q·√m, as the q ≠ 0 of each m ≠ 0. For m < 0, √m is i·√|m|.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Radical(BTreeMap<Integer, Rational>);

impl Radical {
    pub fn rational(q: impl Into<Rational>) -> Radical {
        Radical::default().plus(1.into(), &q.into())
    }

    pub fn i() -> Radical {
        Radical::default().plus((-1).into(), &1.into())
    }

    /// The sum with q·√m.
    fn plus(mut self, m: Integer, q: &Rational) -> Radical {
        let sum = Rationals.add(self.0.remove(&m).unwrap_or_default(), q);
        self.0.extend((sum != 0).then_some((m, sum)));
        self
    }

    /// The real and the imaginary part.
    pub fn parts(&self) -> [Radical; 2] {
        [false, true].map(|imaginary| {
            let terms = self.0.iter().filter(|(m, _)| (**m < 0) == imaginary);
            Radical(terms.map(|(m, q)| (m.abs(), q.clone())).collect())
        })
    }

    /// Whether one real number is at most another. The roots are found to more and more places.
    pub fn is_at_most(&self, other: &Radical) -> Checked<bool> {
        let difference = self.0.iter().fold(other.clone(), |sum, (m, q)| sum.plus(m.clone(), &-q));
        let mut places = 32u64;
        loop {
            places *= 2;
            let mut ends = [Rational::default(), Rational::default()];
            for (m, q) in &difference.0 {
                budget::charge(8, 2 * places + Integers.bits(m))?;
                let square = m << (2 * places);
                let mut roots = [(&square).floor_sqrt(), square.ceiling_sqrt()];
                roots.rotate_left(usize::from(*q < 0));
                for (end, root) in ends.iter_mut().zip(roots) {
                    Rationals.add_product(end, q, &root.into());
                }
            }
            if ends[0] >= 0 || ends[1] < 0 {
                return Ok(ends[0] >= 0);
            }
        }
    }

    /// Whether a real number is at most the greatest of some others.
    pub fn is_at_most_one_of(&self, list: &[Radical]) -> Checked<bool> {
        list.iter().try_fold(false, |found, other| Ok(found || self.is_at_most(other)?))
    }

    /// Σ |q| over the terms with m ≠ 1.
    pub fn weight_of_roots(&self) -> Rational {
        let roots = self.0.iter().filter(|(m, _)| **m != 1);
        roots.fold(Rational::default(), |sum, (_, q)| Rationals.add(sum, &q.abs()))
    }

    /// Checks a stated enclosure of the greatest of some real numbers.
    pub fn check_greatest(list: &[Radical], stated: &Bounds, name: &str) -> Checked {
        let (lower, upper) = read::bounds(stated)?;
        let (lower, upper) = (Radical::rational(lower), Radical::rational(upper));
        for x in list {
            ensure!(x.is_at_most(&upper)?, "{name} is above its stated enclosure");
        }
        ensure!(lower.is_at_most_one_of(list)?, "{name} is below its stated enclosure");
        Ok(())
    }
}

/// The ring of these sums, with an order inside it.
#[derive(Clone, Copy)]
pub(crate) struct Radicals {
    order: Ring,
    /// The discriminant is factor²·radicand.
    factor: i64,
    radicand: i64,
}

impl Radicals {
    pub fn over(order: Ring) -> Checked<Radicals> {
        let (mut rest, mut factor, mut p) = (-order.discriminant, 1, 2);
        while p * p * p <= rest {
            budget::charge(1, 64)?;
            while rest % (p * p) == 0 {
                (rest, factor) = (rest / (p * p), factor * p);
            }
            rest /= if rest % p == 0 { p } else { 1 };
            p += 1;
        }
        // What is left has at most two prime factors.
        factor *= if rest > 0 && rest.isqrt().pow(2) == rest { rest.isqrt() } else { 1 };
        Ok(Radicals { order, factor, radicand: order.discriminant / (factor * factor) })
    }

    /// The squared absolute value.
    pub fn norm(self, x: &Radical) -> Checked<Radical> {
        budget::charge(40 * (x.0.len() as u64).pow(2), self.bits(x) / (x.0.len() as u64).max(1))?;
        Ok(self.dot(&x.parts(), &x.parts()))
    }
}

impl CommutativeRing for Radicals {
    type Element = Radical;

    fn integer(self, k: impl Into<Integer>) -> Radical {
        Radical::rational(k.into())
    }

    fn is_zero(self, x: &Radical) -> bool {
        x.0.is_empty()
    }

    fn bits(self, x: &Radical) -> u64 {
        x.0.iter().map(|(m, q)| 256 + Integers.bits(m) + Rationals.bits(q)).sum()
    }

    fn add(self, x: Radical, y: &Radical) -> Radical {
        y.0.iter().fold(x, |sum, (m, q)| sum.plus(m.clone(), q))
    }

    fn sub(self, x: Radical, y: &Radical) -> Radical {
        y.0.iter().fold(x, |sum, (m, q)| sum.plus(m.clone(), &-q))
    }

    /// √m·√n = ±g·√(mn/g²) for any common factor g, with the minus sign if both are negative.
    fn mul(self, x: &Radical, y: &Radical) -> Radical {
        let pairs = x.0.iter().flat_map(|term| y.0.iter().map(move |other| (term, other)));
        // A product is cut short only once the budget is spent, and then nothing that follows counts.
        pairs.take_while(|_| !budget::is_spent()).fold(self.zero(), |sum, ((m, p), (n, q))| {
            let common = content([m, n]);
            let radicand = Integers.mul(&(m / &common), &(n / &common));
            let factor = Rational::from(if *m < 0 && *n < 0 { -common } else { common });
            let term = Rationals.mul(&Rationals.mul(p, q), &factor);
            budget::hold(8 * sum.0.len() as u64, Rationals.bits(&term));
            sum.plus(radicand, &term)
        })
    }

    /// Only a rational number is taken for a divisor.
    fn quotient(self, x: &Radical, y: &Radical) -> Checked<Option<Radical>> {
        let divisor = y.0.get(&Integer::from(1)).filter(|_| y.0.len() == 1);
        Ok(divisor.map(|q| self.mul(x, &Radical::rational(Rational::from(1) / q))))
    }
}

impl ComplexRing for Radicals {
    fn order(self) -> Ring {
        self.order
    }

    fn read_coefficient(self, scalar: &Scalar) -> Checked<Radical> {
        let Scalar::Radical(terms) = scalar else {
            return Err(invalid("a number is not written as a sum of square roots"));
        };
        terms.iter().try_fold(self.zero(), |sum, [q, m]| {
            let (q, m) = (read::rational(q)?, read::integer(m)?);
            ensure!(q != 0 && m != 0, "a term is zero");
            ensure!(sum.0.keys().next_back() < Some(&m), "the radicands do not increase");
            Ok(sum.plus(m, &q))
        })
    }

    /// w = (trace + factor·√radicand)/2.
    fn lift(self, Element { a, b }: &Element) -> Radical {
        let half = |k: i64| Rational::from(b * Integer::from(k)) >> 1u32;
        Radical::rational(half(self.order.trace()) + Rational::from(a))
            .plus(self.radicand.into(), &half(self.factor))
    }

    fn conjugate(self, x: &Radical) -> Radical {
        Radical(x.0.iter().map(|(m, q)| (m.clone(), if *m < 0 { -q } else { q.clone() })).collect())
    }

    fn enclose(self, x: &Radical, bits: u64) -> Checked<Complex> {
        let [re, im] = x.parts().map(|part| {
            part.0.into_iter().try_fold(Interval::whole(0, bits), |sum, (m, q)| {
                budget::check()?;
                Ok(sum + Interval::whole(m, bits).root(2) * Interval::rational(&q, bits)?)
            })
        });
        Ok(Complex { re: re?, im: im? })
    }
}

impl fmt::Display for Radical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term =
            |(m, q): (&Integer, _)| if *m == 1 { format!("{q}") } else { format!("{q}*sqrt({m})") };
        let terms: Vec<String> = self.0.iter().map(term).collect();
        f.write_str(&if terms.is_empty() { "0".into() } else { terms.join("+").replace("+-", "-") })
    }
}
