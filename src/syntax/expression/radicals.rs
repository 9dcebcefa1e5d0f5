//! A field of square roots, with a basis that grows as an item is read.

use std::sync::{Mutex, MutexGuard};

use rug::{Integer, Rational};

use super::Polynomial;
use crate::arith::algebra::CommutativeRing;
use crate::error::{Error, Result};
use crate::ring::Ring;
use crate::ring::radical::{Radical, Radicals, product_of_roots};

/// An item may have this many different square roots, with those that arise as products.
const MOST_ROOTS: usize = 256;
const WORK_PER_PRODUCT: u64 = 1 << 20;

/// The square roots that have been met. In a [`Polynomial`], the k-th stands in the place of the k-th
/// power of the generator.
pub(in crate::syntax) struct RadicalBasis {
    pub field: Radicals,
    /// Square-free, and the first two are 1 and that of the ring's generator.
    radicands: Mutex<Vec<Integer>>,
}

fn too_many_roots() -> Error {
    Error::limit(format!("this multiplies out to more than {MOST_ROOTS} different square roots"))
}

impl RadicalBasis {
    pub fn new(ring: Ring) -> Self {
        let field = Radicals::over(ring);
        let root = field.generator().terms().map(|(m, _)| m.clone()).min();
        RadicalBasis {
            field,
            radicands: [1.into()].into_iter().chain(root).collect::<Vec<_>>().into(),
        }
    }

    /// The number with these coordinates.
    pub fn number(&self, coordinates: Vec<Rational>) -> Radical {
        let radicands = self.radicands();
        coordinates
            .into_iter()
            .zip(radicands.iter())
            .map(|(q, m)| Radical::term(q, m.clone()))
            .sum()
    }

    pub(super) fn rank(&self) -> usize {
        self.radicands().len()
    }

    pub(super) fn generator(&self) -> Polynomial {
        self.constant(&self.field.generator()).expect("its root is in the basis from the start")
    }

    pub(super) fn constant(&self, x: &Radical) -> Result<Polynomial> {
        let term = |(m, q): (_, &Rational)| Ok(([0, 0, 0, self.index(m)?], q.clone()));
        Ok(Polynomial(x.terms().map(term).collect::<Result<_>>()?))
    }

    /// The product of two of the roots, as a multiple of a third.
    pub(super) fn product(&self, i: usize, k: usize) -> Result<(Integer, usize)> {
        let (factor, radicand) = {
            let radicands = self.radicands();
            product_of_roots(&radicands[i], &radicands[k])
        };
        Ok((factor, self.index(&radicand)?))
    }

    pub(super) fn inverse(&self, x: &Polynomial) -> Result<Polynomial> {
        let (field, x) = (
            self.field.with_work_per_product(WORK_PER_PRODUCT),
            x.coefficient([0; 3], self.rank()),
        );
        let inverse = field.quotient(&field.integer(1), &self.number(x));
        let inverse =
            inverse.map_err(|_| Error::limit("the inverse of this number is too long"))?;
        self.constant(&inverse.ok_or_else(|| Error::input("division by zero"))?)
    }

    fn radicands(&self) -> MutexGuard<'_, Vec<Integer>> {
        self.radicands.lock().expect("nothing panics while it is held")
    }

    fn index(&self, radicand: &Integer) -> Result<usize> {
        let mut radicands = self.radicands();
        if let Some(index) = radicands.iter().position(|m| m == radicand) {
            return Ok(index);
        }
        radicands.push(radicand.clone());
        Some(radicands.len() - 1).filter(|&index| index < MOST_ROOTS).ok_or_else(too_many_roots)
    }
}
