//! The reduction elements and the nearly standard form of a row.

use malachite_base::num::arithmetic::traits::{DivMod, Mod};
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::steps;
use crate::certificate::Scalar;
use crate::certificate::matrix::RowClaim;
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::rings::Integers;
use crate::verify::ring::{Element, Ring};
use crate::verify::{Audit, Checked, ensure, read};

type Row = [Element; 2];

pub(super) fn read(ring: Ring, [a, b]: &[Scalar; 2]) -> Checked<Row> {
    Ok([ring.read_element(a)?, ring.read_element(b)?])
}

/// Checks the whole claim, and gives its row and its remainder.
pub(super) fn check(ring: Ring, claim: &RowClaim, audit: &mut Audit) -> Checked<[Row; 2]> {
    let row = read(ring, &claim.row)?;
    check_ellipse(ring, &row, claim)?;
    let elements = reduction_elements(ring, &row);
    ensure!(
        claim.reduction_elements.len() == elements.len()
            && claim.reduced_rows.len() == elements.len(),
        "the row has {} reduction elements",
        elements.len()
    );
    for ((q, stated), reduced) in
        elements.iter().zip(&claim.reduction_elements).zip(&claim.reduced_rows)
    {
        ensure!(ring.read_element(stated)? == *q, "a reduction element is wrong");
        ensure!(read(ring, reduced)? == step(ring, &row, q), "a reduced row is wrong");
    }
    steps::elements(audit, elements.len());

    // |a|², a·b̄ and |b|² are carried along, so that no step multiplies two long numbers.
    let [a, b] = &row;
    let (mut first, mut mixed, mut second) =
        (ring.norm(a), ring.mul(a, &ring.conjugate(b)), ring.norm(b));
    let mut current = row.clone();
    for quotient in &claim.quotients {
        let q = ring.read_element(quotient)?;

        let next = Integers.mul(&ring.norm(&q), &second) - ring.pairing(&mixed, &q) + first;
        ensure!(next < second, "a quotient does not reduce its row");
        mixed = ring.conjugate(&(q.times(&second) - &mixed));
        (first, second, current) = (second, next, step(ring, &current, &q));
    }
    ensure!(read(ring, &claim.remainder)? == current, "the quotients give another remainder");
    ensure!(reduction_elements(ring, &current).is_empty(), "the remainder is reducible");
    steps::remainder(audit, claim.quotients.len(), &current[0], &current[1]);
    Ok([row, current])
}

/// [a, b]·E(q)⁻¹.
fn step(ring: Ring, [a, b]: &Row, q: &Element) -> Row {
    [b.clone(), ring.mul(b, q) - a]
}

/// The q with |bq − a| < |b|, in order. Their coordinates are within 2/√3 of those of a/b.
fn reduction_elements(ring: Ring, row @ [a, b]: &Row) -> Vec<Element> {
    if b.is_zero() {
        return Vec::new();
    }
    let (mixed, norm) = (ring.mul(a, &ring.conjugate(b)), ring.norm(b));
    let floor = Element { a: mixed.a.div_mod(&norm).0, b: mixed.b.div_mod(&norm).0 };
    let block = (-1..=2).flat_map(|x| (-1..=2).map(move |y| Element::new(x, y)));
    let in_ring = block.filter(|offset| offset.b == 0 || !ring.is_integers());
    in_ring
        .map(|offset| offset + &floor)
        .filter(|q| ring.norm(&step(ring, row, q)[1]) < norm)
        .collect()
}

fn check_ellipse(ring: Ring, [a, b]: &Row, claim: &RowClaim) -> Checked {
    let (mixed, norm) = (ring.mul(a, &ring.conjugate(b)), ring.norm(b));
    let present = !b.is_zero();
    let over_norm = |x: Integer| Rational::from_integers(x, norm.clone());
    let coordinates = || [mixed.a.clone(), mixed.b.clone()];
    let number = |x: &Option<Scalar>| x.as_ref().map(|x| ring.read_number(x)).transpose();
    ensure!(
        number(&claim.centre)? == present.then(|| coordinates().map(over_norm)),
        "the centre is not a/b"
    );
    ensure!(
        number(&claim.fractional_centre)?
            == present.then(|| coordinates().map(|x| over_norm(x.mod_op(&norm)))),
        "the fractional part of the centre is wrong"
    );
    let (one, w) = (Element::new(1, 0), Element::new(0, 1));
    let ellipse = (present && !ring.is_integers()).then(|| {
        let square = [Integer::from(1), ring.pairing(&one, &w), ring.norm(&w)].map(|k| k * &norm);
        let rest = [-ring.pairing(&mixed, &one), -ring.pairing(&mixed, &w), ring.norm(a) - &norm];
        [square, rest].concat()
    });
    let stated = claim.ellipse.iter().flatten().map(|x| read::integer(x));
    ensure!(
        stated.collect::<Checked<Vec<_>>>()? == ellipse.unwrap_or_default(),
        "the reduction ellipse is wrong"
    );
    Ok(())
}
