//! The theorem that a form is the least of its orbit.

use super::statement::Theorem;
use super::{cover, text};
use crate::certificate::Certificate;
use crate::certificate::minimum::{Evidence, Measure};
use crate::certificate::reduction::Claim;
use crate::certificate::sentence::Orbit;
use crate::verify::read::required;
use crate::verify::ring::Ring;
use crate::verify::{Audit, Checked, ensure, invalid, read};

pub(super) fn theorem(certificate: &Certificate, audit: &mut Audit) -> Checked<Theorem> {
    let (claim, evidence): (Claim, Evidence) = read::parts(certificate)?;
    let (ring, by) = (Ring::read(required(&claim.ring)?)?, read::size_or_height(&claim.by)?);
    let Some(cover) = evidence.cover.as_ref().filter(|_| claim.minimal) else {
        return Err(invalid("it does not claim that its form is least"));
    };
    ensure!(
        cover.is_plain(),
        "its cover has the boxes of version 2, for large holes, and those have no checker in Coq"
    );
    let is_curve = claim.genus.is_some();
    let summary = Orbit { is_curve, ring: ring.to_string() }.comment(by);
    let (mut theorem, tactic, start) = if ring.is_integers() {
        (over_integers(&claim, by, summary, audit)?, "by_cover", text::matrix(&evidence.moves[0])?)
    } else {
        ensure!(!is_curve, "the checker in Coq is for curves over Z, and this is over {ring}");
        let start = text::order_matrix("Imaginary", ring, &evidence.moves[0])?;
        (over_order(&claim, by, summary, ring)?, "by_order_cover", start)
    };
    let (by, outer, tree) = (text::measure(by), cover.outer, cover::tree(ring, cover)?);
    theorem.apply(format!("{tactic} {by} ({start}) {outer}%Z\n{tree}"));
    Ok(theorem)
}

fn over_integers(claim: &Claim, by: Measure, summary: String, audit: &Audit) -> Checked<Theorem> {
    let (group, needs) =
        if claim.genus.is_some() { ("GL2", "Minimum Curves") } else { ("SL2", "Minimum") };
    let (mut theorem, measure) = (Theorem::new(summary, needs), by.name());
    if let Some(genus) = claim.genus {
        state_models(genus, claim, &mut theorem, audit)?;
        theorem.apply("by_curves".into());
    }
    theorem.define("input", text::form(&claim.input)?);
    theorem.define("result", text::form(&claim.form)?);
    theorem.define("gamma", text::matrix(&claim.matrix)?);
    theorem.state(format!("in_{group} gamma /\\ transforms input gamma result"));

    let least = theorem.state_costs(claim, by)?;
    theorem.state(format!(
        "forall M G, in_{group} M -> transforms input M G -> {least} <= {measure} G"
    ));
    Ok(theorem)
}

/// A height over an order is seldom rational, so the theorem is about its square.
fn over_order(claim: &Claim, by: Measure, summary: String, ring: Ring) -> Checked<Theorem> {
    let mut theorem = Theorem::new(summary, "OrderMinimum");
    theorem.define("D", format!("({})%Z", ring.discriminant));
    theorem.define("input", text::order_form(ring, &claim.input)?);
    theorem.define("result", text::order_form(ring, &claim.form)?);
    theorem.define("gamma", text::order_matrix("Imaginary", ring, &claim.matrix)?);
    theorem.state("Imaginary.in_SL2 D gamma /\\ Imaginary.transforms D input gamma result".into());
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
    let least = read::rational(required(&claim.costs(by))?[1])?;
    theorem.state(format!(
        "forall M G, Imaginary.in_SL2 D M -> Imaginary.transforms D input M G ->\n    \
         {least} <= Imaginary.{measure} D G"
    ));
    Ok(theorem)
}

/// That the two forms are 4f + h² for the two models.
fn state_models(genus: u64, claim: &Claim, theorem: &mut Theorem, audit: &Audit) -> Checked {
    for (form, f, h) in [("input", &claim.input_f, &claim.input_h), ("result", &claim.f, &claim.h)]
    {
        for (letter, list) in [("f", f), ("h", h)] {
            read::degree_within_limit(required(list)?.len() / 2, audit)?;
            let list = text::list(text::integers(required(list)?)?) + "%Z";
            theorem.define(&format!("{form}_{letter}"), list);
        }
        theorem.state(format!("form_of_curve {genus} {form}_f {form}_h {form}"));
    }
    Ok(())
}
