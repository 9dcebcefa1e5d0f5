//! Walks on the trees of some primes, and the proofs that those are prime.

use serde::{Deserialize, Serialize};

#[cfg(feature = "engine")]
pub(crate) use super::Scalar as Written;

/// A breadth-first walk from a model, by steps at one modulus.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Path<N> {
    pub modulus: N,
    /// For each vertex, the finite directions in which to look.
    pub holes: Vec<Vec<N>>,
}

/// A use of Pocklington's theorem.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PrimeProof {
    pub prime: String,
    /// Primes q that divide `prime` − 1, each below 2³² or proved earlier, with a base a for each.
    pub witnesses: Vec<(String, u32)>,
}
