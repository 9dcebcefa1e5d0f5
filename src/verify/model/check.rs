//! That each verdict on another program's model follows from the certificate it rests on.

use std::cmp::Ordering;

use malachite_base::num::arithmetic::traits::CheckedSqrt;

use super::TWISTS;
use super::base::{Base, Reader, over};
use super::change::required;
use crate::certificate::Certificate;
use crate::certificate::check::{Evidence, Part, Verdict};
use crate::certificate::hilbert::Field;
use crate::certificate::minimum::Measure;
use crate::certificate::model::{
    self as written, CURVE_KIND, CheckClaim, Claim, EQUIVALENCE_KIND, FORM_KIND, ISOMORPHISM_KIND,
    IsomorphismClaim, Rows,
};
use crate::verify::algebra::polynomial::{are_proportional, substitute};
use crate::verify::algebra::rings::Integers;
use crate::verify::algebra::{CommutativeRing, Matrix};
use crate::verify::check::{conclude, embedded, wrong_grounds};
use crate::verify::tree::ideal::NumberRing;
use crate::verify::{Audit, Checked, ensure, read};

pub(super) fn check(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (CheckClaim, Evidence) = read::parts(certificate)?;
    let stated = |part| claim.parts.contains_key(&part);
    let matrix_works =
        claim.matrix.as_ref().map(|rows| is_answered_by(&claim, rows, audit)).transpose()?;
    let is_isomorphic = match evidence.grounds.get(&Part::Isomorphic) {
        Some(grounds) => Some(are_isomorphic(&claim, grounds, audit)?),
        None => matrix_works.filter(|&works| works),
    };
    ensure!(
        stated(Part::Isomorphic)
            && stated(Part::Matrix) == matrix_works.is_some()
            && stated(Part::Least) == claim.by.is_some()
            && claim.claim_f.is_some() == (claim.twists.is_some() && stated(Part::Minimal))
            && claim.claim_h.is_some() == claim.claim_f.is_some()
            && evidence.witness.is_none(),
        "the parts that are judged are not those that are claimed"
    );
    for (&part, &verdict) in &claim.parts {
        let truth = match (part, evidence.grounds.get(&part)) {
            (Part::Isomorphic, _) => is_isomorphic,
            (Part::Matrix, None) => matrix_works,
            (Part::Minimal, Some(grounds)) => is_minimal(&claim, grounds, audit)?,
            (Part::Least, Some(grounds)) => is_least(&claim, grounds, audit)?,
            _ => return Err(wrong_grounds(part)),
        };
        ensure!(
            verdict == Verdict::of(truth),
            "the verdict on the part `{}` does not follow",
            part.name()
        );
    }
    let summary = (claim.verdict, claim.failed, claim.witness.as_deref());
    let are_quartics = claim.twists.is_some() && claim.claim.len() == 5;
    let twists = if claim.twists == Some(true) { TWISTS } else { "" };
    let caveat = if are_quartics { ", for the quartic models" } else { "" };
    Ok(conclude(&claim.parts, summary, &evidence, audit)? + caveat + twists)
}

impl CheckClaim {
    fn is_over(&self, ring: &Option<String>, field: &Option<Field>) -> bool {
        let polynomial = self.field.as_ref().map(|field| &field.polynomial);
        self.ring == *ring && polynomial == field.as_ref().map(|field| &field.polynomial)
    }

    /// The certified reduction of the claimed model.
    fn own_reduction(&self, grounds: &Certificate, audit: &mut Audit) -> Checked<Claim> {
        let best: Claim =
            embedded(grounds, if self.twists.is_some() { CURVE_KIND } else { FORM_KIND }, audit)?;
        ensure!(
            self.is_over(&best.ring, &best.field)
                && best.input == self.claim
                && best.twist.is_some() == (self.twists == Some(true))
                && best.discriminant_minimal.is_some(),
            "a certificate within is about another form or group"
        );
        Ok(best)
    }
}

