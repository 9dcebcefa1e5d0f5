//! The primes of bad reduction.

use rug::Integer;

use super::Map;
use crate::arith::factor::pocklington::PrimeProofs;
use crate::arith::factor::{Factor, Primality, factor};
use crate::limits::Limits;

/// The primes that divide a resultant, as far as they could be found. Each list is increasing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BadPrimes {
    /// Those that are proved to be prime.
    pub primes: Vec<Integer>,
    /// Those that pass the Baillie–PSW test, but for which no proof was found.
    pub probable_primes: Vec<Integer>,
    /// Composites that [`Limits::factor_effort`] did not split. All their primes are bad.
    pub unfactored: Vec<Integer>,
}

impl Map {
    /// The primes at which this model has bad reduction: those of its resultant. For a minimal model
    /// they are the primes at which every conjugate has.
    ///
    /// The `hints` are numbers that may share factors with the resultant. They are not trusted.
    ///
    /// ```
    /// use sl2red::{Limits, map::Map};
    ///
    /// let map = Map::from_integers([1, 0, 0, -36], [0, 0, 1, 0])?;
    /// assert_eq!(map.bad_primes(&[], &Limits::default()).primes, [2, 3]);
    /// # Ok::<(), sl2red::Error>(())
    /// ```
    pub fn bad_primes(&self, hints: &[Integer], limits: &Limits) -> BadPrimes {
        BadPrimes::of(&self.resultant(), hints, &mut PrimeProofs::default(), limits)
    }
}

impl BadPrimes {
    pub(super) fn of(
        resultant: &Integer,
        hints: &[Integer],
        proofs: &mut PrimeProofs,
        limits: &Limits,
    ) -> BadPrimes {
        let factors = factor(resultant, hints, limits.factor_effort).into_iter();
        let parts =
            factors.map(|Factor { base, primality, .. }| (base, primality != Primality::Composite));
        BadPrimes::sorted(parts, hints, proofs, limits)
    }

    /// Sorts numbers, each with whether it passes as a prime, by what can be proved of them.
    pub(super) fn sorted(
        parts: impl Iterator<Item = (Integer, bool)>,
        hints: &[Integer],
        proofs: &mut PrimeProofs,
        limits: &Limits,
    ) -> BadPrimes {
        let mut sorted = BadPrimes::default();
        for (part, is_prime) in parts {
            if !is_prime {
                sorted.unfactored.push(part);
            } else if proofs.prove(&part, hints, limits.factor_effort) {
                sorted.primes.push(part);
            } else {
                sorted.probable_primes.push(part);
            }
        }
        sorted
    }

    /// Whether [`primes`](BadPrimes::primes) is proved to be the whole list.
    pub fn is_complete(&self) -> bool {
        self.probable_primes.is_empty() && self.unfactored.is_empty()
    }

    pub(super) fn unproved(&self) -> impl Iterator<Item = &Integer> {
        self.probable_primes.iter().chain(&self.unfactored)
    }
}
