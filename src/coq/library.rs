//! The Coq development of `proofs/coq`, as the start of a file that needs nothing beside it.

use std::collections::BTreeSet;

use super::statement;

macro_rules! sources {
    ($($name:ident)*) => {
        &[$((stringify!($name), include_str!(concat!("../../proofs/coq/", stringify!($name), ".v")))),*]
    };
}

/// The name and the text of each file, after those that it requires.
const SOURCES: &[(&str, &str)] = sources! {
    Statement StatementPolynomials StatementCurves StatementOrders StatementModels StatementCurveModels
    StatementWords StatementOrderWords StatementQuadratic
    Sums Rings Forms Derivatives Bombieri Boxes Columns Lattices Slabs Checker
    Rational Minimum Polynomials Curves Orders OrderMinimum
    Primes Roots Divisors Trees Models BestModel Squares BestCurve
    Words Gauss
};

/// How the names of the files begin that hold the definitions of the statements.
const DEFINITIONS: &str = "Statement";

/// How the line begins in which one file names the others that it requires.
const REQUIRE: &str = "From SL2Red Require Export ";

const HEADER: &str = concat!(
    "(* Theorems written by sl2red ",
    env!("CARGO_PKG_VERSION"),
    ". To check them, run coqc (8.16) on this file, whose
   name must be an identifier: my_curves.v, not my-curves.v.

   Part 1 defines the terms that the theorems use. Part 2 holds checkers and their proofs of
   soundness; Coq checks it, so it need not be read. Part 3, at the end, holds the theorems. *)
"
);

/// A whole file around the text of some [`theorem`](super::theorem)s, with only the definitions and
/// checkers that they need.
///
/// ```
/// use sl2red::{Certificate, Limits, coq};
///
/// let lines = std::fs::read_to_string("tests/certificates/v1/form-minimum.jsonl")?;
/// let certificate: Certificate = lines.lines().next().ok_or("no certificate")?.parse()?;
/// let file = coq::file(&coq::theorem(&certificate, 1, &Limits::default())?);
/// assert!(file.contains("Theorem theorem_1 :") && file.len() < coq::preamble().len());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn file(theorems: &str) -> String {
    let numbers: Vec<usize> = statement::numbers(theorems).collect();
    preamble_of(statement::needs(theorems).collect()) + theorems + &closing(&numbers)
}

/// The start of a file that any theorem may follow: all the definitions, checkers and proofs.
/// Coq takes longer over it than over the start of a [`file()`].
pub fn preamble() -> String {
    preamble_of(SOURCES.iter().map(|(name, _)| *name).collect())
}

/// The start of a file, from the named sources and those that they require.
fn preamble_of(mut needed: BTreeSet<&str>) -> String {
    needed.insert(DEFINITIONS);
    for (name, text) in SOURCES.iter().rev() {
        if needed.contains(name) {
            let required = text.lines().filter_map(|line| line.strip_prefix(REQUIRE));
            needed.extend(required.flat_map(|names| names.trim_end_matches('.').split(' ')));
        }
    }
    let (mut definitions, mut libraries, mut proofs) = <(String, String, String)>::default();
    for (name, text) in SOURCES.iter().filter(|(name, _)| needed.contains(name)) {
        for line in text.lines().chain([""]).filter(|line| !line.starts_with(REQUIRE)) {
            if name.starts_with(DEFINITIONS) {
                definitions.extend([line, "\n"]);
            } else if let Some(names) = line.strip_prefix("From Coq Require Export ") {
                // Coq loads libraries only outside a module.
                libraries.extend(["From Coq Require ", names, "\n"]);
                proofs.extend(["Import ", names, "\n"]);
            } else {
                proofs.extend([line, "\n"]);
            }
        }
    }
    // The module is never opened, so that no name in a statement can refer to it.
    let covers =
        if needed.contains("Checker") { "Import Proofs(cover(..), measure(..)).\n" } else { "" };
    format!(
        "{HEADER}\n(* PART 1: DEFINITIONS *)\n\n{definitions}\
         (* PART 2: CHECKERS *)\n\n{libraries}\nModule Proofs.\n\n{proofs}End Proofs.\n\n\
         (* PART 3: THEOREMS *)\n\n{covers}Open Scope Q_scope.\n"
    )
}

/// The end of an exported file. It has Coq list the axioms that the theorems with these numbers
/// rest on: there are none, so `coqc` prints `Closed under the global context`.
pub fn closing(numbers: &[usize]) -> String {
    // One such query costs as much as thirty proofs, so the theorems are bundled.
    const BUNDLE: usize = 500;
    let mut text = String::from("\n(* The axioms that the theorems rest on. *)\n");
    for (bundle, index) in numbers.chunks(BUNDLE).zip(1..) {
        text += &format!("Definition bundle_{index} :=\n");
        text.extend(bundle.iter().map(|number| format!("  let used := theorem_{number} in\n")));
        text += &format!("  tt.\nPrint Assumptions bundle_{index}.\n");
    }
    text
}
