//! The groups under which items are reduced and compared.

use super::{check, covariant, equivalence, field_minimum, map, minimum, model, quadratic};

/// Which forms are models, and by which numbers λ a model may be multiplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scalings {
    /// Integral forms, and any λ.
    Form,
    /// The forms 4f + h², and squares.
    Curve,
    /// The forms 4f + h² over Z, and any λ.
    Twists,
}

impl Scalings {
    /// From whether the twists of a curve count as the same, which is `None` for a form.
    pub fn of(twists: Option<bool>) -> Scalings {
        twists.map_or(
            Scalings::Form,
            |twists| if twists { Scalings::Twists } else { Scalings::Curve },
        )
    }
}

/// The changes F ↦ λ·(F·M) that are allowed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Group {
    /// SL2 of the ring, and λ = 1.
    Special,
    /// GL2 of the ring, and λ = 1.
    General,
    /// GL2 of the ring, and a unit λ.
    Units(Scalings),
    /// GL2 of the field of fractions.
    Fractions(Scalings),
    /// The conjugation of maps, by GL2(Q) or by SL2(Z).
    Conjugation { is_general: bool },
}

impl Group {
    /// The group of a kind whose claim has these fields `group` and `twists`.
    pub fn of(kind: &str, name: Option<&str>, twists: Option<bool>) -> Option<Group> {
        let scalings = Scalings::of(twists);
        Some(match kind {
            minimum::FORM_KIND | covariant::FORM_KIND => Group::Special,
            minimum::CURVE_KIND | covariant::CURVE_KIND => Group::General,
            equivalence::KIND | quadratic::EQUIVALENCE_KIND | check::KIND => match name? {
                "SL2" => Group::Special,
                "GL2" => Group::General,
                _ => return None,
            },
            field_minimum::KIND | field_minimum::EQUIVALENCE_KIND | field_minimum::CHECK_KIND => {
                Group::Units(scalings)
            }
            model::FORM_KIND | model::CURVE_KIND if name? == model::INTEGRAL => {
                Group::Units(scalings)
            }
            model::CURVE_EQUIVALENCE_KIND if name? == model::INTEGRAL => {
                Group::Units(Scalings::Curve)
            }
            model::CURVE_CHECK_KIND => Group::Units(Scalings::Curve),
            model::FORM_KIND | model::EQUIVALENCE_KIND | model::CHECK_KIND => {
                Group::Fractions(scalings)
            }
            model::CURVE_KIND | model::ISOMORPHISM_KIND => Group::Fractions(scalings),
            map::KIND | map::CONJUGACY_KIND | map::CHECK_KIND => match name? {
                map::GENERAL => Group::Conjugation { is_general: true },
                map::SPECIAL => Group::Conjugation { is_general: false },
                _ => return None,
            },
            _ => return None,
        })
    }

    /// Whether λ = 1, so that a change is a matrix over Z or an imaginary order.
    pub fn is_linear(self) -> bool {
        matches!(self, Group::Special | Group::General)
    }

    /// For a group that scales curves, whether their quadratic twists count as the same.
    pub fn twists(self) -> Option<bool> {
        let (Group::Units(scalings) | Group::Fractions(scalings)) = self else { return None };
        (scalings != Scalings::Form).then_some(scalings == Scalings::Twists)
    }

    pub fn is_conjugation(self) -> bool {
        matches!(self, Group::Conjugation { .. })
    }
}
