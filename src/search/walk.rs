//! The best-first walk over the boxes, from one start and in one arithmetic.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Cost;
use super::column::Gauges;
use super::grid::{Cell, Grid};
use super::slab::{self, Basis};
use super::tree::Tree;
use crate::arith::whole::{Fit, Whole};
use crate::ring::Matrix;
use crate::ring::arithmetic::{Arithmetic, Coefficients, copied, zeros};

/// The boxes that wait may take about this many bytes.
const MAX_BYTES_WAITING: usize = 200 << 20;

/// Counts of boxes.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// Beyond this the walk looks for a better start.
    pub patience: u64,
    pub limit: u64,
}

pub(super) enum Ending {
    /// All the minimisers, and the proof.
    Complete(Vec<Matrix>, Tree),
    /// A limit was reached; this is the best matrix seen.
    Exhausted(Matrix),
    /// A move to a better start, the best matrix seen, and the boxes spent.
    Restart { frame: Matrix, best: Matrix, spent: u64 },
}

/// A box that its bound did not settle.
struct Waiting<A: Arithmetic> {
    node: usize,
    cell: Cell<A::Int>,
    locals: Coefficients<A::Elem>,
    /// The bound on the column beneath the top slab; `None` is above every cost.
    beneath: Option<A::Int>,
    basis: Option<Basis>,
}

struct Walk<'a, A: Arithmetic, C> {
    ring: A,
    cost: &'a C,
    gauges: Gauges<A>,
    /// The least cost so far, and the same in the scale of the bounds.
    best: A::Int,
    threshold: A::Int,
    /// A matrix of that cost, and all of that cost that the slabs have given.
    witness: Matrix<A::Elem>,
    minimisers: Vec<Matrix<A::Elem>>,
    tree: Tree,
    /// The bounds of the waiting boxes, with their places in `waiting`.
    queue: BinaryHeap<(Reverse<A::Int>, usize)>,
    waiting: Vec<Option<Waiting<A>>>,
    vacant: Vec<usize>,
    least: Coefficients<A::Int>,
}

/// Searches the whole orbit, with the cost of `witness` as the first to beat.
pub(super) fn search<A: Arithmetic>(
    ring: A,
    cost: &impl Cost<A>,
    witness: Matrix<A::Elem>,
    effort: Effort,
) -> Fit<Ending> {
    let gauges = Gauges::new(ring, cost.gauges())?;
    let best = cost.evaluate(&witness, None)?.expect("with nothing to beat, the cost is given");
    let outer = gauges.outer_exponent(cost.gauges(), &best)?;
    let locals = gauges.at_root(cost.gauges(), outer + 1)?;
    let mut walk = Walk {
        ring,
        cost,
        threshold: gauges.scaled(&best)?,
        gauges,
        best,
        witness,
        minimisers: Vec::new(),
        tree: Tree::new(ring.ring(), outer as u32),
        queue: BinaryHeap::with_capacity(16),
        waiting: Vec::with_capacity(7),
        vacant: Vec::with_capacity(8),
        least: zeros(locals.len()),
    };
    walk.consider(0, Cell { level: outer + 1, x: 0.into(), y: 0.into() }, locals, None)?;
    walk.run(effort)
}

