//! Checks the `hilbert` kinds. The argument is in `proofs/hilbert.md`.
//!
//! No fact about the field is taken on trust: each certificate proves its ring of integers, its units
//! and its classes afresh.

mod cell;
mod classes;
mod cusp;
mod field;
mod form;
mod order;
mod reals;
mod view;

use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::{Audit, Checked, Kind, Rejection, ensure, read};
use crate::certificate::covariant::Position;
use crate::certificate::hilbert::{
    Claim, Coordinate, Evidence, FIELD_KIND, FORM_KIND, Number, POINT_KIND,
};
use crate::certificate::{Bounds, Certificate};
use cell::Frame;
use field::Field;
use order::{Column, Order};
use view::{Site, Views};

pub(super) const KINDS: &[Kind] =
    &[(FIELD_KIND, check_field), (POINT_KIND, check_point), (FORM_KIND, check_form)];

fn check_field(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence) = read::parts(certificate)?;
    let Field { discriminant, classes, .. } = Field::check(&claim, &evidence, audit)?;
    Ok(format!(
        "the field is totally real, of discriminant {discriminant} and class number {}, with the stated basis, fundamental units and classes",
        classes.len()
    ))
}

fn check_point(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (Claim<Coordinate<String>>, Evidence) = read::parts(certificate)?;
    let (Some(point), None, None, None, None) =
        (&claim.point, &claim.by, &claim.form, &claim.z, &evidence.covariants)
    else {
        return Err(Rejection::Invalid("the fields are not those of a reduced point".into()));
    };
    let field = Field::check(&claim.field, &evidence.field, audit)?;
    ensure!(
        claim.input.len() == field.order.degree,
        "the input does not have a coordinate for each embedding"
    );
    let pair = |z: &Coordinate<String>| {
        Ok(vec![read::rational(&z.re, audit)?, read::rational(&z.im, audit)?])
    };
    let site = Site::Rational(claim.input.iter().map(pair).collect::<Checked<_>>()?);
    let [[a, b], [c, d]] = read_matrix(&field.order, &claim.matrix, audit)?;
    let negated = |x: Vec<Integer>| x.into_iter().map(|c| -c).collect();
    let views = Views { field: &field, site, precision: evidence.precision };
    let place =
        check_place(&views, &claim, &evidence, &[[d, negated(b)], [negated(c), a]], point, audit)?;
    Ok(format!("the matrix sends the input to the stated point, {place}"))
}

fn check_form(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (Claim<Number>, Evidence) = read::parts(certificate)?;
    let (None, Some("covariant"), Some(form), Some(z), Some(covariants)) =
        (&claim.point, claim.by.as_deref(), &claim.form, &claim.z, &evidence.covariants)
    else {
        return Err(Rejection::Invalid(
            "the fields are not those of a form reduced by its covariant".into(),
        ));
    };
    let field = Field::check(&claim.field, &evidence.field, audit)?;
    let matrix = read_matrix(&field.order, &claim.matrix, audit)?;
    let input = form::check_moved(&field.order, &claim.input, form, &matrix, audit)?;
    let site = Site::Enclosed(form::covariant_points(&field, &input, covariants, audit)?);
    let views = Views { field: &field, site, precision: evidence.precision };
    let place = check_place(&views, &claim, &evidence, &matrix, z, audit)?;
    Ok(format!(
        "the form is in the SL2(O_K)-orbit of the input, and its covariant is the stated point, {place}"
    ))
}

/// The rows of a matrix of SL2(O).
fn read_matrix(
    order: &Order,
    [[a, b], [c, d]]: &[[Number; 2]; 2],
    audit: &mut Audit,
) -> Checked<[Column; 2]> {
    let rows = [
        order.read_column([a, b], &1.into(), audit)?,
        order.read_column([c, d], &1.into(), audit)?,
    ];
    ensure!(
        order.determinant(&rows[0], &rows[1], audit)? == order.axis(0, 1),
        "the matrix does not have determinant 1"
    );
    Ok(rows)
}

/// Checks all that is claimed of the point γ·z, given the rows of γ⁻¹, and says where it is.
fn check_place<T>(
    views: &Views,
    claim: &Claim<T>,
    evidence: &Evidence,
    inverse: &[Column; 2],
    point: &[Coordinate<Bounds>],
    audit: &mut Audit,
) -> Checked<&'static str> {
    let (order, gap) = (&views.field.order, read_gap(claim, audit)?);
    let class = usize::try_from(claim.cusp_class)
        .ok()
        .and_then(|k| views.field.classes.get(k.checked_sub(1)?));
    let class = class.ok_or_else(|| Rejection::Invalid("there is no such class".into()))?;
    let mut moved = |[x, y]: &Column| {
        // The product of the row (p, q) with the column is the determinant of (p, q) and (−y, x).
        let turned = [y.iter().map(|c| -c).collect(), x.clone()];
        Ok([
            order.determinant(&inverse[0], &turned, audit)?,
            order.determinant(&inverse[1], &turned, audit)?,
        ])
    };
    let frame =
        Frame { views, class, column: moved(&class.cusp)?, partner: moved(&class.partner)? };
    cusp::check(views, claim, &frame.column, &gap, &evidence.lattice, audit)?;
    frame.check(claim, &gap, audit)?;
    ensure!(point.len() == order.degree, "the point does not have a coordinate for each embedding");
    let [first, second] = [0, 1].map(|j| [inverse[0][j].clone(), inverse[1][j].clone()]);
    views.climb(audit, |view, audit| {
        for ([x, y], stated) in
            view.pulled_back([&first, &second], &1.into(), audit)?.iter().zip(point)
        {
            x.check_within(&stated.re, "the point", audit)?;
            y.check_within(&stated.im, "the point", audit)?;
        }
        Ok(())
    })?;
    Ok(match claim.position {
        Position::Interior => "which is in the interior of the fundamental domain",
        Position::Boundary => "which is on the boundary of the fundamental domain",
        _ => "which meets the conditions of the fundamental domain to within the stated gap",
    })
}

/// Checks that `position` sums up the ties and walls, and gives the gap, which is 0 if none is needed.
fn read_gap<T>(claim: &Claim<T>, audit: &mut Audit) -> Checked<Rational> {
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
    let gap = read::decimal(claim.gap.as_deref().unwrap_or("0"), audit)?;
    ensure!(gap <= read::decimal("1e-60", audit)?, "the gap is above 1e-60");
    Ok(gap)
}
