//! The Coq development of `proofs/coq`, as the start of a file that needs nothing beside it.

/// The definitions that the statements depend on.
const DEFINITIONS: [&str; 2] =
    [include_str!("../../proofs/coq/Statement.v"), include_str!("../../proofs/coq/Words.v")];

/// The checkers and their soundness, each file after those that it requires.
const PROOFS: [&str; 9] = [
    include_str!("../../proofs/coq/Sums.v"),
    include_str!("../../proofs/coq/Forms.v"),
    include_str!("../../proofs/coq/Bombieri.v"),
    include_str!("../../proofs/coq/Columns.v"),
    include_str!("../../proofs/coq/Slabs.v"),
    include_str!("../../proofs/coq/Checker.v"),
    include_str!("../../proofs/coq/Rational.v"),
    include_str!("../../proofs/coq/Minimum.v"),
    include_str!("../../proofs/coq/Gauss.v"),
];

const HEADER: &str = concat!(
    "(* Theorems written by sl2red ",
    env!("CARGO_PKG_VERSION"),
    ". To check them, run coqc (8.16) on this file, whose
   name must be an identifier: my_curves.v, not my-curves.v.

   Part 1 defines the terms that the theorems use. Part 2 holds checkers and their proofs of
   soundness; Coq checks it, so it need not be read. Part 3, at the end, holds the theorems. *)
"
);

/// The start of an exported file: the definitions, the checkers and their proofs.
pub fn preamble() -> String {
    let definitions: String = lines(&DEFINITIONS).flat_map(|line| [line, "\n"]).collect();
    let (mut required, mut proofs) = (String::new(), String::new());
    for line in lines(&PROOFS) {
        // Coq loads libraries only outside a module.
        if let Some(libraries) = line.strip_prefix("From Coq Require Export ") {
            required.extend(["From Coq Require ", libraries, "\n"]);
            proofs.extend(["Import ", libraries, "\n"]);
        } else {
            proofs.extend([line, "\n"]);
        }
    }
    // The module is never opened, so that no name in a statement can refer to it.
    format!(
        "{HEADER}\n(* PART 1: DEFINITIONS *)\n\n{definitions}\
         (* PART 2: CHECKERS *)\n\n{required}\nModule Proofs.\n\n{proofs}End Proofs.\n\n\
         (* PART 3: THEOREMS *)\n\nImport Proofs(cover(..), measure(..)).\nOpen Scope Q_scope.\n"
    )
}

/// The lines of some files, less those by which one requires another.
fn lines(files: &[&'static str]) -> impl Iterator<Item = &'static str> {
    let all = files.iter().flat_map(|file| file.lines().chain([""]));
    all.filter(|line| !line.starts_with("From SL2Red "))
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
