//! That each verdict on another program's claim follows from the certificate it rests on.

use std::cmp::Ordering;

use malachite_q::Rational;
use serde::de::DeserializeOwned;

use super::base::{Base, Reader, over};
use super::class::{Class, ELSEWHERE};
use super::equivalence::class_of;
use super::read::required;
use super::tree::ideal::NumberRing;
use super::{Audit, Checked, Kind, embedded, ensure, hilbert, invalid, read};
use crate::certificate::check::{Claim, Evidence, KIND, Part, Printed, Verdict};
use crate::certificate::covariant::{
    POSITION_KIND, Position, PositionClaim, VALUES_KIND, ValuesClaim,
};
use crate::certificate::group::Group;
use crate::certificate::hilbert::{self as over_field, FIELD_KIND, Field};
use crate::certificate::minimum::Measure;
use crate::certificate::sentence::{check_caveats, definition};
use crate::certificate::{Certificate, Scalar, equivalence, field_minimum, map, model, reduction};

pub(super) const KINDS: &[Kind] = &[
    (KIND, check),
    (field_minimum::CHECK_KIND, check),
    (model::CHECK_KIND, check),
    (model::CURVE_CHECK_KIND, check),
    (map::CHECK_KIND, check),
];

/// The parts that can be judged under a group. The first is that the two items share an orbit.
fn parts(group: Group) -> &'static [Part] {
    use Part::*;
    match group {
        Group::Special | Group::General => {
            &[Orbit, Matrix, Size, Height, FHeight, Trace, Covariant, Z, Theta]
        }
        Group::Units(_) => &[Orbit, Matrix, Size, Height, FHeight, Trace, Covariant, Change],
        Group::Fractions(_) => &[
            Isomorphic,
            Matrix,
            Minimal,
            Integral,
            Least,
            LeastSize,
            LeastHeight,
            LeastFHeight,
            LeastTrace,
            Change,
        ],
        Group::Conjugation { is_general: true } => &[Orbit, Matrix, Resultant, Height],
        Group::Conjugation { is_general: false } => &[Orbit, Matrix, Height],
    }
}

/// The measure that some grounds are about.
#[derive(serde::Deserialize)]
struct Measured {
    by: Option<String>,
}

/// Each of its methods gives the truth of a part, if its grounds decide that.
struct Judge {
    claim: Claim,
    class: Class,
}

