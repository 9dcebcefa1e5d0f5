//! The holes of a map modulo N, which need not be prime.
//!
//! A hole of order c at a prime p is a point over the algebraic closure of Fₚ at which Φ = yF − xG
//! vanishes to order c, and F and G to order c − 1.

use malachite_nz::integer::Integer;

use super::model::{Map, conjugate, fixed_point_form};
use crate::verify::Checked;
use crate::verify::algebra::Matrix;
use crate::verify::algebra::polynomial::Gcd;
use crate::verify::algebra::rings::{Integers, Residues, content};
use crate::verify::tree::primes::without_primes_of;
use crate::verify::tree::{Action, common_roots};

/// The action on the coefficients of F followed by those of G.
pub(super) struct Conjugation {
    pub degree: usize,
}

impl Action<Integers> for Conjugation {
    fn weight(&self) -> usize {
        self.degree + 1
    }

    fn moved(&self, _: Integers, model: &[Integer], by: &Matrix<Integer>) -> Checked<Vec<Integer>> {
        Ok(conjugate(model.split_at(self.degree + 1).into(), by)?.concat())
    }

    fn conditions(&self, model: &[Integer], order: usize) -> Vec<(Vec<Integer>, usize)> {
        let (f, g) = model.split_at(self.degree + 1);
        conditions(f, g, order)
    }
}

/// The finite holes. The condition on F follows, as F = Φ + t·G.
fn conditions(f: &[Integer], g: &[Integer], order: usize) -> Vec<(Vec<Integer>, usize)> {
    vec![(g.to_vec(), order.saturating_sub(1)), (fixed_point_form(f, g), order)]
}

/// Whether the map has a hole of this order ≥ 2 at some prime of N ≥ 1.
pub(super) fn has_hole(map: &Map, order: usize, modulus: &Integer) -> Checked<bool> {
    if content([modulus].into_iter().chain(&map.g[..order]).chain(&map.f[..order - 1])) != 1 {
        return Ok(true);
    }
    let mut pending = vec![modulus.clone()];
    while let Some(modulus) = pending.pop() {
        if modulus == 1 {
            continue;
        }
        match common_roots(Residues(Integers, &modulus), &conditions(&map.f, &map.g, order))? {
            Gcd::Monic(holes) if holes.len() == 1 => {}
            Gcd::Monic(_) => return Ok(true),
            Gcd::ZeroDivisor(zero_divisor) => {
                let part = content([&zero_divisor, &modulus]);
                pending.extend([without_primes_of(&modulus, &part)?, part])
            }
        }
    }
    Ok(false)
}
