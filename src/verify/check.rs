//! That each verdict on another program's claim follows from the certificate it rests on.

use std::collections::BTreeMap;

use malachite_q::Rational;
use serde_json::value::RawValue;

use super::algebra::CommutativeRing;
use super::covariant::{check_position, check_values};
use super::form::Form;
use super::ring::{Element, Ring};
use super::{Audit, Checked, Kind, Rejection, check_any, ensure, invalid, read};
use crate::certificate::check::{Claim, Evidence, KIND, Part, Printed, Verdict};
use crate::certificate::covariant::Position;
use crate::certificate::{
    Certificate, Rows, Scalar, covariant, distinct, equivalence, minimum, quadratic,
};

use crate::certificate::minimum::Measure;

pub(super) const KINDS: &[Kind] = &[(KIND, check)];

/// The two forms that a claim is about.
struct Question {
    input: Form,
    claimed: Form,
    /// Whether they belong to curves, and so the group is GL2.
    curves: bool,
}

fn check(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (Claim, Evidence) = read::parts(certificate)?;
    let ring = Ring::read(&claim.ring)?;
    ensure!(claim.group == "SL2" || claim.group == "GL2", "the group is neither SL2 nor GL2");
    let (input, claimed) =
        (Form::read(ring, &claim.input, audit)?, Form::read(ring, &claim.claim, audit)?);
    let question = Question { input, claimed, curves: claim.group == "GL2" };

    let matrix_works =
        claim.matrix.as_ref().map(|rows| question.is_answered_by(rows)).transpose()?;
    let in_orbit = match evidence.grounds.get(&Part::Orbit) {
        Some(grounds) => Some(question.are_equivalent(grounds, audit)?),
        None => matrix_works.filter(|&works| works),
    };
    let has_printed = claim.printed.is_some();
    let Printed { re, im, u, theta } = claim.printed.unwrap_or_default();
    let [re, im, u, theta] = [re, im, u, theta].map(|x| x.as_ref().map(read::printed).transpose());
    let printed = [re?, im?, u?, theta?];
    let (has_z, has_theta) = (printed[..3].iter().any(Option::is_some), printed[3].is_some());
    ensure!(has_printed == (has_z || has_theta), "no value is printed");
    // Nothing more is judged of a form in another orbit.
    let (stated, stands) = (|part| claim.parts.contains_key(&part), in_orbit != Some(false));
    ensure!(
        stated(Part::Orbit)
            && stated(Part::Matrix) == matrix_works.is_some()
            && !stated(Part::Resultant)
            && stated(Part::Z) == (has_z && stands)
            && stated(Part::Theta) == (has_theta && stands)
            && (stands || claim.parts.keys().all(|&part| part <= Part::Matrix)),
        "the parts that are judged are not those that are claimed"
    );
    for (&part, &verdict) in &claim.parts {
        let truth = match (part, evidence.grounds.get(&part)) {
            (Part::Orbit, _) => in_orbit,
            (Part::Matrix, None) => matrix_works,
            (Part::Size, Some(grounds)) => {
                question.is_least(Measure::Size, in_orbit, grounds, audit)?
            }
            (Part::Height, Some(grounds)) => {
                question.is_least(Measure::Height, in_orbit, grounds, audit)?
            }
            (Part::Covariant, Some(grounds)) => question.is_reduced(grounds, audit)?,
            (Part::Z | Part::Theta, Some(grounds)) => {
                question.is_printed_right(part, &printed, grounds, audit)?
            }
            (_, None) => None,
            (_, Some(_)) => return Err(wrong_grounds(part)),
        };
        ensure!(
            verdict == Verdict::of(truth),
            "the verdict on the part `{}` does not follow",
            part.name()
        );
    }
    if let Some(witness) = &evidence.witness {
        match claim.failed {
            Some(Part::Matrix) => drop(question.are_equivalent(witness, audit)?),
            Some(Part::Covariant) => question.check_reduced_witness(witness, audit)?,
            _ => {
                return Err(invalid("the part that failed needs no other witness"));
            }
        }
    }
    conclude(
        &claim.parts,
        (claim.verdict, claim.failed, claim.witness.as_deref()),
        &evidence,
        audit,
    )
}

pub(super) fn wrong_grounds(part: Part) -> Rejection {
    invalid(format!("the part `{}` has the wrong grounds", part.name()))
}

/// Checks the summary (the verdict, the part that failed and the witness) of parts that have been checked.
pub(super) fn conclude(
    parts: &BTreeMap<Part, Verdict>,
    (verdict, failed, witness): (Verdict, Option<Part>, Option<&RawValue>),
    evidence: &Evidence,
    audit: &mut Audit,
) -> Checked<String> {
    let with = |wanted| {
        parts.iter().filter(move |(_, verdict)| **verdict == wanted).map(|(part, _)| *part)
    };
    ensure!(
        parts.values().max() == Some(&verdict),
        "the verdict is not the worst of those on the parts"
    );
    ensure!(
        evidence.grounds.keys().all(|part| parts.contains_key(part)),
        "there are grounds for a part that is not judged"
    );
    let of_models = |part: &Part| matches!(part, Part::Isomorphic | Part::Minimal | Part::Least);
    ensure!(
        !parts.contains_key(&Part::Orbit) || !parts.keys().any(of_models),
        "a part is not one of this kind"
    );
    ensure!(failed == with(Verdict::Refuted).next(), "the part that failed is misnamed");
    let expected =
        failed.and_then(|part| evidence.witness.as_ref().or(evidence.grounds.get(&part)));
    let parsed = |json: &RawValue| {
        distinct::read::<serde_json::Value>(json.get())
            .map_err(|why| invalid(format!("the witness is malformed: {:.200}", why.to_string())))
    };
    ensure!(
        witness.map(parsed).transpose()?
            == expected.map(|grounds| parsed(&grounds.claim)).transpose()?,
        "the witness is not the one that is certified"
    );
    for part in with(Verdict::Undecided) {
        audit.leave_open(format!("the part `{}`", part.name()));
    }
    let list: Vec<String> =
        parts.iter().map(|(part, verdict)| format!("{} {}", part.name(), verdict.name())).collect();
    Ok(format!("the claim is {} ({})", verdict.name(), list.join(", ")))
}

