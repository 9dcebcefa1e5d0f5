//! That each verdict on a claim about forms over the field follows from the certificate it rests on.

use serde::de::IgnoredAny;

use super::forms::Form;
use crate::certificate::Certificate;
use crate::certificate::check::{Evidence, Part, Verdict};
use crate::certificate::field_minimum::{
    self as written, CheckClaim, EQUIVALENCE_KIND, EquivalenceClaim, KIND, Rows,
};
use crate::certificate::hilbert::{self, FIELD_KIND};
use crate::verify::algebra::polynomial::{are_proportional, substitute};
use crate::verify::algebra::rings::clear_denominators;
use crate::verify::algebra::{CommutativeRing, Matrix};
use crate::verify::check::{conclude, embedded, wrong_grounds};
use crate::verify::hilbert::field::Field;
use crate::verify::hilbert::order::Order;
use crate::verify::{Audit, Checked, ensure, read};

pub(super) fn check(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (CheckClaim, Evidence) = read::parts(certificate)?;
    let grounds = |part| evidence.grounds.get(&part);
    let works = match (&claim.matrix, grounds(Part::Matrix)) {
        (None, None) => None,
        (Some(rows), Some(grounds)) => {
            let field: hilbert::Field = embedded(grounds, FIELD_KIND, audit)?;
            let (_, proof): (IgnoredAny, _) = read::parts(grounds)?;
            ensure!(field.polynomial == claim.field.polynomial, "{ELSEWHERE}");
            Some(is_answered_by(&Field::proved(&field, &proof, audit)?.order, &claim, rows, audit)?)
        }
        _ => return Err(wrong_grounds(Part::Matrix)),
    };
    let in_orbit = match grounds(Part::Orbit) {
        Some(grounds) => Some(are_equivalent(&claim, grounds, audit)?),
        None => works.filter(|&works| works),
    };
    ensure!(
        claim.parts.contains_key(&Part::Orbit)
            && claim.parts.contains_key(&Part::Matrix) == works.is_some(),
        "the parts that are judged are not those that are claimed"
    );
    for (&part, &verdict) in &claim.parts {
        let truth = match (part, grounds(part)) {
            (Part::Orbit, _) => in_orbit,
            (Part::Matrix, _) => works,
            (Part::Size, Some(grounds)) => is_least(&claim, in_orbit, grounds, audit)?,
            (Part::Size, None) => None,
            _ => return Err(wrong_grounds(part)),
        };
        ensure!(
            verdict == Verdict::of(truth),
            "the verdict on the part `{}` does not follow",
            part.name()
        );
    }
    if let Some(witness) = &evidence.witness {
        ensure!(claim.failed == Some(Part::Matrix), "the part that failed needs no other witness");
        are_equivalent(&claim, witness, audit)?;
    }
    conclude(
        &claim.parts,
        (claim.verdict, claim.failed, claim.witness.as_deref()),
        &evidence,
        audit,
    )
}

const ELSEWHERE: &str = "a certificate within is about another form or field";

/// Whether the matrix is in GL2(O), and takes the input to a unit times the claimed form.
fn is_answered_by(order: &Order, claim: &CheckClaim, rows: &Rows, audit: &Audit) -> Checked<bool> {
    let (input, claimed) =
        (Form::read(order, &claim.input, audit)?, Form::read(order, &claim.claim, audit)?);
    let entries = rows.as_flattened().iter().map(|x| order.read_fraction(x));
    let (denominator, entries) =
        clear_denominators(&entries.collect::<Checked<Vec<_>>>()?.concat())?;
    let entries: Vec<_> = entries.chunks(order.degree).collect();
    let matrix = Matrix::from([[0, 1], [2, 3]]).map(|&k: &usize| entries[k].to_vec());
    if denominator != 1 || order.norm(&order.determinant(&matrix))? != 1 {
        return Ok(false);
    }
    let moved = substitute(order, &input.numerators, &matrix)?;
    let lead = moved.iter().zip(&claimed.numerators).find(|(x, _)| !order.is_zero(x));
    let scale = lead.map(|(x, y)| order.quotient(y, x)).transpose()?.flatten();
    Ok(input.denominator == claimed.denominator
        && scale.map(|scale| order.norm(&scale)).transpose()?.is_some_and(|norm| norm == 1)
        && are_proportional(order, &moved, &claimed.numerators))
}

fn are_equivalent(claim: &CheckClaim, grounds: &Certificate, audit: &mut Audit) -> Checked<bool> {
    let inner: EquivalenceClaim = embedded(grounds, EQUIVALENCE_KIND, audit)?;
    ensure!(
        inner.field.polynomial == claim.field.polynomial
            && inner.first == claim.input
            && inner.second == claim.claim,
        "{ELSEWHERE}"
    );
    Ok(inner.equivalent)
}

fn is_least(
    claim: &CheckClaim,
    in_orbit: Option<bool>,
    grounds: &Certificate,
    audit: &mut Audit,
) -> Checked<Option<bool>> {
    let inner: written::Claim = embedded(grounds, KIND, audit)?;
    ensure!(
        inner.field.polynomial == claim.field.polynomial && inner.input == claim.input,
        "{ELSEWHERE}"
    );
    let (_, evidence): (IgnoredAny, written::Evidence) = read::parts(grounds)?;
    let order = &Field::proved(&inner.field, &evidence.field, audit)?.order;
    if read::rational(&inner.size)? < Form::read(order, &claim.claim, audit)?.size(order)? {
        return Ok(Some(false));
    }
    Ok((inner.minimal && in_orbit == Some(true)).then_some(true))
}
