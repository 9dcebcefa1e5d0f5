//! The walls of the fundamental domain (`proofs/domain.md`).

use malachite_q::Rational;

use super::exact::Point;
use super::surd::Surd;
use super::unimodular;
use crate::verify::hermitian::{Hermitian, Wall};
use crate::verify::ring::{Element, Ring};
use crate::verify::{Checked, ensure};

/// |τ − r|² ≥ |τ|² for the r whose bisectors bound the cell of 0.
pub(super) fn sides(ring: Ring) -> Vec<Wall> {
    let mut neighbours = ring.basis();
    neighbours.extend((ring.trace() == 1).then(|| Element::new(-1, 1)));
    let signed = neighbours.into_iter().flat_map(|r| [-r.clone(), r]);
    signed.map(|r| Wall { a: ring.norm(&r), t: r, c: 0.into() }).collect()
}

/// The sides, Re τ ≥ 0 for D = −4 and −3, and Re(τ·w̄) ≥ 0 for D = −3.
pub(super) fn vertical_walls(ring: Ring) -> Vec<Wall> {
    let count = ring.units().len() / 2 - 1;
    let cut = |inward: Element| Wall { a: 0.into(), t: -inward, c: 0.into() };
    sides(ring).into_iter().chain(ring.basis().into_iter().take(count).map(cut)).collect()
}

/// Walls such that, within the distance `radius` ≤ 1 of the point of a definite form, the domain is
/// exactly where they are all ≥ 0, and its interior where they are all > 0. Some may be far away.
pub(crate) fn walls_near(ring: Ring, form: &Hermitian, radius: &Rational) -> Checked<Vec<Wall>> {
    ensure!(*radius >= 0 && *radius <= 1, "the radius about a point is not between 0 and 1");
    let vectors = if ring.is_integers() {
        vec![[Element::new(0, 0), Element::new(1, 0)]]
    } else {
        // Within the ball, H(v)/H(1, 0) changes by a factor of at most e^(2r) ≤ 1 + 7r.
        let factor = Surd::rational(radius * Rational::from(7) + Rational::from(1));
        unimodular::up_to(&Point::of_form(ring, form), &Surd::rational(&form.a) * &factor)?
    };
    let mut walls: Vec<Wall> = vectors.iter().filter_map(|v| Wall::hemisphere(ring, v)).collect();
    walls.sort();
    walls.dedup();
    walls.extend(vertical_walls(ring));
    Ok(walls)
}
