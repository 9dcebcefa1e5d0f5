//! The layout of one theorem.

use malachite_base::num::arithmetic::traits::CheckedSqrt;
use malachite_q::Rational;

use super::text;
use crate::certificate::minimum::Measure;
use crate::certificate::reduction::Claim;
use crate::verify::read::required;
use crate::verify::{Checked, Rejection, read};

/// How the line of a proof begins that names the files of the development that it needs.
const NEEDS: &str = "  (* Needs: ";

/// Some named values, a conjunction of facts about them, and the tactics that prove it.
pub(super) struct Theorem {
    summary: String,
    definitions: String,
    facts: Vec<String>,
    needs: &'static str,
    tactics: Vec<String>,
}

impl Theorem {
    /// `needs` has the names of the files that hold its definitions and tactics, with spaces between.
    pub fn new(summary: String, needs: &'static str) -> Theorem {
        Theorem {
            summary,
            definitions: String::new(),
            facts: Vec::new(),
            needs,
            tactics: Vec::new(),
        }
    }

    pub fn define(&mut self, name: &str, value: String) {
        self.definitions += &format!("  let {name} := {value} in\n");
    }

    pub fn state(&mut self, fact: String) {
        self.facts.push(fact);
    }

    /// Goes on with a tactic of the development.
    pub fn apply(&mut self, tactic: String) {
        self.tactics.push(format!("Proofs.{tactic}"));
    }

    /// States the size and the height of a named form, and returns them.
    pub fn state_measures(
        &mut self,
        form: &str,
        size: &str,
        height_squared: &str,
    ) -> Checked<[Rational; 2]> {
        let (size, square) = (read::rational(size)?, read::rational(height_squared)?);
        let height = (square >= 0).then(|| square.checked_sqrt()).flatten();
        let height = height.ok_or_else(|| Rejection::Invalid("a height is not rational".into()))?;
        self.state(format!("size {form} == {size} /\\ height {form} == {height}"));
        Ok([size, height])
    }

    /// States the measures of `input` and `result`, and returns the one that is least.
    pub fn state_costs(&mut self, claim: &Claim, by: Measure) -> Checked<Rational> {
        self.state_measures("input", &claim.input_size, required(&claim.input_height_squared)?)?;
        let [size, height] =
            self.state_measures("result", &claim.size, required(&claim.height_squared)?)?;
        Ok(if by == Measure::Size { size } else { height })
    }

    pub fn print(&self, number: usize, label: Option<&str>) -> String {
        let Theorem { summary, definitions, facts, needs, tactics } = self;
        let label = label.map(|label| format!("{}: ", text::label(label))).unwrap_or_default();
        let (facts, proof) = (facts.join(" /\\\n  "), tactics.join("; "));
        format!(
            "\n(* {label}{summary} *)\nTheorem theorem_{number} :\n{definitions}  {facts}.\n\
             Proof.\n{NEEDS}{needs} *)\n  {proof}.\nQed.\n"
        )
    }
}

/// The numbers of the theorems in a text that [`Theorem::print`] wrote.
pub(super) fn numbers(theorems: &str) -> impl Iterator<Item = usize> {
    let number =
        |line: &str| line.strip_prefix("Theorem theorem_")?.strip_suffix(" :")?.parse().ok();
    theorems.lines().filter_map(number)
}

/// The files that the theorems in such a text need.
pub(super) fn needs(theorems: &str) -> impl Iterator<Item = &str> {
    let lists = theorems.lines().filter_map(|line| line.strip_prefix(NEEDS)?.strip_suffix(" *)"));
    lists.flat_map(|list| list.split(' '))
}
