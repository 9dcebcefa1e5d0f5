//! The least form of an orbit, and the least model of a curve.

use serde::{Deserialize, Serialize};

use super::{Rows, Scalar};

pub(crate) const FORM_KIND: &str = "form-minimum";
pub(crate) const CURVE_KIND: &str = "curve-minimum";

/// What is minimised over an orbit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Measure {
    /// The sum of the squared absolute values of the coefficients.
    #[default]
    Size,
    /// The largest absolute value of a coefficient.
    Height,
}

impl Measure {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Measure::Size => "size",
            Measure::Height => "height",
        }
    }
}

/// The claim of both kinds. For a curve the forms are 4f + h².
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Claim {
    pub ring: String,
    pub by: Measure,
    pub input: Vec<Scalar>,
    pub form: Vec<Scalar>,
    pub matrix: Rows,
    pub input_size: String,
    pub input_height_squared: String,
    pub size: String,
    pub height_squared: String,
    /// Whether `form` is claimed to be least, and not merely in the orbit.
    pub minimal: bool,
    pub genus: Option<u64>,
    pub input_f: Option<Vec<String>>,
    pub input_h: Option<Vec<String>>,
    pub f: Option<Vec<String>>,
    pub h: Option<Vec<String>>,
    pub y_shift: Option<Vec<String>>,
    pub y_offset: Option<Vec<String>>,
}

/// The fields that a claim about a curve has beyond those about its form.
pub(crate) struct Models<'a> {
    pub genus: u64,
    pub input_f: &'a [String],
    pub input_h: &'a [String],
    pub f: &'a [String],
    pub h: &'a [String],
    pub y_shift: &'a [String],
    pub y_offset: &'a [String],
}

/// Gives a claim that has the optional fields of [`Models`] its two ways of reading them.
macro_rules! with_models {
    ($claim:ty) => {
        impl $claim {
            /// Whether it has any of the fields about a curve.
            pub fn mentions_models(&self) -> bool {
                let lists =
                    [&self.input_f, &self.input_h, &self.f, &self.h, &self.y_shift, &self.y_offset];
                self.genus.is_some() || lists.iter().any(|list| list.is_some())
            }

            /// The fields about a curve, if they are all there.
            pub fn models(&self) -> Option<Models<'_>> {
                Some(Models {
                    genus: self.genus?,
                    input_f: self.input_f.as_ref()?,
                    input_h: self.input_h.as_ref()?,
                    f: self.f.as_ref()?,
                    h: self.h.as_ref()?,
                    y_shift: self.y_shift.as_ref()?,
                    y_offset: self.y_offset.as_deref().unwrap_or_default(),
                })
            }
        }
    };
}
pub(super) use with_models;

with_models!(Claim);

/// The way from a form to the least one of its orbit.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Evidence {
    /// From the input to the start of the search, and from there to the result.
    pub moves: [Rows; 2],
    /// The cover for the start; absent if the search was cut short.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cover: Option<Cover>,
}

/// A cover of the points γ·j by boxes, each of which is settled by a bound or by a list.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Cover {
    /// The root box has half-side T = 2^outer.
    pub outer: u32,
    /// The boxes in preorder, each as [`DROP`], [`LIST`] or [`SPLIT`].
    pub tree: String,
    /// e, such that the column above a box of side h has u ≤ min(h/2^e, 1). Since version 2.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub flatness: u32,
    /// The boxes hold the points of M⁻¹γ for its matrix M. Since version 2.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub singular_cusp: Option<SingularCusp>,
}

fn is_zero(x: &u32) -> bool {
    *x == 0
}

impl Cover {
    /// Whether it is a cover of version 1. Over Z there is no other.
    pub fn is_plain(&self) -> bool {
        self.flatness == 0 && self.singular_cusp.is_none()
    }
}

/// A cusp whose ideal is not principal.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SingularCusp {
    /// M, with the cusp as its first column and the determinant |α|² + |β|².
    pub matrix: Rows,
    /// α and β, a reduced basis over Z of the ideal of that column.
    pub ideal: [Scalar; 2],
}

/// The whole column above the box costs too much.
pub(crate) const DROP: u8 = b'd';
/// The top slab is listed, and the rest of the column costs too much.
pub(crate) const LIST: u8 = b'l';
/// The top slab is listed, and the halves or quarters of the box follow.
pub(crate) const SPLIT: u8 = b's';
