//! Polynomials over a number field, the highest power first: their square-free parts.

use rug::Integer;

use crate::arith::algebra::CommutativeRing;
use crate::arith::integer::unbounded;
use crate::arith::module::{self, Vector};
use crate::field::order::Order;
use crate::ring::residue::roots_modulo;
use crate::ring::squarefree::{decompose, is_squarefree_modulo, residue};

pub(super) type Polynomial = Vec<Vector>;

/// The square-free parts of a nonzero g by increasing multiplicity, each with that multiplicity.
pub(super) fn squarefree_parts(order: &Order, g: &[Vector]) -> Vec<(Polynomial, usize)> {
    let g = order.trimmed(g);
    if g.len() > 1 && is_plainly_squarefree(order, g) {
        return vec![(g.to_vec(), 1)];
    }
    let parts = unbounded(decompose(order, g)).into_iter();
    parts.map(|part| (part.polynomial, part.multiplicity)).collect()
}

/// Whether g keeps its degree and has no repeated root modulo one prime of degree 1.
fn is_plainly_squarefree(order: &Order, g: &[Vector]) -> bool {
    let mut p = Integer::from(1 << 20);
    let image = |p: &Integer| {
        let root = roots_modulo(&order.polynomial, p).pop()?;
        let term = |sum: Integer, c: &rug::Rational| {
            Some(sum * &root + c.denom().clone().invert(p).ok()? * c.numer())
        };
        let basis = order.basis.iter().map(|w| w.iter().rev().try_fold(Integer::new(), term));
        let basis: Vector = basis.collect::<Option<_>>()?;
        let p = p.to_u64()?;
        Some(is_squarefree_modulo(g.iter().map(|x| residue(&module::dot(x, &basis), p)), p))
    };
    let next = |_| {
        p.next_prime_mut();
        image(&p)
    };
    (0..100).find_map(next).unwrap_or(false)
}
