//! That a list has every isomorphism between two forms or curves over their field, and the group of one. The
//! argument is in `proofs/isomorphism.md`.

use super::algebra::Matrix;
use super::algebra::polynomial::{
    Polynomial, are_proportional, derivative, divide, evaluate, multiply, plus_multiple,
    substitute, trimmed,
};
use super::algebra::rings::content;
use super::base::{Base, Fractions, Reader, over};
use super::change::Pair;
use super::class::Class;
use super::field::order::Order;
use super::roots::check_at_most;
use super::square::is_square;
use super::tree::ideal::NumberRing;
use super::{Audit, Checked, Kind, ensure, invalid, read, steps};
use crate::certificate::Certificate;
use crate::certificate::group::{Group, Scalings};
use crate::certificate::isomorphism::{
    AUTOMORPHISMS_KIND, AutomorphismClaim, AutomorphismEvidence, Fibre, ReducedType,
};
use crate::certificate::reduction::Change;
use crate::certificate::sentence::Models;

pub(super) const KINDS: &[Kind] = &[(AUTOMORPHISMS_KIND, check_group)];

fn check_group(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (AutomorphismClaim, AutomorphismEvidence) = read::parts(certificate)?;
    let polynomial = claim.field.as_ref().map(|field| field.polynomial.clone());
    let scalings = if claim.input_f.is_some() { Scalings::Curve } else { Scalings::Form };
    let class = Class { ring: claim.ring.clone(), polynomial, group: Group::Fractions(scalings) };
    let base = class.bare_base(evidence.irreducibility.as_ref(), audit)?;
    class.item(&base, &claim.input, audit)?;
    let (order, involutions) =
        over!(&base, count_automorphisms(class.group, &claim, &evidence.fibre, audit))?;
    ensure!(
        (claim.order, claim.reduced_order, claim.reduced_type)
            == (claim.automorphisms.len(), order, ReducedType::of(order, involutions))
            && claim.input_h.is_some() == claim.input_f.is_some(),
        "the order or the type is not that of the listed group"
    );
    let are_quartics = claim.input.len() == 5;
    let models = Models { scalings, are_quartics, is_over_q: matches!(base, Base::Integers) };
    Ok(models.automorphism_verdict(claim.order, claim.reduced_type.name(), order))
}

/// The number of elements of the image in PGL2, and of those of order 2, which have the trace 0.
fn count_automorphisms<R: NumberRing>(
    reader: Reader<R>,
    group: Group,
    claim: &AutomorphismClaim,
    fibre: &Fibre,
    audit: &mut Audit,
) -> Checked<(usize, usize)> {
    let (ring, form) = (reader.ring, reader.form(&claim.input, audit)?);
    let h = reader.h(group, &form, [&claim.input_f, &claim.input_h], audit)?;
    let pair = ([&form; 2], h.as_ref().map(|h| [h; 2]));
    let matrices = check_list(reader, group, pair, (&claim.automorphisms, fibre), audit)?;
    Ok((matrices.len(), matrices.iter().filter(|[a, .., d]| *a == ring.neg(d)).count()))
}

/// The theorem. Checks that a list has each change from one form to another of its degree once, or with twists
/// each matrix with one twist. Gives the matrices.
pub(super) fn check_list<R: NumberRing>(
    reader: Reader<R>,
    group: Group,
    pair @ (forms, h): Pair<R::Element>,
    (list, fibre): (&[Change], &Fibre),
    audit: &mut Audit,
) -> Checked<Vec<[R::Element; 4]>> {
    let (ring, signs, mut matrices) = (reader.ring, if h.is_some() { 2 } else { 1 }, Vec::new());
    for changes in list.chunks(signs) {
        let whole =
            |x: &Change| reader.whole(group, pair, (&x.matrix, Some(&x.scale), &x.y), audit);
        let ([one, other], matrix) =
            ([&changes[0], &changes[changes.len() - 1]], whole(&changes[0])?);
        ensure!(
            h.is_none()
                || whole(other)? == matrix
                    && one.y.twist == other.y.twist
                    && one.y.y_scale != other.y.y_scale,
            "a change is not followed by its product with the hyperelliptic involution"
        );
        let is_same = |other: &[_; 4]| are_proportional(ring, other, &matrix);
        ensure!(!matrices.iter().any(is_same), "an isomorphism is listed twice");
        matrices.push(matrix);
    }

    let [first, second] = [covariants(ring, forms[0])?, covariants(ring, forms[1])?];
    let from = [ring.integer(fibre.x), ring.one()];
    let ([g, k, l], back) = values_and_frame(ring, &second, &from)?;
    ensure!(
        ![&g, &k, &l].iter().any(|x| ring.is_zero(x)),
        "a covariant vanishes at the chosen point"
    );
    let images = check_fibre(reader, &first, [&k, &l], fibre, audit)?;
    for to in &images {
        let ([_, h, j], frame) = values_and_frame(ring, &first, to)?;
        let scaling =
            Matrix { a: ring.mul(&j, &k), b: ring.zero(), c: ring.zero(), d: ring.mul(&h, &l) };
        let matrix = ring.product(&ring.product(&frame, &scaling), &ring.adjugate(&back));
        let entries = matrix.entries().map(Clone::clone);
        if matrices.iter().any(|listed| are_proportional(ring, listed, &entries)) {
            continue;
        }
        let moved = substitute(ring, &forms[0].numerators, &matrix)?;
        if are_proportional(ring, &moved, &forms[1].numerators) {
            // This is the scale times a square.
            let [p, q] = [&moved, &forms[1].numerators].map(|form| &trimmed(ring, form)[0]);
            let denominators = ring.integer(&forms[0].denominator * &forms[1].denominator);
            let scale = ring.coordinates(&ring.mul(&ring.mul(p, q), &denominators));
            ensure!(
                group.twists() == Some(false) && !is_square(reader.base, &scale)?,
                "an isomorphism is left out"
            );
        }
    }
    steps::fibre(audit, fibre.x, images.len(), fibre.roots.place.prime, matrices.len());
    Ok(matrices)
}

