//! That a form is the least of its orbit, and the first in the fixed order among those.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use malachite_base::num::arithmetic::traits::Square;
use malachite_nz::integer::Integer;

use super::algebra::CommutativeRing;
use super::algebra::polynomial::{evaluate, substitute};
use super::column::{Cell, Gauge};
use super::cover::{Bounds, Cost, check_cover};
use super::form::{Form, quadruples_of_f};
use super::ring::{Element, Matrix, Ring};
use super::{Audit, Checked, Kind, budget, ensure, read, reduction, steps};
use crate::certificate::Certificate;
use crate::certificate::minimum::{CURVE_KIND, Cover, Evidence, FORM_KIND, Measure};
use crate::certificate::reduction::Claim;
use crate::certificate::sentence::cost;

pub(super) const KINDS: &[Kind] = &[(FORM_KIND, check), (CURVE_KIND, check)];

fn check(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (Claim, Evidence) = read::parts(certificate)?;
    let (input, by) = (reduction::input(&claim, audit)?, read::measure(&claim.by)?);
    ensure!(
        claim.minimal == evidence.cover.is_some(),
        "a claim of minimality comes with a cover, and no other does"
    );
    ensure!(
        by != Measure::FHeight || input.denominator == 1 && claim.genus.is_some(),
        "the height of f is for integral curves"
    );
    let reached = follow(&input, by, certificate.kind == CURVE_KIND, &evidence, audit)?;
    let orbit = reduction::check_reached(&claim, [&input, &reached.form], &reached.matrix, audit)?;
    if !claim.minimal {
        audit.leave_open(format!("that its {} is the least", cost(by)));
        return Ok(orbit.member_verdict(None));
    }
    Ok(orbit.verdict(by, Some(&read::abridged(&**read::required(&claim.costs(by))?[1]))))
}

/// Where the moves of a certificate lead.
pub(super) struct Reached {
    pub form: Form,
    /// The product of the moves.
    pub matrix: Matrix,
    /// If there is a cover: the number of matrices of the group that take the input to this form.
    pub ways: Option<usize>,
}

/// Applies the moves to the input. If there is a cover, checks that they end at the first form of
/// the orbit under SL2, or under GL2 if `general`.
pub(super) fn follow(
    input: &Form,
    by: Measure,
    general: bool,
    evidence: &Evidence,
    audit: &mut Audit,
) -> Checked<Reached> {
    let ring = input.ring;
    let to_start = ring.read_invertible(&evidence.moves[0], general)?;
    let onward = ring.read_invertible(&evidence.moves[1], general)?;
    let start = input.moved(&to_start)?;
    let (form, matrix) = (start.moved(&onward)?, ring.product(&to_start, &onward));
    steps::moves(audit, &to_start, input, &start, &onward, &form, ring);
    let Some(cover) = &evidence.cover else { return Ok(Reached { form, matrix, ways: None }) };

    let ways = check_first_in_orbit([&start, &form], by, (general, &[ring.one()]), cover, audit)?;
    steps::first_in_order(audit, &form, ways);
    Ok(Reached { form, matrix, ways: Some(ways) })
}

/// Checks that no form of the orbit of `start` under SL2, or under GL2 if `general`, times one of the
/// `units` comes before `form`. Gives the number of matrices for which one is that form.
pub(super) fn check_first_in_orbit(
    [start, form]: [&Form; 2],
    by: Measure,
    (general, units): (bool, &[Element]),
    cover: &Cover,
    audit: &mut Audit,
) -> Checked<usize> {
    let ring = start.ring;
    let place = (weights(ring, by, &form.numerators), Reverse(form.numerators.clone()));
    let mut ways = BTreeSet::new();
    for minimiser in check_least([start, form], by, cover, audit)? {
        let moved = start.moved(&minimiser)?;
        // A symmetry keeps the norms, or reverses them if it exchanges x and y. The height of f depends on signs too.
        let kept = weights(ring, by, &moved.numerators);
        let reversed = (kept.0.clone(), kept.1.iter().rev().cloned().collect());
        for (symmetry, twisted) in symmetries(&moved, general)? {
            let own = (by == Measure::FHeight).then(|| weights(ring, by, &twisted));
            let order = own
                .as_ref()
                .unwrap_or(if symmetry.a.is_zero() { &reversed } else { &kept })
                .cmp(&place.0);
            for unit in units {
                let scaled = || Reverse(twisted.iter().map(|x| ring.mul(x, unit)).collect());
                let order = order.then_with(|| Ord::cmp(&scaled(), &place.1));
                ensure!(order.is_ge(), "another form of the same cost comes first in the order");
                if order.is_eq() {
                    ways.insert(ring.product(&minimiser, &symmetry));
                }
            }
        }
    }
    Ok(ways.len())
}

/// Checks that no form of the orbit of `start` costs less than `form`, and gives a matrix for each point that
/// costs as much. For the height of f it only lists those whose 4f + h² is low enough for that.
pub(super) fn check_least(
    [start, form]: [&Form; 2],
    by: Measure,
    cover: &Cover,
    audit: &mut Audit,
) -> Checked<Vec<Matrix>> {
    let (ring, total) = (start.ring, if by.is_sum() { "the sum" } else { "the largest" });
    let cleared = if start.denominator == 1 { "" } else { ", with the denominator cleared" };
    steps::cost(audit, total, start, cleared);
    let (mut least, mut floor) =
        (weights(ring, by, &form.numerators).0.swap_remove(0), Integer::default());
    if by == Measure::FHeight {
        // No coefficient of h² is above g + 2.
        floor = (least + Integer::from(form.degree() / 2 + 1)).square();
        least = floor.clone();
        steps::height_of_f(audit, &floor);
    }
    check_cover(
        ring,
        &FormCost::new(ring, by, vec![start.numerators.clone()], floor),
        &least,
        cover,
        audit,
    )
}

