//! Z and the orders of number fields as lattices, and their ideals.

use malachite_base::num::arithmetic::traits::Abs;
use malachite_base::num::logic::traits::BitIterable;
use malachite_nz::integer::Integer;

use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::linear::{hermite, identity};
use crate::verify::algebra::rings::{Integers, Modular, Residues, content};
use crate::verify::{Checked, budget, ensure};

/// A subgroup of finite index by its [Hermite basis](hermite): row i ends at its positive entry i, with least
/// residues below it.
pub(crate) type Basis = Vec<Vec<Integer>>;

/// A domain with a basis over Z that starts with 1.
pub(crate) trait NumberRing: Modular + CommutativeRing<Element: Ord> {
    fn rank(self) -> usize;

    fn element(self, coordinates: &[Integer]) -> Self::Element;

    /// The coordinates of the products of x with the basis, so first its own.
    fn multiples(self, x: &Self::Element) -> Vec<Vec<Integer>>;

    /// The absolute value of the norm.
    fn norm(self, x: &Self::Element) -> Checked<Integer>;

    fn modulus(self, ideal: Basis) -> Self::Modulus;

    fn coordinates(self, x: &Self::Element) -> Vec<Integer> {
        self.multiples(x).swap_remove(0)
    }

    fn basis(self) -> Vec<Self::Element> {
        identity(Integers, self.rank()).iter().map(|x| self.element(x)).collect()
    }

    /// The ideal that some elements generate, unless they are all zero.
    fn ideal<'a>(
        self,
        generators: impl IntoIterator<Item = &'a Self::Element> + Clone,
    ) -> Checked<Option<Basis>>
    where
        Self::Element: 'a,
    {
        let norms = generators.clone().into_iter().map(|x| self.norm(x));
        let member = content(&norms.collect::<Checked<Vec<_>>>()?);
        let multiples = generators.into_iter().flat_map(|x| self.multiples(x));
        (member != 0).then(|| hermite(self.rank(), multiples.collect(), &member)).transpose()
    }
}

impl NumberRing for Integers {
    fn rank(self) -> usize {
        1
    }

    fn element(self, coordinates: &[Integer]) -> Integer {
        coordinates[0].clone()
    }

    fn multiples(self, x: &Integer) -> Vec<Vec<Integer>> {
        vec![vec![x.clone()]]
    }

    fn norm(self, x: &Integer) -> Checked<Integer> {
        Ok(x.abs())
    }

    fn modulus(self, mut ideal: Basis) -> Integer {
        ideal[0].swap_remove(0)
    }
}

pub(crate) fn index(basis: &Basis) -> Integer {
    basis.iter().enumerate().map(|(i, row)| &row[i]).product()
}

/// xⁿ for n ≥ 0, in a ring of residues.
pub(crate) fn power<R: CommutativeRing>(
    ring: R,
    x: &R::Element,
    n: &Integer,
) -> Checked<R::Element> {
    n.unsigned_abs_ref().bits().rev().try_fold(ring.one(), |power, bit| {
        let square = ring.mul(&power, &power);
        budget::check().map(|()| if bit { ring.mul(&square, x) } else { square })
    })
}

/// An element π that is neither zero nor a unit, and its ideal; or an ideal that it generates only locally.
pub(crate) struct Modulus<R: NumberRing> {
    pub ring: R,
    pub element: R::Element,
    pub ideal: Basis,
    /// The number of residues.
    pub norm: Integer,
    modulus: R::Modulus,
    /// In the second case, the numerator and the denominator of the τ that stands for 1/π.
    inverse: Option<[R::Element; 2]>,
}

impl<R: NumberRing> Modulus<R> {
    pub fn new(ring: R, element: R::Element) -> Checked<Self> {
        let norm = ring.norm(&element)?;
        ensure!(norm > 1, "a modulus is zero or a unit");
        let ideal = hermite(ring.rank(), ring.multiples(&element), &norm)?;
        Ok(Modulus {
            ring,
            element,
            modulus: ring.modulus(ideal.clone()),
            ideal,
            norm,
            inverse: None,
        })
    }

    /// The ideal (p, π), for a τ with the denominator p, if π·τ is integral and 1 modulo that. If the ideal is
    /// prime, π and τ then have the valuations 1 and −1 there, and τ is integral elsewhere.
    pub fn local(ring: R, element: R::Element, [numerator, p]: [R::Element; 2]) -> Checked<Self> {
        let ideal = hermite(ring.rank(), ring.multiples(&element), &ring.coordinates(&p)[0])?;
        let (product, norm) = (ring.quotient(&ring.mul(&element, &numerator), &p)?, index(&ideal));
        let at = Modulus {
            ring,
            element,
            modulus: ring.modulus(ideal.clone()),
            ideal,
            norm,
            inverse: Some([numerator, p]),
        };
        ensure!(
            at.norm > 1
                && product
                    .is_some_and(|x| at.residues().add(x, &ring.zero()) == at.residues().one()),
            "the inverse of a modulus is not one"
        );
        Ok(at)
    }

    /// Elements that generate its ideal.
    pub fn generators(&self) -> Vec<R::Element> {
        [&self.element].into_iter().chain(self.inverse.as_ref().map(|[_, p]| p)).cloned().collect()
    }

    pub fn residues(&self) -> Residues<'_, R> {
        Residues(self.ring, &self.modulus)
    }

    /// The list over the modulus, if that divides all of it.
    pub fn divided(&self, list: &[R::Element]) -> Checked<Option<Vec<R::Element>>> {
        let Some([numerator, p]) = &self.inverse else {
            return self.ring.quotients(list, &self.element);
        };
        self.ring.quotients(&Vec::from_iter(list.iter().map(|x| self.ring.mul(x, numerator))), p)
    }

    /// A list over the highest power of the modulus that divides it, and the exponent.
    pub fn primitive(&self, mut list: Vec<R::Element>) -> Checked<(Vec<R::Element>, usize)> {
        let mut exponent = 0;
        while let Some(quotients) = self.divided(&list)? {
            ensure!(quotients != list, "a model is zero");
            (list, exponent) = (quotients, exponent + 1);
        }
        Ok((list, exponent))
    }

    /// Lemma 5. If the least positive multiple p is a prime of Z, whether the modulus is prime: whether
    /// x ↦ xᵖ is onto the residues, and fixes only p of them.
    pub fn is_prime_above(&self) -> Checked<bool> {
        let (ring, p) = (self.ring, &self.ideal[0][0]);
        if self.norm == *p {
            return Ok(true);
        }
        let (mut images, mut moves) = (self.ideal.clone(), self.ideal.clone());
        for x in ring.basis() {
            let image = power(self.residues(), &x, p)?;
            images.push(ring.coordinates(&image));
            moves.push(ring.coordinates(&ring.sub(image, &x)));
        }
        Ok(index(&hermite(ring.rank(), images, p)?) == 1
            && index(&hermite(ring.rank(), moves, p)?) == *p)
    }
}
