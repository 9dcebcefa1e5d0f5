//! Checks a cover by the cells of the planes of a totally real field. The argument is in `proofs/field-planes.md`.

use malachite_nz::integer::Integer;

use super::cells::cells;
use super::lattices::Lister;
use super::region::Planes;
use super::{steps, triangular};
use crate::certificate::field_minimum::{self as written, Listing};
use crate::verify::algebra::polynomial::{substitute, trimmed};
use crate::verify::algebra::{CommutativeRing, Matrix};
use crate::verify::covariant::ball::precision;
use crate::verify::field::Field;
use crate::verify::field::order::Vector;
use crate::verify::interval::{Interval, Intervals};
use crate::verify::{Audit, Checked, ensure, invalid};

/// The precision at which most matrices are seen to give a larger form.
const ROUGH: u64 = 60;

/// Visits each matrix of GL2(O) that gives a form a size of at most `least`, up to a scalar and the order
/// and the signs of its columns.
pub(super) fn list(
    field: &Field,
    form: &[Vector],
    least: &Integer,
    cover: &written::Planes,
    audit: &mut Audit,
    found: &mut dyn FnMut(Matrix<Vector>) -> Checked,
) -> Checked {
    let (order, d) = (&field.order, field.order.degree);
    let start = order.read_invertible(&cover.start)?;
    let form = substitute(order, form, &start)?;
    let (rough, embedding) =
        (field.reals.conjugates(order, &form, ROUGH)?, field.reals.at(order, 128)?);
    let (ring, mut count) = (Intervals(ROUGH), 0u64);
    let mut visit = |matrix: Matrix<Vector>| {
        count += 1;
        let (entries, mut product) = (matrix.map(|x| embedding.of(x)), ring.one());
        for (i, conjugate) in rough.iter().enumerate() {
            let moved = substitute(ring, conjugate, &entries.map(|x| x[i].with_bits(ROUGH)))?;
            product = product * moved.iter().fold(ring.zero(), |sum, x| sum + x.square());
        }
        let is_larger = (product - ring.integer(least.clone())).is_positive();
        if is_larger { Ok(()) } else { found(order.product(&start, &matrix)) }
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
    Ok(())
}
