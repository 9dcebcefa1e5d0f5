//! The matrices of a ball: short vectors of a module of rank 2, paired by their determinant.
//!
//! The ring does not appear. The module is Z² or Z⁴, and its determinant is an alternating map to the two
//! coordinates of the ring.

use std::ops::ControlFlow;

use rug::Integer;

use super::gram_schmidt::Visitor;
use super::lattice::Lattice;
use super::module::{Vector, combine, negated, plus, zero};

/// Trying this many pairs takes as long as finding one vector.
const PAIRS_PER_VECTOR: u64 = 128;

/// What is asked of the two columns of a matrix. Vectors are in the coordinates of the Gram matrix.
pub(crate) struct Columns<'a> {
    /// The bound on the sum of the form's values on the two.
    pub reach: &'a Integer,
    /// The coordinates of det(eᵢ, eⱼ). It is asked only for j < i.
    pub determinant: &'a dyn Fn(usize, usize) -> Vector,
}

/// A short vector, on the reduced basis.
struct Short {
    value: Integer,
    coordinates: [i64; 4],
}

impl Columns<'_> {
    /// Each pair (v, w) of determinant 1. Of (v, w), (−v, −w), (w, −v) and (−w, v) one is given. Each vector takes
    /// one from `effort`, and the result is `None` if that runs out.
    pub fn pairs(&self, lattice: &Lattice, effort: &mut u64) -> Option<Vec<[Vector; 2]>> {
        let (basis, rank) = (lattice.basis(), lattice.basis().len());
        let mut list = List { reach: self.reach, effort, short: Vec::new() };
        lattice.gram_schmidt().enumerate(&mut list).continue_value()?;
        let List { mut short, .. } = list;
        if short.len() < 2 {
            return Some(Vec::new());
        }
        short.sort_unstable_by(|v, w| v.value.cmp(&w.value));

        // A linear form in the coordinates of the determinant, modulo 2⁶⁴, rules out most pairs.
        let table: Vec<Vec<Vector>> =
            (0..rank).map(|i| (0..i).map(|j| (self.determinant)(i, j)).collect()).collect();
        let images: Vec<Vec<i64>> =
            table.iter().map(|row| row.iter().map(|x| hash(x)).collect()).collect();
        let words: Vec<Vec<i64>> =
            basis.iter().map(|v| v.iter().map(Integer::to_i64_wrapping).collect()).collect();
        let one_way = |v: &[i64], w: &[i64]| {
            wrapping_dot(images.iter().map(|row| wrapping_dot(row.iter().copied(), w)), v)
        };
        let hashed: Vec<Vec<i64>> = (words.iter())
            .map(|w| words.iter().map(|v| one_way(v, w).wrapping_sub(one_way(w, v))).collect())
            .collect();
        let one = vec![Integer::from(1), Integer::new()];
        let wanted = hash(&one).unsigned_abs();
        let lift =
            |x: &[i64; 4]| combine(&x[..rank].iter().map(|&x| x.into()).collect::<Vector>(), basis);

        let (mut found, mut end, mut against) = (Vec::new(), short.len(), [0; 4]);
        for (i, Short { value, coordinates: v }) in short.iter().enumerate() {
            let room = Integer::from(self.reach - value);
            end = short[..end].partition_point(|w| w.value <= room);
            if end <= i + 1 {
                break;
            }
            *effort = effort.checked_sub((end - i) as u64 / PAIRS_PER_VECTOR)?;
            for (sum, column) in against.iter_mut().zip(&hashed) {
                *sum = wrapping_dot(column.iter().copied(), v);
            }
            let may_fit =
                |w: &&[i64; 4]| wrapping_dot(against.into_iter(), *w).unsigned_abs() == wanted;
            for w in short[i + 1..end].iter().map(|w| &w.coordinates).filter(may_fit) {
                let (v, w) = (lift(v), lift(w));
                match determinant(&table, &v, &w) {
                    value if value == one => found.push([v, w]),
                    value => found.extend((negated(value) == one).then(|| [v, negated(w)])),
                }
            }
        }
        Some(found)
    }
}

