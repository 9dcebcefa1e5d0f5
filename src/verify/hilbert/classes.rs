//! The units are fundamental, and the representatives are one of least norm from each class.
//!
//! For each class a cover of the logarithms lists its ideals within Minkowski's bound (Lemma 4), or in
//! degree 2 its cycle does. These are then counted against the number of all such ideals (Lemma 5).

use std::collections::{HashMap, HashSet};

use malachite_base::num::arithmetic::traits::{DivExact, Factorial, FloorSqrt, Pow, Square};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::class::Class;
use super::order::{Order, Vector, divided};
use super::reals::{
    FIRST_BITS, Reals, ShortVectors, ceiling, is_within, ln, nearest, unit_coordinates,
    with_enough_bits,
};
use crate::verify::algebra::CommutativeRing;

use super::{cycles, steps};
use crate::verify::interval::Interval;
use crate::verify::tree::ideal;
use crate::verify::{Audit, Checked, Rejection, budget, ensure, read};

/// The cover holds logarithms to base 2 as integers, with this many bits after the point.
const POINT: u32 = 32;

/// The units come with their logarithms, and are independent.
pub(super) fn check(
    (order, reals, discriminant): (&Order, &Reals, u64),
    (units, logs): (&[Vector], &[Vec<Interval>]),
    classes: &[Class],
    cuts: &[u32],
    audit: &mut Audit,
) -> Checked {
    let n = order.degree as u64;
    let squared =
        Natural::factorial(n).square() * Natural::from(discriminant) / Natural::from(n).pow(2 * n);
    let limit = read::fitting(&squared.floor_sqrt()).ok_or_else(too_large)?;
    let (count, bound) = (count_ideals(order, limit)?, Integer::from(limit));
    budget::reserve(count.saturating_mul(n * n), 64)?;
    let half_edges = half_edges(logs, cuts)?;
    let largest = classes.iter().map(|class| class.norm.clone()).max().unwrap_or_default();
    ensure!(largest <= bound, "a representative does not have the least norm in its class");
    if let [unit] = units {
        let met = cycles::check(order, discriminant, unit, classes, limit as u64)?;
        ensure!(met == count, "an ideal class is missing");
        steps::cycles(audit, count, &bound, classes.len());
        return Ok(());
    }
    // In a high degree the cells overlap so much that a short reach already finds every ideal.
    let mut reach = largest.max(&bound >> (2 * n.saturating_sub(3)));
    let mut lists = Lists { order, reals, logs, bound: &bound, class_of: HashMap::new() };
    let list_all = || loop {
        for (place, class) in classes.iter().enumerate() {
            let complement = order.ideal(&class.partner)?;
            let (volume, mut seen) = (ideal::index(&complement), HashSet::new());
            let visit = &mut |x: Vector| {
                // Neighbouring cells find the same elements. Long ones are not worth remembering.
                if seen.len() >= 1 << 16 {
                    seen.clear();
                }
                let is_old = read::longest(&x) <= 1024 && !seen.insert(x.clone());
                if is_old { Ok(()) } else { lists.add(place, class, &x, &volume) }
            };
            let radius = Interval::whole(&reach * &volume, 64).square().root(n);
            let norm = Interval::whole(&bound * &volume, 64);
            let mut cover =
                Cover { order, reals, cuts, half_edges: &half_edges, radius, norm, visit };
            cover.walk(&mut Vec::new(), &complement)?;
        }
        if lists.class_of.len() as u64 == count {
            return Ok(());
        }
        ensure!(reach < bound, "an ideal class is missing");
        reach = (&reach << 2u32).min(bound.clone());
    };
    // The cells and their vectors are in proportion to hR, as the ideals are, and multiply with n.
    budget::allowing(count.saturating_mul(1 << (2 * n).saturating_sub(5)), list_all)?;
    steps::classes(audit, count, &bound, classes.len());
    Ok(())
}

fn too_large() -> Rejection {
    budget::limit("the units or the discriminant are too large for the cover of the logarithms")
}

/// The ideals of norm at most `bound` that have been met, and their classes.
struct Lists<'a> {
    order: &'a Order,
    reals: &'a Reals,
    logs: &'a [Vec<Interval>],
    bound: &'a Integer,
    class_of: HashMap<ideal::Basis, usize>,
}

impl Lists<'_> {
    /// Lists x·𝔞/N(𝔞), for x in the ideal N(𝔞)·𝔞⁻¹, whose norm is `volume`.
    fn add(&mut self, place: usize, class: &Class, x: &Vector, volume: &Integer) -> Checked {
        let order = self.order;
        let norm = order.norm(x)?.div_exact(volume);
        if norm > *self.bound {
            return Ok(());
        }
        ensure!(norm >= class.norm, "a representative does not have the least norm in its class");
        if norm == 1 && place == 0 {
            check_generated(self.logs, self.reals.logs(order, x, 96)?)?;
        }
        let generators = class.cusp.iter().map(|y| divided(&order.mul(x, y), &class.norm));
        let ideal = order.ideal_with(&generators.collect::<Checked<Vec<_>>>()?, &norm)?;
        let first = *self.class_of.entry(ideal).or_insert(place);
        ensure!(first == place, "two representatives are in the same class");
        Ok(())
    }
}

/// A unit whose logarithms are within 1/(4n) of those of a product of the stated units is ± that
/// product, since their quotient has Tr x² < n + 1.
fn check_generated(unit_logs: &[Vec<Interval>], mut logs: Vec<Interval>) -> Checked {
    for (y, row) in unit_coordinates(unit_logs, &logs)?.1.iter().zip(unit_logs) {
        let exponent = y.constant(nearest(y)?);
        logs = logs.iter().zip(row).map(|(x, log)| x - &(&exponent * log)).collect();
    }
    ensure!(
        logs.iter().all(|x| is_within(&x.times(logs.len()), 2)),
        "the units are not fundamental"
    );
    Ok(())
}

/// The number of ideals of norm at most `bound`.
fn count_ideals(order: &Order, bound: usize) -> Checked<u64> {
    budget::reserve(bound as u64, 0)?;
    let mut of_norm = vec![0u64; bound + 2];
    let mut composite = vec![false; bound + 1];
    of_norm[1] = 1;
    for p in 2..=bound {
        if composite[p] {
            continue;
        }
        budget::charge_sums((order.degree * bound / p) as u64, 64)?;
        (p..=bound).step_by(p).for_each(|m| composite[m] = true);
        // `norms[k − 1]` is the norm of the product of the primes of norm q = p^k.
        let (mut norms, mut q, prime) = (Vec::<Integer>::new(), p, Integer::from(p));
        while q <= bound {
            let moved = |w: &Vector| order.sub(order.power_modulo(w, q as u64, &prime), w);
            let moved: Vec<Vector> = order.axes()[1..].iter().map(moved).collect();
            // The x^q − x generate with p the product of the primes whose residue fields lie in F_q.
            let k = norms.len() + 1;
            let earlier: Integer = (1..k).filter(|f| k % f == 0).map(|f| &norms[f - 1]).product();
            let mut rest = ideal::index(&order.ideal_with(&moved, &prime)?) / earlier;
            norms.push(rest.clone());
            while rest > 1 {
                rest /= Integer::from(q);
                (1..=bound / q)
                    .for_each(|m| of_norm[m * q] = of_norm[m * q].saturating_add(of_norm[m]));
            }
            q = q.saturating_mul(p);
        }
    }
    Ok(of_norm.into_iter().fold(0, u64::saturating_add))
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
struct Cover<'a> {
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

impl Cover<'_> {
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
        for signs in 0..1 << (n - 1) {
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