/// F, H = nFF″ − (n − 1)F′² and J = nFH′ − 2(n − 2)F′H, as forms of the degrees n, 2n − 4 and 3n − 6.
fn covariants<R: NumberRing>(ring: R, form: &Fractions<R::Element>) -> Checked<[Polynomial<R>; 3]> {
    let (f, slope) = (&form.numerators, derivative(ring, &form.numerators, 1));
    // nFg′ − mF′g for a form g of degree m, with its leading zeros.
    let jacobian = |g: &[R::Element]| {
        let [n, m] = [f.len() - 1, g.len() - 1].map(|k| ring.integer(k));
        let first = multiply(ring, multiply(ring, derivative(ring, g, 1), &[n])?, f)?;
        plus_multiple(ring, first, &ring.neg(&m), &multiply(ring, slope.clone(), g)?)
    };
    let h = jacobian(&slope)?.split_off(2);
    let j = jacobian(&h)?.split_off(1);
    Ok([f.clone(), h, j])
}

/// The values of the covariants at a point, and the matrix whose columns are that point and (F_y, −F_x).
#[expect(clippy::type_complexity, reason = "it is a pair")]
fn values_and_frame<R: NumberRing>(
    ring: R,
    [f, h, j]: &[Polynomial<R>; 3],
    [x, y]: &[R::Element; 2],
) -> Checked<([R::Element; 3], Matrix<R::Element>)> {
    let at = |form: &[R::Element]| evaluate(ring, form, [x, y]);
    let mirrored = Vec::from_iter(f.iter().rev().cloned());
    let b = evaluate(ring, &derivative(ring, &mirrored, 1), [y, x])?;
    let d = ring.neg(&at(&derivative(ring, f, 1))?);
    Ok(([at(f)?, at(h)?, at(j)?], Matrix { a: x.clone(), b, c: y.clone(), d }))
}

/// Some points that include all those of the field at which J is not 0 and J²/H³ is l²/k³.
fn check_fibre<R: NumberRing>(
    reader: Reader<R>,
    [_, h, j]: &[Polynomial<R>; 3],
    [k, l]: [&R::Element; 2],
    Fibre { divisor, roots, .. }: &Fibre,
    audit: &mut Audit,
) -> Checked<Vec<[R::Element; 2]>> {
    let ring = reader.ring;
    let cube = multiply(ring, multiply(ring, h.clone(), h)?, h)?;
    let (cube, square) = (reader.times(&cube, &[l, l])?, multiply(ring, j.clone(), j)?);
    let p = plus_multiple(ring, cube, &ring.neg(&ring.power(k, 3)?), &square)?;
    let divisor = reader.any_form(divisor, audit)?.numerators;
    ensure!(!ring.is_zero(&divisor[0]), "a polynomial is written with a leading zero");
    cofactor(ring, j, &divisor)?;
    let s = cofactor(ring, trimmed(ring, &p), &multiply(ring, divisor.clone(), &divisor)?)?;
    ensure!(!s.is_empty(), "the polynomial P is zero");
    let coordinates = Vec::from_iter(s.iter().flat_map(|x| ring.coordinates(x)));
    let common = ring.integer(content(&coordinates));
    let s = s.into_iter().map(|x| ring.exact_quotient(x, &common)).collect::<Checked<Vec<_>>>()?;

    let mut points = Vec::new();
    for root in &roots.found {
        let point = reader.fraction(root)?;
        let is_root = ring.is_zero(&evaluate(ring, &s, point.each_ref())?);
        ensure!(is_root && !points.contains(&point), "a stated root is none, or is listed twice");
        points.push(point);
    }
    let integers = Order::of_polynomial(&["0".into(), "1".into()], audit)?;
    let (order, s) =
        (reader.base.order().unwrap_or(&integers), s.iter().map(|x| ring.coordinates(x)));
    check_at_most(order, &Vec::from_iter(s), points.len(), (&roots.place, &roots.excluded))?;
    points.extend(ring.is_zero(&p[0]).then(|| [ring.one(), ring.zero()]));
    Ok(points)
}

/// A multiple of f/g by a power of the first coefficient of g, which must divide f over the field.
fn cofactor<R: NumberRing>(ring: R, f: &[R::Element], g: &[R::Element]) -> Checked<Polynomial<R>> {
    let power = ring.power(&g[0], (f.len() + 1).saturating_sub(g.len()) as u64)?;
    let [quotient, rest] = divide(ring, multiply(ring, f.to_vec(), &[power])?, g)?;
    rest.is_empty().then_some(quotient).ok_or_else(|| invalid("the stated divisor is none"))
}
