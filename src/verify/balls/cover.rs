//! That no matrix of GL2(O) gives a form a size below a stated one, and which matrices give that size.

use malachite_nz::integer::Integer;

use super::cells::cells;
use super::lattices::Lister;
use super::region::Planes;
use super::{steps, triangular};
use crate::certificate::field_minimum::{Cover, Listing};
use crate::verify::algebra::polynomial::{substitute, trimmed};
use crate::verify::algebra::{CommutativeRing, Matrix};
use crate::verify::covariant::ball::precision;
use crate::verify::field::Field;
use crate::verify::field::order::{Order, Vector};
use crate::verify::interval::{Interval, Intervals};
use crate::verify::{Audit, Checked, ensure, invalid};

/// The precision at which most matrices are seen to give a larger form.
const ROUGH: u64 = 60;

/// Checks that no form of the orbit has a size below `least`. Gives the matrices that give that size,
/// once each up to a scalar and the order and the signs of their columns. There may be none.
pub(super) fn minimisers(
    field: &Field,
    form: &[Vector],
    least: &Integer,
    cover: &Cover,
    audit: &mut Audit,
) -> Checked<Vec<Matrix<Vector>>> {
    let (order, d) = (&field.order, field.order.degree);
    let start = order.read_invertible(&cover.start)?;
    let form = substitute(order, form, &start)?;
    let (rough, embedding) =
        (field.reals.conjugates(order, &form, ROUGH)?, field.reals.at(order, 128)?);
    let (ring, mut found, mut count) = (Intervals(ROUGH), Vec::new(), 0u64);
    let mut visit = |matrix: Matrix<Vector>| {
        count += 1;
        let (entries, mut product) = (matrix.map(|x| embedding.of(x)), ring.one());
        for (i, conjugate) in rough.iter().enumerate() {
            let moved = substitute(ring, conjugate, &entries.map(|x| x[i].with_bits(ROUGH)))?;
            product = product * moved.iter().fold(ring.zero(), |sum, x| sum + x.square());
        }
        if !(product - ring.integer(least.clone())).is_positive() {
            let size = order.size(&substitute(order, &form, &matrix)?)?;
            ensure!(size >= *least, "the orbit has a smaller form");
            if size == *least && !found.iter().any(|other| are_alike(order, other, &matrix)) {
                found.push(matrix);
            }
        }
        Ok(())
    };

    let class = field.classes.get(cover.class).ok_or_else(|| invalid("there is no such class"))?;
    let frame = Matrix::from([0, 1].map(|k| [class.cusp[k].clone(), class.partner[k].clone()]));
    let (framed, n) = (substitute(order, &form, &frame)?, form.len() - 1);
    let (at_infinity, bits) =
        (framed.len() - trimmed(order, &framed).len(), precision(cover.bits, audit)?);
    let slope = if let Listing::Balls { slope, .. } = cover.listing { slope } else { n };
    ensure!(cover.planes.len() == d, "there is not one plane for each embedding");
    let planes = field.reals.conjugates(order, &framed, bits)?.into_iter().zip(&cover.planes);
    let planes = planes
        .map(|(form, plane)| cells(&form, at_infinity, slope, plane))
        .collect::<Checked<Vec<_>>>()?;
    steps::cells(audit, format_args!("{:?}", planes.iter().map(Vec::len).collect::<Vec<_>>()));
    if let Listing::Balls { steps, .. } = &cover.listing {
        // Lemma 2.
        let norm = Interval::whole(class.norm.clone(), 64);
        let others = field.classes[1..].iter().map(|class| &class.norm);
        let gap = others.min().filter(|_| cover.class != 0).map(|x| norm.constant(x.clone()));
        let gap = gap.map_or(norm.constant(1), |least| least.square().scaled(d as i64));
        let size = norm.power(n * d) * norm.constant(least.clone());
        let height = norm.power(d).over(&(norm.square() * gap))?;
        let (mut lister, mut balls) = (Lister::new(field, class)?, 0);
        Planes::new(&planes, slope, &size, &height).follow(steps, &mut |ball| {
            balls += 1;
            lister.list(&ball, &mut visit)
        })?;
        steps::balls(audit, balls, count);
    } else {
        ensure!(cover.class == 0, "triangular matrices are listed only at the cusp at infinity");
        triangular::list(field, &form, least, &planes, &mut visit)?;
        steps::triangular(audit, count);
    }
    Ok(found.iter().map(|matrix| order.product(&start, matrix)).collect())
}

/// Whether two matrices differ only by a scalar and by the order and the signs of their columns.
fn are_alike(order: &Order, first: &Matrix<Vector>, second: &Matrix<Vector>) -> bool {
    let Matrix { a, b, c, d } =
        order.product(&order.adjugate(first), second).map(|x| order.mul(x, x));
    a == d && b == c && (order.is_zero(&a) || order.is_zero(&b))
}
