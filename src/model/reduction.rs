//! A model that a search has found.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::change::Change;
use super::equation::Model;
use super::minimal::Lattice;
use super::orbits::{Best, Cover};
use crate::arith::factor::pocklington::PrimeProofs;
use crate::base::{Coordinates, Fractions};
use crate::certificate::group::Scalings;
use crate::certificate::minimum::Measure;
use crate::certificate::model::ClassGroup;
use crate::field::Number;
use crate::limits::Limits;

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
    /// The first of each lattice, in the order of those. They have no covers of their own.
    pub(super) models: Option<Vec<Reduction>>,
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
    /// The norm of the level over that of the minimal discriminant ideal.
    pub excess: u64,
    /// Where not every ideal is principal, the element of each prime and the prime of Z below it.
    pub below: Vec<(Coordinates, Integer)>,
    /// Every class, if the claim needs that and the field does not state them.
    pub class_group: Option<ClassGroup>,
    /// Present if the lattices of higher levels count too.
    pub smallest: Option<Smallest>,
}

/// What the search among all the integral models has found.
#[derive(Clone, Debug)]
pub(super) struct Smallest {
    /// The level of the model over the least, or a bound above that if it is the input's.
    pub excess: u64,
    /// If it is complete: the matrix at which the Bombieri norm of the input is bounded, and the greatest excess
    /// which that allows.
    pub proof: Option<(Coordinates, u64)>,
}

impl Primes {
    /// Whether there is a cover for each lattice. Without primes there is one lattice.
    pub fn are_covered(primes: Option<&Primes>, best: &Best) -> bool {
        let covers = best.covers.len();
        primes.map_or(covers == 1, |x| match &x.smallest {
            Some(smallest) => smallest.proof.is_some(),
            None => x.unfactored.is_empty() && x.lattices == covers,
        })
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

    /// With [`Options::all_models`](super::Options::all_models), the least model of each minimal lattice, and
    /// the change to it. They come by increasing cost. Unless the result [is minimal](Self::is_minimal), they are
    /// only the best that were found, and some lattices may have none.
    ///
    /// ```
    /// use sl2red::model::{Options, minimise};
    ///
    /// let mut options = Options::default();
    /// options.all_models = true;
    /// let best = minimise(&"y^2 = 1458x^6 + 1459x^3 + 1".parse()?, &options, &Default::default())?;
    /// assert_eq!(best.lattices().unwrap(), &best.models().len());
    /// assert_eq!(best.models().next().unwrap().0, best.model());
    /// # Ok::<(), sl2red::Error>(())
    /// ```
    pub fn models(&self) -> impl ExactSizeIterator<Item = (&Model, &Change)> {
        self.models.as_deref().unwrap_or_default().iter().map(|x| (&x.model, &x.change))
    }

    pub(super) fn smallest(&self) -> Option<&Smallest> {
        self.primes.as_ref()?.smallest.as_ref()
    }

    /// Whether it is by size over a field, and has a larger trace than its input.
    pub(crate) fn has_grown_in_trace(&self, limits: &Limits) -> bool {
        let compare = || self.model.compare_costs(&self.input, Measure::Trace, limits);
        self.by == Measure::Size
            && self.model.base.ring().is_none()
            && compare().is_ok_and(|x| x.is_gt())
    }

    /// Its size: Σ|aₖ|², or over a totally real field N(Σaₖ²). For a curve the form is 4f + h². Over a field
    /// of degree 3 or more with a complex place the size is irrational, and this is only an integer just above it: see
    /// [`Model::size_enclosure`].
    pub fn size(&self) -> Integer {
        self.model.size().ceil().into_numer_denom().0
    }

    /// If a search over a field has reached its limit, a number that is proved to be at most the least size. There
    /// is none for a search of one orbit over an order, nor if the discriminant is not proved to be the least.
    pub fn size_lower(&self) -> Option<Rational> {
        let base = &self.model.base;
        let is_over_field =
            if self.primes.is_some() { !base.is_integers() } else { base.ring().is_none() };
        if self.is_search_complete() || !is_over_field || self.by != Measure::Size {
            return None;
        }
        (self.primes.is_none() || self.is_discriminant_minimal()).then_some(())?;
        // Mahler: |disc| ≤ nⁿ·(Σ|aₖ|²)ⁿ⁻¹ at each embedding. Over an order the size is that at one of two.
        let by_discriminant = || {
            let (n, d) = (self.model.degree() as u32, base.rank() as u32);
            let norm = base.norm(&self.discriminants.as_ref()?[1]).into_numer_denom().0;
            let norm = norm << self.model.genus().map_or(0, |_| 2 * n * d);
            Some(
                (norm / Integer::from(n).pow(n * d))
                    .root((n - 1) * if base.ring().is_some() { 2 } else { 1 }),
            )
        };
        let bound = self.best.lower.clone().filter(|_| self.is_covered()).or_else(by_discriminant);
        Some(
            (bound.unwrap_or_default().max(1.into()), self.model.denominator_of(Measure::Size))
                .into(),
        )
    }

    /// From [`minimise`](super::minimise) over any base but Z: the absolute norm of the discriminant, and that
    /// of the minimal discriminant ideal. They differ if no equation is minimal at every prime.
    pub fn discriminant_norms(&self) -> Option<[Integer; 2]> {
        let primes = self.primes.as_ref().filter(|_| !self.model.base.is_integers())?;
        let norm = self.model.base.norm(&self.stated_discriminants()[1]).into_numer_denom().0;
        let exponent = (self.model.degree() - 1) * self.scalings.power();
        Some([norm.clone(), norm / Integer::from(primes.excess).pow(exponent as u32)])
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
            && self.smallest().is_none_or(|smallest| smallest.excess == 1)
    }

    /// Whether all is proved. It is, unless a limit was reached.
    pub fn is_minimal(&self) -> bool {
        let is_complete =
            |primes: &Primes| primes.probable.is_empty() && primes.unfactored.is_empty();
        self.is_search_complete() && self.primes.as_ref().is_none_or(is_complete)
    }

    /// The bits of the longest number that is not factored, or not proved prime.
    pub(crate) fn unfactored_bits(&self) -> Option<u32> {
        let open = self.primes.iter().flat_map(|x| x.probable.iter().chain(&x.unfactored));
        open.map(|x| self.input.base.table().norm(x).significant_bits()).max()
    }

    /// Whether the norm of the discriminant has not fallen.
    pub(crate) fn keeps_discriminant(&self) -> bool {
        self.model.base.norm(&self.ratio) >= 1
    }

    /// Whether every lattice that is counted has its cover.
    pub(super) fn is_covered(&self) -> bool {
        Primes::are_covered(self.primes.as_ref(), &self.best)
    }

    /// And whether they are covers for the size that was found.
    pub(super) fn is_search_complete(&self) -> bool {
        self.is_covered() && self.best.stop.is_none()
    }
}
