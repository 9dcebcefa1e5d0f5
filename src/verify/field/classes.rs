//! That the units are fundamental, and that some ideals are one of least norm from each class.
//!
//! For each class a cover of the logarithms lists its ideals within Minkowski's bound (Lemma 4), or for a
//! real quadratic field its cycle does. These are then counted against the number of all such ideals (Lemma 5).

use std::collections::HashMap;

use malachite_base::num::arithmetic::traits::{Factorial, FloorSqrt, Pow, Square};
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::cover::{Cover, too_large};
use super::order::{Order, Vector};
use super::reals::nearest;
use super::{Field, cycles, steps};
use crate::verify::algebra::CommutativeRing;
use crate::verify::tree::ideal::{self, Basis};
use crate::verify::{Audit, Checked, budget, ensure, read};

impl Field {
    /// Checks that the stated units, which are independent, generate all with the roots of unity.
    pub(super) fn check_units(&self, audit: &Audit) -> Checked {
        let (Field { order, reals, .. }, one) = (self, &Integer::from(1));
        budget::allowing(audit.limits.effort / 16, || {
            self.cover.search((order, reals), &order.axes(), [one; 2], &mut |x, _| {
                self.check_generated(&x)
            })
        })
    }

    /// The logarithms propose the exponents of a unit.
    fn check_generated(&self, unit: &Vector) -> Checked {
        let Field { order, reals, roots_of_unity, .. } = self;
        let logs = reals.logs(order, std::slice::from_ref(unit), 96)?;
        let exponents = reals.unit_coordinates(&self.logs, &logs)?.1;
        let product = self.unit(exponents.iter().map(nearest).collect::<Checked<_>>()?)?;
        ensure!(
            roots_of_unity.iter().any(|root| order.mul(root, &product) == *unit),
            "the units are not fundamental"
        );
        Ok(())
    }

    /// Checks the classes, and on the way the units. The first ideal is the ring.
    pub fn check_classes(&self, ideals: &[Basis], cover: &Cover, audit: &mut Audit) -> Checked {
        let Field { order, reals, discriminant, .. } = self;
        // 4/π < 51/40.
        let (n, complex) = (order.degree as u64, 2 * (order.degree - reals.weights.len()) as u64);
        let squared = Natural::factorial(n).square()
            * Natural::from(*discriminant)
            * Natural::from(51u8).pow(complex)
            / (Natural::from(n).pow(2 * n) * Natural::from(40u8).pow(complex));
        let limit = read::fitting(&squared.floor_sqrt()).ok_or_else(too_large)?;
        let (count, bound) = (count_ideals(order, limit)?, Integer::from(limit));
        budget::reserve(count.saturating_mul(n * n), 64)?;
        let (largest, not_least) = (
            ideals.iter().map(ideal::index).max().unwrap_or_default(),
            "a representative does not have the least norm in its class",
        );
        ensure!(largest <= bound, "{not_least}");
        if let ([unit], 0) = (&self.units[..], complex) {
            let met = cycles::check(order, *discriminant, unit, ideals, limit as u64)?;
            ensure!(met == count, "an ideal class is missing");
            steps::cycles(audit, count, &bound, ideals.len());
            return Ok(());
        }
        // In a high degree the cells overlap so much that a short reach already finds every ideal.
        let (mut reach, mut class_of) =
            (largest.max(&bound >> (2 * n.saturating_sub(3))), HashMap::new());
        let list_all = || loop {
            for (place, ideal) in ideals.iter().enumerate() {
                let (complement, least) = (order.complement(ideal)?, ideal::index(ideal));
                cover.search((order, reals), &complement, [&reach, &bound], &mut |x, norm| {
                    ensure!(norm >= least, "{not_least}");
                    if norm == 1 {
                        self.check_generated(&x)?;
                    }
                    let first = *class_of.entry(order.moved(ideal, &x, &norm)?).or_insert(place);
                    ensure!(first == place, "two representatives are in the same class");
                    Ok(())
                })?;
            }
            if class_of.len() as u64 == count {
                return Ok(());
            }
            ensure!(reach < bound, "an ideal class is missing");
            reach = (&reach << 2u32).min(bound.clone());
        };
        // The cells and their vectors are in proportion to hR, as the ideals are, and multiply with n.
        budget::allowing(count.saturating_mul(1 << (2 * n).saturating_sub(5)), list_all)?;
        steps::classes(audit, count, &bound, ideals.len());
        Ok(())
    }
}

/// The number of ideals of norm at most `bound`.
fn count_ideals(order: &Order, bound: usize) -> Checked<u64> {
    budget::reserve(bound as u64, 0)?;
    let mut of_norm = vec![0u64; bound + 2];
    let mut composite = vec![false; bound + 1];
    of_norm[1] = 1;
    for p in 2..=bound {
        if composite[p] {
            continue;
        }
        budget::charge_sums((order.degree * bound / p) as u64, 64)?;
        (p..=bound).step_by(p).for_each(|m| composite[m] = true);
        // `norms[k − 1]` is the norm of the product of the primes of norm q = p^k.
        let (mut norms, mut q, prime) = (Vec::<Integer>::new(), p, Integer::from(p));
        while q <= bound {
            let moved = |w: &Vector| order.sub(order.power_modulo(w, q as u64, &prime), w);
            let moved: Vec<Vector> = order.axes()[1..].iter().map(moved).collect();
            // The x^q − x generate with p the product of the primes whose residue fields lie in F_q.
            let k = norms.len() + 1;
            let earlier: Integer = (1..k).filter(|f| k % f == 0).map(|f| &norms[f - 1]).product();
            let mut rest = ideal::index(&order.ideal_with(&moved, &prime)?) / earlier;
            norms.push(rest.clone());
            while rest > 1 {
                rest /= Integer::from(q);
                (1..=bound / q)
                    .for_each(|m| of_norm[m * q] = of_norm[m * q].saturating_add(of_norm[m]));
            }
            q = q.saturating_mul(p);
        }
    }
    Ok(of_norm.into_iter().fold(0, u64::saturating_add))
}
