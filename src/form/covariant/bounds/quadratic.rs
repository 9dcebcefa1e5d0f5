//! Quadratic lower bounds for the logarithm of a function (`proofs/covariant.md`, Lemma 10).

use std::array;

use crate::arith::interval::{Interval, Real};
use crate::form::covariant::roots::{Symmetric, Vector, scalar_matrix};

/// Within some radius of a point, log(f/value) ≥ ⟨gradient, p⟩ + ½·pᵀ·hessian·p.
pub(super) struct QuadraticBound<I> {
    pub value: I,
    pub gradient: Vector<I>,
    pub hessian: Symmetric<I>,
}

pub(super) fn scaled<T: Real>(x: &Vector<T>, factor: &T) -> Vector<T> {
    x.clone().map(|x| x * factor)
}

/// a·I + b·M.
pub(super) fn combined<T: Real>(a: &T, b: &T, matrix: &Symmetric<T>) -> Symmetric<T> {
    let entry = |i: usize, k: usize| matrix[i][k].clone() * b;
    array::from_fn(|i| array::from_fn(|k| if i == k { entry(i, k) + a } else { entry(i, k) }))
}

/// Whether \[\[M, v\], \[vᵀ, c\]\] is positive definite.
pub(super) fn is_definite<I: Interval>(
    matrix: Symmetric<I>,
    border: &Vector<I>,
    corner: &I,
) -> bool {
    let [first, second, third] = matrix.map(|[x, y, z]| [x, y, z, corner.constant(0)]);
    let [x, y, z] = border.clone();
    let mut rows = [first, second, third, [x, y, z, corner.clone()]];
    for pivot in 0..4 {
        if !rows[pivot][pivot].is_positive() {
            return false;
        }
        let column = rows.each_ref().map(|row| row[pivot].clone());
        for (i, row) in rows.iter_mut().enumerate().skip(pivot + 1) {
            let ratio = column[i].clone() / &column[pivot];
            for (entry, x) in row[..=i].iter_mut().zip(&column).skip(pivot + 1) {
                *entry = entry.clone() - ratio.clone() * x;
            }
        }
    }
    true
}

impl<I: Interval> QuadraticBound<I> {
    pub fn is_convex(&self) -> bool {
        let zero = [0; 3].map(|x| self.value.constant(x));
        is_definite(self.hessian.clone(), &zero, &self.value.constant(1))
    }

    /// Whether the function is at least `target` within the radius that the bound was made for.
    pub fn stays_above(&self, radius: &I, target: &I) -> bool {
        // At most log(value/target).
        let slack = (self.value.clone() - target).scaled(1) / (self.value.clone() + target);
        let shifted =
            combined(&(slack.clone() / radius.square()), &slack.constant(1), &self.hessian);
        slack.is_positive() && is_definite(shifted, &self.gradient, &slack)
    }
}

/// Minus the weighted sums of the first three tensor powers of some vectors.
pub(super) struct Moments<I> {
    pub first: Vector<I>,
    pub second: Symmetric<I>,
    third: [I; 10],
}

/// The entries i ≥ j ≥ k of a symmetric tensor, and how often each occurs.
const THIRD_ENTRIES: [([usize; 3], i64); 10] = [
    ([0, 0, 0], 1),
    ([1, 0, 0], 3),
    ([1, 1, 0], 3),
    ([1, 1, 1], 1),
    ([2, 0, 0], 3),
    ([2, 1, 0], 6),
    ([2, 1, 1], 3),
    ([2, 2, 0], 3),
    ([2, 2, 1], 3),
    ([2, 2, 2], 1),
];

impl<I: Interval> Moments<I> {
    pub fn new(zero: &I) -> Self {
        let (first, third) = (array::from_fn(|_| zero.clone()), array::from_fn(|_| zero.clone()));
        Moments { first, second: scalar_matrix(zero), third }
    }

    pub fn subtract(&mut self, x: &Vector<I>, weight: i64) {
        let weighted = x.clone().map(|x| x.times(weight));
        self.first = array::from_fn(|k| self.first[k].clone() - &weighted[k]);
        for (sum, ([i, j, k], _)) in self.third.iter_mut().zip(THIRD_ENTRIES) {
            let pair = weighted[i].clone() * &x[j];
            *sum = sum.clone() - pair.clone() * &x[k];
            if k == 0 {
                self.second[i][j] = self.second[i][j].clone() - pair;
            }
        }
    }

    /// The Frobenius norm of the third sum.
    pub fn third_norm(&self) -> I {
        let squares =
            self.third.iter().zip(THIRD_ENTRIES).map(|(x, (_, count))| x.square().times(count));
        squares.fold(self.first[0].constant(0), |sum, x| sum + x).sqrt()
    }
}
