//! The proof that a field's polynomial is irreducible, which factors nothing.

use rug::Integer;

use super::place::places;
use super::roots::{FIRST_PRIME, length};
use crate::arith::module::determinant;
use crate::certificate::isomorphism::Irreducibility;
use crate::field::order::Order;

/// `None` if the polynomial is reducible.
///
/// A factor has no coefficient above B = 2ᵈ·‖T‖ (Lemma 3 of `proofs/isomorphism.md`). If T is irreducible
/// then q divides the resultant, which is not 0, of T with any relation g. So ‖g‖ᵈ·‖T‖ᵈ⁻¹ ≥ q, and at the
/// second precision the dual of an LLL-reduced basis is short enough. The first nearly always serves.
pub(super) fn prove(order: &Order) -> Option<Irreducibility> {
    if order.discriminant().is_zero() {
        return None;
    }
    let (degree, place) = (order.degree() as u32, places(order, FIRST_PRIME).next()?);
    let bound: Integer = length(&order.polynomial) << degree;
    let bits = degree * (bound.significant_bits() + 8);
    [bits, 2 * bits + 2 * degree * degree].into_iter().find_map(|bits| {
        let completion = place.completion(order, bits);
        let (multipliers, vectors): (Vec<_>, Vec<_>) =
            completion.multipliers(&completion.relations()).into_iter().unzip();
        let are_short = vectors.iter().all(|v| length(v) * &bound < completion.modulus);
        let multipliers = multipliers.iter().map(Integer::to_string).collect();
        (are_short && !determinant(vectors).is_zero())
            .then(|| Irreducibility { place: completion.written(), multipliers })
    })
}
