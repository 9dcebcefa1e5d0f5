//! Residue rings: Z/m for any m, and the quotients of orders. Roots of polynomials in them.

use rug::Integer;
use rug::ops::DivRounding;

use super::arithmetic::Coefficients;
use super::polynomial::{divide, gcd, product, value};
use crate::arith::algebra::{CommutativeRing, Exact, NumberRing, power_by};
use crate::arith::integer::{Checked, CheckedInteger, Overflow, unbounded};
use crate::arith::module::{self, Vector};

/// In a field of at most this many elements, roots are found by trial.
const TRIAL_SIZE: u32 = 64;

/// A finite ring.
pub(crate) trait ResidueRing: CommutativeRing {
    fn size(self) -> Integer;

    /// The residue of an element of the ring of which this is a quotient. It is its own lift.
    fn residue(self, x: Self::Elem) -> Self::Elem;

    /// The elements are numbered from 0, in increasing order over Z.
    fn element(self, index: &Integer) -> Exact<Self, Self::Elem>;
}

/// An element that shares a proper factor with the modulus, and was met on the way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Divisor<T = Integer>(pub T);

/// Z/m for m ≥ 2, with its elements in 0..m.
///
/// The modulus need not be prime: a division either holds modulo each of its primes, or fails with a
/// [`Divisor`] of it.
pub(crate) struct Modulo<'a, T = Integer>(&'a T);

impl<T> Copy for Modulo<'_, T> {}
impl<T> Clone for Modulo<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'a, T: CheckedInteger> Modulo<'a, T> {
    /// Fails unless m² fits, after which no operation can overflow.
    #[inline]
    pub fn new(modulus: &'a T) -> Checked<Self> {
        let fits = T::LARGEST.is_none() || modulus.times(modulus).is_ok();
        fits.then_some(Modulo(modulus)).ok_or(Overflow)
    }

    #[inline]
    pub fn residues(self, list: &[T]) -> Coefficients<T> {
        list.iter().map(|x| self.residue(x.clone())).collect()
    }

    /// The inverse of a residue other than 0.
    pub fn inverse(self, x: &T) -> Result<T, Divisor<T>> {
        x.inverse(self.0).ok_or_else(|| Divisor(x.clone()))
    }

    #[inline]
    fn apply(self, x: &mut T, operation: impl FnOnce(&mut T) -> Checked<()>) -> Exact<Self> {
        operation(x).expect("the square of the modulus fits");
        x.reduce(self.0);
        Ok(())
    }
}

impl<'a> From<&'a Integer> for Modulo<'a> {
    fn from(modulus: &'a Integer) -> Self {
        Modulo(modulus)
    }
}

impl<T: CheckedInteger> CommutativeRing for Modulo<'_, T> {
    type Elem = T;
    type Error = Divisor<T>;

    #[inline]
    fn integer(self, k: i64) -> T {
        self.residue(k.into())
    }

    #[inline]
    fn is_zero(self, x: &T) -> bool {
        x.is_zero()
    }

    #[inline]
    fn negate(self, x: &mut T) -> Exact<Self> {
        self.apply(x, T::negate)
    }

    #[inline]
    fn add(self, sum: &mut T, x: &T) -> Exact<Self> {
        self.apply(sum, |sum| sum.add(x))
    }

    #[inline]
    fn subtract(self, sum: &mut T, x: &T) -> Exact<Self> {
        self.apply(sum, |sum| sum.subtract(x))
    }

    #[inline]
    fn add_product(self, sum: &mut T, x: &T, y: &T) -> Exact<Self> {
        self.apply(sum, |sum| sum.add_product(x, y))
    }

    fn quotient(self, x: &T, y: &T) -> Exact<Self, Option<T>> {
        self.mul(x, &self.inverse(y)?).map(Some)
    }
}

impl<T: CheckedInteger> ResidueRing for Modulo<'_, T> {
    fn size(self) -> Integer {
        self.0.export()
    }

    #[inline]
    fn residue(self, mut x: T) -> T {
        x.reduce(self.0);
        x
    }

    fn element(self, index: &Integer) -> Exact<Self, T> {
        Ok(T::import(index).expect("it is below the modulus"))
    }
}

/// R/𝔞 for a nonzero ideal 𝔞 of an order whose elements are vectors of coordinates. As for [`Modulo`],
/// the ideal need not be prime.
#[derive(Clone, Copy)]
pub(crate) struct Quotient<'a, R> {
    pub ring: R,
    /// The [Hermite basis](module::hermite) of 𝔞.
    pub ideal: &'a [Vector],
}