/// Checks a certificate that must be of this kind, and reads its claim.
pub(super) fn embedded<C: serde::de::DeserializeOwned>(
    certificate: &Certificate,
    kind: &str,
    audit: &mut Audit,
) -> Checked<C> {
    ensure!(certificate.kind == kind, "a certificate of the kind {kind} is needed");
    check_any(certificate, audit)?;
    read::parts::<C, serde::de::IgnoredAny>(certificate).map(|(claim, _)| claim)
}

fn expect_form(ring: &str, list: &[Scalar], expected: &Form, audit: &mut Audit) -> Checked {
    ensure!(
        Form::read(Ring::read(ring)?, list, audit)? == *expected,
        "a certificate within is about another form"
    );
    Ok(())
}

impl Question {
    fn is_answered_by(&self, rows: &Rows) -> Checked<bool> {
        let ring = self.input.ring;
        let matrix = ring.read_matrix(rows)?;
        let determinant = ring.determinant(&matrix);
        let in_group =
            determinant == Element::new(1, 0) || self.curves && ring.norm(&determinant) == 1;
        Ok(in_group && self.input.moved(&matrix)? == self.claimed)
    }

    fn are_equivalent(&self, grounds: &Certificate, audit: &mut Audit) -> Checked<bool> {
        let (ring, group, first, second, equivalent) =
            if grounds.kind == quadratic::EQUIVALENCE_KIND {
                let claim: quadratic::EquivalenceClaim =
                    embedded(grounds, quadratic::EQUIVALENCE_KIND, audit)?;
                (claim.ring, claim.group, claim.first, claim.second, claim.equivalent)
            } else {
                let claim: equivalence::Claim = embedded(grounds, equivalence::KIND, audit)?;
                (claim.ring, claim.group, claim.first, claim.second, claim.equivalent)
            };
        ensure!((group == "GL2") == self.curves, "a certificate within is about another group");
        expect_form(&ring, &first, &self.input, audit)?;
        expect_form(&ring, &second, &self.claimed, audit)?;
        Ok(equivalent)
    }

    fn is_least(
        &self,
        by: Measure,
        in_orbit: Option<bool>,
        grounds: &Certificate,
        audit: &mut Audit,
    ) -> Checked<Option<bool>> {
        let claim: minimum::Claim = embedded(
            grounds,
            if self.curves { minimum::CURVE_KIND } else { minimum::FORM_KIND },
            audit,
        )?;
        expect_form(&claim.ring, &claim.input, &self.input, audit)?;
        let (least, claimed) = match by {
            Measure::Size => (&claim.size, self.claimed.size()),
            Measure::Height => (&claim.height_squared, self.claimed.height_squared()),
        };
        if read::rational(least)? < claimed {
            return Ok(Some(false));
        }
        Ok((claim.minimal && claim.by == by && in_orbit == Some(true)).then_some(true))
    }

    fn is_reduced(&self, grounds: &Certificate, audit: &mut Audit) -> Checked<Option<bool>> {
        let (form, position, _) = check_position(grounds, audit)?;
        ensure!(form == self.claimed, "a certificate within is about another form");
        Ok((position != Position::NearBoundary).then_some(position != Position::Outside))
    }

    fn check_reduced_witness(&self, witness: &Certificate, audit: &mut Audit) -> Checked {
        let kind = if self.curves { covariant::CURVE_KIND } else { covariant::FORM_KIND };
        let claim: covariant::ReductionClaim = embedded(witness, kind, audit)?;
        expect_form(&claim.ring, &claim.input, &self.input, audit)
    }

    /// A value is right if it is the true one rounded to nearest, or cut off toward zero.
    fn is_printed_right(
        &self,
        part: Part,
        printed: &[Option<[Rational; 2]>; 4],
        grounds: &Certificate,
        audit: &mut Audit,
    ) -> Checked<Option<bool>> {
        let values = check_values(grounds, audit)?;
        ensure!(values.form == self.claimed, "a certificate within is about another form");
        let pairs: Vec<_> = match part {
            Part::Z => printed.iter().zip(&values.z).collect(),
            _ => vec![(&printed[3], &values.theta)],
        };
        let mut all_right = Some(true);
        for (number, (lower, upper)) in pairs {
            let Some([value, unit]) = number else { continue };

            let reach =
                |cut_off: bool| -> Rational { if cut_off { unit.clone() } else { unit >> 1u32 } };
            let (low, high) = (value - reach(*value <= 0), value + reach(*value >= 0));
            if *upper < low || high < *lower {
                return Ok(Some(false));
            }
            all_right = all_right.filter(|_| low < *lower && *upper < high);
        }
        Ok(all_right)
    }
}
