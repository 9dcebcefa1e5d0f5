//! The size of a form, and the matrices that give the least size that has been seen.

use std::cmp::Ordering;

use rug::Integer;
use rug::float::Round;

use super::logarithm::{Log, of_interval};
use super::{Coefficients, moved};
use crate::arith::integer::unbounded;
use crate::arith::interval::{Interval, Mpfr, Real, precision_limit, rungs};
use crate::arith::module::{self, Vector};
use crate::error::Result;
use crate::field::NumberField;
use crate::field::order::Order;
use crate::limits::Limits;
use crate::ring::Matrix;

/// N(Σ aₖ²), which is the size over a totally real field.
pub(crate) fn real_size(order: &Order, form: &Coefficients) -> Integer {
    let add = |sum, x: &Vector| module::plus(sum, Integer::ONE, &order.mul(x, x));
    order.norm(&form.iter().fold(order.integer(0), add))
}

/// The size Π Σ |φ(aₖ)|², over the embeddings φ, to about so many bits.
pub(crate) fn size(field: &NumberField, form: &Coefficients, bits: u32) -> Option<Mpfr> {
    field.ring.squares(form, bits)?.into_iter().reduce(|x, y| x * y)
}

/// Compares two sizes exactly. Their difference is an algebraic integer, which has a conjugate for each way
/// to pair the embeddings, and by Cauchy's inequality none is above their sum. Unless it is 0, its norm is
/// at least 1.
pub(crate) fn compare_sizes(
    field: &NumberField,
    forms: [&Coefficients; 2],
    limits: &Limits,
) -> Result<Ordering> {
    let (order, real) = (field.order(), field.ring.real_places);
    if real == order.degree() || forms[0] == forms[1] {
        return Ok(real_size(order, forms[0]).cmp(&real_size(order, forms[1])));
    }
    let odd = (1..order.degree() - real).step_by(2);
    let pairings =
        odd.fold(Integer::from(order.degree()).binomial(real as u32), |count, k| count * k);
    let mut least_bits = 128;
    while let Some(bits) =
        rungs(least_bits, limits).next().filter(|&bits| bits >= least_bits || least_bits == 128)
    {
        let Some((x, y)) = size(field, forms[0], bits).zip(size(field, forms[1], bits)) else {
            break;
        };
        if x.is_below(&y) || y.is_below(&x) {
            return Ok(if x.is_below(&y) { Ordering::Less } else { Ordering::Greater });
        }
        let length = (x.clone() + &y).upper().get_exp().unwrap_or(i32::MAX);
        let gap = ((pairings.clone() - 1u8) * length).to_i32().unwrap_or(i32::MAX);
        if (x.clone() - y).abs().is_below(&x.constant(1).scaled(-gap)) {
            return Ok(Ordering::Equal);
        }
        least_bits =
            (2 * least_bits).max(gap.unsigned_abs().saturating_add(length.unsigned_abs() + 64));
    }
    Err(precision_limit(limits))
}

/// The matrices, each with the number of the form that it acts on.
pub(super) struct Best<'a> {
    field: &'a NumberField,
    limits: &'a Limits,
    /// A form of the least size that has been seen.
    least: Vec<Vector>,
    /// At least that size, and over a totally real field equal to it.
    pub size: Integer,
    /// Above its logarithm, with something to spare.
    pub log: Log,
    /// No two for one form are [alike](are_alike).
    pub minimisers: Vec<(usize, Matrix<Vector>)>,
}

impl<'a> Best<'a> {
    /// It starts from form number 0 itself.
    pub fn new(field: &'a NumberField, form: &Coefficients, limits: &'a Limits) -> Result<Self> {
        let (least, size, minimisers) = Default::default();
        let mut best = Best { field, limits, least, size, log: 0, minimisers };
        best.offer((0, form), Matrix::translation_in(field.order(), field.order().integer(0)))?;
        Ok(best)
    }

    /// Tries a matrix of GL2(O).
    pub fn offer(
        &mut self,
        (source, form): (usize, &Coefficients),
        matrix: Matrix<Vector>,
    ) -> Result<()> {
        let (field, order) = (self.field, self.field.order());
        if self.minimisers.iter().any(|(k, x)| *k == source && are_alike(field, x, &matrix)) {
            return Ok(());
        }
        let form = moved(order, form, &matrix);
        let verdict = match self.least.is_empty() {
            true => Ordering::Less,
            false => compare_sizes(field, [&form, &self.least], self.limits)?,
        };
        if verdict == Ordering::Less {
            let size = size(field, &form, 128).ok_or_else(|| precision_limit(self.limits))?;
            self.size = match field.ring.is_totally_real() {
                true => real_size(order, &form),
                false => {
                    size.upper()
                        .to_integer_round(Round::Up)
                        .unwrap_or_else(|| (1.into(), Ordering::Equal))
                        .0
                }
            };
            (self.log, self.least, self.minimisers) = (of_interval(&size)[1] + 4, form, Vec::new());
        }
        self.minimisers.extend((verdict != Ordering::Greater).then_some((source, matrix)));
        Ok(())
    }
}

/// Whether two matrices differ only by a scalar, the order of their columns, and roots of unity in those.
fn are_alike(field: &NumberField, first: &Matrix<Vector>, second: &Matrix<Vector>) -> bool {
    let order = field.order();
    let Matrix { a, b, c, d } =
        unbounded(unbounded(first.clone().adjugate_in(order)).times(second, order));
    let is_monomial = |[x, y]: [&Vector; 2], zeros: [&Vector; 2]| {
        zeros.iter().all(|x| module::is_zero(x))
            && field.ring.roots_of_unity.iter().any(|root| order.mul(root, x) == *y)
    };
    is_monomial([&a, &d], [&b, &c]) || is_monomial([&b, &c], [&a, &d])
}
