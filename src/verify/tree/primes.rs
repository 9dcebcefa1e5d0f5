//! Primality, by trial division and Pocklington's theorem.

use std::collections::BTreeSet;

use malachite_base::num::arithmetic::traits::{DivisibleBy, ModPow, Square};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;

use super::steps;
use crate::certificate::tree::PrimeProof;
use crate::verify::algebra::rings::content;
use crate::verify::{Audit, Checked, budget, ensure, read};

/// The primes above 2³² that a certificate proves.
pub(crate) struct Primes(BTreeSet<Integer>);

impl Primes {
    /// If each q has an a with aⁿ⁻¹ ≡ 1 and gcd(a^((n−1)/q) − 1, n) = 1, then every prime of n is 1
    /// modulo the part of n − 1 that is made of the q. If that part is above √n, n is prime.
    pub fn check(proofs: &[PrimeProof], audit: &mut Audit) -> Checked<Primes> {
        let mut primes = Primes(BTreeSet::new());
        for proof in proofs {
            let n = read::integer(&proof.prime)?;
            ensure!(n > 2, "a proof of primality is about a number below 3");
            let order = &n - Integer::from(1);
            let mut rest = order.clone();
            for (q, a) in &proof.witnesses {
                let q = read::integer(q)?;
                ensure!(primes.contains(&q)?, "a proof of primality rests on an unproved prime");
                ensure!(
                    (&order).divisible_by(&q),
                    "a proof of primality has a q that does not divide n - 1"
                );
                let root = power(&Integer::from(*a), &(&order / &q), &n)?;
                ensure!(
                    power(&root, &q, &n)? == 1 && content([&(root - Integer::from(1)), &n]) == 1,
                    "a proof of primality has a wrong witness"
                );
                rest = without_primes_of(&rest, &q)?;
            }
            ensure!(
                (order / rest).square() > n,
                "a proof of primality factors too little of n - 1"
            );
            steps::prime(audit, &n);
            primes.0.insert(n);
        }
        Ok(primes)
    }

    /// Whether n is proved to be prime.
    pub fn contains(&self, n: &Integer) -> Checked<bool> {
        let Some(small): Option<u32> = read::fitting(n) else { return Ok(self.0.contains(n)) };
        budget::charge_sums(small.isqrt().into(), 0)?;
        Ok(small > 1 && (2..=small.isqrt()).all(|k| small % k != 0))
    }
}

/// Checks that n > 1 passes Fermat's test to the bases 2, 3 and 5.
pub(crate) fn check_probable(n: &Integer) -> Checked {
    for base in [2, 3, 5].map(Integer::from) {
        ensure!(
            power(&base, &(n - Integer::from(1)), n)? == 1,
            "a probable prime fails Fermat's test"
        );
    }
    Ok(())
}

/// The largest divisor of n > 0 that is coprime to `part`.
pub(crate) fn without_primes_of(n: &Integer, part: &Integer) -> Checked<Integer> {
    let (mut n, mut common) = (n.clone(), part.clone());
    while common != 1 {
        budget::check()?;
        common = content([&n, &common]);
        n /= &common;
        common = common.square();
    }
    Ok(n)
}

/// x^k mod n, for x, k ≥ 0 and n ≥ 2.
fn power(x: &Integer, k: &Integer, n: &Integer) -> Checked<Integer> {
    budget::charge(40 + 3 * k.significant_bits(), 2 * n.significant_bits())?;
    let n = n.unsigned_abs_ref();
    Ok((x.unsigned_abs_ref() % n).mod_pow(k.unsigned_abs_ref(), n).into())
}
