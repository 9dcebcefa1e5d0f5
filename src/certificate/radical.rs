//! The reduction of a form whose coefficients are sums of rational multiples of square roots.

use serde::{Deserialize, Serialize};

use super::covariant::{Ball, Factor};
use super::minimum::Cover;
use super::{Bounds, Rows, Scalar};

pub(crate) const MINIMUM_KIND: &str = "radical-form-minimum";
pub(crate) const COVARIANT_KIND: &str = "radical-form-covariant";
/// These two have the claims and the evidence of `covariant` and `covariant-orbit`.
pub(crate) const VALUES_KIND: &str = "radical-covariant";
pub(crate) const ORBIT_KIND: &str = "radical-covariant-orbit";

/// The claim of [`MINIMUM_KIND`] and of [`COVARIANT_KIND`].
pub(crate) type Claim = super::reduction::Claim<Coefficient, Bounds>;

/// An enclosure of a coefficient.
#[derive(Debug, Deserialize)]
#[serde(untagged, deny_unknown_fields, expecting = "expected an enclosure, or `re` and `im`")]
pub(crate) enum Coefficient {
    Real(Bounds),
    Complex { re: Bounds, im: Bounds },
}

/// The evidence of [`MINIMUM_KIND`].
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct MinimumEvidence {
    /// From the input to a form G, and from there to the result.
    pub moves: [Rows; 2],
    /// Absent if the search was cut short.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub search: Option<Box<Search>>,
}

/// The roots of G, and a search on an integral form near a multiple of G.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Search {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub factors: Vec<Factor>,
    pub ball: Ball,
    /// The multiple is 2^exponent·G.
    pub exponent: u32,
    /// The integral form; over Z its real part, and its imaginary part if it has one.
    pub rounded: Vec<Vec<Scalar>>,
    /// The cover lists every matrix at which the integral form costs at most this.
    pub threshold: String,
    /// The cover is for the integral form times this matrix.
    pub frame: Rows,
    pub cover: Cover,
}
