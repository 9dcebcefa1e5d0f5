//! That a model is the first of its orbit in the fixed order, which starts with the height.

use malachite_base::num::arithmetic::traits::{Abs, Square};
use malachite_nz::integer::Integer;

use super::model::{Map, conjugate, elements, fixed_point_form, two_largest};
use crate::certificate::minimum::Cover;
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
    audit.step(|| {
        format!(
            "The cost of a matrix is H^2 + s for the conjugate of {start}, where H is the height and s the second \
             largest absolute value of a coefficient. The norms of yF - xG and of F_x + G_y bound it from below."
        )
    });
    let least = cost(model.f.iter().chain(&model.g).map(Abs::abs));
    let (height, place) = (Height::new(start, audit)?, model.place());
    for minimiser in check_cover(Ring::INTEGERS, &height, &least, cover, audit)? {
        for symmetry in &SYMMETRIES[..if general { 4 } else { 2 }] {
            let matrix = Ring::INTEGERS.product(&minimiser, &Matrix::new(*symmetry));
            let other = start.moved(&matrix, audit)?.0;
            ensure!(
                other.place() >= place,
                "another model of the same height comes first in the order"
            );
        }
    }
    audit.step(|| format!("Of the models of that cost, {model} is the first in the fixed order."));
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
    fn new(map: &'a Map, audit: &mut Audit) -> Checked<Height<'a>> {
        let (Map { f, g }, d) = (map, map.degree());
        audit.charge(20 * d as u64, map.bits() + d as u64 * 10)?;
        let in_x =
            |form: &[Integer]| (0..d).map(|i| &form[i] * Integer::from(d - i)).collect::<Vec<_>>();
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
            layers.push((half_layer(map, audit)?, 3));
        }
        Ok(Height { map, gauges, layers })
    }
}

/// The matrices with u = ½ are, up to a quarter turn, the translations by t times ½·[[1, −1], [2, 2]].
fn half_layer(Map { f, g }: &Map, audit: &mut Audit) -> Checked<Vec<Vec<Element>>> {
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
        let moved = conjugate([f, g], &Matrix::new([[1, -1], [2, 2]]), audit)?;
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

    fn bound_on_translates(
        &self,
        cell: &Cell,
        _: &[Bounds],
        audit: &mut Audit,
    ) -> Checked<Integer> {
        let mut bounds = Vec::new();
        for (polynomials, excess) in &self.layers {
            let mut magnitudes = Vec::new();
            for g in polynomials {
                let least = cell.least_coefficients(g, 1, audit)?.into_iter();
                magnitudes.extend(least.map(|(least, exponent)| least << (exponent - excess)));
            }
            bounds.push(cost(magnitudes.into_iter()));
        }
        Ok(bounds.into_iter().min().unwrap_or_default())
    }

    fn evaluate(&self, matrix: &Matrix, least: &Integer, audit: &mut Audit) -> Checked<Integer> {
        // Φ(a, c) and Φ(b, d) are two of the coefficients, up to sign. They are cheap, and mostly decide.
        let fixed = &self.gauges[0].form;
        audit
            .charge(6 * fixed.len() as u64, self.map.bits() + fixed.len() as u64 * matrix.bits())?;
        let outer =
            cost([(&matrix.a, &matrix.c), (&matrix.b, &matrix.d)].into_iter().map(|(x, y)| {
                let step = |(sum, power): (Integer, Integer), next: &Element| {
                    (sum * &x.a + &power * &next.a, power * &y.a)
                };
                fixed.iter().fold((Integer::default(), Integer::from(1)), step).0.abs()
            }));
        if outer > *least {
            return Ok(outer);
        }
        let forms = conjugate([&self.map.f, &self.map.g], matrix, audit)?;
        Ok(cost(forms.into_iter().flatten().map(Abs::abs)))
    }
}
