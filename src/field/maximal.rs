//! The ring of integers, by Zassenhaus's Round 2.

use std::ops::ControlFlow;

use rug::Integer;
use rug::ops::{DivRounding, Pow};

use super::order::Order;
use crate::arith::factor::{Primality, factor};
use crate::arith::module::{self, Vector, columns, combine, identity, kernel};
use crate::error::{Error, Result};
use crate::limits::Limits;

/// The maximal order, and what shows it to be so.
pub(super) struct Maximal {
    pub order: Order,
    pub discriminant: Integer,
    /// Each p whose square divides the discriminant, with an element of valuation 1 at every prime
    /// ideal above it.
    pub uniformisers: Vec<(Integer, Vector)>,
}

/// Refuses f, which is primitive and not constant, unless it defines a totally real field.
pub(super) fn ring_of_integers(f: &[Integer], limits: &Limits) -> Result<Maximal> {
    let mut order = Order::of_polynomial(f);
    let (n, discriminant) = (order.degree(), order.discriminant());
    if discriminant.is_zero() {
        return Err(Error::input("the field's polynomial is reducible: it has a repeated root"));
    }
    if order.trace_lattice(&identity(n)).is_none() {
        return Err(Error::input(
            "the field is not totally real: its polynomial has complex roots",
        ));
    }
    let factors = factor(&discriminant, f, limits.factor_effort);
    if factors.iter().any(|factor| factor.primality == Primality::Composite) {
        return Err(Error::limit(format!(
            "the discriminant of the field's polynomial was not factored in {} steps \
             (Limits::factor_effort); a polynomial with smaller coefficients may serve",
            limits.factor_effort
        )));
    }
    for p in factors.iter().filter(|factor| factor.exponent > 1).map(|factor| &factor.base) {
        while let Some(larger) = enlarged(&order, p) {
            order = larger;
        }
    }
    require_irreducible(&order)?;
    // Within the limit, what is left of the discriminant has only proved prime factors.
    let discriminant = order.discriminant();
    if discriminant > limits.field_discriminant {
        return Err(Error::limit(format!(
            "the field's discriminant {discriminant} is above the limit of {} \
             (Limits::field_discriminant)",
            limits.field_discriminant
        )));
    }
    let order = order.rebased(&short_basis(&order), Integer::ONE);
    let uniformisers = (factors.into_iter().map(|factor| factor.base))
        .filter(|p| discriminant.is_divisible(&p.clone().square()))
        .map(|p| (p.clone(), uniformiser(&order, &p)))
        .collect();
    Ok(Maximal { order, discriminant, uniformisers })
}

/// The elements that are nilpotent modulo p.
fn radical(order: &Order, p: &Integer) -> Vec<Vector> {
    let n = order.degree();
    let q = (1u32..).map(|k| p.clone().pow(k)).find(|q| *q >= n).expect("powers grow");
    kernel(n, columns(&order.frobenius(&q, p)), p)
}

/// The ring of multipliers of the radical, which is larger unless the order is maximal at p.
fn enlarged(order: &Order, p: &Integer) -> Option<Order> {
    let radical = radical(order, p);
    let conditions = radical.iter().flat_map(|r| {
        let images = order.multiples(r).into_iter().map(|x| module::coordinates(&radical, x));
        columns(&images.collect::<Vec<_>>())
    });
    let multipliers = kernel(order.degree(), conditions, p);
    let is_larger = multipliers.iter().enumerate().any(|(i, row)| row[i] != *p);
    is_larger.then(|| order.rebased(&multipliers, p))
}

/// In a field every nonzero integer has Tr x² ≥ n; in a product of fields an idempotent has less.
fn require_irreducible(maximal: &Order) -> Result<()> {
    let n = maximal.degree();
    let lattice = maximal.trace_lattice(&identity(n)).expect("the roots are real");
    match lattice.enumerate((n - 1).into(), 0, |_| ControlFlow::Break(())) {
        ControlFlow::Break(()) => Err(Error::input("the field's polynomial is reducible over Q")),
        ControlFlow::Continue(()) => Ok(()),
    }
}

/// An LLL-reduced basis with traces in (−n/2, n/2]. It starts with 1, than which nothing is shorter.
fn short_basis(order: &Order) -> Vec<Vector> {
    let n = order.degree();
    let mut basis = order.reduced(&identity(n));
    for element in &mut basis[1..] {
        let excess: Integer = order.trace(element) * 2 - n;
        element[0] -= excess.div_ceil(Integer::from(2 * n));
    }
    basis
}

/// At least one element of the radical in 2ⁿ will do, so a fixed sequence of trials soon finds one.
fn uniformiser(order: &Order, p: &Integer) -> Vector {
    let radical = radical(order, p);
    let norm = module::index(&radical);
    let mut state = 0u64;
    loop {
        let mut digit = || {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            Integer::from(state >> 33) % p
        };
        let trial = combine(&radical.iter().map(|_| digit()).collect::<Vector>(), &radical);
        if !order.norm(&trial).div_exact(&norm).is_divisible(p) {
            return trial;
        }
    }
}
