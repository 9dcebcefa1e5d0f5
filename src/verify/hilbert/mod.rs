//! Checks the `hilbert` kinds. The argument is in `proofs/hilbert.md`.
//!
//! No fact about the field is taken on trust: its ring of integers, its units and its classes are
//! proved from the certificate.

mod cell;
mod cusp;
mod enclosure;
mod form;
mod point;
mod stabiliser;
mod steps;

use malachite_q::Rational;

use super::algebra::polynomial::substitute;
use super::algebra::{CommutativeRing, Matrix};
use super::base::{Base, Fractions, Reader};
use super::field::Field;
use super::field::order::{Column, Order, Vector};
use super::reduction::check_unscaled_curves;
use super::{Audit, Checked, Kind, ensure, invalid, read};
use crate::certificate::covariant::Position;
use crate::certificate::hilbert::{
    COVARIANT_KIND, CURVE_KIND, Claim, Coordinate, Evidence, FIELD_KIND, FORM_KIND, Number,
    POINT_KIND, Real,
};
use crate::certificate::reduction::{self, ChangeOfY};
use crate::certificate::{Bounds, Certificate, Scalar};
use cell::Normaliser;
use enclosure::{Enclosable, PointLadder};
use point::Point;

pub(super) const KINDS: &[Kind] = &[
    (FIELD_KIND, check_field),
    (POINT_KIND, check_point),
    (FORM_KIND, check_form),
    (CURVE_KIND, check_form),
    (COVARIANT_KIND, form::check_covariants),
];

fn check_field(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence) = read::parts(certificate)?;
    let Field { discriminant, classes, .. } = Field::proved(&claim, &evidence, audit)?;
    if classes.is_empty() {
        return Ok("the field has the stated signature, discriminant, basis, roots of unity and fundamental units".into());
    }
    Ok(format!(
        "the field is totally real, of discriminant {discriminant} and class number {}, with the stated basis, fundamental units and classes",
        classes.len()
    ))
}

fn check_point(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (Claim<Coordinate<Real>>, Evidence) = read::parts(certificate)?;
    let (Some(point), None) = (&claim.point, &evidence.covariants) else {
        return Err(invalid("the fields are not those of a reduced point"));
    };
    let base = Base::check(None, Some(&claim.field), Some(&evidence.field), audit)?;
    let field = base.field()?;
    let input = Point::read(&field.order, &claim.input)?;
    let inverse = (&field.order).adjugate(&read_matrix(&field.order, &claim.matrix)?);
    let ladder =
        PointLadder { field, source: Enclosable::Exact(&input), precision: evidence.precision };
    let place = check_place(&ladder, &claim, &evidence, &inverse, point, audit)?;
    let statement = format!("the matrix sends the input to the stated point, {place}");
    let Some(lattice) = &evidence.stabiliser_lattice else {
        let mut parts = claim.input.iter().flat_map(|z| [&z.re, &z.im]);
        ensure!(
            claim.stabiliser_order.is_none()
                && claim.stabiliser_generator.is_none()
                && claim.cusp_distances.is_none()
                && parts.all(|part| matches!(part, Real::Rational(_))),
            "the claim needs the evidence of format version 2"
        );
        return Ok(statement);
    };
    cusp::check_distances(&ladder, claim.cusp_distances.as_deref().unwrap_or_default())?;
    let order = stabiliser::check(&ladder, &input, &claim, lattice, audit)?;
    Ok(format!("{statement}, and its stabiliser in PSL2(O_K) has order {order}"))
}

fn check_form(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (Claim<Scalar>, Evidence) = read::parts(certificate)?;
    let (Some("covariant"), Some(form), Some(z), Some(covariants), None) = (
        claim.by.as_deref(),
        &claim.form,
        &claim.z,
        &evidence.covariants,
        &evidence.stabiliser_lattice,
    ) else {
        return Err(invalid("the fields are not those of a form reduced by its covariant"));
    };
    let base = &Base::check(None, Some(&claim.field), Some(&evidence.field), audit)?;
    let field = base.field()?;
    let reader = Reader { ring: &field.order, base };
    let matrix = read_matrix(&field.order, &claim.matrix)?;
    let Fractions { numerators: input, denominator } = reader.form(&claim.input, audit)?;
    let moved = Fractions { numerators: substitute(reader.ring, &input, &matrix)?, denominator };
    ensure!(moved == reader.form(form, audit)?, "the form is not the input times the matrix");
    steps::moved(audit);
    let balls = form::balls(field, &input, covariants, audit)?;
    let ladder = PointLadder { field, source: form::point(&balls), precision: evidence.precision };
    let place = check_place(&ladder, &claim, &evidence, &matrix, z, audit)?;
    let mut subject = "the form";
    if let Some(genus) = claim.genus {
        ensure!(form::is_squarefree(&balls[0])?, "the curve is singular");
        let (form, matrix) = (form.clone(), claim.matrix.map(|row| row.map(Scalar::Algebraic)));
        let Claim { input, input_f, input_h, f, h, y_shift, y_offset, .. } = claim;
        let y = ChangeOfY { y_shift, y_offset, ..ChangeOfY::default() };
        let curves = reduction::Claim {
            input,
            form,
            matrix,
            genus: Some(genus),
            input_f,
            input_h,
            f,
            h,
            y,
            ..Default::default()
        };
        check_unscaled_curves(reader, &curves, audit)?;
        super::steps::models(audit, genus, "");
        subject = "4f + h^2 of the new model";
    }
    Ok(format!(
        "{subject} is in the SL2(O_K)-orbit of the input, and its covariant is the stated point, {place}"
    ))
}

