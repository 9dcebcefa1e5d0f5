//! Why a certificate is not accepted.

use std::fmt;

/// Why a certificate was not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rejection {
    /// It is malformed, or its evidence does not prove its claim.
    Invalid(String),
    /// Checking it would pass one of the [`Limits`](crate::Limits). It may or may not be valid.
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

pub(crate) fn invalid(reason: impl Into<String>) -> Rejection {
    Rejection::Invalid(reason.into())
}
