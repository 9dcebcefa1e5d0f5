//! A change of a form, in the arithmetic of its ring.

use rug::Integer;

use crate::arith::integer::Checked;
use crate::base::Fractions;
use crate::base::domain::Domain;
use crate::certificate::group::Scalings;
use crate::ring::Matrix;

/// The new form is (`above`/`below`)^power·(the old form·`matrix`).
#[derive(Clone)]
pub(super) struct Move<E> {
    pub matrix: Matrix<E>,
    pub above: E,
    pub below: E,
}

impl<E: Clone + Default> Move<E> {
    pub fn import<R: Domain<Elem = E>>(
        ring: R,
        matrix: &[Integer],
        root: &Fractions,
    ) -> Checked<Self> {
        let [above, below] = ring.import_fraction(root)?;
        Ok(Move { matrix: ring.import_matrix(matrix)?, above, below })
    }

    /// The same move by a matrix whose entries are coprime.
    pub fn primitive<R: Domain<Elem = E>>(self, ring: R, exponent: usize) -> Checked<Self> {
        let Matrix { a, b, c, d } = &self.matrix;
        let common = ring.common_divisor(&ring.zero(), [a, b, c, d])?;
        if ring.is_unit(&common) { Ok(self) } else { self.divided(ring, &common, exponent) }
    }

    /// The same move by the matrix over a divisor of its entries. That multiplies the root by its power
    /// with this exponent.
    pub fn divided<R: Domain<Elem = E>>(
        self,
        ring: R,
        common: &E,
        exponent: usize,
    ) -> Checked<Self> {
        let divided = |x: &E| {
            let mut x = x.clone();
            ring.divide_exactly(&mut x, common).map(|()| x)
        };
        let above = ring.product(&[(&self.above, 1), (common, exponent)])?;
        Ok(Move { matrix: self.matrix.try_map(divided)?, above, below: self.below })
    }

    /// The move that undoes it: M·adj(M) is the scalar det M.
    pub fn inverse<R: Domain<Elem = E>>(self, ring: R, exponent: usize) -> Checked<Self> {
        let determinant = self.matrix.determinant_in(ring)?;
        let below = ring.product(&[(&self.above, 1), (&determinant, exponent)])?;
        Ok(Move { matrix: self.matrix.adjugate_in(ring)?, above: self.below, below })
    }

    /// For a curve the sign of the root is free. This makes its first nonzero coordinate positive.
    pub fn with_positive_root<R: Domain<Elem = E>>(
        mut self,
        ring: R,
        scalings: Scalings,
    ) -> Checked<Self> {
        let root = ring.fractions(std::slice::from_ref(&self.above), &self.below).numerators;
        if scalings == Scalings::Curve
            && root.iter().find(|x| !x.is_zero()).is_some_and(Integer::is_negative)
        {
            ring.negate(&mut self.above)?;
        }
        Ok(self)
    }

    pub fn then<R: Domain<Elem = E>>(&self, next: &Self, ring: R) -> Checked<Self> {
        Ok(Move {
            matrix: self.matrix.times(&next.matrix, ring)?,
            above: ring.mul(&self.above, &next.above)?,
            below: ring.mul(&self.below, &next.below)?,
        })
    }
}
