//! The state of one verification: its budget, its explanation and its outcome.

use std::fmt;

use crate::Limits;
use crate::certificate::Certificate;

/// Why a certificate was not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rejection {
    /// It is malformed, or its evidence does not prove its claim.
    Invalid(String),
    /// Checking it would pass one of the [`Limits`]. It may or may not be valid.
    Limit(String),
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Rejection::Invalid(reason) | Rejection::Limit(reason)) = self;
        f.write_str(reason)
    }
}

impl std::error::Error for Rejection {}

pub(crate) type Checked<T = ()> = Result<T, Rejection>;

/// Rejects the certificate, with the given reason, unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($reason:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::verify::Rejection::Invalid(format!($($reason)+)));
        }
    };
}
pub(crate) use ensure;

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

/// No list of numbers may take more than 64 MiB.
const MAX_BITS_HELD: u64 = 1 << 29;

pub(crate) struct Audit<'a> {
    pub limits: &'a Limits,
    work_left: u64,
    unproved: Vec<String>,
    steps: Option<Vec<String>>,
}

impl<'a> Audit<'a> {
    pub fn new(certificate: &Certificate, limits: &'a Limits, explain: bool) -> Self {
        let bytes = certificate.claim.get().len() + certificate.evidence.get().len();
        let work_left = limits.verifier_work.saturating_mul(bytes.max(1000) as u64);
        Audit { limits, work_left, unproved: Vec::new(), steps: explain.then(Vec::new) }
    }

    /// Pays in advance for products or quotients of numbers of up to `bits` bits.
    pub fn charge(&mut self, products: u64, bits: u64) -> Checked {
        let words = bits / 64;
        self.spend(products, words.saturating_mul(words.isqrt()), bits)
    }

    /// Pays in advance for sums, shifts or small multiples of numbers of up to `bits` bits.
    pub fn charge_sums(&mut self, sums: u64, bits: u64) -> Checked {
        self.spend(sums, bits / 64, bits)
    }

    /// Asks in advance to hold `count` numbers of up to `bits` bits at once.
    pub fn reserve(&self, count: u64, bits: u64) -> Checked {
        if count.saturating_mul(bits.saturating_add(256)) > MAX_BITS_HELD {
            return Err(Rejection::Limit(
                "the check needs a list of numbers of more than 64 MiB".into(),
            ));
        }
        Ok(())
    }

    fn spend(&mut self, operations: u64, each: u64, bits: u64) -> Checked {
        self.reserve(1, bits)?;
        let work = operations.saturating_mul(each.saturating_add(16));
        self.work_left = self.work_left.checked_sub(work).ok_or_else(|| {
            let limit = self.limits.verifier_work;
            Rejection::Limit(format!(
                "the check needs more than {limit} operations for each byte (--max-verifier-work)"
            ))
        })?;
        Ok(())
    }

    /// Records a step that has been checked, in words that an author could quote.
    pub fn step(&mut self, sentence: impl FnOnce() -> String) {
        if let Some(steps) = &mut self.steps {
            steps.push(sentence());
        }
    }

    /// Records something that the claim itself marks as not proved.
    pub fn leave_open(&mut self, what: impl Into<String>) {
        self.unproved.push(what.into());
    }

    pub fn conclude(self, statement: String) -> Verified {
        Verified { statement, unproved: self.unproved, steps: self.steps.unwrap_or_default() }
    }
}
