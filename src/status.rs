//! How an item ended, and so how the program exits.

use crate::error::{Error, ErrorKind};

/// The exit codes. A batch exits with the highest of its items', and `verify` with the lowest but 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    /// Done, proved, or equivalent.
    #[default]
    Done = 0,
    /// Refuted, not equivalent, or an invalid certificate.
    Refuted = 1,
    /// Bad input or usage, or output that could not be written.
    BadInput = 2,
    /// Undecided, or a stated limit was reached.
    Undecided = 3,
}

impl From<&Error> for Status {
    fn from(error: &Error) -> Self {
        match error.kind() {
            ErrorKind::Input => Status::BadInput,
            ErrorKind::Limit => Status::Undecided,
        }
    }
}
