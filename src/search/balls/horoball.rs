//! The horoball of a cusp, which holds no point of an orbit.
//!
//! For the point t + u·j let Q(x, y) = (|x − ty|² + u²|y|²)/u. A matrix has a column w that is independent of
//! the cusp's v. At its own point Q(w) = |det|, and Q(v)·Q(w) ≥ |det(v, w)|². So Π Q(v) is bounded below.

use rug::Integer;
use rustc_hash::FxHashMap;

use super::lattice::{Basis, Images};
use super::logarithm::{BIT, INFINITE, Log, of_integer, sum_above};
use super::partition::Live;
use super::pieces::{Member, Place};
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
        Ok(self.most((discs, levels), places, None, effort)? < self.least)
    }

    /// Above the logarithm of Π Q(v) at those points, without the factor of one place if that is given.
    fn most(
        &mut self,
        (discs, levels): (&[Disc], i64),
        places: &[Place],
        without: Option<usize>,
        effort: &mut Effort,
    ) -> Result<Log> {
        let mut work = 0;
        let term = |i: usize, level: i64| {
            let key = (i, discs[i].piece, level);
            if without == Some(i) {
                return Some(0);
            } else if !self.known.contains_key(&key) {
                let most = self.bounds(places, key, &mut work).into_iter().map(|x| x.1).max();
                self.known.insert(key, most);
            }
            self.known[&key]
        };
        let most = greatest(discs, levels, term);
        effort.spend(1 + work / 512).map(|()| most)
    }

    /// For the members of a piece that have points up to a level, the logarithms of Q(v)ʷ are below these.
    fn bounds(
        &mut self,
        places: &[Place],
        (i, piece, level): (usize, usize, i64),
        work: &mut u64,
    ) -> Vec<(Live, Log)> {
        let (accuracy, place) = (self.accuracy(places), &places[i]);
        let vector = &self.image.in_frames(places, accuracy)[i];
        *work += place.pieces[piece].members.len() as u64;
        let bound = |(_, member, bottom): (usize, Member, Log)| {
            let [spread, slope] = *self.sides.entry([i, member.column]).or_insert_with(|| {
                *work += 32 + accuracy as u64 / 32;
                sides(place, member.column, vector)
            });
            let at = |u: Log| sum_above(spread - u, slope + u);
            let log = at(bottom).max(at(place.columns.list[member.column].top)).min(INFINITE);
            ((member.column, bottom), place.weight as Log * (log - 2 * BIT * accuracy))
        };
        place.live(piece, level).map(bound).collect()
    }

    /// A guess at a place, and at a division of its piece into the columns that go deeper toward the boundary of the
    /// horoball, and the others, which have most of the volume. If it can, it leaves the others inside for all
    /// the points of the other discs. Otherwise it may go halfway, so that those must then go deeper.
    pub fn divide(
        &mut self,
        (discs, levels): (&[Disc], i64),
        (places, may_halve): (&[Place], bool),
        effort: &mut Effort,
    ) -> Result<Option<(usize, [Vec<Live>; 2])>> {
        let mut best = [(BIT, None), (BIT, None)];
        for (i, (disc, place)) in discs.iter().zip(places).enumerate() {
            // How far each column may be outside, at any of its levels.
            let (mut own, mut bounds, mut work) = (discs.to_vec(), Vec::<(Live, Log)>::new(), 0);
            for level in (disc.low..=disc.high).rev() {
                (own[i].low, own[i].high) = (level, level);
                let others = self.most((&own, levels), places, Some(i), effort)?.max(-INFINITE);
                let list = self.bounds(places, (i, disc.piece, level), &mut work).into_iter();
                let mut list = list.map(|(live, log)| (live, log + others - self.least)).peekable();
                if level == disc.high {
                    bounds.extend(&mut list);
                }
                for (live, most) in &mut bounds {
                    *most = list.next_if(|x| x.0.0 == live.0).map_or(*most, |x| x.1.max(*most));
                }
            }
            effort.spend(work / 512)?;
            let most = bounds.iter().map(|x| x.1).max().unwrap_or(0);
            let whole = place.volume(bounds.iter().map(|x| x.0));
            let halfway = (may_halve && most > BIT / 2).then_some(most / 2);
            for (best, least) in best.iter_mut().zip([0].into_iter().chain(halfway)) {
                let parts = [false, true].map(|is_out| {
                    Vec::from_iter(bounds.iter().filter(|x| (x.1 >= least) == is_out).map(|x| x.0))
                });
                let gain = whole - place.volume(parts[1].iter().copied());
                if gain > best.0 && !parts[1].is_empty() {
                    *best = (gain, Some((i, parts)));
                }
            }
        }
        Ok(best.into_iter().find_map(|best| best.1))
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
