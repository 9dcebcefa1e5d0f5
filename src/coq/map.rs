//! The theorem that a model of a map has the least resultant, and then the least height.

use malachite_base::num::arithmetic::traits::Gcd;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::model::evidence;
use super::statement::Theorem;
use super::{items, text};
use crate::certificate::map::{Claim, Evidence, GENERAL, SPECIAL};
use crate::certificate::{Certificate, Rows};
use crate::verify::algebra::polynomial::evaluate;
use crate::verify::algebra::rings::Integers as Z;
use crate::verify::algebra::{CommutativeRing, Matrix};
use crate::verify::map::model::{Map, fixed_point_form};
use crate::verify::ring::Ring;
use crate::verify::{Audit, Checked, ensure, invalid, read};

pub(super) fn theorem(certificate: &Certificate, audit: &mut Audit) -> Checked<Theorem> {
    let (claim, stated): (Claim, Evidence) = read::parts(certificate)?;
    let is_general = claim.group == GENERAL;
    ensure!(is_general || claim.group == SPECIAL, "the group is unknown");
    ensure!(claim.proved, "it does not claim that its model is the least");
    let maps =
        [Map::read(&claim.input_f, &claim.input_g, audit)?, Map::read(&claim.f, &claim.g, audit)?];
    let summary = match is_general {
        true => "Of the integral models of the map: the least resultant, then the least height.",
        false => "The result has the least height of the conjugates under SL2(Z).",
    };
    let mut theorem = Theorem::new(summary.into(), "StatementMaps Maps");
    let further = [
        (claim.models.is_some(), "the list of the orbits"),
        (claim.bad_reduction.is_some(), "the primes of bad reduction"),
        (claim.periodic.is_some(), "the periodic points"),
    ];
    further.iter().filter(|x| x.0).for_each(|(_, what)| theorem.leave(what));
    let gamma = matrix(&claim.matrix)?;
    for (name, Map { f, g }) in ["input", "result"].into_iter().zip(&maps) {
        theorem.define(name, format!("({}, {})", text::list(f), text::list(g)));
    }
    theorem.define("gamma", items::change(&scale(&maps, &gamma)?, &gamma.map(|x| x.into())));
    theorem
        .prove("is_conjugate input gamma result", "Proofs.is_conjugate_sound input gamma result");
    let printed = [
        ("input", &claim.input_resultant, &claim.input_height),
        ("result", &claim.resultant, &claim.height),
    ];
    let mut least = String::new();
    for (name, resultant, height) in printed {
        least = text::argument(read::integer(resultant)?);
        theorem.know(&format!("{name}_value"), format!("resultant_sound {name} {least}"));
        theorem.prove(format!("map_resultant {name} == {least}"), format!("{name}_value"));
        theorem.compute(format!("map_height {name} == {}", read::integer(height)?));
    }
    if !is_general {
        let entries @ [a, b, c, d] = &gamma.entries().map(text::argument);
        theorem.compute(format!("{a} * {d} - {b} * {c} == 1"));
        theorem.prove(
            "forall (a b c d : Z) g, (a * d - b * c = 1)%Z -> is_conjugate input (Change 1 a b c d) g ->\n    \
             integral_map g -> map_height result <= map_height g",
            format!("Proofs.map_orbit_sound input {} (map_height result)", entries.join(" ")),
        );
        return Ok(theorem);
    }
    theorem.define("models", "fun g => conjugate input g /\\ integral_map g");
    let evidence = evidence(&maps[1], &gamma, &stated)?;
    let terms = format!("input gamma result {least} (map_height result)");
    theorem.know("best", format!("best_map_sound {terms} {evidence} result_value"));
    theorem.prove("minimal map_resultant models result", "proj1 best");
    theorem.prove(
        "forall g, minimal map_resultant models g -> map_height result <= map_height g",
        "proj2 best",
    );
    Ok(theorem)
}

fn matrix(rows: &Rows) -> Checked<Matrix<Integer>> {
    Ok(Ring::INTEGERS.read_matrix(rows)?.map(|x| x.a.clone()))
}

/// The λ in γ·(F′, G′) = λ·(F·γ, G·γ), from the values at (1, 0).
fn scale([input, result]: &[Map; 2], gamma: &Matrix<Integer>) -> Checked<Rational> {
    let left = Z.apply(gamma, [&result.f[0], &result.g[0]]);
    let [f, g] = [&input.f, &input.g].map(|form| evaluate(Z, form, [&gamma.a, &gamma.c]));
    let pair = left.into_iter().zip([f?, g?]).find(|(_, value)| *value != 0);
    pair.map(|(x, y)| Rational::from_integers(x, y))
        .ok_or_else(|| invalid("the map or its matrix is singular"))
}

/// The certificate's lattices are seen from its base, and Coq's from the result. Coq finds the covers.
fn evidence(Map { f, g }: &Map, gamma: &Matrix<Integer>, stated: &Evidence) -> Checked<String> {
    let to_base = Z.product(&Z.adjugate(gamma), &matrix(&stated.base)?);
    let lattices = stated.orbits.iter().map(|orbit| {
        let start = Z.product(&to_base, &matrix(&orbit.moves[0])?);
        let basis = Z.product(&start, &matrix(&orbit.moves[1])?);
        ensure!(Z.determinant(&basis) != 0, "a matrix is singular");
        let content =
            basis.entries().into_iter().map(|x| x.unsigned_abs_ref().clone()).reduce(Gcd::gcd);
        let content = Integer::from(content.unwrap_or_default());
        evidence::lattice(&basis.map(|x| x / &content), None)
    });
    let moduli = stated.paths.iter().map(|path| read::integer(&path.modulus));
    // A hole of order ⌊d/2⌋ + 1, as in Lemma 3 of `proofs/map.md`.
    let order = f.len().div_ceil(2);
    evidence::term(
        &[(&fixed_point_form(f, g), order), (g, order - 1)],
        (moduli.collect::<Checked<_>>()?, &stated.primes),
        lattices.collect::<Checked<_>>()?,
    )
}
