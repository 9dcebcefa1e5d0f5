//! A command run on items in memory, in place of files: the result of each, or why it has none.

use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::prelude::*;
use rayon::prelude::*;

use super::plain::Plain;
use crate::cli::commands::Command;
use crate::cli::request::Question;
use crate::error::{Error, ErrorKind, with_flags};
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
        Failure(class, with_flags(error.message()), error.column())
    }
}

impl From<Rejection> for Failure {
    fn from(rejection: Rejection) -> Self {
        match rejection {
            Rejection::Invalid(reason) => Failure("InvalidCertificate", reason, None),
            Rejection::Limit(reason) => Failure("LimitError", with_flags(&reason), None),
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

/// The outcome of each item, where `None` stands for the one that the command itself names. What the
/// command sets up, such as a field, serves for them all.
pub(super) fn run(
    command: &Command,
    items: &[Option<String>],
    wants_figure: bool,
) -> Vec<Result<Plain, Failure>> {
    let prepared = caught(|| Ok(command.request()?));
    let one = |item: &Option<String>| {
        let (job, request) = prepared.as_ref().map_err(Clone::clone)?;
        let partners = &Vec::from_iter(request.partners.iter().map(|partner| partner.text));
        caught(|| {
            crate::limits::heed_interrupt();
            let item = item.as_deref().or(request.item).unwrap_or_default();
            let answer = request.answer(&Question { item, partners, row: None, wants_figure })?;
            Ok(answer
                .figure
                .map_or_else(|| Plain::result(&*answer.report), |x| Plain::Text(x.svg(job.bare))))
        })
    };
    match items.len() == 1 || prepared.as_ref().is_ok_and(|(_, request)| request.is_in_order) {
        true => items.iter().map(one).collect(),
        false => items.par_iter().with_max_len(1).map(one).collect(),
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