fn check(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (Claim, Evidence) = read::parts(certificate)?;
    let base = (&claim.ring, claim.field.as_ref().map(|field| &field.polynomial));
    let class = Class::new(&certificate.kind, base, (&claim.group, claim.twists))?;
    let judge @ Judge { claim, class } = &Judge { claim, class };
    ensure!(
        claim.twists != Some(true) || class.ring.as_deref() == Some("Z"),
        "there are twists over Q only"
    );
    let (allowed, grounds) = (parts(class.group), |part| evidence.grounds.get(&part));

    let (base, root) = (judge.base(grounds(Part::Matrix), audit)?, evidence.root_of_scale.as_ref());
    let takes = |(rows, base)| class.takes(base, (rows, root), [&claim.input, &claim.claim], audit);
    let matrix_works = claim.matrix.as_ref().zip(base.as_ref()).map(takes).transpose()?;
    let in_orbit = match grounds(allowed[0]) {
        Some(grounds) => Some(judge.are_equivalent(grounds, audit)?),
        None => matrix_works.filter(|&works| works),
    };
    let Printed { re, im, u, theta } = claim.printed.clone().unwrap_or_default();
    let [re, im, u, theta] = [re, im, u, theta].map(|x| x.as_ref().map(read::printed).transpose());
    let printed = [re?, im?, u?, theta?];
    let (has_z, has_theta) = (printed[..3].iter().any(Option::is_some), printed[3].is_some());
    ensure!(claim.printed.is_some() == (has_z || has_theta), "no value is printed");
    // Nothing more is judged of an item in another orbit. A model is judged on its own.
    let stands = in_orbit != Some(false) || allowed[0] == Part::Isomorphic;
    let stated = |part| claim.parts.contains_key(&part);
    let is_curve = class.group.twists().is_some();
    let is_left = |part| part <= Part::Matrix || part == Part::Change;
    ensure!(
        stated(allowed[0])
            && claim.parts.keys().all(|part| allowed.contains(part) && (stands || is_left(*part)))
            && stated(Part::Matrix) == claim.matrix.is_some()
            && stated(Part::Z) == (has_z && stands)
            && stated(Part::Theta) == (has_theta && stands)
            && stated(Part::Least) == claim.by.is_some()
            && stated(Part::Change) == claim.change.is_some()
            && (root.is_none() || is_curve && stated(Part::Matrix))
            && claim.domain.is_some()
                == (claim.field.is_some() && grounds(Part::Covariant).is_some())
            && claim.input_f.is_some() == (is_curve && stated(Part::Change))
            && claim.input_h.is_some() == claim.input_f.is_some()
            && claim.claim_f.is_some()
                == (is_curve
                    && [Part::Minimal, Part::Integral, Part::Change].into_iter().any(stated))
            && stated(Part::Integral) == claim.any_discriminant
            && !(stated(Part::Integral) && stated(Part::Minimal))
            && claim.claim_h.is_some() == claim.claim_f.is_some(),
        "the parts that are judged are not those that are claimed"
    );
    for (&part, &verdict) in &claim.parts {
        let truth = match (part, grounds(part)) {
            (Part::Orbit | Part::Isomorphic, _) => in_orbit,
            (Part::Matrix, _) => matrix_works,
            (Part::Change, None) => Some(over!(required(&base)?, change_works(judge, audit))?),
            (Part::Integral, None) => Some(over!(required(&base)?, is_integral(judge, audit))?),
            (Part::Change | Part::Integral, Some(_)) => {
                return Err(invalid(format!("the part `{}` has the wrong grounds", part.name())));
            }
            // Only its grounds tie `claim_f` and `claim_h` to the claimed form.
            (Part::Minimal, None) => return Err(invalid("the part `minimal` has no grounds")),
            (_, None) => None,
            (Part::Minimal | Part::Resultant, Some(grounds)) => judge.is_minimal(grounds, audit)?,
            (Part::Covariant, Some(grounds)) => judge.is_reduced(verdict, grounds, audit)?,
            (Part::Z | Part::Theta, Some(grounds)) => {
                judge.is_printed_right(part, &printed, grounds, audit)?
            }
            (_, Some(grounds)) => judge.is_least(part, in_orbit, grounds, audit)?,
        };
        ensure!(
            verdict == Verdict::of(truth),
            "the verdict on the part `{}` does not follow",
            part.name()
        );
    }
    match (&evidence.witness, claim.failed) {
        (None, _) => {}
        (Some(witness), Some(Part::Matrix)) if allowed[0] == Part::Orbit => {
            judge.are_equivalent(witness, audit)?;
        }
        (Some(witness), Some(Part::Covariant)) => judge.check_reduced_input(witness, audit)?,
        _ => return Err(invalid("the part that failed needs no other witness")),
    }
    conclude(judge, &evidence, audit)
}

/// Checks the summary (the verdict, the part that failed and the witness) of parts that have been checked.
fn conclude(judge: &Judge, evidence: &Evidence, audit: &mut Audit) -> Checked<String> {
    let claim @ Claim { parts, verdict, failed, witness, .. } = &judge.claim;
    let with = |wanted| {
        parts.iter().filter(move |(_, verdict)| **verdict == wanted).map(|(part, _)| *part)
    };
    ensure!(
        parts.values().max() == Some(verdict),
        "the verdict is not the worst of those on the parts"
    );
    ensure!(
        evidence.grounds.keys().all(|part| parts.contains_key(part)),
        "there are grounds for a part that is not judged"
    );
    ensure!(*failed == with(Verdict::Refuted).next(), "the part that failed is misnamed");
    let expected =
        failed.and_then(|part| evidence.witness.as_ref().or(evidence.grounds.get(&part)));
    let parsed = |json| read::json::<serde_json::Value>(json, "witness");
    ensure!(
        witness.as_deref().map(parsed).transpose()?
            == expected.map(|grounds| parsed(&grounds.claim)).transpose()?,
        "the witness is not the one that is certified"
    );
    for part in with(Verdict::Undecided) {
        audit.leave_open(format!("the part `{}`", part.name()));
    }
    let list: Vec<String> =
        parts.iter().map(|(part, verdict)| format!("{} {}", part.name(), verdict.name())).collect();
    let caveats = check_caveats(judge.class.group, claim.claim.len() == 5);
    let domain = if claim.domain.is_some() { ", for the stated fundamental domain" } else { "" };
    let among =
        if claim.any_discriminant { ", among the integral models of any discriminant" } else { "" };
    let measures = evidence.grounds.values().map(|x| read::json::<Measured>(&x.claim, "claim"));
    let measures = measures.collect::<Checked<Vec<_>>>()?;
    let is_used = |by: &Measure| measures.iter().any(|x| x.by.as_deref() == Some(by.name()));
    let defined = String::from_iter(Measure::ALL.into_iter().filter(is_used).map(definition));
    let (verdict, list) = (verdict.name(), list.join(", "));
    Ok(format!("the claim is {verdict} ({list}){among}{caveats}{domain}{defined}"))
}

