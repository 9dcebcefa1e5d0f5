//! Every short vector of a positive definite integral quadratic form.
//!
//! The enumeration is complete for any basis. LLL reduction only makes it quick.

use malachite_base::num::arithmetic::traits::{DivExact, DivRound, Square};
use malachite_base::rounding_modes::RoundingMode::Nearest;
use malachite_nz::integer::Integer;

use super::{Audit, Checked, ensure, read};

/// A basis b₀, b₁, … of Zⁿ with its integral Gram–Schmidt data: the form is
/// Σᵢ (dᵢ₊₁·xᵢ + Σ_{j>i} λⱼᵢ·xⱼ)² / (dᵢ·dᵢ₊₁) on Σ xᵢ·bᵢ.
pub(crate) struct Lattice {
    /// The basis, in the coordinates of the Gram matrix.
    pub basis: Vec<Vec<Integer>>,
    /// dᵢ is the Gram determinant of the first i vectors, so d₁ is the value on b₀.
    pub d: Vec<Integer>,
    lambda: Vec<Vec<Integer>>,
    bits: u64,
}

/// Is given each vector found, in the coordinates of the Gram matrix, and the form's value on it.
type Visitor<'a> = dyn FnMut(&[Integer], &Integer, &mut Audit) -> Checked + 'a;

impl Lattice {
    /// Reduces x ↦ Σ `gram[i][j]`·xᵢ·xⱼ. Only the entries with j ≤ i are read, and must be there.
    pub fn reduce(gram: &[Vec<Integer>], audit: &mut Audit) -> Checked<Lattice> {
        let n = gram.len();
        let bits = n as u64 * (read::longest(gram.iter().flatten()) + n as u64);
        audit.reserve(2 * (n * n) as u64, bits)?;
        audit.charge((n as u64).pow(3), bits)?;
        let (mut d, mut lambda) = (vec![Integer::from(1)], Vec::<Vec<Integer>>::new());
        for (i, products) in gram.iter().enumerate() {
            let mut row: Vec<Integer> = Vec::new();
            for (j, product) in products[..=i].iter().enumerate() {
                let other = lambda.get(j).unwrap_or(&row);
                row.push((0..j).fold(product.clone(), |x, k| {
                    (x * &d[k + 1] - &row[k] * &other[k]).div_exact(&d[k])
                }));
            }
            d.extend(row.pop());
            ensure!(d[i + 1] > 0, "a quadratic form is not positive definite");
            lambda.push(row);
        }
        let basis =
            (0..n).map(|i| (0..n).map(|j| Integer::from(u8::from(i == j))).collect()).collect();
        let mut lattice = Lattice { basis, d, lambda, bits };
        let mut k = 1;
        while k < n {
            audit.charge(2 * (n * n) as u64, bits)?;
            (0..k).rev().for_each(|j| lattice.shorten(k, j));
            k = if lattice.swap_if_shorter(k) { (k - 1).max(1) } else { k + 1 };
        }
        Ok(lattice)
    }

    /// Visits one of ±v for every v of value at most `bound` that is not in the span of the first
    /// `skipped` basis vectors.
    pub fn enumerate(
        &self,
        bound: &Integer,
        skipped: usize,
        audit: &mut Audit,
        visit: &mut Visitor,
    ) -> Checked {
        let bits = self.bits + read::longest([bound]);
        let mut x = vec![Integer::default(); self.basis.len()];
        Walk { lattice: self, bound, skipped, bits }.descend(
            x.len(),
            &Integer::default(),
            &mut x,
            audit,
            visit,
        )
    }

    /// bₖ ← bₖ − q·bⱼ.
    fn shorten(&mut self, k: usize, j: usize) {
        let q = (&self.lambda[k][j]).div_round(&self.d[j + 1], Nearest).0;
        if q != 0 {
            self.lambda[k][j] -= &q * &self.d[j + 1];
            for rows in [&mut self.basis, &mut self.lambda] {
                let (before, from) = rows.split_at_mut(k);
                from[0].iter_mut().zip(&before[j]).for_each(|(entry, other)| *entry -= &q * other);
            }
        }
    }

    /// Exchanges bₖ₋₁ and bₖ if that shrinks dₖ by a tenth.
    fn swap_if_shorter(&mut self, k: usize) -> bool {
        let Lattice { basis, d, lambda, .. } = self;
        let pivot = lambda[k][k - 1].clone();
        let shrunk = (&d[k - 1] * &d[k + 1] + (&pivot).square()).div_exact(&d[k]);
        if &shrunk * Integer::from(10) >= &d[k] * Integer::from(9) {
            return false;
        }
        basis.swap(k - 1, k);
        lambda[k].pop();
        lambda.swap(k - 1, k);
        for row in &mut lambda[k + 1..] {
            let old = row[k].clone();
            row[k] = (&d[k + 1] * &row[k - 1] - &pivot * &old).div_exact(&d[k]);
            row[k - 1] = (&shrunk * old + &pivot * &row[k]).div_exact(&d[k + 1]);
        }
        lambda[k].push(pivot);
        d[k] = shrunk;
        true
    }
}

struct Walk<'a> {
    lattice: &'a Lattice,
    bound: &'a Integer,
    skipped: usize,
    bits: u64,
}

impl Walk<'_> {
    /// The coordinates from `level` on are fixed, and their terms of the sum make `above / d[level]`.
    fn descend(
        &self,
        level: usize,
        above: &Integer,
        x: &mut [Integer],
        audit: &mut Audit,
        visit: &mut Visitor,
    ) -> Checked {
        let Lattice { basis, d, lambda, .. } = self.lattice;
        if *above == 0 && level <= self.skipped {
            return Ok(());
        }
        audit.charge(12 + 2 * x.len() as u64, self.bits)?;
        let Some(i) = level.checked_sub(1) else {
            let vector: Vec<Integer> =
                (0..x.len()).map(|j| x.iter().zip(basis).map(|(x, b)| x * &b[j]).sum()).collect();
            return visit(&vector, above, audit);
        };
        let offset: Integer = (level..x.len()).map(|j| &lambda[j][i] * &x[j]).sum();
        let centre = (-&offset).div_round(&d[level], Nearest).0;
        let (earlier, ceiling) = (&d[i] * above, &d[i] * self.bound);
        // The term grows away from the centre. While all later coordinates are zero, take xᵢ ≥ 0.
        let directions = [(centre.clone(), 1), (centre - Integer::from(1), -1)];
        for (mut next, step) in directions.into_iter().take(if *above == 0 { 1 } else { 2 }) {
            loop {
                let value =
                    ((&d[level] * &next + &offset).square() + &earlier).div_exact(&d[level]);
                if value > ceiling {
                    break;
                }
                x[i] = next.clone();
                self.descend(i, &value, x, audit, visit)?;
                next += Integer::from(step);
            }
        }
        Ok(())
    }
}
