//! The theorem that a form is the least of its orbit.

use super::statement::Theorem;
use super::{cover, text};
use crate::certificate::Certificate;
use crate::certificate::minimum::{CURVE_KIND, Claim, Evidence, Measure};
use crate::verify::ring::Ring;
use crate::verify::{Audit, Checked, ensure, invalid, read};

pub(super) fn theorem(certificate: &Certificate, audit: &mut Audit) -> Checked<Theorem> {
    let (claim, evidence): (Claim, Evidence) = read::parts(certificate)?;
    let ring = Ring::read(&claim.ring)?;
    let Some(cover) = evidence.cover.as_ref().filter(|_| claim.minimal) else {
        return Err(invalid("it does not claim that its form is least"));
    };
    ensure!(
        cover.is_plain(),
        "its cover has the boxes of version 2, for large holes, and those have no checker in Coq"
    );
    let is_curve = certificate.kind() == CURVE_KIND;
    let (mut theorem, tactic, start) = if ring.is_integers() {
        (over_integers(&claim, is_curve, audit)?, "by_cover", text::matrix(&evidence.moves[0])?)
    } else {
        ensure!(!is_curve, "the checker in Coq is for curves over Z, and this is over {ring}");
        let start = text::order_matrix("Imaginary", ring, &evidence.moves[0])?;
        (over_order(&claim, ring)?, "by_order_cover", start)
    };
    let (by, outer, tree) = (text::measure(claim.by), cover.outer, cover::tree(ring, cover)?);
    theorem.apply(format!("{tactic} {by} ({start}) {outer}%Z\n{tree}"));
    Ok(theorem)
}

fn over_integers(claim: &Claim, is_curve: bool, audit: &mut Audit) -> Checked<Theorem> {
    let (group, measure) = (if is_curve { "GL2" } else { "SL2" }, claim.by.name());
    let mut theorem;
    if is_curve {
        let summary = format!(
            "The new model's form 4f + h^2 has the least {measure} in the GL2(Z)-orbit of the input's."
        );
        theorem = Theorem::new(summary, "Minimum Curves");
        state_models(claim, &mut theorem, audit)?;
        theorem.apply("by_curves".into());
    } else {
        let summary =
            format!("The result has the least {measure} in the SL2(Z)-orbit of the input.");
        theorem = Theorem::new(summary, "Minimum");
    }
    theorem.define("input", text::form(&claim.input)?);
    theorem.define("result", text::form(&claim.form)?);
    theorem.define("gamma", text::matrix(&claim.matrix)?);
    theorem.state(format!("in_{group} gamma /\\ transforms input gamma result"));

    theorem.state_measures("input", &claim.input_size, &claim.input_height_squared)?;
    let [size, height] = theorem.state_measures("result", &claim.size, &claim.height_squared)?;
    let least = if claim.by == Measure::Size { size } else { height };
    theorem.state(format!(
        "forall M G, in_{group} M -> transforms input M G -> {least} <= {measure} G"
    ));
    Ok(theorem)
}

/// A height over an order is seldom rational, so the theorem is about its square.
fn over_order(claim: &Claim, ring: Ring) -> Checked<Theorem> {
    let summary = format!(
        "The result has the least {} in the SL2({ring})-orbit of the input.",
        claim.by.name()
    );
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
        let (size, square) = (read::rational(size)?, read::rational(square)?);
        theorem.state(format!(
            "Imaginary.size D {form} == {size} /\\ Imaginary.height_squared D {form} == {square}"
        ));
    }
    let (measure, least) = match claim.by {
        Measure::Size => ("size", read::rational(&claim.size)?),
        Measure::Height => ("height_squared", read::rational(&claim.height_squared)?),
    };
    theorem.state(format!(
        "forall M G, Imaginary.in_SL2 D M -> Imaginary.transforms D input M G ->\n    \
         {least} <= Imaginary.{measure} D G"
    ));
    Ok(theorem)
}

/// That the two forms are 4f + h² for the two models.
fn state_models(claim: &Claim, theorem: &mut Theorem, audit: &mut Audit) -> Checked {
    let missing = || invalid("a model of the curve is missing");
    let genus = claim.genus.ok_or_else(missing)?;
    for (form, f, h) in [("input", &claim.input_f, &claim.input_h), ("result", &claim.f, &claim.h)]
    {
        for (letter, list) in [("f", f), ("h", h)] {
            let list = text::polynomial(list.as_ref().ok_or_else(missing)?, audit)?;
            theorem.define(&format!("{form}_{letter}"), list);
        }
        theorem.state(format!("form_of_curve {genus} {form}_f {form}_h {form}"));
    }
    Ok(())
}
