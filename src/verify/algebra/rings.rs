//! Z, Q and the residue rings.

use malachite_base::num::arithmetic::traits::{DivExact, DivRem, Gcd, Lcm, Mod, ModInverse, Sign};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use malachite_q::Rational;

use super::CommutativeRing;
use crate::verify::{Checked, budget};

#[derive(Clone, Copy)]
pub(crate) struct Integers;

#[derive(Clone, Copy)]
pub(crate) struct Rationals;

/// Records so many products of x and y.
fn record<T>(products: u64, x: T, y: T)
where
    T: SignificantBits,
{
    budget::record(products * budget::product(x.significant_bits(), y.significant_bits()));
}

/// x, if it is below 2⁶² in absolute value. Most numbers are, and their products need no big integers.
#[inline(always)]
fn word(x: &Integer) -> Option<i64> {
    match *x.unsigned_abs_ref().as_limbs_asc() {
        [] => Some(0),
        [size] if size.leading_zeros() > 1 => {
            Some(if x.sign().is_lt() { -(size as i64) } else { size as i64 })
        }
        _ => None,
    }
}

#[inline(always)]
fn word_product(x: &Integer, y: &Integer) -> Option<i64> {
    let product = word(x)?.checked_mul(word(y)?)?;
    budget::record(budget::product(0, 0));
    Some(product)
}

impl CommutativeRing for Integers {
    type Element = Integer;

    fn integer(self, k: impl Into<Integer>) -> Integer {
        k.into()
    }

    fn is_zero(self, x: &Integer) -> bool {
        x.unsigned_abs_ref().as_limbs_asc().is_empty()
    }

    fn bits(self, x: &Integer) -> u64 {
        let limbs = x.unsigned_abs_ref().as_limbs_asc();
        8 * size_of_val(limbs) as u64 - limbs.last().map_or(0, |top| top.leading_zeros().into())
    }

    // A sum costs less than the product that made its term.
    fn add(self, x: Integer, y: &Integer) -> Integer {
        word(&x).zip(word(y)).map_or_else(|| x + y, |(x, y)| (x + y).into())
    }

    fn sub(self, x: Integer, y: &Integer) -> Integer {
        word(&x).zip(word(y)).map_or_else(|| x - y, |(x, y)| (x - y).into())
    }

    fn mul(self, x: &Integer, y: &Integer) -> Integer {
        if let Some(product) = word_product(x, y) {
            return product.into();
        }
        record(1, x, y);
        x * y
    }

    fn add_product(self, sum: &mut Integer, x: &Integer, y: &Integer) {
        match word(sum).and_then(|sum| sum.checked_add(word_product(x, y)?)) {
            Some(total) => *sum = total.into(),
            None => *sum += self.mul(x, y),
        }
    }

    fn quotient(self, x: &Integer, y: &Integer) -> Checked<Option<Integer>> {
        record(2, x, y);
        Ok((*y != 0).then(|| x.div_rem(y)).filter(|(_, rest)| *rest == 0).map(|(q, _)| q))
    }

    fn exact_quotient(self, x: Integer, y: &Integer) -> Checked<Integer> {
        if let Some((x, y)) = word(&x).zip(word(y)) {
            return Ok((x / y).into());
        }
        record(1, &x, y);
        Ok(x.div_exact(y))
    }
}

/// The gcd of some integers.
pub(crate) fn content<'a>(list: impl IntoIterator<Item = &'a Integer>) -> Integer {
    let step = |gcd: Natural, x: &Integer| {
        record(20, &gcd, x.unsigned_abs_ref());
        gcd.gcd(x.unsigned_abs_ref())
    };
    list.into_iter().fold(Natural::default(), step).into()
}

/// The least common denominator of some numbers, and their products with it.
pub(crate) fn clear_denominators(list: &[Rational]) -> Checked<(Integer, Vec<Integer>)> {
    let mut common = Natural::from(1u32);
    for q in list.iter().map(Rational::denominator_ref).filter(|q| **q != 1u32) {
        budget::charge(24, common.significant_bits() + q.significant_bits())?;
        common = common.lcm(q);
    }
    budget::reserve(list.len() as u64, common.significant_bits())?;
    let cleared = |x: &Rational| {
        let (p, q) = x.numerator_and_denominator_ref();
        Integer::from_sign_and_abs(
            x.sign().is_ge(),
            if *q == common { p.clone() } else { p * (&common / q) },
        )
    };
    let numerators = list.iter().map(cleared).collect();
    Ok((common.into(), numerators))
}

