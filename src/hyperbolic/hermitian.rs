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

    /// Walls whose common points are those that the matrix fixes. A form is determined by its values
    /// at (1, 0), (0, 1) and (e, 1), for e in a basis of the ring.
    pub fn fixed_by(m: &Matrix, ring: Ring) -> impl Iterator<Item = Hermitian> {
        let on_line = ring.basis().into_iter().chain([0.into()]).map(|e| [e, 1.into()]);
        let walls = on_line.chain([[1.into(), 0.into()]]).map(move |v: Vector| {
            let image =
                [(&m.a, &m.b), (&m.c, &m.d)].map(|(p, q)| ring.mul(p, &v[0]) + &ring.mul(q, &v[1]));
            Hermitian::evaluation(&image, ring).minus(&Hermitian::evaluation(&v, ring))
        });
        walls.filter(|wall| *wall != Hermitian::default())
    }

    /// Vertical walls and a hemisphere about 0, whose only common point is that of this definite form.
    pub fn walls_through(&self, ring: Ring) -> Vec<Hermitian> {
        let vertical = |e: Element| Hermitian {
            a: ring.pairing(&self.t, &e),
            t: e.times(&self.a),
            c: 0.into(),
        };
        let hemisphere = Hermitian { a: self.c.clone(), t: 0.into(), c: -self.a.clone() };
        ring.basis().into_iter().map(vertical).chain([hemisphere]).collect()
    }

    pub fn minus(&self, other: &Hermitian) -> Hermitian {
        let Hermitian { a, t, c } = self.clone();
        Hermitian { a: a - &other.a, t: t - &other.t, c: c - &other.c }
    }

    pub fn times(&self, k: &Integer) -> Hermitian {
        Hermitian { a: (&self.a * k).into(), t: self.t.times(k), c: (&self.c * k).into() }
    }

    /// The greatest common divisor of the coordinates.
    pub fn content(&self) -> Integer {
        self.a.clone().gcd(&self.c).gcd(&self.t.a).gcd(&self.t.b)
    }
}
