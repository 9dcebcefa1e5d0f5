//! Sparse polynomials over Q in a field's generator and up to three variables.

use std::collections::BTreeMap;

use rug::Rational;

/// The exponents of the three variables, and last that of the generator.
pub(super) type Monomial = [usize; 4];

pub(super) const GENERATOR: usize = 3;

/// The terms whose coefficients are not zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::syntax) struct Polynomial(pub(super) BTreeMap<Monomial, Rational>);

impl Polynomial {
    pub(super) fn term(coefficient: Rational, monomial: Monomial) -> Self {
        Polynomial(
            (!coefficient.is_zero()).then_some((monomial, coefficient)).into_iter().collect(),
        )
    }

    pub fn rational(x: impl Into<Rational>) -> Self {
        Polynomial::term(x.into(), [0; 4])
    }

    /// A variable, or the generator.
    pub(super) fn symbol(place: usize) -> Self {
        Polynomial::term(1.into(), std::array::from_fn(|k| usize::from(k == place)))
    }

    /// The number with these coordinates in the powers of the generator.
    pub(super) fn number(coordinates: impl IntoIterator<Item = Rational>) -> Self {
        let terms = coordinates.into_iter().enumerate().filter(|(_, x)| !x.is_zero());
        Polynomial(terms.map(|(power, x)| ([0, 0, 0, power], x)).collect())
    }

    /// Each term as the exponents of the variables, that of the generator, and the coefficient.
    pub fn terms(&self) -> impl Iterator<Item = ([usize; 3], usize, &Rational)> {
        self.0.iter().map(|(&[x, y, z, power], coefficient)| ([x, y, z], power, coefficient))
    }

    /// The degree of each term in the variables.
    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        self.terms().map(|(exponents, ..)| exponents.iter().sum())
    }

    pub fn degree(&self) -> usize {
        self.degrees().max().unwrap_or(0)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The coordinates, in the first `rank` powers of the generator, of one monomial's coefficient.
    pub fn coefficient(&self, [x, y, z]: [usize; 3], rank: usize) -> Vec<Rational> {
        (0..rank).map(|power| self.0.get(&[x, y, z, power]).cloned().unwrap_or_default()).collect()
    }

    /// The coefficients in the first variable, from the constant term up to a degree.
    pub fn ascending(&self, degree: usize, rank: usize) -> Vec<Vec<Rational>> {
        (0..=degree).map(|k| self.coefficient([k, 0, 0], rank)).collect()
    }

    pub fn descending(&self, degree: usize, rank: usize) -> Vec<Vec<Rational>> {
        self.ascending(degree, rank).into_iter().rev().collect()
    }

    /// The value, if it is a rational number.
    pub fn as_rational(&self) -> Option<Rational> {
        let is_rational = self.0.keys().all(|monomial| *monomial == [0; 4]);
        is_rational.then(|| self.0.values().next().cloned().unwrap_or_default())
    }

    pub fn negated(mut self) -> Self {
        self.0.values_mut().for_each(|x| *x = -std::mem::take(x));
        self
    }
}