/// The cost and what else is compared first, and the norms. In the fixed order the coefficients come next, greatest first.
fn weights(ring: Ring, by: Measure, form: &[Element]) -> (Vec<Integer>, Vec<Integer>) {
    let norms: Vec<Integer> = form.iter().map(|x| ring.norm(x)).collect();
    let [size, height] =
        [Measure::Size, Measure::Height].map(|by| total(by, norms.iter().cloned()));
    let first = match by {
        Measure::Size | Measure::Trace => vec![size, height],
        Measure::Height => vec![height, size],
        Measure::FHeight => {
            let f = quadruples_of_f(form, &1.into());
            let (largest, squares) = (f.iter().max().cloned(), f.iter().map(Square::square).sum());
            vec![largest.unwrap_or_default(), (!form[0].is_zero()).into(), squares, size, height]
        }
    };
    (first, norms)
}

fn total(by: Measure, norms: impl Iterator<Item = Integer>) -> Integer {
    if by.is_sum() { norms.sum() } else { norms.max().unwrap_or_default() }
}

/// The matrices of the group with one unit in each row and column, with the image of the form under
/// each. They keep the cost, and any γ of the group is one of them after a γ′ that the cover saw.
fn symmetries(form: &Form, general: bool) -> Checked<Vec<(Matrix, Vec<Element>)>> {
    let (ring, n, units) = (form.ring, form.degree(), form.ring.units());
    budget::reserve(2 * (units.len().pow(2) * (n + 1)) as u64, ring.longest(&form.numerators))?;
    let powers = |unit: &Element| {
        std::iter::successors(Some(Element::new(1, 0)), |x| Some(ring.mul(x, unit)))
            .take(n + 1)
            .collect()
    };
    let powers: Vec<Vec<Element>> = units.iter().map(powers).collect();
    let (mut found, one) = (Vec::new(), ring.one());
    for (alpha, of_alpha) in units.iter().zip(&powers) {
        for (beta, of_beta) in units.iter().zip(&powers) {
            // F(αx, βy), and F(αy, βx), which has the same coefficients in reverse.
            let twist = |(k, x): (usize, &Element)| match (&of_alpha[n - k], &of_beta[k]) {
                (p, q) if *p == one && *q == one => x.clone(),
                (p, q) => ring.mul(x, &ring.mul(p, q)),
            };
            let twisted: Vec<Element> = form.numerators.iter().enumerate().map(twist).collect();
            let zero = Element::default;
            found.push((
                Matrix { a: zero(), b: alpha.clone(), c: beta.clone(), d: zero() },
                twisted.iter().rev().cloned().collect(),
            ));
            found.push((
                Matrix { a: alpha.clone(), b: zero(), c: zero(), d: beta.clone() },
                twisted,
            ));
        }
    }
    found.retain(|(matrix, _)| general || ring.determinant(matrix) == Element::new(1, 0));
    Ok(found)
}

/// The cost of a form, or a floor if that is more. The form may come in parts, such as its real and its
/// imaginary part, whose squared absolute values add up to its own.
pub(super) struct FormCost {
    ring: Ring,
    by: Measure,
    gauges: Vec<Gauge>,
    floor: Integer,
}

impl FormCost {
    /// Each part is a gauge for the cost: B ≤ size, and B ≤ Σ 1/C(n, k)·height².
    pub fn new(ring: Ring, by: Measure, parts: Vec<Vec<Element>>, floor: Integer) -> FormCost {
        let gauge = |part| {
            if by.is_sum() { Gauge::new(part, 0, 1) } else { Gauge::new(part, 1, 0) }
        };
        FormCost { ring, by, gauges: parts.into_iter().map(gauge).collect(), floor }
    }

    /// The cost, from some coefficients of each part and their squared absolute values.
    fn total<T>(&self, parts: &[Vec<T>], norm: impl Fn(&T) -> Integer) -> Integer {
        let sum = |k| parts[1..].iter().fold(norm(&parts[0][k]), |sum, part| sum + norm(&part[k]));
        total(self.by, (0..parts[0].len()).map(sum)).max(self.floor.clone())
    }
}

impl Cost for FormCost {
    fn gauges(&self) -> &[Gauge] {
        &self.gauges
    }

    /// The coefficients of F(x + ty, y) are the gₖ(t).
    fn bound_on_translates(&self, _: &Cell, bounds: &[Bounds]) -> Checked<Integer> {
        Ok(self.total(bounds, |(least, exponent)| (least << *exponent).square()))
    }

    /// The value of a form there is at most Σ|aₖ|.
    fn on_unit_circles(&self) -> Option<u64> {
        Some((self.gauges[0].form.len() as u64).pow(if self.by.is_sum() { 1 } else { 2 }))
    }

    fn evaluate(&self, m: &Matrix, least: &Integer) -> Checked<Integer> {
        let (ring, form) = (self.ring, &self.gauges[0].form);
        // The outer coefficients F(a, c) and F(b, d) are cheap, and mostly decide.
        let outer = [evaluate(ring, form, [&m.a, &m.c])?, evaluate(ring, form, [&m.b, &m.d])?];
        let outer = total(self.by, outer.iter().take(form.len()).map(|x| ring.norm(x)));
        if outer > *least {
            return Ok(outer);
        }
        let parts = self.gauges.iter().map(|gauge| substitute(ring, &gauge.form, m));
        Ok(self.total(&parts.collect::<Checked<Vec<_>>>()?, |x| ring.norm(x)))
    }
}
