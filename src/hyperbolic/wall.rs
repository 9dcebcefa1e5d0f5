//! The walls of the fundamental domain.

use std::collections::HashSet;

use rug::{Integer, Rational};

use super::hermitian::Hermitian;
use super::{Point, unimodular};
use crate::error::{Error, Result};
use crate::ring::vector::Vector;
use crate::ring::{Element, Matrix, Ring};

/// One of the inequalities that define the domain.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Wall {
    /// With these a, t and c, the domain has a − 2·Re(t·τ̄) + c·(|τ|² + u²) ≥ 0. Over
    /// 2u·√(|t|² − ac), that number is the sinh of the signed distance from the wall.
    pub functional: Hermitian,
    /// A point ω beyond the wall is improved by γ⁻¹·ω, and so a form by F·γ.
    pub crossing: Matrix,
}

impl Wall {
    /// The sides of the cell of the τ that are no nearer to another element than to 0.
    pub(super) fn sides(ring: Ring) -> Vec<Wall> {
        let mut neighbours = ring.basis();
        if ring.trace() == 1 {
            neighbours.push(Element::new(-1, 1));
        }
        let side = |r: Element| Wall {
            functional: Hermitian { a: ring.norm(&r), t: r.clone(), c: Integer::new() },
            crossing: Matrix::translation(r),
        };
        neighbours.into_iter().flat_map(|r| [-r.clone(), r]).map(side).collect()
    }

    /// Re τ ≥ 0 for D = −4, and −π/6 ≤ arg τ ≤ π/2 for D = −3.
    pub(super) fn unit_cuts(ring: Ring) -> Vec<Wall> {
        // Moving by diag(ε, ε̄) multiplies τ by ε̄².
        let cut = |inward: Element, unit: Element| Wall {
            functional: Hermitian { t: -inward, ..Hermitian::default() },
            crossing: Matrix { d: ring.conjugate(&unit), a: unit, ..Matrix::identity() },
        };
        let w = || Element::new(0, 1);
        match ring.discriminant() {
            Some(-4) => vec![cut(1.into(), w())],
            Some(-3) => vec![cut(1.into(), w()), cut(w(), ring.conjugate(&w()))],
            _ => Vec::new(),
        }
    }

    /// H(x, y) ≥ H(1, 0), the hemisphere of centre x/y and radius 1/|y|, if (x, y) is unimodular
    /// and y ≠ 0.
    fn hemisphere(vector: &Vector, ring: Ring) -> Option<Wall> {
        let mut functional = Hermitian::evaluation(vector, ring);
        functional.a -= 1;
        let crossing = Matrix::with_first_column(vector, ring)?;
        (!vector[1].is_zero()).then_some(Wall { functional, crossing })
    }
}

impl Point {
    /// Walls such that, within the distance `radius` ≤ 1 of this point, the domain is exactly where
    /// their inequalities hold, and its interior where they hold strictly. Each passes within about
    /// that distance, or has the point on its wrong side.
    ///
    /// The list is long, and the effort may run out, if the point is far below the floor or if the
    /// radius is not small beside the point's depth in a singular cusp.
    pub(crate) fn walls_near(&self, radius: &Rational, effort: u64) -> Result<Vec<Wall>> {
        if *radius < 0 || *radius > 1 {
            return Err(Error::input("walls are listed only within a distance of at most 1"));
        }
        let ring = self.ring;
        let vectors = if ring.is_integers() {
            vec![[0.into(), 1.into()]]
        } else {
            // Within the ball, H(v)/H(1, 0) changes by a factor of at most e^(2r) ≤ 1 + 7r.
            let factor = radius.numer() * Integer::from(7) + radius.denom();
            unimodular::up_to(&self.scaled(radius.denom()), self.leading().times(&factor), effort)?
        };
        let mut walls = Wall::sides(ring);
        walls.extend(Wall::unit_cuts(ring));
        // Unit multiples of a vector give the same hemisphere.
        let mut seen = HashSet::new();
        let hemispheres = vectors.iter().filter_map(|vector| Wall::hemisphere(vector, ring));
        walls.extend(hemispheres.filter(|wall| seen.insert(wall.functional.clone())));
        // sinh r ≤ r + r² = p/q.
        let (n, d) = (radius.numer(), radius.denom());
        let (p, q) = (Integer::from(n + d) * n, Integer::from(d.square_ref()));
        let (reach, q_squared) = (self.determinant().times(&(p.square() * 4)), q.square());
        walls.retain(|Wall { functional, .. }| {
            let value = self.under(functional);
            value.sign().is_le()
                || (&value * &value).times(&q_squared)
                    <= reach.times(&-functional.determinant(ring))
        });
        Ok(walls)
    }
}
