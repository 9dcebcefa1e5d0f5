//! Binary Hermitian forms with coefficients in a ring.

use rug::Integer;

use crate::ring::vector::Vector;
use crate::ring::{Element, Matrix, Ring};

/// The form a|x|² − 2·Re(x̄·t·y) + c|y|².
///
/// If it is positive definite it is a·(|x − τy|² + u²|y|²), with τ = t/a and u² = (ac − |t|²)/a²,
/// and stands for the point τ + uj. The same three numbers also serve as a linear functional on
/// such forms, through [`Hermitian::apply`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Hermitian {
    pub a: Integer,
    pub t: Element,
    pub c: Integer,
}

impl Hermitian {
    /// The functional H ↦ H(v).
    pub fn evaluation([x, y]: &Vector, ring: Ring) -> Hermitian {
        Hermitian { a: ring.norm(x), t: ring.mul(x, &ring.conjugate(y)), c: ring.norm(y) }
    }

    /// The functional H ↦ H(v + v′) − H(v) − H(v′).
    pub fn polarisation([x, y]: &Vector, [x2, y2]: &Vector, ring: Ring) -> Hermitian {
        let t = ring.mul(x, &ring.conjugate(y2)) + &ring.mul(x2, &ring.conjugate(y));
        Hermitian { a: ring.pairing(x, x2), t, c: ring.pairing(y, y2) }
    }

    /// The value a·a′ − 2·Re(t·t̄′) + c·c′ of this functional on a form.
    pub fn apply(&self, form: &Hermitian, ring: Ring) -> Integer {
        -ring.pairing(&self.t, &form.t) + &self.a * &form.a + &self.c * &form.c
    }

    /// ac − |t|².
    pub fn determinant(&self, ring: Ring) -> Integer {
        &self.a * &self.c - ring.norm(&self.t)
    }

    /// The form H·γ: v ↦ H(γv).
    pub fn act(&self, m: &Matrix, ring: Ring) -> Hermitian {
        if *self == Hermitian::default() {
            return Hermitian::default();
        }
        // H(v) = v*·M·v for M = [[a, −t], [−t̄, c]], and the new matrix is γ*·M·γ.
        let t_bar = ring.conjugate(&self.t);
        let image = |x: &Element, y: &Element| {
            [x.times(&self.a) - &ring.mul(&self.t, y), y.times(&self.c) - &ring.mul(&t_bar, x)]
        };
        let dot = |x: &Element, y: &Element, [p, q]: &Vector| {
            ring.mul(&ring.conjugate(x), p) + &ring.mul(&ring.conjugate(y), q)
        };
        let (first, second) = (image(&m.a, &m.c), image(&m.b, &m.d));
        Hermitian {
            a: dot(&m.a, &m.c, &first).a,
            t: -dot(&m.a, &m.c, &second),
            c: dot(&m.b, &m.d, &second).a,
        }
    }

    pub fn times(&self, k: &Integer) -> Hermitian {
        Hermitian { a: (&self.a * k).into(), t: self.t.times(k), c: (&self.c * k).into() }
    }

    /// The greatest common divisor of the coordinates.
    pub fn content(&self) -> Integer {
        self.a.clone().gcd(&self.c).gcd(&self.t.a).gcd(&self.t.b)
    }
}
