//! That a cover accounts for every γ in SL2(R): none costs less than the claim.

use malachite_nz::integer::Integer;

use super::algebra::CommutativeRing;
pub(super) use super::column::Bounds;
use super::column::{Cell, Gauge};
use super::ring::{Element, Matrix, Ring};
use super::singular::SingularCusp;
use super::slab::Slabs;
use super::{Audit, Checked, budget, ensure, invalid, read, steps};
use crate::certificate::minimum::{Cover, DROP, LIST, SPLIT};

/// No ring has a use for more: a slab would have over 2⁶⁴ short vectors.
const MAX_FLATNESS: u32 = 64;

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

    /// A k with |(Φ·γ)(x, y)|² ≤ k·cost(γ) whenever |x| = |y| = 1, for the first gauge Φ.
    fn on_unit_circles(&self) -> Option<u64> {
        None
    }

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
    ensure!(
        cover.is_plain() || !ring.is_integers(),
        "a cover over Z has neither flat boxes nor a singular cusp"
    );
    // So the column of the root reaches u = 1.
    ensure!(
        cover.flatness <= cover.outer.saturating_add(1).min(MAX_FLATNESS),
        "the boxes of the cover are too flat"
    );
    let cusp =
        cover.singular_cusp.as_ref().map(|cusp| SingularCusp::read(ring, cusp)).transpose()?;
    let moved = cusp
        .as_ref()
        .map(|cusp| cost.gauges()[0].moved(ring, &cusp.matrix, &cusp.determinant))
        .transpose()?;
    let gauges = moved.as_ref().map_or(cost.gauges(), std::slice::from_ref);
    let claim = Claim { cost, gauges, cusp: cusp.as_ref(), least };

    let mut outside = false;
    for gauge in gauges {
        outside = outside || gauge.exceeds_outside(ring, cover.outer, least)?;
    }
    ensure!(outside, "the outer bound T = 2^{} does not exclude the points beyond it", cover.outer);

    let mut path = Path::new(ring, cover);
    let (mut slabs, mut minimisers, mut listed) = (Slabs::new(ring, claim.cusp), Vec::new(), 0u64);
    let boxes = || {
        for (number, letter) in (1u64..).zip(cover.tree.bytes()) {
            ensure!(!path.finished, "the cover goes on after its last box");
            let (cell, top) = (&path.cell, path.cell.top());
            budget::charge_sums(8, read::longest([&cell.x, &cell.y, least]))?;
            // The column above the box is 0 < u ≤ min(2^top, 1).
            let settled = match letter {
                DROP if top > 0 => claim.exceeds(cell, cost.gauged_from(), true)?,
                DROP => claim.exceeds(cell, top.min(-1), top == 0)?,
                LIST => top <= 0 && claim.exceeds(cell, top - 1, false)?,
                SPLIT => true,
                _ => {
                    return Err(invalid(format!(
                        "box {number} of the cover has an unknown letter"
                    )));
                }
            };
            ensure!(
                settled,
                "the bound on box {number} of the cover is not above the claimed minimum"
            );
            if letter != DROP && top <= 0 {
                slabs.list(cell, &mut |matrix| {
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
                Ok(())
            })?;
            }
            if letter == SPLIT { path.descend() } else { path.advance() }
        }
        Ok(())
    };
    budget::allowing(allowance(ring, &gauges[0], cover, audit), boxes)?;
    ensure!(path.finished, "the cover has a gap: it ends before all its boxes are settled");
    let leaves = cover.tree.bytes().filter(|&letter| letter != SPLIT).count();
    if let Some(cusp) = &cusp {
        steps::singular_cusp(audit, &cusp.matrix);
    }
    steps::outer_bound(audit, least, cover.outer);
    steps::cover(audit, least, leaves, cover.tree.len(), listed);
    Ok(minimisers)
}

/// The bytes that the boxes count as, beyond their letters. A box takes n² products of numbers that
/// grow with the degree n, and a flat one lists many vectors. The engine's own work is bounded by its
/// limit on effort, so this is too.
fn allowance(ring: Ring, gauge: &Gauge, cover: &Cover, audit: &Audit) -> u64 {
    let (n, bits) = (gauge.form.len() as u64, ring.longest(&gauge.form));
    let centre = bits.min(cover.outer.into()) + 64;
    let shift = (n * n).saturating_mul(budget::product(bits + n * centre, centre));
    let each = shift / if ring.is_integers() { 400_000 } else { 100_000 };
    let each = each + if cover.is_plain() { 0 } else { 32 };
    each.saturating_mul(cover.tree.len() as u64).min(audit.limits.effort.saturating_mul(8))
}

/// That the cost is at least `least`, with the gauges as the boxes see them.
struct Claim<'a, C> {
    cost: &'a C,
    gauges: &'a [Gauge],
    cusp: Option<&'a SingularCusp>,
    least: &'a Integer,
}

impl<C: Cost> Claim<'_, C> {
    /// Whether the cost exceeds `least` over the box wherever u ≤ 2^top, and higher up too if asked.
    fn exceeds(&self, cell: &Cell, top: i64, higher: bool) -> Checked<bool> {
        let Claim { cost, gauges, least, .. } = *self;
        let count =
            |gauge: &Gauge| if higher { gauge.form.len() } else { gauge.form.len().div_ceil(2) };
        let bounds = gauges.iter().map(|gauge| cell.least_coefficients(&gauge.form, count(gauge)));
        let bounds = bounds.collect::<Checked<Vec<Bounds>>>()?;
        let below = |top| {
            gauges
                .iter()
                .zip(&bounds)
                .any(|(gauge, bounds)| gauge.exceeds_below(bounds, top, least))
        };
        Ok(below(top)
            && match (self.cusp, cost.on_unit_circles()) {
                _ if !higher => true,
                // No point has ½ < u < 1.
                (None, _) => cost.bound_on_translates(cell, &bounds)? > *least,
                (Some(_), None) => below(0),
                (Some(cusp), Some(k)) => {
                    below(0) || cusp.exceeds_on_unit_circles(cell, &gauges[0], k, least)?
                }
            })
    }
}

/// A walk through the boxes in preorder. Child k of a box lies in the direction ±1 ± δ, where bit 0
/// of k makes the first sign positive and bit 1 the second.
struct Path {
    cell: Cell,
    children: Vec<u8>,
    finished: bool,
}

impl Path {
    fn new(ring: Ring, cover: &Cover) -> Path {
        let Element { a: x, b: y } = Element::default();
        Path {
            cell: Cell { ring, level: i64::from(cover.outer) + 1, x, y, flatness: cover.flatness },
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