/// Checks a certificate that must be of this kind, and reads its claim.
fn of_kind<C: DeserializeOwned>(
    kind: &str,
    grounds: &Certificate,
    audit: &mut Audit,
) -> Checked<C> {
    ensure!(grounds.kind == kind, "a certificate of the kind {kind} is needed");
    embedded(grounds, audit)
}

impl Judge {
    /// The base, if it is known, with the two items checked. Over a field the grounds of the part `matrix`
    /// say what its ring is.
    fn base(&self, grounds: Option<&Certificate>, audit: &mut Audit) -> Checked<Option<Base>> {
        let class = &self.class;
        let base = match (&class.polynomial, grounds) {
            (None, None) => Base::check(class.ring.as_deref(), None, None, audit)?,
            (Some(_), None) => return Ok(None),
            (Some(polynomial), Some(grounds)) => {
                let field: Field = of_kind(FIELD_KIND, grounds, audit)?;
                ensure!(field.polynomial == *polynomial, "{ELSEWHERE}");
                Base::check(None, Some(&field), Some(&read::evidence(grounds)?), audit)?
            }
            (None, Some(_)) => return Err(invalid("the part `matrix` has the wrong grounds")),
        };
        self.check_items(&base, audit).map(|()| Some(base))
    }

    fn check_items(&self, base: &Base, audit: &mut Audit) -> Checked {
        self.class.item(base, &self.claim.input, audit)?;
        self.class.item(base, &self.claim.claim, audit).map(drop)
    }

    fn are_equivalent(&self, grounds: &Certificate, audit: &mut Audit) -> Checked<bool> {
        let answer: equivalence::Claim = embedded(grounds, audit)?;
        ensure!(
            class_of(&grounds.kind, &answer)? == self.class
                && (&answer.first, &answer.second) == (&self.claim.input, &self.claim.claim),
            "{ELSEWHERE}"
        );
        Ok(answer.equivalent)
    }

    /// Whether the claimed model is integral, and no other has a smaller discriminant or resultant.
    fn is_minimal(&self, grounds: &Certificate, audit: &mut Audit) -> Checked<Option<bool>> {
        let Judge { claim, class } = self;
        let best = class.reduction(&claim.claim, grounds, audit)?;
        ensure!(best.input_f == claim.claim_f && best.input_h == claim.claim_h, "{ELSEWHERE}");
        let base = &class.base(grounds, &best.field, audit)?;
        Ok(match over!(base, compare_levels(class.group, &best, audit))? {
            None | Some(Ordering::Less) => Some(false),
            Some(Ordering::Equal) => required(&best.discriminant_minimal)?.then_some(true),
            Some(Ordering::Greater) => None,
        })
    }

