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

/// What a check gives, or `None` if it fails for any reason but a limit. Nothing else may look into a
/// [`Checked`]. `None` proves nothing: it only sends the caller on to another attempt.
pub(crate) fn attempt<T>(outcome: Checked<T>) -> Checked<Option<T>> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(Rejection::Invalid(_)) => Ok(None),
        Err(limit) => Err(limit),
    }
}
