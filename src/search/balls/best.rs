//! The size of a form, and the matrices that give the least size that has been seen.

use rug::Integer;

use super::conjugate::Conjugate;
use super::{Coefficients, moved};
use crate::arith::integer::unbounded;
use crate::arith::interval::{BINARY64, Binary64, Interval, Real};
use crate::arith::module::{self, Vector};
use crate::error::Result;
use crate::field::Field;
use crate::field::effort::Effort;
use crate::field::embedding::{Embedding, sum};
use crate::field::order::Order;
use crate::ring::Matrix;

/// Σ aₖ².
pub(super) fn sum_of_squares<'a>(
    order: &Order,
    list: impl IntoIterator<Item = &'a Vector>,
) -> Vector {
    let add = |sum, x: &Vector| module::plus(sum, Integer::ONE, &order.mul(x, x));
    list.into_iter().fold(order.integer(0), add)
}

/// N(Σ aₖ²).
pub(crate) fn size(order: &Order, form: &Coefficients) -> Integer {
    order.norm(&sum_of_squares(order, form))
}

pub(super) struct Best<'a> {
    field: &'a Field,
    /// The form on which the matrices act.
    pub form: Vec<Vector>,
    /// What rules most matrices out without exact arithmetic.
    enclosures: Option<(Vec<Conjugate<Binary64>>, Embedding<Binary64>)>,
    /// The least size that has been seen, or the ceiling if that is less.
    pub size: Integer,
    /// No two differ only by a scalar and by the order and the signs of their columns.
    pub minimisers: Vec<Matrix<Vector>>,
}

impl<'a> Best<'a> {
    pub fn new(field: &'a Field, form: Vec<Vector>, ceiling: Option<&Integer>) -> Self {
        let (ring, order) = (&field.0.ring, field.order());
        let enclosures = Conjugate::all(ring, &form, BINARY64).zip(ring.at(BINARY64));
        let (own, identity) = (size(order, &form), Matrix::translation_in(order, order.integer(0)));
        let (size, minimisers) = match ceiling.filter(|ceiling| **ceiling < own) {
            Some(ceiling) => (ceiling.clone(), Vec::new()),
            None => (own, vec![identity]),
        };
        Best { field, form, enclosures, size, minimisers }
    }

    /// Tries a matrix of GL2(O).
    pub fn offer(&mut self, matrix: Matrix<Vector>, effort: &mut Effort) -> Result<()> {
        let terms = self.form.len() * self.field.degree();
        effort.spend((terms * self.form.len() / 256) as u64)?;
        if self.is_plainly_larger(&matrix) {
            return Ok(());
        }
        self.compare(matrix);
        effort.spend((terms * terms / 16) as u64)
    }

    /// The same in exact arithmetic, whatever effort is left.
    pub fn compare(&mut self, matrix: Matrix<Vector>) {
        let order = self.field.order();
        let size = size(order, &moved(order, &self.form, &matrix));
        if size < self.size {
            self.size = size;
            self.minimisers = vec![matrix];
        } else if size == self.size && !self.minimisers.iter().any(|x| are_alike(order, x, &matrix))
        {
            self.minimisers.push(matrix);
        }
    }

    fn is_plainly_larger(&self, matrix: &Matrix<Vector>) -> bool {
        let Some((conjugates, embedding)) = &self.enclosures else { return false };
        let entries = matrix.map(|x| embedding.of(x));
        let factors =
            conjugates.iter().enumerate().map(|(i, x)| moved_size(&x.g, &entries.map(|x| x[i])));
        let size = factors.reduce(|x, y| x * y).expect("there is an embedding");
        let exponent: i32 = conjugates.iter().map(|x| 2 * x.exponent).sum();
        let best = rug::Float::with_val_round(64, &self.size, rug::float::Round::Up).0 >> exponent;
        best < size.lower()
    }
}

/// The sum of the squares of the coefficients of F·γ, for F with its constant term first.
fn moved_size<I: Real>(g: &[I], Matrix { a, b, c, d }: &Matrix<I>) -> I {
    let times_linear = |list: &mut Vec<I>, p: &I, q: &I| {
        let mut carry = p.constant(0);
        for x in list.iter_mut() {
            (*x, carry) = (x.clone() * p + carry, x.clone() * q);
        }
        list.push(carry);
    };
    let (mut form, mut power) = (vec![g[g.len() - 1].clone()], vec![a.constant(1)]);
    for coefficient in g.iter().rev().skip(1) {
        times_linear(&mut form, a, b);
        times_linear(&mut power, c, d);
        form.iter_mut().zip(&power).for_each(|(x, y)| *x = y.clone() * coefficient + &*x);
    }
    sum(form.iter().map(I::square))
}

/// Whether two matrices differ only by a scalar and by the order and the signs of their columns.
fn are_alike(order: &Order, first: &Matrix<Vector>, second: &Matrix<Vector>) -> bool {
    let Matrix { a, b, c, d } =
        unbounded(unbounded(first.clone().adjugate_in(order)).times(second, order));
    let is_signs = |[x, y]: [&Vector; 2], zeros: [&Vector; 2]| {
        zeros.iter().all(|x| module::is_zero(x)) && (x == y || *x == module::negated(y.clone()))
    };
    is_signs([&a, &d], [&b, &c]) || is_signs([&b, &c], [&a, &d])
}
