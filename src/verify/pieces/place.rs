//! The pieces of one place, and the balls around regions of their product (Lemmas 4 and 5).

use std::collections::BTreeMap;

use malachite_base::num::arithmetic::traits::Abs;
use malachite_base::num::conversion::traits::WrappingFrom;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;

use super::columns::{Column, Square, columns};
use super::frame::{Frame, Framed, GAUSSIAN, shortened};
use super::logarithm::{BIT, INFINITE, Log, logs, power, sum_above};
use crate::certificate::field_minimum as written;
use crate::verify::algebra::polynomial::substitute;
use crate::verify::covariant::ball::precision;
use crate::verify::field::Field;
use crate::verify::field::order::Vector;
use crate::verify::ring::{Element, Matrix};
use crate::verify::{Audit, Checked, budget, ensure, invalid};

/// The machine integers of a ball have so many bits after the point.
pub(super) const POINT: u32 = 28;

/// The point t₀ + u₀·j, with t₀ the centre of a box and u₀ = `mantissa`·2^−`depth` ≤ 1.
pub(super) struct Centre {
    pub square: Square,
    pub mantissa: u64,
    pub depth: u64,
    /// Below and above log u₀.
    pub height: [Log; 2],
}

pub(super) struct Piece {
    pub centre: Centre,
    /// Its columns, each with a bound above the logarithm of (|t − t₀|² + u₀²)/u₀ unless it is of another chart.
    members: Vec<(usize, Log)>,
    /// No point has a lower level.
    pub floor: i64,
    reaches: BTreeMap<i64, Option<Log>>,
    form: Option<(Vec<[i64; 2]>, Log)>,
}

pub(super) struct Place {
    pub weight: usize,
    pub frame: Frame,
    form: Framed,
    /// The length of its coefficients.
    pub bits: u64,
    /// A point has the level ⌊`weight`·log B/`unit`⌋.
    pub unit: Log,
    pub columns: Vec<Column>,
    /// The first has every column.
    pub pieces: Vec<Piece>,
    /// The piece that each divides, and its parts.
    pub partitions: Vec<(usize, std::ops::Range<usize>)>,
}

impl Place {
    pub fn read(
        field: &Field,
        form: &[Vector],
        (index, stated): (usize, &written::Place),
        audit: &mut Audit,
    ) -> Checked<Place> {
        let (weight, frame) =
            (field.reals.weights[index], Frame::read(&stated.frame, index, field)?);
        let bits =
            precision(stated.bits.saturating_sub(1 << 14), audit).map(|_| stated.bits.into())?;
        let (unit, form) = (48 * (form.len() as Log - 1), frame.form(field, form, bits)?);
        let (columns, pieces, partitions) =
            (columns(&form, weight == 2, stated)?, Vec::new(), Vec::new());
        let mut place = Place { weight, frame, form, bits, unit, columns, pieces, partitions };
        place.add_piece(None, (0..place.columns.len()).collect())?;
        let mut held = 0;
        for written::Partition { of, centres, runs } in &stated.partitions {
            let part =
                |[partition, k]: [usize; 2]| place.partitions.get(partition)?.1.clone().nth(k);
            let piece =
                of.map_or(Some(0), part).ok_or_else(|| invalid("there is no such piece"))?;
            let (mut rest, mut parts) =
                (&place.pieces[piece].members[..], vec![Vec::new(); centres.len()]);
            held += rest.len() + 16 * centres.len();
            budget::reserve(held as u64 / 2, 0)?;
            for &[label, count] in runs {
                let run = parts.get_mut(label).zip(rest.split_off(..count));
                let (part, members) =
                    run.ok_or_else(|| invalid("a partition is not one of its piece"))?;
                part.extend(members.iter().map(|member| member.0));
            }
            ensure!(rest.is_empty(), "a partition leaves out a column");
            place.partitions.push((piece, place.pieces.len()..place.pieces.len() + parts.len()));
            centres
                .iter()
                .zip(parts)
                .try_for_each(|(centre, part)| place.add_piece(*centre, part))?;
        }
        Ok(place)
    }

