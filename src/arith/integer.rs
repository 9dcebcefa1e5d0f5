//! Exact integers behind one trait, so that an algorithm runs first in machine integers and, if
//! they overflow, again in GMP.

use std::fmt::Debug;

use num_traits::{CheckedNeg, CheckedRem, Euclid, PrimInt};
use rug::Integer;
use rug::ops::{DivRounding, NegAssign, RemRoundingAssign};

/// A result did not fit the machine integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Overflow;

/// The result of checked arithmetic: an exact value, unless it overflows.
pub(crate) type Checked<T> = Result<T, Overflow>;

/// Unwraps the result of a computation that was run over [`Integer`].
pub(crate) fn unbounded<T>(value: Checked<T>) -> T {
    value.expect("big integers do not overflow")
}

/// An integer whose every operation is exact or reports [`Overflow`].
pub(crate) trait CheckedInteger:
    Clone + Debug + Default + Ord + From<i64> + 'static
{
    /// The greatest value of a machine integer.
    const LARGEST: Option<Self>;

    fn import(value: &Integer) -> Checked<Self>;
    fn export(&self) -> Integer;
    fn to_small(&self) -> Option<i64>;
    fn is_zero(&self) -> bool;
    fn is_negative(&self) -> bool;
    /// The number of bits of the absolute value.
    fn bits(&self) -> u32;
    fn negate(&mut self) -> Checked<()>;
    fn add(&mut self, other: &Self) -> Checked<()>;
    fn subtract(&mut self, other: &Self) -> Checked<()>;
    /// Adds x·y.
    fn add_product(&mut self, x: &Self, y: &Self) -> Checked<()>;
    /// Adds x·k.
    fn add_multiple(&mut self, x: &Self, k: i64) -> Checked<()>;
    /// Becomes ⌊self · 2^exponent⌋.
    fn scale(&mut self, exponent: i64) -> Checked<()>;
    /// ⌊self / divisor⌋ for a positive divisor.
    fn floor_quotient(&self, divisor: &Self) -> Self;
    /// ⌊√self⌋ for self ≥ 0.
    fn floor_sqrt(&self) -> Self;
    /// Becomes its residue in 0..modulus.
    fn reduce(&mut self, modulus: &Self);
    /// Whether a nonzero number divides it.
    fn is_multiple(&self, divisor: &Self) -> bool;
    fn divide_exactly(&mut self, divisor: &Self) -> Checked<()>;
    /// Becomes its gcd with another.
    fn take_gcd(&mut self, other: &Self) -> Checked<()>;
    /// The inverse of a residue, if it has one.
    fn inverse(&self, modulus: &Self) -> Option<Self>;

    #[inline]
    fn times(&self, other: &Self) -> Checked<Self> {
        let mut product = Self::default();
        product.add_product(self, other)?;
        Ok(product)
    }

    #[inline]
    fn multiply(&mut self, other: &Self) -> Checked<()> {
        self.times(other).map(|product| *self = product)
    }

    #[inline]
    fn scaled(&self, exponent: i64) -> Checked<Self> {
        let mut copy = self.clone();
        copy.scale(exponent)?;
        Ok(copy)
    }

    #[inline]
    fn magnitude(&self) -> Checked<Self> {
        let mut copy = self.clone();
        if copy.is_negative() {
            copy.negate()?;
        }
        Ok(copy)
    }
}

#[inline]
fn store<T>(target: &mut T, value: Option<T>) -> Checked<()> {
    *target = value.ok_or(Overflow)?;
    Ok(())
}

/// A width of machine integers. All but these few operations come from num-traits.
pub(crate) trait Machine:
    PrimInt + CheckedNeg + CheckedRem + Euclid + Debug + Default + From<i64> + Into<i128> + 'static
{
    const MAX: Self;
    const BITS: u32 = 8 * size_of::<Self>() as u32;
}

impl Machine for i64 {
    const MAX: i64 = i64::MAX;
}

impl Machine for i128 {
    const MAX: i128 = i128::MAX;
}

impl<T: Machine> CheckedInteger for T {
    const LARGEST: Option<T> = Some(T::MAX);

