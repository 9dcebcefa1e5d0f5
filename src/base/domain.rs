//! The arithmetic of a [`Base`]: Z in three widths, and an order by its table of products.

use std::ops::ControlFlow;

use rug::Integer;
use rug::ops::Pow;
use smallvec::SmallVec;

use super::{Base, Coordinates, Fractions, Kind};
use crate::arith::algebra::{CommutativeRing, Integers, NumberRing};
use crate::arith::factor::coprime::GcdDomain;
use crate::arith::factor::{Primality, factor, trial_divide};
use crate::arith::integer::{Checked, CheckedInteger, Overflow, unbounded};
use crate::arith::lattice::Lattice;
use crate::arith::module::{self, Trials, Vector};
use crate::field::ideal::Ideal;
use crate::field::order::Order;
use crate::field::primes::primes_above;
use crate::ring::arithmetic::{Coefficients, zeros};
use crate::ring::residue::{Quotient, ResidueRing};
use crate::ring::{Element, Matrix};
use crate::tree::domain::{Modulus, PrincipalDomain};

/// A ring with the conversions to and from [`Coordinates`]. Its gcds need the class number 1.
pub(crate) trait Domain: PrincipalDomain {
    fn rank(self) -> usize;

    /// Appends the coordinates of x.
    fn append(self, list: &mut Coordinates, x: &Self::Elem);

    /// The numbers xᵢ/y, for y ≠ 0.
    fn fractions(self, list: &[Self::Elem], y: &Self::Elem) -> Fractions;

    /// The primes that divide a prime of Z.
    fn primes_above(self, p: &Integer) -> Checked<SmallVec<[Modulus<Self>; 1]>>;

    /// If the element of a modulus does not generate it, the number that stands for its inverse.
    fn local_inverse(self, _at: &Modulus<Self>) -> Option<Fractions> {
        None
    }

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

