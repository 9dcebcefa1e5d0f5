//! The trait of commutative rings, over which polynomials and matrices are written once, and the
//! rings Z and Q.
//!
//! As in FLINT's `gr`, a ring is a small value that is passed to each operation, since an element
//! alone does not know its modulus or its table of products.

use std::fmt::Debug;
use std::marker::PhantomData;

use rug::ops::NegAssign;
use rug::{Integer, Rational};

use super::integer::{Checked, CheckedInteger, Overflow};

/// A value, unless an operation of the ring R has failed.
pub(crate) type Exact<R, T = ()> = Result<T, <R as CommutativeRing>::Error>;

/// A commutative ring, and one representation for each of its elements.
pub(crate) trait CommutativeRing: Copy {
    /// The default only fills space; it need not be [zero](CommutativeRing::zero).
    type Elem: Clone + Debug + Default + Ord;
    /// Why an operation gives no result: an overflow, or a zero divisor.
    type Error: Debug;

    fn integer(self, k: i64) -> Self::Elem;
    fn is_zero(self, x: &Self::Elem) -> bool;
    fn negate(self, x: &mut Self::Elem) -> Exact<Self>;
    fn add(self, sum: &mut Self::Elem, x: &Self::Elem) -> Exact<Self>;
    fn subtract(self, sum: &mut Self::Elem, x: &Self::Elem) -> Exact<Self>;
    /// Adds x·y.
    fn add_product(self, sum: &mut Self::Elem, x: &Self::Elem, y: &Self::Elem) -> Exact<Self>;
    /// x/y for y ≠ 0, if y divides x.
    fn quotient(self, x: &Self::Elem, y: &Self::Elem) -> Exact<Self, Option<Self::Elem>>;

    #[inline]
    fn zero(self) -> Self::Elem {
        Self::Elem::default()
    }

    #[inline]
    fn mul(self, x: &Self::Elem, y: &Self::Elem) -> Exact<Self, Self::Elem> {
        let mut product = self.zero();
        self.add_product(&mut product, x, y)?;
        Ok(product)
    }

    /// Multiplies x by y in place.
    #[inline]
    fn multiply(self, x: &mut Self::Elem, y: &Self::Elem) -> Exact<Self> {
        self.mul(x, y).map(|product| *x = product)
    }

    /// Divides by a y ≠ 0 that is known to divide x.
    fn divide_exactly(self, x: &mut Self::Elem, y: &Self::Elem) -> Exact<Self> {
        *x = self.quotient(x, y)?.expect("the division is exact");
        Ok(())
    }

    fn power(self, x: &Self::Elem, exponent: &Integer) -> Exact<Self, Self::Elem> {
        power_by(self.integer(1), x, exponent, |x, y| self.mul(x, y))
    }

    /// Scales a list whose first entry is not zero by a nonzero fraction. The default, for fields,
    /// makes that entry 1. An order makes it an integer of Z, and the coordinates coprime.
    fn normalise(self, list: &mut [Self::Elem]) -> Exact<Self> {
        let mut inverse = self.integer(1);
        self.divide_exactly(&mut inverse, &list[0])?;
        self.scale_all(list, &inverse)
    }

    /// A list without its leading zeros.
    #[inline]
    fn trimmed(self, list: &[Self::Elem]) -> &[Self::Elem] {
        &list[list.iter().take_while(|x| self.is_zero(x)).count()..]
    }

    #[inline]
    fn scale_all(self, list: &mut [Self::Elem], factor: &Self::Elem) -> Exact<Self> {
        list.iter_mut().try_for_each(|x| self.multiply(x, factor))
    }
}

/// x to a power that is not negative, by repeated squaring.
pub(crate) fn power_by<T, E>(
    one: T,
    x: &T,
    exponent: &Integer,
    mul: impl Fn(&T, &T) -> Result<T, E>,
) -> Result<T, E> {
    (0..exponent.significant_bits()).rev().try_fold(one, |power, bit| {
        let square = mul(&power, &power)?;
        if exponent.get_bit(bit) { mul(&square, x) } else { Ok(square) }
    })
}

/// Z or an order of a number field, with a basis over Z that starts with 1.
pub(crate) trait NumberRing: CommutativeRing<Error = Overflow> {
    fn with_coordinates(self, coordinates: &[Integer]) -> Checked<Self::Elem>;
}

