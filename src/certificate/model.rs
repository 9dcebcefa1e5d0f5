//! The best model of a form or a curve, and what rests on it.

use serde::{Deserialize, Serialize};

use super::hilbert::FieldEvidence;
use super::minimum::Cover;
use super::tree::{Path, PrimeProof};
use super::{Certificate, Rows, Scalar, field_minimum};

pub(crate) const FORM_KIND: &str = "form-model";
pub(crate) const CURVE_KIND: &str = "curve-model";
pub(crate) const EQUIVALENCE_KIND: &str = "model-equivalence";
pub(crate) const ISOMORPHISM_KIND: &str = "curve-isomorphism";
pub(crate) const CHECK_KIND: &str = "model-check";

/// The values of a claim's `group`: all matrices over Q or over a larger field, or those of the ring.
pub(crate) const GENERAL_OVER_Q: &str = "GL2(Q)";
pub(crate) const GENERAL: &str = "GL2(K)";
pub(crate) const INTEGRAL: &str = "GL2(R)";

/// All of it is about the claimed form, not the input.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Evidence {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub field: Option<FieldEvidence>,
    pub primes: Vec<PrimeProof>,
    pub paths: Vec<Path<Scalar>>,
    /// Every minimal lattice, or none if they were not all searched.
    pub lattices: Vec<Lattice>,
}

/// The model (`form`·`matrix`)/`divisor`, or over the square of that for a curve without twists, and
/// the cover of its orbit.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Lattice {
    pub matrix: Rows,
    pub divisor: Scalar,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cover: Option<Cover>,
    /// The cover over a totally real field.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub balls: Option<field_minimum::Cover>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct IsomorphismEvidence {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub field: Option<FieldEvidence>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reductions: Option<[Certificate; 2]>,
}

/// These are about curves under GL2 of the ring and the squares of units.
pub(crate) const CURVE_EQUIVALENCE_KIND: &str = "curve-equivalence";
pub(crate) const CURVE_CHECK_KIND: &str = "curve-check";

/// The least model of the orbit of each curve, where the claim needs it.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct CurveEquivalenceEvidence {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub field: Option<FieldEvidence>,
    pub first: Option<Certificate>,
    pub second: Option<Certificate>,
}
