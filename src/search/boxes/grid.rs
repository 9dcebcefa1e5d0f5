//! The boxes: a binary tree over the line for Z, a quadtree over the plane for an order.

use crate::arith::integer::{Checked, CheckedInteger};
use crate::ring::Ring;
use crate::ring::arithmetic::Arithmetic;

/// The shape of the boxes. They are rectangles along 1 and δ = √D/2^s, where 1 ≤ |δ| < 2, so that
/// their centres are elements of the ring over a power of 2.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    /// s, which is zero for Z.
    pub skew: i64,
    /// An integer at least |2^s + √D|: half the diagonal of a box, in its own unit.
    pub radius: i64,
    pub children: usize,
}

/// The half-open box of side h = 2^level around (h/2)·(x + y·δ).
#[derive(Clone, Debug)]
pub(crate) struct Cell<T> {
    pub level: i64,
    pub x: T,
    pub y: T,
}

impl<T: CheckedInteger> Cell<T> {
    /// The box of half-side 2^outer around 0.
    #[inline]
    pub fn root(outer: u32) -> Self {
        Cell { level: i64::from(outer) + 1, x: 0.into(), y: 0.into() }
    }

    pub fn export(&self) -> Cell<rug::Integer> {
        Cell { level: self.level, x: self.x.export(), y: self.y.export() }
    }
}

impl Grid {
    #[inline]
    pub fn of(ring: Ring) -> Grid {
        if ring.is_integers() {
            return Grid { skew: 0, radius: 1, children: 2 };
        }
        let skew = i64::from(ring.magnitude().ilog2() / 2);
        let diagonal_squared = (1 << (2 * skew)) + ring.magnitude();
        Grid { skew, radius: (diagonal_squared - 1).isqrt() + 1, children: 4 }
    }

    /// The box's own unit of length is 2 to this power. Its half-sides are 2^s and √D units.
    #[inline]
    pub fn unit(self, level: i64) -> i64 {
        level - 1 - self.skew
    }

    /// The centre of a box in its own unit: x·2^s + y·√D.
    #[inline]
    pub fn centre<A: Arithmetic>(self, ring: A, cell: &Cell<A::Int>) -> Checked<A::Elem> {
        // √D = 2w − trace.
        let mut rational_part = cell.x.scaled(self.skew)?;
        rational_part.add_multiple(&cell.y, -ring.ring().trace())?;
        Ok(ring.element(rational_part, cell.y.scaled(1)?))
    }

    /// The directions along 1 and δ of a child. The one along 1 changes faster.
    #[inline]
    pub fn direction(self, child: usize) -> (i64, i64) {
        let sign = |bit: usize| if child & bit == 0 { -1 } else { 1 };
        (sign(1), if self.children == 2 { 0 } else { sign(2) })
    }

    #[inline]
    pub fn child<T: CheckedInteger>(self, cell: &Cell<T>, child: usize) -> Checked<Cell<T>> {
        let (along, across) = self.direction(child);
        let (mut x, mut y) = (cell.x.scaled(1)?, cell.y.scaled(1)?);
        x.add(&along.into())?;
        y.add(&across.into())?;
        Ok(Cell { level: cell.level - 1, x, y })
    }
}
