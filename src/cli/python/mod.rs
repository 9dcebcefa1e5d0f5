//! `sl2red._native`, the extension module under the Python package in `python/`.
//!
//! It has no operations of its own. It parses a command's arguments as the binary does, and puts
//! the items to the same request.

mod change;
mod outcome;
mod plain;
mod worker;

use std::path::PathBuf;
use std::sync::Arc;

use clap::{CommandFactory, Parser};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use rayon::prelude::*;

use super::destination::cannot_write;
use super::destination::{Contents, Destination};
use super::files::PendingFile;
use super::options::Options;
use super::{Arguments, commands};
use crate::certificate::Certificate;
use crate::error::Error;
use crate::limits::Limits;
use crate::syntax::field::field_polynomial as read_polynomial;
use crate::verify::Rejection;
use outcome::Failure;
use plain::{Int, Plain};

/// A command with its options.
#[pyclass(frozen, module = "sl2red._native")]
struct Command(Arc<commands::Command>);

#[pymethods]
impl Command {
    #[new]
    fn new(py: Python, arguments: Vec<String>) -> PyResult<Self> {
        match parse::<Arguments>(arguments).map_err(|failure| failure.exception(py))?.command {
            super::Command::Engine(command) => Ok(Command(command.into())),
            _ => Err(Failure::from(Error::input("this command computes nothing")).exception(py)),
        }
    }

    /// The result for one item, or with `draw` its picture.
    fn solve(&self, py: Python, item: Option<String>, draw: bool) -> PyResult<Plain> {
        let command = self.0.clone();
        let outcome = worker::run(py, move || outcome::run(&command, &[item], draw).remove(0))?;
        outcome.map_err(|failure| failure.exception(py))
    }
}

fn parse<T: Parser>(arguments: Vec<String>) -> Result<T, Failure> {
    T::try_parse_from(["sl2red".to_owned()].into_iter().chain(arguments)).map_err(|error| {
        let text = error.to_string();
        let cause = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
        Error::input(cause.trim_end()).into()
    })
}

/// For each command, the result or the exception of each of its items.
#[pyfunction]
fn solve_all(
    py: Python,
    groups: Vec<(Py<Command>, Vec<Option<String>>)>,
    threads: usize,
) -> PyResult<Vec<Vec<Py<PyAny>>>> {
    let groups: Vec<_> =
        groups.into_iter().map(|(command, items)| (command.get().0.clone(), items)).collect();
    let outcomes: Vec<Vec<_>> = worker::run_in_pool(py, threads, move || {
        let run = |(command, items): (Arc<_>, Vec<_>)| outcome::run(&command, &items, false);
        groups.into_par_iter().map(run).collect()
    })?;
    let object = |outcome: Result<Plain, Failure>| match outcome {
        Ok(result) => Ok(result.into_pyobject(py)?.unbind()),
        Err(failure) => Ok(failure.exception(py).into_value(py).into_any()),
    };
    outcomes.into_iter().map(|group| group.into_iter().map(object).collect()).collect()
}

#[derive(Parser)]
struct LimitArguments {
    #[command(flatten)]
    options: Options,
}

fn limits(arguments: Vec<String>) -> Result<Limits, Failure> {
    Ok(parse::<LimitArguments>(arguments)?.options.limits())
}

/// What a certificate proves, what it leaves open, and with `explain` the steps.
#[pyfunction]
fn verify(
    py: Python,
    certificate: String,
    arguments: Vec<String>,
    explain: bool,
) -> PyResult<(String, Vec<String>, Vec<String>)> {
    let check = move || {
        let limits = limits(arguments)?;
        let certificate: Certificate =
            certificate.parse().map_err(|error: Error| Rejection::Invalid(error.to_string()))?;
        Ok(if explain { crate::verify::explain } else { crate::verify }(&certificate, &limits)?)
    };
    let verified = worker::run(py, || outcome::caught(check))?.map_err(|x| x.exception(py))?;
    Ok((verified.statement().into(), verified.unproved().into(), verified.steps().into()))
}

/// The polynomial that `--field` reads in this text, the constant term first.
#[pyfunction]
fn field_polynomial(py: Python, text: &str) -> PyResult<Plain> {
    let polynomial = read_polynomial(text, &Limits::default())
        .map_err(|error| Failure::from(error.within("--field")).exception(py))?;
    Ok(Plain::List(polynomial.into_iter().map(Plain::Long).collect()))
}

/// An integer in decimal, which Python refuses to do for a long one.
#[pyfunction]
fn decimal(integer: Int) -> String {
    integer.0.to_string()
}

/// Writes a picture or certificates as the binary does: whole or not at all.
#[pyfunction]
fn write(path: PathBuf, text: &str, is_picture: bool) -> PyResult<()> {
    let contents = if is_picture { Contents::Picture } else { Contents::Certificates };
    let write = || {
        let mut file = PendingFile::create(Destination::new(&path, contents, &[])?)?;
        file.append(text).map_err(|why| cannot_write(path.display(), &why))?;
        file.commit()
    };
    write().map_err(|error| PyOSError::new_err(error.to_string()))
}

/// Each command of the binary, with its long options.
#[pyfunction]
fn commands_and_options() -> Vec<(String, Vec<String>)> {
    let entry = |command: &clap::Command| {
        let options = command.get_arguments().filter_map(|option| option.get_long());
        (command.get_name().to_owned(), options.map(str::to_owned).collect())
    };
    Arguments::command().get_subcommands().map(entry).collect()
}

#[pymodule(name = "_native")]
fn native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<Command>()?;
    module.add_class::<change::Change>()?;
    module.add_function(wrap_pyfunction!(solve_all, module)?)?;
    module.add_function(wrap_pyfunction!(verify, module)?)?;
    module.add_function(wrap_pyfunction!(field_polynomial, module)?)?;
    module.add_function(wrap_pyfunction!(decimal, module)?)?;
    module.add_function(wrap_pyfunction!(write, module)?)?;
    module.add_function(wrap_pyfunction!(commands_and_options, module)?)
}
