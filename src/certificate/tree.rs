//! Walks on the trees of some primes, and the proofs that those are prime.

use serde::{Deserialize, Serialize};

/// A number of Q as `"p"` or `"p/q"`, or one of a number field by its coefficients on the powers of
/// the generator.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a number as a string, or a list of them")]
pub(crate) enum Written {
    Rational(String),
    Algebraic(Vec<String>),
}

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
