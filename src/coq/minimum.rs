//! The theorem that a form is the least of its orbit.

use super::statement::Theorem;
use super::{cover, items, text};
use crate::certificate::Certificate;
use crate::certificate::minimum::{Evidence, Measure};
use crate::certificate::reduction::Claim;
use crate::certificate::sentence::Orbit;
use crate::verify::read::required;
use crate::verify::ring::Ring;
use crate::verify::{Audit, Checked, ensure, invalid, read};

pub(super) fn theorem(certificate: &Certificate, audit: &mut Audit) -> Checked<Theorem> {
    let (claim, evidence): (Claim, Evidence) = read::parts(certificate)?;
    let (ring, by) = (Ring::read(required(&claim.ring)?)?, read::measure(&claim.by)?);
    let Some(cover) = evidence.cover.as_ref().filter(|_| claim.minimal) else {
        return Err(invalid("it does not claim that its form is least"));
    };
    ensure!(
        cover.is_plain(),
        "its cover has the boxes of version 2, for large holes, and those have no checker in Coq"
    );
    let is_curve = claim.genus.is_some();
    let summary = Orbit { is_curve, ring: ring.to_string() }.comment(by);
    let (measure, tree) = (text::measure(by), cover::tree(ring, cover)?);
    let cover = format!("{}%Z\n{tree}", cover.outer);
    if !ring.is_integers() {
        ensure!(!is_curve, "the checker in Coq is for curves over Z, and this is over {ring}");
        let start = text::order_matrix("Imaginary", ring, &evidence.moves[0])?;
        let mut theorem = over_order(&claim, read::size_or_height(&claim.by)?, summary, ring)?;
        theorem.apply(format!("by_order_cover {measure} ({start}) {cover}"));
        return Ok(theorem);
    }

    let (group, sound) =
        if is_curve { ("GL2", "minimum_sound_GL2") } else { ("SL2", "minimum_sound") };
    let mut theorem = Theorem::new(summary, "StatementOrbits Minimum");
    theorem.reduction(&claim, audit)?;
    theorem.define("gamma", text::matrix(&claim.matrix)?);
    theorem.compute(format!("in_{group} gamma"));
    theorem.compute("transforms input gamma result");
    theorem.costs(&claim, by)?;
    let (genus, cost) = (items::genus(&claim.form), items::cost(by));
    let (orbit, start) =
        (format!("in_{group} M -> transforms input M G"), text::matrix(&evidence.moves[0])?);
    match by {
        Measure::FHeight => theorem.prove(
            format!("forall M G f h, {orbit} -> reduced_equation {genus} f h G ->\n    height result_f <= height f"),
            format!("Proofs.orbit_f_sound {genus} (height result_f) input gamma result"),
        ),
        _ => theorem.prove(
            format!("forall M G, {orbit} -> {cost} result <= {cost} G"),
            format!("Proofs.{sound} {measure} input ({cost} result) ({start}) {cover}"),
        ),
    }
    Ok(theorem)
}

/// A height over an order is seldom rational, so the theorem is about its square.
fn over_order(claim: &Claim, by: Measure, summary: String, ring: Ring) -> Checked<Theorem> {
    let mut theorem = Theorem::new(summary, "StatementOrders OrderMinimum");
    theorem.define("D", format!("({})%Z", ring.discriminant));
    theorem.define("input", text::order_form(ring, &claim.input)?);
    theorem.define("result", text::order_form(ring, &claim.form)?);
    theorem.define("gamma", text::order_matrix("Imaginary", ring, &claim.matrix)?);
    theorem.state("Imaginary.in_SL2 D gamma /\\ Imaginary.transforms D input gamma result");
    for (form, size, square) in [
        ("input", &claim.input_size, &claim.input_height_squared),
        ("result", &claim.size, &claim.height_squared),
    ] {
        let (size, square) = (read::rational(size)?, read::rational(required(square)?)?);
        theorem.state(format!(
            "Imaginary.size D {form} == {size} /\\ Imaginary.height_squared D {form} == {square}"
        ));
    }
    let measure = if by == Measure::Size { "size" } else { "height_squared" };
    theorem.state(format!(
        "forall M G, Imaginary.in_SL2 D M -> Imaginary.transforms D input M G ->\n    \
         Imaginary.{measure} D result <= Imaginary.{measure} D G"
    ));
    Ok(theorem)
}
