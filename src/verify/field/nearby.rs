//! The integers of a box, and the units below given bounds (Lemma 8 of `proofs/field-planes.md`).

use malachite_nz::integer::Integer;

use super::Field;
use super::order::Vector;
use super::reals::{ceiling, lower_form, with_enough_bits};
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::linear::combine;
use crate::verify::interval::{Interval, Intervals};
use crate::verify::lattice::Lattice;
use crate::verify::{Checked, ensure};

/// The images of a basis in a Euclidean space, at a given precision.
type Images<'a> = &'a dyn Fn(u64) -> Checked<Vec<Vec<Interval>>>;

/// An integral form and a value that it does not exceed on the vectors of squared length at most
/// `bound`, with the precision that this took.
pub(crate) fn rounded(images: Images, bound: &Interval) -> Checked<(Lattice, Integer, u64)> {
    with_enough_bits(|bits| {
        let (lattice, value) = lower_form(&images(bits)?, bound, bits / 2 - 24)?;
        Ok((lattice, value, bits))
    })
}

/// Visits, among others, the coordinates of each point of a lattice whose squared distance from a
/// centre is at most `bound` > 0. The centre is given after the images of the basis.
fn points_within(
    images: Images,
    bound: &Interval,
    visit: &mut dyn FnMut(Vector) -> Checked,
) -> Checked {
    let lift = bound.scaled(-1).root(2).upper();
    let lifted = |bits| {
        let mut rows = images(bits)?;
        let last = rows.len() - 1;
        for (k, row) in rows.iter_mut().enumerate() {
            row.push(if k == last { lift.clone() } else { lift.constant(0) });
        }
        Ok(rows)
    };
    let (lattice, most, _) = rounded(&lifted, &(lift.square() + bound))?;
    lattice.enumerate(&most, &mut |mut x, _| match x.pop() {
        Some(last) if last == -1 => visit(x),
        Some(last) if last == 1 => visit(x.into_iter().map(|c| -c).collect()),
        _ => Ok(()),
    })
}

/// Visits, among others, each integer of the field whose conjugates are between these pairs of ends.
pub(crate) fn integers_within(
    field: &Field,
    sides: &[&[Interval; 2]],
    visit: &mut dyn FnMut(Vector) -> Checked,
) -> Checked {
    ensure!(
        sides.iter().all(|[low, high]| (high - low).is_positive()),
        "a box is too thin for its precision"
    );
    // The box becomes a cube of side 2.
    let images = |bits| {
        let embedding = field.reals.at(&field.order, bits)?;
        let middle =
            sides.iter().map(|[low, high]| (low + high).scaled(-1).with_bits(bits)).collect();
        let scaled =
            |(x, [low, high]): (Interval, &&[Interval; 2])| x.scaled(1).over(&(high - low));
        let rows = field.order.axes().into_iter().map(|x| embedding.of(&x)).chain([middle]);
        rows.map(|row| row.into_iter().zip(sides).map(scaled).collect()).collect()
    };
    points_within(&images, &Interval::whole(sides.len(), 64), visit)
}

/// Visits, among others, each unit, up to roots of unity, whose ln |φᵢ(ε)| is at most each `ceilings[i]`.
pub(crate) fn units_below(
    field: &Field,
    ceilings: &[Interval],
    visit: &mut dyn FnMut(Vector) -> Checked,
) -> Checked {
    let (ring, logs) = (Intervals(128), &field.logs);
    // Multiples of 2⁻²⁰ keep the centre exact at every precision.
    let rounded = |x: &Interval| Ok(ring.integer(ceiling(&x.scaled(20))?).scaled(-20));
    let ceilings = ceilings.iter().map(rounded).collect::<Checked<Vec<_>>>()?;
    let side = ceilings.iter().fold(ring.zero(), |sum, x| sum + x);
    if side.is_negative() {
        return Ok(());
    }
    let share = |bits| side.with_bits(bits).over(&ring.integer(ceilings.len()));
    let images = |bits| {
        let share = share(bits)?;
        let centre = ceilings.iter().map(|x| x.with_bits(bits) - &share).collect();
        Ok([field.unit_logs(bits)?, vec![centre]].concat())
    };
    let bound = (&side - &share(128)?) * &side + ring.one().scaled(-6);
    points_within(&images, &bound, &mut |exponents| {
        let factors: Vec<Interval> = exponents.iter().map(|k| ring.integer(k.clone())).collect();
        if combine(ring, &factors, logs)
            .iter()
            .zip(&ceilings)
            .any(|(x, most)| (x - most).is_positive())
        {
            return Ok(());
        }
        visit(field.unit(exponents)?)
    })
}
