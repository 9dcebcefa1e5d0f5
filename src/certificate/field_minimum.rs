//! The least form over a totally real field, and the equivalence and the verdicts that rest on it.

use serde::{Deserialize, Serialize};

use super::hilbert::{FieldEvidence, Number};

pub(crate) const KIND: &str = "field-minimum";
pub(crate) const EQUIVALENCE_KIND: &str = "field-equivalence";
pub(crate) const CHECK_KIND: &str = "field-check";

/// The rows of a 2×2 matrix over the field.
pub(crate) type Rows = [[Number; 2]; 2];

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Evidence {
    pub field: FieldEvidence,
    /// Absent if the form is not claimed to be minimal.
    pub cover: Option<Cover>,
}

/// What lists every matrix that gives an integral form a size of at most m. It serves for every
/// smaller m too.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Cover {
    /// A matrix of GL2(O), from the form to the start of the search.
    pub start: Rows,
    /// The ideal class, counted from 0, whose cusp is moved to ∞.
    pub class: usize,
    /// The precision at which the bounds hold.
    pub bits: u32,
    /// One for each embedding.
    pub planes: Vec<Plane>,
    pub listing: Listing,
}

/// A half-plane, cut into cells.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Plane {
    /// The root of the tree is |t| ≤ 2^`outer`, 0 < u ≤ 2^`outer`.
    pub outer: i32,
    /// In preorder: `t` or `u` for a rectangle that is halved in that coordinate, and `.` for a cell.
    pub tree: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "lowercase")]
pub(crate) enum Listing {
    /// Only a triangular matrix can give a small form.
    Triangular,
    /// The cells bound u^`slope` times the Bombieri norm. The steps are a tree in preorder.
    Balls { slope: usize, steps: Vec<Step> },
}

/// What is done with a region, which is a set of cells in each plane. Cells are numbered in preorder.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "lowercase")]
pub(crate) enum Step {
    /// The bounds leave nothing of it.
    Drop,
    /// Its matrices are listed, in balls about the centres of these cells.
    List(Vec<usize>),
    /// A cell of that plane is in the first part if an even number of `cuts` are at most its number.
    Split { plane: usize, cuts: Vec<usize> },
}

/// F ↦ `scale`·(F·`matrix`).
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Move {
    pub matrix: Rows,
    pub scale: Number,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct EquivalenceEvidence {
    pub field: FieldEvidence,
    /// For each form that needs it, the move to its least form and the cover.
    pub first: Option<(Move, Cover)>,
    pub second: Option<(Move, Cover)>,
}
