//! The trait behind which inner loops see Z and the orders, over machine or big integers.

use std::marker::PhantomData;

use rug::Integer;
use smallvec::SmallVec;

use super::{Element, Ring};
use crate::arith::algebra::{CommutativeRing, Integers, NumberRing, content};
use crate::arith::integer::{Checked, CheckedInteger, Overflow};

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

/// A [`Ring`] over one width of integers. The default of its elements is zero.
pub(crate) trait Arithmetic: CommutativeRing<Error = Overflow> {
    type Int: CheckedInteger;

    fn ring(self) -> Ring;
    fn import(self, x: &Element) -> Checked<Self::Elem>;
    fn export(self, x: &Self::Elem) -> Element;
    /// The element a + b·w; over Z, b must be zero.
    fn element(self, a: Self::Int, b: Self::Int) -> Self::Elem;
    /// Multiplies by 2^exponent. If the exponent is negative, the division must be exact.
    fn mul_pow2(self, x: &mut Self::Elem, exponent: i64) -> Checked<()>;
    /// |x|².
    fn norm(self, x: &Self::Elem) -> Checked<Self::Int>;
    /// Integers below and above |x|.
    fn modulus(self, x: &Self::Elem) -> Checked<(Self::Int, Self::Int)>;
    /// x/y for y ≠ 0, with each coordinate rounded to a nearest integer. Over Z a tie goes up if y > 0.
    fn nearest_quotient(self, x: &Self::Elem, y: &Self::Elem) -> Checked<Self::Elem>;

