//! Checks the search for the least form over a totally real field. The argument is in
//! `proofs/field-minimum.md`.

mod canonical;
mod cells;
mod cover;
mod lattices;
mod region;
mod steps;
mod triangular;

use super::algebra::polynomial::substitute;
use super::base::{Base, Reader};
use super::field::Field;
use super::field::order::Vector;
use super::reduction::check_moved;
use super::{Audit, Checked, Kind, ensure, read};
use crate::certificate::field_minimum::{Cover, Evidence, KIND};
use crate::certificate::group::{Group, Scalings};
use crate::certificate::reduction::Claim;
use crate::certificate::{Certificate, sentence};

pub(super) const KINDS: &[Kind] = &[(KIND, check)];

fn check(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (Claim, Evidence) = read::parts(certificate)?;
    let base = &Base::check(None, claim.field.as_ref(), Some(&evidence.field), audit)?;
    let (field, group) = (base.field()?, Group::Units(Scalings::Form));
    ensure!(claim.by == "size", "the measure is not the size");
    let (forms, _) = check_moved(Reader { ring: &field.order, base }, group, &claim, audit)?;
    ensure!(
        claim.minimal == evidence.cover.is_some(),
        "there is not a cover exactly when the form is called minimal"
    );
    let Some(cover) = &evidence.cover else {
        audit.leave_open("that the form is the least in its orbit");
        return Ok(sentence::field::verdict(None));
    };
    // The least denominator is the same all over an orbit.
    let forms = forms.each_ref().map(|form| &form.numerators[..]);
    check_first_in_orbit(field, forms, Scalings::Form, cover, audit)?;
    Ok(sentence::field::verdict(Some(&read::abridged(&claim.size))))
}

/// Checks that no form of the orbit of `start` comes before `form`. Gives the number of matrices, up to
/// scalars, that take the start to a multiple of it by a unit.
pub(super) fn check_first_in_orbit(
    field: &Field,
    [start, form]: [&[Vector]; 2],
    scalings: Scalings,
    cover: &Cover,
    audit: &mut Audit,
) -> Checked<usize> {
    let matrices = cover::minimisers(field, start, &field.order.size(form)?, cover, audit)?;
    let forms = matrices.iter().map(|matrix| substitute(&field.order, start, matrix));
    canonical::check_first(field, form, &forms.collect::<Checked<Vec<_>>>()?, scalings, audit)
}
