//! The complex numbers that square roots give over one real embedding of a field, held exactly.

use std::collections::BTreeMap;

use rug::Integer;

use super::effort::Effort;
use super::{Field, Number};
use crate::arith::interval::{Interval, Mpfr, Real, precision_limit, rungs};
use crate::arith::module::{self, Vector};
use crate::error::{Error, Result};
use crate::limits::Limits;

/// A tower has at most this many real square roots.
const MOST_ROOTS: usize = 4;

/// φ(K)(√r₀, √r₁, …), where r₀ = −1 and the other rⱼ are integers of K with φ(rⱼ) > 0. No product of
/// them is a square in K, so the products of their roots are a basis.
pub(crate) struct Tower<'a> {
    field: &'a Field,
    /// The place of φ among the embeddings.
    place: usize,
    radicands: Vec<Vector>,
    effort: Effort<'a>,
    limits: &'a Limits,
}

/// A number of a tower, in lowest terms.
#[derive(Clone)]
pub(crate) struct Surd {
    /// For each set of roots, as a mask, the coefficient of their product, unless that is 0.
    terms: BTreeMap<usize, Vector>,
    /// Positive.
    denominator: Integer,
}

/// The real number φ(coefficient)·√φ(radicand). The radicand is an integer of the field.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Term {
    pub coefficient: Number,
    pub radicand: Number,
}

impl Surd {
    fn new(terms: impl IntoIterator<Item = (usize, Vector)>, denominator: Integer) -> Surd {
        let mut sum = BTreeMap::<usize, Vector>::new();
        for (roots, x) in terms {
            let total =
                sum.remove(&roots).into_iter().fold(x, |x, y| module::plus(x, Integer::ONE, &y));
            sum.extend((!module::is_zero(&total)).then_some((roots, total)));
        }
        let common = module::content(sum.values().flatten().chain([&denominator]))
            * denominator.clone().signum();
        let terms = sum.into_iter().map(|(roots, x)| (roots, module::divided(x, &common)));
        Surd { terms: terms.collect(), denominator: denominator.div_exact(&common) }
    }

    /// Changes the sign of the terms that pass a test.
    fn flipped(mut self, test: impl Fn(usize) -> bool) -> Surd {
        for (_, x) in self.terms.iter_mut().filter(|(roots, _)| test(**roots)) {
            *x = module::negated(std::mem::take(x));
        }
        self
    }

    pub fn negated(self) -> Surd {
        self.flipped(|_| true)
    }

    fn bits(&self) -> u32 {
        self.terms
            .values()
            .map(|x| module::bits(x))
            .fold(self.denominator.significant_bits(), u32::max)
    }

    pub fn is_in_field(&self) -> bool {
        self.terms.keys().all(|&roots| roots == 0)
    }

    pub fn is_rational(&self) -> bool {
        self.is_in_field() && self.terms.values().all(|x| module::is_zero(&x[1..]))
    }
}

impl<'a> Tower<'a> {
    pub fn new(field: &'a Field, place: usize, limits: &'a Limits) -> Self {
        let radicands = vec![field.order().integer(-1)];
        Tower { field, place, radicands, effort: Effort::new(limits), limits }
    }

    pub fn number(&self, x: &Number) -> Surd {
        let (x, denominator) = self.field.express(x);
        Surd::new([(0, x)], denominator)
    }

    pub fn i(&self) -> Surd {
        Surd::new([(1, self.field.order().integer(1))], 1.into())
    }

    /// Pays for so many products of integers of the field with coordinates of this length.
    fn charge(&mut self, products: usize, bits: u32) -> Result<()> {
        self.effort.multiply(self.field.degree(), products, bits)
    }

    pub fn add(&mut self, x: Surd, y: Surd) -> Result<Surd> {
        self.charge(x.terms.len() + y.terms.len(), x.bits().max(y.bits()))?;
        let scaled = |terms: BTreeMap<usize, Vector>, k| {
            terms.into_iter().map(move |(roots, x)| (roots, module::times(x, k)))
        };
        let terms = scaled(x.terms, &y.denominator).chain(scaled(y.terms, &x.denominator));
        Ok(Surd::new(terms, Integer::from(&x.denominator * &y.denominator)))
    }

    /// The product of a set of the radicands.
    fn radicand(&self, roots: usize) -> Vector {
        let chosen = self.radicands.iter().enumerate().filter(|(j, _)| roots >> j & 1 == 1);
        chosen.fold(self.field.order().integer(1), |product, (_, r)| {
            self.field.order().mul(&product, r)
        })
    }

    pub fn mul(&mut self, x: &Surd, y: &Surd) -> Result<Surd> {
        let radicands: u32 = self.radicands.iter().map(|r| module::bits(r)).sum();
        self.charge(x.terms.len() * y.terms.len(), x.bits() + y.bits() + radicands)?;
        let order = self.field.order();
        let pairs = x.terms.iter().flat_map(|p| y.terms.iter().map(move |q| (p, q)));
        let terms = pairs
            .map(|((s, p), (t, q))| (s ^ t, order.mul(&order.mul(p, q), &self.radicand(s & t))));
        Ok(Surd::new(terms, Integer::from(&x.denominator * &y.denominator)))
    }

