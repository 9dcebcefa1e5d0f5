//! The first model of each minimal lattice.

use rug::Integer;

use super::minimal::Lattice;
use super::orbits::first_model;
use super::reduction::{Primes, Reduction};
use super::start::arrived;
use crate::base::Fractions;
use crate::error::Result;
use crate::limits::Limits;

impl Reduction {
    /// Searches each of its lattices again, on its own, and puts the least first. The new covers take the place of
    /// the old. `discriminant` is that of the numerators of the input.
    pub(super) fn with_all_models(
        mut self,
        discriminant: &[Integer],
        limits: &Limits,
    ) -> Result<Reduction> {
        let (base, aim) = (self.input.base(), (self.by, self.scalings));
        let (mut left, mut models) = (limits.clone(), Vec::new());
        let count = self.lattices().and_then(Integer::to_usize).unwrap_or(usize::MAX);
        for (source, lattice) in self.lattices.iter().enumerate().take(count) {
            let moved = base.moved(&self.input.form, &lattice.matrix);
            let Fractions { numerators: form, .. } =
                base.times(&moved, &base.power(&lattice.root, self.scalings.power()));
            let mut own = vec![Lattice { form, ..lattice.clone() }];
            let mut best = first_model(base, &mut own, (self.by, false), self.scalings, &left)?;
            let cover = best.covers.pop().filter(|_| best.stop.is_none());
            left.effort = if cover.is_some() { best.left } else { 0 };
            let known = (Some(discriminant), Some(Primes::default()));
            models.push((source, cover, arrived(self.input.clone(), aim, (own, best), known)?));
            if left.effort == 0 {
                break;
            }
        }
        models.sort_by_cached_key(|(_, _, Reduction { model, .. })| {
            (*model != self.model, model.rational_cost(self.by), model.form.numerators.clone())
        });
        if self.is_search_complete() {
            let is_whole =
                models.len() == self.lattices.len() && models.iter().all(|x| x.1.is_some());
            if is_whole {
                self.best.source = models.iter().position(|x| x.0 == self.best.source).unwrap_or(0);
                self.lattices = models.iter().map(|x| self.lattices[x.0].clone()).collect();
            }
            self.best.covers = models.iter_mut().filter_map(|x| x.1.take()).collect();
        }
        Ok(Reduction { models: Some(models.into_iter().map(|x| x.2).collect()), ..self })
    }
}
