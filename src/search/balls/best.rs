//! The matrices that give the least size, or the least trace, that has been seen.

use std::cmp::Ordering;

use rug::Integer;
use rug::float::Round;
use rug::ops::Pow;

use super::cost::{Aim, balancing_units, compare_costs, cost, real_cost, scaled};
use super::logarithm::{Log, of_interval};
use super::{Coefficients, moved};
use crate::arith::integer::unbounded;
use crate::arith::interval::{Interval, Mpfr, Real, precision_limit};
use crate::arith::module::{self, Vector};
use crate::certificate::minimum::Measure;
use crate::error::Result;
use crate::field::NumberField;
use crate::limits::Limits;
use crate::ring::Matrix;

/// The matrices, each with the number of the form that it acts on.
pub(super) struct Best<'a> {
    field: &'a NumberField,
    limits: &'a Limits,
    pub aim: Aim,
    /// A form of the least cost that has been seen, and that cost.
    least: Option<(Vec<Vector>, Mpfr)>,
    /// At least the size of any form that costs no more: for the trace T, that is (T/d)^d.
    pub size: Integer,
    /// Above its logarithm, with something to spare.
    pub log: Log,
    /// No two for one form are [alike](are_alike).
    pub minimisers: Vec<(usize, Matrix<Vector>)>,
}

impl<'a> Best<'a> {
    /// It starts from form number 0 itself.
    pub fn new(
        field: &'a NumberField,
        form: &Coefficients,
        aim: Aim,
        limits: &'a Limits,
    ) -> Result<Self> {
        let (least, size, minimisers) = Default::default();
        let mut best = Best { field, limits, aim, least, size, log: 0, minimisers };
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
        let (mut form, by) = (moved(order, form, &matrix), self.aim.by);
        if by == Measure::Trace {
            let aim = (self.aim, self.least.as_ref().map(|least| &least.1));
            let Some(unit) = balancing_units(field, &form, aim, self.limits)?.pop() else {
                return Ok(());
            };
            form = scaled(order, &form, &self.aim.scaling.scale(order, unit));
        }
        let compare =
            |least: &(Vec<_>, _)| compare_costs(field, [&form, &least.0], by, self.limits);
        let verdict = self.least.as_ref().map_or(Ok(Ordering::Less), compare)?;
        if verdict == Ordering::Less {
            let cost = cost(field, &form, by, 128).ok_or_else(|| precision_limit(self.limits))?;
            let d = if by == Measure::Trace { order.degree() as u32 } else { 1 };
            let mean = cost.clone() / cost.constant(d.into());
            let size = (1..d).fold(mean.clone(), |size, _| size * &mean);
            self.size = match field.ring.is_totally_real() {
                true => real_cost(order, &form, by).pow(d) / Integer::from(d).pow(d),
                false => size.upper().to_integer_round(Round::Up).map_or(1.into(), |pair| pair.0),
            };
            (self.log, self.minimisers) = (of_interval(&size)[1] + 4, Vec::new());
            self.least = Some((form, cost));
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