    #[inline]
    fn import(value: &Integer) -> Checked<T> {
        value
            .to_small()
            .map(Into::into)
            .or_else(|| num_traits::cast(value.to_i128()?))
            .ok_or(Overflow)
    }

    #[inline]
    fn export(&self) -> Integer {
        match self.to_small() {
            Some(0) => Integer::new(),
            Some(small) => small.into(),
            None => Into::<i128>::into(*self).into(),
        }
    }

    #[inline]
    fn to_small(&self) -> Option<i64> {
        self.to_i64()
    }

    #[inline]
    fn is_zero(&self) -> bool {
        *self == T::zero()
    }

    #[inline]
    fn is_negative(&self) -> bool {
        *self < T::zero()
    }

    #[inline]
    fn bits(&self) -> u32 {
        T::BITS - self.magnitude().map_or(0, T::leading_zeros)
    }

    #[inline]
    fn negate(&mut self) -> Checked<()> {
        store(self, self.checked_neg())
    }

    #[inline]
    fn add(&mut self, other: &T) -> Checked<()> {
        store(self, self.checked_add(other))
    }

    #[inline]
    fn subtract(&mut self, other: &T) -> Checked<()> {
        store(self, self.checked_sub(other))
    }

    #[inline]
    fn add_product(&mut self, x: &T, y: &T) -> Checked<()> {
        let product = match (x.to_small(), y.to_small()) {
            (Some(x), Some(y)) => T::checked_mul(&x.into(), &y.into()),
            _ => x.checked_mul(y),
        };
        CheckedInteger::add(self, &product.ok_or(Overflow)?)
    }

    #[inline]
    fn add_multiple(&mut self, x: &T, k: i64) -> Checked<()> {
        self.add_product(x, &k.into())
    }

    #[inline]
    fn scale(&mut self, exponent: i64) -> Checked<()> {
        let distance = exponent.unsigned_abs().min((T::BITS - 1).into()) as usize;
        if exponent <= 0 {
            return store(self, Some(*self >> distance));
        }
        let shifted = *self << distance;
        let exact =
            shifted >> distance == *self && (exponent < i64::from(T::BITS) || *self == T::zero());
        store(self, exact.then_some(shifted))
    }

    #[inline]
    fn floor_quotient(&self, divisor: &T) -> T {
        match (self.to_small(), divisor.to_small()) {
            (Some(x), Some(y)) => x.div_euclid(y).into(),
            _ => self.div_euclid(divisor),
        }
    }

    #[inline]
    fn floor_sqrt(&self) -> T {
        // Floating point proposes a root, and two products test it.
        let wide: i128 = (*self).into();
        let root = self.to_small().map_or_else(|| wide as f64, |small| small as f64).sqrt() as i64;
        let fits = |root: T| root.checked_mul(&root).is_some_and(|square| square <= *self);
        if fits(root.into()) && !fits(T::one() + root.into()) {
            return root.into();
        }
        num_traits::cast(wide.isqrt()).expect("a root is at most its square")
    }

    #[inline]
    fn reduce(&mut self, modulus: &T) {
        *self = self.rem_euclid(modulus);
    }

    #[inline]
    fn is_multiple(&self, divisor: &T) -> bool {
        self.checked_rem(divisor).is_none_or(|rest| rest == T::zero())
    }

    #[inline]
    fn divide_exactly(&mut self, divisor: &T) -> Checked<()> {
        store(self, self.checked_div(divisor))
    }

    fn take_gcd(&mut self, other: &T) -> Checked<()> {
        let (mut x, mut y) = (other.magnitude()?, self.magnitude()?);
        while y != T::zero() {
            (x, y) = (y, x % y);
        }
        store(self, Some(x))
    }

    fn inverse(&self, modulus: &T) -> Option<T> {
        // x ≡ s·self and y ≡ t·self, where |s| and |t| are at most the modulus.
        let ((mut x, mut s), (mut y, mut t)) = ((*modulus, T::zero()), (*self, T::one()));
        while y != T::zero() {
            (x, s, y, t) = (y, t, x % y, s - x / y * t);
        }
        x.is_one().then(|| s.rem_euclid(modulus))
    }
}

