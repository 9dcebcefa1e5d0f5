//! That a list holds every point of an orbit within a given distance of j (`proofs/orbit.md`).

use std::collections::{BTreeMap, BTreeSet};

use malachite_base::num::arithmetic::traits::{CeilingSqrt, Square};
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::domain::sides;
use super::exact::{Point, check_root};
use super::surd::{Surd, Surds};
use super::{steps, unimodular};
use crate::certificate::Rows;
use crate::certificate::orbit::List;
use crate::verify::algebra::CommutativeRing;
use crate::verify::hermitian::Wall;
use crate::verify::lattice::Ordered;
use crate::verify::ring::{Element, Matrix, Ring};
use crate::verify::{Audit, Checked, budget, ensure, invalid, read};

/// Checks a list in the orbit of a point z that is within the distance `radius` of the exact point ω.
/// The k-th entry is γ⁻¹·z for the k-th matrix γ.
///
/// The count is right only if z lies on the walls that are returned.
pub(crate) fn check_list(
    (centre, radius): (&Point, &Rational),
    list: &List,
    matrices: &[Matrix],
    completions: &[Rows],
    audit: &mut Audit,
) -> Checked<Vec<Wall>> {
    let (ring, bound) = (centre.ring, read::rational(&list.within)?);
    ensure!(bound >= 1, "the bound on a cosh is below 1");
    ensure!(
        *radius >= 0 && radius << 2u32 <= 1,
        "the radius about a point is not between 0 and 1/4"
    );
    ensure!(list.point_count == matrices.len(), "the count is not that of the listed points");
    // eʳ ≤ 1 + 2r.
    let slack = radius << 1u32;
    let growth = &slack + Rational::from(1);
    let candidates = candidates(centre, &(&bound * &growth), completions)?;
    steps::candidates(audit, completions.len(), candidates.len());

    let mut previous = Surd::default();
    for (entry, matrix) in list.points.iter().zip(matrices) {
        let cosh_squared = candidates.get(&up_to_sign(ring, matrix));
        let cosh_squared =
            cosh_squared.ok_or_else(|| invalid("a listed point is beyond the bound"))?;
        ensure!(previous <= *cosh_squared, "the points are not in the order of their distances");
        previous = cosh_squared.clone();
        let margin = read::bounds(&entry.cosh_distance)?.1 * &slack;
        check_root(cosh_squared, &entry.cosh_distance, &margin)?;
        centre.moved(matrix).check_enclosures(&entry.z, &slack)?;
    }

    let narrowest = Surd::rational((bound / growth).square());
    let are_within = candidates.values().all(|cosh_squared| *cosh_squared <= narrowest);
    let mut stabiliser = possible_stabiliser(centre, radius, candidates.keys(), matrices.first())?;
    if list.count_proved {
        ensure!(are_within, "a point is not shown to be within the bound");
    } else {
        ensure!(*radius > 0 && (!are_within || stabiliser.len() > 1), "the count is proved");
        audit.leave_open("that the listed points are distinct, and all within the bound");
        stabiliser = vec![ring.identity()];
    }
    let mut covered = BTreeSet::new();
    for matrix in matrices {
        for motion in &stabiliser {
            let is_new = covered.insert(up_to_sign(ring, &ring.product(motion, matrix)));
            ensure!(is_new, "a point is listed twice");
        }
    }
    ensure!(candidates.keys().all(|x| covered.contains(x)), "a point within the bound is missing");
    steps::cosets(audit, matrices.len(), stabiliser.len());
    // A matrix that moves z = ω by a distance of 0 needs no further proof.
    stabiliser.retain(|_| *radius > 0);
    Ok(stabiliser.iter().flat_map(|motion| Wall::fixed_by(ring, motion)).collect())
}

/// What an accepted list proves.
pub(crate) fn statement(list: &List) -> String {
    let (count, bound) = (list.point_count, read::abridged(&list.within));
    let words = if list.count_proved { "are" } else { "include" };
    format!(
        "the {count} listed points {words} the points of the orbit with cosh d(., j) <= {bound}"
    )
}

