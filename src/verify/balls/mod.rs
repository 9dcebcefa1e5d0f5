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
use super::algebra::rings::Rationals;
use super::algebra::{CommutativeRing, Matrix};
use super::base::{Base, Reader};
use super::field::Field;
use super::field::order::Vector;
use super::interval::Interval;
use super::pieces::Places;
use super::reduction::{check_moved, size_in_words};
use super::{Audit, Checked, Kind, budget, ensure, invalid, read};
use crate::certificate::field_minimum::{Cover, Evidence, KIND};
use crate::certificate::group::{Group, Scalings};
use crate::certificate::reduction::Claim;
use crate::certificate::{Certificate, sentence};

pub(super) const KINDS: &[Kind] = &[(KIND, check)];

fn check(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (Claim, Evidence) = read::parts(certificate)?;
    let base = &Base::check(None, claim.field.as_ref(), Some(&evidence.field), audit)?;
    let (field, group) = (base.number_field()?, Group::Units(Scalings::Form));
    ensure!(claim.by == "size", "the measure is not the size");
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
            let mut orbits = Orbits::new(field, &form.numerators, bound.clone(), Scalings::Form);
            orbits.check(&input.numerators, &(&field.order).identity(), cover, audit)?;
        }
        None => {
            ensure!(bound.as_ref().is_none_or(|bound| *bound == 1), "the lower bound has no cover");
        }
    }
    if claim.minimal {
        return Ok(sentence::field::verdict(Some(&size_in_words(&claim.size))));
    }
    audit.leave_open("that the form is the least in its orbit");
    Ok(sentence::field::verdict(None)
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
    claimed: &'a [Vector],
    /// If there is one, the claim is only that no size is below it.
    bound: Option<Integer>,
    scalings: Scalings,
    /// The places of the first form that has pieces, and the adjugate of its matrix.
    places: Option<(Places<'a>, Matrix<Vector>)>,
}

impl<'a> Orbits<'a> {
    pub fn new(
        field: &'a Field,
        claimed: &'a [Vector],
        bound: Option<Integer>,
        scalings: Scalings,
    ) -> Self {
        Orbits { field, claimed, bound, scalings, places: None }
    }

    /// Checks that no form of the orbit of `start` comes before the claimed one. Gives the number of matrices,
    /// up to scalars, that take the start to a multiple of that by a unit.
    pub fn check(
        &mut self,
        start: &[Vector],
        matrix: &Matrix<Vector>,
        cover: &Cover,
        audit: &mut Audit,
    ) -> Checked<usize> {
        let (field, claimed, bound) = (self.field, self.claimed, &self.bound);
        let order = &field.order;
        let mut found: Vec<(Matrix<Vector>, Vec<Vector>)> = Vec::new();
        let mut visit = |matrix: Matrix<Vector>| {
            let form = substitute(order, start, &matrix)?;
            if let Some(bound) = bound {
                let bound = Interval::whole(bound.clone(), 128);
                ensure!(
                    bound.is_at_most(&field.size(&form, 128)?),
                    "the orbit has a form below the lower bound"
                );
            } else if !found.iter().any(|(other, _)| are_alike(field, other, &matrix)) {
                let verdict = field.compare_sizes(&form, claimed)?;
                ensure!(verdict.is_ge(), "the orbit has a smaller form");
                found.extend(verdict.is_eq().then_some((matrix, form)));
            }
            Ok(())
        };
        match cover {
            Cover::Planes(cover) => {
                ensure!(
                    field.reals.is_totally_real(),
                    "a cover by planes is for a totally real field"
                );
                let least = bound.clone().map_or_else(|| order.size(claimed), Ok)?;
                planes::list(field, start, &least, cover, audit, &mut visit)?;
            }
            Cover::Pieces(cover) => {
                ensure!(
                    cover.pieces.is_some() == self.places.is_none(),
                    "the pieces are not those of the first cover"
                );
                if let Some(stated) = &cover.pieces {
                    self.places =
                        Some((Places::read(field, start, stated, audit)?, order.adjugate(matrix)));
                }
                let size = bound
                    .clone()
                    .map_or_else(|| field.size(claimed, 64), |x| Ok(Interval::whole(x, 64)))?;
                let (places, back) =
                    self.places.as_mut().ok_or_else(|| invalid("there are no pieces"))?;
                let relative = if cover.pieces.is_some() {
                    order.identity()
                } else {
                    order.product(back, matrix)
                };
                let before = places.balls;
                budget::allowing(audit.limits.effort / 16, || {
                    places.list(&relative, cover, &size, &mut visit)
                })?;
                steps::pieces(audit, places.balls - before);
            }
        }
        if self.bound.is_some() {
            return Ok(0);
        }
        let forms: Vec<_> = found.into_iter().map(|(_, form)| form).collect();
        canonical::check_first(self.field, self.claimed, &forms, self.scalings, audit)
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
