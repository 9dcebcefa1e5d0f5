//! Forms over the field: their size, and the action of GL2(O) and of the units.

use malachite_nz::integer::Integer;
use malachite_q::Rational;

use crate::certificate::field_minimum::Rows;
use crate::certificate::hilbert::Number;
use crate::verify::algebra::polynomial::substitute;
use crate::verify::algebra::rings::{Integers, clear_denominators};
use crate::verify::algebra::{CommutativeRing, Matrix};
use crate::verify::hilbert::order::{Order, Vector};
use crate::verify::{Audit, Checked, ensure, read};

/// An integral form over the least denominator, which is the same all over an orbit.
#[derive(PartialEq)]
pub(super) struct Form {
    pub numerators: Vec<Vector>,
    pub denominator: Integer,
}

pub(super) fn sum_of_squares(order: &Order, form: &[Vector]) -> Vector {
    order.dot(form, form)
}

/// N(Σ aₖ²).
pub(in crate::verify) fn size(order: &Order, form: &[Vector]) -> Checked<Integer> {
    order.norm(&sum_of_squares(order, form))
}

/// A matrix of GL2(O).
pub(super) fn read_invertible(order: &Order, rows: &Rows) -> Checked<Matrix<Vector>> {
    let entries = order.read_scaled(rows.as_flattened(), &1.into())?;
    let matrix = Matrix::from([[0, 1], [2, 3]]).map(|&k| entries[k].clone());
    ensure!(
        order.norm(&order.determinant(&matrix))? == 1,
        "the determinant of a matrix is not a unit"
    );
    Ok(matrix)
}

impl Form {
    pub fn read(order: &Order, list: &[Number], audit: &Audit) -> Checked<Form> {
        read::degree_within_limit(list.len().saturating_sub(1), audit)?;
        let fractions = list.iter().map(|x| order.read_fraction(x)).collect::<Checked<Vec<_>>>()?;
        let (denominator, cleared) = clear_denominators(&fractions.concat())?;
        ensure!(
            list.len() > 3 && cleared.iter().any(|x| *x != 0),
            "a form is zero, or has a degree below 3"
        );
        Ok(Form {
            numerators: cleared.chunks(order.degree).map(<[_]>::to_vec).collect(),
            denominator,
        })
    }

    pub fn size(&self, order: &Order) -> Checked<Rational> {
        let denominator = Integers.power(&self.denominator, 2 * order.degree as u64)?;
        Ok(Rational::from_integers(size(order, &self.numerators)?, denominator))
    }

    /// `scale`·(F·`matrix`), for a unit and a matrix of GL2(O).
    pub fn moved(&self, order: &Order, matrix: &Rows, scale: &Number) -> Checked<Form> {
        let unit = order.read_scaled([scale], &1.into())?.concat();
        ensure!(order.norm(&unit)? == 1, "the scale is not a unit");
        let moved = substitute(order, &self.numerators, &read_invertible(order, matrix)?)?;
        let numerators = moved.iter().map(|x| order.mul(x, &unit)).collect();
        Ok(Form { numerators, denominator: self.denominator.clone() })
    }
}
