//! The theorem that a form or a curve is the best of its models over Q.
//!
//! Coq walks the tree of each prime by itself. Of a certificate's evidence it takes the primes, the
//! proofs that they are prime, and the lattices with their covers.

mod multipliers;
mod primes;

use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::statement::Theorem;
use super::{cover, require_integers, text};
use crate::certificate::Certificate;
use crate::certificate::minimum::Measure;
use crate::certificate::model::{CURVE_KIND, Claim, Evidence, GENERAL_OVER_Q, Lattice, Rows};
use crate::certificate::tree::Written;
use crate::verify::ring::Ring;
use crate::verify::{Audit, Checked, ensure, invalid, read};

pub(super) fn theorem(certificate: &Certificate, audit: &Audit) -> Checked<Theorem> {
    let (claim, evidence): (Claim, Evidence) = read::parts(certificate)?;
    let over_field = || invalid("the checker in Coq is for Z, and this is over a real field");
    require_integers(claim.ring.as_deref().ok_or_else(over_field)?)?;
    ensure!(
        claim.minimal && claim.group == GENERAL_OVER_Q,
        "it does not claim that its model is the best over Q"
    );
    read::degree_within_limit(claim.form.len().saturating_sub(1), audit)?;
    let genus = (certificate.kind() == CURVE_KIND).then(|| required(&claim.genus)).transpose()?;
    let (measure, is_twisted) = (claim.by.name(), claim.twist.is_some());
    let (needs, soundness) = match genus {
        None => ("BestModel", "Proofs.best_form_sound".into()),
        Some(g) if is_twisted => ("BestCurve", format!("(Proofs.best_twist_sound {g})")),
        Some(g) => ("BestCurve", format!("(Proofs.best_curve_sound {g})")),
    };
    let class = match (genus, is_twisted) {
        (None, _) => "models of the form",
        (Some(1), false) => "quartic models equivalent to the input",
        (Some(1), true) => "quartic models equivalent to a twist y^2 = t F of the input",
        (_, false) => "models of the curve",
        (_, true) => "models of the curve's twists y^2 = t F",
    };
    let summary =
        format!("Of the integral {class}: the least discriminant, then the least {measure}.");
    let mut theorem = Theorem::new(summary, needs);
    if let Some(genus) = genus {
        state_equations(*genus, &claim, &mut theorem)?;
    }

    let (form, scale) = (integers(&claim.form)?, rational(&claim.scale)?);
    let (scale, entries) = (text::argument(scale), entries(&claim.matrix)?);
    theorem.define("input", text::list(rationals(&claim.input)?));
    theorem.define("result", text::list(&form));
    theorem.define("gamma", format!("Change {scale} {entries}"));
    theorem.state_measures("input", &claim.input_size, required(&claim.input_height_squared)?)?;
    let [size, height] =
        theorem.state_measures("result", &claim.size, required(&claim.height_squared)?)?;
    let least = text::argument(if claim.by == Measure::Size { size } else { height });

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
        text::measure(claim.by),
        witnesses(&form, &evidence)?
    ));
    Ok(theorem)
}

/// That the two forms are 4f + h² for the two equations, of which the new one is integral.
fn state_equations(genus: u64, claim: &Claim, theorem: &mut Theorem) -> Checked {
    for (name, list) in [("input_f", &claim.input_f), ("input_h", &claim.input_h)] {
        theorem.define(name, format!("{} : list Q", text::list(rationals(required(list)?)?)));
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
    let moduli = evidence.paths.iter().map(|path| integer(&path.modulus));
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

fn required<T>(field: &Option<T>) -> Checked<&T> {
    field.as_ref().ok_or_else(|| invalid("a field of the certificate is missing"))
}

fn digits(number: &Written) -> Checked<&str> {
    match number {
        Written::Rational(text) => Ok(text),
        Written::Algebraic(_) => Err(invalid("a number is not written as one of Q")),
    }
}

fn integer(number: &Written) -> Checked<Integer> {
    read::integer(digits(number)?)
}

fn rational(number: &Written) -> Checked<Rational> {
    read::rational(digits(number)?)
}

fn integers(list: &[Written]) -> Checked<Vec<Integer>> {
    list.iter().map(integer).collect()
}

fn rationals(list: &[Written]) -> Checked<Vec<Rational>> {
    list.iter().map(rational).collect()
}

/// The entries of an integer matrix, as four arguments.
fn entries(rows: &Rows) -> Checked<String> {
    let entries: Vec<_> = integers(rows.as_flattened())?.iter().map(text::argument).collect();
    Ok(entries.join(" "))
}