impl<A: Arithmetic, C: Cost<A>> Walk<'_, A, C> {
    fn run(mut self, effort: Effort) -> Fit<Ending> {
        let ring = self.ring;
        let export = |matrix: &Matrix<A::Elem>| matrix.map(|x| ring.export(x));
        let grid = Grid::of(self.ring.ring());
        let mut candidates = Vec::new();
        // Only a bound strictly above the best cost drops a box, so every minimiser is met.
        while let Some((Reverse(bound), place)) = self.queue.pop()
            && bound <= self.threshold
        {
            let Waiting { node, cell, mut locals, beneath, mut basis } =
                self.waiting[place].take().expect("it was queued");
            self.vacant.push(place);
            if self.tree.boxes() > effort.limit || !self.has_room(&cell, &locals) {
                return Ok(Ending::Exhausted(export(&self.witness)));
            }
            // The boxes multiply where the cost is low deep in a cusp, whose slabs are all empty.
            // With that cusp at ∞ the same region lies above u = 1, and takes none.
            if self.tree.boxes() > effort.patience
                && (self.tree.boxes() / grid.children as u64).is_multiple_of(16)
                && let Some(frame) = slab::enclosing_cusp(ring.ring(), &cell, basis.clone())
            {
                return Ok(Ending::Restart {
                    frame,
                    best: export(&self.witness),
                    spent: self.tree.boxes(),
                });
            }
            if cell.level <= 0 {
                slab::list(self.ring, &cell, &mut basis, &mut candidates)?;
                for matrix in candidates.drain(..) {
                    if self.try_matrix(&matrix)? {
                        self.minimisers.push(matrix);
                    }
                }
                if beneath.is_none_or(|bound| bound > self.threshold) {
                    self.tree.list(node);
                    continue;
                }
            } else if cell.level % 16 == 0 && grid.unit(cell.level) >= 0 {
                // On a long way down to the slabs, the centre keeps the best cost in step.
                let mut centre = grid.centre(self.ring, &cell)?;
                self.ring.mul_pow2(&mut centre, grid.unit(cell.level))?;
                self.try_matrix(&Matrix::translation_in(self.ring, centre))?;
            }
            self.gauges.halve(&mut locals, grid.unit(cell.level - 1))?;
            let first = self.tree.split(node, grid.children);
            for child in 0..grid.children {
                let mut shifted = if child + 1 < grid.children {
                    copied(&locals)
                } else {
                    std::mem::take(&mut locals)
                };
                self.gauges.shift(&mut shifted, child)?;
                self.consider(first + child, grid.child(&cell, child)?, shifted, basis.as_ref())?;
            }
        }
        Ok(Ending::Complete(self.minimisers.iter().map(export).collect(), self.tree))
    }

    /// Lowers the best cost if it can, and says whether the matrix has the best cost.
    #[inline]
    fn try_matrix(&mut self, matrix: &Matrix<A::Elem>) -> Fit<bool> {
        let Some(cost) = self.cost.evaluate(matrix, Some(&self.best))? else { return Ok(false) };
        if cost >= self.best {
            return Ok(cost == self.best);
        }
        self.threshold = self.gauges.scaled(&cost)?;
        self.best = cost;
        self.witness = matrix.clone();
        self.minimisers.clear();
        Ok(true)
    }

    /// Queues a new box, unless its bound settles it.
    #[inline]
    fn consider(
        &mut self,
        node: usize,
        cell: Cell<A::Int>,
        locals: Coefficients<A::Elem>,
        basis: Option<&Basis>,
    ) -> Fit<()> {
        let column = self.gauges.column(&cell, &locals, &mut self.least)?;
        // No point has ½ < u < 1, and at u = 1 the cost itself can be bounded.
        let gauged = if cell.level > 0 { self.cost.gauged_from() } else { cell.level.min(-1) };
        let low = column.bound_below(gauged);
        let mut bound = low.clone().filter(|bound| *bound <= self.threshold);
        if cell.level >= 0 {
            let top = self.cost.bound_on_translates(&column)?;
            if top <= self.best {
                let top = self.gauges.scaled(&top)?;
                bound = Some(bound.filter(|low| *low < top).unwrap_or(top));
            }
        }
        let Some(bound) = bound else { return Ok(()) };
        let beneath = if cell.level < 0 { column.bound_below(cell.level - 1) } else { low };
        let place = self.vacant.pop().unwrap_or_else(|| {
            self.waiting.push(None);
            self.waiting.len() - 1
        });
        self.waiting[place] = Some(Waiting { node, cell, locals, beneath, basis: basis.cloned() });
        self.queue.push((Reverse(bound), place));
        Ok(())
    }

    /// Whether the waiting boxes fit in memory, if need be without those that are settled by now.
    #[inline]
    fn has_room(&mut self, cell: &Cell<A::Int>, locals: &[A::Elem]) -> bool {
        if self.queue.len() < 64 {
            return true;
        }
        let bits = self.best.bits() as usize / 2
            + locals.len() * (cell.x.bits() as usize).max(cell.level.unsigned_abs() as usize);
        let bytes = size_of::<Waiting<A>>()
            + (locals.len() + 4) * self.ring.ring().rank() * (32 + bits / 8);
        if self.queue.len() * bytes <= MAX_BYTES_WAITING {
            return true;
        }
        self.queue.retain(|(Reverse(bound), place)| {
            if *bound > self.threshold {
                self.waiting[*place] = None;
                self.vacant.push(*place);
            }
            *bound <= self.threshold
        });
        self.queue.len() * bytes <= MAX_BYTES_WAITING / 2
    }
}
