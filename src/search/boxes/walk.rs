//! The best-first walk over the boxes, from one start and in one arithmetic.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rug::Integer;
use smallvec::SmallVec;

use super::column::Gauges;
use super::cusp::SingularCusp;
use super::grid::{Cell, Grid};
use super::layout::Layout;
use super::slab::{self, Basis};
use super::tree::Tree;
use super::{Cost, Gauge};
use crate::arith::integer::{Checked, CheckedInteger};
use crate::limits::heed_interrupt;
use crate::ring::Matrix;
use crate::ring::arithmetic::{Arithmetic, Coefficients, copied, zeros};
use crate::ring::polynomial::substitute;

/// The boxes that wait may take about this many bytes.
const MAX_BYTES_WAITING: usize = 200 << 20;
/// In the slabs of flat boxes, this many short vectors count as a box.
const VECTORS_PER_BOX: u64 = 64;
/// Room is made at first for this many boxes to wait, which is enough for most searches.
const PLACES: usize = 14;

/// Counts of boxes.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// Beyond this the walk looks for a better start or layout.
    pub patience: u64,
    pub limit: u64,
}

pub(super) enum Ending {
    /// All the minimisers, and the proof.
    Complete(Vec<Matrix>, Tree),
    /// A limit was reached; this is the best matrix seen.
    Exhausted(Matrix),
    /// A move to a better start, the layout there, the best matrix seen, and the boxes spent.
    Restart { frame: Matrix, layout: Layout, best: Matrix, spent: u64 },
}

/// A box that its bound did not settle.
struct Waiting<A: Arithmetic> {
    node: usize,
    cell: Cell<A::Int>,
    /// The bound on the column beneath the top slab; `None` is above every cost.
    beneath: Option<A::Int>,
    basis: Option<Basis>,
}

struct Walk<'a, A: Arithmetic, C> {
    ring: A,
    cost: &'a C,
    layout: &'a Layout,
    gauges: Gauges<A>,
    /// At a singular cusp: the fraction of [`SingularCusp::gain`], over that of the cost.
    gain: Option<(Integer, Integer)>,
    /// The least cost so far, and the same in the scale of the bounds.
    best: A::Int,
    threshold: A::Int,
    /// A matrix of that cost, and all of that cost that the slabs have given.
    witness: Matrix<A::Elem>,
    minimisers: SmallVec<[Matrix<A::Elem>; 2]>,
    tree: Tree,
    /// The bounds of the waiting boxes, with their places in `waiting`.
    queue: BinaryHeap<(Reverse<A::Int>, usize)>,
    waiting: Vec<Option<Waiting<A>>>,
    vacant: Vec<usize>,
    /// The expansions at the box of each place, end to end. Each takes `width` coefficients.
    expansions: Vec<A::Elem>,
    width: usize,
    least: Coefficients<A::Int>,
    /// The short vectors that the slabs of flat boxes have taken.
    vectors: u64,
}

/// Searches the whole orbit, with the cost of `witness` as the first to beat.
pub(super) fn search<A: Arithmetic>(
    ring: A,
    cost: &impl Cost<A>,
    witness: Matrix<A::Elem>,
    layout: &Layout,
    effort: Effort,
) -> Checked<Ending> {
    let (moved, mut gain);
    let (forms, gauges) = match singular_cusp(ring, layout) {
        None => {
            gain = None;
            (cost.gauges(), Gauges::new(ring, cost.gauges())?)
        }
        Some(cusp) => {
            let first = &cost.gauges()[0];
            let form = substitute(ring, &first.form, &cusp.matrix.try_map(|x| ring.import(x))?)?;
            gain = Some(cusp.gain(ring.ring(), form.len() - 1));
            gain = gain.zip(cost.on_unit_circles()).map(|((p, q), k)| (p, q * k));
            moved = [Gauge { form, times_w: first.times_w, plus: first.plus }];
            (&moved[..], Gauges::new(ring, &moved)?.at_cusp(cusp)?)
        }
    };
    let best = cost.evaluate(&witness, None)?.expect("with nothing to beat, the cost is given");
    let best = cost.ceiling().filter(|ceiling| **ceiling < best).cloned().unwrap_or(best);
    let outer = gauges.outer_exponent(forms, &best)?.max(i64::from(layout.flatness) - 1);
    let locals = gauges.at_root(forms, outer + 1)?;
    let mut walk = Walk {
        ring,
        cost,
        layout,
        gain,
        threshold: gauges.scaled(&best)?,
        gauges,
        best,
        witness,
        minimisers: SmallVec::new(),
        tree: Tree::new(ring.ring(), outer as u32, layout.clone()),
        queue: BinaryHeap::with_capacity(PLACES),
        waiting: Vec::with_capacity(PLACES),
        vacant: Vec::with_capacity(PLACES),
        expansions: Vec::with_capacity(PLACES * locals.len()),
        width: locals.len(),
        least: zeros(locals.len()),
        vectors: 0,
    };
    let place = walk.take_place();
    walk.expansions.clone_from_slice(&locals);
    walk.consider(0, Cell::root(outer as u32), place, None)?;
    walk.run(effort, &locals)
}

