//! Linear combinations and elimination, over any ring.

use malachite_base::num::arithmetic::traits::{DivExact, DivMod, ExtendedGcd, Mod};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;

use super::CommutativeRing;
use super::rings::Integers;
use crate::verify::{Checked, budget, ensure};

pub(crate) type Rows<R> = Vec<Vec<<R as CommutativeRing>::Element>>;

/// Σ xᵢ·rowsᵢ, for rows of one length.
pub(crate) fn combine<R: CommutativeRing>(
    ring: R,
    x: &[R::Element],
    rows: &[Vec<R::Element>],
) -> Vec<R::Element> {
    let mut sum = vec![ring.zero(); rows.first().map_or(0, Vec::len)];
    for (x, row) in x.iter().zip(rows).filter(|(x, _)| !ring.is_zero(x)) {
        sum.iter_mut().zip(row).for_each(|(sum, y)| ring.add_product(sum, x, y));
    }
    sum
}

pub(crate) fn identity<R: CommutativeRing>(ring: R, n: usize) -> Rows<R> {
    (0..n).map(|i| (0..n).map(|j| ring.integer(u8::from(i == j))).collect()).collect()
}

/// From the rows of (A | B) with A square, gives Δ = ±det A and the rows of Δ·A⁻¹·B, unless a pivot
/// is missing. This is Bareiss's elimination: each entry is a minor, so each division is exact.
pub(crate) fn solve<R: CommutativeRing>(
    ring: R,
    mut rows: Rows<R>,
) -> Checked<Option<(R::Element, Rows<R>)>> {
    let (n, mut previous) = (rows.len(), ring.one());
    for k in 0..n {
        for i in k + 1..n {
            if ring.is_better_pivot(&rows[i][k], &rows[k][k]) {
                rows.swap(i, k);
            }
        }
        let pivot = std::mem::take(&mut rows[k]);
        budget::reserve((n * pivot.len()) as u64, 2 * ring.longest(&pivot))?;
        if ring.is_zero(&pivot[k]) {
            return Ok(None);
        }
        // The determinant alone does not need the rows above.
        for row in &mut rows[if pivot.len() == n { k } else { 0 }..] {
            for j in k + 1..row.len() {
                let minor = ring.sub(ring.mul(&row[j], &pivot[k]), &ring.mul(&row[k], &pivot[j]));
                let entry = if k == 0 { Some(minor) } else { ring.quotient(&minor, &previous)? };
                let Some(entry) = entry else { return Ok(None) };
                row[j] = entry;
            }
        }
        previous = pivot[k].clone();
        rows[k] = pivot;
    }
    Ok(Some((previous, rows.into_iter().map(|mut row| row.split_off(n)).collect())))
}

/// Δ = ±det A and the rows of Δ·A⁻¹, unless A is singular.
pub(crate) fn adjugate<R: CommutativeRing>(
    ring: R,
    rows: Rows<R>,
) -> Checked<Option<(R::Element, Rows<R>)>> {
    let right = identity(ring, rows.len());
    solve(ring, rows.into_iter().zip(right).map(|(a, b)| [a, b].concat()).collect())
}

/// The Hermite basis of the group spanned by some vectors and by m·Zⁿ. Row i ends at its positive entry i,
/// with least residues below it.
pub(crate) fn hermite(n: usize, elements: Rows<Integers>, m: &Integer) -> Checked<Rows<Integers>> {
    ensure!(*m > 0, "an ideal is zero");
    let count = elements.len() + 1;
    budget::charge((count * n * (4 * n + 10)) as u64, 2 * m.significant_bits())?;
    let mut rows = identity(Integers, n);
    (0..n).for_each(|i| rows[i][i].clone_from(m));
    for x in elements {
        let mut x: Vec<Integer> = x.into_iter().map(|c| c.mod_op(m)).collect();
        for (i, row) in rows.iter_mut().enumerate().rev() {
            if x[i] != 0 {
                // A change of determinant 1 that clears entry i of x.
                let (gcd, s, t) = (&row[i]).extended_gcd(&x[i]);
                let [a, b] = [&row[i], &x[i]].map(|c| c.div_exact(Integer::from(&gcd)));
                for (r, x) in row[..=i].iter_mut().zip(&mut x) {
                    (*r, *x) = ((&s * &*r + &t * &*x).mod_op(m), (&a * &*x - &b * &*r).mod_op(m));
                }
            }
        }
    }
    for i in 1..n {
        for j in (0..i).rev() {
            let quotient = (&rows[i][j]).div_mod(&rows[j][j]).0;
            rows[i] = rows[i].iter().zip(&rows[j]).map(|(x, y)| x - &quotient * y).collect();
        }
    }
    Ok(rows)
}