/// det(v, w), from the det(eᵢ, eⱼ) for j < i.
fn determinant(table: &[Vec<Vector>], v: &[Integer], w: &[Integer]) -> Vector {
    let places = (0..v.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
    places.fold(zero(table[1][0].len()), |sum, (i, j)| {
        plus(sum, &(Integer::from(&v[i] * &w[j]) - &v[j] * &w[i]), &table[i][j])
    })
}

/// A homomorphism from Zᵈ to Z/2⁶⁴.
fn hash(x: &[Integer]) -> i64 {
    x.iter().fold(0, |sum: i64, x| {
        sum.wrapping_mul(0x2545_f491_4f6c_dd1d).wrapping_add(x.to_i64_wrapping())
    })
}

#[inline]
fn wrapping_dot(x: impl Iterator<Item = i64>, y: &[i64]) -> i64 {
    x.zip(y).fold(0, |sum, (x, y)| sum.wrapping_add(x.wrapping_mul(*y)))
}

/// Gathers the vectors that can be columns.
struct List<'a> {
    reach: &'a Integer,
    effort: &'a mut u64,
    short: Vec<Short>,
}

impl Visitor<Integer> for List<'_> {
    type Break = ();

    fn bound(&self, _: usize) -> &Integer {
        self.reach
    }

    fn enter(&mut self, level: usize, x: &[Integer], value: &Integer) -> ControlFlow<(), bool> {
        if level > 0 || value.is_zero() {
            return ControlFlow::Continue(true);
        }
        let Some(left) = self.effort.checked_sub(1) else { return ControlFlow::Break(()) };
        *self.effort = left;
        let mut coordinates = [0; 4];
        for (place, x) in coordinates.iter_mut().zip(x) {
            let Some(x) = x.to_i64() else { return ControlFlow::Break(()) };
            *place = x;
        }
        self.short.push(Short { value: value.clone(), coordinates });
        ControlFlow::Continue(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The module is Z[√−2]², with the coordinates of x and then those of y.
    #[test]
    fn the_pairs_agree_with_brute_force() {
        let det = |v: [i64; 4], w: [i64; 4]| {
            [
                v[0] * w[2] - 2 * v[1] * w[3] - v[2] * w[0] + 2 * v[3] * w[1],
                v[0] * w[3] + v[1] * w[2] - v[2] * w[1] - v[3] * w[0],
            ]
        };
        let axis = |i: usize| [0, 1, 2, 3].map(|k| i64::from(k == i));
        let negative = |v: [i64; 4]| v.map(|x| -x);
        let (mut rng, mut total) = (fastrand::Rng::with_seed(5), 0);
        for _ in 0..12 {
            // I + AᵀA is at least I, so vectors of value ≤ 24 have coordinates of at most 4.
            let a = [[(); 4]; 4].map(|row| row.map(|()| rng.i64(-2..=2)));
            let gram =
                |i: usize, j: usize| i64::from(i == j) + a.iter().map(|r| r[i] * r[j]).sum::<i64>();
            let value = |v: [i64; 4]| {
                (0..16).map(|k| gram(k / 4, k % 4) * v[k / 4] * v[k % 4]).sum::<i64>()
            };
            let cube = (0..6561).map(|k| [k % 9 - 4, k / 9 % 9 - 4, k / 81 % 9 - 4, k / 729 - 4]);
            let short: Vec<_> = cube.filter(|&v| value(v) <= 24).collect();
            let all = short.iter().flat_map(|&v| short.iter().map(move |&w| (v, w)));
            let mut expected: Vec<_> =
                all.filter(|&(v, w)| det(v, w) == [1, 0] && value(v) + value(w) <= 24).collect();

            let columns = Columns {
                reach: &24.into(),
                determinant: &|i, j| det(axis(i), axis(j)).map(Integer::from).into(),
            };
            let lattice = Lattice::reduce(4, |i, j| gram(i, j).into()).unwrap();
            let mut found = Vec::new();
            for pair in columns.pairs(&lattice, &mut 1000).unwrap() {
                let [v, w] = pair.map(|v| [0, 1, 2, 3].map(|i| v[i].to_i64().unwrap()));
                found.extend([
                    (v, w),
                    (negative(v), negative(w)),
                    (w, negative(v)),
                    (negative(w), v),
                ]);
            }
            found.sort_unstable();
            expected.sort_unstable();
            assert_eq!(found, expected);
            assert!(columns.pairs(&lattice, &mut 2).is_none());
            total += found.len();
        }
        assert!(total > 100);
    }
}
