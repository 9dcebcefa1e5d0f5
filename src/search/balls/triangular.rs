//! The search where the covariant is so deep in the cusp ∞ that only triangular matrices matter.
//!
//! If g has no real root, the Bombieri norm is nearly g(t)²/uⁿ over a wide area. A matrix with no zero
//! in its bottom row has Π u ≤ 2^−d, and is far too large. Any other is \[\[ε, b\], \[0, 1\]\], with a
//! size of at least N(g(b))². So b is near the minima of |g|, which are found on the real line.

use rug::{Float, Integer};

use super::best::Best;
use super::conjugate::Conjugate;
use super::tree::Tree;
use super::{Coefficients, Stop, moved};
use crate::arith::integer::unbounded;
use crate::arith::interval::{Approximate, Interval, Mpfr, Real, precision_limit, rungs};
use crate::arith::module::{self, Vector};
use crate::certificate::field_minimum::{Cover, Listing, Plane, Planes};
use crate::error::Error;
use crate::field::NumberField;
use crate::field::effort::Effort;
use crate::ring::Matrix;

/// The points within 2^`width` of t, with a lower bound for g² on them and its value at t.
struct Stretch {
    t: Mpfr,
    width: i32,
    least: Mpfr,
    value: Mpfr,
}

/// The real line of one embedding.
struct Line {
    conjugate: Conjugate,
    outer: i32,
    stretches: Tree<Stretch>,
    /// The least value that has been seen.
    lowest: Mpfr,
}

impl Line {
    fn new(conjugate: Conjugate, margin: i32) -> Line {
        let outer = conjugate.root_bound() + margin;
        let root = conjugate.stretch(conjugate.g[0].constant(0), outer);
        Line { lowest: root.value.clone(), stretches: Tree::new(root), conjugate, outer }
    }

    /// Makes the bounds good to a small part of `slack` wherever g² may be within a factor
    /// 1 + 2·`slack` of its minimum. Gives about log₂ of the length of that set.
    fn refine(&mut self, slack: &Mpfr, parts: i64, effort: &mut Effort) -> Result<f64, Stop> {
        let one = slack.constant(1);
        let (factor, tolerance) = (slack.scaled(1) + &one, slack.min(&one) / one.constant(parts));
        let (mut waiting, mut length) = (self.stretches.leaves(), Float::new(53));
        effort.spend(waiting.len() as u64 / 64)?;
        while !waiting.is_empty() {
            let ceiling = self.lowest.clone() * &factor;
            for k in std::mem::take(&mut waiting) {
                let Stretch { t, width, least, value } = &self.stretches[k];
                if ceiling.is_below(least) {
                    continue;
                }
                let allowed = value.clone() * &tolerance;
                if (value.clone() - least).is_below(&allowed) {
                    length += Float::with_val(53, 2) << *width;
                    continue;
                } else if !value.width().scaled(4).is_below(&allowed) {
                    return Err(Stop::Precision);
                }
                effort.spend(2 * self.conjugate.cost())?;
                let half = |sign| {
                    self.conjugate.stretch(one.constant(sign).scaled(width - 1) + t, width - 1)
                };
                let halves = [-1, 1].map(half);
                self.lowest = self.lowest.min(&halves[0].value).min(&halves[1].value);
                waiting.extend(self.stretches.halve(k, 't', halves));
            }
        }
        Ok(Approximate::log2(&length))
    }

    fn least(&self) -> Mpfr {
        let leaves = self.stretches.leaves().into_iter();
        leaves.fold(self.outside(), |least, k| least.min(&self.stretches[k].least))
    }

    fn outside(&self) -> Mpfr {
        self.conjugate.outside(self.outer)
    }

    /// The intervals outside which g² is above the ceiling, if they are bounded.
    fn runs(&self, ceiling: &Mpfr) -> Option<Vec<Mpfr>> {
        let stretches: Vec<&Stretch> =
            self.stretches.leaves().into_iter().map(|k| &self.stretches[k]).collect();
        let side = |x: &&Stretch| x.t.clone().widened(&(Float::with_val(2, 1) << x.width));
        let runs = stretches.split(|x| ceiling.is_below(&x.least));
        let runs = runs.filter_map(|run| Some(side(run.first()?).hull(&side(run.last()?))));
        ceiling.scaled(1).is_below(&self.outside()).then(|| runs.collect())
    }
}

impl Conjugate {
    fn stretch(&self, t: Mpfr, width: i32) -> Stretch {
        let [value, least] = self.expand(&t, width).map(|c| c.square().scaled(2 * self.exponent));
        Stretch { t, width, least: Mpfr::point(&least.lower()), value }
    }
}

/// Finds the minimum among the triangular matrices after `start`, over a totally real field, and gives the
/// cover if it shows that no other matrix comes near.
pub(super) fn search(
    field: &NumberField,
    (source, form): (usize, &Coefficients),
    start: Matrix<Vector>,
    best: &mut Best,
    effort: &mut Effort,
) -> Result<Option<Cover>, Error> {
    let order = field.order();
    best.offer((source, form), start.clone())?;
    let (at_start, length) = (moved(order, form, &start), best.size.significant_bits());
    let offer = |matrix: Matrix<Vector>, best: &mut Best| {
        best.offer((source, form), unbounded(start.times(&matrix, order)))
    };
    let [a, b, c, d] = start.entries().map(|x| order.number(x).written());
    for bits in rungs(length + 64, effort.limits) {
        match search_at(field, (&at_start, &offer), best, bits, effort) {
            Err(Stop::Precision) => {}
            Err(Stop::Limit(error)) => return Err(error),
            Ok(planes) => {
                let (start, listing) = ([[a, b], [c, d]], Listing::Triangular);
                return Ok(planes.map(|planes| {
                    Cover::Planes(Planes { start, class: 0, bits, planes, listing })
                }));
            }
        }
    }
    Err(precision_limit(effort.limits))
}

