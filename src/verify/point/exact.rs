//! Points of hyperbolic space over a real quadratic field (`proofs/domain.md`).

use malachite_nz::integer::Integer;

use super::surd::Surd;
use crate::verify::algebra::CommutativeRing;
use crate::verify::hermitian::{Hermitian, Wall};
use crate::verify::ring::{Element, Matrix, Ring};
use crate::verify::vector::{Vector, plus_multiple};

/// A point τ + uj, as a positive multiple H of the form |x − τy|² + u²|y|². Unlike a
/// [`Hermitian`] it has irrational entries, so it is held by its values against four walls.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Point {
    pub(super) ring: Ring,
    /// That multiple of 1, 2·Re τ, 2·Re(τ·w̄) and |τ|² + u². Over Z the third is zero.
    pub(super) coordinates: [Surd; 4],
}

impl Point {
    /// The point of a positive definite form.
    pub fn of_form(ring: Ring, Hermitian { a, t, c }: &Hermitian) -> Point {
        let along_w = ring.basis().get(1).map(|w| ring.pairing(t, w)).unwrap_or_default();
        let coordinates = [a.clone(), ring.twice_real_part(t), along_w, c.clone()];
        Point { ring, coordinates: coordinates.map(Surd::rational) }
    }

    /// The form H·γ, whose point is γ⁻¹·ω.
    pub(super) fn moved(&self, m: &Matrix) -> Point {
        let ring = self.ring;
        let (first, second) = ([m.a.clone(), m.c.clone()], [m.b.clone(), m.d.clone()]);
        let w = Element::new(0, u8::from(!ring.is_integers()));
        let turned = first.each_ref().map(|x| ring.mul(x, &w));
        let [p, q] = [&first, &turned].map(|v| Surd::default() - self.product(v, &second));
        Point { ring, coordinates: [self.value(&first), p, q, self.value(&second)] }
    }

    /// The function's value, times H(1, 0).
    pub(super) fn under(&self, Wall { a, t, c }: &Wall) -> Surd {
        let weights = [a.clone(), -&t.a, -&t.b, c.clone()].map(Surd::rational);
        weights.iter().zip(&self.coordinates).fold(Surd::default(), |sum, (k, x)| sum + k * x)
    }

    /// H(v).
    pub(super) fn value(&self, vector: &Vector) -> Surd {
        self.under(&Wall::of_vector(self.ring, vector))
    }

    /// H(v + v′) − H(v) − H(v′).
    pub(super) fn product(&self, v: &Vector, other: &Vector) -> Surd {
        let sum = plus_multiple(v, &Integer::from(1), other);
        self.value(&sum) - self.value(v) - self.value(other)
    }
}
