//! The trait behind which inner loops see Z and the orders, over machine or big integers.

use std::fmt::Debug;
use std::marker::PhantomData;

use smallvec::SmallVec;

use super::{Element, Ring};
use crate::arith::whole::{Fit, Whole};

/// A list of coefficients, kept off the heap for small degrees.
pub(crate) type Coefficients<T> = SmallVec<[T; 8]>;

/// A copy of a list. For machine integers this is much quicker than `clone`.
#[inline]
pub(crate) fn copied<T: Clone + Default>(list: &[T]) -> Coefficients<T> {
    let mut copy = zeros(list.len());
    copy.clone_from_slice(list);
    copy
}

#[inline]
pub(crate) fn zeros<T: Clone + Default>(length: usize) -> Coefficients<T> {
    if length <= 8 {
        SmallVec::from_buf_and_len(Default::default(), length)
    } else {
        SmallVec::from_vec(vec![T::default(); length])
    }
}

/// A ring and a representation of its elements. Every operation is exact or reports an overflow.
pub(crate) trait Arithmetic: Copy {
    type Int: Whole;
    type Elem: Clone + Debug + Default + Ord;

    fn ring(self) -> Ring;
    fn import(self, x: &Element) -> Fit<Self::Elem>;
    fn export(self, x: &Self::Elem) -> Element;
    /// The element a + b·w; over Z, b must be zero.
    fn element(self, a: Self::Int, b: Self::Int) -> Self::Elem;
    fn is_zero(self, x: &Self::Elem) -> bool;
    fn negate(self, x: &mut Self::Elem) -> Fit<()>;
    /// Multiplies by 2^exponent. If the exponent is negative, the division must be exact.
    fn double(self, x: &mut Self::Elem, exponent: i64) -> Fit<()>;
    fn add(self, sum: &mut Self::Elem, x: &Self::Elem) -> Fit<()>;
    fn subtract(self, sum: &mut Self::Elem, x: &Self::Elem) -> Fit<()>;
    /// Adds x·y.
    fn add_product(self, sum: &mut Self::Elem, x: &Self::Elem, y: &Self::Elem) -> Fit<()>;
    /// |x|².
    fn norm(self, x: &Self::Elem) -> Fit<Self::Int>;
    /// Integers below and above |x|.
    fn modulus(self, x: &Self::Elem) -> Fit<(Self::Int, Self::Int)>;
    /// x/y for y ≠ 0, with each coordinate rounded to a nearest integer.
    fn nearest_quotient(self, x: &Self::Elem, y: &Self::Elem) -> Fit<Self::Elem>;

    #[inline]
    fn integer(self, a: i64) -> Self::Elem {
        self.element(a.into(), Self::Int::default())
    }

    #[inline]
    fn mul(self, x: &Self::Elem, y: &Self::Elem) -> Fit<Self::Elem> {
        let mut product = Self::Elem::default();
        self.add_product(&mut product, x, y)?;
        Ok(product)
    }

    fn import_all(self, list: &[Element]) -> Fit<Coefficients<Self::Elem>> {
        let mut imported = zeros(list.len());
        for (place, x) in imported.iter_mut().zip(list) {
            *place = self.import(x)?;
        }
        Ok(imported)
    }

    fn export_all(self, list: &[Self::Elem]) -> Vec<Element> {
        list.iter().map(|x| self.export(x)).collect()
    }
}

/// Z, with elements of type `T`.
pub(crate) struct Integers<T>(PhantomData<T>);

/// An order, with coordinates of type `T`.
pub(crate) struct Order<T>(Ring, PhantomData<T>);

impl<T> Integers<T> {
    pub fn new() -> Self {
        Integers(PhantomData)
    }
}

impl<T> Order<T> {
    pub fn new(ring: Ring) -> Self {
        Order(ring, PhantomData)
    }
}

impl<T> Copy for Integers<T> {}
impl<T> Clone for Integers<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Order<T> {}
impl<T> Clone for Order<T> {
    fn clone(&self) -> Self {
        *self
    }
}

/// A computation that can run in any arithmetic.
pub(crate) trait Computation {
    type Output;

