//! The matrices that fix a point.
//!
//! \[\[a, b\], \[c, d\]\] fixes x + y·i exactly when d = a − 2cx and b = −c·(x² + y²) at each embedding.
//! So a stabiliser is trivial unless the x and the y² are the conjugates of two elements of K. If they
//! are, these matrices form an order in a CM field, whose norm is the determinant, and the stabiliser
//! is its group of roots of unity: the vectors with Tr det = n.

use std::ops::ControlFlow;

use rug::Integer;

use super::algebraic::AlgebraicPoint;
use super::algebraic::Enclosable;
use super::cusp::ClosestCusp;
use super::enclosure::PointLadder;
use crate::arith::integer::unbounded;
use crate::arith::interval::{Interval, Mpfr, Real};
use crate::arith::lattice::Lattice;
use crate::arith::module::{self, Vector};
use crate::error::Result;
use crate::field::Number;
use crate::field::embedding::inner;
use crate::field::order::Order;
use crate::ring::Matrix;

/// The stabiliser of a point in PSL2(O_K), which is a finite cyclic group.
#[derive(Clone, Debug)]
pub struct Stabiliser {
    order: usize,
    generator: Option<[[Number; 2]; 2]>,
    /// The first columns of a basis of the CM order, if one was needed.
    pub(super) lattice: Vec<Vector>,
}

impl Stabiliser {
    /// The number of matrices, up to sign, that fix the point.
    pub fn order(&self) -> usize {
        self.order
    }

    /// The rows of a matrix that generates it, unless it is trivial. It fixes the point that was given.
    pub fn generator(&self) -> Option<&[[Number; 2]; 2]> {
        self.generator.as_ref()
    }

    pub(super) fn of(
        point: &AlgebraicPoint,
        closest: &ClosestCusp,
        ladder: &PointLadder,
    ) -> Result<Self> {
        let trivial = Stabiliser { order: 1, generator: None, lattice: Vec::new() };
        // It permutes the closest cusps, and only ±1 fixes one of them.
        if closest.ties().is_empty() && closest.near_ties().is_empty() {
            return Ok(trivial);
        }
        let Some([x, t]) = point.as_conjugates() else {
            return refute_conjugates(point, ladder).map(|()| trivial);
        };
        let (order, d) = (ladder.field.order(), point.denominator());
        let commuting = Commuting {
            order,
            trace: module::times(x.clone(), &(d.clone() * 2)),
            norm: module::plus(t, Integer::ONE, &order.mul(&x, &x)),
            denominator: d.clone().square(),
        };
        let (lattice, matrices) = commuting.roots_of_unity();
        let count = matrices.len();
        let generators = matrices.into_iter().filter(|m| count > 1 && period(order, m) == count);
        let generator = least_turn(generators.collect(), ladder)?;
        Ok(Stabiliser {
            order: count,
            generator: generator.map(|m| order.number_rows(&m)),
            lattice,
        })
    }
}

/// Shows that the d·x, or the (d·y)², are the conjugates of no element. That would be an integer of the
/// field, and so would have integral traces with the basis.
fn refute_conjugates(point: &AlgebraicPoint, ladder: &PointLadder) -> Result<()> {
    ladder.climb(|enclosed| {
        let Some(coordinates) = point.enclose(enclosed.embedding.bits) else { return Ok(None) };
        let d = enclosed.integer(point.denominator());
        let lists: [Vec<Mpfr>; 2] = [0, 1].map(|part| {
            coordinates.iter().map(|z| (z[part].clone() * &d).power(part + 1)).collect()
        });
        let is_fractional = |axis: &Vector| {
            let traces = lists.iter().map(|list| inner(list, &enclosed.embedding.of(axis)));
            traces.filter_map(|trace| trace.rational_ends()).any(|(low, high)| low.ceil() > high)
        };
        Ok(module::identity(coordinates.len()).iter().any(is_fractional).then_some(()))
    })
}

