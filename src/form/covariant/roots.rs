//! The roots of a form as points on the sphere at infinity, and log R(F, ·) with its derivatives.

use std::array;

use crate::arith::interval::{Complex, Interval, Real};
use crate::arith::roots::{Disc, Guesses, isolate};

pub(crate) type Vector<T> = [T; 3];

/// A symmetric matrix, of which only the entries with row ≥ column are read.
pub(super) type Symmetric<T> = [Vector<T>; 3];

#[inline]
pub(super) fn dot<T: Real>(x: &Vector<T>, y: &Vector<T>) -> T {
    x[0].clone() * &y[0] + x[1].clone() * &y[1] + x[2].clone() * &y[2]
}

#[inline]
pub(super) fn length_squared<T: Real>(x: &Vector<T>) -> T {
    x[0].square() + x[1].square() + x[2].square()
}

pub(crate) fn chord_squared<T: Real>(x: &Vector<T>, y: &Vector<T>) -> T {
    length_squared(&array::from_fn(|k| x[k].clone() - &y[k]))
}

pub(super) fn scalar_matrix<T: Real>(x: &T) -> Symmetric<T> {
    array::from_fn(|i| array::from_fn(|k| if i == k { x.clone() } else { x.constant(0) }))
}

/// Subtracts x·yᵀ, for parallel x and y.
#[inline]
pub(super) fn subtract_outer<T: Real>(matrix: &mut Symmetric<T>, x: &Vector<T>, y: &Vector<T>) {
    for (i, row) in matrix.iter_mut().enumerate() {
        for (entry, y) in row.iter_mut().zip(&y[..=i]) {
            *entry = entry.clone() - x[i].clone() * y;
        }
    }
}

/// The solution of M·x = y, by Cramer's rule.
#[inline]
pub(super) fn solve<T: Real>(matrix: &Symmetric<T>, y: &Vector<T>) -> Vector<T> {
    let entry = |i: usize, k: usize| &matrix[(i % 3).max(k % 3)][(i % 3).min(k % 3)];
    let cofactor = |i: usize, k: usize| {
        entry(i + 1, k + 1).clone() * entry(i + 2, k + 2)
            - entry(i + 1, k + 2).clone() * entry(i + 2, k + 1)
    };
    let adjugate: [Vector<T>; 3] = array::from_fn(|i| array::from_fn(|k| cofactor(i, k)));
    let scale = dot(&adjugate[2], &matrix[2]).recip();
    adjugate.map(|row| dot(&row, y) * &scale)
}

/// The point t + uj.
#[derive(Clone, Debug)]
pub(crate) struct SpacePoint<T> {
    pub t: Complex<T>,
    pub u: T,
}

impl<T> SpacePoint<T> {
    #[inline]
    pub fn map<U>(&self, f: impl Fn(&T) -> U) -> SpacePoint<U> {
        SpacePoint { t: self.t.map(&f), u: f(&self.u) }
    }
}

impl<T: Real> SpacePoint<T> {
    /// The unit vector φ that points from here to α, and |α − t|² + u².
    #[inline]
    pub(super) fn toward(&self, root: &Complex<T>, u_squared: &T) -> (Vector<T>, T) {
        let offset = root.clone() - &self.t;
        let spread = offset.norm() + u_squared;
        let scale = self.u.scaled(1) / &spread;
        let Complex { re, im } = offset.times(&scale);
        ([re, im, spread.constant(1) - scale * &self.u], spread)
    }

    /// The point with these coordinates in the Poincaré ball that is centred here.
    #[inline]
    pub(super) fn stepped(&self, step: &Vector<T>) -> Self {
        let [x, y, up] = step.clone();
        let one = self.u.constant(1);
        let sideways = Complex { re: x, im: y };
        let scale = self.u.clone() / (sideways.norm() + (one.clone() - up).square());
        SpacePoint {
            t: sideways.times(&scale.scaled(1)) + &self.t,
            u: (one - length_squared(step)) * scale,
        }
    }
}

