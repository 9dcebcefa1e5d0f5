//! For the least trace: the units that may scale a small form, and the bounds that they set at each place
//! (Lemma 12).

use super::logarithm::{BIT, INFINITE, Log, of_interval};
use super::place::{Part, Place, floors};
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::Matrix;
use crate::verify::algebra::polynomial::substitute;
use crate::verify::field::Field;
use crate::verify::field::nearby::units_below;
use crate::verify::field::order::Vector;
use crate::verify::field::reals::ln;
use crate::verify::interval::Interval;
use crate::verify::{Checked, budget, read};

/// Below and above log |x| at each place.
pub(super) fn logs(field: &Field, x: &Vector) -> Checked<Vec<[Log; 2]>> {
    let squares = field.reals.squares(&field.order, std::slice::from_ref(x), 32)?;
    let halved = |[low, high]: [Log; 2]| [low.div_euclid(2), (high + 1).div_euclid(2)];
    squares.iter().map(|square| of_interval(square).map(halved)).collect()
}

/// That the start, times a matrix and this power of a unit, is to have at most some trace.
#[derive(Clone, Copy)]
pub(crate) struct Trace<'a> {
    pub start: &'a [Vector],
    pub most: &'a Interval,
    pub power: u64,
}

impl Trace<'_> {
    /// For each unit that may serve, and each place, above w·log σ. The start is λ·`form`·`matrix`, and the
    /// determinant of the further matrix has the logarithms `unit`.
    pub(super) fn caps(
        &self,
        (field, places): (&Field, &[Place]),
        (form, matrix): (&[Vector], &Matrix<Vector>),
        unit: &[[Log; 2]],
    ) -> Checked<Vec<Vec<Log>>> {
        let (order, n, power) = (&field.order, form.len() as Log - 1, 2 * self.power as Log);
        let k = *read::required(&self.start.iter().position(|x| !order.is_zero(x)))?;
        let (above, below) =
            (logs(field, &self.start[k])?, logs(field, &substitute(order, form, matrix)?[k])?);
        let (determinant, most) =
            (logs(field, &order.determinant(matrix))?, of_interval(self.most)?[1]);
        // w·σ·|λ²·det(Mγ)ⁿ| times the power of the unit is at most the trace.
        let (step, mut rooms, mut ceilings) = (
            ln(&Interval::whole(2, 64))?.over(&Interval::whole(BIT * power, 64))?,
            Vec::new(),
            Vec::new(),
        );
        for (i, place) in places.iter().enumerate() {
            let (weight, ratio) = (
                place.weight as Log,
                2 * (above[i][0] - below[i][1]) + n * (determinant[i][0] + unit[i][0]),
            );
            rooms.push(most - (weight - 1) * BIT - ratio);
            let floor = (place.pieces[0].floor * place.unit).div_euclid(weight);
            ceilings.extend(vec![Interval::whole(rooms[i] - floor, 64) * &step; place.weight]);
        }
        let mut list = Vec::new();
        units_below(field, &ceilings, &mut |unit| {
            let each = places.iter().zip(&rooms).zip(logs(field, &unit)?);
            list.push(
                each.map(|((place, room), [low, _])| place.weight as Log * (room - power * low))
                    .collect(),
            );
            budget::reserve((list.len() * places.len()) as u64, 0)
        })?;
        Ok(list)
    }
}

/// The greatest of the caps that the least levels of a region allow, if there are any. They lower its levels.
pub(super) fn cap(
    region: &mut [Part],
    places: &[Place],
    list: Option<&[Vec<Log>]>,
) -> Option<Vec<Log>> {
    let Some(list) = list else { return Some(vec![INFINITE; places.len()]) };
    let (floors, unit) = (floors(region, places), places[0].unit);
    budget::record((8 * list.len() * places.len()) as u64);
    let fits = |caps: &&Vec<Log>| caps.iter().zip(&floors).all(|(cap, floor)| floor * unit <= *cap);
    let greater = |x: Vec<Log>, y: Vec<Log>| x.into_iter().zip(y).map(|(x, y)| x.max(y)).collect();
    let caps = list.iter().filter(fits).cloned().reduce(greater)?;
    region
        .iter_mut()
        .zip(&caps)
        .for_each(|(part, cap)| part.high = part.high.min(cap.div_euclid(unit)));
    Some(caps)
}
