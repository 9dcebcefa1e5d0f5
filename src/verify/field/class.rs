//! The representative of an ideal class, and the matrix that takes ∞ to its cusp.

use malachite_base::num::arithmetic::traits::Square;
use malachite_nz::integer::Integer;

use super::order::{Column, Order, Vector, divided, volume};
use crate::certificate::hilbert as written;
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::linear::{adjugate, combine};
use crate::verify::algebra::rings::Integers as Z;
use crate::verify::tree::ideal;
use crate::verify::{Checked, ensure, invalid, read};

/// A class, by its representative 𝔞 of norm N.
#[derive(Clone)]
pub(crate) struct Class {
    pub norm: Integer,
    /// Generators of 𝔞.
    pub cusp: Column,
    /// N times the second column of the normaliser, which generates N·𝔞⁻¹.
    pub partner: Column,
    /// N² times the basis of 𝔞⁻².
    pub translations: Vec<Vector>,
}

impl Class {
    /// Checks the matrices of all the classes, and their order.
    pub fn check_all(order: &Order, claims: &[written::Class]) -> Checked<Vec<Class>> {
        let classes = claims.iter().map(|class| Class::check(order, class));
        let classes = classes.collect::<Checked<Vec<_>>>()?;
        let is_infinity = |class: &Class| {
            let [zero, one] = [0, 1].map(|k| order.axis(0, k));
            class.cusp == [one.clone(), zero.clone()]
                && class.partner == [zero, one]
                && class.translations == order.axes()
        };
        ensure!(
            classes.first().is_some_and(is_infinity),
            "the first class is not that of the cusp at infinity"
        );
        ensure!(
            classes.is_sorted_by_key(|class| &class.norm),
            "the classes are not in order of norm"
        );
        Ok(classes)
    }

    /// If the products of the two columns are integral and the determinant is 1, then the second
    /// column generates the inverse of the ideal that the first does.
    fn check(order: &Order, claim: &written::Class) -> Checked<Class> {
        let [[rho, xi], [sigma, eta]] = &claim.normaliser;
        let cusp = order.read_column([rho, sigma], &1.into())?;
        let norm = ideal::index(&order.ideal(&cusp)?);
        ensure!(read::integer(&claim.norm)? == norm, "the stated norm of a class is wrong");
        let partner = order.read_column([xi, eta], &norm)?;
        ensure!(
            order.wedge(&cusp, &partner) == order.axis(0, norm.clone()),
            "a normaliser does not have determinant 1"
        );
        let mut squares = Vec::new();
        for y in &partner {
            for x in &cusp {
                divided(&order.mul(x, y), &norm)?;
            }
            squares.push(order.mul(y, y));
        }
        ensure!(
            claim.translations.len() == order.degree,
            "a class has the wrong number of translations"
        );
        let translations = order.read_scaled(&claim.translations, &(&norm).square())?;
        let index = volume(translations.clone())?;
        ensure!(
            order.span(translations.clone(), &index)? == order.ideal(&squares)?,
            "the translations of a class are not a basis of its inverse square"
        );
        Ok(Class { norm, cusp, partner, translations })
    }

    /// The discriminant times the basis that is dual to the translations under the trace.
    pub fn duals(&self, order: &Order, discriminant: u64) -> Checked<Vec<Vector>> {
        let (determinant, inverse) = adjugate(Z, order.gram(&self.translations))?
            .ok_or_else(|| invalid("the translations of a class are not independent"))?;
        let scale = order.integer((&self.norm).square() * Integer::from(discriminant));
        let dual = |row| order.mul(&combine(Z, row, &self.translations), &scale);
        inverse.iter().map(|row| divided(&dual(row), &determinant)).collect()
    }
}
