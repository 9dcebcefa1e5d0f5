//! The size and the trace of a form over a field, and the units that make its trace least.

use std::cmp::Ordering;

use rug::Integer;

use super::Coefficients;
use crate::arith::interval::{Interval, Mpfr, Real, precision_limit, rungs};
use crate::arith::module::{self, Vector};
use crate::certificate::minimum::Measure;
use crate::error::Result;
use crate::field::NumberField;
use crate::field::effort::Effort;
use crate::field::order::Order;
use crate::limits::Limits;

/// The units by which a form may be multiplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scaling {
    Units,
    /// For forms of even degree, on which a scalar matrix acts as a square.
    Squares,
}

/// What is least: the size or the trace.
#[derive(Clone, Copy)]
pub(crate) struct Aim {
    pub by: Measure,
    pub scaling: Scaling,
}

impl Scaling {
    /// The scale of a unit η multiplies each Σ |φ(aₖ)|² by this power of |φ(η)|.
    pub(super) fn power_in_size(self) -> i64 {
        if self == Scaling::Units { 2 } else { 4 }
    }

    pub(super) fn scale(self, order: &Order, unit: Vector) -> Vector {
        if self == Scaling::Units { unit } else { order.mul(&unit, &unit) }
    }
}

/// The norm or the trace of Σ aₖ², which is the cost over a totally real field.
pub(crate) fn real_cost(order: &Order, form: &Coefficients, by: Measure) -> Integer {
    let add = |sum, x: &Vector| module::plus(sum, Integer::ONE, &order.mul(x, x));
    let sum = form.iter().fold(order.integer(0), add);
    if by == Measure::Trace { order.trace(&sum) } else { order.norm(&sum) }
}

/// The product or the sum of the Σ |φ(aₖ)|² over the embeddings φ, to about so many bits.
pub(crate) fn cost(
    field: &NumberField,
    form: &Coefficients,
    by: Measure,
    bits: u32,
) -> Option<Mpfr> {
    let squares = field.ring.squares(form, bits)?.into_iter();
    squares.reduce(|x, y| if by == Measure::Trace { x + y } else { x * y })
}

/// Compares two sizes or two traces exactly. Their difference is an algebraic integer, which has a conjugate for each way
/// to pair the embeddings, and by Cauchy's inequality none is above their sum. Unless it is 0, its norm is
/// at least 1.
pub(crate) fn compare_costs(
    field: &NumberField,
    forms: [&Coefficients; 2],
    by: Measure,
    limits: &Limits,
) -> Result<Ordering> {
    let (order, real) = (field.order(), field.ring.real_places);
    if real == order.degree() || forms[0] == forms[1] {
        return Ok(real_cost(order, forms[0], by).cmp(&real_cost(order, forms[1], by)));
    }
    let odd = (1..order.degree() - real).step_by(2);
    let pairings =
        odd.fold(Integer::from(order.degree()).binomial(real as u32), |count, k| count * k);
    let mut least_bits = 128;
    while let Some(bits) =
        rungs(least_bits, limits).next().filter(|&bits| bits >= least_bits || least_bits == 128)
    {
        let Some((x, y)) = cost(field, forms[0], by, bits).zip(cost(field, forms[1], by, bits))
        else {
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

/// The numbers ln Σ |φ(x)|² over a list.
pub(super) fn logs(field: &NumberField, list: &[Vector]) -> Option<Vec<Mpfr>> {
    Some(field.ring.squares(list, 64)?.iter().map(Mpfr::ln).collect())
}

pub(super) fn scaled(order: &Order, form: &Coefficients, scale: &Vector) -> Vec<Vector> {
    form.iter().map(|x| order.mul(x, scale)).collect()
}

/// Up to roots of unity, the units whose scales give a form the least trace. By the size, each T₂(aₖ) in that is
/// rounded to an integer. If that is above a bound, they may be left out.
pub(super) fn balancing_units(
    field: &NumberField,
    form: &Coefficients,
    (aim, bound): (Aim, Option<&Mpfr>),
    limits: &Limits,
) -> Result<Vec<Vector>> {
    let (order, power) = (field.order(), aim.scaling.power_in_size());
    let multiple = |unit: &Vector| scaled(order, form, &aim.scaling.scale(order, unit.clone()));
    let total = |form: &Coefficients| {
        let squares = form.iter().map(|x| field.ring.rounded_square(x));
        squares.sum::<Option<Integer>>().ok_or_else(|| precision_limit(limits))
    };
    // No Σ |φ(λ·aₖ)|² is above the sum of the T₂.
    let logs = logs(field, form).ok_or_else(|| precision_limit(limits))?;
    let most = total(&multiple(&field.unit_against(Some(logs.clone()), power)?))? + form.len();
    let most = Mpfr::from_integer(&most, 64);
    let most = bound.map_or(most.clone(), |bound| most.min(bound)).ln();
    let ceilings: Vec<Mpfr> =
        logs.iter().map(|log| (most.clone() - log) / most.constant(power)).collect();
    let (ample, mut least, mut units) = (limits.ample(), Vec::new(), Vec::new());
    for unit in field.units_below(&ceilings, &mut Effort::new(&ample))? {
        let own = multiple(&unit);
        let verdict = match aim.by {
            _ if least.is_empty() => Ordering::Less,
            Measure::Trace => compare_costs(field, [&own, &least], aim.by, limits)?,
            _ => total(&own)?.cmp(&total(&least)?),
        };
        if verdict.is_lt() {
            (least, units) = (own, Vec::new());
        }
        units.extend(verdict.is_le().then_some(unit));
    }
    Ok(units)
}
