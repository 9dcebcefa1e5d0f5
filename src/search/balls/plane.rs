//! The half-plane of one embedding, cut into cells with a lower bound on each.

use super::Stop;
use super::conjugate::Conjugate;
use super::logarithm::{BIT, INFINITE, Log, above, below};
use super::region::{Bounds, Member};
use super::tree::Tree;
use crate::arith::interval::{Approximate, BINARY64, Interval};
use crate::certificate::field_minimum as written;
use crate::field::effort::Effort;

/// The rectangle within 2^`width` of t and 2^`height` of u.
pub(super) struct Cell<I> {
    pub t: I,
    pub u: I,
    width: i32,
    height: i32,
    pub bounds: Bounds,
    /// About the value at the centre.
    pub value: Log,
}

pub(super) struct Plane<I> {
    conjugate: Conjugate<I>,
    slope: usize,
    outer: i32,
    pub cells: Tree<Cell<I>>,
    /// Beside the root of the tree, and above it.
    pub outside: [Bounds; 2],
    /// The cell that has had the least value at its centre.
    pub lowest: usize,
}

impl<I: Interval> Plane<I> {
    /// The root reaches 2^`margin` times as far as the roots of the form.
    pub fn new(conjugate: &Conjugate<I>, slope: usize, margin: i32) -> Result<Self, Stop> {
        let (outer, zero) = (conjugate.root_bound() + margin, conjugate.g[0].constant(0));
        let edge = zero.constant(1).scaled(outer);
        let [beside, over] = conjugate.outside(outer, slope).map(|x| conjugate.log_below(&x));
        let outside = [
            Bounds { least: beside, low: -INFINITE, high: above(&edge) },
            Bounds { least: over, low: below(&edge), high: INFINITE },
        ];
        let taylor = conjugate.expand(&zero, outer);
        let root = conjugate.cell(slope, &taylor, (zero, outer), (edge.scaled(-1), outer - 1))?;
        let (conjugate, cells) = (conjugate.clone(), Tree::new(root));
        Ok(Plane { conjugate, slope, outer, cells, outside, lowest: 0 })
    }

    /// Halves a cell across its longer side.
    pub fn halve(&mut self, k: usize, effort: &mut Effort) -> Result<[usize; 2], Stop> {
        let (Plane { conjugate, slope, .. }, Cell { t, u, width, height, .. }) =
            (&*self, &self.cells[k]);
        effort.spend(2 * conjugate.cost())?;
        let step = |sign: i64, size: i32| t.constant(sign).scaled(size - 1);
        let (coordinate, [first, second]) = if width > height {
            let half = |sign| {
                let t = step(sign, *width) + t;
                let taylor = conjugate.expand(&t, width - 1);
                conjugate.cell(*slope, &taylor, (t, width - 1), (u.clone(), *height))
            };
            ('t', [-1, 1].map(half))
        } else {
            let taylor = conjugate.expand(t, *width);
            let half = |sign| {
                let u = step(sign, *height) + u;
                conjugate.cell(*slope, &taylor, (t.clone(), *width), (u, height - 1))
            };
            ('u', [-1, 1].map(half))
        };
        let halves = self.cells.halve(k, coordinate, [first?, second?]);
        for half in halves {
            if self.cells[half].value < self.cells[self.lowest].value {
                self.lowest = half;
            }
        }
        Ok(halves)
    }

    /// The cell of a member of a region that has been refined.
    pub fn cell(&self, member: &Member) -> &Cell<I> {
        &self.cells[member.cell.expect("the outside is pruned")]
    }

    /// About the time that a cell takes, in microseconds.
    pub fn cell_time(&self) -> f64 {
        2.0 * self.conjugate.cost() as f64
    }

    pub fn written(&self) -> written::Plane {
        written::Plane { outer: self.outer, tree: self.cells.letters() }
    }
}

impl<I: Interval> Conjugate<I> {
    /// The effort that one cell counts for.
    pub fn cost(&self) -> u64 {
        let (terms, bits) = (self.g.len().pow(2) as u64, self.g[0].bits());
        1 + if bits == BINARY64 { terms / 128 } else { terms * u64::from(512 + bits) / 4096 }
    }

    fn log_below(&self, bound: &I) -> Log {
        below(bound) + 2 * BIT * Log::from(self.exponent)
    }

    fn cell(
        &self,
        slope: usize,
        [centre, least]: &[Vec<I>; 2],
        (t, width): (I, i32),
        (u, height): (I, i32),
    ) -> Result<Cell<I>, Stop> {
        let value = self.weigh(centre, slope, &u, &u);
        if !value.width().scaled(12).is_below(&value) || !value.is_bounded() {
            return Err(Stop::Precision);
        }
        let radius = u.constant(1).scaled(height);
        let (low, high) = (u.clone() - &radius, radius + &u);
        let least = self.log_below(&self.weigh(least, slope, &low, &high));
        let bounds = Bounds { least, low: below(&low), high: above(&high) };
        Ok(Cell { t, u, width, height, bounds, value: self.log_below(&value) })
    }
}

impl<I: Interval> Cell<I> {
    /// Whether it is large in the hyperbolic metric, or its bound is further than `tolerance` from
    /// its value.
    pub fn is_coarse(&self, tolerance: Log) -> bool {
        let Bounds { least, low, high } = self.bounds;
        high - low > BIT + BIT / 4 || self.width > self.height + 1 || self.value - least > tolerance
    }

    /// About log₂ of [`Cell::reach`], which may be far beyond the range of binary64.
    pub fn guess_reach(&self, other: &Self) -> f64 {
        let bits = |log: Log| log as f64 / BIT as f64;
        let [u, base] = [self, other].map(|cell| bits(cell.bounds.low + cell.bounds.high) / 2.0);
        let across = (self.t.lower() - other.t.lower()).log2();
        let most = across.max(u).max(base);
        let squares: f64 = [across, u, base].iter().map(|log| (2.0 * (log - most)).exp2()).sum();
        // The bounds on u are each wider than the cell by about two steps.
        2.0 * most + squares.log2() - u - base + 0.6 * bits(self.bounds.high - self.bounds.low - 3)
    }

    /// An upper bound for 2·cosh of the distance from the centre of `other` to a point of this cell.
    pub fn reach(&self, other: &Self) -> I {
        let one = self.t.constant(1);
        let across = ((self.t.clone() - &other.t).abs() + one.scaled(self.width)).square();
        let (base, radius) = (across + other.u.square(), one.scaled(self.height));
        // (base + u²)/u is convex in u.
        let at = |u: I| base.clone() / &u + u;
        at(self.u.clone() - &radius).max(&at(radius + &self.u)) / &other.u
    }
}
