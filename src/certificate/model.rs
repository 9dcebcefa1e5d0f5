//! The best model of a form or a curve, and what rests on it.

use serde::{Deserialize, Serialize};

use super::hilbert::{FieldEvidence, Number};
use super::isomorphism::{Fibre, Irreducibility};
use super::minimum::Cover;
use super::tree::PrimeProof;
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
    pub paths: Vec<Path>,
    /// Every minimal lattice, or none if they were not all searched.
    pub lattices: Vec<Lattice>,
    /// If the norms are claimed: that of the level over the least level.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub excess: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub class_group: Option<ClassGroup>,
    /// Whether a lower bound is claimed for the size. The covers, if there are any, are then for that.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub bounded: bool,
    /// Whether the claim lists a model for each lattice. The covers are then for those.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub listed: bool,
    /// With any discriminant: an integral matrix that takes the form near to its least Bombieri norm. The lattices
    /// are then all those whose level that allows.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub frame: Option<Rows>,
}

/// A [walk](super::tree::Path) at a prime that need not be principal.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Path {
    pub modulus: Scalar,
    pub holes: Vec<Vec<Scalar>>,
    /// A number τ with the denominator p. The prime is then (p, `modulus`), and τ·`modulus` is 1 modulo that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub inverse: Option<Scalar>,
    /// The walk meets each vertex at which twice φ is at most this.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub reach: i64,
}

fn is_zero(x: &i64) -> bool {
    *x == 0
}

/// Generators of an ideal of least norm in each class, and the cells along each unit of the cover that shows it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ClassGroup {
    pub ideals: Vec<Vec<Number>>,
    pub cuts: Vec<u32>,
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
    /// The cover over any other field.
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
    /// In place of `field`, if the claim states no more of that than its polynomial.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub irreducibility: Option<Irreducibility>,
    /// For a list of all the isomorphisms, or a no that rests on no best model.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fibre: Option<Fibre>,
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
