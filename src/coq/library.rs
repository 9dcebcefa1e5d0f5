//! The Coq development of `proofs/coq`, and the parts of it that some theorems need.

use std::collections::BTreeSet;

macro_rules! sources {
    ($($name:ident)*) => {
        &[$((stringify!($name), include_str!(concat!("../../proofs/coq/", stringify!($name), ".v")))),*]
    };
}

/// The name and the text of each file, after those that it requires.
pub(super) const SOURCES: &[(&str, &str)] = sources! {
    Statement StatementOrbits StatementOrders StatementModels StatementCurves StatementHeightOfF StatementFactors
    StatementResultants StatementDiscriminants StatementCurveDiscriminants StatementMaps
    StatementWords StatementOrderWords StatementQuadratic
    Sums Rings Forms Derivatives Bombieri Boxes Columns Lattices Slabs Checker
    Rational Minimum Polynomials Orders OrderMinimum
    Primes Roots Divisors Search Actions Trees Models Changes Squares Curves Families
    Determinants Resultants Discriminants Classes BestModel Orbits HeightOfF Invariants
    RealOrbit Smallest Conjugation MapHeight Maps
    Words Gauss
};

/// How the names of the files begin that hold the definitions of the claims.
const DEFINITIONS: &str = "Statement";

/// How the line begins in which one file names the others that it requires.
const REQUIRE: &str = "From SL2Red Require Export ";

/// Some files, with all that they require.
pub(super) struct Library<'a>(BTreeSet<&'a str>);

impl<'a> Library<'a> {
    pub fn whole() -> Library<'a> {
        Library(SOURCES.iter().map(|(name, _)| *name).collect())
    }

    pub fn of(names: impl IntoIterator<Item = &'a str>) -> Library<'a> {
        let mut needed = BTreeSet::from_iter(names.into_iter().chain([DEFINITIONS]));
        for (name, text) in SOURCES.iter().rev() {
            if needed.contains(name) {
                let required = text.lines().filter_map(|line| line.strip_prefix(REQUIRE));
                needed.extend(required.flat_map(|names| names.trim_end_matches('.').split(' ')));
            }
        }
        Library(needed)
    }

    /// What the claims see: the files of definitions among the named, and none that only a checker needs.
    pub fn of_claims(names: &BTreeSet<&'a str>) -> Library<'a> {
        Library::of(names.iter().copied().filter(|name| name.starts_with(DEFINITIONS)))
    }

    pub fn without(&self, other: &Library<'a>) -> Library<'a> {
        Library(&self.0 - &other.0)
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    fn files(&self) -> impl Iterator<Item = &(&'static str, &'static str)> {
        SOURCES.iter().filter(|(name, _)| self.has(name))
    }

    pub fn names(&self) -> String {
        Vec::from_iter(self.files().map(|(name, _)| *name)).join(" ")
    }

    fn lines(&self, of_definitions: bool) -> impl Iterator<Item = &str> {
        let files = self.files().filter(move |x| x.0.starts_with(DEFINITIONS) == of_definitions);
        let is_blank = move |line: &&str| line.is_empty() && of_definitions;
        let kept = move |line: &&str| !line.starts_with(REQUIRE) && !is_blank(line);
        files.flat_map(move |(_, text)| text.lines().filter(kept).chain([""]))
    }

    pub fn definitions(&self) -> String {
        self.lines(true).flat_map(|line| [line, "\n"]).collect()
    }

    /// The lines that load Coq's own libraries, which may not stand in a module, and the module of the checkers.
    /// That is never opened, so no later name refers to it unasked.
    pub fn checkers(&self) -> [String; 2] {
        let (mut libraries, mut proofs) = (Vec::new(), String::from("Module Proofs.\n\n"));
        for line in self.lines(false) {
            if let Some(names) = line.strip_prefix("From Coq Require Export ") {
                libraries.push(names.trim_end_matches('.'));
                proofs.extend(["Import ", names, "\n"]);
            } else {
                proofs.extend([line, "\n"]);
            }
        }
        proofs += "End Proofs.\n";
        proofs.extend(self.has("Checker").then_some("Import Proofs(cover(..), measure(..)).\n"));
        let loading = format!("From Coq Require {}.\n", libraries.join(" "));
        [if libraries.is_empty() { String::new() } else { loading }, proofs]
    }
}
