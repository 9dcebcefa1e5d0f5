//! The matrices that matter when only triangular ones can give a small form (Lemma 9).

use malachite_base::num::arithmetic::traits::Square;
use malachite_nz::integer::Integer;

use super::cells::Cell;
use crate::verify::algebra::polynomial::substitute;
use crate::verify::algebra::{CommutativeRing, Matrix};
use crate::verify::field::Field;
use crate::verify::field::nearby::{integers_within, units_below};
use crate::verify::field::order::Vector;
use crate::verify::field::reals::ln;
use crate::verify::interval::Interval;
use crate::verify::{Checked, budget, ensure, invalid};

type Visitor<'a> = &'a mut dyn FnMut(Matrix<Vector>) -> Checked;

/// Visits every matrix that gives at most this size, up to a scalar and the order and the signs of its
/// columns. The cells bound uⁿ·b.
pub(super) fn list(
    field: &Field,
    form: &[Vector],
    size: &Integer,
    planes: &[Vec<Cell>],
    visit: Visitor,
) -> Checked {
    let ceiling = planes[0][0].least.constant(size.clone());
    let least = |cells: &Vec<Cell>| {
        cells.iter().fold(cells[0].least.lower(), |x, cell| lesser(x, cell.least.lower()))
    };
    let least: Vec<Interval> = planes.iter().map(least).collect();
    let product = least.iter().fold(ceiling.constant(1), |product, x| product * x);
    let gain = (planes.len() * (form.len() - 1)) as i64;
    ensure!(
        (product.scaled(gain) - &ceiling).is_positive(),
        "a matrix that is not triangular may give a small form"
    );

    let mut sides = Vec::new();
    for (cells, least) in planes.iter().zip(&least) {
        let (most, mut runs) = ((&ceiling * least).over(&product)?, Vec::<[Interval; 2]>::new());
        for cell in cells.iter().filter(|cell| !(&cell.least - &most).is_positive()) {
            let rectangle = cell.rectangle.as_ref();
            let [low, high] =
                rectangle.ok_or_else(|| invalid("a small form may be outside a tree"))?.side(0);
            match runs.last_mut() {
                Some([_, end]) if (&*end - &low).is_zero() => *end = high,
                _ => runs.push([low, high]),
            }
        }
        sides.push(runs);
    }
    let mut boxes = vec![Vec::new()];
    for runs in &sides {
        budget::reserve((boxes.len() * runs.len() * sides.len()) as u64, 0)?;
        boxes = boxes
            .iter()
            .flat_map(|start| runs.iter().map(move |run| [&start[..], &[run]].concat()))
            .collect();
    }
    boxes.iter().try_for_each(|sides| {
        integers_within(field, sides, &mut |b| list_units(field, form, size, b, visit))
    })
}

/// A number that is at most two others.
fn lesser(x: Interval, y: Interval) -> Interval {
    if x.is_at_most(&y) { x } else { (&y - &(&y - &x).positive_part()).lower() }
}

/// Visits each \[\[ε, b\], \[0, 1\]\] that may give at most this size, up to the sign of ε.
fn list_units(
    field: &Field,
    form: &[Vector],
    size: &Integer,
    b: Vector,
    visit: Visitor,
) -> Checked {
    let Field { order, reals, .. } = field;
    let translation = Matrix { b, ..order.identity() };
    let mut c = substitute(order, form, &translation)?;
    c.reverse();
    let floor = order.norm(&c[0])?.square();
    // Some cₖ with k > 0 is not zero, so the size is above the floor. The bounds on the cells are
    // positive, so the floor is too.
    if floor >= *size {
        return Ok(());
    }
    let excess =
        ln(&Interval::whole(size - &floor, 64).over(&Interval::whole(floor, 64))?)?.scaled(-1);
    let (first, mut ceilings) = (reals.logs(order, &c[..1], 64)?, Vec::<Interval>::new());
    for (k, x) in c.iter().enumerate().skip(1).filter(|(_, x)| !order.is_zero(x)) {
        for (i, log) in reals.logs(order, std::slice::from_ref(x), 64)?.iter().enumerate() {
            let bound = (&excess + &first[i] - log).over(&excess.constant(k))?;
            match ceilings.get_mut(i) {
                Some(known) if bound.is_at_most(known) => *known = bound,
                Some(_) => {}
                None => ceilings.push(bound),
            }
        }
    }
    units_below(field, &ceilings, &mut |a| visit(Matrix { a, ..translation.clone() }))
}
