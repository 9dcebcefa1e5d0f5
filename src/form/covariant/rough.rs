//! Over Z, a guess in binary64 at the move into the domain. Nothing here is proved.

use super::coefficients::ExactForm;
use super::newton;
use super::roots::{Roots, SpacePoint};
use super::stable::{StableForm, transport};
use crate::arith::interval::{BINARY64, Complex};
use crate::arith::roots::Guesses;
use crate::ring::Matrix;

/// The bits of z(F) that are worth finding before the move.
const ROUGH_BITS: u32 = 16;
const MAX_STEPS: usize = 40;
const MAX_ENTRY: f64 = 1e9;

/// The roots and the covariant of a form, roughly, and a matrix that should reduce it.
pub(super) struct RoughReduction {
    roots: Vec<Complex<f64>>,
    with_infinity: bool,
    z: SpacePoint<f64>,
    pub matrix: Matrix,
}

impl RoughReduction {
    /// For a square-free real form.
    pub fn new(form: &impl ExactForm) -> Option<RoughReduction> {
        let g = form.embed_all::<f64>(form.finite_part(), BINARY64);
        let roots = Guesses::default().improve(&g)?;
        let finite = roots.iter().map(|&root| (root, 1)).collect();
        let all = Roots { finite, at_infinity: form.multiplicity_at_infinity(), real: true };
        let z = newton::refine(&all, newton::median(&all)?, ROUGH_BITS)?;
        Some(RoughReduction {
            roots,
            with_infinity: all.at_infinity > 0,
            matrix: gauss(z.t.re, z.u)?,
            z,
        })
    }

    /// Starts the root finding for F·`matrix` from these roots and this covariant.
    pub fn seed(self, matrix: &Matrix, stable: &mut StableForm<impl ExactForm>) {
        let Matrix { a, b, c, d } = matrix.map(|x| x.a.to_f64());
        let inverse = Matrix { a: d, b: -b, c: -c, d: a };
        let count = stable.form.finite_part().len() - 1;
        let map = inverse.map(|&x| Complex::real(x));
        stable.guesses = vec![transport(&self.roots, self.with_infinity, &map, count)];
        let z = Complex { re: self.z.t.re, im: self.z.u };
        let image = (map.a * &z + &map.b) * &(map.c * &z + &map.d).recip();
        stable.hint = Some(SpacePoint { t: Complex::real(image.re), u: image.im.abs() });
    }
}

/// A γ with γ⁻¹·(t + ui) in the domain, up to rounding.
fn gauss(mut t: f64, mut u: f64) -> Option<Matrix> {
    let [mut a, mut b, mut c, mut d] = [1.0, 0.0, 0.0, 1.0];
    for _ in 0..MAX_STEPS {
        let shift = t.round();
        (t, b, d) = (t - shift, b + shift * a, d + shift * c);
        // Integers of this size are exact, so the determinant stays 1.
        (b.abs() < MAX_ENTRY && d.abs() < MAX_ENTRY).then_some(())?;
        let norm = t * t + u * u;
        if norm > 1.0 - 1e-9 {
            return Some(Matrix::from([[a, b], [c, d]].map(|row| row.map(|x| x as i64))));
        }
        (t, u) = (-t / norm, u / norm);
        [a, b, c, d] = [b, -a, d, -c];
    }
    None
}
