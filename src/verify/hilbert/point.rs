//! A point that is known exactly: each part of its k-th coordinate is a sum of terms φₖ(c)·√φₖ(r).

use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use crate::certificate::hilbert::{Coordinate, Real, Term};
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::rings::clear_denominators;
use crate::verify::field::order::{Order, Vector, integral};
use crate::verify::field::reals::{Embedding, ceiling};
use crate::verify::interval::Interval;
use crate::verify::{Checked, budget, ensure, read};

/// The pairs [c, r] of integers of the field.
type Sum = Vec<[Vector; 2]>;

pub(super) struct Point {
    /// d·x and d·y at each embedding.
    sums: Vec<[Sum; 2]>,
    /// The positive integer d.
    pub denominator: Integer,
}

/// What bounds the degree of a number (Lemma 3).
pub(super) enum Degree {
    Coordinates,
    RealParts,
    Pair,
}

impl Point {
    pub fn read(order: &Order, input: &[Coordinate<Real>]) -> Checked<Point> {
        ensure!(
            input.len() == order.degree,
            "the input does not have a coordinate for each embedding"
        );
        let term = |term: &Term| {
            let radicand = integral(&order.read_fraction(&term.radicand)?, &1.into())?;
            Ok((order.read_fraction(&term.coefficient)?, radicand))
        };
        let part = |part: &Real| match part {
            Real::Rational(text) => {
                let mut x = vec![0.into(); order.degree];
                x[0] = read::rational(text)?;
                Ok(vec![(x, order.one())])
            }
            Real::Sum(terms) => {
                ensure!(terms.len() <= 16, "a part of a coordinate has more than 16 terms");
                terms.iter().map(term).collect::<Checked<Vec<_>>>()
            }
        };
        let parts =
            input.iter().map(|z| Ok([part(&z.re)?, part(&z.im)?])).collect::<Checked<Vec<_>>>()?;
        let fractions = parts.iter().flatten().flatten().flat_map(|(c, _)| c.clone());
        let (denominator, _) = clear_denominators(&Vec::from_iter(fractions))?;
        let cleared = |terms: &Vec<(Vec<_>, Vector)>| -> Checked<Sum> {
            terms.iter().map(|(c, r)| Ok([integral(c, &denominator)?, r.clone()])).collect()
        };
        let sums =
            parts.iter().map(|[x, y]| Ok([cleared(x)?, cleared(y)?])).collect::<Checked<_>>()?;
        Ok(Point { sums, denominator })
    }

    /// d·x and d·y at each embedding.
    pub fn numerators(&self, embedding: &Embedding) -> Checked<Vec<[Interval; 2]>> {
        let part = |place: usize, sum: &Sum| {
            sum.iter().try_fold(Interval::whole(0, embedding.bits), |total, [c, r]| {
                let c = embedding.of(c).swap_remove(place);
                if is_one(r) {
                    return Ok(total + c);
                }
                let r = embedding.of(r).swap_remove(place);
                ensure!(r.is_positive(), "a radicand is not positive");
                Ok(total + c * r.root(2))
            })
        };
        self.sums.iter().enumerate().map(|(k, [x, y])| Ok([part(k, x)?, part(k, y)?])).collect()
    }

    /// The P of Lemma 3: d, and every conjugate of each d·x and d·y, is below 2^P.
    pub fn height(&self, embedding: &Embedding) -> Checked<u64> {
        let house = |x: &Vector| {
            let ceilings =
                embedding.of(x).iter().map(|x| ceiling(&x.abs())).collect::<Checked<Vector>>()?;
            Ok(ceilings.into_iter().max().unwrap_or_default())
        };
        let mut height = self.denominator.significant_bits();
        for sum in self.sums.iter().flatten() {
            // The house of r is an integer, and so is at least that of √r.
            let terms = sum
                .iter()
                .map(|[c, r]| Ok(house(c)? * if is_one(r) { 1.into() } else { house(r)? }));
            height = height.max(terms.sum::<Checked<Integer>>()?.significant_bits());
            budget::check()?;
        }
        Ok(height)
    }

    /// The m of Lemma 3.
    pub fn conjugates(&self, order: &Order, degree: Degree) -> Natural {
        let roots = |sum: &Sum| sum.iter().filter(|[_, r]| !is_one(r)).count();
        let signs =
            self.sums.iter().map(|[x, y]| roots(x) + if y.len() > 1 { roots(y) } else { 0 });
        let n = self.sums.len();
        let orders = match degree {
            Degree::Coordinates => {
                arrangements(self.sums.iter().map(|[x, y]| (x, square(order, y).ok_or(y))))
            }
            Degree::RealParts => arrangements(self.sums.iter().map(|[x, _]| x)),
            Degree::Pair if self.sums.iter().all(|[_, y]| roots(y) == 0) => (n * (n - 1)).into(),
            Degree::Pair => (4 * n * (n - 1)).into(),
        };
        orders << signs.sum::<usize>()
    }

    /// The integers X and T of which the d·x and the (d·y)² are the conjugates, if they are written so.
    pub fn as_conjugates(&self, order: &Order) -> Option<[Vector; 2]> {
        let in_field = |x: &Sum| {
            x.iter().try_fold(order.zero(), |total, [c, r]| is_one(r).then(|| order.add(total, c)))
        };
        let mut pairs = self.sums.iter().map(|[x, y]| Some([in_field(x)?, square(order, y)?]));
        let first = pairs.next()?;
        pairs.all(|pair| pair == first).then_some(first)?
    }
}

fn is_one(x: &[Integer]) -> bool {
    x[0] == 1 && x[1..].iter().all(|c| *c == 0)
}

/// The square of a sum that has one term.
fn square(order: &Order, sum: &Sum) -> Option<Vector> {
    let [[c, r]] = &sum[..] else { return None };
    Some(order.mul(&order.mul(c, c), r))
}

/// The number of different orders of a list.
fn arrangements<T: PartialEq>(list: impl Iterator<Item = T>) -> Natural {
    let list = Vec::from_iter(list);
    (1..=list.len()).fold(Natural::from(1u32), |count, end| {
        let equal = list[..end].iter().filter(|x| **x == list[end - 1]).count();
        count * Natural::from(end) / Natural::from(equal)
    })
}
