//! Short vectors of a positive definite integral quadratic form, in exact arithmetic.

use std::ops::ControlFlow;

use rug::Integer;
use rug::ops::NegAssign;

/// An LLL-reduced basis of Zⁿ with its Gram–Schmidt data, all kept as integers.
pub(crate) struct Lattice {
    /// The reduced vectors, in the coordinates of the Gram matrix that was given.
    basis: Vec<Vec<Integer>>,
    /// `minor[i]` is the Gram determinant of the first i vectors.
    minor: Vec<Integer>,
    /// `lambda[i][j]` is `minor[j + 1]` times the Gram–Schmidt coefficient μᵢⱼ, for j < i.
    lambda: Vec<Vec<Integer>>,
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
        let unit = |i| (0..rank).map(|j| Integer::from(i == j)).collect();
        let mut lattice =
            Lattice { basis: (0..rank).map(unit).collect(), minor: vec![1.into()], lambda: vec![] };
        for i in 0..rank {
            lattice.orthogonalise((0..=i).map(|j| gram(i, j)))?;
        }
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
        &self.minor[1]
    }

    /// Visits one of ±v for every v of value at most `bound` that is not in the span of the first
    /// `skipped` basis vectors. Nearer vectors tend to come first.
    pub fn enumerate<B>(
        &self,
        bound: Integer,
        skipped: usize,
        mut visit: impl FnMut(Found) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut x = vec![Integer::new(); self.basis.len()];
        self.descend(x.len(), &Integer::new(), &mut x, skipped, &bound, &mut visit)
    }

    /// Fraction-free elimination of the next row of the Gram matrix.
    fn orthogonalise(&mut self, products: impl Iterator<Item = Integer>) -> Option<()> {
        let mut row: Vec<Integer> = Vec::new();
        for (j, mut entry) in products.enumerate() {
            for k in 0..j {
                entry *= &self.minor[k + 1];
                entry -= &row[k] * &self.lambda.get(j).unwrap_or(&row)[k];
                entry.div_exact_mut(&self.minor[k]);
            }
            row.push(entry);
        }
        self.minor.push(row.pop().filter(Integer::is_positive)?);
        self.lambda.push(row);
        Some(())
    }

    /// Takes from vector k the multiple of vector j that makes |μₖⱼ| ≤ ½.
    fn shorten(&mut self, k: usize, j: usize) {
        if self.lambda[k][j].significant_bits() + 1 < self.minor[j + 1].significant_bits() {
            return;
        }
        let (q, rest) = self.lambda[k][j].div_rem_round_ref(&self.minor[j + 1]).into();
        self.lambda[k][j] = rest;
        let q: Integer = q;
        for rows in [&mut self.basis, &mut self.lambda] {
            let (before, from) = rows.split_at_mut(k);
            from[0].iter_mut().zip(&before[j]).for_each(|(entry, other)| *entry -= &q * other);
        }
    }

    /// Exchanges vectors k − 1 and k if that shrinks the k-th minor by a tenth.
    fn swap_if_shorter(&mut self, k: usize) -> bool {
        let Lattice { basis, minor, lambda } = self;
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

    /// Chooses the coordinates below `level`. The later ones are fixed, and `above / minor[level]`
    /// is the value of the vector's projection away from the first `level` basis vectors.
    fn descend<B>(
        &self,
        level: usize,
        above: &Integer,
        x: &mut [Integer],
        skipped: usize,
        bound: &Integer,
        visit: &mut impl FnMut(Found) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if above.is_zero() && level <= skipped {
            return ControlFlow::Continue(());
        }
        let Some(i) = level.checked_sub(1) else {
            let entry = |j| {
                x.iter()
                    .zip(&self.basis)
                    .fold(Integer::new(), |s, (x, v): (_, &Vec<Integer>)| s + x * &v[j])
            };
            return visit(Found { vector: (0..x.len()).map(entry).collect(), value: above });
        };
        let mut offset =
            (level..x.len()).fold(Integer::new(), |s, j| s + &self.lambda[j][i] * &x[j]);
        offset.neg_assign();
        let (centre, _): (Integer, Integer) = offset.div_rem_round_ref(&self.minor[level]).into();
        // The value grows away from the centre, so each direction ends at its first failure.
        let downward = (!above.is_zero()).then(|| (Integer::from(&centre - 1), -1));
        let mut directions = [Some((centre, 1)), downward];
        while directions.iter().any(Option::is_some) {
            for direction in &mut directions {
                let Some((next, step)) = direction else { continue };
                let distance = Integer::from(&self.minor[level] * &*next) - &offset;
                let value =
                    (distance.square() + &self.minor[i] * above).div_exact(&self.minor[level]);
                if value > Integer::from(&self.minor[i] * bound) {
                    *direction = None;
                    continue;
                }
                x[i].clone_from(next);
                *next += *step;
                self.descend(i, &value, x, skipped, bound, visit)?;
            }
        }
        ControlFlow::Continue(())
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
