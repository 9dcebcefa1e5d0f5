//! Exact points, and the walls of the fundamental domain (`proofs/domain.md`).

use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::surd::Surd;
use super::unimodular;
use crate::verify::ring::{Element, Matrix, Ring};
use crate::verify::vector::{Vector, plus_multiple};
use crate::verify::{Audit, Checked, ensure};

/// The function a − 2·Re(t·τ̄) + c·(|τ|² + u²) of τ + uj. As a wall, it is ≥ 0 on the domain.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Wall {
    pub a: Integer,
    pub t: Element,
    pub c: Integer,
}

impl Wall {
    /// |x − τy|² + u²|y|².
    fn of_vector([x, y]: &Vector, ring: Ring) -> Wall {
        Wall { a: ring.norm(x), t: ring.mul(x, &ring.conjugate(y)), c: ring.norm(y) }
    }

    /// |τ − r|² ≥ |τ|² for the r whose bisectors bound the cell of 0.
    pub(super) fn sides(ring: Ring) -> Vec<Wall> {
        let mut neighbours = ring.basis();
        neighbours.extend((ring.trace() == 1).then(|| Element::new(-1, 1)));
        let signed = neighbours.into_iter().flat_map(|r| [-r.clone(), r]);
        signed.map(|r| Wall { a: ring.norm(&r), t: r, c: 0.into() }).collect()
    }

    /// Re τ ≥ 0 for D = −4 and −3, and Re(τ·w̄) ≥ 0 for D = −3.
    pub(super) fn unit_cuts(ring: Ring) -> Vec<Wall> {
        let count = ring.units().len() / 2 - 1;
        let cut = |inward: Element| Wall { a: 0.into(), t: -inward, c: 0.into() };
        ring.basis().into_iter().take(count).map(cut).collect()
    }
}

/// A point τ + uj, as a positive multiple H of the form |x − τy|² + u²|y|².
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Point {
    pub(super) ring: Ring,
    /// That multiple of 1, 2·Re τ, 2·Re(τ·w̄) and |τ|² + u². Over Z the third is zero.
    pub(super) coordinates: [Surd; 4],
}

impl Point {
    /// The point of a|x|² − 2·Re(x̄·t·y) + c|y|², which has τ = t/a and u² = (ac − |t|²)/a².
    pub fn of_form(ring: Ring, a: &Integer, t: &Element, c: &Integer) -> Checked<Point> {
        ensure!(*a > 0 && a * c > ring.norm(t), "a Hermitian form is not positive definite");
        let along_w = ring.basis().get(1).map(|w| ring.pairing(t, w)).unwrap_or_default();
        let coordinates = [a.clone(), ring.twice_real_part(t), along_w, c.clone()];
        Ok(Point { ring, coordinates: coordinates.map(Surd::rational) })
    }

    /// Walls such that, within the distance `radius` ≤ 1 of this point, the domain is exactly where
    /// they are all ≥ 0, and its interior where they are all > 0. Some of them may be far away.
    pub fn walls_near(&self, radius: &Rational, audit: &mut Audit) -> Checked<Vec<Wall>> {
        ensure!(*radius >= 0 && *radius <= 1, "the radius about a point is not between 0 and 1");
        let ring = self.ring;
        let vectors = if ring.is_integers() {
            vec![[Element::new(0, 0), Element::new(1, 0)]]
        } else {
            // Within the ball, H(v)/H(1, 0) changes by a factor of at most e^(2r) ≤ 1 + 7r.
            let factor = Surd::rational(radius * Rational::from(7) + Rational::from(1));
            audit.charge(100, self.bits() + factor.bits())?;
            unimodular::up_to(self, &self.coordinates[0] * &factor, audit)?
        };
        let mut walls: Vec<Wall> = vectors.iter().map(|v| Wall::of_vector(v, ring)).collect();
        walls.retain(|wall| wall.c != 0);
        walls.iter_mut().for_each(|wall| wall.a -= Integer::from(1));
        walls.sort();
        walls.dedup();
        walls.extend(Wall::sides(ring).into_iter().chain(Wall::unit_cuts(ring)));
        Ok(walls)
    }

    /// The form H·γ, whose point is γ⁻¹·ω. It pays for testing that against a few walls.
    pub(super) fn moved(&self, m: &Matrix, audit: &mut Audit) -> Checked<Point> {
        audit.charge(4000, self.bits() + 2 * m.bits())?;
        let ring = self.ring;
        let (first, second) = ([m.a.clone(), m.c.clone()], [m.b.clone(), m.d.clone()]);
        let w = Element::new(0, u8::from(!ring.is_integers()));
        let turned = first.each_ref().map(|x| ring.mul(x, &w));
        let [p, q] = [&first, &turned].map(|v| Surd::default() - self.product(v, &second));
        Ok(Point { ring, coordinates: [self.value(&first), p, q, self.value(&second)] })
    }

    /// The function's value, times H(1, 0).
    pub(super) fn under(&self, Wall { a, t, c }: &Wall) -> Surd {
        let weights = [a.clone(), -&t.a, -&t.b, c.clone()].map(Surd::rational);
        weights.iter().zip(&self.coordinates).fold(Surd::default(), |sum, (k, x)| sum + k * x)
    }

    /// H(v).
    pub(super) fn value(&self, vector: &Vector) -> Surd {
        self.under(&Wall::of_vector(vector, self.ring))
    }

    /// H(v + v′) − H(v) − H(v′).
    pub(super) fn product(&self, v: &Vector, other: &Vector) -> Surd {
        let sum = plus_multiple(v, &Integer::from(1), other);
        self.value(&sum) - self.value(v) - self.value(other)
    }

    pub(super) fn bits(&self) -> u64 {
        self.coordinates.iter().map(Surd::bits).sum::<u64>() + 64
    }
}
