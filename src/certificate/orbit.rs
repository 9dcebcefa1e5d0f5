//! Points of hyperbolic space, and those of an orbit within a given distance of j.

use serde::Deserialize;

use super::{Bounds, Rows, Scalar};

/// The claim of a `point`, and the fields of a [`List`].
pub(crate) const POINT_KIND: &str = "point-orbit";
/// The claim of a `covariant`, and the fields of a [`List`].
pub(crate) const COVARIANT_KIND: &str = "covariant-orbit";

/// The fields that `--within` adds to a claim.
pub(crate) struct List<'a> {
    /// The bound on cosh d(·, j).
    pub within: &'a str,
    pub point_count: usize,
    /// Whether the points are claimed to be distinct, and all within the bound.
    pub count_proved: bool,
    pub points: &'a [Entry],
}

impl<'a> List<'a> {
    /// The list, if all its fields are there. It fails if only some are.
    pub fn of(
        within: &'a Option<String>,
        point_count: Option<usize>,
        count_proved: Option<bool>,
        points: &'a Option<Vec<Entry>>,
    ) -> Result<Option<List<'a>>, &'static str> {
        match (within, point_count, count_proved, points) {
            (Some(within), Some(point_count), Some(count_proved), Some(points)) => {
                Ok(Some(List { within, point_count, count_proved, points }))
            }
            (None, None, None, None) => Ok(None),
            _ => Err("a field about the points of the orbit is missing"),
        }
    }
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