/// Z, with elements of type `T`: `i64`, `i128` or GMP's.
pub(crate) struct Integers<T = Integer>(PhantomData<T>);

/// Z, where nothing overflows.
pub(crate) const Z: Integers = Integers::new();

impl<T> Integers<T> {
    pub const fn new() -> Self {
        Integers(PhantomData)
    }
}

impl<T> Copy for Integers<T> {}
impl<T> Clone for Integers<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: CheckedInteger> CommutativeRing for Integers<T> {
    type Elem = T;
    type Error = Overflow;

    #[inline]
    fn integer(self, k: i64) -> T {
        k.into()
    }

    #[inline]
    fn is_zero(self, x: &T) -> bool {
        x.is_zero()
    }

    #[inline]
    fn negate(self, x: &mut T) -> Checked<()> {
        x.negate()
    }

    #[inline]
    fn add(self, sum: &mut T, x: &T) -> Checked<()> {
        sum.add(x)
    }

    #[inline]
    fn subtract(self, sum: &mut T, x: &T) -> Checked<()> {
        sum.subtract(x)
    }

    #[inline]
    fn add_product(self, sum: &mut T, x: &T, y: &T) -> Checked<()> {
        sum.add_product(x, y)
    }

    #[inline]
    fn multiply(self, x: &mut T, y: &T) -> Checked<()> {
        x.multiply(y)
    }

    fn quotient(self, x: &T, y: &T) -> Checked<Option<T>> {
        let mut quotient = x.clone();
        x.is_multiple(y).then(|| quotient.divide_exactly(y).map(|()| quotient)).transpose()
    }

    fn divide_exactly(self, x: &mut T, y: &T) -> Checked<()> {
        x.divide_exactly(y)
    }

    fn normalise(self, list: &mut [T]) -> Checked<()> {
        let mut divisor = content(list.iter())?;
        if list[0].is_negative() {
            divisor.negate()?;
        }
        list.iter_mut().try_for_each(|x| x.divide_exactly(&divisor))
    }
}

/// The gcd of some integers.
pub(crate) fn content<'a, T: CheckedInteger>(list: impl IntoIterator<Item = &'a T>) -> Checked<T> {
    let mut gcd = T::default();
    for x in list {
        gcd.take_gcd(x)?;
        if gcd.bits() == 1 {
            break;
        }
    }
    Ok(gcd)
}

/// Q. It never overflows.
#[derive(Clone, Copy)]
pub(crate) struct Rationals;

impl CommutativeRing for Rationals {
    type Elem = Rational;
    type Error = Overflow;

    fn integer(self, k: i64) -> Rational {
        k.into()
    }

    fn is_zero(self, x: &Rational) -> bool {
        x.is_zero()
    }

    fn negate(self, x: &mut Rational) -> Checked<()> {
        x.neg_assign();
        Ok(())
    }

    fn add(self, sum: &mut Rational, x: &Rational) -> Checked<()> {
        *sum += x;
        Ok(())
    }

    fn subtract(self, sum: &mut Rational, x: &Rational) -> Checked<()> {
        *sum -= x;
        Ok(())
    }

    fn add_product(self, sum: &mut Rational, x: &Rational, y: &Rational) -> Checked<()> {
        if !x.is_zero() && !y.is_zero() {
            *sum += Rational::from(x * y);
        }
        Ok(())
    }

    fn quotient(self, x: &Rational, y: &Rational) -> Checked<Option<Rational>> {
        Ok(Some((x / y).into()))
    }
}

/// Some fractions as numerators over their least common denominator.
pub(crate) fn over_denominator<'a>(
    list: impl IntoIterator<Item = &'a Rational, IntoIter: Clone>,
) -> (Vec<Integer>, Integer) {
    let list = list.into_iter();
    let denominator = list.clone().fold(Integer::from(1), |lcm, x| lcm.lcm(x.denom()));
    (list.map(|x| cleared(x, &denominator)).collect(), denominator)
}

/// x times a multiple of its denominator.
pub(crate) fn cleared(x: &Rational, multiple: &Integer) -> Integer {
    Integer::from(multiple.div_exact_ref(x.denom())) * x.numer()
}
