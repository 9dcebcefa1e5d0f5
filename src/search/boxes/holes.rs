//! A guess at when to change the layout of the boxes.
//!
//! Over an imaginary quadratic order the orbit of j has large holes, and the boxes multiply with
//! the volume of the one that holds the least Bombieri norm. Only the speed depends on the guess.

use rug::Integer;

use super::column::Gauges;
use super::cusp::Cusp;
use super::grid::{Cell, Grid};
use super::layout::Layout;
use super::slab;
use super::tree::Tree;
use crate::arith::integer::Checked;
use crate::certificate::minimum::SPLIT;
use crate::ring::Matrix;
use crate::ring::arithmetic::{Arithmetic, Coefficients, copied};

/// A cusp is moved to ∞ if the least Bombieri norm lies at a height of 2 to this power in it.
const DEEP: i64 = 4;
/// The boxes are made flatter when this many of one level have been split.
const CROWD: usize = 64;
/// They are then made 2 to this power times as wide. Their balls still fit in the hole.
const STEP: u32 = 3;
/// Up to this |D| flat boxes gain little, and wait until there are [`MANY`] plain ones.
const SMALL_DISCRIMINANT: i64 = 256;
const MANY: u64 = 50_000;

impl Layout {
    /// A move of the start and a layout that should take fewer boxes than `tree` is going to.
    /// `root` has the expansions at its root box.
    pub fn better<A: Arithmetic>(
        &self,
        ring: A,
        tree: &Tree,
        gauges: &Gauges<A>,
        root: &Coefficients<A::Elem>,
    ) -> Checked<Option<(Matrix, Layout)>> {
        let (widest, lowest) = widest_and_lowest(ring, tree, gauges, root)?;
        let ring = ring.ring();
        // A slab's ball holds about 120·4^e/|D| vectors.
        let flattest = Grid::of(ring).skew as u32;
        let is_early =
            self.is_plain() && ring.magnitude() <= SMALL_DISCRIMINANT && tree.boxes() < MANY;
        let flatness = match widest >= CROWD && !is_early {
            true => (self.flatness + STEP).min(flattest),
            false => self.flatness,
        };
        let (vector, height) = slab::shortest_vector(ring, self, &lowest);
        let seen = self.cusp.as_ref().map(|cusp| cusp.seen(ring, &vector));
        let is_elsewhere = !seen.as_ref().unwrap_or(&vector)[1].is_zero();
        if is_elsewhere && (flatness > self.flatness || height >= DEEP) {
            match Cusp::of(ring, &vector) {
                Cusp::Singular(cusp) => {
                    return Ok(Some((
                        Matrix::identity(),
                        Layout { flatness, cusp: Some(cusp.into()) },
                    )));
                }
                // The plain walk watches for these by itself.
                Cusp::Principal(_) if self.is_plain() && flatness == 0 => {}
                Cusp::Principal(frame) => {
                    return Ok(Some((frame, Layout { flatness, cusp: None })));
                }
            }
        }
        let flatter = || (Matrix::identity(), Layout { flatness, cusp: self.cusp.clone() });
        Ok((flatness > self.flatness).then(flatter))
    }
}

/// The most boxes of one level that were split, and the one of all those at whose point t₀ + hj the
/// Bombieri norm is about least.
fn widest_and_lowest<A: Arithmetic>(
    ring: A,
    tree: &Tree,
    gauges: &Gauges<A>,
    root: &Coefficients<A::Elem>,
) -> Checked<(usize, Cell<Integer>)> {
    let grid = Grid::of(ring.ring());
    let top = Cell::<A::Int>::root(tree.outer());
    let mut lowest = (gauges.log_norm(&top, root), top.clone());
    let mut counts: Vec<usize> = Vec::new();
    let mut failure = Ok(());
    tree.preorder(
        Ok((top.clone(), copied(root))),
        |parent: &Checked<(Cell<_>, Coefficients<_>)>, child| {
            let (cell, mut locals) = parent.clone()?;
            let mut halved = copied(&locals);
            gauges.halve(&locals, &mut halved, grid.unit(cell.level - 1))?;
            gauges.shift(&halved, &mut locals, child)?;
            Ok((grid.child(&cell, child)?, locals))
        },
        |letter| letter == SPLIT,
        |_, place| match place {
            Ok((cell, locals)) => {
                let depth = (top.level - cell.level) as usize;
                counts.resize(counts.len().max(depth + 1), 0);
                counts[depth] += 1;
                let norm = gauges.log_norm(cell, locals);
                if norm < lowest.0 {
                    lowest = (norm, cell.clone());
                }
            }
            Err(overflow) => failure = Err(*overflow),
        },
    );
    failure.map(|()| (counts.into_iter().max().unwrap_or(0), lowest.1.export()))
}
