//! Rectangles in the complex plane, as a ring.

use malachite_nz::integer::Integer;

use super::Checked;
use super::algebra::CommutativeRing;
use super::interval::{Complex, Interval};

/// Each result contains the exact one, and has about so many bits.
#[derive(Clone, Copy)]
pub(crate) struct Complexes(pub u64);

impl Complex {
    pub fn map(&self, part: impl Fn(&Interval) -> Interval) -> Complex {
        Complex { re: part(&self.re), im: part(&self.im) }
    }
}

impl CommutativeRing for Complexes {
    type Element = Complex;

    fn integer(self, k: impl Into<Integer>) -> Complex {
        Complex::real(Interval::whole(k, self.0))
    }

    fn is_zero(self, x: &Complex) -> bool {
        x.re.is_zero() && x.im.is_zero()
    }

    fn bits(self, _: &Complex) -> u64 {
        2 * self.0
    }

    fn add(self, x: Complex, y: &Complex) -> Complex {
        Complex { re: x.re + &y.re, im: x.im + &y.im }
    }

    fn sub(self, x: Complex, y: &Complex) -> Complex {
        x.minus(y)
    }

    fn mul(self, x: &Complex, y: &Complex) -> Complex {
        x.times_plus(y, &self.zero())
    }

    fn quotient(self, x: &Complex, y: &Complex) -> Checked<Option<Complex>> {
        let (norm, product) = (y.norm(), self.mul(x, &Complex { re: y.re.clone(), im: -&y.im }));
        let quotient = || Ok(Complex { re: product.re.over(&norm)?, im: product.im.over(&norm)? });
        norm.is_positive().then(quotient).transpose()
    }
}
