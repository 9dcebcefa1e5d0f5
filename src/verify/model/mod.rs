//! That a form or a curve is the best model of its class. The argument is in `proofs/model.md`.

mod admissible;
mod excess;
mod minimal;
mod orbits;
pub(crate) mod smallest;
mod steps;

use malachite_nz::integer::Integer;

use super::algebra::CommutativeRing;
use super::algebra::rings::Integers;
use super::balls::lower_bound;
use super::base::{Base, Reader, over};
use super::change::Change;
use super::read::required;
use super::reduction::{check_curves, check_moved, size_in_words};
use super::tree::ideal::{Modulus, NumberRing};
use super::tree::primes::check_probable;
use super::{Audit, Checked, Kind, ensure, invalid, read};
use crate::certificate::Certificate;
use crate::certificate::group::{Group, Scalings};
use crate::certificate::minimum::Measure;
use crate::certificate::model::{CURVE_KIND, Evidence, FORM_KIND, GENERAL, GENERAL_OVER_Q};
use crate::certificate::reduction::{ChangeOfY, Claim};
use crate::certificate::sentence::{self, Best, Models};
use minimal::{Minimality, check_paths};
use orbits::{Aim, check_lattices};

pub(super) const KINDS: &[Kind] = &[(FORM_KIND, check), (CURVE_KIND, check)];

fn check(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    Ok(check_counting(certificate, audit)?.0)
}

/// Also gives the number of changes, up to scalars, that lead to the model, if it is proved to be the first.
pub(super) fn check_counting(
    certificate: &Certificate,
    audit: &mut Audit,
) -> Checked<(String, Option<u64>)> {
    let (claim, evidence): (Claim, Evidence) = read::parts(certificate)?;
    let base =
        Base::check(claim.ring.as_deref(), claim.field.as_ref(), evidence.field.as_ref(), audit)?;
    let group = Group::of(&certificate.kind, claim.group.as_deref(), claim.twists());
    over!(&base, check_model(*required(&group)?, &claim, &evidence, audit))
}

