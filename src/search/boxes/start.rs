//! A guess at a matrix that makes a form small. Nothing here is trusted.

use rug::Integer;

use super::column::expand;
use crate::arith::integer::{Checked, CheckedInteger, unbounded};
use crate::hyperbolic::{Hermitian, Point};
use crate::ring::arithmetic::{Arithmetic, compute, copied};
use crate::ring::polynomial::{self, act, quarter_turn, taylor_shift};
use crate::ring::{Element, Matrix, Ring};

/// Over Z, a form with shorter coefficients than this is left to the continued fraction.
const CLUSTER_BITS: u32 = 60;
/// One move to a cluster resolves the roots to at most this many binary places.
const MAX_PLACES: u32 = 8192;
const ASCENT_EFFORT: u64 = 100_000;
const MAX_STEPS: usize = 64;

/// A matrix γ of SL2 for which F·γ is near the least form of its orbit, with z(F·γ) on the side of
/// the cusp ∞. The form may be any list of coefficients, that of xⁿ first.
pub(crate) fn start(ring: Ring, form: &[Element]) -> Matrix {
    let bits = polynomial::bits(form);
    if ring.is_integers() && bits < CLUSTER_BITS {
        return compute!(ring, continued_fraction(form));
    }
    let (mut form, mut total) = (form.to_vec(), Matrix::identity());
    for _ in 0..3 + bits / MAX_PLACES {
        let Some(matrix) = move_to_cluster(ring, &form) else { break };
        form = act(ring, &form, &matrix);
        total = total.mul(&matrix, ring);
    }
    total.mul(&compute!(ring, continued_fraction(&form)), ring)
}

/// A scrambled form has all its roots in one small cluster. This gives the γ that brings the point
/// (their mean) + (their spread)·j as high as it goes, unless it is there already.
fn move_to_cluster(ring: Ring, form: &[Element]) -> Option<Matrix> {
    let [lead, next, ..] = form else { return None };
    let n = form.len() as u32 - 1;
    let places = (2 * lead.bits() / n + 8).min(MAX_PLACES);
    let scale = Integer::from(1) << places;
    let divisor = Some(ring.norm(lead) * n).filter(|norm| !norm.is_zero())?;
    let mean = (-ring.mul(next, &ring.conjugate(lead))).times(&scale).divided_roughly(&divisor);

    // The largest root of Σ pᵢ·vⁿ⁻ⁱ is about max |pᵢ/p₀|^(1/i).
    let local = unbounded(expand(ring.exact(), form, &mean, -i64::from(places)));
    let length = |x: &Element| ring.norm(x).significant_bits() / 2;
    let spread = local[1..]
        .iter()
        .zip(1..)
        .map(|(x, i)| length(x).saturating_sub(length(lead)) / i)
        .max()?;
    if spread >= places {
        return None;
    }
    // Keep the mean only to a sixteenth of the spread.
    let dropped = spread.saturating_sub(4);
    let mean = mean.divided_roughly(&(Integer::from(1) << dropped));
    let scale = scale >> dropped;
    // |scale·x − mean·y|² + (spread·|y|)² has that point.
    let c = ring.norm(&mean) + (Integer::from(1) << (2 * (spread - dropped)));
    let point = Point::of_form(ring, Hermitian { t: mean.times(&scale), a: scale.square(), c })?;
    point.ascent(ASCENT_EFFORT).ok().filter(|matrix| !matrix.c.is_zero())
}

/// Alternately applies S, to put the larger coefficients near yⁿ, and translates by the mean of the roots,
/// for as long as that lowers the size.
fn continued_fraction<A: Arithmetic>(ring: A, form: &[Element]) -> Checked<Matrix> {
    let mut form = ring.import_all(form)?;
    let mut matrix = Matrix::translation_in(ring, A::Elem::default());
    let (mut size, mut moment) = moments(ring, &form)?;
    for _ in 0..MAX_STEPS {
        if moment.is_negative() {
            quarter_turn(ring, &mut form)?;
            matrix.quarter_turn(ring)?;
        }
        let Some(step) = nearest_to_mean(ring, &form)? else { break };
        let mut shifted = copied(&form);
        taylor_shift(&mut shifted, |sum, x| ring.add_product(sum, x, &step))?;
        let (new_size, new_moment) = moments(ring, &shifted)?;
        if new_size >= size {
            break;
        }
        (form, size, moment) = (shifted, new_size, new_moment);
        matrix.translate(ring, &step)?;
    }
    Ok(matrix.map(|x| ring.export(x)))
}

/// The size Σ|aᵢ|², and Σ(2i − n)·|aᵢ|², which is positive if the large coefficients are near yⁿ.
fn moments<A: Arithmetic>(ring: A, form: &[A::Elem]) -> Checked<(A::Int, A::Int)> {
    let (mut size, mut moment) = (A::Int::default(), A::Int::default());
    for (i, x) in (0..).zip(form) {
        let norm = ring.norm(x)?;
        moment.add_multiple(&norm, 2 * i + 1 - form.len() as i64)?;
        size.add(&norm)?;
    }
    Ok((size, moment))
}

/// An element near the mean of the finite roots, unless that is zero.
fn nearest_to_mean<A: Arithmetic>(ring: A, form: &[A::Elem]) -> Checked<Option<A::Elem>> {
    let g = ring.trimmed(form);
    let [lead, next, ..] = g else { return Ok(None) };
    let step = ring.nearest_quotient(next, &ring.mul(lead, &ring.integer(1 - g.len() as i64))?)?;
    Ok((!ring.is_zero(&step)).then_some(step))
}
