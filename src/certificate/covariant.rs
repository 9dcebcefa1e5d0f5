//! Enclosures of covariants, the position of z(F), and the reduction that puts it in the domain.

use serde::{Deserialize, Serialize};

use super::orbit::PointBounds;
use super::{Bounds, Rows, Scalar};

pub(crate) const VALUES_KIND: &str = "covariant";
pub(crate) const POSITION_KIND: &str = "covariant-position";
pub(crate) const FORM_KIND: &str = "form-covariant";
pub(crate) const CURVE_KIND: &str = "curve-covariant";

/// The number m·2^e, written `"MpE"` with both parts in decimal.
pub(crate) type Dyadic = String;

/// Where z(F) lies with respect to the fundamental domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Position {
    /// Proved to be inside, on no wall.
    Interior,
    /// Proved to be in the closed domain, and exactly on a wall.
    Boundary,
    /// Proved to be within a stated distance of a wall, and beyond no wall by more. Its side of
    /// that wall is not known.
    NearBoundary,
    /// Proved not to be in the closed domain. A reduction never ends here.
    Outside,
}

#[cfg(feature = "engine")]
impl Position {
    /// The word in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Position::Interior => "interior",
            Position::Boundary => "boundary",
            Position::NearBoundary => "near-boundary",
            Position::Outside => "outside",
        }
    }
}

/// A size or a squared height: exact if the form is over the ring's field, and otherwise enclosed.
#[derive(Debug, Deserialize)]
#[serde(untagged, expecting = "expected a number as a string, or an enclosure")]
pub(crate) enum Magnitude {
    Exact(String),
    Enclosed(Bounds),
}

/// The claim of [`VALUES_KIND`].
#[derive(Debug, Deserialize)]
pub(crate) struct ValuesClaim {
    pub ring: String,
    pub input: Vec<Scalar>,
    pub size: Magnitude,
    pub height_squared: Magnitude,
    pub z: PointBounds,
    pub z0: Option<PointBounds>,
    pub theta: Bounds,
    pub bounds: Option<SizeClaim>,
}

/// The numbers of Hutz and Stoll's Theorem 4.7.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SizeClaim {
    pub cosh_distance: Bounds,
    pub epsilon_at_distance: Bounds,
    pub size_lower: Bounds,
    pub size_upper: Bounds,
    pub radius_size: Bounds,
    pub radius_height: Bounds,
    pub epsilon: Option<Bounds>,
    pub simple_radius_size: Option<Bounds>,
    pub simple_radius_height: Option<Bounds>,
    pub digits: u32,
    /// The names of the enclosures above that do not have so many digits.
    pub wide: Vec<String>,
}

/// The claim of [`POSITION_KIND`].
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PositionClaim {
    pub ring: String,
    pub form: Vec<Scalar>,
    pub z: PointBounds,
    pub position: Position,
    pub distance: Option<Bounds>,
}

/// The roots of a form, and a ball around z(F).
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Ball {
    /// The precision at which all this was found.
    pub bits: u32,
    /// For each square-free part, the real part, imaginary part and radius of a disc for each root.
    pub discs: Vec<Vec<[Dyadic; 3]>>,
    /// re, im and u.
    pub centre: [Dyadic; 3],
    /// A bound on the hyperbolic distance from the centre to z(F).
    pub radius: Dyadic,
}

/// A square-free part of F(x, 1), the highest power first.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Factor {
    pub polynomial: Vec<Scalar>,
    pub multiplicity: usize,
}

/// The evidence of [`VALUES_KIND`].
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ValuesEvidence {
    /// Empty if F(x, 1) has no repeated root.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub factors: Vec<Factor>,
    pub ball: Ball,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bounds: Option<SizeEvidence>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub orbit: Option<CovariantEvidence>,
}

/// A minimum for each field of [`SizeClaim`] that is defined by one.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SizeEvidence {
    pub epsilon_at_distance: Minimum,
    pub radius_size: Minimum,
    pub radius_height: Minimum,
    pub epsilon: Minimum,
}

/// A point where a function is low, and a proof that it is nowhere much lower. Either is left out
/// if a general inequality does its work.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Minimum {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub witness: Option<Argument>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cover: Option<Cover>,
}

/// Where a function is evaluated, in the space in which z(F) has been moved to j.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Argument {
    /// The point (x + y·i) + u·j.
    Near([Dyadic; 3]),
    /// The image of that point under the inversion in the unit sphere.
    Far([Dyadic; 3]),
    /// The root with this index. They are in the order of the discs, with ∞ last.
    Root(usize),
}

/// Boxes that cover both charts, each of which is settled by a bound.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Cover {
    /// The precision at which the boxes were settled.
    pub bits: u32,
    /// Neighbourhoods of local minima, by centre and radius, that are settled at full precision.
    pub basins: Vec<(Argument, Dyadic)>,
    /// The boxes of the near chart and then of the far one, in preorder.
    pub tree: String,
}

/// The box is halved along the first of its longest sides.
pub(crate) const SPLIT: u8 = b's';
/// The box is outside the unit ball, so the other chart covers it.
pub(crate) const ELSEWHERE: u8 = b'e';
/// Each factor is bounded on its own.
pub(crate) const FACTORS: u8 = b'f';
/// The quadratic bound about the centre of the box.
pub(crate) const QUADRATIC: u8 = b'q';
/// The box is within one of the basins.
pub(crate) const BASIN: u8 = b'b';

/// The evidence of the other kinds.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PositionEvidence {
    /// For a reduction, the matrices that lead from the input to the form.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub moves: Vec<Rows>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub factors: Vec<Factor>,
    pub ball: Ball,
    pub walls: WallTests,
}

/// Which walls matter, and why z(F) is on those that meet the ball.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct WallTests {
    /// Over an order: a point, and a distance from it within which the ball lies.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub near: Option<(ExactPoint, Dyadic)>,
    /// For a point outside: a matrix whose first column may give the hemisphere above it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub beyond: Option<Rows>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub symmetries: Vec<Symmetry>,
    /// Whether F has a rotational symmetry about the vertical line over the mean of its roots.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub axis: bool,
    /// z(F) itself.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub exact: Option<ExactPoint>,
}

/// The point of the Hermitian form a|x|² − 2·Re(x̄·t·y) + c|y|².
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ExactPoint {
    pub a: String,
    pub t: Scalar,
    pub c: String,
}

/// A matrix that takes F, or its complex conjugate, to a multiple of F.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Symmetry {
    pub matrix: Rows,
    pub conjugate: bool,
}

/// What a list in the orbit of z(F) rests on.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct CovariantEvidence {
    /// The moves to a form G, the ball around z(G), the exact point that the list is made from, and
    /// the tests that put z(G) at that point, or show which matrices fix it.
    pub centre: PositionEvidence,
    /// A matrix for each short unimodular vector of that point, with it as the first column.
    pub completions: Vec<Rows>,
}
