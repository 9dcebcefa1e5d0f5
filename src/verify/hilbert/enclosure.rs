//! A point of Hⁿ as n positive definite forms qᵢ on K², and the proof that a number is zero.

use std::sync::Arc;

use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use malachite_q::Rational;

use super::point::{Degree, Point};
use crate::verify::field::Field;
use crate::verify::field::order::Column;
use crate::verify::field::reals::{Embedding, ceiling, is_within};
use crate::verify::interval::Interval;
use crate::verify::{Checked, attempt, ensure, read};

/// The coordinates x and y of a point at each embedding.
pub(super) enum Enclosable<'a> {
    Exact(&'a Point),
    Enclosed(Vec<[Interval; 2]>),
}

pub(super) struct PointLadder<'a> {
    pub field: &'a Field,
    pub source: Enclosable<'a>,
    /// The highest precision to try.
    pub precision: u32,
}

pub(super) struct EnclosedPoint {
    pub embedding: Arc<Embedding>,
    /// x and √y at each embedding.
    planes: Vec<[Interval; 2]>,
}

impl PointLadder<'_> {
    /// Runs a check at doubling precision until it passes. If it never does, gives its last reason.
    pub fn climb<T>(&self, mut check: impl FnMut(&EnclosedPoint) -> Checked<T>) -> Checked<T> {
        let mut bits = 256;
        let mut check_at = |bits| check(&self.at(bits)?);
        while bits < u64::from(self.precision) {
            match attempt(check_at(bits))? {
                Some(value) => return Ok(value),
                None => bits *= 2,
            }
        }
        check_at(bits)
    }

    fn at(&self, bits: u64) -> Checked<EnclosedPoint> {
        let embedding = self.field.reals.at(&self.field.order, bits)?;
        let coordinates = match &self.source {
            Enclosable::Exact(point) => {
                let d = Interval::whole(point.denominator.clone(), bits);
                let pair = |[x, y]: [Interval; 2]| Ok([x.over(&d)?, y.over(&d)?]);
                point.numerators(&embedding)?.into_iter().map(pair).collect::<Checked<Vec<_>>>()?
            }
            Enclosable::Enclosed(point) => {
                point.iter().map(|z| z.each_ref().map(|t| t.with_bits(bits))).collect()
            }
        };
        ensure!(
            coordinates.iter().all(|[_, y]| y.is_positive()),
            "an imaginary part is not positive"
        );
        Ok(EnclosedPoint {
            embedding,
            planes: coordinates.into_iter().map(|[x, y]| [x, y.root(2)]).collect(),
        })
    }

    /// Whether a number is proved to be zero, given all the conjugates of the elements that it is
    /// made from (Lemma 3).
    pub fn is_zero(
        &self,
        number: &Interval,
        degree: Degree,
        conjugates: &[Interval],
    ) -> Checked<bool> {
        let Enclosable::Exact(point) = self.source else { return Ok(false) };
        let (order, n) = (&self.field.order, self.field.order.degree as u64);
        let count = point.conjugates(order, degree);
        let length = point.height(&*self.field.reals.at(order, number.bits().max(256))?)?;
        let mut house = 0;
        for x in conjugates {
            house = ceiling(&x.abs())?.significant_bits().max(house);
        }
        let bits = count * Natural::from(3 * n * (2 * (house + length) + 3));
        Ok(read::fitting(&bits).is_some_and(|bits: u32| is_within(number, u64::from(bits) + 1)))
    }
}

impl EnclosedPoint {
    pub fn integer(&self, x: impl Into<Integer>) -> Interval {
        Interval::whole(x, self.embedding.bits)
    }

    /// The conjugates of all the entries of some columns.
    pub fn conjugates(&self, columns: &[&Column]) -> Vec<Interval> {
        columns.iter().copied().flatten().flat_map(|x| self.embedding.of(x)).collect()
    }

    /// ((ρ − σx)/√y, σ√y) at each embedding. Its squared length is qᵢ.
    pub fn images(&self, [rho, sigma]: &Column) -> Checked<Vec<[Interval; 2]>> {
        let conjugates = self.embedding.of(rho).into_iter().zip(self.embedding.of(sigma));
        let image = |((rho, sigma), [x, root]): ((Interval, Interval), &[Interval; 2])| {
            Ok([(rho - &sigma * x).over(root)?, sigma * root])
        };
        conjugates.zip(&self.planes).map(image).collect()
    }

    /// Each qᵢ.
    pub fn values(&self, column: &Column) -> Checked<Vec<Interval>> {
        Ok(self.images(column)?.iter().map(|[u, v]| u.square() + v.square()).collect())
    }

    /// Δ² = Π qᵢ / N², for a column that generates an ideal of norm N.
    pub fn squared_distance(&self, column: &Column, norm: &Integer) -> Checked<Interval> {
        let product = self.values(column)?.iter().fold(self.integer(1), |product, q| product * q);
        product.over(&self.integer(norm.clone()).square())
    }

    /// M⁻¹z, for the matrix M of determinant 1 with the columns `first` and `second / denominator`.
    pub fn pulled_back(
        &self,
        [first, second]: [&Column; 2],
        denominator: &Integer,
    ) -> Checked<Vec<[Interval; 2]>> {
        let coordinate = |([u, v], [s, t]): ([Interval; 2], [Interval; 2])| {
            let q = u.square() + v.square();
            Ok([
                (-&(u * s + v * t)).over(&(&q * &self.integer(denominator.clone())))?,
                self.integer(1).over(&q)?,
            ])
        };
        self.images(first)?.into_iter().zip(self.images(second)?).map(coordinate).collect()
    }
}

/// Whether |x| ≤ gap.
pub(super) fn is_near(x: &Interval, gap: &Rational) -> Checked<bool> {
    Ok(x.abs().is_at_most(&Interval::rational(gap, x.bits())?))
}