    fn primes_above(self, p: &Integer) -> Checked<SmallVec<[Modulus<Self>; 1]>> {
        Ok([Modulus::new(self, T::import(p)?, true)].into())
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

/// The ideal 𝔫 of a modulus.
#[derive(PartialEq)]
pub(crate) struct LocalIdeal {
    pub ideal: Ideal,
    /// Unless the element π of the modulus generates it: a τ in 𝔫⁻¹ with π·τ ≡ 1 modulo 𝔫.
    inverse: Option<Fractions>,
}

impl Integral<'_> {
    /// The modulus of an ideal other than the ring, with no need of a generator. With the least integer of
    /// the ideal, its element generates it.
    pub fn local(self, ideal: Ideal, is_prime: bool) -> Modulus<Self> {
        let (order, integer) = (self.order, ideal.least_integer().clone());
        let (multiples, residues) = (
            ideal.scaled_inverse(order, &integer).basis,
            Quotient { ring: order, ideal: &ideal.basis },
        );
        let inverse = |(x, y): (Vector, Vector)| {
            (Ideal::with_integer(order, std::slice::from_ref(&x), &integer) == ideal)
                .then_some(())?;
            let product = residues.residue(module::divided(order.mul(&x, &y), &integer));
            let unit = residues.quotient(&residues.integer(1), &product).ok()??;
            Some((x, module::residues(order.mul(&y, &unit), &integer.clone().square())))
        };
        let trials = Trials::new(&ideal.basis).zip(Trials::new(&multiples).skip(1));
        let found = [(order.integer(&integer), order.integer(1))]
            .into_iter()
            .filter(|_| multiples[0][0] == 1);
        let (value, numerator) =
            found.chain(trials).find_map(inverse).expect("the trials never end");
        let inverse = Some(Fractions { numerators: numerator, denominator: integer });
        Modulus { ring: self, value, is_prime, ideal: LocalIdeal { ideal, inverse } }
    }

    /// Multiplies a list by a fraction if that leaves it integral, and says whether it did.
    fn scale_if_integral(
        self,
        list: &mut [Vector],
        numerator: &Vector,
        denominator: &Integer,
    ) -> bool {
        let multiples = self.order.multiples(numerator);
        let quotient = |x: &Vector| {
            let product = module::combine(x, &multiples);
            product
                .iter()
                .all(|x| x.is_divisible(denominator))
                .then(|| module::divided(product, denominator))
        };
        let quotients: Option<Vec<Vector>> = list.iter().map(quotient).collect();
        quotients.map(|mut quotients| list.swap_with_slice(&mut quotients)).is_some()
    }

    fn principal(self, x: &Vector) -> Ideal {
        Ideal::generated(self.order, std::slice::from_ref(x))
    }

    /// Takes out of x the primes that lie above some primes of Z, and gives those that it had.
    fn remove_primes_above(self, below: &[Integer], x: &mut Vector) -> Checked<Vec<Vector>> {
        let mut found = Vec::new();
        for p in below {
            for Modulus { value: prime, .. } in self.primes_above(p)? {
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

    /// Where not every ideal is known to be principal, it is only the greatest common divisor in Z.
    fn common_divisor<'a>(
        self,
        x: &Vector,
        list: impl IntoIterator<Item = &'a Vector>,
    ) -> Checked<Vector> {
        if !self.base.is_principal() {
            return Ok(self
                .order
                .integer(module::content(list.into_iter().flatten()).gcd(&module::content(x))));
        }
        let step = |common: Vector, y| {
            if self.is_unit(&common) { Ok(common) } else { self.gcd(&common, y) }
        };
        list.into_iter().try_fold(x.clone(), step)
    }

    fn is_unit(self, x: &Vector) -> bool {
        self.order.norm(x).significant_bits() == 1
    }

    fn divide_all(self, list: &mut [Vector], d: &Vector) -> Checked<bool> {
        let (cofactor, norm) = self.order.reciprocal(d);
        Ok(self.scale_if_integral(list, &cofactor, &norm))
    }
}

impl<'b> PrincipalDomain for Integral<'b> {
    type Ideal = LocalIdeal;
    type Residues<'a>
        = Quotient<'a, &'b Order>
    where
        Self: 'a;

    fn ideal(self, m: &Vector) -> LocalIdeal {
        LocalIdeal { ideal: self.principal(m), inverse: None }
    }

    fn residues<'a>(self, local: &'a LocalIdeal) -> Checked<Self::Residues<'a>>
    where
        Self: 'a,
    {
        Ok(Quotient { ring: self.order, ideal: &local.ideal.basis })
    }

    fn divide_at(self, list: &mut [Vector], at: &Modulus<Self>) -> Checked<bool> {
        match &at.ideal.inverse {
            Some(inverse) => {
                Ok(self.scale_if_integral(list, &inverse.numerators, &inverse.denominator))
            }
            None => self.divide_all(list, &at.value),
        }
    }

    fn remove_at(self, list: &mut [Vector], at: &Modulus<Self>) -> Checked<usize> {
        match at.ideal.inverse {
            Some(_) => Ok((0..).take_while(|_| unbounded(self.divide_at(list, at))).count()),
            None => self.remove(list, &at.value),
        }
    }

    fn shared_factor<'a>(
        self,
        mut list: impl Iterator<Item = &'a Vector> + Clone,
        at: &Modulus<Self>,
    ) -> Checked<Option<Vector>> {
        let LocalIdeal { ideal, inverse: Some(_) } = &at.ideal else {
            return Ok(
                Some(self.common_divisor(&at.value, list)?).filter(|common| !self.is_unit(common))
            );
        };
        let shared = list.clone().fold(ideal.clone(), |sum, x| {
            if sum.norm == 1 { sum } else { sum.plus(self.order, x) }
        });
        Ok(list.find(|x| shared.norm != 1 && ideal.plus(self.order, x) != *ideal).cloned())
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

    fn primes_above(self, p: &Integer) -> Checked<SmallVec<[Modulus<Self>; 1]>> {
        // An ideal of that list is prime unless it lies in an earlier one, of smaller norm.
        let (order, mut primes) = (self.order, SmallVec::<[Modulus<Self>; 1]>::new());
        for ideal in primes_above(order, p, &p.clone().pow(order.degree() as u32)) {
            if primes.iter().all(|prime| ideal.sum(order, &prime.ideal.ideal).norm == 1) {
                primes.push(match self.base.is_principal() {
                    true => Modulus::new(self, self.generator(&ideal), true),
                    false => self.local(ideal, true),
                });
            }
        }
        Ok(primes)
    }

    fn local_inverse(self, at: &Modulus<Self>) -> Option<Fractions> {
        at.ideal.inverse.clone()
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
