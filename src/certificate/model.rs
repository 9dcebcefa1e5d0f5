//! The best model of a form or a curve, and what rests on it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::Certificate;
use super::check::{Part, Verdict};
use super::field_minimum::{self, NamedField};
use super::hilbert::{Field, FieldEvidence};
use super::minimum::{Cover, Measure};
use super::tree::{Path, PrimeProof, Written};

pub(crate) const FORM_KIND: &str = "form-model";
pub(crate) const CURVE_KIND: &str = "curve-model";
pub(crate) const EQUIVALENCE_KIND: &str = "model-equivalence";
pub(crate) const ISOMORPHISM_KIND: &str = "curve-isomorphism";
pub(crate) const CHECK_KIND: &str = "model-check";

/// The values of [`Claim::group`]: all matrices over Q or over a larger field, or those of the ring.
pub(crate) const GENERAL_OVER_Q: &str = "GL2(Q)";
pub(crate) const GENERAL: &str = "GL2(K)";
pub(crate) const INTEGRAL: &str = "GL2(R)";

pub(crate) type List = Vec<Written>;
pub(crate) type Rows = [[Written; 2]; 2];

/// `form` = `scale`·(`input`·`matrix`). For a curve the forms are 4f + h².
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Claim {
    /// One of these two is present.
    pub ring: Option<String>,
    pub field: Option<Field>,
    pub group: String,
    pub by: Measure,
    pub input: List,
    pub form: List,
    pub matrix: Rows,
    pub scale: Written,
    pub input_size: String,
    pub size: String,
    /// There is no height over a totally real field.
    pub input_height_squared: Option<String>,
    pub height_squared: Option<String>,
    pub input_discriminant: Written,
    pub discriminant: Written,
    pub minimal: bool,
    /// These four are present unless the group is [`INTEGRAL`].
    pub lattices: Option<String>,
    pub discriminant_minimal: Option<bool>,
    pub probable_primes: Option<List>,
    pub unfactored: Option<List>,
    pub genus: Option<u64>,
    pub input_f: Option<List>,
    pub input_h: Option<List>,
    pub f: Option<List>,
    pub h: Option<List>,
    pub twist: Option<String>,
    pub y_scale: Option<Written>,
    pub y_shift: Option<List>,
    pub y_offset: Option<List>,
}

/// All of it is about the claimed form, not the input.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Evidence {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub field: Option<FieldEvidence>,
    pub primes: Vec<PrimeProof>,
    pub paths: Vec<Path<Written>>,
    /// Every minimal lattice, or none if they were not all searched.
    pub lattices: Vec<Lattice>,
}

/// The model (`form`·`matrix`)/`divisor`, or over the square of that for a curve without twists, and
/// the cover of its orbit.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Lattice {
    pub matrix: Rows,
    pub divisor: Written,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cover: Option<Cover>,
    /// The cover over a totally real field.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub balls: Option<field_minimum::Cover>,
}

/// A change of variables proves a yes, and the degrees or the best models a no.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct IsomorphismClaim {
    pub ring: Option<String>,
    pub field: Option<Field>,
    pub first: List,
    pub second: List,
    pub first_f: Option<List>,
    pub first_h: Option<List>,
    pub second_f: Option<List>,
    pub second_h: Option<List>,
    /// For curves: whether quadratic twists count as the same.
    pub twists: Option<bool>,
    /// The answer, for forms and for curves.
    pub equivalent: Option<bool>,
    pub isomorphic: Option<bool>,
    pub first_least: Option<List>,
    pub second_least: Option<List>,
    pub matrix: Option<Rows>,
    pub scale: Option<Written>,
    pub twist: Option<String>,
    pub y_scale: Option<Written>,
    pub y_shift: Option<List>,
    pub y_offset: Option<List>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct IsomorphismEvidence {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub field: Option<FieldEvidence>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reductions: Option<[Certificate; 2]>,
}

/// The verdict on another program's model. Its evidence is that of [`check`](super::check).
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct CheckClaim {
    pub ring: Option<String>,
    pub field: Option<NamedField>,
    /// Present if the part `least` is judged.
    pub by: Option<Measure>,
    pub input: List,
    pub claim: List,
    /// These three are present for curves.
    pub claim_f: Option<List>,
    pub claim_h: Option<List>,
    pub twists: Option<bool>,
    pub matrix: Option<Rows>,
    pub verdict: Verdict,
    pub parts: BTreeMap<Part, Verdict>,
    pub failed: Option<Part>,
    pub witness: Option<Box<RawValue>>,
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
