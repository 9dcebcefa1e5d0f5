//! Points of hyperbolic space over a real quadratic field (`proofs/domain.md`).

use malachite_base::num::arithmetic::traits::Abs;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::surd::Surd;
use crate::certificate::Bounds;
use crate::certificate::orbit::PointBounds;
use crate::verify::algebra::CommutativeRing;
use crate::verify::hermitian::{Hermitian, Wall};
use crate::verify::ring::{Element, Matrix, Ring};
use crate::verify::vector::{Vector, plus_multiple};
use crate::verify::{Checked, ensure, read};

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

    /// Whether this is the same point as one with H(1, 0) = 1.
    pub(super) fn is(&self, normalised: &Point) -> bool {
        normalised.coordinates.each_ref().map(|x| x * &self.coordinates[0]) == self.coordinates
    }

    /// x·|x| for x = Re t and x = Im t, where H = a|x|² − 2·Re(x̄·t·y) + c|y|².
    fn signed_squares(&self) -> [Surd; 2] {
        let (ring, [_, p, q, _]) = (self.ring, &self.coordinates);
        let re = p / &Surd::rational(2);
        // 2·Re(t·w̄) = trace·Re t + √|D|·Im t.
        let im = q.clone() - &re * &Surd::rational(ring.trace());
        let signed_square = |x: &Surd| &(x * x) * &Surd::rational(x.sign() as i8);
        [signed_square(&re), &signed_square(&im) / &Surd::rational((-ring.discriminant).max(1))]
    }

    /// ac − |t|², which is a²u².
    pub(super) fn determinant(&self) -> Surd {
        let [a, _, _, c] = &self.coordinates;
        self.signed_squares()
            .iter()
            .fold(a * c, |rest, x| rest - x * &Surd::rational(x.sign() as i8))
    }

    /// Checks that the stated enclosures hold Re τ, Im τ and u, with `slack`·u to spare. Over Z there is
    /// nothing to spare in Im τ.
    pub(super) fn check_enclosures(&self, stated: &PointBounds, slack: &Rational) -> Checked {
        let ([re, im], scale) =
            (self.signed_squares(), &self.coordinates[0] * &self.coordinates[0]);
        let (margin, none) = (read::bounds(&stated.u)?.1 * slack, Rational::default());
        check_root(&(&self.determinant() / &scale), &stated.u, &margin)?;
        check_root(&(&re / &scale), &stated.re, &margin)?;
        check_root(
            &(&im / &scale),
            &stated.im,
            if self.ring.is_integers() { &none } else { &margin },
        )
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

/// Checks that an enclosure holds x with a margin on both sides, given x·|x|, which increases with x.
pub(super) fn check_root(signed_square: &Surd, stated: &Bounds, margin: &Rational) -> Checked {
    let (low, high) = read::bounds(stated)?;
    let [low, high] = [low + margin, high - margin].map(|end| Surd::rational((&end).abs() * end));
    ensure!(low <= *signed_square && *signed_square <= high, "an enclosure misses the point");
    Ok(())
}
