//! The matrices of a ball: short vectors of a module of rank 2, paired by their determinant.
//!
//! The ring does not appear. The module is Zⁿ, and its determinant is an alternating map to the
//! coordinates of the ring.

use malachite_base::num::conversion::traits::WrappingFrom;
use malachite_nz::integer::Integer;

use super::algebra::CommutativeRing;
use super::algebra::linear::combine;
use super::algebra::rings::Integers;
use super::lattice::Lattice;
use super::{Checked, budget};

type Coordinates = Vec<Integer>;

/// What is asked of the two columns of a matrix. Vectors are in the coordinates of the Gram matrix.
pub(crate) struct Columns<'a> {
    /// The bound on the sum of the form's values on the two.
    pub reach: &'a Integer,
    /// The coordinates of det(eᵢ, eⱼ). It is asked only for j < i.
    pub determinant: &'a dyn Fn(usize, usize) -> Coordinates,
    /// The determinants that are wanted. None is zero.
    pub targets: &'a [Coordinates],
    /// A test that each column must pass, the same for v and −v.
    pub keep: Option<Filter<'a>>,
}

type Filter<'a> = &'a dyn Fn(&[Integer]) -> bool;

impl Columns<'_> {
    /// Visits each pair (v, w) whose determinant is a target, with the number of that target. Of
    /// (v, w), (−v, −w), (w, −v) and (−w, v) one is given.
    pub fn pairs(
        &self,
        lattice: &Lattice,
        visit: &mut dyn FnMut([&[Integer]; 2], usize) -> Checked,
    ) -> Checked {
        let (mut short, rank) = (Vec::new(), lattice.basis.len());
        lattice.enumerate(self.reach, &mut |v, value| {
            let bits = Integers.longest(&v).max(Integers.bits(value));
            budget::reserve((short.len() * (rank + 2)) as u64, bits)?;
            if self.keep.is_none_or(|keep| keep(&v)) {
                short.push((value.clone(), v));
            }
            Ok(())
        })?;
        if short.len() < 2 {
            return Ok(());
        }
        short.sort_unstable();

        // det(v, w) = Σ_{j<i} (vᵢwⱼ − vⱼwᵢ)·det(eᵢ, eⱼ).
        let places: Vec<_> = (0..rank).flat_map(|i| (0..i).map(move |j| (i, j))).collect();
        let table: Vec<Coordinates> =
            places.iter().map(|&(i, j)| (self.determinant)(i, j)).collect();
        let determinant = |v: &[Integer], w: &[Integer]| {
            let minor =
                |&(i, j): &(usize, usize)| Integers.mul(&v[i], &w[j]) - Integers.mul(&v[j], &w[i]);
            combine(Integers, &places.iter().map(minor).collect::<Vec<_>>(), &table)
        };
        // Its image under a homomorphism to Z/2⁶⁴ is cheap, and rules out most pairs.
        let images: Vec<i64> = table.iter().map(|x| hash(x)).collect();
        let wanted: Vec<i64> =
            self.targets.iter().flat_map(|x| [hash(x), hash(x).wrapping_neg()]).collect();
        let words: Vec<i64> = short.iter().flat_map(|(_, v)| v).map(i64::wrapping_from).collect();

        for (number, ((value, v), low)) in short.iter().zip(words.chunks(rank)).enumerate() {
            let room = self.reach - value;
            let partners = short[..number].partition_point(|(value, _)| *value <= room);
            budget::record((rank * (rank + partners) + wanted.len() * partners) as u64);
            budget::check()?;
            let mut against = vec![0i64; rank];
            for (&(i, j), image) in places.iter().zip(&images) {
                against[j] = against[j].wrapping_add(low[i].wrapping_mul(*image));
                against[i] = against[i].wrapping_sub(low[j].wrapping_mul(*image));
            }
            for ((_, w), low) in short[..partners].iter().zip(words.chunks(rank)) {
                let terms = against.iter().zip(low).map(|(x, y)| x.wrapping_mul(*y));
                if wanted.contains(&terms.fold(0, i64::wrapping_add)) {
                    budget::check()?;
                    for [v, w] in [[v, w], [w, v]] {
                        let value = determinant(v, w);
                        if let Some(target) = self.targets.iter().position(|x| *x == value) {
                            visit([v, w], target)?;
                        }
                    }
                }
            }
        }
        Ok(())
    }
}

/// A homomorphism from Zᵈ to Z/2⁶⁴.
fn hash(x: &[Integer]) -> i64 {
    let step =
        |sum: i64, x| sum.wrapping_mul(0x1e37_79b9_7f4a_7c15).wrapping_add(i64::wrapping_from(x));
    x.iter().fold(0, step)
}
