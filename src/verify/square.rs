//! Whether the scale of a change of curves is a square. The argument is in `proofs/check.md`.

use malachite_base::num::arithmetic::traits::{CheckedSqrt, LegendreSymbol, Mod};
use malachite_base::num::conversion::traits::ExactFrom;
use malachite_base::num::factorization::traits::Primes;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::algebra::linear::combine;
use super::algebra::rings::{Rationals, clear_denominators};
use super::base::Base;
use super::{Checked, budget, invalid, read};

/// Whether the integer of a base with these coordinates is a square in its field. Off Z the answer is a
/// proved no, or an error: a yes needs a root.
pub(super) fn is_square(base: &Base, x: &[Integer]) -> Checked<bool> {
    let Some(order) = base.order() else {
        return Ok(x[0] >= 0 && (&x[0]).checked_sqrt().is_some());
    };
    let x = Vec::from_iter(x.iter().map(Rational::from));
    // m²·x = m·g(a), for the root a of T.
    let (m, g) = clear_denominators(&combine(Rationals, &x, &order.basis))?;
    let (g, t) = (Vec::from_iter(g.iter().map(|c| c * &m)), &order.polynomial);
    let (n, bits) = (t.len() as u64, read::longest(g.iter().chain(t)));
    // Half of all roots serve, and each that does not takes about a bit of T or g to arrange.
    let mut patience = 200 + 2 * n * bits;
    for p in u32::primes().skip(1).map(u64::from).take_while(|p| p >> 31 == 0) {
        budget::charge_sums(2 * n, bits)?;
        budget::charge_sums(p * n, 0)?;
        let residue = |c: &Integer| u64::exact_from(&c.mod_op(Integer::from(p)));
        let [t, g] = [t, &g].map(|list| Vec::from_iter(list.iter().rev().map(residue)));
        // A value and its derivative, by Horner's rule.
        let at = |list: &[u64], r| {
            list.iter().fold((0, 0), |(v, d), c| ((v * r + c) % p, (d * r + v) % p))
        };
        for r in (0..p).filter(|&r| matches!(at(&t, r), (0, 1..))) {
            if at(&g, r).0.legendre_symbol(p) == -1 {
                return Ok(false);
            }
            patience = patience.saturating_sub(1);
        }
        if patience == 0 {
            break;
        }
    }
    Err(invalid("the scale has no stated root, and is not shown to be no square"))
}
