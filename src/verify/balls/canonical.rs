//! That a form is the first, in the fixed order, among the forms of least size and their multiples
//! by units (Lemma 10).

use std::cmp::Reverse;

use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::lattices::units_below;
use super::steps;
use crate::certificate::group::Scalings;
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::linear::combine;
use crate::verify::algebra::polynomial::substitute;
use crate::verify::algebra::rings::Rationals;
use crate::verify::field::Field;
use crate::verify::field::order::{Order, Vector};
use crate::verify::field::reals::ln;
use crate::verify::interval::Interval;
use crate::verify::{Audit, Checked, ensure};

/// Checks that no multiple of one of the forms, moved by a signed permutation, comes before `claimed`.
/// Gives the number of forms and permutations up to sign for which one is `claimed`.
pub(super) fn check_first(
    field: &Field,
    claimed: &[Vector],
    forms: &[Vec<Vector>],
    scalings: Scalings,
    audit: &mut Audit,
) -> Checked<usize> {
    let (order, mut count) = (&field.order, 0);
    let first = place_in_order(order, claimed);
    let most = ln(&Interval::whole(first.0.clone(), 64))?;
    for form in forms {
        // No conjugate of λ²·Σ aₖ² is above its trace.
        let logs = field.reals.logs(order, &[order.dot(form, form)], 64)?;
        let halvings = if scalings == Scalings::Form { 1 } else { 2 };
        let ceilings: Vec<Interval> =
            logs.iter().map(|log| (&most - log).scaled(-halvings)).collect();
        units_below(field, &ceilings, &mut |unit| {
            let scales = match scalings {
                Scalings::Form => vec![order.neg(&unit), unit],
                // The degree is even, so a scalar matrix acts as a square.
                _ => vec![order.mul(&unit, &unit)],
            };
            for scale in scales {
                let scaled: Vec<Vector> = form.iter().map(|x| order.mul(x, &scale)).collect();
                if place_in_order(order, &scaled).0 > first.0 {
                    break;
                }
                for rows in
                    [[[1, 0], [0, 1]], [[1, 0], [0, -1]], [[0, 1], [1, 0]], [[0, -1], [1, 0]]]
                {
                    let place =
                        place_in_order(order, &substitute(order, &scaled, &order.matrix(rows))?);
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

/// Tr Σ aₖ², each Tr aₖ², and the coefficients on the powers of the generator, greatest first.
fn place_in_order(
    order: &Order,
    form: &[Vector],
) -> (Integer, Vec<Integer>, Reverse<Vec<Vec<Rational>>>) {
    let traces: Vec<Integer> =
        form.iter().flat_map(|x| order.gram(std::slice::from_ref(x)).concat()).collect();
    let on_powers = |x: &Vector| {
        combine(Rationals, &x.iter().map(Rational::from).collect::<Vec<_>>(), &order.basis)
    };
    (traces.iter().sum(), traces, Reverse(form.iter().map(on_powers).collect()))
}