    /// Whether nothing in the orbit of the input costs less than the claimed form; or for a model,
    /// whether no minimal one of its own class does.
    fn is_least(
        &self,
        part: Part,
        in_orbit: Option<bool>,
        grounds: &Certificate,
        audit: &mut Audit,
    ) -> Checked<Option<bool>> {
        let Judge { claim, class } = self;
        let by = *required(&part.measure().or(claim.by))?;
        let is_of_minimal = matches!(class.group, Group::Fractions(_));
        let is_model = is_of_minimal || class.group.is_conjugation();
        let best = match claim.any_discriminant {
            true => {
                let best: reduction::Claim = embedded(grounds, audit)?;
                ensure!(best.any_discriminant, "{ELSEWHERE}");
                class.check_about(
                    &claim.claim,
                    &grounds.kind,
                    reduction::Claim { any_discriminant: false, ..best },
                )?
            }
            false => class.reduction(
                if is_model { &claim.claim } else { &claim.input },
                grounds,
                audit,
            )?,
        };
        ensure!(by != Measure::FHeight || best.genus.is_some(), "the height of f is for curves");
        let is_by = read::measure(&best.by)? == by;
        ensure!(is_by || !is_model, "a certificate within is about another measure");
        ensure!(
            !class.group.is_conjugation() || best.discriminant == best.input_discriminant,
            "heights are compared between models with different resultants"
        );
        let is_beaten = if class.group.is_conjugation() {
            let [of_input, least] = required(&best.costs(by))?.map(|cost| read::rational(cost));
            least? < of_input?
        } else {
            class
                .base(grounds, &best.field, audit)?
                .compare([&best.form, &claim.claim], by, audit)?
                .is_lt()
        };
        Ok(match is_beaten {
            // A smaller model refutes the part `least` only if it is a minimal one.
            true => {
                (!is_of_minimal || claim.any_discriminant || *required(&best.discriminant_minimal)?)
                    .then_some(false)
            }
            false => {
                (best.minimal && is_by && (is_model || in_orbit == Some(true))).then_some(true)
            }
        })
    }

    /// Over a field, the search for a proof that the point is outside is made only if the verdict needs it.
    fn is_reduced(
        &self,
        verdict: Verdict,
        grounds: &Certificate,
        audit: &mut Audit,
    ) -> Checked<Option<bool>> {
        if self.class.polynomial.is_some() {
            let reduced = self.at_cusp(over_field::FORM_KIND, &self.claim.claim, grounds, audit)?;
            let base = self.class.base(grounds, &self.claim.domain, audit)?;
            self.check_items(&base, audit)?;
            let matrix = base.field()?.order.read_invertible(&reduced.matrix)?;
            // Its determinant is 1.
            let is_unmoved =
                matrix.a == matrix.d && [matrix.b, matrix.c].concat().iter().all(|x| *x == 0);
            return match (reduced.position, verdict) {
                (Position::Interior, _) => Ok(Some(is_unmoved)),
                (_, Verdict::Refuted) => {
                    hilbert::check_outside(&base, grounds, audit).map(|()| Some(false))
                }
                _ => Ok(None),
            };
        }
        let PositionClaim { ring, form, position, .. } = of_kind(POSITION_KIND, grounds, audit)?;
        ensure!(Some(ring) == self.class.ring && form == self.claim.claim, "{ELSEWHERE}");
        Ok((position != Position::NearBoundary).then_some(position != Position::Outside))
    }

    /// Checks a reduction of an item by its covariant, to the domain that the claim states.
    fn at_cusp(
        &self,
        kind: &str,
        item: &[Scalar],
        grounds: &Certificate,
        audit: &mut Audit,
    ) -> Checked<over_field::Claim<Scalar>> {
        let reduced: over_field::Claim<Scalar> = of_kind(kind, grounds, audit)?;
        ensure!(
            Some(&reduced.field) == self.claim.domain.as_ref()
                && Some(&reduced.field.polynomial) == self.class.polynomial.as_ref()
                && reduced.input == item,
            "{ELSEWHERE}"
        );
        Ok(reduced)
    }

    /// Checks that a witness reduces the input by its covariant.
    fn check_reduced_input(&self, witness: &Certificate, audit: &mut Audit) -> Checked {
        let Judge { claim, class } = self;
        let is_curve = class.group.twists().is_some();
        if class.polynomial.is_some() {
            let kind = if is_curve { over_field::CURVE_KIND } else { over_field::FORM_KIND };
            return self.at_cusp(kind, &claim.input, witness, audit).map(drop);
        }
        let group = if is_curve { Group::General } else { class.group };
        let unscaled = Class { ring: class.ring.clone(), polynomial: None, group };
        let reduction = unscaled.reduction(&claim.input, witness, audit)?;
        ensure!(reduction.by == "covariant", "the witness is not reduced by its covariant");
        Ok(())
    }

