//! Factoring integers within a stated effort.

pub(crate) mod coprime;
mod elliptic;
pub(crate) mod pocklington;
mod rho;

use rug::Integer;
use rug::integer::IsPrime;

use super::algebra::Z;
use super::integer::unbounded;
use coprime::GcdDomain;

/// What is known of a factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Primality {
    /// A prime.
    Proved,
    /// It passes the Baillie–PSW test, and is too large for that to be a proof.
    Probable,
    /// Not a prime.
    Composite,
}

/// A power in a factorisation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Factor {
    pub base: Integer,
    pub exponent: u32,
    pub primality: Primality,
}

/// Trial division stops here.
const TRIAL_BOUND: u32 = 1 << 12;

/// Tests n. No composite below 2⁶⁴ passes the Baillie–PSW test, so the primes there are proved.
pub(crate) fn primality(n: &Integer) -> Primality {
    if *n < 2 || n.is_probably_prime(24) == IsPrime::No {
        Primality::Composite
    } else if n.significant_bits() <= 64 {
        Primality::Proved
    } else {
        Primality::Probable
    }
}

/// Writes |n| ≠ 0 as a product of powers of pairwise coprime bases above 1, in increasing order.
///
/// `effort` counts products modulo a number of up to 256 bits; longer ones cost more. A base is
/// [`Primality::Composite`] only if that ran out. The `hints` are any numbers that may share factors
/// with n.
pub(crate) fn factor(n: &Integer, hints: &[Integer], effort: u64) -> Vec<Factor> {
    let (primes, rest) = trial_divide(n);
    let mut parts: Vec<_> = primes.into_iter().map(|p| (p, Primality::Proved)).collect();
    let mut pending = vec![rest];
    for hint in hints {
        pending = pending.iter().flat_map(|part| unbounded(Z.split_by(part, hint))).collect();
    }
    let mut budget = Budget(effort);
    while let Some(part) = pending.pop() {
        if part == 1 {
            continue;
        }
        let part = least_root(part);
        match primality(&part) {
            Primality::Composite => match find_divisor(&part, &mut budget) {
                Some(divisor) => pending.extend(unbounded(Z.split_by(&part, &divisor))),
                None => parts.push((part, Primality::Composite)),
            },
            prime => parts.push((part, prime)),
        }
    }
    parts.sort();
    let mut rest = n.clone();
    let power =
        |(base, primality)| Factor { exponent: rest.remove_factor_mut(&base), base, primality };
    parts.into_iter().map(power).collect()
}

/// The primes of n that trial division finds, and what is left of |n| without them.
pub(crate) fn trial_divide(n: &Integer) -> (Vec<Integer>, Integer) {
    let (mut primes, mut rest) = (Vec::new(), n.clone().abs().max(Integer::from(1)));
    for p in std::iter::once(2).chain((3..TRIAL_BOUND).step_by(2)) {
        if rest < p * p {
            primes.extend((rest > 1).then(|| std::mem::replace(&mut rest, Integer::from(1))));
            break;
        }
        if rest.is_divisible_u(p) {
            rest.remove_factor_mut(&p.into());
            primes.push(p.into());
        }
    }
    (primes, rest)
}

/// The least number of which n > 1 is a power.
pub(crate) fn least_root(mut n: Integer) -> Integer {
    let mut exponent = 2;
    while n > 1 && n.is_perfect_power() {
        loop {
            let (root, remainder) = n.clone().root_rem(Integer::new(), exponent);
            if remainder.is_zero() {
                n = root;
                break;
            }
            exponent += 1;
        }
    }
    n
}

/// A proper divisor of a composite that has no small factor and is not a power.
fn find_divisor(n: &Integer, budget: &mut Budget) -> Option<Integer> {
    rho::find_divisor(n, budget).or_else(|| elliptic::find_divisor(n, budget))
}

/// The steps that are left.
struct Budget(u64);

impl Budget {
    /// Pays for products modulo n, if that can be afforded.
    fn pay(&mut self, products: u64, n: &Integer) -> Option<()> {
        crate::limits::heed_interrupt();
        let length = u64::from(n.significant_bits()).div_ceil(256);
        self.0 = self.0.checked_sub(products.saturating_mul(length * length.isqrt()))?;
        Some(())
    }
}

/// gcd(x, n), unless that is 1 or n.
fn proper_gcd(x: &Integer, n: &Integer) -> Option<Integer> {
    Some(x.clone().gcd(n)).filter(|gcd| *gcd != 1 && gcd != n)
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;

    fn prime_after(base: u32, exponent: u32) -> Integer {
        Integer::from(base).pow(exponent).next_prime()
    }

    fn summary(factors: Vec<Factor>) -> Vec<(Integer, u32, Primality)> {
        factors.into_iter().map(|x| (x.base, x.exponent, x.primality)).collect()
    }

    #[test]
    fn machine_integers_are_factored_completely() {
        let mut rng = fastrand::Rng::with_seed(5);
        for _ in 0..300 {
            let n = Integer::from((rng.u64(..) >> rng.u32(..64)).max(1));
            let factors = factor(&-n.clone(), &[], 5_000_000);
            assert!(factors.iter().all(|x| x.primality == Primality::Proved), "{n}");
            assert!(factors.is_sorted_by(|x, y| x.base < y.base));
            assert_eq!(factors.into_iter().map(|x| x.base.pow(x.exponent)).product::<Integer>(), n);
        }
    }

    #[test]
    fn elliptic_curves_find_a_factor_of_fifteen_digits() {
        let (p, q) = (prime_after(10, 14), prime_after(10, 40));
        let found = summary(factor(&(p.clone().square() * &q), &[], 5_000_000));
        assert_eq!(found, [(p, 2, Primality::Proved), (q, 1, Primality::Probable)]);
    }

    #[test]
    fn a_hard_composite_is_left_unless_a_hint_splits_it() {
        let (p, q) = (prime_after(10, 40), prime_after(10, 41));
        let product = Integer::from(&p * &q);
        let n = product.clone().pow(3u32) * 4;
        let two = (Integer::from(2), 2, Primality::Proved);
        assert_eq!(
            summary(factor(&n, &[], 100_000)),
            [two.clone(), (product, 3, Primality::Composite)]
        );
        let found = summary(factor(&n, &[Integer::from(&q * 7)], 0));
        assert_eq!(found, [two, (p, 3, Primality::Probable), (q, 3, Primality::Probable)]);
    }
}