fn up_to_sign(ring: Ring, matrix: &Matrix) -> Matrix {
    matrix.map(|x| ring.neg(x)).min(matrix.clone())
}

/// Every γ, up to sign, for which cosh d(γ⁻¹·ω, j) ≤ `bound`, with the square of that cosh.
fn candidates(
    centre: &Point,
    bound: &Rational,
    completions: &[Rows],
) -> Checked<BTreeMap<Matrix, Surd>> {
    let (ring, determinant) = (centre.ring, centre.determinant());
    let mut by_column = BTreeMap::new();
    for rows in completions {
        let matrix = ring.read_invertible(rows, false)?;
        by_column.insert([matrix.a.clone(), matrix.c.clone()], matrix);
    }
    // The cosh is (H(v₁) + H(v₂))/(2√Δ), so one of the columns has H(v) ≤ bound·√Δ ≤ root/scale.
    let (bound_squared, one) = (Surd::rational(bound.square()), Surds.one());
    let longest_squared = &bound_squared * &determinant;
    let scale = (Surds.nearest(&one, &longest_squared) + Integer::from(1)) << 16u32;
    let square = Surds.nearest(&(&longest_squared * &Surd::rational((&scale).square())), &one);
    let longest = Rational::from_integers((square + Integer::from(1)).ceiling_sqrt(), scale);

    let (sides, mut found) = (sides(ring), BTreeMap::new());
    let (divisor, exchange) = (&determinant * &Surds.integer(4), ring.matrix([[0, -1], [1, 0]]));
    for column in unimodular::up_to(centre, Surd::rational(longest))? {
        let first = centre.value(&column);
        if &first * &first > longest_squared {
            continue;
        }
        let completion = by_column.get(&column).or(by_column.get(&column.map(|x| -x)));
        let completion = completion.ok_or_else(|| invalid("a short vector has no matrix"))?;
        let point = centre.moved(completion);
        ensure!(
            sides.iter().all(|wall| point.under(wall).sign().is_ge()),
            "a matrix is not centred"
        );
        // The r for which v₂ + r·v₁ will do fill a disc, and steps across the sides join them to 0.
        let (mut pending, mut seen) = (vec![ring.zero()], BTreeSet::from([ring.zero()]));
        while let Some(r) = pending.pop() {
            let trace = point.value(&[r.clone(), ring.one()]) + first.clone();
            let cosh_squared = &(&trace * &trace) / &divisor;
            if cosh_squared <= bound_squared {
                let neighbours = sides.iter().map(|side| -> Element { r.clone() + &side.t });
                pending.extend(neighbours.filter(|x| seen.insert(x.clone())));
                let matrix = ring.product(completion, &Matrix { b: r, ..ring.identity() });
                budget::reserve(4 * found.len() as u64, Surds.bits(&cosh_squared) / 4)?;
                found.insert(
                    up_to_sign(ring, &ring.product(&matrix, &exchange)),
                    cosh_squared.clone(),
                );
                found.insert(up_to_sign(ring, &matrix), cosh_squared);
            }
        }
    }
    Ok(found)
}

/// The σ = γ·`first`⁻¹, for the candidates γ, that move ω by so little that they may fix z.
fn possible_stabiliser<'a>(
    centre: &Point,
    radius: &Rational,
    candidates: impl Iterator<Item = &'a Matrix>,
    first: Option<&Matrix>,
) -> Checked<Vec<Matrix>> {
    let (ring, mut found) = (centre.ring, Vec::new());
    let Some(back) = first.map(|matrix| ring.adjugate(matrix)) else { return Ok(found) };
    // For two forms of determinant Δ, det(H − H′) = −2Δ·(cosh d − 1); and cosh 2r ≤ 1 + 4r².
    let least = &centre.determinant() * &Surd::rational(-(radius.square() << 3u32));
    for motion in candidates.map(|matrix| ring.product(matrix, &back)) {
        budget::check()?;
        let mut difference = centre.moved(&motion);
        for (x, y) in difference.coordinates.iter_mut().zip(&centre.coordinates) {
            *x = Surds.sub(x.clone(), y);
        }
        found.extend((difference.determinant() >= least).then_some(motion));
    }
    Ok(found)
}
