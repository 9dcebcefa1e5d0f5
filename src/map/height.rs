//! The height of a map as a cost for the box search.
//!
//! The cost is H² + s, where H is the height and s the second largest absolute value of a coefficient.
//! As s ≤ H, it orders models by H first. H alone would leave too many ties: z + c/z has the same
//! height under 2c translations.

use rug::Integer;

use super::Map;
use super::model::{conjugate, fixed_point_form, import};
use super::start::rough_move;
use crate::arith::integer::{Checked, CheckedInteger};
use crate::ring::arithmetic::{Arithmetic, Coefficients};
use crate::ring::polynomial::evaluate;
use crate::ring::{Matrix, Ring};
use crate::search::{Column, Cost, Gauge, Objective};

impl Objective for Map {
    type Cost<A: Arithmetic> = Height<A>;

    fn ring(&self) -> Ring {
        Ring::INTEGERS
    }

    fn moved(&self, matrix: &Matrix) -> Map {
        Map::moved(self, matrix)
    }

    fn rough_move(&self) -> Matrix {
        rough_move(self)
    }

    fn cost<A: Arithmetic>(&self, ring: A) -> Checked<Height<A>> {
        let d = self.degree() as i64;
        let forms = [import(ring, &self.f)?, import(ring, &self.g)?];
        let fixed = import(ring, &self.fixed_point_form())?;
        // The inner coefficients of Φ are at most 2H, its outer ones H, and those of Ψ (d + 1)·H.
        let gauges = [
            Gauge { form: fixed.clone(), times_w: 4, plus: -6 },
            Gauge { form: import(ring, &self.divergence())?, times_w: (d + 1) * (d + 1), plus: 0 },
        ];
        let translates = [fixed, forms[1].clone(), import(ring, &translated_slope(self))?];
        let half_layer = if d == 2 { half_layer(ring, &forms)? } else { Vec::new() };
        Ok(Height { ring, forms, gauges, translates, half_layer })
    }
}

pub(crate) struct Height<A: Arithmetic> {
    ring: A,
    forms: [Coefficients<A::Elem>; 2],
    gauges: [Gauge<A::Elem>; 2],
    /// The coefficients of yᵈ in F and G, and of xyᵈ⁻¹ in F, after a translation by t. They are
    /// polynomials in t, and over a long range of t they are the ones that can stay large.
    translates: [Coefficients<A::Elem>; 3],
    /// For d = 2, eight times the coefficients at the points t + j/2, as polynomials in t.
    half_layer: Vec<Coefficients<A::Elem>>,
}

impl<A: Arithmetic> Cost<A> for Height<A> {
    fn gauges(&self) -> &[Gauge<A::Elem>] {
        &self.gauges
    }

    /// A quadratic map near the identity can be as low at u = ½ as at u = 1.
    fn gauged_from(&self) -> i64 {
        if self.half_layer.is_empty() { -1 } else { -2 }
    }

    fn bound_on_translates(&self, column: &Column<A>) -> Checked<A::Int> {
        let top = cost_of(self.translates.iter().map(|g| column.least_value(g)))?;
        if self.half_layer.is_empty() {
            return Ok(top);
        }
        let eighths = self.half_layer.iter().map(|g| column.least_value(g)?.scaled(-3));
        Ok(top.min(cost_of(eighths)?))
    }

    fn evaluate(&self, matrix: &Matrix<A::Elem>, best: Option<&A::Int>) -> Checked<Option<A::Int>> {
        // Φ(a, c) and Φ(b, d) are two of the coefficients, up to sign. They are cheap, and mostly decide.
        for (x, y) in [(&matrix.a, &matrix.c), (&matrix.b, &matrix.d)] {
            let outer = evaluate(self.ring, &self.gauges[0].form, x, y)?;
            if best.is_some_and(|best| self.ring.norm(&outer).ok().is_none_or(|norm| norm > *best))
            {
                return Ok(None);
            }
        }
        let moved = conjugate(self.ring, &self.forms, matrix)?;
        cost_of(moved.iter().flatten().map(|x| Ok(self.ring.modulus(x)?.0))).map(Some)
    }
}

/// H² + s from the absolute values of the coefficients, or a lower bound from bounds on some of them.
fn cost_of<T: CheckedInteger>(magnitudes: impl Iterator<Item = Checked<T>>) -> Checked<T> {
    let (mut largest, mut second) = (T::default(), T::default());
    for magnitude in magnitudes {
        second = second.max(magnitude?);
        if second > largest {
            std::mem::swap(&mut largest, &mut second);
        }
    }
    second.add_product(&largest, &largest)?;
    Ok(second)
}

/// F′(t) − t·G′(t), where y = 1.
fn translated_slope(map: &Map) -> Vec<Integer> {
    let d = map.degree();
    let derivative =
        |g: &[Integer]| (0..d).map(|i| Integer::from(&g[i] * (d - i))).collect::<Vec<_>>();
    fixed_point_form(&derivative(&map.f), &derivative(&map.g))
}

/// The matrices with u = ½ are, up to a quarter turn, the translations by t times ½·[[1, −1], [2, 2]].
fn half_layer<A: Arithmetic>(
    ring: A,
    [f, g]: &[Coefficients<A::Elem>; 2],
) -> Checked<Vec<Coefficients<A::Elem>>> {
    let zero = A::Elem::default();
    let mix = |k: i64, x: &A::Elem, y: &A::Elem| {
        let mut sum = ring.mul(x, &ring.integer(k))?;
        ring.subtract(&mut sum, y).map(|()| sum)
    };
    let form = |x: A::Elem, y: A::Elem, z: A::Elem| Coefficients::from_iter([x, y, z]);
    let last = |z: A::Elem| form(zero.clone(), zero.clone(), z);
    // The parts in t³, t², t and 1 of [F(x + ty, y) − t·G(x + ty, y) : G(x + ty, y)].
    let parts = [
        [last(mix(0, &zero, &g[0])?), last(zero.clone())],
        [form(zero.clone(), mix(-2, &g[0], &zero)?, mix(1, &f[0], &g[1])?), last(g[0].clone())],
        [
            form(mix(0, &zero, &g[0])?, mix(2, &f[0], &g[1])?, mix(1, &f[1], &g[2])?),
            form(zero.clone(), mix(2, &g[0], &zero)?, g[1].clone()),
        ],
        [f.clone(), g.clone()],
    ];
    let doubled = Matrix { a: 1, b: -1, c: 2, d: 2 }.map(|&x| ring.integer(x));
    let mut polynomials = vec![Coefficients::new(); 6];
    for part in &parts {
        let moved = conjugate(ring, part, &doubled)?;
        polynomials.iter_mut().zip(moved.into_iter().flatten()).for_each(|(g, x)| g.push(x));
    }
    Ok(polynomials)
}