    fn add_piece(&mut self, stated: Option<(usize, i64)>, columns: Vec<usize>) -> Checked {
        let square = stated
            .map_or(Some(Square::default()), |(k, _)| Some(self.columns.get(k)?.square.clone()));
        let q = Some(stated.map_or(0, |(_, q)| q)).filter(|q| (-1 << 24..=0).contains(q));
        let (square, q) =
            square.zip(q).ok_or_else(|| invalid("a centre is not a point of its chart"))?;
        let (mantissa, depth) = (4 + q.rem_euclid(4) as u64, (2 - q.div_euclid(4)) as u64);
        let height = logs(mantissa).map(|log| log - BIT * depth as Log);
        let member = |&k: &usize| {
            // The point j is the same in both charts.
            let own = &self.columns[k].square;
            let is_seen = stated.is_none() || own.is_swapped == square.is_swapped;
            let distance = own.squared_distance(&square, self.weight == 2);
            (k, if is_seen { sum_above(distance - height[0], height[1]) } else { INFINITE })
        };
        let members = columns.iter().map(member).collect();
        let least = columns.iter().map(|&k| self.columns[k].least).min().unwrap_or(INFINITE);
        let floor = (self.weight as Log * least).div_euclid(self.unit);
        let centre = Centre { square, mantissa, depth, height };
        self.pieces.push(Piece { centre, members, floor, reaches: BTreeMap::new(), form: None });
        budget::check()
    }

    /// Above the logarithm of a/u + b·u at the points of a piece up to a level, if it has any. That is convex
    /// in u. `sides` bounds the logarithms of a and b on a member.
    pub fn greatest(
        &self,
        piece: usize,
        level: i64,
        mut sides: impl FnMut(usize, Log) -> [Log; 2],
    ) -> Option<Log> {
        let (members, n) = (&self.pieces[piece].members, self.form.coefficients.len() - 1);
        budget::record(64 + (members.len() * (n + 8)) as u64);
        let ceiling = -(-(level + 1) * self.unit).div_euclid(self.weight as Log);
        let drops = Column::drops(n, ceiling);
        let bound = |&(k, spread): &(usize, Log)| {
            let column = Some(&self.columns[k]).filter(|column| column.least < ceiling)?;
            let [a, b] = sides(k, spread);
            let at = |u: Log| sum_above(a - u, b + u);
            Some(at(column.bottom(&drops)).max(at(column.top)))
        };
        members.iter().filter_map(bound).max()
    }

    /// That of 2·cosh r = (|t − t₀|² + u₀²)/(u₀·u) + u/u₀.
    fn reach(&mut self, piece: usize, level: i64) -> Option<Log> {
        let Piece { centre, reaches, .. } = &self.pieces[piece];
        if let Some(known) = reaches.get(&level) {
            return *known;
        }
        let reach = self.greatest(piece, level, |_, spread| [spread, -centre.height[0]]);
        *self.pieces[piece].reaches.entry(level).or_insert(reach)
    }

