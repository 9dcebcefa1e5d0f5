//! The unit and the classes of a real quadratic field, by continued fractions (Lemma 4′).

use std::collections::HashSet;

use malachite_base::num::arithmetic::traits::{Abs, Mod};
use malachite_nz::integer::Integer;

use super::order::{Order, Vector};
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::rings::Integers as Z;
use crate::verify::tree::ideal::{Basis, index};
use crate::verify::{Checked, budget, ensure, invalid, read};

/// Checks that a unit other than ±1 is fundamental, and that the representatives, whose norms are at
/// most `bound` = ⌊√D/2⌋, are least in distinct classes. Counts the ideals of those within the bound.
pub(super) fn check(
    order: &Order,
    discriminant: u64,
    unit: &Vector,
    classes: &[Basis],
    bound: u64,
) -> Checked<u64> {
    let (root, traces) = (discriminant.isqrt(), order.gram(&order.axes()).swap_remove(0));
    let (mut met, mut count) = (HashSet::new(), 0);
    let not_least = "a representative does not have the least norm in its class";
    for basis in classes {
        // Its basis is a and r + ω = (b + √D)/2, where b is moved into (√D − 2a, √D).
        let norm = index(basis);
        ensure!(basis[1][1] == 1, "{not_least}");
        let below = (Integer::from(root) - Z.dot(&basis[1], &traces)).mod_op(&norm << 1u32);
        let small = read::fitting(&norm).zip(read::fitting(&below));
        let (norm, below): (u64, u64) = small.ok_or_else(|| invalid(not_least))?;
        let (mut ideal, mut quotients) = ([norm, root - below], Vec::new());
        while met.insert(ideal) {
            let [a, b] = ideal;
            ensure!(a >= norm, "{not_least}");
            budget::reserve(met.len() as u64, 0)?;
            // Its multiples by the integers are the other ideals that it stands for.
            count += (bound / a).isqrt();
            let q = (b + root) / (2 * a);
            let b = 2 * a * q - b;
            ideal = [(discriminant - b * b) / (4 * a), b];
            quotients.push(q as i64);
        }
        ensure!(!quotients.is_empty(), "two representatives are in the same class");
        if norm == 1 {
            let period = Z.product_of(&quotients, &|&q| Ok(Z.matrix([[q, 1], [1, 0]])))?;
            ensure!(
                period.a + period.d == Z.dot(unit, &traces).abs(),
                "the units are not fundamental"
            );
        }
    }
    Ok(count)
}