impl<R: NumberRing<Elem = Vector>> Quotient<'_, R> {
    fn apply(
        self,
        x: &mut Vector,
        operation: impl FnOnce(&mut Vector) -> Checked<()>,
    ) -> Exact<Self> {
        unbounded(operation(x));
        *x = self.residue(std::mem::take(x));
        Ok(())
    }
}

impl<R: NumberRing<Elem = Vector>> CommutativeRing for Quotient<'_, R> {
    type Elem = Vector;
    type Error = Divisor<Vector>;

    fn zero(self) -> Vector {
        self.ring.zero()
    }

    fn integer(self, k: i64) -> Vector {
        self.residue(self.ring.integer(k))
    }

    fn is_zero(self, x: &Vector) -> bool {
        self.ring.is_zero(x)
    }

    fn negate(self, x: &mut Vector) -> Exact<Self> {
        self.apply(x, |x| self.ring.negate(x))
    }

    fn add(self, sum: &mut Vector, x: &Vector) -> Exact<Self> {
        self.apply(sum, |sum| self.ring.add(sum, x))
    }

    fn subtract(self, sum: &mut Vector, x: &Vector) -> Exact<Self> {
        self.apply(sum, |sum| self.ring.subtract(sum, x))
    }

    fn add_product(self, sum: &mut Vector, x: &Vector, y: &Vector) -> Exact<Self> {
        self.apply(sum, |sum| self.ring.add_product(sum, x, y))
    }

    /// Of the pairs (z, z·y + 𝔞), the Hermite basis has (1/y, 1) in row n, if y is invertible.
    fn quotient(self, x: &Vector, y: &Vector) -> Exact<Self, Option<Vector>> {
        let n = self.ideal.len();
        let multiples = module::identity(n).into_iter().map(|z| {
            let product = unbounded(self.ring.mul(&z, y));
            [z, product].concat()
        });
        let members = self.ideal.iter().map(|member| [&module::zero(n)[..], member].concat());
        let row = &module::hermite(2 * n, multiples.chain(members), &self.ideal[0][0])[n];
        if row[n] != 1 {
            return Err(Divisor(y.clone()));
        }
        self.mul(x, &row[..n].to_vec()).map(Some)
    }
}

impl<R: NumberRing<Elem = Vector>> ResidueRing for Quotient<'_, R> {
    fn size(self) -> Integer {
        module::index(self.ideal)
    }

    /// It lies in the box that the diagonal of the Hermite basis spans.
    fn residue(self, x: Vector) -> Vector {
        self.ideal.iter().enumerate().rev().fold(x, |x, (i, row)| {
            let quotient = -x[i].clone().div_floor(&row[i]);
            module::plus(x, &quotient, row)
        })
    }

    fn element(self, index: &Integer) -> Exact<Self, Vector> {
        let mut rest = index.clone();
        let digit = |(i, row): (usize, &Vector)| {
            let mut digit = row[i].clone();
            rest.div_rem_mut(&mut digit);
            digit
        };
        Ok(self.ideal.iter().enumerate().map(digit).collect())
    }
}

/// The distinct roots of f ≠ 0 in a **field**, in increasing order (Cantor and Zassenhaus).
pub(crate) fn roots<F: ResidueRing>(field: F, f: &[F::Elem]) -> Exact<F, Vec<F::Elem>> {
    let (size, mut index, mut roots) = (field.size(), Integer::new(), Vec::new());
    let (zero, one) = (field.zero(), field.integer(1));
    let mut pending = vec![gcd(field, f, &[])?];
    if pending[0].len() > 2 && size <= TRIAL_SIZE {
        pending.clear();
        while index < size {
            let x = field.element(&index)?;
            roots.extend(field.is_zero(&value(field, f, &x)?).then_some(x));
            index += 1;
        }
    } else if pending[0].len() > 2 {
        // x^q − x is the product of all x − a.
        let x = [one.clone(), zero.clone()];
        let frobenius = power_modulo(field, &x, &size, &pending[0])?;
        pending[0] = gcd(field, &pending[0], &difference(field, &frobenius, &x)?)?;
    }
    let mut attempts = 0u64;
    while let Some(mut g) = pending.pop() {
        if let [_, constant] = &mut g[..] {
            field.negate(constant)?;
            roots.push(constant.clone());
        } else if g.len() > 2 {
            attempts += 1;
            index = (index.square() + attempts) % &size;
            let s = field.element(&index)?;
            // This vanishes at the a for which s·a has trace 0, or a + s is a nonzero square.
            let half = if size.is_even() {
                let mut trace = Coefficients::new();
                for _ in 1..size.significant_bits() {
                    let square = power_modulo(field, &trace, &2.into(), &g)?;
                    trace = difference(field, &square, &[s.clone(), zero.clone()])?;
                }
                trace
            } else {
                let character = power_modulo(field, &[one.clone(), s], &(size.clone() >> 1), &g)?;
                difference(field, &character, std::slice::from_ref(&one))?
            };
            let part = gcd(field, &g, &half)?;
            pending.extend([divide(field, &g, &part)?.0, part]);
        }
    }
    roots.sort();
    Ok(roots)
}

