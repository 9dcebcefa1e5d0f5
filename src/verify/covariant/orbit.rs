//! The exact point from which the orbit of z(F) is listed (`proofs/orbit.md`).

use malachite_q::Rational;

use super::factors::enclose;
use super::form::ExactForm;
use super::position::{check_near, check_on};
use super::{product_of_moves, steps};
use crate::certificate::covariant::CovariantEvidence;
use crate::certificate::orbit::List;
use crate::verify::algebra::CommutativeRing;
use crate::verify::hermitian::Hermitian;
use crate::verify::interval::Interval;
use crate::verify::point::exact::Point;
use crate::verify::point::orbit::check_list;
use crate::verify::{Audit, Checked, ensure, invalid};

/// Checks a list of the points z(F·γ) within a distance of j.
pub(super) fn check(
    input: &impl ExactForm,
    list: &List,
    CovariantEvidence { centre, completions }: &CovariantEvidence,
    audit: &mut Audit,
) -> Checked {
    let ring = input.ring();
    let to_centre = product_of_moves(ring, &centre.moves, false)?;
    let form = input.moved(&to_centre)?;
    steps::moved(audit, &to_centre, ring, input, &form);
    let ball = enclose(&form, &centre.factors, &centre.ball, audit)?;
    ensure!(ball.roots.real || !ring.is_integers(), "over Z the covariant must be in the plane");

    let (point, radius) =
        centre.walls.near.as_ref().ok_or_else(|| invalid("no centre is stated"))?;
    let (point, radius) =
        (Hermitian::read(ring, point)?, Interval::read(radius, ball.radius.bits())?);
    let (radius, mut walls) = match radius.is_zero() {
        true => (Rational::default(), point.walls_through(ring)),
        false => (check_near(ring, &ball, &point, &radius)?, Vec::new()),
    };
    let (back, mut matrices) = (ring.adjugate(&to_centre), Vec::new());
    for entry in &list.points {
        ensure!(entry.point.is_none(), "a covariant is stated exactly");
        matrices.push(ring.product(&back, &ring.read_invertible(&entry.matrix, false)?));
    }
    walls.extend(check_list(
        (&Point::of_form(ring, &point), &radius),
        list,
        &matrices,
        completions,
        audit,
    )?);
    check_on(&form, &ball, walls, &centre.walls, audit)
}
