//! The holes of a map modulo N, which need not be prime.
//!
//! A hole of order c at a prime p is a point over the algebraic closure of Fₚ at which Φ = yF − xG
//! vanishes to order c, and F and G to order c − 1.

use malachite_nz::integer::Integer;

use super::model::{Map, fixed_point_form};
use super::primes::without_primes_of;
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::polynomial::{
    derivative, evaluate, monic_gcd, plus_multiple, power_of_x,
};
use crate::verify::algebra::rings::{Integers, Residues, content};
use crate::verify::{Checked, ensure, invalid};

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
        match finite_holes(Residues(Integers, &modulus), map, order)? {
            Ok(holes) if holes.len() == 1 => {}
            Ok(_) => return Ok(true),
            Err(zero_divisor) => {
                let part = content([&zero_divisor, &modulus]);
                pending.extend([without_primes_of(&modulus, &part)?, part])
            }
        }
    }
    Ok(false)
}

/// Checks that the finite holes of this order in Fₚ are the distinct residues that are listed.
pub(super) fn check_rational_holes(
    map: &Map,
    order: usize,
    p: &Integer,
    listed: &[Integer],
) -> Checked {
    let field = Residues(Integers, p);
    let composite = |_| invalid("a modulus that should be prime is composite");
    let holes = finite_holes(field, map, order)?.map_err(composite)?;
    ensure!(!holes.is_empty(), "the map vanishes modulo a prime");
    // The roots in Fₚ are those of the gcd with xᵖ − x, each once.
    let x = [field.one(), field.zero()];
    let frobenius = plus_multiple(field, power_of_x(field, p, &holes)?, &field.integer(-1), &x)?;
    let rational = monic_gcd(field, holes, &frobenius)?.map_err(composite)?;
    ensure!(listed.len() + 1 == rational.len(), "a list of holes has the wrong length");
    for a in listed {
        ensure!(evaluate(field, &rational, [a, &x[0]])? == 0, "a listed direction is not a hole");
    }
    Ok(())
}

/// The gcd of the Taylor coefficients of G(t, 1) below the order c − 1, and of Φ(t, 1) below c; or a
/// zero divisor.
fn finite_holes(
    ring: Residues<Integers>,
    map: &Map,
    order: usize,
) -> Checked<Result<Vec<Integer>, Integer>> {
    let mut holes = Vec::new();
    for (form, count) in [(&map.g, order - 1), (&fixed_point_form(&map.f, &map.g), order)] {
        let form = ring.reduced(form)?;
        for k in 0..count {
            holes = match monic_gcd(ring, holes, &derivative(ring, &form, k))? {
                Ok(gcd) if gcd.len() != 1 => gcd,
                settled => return Ok(settled),
            };
        }
    }
    Ok(Ok(holes))
}
