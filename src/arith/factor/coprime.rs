//! What gcds alone can tell of a factorisation, in any ring that has them.

use crate::arith::algebra::{CommutativeRing, Integers};
use crate::arith::integer::{Checked, CheckedInteger, Overflow};

/// A domain in which any two elements have a greatest common divisor.
pub(crate) trait GcdDomain: CommutativeRing<Error = Overflow> {
    fn gcd(self, x: &Self::Elem, y: &Self::Elem) -> Checked<Self::Elem>;
    fn is_unit(self, x: &Self::Elem) -> bool;

    /// Divides a list by d ≠ 0 if that divides all of it, and says whether it did.
    fn divide_all(self, list: &mut [Self::Elem], d: &Self::Elem) -> Checked<bool>;

    /// Divides a nonzero list by the highest power of a non-unit d that divides all of it, and gives
    /// the exponent.
    fn remove(self, list: &mut [Self::Elem], d: &Self::Elem) -> Checked<usize> {
        let mut exponent = 0;
        while self.divide_all(list, d)? {
            exponent += 1;
            if exponent == 16 {
                exponent += 2 * self.remove(list, &self.mul(d, d)?)?;
            }
        }
        Ok(exponent)
    }

    /// The gcd of x and a list.
    fn common_divisor<'a>(
        self,
        x: &Self::Elem,
        list: impl IntoIterator<Item = &'a Self::Elem>,
    ) -> Checked<Self::Elem>
    where
        Self::Elem: 'a,
    {
        let mut common = x.clone();
        for y in list {
            if self.is_unit(&common) {
                break;
            }
            common = self.gcd(&common, y)?;
        }
        Ok(common)
    }

    /// Pairwise coprime non-units of whose powers both n ≠ 0 and gcd(n, other) are products, up to units.
    fn split_by(self, n: &Self::Elem, other: &Self::Elem) -> Checked<Vec<Self::Elem>> {
        let mut coprime: Vec<Self::Elem> = Vec::new();
        let mut pending = vec![n.clone(), self.gcd(n, other)?];
        'pending: while let Some(mut x) = pending.pop() {
            if self.is_unit(&x) {
                continue;
            }
            for place in 0..coprime.len() {
                let gcd = self.gcd(&x, &coprime[place])?;
                if !self.is_unit(&gcd) {
                    let mut y = coprime.swap_remove(place);
                    self.remove(std::slice::from_mut(&mut x), &gcd)?;
                    self.remove(std::slice::from_mut(&mut y), &gcd)?;
                    pending.extend([x, y, gcd]);
                    continue 'pending;
                }
            }
            coprime.push(x);
        }
        Ok(coprime)
    }
}

impl<T: CheckedInteger> GcdDomain for Integers<T> {
    fn gcd(self, x: &T, y: &T) -> Checked<T> {
        let mut gcd = x.clone();
        gcd.take_gcd(y).map(|()| gcd)
    }

    #[inline]
    fn is_unit(self, x: &T) -> bool {
        x.bits() == 1
    }

    #[inline]
    fn divide_all(self, list: &mut [T], d: &T) -> Checked<bool> {
        let divides = list.iter().all(|x| x.is_multiple(d));
        if divides {
            list.iter_mut().try_for_each(|x| x.divide_exactly(d))?;
        }
        Ok(divides)
    }
}
