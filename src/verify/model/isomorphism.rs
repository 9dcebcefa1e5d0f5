//! That two curves are isomorphic or are not, and the same for forms.

use super::TWISTS;
use super::base::{Base, Reader, over};
use super::change::{InY, required};
use crate::certificate::Certificate;
use crate::certificate::minimum::Measure;
use crate::certificate::model::{
    CURVE_KIND, Claim, FORM_KIND, INTEGRAL, ISOMORPHISM_KIND, IsomorphismClaim, IsomorphismEvidence,
};
use crate::verify::check::embedded;
use crate::verify::tree::ideal::NumberRing;
use crate::verify::{Audit, Checked, ensure, read};

pub(super) fn check(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (IsomorphismClaim, IsomorphismEvidence) = read::parts(certificate)?;
    let base =
        Base::check(claim.ring.as_deref(), claim.field.as_ref(), evidence.field.as_ref(), audit)?;
    let are_curves = certificate.kind == ISOMORPHISM_KIND;
    let (answer, other) = match are_curves {
        true => (claim.isomorphic, claim.equivalent),
        false => (claim.equivalent, claim.isomorphic),
    };
    let equations = [&claim.first_f, &claim.first_h, &claim.second_f, &claim.second_h];
    ensure!(
        other.is_none()
            && claim.twists.is_some() == are_curves
            && equations.iter().all(|x| x.is_some() == are_curves),
        "the fields are not those of the kind"
    );
    let answer = *required(&answer)?;
    over!(&base, check_change(&claim, answer, audit))?;

    let least = [&claim.first_least, &claim.second_least];
    if answer || claim.first.len() != claim.second.len() {
        ensure!(
            evidence.reductions.is_none() && least.iter().all(|x| x.is_none()),
            "best models are given where the answer does not rest on them"
        );
    } else {
        let kind = if are_curves { CURVE_KIND } else { FORM_KIND };
        let inputs = [&claim.first, &claim.second];
        for ((reduction, input), least) in
            required(&evidence.reductions)?.iter().zip(inputs).zip(least)
        {
            let best: Claim = embedded(reduction, kind, audit)?;
            let polynomials =
                [&best.field, &claim.field].map(|x| x.as_ref().map(|x| &x.polynomial));
            ensure!(
                best.ring == claim.ring && polynomials[0] == polynomials[1] && best.input == *input,
                "a certificate within is about another form"
            );
            ensure!(
                best.minimal
                    && best.group != INTEGRAL
                    && best.by == Measure::Size
                    && best.twist.is_some() == (claim.twists == Some(true)),
                "a certificate within does not prove the canonical model"
            );
            ensure!(
                best.form == *required(least)?,
                "a best model is not the one that is certified"
            );
        }
        ensure!(over!(&base, differ(&claim, audit))?, "the best models are the same");
    }

    let (not, field) = (if answer { "" } else { " not" }, base.field_name());
    let are_quartics = claim.first.len() == 5 && claim.second.len() == 5;
    let curves = if are_quartics { "the quartic models" } else { "the curves" };
    Ok(match claim.twists {
        None => format!("the forms are{not} equivalent under GL2 of {field} and scaling"),
        Some(false) => format!("{curves} are{not} isomorphic over {field}"),
        Some(true) => {
            format!("{curves} are{not} quadratic twists of each other over {field}{TWISTS}")
        }
    })
}

/// Checks the two items, and the change between them if the answer is yes.
fn check_change<R: NumberRing>(
    reader: Reader<R>,
    claim: &IsomorphismClaim,
    answer: bool,
    audit: &Audit,
) -> Checked {
    let (first, second) = (reader.form(&claim.first, audit)?, reader.form(&claim.second, audit)?);
    let in_y = InY {
        twist: &claim.twist,
        scale: &claim.y_scale,
        shift: &claim.y_shift,
        offset: &claim.y_offset,
    };
    ensure!(
        claim.matrix.is_some() == answer && claim.scale.is_some() == answer,
        "there is not a change of variables exactly when the answer is yes"
    );
    let change = claim.matrix.as_ref().zip(claim.scale.as_ref());
    let change = change
        .map(|(matrix, scale)| reader.change([&first, &second], matrix, scale))
        .transpose()?;
    if let Some(twists) = claim.twists {
        let [_, old] = reader.equation(&first, [&claim.first_f, &claim.first_h], audit)?;
        let [_, new] = reader.equation(&second, [&claim.second_f, &claim.second_h], audit)?;
        for form in [&first, &second] {
            ensure!(
                !reader.ring.is_zero(&reader.discriminant(&form.numerators)?),
                "a curve is singular"
            );
        }
        if let Some(change) = &change {
            ensure!(
                claim.twist.is_some() == twists,
                "a twist is not stated exactly when twists are allowed"
            );
            return reader.check_in_y([&old, &new], (change, claim.first.len() - 1), &in_y, audit);
        }
    }
    ensure!(in_y.is_absent(), "there is a change of y that nothing needs");
    Ok(())
}

fn differ<R: NumberRing>(
    reader: Reader<R>,
    claim: &IsomorphismClaim,
    audit: &Audit,
) -> Checked<bool> {
    let read = |list| reader.form(required::<Vec<_>>(list)?, audit);
    Ok(read(&claim.first_least)? != read(&claim.second_least)?)
}
