//! The ring of integers, by Zassenhaus's Round 2.

use std::ops::ControlFlow;

use rug::Integer;
use rug::ops::{DivRounding, Pow};

use super::cover::Weighted;
use super::embedding::Embedded;
use super::order::Order;
use crate::arith::factor::{Primality, factor};
use crate::arith::interval::{Mpfr, Real, precision_limit};
use crate::arith::module::{self, Vector, columns, combine, identity, kernel};
use crate::error::{Error, Result};
use crate::limits::Limits;

/// The maximal order, and what shows it to be so.
pub(super) struct Maximal {
    pub ring: Embedded,
    pub discriminant: Integer,
    /// Each p whose square divides the discriminant, with an element of valuation 1 at every prime
    /// ideal above it.
    pub uniformisers: Vec<(Integer, Vector)>,
}

/// Refuses f, which is primitive and not constant, unless it defines a field.
pub(super) fn ring_of_integers(f: &[Integer], limits: &Limits) -> Result<Maximal> {
    let mut order = Order::of_polynomial(f);
    let discriminant = order.discriminant();
    if discriminant.is_zero() {
        return Err(Error::input("the field's polynomial is reducible: it has a repeated root"));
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
    let order = order.rebased(&short_basis(&order, limits)?, Integer::ONE);
    let mut ring = Embedded::new(order).ok_or_else(|| precision_limit(limits))?;
    ring.roots_of_unity = roots_of_unity(&ring, limits)?;
    let order = &ring.order;
    // Within the limit, what is left of the discriminant has only proved prime factors.
    let discriminant = order.discriminant();
    require_within_limit(&discriminant, limits)?;
    let uniformisers = (factors.into_iter().map(|factor| factor.base))
        .filter(|p| discriminant.is_divisible(&p.clone().square()))
        .map(|p| (p.clone(), uniformiser(order, &p)))
        .collect();
    Ok(Maximal { ring, discriminant, uniformisers })
}

pub(super) fn require_within_limit(discriminant: &Integer, limits: &Limits) -> Result<()> {
    if *discriminant.as_abs() > limits.field_discriminant {
        return Err(Error::limit(format!(
            "the field's discriminant {discriminant} is above the limit of {} \
             (Limits::field_discriminant)",
            limits.field_discriminant
        )));
    }
    Ok(())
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

fn reducible() -> Error {
    Error::input("the field's polynomial is reducible over Q")
}

/// Refuses a product of fields. In a field every nonzero integer has T₂ ≥ n, with equality for the roots
/// of unity; in a product an idempotent has less.
pub(super) fn roots_of_unity(ring: &Embedded, limits: &Limits) -> Result<Vec<Vector>> {
    let (order, n) = (&ring.order, ring.order.degree());
    let short = Weighted { ring, basis: &identity(n), exponents: &vec![0; n] }.reduce(limits)?;
    let bound = short.threshold(&Mpfr::from_i64(n as i64, 64));
    let (one, mut found) = (order.integer(1), Vec::new());
    let outcome = short.each(&Integer::new(), bound.ok_or_else(|| precision_limit(limits))?, |x| {
        let (square, pair) = (order.mul(&x, &x), [module::negated(x.clone()), x]);
        if square != one && pair.contains(&square) {
            return ControlFlow::Break(reducible());
        }
        found.extend(pair);
        ControlFlow::Continue(())
    });
    outcome.break_value().map_or(Ok(()), Err)?;
    // The powers of a root of unity stay in the list.
    let returns = |x: &&Vector| {
        let next = |power: &Vector| Some(order.mul(power, x)).filter(|y| found.contains(y));
        std::iter::successors(Some((*x).clone()), next).take(found.len()).any(|power| power == one)
    };
    let mut roots: Vec<Vector> = found.iter().filter(returns).cloned().collect();
    roots.sort_by_cached_key(|x| (!module::is_zero(&x[1..]), std::cmp::Reverse(x.clone())));
    Ok(roots)
}

/// An LLL-reduced basis with traces in (−n/2, n/2]. It starts with 1, than which nothing is shorter.
fn short_basis(order: &Order, limits: &Limits) -> Result<Vec<Vector>> {
    let (n, axes) = (order.degree(), identity(order.degree()));
    let mut basis = if order.trace_lattice(&axes).is_some() {
        // Only in a product of fields is there something shorter than 1.
        Some(order.reduced(&axes)).filter(|basis| basis[0] == axes[0]).ok_or_else(reducible)?
    } else {
        // The n·x − Tr x are perpendicular to 1.
        let ring = &Embedded::new(order.rebased(&axes, Integer::ONE));
        let ring = ring.as_ref().ok_or_else(|| precision_limit(limits))?;
        let project = |x: &Vector| {
            module::minus(module::times(x.clone(), &n.into()), &order.integer(order.trace(x)))
        };
        let basis: Vec<Vector> = axes[1..].iter().map(project).collect();
        let short = Weighted { ring, basis: &basis, exponents: &vec![0; n] }.reduce(limits)?;
        let lift = |x: &Vector| {
            order.positive(
                [vec![Integer::new()], module::divided(x[1..].to_vec(), &n.into())].concat(),
            )
        };
        [order.integer(1)].into_iter().chain(short.basis.iter().map(lift)).collect()
    };
    for element in &mut basis[1..] {
        let excess: Integer = order.trace(element) * 2 - n;
        element[0] -= excess.div_ceil(Integer::from(2 * n));
    }
    Ok(basis)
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
