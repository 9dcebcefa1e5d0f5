//! Exact integers behind one trait, so that an algorithm runs first in machine integers and, if
//! they overflow, again in GMP.

use std::fmt::Debug;

use rug::Integer;
use rug::ops::{DivRounding, NegAssign};

/// A result did not fit the machine integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Overflow;

/// An exact value, unless it does not fit.
pub(crate) type Fit<T> = Result<T, Overflow>;

/// Unwraps the result of a computation that was run over [`Integer`].
pub(crate) fn unbounded<T>(value: Fit<T>) -> T {
    value.expect("big integers do not overflow")
}

/// An integer whose every operation is exact or reports [`Overflow`].
pub(crate) trait Whole: Clone + Debug + Default + Ord + From<i64> + 'static {
    /// The greatest value of a machine integer.
    const LARGEST: Option<Self>;

    fn import(value: &Integer) -> Fit<Self>;
    fn export(&self) -> Integer;
    fn to_small(&self) -> Option<i64>;
    fn is_zero(&self) -> bool;
    fn is_negative(&self) -> bool;
    /// The number of bits of the absolute value.
    fn bits(&self) -> u32;
    fn negate(&mut self) -> Fit<()>;
    fn add(&mut self, other: &Self) -> Fit<()>;
    fn subtract(&mut self, other: &Self) -> Fit<()>;
    /// Adds x·y.
    fn add_product(&mut self, x: &Self, y: &Self) -> Fit<()>;
    /// Adds x·k.
    fn add_multiple(&mut self, x: &Self, k: i64) -> Fit<()>;
    /// Becomes ⌊self · 2^exponent⌋.
    fn scale(&mut self, exponent: i64) -> Fit<()>;
    /// ⌊self / divisor⌋ for a positive divisor.
    fn floor_quotient(&self, divisor: &Self) -> Self;
    /// ⌊√self⌋ for self ≥ 0.
    fn floor_sqrt(&self) -> Self;

    #[inline]
    fn times(&self, other: &Self) -> Fit<Self> {
        let mut product = Self::default();
        product.add_product(self, other)?;
        Ok(product)
    }

    #[inline]
    fn scaled(&self, exponent: i64) -> Fit<Self> {
        let mut copy = self.clone();
        copy.scale(exponent)?;
        Ok(copy)
    }

    #[inline]
    fn magnitude(&self) -> Fit<Self> {
        let mut copy = self.clone();
        if copy.is_negative() {
            copy.negate()?;
        }
        Ok(copy)
    }
}

#[inline]
fn store<T>(target: &mut T, value: Option<T>) -> Fit<()> {
    *target = value.ok_or(Overflow)?;
    Ok(())
}

macro_rules! machine_integer {
    ($type:ty) => {
        #[allow(clippy::useless_conversion, reason = "the body serves two widths")]
        impl Whole for $type {
            const LARGEST: Option<Self> = Some(Self::MAX);

            #[inline]
            fn import(value: &Integer) -> Fit<Self> {
                value.to_i64().map(Self::from).or_else(|| value.try_into().ok()).ok_or(Overflow)
            }

            #[inline]
            fn export(&self) -> Integer {
                match self.to_small() {
                    Some(0) => Integer::new(),
                    Some(small) => small.into(),
                    None => (*self).into(),
                }
            }

            #[inline]
            fn to_small(&self) -> Option<i64> {
                (*self).try_into().ok()
            }

            #[inline]
            fn is_zero(&self) -> bool {
                *self == 0
            }

            #[inline]
            fn is_negative(&self) -> bool {
                *self < 0
            }

            #[inline]
            fn bits(&self) -> u32 {
                Self::BITS - self.unsigned_abs().leading_zeros()
            }

            #[inline]
            fn negate(&mut self) -> Fit<()> {
                store(self, self.checked_neg())
            }

            #[inline]
            fn add(&mut self, other: &Self) -> Fit<()> {
                store(self, self.checked_add(*other))
            }

            #[inline]
            fn subtract(&mut self, other: &Self) -> Fit<()> {
                store(self, self.checked_sub(*other))
            }

            #[inline]
            fn add_product(&mut self, x: &Self, y: &Self) -> Fit<()> {
                let product = match (x.to_small(), y.to_small()) {
                    (Some(x), Some(y)) => Self::from(x).checked_mul(y.into()),
                    _ => x.checked_mul(*y),
                };
                self.add(&product.ok_or(Overflow)?)
            }

            #[inline]
            fn add_multiple(&mut self, x: &Self, k: i64) -> Fit<()> {
                self.add_product(x, &k.into())
            }

            #[inline]
            fn scale(&mut self, exponent: i64) -> Fit<()> {
                let distance = exponent.unsigned_abs().min((Self::BITS - 1).into()) as u32;
                if exponent <= 0 {
                    *self >>= distance;
                    return Ok(());
                }
                let shifted = *self << distance;
                let exact = shifted >> distance == *self
                    && (exponent < i64::from(Self::BITS) || *self == 0);
                store(self, exact.then_some(shifted))
            }

            #[inline]
            fn floor_quotient(&self, divisor: &Self) -> Self {
                match (self.to_small(), divisor.to_small()) {
                    (Some(x), Some(y)) => x.div_euclid(y).into(),
                    _ => self.div_euclid(*divisor),
                }
            }

            #[inline]
            fn floor_sqrt(&self) -> Self {
                // Floating point proposes a root, and two products test it.
                let approximation =
                    self.to_small().map_or_else(|| *self as f64, |small| small as f64);
                let root = Self::from(approximation.sqrt() as i64);
                let fits =
                    |root: Self| root.checked_mul(root).is_some_and(|square| square <= *self);
                if fits(root) && !fits(root + 1) { root } else { self.isqrt() }
            }
        }
    };
}

machine_integer!(i64);
machine_integer!(i128);

impl Whole for Integer {
    const LARGEST: Option<Self> = None;

    fn import(value: &Integer) -> Fit<Self> {
        Ok(value.clone())
    }

    fn export(&self) -> Integer {
        self.clone()
    }

    fn to_small(&self) -> Option<i64> {
        self.to_i64()
    }

    fn is_zero(&self) -> bool {
        Integer::is_zero(self)
    }

    fn is_negative(&self) -> bool {
        Integer::is_negative(self)
    }

    fn bits(&self) -> u32 {
        self.significant_bits()
    }

    fn negate(&mut self) -> Fit<()> {
        self.neg_assign();
        Ok(())
    }

    fn add(&mut self, other: &Self) -> Fit<()> {
        *self += other;
        Ok(())
    }

    fn subtract(&mut self, other: &Self) -> Fit<()> {
        *self -= other;
        Ok(())
    }

    fn add_product(&mut self, x: &Self, y: &Self) -> Fit<()> {
        *self += x * y;
        Ok(())
    }

    fn add_multiple(&mut self, x: &Self, k: i64) -> Fit<()> {
        *self += x * k;
        Ok(())
    }

    fn scale(&mut self, exponent: i64) -> Fit<()> {
        *self <<= exponent as isize;
        Ok(())
    }

    fn floor_quotient(&self, divisor: &Self) -> Self {
        self.div_floor(divisor).into()
    }

    fn floor_sqrt(&self) -> Self {
        self.sqrt_ref().into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn operations<T: Whole>(x: &Integer, y: &Integer, exponent: i64) -> [Fit<Integer>; 7] {
        let (x, y) = (T::import(x).unwrap(), T::import(y).unwrap());
        let changed = |change: &dyn Fn(&mut T) -> Fit<()>| {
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

    fn check_width<T: Whole>(bits: u32) {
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