    /// G(u₀·x + t₀·y, y) for the form G of a piece's chart, with each coefficient to within 3, and their
    /// absolute values adding up to at most 2^[`POINT`]; and below the logarithm of its squared unit over u₀ⁿ.
    pub fn centred(&mut self, piece: usize) -> Checked<(Vec<[i64; 2]>, Log)> {
        let Piece { centre: Centre { square, mantissa, depth, height }, form, .. } =
            &mut self.pieces[piece];
        if let Some(known) = form {
            return Ok(known.clone());
        }
        let (mut chart, common) = (self.form.coefficients.clone(), square.depth.max(*depth));
        let (n, shift) = (chart.len() as u64 - 1, common - square.depth);
        budget::reserve(n, n * common)?;
        if square.is_swapped {
            chart.reverse();
        }
        let real = |a: Integer| Element { a, b: Integer::default() };
        let moved = Matrix {
            a: real(Integer::from(*mantissa) << (common - *depth)),
            b: Element { a: &square.centre.a << shift, b: &square.centre.b << shift },
            c: Element::default(),
            d: real(Integer::from(1) << common),
        };
        let moved = substitute(GAUSSIAN, &chart, &moved)?;
        let sum: Integer = moved.iter().map(|x| (&x.a).abs() + (&x.b).abs()).sum();
        let dropped =
            sum.significant_bits().saturating_sub(u64::from(POINT) - 1).max(n * common + 2 * n + 3);
        let words = moved
            .iter()
            .map(|x| shortened(x, dropped))
            .map(|x| [&x.a, &x.b].map(i64::wrapping_from));
        let scale =
            self.form.scale + 2 * BIT * (dropped - n * common) as Log - n as Log * height[1];
        Ok(form.insert((words.collect(), scale)).clone())
    }
}

/// The points of a piece that have a level from `low` to `high`.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub piece: usize,
    pub low: i64,
    pub high: i64,
}

/// A part, and a number R for which its points have 2·cosh r ≤ 2^(−3/256)·R.
pub(super) type Disc = (Part, Log);

/// The least level that each place of a region can have.
pub(super) fn floors(region: &[Part], places: &[Place]) -> Vec<i64> {
    region.iter().zip(places).map(|(x, place)| x.low.max(place.pieces[x.piece].floor)).collect()
}

/// The discs around the points of a region whose levels add up to at most `levels`, if it has any.
pub(super) fn discs(region: &[Part], places: &mut [Place], levels: i64) -> Option<Vec<Disc>> {
    let floors = floors(region, places);
    let spare = levels - floors.iter().sum::<i64>();
    let disc = |((part, low), place): ((&Part, i64), &mut Place)| {
        let high = Some(part.high.min(low + spare)).filter(|high| *high >= low)?;
        Some((Part { low, high, ..*part }, place.reach(part.piece, high)? + 3))
    };
    region.iter().zip(floors).zip(places).map(disc).collect()
}

/// Above 256 times the sum of the 2·cosh r/R over the embeddings, at those points.
pub(super) fn total(discs: &[Disc], places: &mut [Place], levels: i64) -> i64 {
    let share = |i: usize, level: i64| {
        let shortfall = (places[i].reach(discs[i].0.piece, level)? - discs[i].1).min(0);
        Some(places[i].weight as i64 * power(8 * BIT + shortfall)[1] as i64)
    };
    greatest(discs, levels, share).max(1)
}

/// Above a sum over the places at those points, from a bound on each term at the points up to a level, if
/// there are any.
pub(super) fn greatest(
    discs: &[Disc],
    levels: i64,
    mut term: impl FnMut(usize, i64) -> Option<i64>,
) -> i64 {
    let excess =
        (discs.iter().map(|(part, _)| part.high).sum::<i64>() - levels).clamp(0, 24) as usize;
    budget::record((discs.len() * (excess + 8).pow(2)) as u64);
    // `sums[k]` is the greatest sum over the places so far, if they are k levels short of their highest.
    let mut sums = [vec![Some(0)], vec![None; excess]].concat();
    for (i, (part, _)) in discs.iter().enumerate() {
        let before = std::mem::replace(&mut sums, vec![None; excess + 1]);
        for (short, level) in (part.low..=part.high).rev().take(excess + 1).enumerate() {
            let Some(term) = term(i, level) else { break };
            for (k, sum) in before.iter().enumerate() {
                let entry = &mut sums[(k + short).min(excess)];
                *entry = (*entry).max(sum.map(|sum| sum + term));
            }
        }
    }
    sums[excess].unwrap_or(i64::MIN)
}
