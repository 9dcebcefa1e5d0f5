//! Checks the covariant kinds. The argument is in `proofs/covariant.md`.

pub(super) mod ball;
mod bounds;
mod cover;
mod exact;
pub(super) mod factors;
pub(super) mod form;
mod orbit;
mod position;
mod ratio;
mod steps;
pub(super) mod values;

use form::ExactForm;

use super::algebra::CommutativeRing;
use super::form::Form;
use super::point::orbit::statement;
use super::ring::{Matrix, Ring};
use super::{Audit, Checked, Kind, ensure, read, reduction};
use crate::certificate::covariant::{
    CURVE_KIND, FORM_KIND, POSITION_KIND, Position, PositionClaim, PositionEvidence, VALUES_KIND,
};
use crate::certificate::orbit::{COVARIANT_KIND, PointBounds};
use crate::certificate::reduction::Claim;
use crate::certificate::{Bounds, Certificate, Rows};

pub(super) const KINDS: &[Kind] = &[
    (VALUES_KIND, |certificate, audit| check_covariants::<Form>(certificate, false, audit)),
    (COVARIANT_KIND, |certificate, audit| check_covariants::<Form>(certificate, true, audit)),
    (POSITION_KIND, check_position),
    (FORM_KIND, check_reduction),
    (CURVE_KIND, check_reduction),
];

/// Checks the enclosures of a form's covariants, and the list of points if the kind has one.
pub(super) fn check_covariants<F: ExactForm>(
    certificate: &Certificate,
    has_list: bool,
    audit: &mut Audit,
) -> Checked<String> {
    let (claim, evidence) = read::parts(certificate)?;
    let form: F = values::check(&claim, &evidence, audit)?;
    let enclosed = "each stated enclosure contains its number";
    ensure!(has_list == evidence.orbit.is_some(), "a list of points comes with its evidence");
    let Some(evidence) = &evidence.orbit else { return Ok(enclosed.into()) };
    let list = read::claim(certificate)?;
    orbit::check(&form, &list, evidence, audit)?;
    Ok(format!("{enclosed}; {}", statement(&list)))
}

fn check_position(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (PositionClaim, PositionEvidence) = read::parts(certificate)?;
    ensure!(evidence.moves.is_empty(), "a form that is only located is not moved");
    let form = Form::read(Ring::read(&claim.ring)?, &claim.form, audit)?;
    let place =
        locate(&form, &claim.z, (claim.position, claim.distance.as_ref()), &evidence, audit)?;
    Ok(format!("the covariant of the form is {place}"))
}

fn check_reduction(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (Claim, PositionEvidence) = read::parts(certificate)?;
    let input = reduction::input(&claim, audit)?;
    let matrix = product_of_moves(input.ring, &evidence.moves, certificate.kind == CURVE_KIND)?;
    let form = input.moved(&matrix)?;
    steps::moved(audit, &matrix, input.ring, &input, &form);
    let orbit = reduction::check_reached(&claim, [&input, &form], &matrix, audit)?;
    Ok(orbit.member_verdict(Some(&locate_result(&form, &claim, &evidence, audit)?)))
}

/// Checks where a reduction by the covariant ends, and gives that in words.
pub(super) fn locate_result<C, M>(
    form: &impl ExactForm,
    claim: &Claim<C, M>,
    evidence: &PositionEvidence,
    audit: &mut Audit,
) -> Checked<String> {
    let (z, &position) = (read::required(&claim.z)?, read::required(&claim.position)?);
    ensure!(claim.by == "covariant", "the reduction is not by the covariant");
    ensure!(position != Position::Outside, "a reduction does not end outside the domain");
    locate(form, z, (position, claim.distance.as_ref()), evidence, audit)
}

/// The product of some matrices of SL2, or of GL2 if `general`.
pub(super) fn product_of_moves(ring: Ring, moves: &[Rows], general: bool) -> Checked<Matrix> {
    let step = |matrix, rows| Ok(ring.product(&matrix, &ring.read_invertible(rows, general)?));
    moves.iter().try_fold(ring.identity(), step)
}

/// Checks the stated enclosure of z(F), and its stated position. Gives that in words.
fn locate(
    form: &impl ExactForm,
    z: &PointBounds,
    stated: (Position, Option<&Bounds>),
    evidence: &PositionEvidence,
    audit: &mut Audit,
) -> Checked<String> {
    let ball = factors::enclose(form, &evidence.factors, &evidence.ball, audit)?;
    factors::check_point(&ball.z(), z, "z")?;
    position::check_walls(form, &ball, stated, &evidence.walls, audit)?;
    let place = match stated {
        (_, Some(distance)) => {
            let distance = read::rounded_up(&read::bounds(distance)?.1);
            format!("on an unknown side of, and within {distance} of, a wall of")
        }
        (Position::Interior, None) => "in the interior of".into(),
        (Position::Boundary, None) => "on the boundary of".into(),
        (_, None) => "outside".into(),
    };
    Ok(format!("{place} the fundamental domain of SL2({})", form.ring()))
}
