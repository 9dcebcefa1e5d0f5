//! That no vertex of the tree of a prime has a lower level than a given model, and how many have the
//! same. The argument is in `proofs/tree.md`.

pub(crate) mod ideal;
pub(crate) mod primes;
mod steps;

use std::collections::VecDeque;

use super::algebra::polynomial::{Gcd, derivative, evaluate, monic_gcd, plus_multiple, power_of_x};
use super::algebra::rings::Residues;
use super::algebra::{CommutativeRing, Matrix};
use super::{Checked, budget, ensure, invalid};
use ideal::{Modulus, NumberRing};

pub(crate) type Model<R> = Vec<<R as CommutativeRing>::Element>;

/// How matrices act on a kind of model, which is a list of coefficients.
pub(crate) trait Action<R: NumberRing> {
    /// The n of φ = (n/2)·v(det M) − v(content).
    fn weight(&self) -> usize;

    /// The moved model, with whatever content it has.
    fn moved(&self, ring: R, model: &[R::Element], by: &Matrix<R::Element>) -> Checked<Model<R>>;

    /// Polynomials, each with a multiplicity. A step toward a gives a primitive model the content
    /// p^`order` only if a is a root of each modulo p, of that multiplicity at least.
    fn conditions(&self, model: &[R::Element], order: usize) -> Vec<(Model<R>, usize)>;

    /// The least e for which pᵉ times a primitive model is admissible, if it has lost the content p^`content`.
    fn excess(&self, _model: &[R::Element], _content: usize, _at: &Modulus<R>) -> Checked<usize> {
        Ok(0)
    }
}

/// Lemma 3. Checks that `holes` has an entry for each vertex with φ ≤ 0, that the base has the level 0,
/// and that no vertex has a lower one. Gives the number that have the level 0.
///
/// Unless the modulus `is_prime`, that is checked only in the directions that are listed.
pub(crate) fn walk<R: NumberRing>(
    action: &impl Action<R>,
    base: &[R::Element],
    at: (&Modulus<R>, bool),
    holes: &[Vec<R::Element>],
) -> Checked<usize> {
    let vertices = walk_below(action, base, at, (holes, 0))?;
    ensure!(
        vertices.iter().all(|x| x.0 == 0),
        "the model is not minimal: a walk from it meets a better one"
    );
    Ok(vertices.len())
}

/// The same for the vertices with 2φ ≤ `reach`, which is not negative, and with lower levels allowed. Gives
/// twice the level and the depth of each vertex at which that is at most `reach`.
pub(crate) fn walk_below<R: NumberRing>(
    action: &impl Action<R>,
    base: &[R::Element],
    (at, is_prime): (&Modulus<R>, bool),
    (holes, reach): (&[Vec<R::Element>], i64),
) -> Checked<Vec<(i64, i64)>> {
    let (ring, weight, mut vertices) = (at.ring, action.weight() as i64, Vec::new());
    // Twice φ. A direction is a residue, or `None` for ∞; each vertex waits with the one that leads back.
    let phi = |depth: i64, content: usize| weight * depth - 2 * content as i64;
    let (model, content) = at.primitive(base.to_vec())?;
    let mut queue = VecDeque::from([(model, 0, content, None)]);
    for listed in holes {
        let (model, depth, content, way_back) =
            queue.pop_front().ok_or_else(|| invalid("a path goes on after its last model"))?;
        let level = phi(depth, content) + 2 * action.excess(&model, content, at)? as i64;
        ensure!(depth > 0 || level <= 0, "the model is not admissible");
        vertices.extend((level <= reach).then_some((level, depth)));
        ensure!(
            listed.is_sorted_by(|a, b| a < b) && at.residues().reduced(listed)? == *listed,
            "a list of holes is not one of increasing residues"
        );
        if is_prime {
            let order = (phi(depth + 1, content) - reach).max(0).unsigned_abs().div_ceil(2);
            check_roots(&action.conditions(&model, order as usize), at, listed)?;
        }
        for direction in listed.iter().cloned().map(Some).chain([None]) {
            if way_back.as_ref() == Some(&direction) {
                continue;
            }
            let (p, unit) = (at.element.clone(), ring.identity());
            let (step, back) = match direction {
                Some(a) => (Matrix { a: p, b: a, ..unit }, None),
                None => (Matrix { d: p, ..unit }, Some(ring.zero())),
            };
            let (neighbour, gain) = at.primitive(action.moved(ring, &model, &step)?)?;
            if phi(depth + 1, content + gain) <= reach {
                let held = (queue.len() + 1) * neighbour.len();
                budget::reserve(held as u64, ring.longest(&neighbour))?;
                queue.push_back((neighbour, depth + 1, content + gain, Some(back)));
            }
        }
    }
    ensure!(queue.is_empty(), "a path ends before its last model");
    Ok(vertices)
}

/// Checks that the distinct residues that are listed are all those that meet the conditions.
fn check_roots<R: NumberRing>(
    conditions: &[(Model<R>, usize)],
    at: &Modulus<R>,
    listed: &[R::Element],
) -> Checked {
    let (field, wrong_length) = (at.residues(), "a list of holes has the wrong length");
    let monic = |gcd| match gcd {
        Gcd::Monic(gcd) => Ok(gcd),
        Gcd::ZeroDivisor(_) => Err(invalid("a modulus that should be prime is composite")),
    };
    let mut common = monic(common_roots(field, conditions)?)?;
    if common.is_empty() {
        ensure!(at.norm == listed.len(), "{wrong_length}");
        return Ok(());
    }
    if common.len() > 2 {
        // The roots in a field of q elements are those of the gcd with x^q − x, each once.
        let (x, power) = ([field.one(), field.zero()], power_of_x(field, &at.norm, &common)?);
        let frobenius = plus_multiple(field, power, &field.integer(-1), &x)?;
        common = monic(monic_gcd(field, common, &frobenius)?)?;
    }
    ensure!(listed.len() + 1 == common.len(), "{wrong_length}");
    for a in listed {
        let value = evaluate(field, &common, [a, &field.one()])?;
        ensure!(field.is_zero(&value), "a listed direction is not a hole");
    }
    Ok(())
}

/// The monic gcd of the Taylor coefficients g⁽ᵏ⁾/k! of each polynomial below its multiplicity; or a
/// zero divisor.
pub(crate) fn common_roots<R: NumberRing>(
    residues: Residues<R>,
    conditions: &[(Model<R>, usize)],
) -> Checked<Gcd<R::Element>> {
    let mut common = Vec::new();
    for (g, multiplicity) in conditions {
        let g = residues.reduced(g)?;
        for k in 0..*multiplicity {
            common = match monic_gcd(residues, common, &derivative(residues, &g, k))? {
                Gcd::Monic(gcd) if gcd.len() != 1 => gcd,
                settled => return Ok(settled),
            };
        }
    }
    Ok(Gcd::Monic(common))
}
