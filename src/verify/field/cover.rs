//! The elements of small norm in an ideal, up to units, from a cover of the logarithms (Lemma 4).

use std::collections::HashSet;

use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;

use super::order::{Order, Vector};
use super::reals::{FIRST_BITS, Reals, ShortVectors, ceiling, is_within, ln, with_enough_bits};
use crate::verify::interval::Interval;
use crate::verify::tree::ideal::{Basis, index};
use crate::verify::{Checked, Rejection, budget, ensure, read};

/// The cover holds logarithms to base 2 as integers, with this many bits after the point.
const POINT: u32 = 32;

/// The parallelepiped of the units, cut into cells.
#[derive(Clone)]
pub(crate) struct Cover {
    cuts: Vec<u32>,
    half_edges: Vec<Vec<i128>>,
}

impl Cover {
    pub fn new(logs: &[Vec<Interval>], cuts: &[u32]) -> Checked<Cover> {
        Ok(Cover { half_edges: half_edges(logs, cuts)?, cuts: cuts.to_vec() })
    }

    /// Visits an associate of each x ≠ 0 of an ideal that has |N(x)| ≤ `reach`·N(ideal), and perhaps others
    /// up to `bound` in place of `reach`, each with |N(x)|/N(ideal).
    pub fn search(
        &self,
        (order, reals): (&Order, &Reals),
        ideal: &Basis,
        [reach, bound]: [&Integer; 2],
        visit: &mut dyn FnMut(Vector, Integer) -> Checked,
    ) -> Checked {
        let (volume, mut seen) = (index(ideal), HashSet::new());
        let visit = &mut |x: Vector| {
            // Neighbouring cells find the same elements. Long ones are not worth remembering.
            if seen.len() >= 1 << 16 {
                seen.clear();
            }
            if read::longest(&x) <= 1024 && !seen.insert(x.clone()) {
                return Ok(());
            }
            let norm = order.norm(&x)? / &volume;
            if norm <= *bound { visit(x, norm) } else { Ok(()) }
        };
        let radius = Interval::whole(reach * &volume, 64).square().root(order.degree as u64);
        let (norm, Cover { cuts, half_edges }) = (Interval::whole(bound * &volume, 64), self);
        Cells { order, reals, cuts, half_edges, radius, norm, visit }
            .walk(&mut Vec::new(), ideal)
            .map(drop)
    }
}

pub(super) fn too_large() -> Rejection {
    budget::limit("the units or the discriminant are too large for the cover of the logarithms")
}

/// For each unit, half the edge of a cell along it, to within 2 in the last place.
fn half_edges(logs: &[Vec<Interval>], cuts: &[u32]) -> Checked<Vec<Vec<i128>>> {
    ensure!(cuts.len() == logs.len() && !cuts.contains(&0), "the cover does not cut each unit");
    let ln2 = ln(&Interval::whole(2, 128))?;
    let half_edge = |log: &Interval, cut: u32| {
        let edge = log.over(&ln2.times(cut as usize))?.scaled(i64::from(POINT) - 1);
        let above = ceiling(&edge)?;
        let is_narrow = is_within(&(&edge - &edge.constant(above.clone())).scaled(-1), 0);
        let small: Option<i64> = read::fitting(&above).filter(|_| is_narrow);
        small.map(i128::from).ok_or_else(too_large)
    };
    logs.iter()
        .zip(cuts)
        .map(|(row, &cut)| row.iter().map(|log| half_edge(log, cut)).collect())
        .collect()
}

/// The cells of the parallelepiped of the units that is centred at the origin.
struct Cells<'a> {
    order: &'a Order,
    reals: &'a Reals,
    cuts: &'a [u32],
    half_edges: &'a [Vec<i128>],
    /// The largest norm that matters, to the power 2/n.
    radius: Interval,
    /// The largest norm that is of any use.
    norm: Interval,
    visit: &'a mut dyn FnMut(Vector) -> Checked,
}

impl Cells<'_> {
    /// Searches all the cells whose centres start with these numbers of half edges. It goes outward
    /// from the middle, so that each basis is nearly reduced for the next cell, and gives that of the
    /// middle.
    fn walk(&mut self, steps: &mut Vec<i128>, basis: &[Vector]) -> Checked<Vec<Vector>> {
        let Some(&cut) = self.cuts.get(steps.len()) else {
            return self.search(steps, basis);
        };
        let mut at = |place: u32, basis: &[Vector]| {
            steps.push(2 * i128::from(place) + 1 - i128::from(cut));
            let reduced = self.walk(steps, basis);
            steps.pop();
            reduced
        };
        let middle = at(cut / 2, basis)?;
        (cut / 2 + 1..cut).try_fold(middle.clone(), |basis, place| at(place, &basis))?;
        (0..cut / 2).rev().try_fold(middle.clone(), |basis, place| at(place, &basis))?;
        Ok(middle)
    }

    fn search(&mut self, steps: &[i128], basis: &[Vector]) -> Checked<Vec<Vector>> {
        let n = basis.len();
        // Coordinate i of the vertex that the bits of `signs` choose, or of the centre.
        let point = |i: usize, signs: Option<u64>| -> i128 {
            let step =
                |k: usize| steps[k] + signs.map_or(0, |signs| 2 * i128::from(signs >> k & 1) - 1);
            self.half_edges.iter().enumerate().map(|(k, edge)| step(k) * edge[i]).sum()
        };
        let exponent =
            |x: i128| read::fitting::<i32, _>(x >> POINT).map(i64::from).ok_or_else(too_large);
        let exponents = (0..n)
            .map(|i| exponent(point(i, None) + (1 << (POINT - 1))))
            .collect::<Checked<Vec<_>>>()?;
        let error: i128 = self.cuts.iter().map(|&cut| 2 * i128::from(cut)).sum();
        let mut stretch = Interval::whole(0, 64);
        for signs in 0..1 << self.cuts.len() {
            budget::check()?;
            let mut sum = Interval::whole(0, 64);
            for (i, e) in exponents.iter().enumerate() {
                // 2^t ≤ 1 + t for t in [0, 1].
                let t = 2 * (point(i, Some(signs)) + error);
                let mantissa = Interval::whole((1 << POINT) + t.rem_euclid(1 << POINT), 64);
                sum = sum + mantissa.scaled(exponent(t)? - 2 * e - i64::from(POINT));
            }
            stretch = (&stretch + &(&sum - &stretch).positive_part()).upper();
        }
        let least = exponents.iter().min().map_or(0, |e| e.unsigned_abs());
        let bits = 120 + least + read::longest(basis.iter().flatten()) + n.significant_bits();
        let images = |extra: u64| {
            let embedding = self.reals.at(self.order, bits + extra)?;
            let image = |x: &Vector| {
                embedding.of(x).iter().zip(&exponents).map(|(x, e)| x.scaled(-e)).collect()
            };
            Ok(basis.iter().map(image).collect::<Vec<_>>())
        };
        let (product, bound) =
            (self.norm.scaled(-exponents.iter().sum::<i64>()), stretch * &self.radius);
        let search = |extra| ShortVectors::new(&images(extra)?, &bound, Some(&product), extra / 2);
        with_enough_bits(|bits| search(bits - FIRST_BITS))?.visit(basis, self.visit)
    }
}