/// The integral matrices that fix a root of z² − (`trace`·z − `norm`)/`denominator`, with 0.
struct Commuting<'a> {
    order: &'a Order,
    trace: Vector,
    norm: Vector,
    denominator: Integer,
}

impl Commuting<'_> {
    /// The one whose first column has these coordinates.
    fn matrix(&self, column: &[Integer]) -> Matrix<Vector> {
        let (a, c) = column.split_at(self.order.degree());
        let multiple = |x| module::divided(self.order.mul(c, x), &self.denominator);
        let (b, d) = (
            module::negated(multiple(&self.norm)),
            module::minus(a.to_vec(), &multiple(&self.trace)),
        );
        Matrix { a: a.to_vec(), b, c: c.to_vec(), d }
    }

    /// A reduced basis, by its first columns, and one of ± each matrix of determinant 1.
    fn roots_of_unity(&self) -> (Vec<Vector>, Vec<Matrix<Vector>>) {
        let (order, n) = (self.order, self.order.degree());
        let conditions = [&self.trace, &self.norm].map(|x| module::columns(&order.multiples(x)));
        let lower = module::kernel(n, conditions.concat(), &self.denominator);
        let upper = module::identity(2 * n).into_iter().take(n);
        let basis: Vec<Vector> =
            upper.chain(lower.into_iter().map(|c| [module::zero(n), c].concat())).collect();
        let matrices: Vec<_> = basis.iter().map(|column| self.matrix(column)).collect();
        let mixed = |p: &Matrix<Vector>, q: &Matrix<Vector>| {
            order.trace(&module::minus(order.mul(&p.a, &q.d), &order.mul(&p.b, &q.c)))
        };
        // Twice Tr det, which is at least 2n by the inequality of the means.
        let gram = |i: usize, j: usize| {
            mixed(&matrices[i], &matrices[j]) + mixed(&matrices[j], &matrices[i])
        };
        let lattice = Lattice::reduce(2 * n, gram).expect("the determinant is |a - cz|^2");
        let mut found = Vec::new();
        let _ = lattice.enumerate::<()>((2 * n).into(), 0, |hit| {
            found.push(self.matrix(&module::combine(&hit.vector, &basis)));
            ControlFlow::Continue(())
        });
        (module::product(lattice.basis(), &basis), found)
    }
}

/// The order in PSL2 of a matrix that fixes a point. Of its powers, only ±1 has c = 0.
fn period(order: &Order, matrix: &Matrix<Vector>) -> usize {
    let powers =
        std::iter::successors(Some(matrix.clone()), |x| Some(unbounded(x.times(matrix, order))));
    1 + powers.take_while(|power| !module::is_zero(&power.c)).count()
}

/// Of some matrices and their negatives, the one with c > 0 and the greatest trace at the first embedding.
/// They are distinct rotations about one point, so those traces differ.
fn least_turn(
    matrices: Vec<Matrix<Vector>>,
    ladder: &PointLadder,
) -> Result<Option<Matrix<Vector>>> {
    ladder.climb(|enclosed| {
        let signed = |m: &Matrix<Vector>| {
            let [a, c, d] = [&m.a, &m.c, &m.d].map(|x| enclosed.embedding.of(x).swap_remove(0));
            let negated = || (-(a.clone() + &d), m.map(|x| module::negated(x.clone())));
            (!c.contains_zero())
                .then(|| if c.is_positive() { (a.clone() + &d, m.clone()) } else { negated() })
        };
        let Some(mut turns) = matrices.iter().map(signed).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        turns.sort_by(|p, q| p.0.lower().total_cmp(&q.0.lower()));
        let Some((greatest, matrix)) = turns.pop() else { return Ok(Some(None)) };
        Ok(turns.iter().all(|(trace, _)| trace.is_below(&greatest)).then_some(Some(matrix)))
    })
}
