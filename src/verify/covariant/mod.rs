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
mod values;

pub(super) use values::check_values;

use form::ExactForm;

use super::algebra::CommutativeRing;
use super::curve::check_models;
use super::form::Form;
use super::point::orbit::statement;
use super::ring::{Matrix, Ring};
use super::{Audit, Checked, Kind, ensure, invalid, read};
use crate::certificate::covariant::{
    CURVE_KIND, FORM_KIND, POSITION_KIND, PointBounds, Position, PositionClaim, PositionEvidence,
    ReductionClaim, VALUES_KIND,
};
use crate::certificate::orbit::COVARIANT_KIND;
use crate::certificate::{Bounds, Certificate, Rows, version_for};

pub(super) const KINDS: &[Kind] = &[
    (VALUES_KIND, |certificate, audit| check_covariants::<Form>(certificate, false, audit)),
    (COVARIANT_KIND, |certificate, audit| check_covariants::<Form>(certificate, true, audit)),
    (POSITION_KIND, |certificate, audit| {
        let (_, _, place) = check_position(certificate, audit)?;
        Ok(format!("the covariant of the form is {place}"))
    }),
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
    let form: F = values::check(&claim, &evidence, audit)?.form;
    let enclosed = "each stated enclosure contains its number";
    match (has_list, claim.list().map_err(invalid)?, &evidence.orbit) {
        (false, None, None) => Ok(enclosed.into()),
        (true, Some(list), Some(evidence)) => {
            orbit::check(&form, &list, evidence, audit)?;
            Ok(format!("{enclosed}; {}", statement(&list)))
        }
        _ => Err(invalid("a list of points comes with its kind and its evidence, or not at all")),
    }
}

/// For a certificate that is part of the evidence of another.
fn expect_kind(certificate: &Certificate, kind: &str) -> Checked {
    ensure!(
        certificate.version == version_for(&certificate.evidence) && certificate.kind == kind,
        "a certificate of the kind {kind} is expected"
    );
    Ok(())
}

/// Checks a certificate of the kind `covariant-position`, and gives its form, and that position also in words.
pub(super) fn check_position(
    certificate: &Certificate,
    audit: &mut Audit,
) -> Checked<(Form, Position, String)> {
    expect_kind(certificate, POSITION_KIND)?;
    let (claim, evidence): (PositionClaim, PositionEvidence) = read::parts(certificate)?;
    ensure!(evidence.moves.is_empty(), "a form that is only located is not moved");
    let form = Form::read(Ring::read(&claim.ring)?, &claim.form, audit)?;
    let place =
        locate(&form, &claim.z, (claim.position, claim.distance.as_ref()), &evidence, audit)?;
    Ok((form, claim.position, place))
}

fn check_reduction(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (ReductionClaim, PositionEvidence) = read::parts(certificate)?;
    let (is_curve, ring) = (certificate.kind == CURVE_KIND, Ring::read(&claim.ring)?);
    ensure!(claim.by == "covariant", "the reduction is not by the covariant");
    ensure!(claim.position != Position::Outside, "a reduction does not end outside the domain");
    let (input, form) =
        (Form::read(ring, &claim.input, audit)?, Form::read(ring, &claim.form, audit)?);
    input.check_measures(&claim.input_size, &claim.input_height_squared)?;
    form.check_measures(&claim.size, &claim.height_squared)?;

    let matrix = product_of_moves(ring, &evidence.moves, is_curve)?;
    ensure!(
        ring.read_matrix(&claim.matrix)? == matrix,
        "the matrix is not the product of the moves"
    );
    ensure!(input.moved(&matrix)? == form, "the form is not the input times the matrix");
    steps::moved(audit, &matrix, ring, &input, &form);
    if is_curve {
        let missing = || invalid("a field about the curve is missing");
        check_models(&claim.models().ok_or_else(missing)?, &input, &form, &matrix, audit)?;
    } else {
        ensure!(!claim.mentions_models(), "a claim about a form has a field about a curve");
    }
    let place =
        locate(&form, &claim.z, (claim.position, claim.distance.as_ref()), &evidence, audit)?;

    let (subject, group) =
        if is_curve { ("4f + h^2 of the new model", "GL2") } else { ("the form", "SL2") };

    Ok(format!(
        "{subject} is in the {group}({ring})-orbit of the input, and its covariant is {place}"
    ))
}

/// The product of some matrices of SL2, or of GL2 if `general`.
pub(super) fn product_of_moves(ring: Ring, moves: &[Rows], general: bool) -> Checked<Matrix> {
    let step = |matrix, rows| Ok(ring.product(&matrix, &ring.read_invertible(rows, general)?));
    moves.iter().try_fold(ring.identity(), step)
}

/// Checks the stated enclosure of z(F), and its stated position. Gives that in words.
pub(super) fn locate(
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
