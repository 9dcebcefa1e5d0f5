//! Points of hyperbolic space, and those of an orbit within a given distance of j.

use serde::Deserialize;

use super::{Bounds, Rows, Scalar};

/// The claim of a `point`, and the fields of a [`List`].
pub(crate) const POINT_KIND: &str = "point-orbit";
/// The claim of a `covariant`, and the fields of a [`List`].
pub(crate) const COVARIANT_KIND: &str = "covariant-orbit";

/// The fields that `--within` adds to a claim. It is read beside the rest of that.
#[derive(Debug, Deserialize)]
pub(crate) struct List {
    /// The bound on cosh d(·, j).
    pub within: String,
    pub point_count: usize,
    /// Whether the points are claimed to be distinct, and all within the bound.
    pub count_proved: bool,
    pub points: Vec<Entry>,
}

/// One point of the list.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Entry {
    /// For a point, the γ that takes the input to it. For a form, the γ for which it is z(input·γ).
    pub matrix: Rows,
    /// Only for a point.
    pub point: Option<Exact>,
    pub z: PointBounds,
    pub cosh_distance: Bounds,
}

/// The point (re + im·i) + u·j.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PointBounds {
    pub re: Bounds,
    pub im: Bounds,
    pub u: Bounds,
}

/// The point t + uj.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Exact {
    pub t: Scalar,
    pub u_squared: String,
    pub t_radical: Option<Scalar>,
    pub u_squared_radical: Option<String>,
}
