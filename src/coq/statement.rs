//! The layout of one theorem.

use malachite_base::num::arithmetic::traits::CheckedSqrt;
use malachite_q::Rational;

use super::text;
use crate::verify::{Checked, Rejection, read};

/// Some named values, a conjunction of facts about them, and the tactic that proves it.
pub(super) struct Theorem {
    summary: String,
    definitions: String,
    facts: Vec<String>,
    pub proof: String,
}

impl Theorem {
    pub fn new(summary: String) -> Theorem {
        Theorem { summary, definitions: String::new(), facts: Vec::new(), proof: String::new() }
    }

    pub fn define(&mut self, name: &str, value: String) {
        self.definitions += &format!("  let {name} := {value} in\n");
    }

    pub fn state(&mut self, fact: String) {
        self.facts.push(fact);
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

    pub fn print(&self, number: usize, label: Option<&str>) -> String {
        let Theorem { summary, definitions, facts, proof } = self;
        let label = label.map(|label| format!("{}: ", text::label(label))).unwrap_or_default();
        let facts = facts.join(" /\\\n  ");
        format!(
            "\n(* {label}{summary} *)\nTheorem theorem_{number} :\n{definitions}  {facts}.\n\
             Proof.\n  {proof}.\nQed.\n"
        )
    }
}

/// The numbers of the theorems in a text that [`Theorem::print`] wrote.
pub(crate) fn numbers(theorems: &str) -> impl Iterator<Item = usize> {
    let number =
        |line: &str| line.strip_prefix("Theorem theorem_")?.strip_suffix(" :")?.parse().ok();
    theorems.lines().filter_map(number)
}
