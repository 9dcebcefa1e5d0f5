//! The horoball of a cusp, which holds no point of a matrix (Lemma 6).

use std::collections::BTreeMap;

use malachite_nz::integer::Integer;

use super::columns::Square;
use super::frame::GAUSSIAN;
use super::lattice::{Basis, Space};
use super::logarithm::{BIT, Log, of_integer, sum_above};
use super::place::{Disc, Place, greatest};
use crate::verify::algebra::CommutativeRing;
use crate::verify::field::Field;
use crate::verify::field::order::Vector;
use crate::verify::ring::Element;
use crate::verify::{Checked, budget, read};

pub(super) struct Horoball {
    /// At each place, the cusp's vector v in the frame, times 2^`accuracy`. Each part is within 2.
    vectors: Vec<[Element; 2]>,
    accuracy: i64,
    /// Below the logarithm of Π Q(v) at the points of any matrix.
    least: Log,
    /// What [`sides`] gives for a place and a column; and the bound for a place, a piece and a level.
    sides: BTreeMap<[usize; 2], [Log; 2]>,
    known: BTreeMap<(usize, usize, i64), Option<Log>>,
}

impl Horoball {
    pub fn new(vector: Vector, least: Log, field: &Field, space: &mut Space) -> Checked<Horoball> {
        // No conjugate of the vector is much below 2^(−d·length), and no height below 2^−bits.
        let bits = space.places.iter().map(|x| x.frame.bits + x.bits).max().unwrap_or(0);
        let accuracy = (field.order.degree as u64 * (read::longest(&vector) + 40) + bits) as i64;
        let vectors = Basis { rows: vec![vector], bits: 0 }.in_frames(accuracy, field, space)?;
        Ok(Horoball { vectors, accuracy, least, sides: BTreeMap::new(), known: BTreeMap::new() })
    }

    /// Whether it holds the points of some discs whose levels add up to at most `levels`.
    pub fn holds(&mut self, discs: &[Disc], places: &[Place], levels: i64) -> Checked<bool> {
        let term = |i: usize, level: i64| {
            let (place, piece) = (&places[i], discs[i].0.piece);
            *self.known.entry((i, piece, level)).or_insert_with(|| {
                let most = place.greatest(piece, level, |k, _| {
                    let square = &place.columns[k].square;
                    *self
                        .sides
                        .entry([i, k])
                        .or_insert_with(|| sides(square, &self.vectors[i], place.weight))
                });
                most.map(|log| place.weight as Log * (log - 2 * BIT * self.accuracy))
            })
        };
        let is_inside = greatest(discs, levels, term) < self.least;
        budget::reserve((self.sides.len() + self.known.len()) as u64, 256).map(|()| is_inside)
    }
}

/// Above the logarithms of |x − ty|² on a box, and of |y|². The errors add less than 8 to |x − ty|.
fn sides(square: &Square, vector: &[Element; 2], weight: usize) -> [Log; 2] {
    let (swap, depth) = (usize::from(square.is_swapped), square.depth as Log);
    let (x, y) = (&vector[swap], &vector[1 - swap]);
    let log = |z: &Element| (of_integer(&GAUSSIAN.norm(z))[1] + 1) / 2;
    let shifted = |x: &Integer| x << square.depth;
    let gap = GAUSSIAN
        .sub(Element { a: shifted(&x.a), b: shifted(&x.b) }, &GAUSSIAN.mul(&square.centre, y));
    let slope = sum_above(log(y), 2 * BIT);
    let width = slope + (weight as Log - 1) * BIT / 2;
    [2 * (sum_above(sum_above(log(&gap), width), BIT * (depth + 3)) - BIT * depth), 2 * slope]
}
