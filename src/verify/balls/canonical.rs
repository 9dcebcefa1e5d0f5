//! That a form is the first, in the fixed order, among the forms of least size or trace and their multiples
//! by units (Lemma 11).

use std::cmp::{Ordering, Reverse};
use std::collections::BTreeSet;

use malachite_nz::integer::Integer;
use malachite_q::Rational;

use crate::certificate::group::Scalings;
use crate::certificate::minimum::Measure;
use crate::verify::algebra::linear::combine;
use crate::verify::algebra::polynomial::substitute;
use crate::verify::algebra::rings::Rationals;
use crate::verify::algebra::{CommutativeRing, Matrix};
use crate::verify::field::Field;
use crate::verify::field::nearby::units_below;
use crate::verify::field::order::Vector;
use crate::verify::field::reals::ln;
use crate::verify::interval::Interval;
use crate::verify::{Checked, ensure};

/// A claimed form, and the order in which it is to be the first.
pub(super) struct First<'a> {
    field: &'a Field,
    claimed: &'a [Vector],
    by: Measure,
    /// A unit scales a form by this power of it. The degree is even if only squares are allowed, so a scalar
    /// matrix acts as one.
    pub power: u64,
    place: Place,
    /// Above ln √Σ |φ(aₖ)|² for any form that may come before.
    most: Interval,
}

impl<'a> First<'a> {
    pub fn new(
        field: &'a Field,
        claimed: &'a [Vector],
        by: Measure,
        scalings: Scalings,
    ) -> Checked<Self> {
        let place = place_in_order(field, claimed)?;
        // No Σ |φ(λ·aₖ)|² is above the sum of the T₂, each of which is rounded by at most ½.
        let most = ln(&Interval::whole(&place.0 + Integer::from(claimed.len()), 64))?.scaled(-1);
        Ok(First {
            field,
            claimed,
            by,
            power: if scalings == Scalings::Form { 1 } else { 2 },
            place,
            most,
        })
    }

    /// Checks that no multiple of a form, moved by a permutation with roots of unity, comes before the claimed one.
    /// Gives the number of such permutations up to scalars for which one is that.
    pub fn check(&self, form: &[Vector]) -> Checked<usize> {
        let First { field, claimed, by, power, place: first, most } = self;
        let (order, mut count) = (&field.order, 0);
        if *by == Measure::Size {
            let verdict = field.compare_costs([form, claimed], *by)?;
            ensure!(verdict.is_ge(), "the orbit has a smaller form");
            if verdict.is_gt() {
                return Ok(0);
            }
        }
        let (roots, [zero, one]) = (&field.roots_of_unity, [0, 1].map(|k| order.integer(k)));
        let turns = roots
            .iter()
            .flat_map(|root| [[[&one, &zero], [&zero, root]], [[&zero, root], [&one, &zero]]]);
        let logs = field.reals.logs(order, form, 64)?;
        let ceilings: Vec<Interval> =
            logs.iter().map(|log| (most - log).scaled(1 - *power as i64)).collect();
        units_below(field, &ceilings, &mut |unit| {
            let scales = roots.iter().map(|root| order.power(&order.mul(root, &unit), *power));
            for scale in scales.collect::<Checked<BTreeSet<_>>>()? {
                let scaled: Vec<Vector> = form.iter().map(|x| order.mul(x, &scale)).collect();
                let verdict = match by {
                    Measure::Trace => field.compare_costs([&scaled, claimed], *by)?,
                    _ => place_in_order(field, &scaled)?.0.cmp(&first.0).max(Ordering::Equal),
                };
                ensure!(verdict.is_ge(), "the orbit has a form of smaller trace");
                if verdict.is_gt() {
                    break;
                }
                for turn in turns.clone().map(|rows| Matrix::from(rows).map(|&x| x.clone())) {
                    let place = place_in_order(field, &substitute(order, &scaled, &turn)?)?;
                    ensure!(*first <= place, "the form is not the first of its size");
                    count += usize::from(*first == place);
                }
            }
            Ok(())
        })?;
        Ok(count)
    }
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