/// Over Z the compiler sees that there is none.
#[inline]
fn singular_cusp(ring: impl Arithmetic, layout: &Layout) -> Option<&SingularCusp> {
    layout.cusp.as_deref().filter(|_| !ring.ring().is_integers())
}

impl<A: Arithmetic, C: Cost<A>> Walk<'_, A, C> {
    /// `root` has the expansions at the root box.
    fn run(mut self, effort: Effort, root: &Coefficients<A::Elem>) -> Checked<Ending> {
        let ring = self.ring;
        let export = |matrix: &Matrix<A::Elem>| matrix.map(|x| ring.export(x));
        let grid = Grid::of(self.ring.ring());
        let (mut candidates, mut halved) = (Vec::new(), copied(root));
        let mut next_layout_check = effort.patience;
        // Only a bound strictly above the best cost drops a box, so every minimiser is met.
        while let Some((Reverse(bound), place)) = self.queue.pop()
            && bound <= self.threshold
        {
            heed_interrupt();
            let Waiting { node, cell, beneath, mut basis } =
                self.waiting[place].take().expect("it was queued");
            self.vacant.push(place);
            crate::limits::heed_interrupt();
            let has_room = self.has_room(&cell);
            if !ring.ring().is_integers() && (self.tree.boxes() > next_layout_check || !has_room) {
                next_layout_check *= 2;
                if let Some((frame, layout)) =
                    self.layout.better(ring, &self.tree, &self.gauges, root)?
                {
                    return Ok(self.restart(frame, layout));
                }
            }
            if self.spent() > effort.limit || !has_room {
                return Ok(Ending::Exhausted(export(&self.witness)));
            }
            // The boxes multiply where the cost is low deep in a cusp, whose slabs are all empty.
            // With that cusp at ∞ the same region lies above u = 1, and takes none.
            if self.tree.boxes() > effort.patience
                && self.layout.is_plain()
                && (self.tree.boxes() / grid.children as u64).is_multiple_of(16)
                && let Some(frame) = slab::enclosing_cusp(ring.ring(), &cell, basis.clone())
            {
                return Ok(self.restart(frame, Layout::default()));
            }
            if self.top(&cell) <= 0 {
                if ring.ring().is_integers() || self.layout.is_plain() {
                    slab::list(ring, &cell, &mut basis, &mut candidates)?;
                } else if !self.list_ball(&cell, &mut basis, effort, &mut candidates)? {
                    return Ok(Ending::Exhausted(export(&self.witness)));
                }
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
                self.try_matrix(&match singular_cusp(ring, self.layout) {
                    Some(cusp) => cusp
                        .translated(ring.ring(), &export(&self.witness), &ring.export(&centre))
                        .try_map(|x| ring.import(x))?,
                    None => Matrix::translation_in(ring, centre),
                })?;
            }
            let locals = &self.expansions[self.span(place)];
            self.gauges.halve(locals, &mut halved, grid.unit(cell.level - 1))?;
            let first = self.tree.split(node, grid.children);
            for child in 0..grid.children {
                let place = self.take_place();
                let span = self.span(place);
                self.gauges.shift(&halved, &mut self.expansions[span], child)?;
                self.consider(first + child, grid.child(&cell, child)?, place, basis.as_ref())?;
            }
        }
        Ok(Ending::Complete(self.minimisers.iter().map(export).collect(), self.tree))
    }

    #[inline(always)]
    fn take_place(&mut self) -> usize {
        self.vacant.pop().unwrap_or_else(|| {
            self.waiting.push(None);
            self.expansions.resize_with(self.waiting.len() * self.width, Default::default);
            self.waiting.len() - 1
        })
    }

    /// Where the expansions of a place are.
    #[inline(always)]
    fn span(&self, place: usize) -> Range<usize> {
        let start = place * self.width;
        start..start + self.width
    }

    /// The power of 2 that bounds u in the column above a box, unless it is positive.
    #[inline]
    fn top(&self, cell: &Cell<A::Int>) -> i64 {
        cell.level
            - if self.ring.ring().is_integers() { 0 } else { i64::from(self.layout.flatness) }
    }

    #[inline]
    fn spent(&self) -> u64 {
        self.tree.boxes() + self.vectors / VECTORS_PER_BOX
    }

    fn restart(&self, frame: Matrix, layout: Layout) -> Ending {
        let best = self.witness.map(|x| self.ring.export(x));
        Ending::Restart { frame, layout, best, spent: self.spent() }
    }

    /// Lists a slab of a layout that is not plain, and says whether the effort was enough.
    fn list_ball(
        &mut self,
        cell: &Cell<A::Int>,
        basis: &mut Option<Basis>,
        effort: Effort,
        found: &mut Vec<Matrix<A::Elem>>,
    ) -> Checked<bool> {
        let allowed = effort.limit.saturating_sub(self.spent()).saturating_mul(VECTORS_PER_BOX);
        let mut left = allowed;
        let Some(matrices) = slab::list_in(self.ring.ring(), self.layout, cell, basis, &mut left)
        else {
            return Ok(false);
        };
        self.vectors += allowed - left;
        for matrix in matrices {
            found.push(matrix.try_map(|x| self.ring.import(x))?);
        }
        Ok(true)
    }

    /// Lowers the best cost if it can, and says whether the matrix has the best cost.
    #[inline]
    fn try_matrix(&mut self, matrix: &Matrix<A::Elem>) -> Checked<bool> {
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

    /// Queues a new box, whose expansions are at this place, unless its bound settles it.
    #[inline(always)]
    fn consider(
        &mut self,
        node: usize,
        cell: Cell<A::Int>,
        place: usize,
        basis: Option<&Basis>,
    ) -> Checked<()> {
        let (level, locals) = (self.top(&cell), &self.expansions[self.span(place)]);
        let column = self.gauges.column(&cell, locals, &mut self.least)?;
        // No point has ½ < u < 1, and at u = 1 the cost itself can be bounded.
        let gauged = if level > 0 { self.cost.gauged_from() } else { level.min(-1) };
        let low = column.bound_below(gauged);
        let mut bound = low.clone().filter(|bound| *bound <= self.threshold);
        if level >= 0 && singular_cusp(self.ring, self.layout).is_some() {
            // Here points do have ½ < u < 1.
            let mut top = column.bound_below(0).filter(|top| *top <= self.threshold);
            if let (Some(bombieri), Some((p, q))) =
                (top.take_if(|_| self.gain.is_some()), &self.gain)
            {
                let least = self.gauges.least_norm_nearby(&cell, locals)? * p / q;
                if least <= self.best.export() {
                    top = Some(bombieri.max(self.gauges.scaled(&A::Int::import(&least)?)?));
                }
            }
            bound = bound.into_iter().chain(top).min();
        } else if level >= 0 {
            let top = self.cost.bound_on_translates(&column)?;
            if top <= self.best {
                let top = self.gauges.scaled(&top)?;
                bound = Some(bound.filter(|low| *low < top).unwrap_or(top));
            }
        }
        let Some(bound) = bound else {
            self.vacant.push(place);
            return Ok(());
        };
        let beneath = if level < 0 { column.bound_below(level - 1) } else { low };
        self.waiting[place] = Some(Waiting { node, cell, beneath, basis: basis.cloned() });
        self.queue.push((Reverse(bound), place));
        Ok(())
    }

    /// Whether the waiting boxes fit in memory, if need be without those that are settled by now.
    #[inline]
    fn has_room(&mut self, cell: &Cell<A::Int>) -> bool {
        if self.queue.len() < 64 {
            return true;
        }
        let bits = self.best.bits() as usize / 2
            + self.width * (cell.x.bits() as usize).max(cell.level.unsigned_abs() as usize);
        let bytes =
            size_of::<Waiting<A>>() + (self.width + 4) * self.ring.ring().rank() * (32 + bits / 8);
        if self.queue.len() * bytes <= MAX_BYTES_WAITING {
            return true;
        }
        self.queue.retain(|(Reverse(bound), place)| {
            if *bound > self.threshold {
                self.waiting[*place] = None;
                self.expansions[place * self.width..][..self.width].fill_with(Default::default);
                self.vacant.push(*place);
            }
            *bound <= self.threshold
        });
        self.queue.len() * bytes <= MAX_BYTES_WAITING / 2
    }
}
