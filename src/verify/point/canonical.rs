//! That a point is the one which represents its orbit (`proofs/domain.md`, Theorem 7).

use super::domain::{Point, Wall};
use super::unimodular;
use crate::certificate::Rows;
use crate::verify::ring::{Element, Matrix};
use crate::verify::{Audit, Checked, Rejection, ensure};

/// Gives whether the point is on the boundary, and the order of its stabiliser in PSL2.
pub(super) fn check(point: &Point, highest: &[Rows], audit: &mut Audit) -> Checked<(bool, u64)> {
    let ring = point.ring;
    let sides = Wall::sides(ring);
    let vertical = [sides.clone(), Wall::unit_cuts(ring)].concat();
    let within = |p: &Point, walls: &[Wall]| walls.iter().all(|wall| p.under(wall).sign().is_ge());
    audit.charge(2000, point.bits())?;
    ensure!(within(point, &vertical), "the point is beyond a vertical wall of the domain");
    let [leading, position @ .., _] = &point.coordinates;
    let vectors = unimodular::up_to(point, leading.clone(), audit)?;
    ensure!(vectors.iter().all(|v| point.value(v) == *leading), "the orbit has a higher point");
    audit.step(|| "The point is within the vertical walls, and under no hemisphere.".into());

    let read = highest.iter().map(|rows| ring.read_invertible(rows, false, audit));
    let matrices = read.collect::<Checked<Vec<_>>>()?;
    let rows = if ring.is_integers() { 0..=0 } else { -1..=1 };
    let block: Vec<_> = rows.flat_map(|b| (-1..=1).map(move |a| Element::new(a, b))).collect();
    let mut fixing = 0;
    for v in &vectors {
        audit.charge_sums(8 * matrices.len() as u64, v[0].bits() + v[1].bits())?;
        let signed = [v.clone(), v.clone().map(|x| -x)];
        let matrix = matrices.iter().find(|m| signed.iter().any(|[x, y]| (x, y) == (&m.a, &m.c)));
        let missing = || Rejection::Invalid("a highest point of the orbit has no matrix".into());
        let centred = point.moved(matrix.ok_or_else(missing)?, audit)?;
        ensure!(within(&centred, &sides), "a highest point of the orbit is not centred");
        for r in &block {
            let translation = Matrix { b: r.clone(), ..Matrix::new([[1, 0], [0, 1]]) };
            let rival = centred.moved(&translation, audit)?;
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
    audit.step(|| "No other point of the orbit in the domain has a smaller (Re t, Im t).".into());
    let on_boundary = vectors.iter().any(|[_, y]| !y.is_zero())
        || vertical.iter().any(|wall| point.under(wall).sign().is_eq());
    Ok((on_boundary, fixing / 2))
}
