//! All the roots of a polynomial in a number field, and that the field's polynomial is irreducible. The
//! lemmas are those of `proofs/isomorphism.md`.

use std::collections::BTreeSet;

use malachite_base::num::arithmetic::traits::{Abs, Mod};
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::algebra::CommutativeRing;
use super::algebra::linear::solve;
use super::algebra::polynomial::{derivative, evaluate};
use super::algebra::rings::{Integers as Z, Residues};
use super::field::order::Order;
use super::{Audit, Checked, budget, ensure, invalid, read};
use crate::certificate::isomorphism::{Irreducibility, Place};

/// The field in the p-adic numbers, modulo q = pᵏ. Its generator goes to the root of T that is R modulo q.
struct Completion {
    prime: Integer,
    modulus: Integer,
    /// 1, R, R², …, as many as the degree of the field.
    powers: Vec<Integer>,
    /// T′(R).
    slope: Integer,
}

/// g(x) and g′(x) modulo m.
fn value_and_slope(g: &[Integer], x: &Integer, m: &Integer) -> Checked<[Integer; 2]> {
    let (ring, one) = (Residues(Z, m), Integer::from(1));
    Ok([evaluate(ring, g, [x, &one])?, evaluate(ring, &derivative(ring, g, 1), [x, &one])?])
}

/// The sum of the absolute values.
fn length(list: &[Integer]) -> Integer {
    list.iter().map(Abs::abs).sum()
}

impl Completion {
    fn check(order: &Order, Place { prime, exponent, root }: &Place) -> Checked<Completion> {
        budget::charge_sums(prime.isqrt().into(), 0)?;
        let is_prime = *prime > 1 && (2..=prime.isqrt()).all(|k| prime % k != 0);
        ensure!(is_prime && *exponent > 0, "the modulus of a place is not a power of a prime");
        let (prime, root) = (Integer::from(*prime), read::integer(root)?);
        let modulus = Z.power(&prime, (*exponent).into())?;
        let polynomial = Vec::from_iter(order.polynomial.iter().rev().cloned());
        let [value, slope] = value_and_slope(&polynomial, &root, &modulus)?;
        ensure!(
            value == 0 && (&slope).mod_op(&prime) != 0,
            "a place is not at a simple root of the field's polynomial"
        );
        let powers = (0..order.degree as u64).map(|i| Residues(Z, &modulus).power(&root, i));
        Ok(Completion { powers: powers.collect::<Checked<_>>()?, prime, modulus, slope })
    }

    /// The residues of some elements. No denominator of the basis may be a multiple of p.
    fn reduced(&self, order: &Order, list: &[Vec<Integer>]) -> Checked<Vec<Integer>> {
        let ring = Residues(Z, &self.modulus);
        let fraction = |x: &Rational| {
            let parts = x.to_numerator_and_denominator();
            let above = Integer::from_sign_and_abs(*x >= 0, parts.0);
            let quotient = ring.quotient(&above, &ring.integer(parts.1))?;
            quotient.ok_or_else(|| invalid("the prime of a place divides a denominator"))
        };
        let image = |w: &Vec<Rational>| {
            Ok(ring.dot(&w.iter().map(fraction).collect::<Checked<Vec<_>>>()?, &self.powers))
        };
        let images = order.basis.iter().map(image).collect::<Checked<Vec<_>>>()?;
        budget::reserve(list.len() as u64, ring.bits(&self.modulus))?;
        Ok(list.iter().map(|x| ring.dot(x, &images)).collect())
    }

    /// The residues of m times some numbers that have the least absolute values.
    fn centred(&self, m: &Integer, list: &[Integer]) -> Vec<Integer> {
        let (ring, q) = (Residues(Z, &self.modulus), &self.modulus);
        let centred = |x: Integer| if &x + &x > *q { x - q } else { x };
        list.iter().map(|x| centred(ring.mul(m, x))).collect()
    }
}

/// The order of an irreducible polynomial that has the basis 1, T₀a, T₀a² + T₁a, …. Lemma 3.
pub(super) fn order_of(
    polynomial: &[String],
    proof: &Irreducibility,
    audit: &mut Audit,
) -> Checked<Order> {
    let order = Order::of_polynomial(polynomial, audit)?;
    let completion = Completion::check(&order, &proof.place)?;
    ensure!(
        proof.multipliers.len() == order.degree,
        "the multipliers are not as many as the degree"
    );
    let row = |m: &String| Ok(completion.centred(&read::integer(m)?, &completion.powers));
    let rows = proof.multipliers.iter().map(row).collect::<Checked<Vec<_>>>()?;
    let bound = length(&order.polynomial) << order.degree;
    ensure!(
        rows.iter().all(|row| length(row) * &bound < completion.modulus)
            && solve(Z, rows)?.is_some(),
        "the field's polynomial is not shown to be irreducible"
    );
    Ok(order)
}

/// Lemma 2. Checks that a polynomial over an order, whose first coefficient is not 0, has at most so many roots
/// in the field.
pub(super) fn check_at_most(
    order: &Order,
    s: &[Vec<Integer>],
    count: usize,
    (place, excluded): (&Place, &[[String; 2]]),
) -> Checked {
    let completion @ Completion { prime, modulus, .. } = &Completion::check(order, place)?;
    let image = completion.reduced(order, s)?;
    let rough = Residues(Z, prime).reduced(&image)?;
    ensure!(rough[0] != 0, "the polynomial loses its degree at the place");
    let mut residues = BTreeSet::new();
    for x in (0..place.prime).map(Integer::from) {
        let [value, slope] = value_and_slope(&rough, &x, prime)?;
        ensure!(value != 0 || slope != 0, "the polynomial has a repeated root at the place");
        residues.extend((value == 0).then_some(x));
    }
    // Lemma 1.
    let size = s.iter().flat_map(|x| order.multiples(x)).map(|row| length(&row)).max();
    let bound =
        size.unwrap_or_default() * length(&order.polynomial) * Integer::from(2 * order.degree);
    let (ring, one) = (Residues(Z, modulus), Integer::from(1));
    for [root, m] in excluded {
        let (root, m) = (read::integer(root)?, read::integer(m)?);
        let target = ring.mul(&ring.mul(&completion.slope, &image[0]), &root);
        let [product, vector] =
            [&[target][..], &completion.powers].map(|x| completion.centred(&m, x));
        ensure!(
            evaluate(ring, &image, [&root, &one])? == 0
                && residues.remove(&root.mod_op(prime))
                && length(&product) > length(&vector) * &bound,
            "a root at the place is not shown to lie outside the field"
        );
    }
    ensure!(residues.len() == count, "the roots at the place are not all accounted for");
    Ok(())
}