/// The [`roots`] of an integral polynomial modulo a prime that does not divide it.
pub(crate) fn roots_modulo(f: &[Integer], p: &Integer) -> Vec<Integer> {
    roots(Modulo(p), &Modulo(p).residues(f)).expect("the modulus is prime")
}

/// The remainder of f^exponent by a monic g of positive degree.
fn power_modulo<R: CommutativeRing>(
    ring: R,
    f: &[R::Elem],
    exponent: &Integer,
    g: &[R::Elem],
) -> Exact<R, Coefficients<R::Elem>> {
    power_by(Coefficients::from_elem(ring.integer(1), 1), &f.into(), exponent, |x, y| {
        Ok(divide(ring, &product(ring, ring.trimmed(x), y)?, g)?.1)
    })
}

fn difference<R: CommutativeRing>(
    ring: R,
    f: &[R::Elem],
    g: &[R::Elem],
) -> Exact<R, Coefficients<R::Elem>> {
    let padding = (f.len()..g.len()).map(|_| ring.zero());
    let mut f: Coefficients<_> = padding.chain(f.iter().cloned()).collect();
    f.iter_mut().rev().zip(g.iter().rev()).try_for_each(|(x, y)| ring.subtract(x, y))?;
    Ok(f)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::order::Order;

    fn check_roots_by_trial<F: ResidueRing>(field: F) {
        let (mut rng, size) = (fastrand::Rng::with_seed(6), field.size().to_usize().unwrap());
        let all: Vec<_> = (0..size).map(|k| field.element(&k.into()).unwrap()).collect();
        for _ in 0..12 {
            let tail = (0..rng.usize(..7)).map(|_| all[rng.usize(..size)].clone());
            let f: Vec<_> = std::iter::once(field.integer(-1)).chain(tail).collect();
            let mut expected = all.clone();
            expected.retain(|x| field.is_zero(&value(field, &f, x).unwrap()));
            expected.sort();
            assert_eq!(roots(field, &f).unwrap(), expected, "{f:?} in a field of {size}");
        }
    }

    #[test]
    fn roots_in_finite_fields_are_those_found_by_trial() {
        for p in [2i64, 3, 31, 67, 101] {
            check_roots_by_trial(Modulo::new(&p).unwrap());
            check_roots_by_trial(Modulo::from(&Integer::from(p)));
        }
        // In Z[i], 11 is inert and 10 + i has norm 101. x⁷ + x + 1 is irreducible modulo 2.
        let ring = &Order::of_polynomial(&[1, 0, 1].map(Integer::from));
        for (generators, p) in [(vec![], 11), (vec![vec![10.into(), 1.into()]], 101)] {
            let ideal = &module::hermite(2, generators, &p.into());
            check_roots_by_trial(Quotient { ring, ideal });
        }
        let ring = &Order::of_polynomial(&[1, 0, 0, 0, 0, 0, 1, 1].map(Integer::from));
        check_roots_by_trial(Quotient { ring, ideal: &module::hermite(7, [], &2.into()) });
    }

    #[test]
    fn roots_modulo_a_large_prime() {
        let p = (Integer::from(1) << 127u32) - 1u32;
        let field = Modulo::from(&p);
        let expected = [Integer::from(5), Integer::from(1) << 100u32, p.clone() - 1u32];
        // x² + 1 has no root, as p ≡ 3 mod 4.
        let f = [0, 1, 1, 2].iter().fold(field.residues(&[1, 0, 1].map(Integer::from)), |f, &k| {
            product(field, &f, &[1.into(), p.clone() - &expected[k]]).unwrap()
        });
        assert_eq!(roots(field, &f), Ok(expected.to_vec()));
    }

    #[test]
    fn a_gcd_that_differs_between_primes_splits_the_modulus() {
        assert_eq!(gcd(Modulo(&35i64), &[1, 1], &[1, 8]), Err(Divisor(28)));
        assert_eq!(gcd(Modulo(&7i64), &[1, 1], &[2, 2]).unwrap()[..], [1, 1]);
        assert!(Modulo::new(&(1i64 << 32)).is_err());
    }
}
