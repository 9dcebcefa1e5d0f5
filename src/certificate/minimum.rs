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
    /// For a curve y² + h·y = f over Q whose h has the coefficients 0 and 1: the largest absolute value of a
    /// coefficient of f. Ties go to the lower degree of 4f + h², then to the least Σfₖ², then as for the size.
    #[serde(rename = "f-height")]
    FHeight,
    /// The sum of the squared absolute values of the coefficients, at all the embeddings of the field.
    Trace,
}

impl Measure {
    pub(crate) const ALL: [Measure; 4] =
        [Measure::Size, Measure::Height, Measure::FHeight, Measure::Trace];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Measure::Size => "size",
            Measure::Height => "height",
            Measure::FHeight => "f-height",
            Measure::Trace => "trace",
        }
    }

    /// Whether over Z or an imaginary quadratic order it is a multiple of the size. If not, it bounds the height.
    #[inline]
    pub(crate) fn is_sum(self) -> bool {
        matches!(self, Measure::Size | Measure::Trace)
    }

    /// The fields of a result that state it for the input and the output, if other results do not have them.
    #[cfg(feature = "engine")]
    pub(crate) fn own_fields(self) -> Option<[&'static str; 2]> {
        match self {
            Measure::Size | Measure::Height => None,
            Measure::FHeight => Some(["input_f_height", "f_height"]),
            Measure::Trace => Some(["input_trace", "trace"]),
        }
    }
}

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
