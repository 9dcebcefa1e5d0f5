//! The layout of one claim with its proof, and how the two are taken apart again.

use std::collections::BTreeSet;
use std::fmt::Display;

use super::text;

/// How the line of a proof begins that names the files of the development that it needs.
const NEEDS: &str = "  (* Needs: ";
const THEOREM: &str = "Theorem theorem_";
/// Short phrases share a line of this many characters.
const WIDTH: usize = 110;

/// Some named values, a conjunction of facts about them, and the steps that prove it.
#[derive(Default)]
pub(super) struct Theorem {
    pub summary: String,
    left: String,
    definitions: Vec<(String, String)>,
    facts: Vec<String>,
    /// What the next fact starts with.
    comment: String,
    needs: BTreeSet<&'static str>,
    steps: Vec<String>,
}

impl Theorem {
    pub fn new(summary: String, needs: &'static str) -> Theorem {
        let mut theorem = Theorem { summary, ..Theorem::default() };
        theorem.need(needs);
        theorem
    }

    /// Names some files, with spaces between. The claim sees only the `Statement` files that are named, and theirs.
    pub fn need(&mut self, files: &'static str) {
        self.needs.extend(files.split(' '));
    }

    /// Names a value in the claim.
    pub fn define(&mut self, name: &str, value: impl Display) {
        self.definitions.push((name.into(), value.to_string()));
    }

    /// Names a value in the proof alone.
    pub fn pose(&mut self, name: &str, value: impl Display) {
        self.steps.push(format!("pose ({name} := {value})"));
    }

    /// Names what a lemma of the development shows, once the kernel has done its computation.
    pub fn know(&mut self, name: &str, lemma: impl Display) {
        self.steps.push(format!("Proofs.know (Proofs.{lemma}); intro {name}"));
    }

    /// Adds a fact that a later tactic proves.
    pub fn state(&mut self, fact: impl Display) {
        self.facts.push(format!("{}{fact}", std::mem::take(&mut self.comment)));
    }

    /// Says in the comment that the certificate claims this too.
    pub fn leave(&mut self, what: &str) {
        self.left += &format!(" Not stated: {what}.");
    }

    /// Puts some words of this crate's own before the next fact.
    pub fn comment(&mut self, words: &str) {
        self.comment = format!("(* {words} *)\n  ");
    }

    /// Goes on with a tactic of the development.
    pub fn apply(&mut self, tactic: impl Display) {
        self.steps.push(format!("Proofs.{tactic}"));
    }

    /// Adds a fact that is no conjunction, with the term that proves it after a computation or none.
    pub fn prove(&mut self, fact: impl Display, term: impl Display) {
        self.state(fact);
        self.apply(format!("fact ({term})"));
    }

    /// Adds an equation or an inequality of numbers, or a fact about one integer matrix.
    pub fn compute(&mut self, fact: impl Display) {
        self.state(fact);
        self.apply("computed");
    }

    fn conjunction(&self) -> String {
        let closed = |(k, fact): (usize, &String)| match fact.split_once("forall") {
            _ if k + 1 == self.facts.len() => format!("{fact}."),
            Some((comment, rest)) => format!("{comment}(forall{rest}) /\\"),
            None => format!("{fact} /\\"),
        };
        packed(self.facts.iter().enumerate().map(closed))
    }

    pub fn print(&self, number: usize, label: Option<&str>) -> String {
        let label = label.map(|label| format!("{}: ", text::label(label))).unwrap_or_default();
        let definitions =
            packed(self.definitions.iter().map(|(name, x)| format!("let {name} := {x} in")));
        let names = String::from_iter(self.definitions.iter().flat_map(|(name, _)| [" ", name]));
        let needs = Vec::from_iter(self.needs.iter().copied()).join(" ");
        format!(
            "\n(* {label}{}{} *)\nDefinition claim_{number} : Prop :={definitions}{}\n\
             {THEOREM}{number} : claim_{number}.\nProof.\n{NEEDS}{needs} *)\n  \
             cbv delta [claim_{number}]; intros{names}.\n  {}.\nQed.\n",
            self.summary,
            self.left,
            self.conjunction(),
            self.steps.join(".\n  ")
        )
    }
}

/// Phrases on indented lines. A comment starts a line, and a quantifier has its own.
fn packed(phrases: impl Iterator<Item = String>) -> String {
    let (mut text, mut room) = (String::new(), 0);
    for phrase in phrases {
        let is_alone = phrase.contains("forall");
        let fits = phrase.len() < room && !is_alone && !phrase.starts_with("(*");
        let last_line = phrase.lines().last().map_or(0, str::len);
        room = if is_alone {
            0
        } else if fits {
            room - 1
        } else {
            WIDTH
        }
        .saturating_sub(last_line);
        text.extend([if fits { " " } else { "\n  " }, &phrase]);
    }
    text
}

/// A text that [`Theorem::print`] wrote, with its claims apart from their proofs.
#[derive(Default)]
pub(super) struct Parts<'a> {
    pub claims: String,
    pub proofs: String,
    pub numbers: Vec<usize>,
    pub needs: BTreeSet<&'a str>,
}

impl<'a> Parts<'a> {
    pub fn of(theorems: &'a str) -> Parts<'a> {
        let (mut parts, mut is_proof) = (Parts::default(), false);
        for line in theorems.lines() {
            let number =
                line.strip_prefix(THEOREM).and_then(|x| x.split_once(" :")?.0.parse().ok());
            if let Some(number) = number {
                parts.numbers.push(number);
                parts.proofs.push('\n');
                is_proof = true;
            }
            let needs = line.strip_prefix(NEEDS).and_then(|x| x.strip_suffix(" *)"));
            parts.needs.extend(needs.iter().flat_map(|list| list.split(' ')));
            if is_proof { &mut parts.proofs } else { &mut parts.claims }.extend([line, "\n"]);
            is_proof &= line != "Qed.";
        }
        parts
    }

    /// A line for each theorem.
    pub fn each(&self, line: impl Fn(usize) -> String) -> String {
        self.numbers.iter().map(|&number| line(number) + "\n").collect()
    }
}