impl CommutativeRing for Rationals {
    type Element = Rational;

    fn integer(self, k: impl Into<Integer>) -> Rational {
        k.into().into()
    }

    fn is_zero(self, x: &Rational) -> bool {
        *x == 0
    }

    fn bits(self, x: &Rational) -> u64 {
        x.significant_bits()
    }

    fn add(self, x: Rational, y: &Rational) -> Rational {
        record(20, &x, y);
        x + y
    }

    fn sub(self, x: Rational, y: &Rational) -> Rational {
        record(20, &x, y);
        x - y
    }

    fn mul(self, x: &Rational, y: &Rational) -> Rational {
        record(20, x, y);
        x * y
    }

    fn quotient(self, x: &Rational, y: &Rational) -> Checked<Option<Rational>> {
        record(20, x, y);
        Ok((*y != 0).then(|| x / y))
    }
}

/// A ring that can be reduced modulo a nonzero ideal m.
pub(crate) trait Modular: CommutativeRing {
    type Modulus;

    /// The length of a residue, for the budget.
    fn residue_bits(self, m: &Self::Modulus) -> u64;

    /// The one element that stands for the class of x. That of a multiple of m is zero.
    fn residue(self, x: Self::Element, m: &Self::Modulus) -> Self::Element;

    /// An inverse of the residue x, if it has one.
    fn inverse_modulo(self, x: &Self::Element, m: &Self::Modulus)
    -> Checked<Option<Self::Element>>;
}

/// For m ≥ 1.
impl Modular for Integers {
    type Modulus = Integer;

    fn residue_bits(self, m: &Integer) -> u64 {
        m.significant_bits()
    }

    fn residue(self, x: Integer, m: &Integer) -> Integer {
        record(2, &x, m);
        x.mod_op(m)
    }

    fn inverse_modulo(self, x: &Integer, m: &Integer) -> Checked<Option<Integer>> {
        record(40, m, m);
        let x = Some(x.unsigned_abs_ref()).filter(|x| **x != 0u32);
        Ok(x.and_then(|x| x.mod_inverse(m.unsigned_abs_ref())).map(Integer::from))
    }
}

/// R/(m), from R and m. Its elements are the residues.
pub(crate) struct Residues<'a, R: Modular>(pub R, pub &'a R::Modulus);

impl<R: Modular> Clone for Residues<'_, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R: Modular> Copy for Residues<'_, R> {}

impl<R: Modular> Residues<'_, R> {
    /// The residues of some elements of R.
    pub fn reduced(self, list: &[R::Element]) -> Checked<Vec<R::Element>> {
        budget::reserve(list.len() as u64, self.0.residue_bits(self.1))?;
        Ok(list.iter().map(|x| self.0.residue(x.clone(), self.1)).collect())
    }
}

impl<R: Modular> CommutativeRing for Residues<'_, R> {
    type Element = R::Element;

    fn integer(self, k: impl Into<Integer>) -> R::Element {
        self.0.residue(self.0.integer(k), self.1)
    }

    fn is_zero(self, x: &R::Element) -> bool {
        self.0.is_zero(x)
    }

    fn bits(self, _: &R::Element) -> u64 {
        self.0.residue_bits(self.1)
    }

    fn add(self, x: R::Element, y: &R::Element) -> R::Element {
        self.0.residue(self.0.add(x, y), self.1)
    }

    fn sub(self, x: R::Element, y: &R::Element) -> R::Element {
        self.0.residue(self.0.sub(x, y), self.1)
    }

    fn mul(self, x: &R::Element, y: &R::Element) -> R::Element {
        self.0.residue(self.0.mul(x, y), self.1)
    }

    fn add_product(self, sum: &mut R::Element, x: &R::Element, y: &R::Element) {
        *sum = self.add(self.0.mul(x, y), sum);
    }

    fn quotient(self, x: &R::Element, y: &R::Element) -> Checked<Option<R::Element>> {
        if *y == self.0.one() {
            return Ok(Some(x.clone()));
        }
        Ok(self.0.inverse_modulo(y, self.1)?.map(|inverse| self.mul(x, &inverse)))
    }
}
