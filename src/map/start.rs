//! A guess at a matrix that makes a map small. Nothing here is trusted.

use rug::Integer;

use super::Map;
use super::model::elements;
use crate::ring::{Matrix, Ring};
use crate::search;

/// The rounds of leaps. One nearly always does.
const MAX_LEAPS: usize = 8;

/// Either covariant may be unstable or negligible, and then the other knows the way.
const COVARIANTS: [fn(&Map) -> Vec<Integer>; 2] = [Map::fixed_point_form, Map::divergence];

/// A matrix of SL2(Z) that takes the map near its least conjugate. If that lies at the mouth of a cusp
/// along which the height hardly changes, the cusp should end up at ∞.
pub(super) fn rough_move(map: &Map) -> Matrix {
    let mut frame = Frame { map: map.clone(), matrix: Matrix::identity(), size: map.size() };
    for _ in 0..MAX_LEAPS {
        let leap = |frame: &Frame, covariant: fn(&Map) -> Vec<Integer>| {
            frame.improved([search::start(Ring::INTEGERS, &elements(&covariant(&frame.map)))])
        };
        match COVARIANTS.into_iter().find_map(|covariant| leap(&frame, covariant)) {
            Some(better) => frame = better,
            None => break,
        }
    }
    while let Some(better) = frame.improved(shears(&frame.map)) {
        frame = better;
    }
    if tilt(&frame.map).is_negative() {
        return frame.matrix.mul(&Matrix::from([[0, -1], [1, 0]]), Ring::INTEGERS);
    }
    frame.matrix
}

struct Frame {
    map: Map,
    matrix: Matrix,
    size: Integer,
}

impl Frame {
    /// The best of some moves, if it takes an eighth off the size. So there can be few in a row.
    fn improved(&self, moves: impl IntoIterator<Item = Matrix>) -> Option<Frame> {
        let permutes = |m: &Matrix| m.entries().iter().filter(|x| x.is_zero()).count() == 2;
        let tried = moves.into_iter().filter(|matrix| !permutes(matrix)).map(|matrix| {
            let map = self.map.moved(&matrix);
            Frame { size: map.size(), map, matrix }
        });
        let best = tried.min_by(|x, y| x.size.cmp(&y.size))?;
        (Integer::from(&best.size * 8) < Integer::from(&self.size * 7))
            .then(|| Frame { matrix: self.matrix.mul(&best.matrix, Ring::INTEGERS), ..best })
    }
}

/// Translations of z and of 1/z toward the clusters of roots of the covariants.
fn shears(map: &Map) -> Vec<Matrix> {
    let mut shears = Vec::new();
    for mut form in COVARIANTS.map(|covariant| covariant(map)) {
        shears.extend(cluster_means(&form).map(|t| Matrix { c: t.into(), ..Matrix::identity() }));
        form.reverse();
        shears.extend(cluster_means(&form).map(|t| Matrix::translation(t.into())));
    }
    shears.sort();
    shears.dedup();
    shears
}

/// For the constant term first: if k roots are much nearer than the others, their mean is about
/// −gₖ₋₁/(k·gₖ). This tries one root, half of them, and all.
fn cluster_means(g: &[Integer]) -> impl Iterator<Item = Integer> {
    let degree = g.iter().rposition(|x| !x.is_zero()).unwrap_or(0);
    let counts = [1, g.len() / 2, g.len() / 2 + 1, degree].into_iter();
    let usable = counts.filter(move |&k| (1..=degree).contains(&k) && !g[k].is_zero());
    usable.map(|k| Integer::from(-&g[k - 1]).div_rem_round(Integer::from(&g[k] * k)).0)
}

/// Σ weight·coefficient², where z ↦ λz multiplies a coefficient by λ^(−weight/2). It is positive if
/// the map leans toward yᵈ.
fn tilt(map: &Map) -> Integer {
    let d = map.degree() as i64;
    let weighted = |form: &[Integer], first: i64| -> Integer {
        form.iter().zip(0..).map(|(x, i)| x.clone().square() * (first + 2 * i)).sum()
    };
    weighted(&map.f, 1 - d) + weighted(&map.g, -1 - d)
}
