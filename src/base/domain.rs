//! The arithmetic of a [`Base`]: Z in three widths, and an order by its table of products.

use std::ops::ControlFlow;

use rug::Integer;
use rug::ops::Pow;

use super::{Base, Coordinates, Fractions, Kind};
use crate::arith::algebra::{CommutativeRing, Integers, NumberRing};
use crate::arith::factor::coprime::GcdDomain;
use crate::arith::factor::{Primality, factor, trial_divide};
use crate::arith::integer::{Checked, CheckedInteger, Overflow, unbounded};
use crate::arith::lattice::Lattice;
use crate::arith::module::{self, Vector};
use crate::field::ideal::Ideal;
use crate::field::order::Order;
use crate::field::primes::primes_above;
use crate::ring::arithmetic::{Coefficients, zeros};
use crate::ring::residue::Quotient;
use crate::ring::{Element, Matrix};
use crate::tree::domain::PrincipalDomain;

/// A ring with the conversions to and from [`Coordinates`]. Its gcds need the class number 1.
pub(crate) trait Domain: PrincipalDomain {
    fn rank(self) -> usize;

    /// Appends the coordinates of x.
    fn append(self, list: &mut Coordinates, x: &Self::Elem);

    /// The numbers xᵢ/y, for y ≠ 0.
    fn fractions(self, list: &[Self::Elem], y: &Self::Elem) -> Fractions;

    /// The prime elements that divide a prime of Z, one for each ideal.
    fn primes_above(self, p: &Integer) -> Checked<Coefficients<Self::Elem>>;

    /// The least positive integer that x ≠ 0 divides.
    fn least_integer(self, x: &Self::Elem) -> Integer;

    /// The element with the coordinates 0 and 1 that is x modulo 2.
    fn parity(self, x: &Self::Elem) -> Self::Elem;

    /// The primes of x ≠ 0 that lie above those that trial division finds, and what is left without them.
    fn trial_divide(self, x: Self::Elem) -> Checked<(Vec<Self::Elem>, Self::Elem)>;

    fn import(self, list: &[Integer]) -> Checked<Coefficients<Self::Elem>> {
        let mut elements = zeros(list.len() / self.rank());
        for (place, x) in elements.iter_mut().zip(list.chunks(self.rank())) {
            *place = self.with_coordinates(x)?;
        }
        Ok(elements)
    }

    fn import_matrix(self, list: &[Integer]) -> Checked<Matrix<Self::Elem>> {
        Matrix::from_rows([[0, 1], [2, 3]])
            .try_map(|k| self.with_coordinates(&list[k * self.rank()..][..self.rank()]))
    }

    fn export<'a>(self, list: impl IntoIterator<Item = &'a Self::Elem>) -> Coordinates
    where
        Self::Elem: 'a,
    {
        let list = list.into_iter();
        let mut coordinates = Vec::with_capacity(list.size_hint().0 * self.rank());
        list.for_each(|x| self.append(&mut coordinates, x));
        coordinates
    }

    /// An integer of Z, as an element.
    fn embed(self, k: &Integer) -> Checked<Self::Elem> {
        match k.to_i64() {
            Some(small) => Ok(self.integer(small)),
            None => self.with_coordinates(&module::axis(self.rank(), 0, k)),
        }
    }

    /// A single number, as its numerator and its denominator.
    fn import_fraction(self, x: &Fractions) -> Checked<[Self::Elem; 2]> {
        Ok([self.with_coordinates(&x.numerators)?, self.embed(&x.denominator)?])
    }

    /// The product of some powers with small exponents.
    fn product(self, factors: &[(&Self::Elem, usize)]) -> Checked<Self::Elem> {
        let (one, mut product) = (self.integer(1), self.integer(1));
        for &(x, exponent) in factors.iter().filter(|(x, _)| **x != one) {
            match exponent {
                ..=8 => (0..exponent).try_for_each(|_| self.multiply(&mut product, x))?,
                _ => self.multiply(&mut product, &self.power(x, &exponent.into())?)?,
            }
        }
        Ok(product)
    }
}

impl<T: CheckedInteger> Domain for Integers<T> {
    #[inline]
    fn rank(self) -> usize {
        1
    }

    #[inline]
    fn append(self, list: &mut Coordinates, x: &T) {
        list.push(x.export());
    }