    fn import_all(self, list: &[Element]) -> Checked<Coefficients<Self::Elem>> {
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

impl<A: Arithmetic> NumberRing for A {
    fn with_coordinates(self, list: &[Integer]) -> Checked<A::Elem> {
        let b = list.get(1).map_or(Ok(A::Int::default()), A::Int::import)?;
        Ok(self.element(A::Int::import(&list[0])?, b))
    }
}

/// An order, with coordinates of type `T`.
pub(crate) struct Order<T>(Ring, PhantomData<T>);

impl<T> Order<T> {
    pub fn new(ring: Ring) -> Self {
        Order(ring, PhantomData)
    }
}

impl<T> Copy for Order<T> {}
impl<T> Clone for Order<T> {
    fn clone(&self) -> Self {
        *self
    }
}

/// Calls a function that is generic in its ring, for a [`Ring`] or a base. It runs in machine integers
/// and, if they overflow, again in big ones; or only in those if it is marked `exactly`.
macro_rules! compute {
    (exactly $over:expr, $function:ident($($argument:expr),*)) => {
        $crate::arith::integer::unbounded(match $over.widths() {
            Some((_, exact)) => $function(exact, $($argument),*),
            None => $function($crate::arith::algebra::Z, $($argument),*),
        })
    };
    ($over:expr, $function:ident($($argument:expr),*)) => {{
        use $crate::arith::algebra::Integers;
        let machine = match $over.widths() {
            Some((machine, _)) => machine.and_then(|ring| $function(ring, $($argument),*).ok()),
            None => $function(Integers::<i64>::new(), $($argument),*)
                .or_else(|_| $function(Integers::<i128>::new(), $($argument),*))
                .ok(),
        };
        machine.unwrap_or_else(|| compute!(exactly $over, $function($($argument),*)))
    }};
}
pub(crate) use compute;

impl Ring {
    /// For [`compute`]: an order in machine integers, and in big ones.
    pub(crate) fn widths(self) -> Option<(Option<Order<i128>>, Order<Integer>)> {
        (!self.is_integers()).then(|| (Some(Order::new(self)), self.exact()))
    }
}

impl<T: CheckedInteger> Arithmetic for Integers<T> {
    type Int = T;

    #[inline]
    fn ring(self) -> Ring {
        Ring::INTEGERS
    }

    #[inline]
    fn import(self, x: &Element) -> Checked<T> {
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
    fn mul_pow2(self, x: &mut T, exponent: i64) -> Checked<()> {
        x.scale(exponent)
    }

    #[inline]
    fn norm(self, x: &T) -> Checked<T> {
        x.times(x)
    }

    #[inline]
    fn modulus(self, x: &T) -> Checked<(T, T)> {
        let magnitude = x.magnitude()?;
        Ok((magnitude.clone(), magnitude))
    }

    #[inline]
    fn nearest_quotient(self, x: &T, y: &T) -> Checked<T> {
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

impl<T: CheckedInteger> Order<T> {
    /// p² + |D|·q², which is 4|x|² for 2x = p + q√D.
    #[inline]
    fn quadruple_norm(self, p: &T, q: &T) -> Checked<T> {
        let mut norm = p.times(p)?;
        norm.add_multiple(&q.times(q)?, self.0.magnitude())?;
        Ok(norm)
    }

    fn conjugate(self, x: &Element<T>) -> Checked<Element<T>> {
        let mut conjugate = x.clone();
        conjugate.a.add_multiple(&x.b, self.0.trace())?;
        conjugate.b.negate().map(|()| conjugate)
    }

    /// The p with 2x = p + b√D.
    #[inline]
    fn twice_real_part(self, x: &Element<T>) -> Checked<T> {
        let mut p = x.a.scaled(1)?;
        if self.0.trace() == 1 {
            p.add(&x.b)?;
        }
        Ok(p)
    }
}

impl<T: CheckedInteger> CommutativeRing for Order<T> {
    type Elem = Element<T>;
    type Error = Overflow;

    #[inline]
    fn integer(self, k: i64) -> Element<T> {
        Element { a: k.into(), b: T::default() }
    }

    #[inline]
    fn is_zero(self, x: &Element<T>) -> bool {
        x.a.is_zero() && x.b.is_zero()
    }

    #[inline]
    fn negate(self, x: &mut Element<T>) -> Checked<()> {
        x.a.negate()?;
        x.b.negate()
    }

    #[inline]
    fn add(self, sum: &mut Element<T>, x: &Element<T>) -> Checked<()> {
        sum.a.add(&x.a)?;
        sum.b.add(&x.b)
    }

    #[inline]
    fn subtract(self, sum: &mut Element<T>, x: &Element<T>) -> Checked<()> {
        sum.a.subtract(&x.a)?;
        sum.b.subtract(&x.b)
    }

    #[inline]
    fn add_product(self, sum: &mut Element<T>, x: &Element<T>, y: &Element<T>) -> Checked<()> {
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

    fn quotient(self, x: &Element<T>, y: &Element<T>) -> Checked<Option<Element<T>>> {
        let (Element { a, b }, norm) = match y.b.is_zero() {
            true => (x.clone(), y.a.clone()),
            false => (self.mul(x, &self.conjugate(y)?)?, self.norm(y)?),
        };
        let [a, b] = [a, b].map(|coordinate| Integers::new().quotient(&coordinate, &norm));
        Ok(a?.zip(b?).map(|(a, b)| Element { a, b }))
    }

    /// The first entry becomes positive.
    fn normalise(self, list: &mut [Element<T>]) -> Checked<()> {
        if !list[0].b.is_zero() {
            let conjugate = self.conjugate(&list[0])?;
            self.scale_all(list, &conjugate)?;
        }
        let mut divisor = content(list.iter().flat_map(|x| [&x.a, &x.b]))?;
        if list[0].a.is_negative() {
            divisor.negate()?;
        }
        list.iter_mut()
            .flat_map(|x| [&mut x.a, &mut x.b])
            .try_for_each(|x| x.divide_exactly(&divisor))
    }
}

impl<T: CheckedInteger> Arithmetic for Order<T> {
    type Int = T;

    #[inline]
    fn ring(self) -> Ring {
        self.0
    }

    #[inline]
    fn import(self, x: &Element) -> Checked<Element<T>> {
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
    fn mul_pow2(self, x: &mut Element<T>, exponent: i64) -> Checked<()> {
        x.a.scale(exponent)?;
        x.b.scale(exponent)
    }

    #[inline]
    fn norm(self, x: &Element<T>) -> Checked<T> {
        if x.b.is_zero() {
            return x.a.times(&x.a);
        }
        let mut norm = self.quadruple_norm(&self.twice_real_part(x)?, &x.b)?;
        norm.scale(-2)?;
        Ok(norm)
    }

    #[inline]
    fn modulus(self, x: &Element<T>) -> Checked<(T, T)> {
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

    fn nearest_quotient(self, x: &Element<T>, y: &Element<T>) -> Checked<Element<T>> {
        let (Element { a, b }, norm) = (self.mul(x, &self.conjugate(y)?)?, self.norm(y)?);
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
