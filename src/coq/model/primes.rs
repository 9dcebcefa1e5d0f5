//! The primes that Coq walks, and its proofs that they are prime.

use std::collections::BTreeSet;

use malachite_base::num::arithmetic::traits::ModPow;
use malachite_nz::integer::Integer;

use crate::certificate::tree::PrimeProof;
use crate::coq::text;
use crate::verify::{Checked, budget, invalid, read};

/// Coq tries every divisor of a number below this; the verifier does so below 2³².
const TRIED: u32 = 1 << 20;

/// The given primes and those below the bound, in increasing order.
pub(super) fn with_small(mut primes: BTreeSet<Integer>, bound: usize) -> Vec<Integer> {
    primes.extend((2..bound as u32).filter(|&p| prime_factors(p) == [p]).map(Integer::from));
    primes.into_iter().collect()
}

/// Proofs by Pocklington's theorem, each after those that it uses: first for the primes that a
/// certificate leaves to trial division and Coq does not, then the certificate's own.
pub(super) fn proofs(primes: &[Integer], given: &[PrimeProof]) -> Checked<Vec<String>> {
    let (mut used, mut large) = (primes.to_vec(), Vec::new());
    for proof in given {
        let witnesses = proof.witnesses.iter().map(|(q, base)| Ok((read::integer(q)?, *base)));
        let witnesses = witnesses.collect::<Checked<Vec<_>>>()?;
        used.extend(witnesses.iter().map(|(q, _)| q.clone()));
        large.push(term(&read::integer(&proof.prime)?, &witnesses));
    }
    let mut wanted: BTreeSet<u32> = used.iter().filter_map(|p| u32::try_from(p).ok()).collect();
    let mut terms = Vec::new();
    while let Some(p) = wanted.pop_last().filter(|&p| p >= TRIED) {
        budget::charge_sums(p.isqrt().into(), 0)?;
        let factors = prime_factors(p - 1);
        let witness = |&q: &u32| {
            let base = (2..1000u32).find(|base| base.mod_pow(u64::from((p - 1) / q), p) != 1);
            Ok((q.into(), base.ok_or_else(|| invalid(format!("{p} is not prime")))?))
        };
        terms.push(term(&p.into(), &factors.iter().map(witness).collect::<Checked<Vec<_>>>()?));
        wanted.extend(factors);
    }
    Ok(terms.into_iter().rev().chain(large).collect())
}

fn term(prime: &Integer, witnesses: &[(Integer, u32)]) -> String {
    format!("({prime}, {})", text::list(witnesses.iter().map(|(q, base)| format!("({q}, {base})"))))
}

/// The distinct primes of n > 0, by trial division.
fn prime_factors(mut n: u32) -> Vec<u32> {
    let (mut factors, mut q) = (Vec::new(), 2);
    while n > 1 {
        q = (q..=n.isqrt()).find(|&q| n.is_multiple_of(q)).unwrap_or(n);
        factors.push(q);
        while n.is_multiple_of(q) {
            n /= q;
        }
    }
    factors
}