    fn fractions(self, list: &[T], y: &T) -> Fractions {
        Fractions::new(list.iter().map(T::export).collect(), y.export())
    }

    fn primes_above(self, p: &Integer) -> Checked<Coefficients<T>> {
        Ok(std::iter::once(T::import(p)?).collect())
    }

    fn trial_divide(self, x: T) -> Checked<(Vec<T>, T)> {
        let (primes, rest) = trial_divide(&x.export());
        Ok((primes.iter().map(T::import).collect::<Checked<_>>()?, T::import(&rest)?))
    }

    fn least_integer(self, x: &T) -> Integer {
        x.export().abs()
    }

    fn parity(self, x: &T) -> T {
        i64::from(!x.is_multiple(&2.into())).into()
    }
}

/// The ring of a base other than Z.
#[derive(Clone, Copy)]
pub(crate) struct Integral<'a> {
    base: &'a Base,
    order: &'a Order,
}

impl Base {
    /// For [`compute`](crate::ring::arithmetic::compute): the ring, unless it is Z. It has one width.
    pub(crate) fn widths(&self) -> Option<(Option<Integral<'_>>, Integral<'_>)> {
        (!self.is_integers()).then(|| (None, self.integers()))
    }

    /// The ring by its table of products. Its gcds are for a base other than Z.
    pub(crate) fn integers(&self) -> Integral<'_> {
        Integral { base: self, order: self.table() }
    }
}

impl Integral<'_> {
    fn principal(self, x: &Vector) -> Ideal {
        Ideal::generated(self.order, std::slice::from_ref(x))
    }

    /// Takes out of x the primes that lie above some primes of Z, and gives those that it had.
    fn remove_primes_above(self, below: &[Integer], x: &mut Vector) -> Checked<Vec<Vector>> {
        let mut found = Vec::new();
        for p in below {
            for prime in self.primes_above(p)? {
                found.extend((self.remove(std::slice::from_mut(x), &prime)? > 0).then_some(prime));
            }
        }
        Ok(found)
    }

    fn generator(self, ideal: &Ideal) -> Vector {
        let (order, integer) = (self.order, ideal.least_integer());
        if integer.clone().pow(order.degree() as u32) == ideal.norm {
            return order.integer(integer);
        }
        let Kind::Imaginary(ring, _) = &self.base.0 else {
            let field = self.base.field().expect("Z has no table of products");
            let (_, inverse, denominator) = field.0.classes.locate(order, ideal);
            return order.positive(order.quotient(&order.integer(denominator), &inverse));
        };
        // The generators are the elements whose norm is that of the ideal, and no other is as short.
        let basis = [0, 1].map(|k| Element::new(&ideal.basis[k][0], &ideal.basis[k][1]));
        let lattice = Lattice::reduce(2, |i, j| ring.pairing(&basis[i], &basis[j]));
        let found = lattice.expect("the norm is positive definite").enumerate(
            ideal.norm.clone() * 2,
            0,
            |hit| ControlFlow::Break(module::combine(&hit.vector, &ideal.basis)),
        );
        order.positive(found.break_value().expect("the class number is 1"))
    }
}

impl CommutativeRing for Integral<'_> {
    type Elem = Vector;
    type Error = Overflow;

    fn zero(self) -> Vector {
        self.order.zero()
    }

    fn integer(self, k: i64) -> Vector {
        self.order.integer(k)
    }

    fn is_zero(self, x: &Vector) -> bool {
        module::is_zero(x)
    }

    fn negate(self, x: &mut Vector) -> Checked<()> {
        self.order.negate(x)
    }

    fn add(self, sum: &mut Vector, x: &Vector) -> Checked<()> {
        self.order.add(sum, x)
    }

    fn subtract(self, sum: &mut Vector, x: &Vector) -> Checked<()> {
        self.order.subtract(sum, x)
    }

    fn add_product(self, sum: &mut Vector, x: &Vector, y: &Vector) -> Checked<()> {
        self.order.add_product(sum, x, y)
    }

    fn quotient(self, x: &Vector, y: &Vector) -> Checked<Option<Vector>> {
        CommutativeRing::quotient(self.order, x, y)
    }
}

impl NumberRing for Integral<'_> {
    fn with_coordinates(self, coordinates: &[Integer]) -> Checked<Vector> {
        Ok(coordinates.to_vec())
    }
}

