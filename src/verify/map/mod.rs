//! That a map is the minimal model of least height of its conjugacy class.

mod height;
mod holes;
mod minimal;
pub(crate) mod model;
mod periodic;
mod primes;
mod steps;

use std::collections::{BTreeMap, BTreeSet};

use malachite_base::num::arithmetic::traits::{Abs, ExtendedGcd, Mod};
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::algebra::rings::{Integers as Z, Rationals, content};
use super::algebra::{CommutativeRing, Matrix};
use super::tree::primes::Primes;
use super::{Audit, Checked, Kind, budget, ensure, read};

use crate::certificate::group::Group;
use crate::certificate::map::{Claim, Evidence, GENERAL, KIND};
use crate::certificate::{Certificate, Rows, minimum, sentence};
use minimal::{Minimality, check_paths};
use model::{Map, read_move, resultant_ratio};
use primes::check_bad_reduction;

pub(super) const KINDS: &[Kind] = &[(KIND, check)];

fn check(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (Claim, Evidence) = read::parts(certificate)?;
    ensure!(Group::of(KIND, Some(&claim.group), None).is_some(), "the group is unknown");
    let general = claim.group == GENERAL;
    let input = Map::read(&claim.input_f, &claim.input_g, audit)?;
    ensure!(read::integer(&claim.input_height)? == input.height(), "a stated height is wrong");
    let (base, resultant) = check_base(&input, &claim, &evidence.base, general, audit)?;

    let primes = Primes::check(&evidence.primes, audit)?;
    let moduli_proved = claim.probable_primes.is_empty() && claim.unfactored.is_empty();
    let Minimality { resultant_proved, lattices } = if general {
        check_paths(&base, &resultant, &evidence.paths, &claim, &primes, audit)?
    } else {
        ensure!(evidence.paths.is_empty() && moduli_proved, "a claim about SL2(Z) has no moduli");
        Minimality { resultant_proved: false, lattices: Integer::from(1) }
    };
    ensure!(
        claim.resultant_proved == resultant_proved,
        "`resultant_proved` is not what the evidence shows"
    );
    ensure!(read::integer(&claim.lattices)? == lattices, "the number of lattices is wrong");

    let models = check_orbits(&base, &evidence.orbits, general, audit)?;
    let searched = lattices == evidence.orbits.len()
        && evidence.orbits.iter().all(|orbit| orbit.cover.is_some());
    ensure!(claim.proved == (moduli_proved && searched), "`proved` is not what the evidence shows");
    if !searched {
        audit
            .leave_open("that the height is the least, as not every orbit was searched to its end");
    }
    ensure!(claim.orbits == models.len() as u64, "the number of orbits is wrong");
    check_models(&input, &models, &claim, general, audit)?;

    if let Some(bad) = &claim.bad_reduction {
        check_bad_reduction(&primes, bad, &resultant, audit)?;
    }
    if let Some(forms) = &claim.periodic {
        periodic::check_forms(
            &input,
            forms.period,
            [&forms.input_period_form, &forms.input_dynatomic_form],
            audit,
        )?;
        periodic::check_forms(
            &models[0],
            forms.period,
            [&forms.period_form, &forms.dynatomic_form],
            audit,
        )?;
        steps::periodic(audit, forms.period);
    }
    let least = [(claim.proved, &claim.height), (claim.resultant_proved, &claim.resultant)];
    let least = least.map(|(is_proved, value)| is_proved.then(|| read::abridged(value)));
    Ok(sentence::map::verdict(&claim.group, least, claim.orbits))
}

/// The base and its absolute resultant. Checks both resultants of the claim.
fn check_base(
    input: &Map,
    claim: &Claim,
    rows: &Rows,
    general: bool,
    audit: &mut Audit,
) -> Checked<(Map, Integer)> {
    let matrix = read_move(rows, general)?;
    let (base, content) = input.moved(&matrix)?;
    let resultant = base.resultant()?;
    ensure!(resultant != 0, "F and G have a common factor");
    ensure!(read::integer(&claim.resultant)? == resultant, "the resultant is wrong");
    let ratio = resultant_ratio(input.degree(), &matrix, &content)?;
    ensure!(
        Rational::from(&resultant) / Rationals.power(&ratio, input.degree() as u64)?
            == read::integer(&claim.input_resultant)?,
        "the resultant of the input is wrong"
    );
    steps::base(audit, &matrix, input, &base, &resultant);
    Ok((base, resultant))
}

/// Checks searches that start from distinct lattices with the resultant of the base. Gives the distinct
/// models that they end at, in the fixed order.
fn check_orbits(
    base: &Map,
    orbits: &[minimum::Evidence],
    general: bool,
    audit: &mut Audit,
) -> Checked<Vec<Map>> {
    ensure!(!orbits.is_empty(), "no orbit is searched");
    let (mut lattices, mut models, mut bits_held) = (BTreeSet::new(), BTreeMap::new(), 0u64);
    for orbit in orbits {
        let to_start = read_move(&orbit.moves[0], general)?;
        let (start, content) = base.moved(&to_start)?;
        ensure!(
            resultant_ratio(base.degree(), &to_start, &content)? == 1,
            "a search starts from a model with another resultant"
        );
        ensure!(lattices.insert(lattice(&to_start)), "two searches start from the same lattice");
        let onward = read_move(&orbit.moves[1], general)?;
        ensure!(Z.determinant(&onward).abs() == 1, "the determinant of a matrix is not a unit");
        let model = start.moved(&onward)?.0;
        steps::moves(audit, &to_start, &start, &onward, &model);
        if let Some(cover) = &orbit.cover {
            height::check_first(&start, &model, general, cover, audit)?;
        }
        bits_held += 4 * (model.f.len() as u64 + 2) * (model.bits() + 256);
        budget::reserve(1, bits_held)?;
        models.insert(model.place(), model);
    }
    Ok(models.into_values().collect())
}

/// The Hermite normal form (a, b, d) of the lattice that the columns span, scaled to be primitive.
fn lattice(m: &Matrix<Integer>) -> [Integer; 3] {
    let (d, s, t) = (&m.c).extended_gcd(&m.d);
    let d = Integer::from(d);
    let a = Z.determinant(m).abs() / &d;
    let b = (&m.a * s + &m.b * t).mod_op(&a);
    let common = content([&a, &b, &d]);
    [a, b, d].map(|x| x / &common)
}

/// Checks the stated best model, and the stated list if there is one.
fn check_models(
    input: &Map,
    models: &[Map],
    claim: &Claim,
    general: bool,
    audit: &mut Audit,
) -> Checked {
    ensure!(
        claim.models.as_ref().is_none_or(|list| list.len() == models.len()),
        "the list of models has the wrong length"
    );
    let best = ((&claim.f, &claim.g, &claim.matrix, &claim.height), &models[0]);
    let listed = claim.models.iter().flatten().map(|x| (&x.f, &x.g, &x.matrix, &x.height));
    for ((f, g, matrix, height), model) in [best].into_iter().chain(listed.zip(models)) {
        ensure!(
            Map::read(f, g, audit)? == *model,
            "a stated model is not the one in its place in the order"
        );
        ensure!(read::integer(height)? == model.height(), "a stated height is wrong");
        let matrix = read_move(matrix, general)?;
        ensure!(
            input.moved(&matrix)?.0 == *model,
            "a stated matrix does not conjugate the input to its model"
        );
    }
    Ok(())
}
