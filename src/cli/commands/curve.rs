//! `sl2red curve`.

use super::field::FieldOption;
use super::model::{Hints, Reader};
use super::shared::By;
use crate::cli::job::Job;
use crate::curve::covariant::reduce_curve_by_covariant;
use crate::curve::minimum::{CurveReduction, reduce_curve};
use crate::error::{Error, Result};
use crate::input::Kind;
use crate::limits::Limits;
use crate::model;
use crate::plot;
use crate::report::{HoldsReport, Report};
use crate::ring::Ring;
use crate::status::Status;
use crate::syntax::{parse_curve, parse_ring};

/// The best model of a hyperelliptic curve y^2 + h(x)y = f(x): with --minimise, least discriminant and
/// then least 4f + h^2; without it, least in the orbit under GL2(Z)
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    sl2red curve --minimise 'y^2 = 1458x^6 + 1459x^3 + 1'\n  \
    sl2red curve --minimise --twist 'y^2 = 7/9x^6 - 21x + 7/4'\n  \
    sl2red curve --minimise --field 5 'y^2 = x^5 + 80a*x + 32'\n  \
    sl2red curve '[[-5,61,-303,766,-1065,776,-234],[-1,0,-1,-1]]'\n  \
    sl2red curve 'y^2 + y = x^5 + 50x^4 + 1000x^3 + 7' --by height")]
pub(in crate::cli) struct Arguments {
    /// An equation, a polynomial f, PARI's `[P,Q]`, or `[[f],[h]]` with the constant terms first
    #[arg(allow_hyphen_values = true)]
    curve: Option<String>,
    /// Range over all the integral models of least discriminant. The result is canonical, and the
    /// coefficients may be fractions
    #[arg(long, alias = "minimize")]
    minimise: bool,
    /// Range over the quadratic twists too
    #[arg(long, requires = "minimise")]
    twist: bool,
    /// What to minimise
    #[arg(long, value_enum, default_value_t)]
    by: By,
    #[command(flatten)]
    hints: Hints,
    #[command(flatten)]
    reading: CurveOptions,
    #[command(flatten)]
    job: Job,
}

/// The ring over which a curve is integral.
#[derive(clap::Args)]
pub(super) struct CurveOptions {
    /// Z, a discriminant D < 0, or a name such as `Z[i]` [default: what the coefficients imply]
    #[arg(long, value_name = "R", allow_hyphen_values = true, value_parser = parse_ring, help_heading = "Input")]
    ring: Option<Ring>,
    #[command(flatten)]
    field: FieldOption,
}

impl CurveOptions {
    pub fn reader(&self, limits: &Limits) -> Result<Reader> {
        Reader::of_curves(self.ring, &self.field, limits)
    }
}

impl Arguments {
    pub fn run(&self) -> Result<Status> {
        self.job.takes(Kind::Curve);
        let (limits, item) = (self.job.limits(), self.curve.as_deref());
        let reader = self.reading.reader(&limits)?;
        if self.minimise {
            return reader.minimise(&self.job, item, self.by, self.hints.options(self.twist));
        }
        self.hints.require_none("--minimise")?;
        let Some(by) = self.by.measure() else {
            if reader.names_a_larger_ring() {
                return Err(Error::input("a curve is reduced --by covariant over Z only"));
            }
            let solve =
                |text: &str| reduce_curve_by_covariant(parse_curve(text, &limits)?, &limits);
            return self
                .job
                .run_drawing(item, solve, |result| plot::curve_covariant(result, &limits));
        };
        let over_a_ring = |curve| Ok(Least::OverARing(model::reduce(&curve, by, &limits)?.into()));
        let solve = |text: &str| {
            if reader.names_a_larger_ring() {
                return over_a_ring(reader.read(text)?);
            }
            match parse_curve(text, &limits) {
                Ok(curve) => Ok(Least::OverZ(reduce_curve(curve, by, &limits)?)),
                Err(refusal) => match reader.read(text) {
                    Ok(curve) if !curve.base().is_integers() => over_a_ring(curve),
                    _ => Err(refusal),
                },
            }
        };
        let status = self.job.run_drawing(item, solve, |result| match result {
            Least::OverZ(result) => plot::curve_minimum(result),
            Least::OverARing(result) => plot::model(result),
        })?;
        if status == Status::Done {
            self.job.advise(
                "--minimise also lowers the discriminant, and searches all the minimal models",
            );
        }
        Ok(status)
    }
}

#[allow(clippy::large_enum_variant, reason = "the larger one is the common one")]
enum Least {
    OverZ(CurveReduction),
    OverARing(Box<model::Reduction>),
}

impl HoldsReport for Least {
    fn held(&self) -> &dyn Report {
        match self {
            Least::OverZ(result) => result,
            Least::OverARing(result) => &**result,
        }
    }
}
