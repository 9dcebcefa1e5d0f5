//! A model that a search has found.

use rug::Integer;

use super::change::Change;
use super::equation::Model;
use super::minimal::Lattice;
use super::orbits::{Best, Cover};
use crate::arith::factor::pocklington::PrimeProofs;
use crate::base::{Coordinates, Fractions};
use crate::certificate::group::Scalings;
use crate::certificate::minimum::Measure;
use crate::field::Number;

/// A model that [`minimise`](super::minimise) or [`reduce`](super::reduce) has found, with what is proved of it.
#[derive(Clone, Debug)]
pub struct Reduction {
    pub(super) input: Model,
    pub(super) model: Model,
    pub(super) change: Change,
    pub(super) by: Measure,
    pub(super) scalings: Scalings,
    /// Those of the input and the result. The least form of an orbit over a field states neither.
    pub(super) discriminants: Option<[Fractions; 2]>,
    /// Their forms are not kept. The first few have their covers in `best`.
    pub(super) lattices: Vec<Lattice>,
    pub(super) best: Best,
    /// λ²·det(M)ⁿ.
    pub(super) ratio: Fractions,
    /// Absent if the model has stayed in its orbit.
    pub(super) primes: Option<Primes>,
}

/// The moduli at which other lattices may be as good, by what is proved of them.
#[derive(Clone, Debug, Default)]
pub(super) struct Primes {
    pub proved: Vec<Coordinates>,
    pub probable: Vec<Coordinates>,
    pub unfactored: Vec<Coordinates>,
    pub proofs: PrimeProofs,
    /// The number of lattices that the primes give, the probable ones included.
    pub lattices: Integer,
    /// The moduli that are not proved to be prime, and at which the discriminant may fall.
    pub may_fall: Vec<Coordinates>,
}

impl Primes {
    /// Whether so many covers are one for each lattice. Without primes there is one lattice.
    pub fn are_searched(primes: Option<&Primes>, covers: usize) -> bool {
        primes.map_or(covers == 1, |x| x.unfactored.is_empty() && x.lattices == covers)
    }
}

impl Reduction {
    /// The model that was given.
    pub fn input(&self) -> &Model {
        &self.input
    }

    /// The model that was found. It is integral.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The change from the input to it.
    pub fn change(&self) -> &Change {
        &self.change
    }

    /// Its size: Σ|aₖ|², or over a totally real field N(Σaₖ²). For a curve the form is 4f + h².
    pub fn size(&self) -> Integer {
        self.model.size().into_numer_denom().0
    }

    /// Its discriminant. That of a curve of genus g is that of 4f + h², over 2^(4g+4).
    pub fn discriminant(&self) -> Number {
        self.model.base.numbers(&self.stated_discriminants()[1]).remove(0)
    }

    /// The discriminant of the input.
    pub fn input_discriminant(&self) -> Number {
        self.model.base.numbers(&self.stated_discriminants()[0]).remove(0)
    }

    pub(super) fn stated_discriminants(&self) -> &[Fractions; 2] {
        self.discriminants.as_ref().expect("`minimise` and `reduce` state them")
    }

    /// The lattices whose orbits were searched to the end.
    pub(super) fn orbits(&self) -> impl Iterator<Item = (&Lattice, &Cover)> {
        self.lattices.iter().zip(&self.best.covers)
    }

    /// From [`minimise`](super::minimise), the number of minimal lattices. The primes of a number that is not factored
    /// are not counted.
    pub fn lattices(&self) -> Option<&Integer> {
        self.primes.as_ref().map(|primes| &primes.lattices)
    }

    /// Whether it is proved that no integral model has a smaller discriminant. That can be so although
    /// a number is not factored.
    pub fn is_discriminant_minimal(&self) -> bool {
        self.primes.as_ref().is_some_and(|primes| primes.may_fall.is_empty())
    }

    /// Whether all is proved. It is, unless a limit was reached.
    pub fn is_minimal(&self) -> bool {
        let is_complete =
            |primes: &Primes| primes.probable.is_empty() && primes.unfactored.is_empty();
        self.is_search_complete() && self.primes.as_ref().is_none_or(is_complete)
    }

    /// Whether the ratio, which for an integral input is the inverse of an element, is a unit.
    pub(crate) fn keeps_discriminant(&self) -> bool {
        self.ratio.denominator == 1
    }

    /// Whether every lattice that is counted has its cover.
    pub(super) fn is_search_complete(&self) -> bool {
        Primes::are_searched(self.primes.as_ref(), self.best.covers.len())
    }
}
