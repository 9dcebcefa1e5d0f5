//! A point of H² or H³, held exactly as a positive definite Hermitian form.

use rug::Integer;

use super::hermitian::Hermitian;
use super::surd::Surd;
use crate::ring::vector::Vector;
use crate::ring::{Matrix, Ring};

/// An exact point τ + uj of the space on which SL2 of a [`Ring`] acts. Over Z, τ is real.
///
/// ```
/// use sl2red::{Ring, hyperbolic::Point, rug::Rational};
///
/// // (1 + w)/2 + j/3 over Z[√−5].
/// let half = || Rational::from((1, 2));
/// let point = Point::new(Ring::order(-20)?, [half(), half()], Rational::from((1, 9)))?;
/// assert!(point.enclosures(10)[2].contains(&Rational::from((1, 3))));
/// # Ok::<(), sl2red::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Point {
    pub(super) ring: Ring,
    /// The form is `rational` + √`radicand`·`radical`.
    pub(super) rational: Hermitian,
    pub(super) radical: Hermitian,
    /// Not a square; or else zero, and then so is `radical`.
    pub(super) radicand: i128,
}

impl Point {
    /// The point of a form, if that is positive definite.
    pub(crate) fn of_form(ring: Ring, form: Hermitian) -> Option<Point> {
        Point { ring, rational: form, radical: Hermitian::default(), radicand: 0 }.if_definite()
    }

    /// The form, for a point that came from [`Point::of_form`].
    pub(crate) fn form(&self) -> &Hermitian {
        &self.rational
    }

    /// The point of the form H·γ, which is γ⁻¹·ω. So z(F·γ) is z(F) moved by γ.
    pub(crate) fn moved(&self, matrix: &Matrix) -> Point {
        let act = |part: &Hermitian| part.act(matrix, self.ring);
        Point { rational: act(&self.rational), radical: act(&self.radical), ..*self }
    }

    /// The same point, with its form multiplied by k > 0.
    pub(super) fn scaled(&self, k: &Integer) -> Point {
        Point { rational: self.rational.times(k), radical: self.radical.times(k), ..*self }
    }

    fn if_definite(self) -> Option<Point> {
        (self.leading().sign().is_gt() && self.determinant().sign().is_gt()).then_some(self)
    }

    /// A linear function of the form.
    pub(super) fn linear(&self, function: impl Fn(&Hermitian) -> Integer) -> Surd {
        let radical = if self.is_rational() { Integer::new() } else { function(&self.radical) };
        Surd::new(function(&self.rational), radical, self.radicand)
    }

    pub(super) fn is_rational(&self) -> bool {
        self.radicand == 0
    }

    pub(super) fn under(&self, functional: &Hermitian) -> Surd {
        self.linear(|part| functional.apply(part, self.ring))
    }

    pub(super) fn value(&self, vector: &Vector) -> Surd {
        self.under(&Hermitian::evaluation(vector, self.ring))
    }

    /// a = H(1, 0). Along an orbit it is inversely proportional to the height u.
    pub(super) fn leading(&self) -> Surd {
        self.linear(|part| part.a.clone())
    }

    /// The P and Q with 2t = P + Q√D.
    pub(super) fn middle(&self) -> [Surd; 2] {
        let twice_real = |part: &Hermitian| self.ring.pairing(&part.t, &1.into());
        [self.linear(twice_real), self.linear(|part| part.t.b.clone())]
    }

    /// ac − |t|², which is a²u².
    pub(super) fn determinant(&self) -> Surd {
        let Point { ring, rational, radical, radicand } = self;
        let mixed = &rational.a * &radical.c - ring.pairing(&rational.t, &radical.t);
        Surd::new(
            rational.determinant(*ring) + radical.determinant(*ring) * *radicand,
            mixed + &rational.c * &radical.a,
            *radicand,
        )
    }
}
