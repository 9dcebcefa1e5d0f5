//! A number field; and a point or a form reduced under the Hilbert modular group of a totally real one.

use serde::{Deserialize, Serialize};

use super::covariant::{Ball, Position};
use super::{Bounds, List};

pub(crate) const FIELD_KIND: &str = "hilbert-field";
pub(crate) const POINT_KIND: &str = "hilbert-point";
pub(crate) const FORM_KIND: &str = "hilbert-form";

/// An element of the field: its rational coefficients on 1, a, a², ….
pub(crate) type Number = Vec<String>;

/// The claim of [`FIELD_KIND`], and a part of the others.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Field {
    /// The constant term first.
    pub polynomial: Vec<String>,
    pub discriminant: String,
    /// This and `classes` are for a totally real field.
    pub class_number: Option<u64>,
    /// These two are for any other: its numbers of real and of complex places, and of roots of unity.
    pub signature: Option<[usize; 2]>,
    pub roots_of_unity: Option<usize>,
    pub regulator: Bounds,
    pub basis: Vec<Number>,
    pub units: Vec<Number>,
    pub classes: Option<Vec<Class>>,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Class {
    pub norm: String,
    /// The first column generates the representative 𝔞, and the second 𝔞⁻¹.
    pub normaliser: [[Number; 2]; 2],
    /// A basis of 𝔞⁻².
    pub translations: Vec<Number>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FieldEvidence {
    /// Starts for Newton's method, in decimals.
    pub roots: Vec<String>,
    /// The same for the complex places: the real part, and the positive imaginary part.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub complex_roots: Vec<[String; 2]>,
    /// Each p whose square divides the discriminant, with an element of valuation 1 at every prime
    /// ideal above it.
    pub uniformisers: Vec<(u64, Number)>,
    /// The number of cells of the cover along each unit.
    pub cuts: Vec<u32>,
}

/// The claim of [`POINT_KIND`], which has `point`, of [`FORM_KIND`], which has `by`, `form` and `z`,
/// and of [`CURVE_KIND`].
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Claim<Input> {
    pub field: Field,
    pub input: Vec<Input>,
    pub matrix: [[Number; 2]; 2],
    pub point: Option<Vec<Coordinate<Bounds>>>,
    pub by: Option<String>,
    pub form: Option<List>,
    pub z: Option<Vec<Coordinate<Bounds>>>,
    pub cusp: [Number; 2],
    /// Counted from 1.
    pub cusp_class: u64,
    pub distance: Bounds,
    pub unit_coordinates: Vec<Bounds>,
    pub translation_coordinates: Vec<Bounds>,
    pub position: Position,
    pub ties: Vec<[Number; 2]>,
    pub walls: Vec<String>,
    pub near_ties: Vec<[Number; 2]>,
    pub near_walls: Vec<String>,
    pub gap: Option<String>,
    /// These seven are for a curve, as in a [reduction](super::reduction::Claim).
    pub genus: Option<u64>,
    pub input_f: Option<List>,
    pub input_h: Option<List>,
    pub f: Option<List>,
    pub h: Option<List>,
    pub y_shift: Option<List>,
    pub y_offset: Option<List>,
    /// This and the rest are for a point, with [`Evidence::stabiliser_lattice`].
    pub stabiliser_order: Option<u64>,
    pub stabiliser_generator: Option<[[Number; 2]; 2]>,
    pub cusp_distances: Option<Vec<CuspDistance>>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct CuspDistance {
    pub cusp: [Number; 2],
    pub distance: Bounds,
}

/// A part of a coordinate of the input.
#[derive(Debug, Deserialize)]
#[serde(untagged, expecting = "expected a fraction, or a list of terms")]
pub(crate) enum Real {
    Rational(String),
    Sum(Vec<Term>),
}

/// The coefficient times the positive root of the radicand, at the embedding of its coordinate.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Term {
    pub coefficient: Number,
    pub radicand: Number,
}

/// A point re + im·i of one half-plane.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Coordinate<T> {
    pub re: T,
    pub im: T,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Evidence {
    pub field: FieldEvidence,
    /// The bits beyond which the verifier need not raise its precision.
    pub precision: u32,
    /// A short basis of O², each vector by the coordinates of ρ and then of σ on the integral basis.
    /// It is empty if the distance is below 1, when there is nothing to search for.
    pub lattice: Vec<Vec<String>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub covariants: Option<Covariants>,
    /// In version 2, for a point: the first columns of a basis of the matrices that commute with it,
    /// written as in `lattice`. It is empty if the stabiliser is trivial for a simpler reason.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stabiliser_lattice: Option<Vec<Vec<String>>>,
}

/// The evidence for the covariant points of the input of [`FORM_KIND`].
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Covariants {
    /// The square-free parts of F(x, 1), the highest power first, with their multiplicities.
    pub factors: Vec<(Vec<Number>, usize)>,
    /// One for each place.
    pub balls: Vec<Ball>,
}

/// A curve whose 4f + h² is reduced as in [`FORM_KIND`].
pub(crate) const CURVE_KIND: &str = "hilbert-curve";
/// The covariants of a form at each place.
pub(crate) const COVARIANT_KIND: &str = "field-covariant";

/// Each list has an entry for each place.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct CovariantClaim {
    pub field: Field,
    pub input: List,
    /// The values of the generator, unless the field is totally real.
    pub roots: Option<Vec<Coordinate<Bounds>>>,
    pub z: Vec<PlacePoint>,
    pub z0: Option<Vec<PlacePoint>>,
    pub theta: Vec<Bounds>,
}

/// The point re + im·i of a half-plane if the field is totally real, and otherwise (re + im·i) + u·j.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PlacePoint {
    pub re: Bounds,
    pub im: Bounds,
    pub u: Option<Bounds>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct CovariantEvidence {
    pub field: FieldEvidence,
    pub covariants: Covariants,
}
