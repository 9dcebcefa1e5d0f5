//! That a list has every isomorphism over a field, and the group of one form or curve.

use serde::{Deserialize, Serialize};

use super::List;
use super::check::NamedField;
use super::reduction::Change;

pub(crate) const AUTOMORPHISMS_KIND: &str = "automorphisms";

/// A simple root of the field's polynomial modulo `prime`^`exponent`. The polynomial of Q is a.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Place {
    pub prime: u32,
    pub exponent: u32,
    pub root: String,
}

/// That a polynomial of degree d is irreducible: d numbers m for which the m·(1, R, R², …) are short and independent.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Irreducibility {
    pub place: Place,
    pub multipliers: Vec<String>,
}

/// All the roots of a polynomial in the field.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Roots {
    pub place: Place,
    pub found: List,
    /// Each other root at the place, with a multiplier that shows it to lie outside the field.
    pub excluded: Vec<[String; 2]>,
}

/// The points to which an isomorphism can take the point `x` of the second form.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Fibre {
    pub x: u32,
    /// A factor of J whose square divides P, with its highest power first.
    pub divisor: List,
    pub roots: Roots,
}

/// The automorphisms of a form or a curve. A field is stated by its polynomial alone.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct AutomorphismClaim {
    pub ring: Option<String>,
    pub field: Option<NamedField>,
    pub input: List,
    pub input_f: Option<List>,
    pub input_h: Option<List>,
    pub order: usize,
    /// These two are about the image in PGL2.
    pub reduced_order: usize,
    pub reduced_type: ReducedType,
    pub automorphisms: Vec<Change>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct AutomorphismEvidence {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub irreducibility: Option<Irreducibility>,
    pub fibre: Fibre,
}

/// The types of the finite subgroups of PGL2 in characteristic 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
pub enum ReducedType {
    /// The trivial group is one.
    #[serde(rename = "cyclic")]
    Cyclic,
    /// Of order 4 or more, so that Klein's group is one.
    #[serde(rename = "dihedral")]
    Dihedral,
    /// The tetrahedral group, of order 12.
    A4,
    /// The octahedral group, of order 24.
    S4,
    /// The icosahedral group, of order 60.
    A5,
}

impl ReducedType {
    /// From the number of elements, and of those of order 2: A₄, S₄ and A₅ have 3, 9 and 15.
    pub(crate) fn of(order: usize, involutions: usize) -> ReducedType {
        match order {
            _ if involutions < 2 => ReducedType::Cyclic,
            _ if 2 * involutions >= order => ReducedType::Dihedral,
            12 => ReducedType::A4,
            24 => ReducedType::S4,
            _ => ReducedType::A5,
        }
    }

    /// The word in JSON.
    pub fn name(self) -> &'static str {
        match self {
            ReducedType::Cyclic => "cyclic",
            ReducedType::Dihedral => "dihedral",
            ReducedType::A4 => "A4",
            ReducedType::S4 => "S4",
            ReducedType::A5 => "A5",
        }
    }
}
