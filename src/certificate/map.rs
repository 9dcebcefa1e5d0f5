//! The minimal model of least height of a map of the projective line, and what rests on it.

use serde::{Deserialize, Serialize};

use super::tree::{Path, PrimeProof};
use super::{Certificate, Rows, minimum};

pub(crate) const KIND: &str = "map-minimum";
pub(crate) const CONJUGACY_KIND: &str = "map-conjugacy";
pub(crate) const CHECK_KIND: &str = "map-check";

/// The values of [`Claim::group`].
pub(crate) const GENERAL: &str = "GL2(Q)";
pub(crate) const SPECIAL: &str = "SL2(Z)";

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Claim {
    pub group: String,
    #[serde(rename = "input_F")]
    pub input_f: Vec<String>,
    #[serde(rename = "input_G")]
    pub input_g: Vec<String>,
    pub input_resultant: String,
    pub input_height: String,
    #[serde(rename = "F")]
    pub f: Vec<String>,
    #[serde(rename = "G")]
    pub g: Vec<String>,
    pub matrix: Rows,
    pub resultant: String,
    pub height: String,
    /// The distinct models that the searches end at.
    pub orbits: u64,
    /// The product of the lengths of the paths.
    pub lattices: String,
    pub resultant_proved: bool,
    pub proved: bool,
    pub probable_primes: Vec<String>,
    pub unfactored: Vec<String>,
    pub models: Option<Vec<Model>>,
    pub bad_reduction: Option<BadReduction>,
    pub periodic: Option<Periodic>,
}

/// The least model of one orbit.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Model {
    #[serde(rename = "F")]
    pub f: Vec<String>,
    #[serde(rename = "G")]
    pub g: Vec<String>,
    pub matrix: Rows,
    pub height: String,
}

/// Coprime numbers that divide the resultant and hold all its primes.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct BadReduction {
    pub primes: Vec<String>,
    pub probable_primes: Vec<String>,
    pub unfactored: Vec<String>,
}

/// Φₘ and Φ*ₘ of the input and of the result.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Periodic {
    pub period: u32,
    pub input_period_form: Vec<String>,
    pub input_dynatomic_form: Vec<String>,
    pub period_form: Vec<String>,
    pub dynatomic_form: Vec<String>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Evidence {
    /// From the input to the base: the minimal model that the rest is about.
    pub base: Rows,
    pub paths: Vec<Path<String>>,
    pub primes: Vec<PrimeProof>,
    /// For each lattice: the moves from the base to the start of a search and on to its result.
    pub orbits: Vec<minimum::Evidence>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ConjugacyEvidence {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reductions: Option<[Certificate; 2]>,
}
