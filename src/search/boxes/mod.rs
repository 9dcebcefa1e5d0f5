//! The least cost on an orbit of SL2(R), by a best-first search over boxes.
//!
//! A matrix γ has the point γ·j = t + uj, with u = 1/(|c|² + |d|²). The Bombieri norm of F·γ depends
//! on that point alone, and bounds the cost from below. The search splits the t-plane into boxes. It
//! drops a box when the bound on the whole column above it exceeds the best cost so far, and otherwise
//! lists the few matrices in the top slab of the column. In a large hole of the orbit it starts again
//! with another [`Layout`] of the boxes. The argument is in `proofs/minimum.md`.

mod column;
mod cusp;
mod grid;
mod holes;
mod layout;
mod slab;
mod start;
#[cfg(test)]
mod tests;
mod tree;
mod walk;

use crate::arith::integer::Checked;
use crate::limits::Limits;
use crate::ring::arithmetic::{Arithmetic, Coefficients, compute};
use crate::ring::{Matrix, Ring};

pub(crate) use column::Column;
use layout::Layout;
pub(crate) use start::start;
pub(crate) use tree::Tree;
use walk::{Effort, Ending};

/// Something on which SL2(R) acts, with a cost. The cost must be a non-negative integer that is the
/// same at γ and γ′ whenever γ·j = γ′·j.
pub(crate) trait Objective: Sized {
    type Cost<A: Arithmetic>: Cost<A>;

    fn ring(&self) -> Ring;

    /// The object times γ.
    fn moved(&self, matrix: &Matrix) -> Self;

    /// A guess at a matrix that makes the object small. Only the speed depends on it.
    fn rough_move(&self) -> Matrix;

    /// The cost on its orbit, in the given arithmetic.
    fn cost<A: Arithmetic>(&self, ring: A) -> Checked<Self::Cost<A>>;
}

/// The cost of an object times γ, and what bounds it from below.
pub(crate) trait Cost<A: Arithmetic> {
    /// The search ends if at each point of P¹ (of the real line, over Z) some gauge of degree n has
    /// a root of multiplicity below n/2, or none.
    fn gauges(&self) -> &[Gauge<A::Elem>];

    /// Above a box of side more than 1, the gauges bound the cost only where u ≤ 2 to this power.
    #[inline]
    fn gauged_from(&self) -> i64 {
        -1
    }

    /// A lower bound on the cost at the points above a box that are higher than the gauges
    /// [reach](Cost::gauged_from). By default these are the translations by its t.
    fn bound_on_translates(&self, column: &Column<A>) -> Checked<A::Int>;

    /// A k with |(Φ·γ)(x, y)|² ≤ k·cost(γ) whenever |x| = |y| = 1, for the first gauge Φ.
    fn on_unit_circles(&self) -> Option<u64> {
        None
    }

    /// A cost above which nothing is of interest. If the whole orbit is above it, the search finds no
    /// minimiser, and its cover proves that.
    fn ceiling(&self) -> Option<&A::Int> {
        None
    }

    /// The cost at γ. It may give `None` instead if the cost is above `best`.
    fn evaluate(&self, matrix: &Matrix<A::Elem>, best: Option<&A::Int>) -> Checked<Option<A::Int>>;
}

/// A covariant form Φ of degree n ≥ 1 with B(Φ·γ) ≤ (`times_w`·Wₙ + `plus`)·cost(γ) for all γ, where
/// B is the Bombieri norm and Wₙ = Σ 1/C(n, k).
pub(crate) struct Gauge<T> {
    /// The coefficient of xⁿ first.
    pub form: Coefficients<T>,
    pub times_w: i64,
    pub plus: i64,
}

/// What a search has found.
pub(crate) struct Minimum<O> {
    /// The object times `to_start`, which the rest is about.
    pub start: O,
    pub to_start: Matrix,
    /// One γ for each point γ·j of least cost; or, without a cover, the best that was seen.
    pub minimisers: Vec<Matrix>,
    /// The proof, unless the search reached its limit.
    pub cover: Option<Tree>,
}

/// Finds every minimiser, within `limits.effort` boxes.
pub(crate) fn minimise<O: Objective>(object: &O, limits: &Limits) -> Minimum<O> {
    let ring = object.ring();
    let mut to_start = object.rough_move();
    let mut start = object.moved(&to_start);
    let (mut known, mut layout) = (None, Layout::default());
    let mut effort = Effort { patience: 200 << (2 * ring.rank()), limit: limits.effort };
    loop {
        match compute!(ring, attempt(&start, known.as_ref(), &layout, effort)) {
            Ending::Complete(minimisers, tree) => {
                return Minimum { start, to_start, minimisers, cover: Some(tree) };
            }
            Ending::Exhausted(best) => {
                return Minimum { start, to_start, minimisers: vec![best], cover: None };
            }
            Ending::Restart { frame, layout: next, best, spent } => {
                // Patience doubles, so that the search cannot go to and fro between two cusps. The
                // boxes get flatter only a few times.
                let patience = if next.flatness > layout.flatness { 1024 } else { 2 * spent };
                layout = next;
                start = start.moved(&frame);
                to_start = to_start.mul(&frame, ring);
                known = Some(frame.adjugate().mul(&best, ring));
                effort = Effort { patience, limit: effort.limit.saturating_sub(spent) };
            }
        }
    }
}

/// `known` is the best matrix of the earlier attempts.
fn attempt<A: Arithmetic>(
    ring: A,
    start: &impl Objective,
    known: Option<&Matrix>,
    layout: &Layout,
    effort: Effort,
) -> Checked<Ending> {
    let known = match known {
        Some(matrix) => matrix.try_map(|x| ring.import(x))?,
        None => Matrix::translation_in(ring, A::Elem::default()),
    };
    walk::search(ring, &start.cost(ring)?, known, layout, effort)
}