    pub fn power(&mut self, x: &Surd, exponent: usize) -> Result<Surd> {
        let one = self.number(&Number::new([1]));
        (0..usize::BITS - exponent.leading_zeros()).rev().try_fold(one, |power, bit| {
            let square = self.mul(&power, &power)?;
            if exponent >> bit & 1 == 1 { self.mul(&square, x) } else { Ok(square) }
        })
    }

    /// Each root is removed in turn, by the product with the conjugate that negates it.
    pub fn inverse(&mut self, x: &Surd) -> Result<Surd> {
        let (&roots, last) =
            x.terms.last_key_value().ok_or_else(|| Error::input("division by zero"))?;
        if roots == 0 {
            let n = self.field.degree();
            self.charge(n, x.bits().saturating_mul(n as u32))?;
            let (cofactor, norm) = self.field.order().reciprocal(last);
            return Ok(Surd::new([(0, module::times(cofactor, &x.denominator))], norm));
        }
        let conjugate = x.clone().flipped(|other| other >> roots.ilog2() & 1 == 1);
        let norm = self.mul(x, &conjugate)?;
        let inverse = self.inverse(&norm)?;
        self.mul(&conjugate, &inverse)
    }

    /// The root that is positive, or is i times a positive number, of an element of the field.
    pub fn square_root(&mut self, x: &Surd) -> Result<Surd> {
        if !x.is_in_field() {
            return Err(Error::input("a square root must be that of an element of the field"));
        }
        let Some(numerator) = x.terms.get(&0) else { return Ok(x.clone()) };
        let is_imaginary = !self.is_positive(|values| values(numerator))?;
        let sign = Integer::from(if is_imaginary { -1 } else { 1 });
        let (mut r, mut scale) =
            (module::times(numerator.clone(), &(sign * &x.denominator)), Integer::from(1));
        for p in (2..100).map(Integer::from) {
            let square = p.clone().square();
            while r.iter().all(|c| c.is_divisible(&square)) {
                self.charge(1, module::bits(&r))?;
                (r, scale) = (module::divided(r, &square), scale * &p);
            }
        }
        let factor = self.field.order().integer(scale);
        let factor = Surd::new([(usize::from(is_imaginary), factor)], x.denominator.clone());
        let root = self.real_root(r)?;
        self.mul(&factor, &root)
    }

    /// √r = √(r·s)/√s, for a product s of the radicands that makes r·s a square; or else a new root.
    fn real_root(&mut self, r: Vector) -> Result<Surd> {
        let one = self.field.order().integer(1);
        for roots in (0..1 << self.radicands.len()).step_by(2) {
            if let Some(root) =
                self.root_in_field(&self.field.order().mul(&r, &self.radicand(roots)))?
            {
                let inverse = self.inverse(&Surd::new([(roots, one)], 1.into()))?;
                return self.mul(&Surd::new([(0, root)], 1.into()), &inverse);
            }
        }
        if self.radicands.len() > MOST_ROOTS {
            let message = format!("a coordinate may have {MOST_ROOTS} independent square roots");
            return Err(Error::limit(message));
        }
        self.radicands.push(r);
        Ok(Surd::new([(1 << (self.radicands.len() - 1), one)], 1.into()))
    }

    /// The s with s² = x and φ(s) > 0.
    pub fn root_in_field(&mut self, x: &[Integer]) -> Result<Option<Vector>> {
        let Some(root) = self.field.0.ring.square_root(x, &mut self.effort)? else {
            return Ok(None);
        };
        let is_positive = self.is_positive(|values| values(&root))?;
        Ok(Some(if is_positive { root } else { module::negated(root) }))
    }

    /// The sign of a real number that is not 0, and is made from the values φ(x).
    fn is_positive(&self, number: impl Fn(&dyn Fn(&[Integer]) -> Mpfr) -> Mpfr) -> Result<bool> {
        let attempt = |bits| {
            let embedding = self.field.0.ring.at::<Mpfr>(bits)?;
            let x = number(&|x| embedding.of(x).swap_remove(self.place));
            (!x.contains_zero()).then(|| x.is_positive())
        };
        rungs(128, self.limits).find_map(attempt).ok_or_else(|| precision_limit(self.limits))
    }

    /// The real and the imaginary part, if the second is positive.
    pub fn in_upper_half_plane(&self, z: &Surd) -> Result<Option<[Vec<Term>; 2]>> {
        let order = self.field.order();
        let part = |i: usize| {
            let terms = z.terms.iter().filter(move |(roots, _)| *roots & 1 == i);
            terms.map(|(roots, x)| (x, self.radicand(roots & !1)))
        };
        let height = |values: &dyn Fn(&[Integer]) -> Mpfr| {
            super::embedding::sum(part(1).map(|(x, r)| values(x) * values(&r).abs().sqrt()))
        };
        let term = |(x, r): (&Vector, Vector)| Term {
            coefficient: order.fraction(x, &z.denominator),
            radicand: order.number(&r),
        };
        let is_above = part(1).next().is_some() && self.is_positive(height)?;
        Ok(is_above.then(|| [0, 1].map(|i| part(i).map(term).collect())))
    }
}
