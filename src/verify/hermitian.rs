//! Integral binary Hermitian forms. The definite ones are points, and the indefinite ones walls.

use malachite_nz::integer::Integer;

use super::algebra::CommutativeRing;
use super::ring::{Element, Matrix, Ring};
use super::vector::Vector;
use super::{Checked, ensure, read};
use crate::certificate::covariant::ExactPoint;

/// The form a|x|² − 2·Re(x̄·t·y) + c|y|². If it is definite, its point is (t + √det·j)/a.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Hermitian {
    pub a: Integer,
    pub t: Element,
    pub c: Integer,
}

/// The function a − 2·Re(t·τ̄) + c·(|τ|² + u²) of τ + uj, which is ≥ 0 on the fundamental domain.
pub(crate) type Wall = Hermitian;

impl Hermitian {
    /// Reads a positive definite form.
    pub fn read(ring: Ring, ExactPoint { a, t, c }: &ExactPoint) -> Checked<Hermitian> {
        let form =
            Hermitian { a: read::integer(a)?, t: ring.read_element(t)?, c: read::integer(c)? };
        ensure!(
            form.a > 0 && form.determinant(ring) > 0,
            "a Hermitian form is not positive definite"
        );
        Ok(form)
    }

    /// As a function, |x − τy|² + u²|y|².
    pub fn of_vector(ring: Ring, [x, y]: &Vector) -> Wall {
        Wall { a: ring.norm(x), t: ring.mul(x, &ring.conjugate(y)), c: ring.norm(y) }
    }

    /// The wall |x − τy|² + u²|y|² ≥ 1, unless y = 0.
    pub fn hemisphere(ring: Ring, vector: &Vector) -> Option<Wall> {
        let Wall { a, t, c } = Wall::of_vector(ring, vector);
        (c != 0).then(|| Wall { a: a - Integer::from(1), t, c })
    }

    /// Walls whose common points are those that the matrix fixes. A form is determined by its values
    /// at (1, 0), (0, 1) and (e, 1), for e in a basis of the ring.
    pub fn fixed_by(ring: Ring, matrix: &Matrix) -> Vec<Wall> {
        let on_line = ring.basis().into_iter().chain([ring.zero()]).map(|e| [e, ring.one()]);
        let wall = |v: Vector| {
            let image = ring.apply(matrix, v.each_ref());
            let (Wall { a, t, c }, before) =
                (Wall::of_vector(ring, &image), Wall::of_vector(ring, &v));
            Wall { a: a - before.a, t: t - &before.t, c: c - before.c }
        };
        on_line
            .chain([[ring.one(), ring.zero()]])
            .map(wall)
            .filter(|wall| *wall != Wall::default())
            .collect()
    }

    /// Vertical walls and a hemisphere about 0, whose only common point is that of this definite form.
    pub fn walls_through(&self, ring: Ring) -> Vec<Wall> {
        let vertical =
            |e: Element| Wall { a: ring.pairing(&self.t, &e), t: e.times(&self.a), c: 0.into() };
        let hemisphere = Wall { a: self.c.clone(), t: ring.zero(), c: -&self.a };
        ring.basis().into_iter().map(vertical).chain([hemisphere]).collect()
    }

    pub fn determinant(&self, ring: Ring) -> Integer {
        &self.a * &self.c - ring.norm(&self.t)
    }

    /// The form v ↦ H(γv).
    pub fn moved(&self, ring: Ring, m: &Matrix) -> Hermitian {
        let [a, c] = [&self.a, &self.c].map(|x| ring.integer(x.clone()));
        let form = Matrix { a, b: -self.t.clone(), c: -ring.conjugate(&self.t), d: c };
        let adjoint =
            Matrix::from([[&m.a, &m.c], [&m.b, &m.d]].map(|v| v.map(|x| ring.conjugate(x))));
        let Matrix { a, b, d, .. } = ring.product(&adjoint, &ring.product(&form, m));
        Hermitian { a: a.a, t: -b, c: d.a }
    }
}
