//! The elements of small norm in an ideal, up to units.
//!
//! A fundamental parallelepiped of the logarithms of the units is cut into cells. In each, an
//! element of small norm is a short vector for suitable weights, so the work is linear in the
//! regulator.

use std::ops::ControlFlow;

use rug::Integer;

use super::effort::Effort;
use super::embedding::{Embedded, Table, inner, sum};
use crate::arith::interval::{
    Attempt, BINARY64, Binary64, Interval, Mpfr, Real, climb, precision_limit,
};
use crate::arith::module::{self, Vector};
use crate::arith::short::Short;
use crate::error::Result;
use crate::limits::Limits;

/// A lattice of elements under the form Σ |φᵢ(x) / 2^eᵢ|². The two embeddings of a place have one exponent.
pub(super) struct Weighted<'a> {
    pub ring: &'a Embedded,
    pub basis: &'a [Vector],
    pub exponents: &'a [i32],
}

impl Weighted<'_> {
    pub fn reduce(mut self, limits: &Limits) -> Result<Short> {
        // The terms of a conjugate have the size of the coordinates, and it has that of its weight.
        let longest = self.basis.iter().map(|x| module::bits(x)).max().unwrap_or(0);
        let least = self.exponents.iter().copied().min().unwrap_or(0);
        climb(&mut self, longest.saturating_add_signed(-least).saturating_add(24), limits)
    }
}

impl Attempt for Weighted<'_> {
    type Output = Short;

    fn attempt<I: Interval>(&mut self, bits: u32) -> Result<Option<Short>> {
        Ok(self.ring.at::<I>(bits).and_then(|embedding| {
            let image = |x: &Vector| {
                embedding.of(x).iter().zip(self.exponents).map(|(x, e)| x.scaled(-e)).collect()
            };
            Short::reduce(self.basis, &self.basis.iter().map(image).collect::<Table<I>>())
        }))
    }
}

#[derive(Debug)]
pub(super) struct Cover {
    /// The number of cells along each unit.
    pub cuts: Vec<u32>,
    /// `half_edges[i][k]` is coordinate i of half the edge of a cell along unit k.
    half_edges: Table<Binary64>,
    /// For each vertex v of the cell around the origin, the numbers exp(2vᵢ).
    vertices: Table<Binary64>,
}

impl Cover {
    /// For the norms up to Minkowski's bound, in the degree n. `logs[k][i]` is ln |φᵢ(εₖ)|.
    pub fn new(logs: &Table<Mpfr>, n: usize) -> Cover {
        Cover::with_side(logs, n, 0.0)
    }

    /// For very small norms, whose cells can be so much larger that each has a few dozen vectors.
    pub fn coarse(logs: &Table<Mpfr>, n: usize, discriminant: &Integer) -> Cover {
        let (degree, rank) = (n as f64, logs.len() as f64);
        let stretch = (11.0 * discriminant.to_f64().abs().sqrt()).powf(2.0 / degree) * 2.3 / degree;
        // A multiple of 1/8 does not depend on the last bits of a logarithm.
        Cover::with_side(logs, n, (10.0 * stretch.ln() / rank.sqrt()).floor() / 8.0)
    }

    fn with_side(logs: &Table<Mpfr>, n: usize, side: f64) -> Cover {
        let rank = logs.len();
        // The least side balances the cost of reducing a cell against that of its vectors.
        let side = side.max(1.0 + 2.4 / rank as f64);
        let cut = |log: &Vec<Mpfr>| (inner(log, log).sqrt().upper().to_f64() / side).ceil() as u32;
        let cuts: Vec<u32> = logs.iter().map(cut).collect();
        let half_edge = |log: &Mpfr, cut: &u32| {
            Binary64::from_interval(log, BINARY64) / constant(2 * i64::from(*cut))
        };
        let row = |i| logs.iter().zip(&cuts).map(|(log, cut)| half_edge(&log[i], cut)).collect();
        let mut cover = Cover { half_edges: (0..n).map(row).collect(), cuts, vertices: vec![] };
        let vertex = |signs: u64| {
            let steps: Vec<i64> = (0..rank).map(|k| 2 * (signs >> k & 1) as i64 - 1).collect();
            cover.point(&steps).map(|v| v.scaled(1).exp()).collect()
        };
        cover.vertices = (0..1 << rank).map(vertex).collect();
        cover
    }

    /// The point that is so many half edges from the origin.
    fn point(&self, steps: &[i64]) -> impl Iterator<Item = Binary64> {
        self.half_edges.iter().map(move |row| {
            row.iter().zip(steps).fold(constant(0), |sum, (edge, &step)| sum + edge.times(step))
        })
    }

    /// Visits, among other elements of the ideal with this basis, an associate of each one whose norm
    /// is at most `norm` in absolute value. It stops as soon as the visitor gives an answer.
    pub fn search<T>(
        &self,
        ring: &Embedded,
        basis: &[Vector],
        norm: &Integer,
        effort: &mut Effort,
        mut visit: impl FnMut(Vector) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let cells = self.cuts.iter().fold(1u64, |cells, &cut| cells.saturating_mul(cut.into()));
        let radius = Mpfr::from_integer(norm, 64).square().root(basis.len() as u32);
        let mut basis = basis.to_vec();
        for cell in 0..cells {
            let weight = ring.weight(&basis[0]);
            effort.spend(1 + 16 * weight)?;
            let (exponents, stretch) = self.weights(cell);
            let short =
                Weighted { ring, basis: &basis, exponents: &exponents }.reduce(effort.limits)?;
            let bound = short.threshold(&(Mpfr::from_interval(&stretch, 64) * &radius));
            let bound = bound.ok_or_else(|| precision_limit(effort.limits))?;
            let outcome = short.each(&Integer::new(), bound, |x| {
                match effort.spend(1 + weight / 2).and_then(|()| visit(x)) {
                    Ok(None) => ControlFlow::Continue(()),
                    stop => ControlFlow::Break(stop),
                }
            });
            if let ControlFlow::Break(stop) = outcome {
                return stop;
            }
            basis = short.basis;
        }
        Ok(None)
    }

    /// Exponents that suit a cell, and the most that Σ exp(2vᵢ) / 4^eᵢ can be for v in it. That sum
    /// is convex, so it is greatest at a vertex.
    fn weights(&self, mut cell: u64) -> (Vec<i32>, Binary64) {
        let step = |&cut: &u32| {
            let place = (cell % u64::from(cut)) as i64;
            cell /= u64::from(cut);
            2 * place + 1 - i64::from(cut)
        };
        let steps: Vec<i64> = self.cuts.iter().map(step).collect();
        let ln2 = constant(2).ln();
        let (exponents, offsets): (Vec<i32>, Vec<Binary64>) = (self.point(&steps))
            .map(|centre| {
                let exponent = (centre.middle() / std::f64::consts::LN_2).round() as i32;
                (exponent, (centre - ln2.times(exponent.into())).scaled(1).exp())
            })
            .unzip();
        let sums = self.vertices.iter().map(|v| sum(v.iter().zip(&offsets).map(|(v, x)| *v * x)));
        (exponents, sums.fold(constant(0), |most, sum| most.max(&sum)))
    }
}

fn constant(x: i64) -> Binary64 {
    Binary64::from_i64(x, BINARY64)
}
