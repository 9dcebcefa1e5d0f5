//! That a form is the first, in the fixed order, among the forms of least size and their multiples
//! by units (Lemma 11).

use std::cmp::Reverse;
use std::collections::BTreeSet;

use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::lattices::units_below;
use super::steps;
use crate::certificate::group::Scalings;
use crate::verify::algebra::linear::combine;
use crate::verify::algebra::polynomial::substitute;
use crate::verify::algebra::rings::Rationals;
use crate::verify::algebra::{CommutativeRing, Matrix};
use crate::verify::field::Field;
use crate::verify::field::order::Vector;
use crate::verify::field::reals::ln;
use crate::verify::interval::Interval;
use crate::verify::{Audit, Checked, ensure};

/// Checks that no multiple of one of the forms, moved by a permutation with roots of unity, comes before
/// `claimed`. Gives the number of forms and such permutations up to scalars for which one is `claimed`.
pub(super) fn check_first(
    field: &Field,
    claimed: &[Vector],
    forms: &[Vec<Vector>],
    scalings: Scalings,
    audit: &mut Audit,
) -> Checked<usize> {
    let (order, mut count) = (&field.order, 0);
    let first = place_in_order(field, claimed)?;
    // No Σ |φ(λ·aₖ)|² is above the sum of the T₂, each of which is rounded by at most ½.
    let most = ln(&Interval::whole(&first.0 + Integer::from(claimed.len()), 64))?.scaled(-1);
    let (roots, [zero, one]) = (&field.roots_of_unity, [0, 1].map(|k| order.integer(k)));
    let turns = roots
        .iter()
        .flat_map(|root| [[[&one, &zero], [&zero, root]], [[&zero, root], [&one, &zero]]]);
    let turns: Vec<Matrix<Vector>> =
        turns.map(|rows| Matrix::from(rows).map(|&x| x.clone())).collect();
    for form in forms {
        // The degree is even if only squares are allowed, so a scalar matrix acts as one.
        let power = if scalings == Scalings::Form { 1 } else { 2 };
        let logs = field.reals.logs(order, form, 64)?;
        let ceilings: Vec<Interval> =
            logs.iter().map(|log| (&most - log).scaled(1 - power as i64)).collect();
        units_below(field, &ceilings, &mut |unit| {
            let scales = roots.iter().map(|root| order.power(&order.mul(root, &unit), power));
            for scale in scales.collect::<Checked<BTreeSet<_>>>()? {
                let scaled: Vec<Vector> = form.iter().map(|x| order.mul(x, &scale)).collect();
                if place_in_order(field, &scaled)?.0 > first.0 {
                    break;
                }
                for turn in &turns {
                    let place = place_in_order(field, &substitute(order, &scaled, turn)?)?;
                    ensure!(first <= place, "the form is not the first of its size");
                    count += usize::from(first == place);
                }
            }
            Ok(())
        })?;
    }
    steps::first(audit, forms.len());
    Ok(count)
}

/// The sum of the T₂(aₖ), each rounded to an integer; those integers; and the coefficients on the powers of
/// the generator, greatest first.
type Place = (Integer, Vec<Integer>, Reverse<Vec<Vec<Rational>>>);

fn place_in_order(field: &Field, form: &[Vector]) -> Checked<Place> {
    let squares = form.iter().map(|x| field.rounded_square(x)).collect::<Checked<Vec<_>>>()?;
    let on_powers = |x: &Vector| {
        combine(Rationals, &x.iter().map(Rational::from).collect::<Vec<_>>(), &field.order.basis)
    };
    Ok((squares.iter().sum(), squares, Reverse(form.iter().map(on_powers).collect())))
}
