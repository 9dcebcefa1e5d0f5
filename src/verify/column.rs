//! Lower bounds on a cost over the column above a box, and outside all the boxes.

use malachite_base::num::arithmetic::traits::{Abs, CeilingSqrt, Factorial, FloorSqrt, Square};
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::algebra::CommutativeRing;
use super::algebra::polynomial::{substitute, taylor_shift, trimmed};
use super::algebra::rings::Integers;
use super::ring::{Element, Matrix, Ring};
use super::{Checked, budget};

/// Lower bounds on the Taylor coefficients of one gauge over a box, each as (L, e) for L·2^e.
pub(super) type Bounds = Vec<(Integer, i64)>;

/// The half-open box around (h/2)·(x + y·δ) with the sides h = 2^level along 1 and h·|δ| along
/// δ = √D/2^s. Over Z it is an interval, and y = 0.
pub(super) struct Cell {
    pub ring: Ring,
    pub level: i64,
    pub x: Integer,
    pub y: Integer,
    /// e, such that the column above the box has u ≤ min(h/2^e, 1).
    pub flatness: u32,
}

impl Cell {
    /// The power of 2 that is h/2^e.
    pub fn top(&self) -> i64 {
        self.level - i64::from(self.flatness)
    }

    /// The s with 1 ≤ |δ| < 2; zero over Z.
    pub fn skew(&self) -> i64 {
        self.ring.discriminant.unsigned_abs().checked_ilog2().map_or(0, |bits| i64::from(bits / 2))
    }

    /// The box is 2^unit·(centre + v) for v within ±2^s ± √D.
    pub fn unit(&self) -> i64 {
        self.level - 1 - self.skew()
    }

    /// x·2^s + y·√D.
    pub fn centre(&self) -> Element {
        Element {
            a: (&self.x << self.skew()) - &self.y * Integer::from(self.ring.trace()),
            b: &self.y << 1u32,
        }
    }

    /// Lower bounds over the box on |g₀(t)|, …, for the first `count` Taylor coefficients gₖ = g⁽ᵏ⁾/k!.
    /// Each is a pair (L, e) that stands for L·2^e.
    pub fn least_coefficients(&self, g: &[Element], count: usize) -> Checked<Bounds> {
        self.least_coefficients_within(0, g, count)
    }

    /// The same wherever t is within margin·2^unit of the box.
    pub fn least_coefficients_within(
        &self,
        margin: i64,
        g: &[Element],
        count: usize,
    ) -> Checked<Bounds> {
        let (ring, n, unit, centre) = (self.ring, g.len() - 1, self.unit(), self.centre());
        let length = ring.longest(g)
            + n as u64 * (unit.unsigned_abs() + ring.bits(&centre) + 2 + self.skew() as u64);
        budget::reserve(4 * g.len() as u64, length)?;
        budget::charge(4 * g.len() as u64, length)?;

        // p(v) = 2^scale·g(2^unit·(centre + v)) is integral, and pₖ = gₖ(t₀)·2^(scale + k·unit).
        let scale = n as i64 * (-unit).max(0);
        let exponent = |k: usize| scale + k as i64 * unit;
        let scaled =
            |(k, x): (usize, &Element)| Element { a: &x.a << exponent(k), b: &x.b << exponent(k) };
        let mut p: Vec<Element> = (0..=n).rev().zip(g).map(scaled).collect();
        taylor_shift(ring, &mut p, &centre, n)?;

        // On |v| ≤ ρ the k-th coefficient is at least |pₖ| − Σ_{j>k} C(j, k)·|pⱼ|·ρ^(j−k).
        let radius = Integer::from(
            ((1i64 << (2 * self.skew())) - ring.discriminant).ceiling_sqrt() + margin,
        );
        let (below, mut above): (Vec<_>, Vec<_>) = p.iter().map(|x| modulus(ring, x)).unzip();
        let both: Vec<Integer> =
            below.into_iter().zip(&above).rev().take(count).map(|(x, y)| x + y).collect();
        taylor_shift(Integers, &mut above, &radius, count)?;
        let least = |(both, most): (Integer, Integer)| (both - most).max(Integer::default());
        Ok(both
            .into_iter()
            .zip(above.into_iter().rev())
            .map(least)
            .zip((0..).map(|k| -exponent(k)))
            .collect())
    }
}