    fn run<A: Arithmetic>(&self, arithmetic: A) -> Fit<Self::Output>;
}

impl Ring {
    /// Runs the computation in machine integers and, if they overflow, again in big ones.
    pub(crate) fn compute<C: Computation>(self, computation: &C) -> C::Output {
        crate::arith::whole::unbounded(if self.is_integers() {
            let machine = computation.run(Integers::<i64>::new());
            let machine = machine.or_else(|_| computation.run(Integers::<i128>::new()));
            machine.or_else(|_| computation.run(Integers::<rug::Integer>::new()))
        } else {
            computation.run(Order::<i128>::new(self)).or_else(|_| computation.run(self.exact()))
        })
    }
}

impl<T: Whole> Arithmetic for Integers<T> {
    type Int = T;
    type Elem = T;

    #[inline]
    fn ring(self) -> Ring {
        Ring::INTEGERS
    }

    #[inline]
    fn import(self, x: &Element) -> Fit<T> {
        T::import(&x.a)
    }

    #[inline]
    fn export(self, x: &T) -> Element {
        x.export().into()
    }

    #[inline]
    fn element(self, a: T, _: T) -> T {
        a
    }

    #[inline]
    fn is_zero(self, x: &T) -> bool {
        x.is_zero()
    }

    #[inline]
    fn negate(self, x: &mut T) -> Fit<()> {
        x.negate()
    }

    #[inline]
    fn double(self, x: &mut T, exponent: i64) -> Fit<()> {
        x.scale(exponent)
    }

    #[inline]
    fn add(self, sum: &mut T, x: &T) -> Fit<()> {
        sum.add(x)
    }

    #[inline]
    fn subtract(self, sum: &mut T, x: &T) -> Fit<()> {
        sum.subtract(x)
    }

    #[inline]
    fn add_product(self, sum: &mut T, x: &T, y: &T) -> Fit<()> {
        sum.add_product(x, y)
    }

    #[inline]
    fn norm(self, x: &T) -> Fit<T> {
        x.times(x)
    }

    #[inline]
    fn modulus(self, x: &T) -> Fit<(T, T)> {
        let magnitude = x.magnitude()?;
        Ok((magnitude.clone(), magnitude))
    }

    #[inline]
    fn nearest_quotient(self, x: &T, y: &T) -> Fit<T> {
        // ⌊(2x + |y|)/(2|y|)⌋ is nearest to x/|y|.
        let (mut numerator, divisor) = (x.scaled(1)?, y.magnitude()?);
        numerator.add(&divisor)?;
        let mut quotient = numerator.floor_quotient(&divisor.scaled(1)?);
        if y.is_negative() {
            quotient.negate()?;
        }
        Ok(quotient)
    }
}

impl<T: Whole> Order<T> {
    /// p² + |D|·q², which is 4|x|² for 2x = p + q√D.
    #[inline]
    fn quadruple_norm(self, p: &T, q: &T) -> Fit<T> {
        let mut norm = p.times(p)?;
        norm.add_multiple(&q.times(q)?, self.0.magnitude())?;
        Ok(norm)
    }

    /// The p with 2x = p + b√D.
    #[inline]
    fn twice_real_part(self, x: &Element<T>) -> Fit<T> {
        let mut p = x.a.scaled(1)?;
        if self.0.trace() == 1 {
            p.add(&x.b)?;
        }
        Ok(p)
    }
}

impl<T: Whole> Arithmetic for Order<T> {
    type Int = T;
    type Elem = Element<T>;

    #[inline]
    fn ring(self) -> Ring {
        self.0
    }

    #[inline]
    fn import(self, x: &Element) -> Fit<Element<T>> {
        Ok(Element { a: T::import(&x.a)?, b: T::import(&x.b)? })
    }

    #[inline]
    fn export(self, x: &Element<T>) -> Element {
        Element { a: x.a.export(), b: x.b.export() }
    }

    #[inline]
    fn element(self, a: T, b: T) -> Element<T> {
        Element { a, b }
    }

    #[inline]
    fn is_zero(self, x: &Element<T>) -> bool {
        x.a.is_zero() && x.b.is_zero()
    }