impl GcdDomain for Integral<'_> {
    fn gcd(self, x: &Vector, y: &Vector) -> Checked<Vector> {
        if module::is_zero(x) || module::is_zero(y) {
            return Ok(module::plus(x.clone(), Integer::ONE, y));
        }
        Ok(self.generator(&Ideal::generated(self.order, &[x.clone(), y.clone()])))
    }

    fn is_unit(self, x: &Vector) -> bool {
        self.order.norm(x).significant_bits() == 1
    }

    fn divide_all(self, list: &mut [Vector], d: &Vector) -> Checked<bool> {
        let (cofactor, norm) = self.order.reciprocal(d);
        let quotient = |x: &Vector| {
            let product = self.order.mul(x, &cofactor);
            product.iter().all(|x| x.is_divisible(&norm)).then(|| module::divided(product, &norm))
        };
        let quotients: Option<Vec<Vector>> = list.iter().map(quotient).collect();
        Ok(quotients.map(|mut quotients| list.swap_with_slice(&mut quotients)).is_some())
    }
}

impl<'b> PrincipalDomain for Integral<'b> {
    type Ideal = Ideal;
    type Residues<'a>
        = Quotient<'a, &'b Order>
    where
        Self: 'a;

    fn ideal(self, m: &Vector) -> Ideal {
        self.principal(m)
    }

    fn residues<'a>(self, ideal: &'a Ideal) -> Checked<Self::Residues<'a>>
    where
        Self: 'a,
    {
        Ok(Quotient { ring: self.order, ideal: &ideal.basis })
    }

    /// By the factors of its norm, which the diagonal of its Hermite basis helps to find.
    fn factor(self, m: &Vector, hints: &[Integer], effort: u64) -> Checked<Vec<(Vector, bool)>> {
        let Ideal { norm, basis } = self.principal(m);
        let diagonal = basis.iter().enumerate().map(|(i, row)| row[i].clone());
        let hints: Vec<Integer> = diagonal.chain(hints.iter().cloned()).collect();
        let (composites, below): (Vec<_>, Vec<_>) = factor(&norm, &hints, effort)
            .into_iter()
            .partition(|x| x.primality == Primality::Composite);
        let (below, mut rest) = (below.into_iter().map(|x| x.base).collect::<Vec<_>>(), m.clone());
        let mut primes: Vec<_> =
            self.remove_primes_above(&below, &mut rest)?.into_iter().map(|x| (x, true)).collect();
        let mut parts = Vec::from_iter((!self.is_unit(&rest)).then_some(rest));
        for composite in composites.into_iter().map(|x| self.order.integer(x.base)) {
            parts = parts.iter().flat_map(|x| unbounded(self.split_by(x, &composite))).collect();
        }
        primes.extend(parts.into_iter().map(|part| (part, false)));
        Ok(primes)
    }
}

impl Domain for Integral<'_> {
    fn rank(self) -> usize {
        self.order.degree()
    }

    fn append(self, list: &mut Coordinates, x: &Vector) {
        list.extend_from_slice(x);
    }

    fn fractions(self, list: &[Vector], y: &Vector) -> Fractions {
        let (cofactor, norm) = self.order.reciprocal(y);
        Fractions::new(list.iter().flat_map(|x| self.order.mul(x, &cofactor)).collect(), norm)
    }

    fn primes_above(self, p: &Integer) -> Checked<Coefficients<Vector>> {
        // An ideal of that list is prime unless it lies in an earlier one, of smaller norm.
        let (order, mut primes) = (self.order, Vec::<Vector>::new());
        for ideal in primes_above(order, p, &p.clone().pow(order.degree() as u32)) {
            if primes.iter().all(|prime| ideal.plus(order, prime).norm == 1) {
                primes.push(self.generator(&ideal));
            }
        }
        Ok(primes.into())
    }

    fn trial_divide(self, mut x: Vector) -> Checked<(Vec<Vector>, Vector)> {
        let below = trial_divide(&self.least_integer(&x)).0;
        Ok((self.remove_primes_above(&below, &mut x)?, x))
    }

    fn least_integer(self, x: &Vector) -> Integer {
        self.principal(x).least_integer().clone()
    }

    fn parity(self, x: &Vector) -> Vector {
        module::residues(x.clone(), &2.into())
    }
}
