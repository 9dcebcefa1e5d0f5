//! Short vectors of a positive definite integral quadratic form, in exact arithmetic.

use std::ops::ControlFlow;

use rug::Integer;

use super::gram_schmidt::{GramSchmidt, Visitor};
use super::module::{Vector, combine, identity};

/// An LLL-reduced basis of Zⁿ with its Gram–Schmidt data, all kept as integers.
pub(crate) struct Lattice {
    /// The reduced vectors, in the coordinates of the Gram matrix that was given.
    basis: Vec<Vector>,
    gram: GramSchmidt<Integer>,
}

/// A vector that an enumeration has found.
pub(crate) struct Found<'a> {
    /// Its coordinates, in those of the Gram matrix.
    pub vector: Vec<Integer>,
    /// The value of the form on it.
    pub value: &'a Integer,
}

impl Lattice {
    /// Reduces the form x ↦ Σ gram(i, j)·xᵢ·xⱼ, or gives `None` if it is not positive definite.
    /// `gram` is asked only for j ≤ i.
    pub fn reduce(rank: usize, gram: impl Fn(usize, usize) -> Integer) -> Option<Lattice> {
        let mut lattice = Lattice { basis: identity(rank), gram: GramSchmidt::new(rank, gram)? };
        let mut k = 1;
        while k < rank {
            (0..k).rev().for_each(|j| lattice.shorten(k, j));
            k = if lattice.swap_if_shorter(k) { (k - 1).max(1) } else { k + 1 };
        }
        Some(lattice)
    }

    /// The reduced basis, roughly in order of increasing length.
    pub fn basis(&self) -> &[Vec<Integer>] {
        &self.basis
    }

    /// The value of the form on the first vector of the basis.
    pub fn first_value(&self) -> &Integer {
        &self.gram.minor[1]
    }

    /// Visits one of ±v for every v of value at most `bound` that is not in the span of the first
    /// `skipped` basis vectors. Nearer vectors tend to come first.
    pub fn enumerate<B>(
        &self,
        bound: Integer,
        skipped: usize,
        visit: impl FnMut(Found) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.gram_schmidt().enumerate(&mut Ball { basis: &self.basis, bound, skipped, visit })
    }

    /// The enumeration itself, for a caller that prunes it or lowers its bound on the way. The
    /// coordinates are on the [reduced basis](Lattice::basis).
    pub fn gram_schmidt(&self) -> &GramSchmidt<Integer> {
        &self.gram
    }

    /// Takes from vector k the multiple of vector j that makes |μₖⱼ| ≤ ½.
    fn shorten(&mut self, k: usize, j: usize) {
        if self.gram.lambda[k][j].significant_bits() + 1 < self.gram.minor[j + 1].significant_bits()
        {
            return;
        }
        let (q, rest) = self.gram.lambda[k][j].div_rem_round_ref(&self.gram.minor[j + 1]).into();
        self.gram.lambda[k][j] = rest;
        let q: Integer = q;
        for rows in [&mut self.basis, &mut self.gram.lambda] {
            let (before, from) = rows.split_at_mut(k);
            from[0].iter_mut().zip(&before[j]).for_each(|(entry, other)| *entry -= &q * other);
        }
    }

    /// Exchanges vectors k − 1 and k if that shrinks the k-th minor by a tenth.
    fn swap_if_shorter(&mut self, k: usize) -> bool {
        let Lattice { basis, gram: GramSchmidt { minor, lambda } } = self;
        let mut shrunk = Integer::from(&minor[k - 1] * &minor[k + 1]);
        shrunk += &lambda[k][k - 1] * &lambda[k][k - 1];
        shrunk.div_exact_mut(&minor[k]);
        if Integer::from(&shrunk * 10) >= Integer::from(&minor[k] * 9) {
            return false;
        }
        basis.swap(k - 1, k);
        let pivot = lambda[k].pop().expect("row k has k entries");
        lambda.swap(k - 1, k);
        for row in &mut lambda[k + 1..] {
            let old = std::mem::take(&mut row[k]);
            row[k] =
                (Integer::from(&minor[k + 1] * &row[k - 1]) - &pivot * &old).div_exact(&minor[k]);
            row[k - 1] = (old * &shrunk + &pivot * &row[k]).div_exact(&minor[k + 1]);
        }
        lambda[k].push(pivot);
        minor[k] = shrunk;
        true
    }
}

/// Passes on every vector within a fixed bound.
struct Ball<'a, F> {
    basis: &'a [Vector],
    bound: Integer,
    skipped: usize,
    visit: F,
}

impl<B, F: FnMut(Found) -> ControlFlow<B>> Visitor<Integer> for Ball<'_, F> {
    type Break = B;

    fn bound(&self, _: usize) -> &Integer {
        &self.bound
    }

    fn enter(&mut self, level: usize, x: &[Integer], value: &Integer) -> ControlFlow<B, bool> {
        let is_wanted = !value.is_zero() || level > self.skipped;
        if is_wanted && level == 0 {
            (self.visit)(Found { vector: combine(x, self.basis), value })?;
        }
        ControlFlow::Continue(is_wanted)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn enumeration_agrees_with_brute_force() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..60 {
            // I + AᵀA is at least I, so vectors of value ≤ 30 have coordinates of at most 5.
            let a = [[(); 3]; 3].map(|row| row.map(|()| rng.i64(-4..=4)));
            let gram =
                |i: usize, j: usize| i64::from(i == j) + a.iter().map(|r| r[i] * r[j]).sum::<i64>();
            let value =
                |v: [i64; 3]| (0..9).map(|k| gram(k / 3, k % 3) * v[k / 3] * v[k % 3]).sum::<i64>();
            let cube = (0..11 * 11 * 11).map(|k| [k % 11 - 5, k / 11 % 11 - 5, k / 121 - 5]);
            let mut expected: Vec<_> = cube.filter(|&v| v > [0; 3] && value(v) <= 30).collect();
            let mut found = Vec::new();
            let lattice = Lattice::reduce(3, |i, j| gram(i, j).into()).unwrap();
            let _ = lattice.enumerate::<()>(30.into(), 0, |hit| {
                let v = [0, 1, 2].map(|i| hit.vector[i].to_i64().unwrap());
                assert_eq!(*hit.value, value(v));
                found.push(v.max(v.map(|x| -x)));
                ControlFlow::Continue(())
            });
            found.sort_unstable();
            expected.sort_unstable();
            assert_eq!(found, expected);
        }
    }

    #[test]
    fn an_indefinite_form_is_refused() {
        assert!(Lattice::reduce(2, |i, j| if i == j { 1.into() } else { 2.into() }).is_none());
    }
}
