//! The primes of degree 1 of a field Q(a), and the p-adic numbers at one of them.

use rug::ops::{Pow, RemRounding};
use rug::{Integer, Rational};

use crate::arith::algebra::CommutativeRing;
use crate::arith::lattice::Lattice;
use crate::arith::module::{self, Vector, axis, dot, residues};
use crate::certificate::isomorphism as written;
use crate::field::order::Order;
use crate::limits::heed_interrupt;
use crate::ring::polynomial::{derivative, value};
use crate::ring::residue::{Modulo, ResidueRing, roots};

/// A lattice whose index has at most so many bits is reduced in one piece.
const SMALL_INDEX: u32 = 64;

/// The prime (p, a − r), for a simple root r of the field's polynomial.
#[derive(Debug)]
pub(crate) struct Place {
    pub prime: i64,
    root: i64,
    /// Those of the basis of the order.
    images: Vec<i64>,
}

/// The places above the primes from some number on, for a polynomial with no repeated root.
pub(crate) fn places(order: &Order, from: i64) -> impl Iterator<Item = Place> {
    let primes = (from..).filter(|&p| (2..=p.isqrt()).all(|k| p % k != 0));
    primes.flat_map(move |prime| {
        heed_interrupt();
        let polynomial = Vec::from_iter(order.polynomial.iter().map(|x| residue(x, prime)));
        let field = prime_field(&prime);
        let fraction = |x: &Rational| {
            field.quotient(&residue(x.numer(), prime), &residue(x.denom(), prime)).ok()?
        };
        let rows = order.basis.iter().map(|w| w.iter().rev().map(fraction).collect());
        let basis: Option<Vec<Vec<i64>>> = rows.collect();
        let found = basis.as_ref().and_then(|_| simple_roots(&polynomial, prime));
        found.into_iter().flatten().map(move |root| {
            let image = |w: &Vec<i64>| in_field(value(prime_field(&prime), w, &root));
            Place { prime, root, images: basis.iter().flatten().map(image).collect() }
        })
    })
}

pub(crate) fn prime_field(prime: &i64) -> Modulo<'_, i64> {
    Modulo::new(prime).expect("the prime is small")
}

/// The result of operations that divide by units alone.
pub(crate) fn in_field<T, E: std::fmt::Debug>(result: Result<T, E>) -> T {
    result.expect("no zero divisor is met")
}

fn residue(x: &Integer, prime: i64) -> i64 {
    x.mod_u(prime as u32).into()
}

/// The roots of a polynomial modulo a prime, if it keeps its degree and they are all simple.
pub(crate) fn simple_roots(f: &[i64], prime: i64) -> Option<Vec<i64>> {
    let field = prime_field(&prime);
    let (found, slope) = ((f[0] != 0).then(|| in_field(roots(field, f)))?, derivative(field, f));
    let slope = in_field(slope);
    found.iter().all(|x| in_field(value(field, &slope, x)) != 0).then_some(found)
}

impl Place {
    pub fn reduced(&self, list: &[Vector]) -> Vec<i64> {
        let p = self.prime;
        let image = |x: &Vector| {
            x.iter().zip(&self.images).fold(0, |sum, (x, w)| (sum + residue(x, p) * w) % p)
        };
        list.iter().map(image).collect()
    }

    /// The integers at this place, modulo a power of p above 2^bits.
    pub fn completion(&self, order: &Order, bits: u32) -> Completion {
        let (prime, exponent) = (self.prime as u32, bits / self.prime.ilog2() + 1);
        let modulus = Integer::from(prime).pow(exponent);
        let root = lift(&order.polynomial, self.root, prime, exponent);
        let next = |x: &Integer| Some(Integer::from(x * &root) % &modulus);
        let powers = std::iter::successors(Some(1.into()), next).take(order.degree()).collect();
        Completion { prime, exponent, modulus, root, powers }
    }

    pub fn written(&self) -> written::Place {
        written::Place { prime: self.prime as u32, exponent: 1, root: self.root.to_string() }
    }
}

/// Z/q for a power q of p, in which a is R.
pub(crate) struct Completion {
    prime: u32,
    exponent: u32,
    pub modulus: Integer,
    root: Integer,
    /// 1, R, R², …, as many as the degree of the field.
    powers: Vector,
}

