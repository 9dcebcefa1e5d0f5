//! Proofs of primality that can be checked without trusting a test.
//!
//! Let F divide n − 1, with F² > n. If each prime q of F has an a with aⁿ⁻¹ ≡ 1 and
//! gcd(a^((n−1)/q) − 1, n) = 1, then every prime of n is 1 mod F, and so n is prime.

use rug::Integer;

use super::{Factor, Primality, factor, primality};
use crate::certificate::tree::PrimeProof;

/// A prime of at most this many bits is left to trial division.
const TRIAL_BITS: u32 = 32;

/// One use of Pocklington's theorem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub prime: Integer,
    /// The pairs (q, a).
    pub witnesses: Vec<(Integer, u32)>,
}

/// Steps that rest on small primes and on earlier steps.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct PrimeProofs {
    pub steps: Vec<Step>,
    given_up: Vec<Integer>,
}

impl PrimeProofs {
    /// Adds a proof that n is prime, if enough of n − 1 can be factored, and says whether it has one.
    pub fn prove(&mut self, n: &Integer, hints: &[Integer], effort: u64) -> bool {
        if self.steps.iter().any(|step| step.prime == *n) {
            return true;
        }
        if self.given_up.contains(n) || primality(n) == Primality::Composite {
            return false;
        }
        if n.significant_bits() <= TRIAL_BITS {
            return true;
        }
        // Half of n − 1 is enough, so a little factoring is tried before a lot.
        let efforts = [effort / 1000, effort / 30, effort];
        let step = efforts.into_iter().find_map(|budget| self.step(n, hints, budget, effort));
        let proved = step.is_some();
        match step {
            Some(step) => self.steps.push(step),
            None => self.given_up.push(n.clone()),
        }
        proved
    }

    /// As the evidence of a certificate holds them.
    pub fn written(&self) -> Vec<PrimeProof> {
        let proof = |step: &Step| PrimeProof {
            prime: step.prime.to_string(),
            witnesses: step.witnesses.iter().map(|(q, a)| (q.to_string(), *a)).collect(),
        };
        self.steps.iter().map(proof).collect()
    }

    fn step(&mut self, n: &Integer, hints: &[Integer], budget: u64, effort: u64) -> Option<Step> {
        let order = Integer::from(n - 1u32);
        let (mut unproved, mut witnesses) = (order.clone(), Vec::new());
        for Factor { base: q, primality, .. } in factor(&order, hints, budget) {
            if primality != Primality::Composite && self.prove(&q, hints, effort) {
                let cofactor = Integer::from(&order / &q);
                let witness = (2..1 << 16).find(|&a| is_witness(a, &q, &cofactor, n))?;
                unproved.remove_factor_mut(&q);
                witnesses.push((q, witness));
                if Integer::from(&order / &unproved).square() > *n {
                    return Some(Step { prime: n.clone(), witnesses });
                }
            }
        }
        None
    }
}

fn is_witness(a: u32, q: &Integer, cofactor: &Integer, n: &Integer) -> bool {
    let power = |x: Integer, k: &Integer| x.pow_mod(k, n).expect("the exponent is positive");
    let root_of_one = power(a.into(), cofactor);
    Integer::from(&root_of_one - 1u32).gcd(n) == 1 && power(root_of_one, q) == 1
}
