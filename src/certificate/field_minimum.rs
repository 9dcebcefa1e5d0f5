//! The least form over a number field, and the equivalence and the verdicts that rest on it.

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
    /// For the size if the form is claimed to be minimal, and otherwise for the lower bound.
    pub cover: Option<Cover>,
    /// Whether a lower bound is claimed.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub bounded: bool,
}

/// What lists every matrix that gives an integral form a size of at most m. It serves for every
/// smaller m too.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a cover, by pieces or by planes")]
pub(crate) enum Cover {
    Pieces(Pieces),
    Planes(Planes),
}

/// A cover by tuples of pieces, one from each place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Pieces {
    /// Those of this form. The later lattices of a model have none, and use those of the first.
    pub pieces: Option<Vec<Place>>,
    /// Columns over O.
    pub cusps: Vec<[Number; 2]>,
    /// For each product of distinct fundamental units, a tree of regions in preorder, with spaces between
    /// the words. `.` is a region with no small matrix, and `l` one that is listed. `i<j` splits place i
    /// after the level j, and `i:p` by its partition p.
    pub steps: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Place {
    /// The entries of an invertible matrix over Z\[i\] by rows, each as its real and its imaginary part.
    pub frame: [[String; 2]; 4],
    /// The length to which the framed form is rounded.
    pub bits: u32,
    /// A box of half-width h reaches the height 2^`aspect`·h.
    pub aspect: u32,
    /// The trees of the two charts in preorder: `s` for a box that is split, and `.` for one that is not.
    pub boxes: String,
    pub partitions: Vec<Partition>,
}

/// The columns of a piece, divided among further pieces.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Partition {
    /// An earlier partition and one of its parts; or else the piece that has every column.
    pub of: Option<[usize; 2]>,
    /// For each part, a column and a q ≤ 0: the point above it at the height (4 + q mod 4)·2^(⌊q/4⌋ − 2). Or else j.
    pub centres: Vec<Option<(usize, i64)>>,
    /// A part, and how many of the next columns it gets.
    pub runs: Vec<[usize; 2]>,
}

/// A cover by the cells of the planes of a totally real field. With balls, only earlier releases write it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Planes {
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
