//! A command run on items in memory. `Job` hands its work to the session of its thread, if there
//! is one, in place of reading files and printing.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::prelude::*;
use rayon::prelude::*;

use super::plain::Plain;
use crate::cli::commands::Command;
use crate::cli::renamed::Renamed;
use crate::error::{Error, ErrorKind};
use crate::report::Report;
use crate::syntax::renaming;
use crate::verify::Rejection;

/// Why an item has no result: the name of a class of `sl2red._errors`, a message and a column.
#[derive(Clone)]
pub(super) struct Failure(&'static str, String, Option<usize>);

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let class = match error.kind() {
            ErrorKind::Input => "InputError",
            ErrorKind::Limit => "LimitError",
        };
        Failure(class, error.message().to_owned(), error.column())
    }
}

impl From<Rejection> for Failure {
    fn from(rejection: Rejection) -> Self {
        match rejection {
            Rejection::Invalid(reason) => Failure("InvalidCertificate", reason, None),
            Rejection::Limit(reason) => Failure("LimitError", reason, None),
        }
    }
}

impl Failure {
    pub fn exception(self, py: Python) -> PyErr {
        let Failure(class, message, column) = self;
        let made =
            py.import("sl2red._errors").and_then(|x| x.call_method1(class, (message, column)));
        made.map_or_else(|error| error, PyErr::from_value)
    }
}

/// Does the work, and makes a failure of a panic.
pub(super) fn caught<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let cause = payload.downcast_ref::<String>().map(String::as_str);
        let cause = cause.or(payload.downcast_ref().copied()).unwrap_or("interrupted");
        Err(Failure("InternalError", format!("a fault in sl2red: {cause}"), None))
    })
}

type Outcomes = Vec<Result<Plain, Failure>>;

pub(in crate::cli) struct Session {
    /// `None` stands for the item that the command itself names.
    items: Vec<Option<String>>,
    draws: bool,
}

thread_local! {
    static WAITING: Cell<Option<Session>> = const { Cell::new(None) };
    static SERVED: Cell<Option<Outcomes>> = const { Cell::new(None) };
}

/// The outcome of each item. What the command sets up, such as a field, serves for them all.
pub(super) fn run(command: &Command, items: Vec<Option<String>>, draws: bool) -> Outcomes {
    let count = items.len();
    WAITING.set(Some(Session { items, draws }));
    let served = caught(|| {
        command.run()?;
        Ok(SERVED.take().expect("every command has a job"))
    });
    served.unwrap_or_else(|failure| (0..count).map(|_| Err(failure.clone())).collect())
}

impl Session {
    pub fn take() -> Option<Session> {
        WAITING.take()
    }

    pub fn serve<R: Report>(
        self,
        own_item: Option<&str>,
        solve: impl Fn(&str) -> crate::error::Result<R> + Sync,
        draw: impl Fn(&R) -> crate::error::Result<String> + Sync,
    ) {
        let one = |item: &Option<String>| {
            caught(|| {
                crate::limits::heed_interrupt();
                let text = item.as_deref().or(own_item).unwrap_or_default();
                let (result, renamed) = renaming::watch(|| solve(text));
                Ok(match self.draws {
                    true => Plain::Text(draw(&result?)?),
                    false => Plain::result(&Renamed::new(&result?, text, renamed)),
                })
            })
        };
        SERVED.set(Some(match &self.items[..] {
            [item] => vec![one(item)],
            items => items.par_iter().with_max_len(1).map(one).collect(),
        }));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_failure() {
        let Err(Failure(class, message, _)) = caught::<()>(|| panic!("{} ways", 2)) else {
            unreachable!()
        };
        assert_eq!((class, &*message), ("InternalError", "a fault in sl2red: 2 ways"));
    }
}
