//! A point of Hⁿ as n positive definite forms on K², enclosed at rising precision.
//!
//! At z = x + y·i the column (ρ, σ) has the image ((ρ − σx)/√y, σ√y) in the plane of each embedding,
//! and qᵢ is its squared length there.

use std::cell::OnceCell;

use rug::Integer;

use super::algebraic::Enclosable;
use crate::arith::interval::{Interval, Mpfr, Real, precision_limit, rungs};
use crate::arith::module::Vector;
use crate::error::Result;
use crate::field::Field;
use crate::field::embedding::Embedding;
use crate::limits::Limits;

/// A column (ρ, σ) of integers of the field.
pub(super) type Column = [Vector; 2];

pub(super) struct EnclosedPoint {
    pub embedding: Embedding<Mpfr>,
    /// x, √y and 1/√y at each embedding.
    planes: Vec<[Mpfr; 3]>,
}

impl EnclosedPoint {
    fn new(field: &Field, source: &dyn Enclosable, bits: u32) -> Option<EnclosedPoint> {
        let plane = |[x, y]: [Mpfr; 2]| {
            let root = y.is_positive().then(|| y.sqrt())?;
            Some([x, root.clone(), root.recip()])
        };
        let planes = source.enclose(bits)?.into_iter().map(plane).collect::<Option<_>>()?;
        Some(EnclosedPoint { embedding: field.0.ring.at(bits)?, planes })
    }

    pub fn integer(&self, x: &Integer) -> Mpfr {
        Mpfr::from_integer(x, self.embedding.bits)
    }

    pub fn images(&self, [rho, sigma]: &Column) -> impl Iterator<Item = [Mpfr; 2]> {
        let conjugates = self.embedding.of(rho).into_iter().zip(self.embedding.of(sigma));
        conjugates.zip(&self.planes).map(|((rho, sigma), [x, root, inverse])| {
            [(rho - sigma.clone() * x) * inverse, sigma * root]
        })
    }

    /// Each qᵢ.
    pub fn values(&self, column: &Column) -> impl Iterator<Item = Mpfr> {
        self.images(column).map(|[u, v]| u.square() + v.square())
    }

    /// Δ² = Π qᵢ / N², for the cusp of a column that generates an ideal of norm N.
    pub fn squared_distance(&self, column: &Column, norm: &Integer) -> Mpfr {
        self.values(column).fold(self.integer(norm).square().recip(), |product, q| product * q)
    }

    /// M⁻¹z, for the matrix M of determinant 1 with the columns `first` and `second / denominator`.
    pub fn pulled_back(
        &self,
        first: &Column,
        second: &Column,
        denominator: &Integer,
    ) -> Vec<[Mpfr; 2]> {
        let scale = -self.integer(denominator).recip();
        let coordinate = |([u, v], [s, t]): ([Mpfr; 2], [Mpfr; 2])| {
            let y = (u.square() + v.square()).recip();
            [(u * s + v * t) * &y * &scale, y]
        };
        self.images(first).zip(self.images(second)).map(coordinate).collect()
    }
}

/// The enclosures of one point at each rung, each made when it is first needed.
pub(super) struct PointLadder<'a> {
    pub field: &'a Field,
    pub source: &'a dyn Enclosable,
    pub limits: &'a Limits,
    rungs: Vec<(u32, OnceCell<Option<EnclosedPoint>>)>,
}

impl<'a> PointLadder<'a> {
    pub fn new(field: &'a Field, source: &'a dyn Enclosable, limits: &'a Limits) -> Self {
        let rungs = rungs(128, limits).map(|bits| (bits, OnceCell::new())).collect();
        PointLadder { field, source, limits, rungs }
    }

    /// The first answer that `attempt` gives as the precision rises.
    pub fn climb<T>(
        &self,
        mut attempt: impl FnMut(&EnclosedPoint) -> Result<Option<T>>,
    ) -> Result<T> {
        for (bits, enclosed) in &self.rungs {
            if let Some(enclosed) =
                enclosed.get_or_init(|| EnclosedPoint::new(self.field, self.source, *bits))
                && let Some(answer) = attempt(enclosed)?
            {
                return Ok(answer);
            }
        }
        Err(precision_limit(self.limits))
    }

    /// The highest precision that has been needed.
    pub fn precision(&self) -> u32 {
        self.rungs
            .iter()
            .rfind(|(_, enclosed)| enclosed.get().is_some())
            .map_or(0, |(bits, _)| *bits)
    }
}
