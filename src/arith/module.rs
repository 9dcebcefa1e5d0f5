//! Linear algebra over Z: subgroups of finite index in Zⁿ, determinants and inverses.

use std::ops::{Div, Mul, Sub};

use rug::ops::{DivRounding, NegAssign, RemRoundingAssign};
use rug::{Integer, Rational};

use super::integer::unbounded;

/// The coordinates of an element, or a row of a matrix.
pub(crate) type Vector = Vec<Integer>;

pub(crate) fn zero(n: usize) -> Vector {
    vec![Integer::new(); n]
}

pub(crate) fn is_zero(x: &[Integer]) -> bool {
    x.iter().all(Integer::is_zero)
}

/// k times the i-th vector of the standard basis.
pub(crate) fn axis(n: usize, i: usize, k: impl Into<Integer>) -> Vector {
    let mut x = zero(n);
    x[i] = k.into();
    x
}

pub(crate) fn identity(n: usize) -> Vec<Vector> {
    (0..n).map(|i| axis(n, i, 1)).collect()
}

/// The bits of the longest coordinate.
pub(crate) fn bits(x: &[Integer]) -> u32 {
    x.iter().map(Integer::significant_bits).max().unwrap_or(0)
}

pub(crate) fn dot(x: &[Integer], y: &[Integer]) -> Integer {
    x.iter().zip(y).fold(Integer::new(), |sum, (x, y)| sum + x * y)
}

/// The gcd of some integers.
pub(crate) fn content<'a>(list: impl IntoIterator<Item = &'a Integer>) -> Integer {
    unbounded(super::algebra::content(list))
}

pub(crate) fn negated(mut x: Vector) -> Vector {
    x.iter_mut().for_each(Integer::neg_assign);
    x
}

/// x + k·y.
pub(crate) fn plus(mut x: Vector, k: &Integer, y: &[Integer]) -> Vector {
    x.iter_mut().zip(y).for_each(|(x, y)| *x += k * y);
    x
}

pub(crate) fn minus(x: Vector, y: &[Integer]) -> Vector {
    plus(x, Integer::NEG_ONE, y)
}

pub(crate) fn times(mut x: Vector, k: &Integer) -> Vector {
    x.iter_mut().for_each(|x| *x *= k);
    x
}

/// x/k, where k divides every coordinate.
pub(crate) fn divided(mut x: Vector, k: &Integer) -> Vector {
    x.iter_mut().for_each(|x| x.div_exact_mut(k));
    x
}

pub(crate) fn residues(mut x: Vector, modulus: &Integer) -> Vector {
    x.iter_mut().for_each(|x| x.rem_euc_assign(modulus));
    x
}

/// Σ xᵢ·rowsᵢ.
pub(crate) fn combine(x: &[Integer], rows: &[Vector]) -> Vector {
    let terms = x.iter().zip(rows).filter(|(k, _)| !k.is_zero());
    terms.fold(zero(rows[0].len()), |sum, (k, row)| plus(sum, k, row))
}

/// A fixed sequence of combinations of some rows that never ends, and is as good as random. The
/// coefficients are small at first.
pub(crate) struct Trials<'a> {
    rows: &'a [Vector],
    count: u64,
    state: u64,
}

impl<'a> Trials<'a> {
    pub fn new(rows: &'a [Vector]) -> Self {
        Trials { rows, count: 0, state: 0 }
    }
}

impl Iterator for Trials<'_> {
    type Item = Vector;

    fn next(&mut self) -> Option<Vector> {
        self.count += 1;
        let width = 1 + self.count / 32;
        let digit = |_| {
            self.state = self
                .state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            Integer::from((self.state >> 33) % (2 * width + 1)) - width
        };
        Some(combine(&self.rows.iter().map(digit).collect::<Vector>(), self.rows))
    }
}

/// The product of two matrices.
pub(crate) fn product(left: &[Vector], right: &[Vector]) -> Vec<Vector> {
    left.iter().map(|row| combine(row, right)).collect()
}

pub(crate) fn columns(rows: &[Vector]) -> Vec<Vector> {
    (0..rows[0].len()).map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect()
}

/// The Hermite basis of the group spanned by the generators and modulus·Zⁿ. Row i ends at its
/// positive entry i, and the entries below that one are least residues.
pub(crate) fn hermite(
    n: usize,
    generators: impl IntoIterator<Item = Vector>,
    modulus: &Integer,
) -> Vec<Vector> {
    let mut rows: Vec<Vector> = (0..n).map(|i| axis(n, i, modulus)).collect();
    for mut x in generators {
        for (i, row) in rows.iter_mut().enumerate().rev() {
            x[i].rem_euc_assign(modulus);
            if !x[i].is_divisible(&row[i]) {
                let (gcd, s, t) = row[i].clone().extended_gcd(x[i].clone(), Integer::new());
                let pivot = residues(plus(times(row.clone(), &s), &t, &x), modulus);
                let [a, b] = [&row[i], &x[i]].map(|entry| entry.clone().div_exact(&gcd));
                x = plus(times(x, &a), &-b, row);
                *row = pivot;
            } else if !x[i].is_zero() {
                let quotient = -x[i].clone().div_exact(&row[i]);
                x = plus(x, &quotient, &row[..i]);
                x[i] = Integer::new();
            }
        }
    }
    for i in 1..n {
        for j in (0..i).rev() {
            let quotient = -rows[i][j].clone().div_floor(&rows[j][j]);
            rows[i] = plus(std::mem::take(&mut rows[i]), &quotient, &rows[j]);
        }
    }
    rows
}

