//! The claim of every kind that reduces a form or a curve.

use serde::Deserialize;

use super::covariant::Position;
use super::hilbert::Field;
use super::minimum::Measure;
use super::orbit::PointBounds;
use super::{Bounds, List, Rows, Scalar};

/// `form` = `scale`·(`input`·`matrix`), where an absent scale is 1. For a curve the forms are 4f + h².
/// With square roots, the coefficients and the measures are enclosures.
#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Claim<Coefficient = Scalar, Cost = Size> {
    pub ring: Option<String>,
    pub field: Option<Field>,
    pub group: Option<String>,
    /// A measure, or `covariant`.
    pub by: String,
    pub input: List,
    pub form: Vec<Coefficient>,
    pub exact_form: Option<List>,
    pub matrix: Rows,
    pub scale: Option<Scalar>,
    pub input_size: Cost,
    pub size: Cost,
    /// There is a height only over Z and the imaginary quadratic orders.
    pub input_height_squared: Option<Cost>,
    pub height_squared: Option<Cost>,
    /// These are stated only by a reduction that goes by them.
    pub input_f_height: Option<Cost>,
    pub f_height: Option<Cost>,
    pub input_trace: Option<Cost>,
    pub trace: Option<Cost>,
    /// Whether the rivals are all the integral models, and not only the minimal ones.
    #[serde(default)]
    pub any_discriminant: bool,
    /// The first model of each minimal lattice.
    pub models: Option<Vec<Listed>>,
    /// Whether `form` is claimed to be least, and not merely in the orbit.
    #[serde(default)]
    pub minimal: bool,
    /// If it is not, perhaps a number that is at most the least size.
    pub size_lower: Option<String>,
    /// For a near tie: the cost less the least cost in the orbit.
    pub gap: Option<Bounds>,
    pub z: Option<PointBounds>,
    pub position: Option<Position>,
    pub distance: Option<Bounds>,
    pub input_discriminant: Option<Scalar>,
    pub discriminant: Option<Scalar>,
    /// These four are present if the group is that of the field of fractions.
    pub lattices: Option<String>,
    pub discriminant_minimal: Option<bool>,
    pub probable_primes: Option<List>,
    pub unfactored: Option<List>,
    /// Over any base but Z they may come with the absolute norms of the discriminant and of the minimal ideal.
    pub discriminant_norm: Option<String>,
    pub minimal_ideal_norm: Option<String>,
    pub genus: Option<u64>,
    pub input_f: Option<List>,
    pub input_h: Option<List>,
    pub f: Option<List>,
    pub h: Option<List>,
    #[serde(flatten)]
    pub y: ChangeOfY,
}

/// A further model of the input of a claim, in the words of that.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Listed {
    form: List,
    matrix: Rows,
    scale: Scalar,
    size: Size,
    height_squared: Option<Size>,
    f_height: Option<Size>,
    trace: Option<Size>,
    discriminant: Scalar,
    f: Option<List>,
    h: Option<List>,
    #[serde(flatten)]
    y: ChangeOfY,
}

impl Listed {
    /// The claim that it is a model of that input.
    pub fn claim(self, of: &Claim) -> Claim {
        let Listed {
            form,
            matrix,
            scale,
            size,
            height_squared,
            f_height,
            trace,
            discriminant,
            f,
            h,
            y,
        } = self;
        Claim {
            form,
            matrix,
            scale: Some(scale),
            size,
            height_squared,
            f_height,
            trace,
            discriminant: Some(discriminant),
            f,
            h,
            y,
            by: of.by.clone(),
            genus: of.genus,
            input: of.input.clone(),
            input_size: of.input_size.clone(),
            input_height_squared: of.input_height_squared.clone(),
            input_f_height: of.input_f_height.clone(),
            input_trace: of.input_trace.clone(),
            input_discriminant: of.input_discriminant.clone(),
            input_f: of.input_f.clone(),
            input_h: of.input_h.clone(),
            ..Claim::default()
        }
    }
}

/// A cost. Over a field of degree 3 or more with a complex place it is an enclosure.
#[derive(Clone, Debug, Deserialize)]
#[serde(untagged, expecting = "expected a number as a string, or an enclosure")]
pub(crate) enum Size {
    Exact(String),
    Enclosed(Bounds),
}

impl Default for Size {
    fn default() -> Self {
        Size::Exact(String::new())
    }
}

/// Its text, for what takes only exact numbers and so will refuse an enclosure.
impl std::ops::Deref for Size {
    type Target = str;

    fn deref(&self) -> &str {
        if let Size::Exact(text) = self { text } else { "an enclosure" }
    }
}

impl<Coefficient, Cost> Claim<Coefficient, Cost> {
    /// For a curve, whether its quadratic twists count as the same.
    pub fn twists(&self) -> Option<bool> {
        self.genus.map(|_| self.y.twist.is_some())
    }

    /// The cost by a measure, of the input and of the form. For the height it is the square.
    pub fn costs(&self, by: Measure) -> Option<[&Cost; 2]> {
        Some(match by {
            Measure::Size => [&self.input_size, &self.size],
            Measure::Height => [self.input_height_squared.as_ref()?, self.height_squared.as_ref()?],
            Measure::FHeight => [self.input_f_height.as_ref()?, self.f_height.as_ref()?],
            Measure::Trace => [self.input_trace.as_ref()?, self.trace.as_ref()?],
        })
    }
}

/// A whole change that stands on its own: an automorphism, or the one that another program claims.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Change {
    pub matrix: Rows,
    pub scale: Scalar,
    #[serde(flatten)]
    pub y: ChangeOfY,
}

/// What becomes of y. An absent twist or scale is 1, and an absent offset is 0.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
pub(crate) struct ChangeOfY {
    pub twist: Option<Scalar>,
    pub y_scale: Option<Scalar>,
    pub y_shift: Option<List>,
    pub y_offset: Option<List>,
}