impl Completion {
    pub fn ring(&self) -> Modulo<'_> {
        Modulo::from(&self.modulus)
    }

    pub fn reduced(&self, order: &Order, list: &[Vector]) -> Vector {
        let ring = self.ring();
        let term = |(x, power): (&Rational, &Integer)| {
            let term = ring.quotient(&ring.residue((x.numer() * power).into()), x.denom());
            in_field(term).unwrap_or_default()
        };
        let image = |w: &Vec<Rational>| w.iter().zip(&self.powers).map(term).sum();
        let images: Vector = order.basis.iter().map(image).collect();
        list.iter().map(|x| ring.residue(dot(x, &images))).collect()
    }

    /// The value at R of a polynomial of lower degree than the field's, with its constant term first.
    pub fn value(&self, terms: &[Integer]) -> Integer {
        self.ring().residue(dot(terms, &self.powers))
    }

    /// The root of a polynomial that lies above a simple one modulo p.
    pub fn lift(&self, f: &[Integer], root: i64) -> Integer {
        lift(f, root, self.prime, self.exponent)
    }

    /// The residue of least absolute value.
    pub fn centred(&self, x: Integer) -> Integer {
        x.div_rem_round(self.modulus.clone()).1
    }

    /// A short basis of the polynomials of lower degree than the field's that vanish at R, with their
    /// constant terms first.
    pub fn relations(&self) -> Vec<Vector> {
        relations(&self.powers, self.prime, self.exponent)
    }

    /// The basis that is dual to that one, times q. Its vectors are the m·(1, R, R², …) modulo q, and
    /// this gives each m with the least residues of its vector.
    pub fn multipliers(&self, relations: &[Vector]) -> Vec<(Integer, Vector)> {
        let cofactor = |j: usize| {
            let rows = relations.iter().enumerate().filter(|(i, _)| *i != j);
            let minor = module::determinant(rows.map(|(_, row)| row[1..].to_vec()).collect());
            if j.is_multiple_of(2) { minor } else { -minor }
        };
        let cofactors: Vector = (0..relations.len()).map(cofactor).collect();
        let determinant: Integer =
            relations.iter().zip(&cofactors).map(|(row, m)| &row[0] * m).sum();
        let vector =
            |m: &Integer| self.powers.iter().map(|x| self.centred((m * x).into())).collect();
        let signed = module::times(cofactors, &determinant.signum());
        signed.into_iter().map(|m| (m.clone(), vector(&m))).collect()
    }

    pub fn written(&self) -> written::Place {
        written::Place { prime: self.prime, exponent: self.exponent, root: self.root.to_string() }
    }
}

/// Newton's method, which doubles the precision at each step.
fn lift(f: &[Integer], root: i64, prime: u32, exponent: u32) -> Integer {
    if exponent == 1 {
        return root.into();
    }
    heed_interrupt();
    let half = exponent.div_ceil(2);
    let [low, high] = [half, exponent].map(|k| Integer::from(prime).pow(k));
    let (ring, rough) = (Modulo::from(&low), residues(f.to_vec(), &low));
    let x = lift(&rough, root, prime, half);
    let slope = derivative(ring, &rough).and_then(|g| ring.inverse(&value(ring, &g, &x)?));
    let step = in_field(value(Modulo::from(&high), f, &x)) * in_field(slope);
    (x - step).rem_euc(high)
}

/// An LLL-reduced basis of the x with x·w ≡ 0 modulo pᵏ, for a w that is not 0 modulo p.
///
/// On a basis for half the exponent, what is left is such a condition again. The product of the two bases
/// is nearly reduced, so few steps are taken on long numbers.
fn relations(w: &[Integer], prime: u32, exponent: u32) -> Vec<Vector> {
    let (n, power) = (w.len(), |k| Integer::from(prime).pow(k));
    if n == 1 {
        return vec![axis(1, 0, power(exponent))];
    }
    heed_interrupt();
    let basis = if exponent * prime.ilog2() <= SMALL_INDEX {
        module::kernel(n, [w.to_vec()], &power(exponent))
    } else {
        let (half, rest) = (exponent / 2, exponent.div_ceil(2));
        let (low, high) = (power(half), power(rest));
        let first = relations(&residues(w.to_vec(), &low), prime, half);
        let left = first.iter().map(|x| dot(x, w).div_exact(&low)).collect();
        module::product(&relations(&residues(left, &high), prime, rest), &first)
    };
    shortened(&basis)
}

/// An LLL-reduced basis of the group that some independent vectors span.
pub(crate) fn shortened(basis: &[Vector]) -> Vec<Vector> {
    let lattice = Lattice::reduce(basis.len(), |i, j| dot(&basis[i], &basis[j]));
    module::product(lattice.expect("the vectors are independent").basis(), basis)
}