/// Lemma 8. For a certificate of [`FORM_KIND`] over this base that has been checked: checks that the
/// covariant of its input is not in the closed fundamental domain.
pub(super) fn check_outside(base: &Base, certificate: &Certificate, audit: &mut Audit) -> Checked {
    let (claim, evidence): (Claim<Scalar>, Evidence) = read::parts(certificate)?;
    let field = base.field()?;
    let input = Reader { ring: &field.order, base }.form(&claim.input, audit)?;
    let balls =
        form::balls(field, &input.numerators, read::required(&evidence.covariants)?, audit)?;
    let ladder = &PointLadder { field, source: form::point(&balls), precision: evidence.precision };
    let closest = field.order.read_column(claim.cusp.each_ref(), &1.into())?;
    field.classes.iter().try_for_each(|class| {
        let (column, partner) = (class.cusp.clone(), class.partner.clone());
        Normaliser { ladder, class, column, partner }.check_outside(&closest)
    })
}

/// Reads a matrix of SL2(O).
fn read_matrix(order: &Order, rows: &[[Number; 2]; 2]) -> Checked<Matrix<Vector>> {
    let matrix = order.read_invertible(rows)?;
    ensure!(order.determinant(&matrix) == order.one(), "the matrix does not have determinant 1");
    Ok(matrix)
}

/// Checks all that is claimed of the point γ·z, given γ⁻¹, and says where it is.
fn check_place<T>(
    ladder: &PointLadder,
    claim: &Claim<T>,
    evidence: &Evidence,
    inverse: &Matrix<Vector>,
    point: &[Coordinate<Bounds>],
    audit: &mut Audit,
) -> Checked<String> {
    let (order, gap) = (&ladder.field.order, read_gap(claim)?);
    let class = read::fitting(claim.cusp_class)
        .and_then(|k: usize| ladder.field.classes.get(k.checked_sub(1)?));
    let class = class.ok_or_else(|| invalid("there is no such class"))?;
    let moved = |[x, y]: &Column| order.apply(inverse, [x, y]);
    let frame =
        Normaliser { ladder, class, column: moved(&class.cusp), partner: moved(&class.partner) };
    cusp::check(ladder, claim, &frame.column, &gap, &evidence.lattice, audit)?;
    frame.check(claim, &gap, audit)?;
    ensure!(point.len() == order.degree, "the point does not have a coordinate for each embedding");
    let Matrix { a, b, c, d } = inverse.clone();
    let (first, second) = ([a, c], [b, d]);
    ladder.climb(|enclosed| {
        for ([x, y], stated) in
            enclosed.pulled_back([&first, &second], &1.into())?.iter().zip(point)
        {
            x.check_within(&stated.re, "the point")?;
            y.check_within(&stated.im, "the point")?;
        }
        Ok(())
    })?;
    Ok(match claim.position {
        Position::Interior => "which is in the interior of the fundamental domain".into(),
        Position::Boundary => "which is on the boundary of the fundamental domain".into(),
        _ => format!(
            "which meets the conditions of the fundamental domain to within {}",
            read::rounded_up(&gap)
        ),
    })
}

/// Checks that `position` sums up the ties and walls, and gives the gap, which is 0 if none is needed.
fn read_gap<T>(claim: &Claim<T>) -> Checked<Rational> {
    let is_near = !claim.near_ties.is_empty() || !claim.near_walls.is_empty();
    let position = match (is_near, claim.ties.is_empty() && claim.walls.is_empty()) {
        (true, _) => Position::NearBoundary,
        (false, false) => Position::Boundary,
        (false, true) => Position::Interior,
    };
    ensure!(
        claim.position == position && claim.gap.is_some() == is_near,
        "the position does not match the ties and walls"
    );
    let gap = read::decimal(claim.gap.as_deref().unwrap_or("0"))?;
    ensure!(gap <= read::decimal("1e-60")?, "the gap is above 1e-60");
    Ok(gap)
}
