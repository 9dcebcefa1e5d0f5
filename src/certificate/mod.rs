//! Certificates as plain data, and their JSON. There is no arithmetic here.
//!
//! Each kind has a module with its `Claim` and `Evidence`. Both refuse unknown fields, so a result
//! cannot state something that the verifier does not read. The kinds of reduction share one claim, as
//! do those of equivalence and those of check; [`fields`] says which of its fields each has.

pub(crate) mod check;
pub(crate) mod covariant;
pub(crate) mod distinct;
pub(crate) mod equivalence;
pub(crate) mod field_minimum;
pub(crate) mod fields;
pub(crate) mod group;
pub(crate) mod hilbert;
pub(crate) mod isomorphism;
pub(crate) mod map;
pub(crate) mod matrix;
pub(crate) mod minimum;
pub(crate) mod model;
pub(crate) mod orbit;
pub(crate) mod point;
pub(crate) mod quadratic;
pub(crate) mod radical;
pub(crate) mod reduction;
pub(crate) mod sentence;
pub(crate) mod tree;

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::error::Error;

/// The latest format version.
pub(crate) const VERSION: u32 = 3;

/// The fields that each later version added, with their quotation marks. The latest is first.
const ADDED: [(u32, &[&str]); 2] = [
    (
        3,
        &[
            "\"fibre\"",
            "\"irreducibility\"",
            "\"root_of_scale\"",
            "\"least_size\"",
            "\"least_height\"",
            "\"complex_roots\"",
            "\"pieces\"",
            "\"excess\"",
            "\"bounded\"",
            "\"listed\"",
            "\"any_discriminant\"",
            "f_height\"",
            "trace\"",
        ],
    ),
    (2, &["\"flatness\"", "\"singular_cusp\"", "\"stabiliser_lattice\""]),
];

/// The version of a certificate with this claim and evidence: the first that has all its fields, at any depth.
/// So an earlier release reads every certificate that uses nothing new, and says why it cannot
/// read the others.
pub(crate) fn version_for(parts: [&RawValue; 2]) -> u32 {
    let is_used = |field: &&str| parts.iter().any(|part| part.get().contains(field));
    ADDED.iter().find(|(_, fields)| fields.iter().any(is_used)).map_or(1, |added| added.0)
}

/// A claim together with the evidence for it.
///
/// It prints as, and parses from, one line of JSON. Parsing reads only the envelope: nothing is
/// known of the claim until [`verify`](crate::verify()) accepts it.
///
/// ```
/// # #[cfg(feature = "engine")] {
/// use sl2red::{Certificate, Limits, Measure, reduce, verify};
///
/// let limits = Limits::default();
/// let least = reduce(&"x^3 + 30x^2y + 7y^3".parse()?, Measure::Size, &limits)?;
/// let line = least.certificate().to_string();
///
/// let certificate: Certificate = line.parse()?;
/// assert_eq!(certificate.kind(), "form-minimum");
/// assert!(verify(&certificate, &limits)?.unproved().is_empty());
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    pub(crate) version: u32,
    pub(crate) kind: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) label: Option<String>,
    pub(crate) claim: Box<RawValue>,
    pub(crate) evidence: Box<RawValue>,
}

impl Certificate {
    /// `claim` is the result's own JSON object.
    #[cfg(feature = "engine")]
    pub(crate) fn new(kind: &str, claim: String, evidence: &impl Serialize) -> Self {
        let evidence = serde_json::value::to_raw_value(evidence).expect("evidence is plain data");
        let claim = RawValue::from_string(claim).expect("a record prints as JSON");
        let version = version_for([&claim, &evidence]);
        Certificate { version, kind: kind.to_owned(), label: None, claim, evidence }
    }

    /// The kind of result that is claimed, such as `form-minimum`.
    pub fn kind(&self) -> &str {
        &self.kind
    }

    /// The name of the item. It is no part of the claim.
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    /// The claim, as a JSON object with the fields of the result.
    pub fn claim(&self) -> &str {
        self.claim.get()
    }
}

impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&serde_json::to_string(self).map_err(|_| fmt::Error)?)
    }
}

impl FromStr for Certificate {
    type Err = Error;

    fn from_str(json: &str) -> Result<Self, Error> {
        serde_json::from_str(json).map_err(|why| Error::input(format!("not a certificate: {why}")))
    }
}

/// A number. Over a given base each has one spelling, so numbers that have been read can be compared as text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a number as a string, or a list of them")]
pub(crate) enum Scalar {
    /// `"p"` or `"p/q"`.
    Rational(String),
    /// Σ q·√m, as the pairs `["q", "m"]`.
    Radical(Vec<[String; 2]>),
    /// The coefficients on 1 and w, or on the powers of the generator of a field.
    Algebraic(Vec<String>),
}

/// The empty sum.
impl Default for Scalar {
    fn default() -> Self {
        Scalar::Radical(Vec::new())
    }
}

/// The coefficients of a form or a polynomial. For a map, it is the two lists of those of F and G.
pub(crate) type List = Vec<Scalar>;

/// The rows of a 2×2 matrix.
pub(crate) type Rows = [[Scalar; 2]; 2];

/// The lower and upper ends of an interval, in decimals.
pub(crate) type Bounds = [String; 2];