    /// A value is right if it is the true one rounded to nearest, or cut off toward zero.
    fn is_printed_right(
        &self,
        part: Part,
        printed: &[Option<[Rational; 2]>; 4],
        grounds: &Certificate,
        audit: &mut Audit,
    ) -> Checked<Option<bool>> {
        let ValuesClaim { ring, input, z, theta, .. } = of_kind(VALUES_KIND, grounds, audit)?;
        ensure!(Some(ring) == self.class.ring && input == self.claim.claim, "{ELSEWHERE}");
        let pairs: Vec<_> = printed.iter().zip([z.re, z.im, z.u, theta]).collect();
        let mut all_right = Some(true);
        for (number, bounds) in if part == Part::Z { &pairs[..3] } else { &pairs[3..] } {
            let Some([value, unit]) = number else { continue };
            let (lower, upper) = read::bounds(bounds)?;
            let reach =
                |cut_off: bool| -> Rational { if cut_off { unit.clone() } else { unit >> 1u32 } };
            let (low, high) = (value - reach(*value <= 0), value + reach(*value >= 0));
            if upper < low || high < lower {
                return Ok(Some(false));
            }
            all_right = all_right.filter(|_| low < lower && upper < high);
        }
        Ok(all_right)
    }
}

/// Whether the stated change takes the input to exactly the claimed form or equation.
fn change_works<R: NumberRing>(
    reader: Reader<R>,
    Judge { claim, class }: &Judge,
    audit: &Audit,
) -> Checked<bool> {
    let change = required(&claim.change)?;
    ensure!(
        Some(&change.matrix) == claim.matrix.as_ref(),
        "the change has another matrix than the claim"
    );
    ensure!(
        claim.twists == Some(true) || reader.twist(&change.y)? == reader.ring.one(),
        "the change has a twist, and the claim allows none"
    );
    let forms = [&reader.form(&claim.input, audit)?, &reader.form(&claim.claim, audit)?];
    let old = reader.h(class.group, forms[0], [&claim.input_f, &claim.input_h], audit)?;
    let new = reader.h(class.group, forms[1], [&claim.claim_f, &claim.claim_h], audit)?;
    reader.takes(forms, old.as_ref().zip(new.as_ref()).map(Into::into), change, audit)
}

/// Whether the claimed form or equation is integral.
fn is_integral<R: NumberRing>(
    reader: Reader<R>,
    Judge { claim, class }: &Judge,
    audit: &Audit,
) -> Checked<bool> {
    let form = reader.form(&claim.claim, audit)?;
    reader.h(class.group, &form, [&claim.claim_f, &claim.claim_h], audit)?;
    let lists = [&claim.claim_f, &claim.claim_h].into_iter().flatten();
    lists.into_iter().try_fold(form.denominator == 1, |all, list| {
        Ok(all && reader.fractions(list)?.denominator == 1)
    })
}

/// How the level of the result compares with that of the input, if that is integral.
fn compare_levels<R: NumberRing>(
    reader: Reader<R>,
    group: Group,
    best: &reduction::Claim,
    audit: &Audit,
) -> Checked<Option<Ordering>> {
    let [above, below] = if group.is_conjugation() {
        let resultant = |stated| reader.element(required(stated)?);
        [resultant(&best.discriminant)?, resultant(&best.input_discriminant)?]
    } else {
        for list in [&best.input_f, &best.input_h].into_iter().flatten().chain([&best.input]) {
            if reader.fractions(list)?.denominator != 1 {
                return Ok(None);
            }
        }
        let forms = [&reader.form(&best.input, audit)?, &reader.form(&best.form, audit)?];
        let change = reader.change(group, forms, (&best.matrix, best.scale.as_ref()))?;
        reader.ratio(&change, best.form.len() - 1)?
    };
    Ok(Some(reader.ring.norm(&above)?.cmp(&reader.ring.norm(&below)?)))
}
