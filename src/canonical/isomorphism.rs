//! Isomorphism over a field. The direct comparison always decides it. Where the best models come cheaply
//! they decide it first, since then they fix the change, and a no states them.

use std::sync::Arc;

use super::{Canonical, Equivalence, Matching, Searches};
use crate::certificate::minimum::Measure;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::model::{Change, Group, Model};

/// Over a larger field than Q, the gcds of a best model are slow once the bits of a coefficient, times
/// the square of the field's degree, are above this.
const LONG_COEFFICIENT: usize = 2048;

/// A number of at most so many bits is likely to be factored within the limit.
const WITHIN_REACH: u32 = 200;

impl Searches<'_, Model> {
    /// Decides whether two models share a class. Under the group of the field, it can list every change.
    pub fn compare_or_list(
        &self,
        items: [&Model; 2],
        is_listed: bool,
    ) -> Result<Equivalence<Model>> {
        if is_listed { self.compare_directly(items, true) } else { Model::decide(self, items) }
    }

    pub(super) fn isomorphism(&self, items: [&Model; 2]) -> Result<Equivalence<Model>> {
        let (base, short) = (items[0].base(), self.limits.brief());
        let search = |item: &Model| {
            let within =
                |limits: &Limits| item.reduce(self.group, Measure::Size, limits).map(Arc::new);
            let best = self.known(item, Measure::Size).map_or_else(|| within(&short), Ok)?;
            match best.unfactored_bits() {
                Some(..=WITHIN_REACH) => {
                    within(&Limits { factor_effort: self.limits.factor_effort, ..short.clone() })
                }
                _ => Ok(best),
            }
        };
        let is_plain = (base.ring().is_some() || base.field().is_some())
            && base.is_principal()
            && !matches!(self.group, Group::OfField(x) if x.any_discriminant);
        let is_short = base.is_integers()
            || items.iter().all(|x| x.bits() as usize * base.rank().pow(2) <= LONG_COEFFICIENT);
        // An input that is at fault is refused again by the direct comparison.
        let by_models = (is_plain && is_short).then(|| self.compare_by(items, search).ok());
        by_models.flatten().map_or_else(|| self.compare_directly(items, false), Ok)
    }

    /// Decides it with no best model, and if asked lists every isomorphism.
    fn compare_directly(&self, items: [&Model; 2], is_listed: bool) -> Result<Equivalence<Model>> {
        let ([first, second], twist) = (items, matches!(self.group, Group::OfField(x) if x.twist));
        if first.genus().is_none() {
            first.scalings(twist)?;
        }
        for (item, which) in [(first, "first"), (second, "second")] {
            let within = |error: Error| error.within(format_args!("{which} {}", item.noun()));
            item.require_finite_group(self.limits).map_err(within)?;
        }
        let all = first.isomorphisms(second, twist);
        let change = all.changes.first().cloned();
        let matching = (is_listed || change.is_none()).then_some(Matching { all, is_listed });
        Ok(Equivalence { matching, ..Equivalence::by_change(items, self.group, change) })
    }
}

impl Equivalence<Model> {
    /// An answer that rests on no search.
    pub fn by_change(items: [&Model; 2], group: &Group, change: Option<Change>) -> Self {
        let (items, group) = (items.map(Model::clone), group.clone());
        Equivalence {
            items,
            group,
            change,
            one: None,
            elsewhere: None,
            matching: None,
            automorphisms: None,
        }
    }

    /// Every isomorphism, if they were asked for.
    pub fn all(&self) -> Option<&[Change]> {
        self.matching.as_ref().filter(|x| x.is_listed).map(|x| &x.all.changes[..])
    }
}
