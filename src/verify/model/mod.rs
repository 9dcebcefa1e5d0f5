//! That a form or a curve is the best model of its class. The argument is in `proofs/model.md`.

mod admissible;
mod base;
mod change;
mod check;
mod isomorphism;
mod minimal;
mod orbits;
mod steps;

use malachite_nz::integer::Integer;

use super::algebra::CommutativeRing;
use super::algebra::rings::Rationals;
use super::form::Form;
use super::hilbert::minimum::forms::size;
use super::tree::ideal::NumberRing;
use super::{Audit, Checked, Kind, ensure, read};
use crate::certificate::Certificate;
use crate::certificate::minimum::Measure;
use crate::certificate::model::{
    CHECK_KIND, CURVE_KIND, Claim, EQUIVALENCE_KIND, Evidence, FORM_KIND, GENERAL, GENERAL_OVER_Q,
    INTEGRAL, ISOMORPHISM_KIND,
};
use crate::certificate::tree::Written;
use admissible::Scalings;
use base::{Base, Fractions, Reader, over};
use change::{Change, InY, required};
use minimal::{Minimality, check_paths};
use orbits::{check_lattices, integral_form};

/// What a verdict means by a twist. A curve with more automorphisms has other quadratic twists.
const TWISTS: &str = ", where a twist of y^2 = F means y^2 = t*F";

pub(super) const KINDS: &[Kind] = &[
    (FORM_KIND, check),
    (CURVE_KIND, check),
    (EQUIVALENCE_KIND, isomorphism::check),
    (ISOMORPHISM_KIND, isomorphism::check),
    (CHECK_KIND, check::check),
];

fn check(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (Claim, Evidence) = read::parts(certificate)?;
    let base =
        Base::check(claim.ring.as_deref(), claim.field.as_ref(), evidence.field.as_ref(), audit)?;
    let scalings = match (certificate.kind == CURVE_KIND, &claim.twist) {
        (false, _) => Scalings::Form,
        (true, None) => Scalings::Curve,
        (true, Some(_)) => Scalings::Twists,
    };
    let is_searched = over!(&base, check_model(scalings, &claim, &evidence, audit))?;
    let measure = if claim.by == Measure::Size { "size" } else { "height" };
    if !is_searched {
        audit.leave_open(format!("that the {measure} is the least"));
    }
    Ok(statement(&claim, &base, scalings))
}

/// Says whether every lattice that is counted has its cover.
fn check_model<R: NumberRing>(
    reader: Reader<R>,
    scalings: Scalings,
    claim: &Claim,
    evidence: &Evidence,
    audit: &mut Audit,
) -> Checked<bool> {
    let (input, form) = (reader.form(&claim.input, audit)?, reader.form(&claim.form, audit)?);
    ensure!(form.denominator == 1, "the form is not integral");
    let change = reader.change([&input, &form], &claim.matrix, &claim.scale)?;
    check_measures(reader, &input, &claim.input_size, &claim.input_height_squared)?;
    check_measures(reader, &form, &claim.size, &claim.height_squared)?;
    ensure!(
        claim.by == Measure::Size || claim.height_squared.is_some(),
        "there is no height over this field"
    );
    let discriminant = check_discriminants(reader, &form.numerators, &change, scalings, claim)?;
    steps::change(audit);
    check_curves(reader, [&input, &form], &change, scalings, claim, audit)?;

    let (form, lattices) = (&form.numerators[..], &evidence.lattices);
    let (primes, count, is_complete) = if claim.group == INTEGRAL {
        let is_unit = |x| reader.ring.norm(x).map(|norm| norm == 1);
        ensure!(
            is_unit(&change.determinant)?
                && is_unit(&change.scale[0])?
                && is_unit(&change.scale[1])?,
            "the determinant or the scale is not a unit"
        );
        let says_more = claim.lattices.is_some()
            || claim.discriminant_minimal.is_some()
            || claim.twist.is_some();
        let names_moduli = claim.probable_primes.is_some() || claim.unfactored.is_some();
        let has_paths = !evidence.paths.is_empty() || !evidence.primes.is_empty();
        ensure!(
            !says_more && !names_moduli && !has_paths,
            "a claim about one orbit speaks of others"
        );
        (None, Integer::from(1), true)
    } else {
        let general = if reader.base.order().is_none() { GENERAL_OVER_Q } else { GENERAL };
        ensure!(claim.group == general, "the group is unknown");
        let Minimality { primes, lattices: count } =
            check_paths(reader, (form, &discriminant), scalings, (claim, evidence), audit)?;
        let is_factored = required(&claim.unfactored)?.is_empty();
        ensure!(
            is_factored || lattices.is_empty(),
            "lattices are listed although a number is not factored"
        );
        (Some(primes), count, required(&claim.probable_primes)?.is_empty())
    };
    let is_searched = !lattices.is_empty();
    ensure!(
        claim.minimal == (is_searched && is_complete),
        "`minimal` is not what the evidence shows"
    );
    if is_searched {
        ensure!(count == lattices.len(), "there is not one search for each lattice");
        check_lattices(reader, (form, claim.by), (scalings, primes.as_deref()), lattices, audit)?;
    }
    Ok(is_searched)
}

