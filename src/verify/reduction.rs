//! What every reduction of a form or a curve claims: the move, the measures and the equations.

use super::base::{Base, Fractions, Reader, over};
use super::change::Change;
use super::form::Form;
use super::interval::Interval;
use super::read::required;
use super::ring::{Matrix, Ring};
use super::tree::ideal::NumberRing;
use super::{Audit, Checked, ensure, read, steps};
use crate::certificate::group::Group;
use crate::certificate::minimum::Measure;
use crate::certificate::reduction::{Claim, Size};
use crate::certificate::sentence::Orbit;

/// The input, the form, and the change from one to the other.
pub(super) type Moved<E> = ([Fractions<E>; 2], Change<E>);

/// Over any base: that a change of the group takes the input to the form, and their measures.
pub(super) fn check_moved<R: NumberRing>(
    reader: Reader<R>,
    group: Group,
    claim: &Claim,
    audit: &mut Audit,
) -> Checked<Moved<R::Element>> {
    let (input, form) = (reader.form(&claim.input, audit)?, reader.form(&claim.form, audit)?);
    let change = reader.change(group, [&input, &form], (&claim.matrix, claim.scale.as_ref()))?;
    let is_ring = reader.base.ring().is_some();
    let heights = [&claim.input_height_squared, &claim.height_squared];
    ensure!(heights.iter().all(|x| x.is_some() == is_ring), "a stated size or height is wrong");
    for by in [Measure::Size]
        .into_iter()
        .chain(is_ring.then_some(Measure::Height))
        .chain(further_measure(claim)?)
    {
        let items = [(&input, &claim.input), (&form, &claim.form)];
        for ((form, list), stated) in items.into_iter().zip(*required(&claim.costs(by))?) {
            let (Some(field), Size::Enclosed(stated), true) =
                (reader.base.complex_field(), stated, by.is_sum())
            else {
                ensure!(
                    reader.base.cost(list, by, audit)? == read::rational(stated)?,
                    "a stated size or height is wrong"
                );
                continue;
            };
            let bits = 128 + 4 * stated[0].len().max(stated[1].len()) as u64;
            let numerators: Vec<_> =
                form.numerators.iter().map(|x| reader.ring.coordinates(x)).collect();
            let scale = Interval::whole(form.denominator.clone(), bits).power(field.weight(by));
            field.cost(&numerators, by, bits)?.over(&scale)?.check_within(stated, "a size")?;
        }
    }
    Ok(([input, form], change))
}

/// The height of f or the trace, if the reduction goes by it. It is stated then, and only then.
fn further_measure(claim: &Claim) -> Checked<Option<Measure>> {
    let mut further = None;
    for (by, stated) in [
        (Measure::FHeight, [&claim.input_f_height, &claim.f_height]),
        (Measure::Trace, [&claim.input_trace, &claim.trace]),
    ] {
        let is_aim = claim.by == by.name();
        ensure!(
            stated.iter().all(|x| x.is_some() == is_aim),
            "the stated costs are not those of the measure"
        );
        further = further.or(is_aim.then_some(by));
    }
    Ok(further)
}

/// A size that has been checked, for a verdict.
pub(super) fn size_in_words(size: &Size) -> String {
    match size {
        Size::Exact(text) => read::abridged(text),
        Size::Enclosed([low, high]) => read::abridged(format!("between {low} and {high}")),
    }
}

/// The input of a claim over Z or an order.
pub(super) fn input(claim: &Claim, audit: &mut Audit) -> Checked<Form> {
    Form::read(Ring::read(required(&claim.ring)?)?, &claim.input, audit)
}

/// Over Z or an order, where the moves of the evidence have given `form` = `input`·`matrix`: that the
/// claim states these, with their measures and the equations of a curve.
pub(super) fn check_reached(
    claim: &Claim,
    [input, form]: [&Form; 2],
    matrix: &Matrix,
    audit: &mut Audit,
) -> Checked<Orbit> {
    let ring = input.ring;
    ensure!(
        ring.read_matrix(&claim.matrix)? == *matrix,
        "the matrix is not the product of the moves"
    );
    ensure!(
        Form::read(ring, &claim.form, audit)? == *form,
        "the form is not the input times the matrix"
    );
    input.check_measures(&claim.input_size, required(&claim.input_height_squared)?)?;
    form.check_measures(&claim.size, required(&claim.height_squared)?)?;
    if let Some(by) = further_measure(claim)? {
        for (form, stated) in [input, form].into_iter().zip(*required(&claim.costs(by))?) {
            ensure!(form.cost(by)? == read::rational(stated)?, "a stated cost is wrong");
        }
    }
    if let Some(genus) = claim.genus {
        ensure!(
            (ring.is_integers() || claim.by == "covariant") && genus > 0,
            "the curve is not one over Z of positive genus"
        );
        let base = &Base::check(claim.ring.as_deref(), None, None, audit)?;
        over!(base, check_unscaled_curves(claim, audit))?;
        ensure!(form.largest_multiplicity()? == 1, "the curve is singular");
        steps::models(audit, genus, if ring.is_integers() { "" } else { " up to a unit" });
    }
    Ok(Orbit { is_curve: claim.genus.is_some(), ring: ring.to_string() })
}

/// [`check_curves`], where the form is known to be the input times the matrix, of GL2 of the ring.
pub(super) fn check_unscaled_curves<R: NumberRing>(
    reader: Reader<R>,
    claim: &Claim,
    audit: &Audit,
) -> Checked {
    let forms = [reader.form(&claim.input, audit)?, reader.form(&claim.form, audit)?];
    let moved = (forms, reader.read_change((&claim.matrix, None))?);
    check_curves(reader, Group::General, claim, &moved, audit)
}

/// That the two forms are 4f + h² for the stated equations, and that the change of y takes one to the
/// other. The new one is integral, and under a group over the ring so is all the rest.
pub(super) fn check_curves<R: NumberRing>(
    reader: Reader<R>,
    group: Group,
    claim: &Claim,
    ([input, form], change): &Moved<R::Element>,
    audit: &Audit,
) -> Checked {
    let degree = form.numerators.len() - 1;
    ensure!(
        claim.genus == (degree as u64 / 2).checked_sub(1),
        "the genus does not match the degree"
    );
    let [input_f, input_h] = reader.equation(input, [&claim.input_f, &claim.input_h], audit)?;
    let [f, h] = reader.equation(form, [&claim.f, &claim.h], audit)?;
    let is_reduced =
        h.numerators.iter().flat_map(|x| reader.ring.coordinates(x)).all(|x| x == 0 || x == 1);
    ensure!(
        f.denominator == 1 && h.denominator == 1 && is_reduced,
        "f is not integral, or h is not reduced mod 2"
    );
    ensure!(
        claim.y.twist.is_none() || reader.base.order().is_none(),
        "there are twists over Q only"
    );
    let is_integral = reader.check_y([&input_h, &h], (change, degree), &claim.y, audit)?;
    ensure!(
        matches!(group, Group::Fractions(_))
            || is_integral && input_f.denominator == 1 && input_h.denominator == 1,
        "the input or the change of y is not integral"
    );
    Ok(())
}
