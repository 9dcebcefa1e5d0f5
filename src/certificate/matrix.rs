//! The nearly standard form of a row, and whether a matrix is elementary.

use serde::Deserialize;

use super::{Rows, Scalar};

pub(crate) const ROW_KIND: &str = "row";
pub(crate) const MATRIX_KIND: &str = "matrix";

/// The name of a generator, and its exponent.
pub(crate) type Letter = [String; 2];

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct RowClaim {
    pub ring: String,
    pub row: [Scalar; 2],
    /// a/b. This and the next two are absent if b = 0.
    pub centre: Option<Scalar>,
    pub fractional_centre: Option<Scalar>,
    /// The coefficients of x², xy, y², x, y and 1 in |b(x + yw) − a|² − |b|²; absent over Z.
    pub ellipse: Option<[String; 6]>,
    pub reduction_elements: Vec<Scalar>,
    pub reduced_rows: Vec<[Scalar; 2]>,
    /// q₁, …, qₛ, with row = remainder·E(qₛ)⋯E(q₁).
    pub quotients: Vec<Scalar>,
    pub remainder: [Scalar; 2],
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct MatrixClaim {
    pub ring: String,
    pub matrix: Rows,
    pub determinant: Scalar,
    pub elementary: bool,
    pub word: Option<Vec<Letter>>,
    /// A non-reducible row (a, b) with b ≠ 0, to which the first row reduces.
    pub obstruction: Option<[Scalar; 2]>,
    pub first_row: RowClaim,
}