impl CheckedInteger for Integer {
    const LARGEST: Option<Self> = None;

    fn import(value: &Integer) -> Checked<Self> {
        Ok(value.clone())
    }

    fn export(&self) -> Integer {
        self.clone()
    }

    /// The common cases take no branch on the sign, which no processor could predict.
    #[inline]
    fn to_small(&self) -> Option<i64> {
        match *self.as_limbs() {
            [] => Some(0),
            [limb] if i64::try_from(limb).is_ok() => Some(limb as i64 * self.cmp0() as i64),
            _ => self.to_i64(),
        }
    }

    fn is_zero(&self) -> bool {
        Integer::is_zero(self)
    }

    fn is_negative(&self) -> bool {
        Integer::is_negative(self)
    }

    #[inline]
    fn bits(&self) -> u32 {
        self.to_small().map_or_else(|| self.significant_bits(), |small| small.bits())
    }

    fn negate(&mut self) -> Checked<()> {
        self.neg_assign();
        Ok(())
    }

    fn add(&mut self, other: &Self) -> Checked<()> {
        *self += other;
        Ok(())
    }

    fn subtract(&mut self, other: &Self) -> Checked<()> {
        *self -= other;
        Ok(())
    }

    fn add_product(&mut self, x: &Self, y: &Self) -> Checked<()> {
        *self += x * y;
        Ok(())
    }

    fn multiply(&mut self, other: &Self) -> Checked<()> {
        *self *= other;
        Ok(())
    }

    fn add_multiple(&mut self, x: &Self, k: i64) -> Checked<()> {
        *self += x * k;
        Ok(())
    }

    fn scale(&mut self, exponent: i64) -> Checked<()> {
        *self <<= exponent as isize;
        Ok(())
    }

    fn floor_quotient(&self, divisor: &Self) -> Self {
        self.div_floor(divisor).into()
    }

    fn floor_sqrt(&self) -> Self {
        self.sqrt_ref().into()
    }

    fn reduce(&mut self, modulus: &Self) {
        self.rem_euc_assign(modulus);
    }

    fn is_multiple(&self, divisor: &Self) -> bool {
        self.is_divisible(divisor)
    }

    fn divide_exactly(&mut self, divisor: &Self) -> Checked<()> {
        self.div_exact_mut(divisor);
        Ok(())
    }

    fn take_gcd(&mut self, other: &Self) -> Checked<()> {
        self.gcd_mut(other);
        Ok(())
    }

    fn inverse(&self, modulus: &Self) -> Option<Self> {
        self.invert_ref(modulus).map(Integer::from)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn operations<T: CheckedInteger>(
        x: &Integer,
        y: &Integer,
        exponent: i64,
    ) -> [Checked<Integer>; 7] {
        let (x, y) = (T::import(x).unwrap(), T::import(y).unwrap());
        let changed = |change: &dyn Fn(&mut T) -> Checked<()>| {
            let mut copy = x.clone();
            change(&mut copy).map(|()| copy.export())
        };
        [
            changed(&|x| x.add(&y)),
            changed(&|x| x.subtract(&y)),
            changed(&T::negate),
            changed(&|x| x.scale(exponent)),
            x.times(&y).map(|product| product.export()),
            x.magnitude().map(|magnitude| magnitude.export()),
            Ok(x.clone().max(T::default()).floor_sqrt().export()),
        ]
    }

    fn check_width<T: CheckedInteger>(bits: u32) {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..10_000 {
            let [x, y] = [(); 2].map(|()| match rng.u8(..20) {
                0 => Integer::from(-1) << (bits - 1),
                _ => Integer::from(rng.i128(..) >> rng.u32(128 - bits..128)),
            });
            let exponent = rng.i64(-140..140);
            let exact = operations::<Integer>(&x, &y, exponent).map(unbounded);
            let expected = exact.map(|value| T::import(&value).map(|_| value));
            assert_eq!(operations::<T>(&x, &y, exponent), expected, "{x} {y} {exponent}");
        }
    }

    #[test]
    fn machine_integers_are_exact_or_overflow() {
        check_width::<i64>(64);
        check_width::<i128>(128);
    }
}
