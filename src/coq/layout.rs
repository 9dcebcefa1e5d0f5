//! Theorems with their definitions and checkers: in one file, or in a folder.

use super::library::{Library, SOURCES};
use super::statement::Parts;

const HEADER: &str = concat!(
    "(* Written by sl2red ",
    env!("CARGO_PKG_VERSION"),
    ". To check it, run coqc on this file, whose name must be an identifier:
   my_curves.v, not my-curves.v. "
);

/// The names that Coq 8.16 knows are deprecated in later versions.
const QUIET: &str = "Set Warnings \"-deprecated\".\n";
const RATIONALS: &str = "Open Scope Q_scope.\n";

/// That of an exported folder. Its first line marks it as one that may be replaced.
pub(crate) const MAKEFILE: &str = include_str!("../../proofs/coq/export.mk");

/// A whole file around the text of some [`theorem`](super::theorem)s, with only the definitions and
/// checkers that they need. The claims come before every checker, so no notation or definition
/// among those changes their meaning.
///
/// ```
/// use sl2red::{Certificate, Limits, coq};
///
/// let lines = std::fs::read_to_string("tests/certificates/v1/form-minimum.jsonl")?;
/// let certificate: Certificate = lines.lines().next().ok_or("no certificate")?.parse()?;
/// let file = coq::file(&coq::theorem(&certificate, 1, &Limits::default())?);
/// assert!(file.contains("Theorem theorem_1 :") && file.len() < coq::preamble().len());
/// assert!(file.find("Definition claim_1 ") < file.find("Module Proofs."));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn file(theorems: &str) -> String {
    let parts @ Parts { claims, proofs, numbers, needs } = &Parts::of(theorems);
    let seen = Library::of_claims(needs);
    let rest = Library::of(needs.iter().copied()).without(&seen);
    let [libraries, checkers] = rest.checkers();
    format!(
        "{HEADER}Read Parts 1, 2 and 4. *)\n{QUIET}\n(* PART 1: DEFINITIONS *)\n\n{}\
         (* PART 2: CLAIMS *)\n\n{RATIONALS}{claims}\n\
         (* The module of Part 3 must prove these, as they read here. *)\n\
         Module Type Claims.\n{}End Claims.\n{libraries}Module Checked : Claims.\n\n\
         (* PART 3: CHECKERS AND PROOFS *)\n\n{}{checkers}{proofs}\n\
         (* PART 4: THEOREMS *)\n\nEnd Checked.\n{}{}",
        seen.definitions(),
        parts.each(|k| format!("  Parameter theorem_{k} : claim_{k}.")),
        rest.definitions(),
        parts.each(|k| format!("Definition theorem_{k} : claim_{k} := Checked.theorem_{k}.")),
        closing(numbers)
    )
}

/// The start of a file that any theorem may follow: all the definitions, checkers and proofs.
/// Coq takes longer over it than over the start of a [`file()`], and it reads the claims after the checkers.
pub fn preamble() -> String {
    let whole = Library::whole();
    let [libraries, checkers] = whole.checkers();
    format!(
        "{HEADER}*)\n{QUIET}\n(* PART 1: DEFINITIONS *)\n\n{}(* PART 2: CHECKERS *)\n\n{libraries}\n{checkers}\n\
         (* PART 3: THEOREMS *)\n\n{RATIONALS}",
        whole.definitions()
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

/// The path and the text of each file of a folder that has these theorems under a name, which is an identifier.
/// The claims and the last file import nothing of the checkers.
pub(crate) fn folder(name: &str, theorems: &str) -> Vec<(String, String)> {
    let parts @ Parts { claims, proofs, numbers, needs } = &Parts::of(theorems);
    let import = |files: Library| format!("From SL2Red Require Import {}.\n", files.names());
    let claims = format!("{}{RATIONALS}{claims}", import(Library::of_claims(needs)));
    let proofs = format!(
        "{}From Claims Require Import {name}.\n{RATIONALS}{}",
        import(Library::of(needs.iter().copied())),
        proofs.replace("Proofs.", "")
    );
    let tie = |k| {
        format!("Definition theorem_{k} : Claims.{name}.claim_{k} := Proofs.{name}.theorem_{k}.")
    };
    let ties =
        format!("Require Claims.{name} Proofs.{name}.\n{}{}", parts.each(tie), closing(numbers));
    let library =
        SOURCES.iter().map(|(name, text)| (format!("library/{name}.v"), text.to_string()));
    let own = [("claims", claims), ("proofs", proofs), ("theorems", ties)];
    let own = own.map(|(folder, text)| (format!("{folder}/{name}.v"), text));
    [("Makefile".into(), MAKEFILE.into())].into_iter().chain(library).chain(own).collect()
}
