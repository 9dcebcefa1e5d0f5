//! Complex numbers over any [`Real`]. Over intervals they are rectangles.

use std::ops::{Add, Mul, Neg, Sub};

use super::{Interval, Real};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Complex<T> {
    pub re: T,
    pub im: T,
}

impl<T> Complex<T> {
    #[inline]
    pub fn map<U>(&self, f: impl Fn(&T) -> U) -> Complex<U> {
        Complex { re: f(&self.re), im: f(&self.im) }
    }
}

impl<T: Real> Complex<T> {
    #[inline]
    pub fn real(re: T) -> Self {
        Complex { im: re.constant(0), re }
    }

    #[inline]
    pub fn conjugate(&self) -> Self {
        Complex { re: self.re.clone(), im: -self.im.clone() }
    }

    /// The squared absolute value.
    #[inline]
    pub fn norm(&self) -> T {
        self.re.square() + self.im.square()
    }

    /// The product with a real number.
    #[inline]
    pub fn times(self, factor: &T) -> Self {
        Complex { re: self.re * factor, im: self.im * factor }
    }

    #[inline]
    pub fn recip(&self) -> Self {
        self.conjugate().times(&self.norm().recip())
    }
}

impl<I: Interval> Complex<I> {
    #[inline]
    pub fn point(x: &Complex<I::Point>) -> Self {
        x.map(I::point)
    }

    #[inline]
    pub fn middle(&self) -> Complex<I::Point> {
        self.map(I::middle)
    }
}

impl<T: Real> Neg for Complex<T> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Complex { re: -self.re, im: -self.im }
    }
}

impl<T: Real> Add<&Self> for Complex<T> {
    type Output = Self;

    #[inline]
    fn add(self, y: &Self) -> Self {
        Complex { re: self.re + &y.re, im: self.im + &y.im }
    }
}

impl<T: Real> Sub<&Self> for Complex<T> {
    type Output = Self;

    #[inline]
    fn sub(self, y: &Self) -> Self {
        Complex { re: self.re - &y.re, im: self.im - &y.im }
    }
}

impl<T: Real> Mul<&Self> for Complex<T> {
    type Output = Self;

    #[inline]
    fn mul(self, y: &Self) -> Self {
        let re = self.re.clone() * &y.re - self.im.clone() * &y.im;
        Complex { re, im: self.re * &y.im + self.im * &y.re }
    }
}
