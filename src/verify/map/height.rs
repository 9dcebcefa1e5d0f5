//! That a model is the first of its orbit in the fixed order, which starts with the height.

use malachite_base::num::arithmetic::traits::{Abs, Square};
use malachite_nz::integer::Integer;

use super::model::{Map, conjugate, elements, fixed_point_form, two_largest};
use super::steps;
use crate::certificate::minimum::Cover;
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::polynomial::{derivative, evaluate};
use crate::verify::algebra::rings::Integers as Z;
use crate::verify::column::{Cell, Gauge};
use crate::verify::cover::{Bounds, Cost, check_cover};
use crate::verify::ring::{Element, Matrix, Ring};
use crate::verify::{Audit, Checked, ensure};

/// The matrices that fix the point j, up to sign: those of SL2(Z), then the others of GL2(Z).
const SYMMETRIES: [[[i64; 2]; 2]; 4] =
    [[[1, 0], [0, 1]], [[0, -1], [1, 0]], [[-1, 0], [0, 1]], [[0, 1], [1, 0]]];

/// Checks that no conjugate of `start` under SL2(Z), or GL2(Z) if `general`, comes before `model`.
pub(super) fn check_first(
    start: &Map,
    model: &Map,
    general: bool,
    cover: &Cover,
    audit: &mut Audit,
) -> Checked {
    steps::cost(audit, start);
    let least = cost(model.f.iter().chain(&model.g).map(Abs::abs));
    let (height, place) = (Height::new(start)?, model.place());
    for minimiser in check_cover(Ring::INTEGERS, &height, &least, cover, audit)? {
        for symmetry in &SYMMETRIES[..if general { 4 } else { 2 }] {
            let matrix = Z.product(&minimiser.map(|x| x.a.clone()), &Z.matrix(*symmetry));
            let other = start.moved(&matrix)?.0;
            ensure!(
                other.place() >= place,
                "another model of the same height comes first in the order"
            );
        }
    }
    steps::first_in_order(audit, model);
    Ok(())
}

/// H² + s. It does not fall if a magnitude grows or another is added.
fn cost(magnitudes: impl Iterator<Item = Integer>) -> Integer {
    let (height, second) = two_largest(magnitudes);
    height.square() + second
}

struct Height<'a> {
    map: &'a Map,
    gauges: [Gauge; 2],
    /// For u = 1, and for u = ½ if d = 2: coefficients of the conjugate at t + uj as polynomials in t,
    /// and the power of 2 by which they are too large.
    layers: Vec<(Vec<Vec<Element>>, i64)>,
}

impl<'a> Height<'a> {
    fn new(map: &'a Map) -> Checked<Height<'a>> {
        let (Map { f, g }, d) = (map, map.degree());
        let in_x = |form| derivative(Z, form, 1);
        let divergence: Vec<Integer> =
            in_x(f).iter().zip(1..).map(|(x, i)| x + &g[i] * Integer::from(i)).collect();
        // The inner coefficients of Φ are at most 2H, its outer ones H, and those of Ψ (d + 1)·H.
        let gauges = [
            Gauge::new(elements(&fixed_point_form(f, g)), 4, -6),
            Gauge::new(elements(&divergence), (d as i64 + 1).pow(2), 0),
        ];
        // After a translation by t, these are the coefficients of yᵈ in F and G, and of xyᵈ⁻¹ in F.
        let translates = [fixed_point_form(f, g), g.clone(), fixed_point_form(&in_x(f), &in_x(g))];
        let mut layers = vec![(translates.iter().map(|g| elements(g)).collect(), 0)];
        if d == 2 {
            layers.push((half_layer(map)?, 3));
        }
        Ok(Height { map, gauges, layers })
    }
}

/// The matrices with u = ½ are, up to a quarter turn, the translations by t times ½·[[1, −1], [2, 2]].
fn half_layer(Map { f, g }: &Map) -> Checked<Vec<Vec<Element>>> {
    let (zero, twice) = (Integer::default, |x: &Integer| x << 1u32);
    // The parts in t³, t², t and 1 of [F(x + ty, y) − t·G(x + ty, y) : G(x + ty, y)].
    let parts = [
        [vec![zero(), zero(), -&g[0]], vec![zero(); 3]],
        [vec![zero(), -twice(&g[0]), &f[0] - &g[1]], vec![zero(), zero(), g[0].clone()]],
        [
            vec![-&g[0], twice(&f[0]) - &g[1], &f[1] - &g[2]],
            vec![zero(), twice(&g[0]), g[1].clone()],
        ],
        [f.clone(), g.clone()],
    ];
    let mut polynomials = vec![Vec::new(); 6];
    for [f, g] in &parts {
        let moved = conjugate([f, g], &Z.matrix([[1, -1], [2, 2]]))?;
        polynomials.iter_mut().zip(elements(&moved.concat())).for_each(|(list, x)| list.push(x));
    }
    Ok(polynomials)
}

impl Cost for Height<'_> {
    fn gauges(&self) -> &[Gauge] {
        &self.gauges
    }

    /// 1/u is a sum of two coprime squares: 1, 2, or at least 5.
    fn gauged_from(&self) -> i64 {
        -(self.layers.len() as i64)
    }

    fn bound_on_translates(&self, cell: &Cell, _: &[Bounds]) -> Checked<Integer> {
        let mut bounds = Vec::new();
        for (polynomials, excess) in &self.layers {
            let mut magnitudes = Vec::new();
            for g in polynomials {
                let least = cell.least_coefficients(g, 1)?.into_iter();
                magnitudes.extend(least.map(|(least, exponent)| least << (exponent - excess)));
            }
            bounds.push(cost(magnitudes.into_iter()));
        }
        Ok(bounds.into_iter().min().unwrap_or_default())
    }

    fn evaluate(&self, matrix: &Matrix, least: &Integer) -> Checked<Integer> {
        // Φ(a, c) and Φ(b, d) are two of the coefficients, up to sign. They are cheap, and mostly decide.
        let (fixed, m) = (fixed_point_form(&self.map.f, &self.map.g), matrix.map(|x| x.a.clone()));
        let outer = [evaluate(Z, &fixed, [&m.a, &m.c])?, evaluate(Z, &fixed, [&m.b, &m.d])?];
        let outer = cost(outer.into_iter().map(Abs::abs));
        if outer > *least {
            return Ok(outer);
        }
        let forms = conjugate([&self.map.f, &self.map.g], &m)?;
        Ok(cost(forms.into_iter().flatten().map(Abs::abs)))
    }
}
