//! On which side of each wall z(F) lies (`proofs/covariant.md`, Lemma 3).

use malachite_q::Rational;

use super::ball::{Ball, SpacePoint};
use super::exact::{check_axis, check_rational_point, check_symmetry, place};
use super::form::ExactForm;
use super::steps;
use crate::certificate::Bounds;
use crate::certificate::covariant::{Position, WallTests};
use crate::verify::hermitian::{Hermitian, Wall};
use crate::verify::interval::{Complex, Interval};
use crate::verify::point::domain::walls_near;
use crate::verify::ring::{Element, Ring};
use crate::verify::{Audit, Checked, ensure, invalid, read};

/// Checks the stated position of z(F), and its distance if it is near the boundary.
pub(super) fn check_walls(
    form: &impl ExactForm,
    ball: &Ball,
    (position, distance): (Position, Option<&Bounds>),
    tests: &WallTests,
    audit: &mut Audit,
) -> Checked {
    let ring = form.ring();
    ensure!(
        distance.is_some() == (position == Position::NearBoundary),
        "a distance is stated for near-boundary, and for nothing else"
    );
    let mut sides = Vec::new();
    for wall in walls(ring, ball, position, tests)? {
        sides.push((side(ring, ball, &wall)?, wall));
    }
    let beyond = sides.iter().any(|(side, _)| side.is_negative());
    if position == Position::Outside {
        ensure!(beyond, "z(F) is not shown to be beyond a wall");
        steps::outside(audit);
        return Ok(());
    }
    let count = sides.len();
    let distances: Vec<Interval> = sides.iter().map(|(side, _)| side.abs()).collect();
    sides.retain(|(side, _)| !side.is_positive());
    steps::walls(audit, count, sides.len());
    match distance {
        _ if position == Position::Interior => {
            ensure!(sides.is_empty(), "z(F) is not shown to be in the interior");
        }
        Some(stated) => {
            let (lower, upper) = read::bounds(stated)?;
            let bound = Interval::rational(&upper, ball.radius.bits())?;
            ensure!(
                lower == 0 && upper * Rational::from(1_000_000) <= 1,
                "near-boundary needs a distance from 0 to at most 1e-6"
            );
            ensure!(
                distances.iter().any(|distance| distance.is_at_most(&bound)),
                "z(F) is not shown to be near a wall"
            );
            ensure!(
                sides.iter().all(|(side, _)| side.abs().is_at_most(&bound)),
                "the stated distance is not proved"
            );
        }
        None => {
            ensure!(!beyond && !sides.is_empty(), "z(F) is not on the boundary");
            check_on(form, ball, sides.into_iter().map(|(_, wall)| wall).collect(), tests, audit)?;
        }
    }
    Ok(())
}

/// For a point outside, some walls. Otherwise, walls that define the domain throughout the ball.
fn walls(ring: Ring, ball: &Ball, position: Position, tests: &WallTests) -> Checked<Vec<Wall>> {
    if ring.is_integers() || position == Position::Outside {
        // The list at 2j has all the vertical walls, and over Z the unit circle, which is all there is.
        let high = Hermitian { a: 1.into(), t: Element::default(), c: 4.into() };
        let mut walls = walls_near(ring, &high, &Rational::from(0))?;
        if let Some(rows) = &tests.beyond {
            let m = ring.read_invertible(rows, false)?;
            walls.extend(Wall::hemisphere(ring, &[m.a, m.c]));
        }
        return Ok(walls);
    }
    let missing = || invalid("no point is stated near which to list the walls");
    let (point, reach) = tests.near.as_ref().ok_or_else(missing)?;
    let (point, reach) =
        (Hermitian::read(ring, point)?, Interval::read(reach, ball.radius.bits())?);
    walls_near(ring, &point, &check_near(ring, ball, &point, &reach)?)
}

/// Checks that the ball lies within a distance of an exact point, and gives that distance.
pub(super) fn check_near(
    ring: Ring,
    ball: &Ball,
    point: &Hermitian,
    reach: &Interval,
) -> Checked<Rational> {
    let (SpacePoint { t, u }, centre) = (place(point, ring, ball.radius.bits())?, &ball.centre);
    // The distance d between two points has 4·sinh²(d/2) = (|Δt|² + Δu²)/(u·u′).
    let apart =
        (t.minus(&centre.t).norm() + (&u - &centre.u).square()).over(&(u * &centre.u))?.root(2);
    ensure!((apart + &ball.radius).is_at_most(reach), "the ball is not within the stated reach");
    Ok(reach.ends()?.1)
}

/// The sinh of the signed distance from the centre to the wall, widened by the radius. If it has a
/// sign, that is the side of z(F). Its absolute value bounds the distance from z(F) to the wall.
fn side(ring: Ring, ball: &Ball, wall: &Wall) -> Checked<Interval> {
    let SpacePoint { t, u } = &ball.centre;
    let normal = Complex::element(ring, &wall.t, u.bits());
    let along = normal.re * &t.re + normal.im * &t.im;
    let value = u.constant(wall.a.clone()) - along.scaled(1)
        + (t.norm() + u.square()) * u.constant(wall.c.clone());
    let scale = u.constant(ring.norm(&wall.t) - &wall.a * &wall.c).root(2) * u.scaled(1);
    Ok(value.over(&scale)?.widened(&ball.radius))
}

/// Checks that z(F) is exactly on each of the walls.
pub(super) fn check_on(
    form: &impl ExactForm,
    ball: &Ball,
    mut walls: Vec<Wall>,
    tests: &WallTests,
    audit: &mut Audit,
) -> Checked {
    let ring = form.ring();
    for symmetry in &tests.symmetries {
        check_symmetry(form, symmetry, &mut walls, audit)?;
    }
    if tests.axis {
        check_axis(form, &mut walls, audit)?;
    }
    if let Some(point) = &tests.exact {
        let point = Hermitian::read(ring, point)?;
        check_rational_point(form, &ball.roots, &point, ball.radius.bits(), audit)?;
        walls.retain(|Wall { a, t, c }| a * &point.a + c * &point.c != ring.pairing(t, &point.t));
    }
    ensure!(walls.is_empty(), "z(F) is not shown to be on a wall that the ball meets");
    Ok(())
}
