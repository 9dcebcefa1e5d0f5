//! Options that several commands share.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use rug::{Integer, Rational};

use crate::certificate::minimum::Measure;
use crate::cli::job::Job;
use crate::cli::request::{Answer, Partner, Question, Request};
use crate::error::{Error, Result};
use crate::hyperbolic::Orbit;
use crate::input::Kind;
use crate::limits::Limits;
use crate::model::{self, Base, Group, Model, Options};
use crate::plot;
use crate::ring::Ring;
use crate::syntax::decimal::parse_rational;
use crate::syntax::over::Over;
use crate::syntax::parse_ring;
use crate::syntax::reader::{Reader, Reading};

/// What a reduction aims at.
#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum By {
    /// The least sum of the squared absolute values of the coefficients
    #[default]
    Size,
    /// The least largest absolute value of a coefficient
    Height,
    /// For a curve over Q: the least largest absolute value of a coefficient of f, where h has the coefficients 0 and 1
    FHeight,
    /// The least sum of the squared absolute values of the coefficients at all the embeddings of a number field
    Trace,
    /// The covariant z(F) in the fundamental domain
    Covariant,
}

impl By {
    /// Refuses a base over which this cannot be the aim.
    pub fn admit(self, base: &Base) -> Result<()> {
        match self {
            By::Size | By::Trace => Ok(()),
            By::FHeight => Measure::FHeight.require_for(base.is_integers()),
            By::Height => {
                base.require_ring("there is no height, and the size is minimised").map(drop)
            }
            By::Covariant => base.of_domain().map(drop),
        }
    }

    /// The measure, unless it is the covariant, which is for the group of the ring alone.
    pub fn measure(self, group: &Group) -> Result<Option<Measure>> {
        match (self, group) {
            (By::Size, _) => Ok(Some(Measure::Size)),
            (By::Height, _) => Ok(Some(Measure::Height)),
            (By::FHeight, _) => Ok(Some(Measure::FHeight)),
            (By::Trace, _) => Ok(Some(Measure::Trace)),
            (By::Covariant, Group::OfRing) => Ok(None),
            (By::Covariant, _) => {
                Err(Error::input("--minimise goes with --by size or --by height"))
            }
        }
    }
}

#[derive(Args)]
pub(super) struct Hints {
    /// Primes, or any known factors, to help in factoring; they are not trusted
    #[arg(long, value_name = "P,Q,...", value_delimiter = ',', value_parser = factor)]
    primes: Vec<Integer>,
}

pub(super) fn factor(text: &str) -> std::result::Result<Integer, &'static str> {
    text.trim().parse().ok().filter(|n: &Integer| *n > 1).ok_or("expected an integer above 1")
}

impl Hints {
    /// GL2 of the field if the option of this name is given, and otherwise that of the ring.
    pub fn group(&self, (option, is_given): (&str, bool), twist: bool) -> Result<Group> {
        match is_given {
            true => {
                let primes = self.primes.clone();
                Ok(Group::OfField(Options { twist, primes, ..Options::default() }))
            }
            false if self.primes.is_empty() => Ok(Group::OfRing),
            false => Err(Error::input(format!("--primes needs {option}"))),
        }
    }
}

/// The models that `reduce` and `curve` range over.
#[derive(Args)]
pub(super) struct Among {
    /// With --minimise, over Q: range over all the integral models, and not only those of least discriminant
    #[arg(long, requires = "minimise")]
    any_discriminant: bool,
    /// Also list the least model of each minimal lattice. This implies --minimise
    #[arg(long, conflicts_with = "any_discriminant")]
    pub all_models: bool,
    #[command(flatten)]
    hints: Hints,
}

