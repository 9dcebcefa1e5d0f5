//! Whether two forms share an orbit, and the automorphisms of the first.

use serde::{Deserialize, Serialize};

use super::{Rows, Scalar, minimum};

pub(crate) const KIND: &str = "form-equivalence";

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Claim {
    pub ring: String,
    /// `SL2` or `GL2`.
    pub group: String,
    pub first: Vec<Scalar>,
    pub second: Vec<Scalar>,
    pub equivalent: bool,
    pub matrix: Option<Rows>,
    /// The forms of least size in the two orbits, if it is they that tell the orbits apart.
    pub first_least: Option<Vec<Scalar>>,
    pub second_least: Option<Vec<Scalar>>,
    pub automorphism_count: Option<u64>,
    pub automorphisms: Option<Vec<Rows>>,
}

/// The way from each form to the one of least size, where the claim needs it.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Evidence {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub first: Option<minimum::Evidence>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub second: Option<minimum::Evidence>,
}
