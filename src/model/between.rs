//! The changes between two inputs that have one canonical model, and the automorphisms of an input.

use super::change::Change;
use super::moves::Move;
use super::reduction::Reduction;
use crate::arith::integer::Checked;
use crate::base::domain::Domain;
use crate::base::{Fractions, coordinates};
use crate::error::Result;
use crate::ring::arithmetic::compute;
use crate::search::balls::ScaledMatrix;

impl Reduction {
    /// A change from its input to that of another under the same group, if their forms are the same.
    pub(crate) fn change_to(&self, other: &Reduction) -> Result<Option<Change>> {
        let change = || compute!(exactly self.input.base, through(self, None, other));
        (self.model.form == other.model.form).then(change).transpose()
    }

    /// Under the group of the ring, all the changes that keep the input, with one matrix from each set of
    /// scalar multiples and the identity first.
    pub(crate) fn automorphisms(&self) -> Result<Option<Vec<Change>>> {
        let (base, ways) =
            (&self.input.base, [None].into_iter().chain((0..self.best.others.len()).map(Some)));
        if self.primes.is_some() || !self.is_minimal() {
            return Ok(None);
        }
        let mut list = ways
            .map(|k| compute!(exactly base, through(self, k, self)))
            .collect::<Result<Vec<_>>>()?;
        if let Some(field) = base.number_field() {
            list.sort_by_cached_key(|change| {
                let (matrix, scale) =
                    (base.matrix(&change.matrix), change.scale.numerators.clone());
                ScaledMatrix { source: 0, matrix, scale }.rank(field)
            });
        }
        Ok(Some(list))
    }
}

/// From one input to the form that they share, by its own change or by the k-th other, and back to the other.
fn through<R: Domain>(
    ring: R,
    one: &Reduction,
    k: Option<usize>,
    other: &Reduction,
) -> Checked<Result<Change>> {
    let (base, exponent) = (&one.input.base, one.input.degree() / one.scalings.power());
    let there = match k.map(|k| &one.best.others[k]) {
        Some([matrix, unit]) => Move::import(ring, matrix, &Fractions::integral(unit.clone()))?,
        None => one.change.to_move(ring)?,
    };
    let back = other.change.to_move(ring)?;
    let determinant = back.matrix.determinant_in(ring)?;
    let total = there.then(&back.inverse(ring, exponent)?, ring)?;
    let mut total = match one.primes {
        Some(_) => total.primitive(ring, exponent)?,
        None => total.divided(ring, &determinant, exponent)?,
    };
    if let Some(field) = base.number_field().filter(|_| one.primes.is_none()) {
        let scale = ring.fractions(&[total.above], &total.below).numerators;
        let matrix = total.matrix.map(|x| ring.export([x]));
        let ScaledMatrix { matrix, scale, .. } =
            match (ScaledMatrix { source: 0, matrix, scale }).balanced(field, exponent) {
                Ok(balanced) => balanced,
                Err(limit) => return Ok(Err(limit)),
            };
        let matrix = [matrix.a, matrix.b, matrix.c, matrix.d].concat();
        total = Move::import(ring, &matrix, &Fractions::integral(scale))?;
    }
    if let Some(own) = base.ring().filter(|_| one.primes.is_none()) {
        // Of its multiples by units, the matrix with the greatest d, and then c.
        let units = ring.import(&coordinates(own, own.units()))?;
        let multiples = units.iter().map(|unit| total.clone().divided(ring, unit, exponent));
        let multiples = multiples.collect::<Checked<Vec<_>>>()?.into_iter();
        total =
            multiples.max_by_key(|x| ring.export([&x.matrix.d, &x.matrix.c])).expect("1 is a unit");
    }
    let total = total.with_positive_root(ring, one.scalings)?;
    Change::new(ring, &one.input, other.input.h(), &total, one.scalings).map(Ok)
}