fn check_model<R: NumberRing>(
    reader: Reader<R>,
    group: Group,
    claim: &Claim,
    evidence: &Evidence,
    audit: &mut Audit,
) -> Checked<(String, Option<u64>)> {
    let (scalings, by) = (Scalings::of(claim.twists()), read::measure(&claim.by)?);
    let [_, cost] = claim.costs(by).ok_or_else(|| invalid("there is no height over this field"))?;
    let ((form, discriminant), lattices) =
        (check_change(reader, group, claim, audit)?, &evidence.lattices);
    let (form, mut listed, mut levels) = (&form[..], None::<Vec<_>>, None);
    for model in claim.models.iter().flatten().map(|model| model.clone().claim(claim)) {
        ensure!(model.twists() == claim.twists(), "a listed model is not one of the same class");
        listed.get_or_insert_default().push(check_change(reader, group, &model, audit)?.0);
    }
    ensure!(
        [claim.models.is_some(), listed.is_some()] == [evidence.listed; 2],
        "the list of models is empty, or out of place"
    );
    ensure!(by != Measure::FHeight || claim.genus.is_some(), "the height of f is for curves");
    let is_over_q = reader.base.order().is_none();
    let is_one_orbit = group == Group::Units(scalings);
    ensure!(
        evidence.frame.is_some() == (claim.any_discriminant && claim.minimal)
            && (!claim.any_discriminant
                || is_over_q
                    && by != Measure::FHeight
                    && claim.lattices.is_none()
                    && listed.is_none()
                    && claim.size_lower.is_none()
                    && claim.group.as_deref() == Some(GENERAL_OVER_Q)),
        "a claim about any discriminant is out of place"
    );
    // If such a search has stopped, no more is claimed than the change.
    let (primes, count, excess, is_complete) =
        if is_one_orbit || claim.any_discriminant && !claim.minimal {
            let says_more = claim.lattices.is_some()
                || claim.discriminant_minimal.is_some()
                || listed.is_some()
                || if is_one_orbit { claim.y.twist.is_some() } else { !lattices.is_empty() };
            let names_moduli =
                is_one_orbit && (claim.probable_primes.is_some() || claim.unfactored.is_some());
            for modulus in claim.unfactored.iter().flatten() {
                Modulus::new(reader.ring, reader.element(modulus)?)?;
            }
            for modulus in claim.probable_primes.iter().flatten() {
                check_probable(&Modulus::new(reader.ring, reader.element(modulus)?)?.ideal[0][0])?;
            }
            let has_paths = !evidence.paths.is_empty()
                || !evidence.primes.is_empty()
                || evidence.class_group.is_some();
            ensure!(
                !says_more && !names_moduli && !has_paths,
                "a claim about one orbit speaks of others"
            );
            (None, Integer::from(1), 1, true)
        } else {
            let general = if is_over_q { GENERAL_OVER_Q } else { GENERAL };
            ensure!(claim.group.as_deref() == Some(general), "the group is unknown");
            let Minimality { primes, lattices: count, excess, levels: found } =
                check_paths(reader, (form, &discriminant), scalings, (claim, evidence), audit)?;
            let count = found.as_ref().map_or(count, |list| list.len().into());
            levels = found;
            let is_factored = required(&claim.unfactored)?.is_empty();
            ensure!(
                is_factored || lattices.is_empty(),
                "lattices are listed although a number is not factored"
            );
            (Some(primes), count, excess, required(&claim.probable_primes)?.is_empty())
        };
    check_norms(reader, (claim, evidence), (excess, scalings))?;
    let bound =
        claim.size_lower.as_ref().map(|text| lower_bound(read::rational(text)?)).transpose()?;
    let is_searched = !lattices.is_empty() && bound.is_none();
    ensure!(
        claim.minimal == (is_searched && is_complete),
        "`minimal` is not what the evidence shows"
    );
    ensure!(
        evidence.bounded == bound.is_some()
            && (bound.is_none()
                || by == Measure::Size && claim.discriminant_minimal != Some(false)),
        "a lower bound is out of place"
    );
    let mut ways = None;
    if !lattices.is_empty() {
        ensure!(count == lattices.len(), "there is not one search for each lattice");
        ensure!(bound.is_none() || is_complete, "a lower bound rests on a probable prime");
        let listed = listed.filter(|_| claim.minimal);
        let aim = Aim { by, scalings, bound, primes: primes.as_deref(), levels, listed };
        ways = Some(check_lattices(reader, form, aim, lattices, audit)? as u64);
    } else if let Some(bound) = bound.filter(|bound| *bound > 1) {
        // Mahler: |disc| ≤ nⁿ·(Σ|aₖ|²)ⁿ⁻¹ at each embedding. Over an order the size is that at one of two.
        let (n, d) = (form.len() as u64 - 1, reader.ring.rank() as u64);
        let exponent = (n - 1) * if reader.base.ring().is_some() { d } else { 1 };
        let least =
            Integers.mul(&Integers.power(&bound, exponent)?, &Integers.power(&n.into(), n * d)?);
        ensure!(
            least <= reader.ring.norm(&discriminant)?,
            "the lower bound does not follow from the discriminant"
        );
    }
    if !is_searched {
        audit.leave_open(format!("that the {} is the least", by.name()));
    }
    let (is_least, is_minimal) = (claim.minimal, claim.discriminant_minimal);
    let is_singular = reader.ring.is_zero(&discriminant);
    let best = Best {
        by,
        is_least,
        is_minimal,
        has_excess: excess > 1,
        is_singular,
        any_discriminant: claim.any_discriminant,
    };
    let models = Models { scalings, are_quartics: claim.genus == Some(1), is_over_q };
    let bound = sentence::lower_bound(claim.size_lower.as_ref().map(read::abridged));
    let list =
        claim.models.as_ref().filter(|_| is_least).map(|list| sentence::every_lattice(list.len()));
    if claim.models.is_some() && !is_least {
        audit.leave_open("that the listed models are the least of the minimal lattices");
    }
    let verdict = models.verdict(best, &size_in_words(cost)) + &bound + &list.unwrap_or_default();
    Ok((verdict, ways.filter(|_| claim.minimal)))
}

