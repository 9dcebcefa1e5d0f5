//! A point, or a definite Hermitian form, in the fundamental domain.

use serde::{Deserialize, Serialize};

use super::Rows;
use super::orbit::{Exact, PointBounds};

pub(crate) const KIND: &str = "point";

/// Just if there is a `radicand` m, each field named `…_radical` is present, and √m times it is to
/// be added to its namesake.
#[derive(Debug, Deserialize)]
pub(crate) struct Claim {
    pub ring: String,
    pub radicand: Option<String>,
    pub input: Exact,
    pub point: Exact,
    pub z: PointBounds,
    /// point = matrix·input.
    pub matrix: Rows,
    /// The inverse of `matrix`.
    pub substitution: Rows,
    pub position: String,
    pub stabiliser_order: u64,
    /// The first entry of the Hermitian form, if the input was one.
    pub input_leading: Option<String>,
    pub form: Option<Rows>,
    pub form_radical: Option<Rows>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Evidence {
    /// For one of ±v, for each shortest unimodular vector v of the result's form, a matrix with that
    /// first column, by which the result is moved to a point above the cell of 0.
    pub highest: Vec<Rows>,
    /// For a list of points: the same for each unimodular vector that is short enough to matter.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub completions: Option<Vec<Rows>>,
}