/// A form, and how to offer a matrix that acts on it.
type Start<'a> = (&'a Coefficients, &'a dyn Fn(Matrix<Vector>, &mut Best) -> Result<(), Error>);

fn search_at(
    field: &NumberField,
    start @ (form, _): Start,
    best: &mut Best,
    bits: u32,
    effort: &mut Effort,
) -> Result<Option<Vec<Plane>>, Stop> {
    let (d, n, one) =
        (field.order().degree() as i32, form.len() as i32 - 1, Mpfr::from_i64(1, bits));
    let conjugates = Conjugate::all(&field.ring, form, bits).ok_or(Stop::Precision)?;
    let mut lines: Vec<Line> = conjugates.into_iter().map(|x| Line::new(x, 2 * d + 6)).collect();
    let refine = |lines: &mut [Line], slack: i32, effort: &mut Effort| {
        lines
            .iter_mut()
            .map(|line| line.refine(&one.scaled(slack), 4 * i64::from(d), effort))
            .sum::<Result<f64, _>>()
    };
    // The slack falls until the boxes hold few integers, and then rises until they hold the best.
    let (few, mut slack) = (f64::from(d) + field.discriminant.to_f64().log2() / 2.0, 0);
    while refine(&mut lines, slack, effort)? > few && -slack < best.size.significant_bits() as i32 {
        slack -= 4;
    }
    loop {
        let trial =
            lines.iter().fold(one.scaled(slack) + &one, |product, line| product * &line.lowest);
        let trial = trial.upper().to_integer().ok_or(Stop::Precision)?.min(best.size.clone());
        let least: Vec<Mpfr> = lines.iter().map(Line::least).collect();
        let product = least.iter().fold(one.clone(), |product, x| product * x);
        let ceiling = Mpfr::from_integer(&trial, bits);
        let runs =
            lines.iter().zip(least).map(|(line, least)| line.runs(&(least * &ceiling / &product)));
        let runs = runs
            .collect::<Option<Vec<_>>>()
            .filter(|_| ceiling.is_below(&product.scaled(d * n - 1)));
        let Some(runs) = runs else { return Ok(None) };
        let mut boxes = vec![Vec::new()];
        for sides in &runs {
            effort.spend((boxes.len() * sides.len()) as u64 * 16)?;
            let extended =
                |start: &Vec<Mpfr>, side: &Mpfr| [start, std::slice::from_ref(side)].concat();
            boxes = boxes
                .iter()
                .flat_map(|start| sides.iter().map(|side| extended(start, side)))
                .collect();
        }
        for sides in boxes {
            for b in field.integers_within(&sides, effort)? {
                try_units(field, start, b, &trial, best, effort)?;
            }
        }
        if best.size <= trial {
            let plane = |line: &Line| Plane { outer: line.outer, tree: line.stretches.letters() };
            return Ok(Some(lines.iter().map(plane).collect()));
        }
        slack += 2;
        refine(&mut lines, slack, effort)?;
    }
}

/// Offers each \[\[ε, b\], \[0, 1\]\] that may give a size of at most `trial`. That size is
/// Π Σ cₖ²·ε^2k for cₖ = gₖ(b), so every cₖ²·ε^2k is at most c₀²·(`trial`/N(c₀)² − 1).
fn try_units(
    field: &NumberField,
    (form, offer): Start,
    b: Vector,
    trial: &Integer,
    best: &mut Best,
    effort: &mut Effort,
) -> Result<(), Stop> {
    let (order, translation) = (field.order(), Matrix::translation_in(field.order(), b));
    effort.spend(form.len().pow(2) as u64 / 4)?;
    let mut c = moved(order, form, &translation);
    c.reverse();
    let floor = order.norm(&c[0]).square();
    let room = Integer::from(trial.min(&best.size) - &floor);
    if !room.is_positive() {
        return Ok(());
    }
    let logs = |x: &Vector| field.ring.logs(x, 64).ok_or(Stop::Precision);
    let (excess, first) =
        (Mpfr::from_rational(&(room, floor).into(), 64).ln().scaled(-1), logs(&c[0])?);
    let mut ceilings: Vec<Mpfr> = Vec::new();
    for (k, x) in c.iter().enumerate().skip(1).filter(|(_, x)| !module::is_zero(x)) {
        let bound = |(first, log): (&Mpfr, Mpfr)| {
            (excess.clone() + first - log) / excess.constant(k as i64)
        };
        let bounds = first.iter().zip(logs(x)?).map(bound).enumerate();
        ceilings = bounds.map(|(i, x)| ceilings.get(i).map_or(x.clone(), |y| x.min(y))).collect();
    }
    for a in field.units_below(&ceilings, effort)? {
        effort.spend((form.len() * order.degree()).pow(2) as u64 / 16)?;
        offer(Matrix { a, ..translation.clone() }, best)?;
    }
    Ok(())
}
