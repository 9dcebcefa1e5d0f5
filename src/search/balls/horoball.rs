//! The horoball of a cusp, which holds no point of an orbit.
//!
//! For the point t + u·j let Q(x, y) = (|x − ty|² + u²|y|²)/u. A matrix has a column w that is independent of
//! the cusp's v. At its own point Q(w) = |det|, and Q(v)·Q(w) ≥ |det(v, w)|². So Π Q(v) is bounded below.

use rug::Integer;
use rustc_hash::FxHashMap;

use super::lattice::{Basis, Images};
use super::logarithm::{BIT, INFINITE, Log, of_integer, sum_above};
use super::pieces::Place;
use super::place::gaussian;
use super::plan::{Disc, greatest};
use crate::arith::module::Vector;
use crate::error::Result;
use crate::field::effort::Effort;
use crate::field::embedding::Embedded;
use crate::ring::Element;

pub(super) struct Cusp {
    /// A column over O.
    pub column: [Vector; 2],
    /// The vector of the lattice, and the bits after the point that its images need.
    image: Basis,
    length: i64,
    /// Below the logarithm of Π Q(v) at any point of the orbit, with something to spare.
    least: Log,
    /// The bounds on log Q(v) that have been found: for a place and a column, as in [`sides`]; and for a place,
    /// a piece and a level. They are forgotten when the places are replaced.
    sides: FxHashMap<[usize; 2], [Log; 2]>,
    known: FxHashMap<(usize, usize, i64), Option<Log>>,
}

impl Cusp {
    pub fn new(ring: &Embedded, column: [Vector; 2], vector: &Vector, least: Log) -> Cusp {
        // No conjugate of the vector is below 2^(−d·house).
        let (x, y) = vector.split_at(ring.order.degree());
        let length = x.len() as i64 * i64::from(ring.house(x).max(ring.house(y))) + 32;
        let (image, (sides, known)) = (Basis::new(vec![vector.clone()]), Default::default());
        Cusp { column, image, length, least: least - 16 * x.len() as Log, sides, known }
    }

    pub fn forget(&mut self) {
        (self.sides, self.known) = Default::default();
    }

    fn accuracy(&self, places: &[Place]) -> i64 {
        let bits = places.iter().map(|place| place.frame.bits() + place.form.bits).max();
        self.length + i64::from(bits.unwrap_or(0))
    }

    /// About the logarithm of how far the centres of some discs are inside.
    pub fn depth(
        &mut self,
        discs: &[Disc],
        (places, images): (&[Place], &mut Images),
        effort: &mut Effort,
    ) -> Result<Log> {
        let accuracy = self.accuracy(places);
        images.sharpen(&mut self.image, accuracy, places, effort)?;
        effort.spend(accuracy as u64 / 2048)?;
        Ok(self.least - self.image.height(discs, places, accuracy))
    }

    /// Whether it is shown to hold the points of some discs whose levels add up to at most `levels`.
    pub fn holds(
        &mut self,
        (discs, levels): (&[Disc], i64),
        (places, images): (&[Place], &mut Images),
        effort: &mut Effort,
    ) -> Result<bool> {
        // Unless the balls are nearly inside, it is not worth looking at their columns.
        let excess = |(disc, place): (&Disc, &Place)| place.weight as Log * (disc.reach - 3 * BIT);
        let needed = discs.iter().zip(places).map(excess).sum::<Log>() - 5 * BIT;
        if self.depth(discs, (places, images), effort)? <= needed.max(0) {
            return Ok(false);
        }
        let (accuracy, mut work) = (self.accuracy(places), 0);
        let vectors = self.image.in_frames(places, accuracy);
        let term = |i: usize, level: i64| {
            let (place, piece) = (&places[i], discs[i].piece);
            *self.known.entry((i, piece, level)).or_insert_with(|| {
                work += place.pieces[piece].members.len() as u64;
                let bound = |(_, member, bottom): (usize, super::pieces::Member, Log)| {
                    let [spread, slope] =
                        *self.sides.entry([i, member.column]).or_insert_with(|| {
                            work += 32 + accuracy as u64 / 32;
                            sides(place, member.column, &vectors[i])
                        });
                    let at = |u: Log| sum_above(spread - u, slope + u);
                    at(bottom).max(at(place.columns.list[member.column].top)).min(INFINITE)
                };
                let bound = place.live(piece, level).map(bound).max();
                bound.map(|log| place.weight as Log * (log - 2 * BIT * accuracy))
            })
        };
        let most = greatest(discs, levels, term);
        effort.spend(1 + work / 512)?;
        Ok(most < self.least)
    }
}

/// Above the logarithms of |x − ty|² on a column, and of |y|². The parts of x and y are within 2.
fn sides(place: &Place, column: usize, vector: &[Element; 2]) -> [Log; 2] {
    let square = &place.columns.list[column].square;
    let (swap, depth) = (usize::from(square.is_swapped), Log::from(square.depth));
    let (x, y) = (&vector[swap], &vector[1 - swap]);
    let log = |a: Integer, b: Integer| (of_integer(&(a.square() + b.square()))[1] + 1) / 2;
    let product = gaussian().mul(&square.centre, y);
    let [a, b] =
        [(&x.a, product.a), (&x.b, product.b)].map(|(x, y)| Integer::from(x << square.depth) - y);
    let slope = sum_above(log(y.a.clone(), y.b.clone()), 2 * BIT);
    let width = slope + (place.weight as Log - 1) * BIT / 2;
    [2 * (sum_above(sum_above(log(a, b), width), BIT * (depth + 3)) - BIT * depth), 2 * slope]
}
