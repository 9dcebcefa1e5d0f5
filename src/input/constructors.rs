//! The functions of Magma, SageMath, GP and Oscar that make an item, or change one.

use std::ops::Range;

use super::code::{Code, after_group};
use super::vocabulary::{CURVES, EXTENDING, FORMS, MAPS, is_one_of};
use super::wanted::Kind;
use super::words::words;

/// Parts of the names of functions that make another item from one.
const CHANGES: &str = "twist transformation changecurve conjugate iterate";

/// GP has no type of curves: these functions take one as their first argument.
pub(super) fn is_of_gp(name: &str) -> bool {
    ["hyperell", "genus2", "lfungenus2"].iter().any(|start| name.starts_with(start))
        && !name.starts_with("hyperelliptic")
}

pub(super) fn is_change(name: &str) -> bool {
    is_one_of(name, EXTENDING) || CHANGES.split(' ').any(|part| name.to_lowercase().contains(part))
}

impl Kind {
    pub(super) fn is_made_by(self, name: &str) -> bool {
        // A longer name, such as `HyperellipticCurveOfGenus`, makes an item that is then refused.
        let starts = |names: &str| names.split(' ').any(|start| name.starts_with(start));
        let is_curve = name == "Curve" || starts(CURVES) || is_of_gp(name);
        let (is_map, is_form) = (starts(MAPS), is_one_of(name, FORMS));
        match self {
            Kind::Curve => is_curve,
            Kind::Form => is_form || is_curve,
            Kind::Map => is_map,
            Kind::Any => is_curve || is_map || is_form,
            Kind::Ring | Kind::Other => false,
        }
    }

    /// The calls of constructors that are within no other.
    pub(super) fn calls(self, code: &Code) -> Vec<Range<usize>> {
        let (bare, mut calls) = (&code.bare, Vec::<Range<usize>>::new());
        for (start, name) in words(bare).filter(|(_, name)| name.len() > 2 && self.is_made_by(name))
        {
            let open = bare.len() - bare[start + name.len()..].trim_start().len();
            // `Hyperelliptic Curve (…)` is prose.
            let is_call = bare[open..].starts_with('(')
                && (name != "Curve" || bare[..start].trim_end().ends_with('='));
            if is_call && calls.last().is_none_or(|last| last.end <= start) {
                calls.push(start..after_group(bare, open));
            }
        }
        calls
    }
}
