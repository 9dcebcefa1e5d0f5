//! The reduction and the equivalence of quadratic forms over Z.

use serde::{Deserialize, Serialize};

use super::matrix::Letter;
use super::{Rows, Scalar};

pub(crate) const REDUCTION_KIND: &str = "quadratic-reduction";
pub(crate) const EQUIVALENCE_KIND: &str = "quadratic-equivalence";

/// The kinds of quadratic form ax² + bxy + cy² with Δ = b² − 4ac ≠ 0, and when each is reduced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Signature {
    /// Δ < 0 < a. Reduced: −a < b ≤ a ≤ c, and b ≥ 0 if a = c. An orbit has one such form.
    PositiveDefinite,
    /// Δ < 0 and a < 0. Reduced if its negative is.
    NegativeDefinite,
    /// Δ > 0 is not a square. Reduced: |√Δ − 2|a|| < b < √Δ. An orbit has a cycle of such forms.
    Indefinite,
    /// Δ is a square. Reduced: a = 0 ≤ c < b. An orbit has one such form.
    Split,
}

impl Signature {
    /// Whether Δ < 0.
    pub fn is_definite(self) -> bool {
        matches!(self, Signature::PositiveDefinite | Signature::NegativeDefinite)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Signature::PositiveDefinite => "positive-definite",
            Signature::NegativeDefinite => "negative-definite",
            Signature::Indefinite => "indefinite",
            Signature::Split => "split",
        }
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ReductionClaim {
    pub ring: String,
    pub input: Vec<Scalar>,
    pub form: Vec<Scalar>,
    pub matrix: Rows,
    pub word: Vec<Letter>,
    pub discriminant: String,
    pub signature: Signature,
    pub size: String,
    pub height_squared: String,
    /// Whether `form` has the least size and height of its orbit; claimed just for definite forms.
    pub minimal: bool,
    pub least_values: Option<[LeastValue; 3]>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct LeastValue {
    pub value: String,
    pub vector: [String; 2],
}

/// For a claim that holds all that is needed to check it.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct NoEvidence {}

/// Matrices that give reduced forms.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Reductions {
    pub first: Rows,
    /// For the first form again, with determinant −1.
    pub mirror: Rows,
    pub second: Rows,
}
