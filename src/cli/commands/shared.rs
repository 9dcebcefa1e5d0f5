//! Options that several commands share.

use clap::{Args, ValueEnum};
use rug::Rational;

use crate::certificate::minimum::Measure;
use crate::error::Result;
use crate::form::Form;
use crate::form::radical::RadicalForm;
use crate::hyperbolic::Orbit;
use crate::limits::Limits;
use crate::ring::Ring;
use crate::syntax::decimal::parse_rational;
use crate::syntax::{parse_form, parse_radical_form, parse_ring};

/// What a reduction aims at.
#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum By {
    /// The least sum of the squared absolute values of the coefficients
    #[default]
    Size,
    /// The least largest absolute value of a coefficient
    Height,
    /// The covariant z(F) in the fundamental domain
    Covariant,
}

impl By {
    pub fn measure(self) -> Option<Measure> {
        match self {
            By::Size => Some(Measure::Size),
            By::Height => Some(Measure::Height),
            By::Covariant => None,
        }
    }
}

/// How to read a form.
#[derive(Args)]
pub(super) struct FormOptions {
    /// Z, a discriminant D < 0, or a name such as `Z[i]` [default: what the coefficients imply]
    #[arg(long, value_name = "R", allow_hyphen_values = true, value_parser = parse_ring, help_heading = "Input")]
    pub ring: Option<Ring>,
    /// The degree to which a polynomial in one variable is homogenised [default: its own]
    #[arg(long, value_name = "N", help_heading = "Input")]
    pub degree: Option<usize>,
}

pub(super) enum AnyForm {
    InField(Form),
    Radical(RadicalForm),
}

impl FormOptions {
    pub fn read(&self, text: &str, limits: &Limits) -> Result<Form> {
        parse_form(text, self.ring, self.degree, limits)
    }

    /// Reads a form whose coefficients may also lie outside the ring's field.
    pub fn read_any(&self, text: &str, limits: &Limits) -> Result<AnyForm> {
        self.read(text, limits).map(AnyForm::InField).or_else(|_| {
            let form = parse_radical_form(text, self.ring, self.degree, limits)?;
            Ok(form.to_form().map_or(AnyForm::Radical(form), AnyForm::InField))
        })
    }

    /// Reads two forms over one ring: if only one of them implies an order, it serves for both.
    pub fn read_pair(
        &self,
        texts: [&str; 2],
        second_name: &str,
        limits: &Limits,
    ) -> Result<[Form; 2]> {
        let first = self.read(texts[0], limits)?;
        let second = self.read(texts[1], limits).map_err(|error| error.within(second_name))?;
        let ring = if first.ring().is_integers() { second.ring() } else { first.ring() };
        Ok([first.over(ring)?, second.over(ring).map_err(|error| error.within(second_name))?])
    }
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
