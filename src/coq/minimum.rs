//! The theorem that a form is the least of its orbit.

use super::statement::Theorem;
use super::{require_integers, text};
use crate::certificate::Certificate;
use crate::certificate::minimum::{CURVE_KIND, Claim, DROP, Evidence, LIST, Measure, SPLIT};
use crate::verify::{Audit, Checked, Rejection, ensure, read};

pub(super) fn theorem(certificate: &Certificate, audit: &mut Audit) -> Checked<Theorem> {
    let (claim, evidence): (Claim, Evidence) = read::parts(certificate)?;
    require_integers(&claim.ring)?;
    let Some(cover) = evidence.cover.as_ref().filter(|_| claim.minimal) else {
        return Err(Rejection::Invalid("it does not claim that its form is least".into()));
    };
    let is_curve = certificate.kind() == CURVE_KIND;
    let (group, measure) = (if is_curve { "GL2" } else { "SL2" }, claim.by.name());
    let mut theorem = Theorem::new(if is_curve {
        format!(
            "The new model's form 4f + h^2 has the least {measure} in the GL2(Z)-orbit of the input's."
        )
    } else {
        format!("The result has the least {measure} in the SL2(Z)-orbit of the input.")
    });
    if is_curve {
        state_models(&claim, &mut theorem, audit)?;
    }
    theorem.define("input", text::form(&claim.input)?);
    theorem.define("result", text::form(&claim.form)?);
    theorem.define("gamma", text::matrix(&claim.matrix)?);
    theorem.state(format!("in_{group} gamma /\\ transforms input gamma result"));

    theorem.state_measures("input", &claim.input_size, &claim.input_height_squared)?;
    let [size, height] = theorem.state_measures("result", &claim.size, &claim.height_squared)?;
    let (by, least) = match claim.by {
        Measure::Size => ("Size", size),
        Measure::Height => ("Height", height),
    };
    theorem.state(format!(
        "forall M G, in_{group} M -> transforms input M G -> {least} <= {measure} G"
    ));
    let (start, tree) = (text::matrix(&evidence.moves[0])?, tree(&cover.tree)?);
    theorem.proof =
        format!("Proofs.by_cover {by} ({start}) {}%Z\n{}", cover.outer, text::wrapped(&tree));
    Ok(theorem)
}

/// That the two forms are 4f + h² for the two models.
fn state_models(claim: &Claim, theorem: &mut Theorem, audit: &mut Audit) -> Checked {
    let missing = || Rejection::Invalid("a model of the curve is missing".into());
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

/// The letters of a cover, in preorder, as a term of the type `cover`.
fn tree(letters: &str) -> Checked<String> {
    // The children that each open `Split` still waits for.
    let (mut words, mut open) = (Vec::<String>::new(), Vec::<u8>::new());
    for letter in letters.bytes() {
        ensure!(words.is_empty() || !open.is_empty(), "the tree has letters left over");
        let mut word = String::from(match letter {
            SPLIT => "(Split",
            DROP => "Drop",
            LIST => "Last",
            _ => return Err(Rejection::Invalid("the tree has an unknown letter".into())),
        });
        if letter == SPLIT {
            open.push(2);
        } else {
            while open.pop_if(|waiting| *waiting == 1).is_some() {
                word.push(')');
            }
            if let Some(waiting) = open.last_mut() {
                *waiting = 1;
            }
        }
        words.push(word);
    }
    ensure!(!words.is_empty() && open.is_empty(), "the tree is incomplete");
    Ok(words.join(" "))
}
