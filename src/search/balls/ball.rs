//! A ball around the points that the small forms of a region can have.
//!
//! Not every point can be far from its centre at once, since the product of the bounds would be too
//! large. So the sum of the distances is bounded too, which in a high degree leaves far fewer vectors.

use super::logarithm::Log;
use super::plane::Plane;
use super::region::{Ceiling, Member, Region};
use crate::arith::interval::{Approximate, Interval, Mpfr};

/// The parts into which the reach of a disc is divided.
pub(super) const LEVELS: usize = 64;

/// With R a disc's `reach` and r the distance from its centre, each 2·cosh r/R is at most 1, and their
/// sum is at most `total`/[`LEVELS`].
pub(super) struct Ball {
    pub discs: Vec<Disc>,
    pub total: usize,
}

/// Its centre is t + u·i.
pub(super) struct Disc {
    pub t: Mpfr,
    pub u: Mpfr,
    pub reach: Mpfr,
}

impl Ball {
    /// The ball of a pruned region about the centres of some cells.
    pub fn around<I: Interval>(
        planes: &[Plane<I>],
        region: &Region,
        centres: &[Member],
        ceiling: &Ceiling,
    ) -> Ball {
        let (mut discs, mut fractions) = (Vec::new(), Vec::new());
        for ((plane, members), centre) in planes.iter().zip(&region.0).zip(centres) {
            let centre = plane.cell(centre);
            let reaches: Vec<I> = members.iter().map(|x| plane.cell(x).reach(centre)).collect();
            let reach = reaches.iter().map(I::upper).reduce(Approximate::greater);
            let reach = I::point(&reach.expect("a region is not empty"));
            let fraction = |x: I| f64::above(&(x / &reach).upper().to_float(), 0);
            fractions.push(reaches.into_iter().map(fraction).collect());
            let [t, u, reach] =
                [&centre.t, &centre.u, &reach].map(|x| Mpfr::from_interval(x, x.bits()));
            discs.push(Disc { t, u, reach });
        }
        Ball { discs, total: total_level(region, fractions, ceiling) }
    }
}

/// The greatest sum of levels over one cell of each plane, among the choices that the ceiling allows.
/// Each cell has the fraction of its disc's reach that it needs.
pub(super) fn total_level(
    region: &Region,
    fractions: impl IntoIterator<Item = Vec<f64>>,
    ceiling: &Ceiling,
) -> usize {
    let lower = |least: &mut Option<Log>, x: Log| *least = Some(least.map_or(x, |y| y.min(x)));
    // `least[k]` is the least bound over the planes so far, for cells whose levels add up to k.
    let mut least = vec![Some(0)];
    for (members, fractions) in region.0.iter().zip(fractions) {
        let mut own = [None; LEVELS + 1];
        for (member, fraction) in members.iter().zip(fractions) {
            // The product with a power of 2 is exact.
            let level = (fraction * LEVELS as f64).ceil().min(LEVELS as f64) as usize;
            lower(&mut own[level], member.bounds.least);
        }
        let mut sums = vec![None; least.len() + LEVELS];
        for (j, y) in own.iter().enumerate().filter_map(|(j, y)| Some((j, (*y)?))) {
            for (sum, x) in sums[j..].iter_mut().zip(&least) {
                x.inspect(|x| lower(sum, x + y));
            }
        }
        least = sums;
    }
    let high = region.extremes().into_iter().flatten().map(|bounds| bounds.high).sum();
    least.iter().rposition(|sum| sum.is_some_and(|sum| sum <= ceiling.allowance(high))).unwrap_or(0)
}
