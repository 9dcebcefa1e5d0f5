//! What the walk needs of a ring: residues modulo an element, and its factors.

use rug::Integer;

use crate::arith::algebra::{CommutativeRing, Integers, NumberRing};
use crate::arith::factor::coprime::GcdDomain;
use crate::arith::factor::{Primality, factor, least_root};
use crate::arith::integer::{Checked, CheckedInteger, Overflow};
use crate::ring::residue::{Divisor, Modulo, ResidueRing};

/// Z, or the ring of integers of a number field. Its gcds and factors are for the class number 1. Otherwise an
/// element generates the ideal of its [`Modulus`] only locally, and the last three methods say how to work with that.
pub(crate) trait PrincipalDomain: NumberRing + GcdDomain {
    /// What reduction modulo an element needs.
    type Ideal: PartialEq;
    type Residues<'a>: ResidueRing<Elem = Self::Elem, Error = Divisor<Self::Elem>>
    where
        Self: 'a;

    fn ideal(self, m: &Self::Elem) -> Self::Ideal;

    fn residues<'a>(self, ideal: &'a Self::Ideal) -> Checked<Self::Residues<'a>>
    where
        Self: 'a;

    /// Coprime parts of whose powers m is a product, up to a unit, each with whether it passes as a
    /// prime. The `hints` and the `effort` are those of [`factor`].
    fn factor(
        self,
        m: &Self::Elem,
        hints: &[Integer],
        effort: u64,
    ) -> Checked<Vec<(Self::Elem, bool)>>;

    /// Over Z, m if it is a machine integer.
    fn as_small(self, _m: &Self::Elem) -> Option<i64> {
        None
    }

    /// An element of which m is a power, if one is found at little cost; or else m.
    fn root(self, m: Self::Elem) -> Checked<Self::Elem> {
        Ok(m)
    }

    /// Divides a list by a local generator of a modulus, if it lies in that ideal, and says whether it did.
    #[inline]
    fn divide_at(self, list: &mut [Self::Elem], at: &Modulus<Self>) -> Checked<bool> {
        self.divide_all(list, &at.value)
    }

    /// The same as often as possible, for a nonzero list. Gives the exponent.
    #[inline]
    fn remove_at(self, list: &mut [Self::Elem], at: &Modulus<Self>) -> Checked<usize> {
        self.remove(list, &at.value)
    }

    /// For a list that is not in the ideal of a modulus: an element that shares a proper factor with that,
    /// if all the list does.
    fn shared_factor<'a>(
        self,
        list: impl Iterator<Item = &'a Self::Elem> + Clone,
        at: &Modulus<Self>,
    ) -> Checked<Option<Self::Elem>>
    where
        Self::Elem: 'a,
    {
        Ok(Some(self.common_divisor(&at.value, list)?).filter(|common| !self.is_unit(common)))
    }
}

impl<T: CheckedInteger> PrincipalDomain for Integers<T> {
    type Ideal = T;
    type Residues<'a> = Modulo<'a, T>;

    #[inline]
    fn ideal(self, m: &T) -> T {
        m.clone()
    }

    #[inline]
    fn residues<'a>(self, m: &'a T) -> Checked<Modulo<'a, T>>
    where
        Self: 'a,
    {
        Modulo::new(m)
    }

    fn factor(self, m: &T, hints: &[Integer], effort: u64) -> Checked<Vec<(T, bool)>> {
        let factors = factor(&m.export(), hints, effort).into_iter();
        factors.map(|x| Ok((T::import(&x.base)?, x.primality != Primality::Composite))).collect()
    }

    #[inline]
    fn as_small(self, m: &T) -> Option<i64> {
        m.to_small()
    }

    fn root(self, m: T) -> Checked<T> {
        T::import(&least_root(m.export()))
    }
}

/// Why the work at a modulus ended early.
pub(crate) enum Stop<E> {
    Overflow,
    /// The primes of the modulus behave differently: this shares a proper factor with it.
    Divisor(E),
}

impl<E> Stop<E> {
    /// A prime does not split.
    pub fn at_a_prime(self) -> Overflow {
        assert!(matches!(self, Stop::Overflow), "a modulus that passes as a prime is composite");
        Overflow
    }

    /// The parts into which the modulus has split.
    pub(super) fn parts<R: PrincipalDomain<Elem = E>>(self, at: &Modulus<R>) -> Checked<Vec<E>> {
        match self {
            Stop::Overflow => Err(Overflow),
            Stop::Divisor(divisor) => at.ring.split_by(&at.value, &divisor),
        }
    }
}

impl<E> From<Overflow> for Stop<E> {
    fn from(_: Overflow) -> Self {
        Stop::Overflow
    }
}

impl<E> From<Divisor<E>> for Stop<E> {
    fn from(Divisor(divisor): Divisor<E>) -> Self {
        Stop::Divisor(divisor)
    }
}

/// A value at one modulus, unless the work ended early.
pub(crate) type Local<R, T> = Result<T, Stop<<R as CommutativeRing>::Elem>>;

/// A nonzero non-unit N. It is treated as a prime until its primes behave differently.
pub(crate) struct Modulus<R: PrincipalDomain> {
    pub ring: R,
    pub value: R::Elem,
    /// Whether it is known to pass as a prime.
    pub is_prime: bool,
    pub ideal: R::Ideal,
}

impl<R: PrincipalDomain> Modulus<R> {
    #[inline]
    pub fn new(ring: R, value: R::Elem, is_prime: bool) -> Self {
        Modulus { ring, ideal: ring.ideal(&value), value, is_prime }
    }

    #[inline]
    pub fn residues(&self) -> Checked<R::Residues<'_>> {
        self.ring.residues(&self.ideal)
    }

    /// Makes a list primitive at each prime of N, and gives the c of its content Nᶜ there.
    #[inline]
    pub fn remove_content(&self, list: &mut [R::Elem]) -> Local<R, usize> {
        let exponent = self.ring.remove_at(list, self)?;
        if self.is_prime { Ok(exponent) } else { self.divides(list.iter()).map(|_| exponent) }
    }

    /// Whether N divides each of some elements. If it does not, none of its primes may.
    #[inline]
    pub fn divides<'a>(&self, list: impl Iterator<Item = &'a R::Elem> + Clone) -> Local<R, bool>
    where
        R::Elem: 'a,
    {
        let residues = self.residues()?;
        let divides = list.clone().all(|x| residues.is_zero(&residues.residue(x.clone())));
        if !divides
            && !self.is_prime
            && let Some(common) = self.ring.shared_factor(list, self)?
        {
            return Err(Stop::Divisor(common));
        }
        Ok(divides)
    }
}
