//! Certificates as theorems for the Coq proof assistant.
//!
//! A file is the [`preamble`], any number of [`theorem`]s and the [`closing`]. `coqc` checks it with
//! nothing but Coq's standard library. Whoever reads the statements need not trust this crate.

mod library;
mod minimum;
mod text;

use crate::certificate::minimum::{CURVE_KIND, FORM_KIND};
use crate::verify::ring::Ring;
use crate::verify::{Audit, Checked, Rejection, ensure, read};
use crate::{Certificate, Error, Limits, Result};

pub use library::{closing, preamble};

/// A certificate's claim as `theorem_NUMBER`, with its proof, to follow the [`preamble`].
///
/// The certificate is not verified here: if its claim is false, Coq rejects the proof. The error
/// says why a certificate has no theorem, such as its kind or its ring.
///
/// ```
/// use sl2red::{Certificate, Limits, coq};
///
/// let line = include_str!("../../tests/certificates/v1/form-minimum.jsonl").lines().next().unwrap();
/// let theorem = coq::theorem(&line.parse::<Certificate>()?, 1, &Limits::default())?;
/// let file = coq::preamble() + &theorem;
/// assert!(file.contains("Theorem theorem_1 :"));
/// # Ok::<(), sl2red::Error>(())
/// ```
pub fn theorem(certificate: &Certificate, number: usize, limits: &Limits) -> Result<String> {
    let audit = &mut Audit::new(certificate, limits, false);
    let theorem = match certificate.kind() {
        FORM_KIND | CURVE_KIND => minimum::theorem(certificate, audit),
        kind => Err(Rejection::Invalid(format!(
            "the kind {:?} has no checker in Coq",
            read::excerpt(kind)
        ))),
    };
    match theorem {
        Ok(theorem) => Ok(theorem.print(number, certificate.label())),
        Err(Rejection::Invalid(reason)) => Err(Error::input(reason)),
        Err(Rejection::Limit(reason)) => Err(Error::limit(reason)),
    }
}

/// The numbers of the theorems in a text that [`theorem`] wrote.
pub(crate) fn numbers(theorems: &str) -> impl Iterator<Item = usize> {
    let number =
        |line: &str| line.strip_prefix("Theorem theorem_")?.strip_suffix(" :")?.parse().ok();
    theorems.lines().filter_map(number)
}

fn require_integers(ring: &str) -> Checked {
    let ring = Ring::read(ring)?;
    ensure!(ring.is_integers(), "the checker in Coq is for Z, and this is over {ring}");
    Ok(())
}

/// Some named values, a conjunction of facts about them, and the tactic that proves it.
struct Theorem {
    summary: String,
    definitions: String,
    facts: Vec<String>,
    proof: String,
}

impl Theorem {
    fn new(summary: String) -> Theorem {
        Theorem { summary, definitions: String::new(), facts: Vec::new(), proof: String::new() }
    }

    fn define(&mut self, name: &str, value: String) {
        self.definitions += &format!("  let {name} := {value} in\n");
    }

    fn state(&mut self, fact: String) {
        self.facts.push(fact);
    }

    fn print(&self, number: usize, label: Option<&str>) -> String {
        let Theorem { summary, definitions, facts, proof } = self;
        let label = label.map(|label| format!("{}: ", text::label(label))).unwrap_or_default();
        let facts = facts.join(" /\\\n  ");
        format!(
            "\n(* {label}{summary} *)\nTheorem theorem_{number} :\n{definitions}  {facts}.\n\
             Proof.\n  {proof}.\nQed.\n"
        )
    }
}
