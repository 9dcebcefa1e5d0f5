//! `sl2red curve`.

use std::sync::atomic::{AtomicBool, Ordering};

use super::model::{Hints, minimise};
use super::shared::{BaseOptions, By};
use crate::cli::job::Job;
use crate::curve::covariant::reduce_curve_by_covariant;
use crate::curve::minimum::{CurveReduction, reduce_curve};
use crate::error::{Error, Result};
use crate::input::Kind;
use crate::model;
use crate::plot;
use crate::report::{HoldsReport, Report};
use crate::status::Status;
use crate::syntax::parse_curve;
use crate::syntax::reader::Over;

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
    /// Range over all the integral models of least discriminant; in genus 1, over the quartic models that
    /// GL2 reaches. The result is canonical, and the coefficients may be fractions
    #[arg(long, alias = "minimize")]
    minimise: bool,
    /// Range over the quadratic twists y^2 = t*F too, where F is 4f + h^2
    #[arg(long, requires = "minimise")]
    twist: bool,
    /// What to minimise
    #[arg(long, value_enum, default_value_t)]
    by: By,
    #[command(flatten)]
    hints: Hints,
    #[command(flatten)]
    base: BaseOptions,
    #[command(flatten)]
    job: Job,
}

impl Arguments {
    pub fn run(&self) -> Result<Status> {
        self.job.takes(Kind::Curve);
        let (limits, item) = (self.job.limits(), self.curve.as_deref());
        let reader = self.base.reader(&limits)?;
        if self.minimise {
            return minimise(
                &reader,
                Over::curve,
                (&self.job, item),
                self.by,
                self.hints.options(self.twist),
            );
        }
        self.hints.require_none("--minimise")?;
        let Some(by) = self.by.measure() else {
            if reader.given().is_larger_than_z() {
                return Err(Error::input("a curve is reduced --by covariant over Z only"));
            }
            let solve =
                |text: &str| reduce_curve_by_covariant(parse_curve(text, &limits)?, &limits);
            return self
                .job
                .run_drawing(item, solve, |result| plot::curve_covariant(result, &limits));
        };
        let has_minimal_models = AtomicBool::new(true);
        let over_a_ring = |curve: model::Model| {
            has_minimal_models.store(curve.base().is_principal(), Ordering::Relaxed);
            Ok(Least::OverARing(model::reduce(&curve, by, &limits)?.into()))
        };
        let solve = |text: &str| {
            let over = reader.over(text)?;
            if over.is_larger_than_z() {
                return over_a_ring(over.curve(text)?);
            }
            match parse_curve(text, &limits) {
                Ok(curve) => Ok(Least::OverZ(reduce_curve(curve, by, &limits)?)),
                Err(refusal) => match over.curve(text) {
                    Ok(curve) if !curve.base().is_integers() => over_a_ring(curve),
                    _ => Err(refusal),
                },
            }
        };
        let status = self.job.run_drawing(item, solve, |result| match result {
            Least::OverZ(result) => plot::curve_minimum(result),
            Least::OverARing(result) => plot::model(result),
        })?;
        if status == Status::Done && has_minimal_models.into_inner() {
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