/// Integers below and above |x|.
fn modulus(ring: Ring, x: &Element) -> (Integer, Integer) {
    if x.b == 0 {
        return ((&x.a).abs(), (&x.a).abs());
    }
    let norm = ring.norm(x);
    ((&norm).floor_sqrt(), norm.ceiling_sqrt())
}

/// A form Φ with B(Φ·γ) ≤ κ·cost(γ) for every γ, where B = Σ |aₖ|²/C(n, k).
pub(super) struct Gauge {
    pub form: Vec<Element>,
    /// n!/C(n, k).
    weights: Vec<Integer>,
    /// n!·κ.
    kappa: Integer,
}

impl Gauge {
    /// The gauge with κ = `times_w`·Σ 1/C(n, k) + `plus`. The form has n + 1 ≥ 1 coefficients.
    pub fn new(form: Vec<Element>, times_w: i64, plus: i64) -> Gauge {
        let n = form.len() as u64 - 1;
        let weights: Vec<Integer> =
            (0..=n).map(|k| (Natural::factorial(k) * Natural::factorial(n - k)).into()).collect();
        let kappa = weights.iter().sum::<Integer>() * Integer::from(times_w)
            + &weights[0] * Integer::from(plus);
        Gauge { form, weights, kappa }
    }

    /// Φ·M, for an M of determinant Δ. Its Bombieri norm at the point of adj(M)·γ/√Δ is Δⁿ·B(Φ·γ).
    pub fn moved(&self, ring: Ring, matrix: &Matrix, determinant: &Integer) -> Checked<Gauge> {
        let surplus = Integers.power(determinant, self.form.len() as u64 - 1)?;
        let form = substitute(ring, &self.form, matrix)?;
        Ok(Gauge { form, weights: self.weights.clone(), kappa: &self.kappa * surplus })
    }

    /// Whether the cost exceeds `least` over the box wherever u ≤ 2^top, given the box's `bounds`.
    /// B = Σ |gₖ(t)|²·u^(2k−n)/C(n, k), and the terms with 2k ≤ n only grow as u falls.
    pub fn exceeds_below(&self, bounds: &[(Integer, i64)], top: i64, least: &Integer) -> bool {
        let n = self.form.len() - 1;
        let exponent = |k: usize| 2 * bounds[k].1 + top * (2 * k as i64 - n as i64);
        let lowest = (0..=n / 2).map(exponent).fold(0, i64::min);
        let terms = (0..=n / 2)
            .map(|k| ((&bounds[k].0).square() * &self.weights[k]) << (exponent(k) - lowest));
        terms.sum::<Integer>() > (least * &self.kappa) << -lowest
    }

    /// Whether the cost exceeds `least` wherever |t| ≥ T = 2^outer. There u ≤ 1 gives B ≥ |g(t)|², and
    /// |g(t)| ≥ φ(|t|) = |g₀|·|t|ᵉ − Σ |gᵢ|·|t|ᵉ⁻ⁱ, which increases from where it is positive.
    pub fn exceeds_outside(&self, ring: Ring, outer: u32, least: &Integer) -> Checked<bool> {
        let Some((lead, rest)) = trimmed(ring, &self.form).split_first() else { return Ok(false) };
        budget::charge(
            4 * self.form.len() as u64,
            ring.longest(&self.form) + self.form.len() as u64 * u64::from(outer),
        )?;
        let phi = rest
            .iter()
            .fold(modulus(ring, lead).0, |value, x| (value << outer) - modulus(ring, x).1);
        Ok(phi > 0 && phi.square() * &self.weights[0] > least * &self.kappa)
    }
}
