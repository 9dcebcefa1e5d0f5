//! The stabiliser of a point in PSL2(O) has the stated order and generator (Lemmas 4 to 6).

use malachite_base::num::arithmetic::traits::Ceiling;
use malachite_nz::integer::Integer;

use super::enclosure::PointLadder;
use super::point::Point;
use super::{read_matrix, steps};
use crate::certificate::hilbert::Claim;
use crate::verify::algebra::rings::Integers as Z;
use crate::verify::algebra::{CommutativeRing, Matrix};
use crate::verify::field::order::{Order, Vector, divided, volume};
use crate::verify::interval::{Interval, Intervals};
use crate::verify::lattice::Lattice;
use crate::verify::tree::ideal;
use crate::verify::{Audit, Checked, ensure, invalid, read};

/// The closest cusps must have been checked. Gives the order.
pub(super) fn check<T>(
    ladder: &PointLadder,
    point: &Point,
    claim: &Claim<T>,
    lattice: &[Vec<String>],
    audit: &mut Audit,
) -> Checked<u64> {
    let order = &ladder.field.order;
    let count = if lattice.is_empty() {
        if claim.ties.is_empty() && claim.near_ties.is_empty() {
            steps::one_cusp(audit);
        } else {
            check_no_conjugates(ladder, point)?;
            steps::no_conjugates(audit);
        }
        1
    } else {
        let commuting = Commuting::new(order, point)?;
        let count = commuting.count_roots_of_unity(lattice, audit)?;
        if let Some(stated) = &claim.stabiliser_generator {
            commuting.check_generator(&read_matrix(order, stated)?, count)?;
        }
        steps::roots_of_unity(audit, count);
        count
    };
    ensure!(claim.stabiliser_order == Some(count), "the stabiliser has order {count}");
    ensure!(
        claim.stabiliser_generator.is_some() == (count > 1),
        "a generator is stated exactly when the stabiliser is not trivial"
    );
    Ok(count)
}

/// Some trace of the d·x or the (d·y)² with the basis is not an integer (Lemma 5).
fn check_no_conjugates(ladder: &PointLadder, point: &Point) -> Checked {
    ladder.climb(|enclosed| {
        let numerators = point.numerators(&enclosed.embedding)?;
        let (x, t): (Vec<Interval>, Vec<Interval>) =
            numerators.into_iter().map(|[x, y]| (x, y.square())).unzip();
        for axis in ladder.field.order.axes() {
            for list in [&x, &t] {
                let trace =
                    Intervals(enclosed.embedding.bits).dot(list, &enclosed.embedding.of(&axis));
                let (low, high) = trace.ends()?;
                if low.ceiling() > high {
                    return Ok(());
                }
            }
        }
        Err(invalid("the stabiliser is not shown to be trivial"))
    })
}

/// The integral matrices that commute with the point, which is a root of e·z² − `trace`·z + `norm`.
struct Commuting<'a> {
    order: &'a Order,
    trace: Vector,
    norm: Vector,
    e: Integer,
}

impl<'a> Commuting<'a> {
    fn new(order: &'a Order, point: &Point) -> Checked<Self> {
        let pair = point.as_conjugates(order);
        let [x, t] =
            pair.ok_or_else(|| invalid("the coordinates are not written as conjugates"))?;
        let d = &point.denominator;
        let trace = order.mul(&x, &order.integer(d + d));
        Ok(Commuting { order, trace, norm: order.add(order.mul(&x, &x), &t), e: Z.mul(d, d) })
    }

    /// The one with this first column. It fails if that is not integral.
    fn matrix(&self, a: &[Integer], c: &[Integer]) -> Checked<Matrix<Vector>> {
        let (order, a, c) = (self.order, a.to_vec(), c.to_vec());
        let multiple = |x| divided(&order.mul(&c, x), &self.e);
        let (b, d) =
            (order.neg(&multiple(&self.norm)?), order.sub(a.clone(), &multiple(&self.trace)?));
        Ok(Matrix { a, b, c, d })
    }

    /// The number of them, up to sign, that have determinant 1 (Lemma 6).
    fn count_roots_of_unity(&self, lattice: &[Vec<String>], audit: &mut Audit) -> Checked<u64> {
        let (order, n) = (self.order, self.order.degree);
        ensure!(
            lattice.len() == 2 * n && lattice.iter().all(|row| row.len() == 2 * n),
            "the stabiliser's lattice has the wrong rank"
        );
        let basis =
            lattice.iter().map(|row| read::integers(row, audit)).collect::<Checked<Vec<_>>>()?;
        let matrices =
            basis.iter().map(|x| self.matrix(&x[..n], &x[n..])).collect::<Checked<Vec<_>>>()?;
        let ideal = order.ideal_with(&[self.trace.clone(), self.norm.clone()], &self.e)?;
        ensure!(
            volume(basis)? * ideal::index(&ideal) == Z.power(&self.e, n as u64)?,
            "the stated matrices are not a basis of those that commute with the point"
        );
        let traces = order.gram(&order.axes()).swap_remove(0);
        let mixed = |p: &Matrix<Vector>, q: &Matrix<Vector>| {
            Z.dot(&traces, &order.sub(order.mul(&p.a, &q.d), &order.mul(&p.b, &q.c)))
        };
        // The form is twice Tr det.
        let row = |p| matrices.iter().map(|q| mixed(p, q) + mixed(q, p)).collect();
        let gram: Vec<Vector> = matrices.iter().map(row).collect();
        let mut count = 0;
        Lattice::reduce(Z, &gram)?.enumerate(&(2 * n).into(), &mut |_, _| {
            count += 1;
            Ok(())
        })?;
        Ok(count)
    }

    /// The matrix has determinant 1. Of the powers of one that fixes the point, only ±1 has c = 0.
    fn check_generator(&self, generator: &Matrix<Vector>, count: u64) -> Checked {
        let order = self.order;
        let is_fixing = self.matrix(&generator.a, &generator.c)?.entries() == generator.entries();
        ensure!(is_fixing, "the stated generator does not fix the point");
        let mut column = [order.one(), order.zero()];
        for _ in 1..count {
            column = order.apply(generator, column.each_ref());
            ensure!(!order.is_zero(&column[1]), "the stated generator has a smaller order");
        }
        Ok(())
    }
}
