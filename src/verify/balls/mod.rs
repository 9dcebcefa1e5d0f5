//! Checks the search for the least form over a number field. The argument is in `proofs/field-minimum.md`.

mod canonical;
mod cells;
mod lattices;
mod planes;
mod region;
mod steps;
mod triangular;

use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::algebra::polynomial::substitute;
use super::algebra::rings::{Integers, Rationals};
use super::algebra::{CommutativeRing, Matrix};
use super::base::{Base, Reader};
use super::field::Field;
use super::field::order::Vector;
use super::interval::Interval;
use super::pieces::{Places, Trace};
use super::reduction::{check_moved, size_in_words};
use super::{Audit, Checked, Kind, budget, ensure, invalid, read};
use crate::certificate::field_minimum::{Cover, Evidence, KIND};
use crate::certificate::group::{Group, Scalings};
use crate::certificate::minimum::Measure;
use crate::certificate::reduction::Claim;
use crate::certificate::{Certificate, sentence};
use canonical::First;

pub(super) const KINDS: &[Kind] = &[(KIND, check)];

fn check(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (Claim, Evidence) = read::parts(certificate)?;
    let base = &Base::check(None, claim.field.as_ref(), Some(&evidence.field), audit)?;
    let (field, group) = (base.number_field()?, Group::Units(Scalings::Form));
    let by = read::measure(&claim.by)?;
    ensure!(
        by == Measure::Size || by == Measure::Trace && !evidence.bounded,
        "the measure is not the size"
    );
    let ([input, form], _) =
        check_moved(Reader { ring: &field.order, base }, group, &claim, audit)?;
    ensure!(
        evidence.bounded == claim.size_lower.is_some()
            && if evidence.bounded {
                !claim.minimal
            } else {
                claim.minimal == evidence.cover.is_some()
            },
        "there is not a cover exactly when the form is called minimal"
    );
    // The least denominator is the same all over an orbit.
    let scale = Rationals.power(&input.denominator.into(), 2 * field.order.degree as u64)?;
    let bound = claim
        .size_lower
        .as_ref()
        .map(|text| lower_bound(read::rational(text)? * scale))
        .transpose()?;
    match &evidence.cover {
        Some(cover) => {
            let mut orbits = Orbits::new(field, (by, bound.clone()), Scalings::Form);
            orbits.check(
                [&input.numerators, &form.numerators],
                &(&field.order).identity(),
                cover,
                audit,
            )?;
        }
        None => {
            ensure!(bound.as_ref().is_none_or(|bound| *bound == 1), "the lower bound has no cover");
        }
    }
    if claim.minimal {
        let [_, cost] = *read::required(&claim.costs(by))?;
        return Ok(sentence::field::verdict(by, Some(&size_in_words(cost))));
    }
    audit.leave_open("that the form is the least in its orbit");
    Ok(sentence::field::verdict(by, None)
        + &sentence::lower_bound(claim.size_lower.map(read::abridged)))
}

/// A bound for the size of an integral form.
pub(super) fn lower_bound(bound: Rational) -> Checked<Integer> {
    read::fitting(bound)
        .filter(|x: &Integer| *x > 0)
        .ok_or_else(|| invalid("the lower bound is not a positive integer"))
}

/// The orbits of some forms, each a multiple of the claimed one times a matrix, with a ratio of norm ±1.
pub(super) struct Orbits<'a> {
    field: &'a Field,
    /// The size or the trace.
    by: Measure,
    /// If there is one, the claim is only that no size is below it.
    bound: Option<Integer>,
    scalings: Scalings,
    /// The places of the last form that had pieces, and the adjugate of its matrix.
    places: Option<(Places<'a>, Matrix<Vector>)>,
}

impl<'a> Orbits<'a> {
    pub fn new(
        field: &'a Field,
        (by, bound): (Measure, Option<Integer>),
        scalings: Scalings,
    ) -> Self {
        Orbits { field, by, bound, scalings, places: None }
    }

    /// Checks that no form of the orbit of `start` comes before the claimed one. Gives the number of matrices,
    /// up to scalars, that take the start to a multiple of that by a unit.
    pub fn check(
        &mut self,
        [start, claimed]: [&[Vector]; 2],
        matrix: &Matrix<Vector>,
        cover: &Cover,
        audit: &mut Audit,
    ) -> Checked<usize> {
        let (field, by, bound) = (self.field, self.by, &self.bound);
        let (order, first) = (&field.order, First::new(field, claimed, by, self.scalings)?);
        let (mut found, mut ways) = (Vec::new(), 0);
        let mut visit = |matrix: Matrix<Vector>| {
            let form = substitute(order, start, &matrix)?;
            if let Some(bound) = bound {
                let bound = Interval::whole(bound.clone(), 128);
                ensure!(
                    bound.is_at_most(&field.cost(&form, Measure::Size, 128)?),
                    "the orbit has a form below the lower bound"
                );
            } else if !found.iter().any(|other| are_alike(field, other, &matrix)) {
                let count = first.check(&form)?;
                found.extend((count > 0).then_some(matrix));
                ways += count;
            }
            Ok(())
        };
        // A form of the trace T has a size of at most (T/d)^d.
        let d = if by == Measure::Trace { order.degree as u64 } else { 1 };
        match cover {
            Cover::Planes(cover) => {
                ensure!(
                    field.reals.is_totally_real(),
                    "a cover by planes is for a totally real field"
                );
                let cost = bound.clone().map_or_else(|| field.real_cost(claimed, by), Ok)?;
                let least = Integers.power(&cost, d)? / Integers.power(&d.into(), d)?;
                planes::list(field, start, &least, cover, audit, &mut visit)?;
            }
            Cover::Pieces(cover) => {
                if let Some(stated) = &cover.pieces {
                    self.places =
                        Some((Places::read(field, start, stated, audit)?, order.adjugate(matrix)));
                }
                let cost = bound
                    .clone()
                    .map_or_else(|| field.cost(claimed, by, 64), |x| Ok(Interval::whole(x, 64)))?;
                let size = cost.over(&Interval::whole(d, 64))?.power(d as usize);
                let trace = (by == Measure::Trace).then_some(Trace {
                    start,
                    most: &cost,
                    power: first.power,
                });
                let (places, back) =
                    self.places.as_mut().ok_or_else(|| invalid("there are no pieces"))?;
                let relative = if cover.pieces.is_some() {
                    order.identity()
                } else {
                    order.product(back, matrix)
                };
                let before = places.balls;
                budget::allowing(audit.limits.effort / 16, || {
                    places.list(&relative, cover, (&size, trace), &mut visit)
                })?;
                steps::pieces(audit, places.balls - before);
            }
        }
        if bound.is_none() {
            steps::first(audit, by.name(), ways);
        }
        Ok(ways)
    }
}

/// Whether two matrices differ only by a scalar, the order of their columns, and roots of unity in those.
fn are_alike(field: &Field, first: &Matrix<Vector>, second: &Matrix<Vector>) -> bool {
    let order = &field.order;
    let Matrix { a, b, c, d } = order.product(&order.adjugate(first), second);
    let are_associated =
        |x, y: &Vector| field.roots_of_unity.iter().any(|root| order.mul(root, x) == *y);
    are_associated(&a, &d) && are_associated(&b, &c) && (order.is_zero(&a) || order.is_zero(&b))
}
