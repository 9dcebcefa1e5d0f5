//! The identity that shows Coq that no prime is missed.
//!
//! A root of multiplicity m or more is one of all the partial derivatives of order m − 1. So
//! if Σ uⱼ(x)·∂ⱼF(x, 1) is a constant, F has such a root only modulo the primes of that constant.

use malachite_base::num::arithmetic::traits::ExtendedGcd;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use crate::verify::algebra::polynomial::{derivative, divide, multiply, plus_multiple, trimmed};
use crate::verify::algebra::rings::{Integers, Rationals, clear_denominators};
use crate::verify::tree::primes::without_primes_of;
use crate::verify::{Checked, invalid};

/// An attempt leaves a needless prime p in the constant with a chance of about 1/p, and p ≥ 5.
const ATTEMPTS: usize = 64;

/// The uⱼ, each with its highest power first, for a constant that is made of the given primes.
/// Those must include the primes up to the degree, at which the derivatives say too little.
pub(super) fn of_partials(
    forms: &[(&[Integer], usize)],
    primes: &[Integer],
) -> Checked<Vec<Vec<Integer>>> {
    let partials = Vec::from_iter(forms.iter().flat_map(|&(form, m)| partials(form, m)));
    let radical = primes.iter().product::<Integer>();
    let (mut constant, mut multipliers) = (Integer::default(), vec![Vec::new(); partials.len()]);
    // Knuth's linear congruential generator, for weights below 32.
    let mut state = 0u64;
    let mut weight = || {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        Integer::from(state >> 59)
    };
    for _ in 0..ATTEMPTS {
        let weights: Vec<[Integer; 2]> = partials.iter().map(|_| [weight(), weight()]).collect();
        let sum = |k: usize| {
            let mut terms = partials.iter().zip(&weights);
            terms.try_fold(Vec::new(), |sum, (partial, w)| {
                plus_multiple(Integers, sum, &w[k], partial)
            })
        };
        let Some((other, [u, v])) = eliminate([sum(0)?, sum(1)?])? else { continue };
        let (gcd, x, y) = (&constant).extended_gcd(other);
        for (multiplier, [first, second]) in multipliers.iter_mut().zip(weights) {
            let scaled = plus_multiple(Integers, Vec::new(), &x, multiplier)?;
            let sum = plus_multiple(Integers, scaled, &(first * &y), &u)?;
            *multiplier = plus_multiple(Integers, sum, &(second * &y), &v)?;
        }
        constant = gcd.into();
        if without_primes_of(&constant, &radical)? == 1 {
            return Ok(multipliers);
        }
    }
    Err(invalid("modulo a prime that has no path, there is a root of high multiplicity"))
}

/// The partial derivatives of order m − 1, from that in x alone to that in y alone.
fn partials(form: &[Integer], m: usize) -> Vec<Vec<Integer>> {
    let reversed = |form: &[Integer]| form.iter().rev().cloned().collect::<Vec<_>>();
    (1..m).fold(vec![form.to_vec()], |lower, _| {
        let in_y = lower.iter().map(|form| reversed(&derivative(Integers, &reversed(form), 1)));
        [derivative(Integers, &lower[0], 1)].into_iter().chain(in_y).collect()
    })
}

/// If f and g are coprime: a positive integer u·f + v·g, with u and v. By Euclid's algorithm over Q.
fn eliminate([f, g]: [Vec<Integer>; 2]) -> Checked<Option<(Integer, [Vec<Integer>; 2])>> {
    let over_q = |f: &[Integer]| trimmed(Integers, f).iter().map(Rational::from).collect();
    let (one, minus_one) = (|| vec![Rational::from(1)], Rational::from(-1));
    // Each is [u·f + v·g, u, v].
    let (mut last, mut next): ([Vec<Rational>; 3], [Vec<Rational>; 3]) =
        ([over_q(&f), one(), Vec::new()], [over_q(&g), Vec::new(), one()]);
    while !next[0].is_empty() {
        let [rest, u, v] = last;
        let [quotient, rest] = divide(Rationals, rest, &next[0])?;
        let step = |old, k: usize| {
            plus_multiple(
                Rationals,
                old,
                &minus_one,
                &multiply(Rationals, quotient.clone(), &next[k])?,
            )
        };
        let following = [rest, step(u, 1)?, step(v, 2)?];
        last = std::mem::replace(&mut next, following);
    }
    let [gcd, u, v] = last;
    let [gcd] = &gcd[..] else { return Ok(None) };
    let both: Vec<Rational> = u.iter().chain(&v).map(|x| x / gcd).collect();
    let (constant, mut first) = clear_denominators(&both)?;
    let second = first.split_off(u.len());
    Ok(Some((constant, [first, second])))
}
