//! That a cover accounts for every γ in SL2(R): none costs less than the claim.

use malachite_nz::integer::Integer;

use super::column::{Cell, Gauge};
use super::ring::{Element, Matrix, Ring};
use super::slab::Slabs;
use super::{Audit, Checked, budget, ensure, invalid, read, steps};
use crate::certificate::minimum::{Cover, DROP, LIST, SPLIT};

/// Lower bounds on the Taylor coefficients of one gauge over a box, each as (L, e) for L·2^e.
pub(super) type Bounds = Vec<(Integer, i64)>;

/// An integer cost on SL2(R) that depends only on the point γ·j = t + uj.
pub(super) trait Cost {
    fn gauges(&self) -> &[Gauge];

    /// Above a box of side more than 1, the gauges bound the cost only where u ≤ 2 to this power,
    /// which is negative.
    fn gauged_from(&self) -> i64 {
        -1
    }

    /// A lower bound on the cost at the points above a box that are higher than that: by default,
    /// the translations by its t. `bounds` has an entry for each coefficient of each gauge.
    fn bound_on_translates(&self, cell: &Cell, bounds: &[Bounds]) -> Checked<Integer>;

    /// The cost at γ, or any lower bound on it that is above `least`.
    fn evaluate(&self, matrix: &Matrix, least: &Integer) -> Checked<Integer>;
}

/// Checks that no γ costs less than `least`. Returns a γ for every point γ·j of exactly that cost.
pub(super) fn check_cover(
    ring: Ring,
    cost: &impl Cost,
    least: &Integer,
    cover: &Cover,
    audit: &mut Audit,
) -> Checked<Vec<Matrix>> {
    let mut outside = false;
    for gauge in cost.gauges() {
        outside = outside || gauge.exceeds_outside(ring, cover.outer, least)?;
    }
    ensure!(outside, "the outer bound T = 2^{} does not exclude the points beyond it", cover.outer);

    let mut path = Path::new(ring, cover.outer);
    let (mut slabs, mut minimisers, mut listed) = (Slabs::new(ring), Vec::new(), 0u64);
    for (number, letter) in (1u64..).zip(cover.tree.bytes()) {
        ensure!(!path.finished, "the cover goes on after its last box");
        let cell = &path.cell;
        budget::charge_sums(8, read::longest([&cell.x, &cell.y, least]))?;
        // The column above the box is 0 < u ≤ min(h, 1), and no point has ½ < u < 1.
        let settled = match letter {
            DROP if cell.level > 0 => exceeds(cost, cell, cost.gauged_from(), true, least)?,
            DROP => exceeds(cost, cell, cell.level.min(-1), cell.level == 0, least)?,
            LIST => cell.level <= 0 && exceeds(cost, cell, cell.level - 1, false, least)?,
            SPLIT => true,
            _ => {
                return Err(invalid(format!("box {number} of the cover has an unknown letter")));
            }
        };
        ensure!(settled, "the bound on box {number} of the cover is not above the claimed minimum");
        if letter != DROP && cell.level <= 0 {
            for matrix in slabs.matrices(cell)? {
                let value = cost.evaluate(&matrix, least)?;
                ensure!(
                    value >= *least,
                    "the claim is not minimal: box {number} of the cover holds something smaller"
                );
                listed += 1;
                if value == *least {
                    budget::reserve(8 * (1 + minimisers.len() as u64), matrix.bits())?;
                    minimisers.push(matrix);
                }
            }
        }
        if letter == SPLIT { path.descend() } else { path.advance() }
    }
    ensure!(path.finished, "the cover has a gap: it ends before all its boxes are settled");
    let leaves = cover.tree.bytes().filter(|&letter| letter != SPLIT).count();
    steps::outer_bound(audit, least, cover.outer);
    steps::cover(audit, least, leaves, cover.tree.len(), listed);
    Ok(minimisers)
}

/// Whether the cost exceeds `least` over the box wherever u ≤ 2^top, and at u = 1 too if asked.
fn exceeds(
    cost: &impl Cost,
    cell: &Cell,
    top: i64,
    translates: bool,
    least: &Integer,
) -> Checked<bool> {
    let count =
        |gauge: &Gauge| if translates { gauge.form.len() } else { gauge.form.len().div_ceil(2) };
    let bounds =
        cost.gauges().iter().map(|gauge| cell.least_coefficients(&gauge.form, count(gauge)));
    let bounds = bounds.collect::<Checked<Vec<Bounds>>>()?;
    Ok(cost
        .gauges()
        .iter()
        .zip(&bounds)
        .any(|(gauge, bounds)| gauge.exceeds_below(bounds, top, least))
        && (!translates || cost.bound_on_translates(cell, &bounds)? > *least))
}

/// A walk through the boxes in preorder. Child k of a box lies in the direction ±1 ± δ, where bit 0
/// of k makes the first sign positive and bit 1 the second.
struct Path {
    cell: Cell,
    children: Vec<u8>,
    finished: bool,
}

impl Path {
    fn new(ring: Ring, outer: u32) -> Path {
        let Element { a: x, b: y } = Element::default();
        Path {
            cell: Cell { ring, level: i64::from(outer) + 1, x, y },
            children: Vec::new(),
            finished: false,
        }
    }

    fn direction(&self, child: u8) -> [Integer; 2] {
        let sign = |bit| Integer::from(if child & bit == 0 { -1 } else { 1 });
        [sign(1), if self.cell.ring.is_integers() { Integer::default() } else { sign(2) }]
    }

    fn enter(&mut self, child: u8) {
        let [along, across] = self.direction(child);
        let Cell { level, x, y, .. } = &mut self.cell;
        (*level, *x, *y) = (*level - 1, (&*x << 1u32) + along, (&*y << 1u32) + across);
        self.children.push(child);
    }

    /// Goes to the first child.
    fn descend(&mut self) {
        self.enter(0);
    }

    /// Goes to the next box that is not inside this one.
    fn advance(&mut self) {
        let last = if self.cell.ring.is_integers() { 1 } else { 3 };
        while let Some(child) = self.children.pop() {
            let [along, across] = self.direction(child);
            let Cell { level, x, y, .. } = &mut self.cell;
            (*level, *x, *y) = (*level + 1, (&*x - along) >> 1u32, (&*y - across) >> 1u32);
            if child < last {
                return self.enter(child + 1);
            }
        }
        self.finished = true;
    }
}
