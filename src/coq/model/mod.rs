//! The theorem that a form or a curve is the best of its models over Q.
//!
//! Coq walks the tree of each prime by itself. Of a certificate's evidence it takes the primes, the
//! proofs that they are prime, and the lattices with their covers.

mod multipliers;
mod primes;

use malachite_nz::integer::Integer;

use super::statement::Theorem;
use super::text::integers;
use super::{cover, require_integers, text};
use crate::certificate::group::Scalings;
use crate::certificate::model::{Evidence, GENERAL_OVER_Q, Lattice};
use crate::certificate::reduction::Claim;
use crate::certificate::sentence::Models;
use crate::certificate::{Certificate, Rows};
use crate::verify::read::required;
use crate::verify::ring::Ring;
use crate::verify::{Audit, Checked, ensure, invalid, read};

pub(super) fn theorem(certificate: &Certificate, audit: &Audit) -> Checked<Theorem> {
    let (claim, evidence): (Claim, Evidence) = read::parts(certificate)?;
    let over_field = || invalid("the checker in Coq is for Z, and this is over a real field");
    require_integers(claim.ring.as_deref().ok_or_else(over_field)?)?;
    ensure!(
        claim.minimal && claim.group.as_deref() == Some(GENERAL_OVER_Q),
        "it does not claim that its model is the best over Q"
    );
    ensure!(!claim.any_discriminant, "the checker in Coq is for the minimal models");
    ensure!(claim.models.is_none(), "the checker in Coq is for one model, and this has a list");
    read::degree_within_limit(claim.form.len().saturating_sub(1), audit)?;
    let (genus, by) = (claim.genus, read::size_or_height(&claim.by)?);
    let (measure, is_twisted) = (by.name(), claim.y.twist.is_some());
    let (needs, soundness) = match genus {
        None => ("BestModel", "Proofs.best_form_sound".into()),
        Some(g) if is_twisted => ("BestCurve", format!("(Proofs.best_twist_sound {g})")),
        Some(g) => ("BestCurve", format!("(Proofs.best_curve_sound {g})")),
    };
    let (scalings, are_quartics) = (Scalings::of(claim.twists()), genus == Some(1));
    let summary = Models { scalings, are_quartics, is_over_q: true }.comment(by);
    let mut theorem = Theorem::new(summary, needs);
    if let Some(genus) = genus {
        state_equations(genus, &claim, &mut theorem)?;
    }

    let (form, [scale, _]) =
        (integers(&claim.form)?, Ring::INTEGERS.read_number(required(&claim.scale)?)?);
    let (scale, entries) = (text::argument(scale), entries(&claim.matrix)?);
    theorem.define("input", text::form(&claim.input)?);
    theorem.define("result", text::list(&form));
    theorem.define("gamma", format!("Change {scale} {entries}"));
    let least = text::argument(theorem.state_costs(&claim, by)?);

    let mut conditions = genus.map(|g| format!(" integral_curve {g} G ->")).unwrap_or_default();
    theorem.state("is_model input gamma result /\\ integral result".into());
    if genus.is_some() && !is_twisted {
        theorem.state("square_scale gamma".into());
        conditions += " square_scale M ->";
    }
    theorem.state(format!(
        "forall M G, is_model input M G -> integral G ->{conditions}\n    \
         discriminant_factor input gamma <= discriminant_factor input M /\\\n    \
         (discriminant_factor input M == discriminant_factor input gamma -> {least} <= {measure} G)"
    ));
    theorem.apply(format!(
        "by_best {soundness} {} {scale} (Matrix {entries}) {least}\n  {}",
        text::measure(by),
        witnesses(&form, &evidence)?
    ));
    Ok(theorem)
}

/// That the two forms are 4f + h² for the two equations, of which the new one is integral.
fn state_equations(genus: u64, claim: &Claim, theorem: &mut Theorem) -> Checked {
    for (name, list) in [("input_f", &claim.input_f), ("input_h", &claim.input_h)] {
        theorem.define(name, format!("{} : list Q", text::form(required(list)?)?));
    }
    for (name, list) in [("result_f", &claim.f), ("result_h", &claim.h)] {
        theorem.define(name, text::list(integers(required(list)?)?) + "%Z");
    }
    theorem.state(format!("form_of_rational_curve {genus} input_f input_h input"));
    theorem.state(format!("form_of_curve {genus} result_f result_h result"));
    theorem.apply("by_equations".into());
    Ok(())
}

/// A term of the type `evidence`, with each prime, multiplier and lattice at the start of a line.
fn witnesses(form: &[Integer], evidence: &Evidence) -> Checked<String> {
    let moduli =
        evidence.paths.iter().map(|path| Ok(Ring::INTEGERS.read_element(&path.modulus)?.a));
    let primes = primes::with_small(moduli.collect::<Checked<_>>()?, form.len());
    // Coq reads a hexadecimal number in linear time.
    let hexadecimal = |u: &Vec<Integer>| text::list(u.iter().rev().map(|x| format!("{x:#x}")));
    let fields = [
        primes::proofs(&primes, &evidence.primes)?,
        primes.iter().map(Integer::to_string).collect(),
        multipliers::of_partials(form, &primes)?.iter().map(hexadecimal).collect(),
        evidence.lattices.iter().map(lattice).collect::<Checked<_>>()?,
    ];
    let names = ["proofs", "primes", "multipliers", "lattices"];
    let field = |(name, items): (&str, Vec<String>)| {
        let items: String = items.iter().map(|item| format!("\n    {item} ::")).collect();
        format!("\n   (* {name} *) ({items} [])")
    };
    Ok(format!(
        "(Proofs.Evidence{})%Z",
        names.into_iter().zip(fields).map(field).collect::<String>()
    ))
}

fn lattice(lattice: &Lattice) -> Checked<String> {
    let cover = required(&lattice.cover)?;
    let tree = cover::tree(Ring::INTEGERS, cover)?;
    Ok(format!("(Matrix {}, {}, {})", entries(&lattice.matrix)?, cover.outer, tree.trim_start()))
}

/// The entries of an integer matrix, as four arguments.
fn entries(rows: &Rows) -> Checked<String> {
    let entries: Vec<_> = integers(rows.as_flattened())?.iter().map(text::argument).collect();
    Ok(entries.join(" "))
}
