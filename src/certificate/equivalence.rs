//! Whether two items share an orbit, and the automorphisms of the first.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::reduction::{Change, ChangeOfY};
use super::{List, Rows, Scalar, minimum};

pub(crate) const KIND: &str = "form-equivalence";

/// The claim of every kind of equivalence: that `second` = `scale`·(`first`·`matrix`), or that no
/// change of the group does that. For curves the items are the forms 4f + h².
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Claim {
    pub ring: Option<String>,
    /// [All that is proved of it](super::hilbert::Field), or [its polynomial alone](super::check::NamedField).
    pub field: Option<Box<RawValue>>,
    pub group: Option<String>,
    /// For curves: whether quadratic twists count as the same, and the two equations.
    pub twists: Option<bool>,
    pub first_f: Option<List>,
    pub first_h: Option<List>,
    pub second_f: Option<List>,
    pub second_h: Option<List>,
    pub first: List,
    pub second: List,
    #[serde(alias = "isomorphic", alias = "conjugate")]
    pub equivalent: bool,
    pub matrix: Option<Rows>,
    pub scale: Option<Scalar>,
    #[serde(flatten)]
    pub y: ChangeOfY,
    /// The first items of the two orbits, if it is they that tell the orbits apart.
    pub first_least: Option<List>,
    pub second_least: Option<List>,
    pub automorphism_count: Option<u64>,
    /// Matrices, or with units a whole [`Change`] each.
    pub automorphisms: Option<Vec<Box<RawValue>>>,
    /// Under the group of the field: every change from the first item to the second.
    pub isomorphisms: Option<Vec<Change>>,
    /// For a quadratic form. With generators but no count, the group is claimed to be infinite.
    pub automorphism_generators: Option<Vec<Rows>>,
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
