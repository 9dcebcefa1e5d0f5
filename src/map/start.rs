//! A guess at a matrix that makes a map small. Nothing here is trusted.

use rug::Integer;

use super::Map;
use super::model::elements;
use crate::ring::{Matrix, Ring};
use crate::search;

/// How often the map is moved as a covariant form would be reduced. Once is nearly always enough.
const MAX_ROUNDS: usize = 8;

/// Either covariant may be unstable or negligible, and then the other is used.
const COVARIANTS: [fn(&Map) -> Vec<Integer>; 2] = [Map::fixed_point_form, Map::divergence];

/// A matrix of SL2(Z) that takes the map near its least conjugate. If the height hardly changes
/// from there toward some cusp, that cusp should end up at ∞.
pub(super) fn rough_move(map: &Map) -> Matrix {
    let mut current = Conjugate { map: map.clone(), matrix: Matrix::identity(), size: map.size() };
    for _ in 0..MAX_ROUNDS {
        let reduced_by = |current: &Conjugate, covariant: fn(&Map) -> Vec<Integer>| {
            current.improved([search::start(Ring::INTEGERS, &elements(&covariant(&current.map)))])
        };
        match COVARIANTS.into_iter().find_map(|covariant| reduced_by(&current, covariant)) {
            Some(better) => current = better,
            None => break,
        }
    }
    while let Some(better) = current.improved(shears(&current.map)) {
        current = better;
    }
    if mean_weight(&current.map).is_negative() {
        return current.matrix.mul(&Matrix::from([[0, -1], [1, 0]]), Ring::INTEGERS);
    }
    current.matrix
}

struct Conjugate {
    map: Map,
    matrix: Matrix,
    size: Integer,
}

impl Conjugate {
    /// The best of some moves, if it takes an eighth off the size. So there can be few in a row.
    fn improved(&self, moves: impl IntoIterator<Item = Matrix>) -> Option<Conjugate> {
        let permutes = |m: &Matrix| m.entries().iter().filter(|x| x.is_zero()).count() == 2;
        let tried = moves.into_iter().filter(|matrix| !permutes(matrix)).map(|matrix| {
            let map = self.map.moved(&matrix);
            Conjugate { size: map.size(), map, matrix }
        });
        let best = tried.min_by(|x, y| x.size.cmp(&y.size))?;
        (Integer::from(&best.size * 8) < Integer::from(&self.size * 7))
            .then(|| Conjugate { matrix: self.matrix.mul(&best.matrix, Ring::INTEGERS), ..best })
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
/// the large coefficients are those near yᵈ.
fn mean_weight(map: &Map) -> Integer {
    let d = map.degree() as i64;
    let weighted = |form: &[Integer], first: i64| -> Integer {
        form.iter().zip(0..).map(|(x, i)| x.clone().square() * (first + 2 * i)).sum()
    };
    weighted(&map.f, 1 - d) + weighted(&map.g, -1 - d)
}