fn check_measures<R: NumberRing>(
    reader: Reader<R>,
    form: &Fractions<R::Element>,
    stated_size: &str,
    height_squared: &Option<String>,
) -> Checked {
    let numerators: Vec<_> = form.numerators.iter().map(|x| reader.ring.coordinates(x)).collect();
    let denominator = form.denominator.clone();
    let Base::Real(field) = reader.base else {
        let form = integral_form(*required(&reader.base.ring())?, &numerators);
        return Form { denominator, ..form }.check_measures(stated_size, required(height_squared)?);
    };
    let scale = Rationals.power(&denominator.into(), 2 * field.order.degree as u64)?;
    ensure!(
        height_squared.is_none()
            && read::rational(stated_size)? * scale == size(&field.order, &numerators)?,
        "a stated size is wrong"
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
    let (discriminant, stated) = (reader.discriminant(form)?, reader.element(&claim.discriminant)?);
    let normaliser =
        ring.power(&ring.integer(if scalings == Scalings::Form { 1 } else { 4 }), n as u64)?;
    ensure!(ring.mul(&stated, &normaliser) == discriminant, "the discriminant is wrong");
    ensure!(scalings == Scalings::Form || !ring.is_zero(&stated), "the curve is singular");
    let ([p, q], [above, below]) =
        (reader.fraction(&claim.input_discriminant)?, reader.ratio(change, n)?);
    let [above, below] = [ring.power(&above, n as u64 - 1)?, ring.power(&below, n as u64 - 1)?];
    ensure!(
        ring.mul(&p, &above) == ring.mul(&ring.mul(&stated, &q), &below),
        "the discriminant of the input is wrong"
    );
    Ok(discriminant)
}

fn check_curves<R: NumberRing>(
    reader: Reader<R>,
    [input, form]: [&Fractions<R::Element>; 2],
    change: &Change<R::Element>,
    scalings: Scalings,
    claim: &Claim,
    audit: &mut Audit,
) -> Checked {
    let in_y = InY {
        twist: &claim.twist,
        scale: &claim.y_scale,
        shift: &claim.y_shift,
        offset: &claim.y_offset,
    };
    if scalings == Scalings::Form {
        let lists = [&claim.input_f, &claim.input_h, &claim.f, &claim.h];
        let is_plain =
            claim.genus.is_none() && lists.iter().all(|list| list.is_none()) && in_y.is_absent();
        ensure!(is_plain, "a claim about a form has a field about a curve");
        return Ok(());
    }
    let degree = form.numerators.len() - 1;
    ensure!(claim.genus == Some(degree as u64 / 2 - 1), "the genus does not match the degree");
    let [_, input_h] = reader.equation(input, [&claim.input_f, &claim.input_h], audit)?;
    let [f, h] = reader.equation(form, [&claim.f, &claim.h], audit)?;
    let is_reduced =
        h.numerators.iter().flat_map(|x| reader.ring.coordinates(x)).all(|x| x == 0 || x == 1);
    ensure!(
        f.denominator == 1 && h.denominator == 1 && is_reduced,
        "f is not integral, or h is not reduced mod 2"
    );
    reader.check_in_y([&input_h, &h], (change, degree), &in_y, audit)?;
    if claim.group == INTEGRAL {
        for list in
            [&claim.input_f, &claim.input_h, &claim.y_shift, &claim.y_offset].into_iter().flatten()
        {
            reader.elements(list)?;
        }
        reader.element(required(&claim.y_scale)?)?;
    }
    steps::curves(audit, degree / 2 - 1);
    Ok(())
}

fn statement(claim: &Claim, base: &Base, scalings: Scalings) -> String {
    let field = base.field_name();
    let (measure, value) = match (claim.by, &claim.height_squared) {
        (Measure::Height, Some(height_squared)) => ("squared height", height_squared),
        _ => ("size", &claim.size),
    };
    let least = format!("the least {measure}, {},", read::abridged(value));
    // A curve of genus 1 has other quartic models, which no matrix reaches from the input.
    let (subject, class) = match (scalings, claim.genus == Some(1)) {
        (Scalings::Form, _) => ("the form", "forms equivalent to the input"),
        (Scalings::Curve, false) => ("the model", "models of the curve"),
        (Scalings::Curve, true) => ("the model", "quartic models equivalent to the input"),
        (Scalings::Twists, false) => {
            ("the model", "models of the quadratic twists y^2 = t*F of the curve y^2 = F")
        }
        (Scalings::Twists, true) => (
            "the model",
            "quartic models equivalent to a quadratic twist y^2 = t*F of the input y^2 = F",
        ),
    };
    let class = format!("integral {class} over {field}");
    let is_zero = match &claim.discriminant {
        Written::Rational(text) => text == "0",
        Written::Algebraic(list) => list.iter().all(|text| text == "0"),
    };
    let discriminant = if is_zero { "invariants" } else { "discriminant" };
    match (claim.discriminant_minimal, claim.minimal) {
        (None, true) => format!(
            "{subject} has {least} in the orbit of the input under GL2 of the ring and units"
        ),
        (None, false) => {
            format!("{subject} is in the orbit of the input under GL2 of the ring and units")
        }
        (Some(_), true) => format!(
            "{subject} has the least {discriminant} of the {class}, and {least} of those that do"
        ),
        (Some(true), false) => format!("{subject} has the least {discriminant} of the {class}"),
        (Some(false), false) => {
            format!("{subject} is one of the {class}, and is minimal at the primes not named")
        }
    }
}
