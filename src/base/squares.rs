//! Square roots in the field of a base.

use rug::Integer;

use super::{Base, Fractions, Kind};
use crate::arith::module;
use crate::error::Result;
use crate::field::effort::Effort;
use crate::field::tower::Tower;
use crate::limits::Limits;

impl Base {
    /// A root of x ≠ 0, or `None` if it is no square in the field.
    pub(crate) fn square_root(&self, x: &Fractions, limits: &Limits) -> Result<Option<Fractions>> {
        let root = |n: Integer| n.is_perfect_square().then(|| n.sqrt());
        let whole = module::times(x.numerators.clone(), &x.denominator);
        let found = match &self.0 {
            Kind::Integers => root(whole[0].clone()).map(|r| self.integer(r)),
            Kind::Real(field) => {
                Tower::new(field, 0, limits).root_in_field(&whole)?.map(Fractions::integral)
            }
            Kind::Complex(field) => {
                field.ring.square_root(&whole, &mut Effort::new(limits))?.map(Fractions::integral)
            }
            // If s² = y then N(s) = √N(y), and s·Tr(s) = y + N(s), so that Tr(s)² = Tr(y) + 2·N(s).
            Kind::Imaginary(ring, order) => root(order.norm(&whole)).and_then(|norm| {
                let trace = root(order.trace(&whole) + norm.clone() * 2u8)?;
                if !trace.is_zero() {
                    return Some(Fractions::new(
                        module::plus(whole, &norm, &order.integer(1)),
                        trace,
                    ));
                }
                // Then s = k·√D, with k²·|D| = N(s).
                let multiple = root(norm * ring.magnitude())?;
                let numerators = vec![-multiple.clone() * ring.trace(), multiple * 2u8];
                Some(Fractions::new(numerators, ring.magnitude().into()))
            }),
        };
        Ok(found.map(|root| self.over(&root, &self.integer(&x.denominator))))
    }
}