impl Among {
    /// The group and the measure, for items over a base that may be known.
    pub fn aim(
        &self,
        [minimise, twist]: [bool; 2],
        by: By,
        base: Option<&Base>,
    ) -> Result<(Group, Option<Measure>)> {
        let mut group = self.hints.group(("--minimise", minimise), twist)?;
        let measure = by.measure(&group)?;
        base.map(|base| by.admit(base)).transpose()?;
        if let (Group::OfField(options), Some(by)) = (&mut group, measure) {
            (options.any_discriminant, options.all_models) =
                (self.any_discriminant, self.all_models);
            options.require_for(by, base)?;
        }
        Ok((group, measure))
    }
}

/// The answer with the first model under a group.
pub(super) fn first_model(
    question: &Question,
    item: Model,
    (group, by): (&Group, Measure),
    limits: &Limits,
) -> Result<Answer> {
    question.wants_figure.then(|| plot::admit_search(item.base())).transpose()?;
    let result = model::canonical(item, group, by, limits)?;
    let note = result.has_grown_in_trace(limits).then_some(
        "a larger trace than the input, and so perhaps longer coefficients: --by trace makes the trace least",
    );
    Ok(Answer { note, ..question.drawn(result, plot::model)? })
}

/// The second items of a comparison.
#[derive(Args)]
pub(super) struct With {
    /// A file of second items, in step with the first items of --input
    #[arg(
        long,
        value_name = "FILE",
        requires = "input",
        conflicts_with = "first",
        help_heading = "Input"
    )]
    pub with: Option<PathBuf>,
    /// The column of that file that holds the second items
    #[arg(long, value_name = "COLUMN", requires = "with", help_heading = "Input")]
    with_column: Option<String>,
}

impl With {
    /// Completes a request for the first item. In a batch, an argument is the second item of each.
    pub fn pairs<'a>(
        &'a self,
        mut request: Request<'a>,
        second: &'a Option<String>,
        job: &Job,
    ) -> Request<'a> {
        let text = if job.is_batch() { request.item.take() } else { second.as_deref() };
        let (kind, file, column) =
            (request.kind, self.with.as_deref(), self.with_column.as_deref());
        request.partners.push(Partner {
            kind,
            name: "the second item",
            text,
            file,
            option: "--with",
            column,
        });
        request
    }
}

#[derive(Args)]
pub(super) struct RingOption {
    /// Z, a discriminant D < 0, or a name such as `Z[i]` [default: what the item declares or implies]
    #[arg(long, value_name = "R", allow_hyphen_values = true, value_parser = parse_ring, help_heading = "Input")]
    pub ring: Option<Ring>,
}

/// The base of every item.
#[derive(Args)]
pub(super) struct BaseOptions {
    #[command(flatten)]
    ring: RingOption,
    /// A number field, with the generator `a`: its polynomial, or d for Q(sqrt(d)). The base is its ring of integers
    #[arg(long, value_name = "POLY", allow_hyphen_values = true, conflicts_with = "ring")]
    #[arg(help_heading = "Input")]
    field: Option<String>,
}

impl BaseOptions {
    pub fn reader(&self, kind: Kind, reading: Reading, limits: &Limits) -> Result<Reader> {
        let given = match &self.field {
            Some(text) => Over::of_field(reading, text, limits, in_field)?,
            None => Over::new(self.ring.ring, limits),
        };
        Ok(Reader::new(given, kind, reading))
    }
}

pub(super) fn in_field(error: Error) -> Error {
    error.within("--field")
}

#[derive(Args)]
pub(super) struct DegreeOption {
    /// The degree to which a polynomial in one variable is homogenised [default: its own]
    #[arg(long, value_name = "N", help_heading = "Input")]
    pub degree: Option<usize>,
}

/// The list of the points of an orbit near j.
#[derive(Args)]
pub(super) struct Within {
    /// Also list the points of the orbit with cosh d(., j) <= C, nearest first
    #[arg(long, value_name = "C", allow_hyphen_values = true)]
    within: Option<String>,
}

impl Within {
    pub fn bound(&self, limits: &Limits) -> Result<Option<Rational>> {
        let read = |text: &str| Orbit::admit_bound(parse_rational(text, limits)?);
        self.within.as_deref().map(read).transpose().map_err(|error| error.within("--within"))
    }
}