    #[inline]
    fn negate(self, x: &mut Element<T>) -> Fit<()> {
        x.a.negate()?;
        x.b.negate()
    }

    #[inline]
    fn double(self, x: &mut Element<T>, exponent: i64) -> Fit<()> {
        x.a.scale(exponent)?;
        x.b.scale(exponent)
    }

    #[inline]
    fn add(self, sum: &mut Element<T>, x: &Element<T>) -> Fit<()> {
        sum.a.add(&x.a)?;
        sum.b.add(&x.b)
    }

    #[inline]
    fn subtract(self, sum: &mut Element<T>, x: &Element<T>) -> Fit<()> {
        sum.a.subtract(&x.a)?;
        sum.b.subtract(&x.b)
    }

    #[inline]
    fn add_product(self, sum: &mut Element<T>, x: &Element<T>, y: &Element<T>) -> Fit<()> {
        sum.a.add_product(&x.a, &y.a)?;
        if !x.b.is_zero() {
            sum.b.add_product(&x.b, &y.a)?;
        }
        if !y.b.is_zero() {
            sum.b.add_product(&x.a, &y.b)?;
            // w² = trace·w − generator_norm.
            let square = x.b.times(&y.b)?;
            sum.a.add_multiple(&square, -self.0.generator_norm())?;
            if self.0.trace() == 1 {
                sum.b.add(&square)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn norm(self, x: &Element<T>) -> Fit<T> {
        if x.b.is_zero() {
            return x.a.times(&x.a);
        }
        let mut norm = self.quadruple_norm(&self.twice_real_part(x)?, &x.b)?;
        norm.scale(-2)?;
        Ok(norm)
    }

    #[inline]
    fn modulus(self, x: &Element<T>) -> Fit<(T, T)> {
        let one = T::from(1);
        if let Ok(norm) = self.norm(x) {
            let below = norm.floor_sqrt();
            let mut above = below.clone();
            if below.times(&below)? != norm {
                above.add(&one)?;
            }
            return Ok((below, above));
        }
        // The norm is too long for the machine: round the two perpendicular parts of 2x first.
        let (mut p, mut q) = (self.twice_real_part(x)?.magnitude()?, x.b.magnitude()?);
        let root_bits = self.0.magnitude().ilog2() / 2 + 1;
        let dropped = i64::from(p.bits().max(q.bits() + root_bits).saturating_sub(61).max(1));
        p.scale(-dropped)?;
        q.scale(-dropped)?;
        let below = self.quadruple_norm(&p, &q)?.floor_sqrt();
        // Rounding lost less than |1 + √D| ≤ 1 + 2^root_bits, and the square root less than 1.
        let mut above = below.clone();
        above.add(&T::from(2 + (1 << root_bits)))?;
        Ok((below.scaled(dropped - 1)?, above.scaled(dropped - 1)?))
    }

    fn nearest_quotient(self, x: &Element<T>, y: &Element<T>) -> Fit<Element<T>> {
        let mut conjugate = y.clone();
        conjugate.a.add_multiple(&y.b, self.0.trace())?;
        conjugate.b.negate()?;
        let (Element { a, b }, norm) = (self.mul(x, &conjugate)?, self.norm(y)?);
        let nearest = |coordinate| Integers::new().nearest_quotient(coordinate, &norm);
        Ok(Element { a: nearest(&a)?, b: nearest(&b)? })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_modulus_is_enclosed_at_every_length() {
        let mut rng = fastrand::Rng::with_seed(3);
        for discriminant in [-3, -4, -163, -1_000_003, -10i64.pow(18)] {
            let ring = Ring::order(discriminant).unwrap();
            for _ in 0..2000 {
                let [a, b] = [(); 2].map(|()| rng.i128(..) >> rng.u32(35..128));
                let (below, above) = Order::<i128>::new(ring).modulus(&Element { a, b }).unwrap();
                let norm = ring.norm(&Element::new(a, b));
                assert!(below.export().square() <= norm && norm <= above.export().square());
                assert!(above - below <= 1 + (below >> 28));
            }
        }
    }
}
