//! Why an operation gave no result.

use std::fmt;

/// The two reasons for a refusal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is malformed, or outside the domain of the operation.
    Input,
    /// One of the [`Limits`](crate::Limits) was reached.
    Limit,
}

/// A refusal: its cause and, for text input, its place.
///
/// ```
/// # #[cfg(feature = "engine")] {
/// use sl2red::{ErrorKind, Form};
///
/// let error = "x^3 + * y^3".parse::<Form>().unwrap_err();
/// assert_eq!((error.kind(), error.column()), (ErrorKind::Input, Some(7)));
/// # }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    column: Option<usize>,
}

/// The result of an operation that may refuse its input.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn input(message: impl Into<String>) -> Self {
        Error { kind: ErrorKind::Input, message: message.into(), column: None }
    }

    /// The message should name the limit's value, and the field of [`Limits`](crate::Limits) that raises it.
    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Error { kind: ErrorKind::Limit, message: message.into(), column: None }
    }

    /// Places the error at a character of the text that was read, counted from 1.
    #[cfg(feature = "engine")]
    pub(crate) fn at(self, column: usize) -> Self {
        Error { column: Some(column), ..self }
    }

    /// The same error, said to lie in something other than the item itself.
    #[cfg(feature = "engine")]
    pub(crate) fn within(&self, place: impl fmt::Display) -> Self {
        Error { kind: self.kind, message: format!("{place}: {self}"), column: None }
    }

    /// Whether the input was bad or a limit was reached.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The offending character of the text that was read, counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.column
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.column {
            Some(column) => write!(f, "column {column}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for Error {}

/// A message in the words of the command line: `Limits::effort` becomes `--max-effort`, and
/// "the option `ring`" becomes `--ring`.
pub(crate) fn with_flags(message: &str) -> String {
    let renamed = |message: &str, (before, after): (&str, &str), flag: &str| {
        let mut parts = message.split(before);
        let start = parts.next().unwrap_or_default().to_owned();
        parts.fold(start, |text, part| {
            let (name, rest) = part.split_at(
                part.find(|c: char| c != '_' && !c.is_ascii_lowercase()).unwrap_or(part.len()),
            );
            text + flag + &name.replace('_', "-") + rest.strip_prefix(after).unwrap_or(rest)
        })
    };
    renamed(&renamed(message, ("Limits::", ""), "--max-"), ("the option `", "`"), "--")
}
