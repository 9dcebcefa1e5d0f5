//! The verdict on another program's claim, resting on certificates of other kinds.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::hilbert::Field;
use super::minimum::Measure;
use super::reduction::Change;
use super::{Certificate, List, Rows};

pub(crate) const KIND: &str = "check";

/// What is known of a claim, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// It is true.
    Proved,
    /// A limit was reached, or no precision can tell.
    Undecided,
    /// It is false.
    Refuted,
}

/// A part of a claim, in the order in which they are judged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Part {
    /// The claimed curve or form is a model of the input over the field.
    Isomorphic = -1,
    /// The claimed item is in the orbit of the input.
    Orbit,
    /// The given matrix takes the input to it.
    Matrix,
    /// As a model of a map, it has the least resultant.
    Resultant,
    /// Nothing in the orbit has smaller size.
    Size,
    /// Nothing in the orbit has smaller height.
    Height,
    /// Its covariant is in the closed fundamental domain.
    Covariant,
    /// The printed value of z is right to its last digit.
    Z,
    /// The printed value of θ is right to its last digit.
    Theta,
    /// It is an integral model, and no other has a smaller discriminant.
    Minimal,
    /// No minimal model is smaller.
    Least,
    /// No minimal model has smaller size, where both measures are judged.
    #[serde(rename = "least_size")]
    LeastSize,
    /// No minimal model has smaller height, likewise.
    #[serde(rename = "least_height")]
    LeastHeight,
    /// The given change takes the input to exactly the claimed form or equation.
    Change,
    /// Nothing in the orbit has an f of smaller height.
    #[serde(rename = "f_height")]
    FHeight,
    /// Nothing in the orbit has smaller trace.
    Trace,
    /// No minimal model has an f of smaller height, where several measures are judged.
    #[serde(rename = "least_f_height")]
    LeastFHeight,
    /// No minimal model has smaller trace, likewise.
    #[serde(rename = "least_trace")]
    LeastTrace,
    /// It is integral. This takes the place of [`Part::Minimal`] where the rivals have any discriminant.
    Integral,
}

impl Verdict {
    /// The word in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Proved => "proved",
            Verdict::Undecided => "undecided",
            Verdict::Refuted => "refuted",
        }
    }

    /// The verdict on a statement that is known to be true or false, or is not known.
    pub(crate) fn of(truth: Option<bool>) -> Verdict {
        truth.map_or(
            Verdict::Undecided,
            |holds| if holds { Verdict::Proved } else { Verdict::Refuted },
        )
    }
}

impl Part {
    /// The word in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Part::Isomorphic => "isomorphic",
            Part::Minimal => "minimal",
            Part::Least => "least",
            Part::LeastSize => "least_size",
            Part::LeastHeight => "least_height",
            Part::Change => "change",
            Part::Orbit => "orbit",
            Part::Matrix => "matrix",
            Part::Resultant => "resultant",
            Part::Size => "size",
            Part::Height => "height",
            Part::Covariant => "covariant",
            Part::Z => "z",
            Part::Theta => "theta",
            Part::FHeight => "f_height",
            Part::Trace => "trace",
            Part::LeastFHeight => "least_f_height",
            Part::LeastTrace => "least_trace",
            Part::Integral => "integral",
        }
    }

    /// Those of a measure: in one orbit, and among the models.
    pub(crate) fn least(by: Measure) -> [Part; 2] {
        match by {
            Measure::Size => [Part::Size, Part::LeastSize],
            Measure::Height => [Part::Height, Part::LeastHeight],
            Measure::FHeight => [Part::FHeight, Part::LeastFHeight],
            Measure::Trace => [Part::Trace, Part::LeastTrace],
        }
    }

    /// The measure, if it is one of those.
    pub(crate) fn measure(self) -> Option<Measure> {
        Measure::ALL.into_iter().find(|&by| Part::least(by).contains(&self))
    }
}

/// The claim of every kind of check. For curves the items are the forms 4f + h².
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Claim {
    pub ring: Option<String>,
    pub field: Option<NamedField>,
    pub group: Option<String>,
    /// For models of curves: whether quadratic twists count as the same.
    pub twists: Option<bool>,
    /// Present if the part `least` is judged.
    pub by: Option<Measure>,
    /// Whether the parts about the least model are about all the integral ones.
    #[serde(default)]
    pub any_discriminant: bool,
    pub input: List,
    pub claim: List,
    /// These two are present if the part `change` of a curve is judged.
    pub input_f: Option<List>,
    pub input_h: Option<List>,
    /// And these two also if its part `minimal` or `integral` is.
    pub claim_f: Option<List>,
    pub claim_h: Option<List>,
    pub matrix: Option<Rows>,
    pub change: Option<Change>,
    /// For the part `covariant` over a field: the field with the choices that fix its fundamental domain.
    pub domain: Option<Field>,
    pub printed: Option<Printed>,
    pub verdict: Verdict,
    pub parts: BTreeMap<Part, Verdict>,
    /// The first part that is refuted.
    pub failed: Option<Part>,
    /// The claim of the certificate that refutes it.
    pub witness: Option<Box<RawValue>>,
}

/// A field that the certificates within prove.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct NamedField {
    pub polynomial: Vec<String>,
}

/// Printed values of z = (re + im·i) + u·j and of θ, each with the worth of its last place.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Printed {
    pub re: Option<[String; 2]>,
    pub im: Option<[String; 2]>,
    pub u: Option<[String; 2]>,
    pub theta: Option<[String; 2]>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Evidence {
    /// The certificate on which the verdict on a part rests.
    pub grounds: BTreeMap<Part, Certificate>,
    /// The certificate of the witness, if it is not the grounds of the part that failed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub witness: Option<Certificate>,
    /// For curves over a larger field than Q: a square root of the λ in claim = λ·(input·matrix), if it has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub root_of_scale: Option<super::Scalar>,
}
