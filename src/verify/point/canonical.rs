//! That a point is the one which represents its orbit (`proofs/domain.md`, Theorem 7).

use super::domain::{sides, vertical_walls};
use super::exact::Point;
use super::steps;
use super::unimodular;
use crate::certificate::Rows;
use crate::verify::algebra::CommutativeRing;
use crate::verify::hermitian::Wall;
use crate::verify::ring::{Element, Matrix};
use crate::verify::{Audit, Checked, budget, ensure, invalid};

/// Gives whether the point is on the boundary, and the order of its stabiliser in PSL2.
pub(super) fn check(point: &Point, highest: &[Rows], audit: &mut Audit) -> Checked<(bool, u64)> {
    let ring = point.ring;
    let (sides, vertical) = (sides(ring), vertical_walls(ring));
    let within = |p: &Point, walls: &[Wall]| walls.iter().all(|wall| p.under(wall).sign().is_ge());
    ensure!(within(point, &vertical), "the point is beyond a vertical wall of the domain");
    let [leading, position @ .., _] = &point.coordinates;
    let vectors = unimodular::up_to(point, leading.clone())?;
    ensure!(vectors.iter().all(|v| point.value(v) == *leading), "the orbit has a higher point");
    steps::within_walls(audit);

    let read = highest.iter().map(|rows| ring.read_invertible(rows, false));
    let matrices = read.collect::<Checked<Vec<_>>>()?;
    let rows = if ring.is_integers() { 0..=0 } else { -1..=1 };
    let block: Vec<_> = rows.flat_map(|b| (-1..=1).map(move |a| Element::new(a, b))).collect();
    let mut fixing = 0;
    for v in &vectors {
        budget::charge_sums(8 * matrices.len() as u64, ring.longest(v))?;
        let signed = [v.clone(), v.clone().map(|x| -x)];
        let matrix = matrices.iter().find(|m| signed.iter().any(|[x, y]| (x, y) == (&m.a, &m.c)));
        let missing = || invalid("a highest point of the orbit has no matrix");
        let centred = point.moved(matrix.ok_or_else(missing)?);
        ensure!(within(&centred, &sides), "a highest point of the orbit is not centred");
        for r in &block {
            let translation = Matrix { b: r.clone(), ..Matrix::new([[1, 0], [0, 1]]) };
            let rival = centred.moved(&translation);
            if within(&rival, &vertical) {
                let other = &rival.coordinates[1..3];
                ensure!(
                    &position[..] <= other,
                    "another point of the orbit comes first in the domain"
                );
                fixing += u64::from(position == other);
            }
        }
    }
    steps::first_in_order(audit);
    let on_boundary = vectors.iter().any(|[_, y]| !y.is_zero())
        || vertical.iter().any(|wall| point.under(wall).sign().is_eq());
    Ok((on_boundary, fixing / 2))
}