/// Approximations to the distinct roots of a form, or enclosures of them.
#[derive(Clone, Debug)]
pub(crate) struct Roots<T> {
    /// Each with its multiplicity.
    pub finite: Vec<(Complex<T>, usize)>,
    pub at_infinity: usize,
    /// Whether the form has real coefficients.
    pub real: bool,
}

/// The first two derivatives of log R(F, ·) at a point.
pub(super) struct Derivatives<T> {
    /// Σφₖ, which is minus the gradient.
    pub minus_gradient: Vector<T>,
    /// n·I − Σφₖφₖᵀ.
    pub hessian: Symmetric<T>,
}

impl<T: Real> Roots<T> {
    pub fn degree(&self) -> usize {
        self.at_infinity + self.finite.iter().map(|root| root.1).sum::<usize>()
    }

    pub fn map<U>(&self, f: impl Fn(&T) -> U) -> Roots<U> {
        let finite = self.finite.iter().map(|(root, m)| (root.map(&f), *m)).collect();
        Roots { finite, at_infinity: self.at_infinity, real: self.real }
    }

    /// The unit vector toward each root, with its multiplicity; that of ∞ comes last.
    pub fn directions(&self, from: &SpacePoint<T>) -> impl Iterator<Item = (Vector<T>, usize)> {
        let u_squared = from.u.square();
        let up = (self.at_infinity > 0)
            .then(|| ([0, 0, 1].map(|x| from.u.constant(x)), self.at_infinity));
        self.finite.iter().map(move |(root, m)| (from.toward(root, &u_squared).0, *m)).chain(up)
    }

    #[inline]
    pub(super) fn derivatives(&self, from: &SpacePoint<T>) -> Derivatives<T> {
        let mut minus_gradient = [0; 3].map(|x| from.u.constant(x));
        let mut hessian = scalar_matrix(&from.u.constant(self.degree() as i64));
        for (direction, multiplicity) in self.directions(from) {
            let weighted = direction.clone().map(|x| x.times(multiplicity as i64));
            subtract_outer(&mut hessian, &weighted, &direction);
            minus_gradient = array::from_fn(|i| weighted[i].clone() + &minus_gradient[i]);
        }
        Derivatives { minus_gradient, hessian }
    }

    /// R(F, ·) for the F whose first nonzero coefficient is 1.
    pub fn monic_value(&self, at: &SpacePoint<T>) -> T {
        let u_squared = at.u.square();
        self.finite.iter().fold(at.u.power(self.at_infinity).recip(), |product, (root, m)| {
            product * (at.toward(root, &u_squared).1 / &at.u).power(*m)
        })
    }
}

/// A square-free part of F(x, 1), given by enclosures of its coefficients, the highest power first.
pub(crate) struct Part<I> {
    pub polynomial: Vec<Complex<I>>,
    pub multiplicity: usize,
}

/// The roots of a form, each in a disc.
#[derive(Clone, Debug)]
pub(crate) struct Isolated<I: Interval> {
    pub roots: Roots<I>,
    /// For each part, in the order of `roots.finite`.
    pub discs: Vec<Vec<Disc<I::Point>>>,
}

impl<I: Interval> Isolated<I> {
    /// Gives `None` if this precision does not suffice. `guesses` starts empty, and saves work when
    /// it is passed again on a higher rung.
    pub fn new(
        parts: &[Part<I>],
        at_infinity: usize,
        real: bool,
        guesses: &mut Vec<Guesses>,
    ) -> Option<Self> {
        guesses.resize(parts.len(), Guesses::default());
        let (mut finite, mut discs) = (Vec::new(), Vec::with_capacity(parts.len()));
        for (part, guesses) in parts.iter().zip(guesses) {
            let found = isolate(&part.polynomial, guesses)?;
            finite.extend(found.iter().map(|disc| (disc.rectangle(), part.multiplicity)));
            discs.push(found);
        }
        Some(Isolated { roots: Roots { finite, at_infinity, real }, discs })
    }
}
