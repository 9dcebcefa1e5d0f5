//! The record of a search: what became of each box.

use super::grid::{Cell, Grid};
use super::layout::Layout;
use crate::arith::integer::unbounded;
use crate::certificate::minimum::{Cover, DROP, LIST, SPLIT};
use crate::ring::{Matrix, Ring};

/// The boxes in the order in which they were made. The children of a box stand together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tree {
    ring: Ring,
    outer: u32,
    layout: Layout,
    /// The letter of each box, and where its children start.
    nodes: Vec<(u8, usize)>,
}

impl Tree {
    /// The root box of half-side 2^outer. Like each later box, it counts as dropped until it is not.
    pub(super) fn new(ring: Ring, outer: u32, layout: Layout) -> Tree {
        let mut nodes = Vec::with_capacity(60);
        nodes.push((DROP, 0));
        Tree { ring, outer, layout, nodes }
    }

    pub(super) fn outer(&self) -> u32 {
        self.outer
    }

    /// e, such that a box of side h has a slab if h ≤ 2^e.
    pub fn flatness(&self) -> u32 {
        self.layout.flatness
    }

    /// A matrix whose point is that which stands for γ among the boxes.
    pub fn seen(&self, matrix: &Matrix) -> Matrix {
        self.layout.seen(self.ring, matrix)
    }

    pub fn boxes(&self) -> u64 {
        self.nodes.len() as u64
    }

    pub(super) fn list(&mut self, node: usize) {
        self.nodes[node].0 = LIST;
    }

    /// Makes the children of a box, and returns the number of the first.
    #[inline]
    pub(super) fn split(&mut self, node: usize, children: usize) -> usize {
        let first = self.nodes.len();
        self.nodes[node] = (SPLIT, first);
        self.nodes.extend((0..children).map(|_| (DROP, 0)));
        first
    }

    pub fn cover(&self) -> Cover {
        let mut tree = String::with_capacity(self.nodes.len());
        self.preorder((), |(), _| (), |_| true, |letter, ()| tree.push(letter.into()));
        let singular_cusp = self.layout.cusp.as_ref().map(|cusp| cusp.evidence(self.ring));
        Cover { outer: self.outer, tree, flatness: self.layout.flatness, singular_cusp }
    }

    /// Shows each box with its letter, parents first. A box has side h = 2^level and the centre
    /// (h/2)·(x + y·δ), where δ = √D/2^s has 1 ≤ |δ| < 2; its other side is h·|δ|.
    pub fn for_each_box(&self, visit: impl FnMut(u8, &Cell<rug::Integer>)) {
        let descend = |cell: &_, child| unbounded(Grid::of(self.ring).child(cell, child));
        self.preorder(Cell::root(self.outer), descend, |_| true, visit);
    }

    /// Visits the root, and the other boxes whose letters are wanted.
    pub(super) fn preorder<T>(
        &self,
        root: T,
        descend: impl Fn(&T, usize) -> T,
        is_wanted: impl Fn(u8) -> bool,
        mut visit: impl FnMut(u8, &T),
    ) {
        let mut pending = vec![(0, root)];
        while let Some((node, place)) = pending.pop() {
            let (letter, first) = self.nodes[node];
            visit(letter, &place);
            if letter == SPLIT {
                pending.extend(
                    (0..Grid::of(self.ring).children)
                        .rev()
                        .filter(|child| is_wanted(self.nodes[first + child].0))
                        .map(|child| (first + child, descend(&place, child))),
                );
            }
        }
    }
}
