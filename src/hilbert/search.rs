//! The search for the closest cusps.
//!
//! The columns in O² that lie over a cusp at distance Δ form a lattice of rank n, on which Σ qᵢ has
//! determinant D·Δ². By Hermite's inequality one of them has Σ qᵢ ≤ γₙ·(D·Δ²)^(1/n). So one list of
//! short vectors in dimension 2n meets every closer cusp, whatever the units and the ideal classes.

use std::ops::ControlFlow;

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::enclosure::{Column, EnclosedPoint, PointLadder};
use crate::arith::interval::{Interval, Mpfr, Real};
use crate::arith::module::{self, Vector};
use crate::arith::short::Short;
use crate::error::Result;
use crate::field::effort::Effort;
use crate::field::ideal::Ideal;
use crate::field::order::Order;

/// A cusp that may be closest.
pub(super) struct Candidate {
    pub column: Column,
    /// The ideal that the column generates.
    pub ideal: Ideal,
    squared_distance: Mpfr,
}

/// Distinct cusps, among which are all the closest; and the basis of O² that was searched, which is
/// empty if the first cusp found was too close for any other to matter.
pub(super) fn candidates(ladder: &PointLadder) -> Result<(Vec<Candidate>, Vec<Vector>)> {
    let mut effort = Effort::new(ladder.limits);
    ladder.climb(|enclosed| {
        let mut search = Search { order: ladder.field.order(), enclosed, found: Vec::new() };
        Ok(search.run(ladder.field.discriminant(), &mut effort)?.map(|basis| (search.found, basis)))
    })
}

struct Search<'a> {
    order: &'a Order,
    enclosed: &'a EnclosedPoint,
    found: Vec<Candidate>,
}

impl Search<'_> {
    /// Gives `None` if the enclosure is too wide.
    fn run(&mut self, discriminant: &Integer, effort: &mut Effort) -> Result<Option<Vec<Vector>>> {
        let n = self.order.degree();
        let basis = module::identity(2 * n);
        let image = |x: &Vector| self.enclosed.images(&column(x.clone())).flatten().collect();
        let Some(short) = Short::reduce(&basis, &basis.iter().map(image).collect::<Vec<_>>())
        else {
            return Ok(None);
        };
        self.offer(short.basis[0].clone());
        let volume = Mpfr::from_rational(&(hermite_power(n as u32) * discriminant), 64);
        // The radius grows by steps, since a closer cusp on the way shrinks the one that is needed.
        let (mut done, mut reach) = (Integer::new(), short.first_value().clone());
        loop {
            let least = self.least();
            if least.is_below(&least.constant(1)) {
                // The distances to two different cusps have a product of at least 1.
                return Ok(Some(Vec::new()));
            }
            let needed = short.threshold(&(volume.clone() * least).root(n as u32));
            let Some(needed) = needed else { return Ok(None) };
            if needed <= done {
                return Ok(Some(short.basis));
            }
            reach += reach.clone() * 2 / n + 1;
            let bound = needed.min(reach.clone());
            let outcome = short.each(&done, bound.clone(), |x| {
                self.offer(x);
                effort.spend(1).map_or_else(ControlFlow::Break, ControlFlow::Continue)
            });
            if let ControlFlow::Break(error) = outcome {
                return Err(error);
            }
            done = bound;
        }
    }

    /// The least squared distance so far.
    fn least(&self) -> Mpfr {
        let distances = self.found.iter().map(|cusp| cusp.squared_distance.clone());
        distances.reduce(|x, y| x.min(&y)).expect("a cusp has been offered")
    }

    fn offer(&mut self, x: Vector) {
        // A multiple of a shorter vector adds nothing.
        if module::content(&x) != 1 {
            return;
        }
        let column = column(x);
        let same =
            |cusp: &Candidate| module::is_zero(&self.order.determinant(&cusp.column, &column));
        if self.found.iter().any(same) {
            return;
        }
        let ideal = Ideal::generated(self.order, &column);
        let squared_distance = self.enclosed.squared_distance(&column, &ideal.norm);
        if !self.found.iter().any(|cusp| cusp.squared_distance.is_below(&squared_distance)) {
            self.found.retain(|cusp| !squared_distance.is_below(&cusp.squared_distance));
            self.found.push(Candidate { column, ideal, squared_distance });
        }
    }
}

fn column(mut x: Vector) -> Column {
    let sigma = x.split_off(x.len() / 2);
    [x, sigma]
}

/// γₙⁿ for Hermite's constant γₙ, or beyond dimension 8 the bound (1 + n/4)ⁿ.
fn hermite_power(n: u32) -> Rational {
    const KNOWN: [(u32, u32); 8] =
        [(1, 1), (4, 3), (2, 1), (4, 1), (8, 1), (64, 3), (64, 1), (256, 1)];
    KNOWN.get(n as usize - 1).map_or_else(|| Rational::from((n + 4, 4)).pow(n), |&x| x.into())
}
