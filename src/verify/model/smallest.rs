//! Over Q: how far above the least level a model can be that costs no more than the claimed one, and the levels
//! of the lattices up to there. The argument is in `proofs/smallest.md`.

use malachite_base::num::arithmetic::traits::{Abs, Floor, FloorRoot, Pow, Square};
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::excess::Site;
use crate::certificate::minimum::Measure;
use crate::verify::algebra::polynomial::substitute;
use crate::verify::algebra::rings::Integers as Z;
use crate::verify::algebra::{CommutativeRing, Matrix};
use crate::verify::tree::ideal::index;
use crate::verify::{Checked, budget, ensure, read};

/// Lemma 2. A bound on the excess of such a model, if the claimed form has this excess, and a level multiplies
/// the ratio by this power of it.
pub(crate) fn greatest_excess(
    (form, by): (&[Integer], Measure),
    frame: &Matrix<Integer>,
    (excess, power): (u64, u64),
) -> Checked<u64> {
    let (n, moved) = (form.len() as u64 - 1, substitute(Z, form, frame)?);
    budget::charge(16 * n + 64, 4 * read::longest(&moved) + 64 * n)?;
    let factorial = |k: u64| (1..=k).map(Integer::from).product::<Integer>();
    let weights: Vec<Integer> = (0..=n).map(|k| factorial(k) * factorial(n - k)).collect();
    let norm = least_norm(&moved, &weights);
    ensure!(norm > 0, "the frame gives no bound for the Bombieri norm");
    let squares = form.iter().map(Square::square);
    // n!·B is at most this.
    let most: Integer = match by {
        Measure::Height => squares.max().unwrap_or_default() * weights.iter().sum::<Integer>(),
        _ => squares.sum::<Integer>() * &weights[0],
    };
    let volume = Z.power(&Z.determinant(frame).abs(), n)?;
    let ratio = (Rational::from(most * volume * Integer::from(excess).pow(power)) / norm).floor();
    read::fitting(&ratio.floor_root(power))
        .ok_or_else(|| budget::limit("too many levels may have a small model"))
}

/// Lemma 1. A lower bound for n!·B on the orbit of a form under the real matrices of determinant ±1.
fn least_norm(form: &[Integer], weights: &[Integer]) -> Rational {
    let n = form.len() as i64 - 1;
    let times = |k: i64, factor: i64| {
        read::fitting(k)
            .and_then(|k: usize| form.get(k))
            .map_or(Z.zero(), |x| x * Integer::from(factor))
    };
    let dot = |x: &[Integer], y: &[Integer]| -> Integer {
        x.iter().zip(y).zip(weights).map(|((x, y), w)| x * y * w).sum()
    };
    // The images under x·∂x − y·∂y and y·∂x + x·∂y, and under a quarter turn.
    let stretched = Vec::from_iter((0..=n).map(|k| times(k, n - 2 * k)));
    let sheared = Vec::from_iter((0..=n).map(|k| times(k + 1, k + 1) + times(k - 1, n - k + 1)));
    let turned = Vec::from_iter((0..=n).map(|k| times(n - k, 1 - 2 * (k % 2))));
    let invariant = Rational::from(dot(form, &turned).abs());
    let slope = Rational::from(dot(form, &stretched).square() + dot(form, &sheared).square());
    let [a, b, c] =
        [dot(&stretched, &stretched), dot(&stretched, &sheared), dot(&sheared, &sheared)];
    let volume = &a * &c - b.square();
    if volume <= 0 {
        return invariant;
    }
    let curvature = Rational::from_integers(volume, a + c);
    match &slope * Rational::from(4 * n * n) <= (&curvature).square() {
        true => invariant.max(Rational::from(dot(form, form)) - slope / curvature),
        false => invariant,
    }
}

/// The levels, over that of the claimed form, of the choices of a vertex at each site whose excess is within a
/// bound. There may be no more than `most` of them.
pub(super) fn levels(
    sites: &[Site],
    [excess, bound]: [u64; 2],
    most: usize,
) -> Checked<Vec<Rational>> {
    let mut list = vec![1u64];
    for site in sites {
        site.check_reach(bound)?;
        let prime = read::fitting::<u64, _>(&index(&site.ideal)).unwrap_or(u64::MAX);
        let before = std::mem::take(&mut list);
        for (level, _) in &site.vertices {
            budget::charge_sums(before.len() as u64 / 8 + 1, 0)?;
            let factor = read::fitting(level - site.least()).and_then(|k| prime.checked_pow(k));
            list.extend(
                before.iter().filter_map(|x| x.checked_mul(factor?)).filter(|x| *x <= bound),
            );
            ensure!(list.len() <= most, "there is not one search for each lattice");
        }
    }
    list.sort_unstable();
    Ok(list.into_iter().map(|x| Rational::from_unsigneds(x, excess)).collect())
}