/// The index in Zⁿ of the group with this Hermite basis.
pub(crate) fn index(hermite: &[Vector]) -> Integer {
    hermite.iter().enumerate().map(|(i, row)| &row[i]).product()
}

/// The coordinates, on a Hermite basis, of a member of its group.
pub(crate) fn coordinates(hermite: &[Vector], mut x: Vector) -> Vector {
    for (i, row) in hermite.iter().enumerate().rev() {
        let quotient = x[i].clone().div_exact(&row[i]);
        x = minus(x, &times(row[..i].to_vec(), &quotient));
        x[i] = quotient;
    }
    x
}

/// The Hermite basis of the x whose product with every condition is a multiple of the modulus.
pub(crate) fn kernel(
    n: usize,
    conditions: impl IntoIterator<Item = Vector>,
    modulus: &Integer,
) -> Vec<Vector> {
    // If the rows of H span the conditions and m·Zⁿ, the columns of m·H⁻¹ span the solutions.
    let span = hermite(n, conditions, modulus);
    let inverse: Vec<Vector> = (0..n).map(|i| coordinates(&span, axis(n, i, modulus))).collect();
    hermite(n, columns(&inverse), modulus)
}

/// By Bareiss's elimination. Unlike [`gauss_jordan`] it needs no fractions, and so no gcds.
pub(crate) fn determinant(mut rows: Vec<Vector>) -> Integer {
    let (mut previous, mut odd) = (Integer::from(1), false);
    while !rows.is_empty() {
        let k = rows.len() - 1;
        let Some(place) = rows.iter().rposition(|row| !row[k].is_zero()) else {
            return Integer::new();
        };
        odd ^= place != k;
        let mut pivot = rows.swap_remove(place);
        for row in &mut rows {
            let (entries, last) = row.split_at_mut(k);
            for (entry, other) in entries.iter_mut().zip(&pivot) {
                *entry *= &pivot[k];
                *entry -= &last[0] * other;
                entry.div_exact_mut(&previous);
            }
        }
        previous = pivot.swap_remove(k);
    }
    if odd { -previous } else { previous }
}

/// The pivots and the inverse of a square matrix over a field, or over intervals. Each pivot is the
/// entry of greatest weight that is left in its column.
pub(crate) fn gauss_jordan<T, W: PartialOrd>(
    mut rows: Vec<Vec<T>>,
    integer: impl Fn(i64) -> T,
    weight: impl Fn(&T) -> W,
) -> (Vec<T>, Vec<Vec<T>>)
where
    T: Clone + Sub<Output = T> + for<'a> Mul<&'a T, Output = T> + for<'a> Div<&'a T, Output = T>,
{
    let (n, mut pivots) = (rows.len(), Vec::new());
    for (i, row) in rows.iter_mut().enumerate() {
        row.extend((0..n).map(|j| integer((i == j).into())));
    }
    for k in 0..n {
        let heavier =
            |i: usize, j: usize| if weight(&rows[i][k]) > weight(&rows[j][k]) { i } else { j };
        let place = (k + 1..n).fold(k, heavier);
        rows.swap(k, place);
        pivots.push(rows[k][k].clone());
        let pivot: Vec<T> = rows[k].iter().map(|x| x.clone() / &pivots[k]).collect();
        for row in &mut rows {
            *row = row.iter().zip(&pivot).map(|(x, y)| x.clone() - y.clone() * &row[k]).collect();
        }
        rows[k] = pivot;
    }
    (pivots, rows.into_iter().map(|mut row| row.split_off(n)).collect())
}

/// The inverse of an invertible matrix.
pub(crate) fn inverse(matrix: &[Vec<Rational>]) -> Vec<Vec<Rational>> {
    gauss_jordan(matrix.to_vec(), Rational::from, |x| !x.is_zero()).1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hermite_bases_and_kernels_match_brute_force() {
        let mut rng = fastrand::Rng::with_seed(3);
        for _ in 0..100 {
            let m = rng.i32(1..13);
            let rows: Vec<Vector> =
                (0..3).map(|_| (0..3).map(|_| rng.i32(-9..10).into()).collect()).collect();
            let solves = |x: &Vector| rows.iter().all(|row| dot(row, x).is_divisible(&m.into()));
            let cube = (0..m * m * m).map(|k| [k % m, k / m % m, k / m / m].map(Integer::from));
            let solutions = cube.filter(|x| solves(&x.to_vec())).count();
            let basis = kernel(3, rows.clone(), &m.into());
            assert!(basis.iter().all(solves));
            assert_eq!(index(&basis) * solutions, m * m * m);
            let volume = determinant(rows.clone()).abs();
            if volume != 0 {
                assert_eq!(index(&hermite(3, rows, &volume)), volume);
            }
        }
    }
}
