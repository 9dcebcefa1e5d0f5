//! Every integral ideal up to a given norm.

use std::collections::BTreeSet;

use rug::Integer;

use super::ideal::Ideal;
use super::order::Order;
use crate::arith::module::{self, Vector, combine, identity, minus, residues};
use crate::ring::residue::roots_modulo;

/// The ideals of norm at most `bound`, by increasing norm.
pub(super) fn ideals_up_to(order: &Order, bound: &Integer) -> BTreeSet<Ideal> {
    let mut ideals = BTreeSet::from([Ideal::whole(order)]);
    let mut p = Integer::from(2);
    while p <= *bound {
        for prime in primes_above(order, &p, bound) {
            let room = Integer::from(bound / &prime.norm);
            let mut factors: Vec<Ideal> =
                ideals.iter().take_while(|ideal| ideal.norm <= room).cloned().collect();
            while let Some(factor) = factors.pop() {
                let product = factor.mul(order, &prime);
                if ideals.insert(product.clone()) && product.norm <= room {
                    factors.push(product);
                }
            }
        }
        p.next_prime_mut();
    }
    ideals
}

/// Proper ideals of norm at most `bound` that include all such primes above p.
pub(crate) fn primes_above(order: &Order, p: &Integer, bound: &Integer) -> Vec<Ideal> {
    let n = order.degree();
    let frobenius = order.frobenius(p, p);
    // At degree k, `powers` has each ω^q and `traces` each ω + ω^p + … + ω^(q/p), for q = p^k.
    let (mut powers, mut traces) = (identity(n), vec![module::zero(n); n]);
    let (mut q, mut primes) = (p.clone(), Vec::new());
    for _ in 0..n {
        if q > *bound {
            break;
        }
        for (power, trace) in powers.iter_mut().zip(&mut traces) {
            *trace = module::plus(std::mem::take(trace), Integer::ONE, power);
            *power = residues(combine(power, &frobenius), p);
        }
        // The primes whose residue fields lie in F_q. Modulo each the traces are in F_p, and they
        // tell a prime of norm q from every other.
        let moved: Vec<Vector> =
            identity(n).into_iter().zip(&powers).map(|(w, x)| minus(w, x)).collect();
        let mut pieces = vec![Ideal::with_integer(order, &moved, p)];
        for trace in traces.iter().rev() {
            pieces =
                pieces.into_iter().flat_map(|piece| split(order, piece, trace, p, &q)).collect();
        }
        primes.extend(pieces.into_iter().filter(|piece| piece.norm == q));
        q *= p;
    }
    primes
}

/// Sorts the primes of a piece by their value of x, unless it is too small to hold several.
fn split(order: &Order, piece: Ideal, x: &Vector, p: &Integer, q: &Integer) -> Vec<Ideal> {
    if piece.norm <= *q {
        return vec![piece];
    }
    let values = roots_modulo(&order.characteristic(x).0, p);
    values.into_iter().map(|c| piece.plus(order, &minus(x.clone(), &order.integer(c)))).collect()
}