/// Over Q, whether the claimed form is λ times the input times the matrix, for a λ that is allowed.
fn is_answered_by(claim: &CheckClaim, rows: &Rows, audit: &Audit) -> Checked<bool> {
    ensure!(
        claim.ring.as_deref() == Some("Z") && claim.field.is_none(),
        "a matrix is judged over Q only"
    );
    let reader = Reader { ring: Integers, base: &Base::Integers };
    let (input, claimed) = (reader.form(&claim.input, audit)?, reader.form(&claim.claim, audit)?);
    let entries = reader.elements(rows.as_flattened())?;
    let matrix = Matrix::from([[0, 1], [2, 3]]).map(|&k: &usize| entries[k].clone());
    let moved = substitute(Integers, &input.numerators, &matrix)?;
    if claim.twists.is_some() {
        for form in [&input.numerators, &claimed.numerators] {
            ensure!(
                form.len() % 2 == 1 && reader.discriminant(form)? != 0,
                "a form is not that of a smooth curve"
            );
        }
    }
    // If the claimed numerators are μ times the moved ones m, this is λ times a square: μ·|m|⁴ times the
    // two denominators.
    let product = Integers.dot(&moved, &claimed.numerators)
        * Integers.dot(&moved, &moved)
        * input.denominator
        * claimed.denominator;
    let is_square = product >= 0 && product.checked_sqrt().is_some();
    Ok(Integers.determinant(&matrix) != 0
        && are_proportional(Integers, &moved, &claimed.numerators)
        && (is_square || claim.twists != Some(false)))
}

fn are_isomorphic(claim: &CheckClaim, grounds: &Certificate, audit: &mut Audit) -> Checked<bool> {
    let kind = if claim.twists.is_some() { ISOMORPHISM_KIND } else { EQUIVALENCE_KIND };
    let answer: IsomorphismClaim = embedded(grounds, kind, audit)?;
    ensure!(
        claim.is_over(&answer.ring, &answer.field)
            && (&answer.first, &answer.second, answer.twists)
                == (&claim.input, &claim.claim, claim.twists),
        "a certificate within is about another form or group"
    );
    Ok(answer.matrix.is_some())
}

/// Whether the claimed model is integral, and no other has a smaller discriminant.
fn is_minimal(
    claim: &CheckClaim,
    grounds: &Certificate,
    audit: &mut Audit,
) -> Checked<Option<bool>> {
    let best = claim.own_reduction(grounds, audit)?;
    ensure!(
        best.input_f == claim.claim_f && best.input_h == claim.claim_h,
        "a certificate within is about another curve"
    );
    let field = read::parts::<serde::de::IgnoredAny, written::Evidence>(grounds)?.1.field;
    let base = Base::check(best.ring.as_deref(), best.field.as_ref(), field.as_ref(), audit)?;
    Ok(match over!(&base, compare_levels(&best, audit))? {
        None | Some(Ordering::Less) => Some(false),
        Some(Ordering::Equal) => required(&best.discriminant_minimal)?.then_some(true),
        Some(Ordering::Greater) => None,
    })
}

/// How the level of the result compares with that of the input, if that is integral.
fn compare_levels<R: NumberRing>(
    reader: Reader<R>,
    best: &Claim,
    audit: &Audit,
) -> Checked<Option<Ordering>> {
    let (input, form) = (reader.form(&best.input, audit)?, reader.form(&best.form, audit)?);
    for list in [&best.input_f, &best.input_h].into_iter().flatten().chain([&best.input]) {
        if reader.fractions(list)?.denominator != 1 {
            return Ok(None);
        }
    }
    let change = reader.change([&input, &form], &best.matrix, &best.scale)?;
    let [above, below] = reader.ratio(&change, best.form.len() - 1)?;
    Ok(Some(reader.ring.norm(&above)?.cmp(&reader.ring.norm(&below)?)))
}

/// Whether no minimal model is smaller than the claimed one.
fn is_least(claim: &CheckClaim, grounds: &Certificate, audit: &mut Audit) -> Checked<Option<bool>> {
    let best = claim.own_reduction(grounds, audit)?;
    ensure!(claim.by == Some(best.by), "a certificate within is about another measure");
    let [least, claimed] = match best.by {
        Measure::Size => [&best.size, &best.input_size],
        Measure::Height => [required(&best.height_squared)?, required(&best.input_height_squared)?],
    };
    Ok(match read::rational(least)? < read::rational(claimed)? {
        true => required(&best.discriminant_minimal)?.then_some(false),
        false => best.minimal.then_some(true),
    })
}