/// Checks that the claimed form is an integral model of the input, and gives it with its discriminant.
fn check_change<R: NumberRing>(
    reader: Reader<R>,
    group: Group,
    claim: &Claim,
    audit: &mut Audit,
) -> Checked<(Vec<R::Element>, R::Element)> {
    let (moved, scalings) =
        (check_moved(reader, group, claim, audit)?, Scalings::of(claim.twists()));
    let ([_, form], change) = &moved;
    ensure!(form.denominator == 1, "the form is not integral");
    let discriminant = check_discriminants(reader, &form.numerators, change, scalings, claim)?;
    steps::change(audit);
    if let Some(genus) = claim.genus {
        check_curves(reader, group, claim, &moved, audit)?;
        steps::curves(audit, genus);
    } else {
        ensure!(
            claim.f.is_none() && claim.h.is_none() && claim.y == ChangeOfY::default(),
            "a form has an equation"
        );
    }
    let ([_, form], _) = moved;
    Ok((form.numerators, discriminant))
}

/// Checks the norms of the discriminant and of the minimal discriminant ideal, which earlier releases did not state.
fn check_norms<R: NumberRing>(
    reader: Reader<R>,
    (claim, evidence): (&Claim, &Evidence),
    (excess, scalings): (u64, Scalings),
) -> Checked {
    let stated = [&claim.discriminant_norm, &claim.minimal_ideal_norm];
    let may_be_absent = reader.base.is_principal() || claim.lattices.is_none();
    if evidence.excess.is_none() && stated == [&None; 2] && may_be_absent {
        return Ok(());
    }
    let [norm, least] = stated.map(|text| read::integer(required(text)?));
    let own = reader.ring.norm(&reader.element(required(&claim.discriminant)?)?)?;
    let exponent = (claim.form.len() as u64 - 2) * if scalings == Scalings::Curve { 2 } else { 1 };
    ensure!(
        claim.lattices.is_some()
            && evidence.excess == Some(excess)
            && norm? == own
            && Integers.mul(&least?, &Integers.power(&excess.into(), exponent)?) == own,
        "the norm of the discriminant or of the minimal ideal is wrong"
    );
    Ok(())
}

/// Gives the discriminant of the form. That of a curve is this over 4ⁿ.
fn check_discriminants<R: NumberRing>(
    reader: Reader<R>,
    form: &[R::Element],
    change: &Change<R::Element>,
    scalings: Scalings,
    claim: &Claim,
) -> Checked<R::Element> {
    let (ring, n) = (reader.ring, form.len() - 1);
    let (discriminant, stated) =
        (reader.discriminant(form)?, reader.element(required(&claim.discriminant)?)?);
    let normaliser =
        ring.power(&ring.integer(if scalings == Scalings::Form { 1 } else { 4 }), n as u64)?;
    ensure!(ring.mul(&stated, &normaliser) == discriminant, "the discriminant is wrong");
    ensure!(scalings == Scalings::Form || !ring.is_zero(&stated), "the curve is singular");
    let ([p, q], [above, below]) =
        (reader.fraction(required(&claim.input_discriminant)?)?, reader.ratio(change, n)?);
    let [above, below] = [ring.power(&above, n as u64 - 1)?, ring.power(&below, n as u64 - 1)?];
    ensure!(
        ring.mul(&p, &above) == ring.mul(&ring.mul(&stated, &q), &below),
        "the discriminant of the input is wrong"
    );
    Ok(discriminant)
}
