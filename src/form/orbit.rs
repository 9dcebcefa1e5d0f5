//! The search of the orbit of a form, on its own or as one of several that share their best cost.

use std::borrow::Cow;

use rug::Integer;

use super::Form;
use super::canonical::{Canonical, first_form, key_by};
use super::cost::{Measured, limits_for_boxes};
use crate::certificate::minimum::Measure;
use crate::limits::Limits;
use crate::ring::arithmetic::compute;
use crate::ring::{Element, Group, Matrix, polynomial};
use crate::search::{self, Minimum, Tree};

/// What the search of an orbit under SL2 has found.
pub(crate) struct Orbit<'a>(pub(super) Minimum<Measured<'a>>);

/// The first form in the fixed order among some multiples of those that a search has found.
pub(crate) struct FirstMultiple {
    pub form: Form,
    pub matrix: Matrix,
    /// The other matrices that give it.
    pub others: Vec<Matrix>,
    pub cost: Integer,
    by: Measure,
}

impl<'a> Orbit<'a> {
    /// Finds the forms of least cost, unless that is above the ceiling. The form must be
    /// [searchable](Form::require_searchable).
    pub fn search(
        form: &'a Form,
        by: Measure,
        ceiling: Option<&'a Integer>,
        limits: &Limits,
    ) -> Self {
        let limits = &limits_for_boxes(form.degree(), polynomial::bits(&form.numerators), limits);
        let mut found =
            search::minimise(&Measured { form: Cow::Borrowed(form), by, ceiling }, limits);
        if found.cover.is_none() {
            // Even a search that was cut short must not return something worse than the input.
            found.minimisers.push(found.to_start.adjugate());
        }
        Orbit(found)
    }

    pub fn has_minimisers(&self) -> bool {
        !self.0.minimisers.is_empty()
    }

    /// The first under GL2 of the least forms times a unit. Its matrix is `before` times the way from
    /// the form that was searched.
    pub fn first_multiple(&self, unit: &Element, before: &Matrix) -> FirstMultiple {
        let Measured { form, by, .. } = &self.0.start;
        let Canonical { numerators, mut matrices, cost } =
            compute!(form.ring, first_form(&self.0, Group::General, Some((unit, before))));
        FirstMultiple {
            form: form.with_numerators(numerators),
            matrix: matrices.remove(0),
            others: matrices,
            cost,
            by: *by,
        }
    }

    /// The move to the start of the search and the cover for that, unless the search was cut short.
    pub fn into_cover(self) -> Option<(Matrix, Tree)> {
        Some((self.0.to_start, self.0.cover?))
    }
}

impl FirstMultiple {
    /// Whether its form comes first, or is the same and is reached by a smaller matrix.
    pub fn precedes(&self, other: &FirstMultiple) -> bool {
        let place = |first: &FirstMultiple| {
            let length: Integer =
                first.matrix.entries().map(|x| self.form.ring.norm(x)).iter().sum();
            (key_by(&first.form, self.by), length)
        };
        self.cost.cmp(&other.cost).then_with(|| place(self).cmp(&place(other))).is_lt()
    }
}
