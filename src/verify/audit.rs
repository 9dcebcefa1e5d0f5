//! The state of one verification: its limits, its explanation and its outcome.

use super::budget;
use crate::certificate::Certificate;
use crate::limits::Limits;

/// Rejects the certificate, with the given reason, unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($reason:tt)+) => {
        let holds: bool = $condition;
        $crate::verify::budget::check()?;
        if !holds {
            return Err($crate::verify::Rejection::Invalid(format!($($reason)+)));
        }
    };
}
pub(crate) use ensure;

/// Defines the sentences of `--explain`, in a module `steps` beside the checks. Each becomes a
/// function of the audit and of the values that it shows.
macro_rules! sentences {
    ($($name:ident($($value:ident),*) = $text:literal;)*) => {$(
        pub(super) fn $name(audit: &mut $crate::verify::Audit $(, $value: impl std::fmt::Display)*) {
            audit.step(|| format!($text));
        }
    )*};
}
pub(crate) use sentences;

/// What an accepted certificate proves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Verified {
    statement: String,
    unproved: Vec<String>,
    steps: Vec<String>,
}

impl Verified {
    /// What is proved, in a sentence.
    pub fn statement(&self) -> &str {
        &self.statement
    }

    /// What the certificate itself leaves open. It is empty for a complete result.
    pub fn unproved(&self) -> &[String] {
        &self.unproved
    }

    /// The steps of the argument, if they were asked for with [`explain`](crate::explain).
    pub fn steps(&self) -> &[String] {
        &self.steps
    }
}

pub(crate) struct Audit<'a> {
    pub limits: &'a Limits,
    unproved: Vec<String>,
    steps: Option<Vec<String>>,
}

impl<'a> Audit<'a> {
    /// Starts a verification, with a fresh budget.
    pub fn new(certificate: &Certificate, limits: &'a Limits, explain: bool) -> Self {
        let bytes = certificate.claim.get().len() + certificate.evidence.get().len();
        budget::open(limits.verifier_work, bytes);
        Audit { limits, unproved: Vec::new(), steps: explain.then(Vec::new) }
    }

    /// Records a step that has been checked, in words that an author could quote.
    pub fn step(&mut self, sentence: impl FnOnce() -> String) {
        if let Some(steps) = &mut self.steps {
            steps.push(sentence());
        }
    }

    /// Runs a check, and gives its steps instead of recording them.
    pub fn apart<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> (T, Vec<String>) {
        let before = self.steps.replace(Vec::new());
        (check(self), std::mem::replace(&mut self.steps, before).unwrap_or_default())
    }

    /// Records something that the claim itself marks as not proved.
    pub fn leave_open(&mut self, what: impl Into<String>) {
        self.unproved.push(what.into());
    }

    pub fn conclude(self, statement: String) -> Verified {
        Verified { statement, unproved: self.unproved, steps: self.steps.unwrap_or_default() }
    }
}
